"""Numbers as a reader sees them: decimals, exact fractions or logarithms."""

from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_UP, Context, Decimal
from enum import Enum
from fractions import Fraction
from functools import lru_cache

from algorithms.engines.arrays import FLOAT_NOISE
from algorithms.language import localised
from algorithms.steps.values import WIDE, log_of

MINUS = "−"
MAX_DIGITS = 10
"""The most that a reader can set."""
MOST_PRINTED_DIGITS = 17
"""The most that an operand gets where its result needs more than is set: all that a float has."""
_TRUSTED_DIGITS = 12
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LONGEST_FRACTION = 21
_ROUND = [
    Context(prec=max(digits, 1), rounding=ROUND_HALF_UP, Emin=MIN_EMIN, Emax=MAX_EMAX)
    for digits in range(MOST_PRINTED_DIGITS + 1)
]


class Mode(Enum):
    DECIMAL = "decimal"
    FRACTION = "fraction"
    LOG = "log"

    __hash__ = object.__hash__  # A number format is a key of several caches, and the hash of an `Enum` is slow.


class Base(Enum):
    """Of the logarithms that stand in for probabilities."""

    E = "e"
    TWO = "2"
    TEN = "10"

    __hash__ = object.__hash__

    @property
    def log(self) -> str:
        return _LOG_SIGNS[self]

    @property
    def exp(self) -> str:
        return "exp" if self is Base.E else f"{self.value}^"

    @property
    def unit(self) -> Decimal:
        """The natural logarithm of the base."""
        return Decimal(1) if self is Base.E else WIDE.ln(int(self.value))


_LOG_SIGNS = {Base.E: "ln", Base.TWO: "log₂", Base.TEN: "log₁₀"}


@dataclass(frozen=True)
class NumberFormat:
    mode: Mode = Mode.DECIMAL
    digits: int = 3
    """Significant digits of a decimal; decimal places of a logarithm."""
    base: Base = Base.E


def rounded(value: Decimal, digits: int) -> Decimal:
    """To so many significant digits. The kernel's noise goes first, or it would decide the fate of a final 5."""
    digits = min(digits, MOST_PRINTED_DIGITS)
    clean = _ROUND[max(digits, _TRUSTED_DIGITS)].plus(value)
    return _ROUND[digits].plus(clean)


@lru_cache(maxsize=4096)
def printed_digits(value: Decimal, digits: int) -> int:
    """The digits that a decimal gets when so many are asked for.

    A count is never rounded, 1234.5 does not become 1230, and what is just below 1 does not become 1.

    >>> [printed_digits(Decimal(x), 3) for x in ("0.12345", "25147", "1234.5", "0.99996")]
    [3, 5, 4, 5]
    """
    size = rounded(value.copy_abs(), max(digits, _TRUSTED_DIGITS))
    if 0 <= size.adjusted() < 9 and (size.adjusted() < 4 or value == value.to_integral_value()):
        digits = max(digits, size.adjusted() + 1)
    while size < 1 and digits < 6 and rounded(size, digits) == 1:
        digits += 1
    return digits


@lru_cache(maxsize=4096)
def as_printed(value: Decimal, digits: int) -> Decimal:
    """The number that a reader gets from `decimal_text`."""
    return rounded(value, printed_digits(value, digits))


def decimal_text(value: Decimal, digits: int = 3) -> str:
    """Rounded as on paper; a tiny number keeps its mantissa, and only 1 is shown as 1.

    >>> [decimal_text(Decimal(x)) for x in ("0.0075", "0.00003525", "3.1e-412", "0.99996", "25147")]
    ['0.0075', '3.53·10⁻⁵', '3.1·10⁻⁴¹²', '0.99996', '25147']
    """
    return localised(_with_point(value, digits))


@lru_cache(maxsize=4096)
def _with_point(value: Decimal, digits: int) -> str:
    if value == 0:
        return "0"
    if value < 0:
        return MINUS + _with_point(value.copy_abs(), digits)
    if value.is_infinite():
        return "∞"
    short = as_printed(value, digits).normalize(WIDE)
    digits = printed_digits(value, digits)
    if short == 1 and rounded(value, max(digits, _TRUSTED_DIGITS)) < 1:
        return "≈1"
    exponent = short.adjusted()
    if -3 <= exponent < max(digits, 4):
        return f"{short:f}"
    return f"{short.scaleb(-exponent, WIDE):f}·10{str(exponent).translate(_SUPERSCRIPT)}"


def number_text(value: float | Decimal, spec: str = ",") -> str:
    """A count, a setting or a tick, by one of Python's format specifications.

    >>> number_text(25147), number_text(-0.5, "g")
    ('25,147', '−0.5')
    """
    return localised(format(value, spec)).replace("-", MINUS)


def log_text(value: Decimal, digits: int = 3, base: Base = Base.E) -> str:
    """The logarithm.

    >>> [log_text(Decimal(x)) for x in ("0.5", "1", "0", "0.99999")]
    ['−0.693', '0', '−∞', '−1·10⁻⁵']
    """
    if value == 0 or value.is_infinite():
        return "∞" if value else MINUS + "∞"
    log = log_of(value) / float(base.unit)
    if abs(log) < FLOAT_NOISE:
        return "0"
    if abs(log) < 10**-digits:
        return decimal_text(Decimal(log), digits)
    return number_text(log, f".{digits}f")


def log_places(log: float, digits: int) -> int:
    """The decimal place at which `log_text` rounds. A tiny logarithm keeps `digits` significant digits."""
    if FLOAT_NOISE <= abs(log) < 10**-digits:
        return digits - 1 - Decimal(log).adjusted()
    return digits


def is_readable(exact: Fraction | None) -> bool:
    """Whether there is a fraction, and one that is short enough to print."""
    return exact is not None and abs(exact.numerator) * exact.denominator < 10**_LONGEST_FRACTION


def fraction_text(value: Decimal, exact: Fraction | None, digits: int = 3) -> str:
    """The exact fraction if it is short enough to read, else a decimal that says it is rounded.

    >>> fraction_text(Decimal("0.0075"), Fraction(3, 400)), fraction_text(Decimal("0.0075"), None)
    ('3/400', '≈0.0075')
    """
    if is_readable(exact):
        return str(exact).replace("-", MINUS)
    decimal = decimal_text(value, digits).removeprefix("≈")
    return "≈" + decimal if value.is_finite() else decimal


def percent_text(share: float, places: int = 0) -> str:
    """A share of 1, which is 0 % or 100 % only if it is so.

    >>> [percent_text(x) for x in (0.931, 0.0001, 0.9999, 1)], percent_text(0.9026, 1)
    (['93 %', '< 1 %', '> 99 %', '100 %'], '90.3 %')
    """
    percent = share * 100
    unit = 10.0**-places
    if 0 < percent <= unit / 2:
        return localised(f"< {unit:.{places}f} %")
    is_nearly_all = 100 - unit / 2 <= percent < 100 - 1e-10
    return localised(f"> {100 - unit:.{places}f} %" if is_nearly_all else f"{percent:.{places}f} %")
