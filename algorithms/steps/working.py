"""The working of a step, as a student would write it: derived from its expression, for every algorithm."""

from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from algorithms.language import comma, tr, trn
from algorithms.steps.expressions import Constant, Expression, Operation, Operator, Over, Ref, Term, leaves
from algorithms.steps.formats import Base, Mode, decimal_text, log_text, percent_text
from algorithms.steps.quantities import shown
from algorithms.steps.runs import Step
from algorithms.steps.typesetting import Line, Span, Typesetter, joined, one_sign, plain, quantity_line, sign_of
from algorithms.steps.values import INFINITE, from_log, log_sum

EQUALS = Span(" = ")
_SYSTEM_TERMS = 3
_CHOOSING = (Operator.MAX, Operator.ARGMAX, Operator.UNION)


@dataclass(frozen=True)
class Row:
    """One term of a sum, product or maximum."""

    label: str
    factors: tuple[Line, ...]
    sign: str
    value: str
    """Empty if the term is a single number."""
    best: bool
    share: float | None
    """Its part of a sum."""
    refs: tuple[Ref, ...]


@dataclass(frozen=True)
class Working:
    step: Step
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

    @property
    def line(self) -> Line:
        """The whole working as one line."""
        if self.step.system:
            equations = ((*joined(row.factors, row.sign), EQUALS, Span(row.value)) for row in self.rows)
            return one_sign(joined(equations, "; "))
        figures = self.figures
        if self.rows:
            terms = [joined(row.factors, row.sign) for row in self.rows]
            terms += [(Span(f"… {self.folded}"),)] if self.folded else []
            if self.operator in _CHOOSING:
                figures = (self.symbols[0], Span("("), *joined(terms, comma()), Span(")"))
            elif self.base and self.operator is Operator.SUM:
                powers = ((Span(f"{self.base.exp}("), *term, Span(")")) for term in terms)
                figures = (Span(f"{self.base.log}("), *joined(powers, " + "), Span(")"))
            else:
                figures = joined(terms, " · " if self.symbols[0].text == "Π" else " + ")
        return *joined(filter(None, [self.name, self.symbols, figures]), EQUALS.text), *self.result

    @property
    def line_and_choice(self) -> Line:
        return joined(filter(None, (self.line, self.choice)), ";   ")

    @property
    def text(self) -> str:
        return plain(self.line)

    @property
    def result(self) -> Line:
        """= value, or ≈ value."""
        return one_sign((EQUALS, *self.value))


def work_out(step: Step, typesetter: Typesetter, most: int = 8, page: int = 0) -> Working:
    """The working of a step in at most `most` rows. Past that, `page` picks which terms are not folded."""
    if step.system:
        return _system(step, typesetter, most, page)
    expression = step.expression
    if isinstance(expression, Over) and len(expression.terms) == 1 and expression.operator is not Operator.ARGMAX:
        expression = expression.terms[0].expression
    numeric, base = isinstance(step.value, Decimal), typesetter.numbers.base
    log = typesetter.in_logs(expression) and (step.quantity.symbol.probability or not numeric)
    value: Line = (Span(typesetter.text(step.ref, log), strong=True, ref=step.ref),)
    if numeric and not log and typesetter.in_logs(step.ref):
        value += (Span(f"   ({base.log}: {typesetter.text(step.ref, log=True)})"),)
    name = (Span(base.log + " "),) * (log and numeric) + quantity_line(step.quantity, ref=step.ref)
    choice: Line = ()
    if step.choice and step.choice.value:
        choice = (*quantity_line(step.choice.quantity), EQUALS, Span(typesetter.text(step.choice), strong=True))
    caption = typesetter.sentence(step.caption)
    if isinstance(expression, Over) and expression.terms:
        rows, folded = _rows(expression, typesetter, log, most, page)
        refs = tuple(ref for row in sorted(rows, key=lambda row: (not row.best, -(row.share or 0))) for ref in row.refs)
        symbols = typesetter.symbols(expression, log)
        whole = Working(step, caption, name, symbols, (), value, choice, expression.operator, rows, folded, refs)
        return replace(whole, base=base) if log else whole
    symbols = () if isinstance(expression, Constant | Over) else typesetter.symbols(expression, log)
    figures = typesetter.figures(expression, log) if isinstance(expression, Operation) and numeric else ()
    if plain(figures) == plain(symbols):
        symbols, figures = figures, ()
    return Working(step, caption, name, symbols, figures, value, choice, None, (), "", tuple(leaves(expression)))


