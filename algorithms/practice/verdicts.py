"""What a student is named about an answer."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from algorithms.display.formats import Mode, NumberFormat
from algorithms.display.typesetting import Line, Span, Typesetter, choice_text, quantity_line
from algorithms.language import mark, tr
from algorithms.practice.diagnosis import Finding
from algorithms.practice.questions import Question
from algorithms.practice.slips import SLIPS
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Operation
from algorithms.steps.quantities import Quantity
from algorithms.steps.rewriting import size_of

THE_ANSWER = mark("The answer is {value}.")
_MOST_SPELT_OUT = 9
_MOST_NAMED = 3


@dataclass(frozen=True)
class Verdict:
    """Whether an answer is right, and what the student is told about it."""

    correct: bool
    message: Line
    codes: Sequence[str] = ()
    """The slips that give the answer, the likeliest first."""
    marked: Sequence[Quantity] = ()
    """The faulty factors of the first slip."""
    together: bool = False
    """Whether it takes all of the slips to give the answer. Otherwise, any one of them does."""


def with_answer(question: Question, numbers: NumberFormat, template: str, **parts: str) -> Line:
    """A typeset message, with the right answer as its {value}."""
    typesetter = Typesetter(question.run, numbers)
    value = typesetter.text(question.ref) if question.is_number else choice_text(question.right_labels)
    return typesetter.caption(Caption(template, **({"value": value} | parts)))


def undiagnosed(question: Question, numbers: NumberFormat, is_too_short: bool = False) -> Verdict:
    """The verdict on a wrong answer for which no slip can be named."""
    remark = tr("That is not right, and none of the usual slips leads to it.")
    if is_too_short:
        remark = tr("That is not right. Your number is too short to tell for sure which slip led to it.")
    return Verdict(False, (Span(remark + " "), *with_answer(question, numbers, THE_ANSWER)))


def diagnosed(question: Question, numbers: NumberFormat, findings: Sequence[Finding]) -> Verdict:
    """The verdict on an answer that any one of the findings gives."""
    typesetter = Typesetter(question.run, numbers)
    # The end is a transition too, but one slip should not be named twice.
    without_end = {finding.value for finding in findings if finding.code == "missing-end"}
    named = [
        finding for finding in findings if finding.code != "missing-transition" or finding.value not in without_end
    ]
    likeliest, *others = named[:_MOST_NAMED]
    spans = _explanation(likeliest, typesetter)
    if not likeliest.earlier:
        spans += _faulty_factor(likeliest) + _calculation(likeliest, typesetter)
    for finding in others:
        spans += [Span(tr("Or:") + " ", strong=True), *_explanation(finding, typesetter)]
    message = (*spans, *with_answer(question, numbers, THE_ANSWER))
    return Verdict(False, message, [finding.code for finding in findings], findings[0].marked)


def diagnosed_twice(question: Question, numbers: NumberFormat, first: Finding, second: Finding) -> Verdict:
    """The verdict on an answer that two findings give together."""
    typesetter = Typesetter(question.run, numbers)
    spans = [Span(tr("Two slips together lead to this.") + " ", strong=True)]
    spans += _explanation(first, typesetter) + _explanation(second, typesetter)
    if not first.earlier:
        spans += _calculation(second, typesetter)
    message = (*spans, *with_answer(question, numbers, THE_ANSWER))
    return Verdict(False, message, [first.code, second.code], [*first.marked, *second.marked], together=True)


def _explanation(finding: Finding, typesetter: Typesetter) -> list[Span]:
    spans = [*typesetter.caption(Caption(SLIPS[finding.code].message)), Span(" ")]
    if finding.earlier:
        spans.append(Span(tr("The slip lies in the numbers that go into this step.") + " "))
    return spans


def _faulty_factor(finding: Finding) -> list[Span]:
    if len(set(finding.marked)) != 1:
        return []
    factor = finding.marked[0]
    return [Span(tr("See") + " "), *quantity_line(factor, factor.symbol.role), Span(". ")]


def _calculation(finding: Finding, typesetter: Typesetter) -> list[Span]:
    """The calculation that the student must have made, if it is short."""
    expression = finding.expression
    if not isinstance(expression, Operation) or size_of(expression, _MOST_SPELT_OUT) > _MOST_SPELT_OUT:
        return []
    in_decimals = Typesetter(typesetter.run, replace(typesetter.numbers, mode=Mode.DECIMAL))
    figures = (span._replace(ref=None) for span in in_decimals.figures(expression))
    return [Span(tr("You have") + " "), *figures, Span(". ")]
