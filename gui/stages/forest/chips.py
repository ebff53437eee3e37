"""The nodes of a chart's cell, each as a small chip: in the cell itself, or in the list of an opened cell."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from algorithms.engines.forest.chart import Node
from algorithms.language import tr
from algorithms.pcfg.forest.symbols import GAMMA
from algorithms.pcfg.scenes.forest import ChartScene
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.forest.key import LINE, draw_heading
from gui.stages.forest.marks import NodeMarks

Cell = tuple[int, int]
"""The start and the end of a span."""
_CHIP_LINE = 19
_CHIP_GAP = 2
_PADDING = 8
_MOST_CHIPS = 8
_LETTERED_WIDTH = 120
"""In a narrower cell, a value goes without its letter if all nodes show the same quantity."""
_LONGEST_TIP = 200
_VALUE_SHARE = 0.62
"""How much of a line of the list its value may take."""


class Chips:
    """The painter of the chips of one frame."""

    def __init__(self, ink: Ink, scene: ChartScene, marks: NodeMarks) -> None:
        self._ink = ink
        self._scene = scene
        self._marks = marks

    def draw_cell(self, nodes: Sequence[Node], rect: QRectF, first: Node | None, ground: QColor) -> bool:
        """Draw the known nodes with their values if those fit, and else their labels, or only one of them.

        That one is `first`, if it is given. Tell whether all nodes are there with their values.
        """
        marks = self._marks
        if len(nodes) <= _MOST_CHIPS:
            texts = self._with_values(nodes, rect)
            if self._draw_rows(texts, rect, ground):
                return True
            if self._draw_rows({node: marks.label(node) for node in texts}, rect, ground):
                return False
        if first:
            self._draw_rows({first: marks.label(first)}, rect, ground)
        elif text_width(label := marks.label(nodes[0]), SMALLEST_TEXT) + _CHIP_GAP <= rect.width():
            theme = self._ink.theme
            may_be_dark = GAMMA in marks.frame.symbols
            self._ink.centred(rect, label, SMALLEST_TEXT, theme.text if may_be_dark else theme.muted)
        return False

    def draw_with_dead_ends(
        self, nodes: Sequence[Node], dead_ends: Sequence[Node], rect: QRectF, ground: QColor
    ) -> bool:
        """Draw the nodes and the dead ends of a cell, those with their values if possible. Tell whether they fit."""
        texts = self._with_values(nodes, rect)
        if self._draw_rows(texts | self._with_values(dead_ends, rect), rect, ground):
            return True
        return self._draw_rows(texts | {node: self._marks.label(node) for node in dead_ends}, rect, ground)

    def _with_values(self, nodes: Sequence[Node], rect: QRectF) -> dict[Node, str]:
        """Return the texts of those nodes that have a value."""
        marks = self._marks
        is_lettered = len(marks.frame.symbols) > 1 or rect.width() >= _LETTERED_WIDTH
        write = marks.value_text if is_lettered else marks.view.text
        numbers = {node: marks.ref(node) for node in nodes}
        return {node: f"{marks.label(node)} {write(ref)}" for node, (ref, is_known) in numbers.items() if is_known}

    def _draw_rows(self, texts: dict[Node, str], rect: QRectF, ground: QColor) -> bool:
        """Draw chips in the middle of a cell if they all fit, and tell whether they did."""
        if any(text_width(text, SMALLEST_TEXT) > rect.width() for text in texts.values()):
            return False
        widths = {node: min(text_width(text, SMALLEST_TEXT) + _PADDING, rect.width()) for node, text in texts.items()}
        rows = _rows(widths, rect.width())
        if len(rows) > max(1, rect.height() // _CHIP_LINE):
            return False
        height = min(_CHIP_LINE - 1, rect.height() - _CHIP_GAP)
        for place, row in enumerate(rows):
            x = rect.center().x() - sum(widths[node] + _CHIP_GAP for node in row) / 2 + 1
            y = rect.center().y() + (place + 0.5 - len(rows) / 2) * _CHIP_LINE - height / 2
            for node in row:
                chip = QRectF(x, y, widths[node], height)
                self._ink.centred(chip, texts[node], SMALLEST_TEXT, self._draw_ground(node, chip, ground))
                x += widths[node] + _CHIP_GAP
        return True

    def draw_line(self, node: Node, rect: QRectF) -> None:
        """Draw a node as a line of a list, with its value on the right."""
        ref, is_known = self._marks.ref(node)
        colour = self._draw_ground(node, rect, self._ink.theme.paper)
        inner = rect.adjusted(_PADDING / 2, 0, -_PADDING / 2, 0)
        y = rect.center().y()
        value = self._marks.value_text(ref, inner.width() * _VALUE_SHARE) if is_known else ""
        room = inner.width()
        room -= self._ink.text(inner.right(), y, value, SMALLEST_TEXT, colour, Align.RIGHT, fit=room * _VALUE_SHARE)
        self._ink.text(inner.left(), y, self._marks.label(node), SMALLEST_TEXT, colour, fit=room - _CHIP_GAP)

    def _draw_ground(self, node: Node, rect: QRectF, idle_ground: QColor) -> QColor:
        """Draw a chip without its text, and return the colour of that. A dead end has a dashed border."""
        ink = self._ink
        theme = ink.theme
        forest = self._scene.terms.forest
        ground, _, colour = self._marks.style(ink, node, known=True)
        border = None
        if node in self._scene.pieces and ground == theme.paper:
            colour = theme.error
        elif forest.parsed and not forest.is_alive(node):
            border = theme.muted
            colour = theme.muted if ground == theme.paper and idle_ground == theme.panel else colour
        ink.box(rect, idle_ground if ground == theme.paper else ground, border, radius=4, dashed=True)
        ink.hit(rect, self._marks.ref(node)[0])
        return colour


def _rows(widths: dict[Node, float], room: float) -> list[list[Node]]:
    """Break chips of these widths into rows."""
    rows: list[list[Node]] = [[]]
    for node, width in widths.items():
        used = sum(widths[earlier] + _CHIP_GAP for earlier in rows[-1])
        if rows[-1] and used + width > room:
            rows.append([])
        rows[-1].append(node)
    return rows


class OpenedCell:
    """The list of the nodes over one span, with the likeliest first. It follows the step, and a click opens another."""

    def __init__(self, scene: ChartScene) -> None:
        self._scene = scene
        self.cell: Cell = (0, scene.terms.forest.n)
        self.is_chosen = False
        """Whether the user has opened the cell at this step."""
        self._page = 0
        self._wanted: Node | None = None

    def follow(self, marks: NodeMarks) -> None:
        """Open the cell of the current node, or else that of the sentence."""
        node = marks.current[0] if marks.current else None
        self.open((node.start, node.end) if node else (0, self._scene.terms.forest.n))
        self.is_chosen = False
        self._wanted = node

    def open(self, cell: Cell) -> None:
        self.cell = cell
        self.is_chosen = True
        self._page = 0
        self._wanted = None

    def words_of(self, cell: Cell) -> str:
        start, end = cell
        return " ".join(self._scene.terms.forest.words[start:end])[:_LONGEST_TIP] or tr("no words")

    def draw(self, ink: Ink, marks: NodeMarks, room: QRectF) -> None:
        """List the nodes a page at a time, beginning with the page of the current one."""
        start, end = self.cell
        nodes = self._scene.nodes_in(start, end)
        per_page = int(room.height() // LINE) - 1
        if per_page < 1:
            return
        if self._wanted and self._scene.nodes.place(self._wanted) is not None:
            self._page = nodes.index(self._wanted) // per_page
        page_count = max(math.ceil(len(nodes) / per_page), 1)
        first = self._page % page_count * per_page
        page = nodes[first : first + per_page]
        title = QRectF(room.left() + _PADDING / 2, room.top(), room.width() - _PADDING, LINE)
        if page_count > 1:
            more = tr("{count} more ›", count=len(nodes) - len(page))
            width = ink.text(title.right(), title.center().y(), more, SMALLEST_TEXT, ink.theme.earlier, Align.RIGHT)
            ink.hit(QRectF(title.right() - width, title.top(), width, LINE), action=self._turn_page)
            title.setRight(title.right() - width - _PADDING)
        draw_heading(ink, tr("Nodes over {start}–{end}", start=start, end=end), title)
        chips = Chips(ink, self._scene, marks)
        for place, node in enumerate(page, start=1):
            chips.draw_line(node, QRectF(room.left(), room.top() + place * LINE, room.width(), LINE - 2))

    def _turn_page(self) -> None:
        self._page += 1
        self._wanted = None
