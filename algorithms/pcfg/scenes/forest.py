"""What the pictures of forests and charts are made from."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.engines.forest.chart import Analysis, Node
from algorithms.language import mark
from algorithms.pcfg.forest.focus import Focus, focus_of
from algorithms.pcfg.forest.nodes import Nodes
from algorithms.pcfg.forest.terms import Terms
from algorithms.pcfg.scenes.trees import Pages
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Run, Scene

_REMEMBERED_STEPS = 16
_REMEMBERED_NODES = 2048
_MOST_WORDS = 7
_MOST_NODES = 36
_MOST_ANALYSES = 40
"""A larger forest is a tangle when it is drawn whole."""
_MOST_DEAD_ENDS = 200


class Frame(NamedTuple):
    """What a chart or a forest shows at one step."""

    symbols: Sequence[Symbol]
    """A node shows the last of these that it has a value for."""
    tree: Sequence[Analysis] = ()
    """The analyses of the answer, as far as they are known."""
    counts: Sequence[Ref] = ()
    """The expected counts of rules as far as they are known, from the largest downwards."""


@dataclass(frozen=True, eq=False)
class ChartScene(Scene):
    """The triangular chart, with a cell for each span."""

    terms: Terms
    nodes: Nodes
    frame: Callable[[int], Frame]
    reason: Caption | None
    """Why there is no parse."""
    pieces: Sequence[Node]
    """The largest nodes that were built, if there is no parse."""
    filled: Callable[[int], int]
    """How many of the nodes have been entered at a step."""
    name: str = "chart"
    title: str = mark("Chart")
    unpruned: "ChartScene | None" = None
    """The chart that this one is left of, if it is pruned."""
    skips_dead_ends: bool = False
    """Whether the run passes over the nodes that are in no parse."""

    @cached_property
    def dead_end_count(self) -> int:
        """How many nodes the run passes over."""
        return len(self.terms.forest.chart_nodes) - len(self.nodes) if self.skips_dead_ends else 0

    @cached_property
    def dead_ends(self) -> dict[tuple[int, int], tuple[int, list[Node]]]:
        """For a span, how many nodes are entered when the run has passed it, and its dead ends, if they are few."""
        forest = self.terms.forest
        if not forest.listed or not 0 < self.dead_end_count <= _MOST_DEAD_ENDS:
            return {}
        dead_ends: dict[tuple[int, int], tuple[int, list[Node]]] = {}
        for place in range(len(forest.chart_nodes)):
            node = forest.chart_nodes[place]
            if node.start < node.end and not forest.is_alive(node):
                passed = min(self.nodes.in_cell(node.start, node.end).stop + 1, len(self.nodes))
                _, nodes = dead_ends.setdefault((node.start, node.end), (passed, []))
                nodes.append(node)
        return dead_ends

    @cached_property
    def focus(self) -> Callable[[Quantity], Focus | None]:
        """From the quantity of a step to its rivals."""
        return lru_cache(maxsize=_REMEMBERED_STEPS)(partial(focus_of, self.terms))

    @cached_property
    def step_of(self) -> Callable[[Run, Symbol, Node], int | None]:
        """The step of a run at which a node gets a value. A picture asks this for each node in every frame."""

        def step_in(run: Run, symbol: Symbol, node: Node) -> int | None:
            return run.find(self.terms.quantity(symbol, node))

        return lru_cache(maxsize=_REMEMBERED_NODES)(step_in)

    @cached_property
    def _shares(self) -> Floats:
        """Each node's γ. It is −1 for a dead end, and ½ for all nodes if there are no posteriors."""
        forest = self.terms.forest
        if not forest.has_posteriors:
            return np.full(len(self.nodes), 0.5)
        nodes = (self.nodes.items, self.nodes.starts, self.nodes.ends)
        logs = forest.inside.at(*nodes) + forest.outside.at(*nodes) - forest.log_total
        return np.where(logs > -np.inf, np.exp(logs), -1)

    @cached_property
    def cells(self) -> dict[tuple[int, int], tuple[int, float]]:
        """For every span, the place of its first node, and the largest γ of its nodes, up to 1.

        A span without nodes has a place behind the last node, so that no step ever fills it.
        """
        n = self.terms.forest.n
        spans = [(start, start + width) for width in range(1, n + 1) for start in range(n + 1 - width)]
        return {span: self._cell(*span) for span in spans}

    def _cell(self, start: int, end: int) -> tuple[int, float]:
        places = self.nodes.in_cell(start, end)
        if not places:
            return len(self.nodes), 0
        return places.start, min(float(self._shares[places.start : places.stop].max()), 1)

    def nodes_in(self, start: int, end: int) -> Sequence[Node]:
        """The nodes over a span, with the likeliest first."""
        if (start, end) not in self._sorted_cells:
            places = self.nodes.in_cell(start, end)
            order = places.start + np.argsort(-self._shares[places.start : places.stop], kind="stable")
            node_at = cache(lambda rank: self.nodes[int(order[rank])])
            self._sorted_cells[start, end] = Lazy(len(order), node_at, place=partial(self._rank_among, order))
        return self._sorted_cells[start, end]

    @cached_property
    def _sorted_cells(self) -> dict[tuple[int, int], Sequence[Node]]:
        return {}

    def _rank_among(self, order: Ints, node: Node) -> int | None:
        ranks = np.flatnonzero(order == self.nodes.place(node))
        return int(ranks[0]) if len(ranks) else None


@dataclass(frozen=True, eq=False)
class ForestScene(Scene):
    """A packed forest. A small one is drawn whole, and of a large one the analyses of the current node."""

    chart: ChartScene
    """The same nodes by their spans."""
    symbols: Sequence[Symbol]
    """All the quantities that a node shows during the run."""
    pages: Pages
    title_at: Callable[[int], Caption]
    """Gives the title of the parse that a step lights up."""
    numbered: bool = False
    """Whether the forest stands beside itself as a grammar."""
    name = "forest"
    title = mark("Forest")

    @property
    def terms(self) -> Terms:
        return self.chart.terms

    @property
    def analyses(self) -> Mapping[Node, Sequence[Analysis]]:
        """The analyses of each node, with the nodes in bottom-up order. It is empty if they are too many to list."""
        return self.terms.forest.listed or {}

    @cached_property
    def is_small(self) -> bool:
        """Whether the forest can be read when it is drawn whole."""
        if self.terms.forest.n > _MOST_WORDS or not 0 < len(self.analyses) <= _MOST_NODES:
            return False
        return sum(map(len, self.analyses.values())) <= _MOST_ANALYSES

    @cached_property
    def numbers(self) -> dict[Node, int]:
        """The number of each node, if the forest stands beside its grammar."""
        return numbered_nodes(self.analyses, self.terms.forest.root) if self.numbered else {}


def numbered_nodes(analyses: Mapping[Node, Sequence[Analysis]], root: Node) -> dict[Node, int]:
    """Number the nodes as the course does: from 1, and depth first from the root."""
    numbers: dict[Node, int] = {}
    pending = [root]
    while pending:
        node = pending.pop()
        if node in analyses and node not in numbers:
            numbers[node] = len(numbers) + 1
            pending += reversed([part for analysis in analyses[node] for part in analysis.parts])
    return numbers
