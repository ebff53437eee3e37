"""The working of a step, as a student would write it: derived from its expression, for every algorithm."""

from collections.abc import Container
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, partial

import numpy as np

from algorithms.display.formats import Base
from algorithms.display.precision import Equation
from algorithms.display.rows import PICKING, Row, first_on_page, is_leaf, places_on_page, rows_of
from algorithms.display.typesetting import (
    BIG_SIGNS,
    Line,
    Span,
    Typesetter,
    joined,
    one_sign,
    plain,
    quantity_line,
    sign_of,
)
from algorithms.language import comma, tr, trn
from algorithms.steps.expressions import (
    LABELLING,
    Cases,
    Constant,
    Expression,
    Operation,
    Operator,
    Over,
    Ref,
    leaves,
)
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.rewriting import size_of, written_out
from algorithms.steps.runs import Run, Step

EQUALS = Span(" = ")
TOY_TERMS = 12
"""So many terms are never folded."""
_ROWS_OF_A_LARGE_SUM = 6
_SYSTEM_TERMS = 3
_SYSTEM_NUMBERS = 12
"""An equation with more numbers than this is cut short, and cannot be checked from its row."""
_MOST_WRITTEN_OUT = 8
"""So many nested calculations are written out under one step."""
_NO_NAME = ("…",)


@dataclass(frozen=True)
class Working:
    """One step as it is shown: name = symbols = figures = value, or a row for each term in place of the figures."""

    step: Step
    typesetter: Typesetter
    """It gives each number of the formula the digits that it needs."""
    caption: Line
    name: Line
    symbols: Line
    figures: Line
    """The formula with numbers, if it has no `rows` and says more than `value`."""
    value: Line
    choice: Line
    operator: Operator | None
    rows: tuple[Row, ...]
    folded: str
    """What the rows leave out."""
    refs: tuple[Ref, ...]
    """The numbers in view, the weightiest term's first."""
    note: Line = ()
    """What is said under the formula, while it is asked for."""
    base: Base | None = None
    """If the rows are logarithms."""
    in_words: bool = False
    """Whether there is no formula. Then `rows` are the things that are counted, if any."""
    formula: Expression | None = None
    """The expression that `symbols` and `figures` spell out."""
    in_logs: bool = False
    is_used_above: bool = True
    """For a calculation that is written out under a step, whether its symbol occurs in a line above it."""

    @cached_property
    def where(self) -> tuple["Working", ...]:
        """The nested calculations that are written out under this one, each followed by those that it has in turn."""
        if not self.step.where:
            return ()
        steps = _nested_steps(self.step, self.typesetter.run)
        typesetter = self.typesetter.sharpened([])
        symbols_above = {ref.quantity.symbol for ref in self.refs}
        workings = []
        for step in steps:
            working = work_out(step, typesetter, _terms_in_a_line(step))
            workings.append(replace(working, is_used_above=step.quantity.symbol in symbols_above))
            symbols_above |= {ref.quantity.symbol for ref in working.refs}
        return tuple(workings)

    @property
    def conjunction(self) -> str:
        """The word that begins the line under a step that has it written out."""
        return tr("where") if self.is_used_above else tr("and")

    @property
    def line(self) -> Line:
        """The whole working as one line."""
        if self.step.system:
            equations = ((*joined(row.factors, row.sign), EQUALS, Span(row.value)) for row in self.rows)
            return one_sign(joined(equations, "; "))
        if self.in_words and self.step.is_sentence:
            return ()
        if self.in_words:
            return *self.name, *self.result
        figures = self._rows_in_a_line if self.rows else self.figures
        return *joined(filter(None, [self.name, self.symbols, figures]), EQUALS.text), *self.result

    @property
    def _rows_in_a_line(self) -> Line:
        terms = [joined(row.factors, row.sign) for row in self.rows]
        if self.folded:
            terms.append((Span(f"… {self.folded}"),))
        if self.operator in PICKING:
            return Span(BIG_SIGNS[self.operator]), Span("("), *joined(terms, comma()), Span(")")
        if self.base and self.operator is Operator.SUM:
            powers = ((Span(f"{self.base.exp}("), *term, Span(")")) for term in terms)
            return Span(f"{self.base.log}("), *joined(powers, " + "), Span(")")
        terms[1:] = [(Span("("), *term, Span(")")) if _is_negative(term) else term for term in terms[1:]]
        return joined(terms, " · " if self.operator is Operator.PRODUCT and not self.base else " + ")

    @property
    def line_and_choice(self) -> Line:
        return joined(filter(None, (self.line, self.choice)), ";   ")

    @property
    def where_line(self) -> Line:
        """The line as it stands under a step that has it written out."""
        return Span(self.conjunction + " "), *self.line

    @property
    def text(self) -> str:
        return plain(self.line)

    @property
    def result(self) -> Line:
        """= value, or ≈ value."""
        return one_sign((EQUALS, *self.value))


