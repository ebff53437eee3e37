"""What the pictures of trees are made from."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from algorithms.engines.forest.chart import Analysis
from algorithms.engines.forest.rules import Tree
from algorithms.language import mark
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Edits


class Mark(Enum):
    """What sets a constituent apart. The values are marked for translation."""

    CURRENT = "current"
    LIT = "lit"
    MATCHED = mark("matched")
    MISSING = mark("missing")
    EXTRA = mark("extra")
    CROSSING = mark("crossing")


@dataclass(frozen=True, eq=False)
class Drawn:
    """A tree with all that is marked on it. Its constituents are known by their places in `tree.rules`."""

    tree: Tree
    title: Caption | None = None
    marks: Mapping[int, Mark] = field(default_factory=dict)
    numbers: Callable[[int], Ref] | None = None
    """What stands beside a constituent."""
    reached: int | None = None
    """How many constituents are expanded so far, if not all."""
    faint_rest: bool = False
    """Whether the others are hinted at."""
    notes: Mapping[int, str] = field(default_factory=dict)
    """What follows a constituent's label."""
    strips: Mapping[int, Sequence[tuple[Ref, float]]] = field(default_factory=dict)
    """Little bars beside a constituent, each with its height from 0 to 1."""
    strip_sizes: Mapping[int, int] = field(default_factory=dict)
    """For how many of those bars a constituent keeps room."""
    room: Mapping[int, str] = field(default_factory=dict)
    """Notes that are still to come, so that the tree need not move for them."""
    focus: int | None = None
    """The constituent to keep in view, if none is current."""


class Offer(NamedTuple):
    """Something that the user can choose in a picture, and what that writes into the problem."""

    text: str
    edits: Edits
    ref: Ref | None = None
    stay: bool = False
    """Whether the player stays at its step."""


class Page(NamedTuple):
    """One parse of a forest."""

    analyses: Sequence[Analysis]
    drawn: Drawn


@dataclass(frozen=True, eq=False)
class Pages:
    """A forest's parses, from the best downwards."""

    count: Caption
    page: Callable[[int], Page | None]
    at: Callable[[int], int | None]
    """The rank of the parse that a step is about, if it is about one."""


@dataclass(frozen=True, eq=False)
class TreeScene(Scene):
    """One tree, or a few side by side."""

    @dataclass(frozen=True, eq=False)
    class Content:
        """What it shows at one step."""

        trees: Sequence[Drawn]
        footer: Caption | None = None
        offers: Sequence[Offer] = ()

    content: Callable[[int], Content]
    pages: Pages | None = None
    name = "tree"
    title = mark("Tree")
