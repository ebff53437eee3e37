"""The edges of a tree, with its head spines, and the arrows from traces to their fillers."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from enum import IntEnum, auto
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainterPath

from algorithms.pcfg.scenes.trees import Added, Drawn, Mark
from gui.drawing.ink import Ink
from gui.stages.trees.labels import LINK_WIDTH, SPINE_WIDTH, colour_of_addition

_THIN = 1.1
_STRONG = 2.2
_FAINT = 0.45
_FLATTEST = 22
"""How many times as wide as high a slanting edge may be."""
_BAR_PLACE = 0.4
_LINK_SAG = 20
_LINK_ENDS = (0.3, 0.38, 0.46, -0.38)
"""Where an arrow may end, in widths of the filler's label from its middle towards the trace."""
_LINK_SAMPLES = 40
_ARROWHEAD = 9
_Place = tuple[float, float, float, float]
"""A rectangle in a form that can be a key: its left, top, width and height."""


class Edge(NamedTuple):
    """The line from a constituent down to one of its daughters."""

    start: QPointF
    end: QPointF
    mother: int
    """The place of the constituent."""
    daughter: int
    """Which of its daughters the edge leads to."""
    to_word: bool
    is_derived: bool


class _Style(IntEnum):
    """The styles of edges, in the order in which they are drawn."""

    TO_COME = auto()
    STEM = auto()
    PLAIN = auto()
    RIVAL = auto()
    SPINE = auto()
    UNSEEN = auto()
    LIT = auto()


def _is_lit(drawn: Drawn, edge: Edge) -> bool:
    if edge.mother in drawn.lit_daughters:
        return edge.daughter in drawn.lit_daughters[edge.mother]
    return drawn.marks.get(edge.mother) in (Mark.CURRENT, Mark.LIT)


def _style_of(drawn: Drawn, edge: Edge) -> _Style:
    if not edge.is_derived:
        return _Style.TO_COME
    if _is_lit(drawn, edge):
        return _Style.LIT
    if drawn.marks.get(edge.mother) is Mark.UNSEEN:
        return _Style.UNSEEN
    if drawn.heads.get(edge.mother) == edge.daughter:
        return _Style.SPINE
    if edge.mother in drawn.differing:
        return _Style.RIVAL
    return _Style.STEM if edge.to_word else _Style.PLAIN


def _lines_of(edge: Edge, drop: float, is_square: bool) -> list[QLineF]:
    """An edge to a word bends after the `drop` of one level, and goes straight down to the baseline."""
    start = edge.start
    end = edge.end
    if not (is_square or edge.to_word) or start.x() == end.x():
        return [QLineF(start, end)]
    if is_square:
        corners = [QPointF(x, start.y() + drop * _BAR_PLACE) for x in (start.x(), end.x())]
    else:
        corners = [QPointF(end.x(), start.y() + drop)]
    return [QLineF(*ends) for ends in pairwise([start, *corners, end])]


def draw_edges(ink: Ink, drawn: Drawn, edges: Iterable[Edge], drop: float, longest: float) -> None:
    """Where the `longest` edge of a tree would be too flat to be told from its sisters, all are drawn square."""
    is_square = longest > _FLATTEST * drop
    batches: dict[_Style, list[QLineF]] = defaultdict(list)
    for edge in edges:
        batches[_style_of(drawn, edge)] += _lines_of(edge, drop, is_square)
    theme = ink.theme
    pens = {
        _Style.TO_COME: (theme.line, _THIN),
        _Style.STEM: (theme.tint(theme.muted, _FAINT), _THIN),
        _Style.PLAIN: (theme.muted, _THIN),
        _Style.RIVAL: (theme.rival(drawn.rival or 0), _STRONG),
        _Style.SPINE: (colour_of_addition(Added.HEAD, theme), SPINE_WIDTH),
        _Style.UNSEEN: (theme.error, _STRONG),
        _Style.LIT: (theme.transition, SPINE_WIDTH),
    }
    for style, (colour, width) in pens.items():
        ink.strokes(batches[style], colour, width, dashed=style is _Style.UNSEEN)


def _link_path(trace: QRectF, end: QPointF) -> QPainterPath:
    """Return a curve that leaves a trace sideways, and comes up to its `end` from below."""
    start = QPointF(trace.left() if end.x() < trace.center().x() else trace.right(), trace.center().y())
    bend = QPointF(end.x(), max(start.y(), end.y()) + _LINK_SAG)
    path = QPainterPath(start)
    path.cubicTo(bend, bend, end)
    return path


def _crossings(path: QPainterPath, labels: Iterable[QRectF]) -> int:
    """Count the points along a curve that lie in a label."""
    bounds = path.boundingRect()
    near = [label for label in labels if label.intersects(bounds)]
    points = [path.pointAtPercent(sample / _LINK_SAMPLES) for sample in range(1, _LINK_SAMPLES)]
    return sum(label.contains(point) for label in near for point in points)


@lru_cache(maxsize=64)
def _link_end(trace_place: _Place, filler_place: _Place, label_places: tuple[_Place, ...]) -> QPointF:
    """Choose the point at the filler's foot to which the way crosses labels least. The search is slow, and so kept."""
    trace = QRectF(*trace_place)
    filler = QRectF(*filler_place)
    labels = [QRectF(*place) for place in label_places]
    towards_trace = filler.width() if filler.center().x() < trace.center().x() else -filler.width()
    ends = [QPointF(filler.center().x() + place * towards_trace, filler.bottom()) for place in _LINK_ENDS]
    return min(ends, key=lambda end: _crossings(_link_path(trace, end), labels))


def _place_of(rect: QRectF) -> _Place:
    return rect.x(), rect.y(), rect.width(), rect.height()


def draw_link(ink: Ink, trace: QRectF, filler: QRectF, labels: Sequence[QRectF]) -> None:
    """Draw an arrow from the label of a trace to the foot of its filler's, by the way that crosses `labels` least."""
    end = _link_end(_place_of(trace), _place_of(filler), tuple(map(_place_of, labels)))
    ink.curve(_link_path(trace, end), ink.theme.warning, LINK_WIDTH, dashed=True)
    ink.arrowhead(end, end + QPointF(0, _LINK_SAG), ink.theme.warning, _ARROWHEAD)