def _is_negative(line: Line) -> bool:
    """Whether a term begins with a minus, and so needs brackets after a plus."""
    return line[0].text.startswith("−")


def terms_shown(step: Step) -> int:
    """How many rows a step gets on the screen. A small example is never folded, and a single number takes less room."""
    expression = step.expression
    if step.system or not isinstance(expression, Over):
        return TOY_TERMS if len(step.system) <= TOY_TERMS else _ROWS_OF_A_LARGE_SUM
    factor = 2 if is_leaf(expression.pattern) else 1
    is_toy = len(expression.terms) <= factor * TOY_TERMS
    return factor * (TOY_TERMS if is_toy else _ROWS_OF_A_LARGE_SUM)


def _terms_in_a_line(step: Step) -> int:
    is_large = isinstance(step.expression, Over) and len(step.expression.terms) > TOY_TERMS
    return _ROWS_OF_A_LARGE_SUM if is_large else TOY_TERMS


def work_out(step: Step, typesetter: Typesetter, most: int = 8, page: int = 0) -> Working:
    """The working of a step in at most `most` rows. Past that, `page` picks which terms are not folded."""
    if step.system:
        return _system(step, typesetter, most, page)
    expression = step.expression
    if isinstance(expression, Over) and expression.is_count:
        return _count(step, expression, typesetter, most, page)
    if isinstance(expression, Over) and len(expression.terms) == 1 and expression.operator not in LABELLING:
        expression = expression.terms[0].expression
    numeric = isinstance(step.value, Decimal)
    log = typesetter.in_logs(expression) and (step.quantity.symbol.probability or not numeric)
    working = partial(_without_formula(step, typesetter, log), formula=expression, in_logs=log)
    if step.in_words or _is_no_formula(step, expression):
        return working(in_words=True, refs=_first_refs(expression, most))
    if isinstance(expression, Over) and expression.terms:
        rows, folded, sharper = rows_of(step, expression, typesetter, log, most, page)
        weightiest_first = sorted(rows, key=lambda row: (not row.best, -(row.share or 0)))
        return working(
            typesetter=sharper,
            symbols=() if _is_nameless(expression.pattern) else typesetter.symbols(expression, log),
            operator=expression.operator,
            rows=rows,
            folded=folded,
            refs=tuple(ref for row in weightiest_first for ref in row.refs),
            base=typesetter.numbers.base if log else None,
        )
    symbols = () if isinstance(expression, Constant | Over) else typesetter.symbols(expression, log)
    figures: Line = ()
    if isinstance(expression, Operation) and numeric:
        equation = Equation(typesetter.calculation(expression, log), typesetter.numeral(step.ref, log), final=True)
        typesetter = typesetter.sharpened([equation])
        figures = typesetter.figures(expression, log)
    if plain(figures) == plain(symbols):
        symbols = figures
        figures = ()
    if isinstance(expression, Cases) and is_leaf(expression.operands[0]):
        figures = ()
    return working(typesetter=typesetter, symbols=symbols, figures=figures, refs=tuple(leaves(expression)))


def _is_no_formula(step: Step, expression: Expression) -> bool:
    """Whether the expression is a choice of one, or a copy that would equate a name with itself or with a count."""
    if isinstance(expression, Over):
        return len(expression.terms) == 1
    if not isinstance(expression, Ref):
        return False
    if _is_nameless(expression) or plain(quantity_line(expression.quantity)) == plain(quantity_line(step.quantity)):
        return True
    is_number = isinstance(step.value, Decimal)
    return is_number and step.quantity.symbol.probability and not expression.quantity.symbol.probability


def _is_nameless(expression: Expression) -> bool:
    return isinstance(expression, Ref) and expression.quantity.arguments == _NO_NAME


def _first_refs(expression: Expression, most: int) -> tuple[Ref, ...]:
    """The numbers of an expression. Of a sum or a maximum, only those of the weightiest terms."""
    if not isinstance(expression, Over):
        return tuple(leaves(expression))
    places, _ = places_on_page(expression, most, page=0)
    return tuple(ref for place in places for ref in leaves(expression.terms[place].expression))