def _system(step: Step, typesetter: Typesetter, most: int, page: int) -> Working:
    """An equation a row, with the unknowns as letters and the rest as numbers."""
    unknowns, size = {each.quantity for each in step.system}, max(most - (len(step.system) > most), 1)
    first = page % -(-len(step.system) // size) * size

    def mixed(part: Expression) -> Line:
        if isinstance(part, Ref) and part.quantity in unknowns:
            return typesetter.symbols(part)
        if isinstance(part, Operation):
            return joined(map(mixed, part.operands), sign_of(part.operator, False))
        if not isinstance(part, Over):
            return typesetter.figures(part)
        terms = [mixed(part.terms[place].expression) for place in np.argsort(-part.scores)[:_SYSTEM_TERMS].tolist()]
        terms += [(Span("…"),)] * (len(part.terms) > _SYSTEM_TERMS)
        return (
            joined(terms, " + ")
            if part.operator is Operator.SUM
            else (Span("max("), *joined(terms, comma()), Span(")"))
        )

    rows = []
    for each in step.system[first : first + size]:
        line = mixed(each.expression)
        sides, refs = (quantity_line(each.quantity, ref=each.ref), line), tuple(span.ref for span in line if span.ref)
        rows.append(Row("", sides, EQUALS.text, typesetter.text(each.ref, log=False), False, None, refs))
    rest = len(step.system) - len(rows)
    return replace(
        work_out(replace(step, system=()), typesetter, 1),
        step=step,
        operator=None,
        rows=tuple(rows),
        folded=trn("{count} more equation", "{count} more equations", rest) if rest else "",
        refs=tuple(ref for row in rows for ref in row.refs),
    )


def _rows(over: Over, typesetter: Typesetter, log: bool, most: int, page: int) -> tuple[tuple[Row, ...], str]:
    count = len(over.terms)
    places, folded = np.arange(count), ""
    if count > most:
        if over.operator is not Operator.PRODUCT:
            weights = np.abs(over.scores) if over.signed and over.operator is Operator.SUM else over.scores
            places = np.argsort(-weights, kind="stable")
        size = max(most - 1, 1)
        first = page % -(-count // size) * size
        rest = np.concatenate([places[:first], places[first + size :]])
        places = places[first : first + size]
        folded = _folded(over, over.scores[rest], typesetter, log)
    winners = set(over.winners()) if over.operator in _CHOOSING else set()
    total = float(log_sum(over.scores)) if over.operator is Operator.SUM and not over.signed else -np.inf
    rows = []
    for place in places.tolist():
        share = float(np.exp(over.scores[place] - total)) if -np.inf < total < INFINITE / 2 else None
        rows.append(_row(over, over.terms[place], typesetter, log, place in winners, share))
    return tuple(rows), folded


def _row(over: Over, term: Term, typesetter: Typesetter, log: bool, best: bool, share: float | None) -> Row:
    label, whole = shown(*term.label.split(" ")), term.expression
    label = term.heading or (f"{over.variable} = {label}" if over.variable else label)
    refs = tuple(leaves(whole))
    if (
        isinstance(whole, Operation)
        and whole.operator in (Operator.PRODUCT, Operator.SUM)
        and all(map(_is_leaf, whole.operands))
    ):
        factors = tuple(typesetter.operand(part, place, whole, log) for place, part in enumerate(whole.operands))
        return Row(label, factors, sign_of(whole.operator, log), typesetter.text(whole, log), best, share, refs)
    value = "" if _is_leaf(whole) else typesetter.text(whole, log)
    return Row(label, (typesetter.figures(whole, log),), "", value, best, share, refs)


def _is_leaf(expression: Expression) -> bool:
    return isinstance(expression, Ref | Constant)


def _folded(over: Over, scores: np.ndarray, typesetter: Typesetter, log: bool) -> str:
    count = len(scores)
    if over.operator is Operator.UNION:
        return tr("{count} more", count=count)
    together = (
        scores.max()
        if over.operator in _CHOOSING
        else log_sum(scores)
        if over.operator is Operator.SUM and not over.signed
        else scores.sum()
    )
    number = Decimal(float(together)) if over.signed else from_log(float(together))
    if 1 <= number < 10**9 and abs(number - round(number)) < number * Decimal("1e-12"):
        number = Decimal(round(number))  # A sum of counts is a count, also after its way through logarithms.
    digits = typesetter.numbers.digits
    value = log_text(number, digits, typesetter.numbers.base) if log else decimal_text(number, digits)
    if isinstance(over.pattern, Ref) and over.pattern.quantity.symbol.percent:
        value = percent_text(float(number), typesetter.numbers.digits - 1)
    if typesetter.numbers.mode is Mode.FRACTION and value != "0":
        value = "≈" + value.removeprefix("≈")
    if over.operator in _CHOOSING:
        return trn("{count} more: {value}", "{count} more, none above {value}", count, value=value)
    return trn("{count} more: {value}", "{count} more, together {value}", count, value=value)
