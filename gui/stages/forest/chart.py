"""The chart as the textbooks' triangle, with a cell for each span and lines from the current cell to its daughters.

The corners beside the triangle hold the rivals of the step, the legend, and the nodes of one opened cell.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.engines.forest.chart import Node
from algorithms.language import tr
from algorithms.pcfg.forest.symbols import GAMMA
from algorithms.pcfg.scenes.forest import ChartScene
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.legend import Legend, LegendEntry, box_swatch
from gui.drawing.lettering import SMALLEST_TEXT
from gui.drawing.shares import share_shade
from gui.stages.forest import key, words
from gui.stages.forest.chips import Cell, Chips, OpenedCell
from gui.stages.forest.links import draw_links, draw_tree_lines
from gui.stages.forest.marks import NodeMarks, node_of
from gui.stages.stage import Stage
from gui.state.theme import Theme
from gui.state.view import View

_ROOMY_WIDTH = 34
_ROOMY_HEIGHT = 17
"""A cell of at least this size names its nodes."""
_SPACIOUS_WIDTH = 130
_SPACIOUS_HEIGHT = 44
"""Cells with more room than this are magnified."""
_WIDEST_CELL = 170
_HIGHEST_CELL = 76
_LARGEST_SCALE = 1.3
_MARGIN = 12
_KEY_WIDTH = 290
_PANEL_WIDTH = 200
_LEAST_CORNER = 2 * key.LINE
_NARROWEST_FOR_WORDS = 14
_TURNED_WORDS = 64
_LONGEST_TIP = 200
_LIGHTEST_SHADE = 0.4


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

    def rect_of(self, node: Node) -> QRectF:
        """Return a node's cell. One over no words has none, and gets a point at its gap."""
        if node.start == node.end:
            return QRectF(node.start * self.cell_width, self.n * self.cell_height, 0, 0)
        return self.rect(node.start, node.end)

    def cell_at(self, point: QPointF) -> Cell | None:
        length = self.n - int(point.y() // self.cell_height)
        start = math.floor(point.x() / self.cell_width - (length - 1) / 2)
        return (start, start + length) if 0 <= start < start + length <= self.n else None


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
        with ink.frame(scale=scale):
            self._draw_chart(ink, NodeMarks(view, self.scene), width / scale, height / scale)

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
        with ink.frame(body, -left, -top):
            is_complete = self._draw_cells(ink, marks, pyramid, window)
        with ink.frame(x=-left, y=body.bottom() + 2):
            gaps = [cell_width * gap for gap in range(n + 1)]
            if are_turned:
                _draw_turned_words(ink, marks, gaps, QRectF(left, 0, width, foot))
            else:
                words.draw_words(ink, marks, gaps, 0, window)
        self._draw_corners(ink, marks, pyramid, window, is_complete)

    def _draw_corners(self, ink: Ink, marks: NodeMarks, pyramid: Pyramid, window: QRectF, is_complete: bool) -> None:
        width = window.width()

        def corner(wanted: float, at_left: bool) -> QRectF:
            """A corner is free down to the row that reaches it. Over a magnified chart it is a card."""
            free_rows = math.floor((width - 2 * wanted - 8) / pyramid.cell_width)
            free = min(free_rows * pyramid.cell_height - window.top(), window.height())
            room = QRectF(2 if at_left else width - wanted - 6, 0, wanted, free)
            if self.zoom > 1:
                room.setHeight(min(window.height() / 2, 6 * key.LINE))
            return room

        rivals = corner(_KEY_WIDTH, at_left=True)
        if rivals.height() >= _LEAST_CORNER and marks.focus and self.zoom <= 1:
            if marks.is_counting:
                key.draw_counts(ink, marks, rivals)
            else:
                key.draw_rivals(ink, marks, marks.focus, rivals)
        panel = corner(min(_PANEL_WIDTH, width / 3), at_left=False)
        if self.zoom > 1:
            ink.cover(panel)
        else:
            lines = int(panel.height() // key.LINE)
            entries = self._legend_entries(ink.theme, marks)
            legend = Legend(entries, panel.width(), stacked=True, most_lines=lines if is_complete else lines // 3)
            legend.draw(ink, panel.left() + 4, panel.top())
            panel.setTop(panel.top() + legend.height)
        start, end = self._opened.cell
        if not is_complete or start == end or self.zoom > 1:
            self._opened.draw(ink, marks, panel)

    def _is_shaded(self, marks: NodeMarks, cell: Cell) -> bool:
        """Whether the γ of a cell's nodes is known, so that the cell is as dark as the largest."""
        if GAMMA not in marks.frame.symbols or marks.view.attempt:
            return False
        if marks.view.current.symbol != GAMMA or not isinstance(marks.view.current.key, Node):
            return True
        node = marks.view.current.key
        return (cell[1] - cell[0], cell[0]) < (node.end - node.start, node.start)

    def _draw_cells(self, ink: Ink, marks: NodeMarks, pyramid: Pyramid, window: QRectF) -> bool:
        """Tell whether every node could be written into its cell, with its value."""
        theme = ink.theme
        filled = self.scene.filled(marks.view.index)
        unpruned = self.scene.unpruned
        named: dict[Cell, QRectF] = {}
        for cell, (first_node, share) in self.scene.cells.items():
            rect = pyramid.rect(*cell)
            if not window.intersects(rect):
                continue
            if first_node >= filled:
                is_pruned = unpruned is not None and unpruned.cells[cell][0] < len(unpruned.nodes)
                ink.fill(rect, theme.tint(theme.error) if is_pruned else theme.panel)
                continue
            ink.fill(rect, _ground(theme, share if self._is_shaded(marks, cell) else 0))
            if pyramid.is_roomy and window.contains(rect):
                named[cell] = rect
        ink.hit_cells(window, partial(self._hit_at, pyramid))
        in_use = self._draw_marks(ink, marks, pyramid)
        pills = []
        if marks.current:
            obstacles = [pyramid.rect_of(node) for node in in_use.values()]
            pills = marks.place_pills(theme, pyramid.rect_of(marks.current[0]), obstacles, window)
        is_complete = pyramid.is_roomy
        chips = Chips(ink, self.scene, marks)
        for cell, rect in named.items():
            if not any(rect.intersects(pill) for pill, _, _ in pills):
                nodes = self.scene.nodes_in(*cell)
                recedes = bool(marks.places) and cell not in in_use and not self._is_shaded(marks, cell)
                is_complete &= chips.draw_cell(nodes, rect.adjusted(1, 0, -1, 0), in_use.get(cell), recedes)
        for rect, ref, colour in pills:
            ink.pill(rect.center(), marks.value_text(ref), colour, ref=ref)
        return is_complete

    def _draw_marks(self, ink: Ink, marks: NodeMarks, pyramid: Pyramid) -> dict[Cell, Node]:
        """Draw the lines of the step and outline the cells that it is about. Return one node for each such cell."""
        theme = ink.theme
        forest = self._forest
        draw_tree_lines(ink, marks, pyramid.rect_of)
        draw_links(ink, marks, pyramid.rect_of)
        outlined = [(analysis.node, theme.path) for analysis in marks.frame.tree[::-1]]
        outlined += [(node, theme.error) for node in self.scene.pieces]
        for rival in sorted(marks.rivals, key=lambda rival: rival.share * marks.shows_shares):
            colour = marks.colour(theme, rival.analysis)
            outlined += [(node, colour) for node in (rival.analysis.node, *rival.analysis.parts)]
        outlined += [(node, theme.earlier) for node in [node_of(ink.hover)] if node]
        outlined += [(node, theme.text) for node in marks.current[:1]]
        in_use = {}
        for node, colour in outlined:
            if node.start < node.end <= forest.n and forest.is_category(node):
                in_use[node.start, node.end] = node
                is_solid = not pyramid.is_roomy
                ink.box(pyramid.rect_of(node), colour if is_solid else theme.paper, colour, width=1.8, radius=3)
        if self._opened.is_chosen:
            ink.box(pyramid.rect(*self._opened.cell), None, theme.text, width=1.8, radius=3, dashed=True)
        return in_use

    def _hit_at(self, pyramid: Pyramid, point: QPointF) -> Hit | None:
        cell = pyramid.cell_at(point)
        if cell is None:
            return None
        tip = self._opened.words_of(cell)[:_LONGEST_TIP]
        return Hit(pyramid.rect(*cell), action=partial(self._opened.open, cell), tip=tip)

    def _legend_entries(self, theme: Theme, marks: NodeMarks) -> list[LegendEntry]:
        entries = []
        if self.scene.pieces:
            entries.append(LegendEntry(tr("largest piece"), box_swatch(None, theme.error)))
        elif self._forest.parsed and len(self.scene.nodes) > len(self._forest.nodes):
            entries.append(LegendEntry(tr("dead end"), box_swatch(None, theme.muted, dashed=True)))
        if self.scene.unpruned:
            entries.append(LegendEntry(tr("pruned away"), box_swatch(theme.tint(theme.error), theme.line)))
        if marks.frame.tree:
            entries.append(LegendEntry(tr("in the tree"), box_swatch(None, theme.path)))
        if self._is_shaded(marks, (0, 1)):
            entries.append(LegendEntry(tr("the darker, the larger γ"), box_swatch(_ground(theme, 1))))
        else:
            entries.append(LegendEntry(tr("cell with nodes"), box_swatch(_ground(theme, 0), theme.line)))
        return entries


def _ground(theme: Theme, share: float) -> QColor:
    """Return the ground of a cell that has nodes. Even at a share of 0 it differs from an empty cell."""
    return share_shade(theme, theme.muted, _LIGHTEST_SHADE + (1 - _LIGHTEST_SHADE) * max(share, 0))


def _draw_turned_words(ink: Ink, marks: NodeMarks, gaps: Sequence[float], strip: QRectF) -> None:
    """Write words that are wider than their columns upwards, under the numbers of the gaps."""
    words.draw_bands(ink, marks, gaps, strip, named=False)
    words.draw_gap_numbers(ink, marks, gaps, key.LINE / 2, strip)
    for word, left, right in zip(marks.terms.forest.words, gaps, gaps[1:], strict=False):
        if strip.left() <= left and right <= strip.right():
            with ink.frame(x=(left + right) / 2, y=key.LINE, upright=True):
                ink.text(0, 0, word, SMALLEST_TEXT, align=Align.RIGHT, fit=strip.height() - key.LINE - 1)
