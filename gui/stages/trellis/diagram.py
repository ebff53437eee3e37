"""The model as a state diagram: states on a ring, arrows as thick as they are likely."""

import math
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainterPath

from algorithms.display.typesetting import Span
from algorithms.hmm.diagram import StateGraph, state_graph
from algorithms.hmm.scenes import DiagramScene
from algorithms.language import tr
from algorithms.problems.messages import excerpt
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import END, Role, shown
from algorithms.steps.tables import Label
from gui.drawing.ink import Align, Ink, pill_rect
from gui.drawing.lettering import line_width, text_width
from gui.drawing.view import View
from gui.stages.stage import Stage

_NODE_HEIGHT, _BEND, _LOOP, _EMISSION_LINE = 32, 20, 40, 14
_ALL_NAMED, _NOTABLE = 18, 0.2
"""With more arrows than the first, only those at least as likely as the second carry their number."""


class _Arrow(NamedTuple):
    lit: bool
    probability: float
    ref: Ref
    path: QPainterPath


def ring(states: list[Label], width: float, height: float) -> dict[Label, tuple[float, float]]:
    """The first state at the left, the end at the right, and the others along the upper and the lower arc."""
    has_end = states[-1] == (END,)
    inner = states[1 : len(states) - has_end]
    upper, lower = inner[: (len(inner) + 1) // 2], inner[(len(inner) + 1) // 2 :]
    angles = {states[0]: math.pi} | ({states[-1]: 0.0} if has_end else {})
    # Equal steps across, not equal angles: on a flat ellipse those would crowd the ends.
    for arc, sign in ((upper, 1), (lower[::-1], -1)):
        for place, state in enumerate(arc, 1):
            angles[state] = sign * math.acos(2 * place / (len(arc) + 1) - 1 if has_end else 1.7 * place / len(arc) - 1)
    return {state: (width / 2 * math.cos(angle), -height / 2 * math.sin(angle)) for state, angle in angles.items()}


class DiagramStage(Stage[DiagramScene]):
    def __init__(self, scene: DiagramScene) -> None:
        super().__init__(scene)
        self._graph = lru_cache(maxsize=8)(lambda wanted: state_graph(scene.trellis, wanted))

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        graph: StateGraph = self._graph(())
        if not graph.whole:
            graph = self._graph(tuple(ref.quantity for ref in view.working.refs))
            ink.text(0, height - 10, tr("Only some states: those of this step, and likely ones."), 11, ink.theme.muted)
        self.scale *= self.zoom
        self.across.fit(width, width / self.zoom)
        self.down.fit(height, height / self.zoom)
        node_width = min(max(text_width(shown(*state), 13, True) for state in graph.states), 130) + 24
        margin = _NODE_HEIGHT / 2 + 3 * _EMISSION_LINE + 14
        places = ring(graph.states, min(width - node_width - 16, 260 + 110 * len(graph.states)), height - 2 * margin)
        nodes = {
            state: QRectF(x - node_width / 2, y - _NODE_HEIGHT / 2, node_width, _NODE_HEIGHT)
            for state, (x, y) in places.items()
        }
        with ink.frame(scale=self.zoom), ink.frame(x=width / 2 - self.across.offset, y=height / 2 - self.down.offset):
            arrows = self._arcs(ink, view, graph, nodes)
            taken = [rect.adjusted(-2, -2, 2, 2) for rect in nodes.values()]
            for state, rect in nodes.items():
                current = state == view.current.index or (state == (END,) and END in view.current.index)
                ink.box(rect, ink.theme.text if current else ink.theme.paper, ink.theme.text, 1.4, _NODE_HEIGHT / 2)
                colour, centre = ink.theme.paper if current else ink.theme.text, rect.center()
                ink.text(centre.x(), centre.y(), shown(*state), 13, colour, Align.CENTRE, True, node_width - 14)
                self._emissions(ink, view, graph.emissions.get(state, []), rect, taken)
            self._numbers(ink, view, arrows, taken)

    def _arcs(self, ink: Ink, view: View, graph: StateGraph, nodes: dict[Label, QRectF]) -> list[_Arrow]:
        """Draw the arrows, and return them with the most telling first."""
        arrows = []
        for (source, target), ref in graph.arcs.items():
            both_ways = (target, source) in graph.arcs
            path = _loop(nodes[source]) if source == target else _curve(nodes[source], nodes[target], both_ways)
            arrows.append(
                _Arrow(ref.quantity in view.sources or ref.quantity == ink.hover, min(float(ref.number), 1), ref, path)
            )
        arrows.sort(key=lambda arrow: arrow[:2])
        for lit, p, _, path in arrows:
            colour = ink.theme.transition if lit else ink.theme.tint(ink.theme.muted, min(0.16 + 1.6 * p, 0.9))
            _arrow(ink, path, colour, 0.8 + 2.6 * p + lit)
        return arrows[::-1]

    def _numbers(self, ink: Ink, view: View, arrows: list[_Arrow], taken: list[QRectF]) -> None:
        for lit, p, ref, path in arrows:
            if lit or len(arrows) <= _ALL_NAMED or p >= _NOTABLE:
                spots, text = map(path.pointAtPercent, (0.5, 0.36, 0.64, 0.25, 0.75)), view.text(ref)
                free = (spot for spot in spots if not any(rect.intersects(pill_rect(spot, text)) for rect in taken))
                if (spot := next(free, None)) is not None:
                    taken.append(ink.pill(spot, text, ink.theme.transition if lit else ink.theme.muted, ref=ref))

    def _emissions(self, ink: Ink, view: View, refs: list[Ref], node: QRectF, taken: list[QRectF]) -> None:
        """A state's likeliest words, outside the ring, as far as there is room."""
        top = node.top() - 4 - _EMISSION_LINE * len(refs) if node.center().y() < 0 else node.bottom() + 4
        for place, ref in enumerate(refs):
            text = f"{excerpt(str(ref.quantity.arguments[0]), 12)}  {view.text(ref)}"
            line = (Span(text, Role.EMISSION, ref.quantity in view.sources, ref=ref),)
            rect = QRectF(node.x() + 24, top + place * _EMISSION_LINE, line_width(line, 11), _EMISSION_LINE - 0.1)
            if not any(other.intersects(rect) for other in taken):
                ink.line(rect.x(), rect.center().y(), line, 11)
                taken.append(rect)


def _curve(source: QRectF, target: QRectF, bent: bool) -> QPainterPath:
    between = QLineF(source.center(), target.center())
    normal = between.normalVector().unitVector()
    control = between.center() + QPointF(normal.dx(), normal.dy()) * (_BEND * 1.5 if bent else 0)
    path = QPainterPath(_border(source, control))
    path.quadTo(control, _border(target, control))
    return path


def _border(node: QRectF, towards: QPointF) -> QPointF:
    """Where the line from a node's centre leaves it."""
    way = towards - node.center()
    reach = (abs(way.x() / (node.width() / 2 + 2)) ** 3 + abs(way.y() / (node.height() / 2 + 2)) ** 3) ** (1 / 3)
    return node.center() + way / max(reach, 1e-9)


def _loop(node: QRectF) -> QPainterPath:
    """On the outer left shoulder, which the emissions leave free."""
    outwards = -1 if node.center().y() < 0 else 1
    start, end = (
        QPointF(node.x() + 3, node.center().y() + outwards * 9),
        QPointF(node.x() + 17, node.center().y() + outwards * 17),
    )
    path = QPainterPath(start)
    path.cubicTo(start + QPointF(-_LOOP * 1.2, outwards * _LOOP * 0.7), end + QPointF(-8, outwards * _LOOP * 1.3), end)
    return path


def _arrow(ink: Ink, path: QPainterPath, colour: QColor, width: float) -> None:
    ink.curve(path, colour, width)
    tip, tail = path.pointAtPercent(1), path.pointAtPercent(path.percentAtLength(max(path.length() - 8, 0)))
    ink.arrowhead(tip + (tip - tail) / 4, tail, colour, 7 + 1.8 * width)
