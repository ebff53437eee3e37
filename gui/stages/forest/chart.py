"""The chart as the textbooks' triangle, with a cell for each span and lines from the current cell to its daughters.

The corners beside the triangle hold the rivals of the step, the legend, and the nodes of one opened cell.
"""

import math
from collections.abc import Sequence

from PySide6.QtCore import QRectF

from algorithms.language import tr
from algorithms.pcfg.scenes.forest import ChartScene
from gui.drawing.ink import Align, Ink
from gui.drawing.legend import Legend, LegendEntry, box_swatch
from gui.drawing.lettering import SMALLEST_TEXT
from gui.stages.forest import key, words
from gui.stages.forest.cells import Cells, Pyramid, cell_ground, is_shaded
from gui.stages.forest.chips import OpenedCell
from gui.stages.forest.marks import NodeMarks, goal_entry
from gui.stages.stage import Stage
from gui.state.theme import Theme
from gui.state.view import View

_SPACIOUS_WIDTH = 130
_SPACIOUS_HEIGHT = 44
"""Cells with more room than this are magnified."""
_WIDEST_CELL = 170
_HIGHEST_CELL = 76
_LARGEST_SCALE = 1.3
_MARGIN = 12
_MOST_RIVALS = 4
_KEY_WIDTHS = (350, 280, 200)
_PANEL_WIDTH = 200
_LEAST_CORNER = 2 * key.LINE
_NARROWEST_FOR_WORDS = 14
_TURNED_WORDS = 64


