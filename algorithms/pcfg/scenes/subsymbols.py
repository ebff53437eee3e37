"""What the pictures of split categories are made from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from algorithms.language import mark
from algorithms.scenes.plots import PlotScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Scene


@dataclass(frozen=True, eq=False)
class FanScene(Scene):
    """One count that is spread over several, or several that become one."""

    class Content(NamedTuple):
        one: tuple[str, Ref]
        many: Sequence[tuple[str, Ref]]
        outward: bool
        notes: Sequence[Ref] = ()
        """There is a note for each of the many, or none at all."""

    content: Callable[[int, Sequence[Quantity]], Content]
    """It is given the index of the step, and the quantities that the user has picked."""

    name = "fan"
    title = mark("Rule")


@dataclass(frozen=True, eq=False)
class FamilyScene(Scene):
    """A category's subsymbols under those that they were split from, beside a curve."""

    class Member(NamedTuple):
        name: str
        depth: int
        total: Ref
        share: float
        rules: Sequence[Ref]
        living: bool

    class Content(NamedTuple):
        choices: Sequence[tuple[Ref, int]]
        """The categories that the user can pick, each with its number of subsymbols."""
        chosen: str
        members: Sequence["FamilyScene.Member"]

    content: Callable[[int, Sequence[Quantity]], Content]
    curve: PlotScene

    name = "family"
    title = mark("Family")
