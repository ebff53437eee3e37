"""The expression behind a step: a small tree whose leaves are parameters and earlier quantities."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from typing import Any, Protocol

import numpy as np

from algorithms.engines.arrays import INFINITE, Floats, tied_best
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity
from algorithms.steps.values import ZERO, Choice, Value, from_fraction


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
    BINOMIAL = "C"
    CASES = "cases"
    """Its one operand is the case that applies. `Cases` also has those that do not."""
    MAX = "max"
    MIN = "min"
    ARGMAX = "argmax"
    ARGMIN = "argmin"
    UNION = "union"
    """Of choices: any of them will do."""

    __hash__ = object.__hash__  # Typesetting looks operators up all the time, and the hash of an `Enum` is slow.


CHOOSING = (Operator.MAX, Operator.MIN, Operator.ARGMAX, Operator.ARGMIN)
"""The operators that pick the best of their terms."""
MINIMISING = (Operator.MIN, Operator.ARGMIN)
"""Those for which the best term is the smallest."""
LABELLING = (Operator.ARGMAX, Operator.ARGMIN)
"""Those whose result is the label of the best term, and not its value."""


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


class Condition(Protocol):
    """A `Caption` that is typeset as mathematics: the limit of a sum, or when a case applies."""

    @property
    def template(self) -> str: ...

    @property
    def parts(self) -> Mapping[str, Any]: ...


@dataclass(frozen=True, slots=True)
class Case:
    """One line of a formula that is defined by cases."""

    expression: "Expression"
    condition: Condition
    """When it applies. It is spelled like the limits of a sum: see `Over.with_limits`."""
    holds: bool


@dataclass(frozen=True, slots=True)
class Cases(Operation):
    """A formula with a brace. `cases` makes one."""

    lines: tuple[Case, ...] = ()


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
    below: Condition | None = None
    """What is typeset under the operator, if more than the variable."""
    above: Condition | None = None

    def with_limits(self, below: Condition, above: Condition | None = None) -> "Over":
        """The same with limits or a condition, such as `Caption("k : w_k = {word}", word="eine")`.

        In the template, a letter that stands alone is a variable. `_k` and `_(k−1)` are subscripts, `^n` is an
        exponent. A user's word is passed as a part, and stays upright text.
        """
        return replace(self, below=below, above=above)

    @property
    def is_count(self) -> bool:
        """Whether it adds 1 for each of some things."""
        return self.operator is Operator.SUM and self.pattern == Constant(1)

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


def choose(n: Expression, k: Expression) -> Expression:
    """The binomial coefficient: the number of ways to choose k of n things."""
    return Operation(Operator.BINOMIAL, (n, k))


def cases(*lines: Case) -> Expression:
    """A formula with a line for each case. Only the first that holds is calculated; the others need no values."""
    applying = next(line for line in lines if line.holds)
    marked = tuple(replace(line, holds=line is applying) for line in lines)
    return Cases(Operator.CASES, (applying.expression,), marked)
