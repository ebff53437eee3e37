"""The chart as a pyramid with a cell per span. Roomy cells name their nodes; small ones are shaded by posterior,
and one of them is opened in the corner."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.engines.forest.chart import Node
from algorithms.language import tr
from algorithms.pcfg.scenes import ChartScene
from algorithms.steps.quantities import Symbol
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.lettering import text_width
from gui.drawing.view import View
from gui.stages.forest.marks import SHADE_LABEL, NodeMarks, node_of
from gui.stages.stage import Stage

_CHIP, _CHIP_LINE, _ROOMY = 11, 17, (58, 21)
_PANEL, _PANEL_LINE, _WORD, _LONGEST_WORD, _MOST_CHIPS = 184, 18, 13, 64, 12
_SPACIOUS = (86, 38)
"""Cells with more room than this are magnified."""
Cell = tuple[int, int]


@dataclass(frozen=True)
class Pyramid:
    n: int
    wide: float
    tall: float

    def rect(self, start: int, end: int) -> QRectF:
        left, seam = (start + end - 1) / 2 * self.wide, min(2.0, self.tall / 9)
        return QRectF(left + seam / 2, (self.n - end + start) * self.tall, self.wide - seam, self.tall - seam)

    def cell_at(self, point: QPointF) -> Cell | None:
        width = self.n - int(point.y() // self.tall)
        start = int((point.x() / self.wide - (width - 1) / 2) // 1)
        return (start, start + width) if 0 <= start < start + width <= self.n else None


class ChartStage(Stage[ChartScene]):
    def __init__(self, scene: ChartScene) -> None:
        super().__init__(scene)
        self._forest, self._opened, self._panel_page = scene.terms.forest, tuple[int, ...](), 0

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        if self.scene.reason:
            height -= ink.complaint(view.sentence(self.scene.reason), width, height)
        scale = max(1, min(width / self._forest.n / _SPACIOUS[0], height / (self._forest.n + 1) / _SPACIOUS[1], 1.35))
        self.scale *= scale
        with ink.frame(scale=scale):
            self._draw(ink, view, width / scale, height / scale)

    def _draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene, words, n = self.scene, self._forest.words, self._forest.n
        marks, wide = NodeMarks.of(view, scene.terms), min((width - 16) / n, 170) * self.zoom
        longest = max(text_width(word, _WORD) for word in words)
        upright = longest * 0.72 <= wide - 14
        foot = (24 if upright else min(longest * 11 / _WORD, _LONGEST_WORD) + 18) + SHADE_LABEL + 6
        pyramid = Pyramid(n, wide, min((height - foot) / n, 76) * self.zoom)
        self.across.fit(wide * n + 16, width)
        self.down.fit(pyramid.tall * n, height - foot)
        if self.following:
            self._opened, self._panel_page = marks.current[0][1:] if marks.current else (0, n), 0
            rect = pyramid.rect(*self._opened)
            self.across.reveal(rect.left() - 20, rect.right() + 36)
            self.down.reveal(rect.top() - 10, rect.bottom() + 10)
        left = self.across.offset - max(width - wide * n, 16) / 2
        top = self.down.offset - max(height - foot - pyramid.tall * n, 0)
        with ink.frame(QRectF(0, 0, width, height - foot), -left, -top):
            complete = self._cells(ink, marks, pyramid, QRectF(left, top, width, height - foot))
        with ink.frame(x=-left, y=height - foot + 2):
            self._words(ink, marks, wide, upright, foot - SHADE_LABEL - 6, (left, left + width))
        # The corners beside the pyramid are free down to the row that reaches them.
        free = ((width - 2 * _PANEL - 16) / wide) // 1 * pyramid.tall - top if self.zoom <= 1 else height / 2
        if not complete or self._opened[0] == self._opened[1]:
            self._panel(ink, marks, QRectF(width - _PANEL - 6, 0, _PANEL, max(free, 4 * _PANEL_LINE)))
        self._legend(ink, pyramid)

    def _is_roomy(self, pyramid: Pyramid) -> bool:
        return pyramid.wide >= _ROOMY[0] and pyramid.tall >= _ROOMY[1]

    def _cells(self, ink: Ink, marks: NodeMarks, pyramid: Pyramid, window: QRectF) -> bool:
        """Returns whether every node could be written into its cell, with its value."""
        scene, theme, frame, roomy = self.scene, ink.theme, self.scene.frame(marks.view.index), self._is_roomy(pyramid)
        filled, complete, named = scene.filled(marks.view.index), roomy, []
        tints = [theme.tint(theme.earlier, (0.1 + 0.8 * step / 20) * (0.2 if roomy else 1)) for step in range(21)]
        for (start, end), (first, shade) in scene.cells.items():
            if window.intersects(rect := pyramid.rect(start, end)):
                colour = theme.panel if first >= filled else theme.raised if shade < 0 else tints[round(shade * 20)]
                ink.fill(rect, colour)
                named += [((start, end), rect)] * (roomy and first < filled and window.contains(rect))
        ink.hit_cells(window, partial(self._under, pyramid))
        outlined = [(each.node, theme.path) for each in frame.tree] + [(node, theme.error) for node in scene.pieces]
        outlined += [(node, theme.earlier) for node in (*marks.sources, node_of(ink.hover)) if node]
        if not roomy:
            self._links(ink, marks, pyramid)
        for (_, start, end), colour in (*outlined, (Node(0, *self._opened), theme.text)):
            if start < end <= pyramid.n:
                ink.box(pyramid.rect(start, end), None, colour, 1.8, 2)
        for cell, rect in named:
            complete &= self._chips(ink, marks, scene.nodes_in(*cell), frame.symbols, rect.adjusted(3, 1, -3, -1))
        return complete

    def _under(self, pyramid: Pyramid, point: QPointF) -> Hit | None:
        if (cell := pyramid.cell_at(point)) is None:
            return None

        def open_() -> None:
            self._opened, self._panel_page = cell, 0

        return Hit(pyramid.rect(*cell), action=open_, tip=" ".join(self._forest.words[slice(*cell)])[:200])

    def _links(self, ink: Ink, marks: NodeMarks, pyramid: Pyramid) -> None:
        """From the current cell to those of the terms in view."""
        for node in marks.current[:1]:
            here = pyramid.rect(*node[1:]).center()
            others = [pyramid.rect(*each[1:]).center() for each in marks.sources if each.start < each.end]
            ink.strokes([QLineF(here, there) for there in others], ink.theme.transition, 1.6)

    def _chips(
        self, ink: Ink, marks: NodeMarks, nodes: Sequence[Node], symbols: Sequence[Symbol], rect: QRectF
    ) -> bool:
        """With their values if those fit, and else as many names as do."""
        view, terms = marks.view, self.scene.terms
        refs = {node: own[0] for node in nodes[:_MOST_CHIPS] if (own := marks.ref(node, symbols))[1]}
        for valued in (True, False):
            texts = {
                node: terms.label(node.item) + f" {ref.quantity.symbol.letter}={view.text(ref)}" * valued
                for node, ref in refs.items()
            }
            rows: list[list[tuple[Node, float]]] = [[]]
            for node, text in texts.items():
                width = min(text_width(text, _CHIP) + 8, rect.width() + valued)
                rows += [[]] * (bool(rows[-1]) and sum(own + 2 for _, own in rows[-1]) + width > rect.width())
                rows[-1].append((node, width))
            fitting = max(1, int(rect.height() // _CHIP_LINE))
            if len(rows) <= fitting and all(width <= rect.width() for row in rows for _, width in row):
                break
        for place, row in enumerate(rows[:fitting]):
            x = rect.center().x() - sum(width + 2 for _, width in row) / 2 + 1
            y = rect.center().y() + (place - len(rows[:fitting]) / 2) * _CHIP_LINE
            for node, width in row:
                self._chip(ink, marks, node, QRectF(x, y + 1, width, _CHIP_LINE - 2), texts[node], "")
                ink.hit(QRectF(x, y, width, _CHIP_LINE), refs[node])
                x += width + 2
        return valued and len(nodes) <= _MOST_CHIPS

    def _chip(self, ink: Ink, marks: NodeMarks, node: Node, rect: QRectF, text: str, value: str) -> None:
        """A dead end is grey, dashed and without a ground."""
        dead, theme = self._forest.parsed and not self._forest.is_alive(node), ink.theme
        ground, border, colour = marks.style(ink, node, True)
        plain = node not in marks.current and node not in marks.sources
        if node in self.scene.pieces and plain:
            border = colour = theme.error
        ink.box(rect, None if dead and plain else ground, border if not value or not plain else None, 0.8, 4, dead)
        colour, middle = (
            theme.legible(theme.muted, theme.tint(theme.earlier, 0.2)) if dead and plain else colour,
            rect.center().y(),
        )
        used = ink.text(rect.right() - 4, middle, value, _CHIP, colour, Align.RIGHT, fit=rect.width() * 0.62)
        ink.text(
            rect.left() + 4,
            middle,
            text,
            _CHIP,
            colour,
            bold=bool(value),
            fit=rect.width() - 7.9 - used - 3 * bool(value),
        )

    def _panel(self, ink: Ink, marks: NodeMarks, room: QRectF) -> None:
        """The opened cell, the likeliest node first."""
        view, theme, symbols = marks.view, ink.theme, self.scene.frame(marks.view.index).symbols
        nodes = self.scene.nodes_in(*self._opened)
        fitting = int(room.height() // _PANEL_LINE) - 1
        fitting -= len(nodes) > fitting
        if self.following and marks.current and marks.current[0] in nodes:
            self._panel_page = nodes.index(marks.current[0]) // fitting
        first = self._panel_page % max(-(-len(nodes) // fitting), 1) * fitting
        shown = nodes[first : first + fitting]
        box = QRectF(room.x(), room.y() + 1, room.width(), _PANEL_LINE * (len(shown) + 1 + (len(nodes) > fitting)) + 3)
        ink.cover(box)
        title = "{}–{}: {}".format(*self._opened, " ".join(self._forest.words[slice(*self._opened)]) or tr("no words"))
        ink.text(box.x() + 6, box.y() + 10, title, _CHIP, theme.muted, fit=box.width() - 12)
        for place, node in enumerate(shown, 1):
            rect, (ref, known) = (
                QRectF(box.x() + 3, box.y() + place * _PANEL_LINE + 1, box.width() - 6, 16),
                marks.ref(node, symbols),
            )
            value = f"{ref.quantity.symbol.letter} = {view.text(ref)}" if known else " "
            self._chip(ink, marks, node, rect, self.scene.terms.label(node.item), value)
            ink.hit(rect, ref)
        if rest := len(nodes) - len(shown):
            rect = QRectF(box.x() + 7, box.bottom() - _PANEL_LINE - 2, box.width() - 14, _PANEL_LINE)
            ink.text(rect.x(), rect.center().y(), tr("{count} more ›", count=rest), _CHIP, theme.earlier)
            ink.hit(rect, action=lambda: setattr(self, "_panel_page", self._panel_page + 1))

    def _legend(self, ink: Ink, pyramid: Pyramid) -> None:
        theme, roomy = ink.theme, self._is_roomy(pyramid)
        lines: list[tuple[QColor | None, QColor | None, str]] = []
        if self.scene.pieces:
            lines.append((None, theme.error, tr("largest piece")))
        elif self._forest.parsed and len(self.scene.nodes) > len(self._forest.nodes):
            lines.append((theme.raised, theme.muted, tr("dead end")))
        if self._forest.has_posteriors and not roomy:
            lines.append((theme.tint(theme.earlier, 0.9), None, tr("has a sure node (γ = 1)")))
            lines.append((theme.tint(theme.earlier, 0.1), None, tr("has only unlikely ones")))
        for place, (ground, border, text) in enumerate(lines if self.zoom <= 1 else ()):
            ink.box(QRectF(1, 5 + 17 * place, 18, 11), ground, border, 1, 3, ground is theme.raised)
            ink.text(25, 10.5 + 17 * place, text, 11, theme.muted)

    def _words(
        self, ink: Ink, marks: NodeMarks, wide: float, upright: bool, height: float, window: tuple[float, float]
    ) -> None:
        theme, words = ink.theme, self._forest.words
        marks.shade_words(ink, [wide * gap for gap in range(len(words) + 1)], 0, height)
        for gap in range(0, len(words) + 1, 1 if wide >= 18 else 5 if wide >= 5 else 10):
            if window[0] + 7 <= gap * wide <= window[1] - 7:
                ink.text(gap * wide, 12 if upright else 7, str(gap), 9, theme.muted, Align.CENTRE)
        for place, word in enumerate(words if wide >= 9 else ()):
            if window[0] <= place * wide and (place + 1) * wide <= window[1]:
                if upright:
                    ink.text((place + 0.5) * wide, 12, word, _WORD, None, Align.CENTRE, fit=wide - 14)
                    continue
                with ink.frame(x=(place + 0.5) * wide, y=15, upright=True):
                    ink.text(0, 0, word, 11, None, Align.RIGHT, fit=height - 17)
