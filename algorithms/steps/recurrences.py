"""A recurrence is a family of quantities with one formula, such as δ(t, i) for every tag and every position.

>>> from algorithms.steps.expressions import Constant
>>> class Fibonacci:
...     @recurrence(Symbol("fibonacci", "F", probability=False))
...     def number(self, n):
...         if n < 2:
...             return Constant(n)
...         return self.number(n - 1) + self.number(n - 2)
>>> tenth = Fibonacci().number(10)
>>> tenth.quantity.name, tenth.value
('fibonacci(10)', Decimal('55'))

Calling a recurrence gives a `Ref` to one of its quantities, and operators on `Ref`s give an expression. So the formula
is both the calculation and the record of how it was made.
"""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, Generic, Self, TypeVar, TypeVarTuple, overload

from algorithms.steps.calculation import evaluate
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Over, Ref
from algorithms.steps.formulas import is_general
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Step
from algorithms.steps.values import Value

Indices = TypeVarTuple("Indices")
F = TypeVar("F", bound=Callable[..., Any])
Computed = Ref | Value | Fraction | float
"""What a kernel may return. A whole number or a `Fraction` counts as exact."""

_DEEPEST = 16
"""How many formulas may wait for each other on Python's own stack."""
_depth: ContextVar[int] = ContextVar("depth", default=0)


class Recurrence(Generic[*Indices]):
    """The quantities of one family, and their formula.

    The indices are given in the order in which they are written: a tuple for the subscript if there is one, then the
    arguments, then a tuple for what is given. So δ_VB(3) is `delta(("VB",), 3)`, and p(a | b) is `p("a", ("b",))`.
    """

    def __init__(
        self,
        symbol: Symbol | None,
        formula: Callable[[*Indices], Expression],
        *,
        pointer: Symbol | None = None,
        most_tied: int | None = None,
        kernel: Callable[[*Indices], Computed] | None = None,
        name: Callable[[*Indices], Quantity] | None = None,
        read: Callable[[Quantity], tuple[*Indices] | None] | None = None,
    ) -> None:
        """`pointer` is the family that remembers which term of a maximum or a minimum has won: ψ beside δ.
        In a tie it keeps them all, or the first `most_tied`.

        `kernel` looks up a value that an engine has computed. Without it, the formula is worked out and remembered.
        `name` gives the quantity where the indices are not written as they stand, and `read` is its inverse.
        A recurrence whose kernel returns a whole `Ref` needs no symbol and no name.
        """
        self.symbol = symbol
        self.formula = formula
        self._pointer = pointer
        self._most_tied = most_tied
        self._kernel = kernel
        self._name = name
        self._read = read
        self._values: dict[tuple[*Indices], Value] = {}

    def __call__(self, *indices: *Indices) -> Ref:
        if is_general(*indices):
            return Ref(self.quantity(*indices))
        computed = self._kernel(*indices) if self._kernel else self._worked_out(indices)
        if isinstance(computed, Ref):
            return computed
        quantity = self.quantity(*indices)
        if isinstance(computed, int | Fraction):
            return Ref.exactly(quantity, computed)
        return Ref(quantity, Decimal(computed) if isinstance(computed, float) else computed)

    def quantity(self, *indices: *Indices) -> Quantity:
        """The name of one member of the family."""
        if self._name:
            return self._name(*indices)
        if self.symbol:
            return _as_written(self.symbol, indices)
        ref = self._kernel(*indices) if self._kernel else None
        assert isinstance(ref, Ref), "A recurrence needs a symbol, a name, or a kernel that returns a Ref."
        return ref.quantity

    @property
    def is_readable(self) -> bool:
        """Whether `indices` can read the indices off a quantity."""
        return self._read is not None or (self.symbol is not None and self._name is None)

    def indices(self, quantity: Quantity) -> tuple[*Indices] | None:
        """The indices of a quantity that has this family's name, or of its pointer."""
        if not self.may_have(quantity):
            return None
        if self._read:
            return self._read(quantity)
        subscript = [quantity.index] if quantity.index else []
        given = [quantity.given] if quantity.given else []
        indices: Any = (*subscript, *quantity.arguments, *given)
        return indices  # type: ignore[no-any-return]

    def may_have(self, quantity: Quantity) -> bool:
        """False if the quantity is certain to be of another family."""
        if self.symbol is None or quantity.symbol == self._pointer:
            return True
        return quantity.symbol.name == self.symbol.name

    def quantities(self, *indices: *Indices) -> list[Quantity]:
        """All that one step gives a value to: the member of the family, and its pointer if there is one."""
        quantity = self.quantity(*indices)
        if self._pointer is None:
            return [quantity]
        return [quantity, replace(quantity, symbol=self._pointer)]

    def pointer(self, *indices: *Indices) -> Ref:
        """The labels of the terms that win. There are several in a tie, and none if the formula has no choice."""
        if is_general(*indices):
            return Ref(self.quantities(*indices)[-1])
        return self._pointer_of(self.formula(*indices), indices)

    def step(self, *indices: *Indices, line: str = "") -> Step:
        """The step of one member, still without a caption. Its `line` is by default named after the formula."""
        ref = self(*indices)
        expression = self.formula(*indices)
        choice = self._pointer_of(expression, indices) if self._pointer else None
        return Step(ref.quantity, ref.value, expression, Caption(""), line or self.formula.__name__, choice=choice)

    def _pointer_of(self, expression: Expression, indices: tuple[*Indices]) -> Ref:
        _, quantity = self.quantities(*indices)
        return Ref(quantity, expression.best_labels(self._most_tied) if isinstance(expression, Over) else ())

    def _worked_out(self, indices: tuple[*Indices]) -> Value:
        """The value by the formula. A long chain of references waits in a list, since Python's stack is short."""
        if indices in self._values:
            return self._values[indices]
        if _depth.get() >= _DEEPEST:
            raise _TooDeep(self, indices)
        if _depth.get() > 0:
            return self._evaluate(indices)
        waiting: dict[tuple[Any, Any], None] = {(self, indices): None}
        while waiting:
            family, place = next(reversed(waiting))
            try:
                family._evaluate(place)
                waiting.popitem()
            except _TooDeep as needed:
                if needed.args in waiting:
                    raise ValueError(f"{family.quantity(*place).name} rests on a circular definition") from None
                waiting[needed.args] = None
        return self._values[indices]

    def _evaluate(self, indices: tuple[*Indices]) -> Value:
        token = _depth.set(_depth.get() + 1)
        try:
            self._values[indices] = evaluate(self.formula(*indices))
        finally:
            _depth.reset(token)
        return self._values[indices]


