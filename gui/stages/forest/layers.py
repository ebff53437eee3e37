"""The layers of a packed forest, and the order and the x of what stands in each. Pure geometry.

Each node is as near the middle of its span as its neighbours allow. An edge that passes a layer gets a place in it,
like a very narrow node, so no edge can run through a node. No two edges share a place, so none merge.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from statistics import fmean
from typing import NamedTuple

import networkx as nx

from algorithms.engines.forest.chart import Analysis, Node

NODE_GAP = 10
LANE_WIDTH = 2
CYCLE_ROOM = 80
"""The members of a cycle stand further apart by this, so that there is room for the loop."""
_SAG = 1.5
"""An edge keeps nearer to its lower end, since the nodes over a span crowd its middle."""
_SWEEPS = 6
_NODE_WEIGHT = 30
"""How much harder a node is to push aside than a passing edge."""


class Slot(NamedTuple):
    """A node's own place, or that of an edge which passes a layer on its way to the node."""

    node: Node
    layer: int
    passing: int = 0
    """The number of the edge that passes here, from 1."""


class Edge(NamedTuple):
    """The line from an analysis to the part at one position."""

    analysis: Analysis
    position: int


def _edges(analyses: Mapping[Node, Sequence[Analysis]]) -> list[Edge]:
    every = [analysis for alternatives in analyses.values() for analysis in alternatives]
    return [Edge(analysis, position) for analysis in every for position in range(len(analysis.parts))]


def layers_of(analyses: Mapping[Node, Sequence[Analysis]]) -> dict[Node, int]:
    """Words are layer 0, and a node is just above its highest part. The nodes of a cycle share a layer."""
    graph = nx.DiGraph((analysis.parts[position], analysis.node) for analysis, position in _edges(analyses))
    graph.add_nodes_from(analyses)
    components = nx.condensation(graph)
    layers: dict[int, int] = {}
    for component in nx.topological_sort(components):
        is_word = not any(node in analyses for node in components.nodes[component]["members"])
        above_parts = (layers[below] + 1 for below in components.predecessors(component))
        layers[component] = max(above_parts, default=0 if is_word else 1)
    return {node: layers[component] for node, component in components.graph["mapping"].items()}


def spaced(wanted: Sequence[float], widths: Sequence[float], weights: Sequence[float]) -> list[float]:
    """Return the centres nearest to those wanted that keep the order and do not overlap.

    Neighbours that would overlap are pooled, and move as one. The method is known as "pool adjacent violators".

    >>> spaced([10, 10, 50], [8, 8, 8], [1, 1, 1])
    [6.0, 14.0, 50.0]
    """
    offsets = [0.0, *accumulate((left + right) / 2 for left, right in pairwise(widths))]
    pools: list[tuple[float, float, int]] = []  # The mean, the weight and the size of each.
    for x, offset, weight in zip(wanted, offsets, weights, strict=True):
        mean = x - offset
        size = 1
        while pools and pools[-1][0] > mean:
            other_mean, other_weight, other_size = pools.pop()
            mean = (mean * weight + other_mean * other_weight) / (weight + other_weight)
            weight += other_weight
            size += other_size
        pools.append((mean, weight, size))
    means = (mean for mean, _, size in pools for _ in range(size))
    return [mean + offset for mean, offset in zip(means, offsets, strict=True)]


class Plan:
    """The slots of every layer, in their order, and their x."""

    def __init__(
        self, analyses: Mapping[Node, Sequence[Analysis]], layers: Mapping[Node, int], gaps: Sequence[float]
    ) -> None:
        self.layers = layers
        self.x = {Slot(node, layer): (gaps[node.start] + gaps[node.end]) / 2 for node, layer in layers.items()}
        self.above: dict[Slot, set[Slot]] = defaultdict(set)
        self.below: dict[Slot, set[Slot]] = defaultdict(set)
        self.routes: dict[Edge, list[Slot]] = {}
        """The slots along each edge that leads downwards."""
        self.on_cycle: set[Node] = set()
        for number, edge in enumerate(_edges(analyses), start=1):
            node = edge.analysis.node
            part = edge.analysis.parts[edge.position]
            if layers[node] == layers[part]:
                self.on_cycle.add(node)
            else:
                self.routes[edge] = self._route(number, Slot(node, layers[node]), Slot(part, layers[part]))
        self.rows: list[list[Slot]] = [[] for _ in range(max(layers.values()) + 1)]
        for slot in sorted(self.x, key=lambda slot: (self.x[slot], slot)):
            self.rows[slot.layer].append(slot)

    def _route(self, number: int, top: Slot, bottom: Slot) -> list[Slot]:
        """Give an edge a slot in each layer that it passes, near the straight line between its ends."""
        passed = [Slot(bottom.node, layer, passing=number) for layer in range(top.layer - 1, bottom.layer, -1)]
        for slot in passed:
            rise = (slot.layer - bottom.layer) / (top.layer - bottom.layer)
            self.x[slot] = self.x[bottom] + (self.x[top] - self.x[bottom]) * rise**_SAG
        route = [top, *passed, bottom]
        for upper, lower in pairwise(route):
            self.above[lower].add(upper)
            self.below[upper].add(lower)
        return route

    def untangle(self) -> None:
        """Move edges sideways past their neighbours while that saves crossings. Nodes over one place may swap too."""
        places = {slot: place for row in self.rows for place, slot in enumerate(row)}

        def crossings(left: Slot, right: Slot) -> int:
            sides = (self.above, self.below)
            return sum(places[a] > places[b] for side in sides for a in side[left] for b in side[right])

        up_and_down = [*self.rows[1:], *reversed(self.rows[1:])]
        for row in up_and_down * _SWEEPS:
            for place in [*range(len(row) - 1), *reversed(range(len(row) - 1))]:
                left, right = row[place : place + 2]
                may_swap = left.passing or right.passing or abs(self.x[left] - self.x[right]) < 1
                if may_swap and crossings(right, left) < crossings(left, right):
                    row[place] = right
                    row[place + 1] = left
                    places[right] = place
                    places[left] = place + 1

    def settle(self, widths: Mapping[Node, float]) -> None:
        """Make room in each layer, and pull the passing edges straight."""
        wanted = dict(self.x)
        for sweep in range(_SWEEPS):
            for row in self.rows[1:]:
                if sweep > 0:
                    wanted |= {slot: self._straight(slot) for slot in row if slot.passing and self.above[slot]}
                sizes = [self._size(slot, widths) for slot in row]
                weights = [1.0 if slot.passing else _NODE_WEIGHT for slot in row]
                self.x.update(zip(row, spaced([wanted[slot] for slot in row], sizes, weights), strict=True))

    def _size(self, slot: Slot, widths: Mapping[Node, float]) -> float:
        if slot.passing:
            return NODE_GAP + LANE_WIDTH
        return NODE_GAP + widths[slot.node] + (CYCLE_ROOM if slot.node in self.on_cycle else 0)

    def _straight(self, slot: Slot) -> float:
        """Return an x between a slot's neighbours above and below, a little nearer to those below."""
        above = fmean(self.x[neighbour] for neighbour in self.above[slot])
        below = fmean(self.x[neighbour] for neighbour in self.below[slot])
        return fmean((above, below), weights=(1, 1.5))
