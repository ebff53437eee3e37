"""Working an expression out from its leaves, in `Decimal`s, without overflow or underflow."""

import math
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import lru_cache
from typing import TypeVar

import numpy as np

from algorithms.engines.arrays import FLOAT_NOISE
from algorithms.steps.expressions import (
    LABELLING,
    Constant,
    Expression,
    Operation,
    Operator,
    Over,
    Ref,
    leaves,
    operands,
)
from algorithms.steps.values import WIDE, ZERO, Choice, Value, from_log, log_of

_LN2 = WIDE.ln(2)
_TWO_PI = Decimal("6.283185307179586476925286766559005768394")
_MULTIPLIED_OUT = 300


def _log2(x: Decimal) -> Decimal:
    return x.ln() / _LN2


def _erfc(x: Decimal) -> Decimal:
    """The complementary error function, also far into its tail.

    >>> f"{_erfc(Decimal(100)):.3e}"
    '6.406e-4346'
    """
    if x < 25:
        return Decimal(math.erfc(x))
    from scipy.special import log_ndtr

    return from_log(math.log(2) + float(log_ndtr(-math.sqrt(2) * float(x))))


@lru_cache(maxsize=1024)
def _factorial(n: Decimal) -> Decimal:
    """n!, by Stirling's series where n is large.

    >>> f"{_factorial(Decimal(1000)):.15e}"
    '4.023872600770938e+2567'
    """
    if n <= _MULTIPLIED_OUT:
        return WIDE.create_decimal(math.factorial(int(n)))
    with localcontext(WIDE, prec=44):
        log = n * n.ln() - n + (_TWO_PI * n).ln() / 2 + 1 / (12 * n) - 1 / (360 * n**3) + 1 / (1260 * n**5)
        return WIDE.plus(log.exp())


def _binomial(n: Decimal, k: Decimal) -> Decimal:
    """The number of ways to choose k of n things.

    >>> _binomial(Decimal(10), Decimal(3))
    Decimal('120')
    """
    if not 0 <= k <= n:
        return ZERO
    if min(k, n - k) <= _MULTIPLIED_OUT:
        return WIDE.create_decimal(math.comb(int(n), int(k)))
    return _factorial(n) / (_factorial(k) * _factorial(n - k))


FUNCTIONS: dict[Operator, Callable[[Decimal], Decimal]] = {
    Operator.EXP: Decimal.exp,
    Operator.LN: Decimal.ln,
    Operator.LOG2: _log2,
    Operator.BITS: lambda x: 0 - _log2(x),
    Operator.ROOT: Decimal.sqrt,
    Operator.ERFC: _erfc,
    Operator.FACTORIAL: _factorial,
}
"""The operators with one operand."""
_LOGARITHMS = (Operator.LN, Operator.LOG2, Operator.BITS)
_KERNEL_NOISE = Decimal(FLOAT_NOISE)
_WIDE_NOISE = Decimal("1e-20")
"""Like `FLOAT_NOISE`, for typed and counted numbers, which have all the digits of `WIDE`."""
N = TypeVar("N", Decimal, Fraction)


def combine(operator: Operator, values: list[N], number: Callable[[int], N]) -> N:
    """Apply an arithmetic operator to numbers of one type."""
    match operator:
        case Operator.SUM:
            return sum(values, number(0))
        case Operator.PRODUCT:
            result = number(1)
            for value in values:
                result *= value
            return result
        case Operator.DIFFERENCE:
            return values[0] - values[1]
        case Operator.RATIO:
            return values[0] / values[1]
        case Operator.POWER:
            return values[0] ** int(values[1]) if values[1] else number(1)
        case Operator.CASES:
            return values[0]
        case Operator.MAX:
            return max(values, default=number(0))
        case Operator.MIN:
            return min(values, default=number(0))
    raise ValueError(f"{operator} gives no number")


@lru_cache(maxsize=1024)
def _logarithm(operator: Operator, value: Decimal) -> Decimal:
    """A logarithm takes long, and checking the digits of a line asks for the same one many times."""
    with localcontext(WIDE):
        return FUNCTIONS[operator](value)


def operate(operator: Operator, values: list[Decimal]) -> Decimal:
    """Apply any operator that gives a number."""
    if operator in _LOGARITHMS:
        return _logarithm(operator, values[0])
    with localcontext(WIDE):
        if operator in FUNCTIONS:
            return FUNCTIONS[operator](values[0])
        if operator is Operator.BINOMIAL:
            return _binomial(values[0], values[1])
        if operator is Operator.POWER and values[1]:
            return values[0] ** values[1]
        if operator is Operator.RATIO and not values[1]:
            return Decimal("Infinity").copy_sign(values[0]) if values[0] else ZERO
        return combine(operator, values, Decimal)


def number_of(expression: Expression, leaf: Callable[[Ref], Decimal] = lambda ref: ref.number) -> Decimal:
    """The number that an expression comes to, from its leaves alone; `leaf` may give them other values."""
    if isinstance(expression, Ref):
        return leaf(expression)
    if isinstance(expression, Constant):
        return Decimal(expression.value)
    values = [number_of(operand, leaf) for operand in operands(expression)]
    result = operate(expression.operator, values)
    return ZERO if _is_noise(result, expression, values) else result


def _is_noise(result: Decimal, expression: Operation | Over, values: list[Decimal]) -> bool:
    """Whether a result is only what rounding has left of 0: of terms that cancel, or of the logarithm of 1."""
    if not result or not result.is_finite():
        return False
    if expression.operator in (Operator.SUM, Operator.DIFFERENCE):
        share = WIDE.divide(result.copy_abs(), max(value.copy_abs() for value in values))
    elif expression.operator in _LOGARITHMS:
        share = result.copy_abs()
    else:
        return False
    if share >= _KERNEL_NOISE:
        return False
    return share < _WIDE_NOISE or any(ref.exact is None for ref in leaves(expression))


def choice_of(expression: Over) -> Choice:
    """The labels of the best terms, from their leaves alone."""
    score = float if expression.signed else log_of
    scores = np.array([score(number_of(term)) for term in operands(expression)])
    return replace(expression, scores=scores).best_labels()


def evaluate(expression: Expression) -> Value:
    """The value of any expression, computed from its leaves and not from the kernel's arrays.

    >>> evaluate((Constant(3) - 1) / 8)
    Decimal('0.25')
    """
    if isinstance(expression, Ref):
        return expression.value
    if isinstance(expression, Over) and expression.operator in LABELLING:
        return choice_of(expression)
    if not isinstance(expression, Constant) and expression.operator is Operator.UNION:
        choices = [evaluate(operand) for operand in operands(expression)]
        return tuple(dict.fromkeys(label for choice in choices if isinstance(choice, tuple) for label in choice))
    return number_of(expression)
