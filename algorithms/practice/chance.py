"""How likely a wrong number is to meet a slip's result by chance.

The fewer digits it has, and the more results near it that it is compared with, the likelier that is. An answer with
two digits can tell only a few slips apart, and one with three about ten times as many.
"""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from algorithms.display.formats import rounded
from algorithms.practice.answers import Reading
from algorithms.steps.values import WIDE

FOR_A_MISUNDERSTANDING = 0.04
FOR_ARITHMETIC = 0.012
FOR_TWO_SLIPS = 0.02
"""Each is the chance up to which such slips are tried. It includes that of all the slips that were tried before."""
_NEIGHBOURHOOD = 10
"""Results within this factor of the answer are near it."""
_MOST_DIGITS = 9
_LARGEST_SIMPLE_DENOMINATOR = 1000
_DIGITS_FOR_TWO_SLIPS = 3


class Chance:
    """Adds up the share of the answer's neighbourhood that the results so far cover."""

    def __init__(self, readings: Sequence[Reading], is_count: bool) -> None:
        """`is_count` says that the right answer is a whole number, and no probability."""
        typed = readings[0]
        self._answers = [reading.meant() for reading in readings]
        self._is_whole = is_count and typed.value == typed.value.to_integral_value()
        self._digits = _digits(typed)
        digits_needed = _DIGITS_FOR_TWO_SLIPS + 1 if typed.is_calculated else _DIGITS_FOR_TWO_SLIPS
        self.allows_two_slips = self._digits >= digits_needed
        self._compared: set[Decimal] = set()
        self._covered = 0.0

    def allows(self, result: Decimal, most_chance: float, is_typical: bool = False) -> bool:
        """Whether the answer may be compared with one more result. If so, that result's share is used up.

        In a whole number, the result of a slip that `is_typical` is always compared, and uses up nothing.
        """
        result = rounded(result, self._digits)
        if result in self._compared or not self._is_near(result):
            return True
        last_place = Decimal(1).scaleb(result.adjusted() + 1 - self._digits, WIDE)
        if self._is_whole:
            if result != result.to_integral_value():
                return True
            if is_typical:
                self._compared.add(result)
                return True
            last_place = max(last_place, Decimal(1))
        share = float(WIDE.divide(last_place, result.copy_abs())) / math.log(_NEIGHBOURHOOD**2)
        # Without this, no slip could ever be named in a small count.
        is_the_likeliest = not self._compared and most_chance == FOR_A_MISUNDERSTANDING
        if self._covered + share > most_chance and not is_the_likeliest:
            return False
        self._covered += share
        self._compared.add(result)
        return True

    def _is_near(self, result: Decimal) -> bool:
        ratios = (WIDE.divide(result, answer) for answer in self._answers if answer and answer.is_finite())
        return any(1 / _NEIGHBOURHOOD <= ratio <= _NEIGHBOURHOOD for ratio in ratios)


def _digits(reading: Reading) -> int:
    """How many significant digits an answer is worth. One digit must be exact, and so is worth at least two."""
    if reading.is_calculated:
        digits = _digits_of_a_calculation(reading.value)
    elif reading.log:
        digits = -reading.unit.adjusted()
    else:
        digits = reading.digits
    return min(max(digits, 2), _MOST_DIGITS)


def _digits_of_a_calculation(value: Decimal) -> int:
    """A simple fraction comes of many calculations. It is worth about the signs that it takes to write it."""
    if not value.is_finite() or abs(value.adjusted()) > _MOST_DIGITS:
        return _MOST_DIGITS
    fraction = Fraction(value).limit_denominator(_LARGEST_SIMPLE_DENOMINATOR)
    if not math.isclose(fraction, value):
        return _MOST_DIGITS
    return len(f"{abs(fraction.numerator)}/{fraction.denominator}")
