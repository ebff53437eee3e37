"""The ways of a packed forest's edges between its nodes. Pure geometry."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from algorithms.engines.forest.chart import Analysis, Node
from gui.stages.forest.layers import NODE_GAP, Edge, Plan, Slot, spaced

Point = tuple[float, float]
Curve = tuple[Point, Point, Point, Point]
"""A cubic Bézier curve."""
_LANE_PITCH = 9
_CLEARANCE = 3
"""How far above and below the nodes of a layer a passing edge is already in its lane."""
_PORT_PITCH = 14
_LEAVING_SLANT = 0.4
_ARRIVAL_SLANT = 0.3
_PULLS = 10
_ENTRY = 0
_EXIT = 1
"""The two sides of a layer: its top and its bottom."""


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


class Lanes:
    """Where each passing edge enters its layer and leaves it: pulled taut, between the nodes on either side."""

    def __init__(self, plan: Plan, widths: Mapping[Node, float], tops: Sequence[float], box_height: float) -> None:
        self._plan = plan
        self._widths = widths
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
        clearance = _CLEARANCE if slot.passing else 0
        return self._x[slot, side], top + self._box_height + clearance if side == _EXIT else top - clearance

    def _neighbours(self, slot: Slot, side: int) -> tuple[Point, Point]:
        """Return the points before and after on a passing edge's way."""
        opposite = _ENTRY if side == _EXIT else _EXIT
        within = self._point(slot, opposite)
        (adjacent,) = self._plan.below[slot] if side == _EXIT else self._plan.above[slot]
        beyond = self._point(adjacent, opposite)
        return (within, beyond) if side == _EXIT else (beyond, within)

    def _taut(self, slot: Slot, side: int) -> float:
        """Return the x on the straight line between a point's neighbours."""
        (x0, y0), (x1, y1) = self._neighbours(slot, side)
        _, y = self._point(slot, side)
        return x0 + (x1 - x0) * (y - y0) / (y1 - y0)

    def _slope(self, slot: Slot, side: int) -> float:
        """The slope is that of monotone interpolation, so that a curve never swings out of its corridor."""
        point = self._point(slot, side)
        before, after = (_slope_between(point, neighbour) for neighbour in self._neighbours(slot, side))
        return 2 * before * after / (before + after) if before * after > 0 else 0

    def curves(self, junctions: Mapping[Analysis, Point]) -> dict[Edge, list[Curve]]:
        """Return each edge that leads downwards. Those to one node arrive side by side, in the order of their ways."""
        arriving = defaultdict(list)
        for edge, route in self._plan.routes.items():
            last = self._point(route[-2], _EXIT) if route[-2].passing else junctions[edge.analysis]
            arriving[route[-1]].append((last[0], edge))
        curves = {}
        for slot, edges in arriving.items():
            x, y = self._point(slot, _ENTRY)
            pitch = min(_PORT_PITCH, self._widths.get(slot.node, 2 * _PORT_PITCH) * 0.7 / len(edges))
            for place, (_, edge) in enumerate(sorted(edges, key=itemgetter(0))):
                port = (x + pitch * (place - (len(edges) - 1) / 2), y)
                curves[edge] = self._way(junctions[edge.analysis], self._plan.routes[edge], port)
        return curves

    def _way(self, junction: Point, route: Sequence[Slot], port: Point) -> list[Curve]:
        stops = [(slot, side) for slot in route[1:-1] for side in (_ENTRY, _EXIT)]
        points = [junction, *(self._point(*stop) for stop in stops), port]
        slopes = [_LEAVING_SLANT * _slope_between(junction, points[1]), *(self._slope(*stop) for stop in stops)]
        # An edge leaves and arrives steeply, so that it skims no other junction, no neighbouring node and no loop.
        slant = 0 if route[-1].node in self._plan.on_cycle else _ARRIVAL_SLANT
        slopes.append(slant * _slope_between(points[-2], port))
        return [_bend(*ends, end_slopes) for ends, end_slopes in zip(pairwise(points), pairwise(slopes), strict=True)]


def _slope_between(start: Point, end: Point) -> float:
    """Edges run downwards, so a slope is the change of x for each unit of y."""
    return (end[0] - start[0]) / (end[1] - start[1])


def _bend(start: Point, end: Point, slopes: tuple[float, float]) -> Curve:
    third = (end[1] - start[1]) / 3
    return start, (start[0] + slopes[0] * third, start[1] + third), (end[0] - slopes[1] * third, end[1] - third), end
