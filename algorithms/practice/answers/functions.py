"""The functions that an answer may use. Each raises an `ArithmeticError` where it has no value."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from algorithms.steps.calculation import FUNCTIONS
from algorithms.steps.expressions import Operator

_LARGEST_FACTORIAL = 10**12
_CANCELLED = Decimal("1e-14")
"""What is left of an exact 0 when numbers of the run, which were floats, cancel."""


def add(*terms: Decimal) -> Decimal:
    total = sum(terms, Decimal(0))
    if total.is_finite() and abs(total) < _CANCELLED * max(map(abs, terms)):
        return Decimal(0)
    return total


def power(base: Decimal, exponent: Decimal) -> Decimal:
    """0⁰ is 1, as in the binomial formula."""
    return base**exponent if exponent else Decimal(1)


def factorial(n: Decimal) -> Decimal:
    if not 0 <= n <= _LARGEST_FACTORIAL or n != n.to_integral_value():
        raise ArithmeticError
    return FUNCTIONS[Operator.FACTORIAL](n)


def choose(n: Decimal, k: Decimal) -> Decimal:
    """The binomial coefficient."""
    return factorial(n) / (factorial(k) * factorial(n - k))


def logarithm(number: Decimal, base: Decimal) -> Decimal:
    return number.ln() / base.ln()


def erfc(number: Decimal) -> Decimal:
    if number > _LARGEST_FACTORIAL:
        raise ArithmeticError
    return FUNCTIONS[Operator.ERFC](number)


OF_ONE_NUMBER: dict[str, Callable[[Decimal], Decimal]] = {
    "ln": Decimal.ln,
    "log_e": Decimal.ln,
    "ld": FUNCTIONS[Operator.LOG2],
    "lb": FUNCTIONS[Operator.LOG2],
    "lg": Decimal.log10,
    "exp": Decimal.exp,
    "sqrt": Decimal.sqrt,
    "wurzel": Decimal.sqrt,
    "√": Decimal.sqrt,
    "abs": abs,
    "erfc": erfc,
}
OF_MANY_NUMBERS: dict[str, Callable[..., Decimal]] = {"max": max, "min": min}
NAMES_OF_CHOOSE: Sequence[str] = ("c", "binom", "comb", "choose", "ncr")