def _count(step: Step, over: Over, typesetter: Typesetter, most: int, page: int) -> Working:
    """A count has no formula, but a row for each thing that is counted."""
    places, rest = places_on_page(over, most, page)
    terms = [over.terms[place] for place in places]
    rows = [Row(term.heading or shown(term.label), (), "", "", best=False, share=None, refs=()) for term in terms]
    folded = tr("{count:,} more", count=len(rest)) if len(rest) else ""
    return _without_formula(step, typesetter, log=False)(in_words=True, rows=tuple(rows), folded=folded)


def _nested_steps(step: Step, run: Run) -> list[Step]:
    """The steps that are written out under a step, each once."""
    steps: dict[Quantity, Step] = {}
    waiting = [(run, nested) for nested in reversed(step.where)]
    while waiting and len(steps) < _MOST_WRITTEN_OUT:
        home, nested = waiting.pop()
        if isinstance(nested, Quantity):
            origin = home.origin(nested)
            if origin is None:
                continue
            home, index = origin
            nested = home[index]
        if nested.quantity not in steps:
            steps[nested.quantity] = nested
            waiting += [(home, deeper) for deeper in reversed(nested.where)]
    return list(steps.values())


def _without_formula(step: Step, typesetter: Typesetter, log: bool) -> partial[Working]:
    """A maker of the step's working. It has the caption, the name and the value, and takes the rest as keywords."""
    log_sign = typesetter.numbers.base.log
    name = quantity_line(step.quantity, ref=step.ref)
    value: Line = (Span(typesetter.text(step.ref, log), strong=True, ref=step.ref),)
    if isinstance(step.value, Decimal):
        if log:
            name = (Span(log_sign + " "), *name)
        elif typesetter.in_logs(step.ref):
            value += (Span(f"   ({log_sign}: {typesetter.text(step.ref, log=True)})"),)
    choice: Line = ()
    if step.choice and step.choice.value:
        choice = (*quantity_line(step.choice.quantity), EQUALS, Span(typesetter.text(step.choice), strong=True))
    caption = typesetter.caption(step.caption)
    return partial(
        Working,
        step=step,
        typesetter=typesetter,
        caption=caption,
        name=name,
        symbols=(),
        figures=(),
        value=value,
        choice=choice,
        operator=None,
        rows=(),
        folded="",
        refs=(),
    )


def _system(step: Step, typesetter: Typesetter, most: int, page: int) -> Working:
    """An equation a row, with the unknowns as letters and the rest as numbers."""
    unknowns = {equation.quantity for equation in step.system}
    page_size = most if len(step.system) <= most else max(most - 1, 1)
    first = first_on_page(page, page_size, len(step.system))
    equations = step.system[first : first + page_size]
    claims = []
    for equation in equations:
        if size_of(equation.expression, _SYSTEM_NUMBERS) <= _SYSTEM_NUMBERS:
            calculation = typesetter.calculation(written_out(equation.expression), log=False)
            claims.append(Equation(calculation, typesetter.numeral(equation.ref, log=False), final=True))
    sharper = typesetter.sharpened(claims)
    rows = []
    for equation in equations:
        left = quantity_line(equation.quantity, ref=equation.ref)
        right = _with_unknowns(equation.expression, unknowns, sharper)
        value = typesetter.text(equation.ref, log=False)
        refs = tuple(span.ref for span in right if span.ref)
        rows.append(Row("", (left, right), EQUALS.text, value, best=False, share=None, refs=refs))
    rest = len(step.system) - len(rows)
    return replace(
        work_out(replace(step, system=()), typesetter, 1),
        step=step,
        operator=None,
        rows=tuple(rows),
        folded=trn("{count} more equation", "{count} more equations", rest) if rest else "",
        refs=tuple(ref for row in rows for ref in row.refs),
    )


def _with_unknowns(part: Expression, unknowns: Container[Quantity], typesetter: Typesetter) -> Line:
    """One side of an equation, with the unknowns as letters and the rest as numbers."""
    if isinstance(part, Ref) and part.quantity in unknowns:
        return typesetter.symbols(part)
    if isinstance(part, Operation):
        operands = [_with_unknowns(operand, unknowns, typesetter) for operand in part.operands]
        return joined(operands, sign_of(part.operator, False))
    if not isinstance(part, Over):
        return typesetter.figures(part)
    weightiest = np.argsort(-part.merits)[:_SYSTEM_TERMS].tolist()
    terms = [_with_unknowns(part.terms[place].expression, unknowns, typesetter) for place in weightiest]
    if len(part.terms) > _SYSTEM_TERMS:
        terms.append((Span("…"),))
    if part.operator is Operator.SUM:
        return joined(terms, " + ")
    return Span(BIG_SIGNS[part.operator] + "("), *joined(terms, comma()), Span(")")
