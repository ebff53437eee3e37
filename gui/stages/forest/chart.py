"""The chart as a pyramid with a cell per span. Roomy cells name their nodes; small ones are shaded by posterior,
and one of them is opened in the corner."""

import math
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.language import tr
from algorithms.pcfg.scenes.forest import ChartScene
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.legend import Legend, LegendEntry, box_swatch
from gui.drawing.lettering import text_width
from gui.stages.forest.chips import CHIP_SIZE, Chips
from gui.stages.forest.marks import SHADE_LABEL, NodeMarks, node_of
from gui.stages.stage import Stage
from gui.state.theme import Theme
from gui.state.view import View

_ROOMY_WIDTH = 58
_ROOMY_HEIGHT = 21
"""A cell of at least this size names its nodes."""
_SPACIOUS_WIDTH = 86
_SPACIOUS_HEIGHT = 38
"""Cells with more room than this are magnified."""
_WIDEST_CELL = 170
_HIGHEST_CELL = 76
_LARGEST_SCALE = 1.35
_PANEL_WIDTH = 184
_PANEL_LINE = 18
_WORD_SIZE = 13
_TURNED_WORD_SIZE = 11
_LONGEST_TURNED_WORD = 64
_SHADES = 20
Cell = tuple[int, int]
"""The start and the end of a span."""


