"""Marking one student's answers in turn. What they answered before is remembered, for what follows from it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from algorithms.language import mark, tr
from algorithms.practice.answers import Reading, read_number
from algorithms.practice.diagnosis import Finding, Lineage
from algorithms.practice.questions import Question
from algorithms.practice.slips import FEW_DIGITS, FOLLOW_THROUGH, SLIPS, WRONG_PREDECESSOR
from algorithms.problems.files import nfc
from algorithms.problems.messages import excerpt
from algorithms.steps.expressions import Operation, Over, Ref, leaves, number_of
from algorithms.steps.formats import Mode, NumberFormat, rounded
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.rewriting import parts_of, size_of, substituted, written_out
from algorithms.steps.runs import Sentence
from algorithms.steps.typesetting import Line, Span, Typesetter, choice_text, quantity_line
from algorithms.steps.values import WIDE, Choice, Value

_SPELT_OUT, _NEAR, _ZERO = 9, 200, Decimal("1e-12")
_NONE = ("-", "–", "—", "none", "[]")


@dataclass(frozen=True)
class Verdict:
    correct: bool
    message: Line
    codes: Sequence[str] = ()
    """The slips that give the answer."""
    marked: Sequence[Quantity] = ()
    """The faulty factors of the first."""


def _key(label: str) -> str:
    return re.sub(r"[\s_]", "", shown(nfc(label)).replace("->", "→").replace("<s>", "⟨s⟩").replace("</s>", "⟨/s⟩"))


def read_labels(text: str, question: Question) -> Choice:
    """The labels that an answer names. A forest's analysis may be given as its rule. Raises ValueError."""
    assert isinstance(question.ref.value, tuple)
    known = list(dict.fromkeys([*question.options, *question.ref.value]))

    def as_rule(label: str) -> str:
        return _key(re.sub(r"\(\d+,\d+\)", "", label))

    def find(typed: str) -> str | None:
        bare = _key(typed)
        for own in (bare, bare.strip("\"'"), bare.partition("→")[2]):
            for spelling in (_key, lambda label: _key(label).casefold(), as_rule):
                wanted = own if spelling in (_key, as_rule) else own.casefold()
                if own and len(found := [label for label in known if spelling(label) == wanted]) == 1:
                    return found[0]
        return None

    if (whole := find(text)) is not None:
        return (whole,)
    if text.strip().lower() in _NONE:
        return ()
    parts = re.split(rf"\s+(?:or|{re.escape(tr(' or ').strip())})\s+|[,;](?![0-9]+\))", text.strip().strip("[]"))
    parts = text.split(";") if ";" in text else parts
    labels = [find(part) for part in parts if part.strip()]
    if labels and None not in labels:
        return tuple(dict.fromkeys(filter(None, labels)))
    if question.options or not text.strip():
        message = tr(
            "“{text}” is not exactly one of: {options}.", text=excerpt(text), options=", ".join(question.options[:12])
        )
        raise ValueError(message)
    return (text.strip(),)


