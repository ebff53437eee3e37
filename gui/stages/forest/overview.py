"""A large forest from afar: a triangle over the words, in which each span that has nodes is a label or a dot."""

import math
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache, partial
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.engines.forest.chart import Node
from algorithms.language import tr
from algorithms.pcfg.scenes.forest import ForestScene
from gui.drawing.backdrop import Backdrop
from gui.drawing.ink import Hit, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.drawing.shares import share_shade
from gui.stages.forest.cells import is_shaded
from gui.stages.forest.chips import Cell, OpenedCell
from gui.stages.forest.grammar import numbered_label
from gui.stages.forest.links import draw_links, draw_tree_lines
from gui.stages.forest.marks import NodeMarks

_LABEL_HEIGHT = 16
_LABEL_PADDING = 6
_MOST_LABELS = 70
_MOST_FAINT_EDGES = 160
_RECEDED = 0.3
_PLAIN = 0.5
"""The strengths of the edges' colour: behind the rivals of a step, and alone."""
_DOT = 4.0
_SURE_DOT = 1.5
"""The radius of the dot of a span with γ = 1, in diameters of a plain dot."""
_LEAST_SHARE = 0.02
_NARROWEST_COLUMN = 10
_REACH = 16
"""How near to a span the pointer must be."""


class _Places:
    """Where the spans stand, and which of them have room for a label."""

    def __init__(self, scene: ForestScene, gaps: tuple[float, ...], height: float) -> None:
        chart = scene.chart
        self._gaps = gaps
        self._height = height
        cells = [cell for cell, (first, share) in chart.cells.items() if first < len(chart.nodes) and share >= 0]
        lengths = sorted({end - start for start, end in cells})
        self.pitch = (height - _LABEL_HEIGHT - 2) / max(len(lengths) - 1, 1)
        self._levels = {length: level for level, length in enumerate(lengths)}
        self.centres = {cell: self.centre(*cell) for cell in cells}
        self.uppermost = [centre for centre in self.centres.values() if centre.y() < 2 * _LABEL_HEIGHT]
        self.labels: dict[Cell, tuple[str, QRectF]] = {}
        for cell in sorted(cells, key=lambda cell: -chart.cells[cell][1]) if len(cells) <= _MOST_LABELS else ():
            nodes = chart.nodes_in(*cell)
            text = numbered_label(scene, nodes[0])
            rect = self.label_rect(cell, text)
            tight = rect.adjusted(1, 2, -1, -2)
            if self.holds(rect) and not any(tight.intersects(other) for _, other in self.labels.values()):
                self.labels[cell] = (text, rect)
        pairs = {
            ((node.start, node.end), (part.start, part.end))
            for node, analyses in scene.analyses.items()
            for analysis in analyses
            for part in scene.terms.without_words(analysis.parts)
        }
        self.edges = []
        if len(pairs) <= _MOST_FAINT_EDGES:
            self.edges = [QLineF(self.centre(*mother), self.centre(*part)) for mother, part in sorted(pairs)]

    def centre(self, start: int, end: int) -> QPointF:
        level = self._levels.get(end - start, 0)
        return QPointF((self._gaps[start] + self._gaps[end]) / 2, self._height - _LABEL_HEIGHT / 2 - level * self.pitch)

    def label_rect(self, cell: Cell, text: str, bold: bool = False) -> QRectF:
        rect = QRectF(0, 0, text_width(text, SMALLEST_TEXT, bold) + _LABEL_PADDING, _LABEL_HEIGHT)
        rect.moveCenter(self.centre(*cell))
        return rect

    def holds(self, rect: QRectF) -> bool:
        return self._gaps[0] - _LABEL_PADDING <= rect.left() and rect.right() <= self._gaps[-1] + _LABEL_PADDING

    def rect_of(self, node: Node) -> QRectF:
        return QRectF(-12, -2, 24, 4).translated(self.centre(node.start, node.end))


