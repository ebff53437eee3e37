"""Making typed numbers sum to 1."""

from collections.abc import Mapping
from fractions import Fraction
from typing import TypeVar

from algorithms.language import tr
from algorithms.problems.messages import ProblemError
from algorithms.problems.numbers import total

Outcome = TypeVar("Outcome")


class TypedNumbersError(ProblemError):
    """A row could only be normalised by changing a number that the user has just typed."""


def rescaled(values: Mapping[Outcome, Fraction], before: Mapping[Outcome, Fraction] | None) -> dict[Outcome, Fraction]:
    """New values for one distribution. Those that differ from `before` stay, and the others share what is left.

    >>> tenth, half = Fraction(1, 10), Fraction(1, 2)
    >>> rescaled({"a": tenth, "b": half}, before={"a": half, "b": half})
    {'b': Fraction(9, 10)}

    If they exceed 1, or there are no others, that is refused. Without `before`, all are divided by their sum.

    >>> rescaled({"a": tenth, "b": half}, before=None)
    {'a': Fraction(1, 6), 'b': Fraction(5, 6)}
    """
    positive = {outcome: value for outcome, value in values.items() if value}
    scaled = {outcome: value for outcome, value in positive.items() if before is None or value == before.get(outcome)}
    mass = 1 - total(value for outcome, value in positive.items() if outcome not in scaled)
    if positive and (mass < 0 or not scaled):
        raise TypedNumbersError(tr("The row cannot sum to 1 with the numbers that you have typed."))
    old_mass = total(scaled.values())
    return {outcome: value * mass / old_mass for outcome, value in scaled.items()}