class Marker:
    def __init__(self, numbers: NumberFormat, on_screen: bool = False) -> None:
        """With `on_screen`, the student may have calculated with numbers as they are rounded for display."""
        self.numbers, self._on_screen = numbers, on_screen
        self._rounded: dict[Quantity, Value] = {}
        """Their right answers, as they gave them."""
        self._wrong: dict[Quantity, tuple[Value, ...]] = {}
        """Their wrong ones, each with the least and the most that it may stand for."""

    def readings(self, question: Question, text: str) -> list[Reading]:
        """Raises ValueError."""
        symbol, right, expression = question.quantity.symbol, question.ref.number, question.step.expression
        parts = parts_of(written_out(expression)) if size_of(expression, _NEAR) <= _NEAR else ()
        near = [number_of(part) for part in parts]
        logs = self.numbers.mode is Mode.LOG and symbol.probability
        unit = self.numbers.base.unit
        near += [WIDE.divide(WIDE.ln(each), unit) for each in near if logs and each > 0]
        readings = read_number(text, [each.copy_abs() for each in near])
        if symbol.percent and "%" not in text:
            readings += [each.scaled(-2) for each in readings]
        if right != right.to_integral_value():
            # In 1200 for 1234.5, the zeros only fill places.
            readings += [each.without_zeros() for each in readings if each.unit == 1]
        return [
            replace(each.times(unit), log=True) for each in readings if logs and (each.value <= 0 or right > 1)
        ] + readings

    def check(self, question: Question, text: str) -> None:
        """Raises ValueError if an answer cannot be read."""
        _ = self.readings(question, text) if question.is_number else read_labels(text, question)

    def mark(self, question: Question, text: str) -> Verdict:
        """Raises ValueError if the answer cannot be read."""
        if question.is_number:
            return self._number(question, self.readings(question, text))
        return self._choice(question, read_labels(text, question))

    def _own(self, place: int) -> dict[Quantity, Value]:
        return self._rounded | {quantity: values[place] for quantity, values in self._wrong.items()}

    def _as_displayed(self, lineage: Lineage) -> dict[Quantity, Value]:
        digits, unit, found = self.numbers.digits, self.numbers.base.unit, dict[Quantity, Value]()
        for ref in leaves(lineage.expression) if self._on_screen and digits > 1 else ():
            if self.numbers.mode is Mode.LOG and ref.quantity.symbol.probability and ref.number > 0:
                found[ref.quantity] = WIDE.exp(round(WIDE.ln(ref.number) / unit, digits) * unit)
            elif ref.number != ref.number.to_integral_value():
                found[ref.quantity] = rounded(ref.number, digits)
        return found

    def _number(self, question: Question, readings: Sequence[Reading]) -> Verdict:
        lineage, right, quantity = Lineage(question), question.ref.number, question.quantity
        self._wrong.pop(quantity, None)
        displayed = self._as_displayed(lineage)
        ways = [own for own in (self._rounded, displayed, displayed | self._rounded) if own]
        cancels = not quantity.symbol.probability and abs(right) < _ZERO and any(not each.value for each in readings)
        for place, value in enumerate([right, *map(lineage.value, ways)]):
            if cancels or (value is not None and (fit := next((r for r in readings if r.fits(value)), None))):
                if not cancels and fit and fit.margin:
                    self._rounded[quantity] = fit.meant()
                template = mark("Right, with the rounded numbers. Exactly, it is {value}.") if place else mark("Right.")
                return Verdict(True, self.say(question, template))
        if any(each.digits == 1 and each.value and replace(each, digits=2).fits(right) for each in readings):
            return Verdict(False, self.say(question, SLIPS[FEW_DIGITS][1]), [FEW_DIGITS])
        findings = [*self._followed(lineage, readings), *lineage.findings(readings, self._own(0))]
        own = next((each for each in readings if findings and findings[0].value and each.fits(findings[0].value)), None)
        own = own or readings[-1 if question.quantity.symbol.percent and readings[0].value > 1 else 0]
        self._wrong[quantity] = own.meant(), own.meant(-1), own.meant(1)
        return self._wrong_verdict(question, findings)

    def _followed(self, lineage: Lineage, readings: Sequence[Reading]) -> list[Finding]:
        if not self._wrong:
            return []
        step, values = lineage.question.step, [lineage.value(self._own(place)) for place in range(3)]
        numbers = [value for value in values if value is not None and value != lineage.value(self._rounded)]
        if numbers and any(each.fits(min(numbers), max(numbers)) for each in readings):
            expression = substituted(lineage.expression, lineage.carried(self._own(0)))
            marked = [ref.quantity for ref in leaves(lineage.expression) if ref.quantity in self._wrong]
            return [Finding(FOLLOW_THROUGH, numbers[0], expression, marked)]
        chosen = self._wrong.get(step.choice.quantity, [()])[0] if step.choice else ()
        for term in step.expression.terms if isinstance(step.expression, Over) and chosen else ():
            if isinstance(chosen, tuple) and term.label in chosen:
                expression = substituted(written_out(term.expression), lineage.carried(self._own(0)))
                if any(each.fits(number_of(expression)) for each in readings):
                    marked = [ref.quantity for ref in leaves(expression)]
                    return [Finding(FOLLOW_THROUGH, number_of(expression), expression, marked)]
        return []

    def _choice(self, question: Question, labels: Choice) -> Verdict:
        right, quantity = question.ref.value, question.quantity
        assert isinstance(right, tuple)
        self._wrong.pop(quantity, None)
        if set(labels) == set(right) or (labels and set(labels) <= set(right) and not question.wants_all):
            template = mark("Right. It is a tie: {value}.") if len(labels) < len(right) else mark("Right.")
            return Verdict(True, self.say(question, template))
        self._wrong[quantity] = (labels,) * 3
        source, contest = question.step.expression, question.contest
        if question.wants_all:
            template = mark("Not quite. A weight changes if its feature is not equally often in both answers: {value}.")
            return Verdict(False, self.say(question, template, ", ".join(right)))
        if isinstance(source, Ref) and source.quantity in self._wrong and self._wrong[source.quantity][0] == labels:
            return self._wrong_verdict(question, [Finding(FOLLOW_THROUGH, marked=[source.quantity])])
        if contest is not source or contest is None or not question.options:
            return self._wrong_verdict(question, [])
        own = Lineage(question).carried(self._own(0))
        scores = [(number_of(substituted(written_out(term.expression), own)), term.label) for term in contest.terms]
        best = max(score for score, _ in scores)
        taken = [term for term in contest.terms if term.label in labels and term.label not in right]
        marked = [ref.quantity for term in taken for ref in leaves(term.expression)]
        findings = [Finding(WRONG_PREDECESSOR, None, written_out(term.expression), marked) for term in taken[:1]]
        if self._wrong.keys() & own.keys() - {quantity} and {label for s, label in scores if s == best} >= set(labels):
            findings = [Finding(FOLLOW_THROUGH, marked=marked)] * bool(labels)
        return self._wrong_verdict(question, findings)

    def say(self, question: Question, template: str, text: str = "") -> Line:
        typesetter, value = Typesetter(question.run, self.numbers), question.ref.value
        text = text or (choice_text(value) if isinstance(value, tuple) else typesetter.text(question.ref))
        return typesetter.sentence(Sentence(template, value=text))

    def _wrong_verdict(self, question: Question, findings: Sequence[Finding]) -> Verdict:
        typesetter, spans = Typesetter(question.run, self.numbers), list[Span]()
        is_end = {each.value for each in findings if each.code == "missing-end"}
        told = [each for each in findings if each.code != "missing-transition" or each.value not in is_end]
        for place, finding in enumerate(told):
            spans += [Span(tr("Or:") + " ", strong=True)] * bool(place)
            spans += [*typesetter.sentence(Sentence(SLIPS[finding.code][1])), Span(" ")]
            if finding.earlier:
                spans.append(Span(tr("That began in an earlier step.") + " "))
            elif not place:
                spans += _evidence(finding, typesetter)
        if not findings:
            spans.append(Span(tr("That is not right, and none of the usual slips leads to it.") + " "))
        message = (*spans, *self.say(question, mark("The answer is {value}.")))
        return Verdict(False, message, [each.code for each in findings], findings[0].marked if findings else ())


def _evidence(finding: Finding, typesetter: Typesetter) -> list[Span]:
    """The faulty factor, and the calculation that the student must have made."""
    spans: list[Span] = []
    if len(set(finding.marked)) == 1:
        spans += [Span(tr("See") + " "), *quantity_line(finding.marked[0], finding.marked[0].symbol.role), Span(". ")]
    if isinstance(finding.expression, Operation) and size_of(finding.expression, _SPELT_OUT) <= _SPELT_OUT:
        decimal = Typesetter(typesetter.run, replace(typesetter.numbers, mode=Mode.DECIMAL))
        figures = (span._replace(ref=None) for span in decimal.figures(finding.expression))
        spans += [Span(tr("You have") + " "), *figures, Span(". ")]
    return spans
