"""What the pictures of forests, charts and trees are made from."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.engines.forest.chart import Analysis, Node
from algorithms.engines.forest.rules import Tree
from algorithms.language import mark
from algorithms.pcfg.forest.nodes import Nodes
from algorithms.pcfg.forest.terms import Terms
from algorithms.scenes.charts import CurvesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Symbol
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
    tree: Tree
    title: Caption | None = None
    marks: Mapping[int, Mark] = field(default_factory=dict)
    """By the place of the constituent."""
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
    """For how many of those it keeps room."""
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
    """The one that a step is about."""


@dataclass(frozen=True, eq=False)
class TreeScene(Scene):
    @dataclass(frozen=True, eq=False)
    class Content:
        trees: Sequence[Drawn]
        footer: Caption | None = None
        offers: Sequence[Offer] = ()

    content: Callable[[int], Content]
    pages: Pages | None = None
    name = "tree"
    title = mark("Tree")


@dataclass(frozen=True, eq=False)
class FanScene(Scene):
    """One count that is spread over several, or several that become one."""

    class Content(NamedTuple):
        one: tuple[str, Ref]
        many: Sequence[tuple[str, Ref]]
        outward: bool
        notes: Sequence[Ref] = ()
        """One for each of the many."""

    content: Callable[[int, Sequence[Quantity]], Content]
    """From the step, and from what the user has picked."""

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
    curve: CurvesScene

    name = "family"
    title = mark("Family")


class Frame(NamedTuple):
    symbols: Sequence[Symbol]
    """A node shows the last of these that it has a value for."""
    tree: Sequence[Analysis] = ()
    """What is known of the answer."""


@dataclass(frozen=True, eq=False)
class ChartScene(Scene):
    terms: Terms
    nodes: Nodes
    frame: Callable[[int], Frame]
    reason: Caption | None
    """Why there is no parse."""
    pieces: Sequence[Node]
    """The largest that were found instead."""
    filled: Callable[[int], int]
    """How many of the nodes have been entered at a step."""
    name: str = "chart"
    title: str = mark("Chart")

    @cached_property
    def _shares(self) -> Floats:
        """Each node's γ; −1 for a dead end, and ½ for all where there are no posteriors."""
        forest, nodes = self.terms.forest, (self.nodes.items, self.nodes.starts, self.nodes.ends)
        if not forest.has_posteriors:
            return np.full(len(self.nodes), 0.5)
        logs = forest.inside.at(*nodes) + forest.outside.at(*nodes) - forest.log_total
        return np.where(logs > -np.inf, np.exp(logs), -1)

    @cached_property
    def cells(self) -> dict[tuple[int, int], tuple[int, float]]:
        """Of every span, the place of its first node, and the largest γ, up to 1. An empty one is never reached."""
        n, found = self.terms.forest.n, {}
        for span in ((start, start + width) for width in range(1, n + 1) for start in range(n + 1 - width)):
            own = self.nodes.in_cell(*span)
            found[span] = (
                (own.start, min(float(self._shares[own.start : own.stop].max()), 1)) if own else (len(self.nodes), 0)
            )
        return found

    def nodes_in(self, start: int, end: int) -> list[Node]:
        """The likeliest first."""
        return [self.nodes[place] for place in sorted(self.nodes.in_cell(start, end), key=lambda at: -self._shares[at])]


@dataclass(frozen=True, eq=False)
class ForestScene(Scene):
    terms: Terms
    analyses: Mapping[Node, Sequence[Analysis]]
    """Bottom-up."""
    frame: Callable[[int], Frame]
    symbols: Sequence[Symbol]
    """All that a node shows in the course of the run."""
    pages: Pages
    numbered: bool = False
    """Whether the forest stands beside itself as a grammar."""
    name = "forest"
    title = mark("Forest")

    @cached_property
    def numbers(self) -> dict[Node, int]:
        return numbered_nodes(self.analyses, self.terms.forest.root)


def numbered_nodes(analyses: Mapping[Node, Sequence[Analysis]], root: Node) -> dict[Node, int]:
    """From 1, depth first from the root, as the course numbers a forest's nodes."""
    numbers: dict[Node, int] = {}
    pending = [root]
    while pending:
        if (node := pending.pop()) in analyses and node not in numbers:
            numbers[node] = len(numbers) + 1
            pending += reversed([part for analysis in analyses[node] for part in analysis.parts])
    return numbers
