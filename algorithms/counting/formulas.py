"""What the worksheets of this topic write their formulas with, besides the operators."""

from collections.abc import Callable, Hashable
from typing import TypeVar

from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Operator, Ref, apply
from algorithms.steps.formulas import is_general
from algorithms.steps.quantities import Quantity
from algorithms.steps.worksheets import Sheet

Index = TypeVar("Index", bound=Hashable)


class Family(dict[Index, Ref]):
    """The quantities of one sort on a worksheet, such as h(x) for each outcome x.

    It is called like a function, so that it can stand in the term of a sum.
    """

    def __init__(self, sheet: Sheet, name: Callable[[Index], Quantity], line: str | None = None) -> None:
        """`line` names the line of the pseudocode, if that is not named after the quantities' symbol."""
        super().__init__()
        self._sheet = sheet
        self._name = name
        self._line = line

    def let(self, index: Index, expression: Expression, caption: Caption) -> Ref:
        """Write the step that gives one member its value."""
        self[index] = self._sheet.let(self._name(index), expression, caption, self._line)
        return self[index]

    def __call__(self, index: Index) -> Ref:
        return Ref(self._name(index)) if is_general(index) else self[index]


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
