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
from algorithms.steps.expressions import MINIMISING, Expression, Operation, Operator, Over, Ref, leaves
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.runs import Run, Step
from algorithms.steps.tables import Table

NO_HINT, FORMULA, SOURCES, NUMBERS = range(4)
"""The stages of help. Each shows what the one before it shows, and more."""
UNKNOWN = "?"
_GAP = "…"
_GREEK = re.compile("[Α-Ω]")
"""A capital of this alphabet is a symbol, such as Σ, and begins no sentence."""
_DECIMAL_NUMBER = re.compile(r"[−-]?\d+[.,]\d+( %)?")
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


def _first_sentence(caption: Caption) -> str:
    """The translated template of a caption's first sentence, which may be a caption of its own."""
    template = re.split(r"(?<=[.!?]) +", translate(caption.template).strip())[0]
    lead = re.match(r"\{(\w+)\} +(.)", template)
    if lead is None:
        return template
    name, next_letter = lead.groups()
    starts_a_sentence = next_letter.isupper() and not _GREEK.match(next_letter)
    if (starts_a_sentence or next_letter == "{") and isinstance(caption.parts[name], Caption):
        return "{" + name + "}"
    return template


def _cloze(caption: Caption, step: Step) -> Caption | None:
    """A caption as a question: its first sentence, with gaps for the labels that are the answer.

    Later sentences draw conclusions, and are left out. If the first has the step's own number, the result is None.
    """
    template = _first_sentence(caption)
    labels = [set(shown(label).split()) for label in step.value] if isinstance(step.value, tuple) else []
    subject = shown(*step.quantity.index)
    parts = {name: part for name, part in caption.parts.items() if "{" + name + "}" in template}
    for name, part in parts.items():
        if isinstance(part, Caption):
            inner = _cloze(part, step)
            if inner is None:
                return None
            parts[name] = inner
        elif part == subject:
            subject = ""  # If it comes a second time, it may be the answer.
        elif isinstance(part, str):
            if not labels and _DECIMAL_NUMBER.fullmatch(part):
                return None
            if any(words <= set(part.split()) for words in labels):
                parts[name] = _GAP
        elif not isinstance(part, int):
            value = part.value if isinstance(part, Ref) else part
            if value == step.value:
                return None
    return Caption(template, **parts)


def _is_minimum(expression: Expression) -> bool:
    return isinstance(expression, Over) and expression.operator in MINIMISING


def prompt(question: Question) -> Caption:
    """What is asked, in words. A caption that was chosen for its result is not used."""
    step = question.step
    if question.ref is step.choice:
        if _is_minimum(step.expression):
            return Caption(mark("Which choice gives the smallest value for {name}?"), name=step.quantity)
        return Caption(mark("Which choice gives the largest value for {name}?"), name=step.quantity)
    if question.wants_all:
        return Caption(mark("That was a mistake. Which weights change? Name them all."))
    if step.prompt:
        return step.prompt
    is_tie = not question.is_number and len(question.right_labels) > 1
    caption_reveals_answer = is_tie or step.choice or not step.value
    if not caption_reveals_answer and (cloze := _cloze(step.caption, step)):
        return cloze
    if question.is_number:
        return Caption(mark("Work out {name}."), name=question.quantity)
    return Caption(mark("Which is {name}? Of tied ones, any will do."), name=question.quantity)


def sources(question: Question) -> list[Ref]:
    """The quantities that go into the answer, each once."""
    if question.wants_all:
        return []
    return list({ref.quantity: ref for ref in leaves(question.step.expression)}.values())


def givens(question: Question, tables: Sequence[Table]) -> list[Ref]:
    """The numbers that a question needs, and that stand neither in the tables nor in an earlier cell of the picture."""
    if question.bare:
        return []
    numbers = [ref for ref in sources(question) if isinstance(ref.value, Decimal)]
    unseen = [ref for ref in numbers if not ref.quantity.is_cell or question.run.find(ref.quantity) is None]
    return [ref for ref in unseen if not any(_shows(table, ref) for table in tables)]


def _shows(table: Table, ref: Ref) -> bool:
    """A table of new weights has a place for the old one, but not its number."""
    place = table.locate(ref.quantity)
    return place is not None and Reading(ref.number).fits(table.cell(*place).number)


