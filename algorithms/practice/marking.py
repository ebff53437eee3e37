"""Marking one student's answers in turn. What they answered before is remembered, for what follows from it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from algorithms.display.formats import Mode, NumberFormat
from algorithms.display.typesetting import Typesetter, choice_text
from algorithms.language import mark
from algorithms.practice.answers import Reading
from algorithms.practice.answers.labels import read_labels
from algorithms.practice.answers.numbers import read_number
from algorithms.practice.candidates import Candidates
from algorithms.practice.diagnosis import Diagnosis, Finding
from algorithms.practice.lineage import Lineage, Values, finite_value
from algorithms.practice.operands import MOST_DRIFT, Operands, is_near, known_numbers
from algorithms.practice.questions import Question
from algorithms.practice.slips.names import (
    CUT_OFF,
    FEW_DIGITS,
    FOLLOW_THROUGH,
    NOT_THE_SMALLEST,
    ROUNDED_EARLY,
    SLIPS,
    WRONG_PREDECESSOR,
    is_arithmetic,
)
from algorithms.practice.verdicts import Verdict, diagnosed, diagnosed_twice, undiagnosed, with_answer
from algorithms.steps.calculation import number_of
from algorithms.steps.expressions import MINIMISING, Over, Ref, leaves
from algorithms.steps.quantities import Quantity
from algorithms.steps.rewriting import substituted, written_out
from algorithms.steps.values import WIDE, Choice, Value

_NOISE = Decimal("1e-12")
_ROUNDS_TO = 0.55
"""In units of the last place: a half, and a hair more for a result that ends in 5."""


class _Wrong(NamedTuple):
    """A wrong answer, with the least and the most that it may have been rounded from."""

    meant: Value
    least: Value
    most: Value


class Marker:
    """Marks the answers of one student, and remembers them."""

    def __init__(self, numbers: NumberFormat) -> None:
        """The student may have calculated with numbers as they are displayed in this format."""
        self.numbers = numbers
        self._rounded: dict[Quantity, Value] = {}
        """The student's right answers, rounded as they were given."""
        self._wrong: dict[Quantity, _Wrong] = {}

    def check(self, question: Question, text: str) -> None:
        """Raise ValueError if an answer cannot be read. Nothing is marked or remembered."""
        if question.is_number:
            self._readings(Lineage(question), text)
        else:
            read_labels(text, question)

    def mark(self, question: Question, text: str) -> Verdict:
        """The verdict on an answer. It raises ValueError if the answer cannot be read."""
        if not question.is_number:
            return self._choice(question, read_labels(text, question))
        lineage = Lineage(question)
        readings = self._readings(lineage, text)
        self._wrong.pop(question.quantity, None)
        strict = [reading for reading in readings if not reading.is_generous]
        if verdict := self._right_number(lineage, strict):
            return verdict
        candidates = Candidates(lineage, self._answers)
        diagnosis = Diagnosis(candidates, strict)
        # A sum in the place of a maximum is wrong, however near to the right number it comes.
        is_misunderstood = any(not is_arithmetic(finding.code) for finding in diagnosis.one_slip)
        if is_misunderstood or len(strict) == len(readings):
            return self._wrong_number(lineage, diagnosis)
        if verdict := self._right_number(lineage, readings):
            return verdict
        return self._wrong_number(lineage, Diagnosis(candidates, readings))

    @property
    def _answers(self) -> dict[Quantity, Value]:
        """All the numbers that the student goes on with."""
        return self._rounded | {quantity: wrong.meant for quantity, wrong in self._wrong.items()}

    def _readings(self, lineage: Lineage, text: str) -> list[Reading]:
        """All that an answer may mean for this question: a rate in per cent, or a logarithm, for example."""
        symbol = lineage.question.quantity.symbol
        right = lineage.question.ref.number
        readings = read_number(text, partial(known_numbers, lineage, self.numbers))
        if symbol.percent and "%" not in text:
            readings += [reading.scaled(-2) for reading in readings]
        if right != right.to_integral_value():
            # In 1200 for 1234.5, the zeros only fill places.
            readings += [reading.without_zeros() for reading in readings if reading.unit == 1 and reading.digits]
        if self.numbers.mode is not Mode.LOG or not symbol.probability:
            return readings
        # The logarithm of rounded numbers that should add up to 1 may be a little above 0.
        may_be_positive = right > 1 or text.lstrip().lower().startswith(("ln", "log"))
        logs = [reading for reading in readings if reading.value <= 0 or may_be_positive]
        return [*(replace(reading.times(self.numbers.base.unit), log=True) for reading in logs), *readings]

    def _right_number(self, lineage: Lineage, readings: Sequence[Reading]) -> Verdict | None:
        """The verdict on a right number, or None if it is wrong."""
        question = lineage.question
        right = question.ref.number
        template = mark("Right.")
        fitting = _fitting(readings, right)
        is_right = (
            fitting is not None
            or _cancels(question, readings)
            or self._is_as_printed(lineage, readings)
            or self._comes_to_the_printed(question, readings)
        )
        if not is_right:
            template = mark("Right, with the rounded numbers. Exactly, it is {value}.")
            near = (value for value in self._from_rounded(lineage) if is_near(value, right, lineage.expression))
            fitting = next(filter(None, (_fitting(readings, value) for value in near)), None)
            if fitting is None:
                return None
        if fitting and fitting.margin:
            self._rounded[question.quantity] = fitting.meant()
        return Verdict(True, with_answer(question, self.numbers, template))

    def _is_as_printed(self, lineage: Lineage, readings: Sequence[Reading]) -> bool:
        """The screen drops last zeros, so 0.049995 is printed with what looks like one digit: 0.05."""
        question = lineage.question
        typesetter = Typesetter(question.run, self.numbers)
        typed = {(reading.value, reading.log) for reading in readings if not reading.is_calculated}
        if not typed:
            return False
        for log in {False, typesetter.in_logs(question.ref)}:
            printed = self._readings(lineage, typesetter.text(question.ref, log))
            meant = next((reading for reading in printed if reading.log == log), None)
            if meant and (meant.value, meant.log) in typed:
                return True
        return False

    def _comes_to_the_printed(self, question: Question, readings: Sequence[Reading]) -> bool:
        """Whether a calculation with rounded numbers gives the printed result, as a worked line does."""
        right = question.ref.number
        if not right or not right.is_finite():
            return False
        typesetter = Typesetter(question.run, self.numbers)
        for reading in readings:
            # With one digit on the screen, even a whole number may be rounded.
            is_rounded = reading.from_rounded or (reading.is_calculated and self.numbers.digits == 1)
            if is_rounded and reading.meant().is_finite():
                numeral = typesetter.numeral(question.ref, reading.log)
                if numeral.distance(reading.meant()) <= _ROUNDS_TO:
                    return True
        return False

    def _from_rounded(self, lineage: Lineage) -> Iterator[Decimal]:
        """What the step comes to with the student's right but rounded answers, or with the numbers on the screen."""
        ways: list[Values] = [lineage.carried(self._rounded)]
        for shown in Operands(lineage.question, self.numbers).as_shown():
            ways += [shown, {**shown, **self._rounded}] if self._rounded else [shown]
        for numbers in filter(None, ways):
            if (value := finite_value(substituted(lineage.expression, numbers))) is not None:
                yield value

    def _wrong_number(self, lineage: Lineage, diagnosis: Diagnosis) -> Verdict:
        """The verdict on a wrong number, which is remembered for the answers that follow from it."""
        question = lineage.question
        readings = diagnosis.readings
        findings = [*self._followed(lineage, readings), *diagnosis.one_slip]
        if drifted := [value for value in self._from_rounded(lineage) if _fitting(readings, value)]:
            findings.append(Finding(ROUNDED_EARLY, drifted[0]))
        if _is_one_digit_of(question.ref.number, readings):
            if not findings:
                return Verdict(False, with_answer(question, self.numbers, SLIPS[FEW_DIGITS].message), [FEW_DIGITS])
            findings.append(Finding(FEW_DIGITS))

        if not findings and _is_cut_off(question.ref.number, readings):
            findings.append(Finding(CUT_OFF, question.ref.number))

        if findings:
            verdict = diagnosed(question, self.numbers, findings)
        elif both := diagnosis.two_slips():
            verdict = diagnosed_twice(question, self.numbers, *both)
            findings = [both[-1]]
        else:
            verdict = undiagnosed(question, self.numbers, diagnosis.is_cut_short)
        meant = _meant(question, readings, findings)
        self._wrong[question.quantity] = _Wrong(meant.meant(), meant.meant(-1), meant.meant(1))
        return verdict

    def _followed(self, lineage: Lineage, readings: Sequence[Reading]) -> list[Finding]:
        """A finding if the answer follows from earlier wrong ones."""
        if not self._wrong:
            return []
        return self._followed_number(lineage, readings) or self._followed_choice(lineage, readings)

    def _followed_number(self, lineage: Lineage, readings: Sequence[Reading]) -> list[Finding]:
        expression = lineage.with_numbers(self._answers)
        value = finite_value(expression)
        if value is None or value == lineage.value(self._rounded):
            return []
        # They may have gone on with more digits than they wrote down.
        least = self._rounded | {quantity: wrong.least for quantity, wrong in self._wrong.items()}
        most = self._rounded | {quantity: wrong.most for quantity, wrong in self._wrong.items()}
        drift = WIDE.multiply(MOST_DRIFT, value.copy_abs())
        low = WIDE.subtract(value, drift)
        high = WIDE.add(value, drift)
        ends = [value]
        for end in (lineage.value(least), lineage.value(most)):
            if end is not None:
                ends.append(min(max(end, low), high))
        if not any(reading.fits(min(ends), max(ends)) for reading in readings):
            return []
        marked = [ref.quantity for ref in leaves(lineage.expression) if ref.quantity in self._wrong]
        return [Finding(FOLLOW_THROUGH, value, expression, marked)]

    def _followed_choice(self, lineage: Lineage, readings: Sequence[Reading]) -> list[Finding]:
        """A finding if the answer is the value of the term that the student has wrongly called the best."""
        step = lineage.question.step
        wrong = self._wrong.get(step.choice.quantity) if step.choice else None
        if wrong is None or not isinstance(wrong.meant, tuple) or not isinstance(step.expression, Over):
            return []
        for term in step.expression.terms:
            if term.label in wrong.meant:
                expression = substituted(written_out(term.expression), lineage.carried(self._answers))
                value = number_of(expression)
                if _fitting(readings, value):
                    return [Finding(FOLLOW_THROUGH, value, expression, [ref.quantity for ref in leaves(expression)])]
        return []

    def _choice(self, question: Question, labels: Choice) -> Verdict:
        right = question.right_labels
        self._wrong.pop(question.quantity, None)
        is_one_of_the_tied = bool(labels) and set(labels) <= set(right) and not question.wants_all
        if set(labels) == set(right) or is_one_of_the_tied:
            return self._right_choice(question, labels)
        self._wrong[question.quantity] = _Wrong(labels, labels, labels)
        if question.wants_all:
            template = mark("Not quite. A weight changes if its feature is not equally often in both answers: {value}.")
            return Verdict(False, with_answer(question, self.numbers, template, value=", ".join(right)))
        if finding := self._slip_in_choice(question, labels):
            return diagnosed(question, self.numbers, [finding])
        return undiagnosed(question, self.numbers)

    def _right_choice(self, question: Question, labels: Choice) -> Verdict:
        taken = question.ref.value
        assert isinstance(taken, tuple)
        template = mark("Right.")
        if len(taken) < len(question.right_labels):
            template = mark("Right. It is a tie: {value}. The run goes on with {taken}.")
        elif len(labels) < len(taken):
            template = mark("Right. It is a tie: {value}.")
        return Verdict(True, with_answer(question, self.numbers, template, taken=choice_text(taken)))

    def _slip_in_choice(self, question: Question, labels: Choice) -> Finding | None:
        source = question.step.expression
        if isinstance(source, Ref) and source.quantity in self._wrong and self._wrong[source.quantity].meant == labels:
            return Finding(FOLLOW_THROUGH, marked=[source.quantity])
        contest = question.contest
        if contest is not source or contest is None or not question.options or not labels:
            return None
        taken = [term for term in contest.terms if term.label in labels and term.label not in question.right_labels]
        marked = [ref.quantity for term in taken for ref in leaves(term.expression)]

        carried = Lineage(question).carried(self._answers)
        has_wrong_numbers = bool((self._wrong.keys() & carried.keys()) - {question.quantity})
        if has_wrong_numbers and set(labels) <= _best_labels(contest, carried):
            return Finding(FOLLOW_THROUGH, marked=marked)
        if not taken:
            return None
        code = NOT_THE_SMALLEST if contest.operator in MINIMISING else WRONG_PREDECESSOR
        return Finding(code, expression=written_out(taken[0].expression), marked=marked)