class Overview:
    """Only the nodes of the step stand out. A click on any other span goes to its node, or lists its nodes."""

    def __init__(self, scene: ForestScene, opened: OpenedCell) -> None:
        self._scene = scene
        self._opened = opened
        self._places = lru_cache(maxsize=4)(partial(_Places, scene))
        self._backdrop = Backdrop()

    def draw(self, ink: Ink, marks: NodeMarks, gaps: Sequence[float], height: float) -> None:
        theme = ink.theme
        if min(right - left for left, right in pairwise(gaps)) < _NARROWEST_COLUMN:
            # Folded words would crumple the triangle, and anew at each step.
            pitch = (gaps[-1] - gaps[0]) / (len(gaps) - 1)
            gaps = [round(gaps[0] + pitch * gap, 1) for gap in range(len(gaps))]
        places = self._places(tuple(gaps), height)
        room = QRectF(gaps[0], 0, gaps[-1] - gaps[0], height)
        ink.hit_cells(room, partial(self._hit_at, marks, places))
        recedes = bool(marks.focus or marks.frame.tree)
        labels = {} if marks.frame.tree else places.labels  # Those on the lines of a tree would seem to belong to it.
        shares = self._known_shares(marks, places)
        draw_spans = partial(_draw_spans, places, labels.keys(), shares, recedes)
        with_dots = room.adjusted(-_REACH, -_REACH, _REACH, _REACH)
        self._backdrop.draw(ink, with_dots, (places, bool(labels), shares, recedes), draw_spans)
        draw_tree_lines(ink, marks, places.rect_of)
        draw_links(ink, marks, places.rect_of)
        taken = self._draw_step(ink, marks, places)
        for cell, (text, rect) in labels.items():
            if not any(rect.adjusted(1, 2, -1, -2).intersects(other) for other in taken):
                ground = share_shade(theme, theme.muted, shares.get(cell, 0))
                ink.box(rect.adjusted(1, 2, -1, -2), ground, radius=3)
                ink.centred(rect, text, SMALLEST_TEXT, theme.muted if recedes and cell not in shares else theme.text)
        note = tr("the likeliest node of each span") if labels else tr("a dot for each span with nodes")
        if shares:
            note = tr("the darker, the larger γ") if labels else tr("the larger a dot, the larger its γ")
        corner = QRectF(gaps[0], 0, text_width(note, SMALLEST_TEXT), _LABEL_HEIGHT + 4)
        is_free = all(corner.right() < centre.x() - 2 * _REACH for centre in places.uppermost)
        if is_free and marks.focus:
            ink.centred(corner, note, SMALLEST_TEXT, theme.muted)
        if self._opened.is_chosen:
            ink.circle(places.centre(*self._opened.cell), _LABEL_HEIGHT / 2 + 3, None, theme.text, width=1.5)

    def _known_shares(self, marks: NodeMarks, places: _Places) -> dict[Cell, float]:
        """Return the largest γ of each span, as far as it is known and large enough to be seen."""
        if not is_shaded(marks, (0, 1)):
            return {}
        shares = ((cell, self._scene.chart.cells[cell][1]) for cell in places.centres)
        return {cell: share for cell, share in shares if share > _LEAST_SHARE and is_shaded(marks, cell)}

    def _draw_step(self, ink: Ink, marks: NodeMarks, places: _Places) -> list[QRectF]:
        """Name the current node, the nodes of its rivals and those of the tree. Return the places that they take."""
        theme = ink.theme
        colours = dict.fromkeys(marks.current[:1], theme.text)
        for rival in sorted(marks.rivals, key=lambda rival: -rival.share * marks.shows_shares):
            for node in marks.terms.without_words([rival.analysis.node, *rival.analysis.parts]):
                colours.setdefault(node, marks.colour(theme, rival.analysis))
        for node in marks.tree_nodes:
            colours.setdefault(node, theme.path)
        named: dict[Node, QRectF] = {}
        for node, colour in colours.items():
            rect = places.label_rect((node.start, node.end), marks.label(node), bold=True)
            if places.holds(rect) and not any(rect.adjusted(0, 1, 0, -1).intersects(other) for other in named.values()):
                named[node] = rect
            else:
                ink.circle(rect.center(), _DOT, colour)
        for node, rect in named.items():
            is_current = node in marks.current[:1]
            colour = colours[node]
            ink.box(rect, colour if is_current else theme.paper, colour, radius=4)
            ink.centred(rect, marks.label(node), SMALLEST_TEXT, theme.paper if is_current else colour, bold=True)
        return list(named.values())

    def _hit_at(self, marks: NodeMarks, places: _Places, point: QPointF) -> Hit | None:
        cell = min(places.centres, key=lambda cell: (places.centres[cell] - point).manhattanLength())
        centre = places.centres[cell]
        if (centre - point).manhattanLength() > _REACH:
            return None
        rect = QRectF(centre, centre)
        nodes = self._scene.chart.nodes_in(*cell)
        if len(nodes) == 1:
            ref, _ = marks.ref(nodes[0])
            return Hit(rect, ref)
        return Hit(rect, action=partial(self._opened.open, cell), tip=self._opened.words_of(cell))


def _draw_spans(
    places: _Places, labelled: Collection[Cell], shares: Mapping[Cell, float], recedes: bool, ink: Ink
) -> None:
    """Draw the faint edges, and a dot for each span without a label. It is larger where the span's γ is known."""
    theme = ink.theme
    ink.strokes(places.edges, theme.tint(theme.muted, _RECEDED if recedes else _PLAIN))
    dot = min(_DOT, max(places.pitch, 2))
    dots = {cell: centre for cell, centre in places.centres.items() if cell not in labelled}
    ink.dots(list(dots.values()), theme.tint(theme.muted, _PLAIN), dot)
    for cell in shares.keys() & dots.keys():
        ink.circle(dots[cell], dot * math.sqrt(shares[cell]) * _SURE_DOT, theme.tint(theme.muted, 0.75))
