"""The expression behind a step: a small tree whose leaves are parameters and earlier quantities."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from enum import Enum
from fractions import Fraction
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from algorithms.engines.arrays import FLOAT_NOISE, INFINITE, Floats, logs, tied_best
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
    MIN = "min"
    ARGMAX = "argmax"
    ARGMIN = "argmin"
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
CHOOSING = (Operator.MAX, Operator.MIN, Operator.ARGMAX, Operator.ARGMIN)
"""The operators that pick the best of their terms."""
MINIMISING = (Operator.MIN, Operator.ARGMIN)
"""Those for which the best term is the smallest."""
LABELLING = (Operator.ARGMAX, Operator.ARGMIN)
"""Those whose result is the label of the best term, and not its value."""
_KERNEL_NOISE = Decimal(FLOAT_NOISE)
_WIDE_NOISE = Decimal("1e-20")
"""Like `FLOAT_NOISE`, for typed and counted numbers, which have all the digits of `WIDE`."""


class Arithmetic:
    """Gives every expression the operators + − * / and **, which build a larger expression and calculate nothing."""

    __slots__ = ()

    def __add__(self, other: "Operand") -> "Expression":
        return _chained(Operator.SUM, self, other)

    def __radd__(self, other: int) -> "Expression":
        return _chained(Operator.SUM, other, self)

    def __sub__(self, other: "Operand") -> "Expression":
        return minus(_operand(self), _operand(other))

    def __rsub__(self, other: int) -> "Expression":
        return minus(_operand(other), _operand(self))

    def __mul__(self, other: "Operand") -> "Expression":
        return _chained(Operator.PRODUCT, self, other)

    def __rmul__(self, other: int) -> "Expression":
        return _chained(Operator.PRODUCT, other, self)

    def __truediv__(self, other: "Operand") -> "Expression":
        return ratio(_operand(self), _operand(other))

    def __rtruediv__(self, other: int) -> "Expression":
        return ratio(_operand(other), _operand(self))

    def __pow__(self, other: "Operand") -> "Expression":
        return power(_operand(self), _operand(other))

    def __rpow__(self, other: int) -> "Expression":
        return power(_operand(other), _operand(self))


@dataclass(frozen=True, slots=True)
class Ref(Arithmetic):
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
class Constant(Arithmetic):
    """A whole number that belongs to the formula, such as the 1 in 1 − p."""

    value: int


@dataclass(frozen=True, slots=True)
class Operation(Arithmetic):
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
class Over(Arithmetic):
    """Σ, Π, max, min, arg max or arg min over a variable. `steps/formulas.py` has the usual ways to make one.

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

    @property
    def has_cases(self) -> bool:
        """Whether each term has a formula of its own. Then `pattern` is all of them, and no general term."""
        return not self.variable and isinstance(self.pattern, Operation) and self.pattern.operator in CHOOSING

    @property
    def merits(self) -> Floats:
        """The `scores`, turned round for a minimum, so that the best term always has the highest."""
        return np.minimum(-self.scores, INFINITE) if self.operator in MINIMISING else self.scores

    def winners(self) -> list[int]:
        """The places of the tied best terms."""
        places: list[int] = np.flatnonzero(tied_best(self.merits)).tolist()
        return places

    def best_labels(self, most: int | None = None) -> Choice:
        """The labels of the tied best terms, each once. With `most`, only so many terms are looked at."""
        return tuple(dict.fromkeys(self.terms[place].label for place in self.winners()[:most]))


Expression = Ref | Constant | Operation | Over
Operand = Arithmetic | int
N = TypeVar("N", Decimal, Fraction)
NO_FACTOR = Constant(1)
"""A factor that is 1 by definition, such as the emission of the end tag. A product leaves it out."""


def _operand(operand: Operand) -> Expression:
    if isinstance(operand, int):
        return Constant(operand)
    if not isinstance(operand, Expression):
        raise TypeError(f"{operand!r} has no name. Make it a Ref, so that a reader can ask where it comes from.")
    return operand


def _chained(operator: Operator, left: Operand, right: Operand) -> Expression:
    """a · b · c is one product of three factors, and a + b + c one sum of three terms."""
    parts: list[Expression] = []
    for side in (_operand(left), _operand(right)):
        if type(side) is Operation and side.operator is operator:
            parts += side.operands
        elif side is not NO_FACTOR or operator is not Operator.PRODUCT:
            parts.append(side)
    if len(parts) < 2:
        return parts[0] if parts else NO_FACTOR
    return Operation(operator, tuple(parts))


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
        case Operator.MIN:
            return min(values, default=number(0))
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
    """The labels of the best terms, from their leaves alone."""
    score = float if expression.signed else log_of
    scores = np.array([score(number_of(term)) for term in operands(expression)])
    return replace(expression, scores=scores).best_labels()


def evaluate(expression: Expression) -> Value:
    """The value of any expression, computed from its leaves and not from the kernel's arrays.

    >>> evaluate(ratio(minus(Constant(3), Constant(1)), Constant(8)))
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


def log2(x: Expression) -> Expression:
    return apply(Operator.LOG2, x)


def bits(p: Expression) -> Expression:
    """−log₂ p: the information in an outcome that has the probability p."""
    return apply(Operator.BITS, p)


def sqrt(x: Expression) -> Expression:
    return apply(Operator.ROOT, x)


def erfc(x: Expression) -> Expression:
    """The complementary error function, which gives the tails of the normal distribution."""
    return apply(Operator.ERFC, x)


def factorial(n: Expression) -> Expression:
    return apply(Operator.FACTORIAL, n)
