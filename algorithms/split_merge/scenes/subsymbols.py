"""What the pictures of split categories are made from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from algorithms.language import mark
from algorithms.learning.scenes import LearningScene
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


class Choices(NamedTuple):
    """The categories that the user can pick."""

    categories: Sequence[tuple[Ref, int]]
    """Each comes with its number of subsymbols."""
    chosen: str


@dataclass(frozen=True, eq=False, kw_only=True)
class CategoryScene(LearningScene):
    """A picture of one category, which the user picks."""

    choices: Callable[[int, Sequence[Quantity]], Choices]
    """It is given the index of the step, and the quantities that the user has picked."""


@dataclass(frozen=True, eq=False, kw_only=True)
class FamilyScene(CategoryScene):
    """A category's subsymbols under those that they were split from."""

    class Member(NamedTuple):
        name: str
        depth: int
        total: Ref
        share: float
        rules: Sequence[Ref]
        living: bool

    members: Callable[[int, Sequence[Quantity]], Sequence[Member]]


class RightSide(NamedTuple):
    """A word or the daughters of a rule, between the two halves of a symbol."""

    text: str
    place: float
    """The share of its count that the second half has. It is ½ while the symbol is whole."""
    share: Ref | None
    """The share of the half that has more of it."""


class Halves(NamedTuple):
    """One symbol in the round that splits it."""

    symbol: str
    names: tuple[str, str] | None
    """The symbol has no halves before the split, nor after a merge has undone it."""
    right_sides: Sequence[RightSide]
    loss: Ref | None
    """What undoing the split loses, from the merge on."""
    is_chosen: bool
    """Whether it belongs to the category that the user has picked."""


@dataclass(frozen=True, eq=False, kw_only=True)
class DriftScene(CategoryScene):
    """The words and rules of some symbols, each placed between the two halves of its symbol."""

    splits: Callable[[int, Sequence[Quantity]], Sequence[Halves]]
