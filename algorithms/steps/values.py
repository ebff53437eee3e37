"""Numbers as steps hold them.

Kernels work on logarithms. A step holds a `Decimal`, whose exponent has room for the probability of a
book (10⁻⁵⁰⁰⁰⁰⁰) and which, unlike a logarithm, can be negative.
"""

import math
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

from algorithms.engines.arrays import INFINITE, denoised_log, is_infinite

Choice = tuple[str, ...]
"""The value of an arg max: every one of the tied best."""
Value = Decimal | Choice

WIDE = Context(prec=24, Emin=MIN_EMIN, Emax=MAX_EMAX)
ZERO = Decimal(0)
_LN10 = math.log(10)


def from_log(log: float) -> Decimal:
    """e to the power of `log`, however small.

    >>> f"{from_log(-1000.0):.2e}"
    '5.08e-435'
    """
    if log == -math.inf:
        return ZERO
    if is_infinite(log):
        return Decimal("Infinity")
    if abs(log) < 700:
        return WIDE.create_decimal_from_float(math.exp(log))
    exponent = math.floor(log / _LN10)
    return WIDE.create_decimal_from_float(math.exp(log - exponent * _LN10)).scaleb(exponent, WIDE)


def from_fraction(fraction: Fraction) -> Decimal:
    return WIDE.divide(fraction.numerator, fraction.denominator)


def log_of(value: Decimal) -> float:
    """The natural logarithm, and −∞ for 0."""
    if value <= 0:
        return -math.inf
    if value.is_infinite():
        return INFINITE
    exponent = value.adjusted()
    if abs(exponent) < 300:
        return math.log(value)
    return math.log(value.scaleb(-exponent, WIDE)) + exponent * _LN10


def json_log(log: float) -> float | None:
    """A logarithm as JSON has it: `null` for probability 0, and for infinity."""
    return None if log == -math.inf or is_infinite(log) else denoised_log(log)