def stated(ref: Ref, typesetter: Typesetter) -> Line:
    """A quantity's name, an equals sign and its value."""
    name = typesetter.symbols(ref, typesetter.in_logs(ref))
    return *name, Span("\xa0=\xa0" + typesetter.text(ref), ref.quantity.symbol.role, ref=ref)


def hinted(question: Question, numbers: NumberFormat, stage: int, mask: Mask, most: int, page: int) -> Working:
    """The working of a question at a stage of help. `most` and `page` pick the rows, as in `work_out`."""
    operands = Operands(question, numbers)
    typesetter = _Masked(question.run, numbers, mask, operands)
    asked = _asked_step(question)
    full = work_out(asked, typesetter, most, page)
    refs = sources(question)
    given = _given_numbers(question, operands, mask)
    note: Line = ()
    if given:
        statements = [stated(ref, typesetter) for ref in given.values()]
        note = (Span(tr("Given:") + " "), *joined(statements, comma() + " "))
    working = Working(
        asked,
        full.typesetter,
        full.caption,
        _name(question, full, typesetter, stage),
        symbols=(),
        figures=(),
        value=(Span(mask(question.ref) or UNKNOWN, strong=True),),
        choice=(),
        operator=None,
        rows=(),
        folded="",
        refs=tuple(refs) if stage >= SOURCES else (),
        note=note,
        in_words=full.in_words,
        formula=full.formula,
        in_logs=full.in_logs,
    )
    if stage < FORMULA:
        return working
    shows_counted = stage >= NUMBERS and bool(full.rows)
    if _has_no_formula(question) or (full.in_words and not shows_counted):
        line = question.run.pseudocode[question.run.lit_line(question.step)]
        return replace(working, note=(Span(translate(line).strip()),))
    if stage == SOURCES and refs:
        names = [stated(ref, typesetter) if ref.quantity in given else typesetter.symbols(ref) for ref in refs]
        note = (Span(tr("It is made from:") + " "), *joined(names, ",  "))
    working = replace(working, symbols=full.symbols, note=note)
    return working if stage < NUMBERS else _with_numbers(working, full)


def _asked_step(question: Question) -> Step:
    """The question as a step, with its prompt for a caption."""
    step = question.step
    expression = step.expression
    if isinstance(expression, Over):
        if question.ref is step.choice:
            expression = _as_choice(expression)
        # With equal scores, the order of the terms tells nothing.
        expression = replace(expression, scores=np.zeros(len(expression.terms)))
    asked = Step(question.quantity, question.ref.value, expression, caption=prompt(question), line=step.line)
    return replace(asked, in_words=step.in_words)


def _as_choice(over: Over) -> Over:
    """The arg max of a maximum, or the arg min of a minimum."""
    operator = Operator.ARGMIN if _is_minimum(over) else Operator.ARGMAX
    pattern = over.pattern
    if over.has_cases and isinstance(pattern, Operation):
        pattern = replace(pattern, operator=operator)
    return replace(over, operator=operator, pattern=pattern)


def _given_numbers(question: Question, operands: Operands, mask: Mask) -> dict[Quantity, Ref]:
    """The numbers that are stated under a question, because the student cannot read them off anywhere."""
    needed = givens(question, question.tables)
    if not question.bare:
        needed += operands.too_rough_in_tables()
    return {ref.quantity: ref for ref in needed if not mask(ref)}


def _name(question: Question, full: Working, typesetter: Typesetter, stage: int) -> Line:
    """The name of what is asked. If its logarithm is wanted, the name says so."""
    if not typesetter.in_logs(question.ref):
        return quantity_line(question.quantity) if stage < FORMULA else full.name
    log_sign = f"{typesetter.numbers.base.log} "
    if question.is_number and full.name[0].text != log_sign:
        return (Span(log_sign), *full.name)
    return full.name


def _has_no_formula(question: Question) -> bool:
    """Whether only the line of the pseudocode can help: with an update, or with a label that is copied."""
    is_copied_label = isinstance(question.step.expression, Ref) and not question.contest and not question.is_number
    return question.wants_all or is_copied_label


def _with_numbers(working: Working, full: Working) -> Working:
    """Add the numbers of the full working, but none of its results."""
    rows = tuple(replace(row, value="", best=False, share=None) for row in full.rows)
    expression = working.step.expression
    left_out = len(expression.terms) - len(rows) if full.folded and isinstance(expression, Over) else 0
    folded = tr("{count} more", count=left_out) if left_out else ""
    return replace(working, figures=full.figures, rows=rows, folded=folded, note=() if rows else working.note)
