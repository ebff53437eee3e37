"""The numbers that go into a question, as the student sees them: rounded."""

import itertools
from collections.abc import Callable, Iterator
from decimal import Decimal

from algorithms.display.formats import Mode, NumberFormat
from algorithms.display.numerals import Numeral
from algorithms.display.precision import Equation, ExtraDigits, Inequality, calculation_of, extra_digits
from algorithms.display.typesetting import Typesetter
from algorithms.practice.answers.unrounding import KnownNumbers, Operand
from algorithms.practice.lineage import Lineage, Values, finite_value
from algorithms.practice.questions import Question
from algorithms.steps.expressions import MINIMISING, Expression, Over, Ref, leaves
from algorithms.steps.quantities import Quantity
from algorithms.steps.rewriting import parts_of, size_of, substituted, written_out
from algorithms.steps.values import WIDE, ZERO

MOST_DRIFT = Decimal("0.1")
"""By what share of itself a result may move because the numbers that went in were rounded."""
_MOST_DRIFT_FROM_ZERO = Decimal("0.01")
"""The same for a result of 0, as a share of the largest number that went in."""
_MOST_NUMBERS = 200
_MOST_MIXED = 5
_MOST_KNOWN = 2000
_RECENT_STEPS = 40
_CONSTANTS = {WIDE.exp(1), WIDE.ln(2), WIDE.ln(10)}
"""A student may type 2.7 for e."""


def is_near(value: Decimal, right: Decimal, expression: Expression) -> bool:
    """Whether a result that was worked out from rounded numbers still says what the right one says."""
    if right:
        return WIDE.subtract(value, right).copy_abs() <= WIDE.multiply(MOST_DRIFT, right.copy_abs())
    largest = max((ref.number.copy_abs() for ref in _numbers(expression)), default=ZERO)
    return value.copy_abs() <= WIDE.multiply(_MOST_DRIFT_FROM_ZERO, largest)


def _numbers(expression: Expression) -> list[Ref]:
    return [ref for ref in leaves(expression) if isinstance(ref.value, Decimal)]


class Operands:
    """The numbers that go into one question.

    Tables and pictures show them with the digits that are set. A question or a hint gives as many as it takes.
    """

    def __init__(self, question: Question, numbers: NumberFormat) -> None:
        self._question = question
        self._typesetter = Typesetter(question.run, numbers)
        expression = question.step.expression
        self._expression = written_out(expression) if size_of(expression, _MOST_NUMBERS) <= _MOST_NUMBERS else None
        self._refs = _numbers(self._expression) if self._expression else []
        self.claims = list(self._claims())
        """What must come out right when it is calculated from the numbers that are given."""

    def in_tables(self) -> dict[Quantity, Decimal]:
        return self._as_read(self._alone, {})

    def as_shown(self) -> list[Values]:
        """The sets of numbers that a student may have read: in the hint, in the tables, or where they are given."""
        extra = extra_digits(self.claims)
        ways: list[Values] = [self._as_read(self._in_line, extra), self._as_read(self._alone, extra)]
        sharper = [ref.number for ref in self._refs if ref.number in extra][:_MOST_MIXED]
        for size in range(len(sharper) + 1):
            for given in itertools.combinations(sharper, size):
                ways.append(self._as_read(self._alone, {value: extra[value] for value in given}))
        return ways

    def too_rough_in_tables(self) -> list[Ref]:
        """The numbers that must be given again, since the digits of the tables do not lead near the answer."""
        if self._expression is None or not self._question.is_number:
            return []
        value = finite_value(substituted(self._expression, self.in_tables()))
        if value is not None and is_near(value, self._question.ref.number, self._expression):
            return []
        extra = extra_digits(self.claims)
        return [ref for ref in self._refs if ref.number in extra]

    def _alone(self, part: Expression) -> Numeral:
        return self._typesetter.numeral(part, self._typesetter.in_logs(part))

    def _in_line(self, part: Expression) -> Numeral:
        """A worked line is in logarithms as a whole, or not at all."""
        step = self._question.step
        is_log = self._typesetter.in_logs(step.expression)
        return self._typesetter.numeral(part, is_log and (step.quantity.symbol.probability or step.choice is not None))

    def _as_read(self, numeral: Callable[[Ref], Numeral], extra: ExtraDigits) -> dict[Quantity, Decimal]:
        return {ref.quantity: numeral(ref).as_read(extra.get(ref.number, 0)) for ref in self._refs}

    def _claims(self) -> Iterator[Equation | Inequality]:
        question = self._question
        if self._expression is None:
            return
        for numeral in (self._alone, self._in_line):
            if question.is_number:
                yield Equation(calculation_of(self._expression, numeral), numeral(question.ref), final=True)
            elif isinstance(question.step.expression, Over) and question.contest is question.step.expression:
                yield from _contest(question.step.expression, numeral)


def _contest(over: Over, numeral: Callable[[Expression], Numeral]) -> Iterator[Equation | Inequality]:
    """Each term must come out right, and the best one must be seen to be the best."""
    terms = [written_out(term.expression) for term in over.terms]
    winners = over.winners()
    for place, term in enumerate(terms):
        yield Equation(calculation_of(term, numeral), numeral(term))
        if not winners or place in winners:
            continue
        best = numeral(terms[winners[0]])
        if over.operator in MINIMISING:
            yield Inequality(larger=numeral(term), smaller=best)
        else:
            yield Inequality(larger=best, smaller=numeral(term))


def known_numbers(lineage: Lineage, numbers: NumberFormat) -> KnownNumbers:
    """What the rounded numbers of a student's calculation may stand for: the step's, and those that came before."""
    question = lineage.question
    expressions = [lineage.expression, *(earlier.expression for earlier in reversed(lineage.earlier))]
    parts = [part for expression in expressions for part in parts_of(expression)][:_MOST_KNOWN]
    if not question.run.slow:
        recent = (question.run[index].ref for index in range(max(question.index - _RECENT_STEPS, 0), question.index))
        parts += [ref for ref in recent if isinstance(ref.value, Decimal)]
    values = {value.copy_abs() for value in map(finite_value, parts) if value} | _CONSTANTS

    typesetter = Typesetter(question.run, numbers)
    refs = [ref for ref in _numbers(lineage.expression) if ref.number and ref.number.is_finite()]
    lines = [[Operand(ref.number.copy_abs(), typesetter.numeral(ref, log=False).as_read().copy_abs()) for ref in refs]]
    if numbers.mode is Mode.LOG:

        def log(value: Decimal) -> Decimal:
            return WIDE.divide(WIDE.ln(value), numbers.base.unit).copy_abs()

        values |= set(map(log, values))
        probabilities = [ref for ref in refs if typesetter.in_logs(ref) and ref.number > 0]
        lines.append([Operand(log(ref.number), round(log(ref.number), numbers.digits)) for ref in probabilities])
    return KnownNumbers(sorted(values), lines)
