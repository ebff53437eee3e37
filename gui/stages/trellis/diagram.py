"""The model as a state diagram: states on a ring, arrows as thick as they are likely."""

import math
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainterPath, QPolygonF

from algorithms.display.typesetting import Span
from algorithms.hmm.pictures.diagram import StateGraph, state_graph
from algorithms.hmm.scenes import DiagramScene
from algorithms.language import tr
from algorithms.problems.messages import excerpt
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import END, Role, shown
from algorithms.steps.tables import Label
from gui.drawing.ink import Ink, pill_rect
from gui.drawing.legend import LINE_HEIGHT, Legend, LegendEntry
from gui.drawing.lettering import SMALLEST_TEXT, line_width, text_width
from gui.drawing.shares import share_width
from gui.stages.stage import Stage
from gui.stages.trellis.swatches import wedge_swatch
from gui.state.view import View

_NODE_HEIGHT = 32
_NODE_GAP = 40
_BEND = 36
_PIECES = 18
"""A shaft is drawn in this many straight pieces, so that it can stop short at its head."""
_LOOP = 40
_EMISSION_LINE = 16
_NAME_SIZE = 15
_WIDEST_ARROW = 11
_LEGEND = LINE_HEIGHT + 2
_ROOM_FOR_THREE_WORDS = 300
_MOST_NUMBERED_ARROWS = 18
_NOTABLE_PROBABILITY = 0.2
"""Where there are too many arrows, only those at least this likely carry their number."""
_NUMBER_SPOTS = (0.5, 0.36, 0.64, 0.25, 0.75)
"""The places along an arrow that are tried for its number."""


class _Arrow(NamedTuple):
    is_lit: bool
    probability: float
    ref: Ref
    path: QPainterPath


def ring(states: list[Label], width: float, height: float) -> dict[Label, tuple[float, float]]:
    """Put the first state at the left, the end at the right, and the others along the upper and the lower arc."""
    has_end = states[-1] == (END,)
    inner = states[1:-1] if has_end else states[1:]
    upper_count = (len(inner) + 1) // 2
    angles = {states[0]: math.pi}
    if has_end:
        angles[states[-1]] = 0.0
    # The steps across are equal, and not the angles: on a flat ellipse those would crowd the ends.
    for arc, sign in ((inner[:upper_count], 1), (inner[upper_count:][::-1], -1)):
        for place, state in enumerate(arc, start=1):
            across = 2 * place / (len(arc) + 1) if has_end else 1.7 * place / len(arc)
            angles[state] = sign * math.acos(across - 1)
    return {state: (width / 2 * math.cos(angle), -height / 2 * math.sin(angle)) for state, angle in angles.items()}


