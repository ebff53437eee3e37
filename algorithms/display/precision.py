"""How many digits the numbers of a worked line need, so that a calculator gives the result that is printed.

With three digits, 1 − 1.015 would be printed as `1 − 1.01 = −0.015`. So each equation is calculated from its numbers
as they would be printed, and while that misses the result, the number that is most to blame gets another digit.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal, DecimalException
from functools import cached_property
from itertools import cycle

from algorithms.display.formats import MOST_PRINTED_DIGITS
from algorithms.display.numerals import Numeral, Style
from algorithms.steps.calculation import operate
from algorithms.steps.expressions import Expression, Operation, Operator
from algorithms.steps.values import WIDE, ZERO

ExtraDigits = dict[Decimal, int]
"""For each value that needs them, how many digits it gets beyond those that the reader has set."""

_UNDEFINED = Decimal("Infinity")
_ON_THE_EDGE = 0.499
"""A true result this far from its text, in units of the last place, could have been rounded either way."""
_SLACK = 0.05
"""How near the calculator must come to such a result, in the same units."""


@dataclass(frozen=True)
class Calculation:
    operator: Operator
    operands: Sequence["Calculation | Numeral"]

    @cached_property
    def value(self) -> Decimal:
        """The result from the true values of its numbers."""
        return _operated(self.operator, [operand.value for operand in self.operands])


def calculation_of(expression: Expression, numeral: Callable[[Expression], Numeral]) -> Calculation | Numeral:
    """An expression with each of its numbers as `numeral` prints it."""
    if isinstance(expression, Operation):
        return Calculation(expression.operator, [calculation_of(part, numeral) for part in expression.operands])
    return numeral(expression)


@dataclass(frozen=True, slots=True)
class Equation:
    """A calculation that is printed with its result."""

    calculation: Calculation | Numeral
    result: Numeral
    final: bool = False
    """Whether the result is the step's own, which always has the digits that the reader has set."""

    def to_blame(self, extra: ExtraDigits) -> list[Numeral]:
        """The number that needs another digit first, if any does."""
        if self._holds(extra):
            return []
        return [_most_to_blame(self.calculation, extra)]

    def _holds(self, extra: ExtraDigits) -> bool:
        if not self.result.value.is_finite():
            return True
        miss = self._distance(_calculated(self.calculation, extra), extra)
        if miss < _ON_THE_EDGE:
            return True
        # No number of sixes makes 0.1666… · 0.75 fall on one side of 0.125.
        true_miss = self._distance(self.calculation.value, extra)
        return true_miss >= _ON_THE_EDGE and miss <= true_miss + _SLACK

    def _distance(self, calculated: Decimal, extra: ExtraDigits) -> float:
        if self.result.value:
            return self.result.distance(calculated, 0 if self.final else extra.get(self.result.value, 0))
        # A 0 has no last place of its own. It takes that of the largest number that cancelled.
        largest = max((numeral.value.copy_abs() for numeral in _numerals(self.calculation)), default=ZERO)
        last_place = min(largest.adjusted() + 1, 0) - self.result.numbers.digits
        return abs(float(calculated.scaleb(-last_place, WIDE)))


@dataclass(frozen=True, slots=True)
class Inequality:
    """Two terms of a maximum or a minimum, of which the reader must see that one is the larger."""

    larger: Numeral
    smaller: Numeral

    def to_blame(self, extra: ExtraDigits) -> list[Numeral]:
        is_larger = self.larger.value > self.smaller.value
        looks_larger = _calculated(self.larger, extra) > _calculated(self.smaller, extra)
        return [self.larger, self.smaller] if is_larger and not looks_larger else []


def extra_digits(claims: Sequence[Equation | Inequality]) -> ExtraDigits:
    """The digits that make all claims hold as they are printed. One claim's result may be another's operand."""
    extra: ExtraDigits = {}
    settled = 0  # So many claims have been checked since the last digit was added.
    for claim in cycle(claims):
        while lacking := [numeral for numeral in claim.to_blame(extra) if _can_grow(numeral, extra)]:
            settled = 0
            for numeral in lacking:
                extra[numeral.value] = extra.get(numeral.value, 0) + 1
        settled += 1
        if settled == len(claims):
            break
    return extra


def _can_grow(numeral: Numeral, extra: ExtraDigits) -> bool:
    digits = numeral.digits(extra.get(numeral.value, 0))
    is_exact = numeral.style is not Style.LOG and _calculated(numeral, extra) == numeral.value
    return numeral.is_rounded and not is_exact and digits < MOST_PRINTED_DIGITS


def _numerals(calculation: Calculation | Numeral) -> Iterator[Numeral]:
    if isinstance(calculation, Numeral):
        yield calculation
    else:
        for operand in calculation.operands:
            yield from _numerals(operand)


def _calculated(calculation: Calculation | Numeral, extra: ExtraDigits) -> Decimal:
    """The result from the numbers as they are printed with these `extra` digits."""
    if isinstance(calculation, Calculation):
        return _operated(calculation.operator, [_calculated(operand, extra) for operand in calculation.operands])
    return calculation.as_read(extra.get(calculation.value, 0))


def _operated(operator: Operator, values: list[Decimal]) -> Decimal:
    """Rounding can leave a negative number under a root or a logarithm."""
    try:
        return operate(operator, values)
    except (DecimalException, ValueError):
        return _UNDEFINED


def _most_to_blame(calculation: Calculation | Numeral, extra: ExtraDigits) -> Numeral:
    """The number whose rounding moves the result furthest."""
    if isinstance(calculation, Numeral):
        return calculation
    true_values = [operand.value for operand in calculation.operands]

    def blame(place: int) -> tuple[Decimal, bool]:
        values = list(true_values)
        values[place] = _calculated(calculation.operands[place], extra)
        if values[place] == true_values[place]:
            return ZERO, False
        error = _operated(Operator.DIFFERENCE, [_operated(calculation.operator, values), calculation.value])
        return error.copy_abs(), True

    worst = max(range(len(true_values)), key=blame)
    return _most_to_blame(calculation.operands[worst], extra)
