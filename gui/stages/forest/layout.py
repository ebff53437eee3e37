"""Where the nodes, junctions and edges of a packed forest go. Pure geometry."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from statistics import fmean
from typing import NamedTuple

from algorithms.engines.forest.chart import Analysis, Node
from gui.stages.forest.lanes import Curve, Lanes, Point
from gui.stages.forest.layers import CYCLE_ROOM, LANE_WIDTH, NODE_GAP, Edge, Plan, Slot, layers_of

_JUNCTION_GAP = 30
_JUNCTION_DROP = 8
_LONE_JUNCTION_DROP = 3
_WORD_PADDING = 26
_MOST_SPARE_WIDTH = 150
_WORD_GAP = 9.0
_PLAIN_GAP = 16.0
_RIVALS_GAP = 30.0
_MOST_STRETCH = 3.5
_WIDEST_GAP = 66
_LOOP_HEIGHT = 20
_LOOP_INSET = 6
"""How far from the corner of a node a loop begins or ends."""
_SIDE_MARGIN = 12


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def middle(self) -> float:
        return self.left + self.width / 2


@dataclass(frozen=True)
class ForestLayout:
    """The places of everything in a forest."""

    width: float
    height: float
    """The height down to the top of the words."""
    gaps: Sequence[float]
    """The x between the words."""
    boxes: Mapping[Node, Box]
    junctions: Mapping[Analysis, Point]
    edges: Mapping[Analysis, Sequence[Sequence[Curve]]]
    """The curves to each part."""
    loops: frozenset[Edge]
    """The edges of cycles."""

    def is_arch(self, analysis: Analysis) -> bool:
        """Whether an analysis is a unary rule on a cycle, which is drawn as one arch from node to node."""
        return len(analysis.parts) == 1 and Edge(analysis, 0) in self.loops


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
    gaps = _word_gaps(analyses, layers, widths, words, room_width - 2 * _SIDE_MARGIN)
    plan = Plan(analyses, layers, gaps)
    plan.untangle()
    plan.settle(widths)

    tops = _tops(plan, _least_layer_gaps(analyses, layers), box_height, room_height)
    reach = {slot: LANE_WIDTH if slot.passing else widths.get(slot.node, 0) / 2 for slot in plan.x}
    left = min(-_SIDE_MARGIN, *(x - reach[slot] - 2 for slot, x in plan.x.items()))
    right = max(gaps[-1] + _SIDE_MARGIN, *(x + reach[slot] + 2 for slot, x in plan.x.items()))
    plan.x = {slot: x - left for slot, x in plan.x.items()}
    boxes = {
        node: Box(plan.x[Slot(node, layers[node])] - widths[node] / 2, tops[layers[node]], widths[node], box_height)
        for node in analyses
    }

    junctions: dict[Analysis, Point] = {}
    for node, alternatives in analyses.items():
        branching = [analysis for analysis in alternatives if not _is_arch(plan, analysis)]
        junctions |= _junctions(plan, boxes[node], branching)
    curves = Lanes(plan, widths, tops, box_height).curves(junctions)
    every = [analysis for alternatives in analyses.values() for analysis in alternatives]
    all_edges = {analysis: [Edge(analysis, place) for place in range(len(analysis.parts))] for analysis in every}
    loops = [edge for edges in all_edges.values() for edge in edges if edge not in curves]
    for edge in loops:
        curve = _loop(edge, boxes, junctions)
        curves[edge] = [curve]
        junctions.setdefault(edge.analysis, _middle_of(curve))
    edges = {analysis: [curves[edge] for edge in all_edges[analysis]] for analysis in every}
    return ForestLayout(right - left, tops[0], [gap - left for gap in gaps], boxes, junctions, edges, frozenset(loops))


def least_height(analyses: Mapping[Node, Sequence[Analysis]], box_height: float) -> float:
    """Return a height that no layout of a forest is under. It is much cheaper than a layout."""
    gaps = _least_layer_gaps(analyses, layers_of(analyses))
    return len(gaps) * box_height + sum(gaps)


def _least_layer_gaps(analyses: Mapping[Node, Sequence[Analysis]], layers: Mapping[Node, int]) -> list[float]:
    """Return the gap under each layer, from the lowest upwards. Rivals need more room to part than one analysis."""
    gaps = [_WORD_GAP] + [_PLAIN_GAP] * (max(layers.values()) - 1)
    for node, alternatives in analyses.items():
        if len(alternatives) > 1:
            gaps[layers[node] - 1] = _RIVALS_GAP
    return gaps


def _tops(plan: Plan, least_gaps: Sequence[float], box_height: float, room: float) -> list[float]:
    """Return the top of each layer, from the words upwards. The gaps share the spare room in proportion."""
    margin = 2 + (_LOOP_HEIGHT + 6 if any(slot.node in plan.on_cycle for slot in plan.rows[-1]) else 0)
    stretch = max(1, min((room - margin - len(least_gaps) * box_height) / sum(least_gaps), _MOST_STRETCH))
    downwards = [box_height + min(gap * stretch, _WIDEST_GAP) for gap in reversed(least_gaps)]
    return list(accumulate(downwards, initial=float(margin)))[::-1]


def _is_arch(plan: Plan, analysis: Analysis) -> bool:
    return len(analysis.parts) == 1 and Edge(analysis, 0) not in plan.routes


def _junctions(plan: Plan, box: Box, analyses: Sequence[Analysis]) -> dict[Analysis, Point]:
    """Return the points under a node at which its analyses branch."""
    step = min(_JUNCTION_GAP, box.width / max(len(analyses), 1))
    first = box.middle - step * (len(analyses) - 1) / 2
    in_order = sorted(analyses, key=partial(_heading, plan, box.middle))
    y = box.top + box.height + (_JUNCTION_DROP if len(analyses) > 1 else _LONE_JUNCTION_DROP)
    return {analysis: (first + step * place, y) for place, analysis in enumerate(in_order)}


def _heading(plan: Plan, middle: float, analysis: Analysis) -> float:
    """Return the mean x that an analysis's edges go to first. Junctions in this order cross least."""
    routes = [plan.routes.get(Edge(analysis, position)) for position in range(len(analysis.parts))]
    return fmean([plan.x[route[1]] for route in routes if route] or [middle])


