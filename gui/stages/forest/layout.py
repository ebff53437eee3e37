"""Where the nodes, junctions and edges of a packed forest go. Pure geometry.

Nodes stand in layers, each as near the middle of its span as its neighbours allow. An edge that passes a layer gets
a place in it, like a very narrow node, so no edge can run through a node. Edges to the same node share those places.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import fmean
from typing import NamedTuple

import networkx as nx

from algorithms.engines.forest.chart import Analysis, Node

Point = tuple[float, float]
Curve = tuple[Point, Point, Point, Point]
"""A cubic Bézier curve."""
_APART, _LANE, _JUNCTIONS_APART, _WORD_PADDING = 7, 3, 26, 20
_LEAST_GAP, _MOST_GAP, _LOOP_ROOM, _SWEEPS = 21, 48, 12, 6
_NODE_WEIGHT, _PULLS = 30, 14
_ENTRY, _EXIT = 0, 1


class Slot(NamedTuple):
    """A node's own place, or that of the edges which pass a layer on their way to it."""

    node: Node
    layer: int
    passing: bool = False


@dataclass(frozen=True)
class ForestLayout:
    width: float
    height: float
    """Down to the top of the words."""
    gaps: Sequence[float]
    """The x between the words."""
    boxes: Mapping[Node, tuple[float, float, float, float]]
    junctions: Mapping[Analysis, Point]
    edges: Mapping[Analysis, Sequence[Sequence[Curve]]]
    """From the junction to each part."""
    rising: frozenset[tuple[Analysis, int]]
    """The edges that close a cycle."""


def layers_of(analyses: Mapping[Node, Sequence[Analysis]]) -> dict[Node, int]:
    """Words are layer 0, and a node is just above its highest part. The nodes of a cycle share a layer."""
    graph = nx.DiGraph((part, node) for node, own in analyses.items() for each in own for part in each.parts)
    graph.add_nodes_from(analyses)
    components, layers = nx.condensation(graph), dict[int, int]()
    for each in nx.topological_sort(components):
        lowest = int(any(node in analyses for node in components.nodes[each]["members"]))
        layers[each] = max((layers[below] + 1 for below in components.predecessors(each)), default=lowest)
    return {node: layers[each] for node, each in components.graph["mapping"].items()}


def spaced(wanted: Sequence[float], widths: Sequence[float], weights: Sequence[float]) -> list[float]:
    """The centres nearest to those wanted that keep the order and do not overlap: pool adjacent violators.

    >>> spaced([10, 10, 50], [8, 8, 8], [1, 1, 1])
    [6.0, 14.0, 50.0]
    """
    offsets = [0.0, *accumulate((left + right) / 2 for left, right in pairwise(widths))]
    pools: list[tuple[float, float, int]] = []
    for x, offset, weight in zip(wanted, offsets, weights, strict=True):
        mean, size = x - offset, 1
        while pools and pools[-1][0] > mean:
            other, its_weight, its_size = pools.pop()
            mean = (mean * weight + other * its_weight) / (weight + its_weight)
            weight, size = weight + its_weight, size + its_size
        pools.append((mean, weight, size))
    means = (mean for mean, _, size in pools for _ in range(size))
    return [mean + offset for mean, offset in zip(means, offsets, strict=True)]


