"""The expression behind a step: a small tree whose leaves are parameters and earlier quantities."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from enum import Enum
from fractions import Fraction
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from algorithms.engines.arrays import FLOAT_NOISE, Floats, logs, tied_best
from algorithms.steps import functions
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity
from algorithms.steps.values import WIDE, ZERO, Choice, Value, from_fraction, log_of


class Operator(Enum):
    SUM = "sum"
    DIFFERENCE = "difference"
    PRODUCT = "product"
    RATIO = "ratio"
    EXP = "exp"
    LN = "ln"
    LOG2 = "log₂"
    BITS = "−log₂"
    ROOT = "√"
    ERFC = "erfc"
    FACTORIAL = "!"
    POWER = "power"
    MAX = "max"
    ARGMAX = "argmax"
    UNION = "union"
    """Of choices: any of them will do."""


FUNCTIONS: dict[Operator, Callable[[Decimal], Decimal]] = {
    Operator.EXP: Decimal.exp,
    Operator.LN: Decimal.ln,
    Operator.LOG2: functions.log2,
    Operator.BITS: lambda x: 0 - functions.log2(x),
    Operator.ROOT: Decimal.sqrt,
    Operator.ERFC: functions.erfc,
    Operator.FACTORIAL: functions.factorial,
}
"""The operators with one operand."""
_KERNEL_NOISE = Decimal(FLOAT_NOISE)
_WIDE_NOISE = Decimal("1e-20")
"""Like `FLOAT_NOISE`, for typed and counted numbers, which have all the digits of `WIDE`."""


@dataclass(frozen=True, slots=True)
class Ref:
    """A quantity with its value. `exact` is set where it is known without computing: typed or counted."""

    quantity: Quantity
    value: Value = ZERO
    exact: Fraction | None = None

    @classmethod
    def exactly(cls, quantity: Quantity, value: Fraction | int) -> "Ref":
        exact = Fraction(value)
        return cls(quantity, from_fraction(exact), exact)

    @property
    def number(self) -> Decimal:
        assert isinstance(self.value, Decimal), f"{self.quantity.name} is a choice"
        return self.value


@dataclass(frozen=True, slots=True)
class Constant:
    value: int


@dataclass(frozen=True, slots=True)
class Operation:
    """An operator between a few operands, all written out."""

    operator: Operator
    operands: tuple["Expression", ...]


@dataclass(frozen=True, slots=True)
class Term:
    label: str
    """What the variable stands for in this term; also what an arg max yields."""
    expression: "Expression"
    heading: str = ""
    """What to write before the term, if not the variable and its label."""


@dataclass(frozen=True, slots=True, eq=False)
class Over:
    """Σ, Π, max or arg max over a variable.

    `terms` may be lazy and very long. `scores`, the kernel's logarithm of each term, lets a view pick the
    largest few and fold the rest without building them. `pattern` is the general term; its values are unused.
    """

    operator: Operator
    variable: str
    pattern: "Expression"
    terms: Sequence[Term]
    scores: Floats
    signed: bool = False
    """Whether terms may be negative. Then `scores` are the terms themselves, and not their logarithms."""

    @classmethod
    def sum(cls, variable: str, pattern: "Expression", terms: Sequence[Term], values: ArrayLike) -> "Over":
        """Σ over terms whose `values` are known, and none negative."""
        return cls(Operator.SUM, variable, pattern, terms, logs(np.asarray(values, dtype=float)))

    @classmethod
    def signed_sum(cls, variable: str, pattern: "Expression", terms: Sequence[Term], values: ArrayLike) -> "Over":
        return cls(Operator.SUM, variable, pattern, terms, np.asarray(values, dtype=float), signed=True)

    def winners(self) -> list[int]:
        """The places of the tied best terms."""
        places: list[int] = np.flatnonzero(tied_best(self.scores)).tolist()
        return places


Expression = Ref | Constant | Operation | Over
N = TypeVar("N", Decimal, Fraction)


def product(*factors: Expression) -> Expression:
    return factors[0] if len(factors) == 1 else Operation(Operator.PRODUCT, factors)


def plus(*terms: Expression) -> Expression:
    return terms[0] if len(terms) == 1 else Operation(Operator.SUM, terms)


def minus(left: Expression, right: Expression) -> Expression:
    return Operation(Operator.DIFFERENCE, (left, right))


def exp(exponent: Expression) -> Expression:
    return Operation(Operator.EXP, (exponent,))


def ln(number: Expression) -> Expression:
    return Operation(Operator.LN, (number,))


def ratio(numerator: Expression, denominator: Expression) -> Expression:
    return Operation(Operator.RATIO, (numerator, denominator))


def power(base: Expression, exponent: Expression) -> Expression:
    return Operation(Operator.POWER, (base, exponent))


def apply(function: Operator, argument: Expression) -> Expression:
    return Operation(function, (argument,))


def total(variable: str, pattern: Expression, terms: Sequence[Term]) -> Over:
    """Σ over terms that are few enough to be evaluated at once."""
    values = [number_of(term.expression) for term in terms]
    if any(value < 0 for value in values):
        return Over.signed_sum(variable, pattern, terms, [*map(float, values)])
    return Over(Operator.SUM, variable, pattern, terms, np.array([*map(log_of, values)]))


def ones(names: Sequence[str]) -> Over:
    """Counting things by their names."""
    terms = Lazy(len(names), lambda place: Term(names[place], Constant(1), names[place]))
    return Over(Operator.SUM, "", Constant(1), terms, np.zeros(len(names)))


def operands(expression: Operation | Over) -> Iterator[Expression]:
    if isinstance(expression, Operation):
        return iter(expression.operands)
    return (term.expression for term in expression.terms)


def leaves(expression: Expression) -> Iterator[Ref]:
    """Every quantity that an expression refers to, left to right."""
    if isinstance(expression, Ref):
        yield expression
    elif not isinstance(expression, Constant):
        for operand in operands(expression):
            yield from leaves(operand)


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
        case Operator.MAX:
            return max(values, default=number(0))
    raise ValueError(f"{operator} gives no number")


def operate(operator: Operator, values: list[Decimal]) -> Decimal:
    """Apply any operator that gives a number."""
    with localcontext(WIDE):
        if operator in FUNCTIONS:
            return FUNCTIONS[operator](values[0])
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
    elif expression.operator in (Operator.LN, Operator.LOG2, Operator.BITS):
        share = result.copy_abs()
    else:
        return False
    if share >= _KERNEL_NOISE:
        return False
    return share < _WIDE_NOISE or any(ref.exact is None for ref in leaves(expression))


def choice_of(expression: Over) -> Choice:
    """The labels of the largest terms, from their leaves alone."""
    score = float if expression.signed else log_of
    scores = np.array([score(number_of(term)) for term in operands(expression)] or [-math.inf])
    return tuple(dict.fromkeys(expression.terms[int(place)].label for place in np.flatnonzero(tied_best(scores))))


def evaluate(expression: Expression) -> Value:
    """The value of any expression, computed from its leaves and not from the kernel's arrays.

    >>> evaluate(ratio(minus(Constant(3), Constant(1)), Constant(8)))
    Decimal('0.25')
    """
    if isinstance(expression, Ref):
        return expression.value
    if isinstance(expression, Over) and expression.operator is Operator.ARGMAX:
        return choice_of(expression)
    if not isinstance(expression, Constant) and expression.operator is Operator.UNION:
        choices = [evaluate(operand) for operand in operands(expression)]
        return tuple(dict.fromkeys(label for choice in choices if isinstance(choice, tuple) for label in choice))
    return number_of(expression)