@dataclass(frozen=True)
class Pyramid:
    """Where the cells lie for a sentence of n words. The whole sentence is at the top."""

    n: int
    cell_width: float
    cell_height: float

    @property
    def is_roomy(self) -> bool:
        return self.cell_width >= _ROOMY_WIDTH and self.cell_height >= _ROOMY_HEIGHT

    def rect(self, start: int, end: int) -> QRectF:
        left = (start + end - 1) / 2 * self.cell_width
        top = (self.n - end + start) * self.cell_height
        seam = min(2.0, self.cell_height / 9)
        return QRectF(left + seam / 2, top, self.cell_width - seam, self.cell_height - seam)

    def cell_at(self, point: QPointF) -> Cell | None:
        length = self.n - int(point.y() // self.cell_height)
        start = math.floor(point.x() / self.cell_width - (length - 1) / 2)
        return (start, start + length) if 0 <= start < start + length <= self.n else None


class ChartStage(Stage[ChartScene]):
    """The opened cell follows the step, and a click opens another."""

    def __init__(self, scene: ChartScene) -> None:
        super().__init__(scene)
        self._forest = scene.terms.forest
        self._opened: Cell = (0, self._forest.n)
        self._panel_page = 0

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        if self.scene.reason:
            height -= ink.complaint(view.caption(self.scene.reason), width, height)
        n = self._forest.n
        scale = max(1, min(width / n / _SPACIOUS_WIDTH, height / (n + 1) / _SPACIOUS_HEIGHT, _LARGEST_SCALE))
        self.scale *= scale
        with ink.frame(scale=scale):
            self._draw_chart(ink, NodeMarks.of(view, self.scene.terms), width / scale, height / scale)

    def _draw_chart(self, ink: Ink, marks: NodeMarks, width: float, height: float) -> None:
        n = self._forest.n
        cell_width = min((width - 16) / n, _WIDEST_CELL) * self.zoom
        longest = max(text_width(word, _WORD_SIZE) for word in self._forest.words)
        words_are_turned = longest * 0.72 > cell_width - 14
        words_height = 24.0
        if words_are_turned:
            words_height = min(longest * _TURNED_WORD_SIZE / _WORD_SIZE, _LONGEST_TURNED_WORD) + 18
        body = QRectF(0, 0, width, height - (words_height + SHADE_LABEL + 6))
        pyramid = Pyramid(n, cell_width, min(body.height() / n, _HIGHEST_CELL) * self.zoom)
        self.across.fit(cell_width * n + 16, width)
        self.down.fit(pyramid.cell_height * n, body.height())
        if self.following:
            self._follow(marks, pyramid)
        left = self.across.offset - max(width - cell_width * n, 16) / 2
        top = self.down.offset - max(body.height() - self.down.extent, 0)
        window = body.translated(left, top)
        chips = Chips(ink, self.scene, marks)
        with ink.frame(body, -left, -top):
            is_complete = self._draw_cells(ink, marks, chips, pyramid, window)
        with ink.frame(x=-left, y=body.bottom() + 2):
            marks.shade_words(ink, [cell_width * gap for gap in range(n + 1)], 0, words_height)
            self._draw_words(ink, cell_width, words_are_turned, words_height, window)
        start, end = self._opened
        if not is_complete or start == end:
            # The corners beside the pyramid are free down to the row that reaches them.
            free_rows = math.floor((width - 2 * _PANEL_WIDTH - 16) / cell_width)
            free = free_rows * pyramid.cell_height - top if self.zoom <= 1 else height / 2
            room = QRectF(width - _PANEL_WIDTH - 6, 0, _PANEL_WIDTH, max(free, 4 * _PANEL_LINE))
            self._draw_panel(ink, marks, chips, room)
        if self.zoom <= 1:
            legend = Legend(self._legend_entries(ink.theme, pyramid), width, stacked=True, line_height=17)
            legend.draw(ink, left=1, top=2)

    def _follow(self, marks: NodeMarks, pyramid: Pyramid) -> None:
        """Open the cell of the current node, or else that of the sentence, and scroll to it."""
        node = marks.current[0] if marks.current else None
        self._open((node.start, node.end) if node else (0, pyramid.n))
        rect = pyramid.rect(*self._opened)
        self.across.reveal(rect.left() - 20, rect.right() + 36)
        self.down.reveal(rect.top() - 10, rect.bottom() + 10)

    def _open(self, cell: Cell) -> None:
        self._opened = cell
        self._panel_page = 0

    def _draw_cells(self, ink: Ink, marks: NodeMarks, chips: Chips, pyramid: Pyramid, window: QRectF) -> bool:
        """Tell whether every node could be written into its cell, with its value."""
        theme = ink.theme
        filled = self.scene.filled(marks.view.index)
        strength = 0.2 if pyramid.is_roomy else 1
        tints = [theme.tint(theme.earlier, (0.1 + 0.8 * step / _SHADES) * strength) for step in range(_SHADES + 1)]
        named: dict[Cell, QRectF] = {}
        for cell, (first_node, shade) in self.scene.cells.items():
            rect = pyramid.rect(*cell)
            if not window.intersects(rect):
                continue
            if first_node >= filled:
                ink.fill(rect, theme.panel)
                continue
            ink.fill(rect, theme.raised if shade < 0 else tints[round(shade * _SHADES)])
            if pyramid.is_roomy and window.contains(rect):
                named[cell] = rect
        ink.hit_cells(window, partial(self._hit_at, pyramid))
        if not pyramid.is_roomy:
            _draw_links(ink, marks, pyramid)
        self._draw_outlines(ink, marks, pyramid)
        is_complete = pyramid.is_roomy
        for cell, rect in named.items():
            is_complete &= chips.draw_cell(self.scene.nodes_in(*cell), rect.adjusted(3, 1, -3, -1))
        return is_complete

    def _draw_outlines(self, ink: Ink, marks: NodeMarks, pyramid: Pyramid) -> None:
        """Outline the cells of the step's tree, of the largest pieces, of the nodes in use, and the opened one."""
        theme = ink.theme
        tree = self.scene.frame(marks.view.index).tree
        outlined = [(analysis.node, theme.path) for analysis in tree]
        outlined += [(node, theme.error) for node in self.scene.pieces]
        outlined += [(node, theme.earlier) for node in (*marks.sources, node_of(ink.hover)) if node]
        spans = [((node.start, node.end), colour) for node, colour in outlined]
        for (start, end), colour in (*spans, (self._opened, theme.text)):
            if start < end <= pyramid.n:
                ink.box(pyramid.rect(start, end), None, colour, width=1.8, radius=2)

    def _words_of(self, cell: Cell) -> str:
        start, end = cell
        return " ".join(self._forest.words[start:end])

    def _hit_at(self, pyramid: Pyramid, point: QPointF) -> Hit | None:
        cell = pyramid.cell_at(point)
        if cell is None:
            return None
        return Hit(pyramid.rect(*cell), action=partial(self._open, cell), tip=self._words_of(cell)[:200])

    def _draw_panel(self, ink: Ink, marks: NodeMarks, chips: Chips, room: QRectF) -> None:
        """List the nodes of the opened cell, the likeliest first, a page at a time."""
        start, end = self._opened
        nodes = self.scene.nodes_in(start, end)
        per_page = int(room.height() // _PANEL_LINE) - 1
        has_pages = len(nodes) > per_page
        if has_pages:
            per_page -= 1
        if self.following and marks.current and marks.current[0] in nodes:
            self._panel_page = nodes.index(marks.current[0]) // per_page
        page_count = max(math.ceil(len(nodes) / per_page), 1)
        first = self._panel_page % page_count * per_page
        page = nodes[first : first + per_page]
        line_count = len(page) + (2 if has_pages else 1)
        box = QRectF(room.x(), room.y() + 1, room.width(), _PANEL_LINE * line_count + 3)
        ink.cover(box)
        words = self._words_of(self._opened) or tr("no words")
        ink.text(box.x() + 6, box.y() + 10, f"{start}–{end}: {words}", CHIP_SIZE, ink.theme.muted, fit=box.width() - 12)
        for place, node in enumerate(page, start=1):
            chips.draw_line(node, QRectF(box.x() + 3, box.y() + place * _PANEL_LINE + 1, box.width() - 6, 16))
        if has_pages:
            rect = QRectF(box.x() + 7, box.bottom() - _PANEL_LINE - 2, box.width() - 14, _PANEL_LINE)
            more = tr("{count} more ›", count=len(nodes) - len(page))
            ink.text(rect.x(), rect.center().y(), more, CHIP_SIZE, ink.theme.earlier)
            ink.hit(rect, action=self._turn_page)

    def _turn_page(self) -> None:
        self._panel_page += 1

    def _legend_entries(self, theme: Theme, pyramid: Pyramid) -> list[LegendEntry]:
        entries = []
        if self.scene.pieces:
            entries.append(LegendEntry(tr("largest piece"), box_swatch(None, theme.error)))
        elif self._forest.parsed and len(self.scene.nodes) > len(self._forest.nodes):
            entries.append(LegendEntry(tr("dead end"), box_swatch(theme.raised, theme.muted, dashed=True)))
        if self._forest.has_posteriors and not pyramid.is_roomy:
            entries.append(LegendEntry(tr("has a sure node (γ = 1)"), box_swatch(theme.tint(theme.earlier, 0.9))))
            entries.append(LegendEntry(tr("has only unlikely ones"), box_swatch(theme.tint(theme.earlier, 0.1))))
        return entries

    def _draw_words(self, ink: Ink, pitch: float, are_turned: bool, height: float, window: QRectF) -> None:
        """Write the words and the numbers of the gaps between them. Narrow columns get fewer numbers, and no words."""
        words = self._forest.words
        stride = next((stride for stride, needed in ((1, 18), (5, 5)) if pitch >= needed), 10)
        for gap in range(0, len(words) + 1, stride):
            if window.left() + 7 <= gap * pitch <= window.right() - 7:
                ink.text(gap * pitch, 7 if are_turned else 12, str(gap), 9, ink.theme.muted, Align.CENTRE)
        if pitch < 9:
            return
        for place, word in enumerate(words):
            if place * pitch < window.left() or (place + 1) * pitch > window.right():
                continue
            x = (place + 0.5) * pitch
            if are_turned:
                with ink.frame(x=x, y=15, upright=True):
                    ink.text(0, 0, word, _TURNED_WORD_SIZE, align=Align.RIGHT, fit=height - 17)
            else:
                ink.text(x, 12, word, _WORD_SIZE, align=Align.CENTRE, fit=pitch - 14)


def _draw_links(ink: Ink, marks: NodeMarks, pyramid: Pyramid) -> None:
    """Draw lines from the current cell to those of the terms in view."""
    if marks.current:
        here = pyramid.rect(marks.current[0].start, marks.current[0].end).center()
        others = [pyramid.rect(node.start, node.end).center() for node in marks.sources if node.start < node.end]
        ink.strokes([QLineF(here, there) for there in others], ink.theme.transition, 1.6)