class _Plan:
    """The slots of every layer, in their order, and their x."""

    def __init__(
        self, analyses: Mapping[Node, Sequence[Analysis]], layers: Mapping[Node, int], gaps: Sequence[float]
    ) -> None:
        self.layers, self.x = layers, dict[Slot, float]()
        self.above: dict[Slot, set[Slot]] = defaultdict(set)
        self.below: dict[Slot, set[Slot]] = defaultdict(set)
        for node, layer in layers.items():
            self.x[Slot(node, layer)] = (gaps[node.start] + gaps[node.end]) / 2
        wishes = defaultdict(list)
        for node, part in ((node, part) for node, own in analyses.items() for each in own for part in each.parts):
            top, *between, bottom = route = self.route(node, part)
            for slot in between:
                rise = (slot.layer - bottom.layer) / max(top.layer - bottom.layer, 1)
                wishes[slot].append(self.x[bottom] + (self.x[top] - self.x[bottom]) * rise**2)
            for upper, lower in pairwise(route) if top.layer > bottom.layer else ():
                self.above[lower].add(upper)
                self.below[upper].add(lower)
        self.x |= {slot: fmean(own) for slot, own in wishes.items()}
        self.rows: list[list[Slot]] = [[] for _ in range(max(layers.values()) + 1)]
        for slot in sorted(self.x, key=lambda slot: (self.x[slot], slot)):
            self.rows[slot.layer].append(slot)

    def route(self, node: Node, part: Node) -> list[Slot]:
        top, bottom = self.layers[node], self.layers[part]
        passed = range(top - 1, bottom, -1) if top > bottom else [top]
        return [Slot(node, top), *(Slot(part, layer, True) for layer in passed), Slot(part, bottom)]

    def untangle(self) -> None:
        """Move edges sideways past their neighbours while that saves crossings. Nodes over one place may swap too."""
        places = {slot: place for row in self.rows for place, slot in enumerate(row)}

        def crossings(left: Slot, right: Slot) -> int:
            sides = (self.above, self.below)
            return sum(places[a] > places[b] for side in sides for a in side[left] for b in side[right])

        for row in [*self.rows[1:], *reversed(self.rows[1:])] * _SWEEPS:
            for place in [*range(len(row) - 1), *reversed(range(len(row) - 1))]:
                left, right = row[place : place + 2]
                free = left.passing or right.passing or abs(self.x[left] - self.x[right]) < 1
                if free and crossings(right, left) < crossings(left, right):
                    row[place : place + 2], places[left], places[right] = (right, left), place + 1, place

    def settle(self, widths: Mapping[Node, float]) -> None:
        """Make room in each layer, and pull the passing edges straight."""
        wanted = dict(self.x)
        for sweep in range(_SWEEPS):
            for row in self.rows[1:]:
                for slot in row if sweep else ():
                    if slot.passing and self.above[slot]:
                        ends = (fmean(self.x[each] for each in side[slot]) for side in (self.above, self.below))
                        wanted[slot] = fmean(ends, (1, 1.5))
                sizes = [_LANE + _APART if slot.passing else widths[slot.node] + _APART for slot in row]
                weights = [1.0 if slot.passing else _NODE_WEIGHT for slot in row]
                self.x.update(zip(row, spaced([wanted[slot] for slot in row], sizes, weights), strict=True))


def _columns(
    layers: Mapping[Node, int], widths: Mapping[Node, float], words: Sequence[float], room: float
) -> list[float]:
    """The gaps between the words: a word's column holds the nodes over it alone, and gets its share of the room."""
    stacks: dict[tuple[int, int], float] = defaultdict(float)
    for node, width in widths.items():
        stacks[node.start, layers[node]] += (width + _APART) * (node.end == node.start + 1)
    least = [
        max([word + _WORD_PADDING, *(width for (start, _), width in stacks.items() if start == place)])
        for place, word in enumerate(words)
    ]
    spare = min(max(room - sum(least), 0) / len(least), 110)
    return [0.0, *accumulate(width + spare for width in least)]


class _Lanes:
    """Where each passing edge enters its layer and leaves it: pulled taut, between the nodes on either side."""

    def __init__(self, plan: _Plan, widths: Mapping[Node, float], tops: Sequence[float], box_height: float) -> None:
        self._plan, self._tops, self._box_height = plan, tops, box_height
        self.x = {(slot, side): x for slot, x in plan.x.items() for side in (_ENTRY, _EXIT)}
        corridors = []
        for row in plan.rows[1:]:
            nodes = [-1, *(place for place, slot in enumerate(row) if not slot.passing), len(row)]
            for a, b in pairwise(nodes):
                low = plan.x[row[a]] + widths[row[a].node] / 2 + _APART if a >= 0 else -math.inf
                high = plan.x[row[b]] - widths[row[b].node] / 2 - _APART if b < len(row) else math.inf
                corridors += [(row[a + 1 : b], side, low, high) for side in (_ENTRY, _EXIT) if b > a + 1]
        for slots, side, low, high in corridors * _PULLS:
            ones = [1.0] * len(slots)
            wanted = spaced([self._taut(slot, side) for slot in slots], [_LANE + 3.0] * len(slots), ones)
            for place, (slot, x) in enumerate(zip(slots, wanted, strict=True)):
                self.x[slot, side] = max(
                    low + (_LANE + 3) * place, min(x, high - (_LANE + 3) * (len(slots) - 1 - place))
                )

    def point(self, slot: Slot, side: int) -> Point:
        return self.x[slot, side], self._tops[slot.layer] + self._box_height * side

    def _neighbours(self, slot: Slot, side: int) -> tuple[Point, Point]:
        """The points before and after on its way. Of several ways that join here, the one that goes through."""
        others, own = (self._plan.below if side == _EXIT else self._plan.above)[slot], self.point(slot, 1 - side)
        others = {each for each in others if each.passing} or others
        points = [self.point(each, 1 - side) for each in others] or [(self._plan.x[slot], own[1] + (side - 0.5) * 200)]
        beyond = fmean(x for x, _ in points), points[0][1]
        return (own, beyond) if side == _EXIT else (beyond, own)

    def _taut(self, slot: Slot, side: int) -> float:
        (x0, y0), (x1, y1) = self._neighbours(slot, side)
        return x0 + (x1 - x0) * (self.point(slot, side)[1] - y0) / (y1 - y0)

    def slope(self, slot: Slot, side: int) -> float:
        """As in monotone interpolation, so that a curve never swings out of its corridor."""
        if not slot.passing:
            return 0
        x, y = self.point(slot, side)
        before, after = ((own - x) / (height - y) for own, height in self._neighbours(slot, side))
        return 2 * before * after / (before + after) if before * after > 0 else 0


