"""Weights, and the scores that they add up to, as bars on both sides of one zero."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from algorithms.language import mark
from algorithms.linear.model import Space
from algorithms.steps.expressions import Ref
from algorithms.steps.runs import Scene


class SignedBar(NamedTuple):
    """A number that belongs to a feature and a class."""

    feature: str
    label: int
    """The place of its class."""
    ref: Ref
    before: Ref | None = None
    """What is shown until `ref` is known."""
    others: Sequence[float] = ()
    """The same weight in the trainings that are compared with this one."""
    is_lit: bool = False
    """Whether the step is about it, or about its opposite, which has no bar."""


class Sides(NamedTuple):
    """Two classes can share one bar for each feature. A bar to the right speaks for the class that it belongs to."""

    left: int
    right: int
    left_name: str
    right_name: str


def sides_of(space: Space, drawn: Sequence[int]) -> Sides | None:
    """The two sides of the zero, if there are two classes and only one of them is `drawn`."""
    if len(space.labels) != 2 or len(drawn) != 1:
        return None
    names = space.names
    right = drawn[0]
    left = 1 - right
    return Sides(left, right, names[left], names[right])


@dataclass(frozen=True, eq=False)
class LinearScoresScene(Scene):
    """How one input is classified: what each feature adds, the scores, and their shares after the softmax."""

    classes: Sequence[str]
    sides: Sides | None
    parts: Sequence[SignedBar]
    scores: Sequence[Ref]
    total: Ref
    posteriors: Sequence[Ref]
    best: Ref
    winner: int
    name = "bars"
    title = mark("Bars")


@dataclass(frozen=True, eq=False)
class LinearWeightsScene(Scene):
    """The weights during a training."""

    heading: str
    classes: Sequence[str]
    sides: Sides | None
    bars: Callable[[int, int], Sequence[SignedBar]]
    """Takes a step and the number of bars that there is room for."""
    count: int
    """How many bars there are in all."""
    extent: tuple[float, float]
    """The least and the greatest weight at the end. The scale holds them throughout, so that growth can be seen."""
    trainings: Sequence[str] = ()
    """The name of this training and of those that are compared with it, if any are."""
    name = "weights"
    title = ""
