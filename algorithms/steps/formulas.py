"""Σ, Π, max and min over a variable, written as in a textbook.

>>> from algorithms.steps.calculation import evaluate
>>> from algorithms.steps.expressions import Constant
>>> evaluate(minimum_of({"left": Constant(2) + 1, "above": Constant(1) + 1}))
Decimal('2')

The function that gives a term is also called with a `Variable`, and so gives the general term: δ(t′, 2) · p(VB | t′).
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.steps.calculation import number_of
from algorithms.steps.expressions import CHOOSING, NO_FACTOR, Expression, Operation, Operator, Over, Term, leaves
from algorithms.steps.lazy import Lazy
from algorithms.steps.values import log_of

T = TypeVar("T")


class Variable(str):
    """A letter that stands for any tag, word or position. A quantity that has one has a name, but no value."""

    def __add__(self, other: Any) -> Any:
        if isinstance(other, int):
            return Variable(f"{self}+{other}")
        return super().__add__(other)

    def __sub__(self, other: int) -> "Variable":
        return Variable(f"{self}−{other}")


def is_general(*indices: object) -> bool:
    """Whether there is a variable among these indices, or inside one that is a tuple."""
    for index in indices:
        if isinstance(index, Variable):
            return True
        if isinstance(index, tuple) and is_general(*index):
            return True
    return False


@dataclass(frozen=True)
class Values(Generic[T]):
    """What a variable ranges over, where a plain list does not say enough."""

    items: Sequence[T]
    general: T | None = None
    """What stands for any of the items in the general term, if that is more than the variable itself."""
    label: Callable[[T], str] = str
    """What the variable is said to be in an item's term. An arg max gives the labels of the best terms."""
    heading: Callable[[T], str] | None = None
    """What is written before an item's term, if not the variable and its label."""
    scores: Floats | None = None
    """The logarithm of each term, from an engine. With it, only the terms that are looked at are ever built."""
    signed: bool = False
    """Whether the `scores` are the terms themselves, which may be negative, and not their logarithms."""


@dataclass(frozen=True)
class BigOperator:
    """An operator that has a term for each value of a variable."""

    operator: Operator

    def __call__(self, variable: str, values: Sequence[T] | Values[T], term: Callable[[T], Expression]) -> Over:
        domain = values if isinstance(values, Values) else Values(values)
        general: Any = Variable(variable) if domain.general is None else domain.general
        pattern = term(general)

        def term_at(place: int) -> Term:
            item = domain.items[place]
            heading = domain.heading(item) if domain.heading else ""
            return Term(domain.label(item), term(item), heading)

        terms = Lazy(len(domain.items), term_at)
        if domain.scores is None:
            return _with_scores(self.operator, variable, pattern, list(terms))
        return Over(self.operator, variable, pattern, terms, domain.scores, domain.signed)


sum_over = BigOperator(Operator.SUM)
product_over = BigOperator(Operator.PRODUCT)
maximum = BigOperator(Operator.MAX)
minimum = BigOperator(Operator.MIN)
arg_max = BigOperator(Operator.ARGMAX)
arg_min = BigOperator(Operator.ARGMIN)


def product_of(items: Sequence[T] | Variable, factor: Callable[[T], Expression]) -> Expression:
    """A product of a few factors inside a term. It is written out, and is a Π only in the general term."""
    if isinstance(items, Variable):
        return product_over(items, (), factor)
    result: Expression = NO_FACTOR
    for item in items:
        result = result * factor(item)
    return result


def maximum_of(cases: Mapping[str, Expression]) -> Over:
    """The largest of a few named cases, each of which has a formula of its own."""
    return _of_cases(Operator.MAX, cases)


def minimum_of(cases: Mapping[str, Expression]) -> Over:
    """The smallest of a few named cases, each of which has a formula of its own."""
    return _of_cases(Operator.MIN, cases)


def _of_cases(operator: Operator, cases: Mapping[str, Expression]) -> Over:
    pattern = Operation(operator, tuple(cases.values()))
    terms = [Term(name, expression) for name, expression in cases.items()]
    return _with_scores(operator, "", pattern, terms)


def _with_scores(operator: Operator, variable: str, pattern: Expression, terms: Sequence[Term]) -> Over:
    """Work out the scores of terms that no engine has computed."""
    numbers = [number_of(term.expression) for term in terms]
    signed = any(number < 0 for number in numbers)
    if operator in CHOOSING:
        # A probability of 0 never wins a maximum, but a cost or a length of 0 may.
        is_probability = {ref.quantity.symbol.probability for ref in leaves(pattern)}
        signed = signed or is_probability != {True}
    scores = [float(number) if signed else log_of(number) for number in numbers]
    return Over(operator, variable, pattern, terms, np.array(scores), signed)