class _TooDeep(Exception):
    """Its arguments are a recurrence and indices, whose value has to be worked out first."""


def _as_written(symbol: Symbol, indices: tuple[Any, ...]) -> Quantity:
    arguments = list(indices)
    subscript = arguments.pop(0) if arguments and isinstance(arguments[0], tuple) else ()
    given = arguments.pop() if arguments and isinstance(arguments[-1], tuple) else ()
    return Quantity(symbol, subscript, tuple(arguments), given)


class RecurrenceMethod(Generic[*Indices]):
    """A method that `@recurrence` has decorated. Each instance of its class gets a `Recurrence` under its name.

    As with a property's setter, further methods are attached with `@delta.kernel`, `@delta.name` and `@delta.read`.
    """

    def __init__(
        self,
        symbol: Symbol | None,
        formula: Callable[[Any, *Indices], Expression],
        pointer: Symbol | None,
        most_tied: int | None,
    ) -> None:
        self._symbol = symbol
        self._formula = formula
        self._pointer = pointer
        self._most_tied = most_tied
        self._attached: dict[str, str] = {}
        self.__doc__ = formula.__doc__

    def kernel(self, method: F) -> F:
        """Attach the method that looks up a value which an engine has computed."""
        self._attached["kernel"] = method.__name__
        return method

    def name(self, method: F) -> F:
        """Attach the method that gives the quantity for some indices."""
        self._attached["name"] = method.__name__
        return method

    def read(self, method: F) -> F:
        """Attach the method that gives the indices of a quantity, or None."""
        self._attached["read"] = method.__name__
        return method

    @overload
    def __get__(self, instance: None, owner: type) -> Self: ...
    @overload
    def __get__(self, instance: object, owner: type) -> Recurrence[*Indices]: ...
    def __get__(self, instance: object, owner: type) -> Self | Recurrence[*Indices]:
        if instance is None:
            return self
        attached = {role: getattr(instance, method) for role, method in self._attached.items()}
        made: Recurrence[*Indices] = Recurrence(
            self._symbol, self._formula.__get__(instance), pointer=self._pointer, most_tied=self._most_tied, **attached
        )
        vars(instance)[self._formula.__name__] = made
        return made


def recurrence(
    symbol: Symbol | None = None, pointer: Symbol | None = None, most_tied: int | None = None
) -> Callable[[Callable[[Any, *Indices], Expression]], RecurrenceMethod[*Indices]]:
    """Turn a method that returns a formula into a `Recurrence`."""
    return lambda formula: RecurrenceMethod(symbol, formula, pointer, most_tied)
