"""Where the nodes, junctions and edges of a packed forest go. Pure geometry."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, pairwise
from statistics import fmean
from typing import NamedTuple

from algorithms.engines.forest.chart import Analysis, Node
from gui.stages.forest.layers import LANE_WIDTH, NODE_GAP, Plan, Slot, layers_of, spaced

Point = tuple[float, float]
Curve = tuple[Point, Point, Point, Point]
"""A cubic Bézier curve."""
_JUNCTION_GAP = 26
_WORD_PADDING = 20
_MOST_SPARE_WIDTH = 110
_LEAST_LAYER_GAP = 21
_MOST_LAYER_GAP = 48
_LOOP_ROOM = 12
_SIDE_MARGIN = 12
_LANE_PITCH = LANE_WIDTH + 3
_PULLS = 14
_ENTRY = 0
_EXIT = 1
"""The two sides of a layer: its top and its bottom."""


@dataclass(frozen=True)
class ForestLayout:
    """The places of everything in a forest."""

    width: float
    height: float
    """The height down to the top of the words."""
    gaps: Sequence[float]
    """The x between the words."""
    boxes: Mapping[Node, tuple[float, float, float, float]]
    junctions: Mapping[Analysis, Point]
    edges: Mapping[Analysis, Sequence[Sequence[Curve]]]
    """The curves from the junction to each part."""
    rising: frozenset[tuple[Analysis, int]]
    """The edges that close a cycle."""


def forest_layout(
    analyses: Mapping[Node, Sequence[Analysis]],
    widths: Mapping[Node, float],
    box_height: float,
    words: Sequence[float],
    room: tuple[float, float],
) -> ForestLayout:
    """Lay out a forest, which may come out larger than the `room`. A part that has no analyses is a word."""
    room_width, room_height = room
    layers = layers_of(analyses)
    gaps = _word_gaps(layers, widths, words, room_width - 2 * _SIDE_MARGIN)
    plan = Plan(analyses, layers, gaps)
    plan.untangle()
    plan.settle(widths)

    layer_count = len(plan.rows) - 1
    margin = 2 + (_LOOP_ROOM if any(slot.passing for slot in plan.rows[-1]) else 0)
    layer_gap = max(_LEAST_LAYER_GAP, min((room_height - margin) / layer_count - box_height, _MOST_LAYER_GAP))
    tops = [margin + (layer_count - layer) * (box_height + layer_gap) for layer in range(layer_count + 1)]
    reach = {slot: LANE_WIDTH if slot.passing else widths.get(slot.node, 0) / 2 for slot in plan.x}
    left = min(0.0, *(x - reach[slot] for slot, x in plan.x.items())) - _SIDE_MARGIN
    right = max(gaps[-1], *(x + reach[slot] for slot, x in plan.x.items())) + _SIDE_MARGIN
    plan.x = {slot: x - left for slot, x in plan.x.items()}
    lanes = _Lanes(plan, widths, tops, box_height)

    boxes = {}
    junctions = {}
    edges = {}
    for node, alternatives in analyses.items():
        centre = plan.x[Slot(node, layers[node])]
        top = tops[layers[node]]
        boxes[node] = (centre - widths[node] / 2, top, widths[node], box_height)
        step = min(_JUNCTION_GAP, widths[node] / len(alternatives))
        for place, analysis in enumerate(sorted(alternatives, key=partial(_heading, plan))):
            junction = (centre + step * (place - (len(alternatives) - 1) / 2), top + box_height + layer_gap * 0.3)
            junctions[analysis] = junction
            edges[analysis] = [lanes.curves(junction, plan.route(node, part)) for part in analysis.parts]
    rising = frozenset(
        (analysis, place)
        for analysis in edges
        for place, part in enumerate(analysis.parts)
        if layers[part] == layers[analysis.node]
    )
    return ForestLayout(right - left, tops[0], [gap - left for gap in gaps], boxes, junctions, edges, rising)


def _heading(plan: Plan, analysis: Analysis) -> float:
    """Return the mean x that an analysis's edges go to first. Junctions in this order cross least."""
    first_stops = [plan.route(analysis.node, part)[1] for part in analysis.parts]
    return fmean([plan.x[slot] for slot in first_stops] or [0])


def _word_gaps(
    layers: Mapping[Node, int], widths: Mapping[Node, float], words: Sequence[float], room: float
) -> list[float]:
    """A word's column holds the nodes that are over it alone, and gets its share of the spare room."""
    row_widths: dict[tuple[int, int], float] = defaultdict(float)
    for node, width in widths.items():
        if node.end == node.start + 1:
            row_widths[node.start, layers[node]] += width + NODE_GAP
    least = [word + _WORD_PADDING for word in words]
    for (place, _), width in row_widths.items():
        least[place] = max(least[place], width)
    spare = min(max(room - sum(least), 0) / len(least), _MOST_SPARE_WIDTH)
    return [0.0, *accumulate(width + spare for width in least)]


class _Corridor(NamedTuple):
    """The edges that pass a layer between two nodes, and the room that they have."""

    slots: Sequence[Slot]
    left: float
    right: float


