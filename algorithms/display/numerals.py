"""A number as it is printed: its text, and what a reader takes that text to mean."""

from dataclasses import dataclass
from decimal import Decimal
from enum import Enum
from fractions import Fraction

from algorithms.display.formats import (
    MOST_PRINTED_DIGITS,
    NumberFormat,
    as_printed,
    decimal_text,
    fraction_text,
    is_readable,
    log_places,
    log_text,
    percent_text,
    printed_digits,
)
from algorithms.steps.values import WIDE, from_log, log_of


class Style(Enum):
    DECIMAL = "decimal"
    TENTHS = "tenths"
    """A decimal that keeps a decimal place however large it is."""
    PERCENT = "percent"
    FRACTION = "fraction"
    """The exact fraction if there is a short one, else a decimal after ≈."""
    LOG = "log"


@dataclass(frozen=True, slots=True)
class Numeral:
    """A value in a style. Each method takes a number of `extra` digits, beyond those that the reader has set.

    >>> third = Numeral(Decimal(1) / 3, Style.DECIMAL, NumberFormat())
    >>> third.text(), third.text(extra=1), third.as_read(extra=1)
    ('0.333', '0.3333', Decimal('0.3333'))
    """

    value: Decimal
    style: Style
    numbers: NumberFormat
    exact: Fraction | None = None

    def text(self, extra: int = 0) -> str:
        if self.style is Style.LOG:
            return log_text(self.value, self.numbers.digits + extra, self.numbers.base)
        if self.style is Style.PERCENT:
            return percent_text(float(self.value), self._percent_places(extra))
        if self.style is Style.FRACTION:
            return fraction_text(self.value, self.exact, self.digits(extra))
        return decimal_text(self.value, self.digits(extra))

    def as_read(self, extra: int = 0) -> Decimal:
        """The number that a reader gets from the text alone."""
        if not self.is_rounded:
            return self.value
        if self.style is Style.LOG:
            return from_log(self._printed_log(extra) * float(self.numbers.base.unit))
        if self.style is Style.PERCENT:
            return Decimal(f"{float(self.value) * 100:.{self._percent_places(extra)}f}").scaleb(-2)
        return as_printed(self.value, self.digits(extra))

    def distance(self, other: Decimal, extra: int = 0) -> float:
        """How far another number lies from the text, in units of its last place. Below ½, it rounds to the text."""
        if self.style is Style.LOG:
            places = log_places(self._log(self.value), self.numbers.digits + extra)
            return abs(self._log(other) - self._printed_log(extra)) * 10.0**places
        if self.style is Style.PERCENT:
            last_place = -self._percent_places(extra) - 2
        else:
            last_place = self.value.adjusted() + 1 - printed_digits(self.value, self.digits(extra))
        gap = WIDE.subtract(other, self.as_read(extra))
        return abs(float(gap.scaleb(-last_place, WIDE)))

    @property
    def is_rounded(self) -> bool:
        """Whether more digits could say more."""
        is_fraction = self.exact is not None and self.style is Style.FRACTION and is_readable(self.exact)
        return bool(self.value) and self.value.is_finite() and not is_fraction

    def digits(self, extra: int = 0) -> int:
        """How many digits are asked for: significant ones of a decimal, and decimal places of a logarithm."""
        digits = self.numbers.digits
        if self.style is Style.DECIMAL and not extra:
            return min(digits, MOST_PRINTED_DIGITS)
        if self.style in (Style.LOG, Style.PERCENT):
            return digits + extra
        if self.style is Style.TENTHS:
            digits = min(max(digits, self.value.adjusted() + 2), 12)
        if extra:
            digits = printed_digits(self.value, digits) + extra
        return min(digits, MOST_PRINTED_DIGITS)

    def _percent_places(self, extra: int) -> int:
        return self.digits(extra) - 1

    def _log(self, value: Decimal) -> float:
        return log_of(value) / float(self.numbers.base.unit)

    def _printed_log(self, extra: int) -> float:
        log = self._log(self.value)
        return round(log, log_places(log, self.digits(extra)))