def _bend(start: Point, end: Point, slopes: tuple[float, float] = (0, 0)) -> Curve:
    third = (end[1] - start[1]) / 3
    return start, (start[0] + slopes[0] * third, start[1] + third), (end[0] - slopes[1] * third, end[1] - third), end


def forest_layout(
    analyses: Mapping[Node, Sequence[Analysis]],
    widths: Mapping[Node, float],
    box_height: float,
    words: Sequence[float],
    room: tuple[float, float],
) -> ForestLayout:
    """It may come out larger than the `room`. A part that has no analyses is a word."""
    layers = layers_of(analyses)
    gaps = _columns(layers, widths, words, room[0] - 24)
    plan = _Plan(analyses, layers, gaps)
    plan.untangle()
    plan.settle(widths)
    count = len(plan.rows) - 1
    margin = 2 + _LOOP_ROOM * any(slot.passing for slot in plan.rows[-1])
    gap = max(_LEAST_GAP, min((room[1] - margin) / count - box_height, _MOST_GAP))
    tops = [margin + (count - layer) * (box_height + gap) for layer in range(count + 1)]
    reach = {slot: _LANE if slot.passing else widths.get(slot.node, 0) / 2 for slot in plan.x}
    left = min(0.0, *(x - reach[slot] for slot, x in plan.x.items())) - 12
    right = max(gaps[-1], *(x + reach[slot] for slot, x in plan.x.items())) + 12
    plan.x = x = {slot: own - left for slot, own in plan.x.items()}
    boxes = {n: (x[Slot(n, layers[n])] - widths[n] / 2, tops[layers[n]], widths[n], box_height) for n in analyses}
    lanes = _Lanes(plan, widths, tops, box_height)

    def curves(junction: Point, route: Sequence[Slot]) -> list[Curve]:
        (x0, y0), (x1, y1) = junction, lanes.point(route[1], _ENTRY)
        if route[1].layer == route[0].layer:
            foot, end, over = lanes.point(route[1], _EXIT), (x[route[2]], y1), y1 - _LOOP_ROOM
            turn: Curve = (junction, (x0, y0 + 6), (foot[0], y0 + 6), foot)
            return [turn, _bend(foot, (x1, y1)), ((x1, y1), (x1, over), (end[0], over), end)]
        stops = [(slot, side) for slot in route[1:] for side in (_ENTRY, _EXIT)][:-1]
        direct = (x1 - x0) / (y1 - y0)
        slopes = [1.2 * direct, *(lanes.slope(*stop) for stop in stops)]
        points = [junction, *(lanes.point(*stop) for stop in stops)]
        # An edge arrives at its node at a slant, so that several that meet there can be told apart.
        slopes[-1] = 0.5 * (points[-1][0] - points[-2][0]) / (points[-1][1] - points[-2][1])
        return [_bend(*ends, own) for ends, own in zip(pairwise(points), pairwise(slopes), strict=True)]

    junctions, edges = {}, {}
    for node, own in analyses.items():
        routes = {each: [plan.route(node, part) for part in each.parts] for each in own}
        step = min(_JUNCTIONS_APART, widths[node] / len(own))
        for place, each in enumerate(sorted(own, key=lambda each: fmean([x[r[1]] for r in routes[each]] or [0]))):
            centre = x[Slot(node, layers[node])] + step * (place - (len(own) - 1) / 2)
            junctions[each] = centre, tops[layers[node]] + box_height + gap * 0.3
            edges[each] = [curves(junctions[each], route) for route in routes[each]]
    rising = ((each, at) for each in edges for at, part in enumerate(each.parts) if layers[part] == layers[each.node])
    return ForestLayout(right - left, tops[0], [own - left for own in gaps], boxes, junctions, edges, frozenset(rising))