def _loop(edge: Edge, boxes: Mapping[Node, Box], junctions: Mapping[Analysis, Point]) -> Curve:
    """An edge of a cycle stays in its layer. Arches go right above it and left below it, so a cycle runs clockwise."""
    source = boxes[edge.analysis.node]
    target = boxes[edge.analysis.parts[edge.position]]
    near_side = target.left + _LOOP_INSET if target.left > source.left else target.left + target.width - _LOOP_INSET
    bottom = source.top + source.height
    if edge.analysis in junctions:
        start = junctions[edge.analysis]
        end = (near_side, bottom)
        apex = bottom + _LOOP_HEIGHT
    elif target.left >= source.left:
        start = (source.left + source.width - _LOOP_INSET, source.top)
        end = (target.left + _LOOP_INSET, source.top)
        apex = source.top - _LOOP_HEIGHT
    else:
        start = (source.left + _LOOP_INSET, bottom)
        end = (near_side, bottom)
        apex = bottom + _LOOP_HEIGHT
    lean = (end[0] - start[0]) / 6
    return start, (start[0] + lean, apex), (end[0] - lean, apex), end


def _middle_of(curve: Curve) -> Point:
    xs, ys = zip(*curve, strict=True)
    weights = (1, 3, 3, 1)
    return fmean(xs, weights), fmean(ys, weights)


def _word_gaps(
    analyses: Mapping[Node, Sequence[Analysis]],
    layers: Mapping[Node, int],
    widths: Mapping[Node, float],
    words: Sequence[float],
    room: float,
) -> list[float]:
    """A word's column holds the nodes that are over it alone, and gets its share of the spare room."""
    row_widths: dict[tuple[int, int], float] = defaultdict(float)
    for node, width in widths.items():
        if node.end == node.start + 1:
            is_on_cycle = any(layers[part] == layers[node] for analysis in analyses[node] for part in analysis.parts)
            row_widths[node.start, layers[node]] += width + NODE_GAP + (CYCLE_ROOM if is_on_cycle else 0)
    least = [word + _WORD_PADDING for word in words]
    for (place, _), width in row_widths.items():
        least[place] = max(least[place], width)
    overhang = max((width / 2 for node, width in widths.items() if node.start == node.end), default=0)
    spare = min(max(room - 2 * overhang - sum(least), 0) / len(least), _MOST_SPARE_WIDTH)
    return [0.0, *accumulate(width + spare for width in least)]
