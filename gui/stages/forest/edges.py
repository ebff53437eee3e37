"""The edges of a small forest as paths, and how one analysis is drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainterPath

from algorithms.engines.forest.chart import Analysis, Node
from algorithms.pcfg.forest.symbols import WAYS
from gui.drawing.ink import Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.forest.layers import Edge
from gui.stages.forest.layout import ForestLayout
from gui.stages.forest.marks import NodeMarks

_SAMPLES = 12
_ARROW = 10
_ARCH_LABEL = 16


class Stroke(NamedTuple):
    """How an analysis is drawn."""

    colour: QColor
    width: float
    dashed: bool = False


@dataclass(frozen=True)
class Fitted:
    """A forest, laid out for a room."""

    layout: ForestLayout
    scale: float

    @cached_property
    def paths(self) -> dict[Analysis, QPainterPath]:
        return {analysis: _path(self.layout, analysis) for analysis in self.layout.edges}

    @cached_property
    def rects(self) -> dict[Node, QRectF]:
        return {node: QRectF(*box) for node, box in self.layout.boxes.items()}

    @cached_property
    def _outline(self) -> list[QPointF]:
        points = [path.pointAtPercent(step / _SAMPLES) for path in self.paths.values() for step in range(_SAMPLES)]
        return points + [rect.topLeft() for rect in self.rects.values()]

    def free_left(self, depth: float) -> float:
        """Return the width of the upper left corner that the forest leaves free down to a depth."""
        return min((point.x() for point in self._outline if point.y() < depth), default=self.layout.width)


def label_arches(ink: Ink, marks: NodeMarks, fitted: Fitted, badges: Sequence[QRectF]) -> list[QRectF]:
    """Write inside a loop what each of its rules costs, where there is room. Return the places of the loops."""
    taken = [*fitted.rects.values(), *badges]
    arches = []
    for analysis, (x, y) in fitted.layout.junctions.items():
        if fitted.layout.is_arch(analysis):
            ref = marks.terms.forest.grammar.ref(analysis.rule)
            text = "× " + marks.view.text(ref)
            inwards = 1 if y < fitted.rects[analysis.node].top() else -1
            rect = QRectF(0, 0, text_width(text, SMALLEST_TEXT), SMALLEST_TEXT)
            rect.moveCenter(QPointF(x, y + inwards * _ARCH_LABEL))
            if WAYS not in marks.frame.symbols and not any(rect.intersects(other) for other in taken):
                ink.centred(rect, text, SMALLEST_TEXT, ink.theme.transition)
                ink.hit(rect, ref)
                taken.append(rect)
            arches += [rect, fitted.paths[analysis].boundingRect()]
    return arches


def draw_analysis(ink: Ink, fitted: Fitted, analysis: Analysis, stroke: Stroke) -> None:
    """Draw an analysis's junction and edges. An edge of a cycle gets an arrowhead."""
    ink.curve(fitted.paths[analysis], *stroke)
    ink.circle(QPointF(*fitted.layout.junctions[analysis]), 2.2 + stroke.width / 2.5, stroke.colour)
    for position, curves in enumerate(fitted.layout.edges[analysis]):
        if Edge(analysis, position) in fitted.layout.loops:
            _, _, tail, tip = curves[-1]
            ink.arrowhead(QPointF(*tip), QPointF(*tail), stroke.colour, _ARROW + stroke.width)


def _path(layout: ForestLayout, analysis: Analysis) -> QPainterPath:
    """Return the line from a node down to the junction of an analysis, and from there to each part."""
    box = layout.boxes[analysis.node]
    x, y = layout.junctions[analysis]
    path = QPainterPath()
    if not layout.is_arch(analysis):
        path.moveTo(x, box.top + box.height)
        path.lineTo(x, y)
    for curves in layout.edges[analysis]:
        path.moveTo(*curves[0][0])
        for _, *points in curves:
            path.cubicTo(*(QPointF(*point) for point in points))
    return path
