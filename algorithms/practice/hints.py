"""The working of a step while it is asked: first nothing, then the formula, its sources, and their numbers."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Self

import numpy as np

from algorithms.display.formats import NumberFormat
from algorithms.display.precision import Equation, Inequality, extra_digits
from algorithms.display.typesetting import Line, Span, Typesetter, joined, quantity_line
from algorithms.display.working import Working, work_out
from algorithms.language import comma, mark, tr, translate
from algorithms.practice.answers import Reading
from algorithms.practice.operands import Operands
from algorithms.practice.questions import Question
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Operator, Over, Ref, leaves
from algorithms.steps.quantities import shown
from algorithms.steps.runs import Run, Step
from algorithms.steps.tables import Table

NO_HINT, FORMULA, SOURCES, NUMBERS = range(4)
UNKNOWN, _GAP = "?", "…"
Mask = Callable[[Ref], str | None]
"""What stands in the place of a number that must not be shown."""


class _Masked(Typesetter):
    """Hides what is still to be answered, and gives the rest the digits that it takes to reach the answer."""

    def __init__(self, run: Run, numbers: NumberFormat, mask: Mask, operands: Operands) -> None:
        super().__init__(run, numbers)
        self._mask = mask
        self._extra = extra_digits(operands.claims)

    def sharpened(self, claims: Sequence[Equation | Inequality]) -> Self:
        """A hint's own working does not know the results, so its claims would mislead."""
        return self

    def text(self, expression: Expression, log: bool | None = None) -> str:
        if isinstance(expression, Ref):
            return self._mask(expression) or super().text(expression, log)
        return UNKNOWN if any(map(self._mask, leaves(expression))) else super().text(expression, log)


def _cloze(sentence: Caption, step: Step) -> Caption | None:
    """Its first sentence, since verdicts come later, with gaps for the labels that are the answer.
    None if that has the step's own number."""
    template = re.split(r"(?<=[.!?]) +", translate(sentence.template).strip())[0]
    if (lead := re.match(r"\{(\w+)\} +[A-ZÄÖÜ{]", template)) and isinstance(sentence.parts[lead[1]], Caption):
        template = f"{{{lead[1]}}}"
    labels = [shown(label).split() for label in step.value] if isinstance(step.value, tuple) else []
    subject, parts = shown(*step.quantity.index), {n: p for n, p in sentence.parts.items() if f"{{{n}}}" in template}
    for name, part in parts.items():
        if isinstance(part, Caption):
            if (inner := _cloze(part, step)) is None:
                return None
            parts[name] = inner
        elif part == subject:
            subject = ""
        elif isinstance(part, str):
            parts[name] = _GAP if any(set(words) <= set(part.split()) for words in labels) else part
            if re.fullmatch(r"[−-]?\d+[.,]\d+( %)?", part) and not labels:
                return None
        elif (part.value if isinstance(part, Ref) else part) == step.value and not isinstance(part, int):
            return None
    return Caption(template, **parts)


def prompt(question: Question) -> Caption:
    """What is asked, in words. A caption that was chosen for its result is not used."""
    step = question.step
    plain = mark("Work out {name}.") if question.is_number else mark("Which is {name}? Of tied ones, any will do.")
    if question.ref is step.choice:
        return Caption(mark("Which term is the largest for {name}? Click it, or type it."), name=step.quantity)
    if question.wants_all:
        return Caption(mark("That was a mistake. Which weights change? Name them all."))
    is_tie = isinstance(question.ref.value, tuple) and len(question.right_labels) > 1
    is_telling = is_tie or step.choice or not step.value
    return step.prompt or (None if is_telling else _cloze(step.caption, step)) or Caption(plain, name=question.quantity)


def sources(question: Question) -> list[Ref]:
    if question.wants_all:
        return []
    return list({ref.quantity: ref for ref in leaves(question.step.expression)}.values())


def givens(question: Question, tables: Sequence[Table]) -> list[Ref]:
    """The numbers that it takes, and that stand neither in the tables nor in an earlier cell of the picture."""
    numbers = (ref for ref in sources(question) if isinstance(ref.value, Decimal) and not question.bare)
    unseen = (ref for ref in numbers if not ref.quantity.is_cell or question.run.find(ref.quantity) is None)
    return [ref for ref in unseen if not any(_shows(table, ref) for table in tables)]


def _shows(table: Table, ref: Ref) -> bool:
    """A table of new weights has a place for the old one, but not its number."""
    place = table.locate(ref.quantity)
    return place is not None and Reading(ref.number).fits(table.cell(*place).number)


def stated(ref: Ref, typesetter: Typesetter) -> Line:
    """name = value"""
    name = typesetter.symbols(ref, typesetter.in_logs(ref))
    return *name, Span("\xa0=\xa0" + typesetter.text(ref), ref.quantity.symbol.role, ref=ref)


def hinted(question: Question, numbers: NumberFormat, stage: int, mask: Mask, most: int, page: int) -> Working:
    operands = Operands(question, numbers)
    typesetter, step = _Masked(question.run, numbers, mask, operands), question.step
    expression, refs = step.expression, sources(question)
    if isinstance(expression, Over):
        # With equal scores, the order of the terms tells nothing.
        operator = Operator.ARGMAX if question.ref is step.choice else expression.operator
        expression = replace(expression, operator=operator, scores=np.zeros(len(expression.terms)))
    asked = Step(question.quantity, question.ref.value, expression, prompt(question), step.line)
    full = work_out(asked, typesetter, most, page)
    name = quantity_line(question.quantity) if stage < FORMULA and not typesetter.in_logs(question.ref) else full.name
    if question.is_number and typesetter.in_logs(question.ref) and name[0].text != f"{numbers.base.log} ":
        name = (Span(f"{numbers.base.log} "), *name)
    value = (Span(mask(question.ref) or UNKNOWN, strong=True),)
    bare = Working(asked, full.caption, name, (), (), value, (), None, (), "", tuple(refs) * (stage >= SOURCES))
    needed = [*givens(question, question.tables), *([] if question.bare else operands.too_rough_in_tables())]
    known = {ref.quantity: ref for ref in needed if not mask(ref)}
    given = [stated(ref, typesetter) for ref in known.values()]
    note = (Span(tr("Given:") + " "), *joined(given, comma() + " ")) if given else ()
    if stage < FORMULA:
        return replace(bare, note=note)
    if question.wants_all or (isinstance(expression, Ref) and not question.contest and not question.is_number):
        return replace(bare, note=(Span(translate(question.run.pseudocode[question.run.lit_line(step)]).strip()),))
    if stage == SOURCES and refs:
        names = (stated(ref, typesetter) if ref.quantity in known else typesetter.symbols(ref) for ref in refs)
        note = (Span(tr("It is made from:") + " "), *joined(names, ",  "))
    if stage < NUMBERS:
        return replace(bare, symbols=full.symbols, note=note)
    rows = tuple(replace(row, value="", best=False, share=None) for row in full.rows)
    rest = len(expression.terms) - len(rows) if full.folded and isinstance(expression, Over) else 0
    folded = tr("{count} more", count=rest) if rest else ""
    return replace(bare, symbols=full.symbols, figures=full.figures, rows=rows, folded=folded, note=note * (not rows))