class ChartStage(Stage[ChartScene]):
    """Roomy cells name their nodes, and small ones only show whether they have any."""

    def __init__(self, scene: ChartScene) -> None:
        super().__init__(scene)
        self._forest = scene.terms.forest
        self._opened = OpenedCell(scene)

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        if self.scene.reason:
            height -= ink.complaint(view.caption(self.scene.reason), width, height)
        n = self._forest.n
        scale = max(1, min(width / n / _SPACIOUS_WIDTH, height / (n + 1) / _SPACIOUS_HEIGHT, _LARGEST_SCALE))
        self.scale *= scale
        marks = NodeMarks(view, self.scene)
        if marks.focus:
            marks.keep_only(key.leading(marks, marks.focus, _MOST_RIVALS))
        with ink.frame(scale=scale):
            self._draw_chart(ink, marks, width / scale, height / scale)

    def _draw_chart(self, ink: Ink, marks: NodeMarks, width: float, height: float) -> None:
        n = self._forest.n
        cell_width = min((width - 2 * _MARGIN) / n, _WIDEST_CELL) * self.zoom
        longest = max(words.word_width(word, SMALLEST_TEXT) for word in self._forest.words)
        are_turned = longest >= cell_width >= _NARROWEST_FOR_WORDS
        foot = key.LINE + min(longest, _TURNED_WORDS) + 2 if are_turned else words.HEIGHT
        body = QRectF(0, 0, width, height - foot - 2)
        pyramid = Pyramid(n, cell_width, min(body.height() / n, _HIGHEST_CELL) * self.zoom)
        self.across.fit(cell_width * n + 2 * _MARGIN, width)
        self.down.fit(pyramid.cell_height * n, body.height())
        if self.following:
            self._opened.follow(marks)
            rect = pyramid.rect(*self._opened.cell)
            self.across.reveal(rect.left() - _MARGIN, rect.right() + 3 * _MARGIN)
            self.down.reveal(rect.top() - _MARGIN, rect.bottom() + _MARGIN)
        left = self.across.offset - max(width - cell_width * n, 2 * _MARGIN) / 2
        top = self.down.offset - max(body.height() - self.down.extent, 0)
        window = body.translated(left, top)
        rivals, panel = self._corners(marks, pyramid, window)
        rivals.setHeight(self._draw_key(ink, marks, rivals))
        corners = [corner.translated(left, top) for corner in (rivals, panel)]
        with ink.frame(body, -left, -top):
            is_complete = Cells(ink, self.scene, marks, pyramid, self._opened).draw(window, corners)
        with ink.frame(x=-left, y=body.bottom() + 2):
            gaps = [cell_width * gap for gap in range(n + 1)]
            if are_turned:
                _draw_turned_words(ink, marks, gaps, QRectF(left, 0, width, foot))
            else:
                words.draw_words(ink, marks, gaps, 0, window)
        self._draw_panel(ink, marks, pyramid, panel, is_complete)
        if marks.given:
            key.draw_given(ink, marks, body)

    def _corners(self, marks: NodeMarks, pyramid: Pyramid, window: QRectF) -> tuple[QRectF, QRectF]:
        """Return the rooms on the left and on the right. Each is free down to the row that reaches it."""
        width = window.width()

        def depth(corner_width: float) -> float:
            free_rows = math.floor((width - 2 * corner_width - _MARGIN) / pyramid.cell_width)
            return max(min(free_rows * pyramid.cell_height - window.top(), window.height()), 0)

        key_height = key.LINE * (1 + (_MOST_RIVALS if marks.is_counting else len(marks.rivals)))
        key_width = next((wanted for wanted in _KEY_WIDTHS if depth(wanted) >= key_height), _KEY_WIDTHS[-1])
        panel_width = min(_PANEL_WIDTH, width / 3)
        panel = QRectF(width - panel_width - 6, 0, panel_width, depth(panel_width))
        if self.zoom > 1:
            panel.setHeight(min(window.height() / 2, 6 * key.LINE))
        return QRectF(2, 0, key_width, depth(key_width)), panel

    def _draw_key(self, ink: Ink, marks: NodeMarks, room: QRectF) -> float:
        """List the expected counts or the rivals of the step, and return the height that this takes."""
        if room.height() < _LEAST_CORNER or not marks.focus or marks.given or self.zoom > 1:
            return 0
        if marks.is_counting:
            key.draw_counts(ink, marks, room)
            return room.height()
        return key.draw_rivals(ink, marks, marks.focus, room)

    def _draw_panel(self, ink: Ink, marks: NodeMarks, pyramid: Pyramid, panel: QRectF, is_complete: bool) -> None:
        """Draw the legend, and under it the opened cell if that has no room for its nodes. Zoomed in, it is a card."""
        if self.zoom > 1:
            ink.cover(panel)
        else:
            lines = int(panel.height() // key.LINE)
            entries = self._legend_entries(ink.theme, marks, pyramid.is_roomy)
            legend = Legend(entries, panel.width(), stacked=True, most_lines=lines if is_complete else lines // 2)
            legend.draw(ink, panel.left() + 4, panel.top())
            panel.setTop(panel.top() + legend.height)
        start, end = self._opened.cell
        if not is_complete or start == end or self.zoom > 1:
            self._opened.draw(ink, marks, panel)

    def _legend_entries(self, theme: Theme, marks: NodeMarks, is_roomy: bool) -> list[LegendEntry]:
        is_crowded = is_roomy and not self._forest.listed
        entries = [goal_entry(theme, marks)] if marks.is_goal_open else []
        if self.scene.pieces:
            entries.append(LegendEntry(tr("largest piece"), box_swatch(None, theme.error)))
        elif self._has_dead_ends(is_roomy):
            entries.append(LegendEntry(tr("dead end: in no parse"), box_swatch(None, theme.muted, dashed=True)))
        if self.scene.unpruned:
            entries.append(LegendEntry(tr("pruned away"), box_swatch(theme.tint(theme.error), theme.line)))
        if marks.frame.tree:
            entries.append(LegendEntry(tr("in the tree"), box_swatch(None, theme.path)))
        if is_shaded(marks, (0, 1)):
            entries.append(LegendEntry(tr("the darker, the larger γ"), box_swatch(cell_ground(theme, 1))))
        elif not is_crowded:
            letters = ", ".join(symbol.letter for symbol in marks.frame.symbols)
            entries.append(LegendEntry(tr("nodes with {letters}", letters=letters), box_swatch(cell_ground(theme, 0))))
        if is_crowded and not marks.frame.tree:
            entries.append(LegendEntry(tr("a cell's likeliest node"), box_swatch(cell_ground(theme, 0))))
        if self.scene.dead_end_count and not self._has_dead_ends(is_roomy):
            entries.append(LegendEntry(tr("Dead ends are left out.")))
        return entries

    def _has_dead_ends(self, is_roomy: bool) -> bool:
        if self.scene.skips_dead_ends:
            return is_roomy and bool(self.scene.dead_ends)
        return self._forest.parsed and len(self.scene.nodes) > len(self._forest.nodes)


def _draw_turned_words(ink: Ink, marks: NodeMarks, gaps: Sequence[float], strip: QRectF) -> None:
    """Write words that are wider than their columns upwards, under the numbers of the gaps."""
    words.draw_bands(ink, marks, gaps, strip, named=False)
    words.draw_gap_numbers(ink, marks, gaps, key.LINE / 2, strip)
    for word, left, right in zip(marks.terms.forest.words, gaps, gaps[1:], strict=False):
        if strip.left() <= left and right <= strip.right():
            with ink.frame(x=(left + right) / 2, y=key.LINE, upright=True):
                ink.text(0, 0, word, SMALLEST_TEXT, align=Align.RIGHT, fit=strip.height() - key.LINE - 1)