class DiagramStage(Stage[DiagramScene]):
    """Of a large model, it shows only the states of the current step and some likely ones."""

    def __init__(self, scene: DiagramScene) -> None:
        super().__init__(scene)
        self._graph = lru_cache(maxsize=8)(lambda wanted: state_graph(scene.trellis, wanted))

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        graph: StateGraph = self._graph(())
        if not graph.whole:
            graph = self._graph(tuple(ref.quantity for ref in view.working.refs))
        height -= _LEGEND
        _legend(ink, graph, width).draw(ink, 4, height)
        self.scale *= self.zoom
        window = width / self.zoom
        width = max(width, (_node_width(graph) + _NODE_GAP) * (len(graph.states) // 2 + 2))
        self.across.fit(width, window)
        self.down.fit(height, height / self.zoom)
        words = 3 if height >= _ROOM_FOR_THREE_WORDS else 1
        nodes = _place_states(graph, width, height, words)
        x = width / 2 - self.across.offset
        y = height / 2 - self.down.offset
        border = QRectF(-x, -y, window, height / self.zoom)
        with ink.frame(QRectF(0, 0, window * self.zoom, height), scale=self.zoom), ink.frame(x=x, y=y):
            arrows = _arrows_of(graph, nodes, view, ink)
            for arrow in arrows:
                _draw_arrow(ink, arrow)
            taken = [rect.adjusted(-2, -2, 2, 2) for rect in nodes.values()]
            for state, rect in nodes.items():
                _draw_state(ink, view, state, rect, is_whole=border.contains(rect))
                _draw_emissions(ink, view, graph.emissions.get(state, [])[:words], rect, taken, border)
            _draw_numbers(ink, view, arrows[::-1], taken, border)


def _legend(ink: Ink, graph: StateGraph, width: float) -> Legend:
    theme = ink.theme
    entries = [
        LegendEntry(tr("probability of the transition"), wedge_swatch(theme.muted)),
        LegendEntry(tr("this step"), wedge_swatch(theme.transition, tint=1)),
        LegendEntry(tr("likeliest words"), colour=theme.emission),
    ]
    if not graph.whole:
        entries.insert(0, LegendEntry(tr("Only some states: those of this step, and likely ones.")))
    return Legend(entries, width - 8, most_lines=1)


def _node_width(graph: StateGraph) -> float:
    return min(max(text_width(shown(*state), _NAME_SIZE, bold=True) for state in graph.states), 130) + 24


def _place_states(graph: StateGraph, width: float, height: float, words: int) -> dict[Label, QRectF]:
    """Above and below the ring there is room for so many `words` of each state."""
    node_width = _node_width(graph)
    margin = _NODE_HEIGHT / 2 + max(words * _EMISSION_LINE + 6, _LOOP)
    ring_width = min(width - node_width - 16, 300 + 150 * len(graph.states))
    return {
        state: QRectF(x - node_width / 2, y - _NODE_HEIGHT / 2, node_width, _NODE_HEIGHT)
        for state, (x, y) in ring(graph.states, ring_width, height - 2 * margin).items()
    }


def _arrows_of(graph: StateGraph, nodes: dict[Label, QRectF], view: View, ink: Ink) -> list[_Arrow]:
    """Return the arrows from the least important to the most: the lit ones, and before them the likely ones."""
    arrows = []
    for (source, target), ref in graph.arcs.items():
        if source == target:
            path = _loop(nodes[source])
        else:
            path = _curve(nodes[source], nodes[target], bent=(target, source) in graph.arcs)
        is_lit = ref.quantity in view.sources or ref.quantity == ink.hover
        arrows.append(_Arrow(is_lit, min(float(ref.number), 1), ref, path))
    return sorted(arrows, key=lambda arrow: (arrow.is_lit, arrow.probability))


def _draw_arrow(ink: Ink, arrow: _Arrow) -> None:
    theme = ink.theme
    path = arrow.path
    colour = theme.transition if arrow.is_lit else theme.tint(theme.muted, min(0.3 + arrow.probability, 0.55))
    width = max(share_width(arrow.probability, _WIDEST_ARROW), 1.5 if arrow.is_lit else 0)
    head = min(7 + 1.4 * width, path.length() / 2)
    end_of_shaft = path.percentAtLength(path.length() - 0.8 * head)
    shaft = [path.pointAtPercent(end_of_shaft * piece / _PIECES) for piece in range(_PIECES + 1)]
    curve = QPainterPath()
    curve.addPolygon(QPolygonF(shaft))
    ink.curve(curve, colour, width)
    ink.arrowhead(path.pointAtPercent(1), shaft[-1], colour, head)


def _draw_state(ink: Ink, view: View, state: Label, rect: QRectF, is_whole: bool) -> None:
    theme = ink.theme
    is_current = state == view.current.index or (state == (END,) and END in view.current.index)
    colour = theme.paper if is_current else theme.text
    ink.box(rect, theme.text if is_current else theme.paper, theme.text, width=1.4, radius=_NODE_HEIGHT / 2)
    if is_whole:
        ink.centred(rect, shown(*state), _NAME_SIZE, colour, bold=True, fit=rect.width() - 14)


def _draw_numbers(ink: Ink, view: View, arrows: list[_Arrow], taken: list[QRectF], border: QRectF) -> None:
    """Write each arrow's probability at the first spot that is free. The earlier arrows choose first."""
    for arrow in arrows:
        if len(arrows) > _MOST_NUMBERED_ARROWS and not arrow.is_lit and arrow.probability < _NOTABLE_PROBABILITY:
            continue
        text = view.text(arrow.ref)
        for spot in map(arrow.path.pointAtPercent, _NUMBER_SPOTS):
            rect = pill_rect(spot, text)
            if border.contains(rect) and not any(map(rect.intersects, taken)):
                colour = ink.theme.transition if arrow.is_lit else ink.theme.muted
                taken.append(ink.pill(spot, text, colour, ref=arrow.ref))
                break


def _draw_emissions(ink: Ink, view: View, refs: list[Ref], node: QRectF, taken: list[QRectF], border: QRectF) -> None:
    """Write a state's likeliest words outside the ring, as far as there is room inside the `border`."""
    top = node.top() - 4 - _EMISSION_LINE * len(refs) if node.center().y() < 0 else node.bottom() + 4
    for place, ref in enumerate(refs):
        text = f"{excerpt(str(ref.quantity.arguments[0]), 12)}  {view.text(ref)}"
        line = (Span(text, Role.EMISSION, strong=ref.quantity in view.sources, ref=ref),)
        rect = QRectF(
            node.x() + 24, top + place * _EMISSION_LINE, line_width(line, SMALLEST_TEXT), _EMISSION_LINE - 0.1
        )
        if border.contains(node):
            rect.moveRight(min(rect.right(), border.right()))
        if border.contains(rect) and not any(map(rect.intersects, taken)):
            ink.line(rect.x(), rect.center().y(), line, SMALLEST_TEXT)
            taken.append(rect)


def _curve(source: QRectF, target: QRectF, bent: bool) -> QPainterPath:
    between = QLineF(source.center(), target.center())
    normal = between.normalVector().unitVector()
    control = between.center() + QPointF(normal.dx(), normal.dy()) * (_BEND if bent else 0)
    path = QPainterPath(_border(source, control))
    path.quadTo(control, _border(target, control))
    return path


def _border(node: QRectF, towards: QPointF) -> QPointF:
    """Return where the line from a node's centre leaves the node."""
    way = towards - node.center()
    reach = (abs(way.x() / (node.width() / 2 + 2)) ** 3 + abs(way.y() / (node.height() / 2 + 2)) ** 3) ** (1 / 3)
    return node.center() + way / max(reach, 1e-9)


def _loop(node: QRectF) -> QPainterPath:
    """Return a loop on the node's outer left shoulder, which the emissions leave free."""
    outwards = -1 if node.center().y() < 0 else 1
    start = QPointF(node.x(), node.center().y() + outwards * 3)
    end = QPointF(node.x() + 17, node.center().y() + outwards * 17)
    path = QPainterPath(start)
    path.cubicTo(start + QPointF(-_LOOP * 2.4, outwards * _LOOP * 0.4), end + QPointF(-30, outwards * _LOOP * 1.7), end)
    return path