def _corridors(plan: Plan, widths: Mapping[Node, float]) -> list[_Corridor]:
    corridors = []
    for row in plan.rows[1:]:
        nodes = [place for place, slot in enumerate(row) if not slot.passing]
        for before, after in pairwise([-1, *nodes, len(row)]):
            left = -math.inf
            right = math.inf
            if before >= 0:
                left = plan.x[row[before]] + widths[row[before].node] / 2 + NODE_GAP
            if after < len(row):
                right = plan.x[row[after]] - widths[row[after].node] / 2 - NODE_GAP
            if after > before + 1:
                corridors.append(_Corridor(row[before + 1 : after], left, right))
    return corridors


class _Lanes:
    """Where each passing edge enters its layer and leaves it: pulled taut, between the nodes on either side."""

    def __init__(self, plan: Plan, widths: Mapping[Node, float], tops: Sequence[float], box_height: float) -> None:
        self._plan = plan
        self._tops = tops
        self._box_height = box_height
        self._x = {(slot, side): x for slot, x in plan.x.items() for side in (_ENTRY, _EXIT)}
        for corridor in _corridors(plan, widths) * _PULLS:
            self._pull(corridor, _ENTRY)
            self._pull(corridor, _EXIT)

    def _pull(self, corridor: _Corridor, side: int) -> None:
        count = len(corridor.slots)
        taut = [self._taut(slot, side) for slot in corridor.slots]
        wanted = spaced(taut, widths=[_LANE_PITCH] * count, weights=[1.0] * count)
        for place, (slot, x) in enumerate(zip(corridor.slots, wanted, strict=True)):
            leftmost = corridor.left + _LANE_PITCH * place
            rightmost = corridor.right - _LANE_PITCH * (count - 1 - place)
            self._x[slot, side] = max(leftmost, min(x, rightmost))

    def _point(self, slot: Slot, side: int) -> Point:
        top = self._tops[slot.layer]
        return self._x[slot, side], top + self._box_height if side == _EXIT else top

    def _neighbours(self, slot: Slot, side: int) -> tuple[Point, Point]:
        """Return the points before and after on an edge's way. Of ways that join here, those that go on count."""
        opposite = _ENTRY if side == _EXIT else _EXIT
        within = self._point(slot, opposite)
        adjacent = self._plan.below[slot] if side == _EXIT else self._plan.above[slot]
        passing = {other for other in adjacent if other.passing}
        points = [self._point(other, opposite) for other in passing or adjacent]
        if points:
            beyond = (fmean(x for x, _ in points), points[0][1])
        else:
            beyond = (self._plan.x[slot], within[1] + (100 if side == _EXIT else -100))
        return (within, beyond) if side == _EXIT else (beyond, within)

    def _taut(self, slot: Slot, side: int) -> float:
        """Return the x on the straight line between a point's neighbours."""
        (x0, y0), (x1, y1) = self._neighbours(slot, side)
        _, y = self._point(slot, side)
        return x0 + (x1 - x0) * (y - y0) / (y1 - y0)

    def _slope(self, slot: Slot, side: int) -> float:
        """The slope is that of monotone interpolation, so that a curve never swings out of its corridor."""
        if not slot.passing:
            return 0
        point = self._point(slot, side)
        before, after = (_slope_between(point, neighbour) for neighbour in self._neighbours(slot, side))
        return 2 * before * after / (before + after) if before * after > 0 else 0

    def curves(self, junction: Point, route: Sequence[Slot]) -> list[Curve]:
        """Return an edge, from its junction to its part."""
        if route[1].layer == route[0].layer:
            return self._loop(junction, passing=route[1], part=route[2])
        stops = [(slot, side) for slot in route[1:] for side in (_ENTRY, _EXIT)][:-1]
        points = [junction, *(self._point(*stop) for stop in stops)]
        slopes = [1.2 * _slope_between(junction, points[1]), *(self._slope(*stop) for stop in stops)]
        # An edge arrives at its node at a slant, so that several that meet there can be told apart.
        slopes[-1] = 0.5 * _slope_between(points[-2], points[-1])
        return [_bend(*ends, end_slopes) for ends, end_slopes in zip(pairwise(points), pairwise(slopes), strict=True)]

    def _loop(self, junction: Point, passing: Slot, part: Slot) -> list[Curve]:
        """An edge that closes a cycle turns round, rises through its own layer, and comes down on its part."""
        junction_x, junction_y = junction
        foot = self._point(passing, _EXIT)
        head = self._point(passing, _ENTRY)
        end = (self._plan.x[part], head[1])
        over = head[1] - _LOOP_ROOM
        turn = (junction, (junction_x, junction_y + 6), (foot[0], junction_y + 6), foot)
        arch = (head, (head[0], over), (end[0], over), end)
        return [turn, _bend(foot, head), arch]


def _slope_between(start: Point, end: Point) -> float:
    """Edges run downwards, so a slope is the change of x for each unit of y."""
    return (end[0] - start[0]) / (end[1] - start[1])


def _bend(start: Point, end: Point, slopes: tuple[float, float] = (0, 0)) -> Curve:
    third = (end[1] - start[1]) / 3
    return start, (start[0] + slopes[0] * third, start[1] + third), (end[0] - slopes[1] * third, end[1] - third), end