def _best_labels(contest: Over, numbers: Values) -> set[str]:
    """The labels of the terms that win if they are worked out from these numbers."""
    values = [number_of(substituted(written_out(term.expression), numbers)) for term in contest.terms]
    best = min(values) if contest.operator in MINIMISING else max(values)
    return {term.label for term, value in zip(contest.terms, values, strict=True) if value == best}


def _fitting(readings: Sequence[Reading], value: Decimal) -> Reading | None:
    return next((reading for reading in readings if reading.fits(value)), None)


def _cancels(question: Question, readings: Sequence[Reading]) -> bool:
    """Whether the answer is 0, and the run has only a kernel's noise."""
    is_noise = not question.quantity.symbol.probability and question.ref.number.copy_abs() < _NOISE
    return is_noise and any(not reading.value for reading in readings)


def _is_one_digit_of(right: Decimal, readings: Sequence[Reading]) -> bool:
    return any(replace(reading, digits=2).fits(right) for reading in readings if reading.digits == 1 and reading.value)


def _is_cut_off(right: Decimal, readings: Sequence[Reading]) -> bool:
    """Whether the answer is cut off, as 0.166 is for 1/6. With two digits, that would often be chance."""
    return any(replace(reading, continues=True).fits(right) for reading in readings if reading.digits > 2)


def _meant(question: Question, readings: Sequence[Reading], findings: Sequence[Finding]) -> Reading:
    """The reading of a wrong answer that the student will go on with."""
    if findings and findings[0].value and (fitting := _fitting(readings, findings[0].value)):
        return fitting
    first = readings[0]
    is_in_per_cent = question.quantity.symbol.percent and first.value > 1 and first.scaled(-2) in readings
    return first.scaled(-2) if is_in_per_cent else first
