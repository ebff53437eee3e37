"""A classifier's score beside its baseline, with the sizes of the classes that explain the baseline."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from algorithms.steps.expressions import Ref
from algorithms.steps.runs import Scene


class Tally(NamedTuple):
    """A bar that is divided among the classes."""

    heading: str
    counts: Sequence[int]
    """How many examples each class has."""
    total: int
    right: Sequence[int] = ()
    """In a bar of answers, how many of those were answered rightly."""
    errors: Ref | None = None
    accuracy: Ref | None = None
    shown_with: Ref | None = None
    """A bar of answers that has no steps of its own appears with this number."""


@dataclass(frozen=True, eq=False)
class TallyScene(Scene):
    """Bars of equal length, one under the other."""

    classes: Sequence[str]
    tallies: Sequence[Tally]
    name = "tally"
    title = ""
    reveals_answers = True
