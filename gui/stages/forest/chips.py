"""The nodes of a chart's cell, each as a small chip: in the cell itself, or in the list of an opened cell."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QRectF

from algorithms.engines.forest.chart import Node
from algorithms.language import tr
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
_VALUE_SHARE = 0.62
"""How much of a line of the list its value may take."""


class Chips:
    """The painter of the chips of one frame."""

    def __init__(self, ink: Ink, scene: ChartScene, marks: NodeMarks) -> None:
        self._ink = ink
        self._scene = scene
        self._marks = marks

    def draw_cell(self, nodes: Sequence[Node], rect: QRectF, first: Node | None, recedes: bool) -> bool:
        """Draw the known nodes with their values if those fit, and else one of them and the number of the others.

        That one is `first`, if it is given. Tell whether all nodes are there with their values.
        """
        marks = self._marks
        if len(nodes) <= _MOST_CHIPS:
            numbers = {node: marks.ref(node) for node in nodes}
            refs = {node: ref for node, (ref, is_known) in numbers.items() if is_known}
            forms = [{node: f"{marks.label(node)} {marks.value_text(ref)}" for node, ref in refs.items()}]
            if len(marks.frame.symbols) == 1:
                forms.append({node: f"{marks.label(node)} {marks.view.text(ref)}" for node, ref in refs.items()})
            if any(self._draw_rows(texts, rect, recedes) for texts in forms):
                return True
            if self._draw_rows({node: marks.label(node) for node in refs}, rect, recedes):
                return False
        node = first or nodes[0]
        label = marks.label(node)
        for text in (f"{label} +{len(nodes) - 1}" if len(nodes) > 1 else label, label):
            if text_width(text, SMALLEST_TEXT) + _PADDING > rect.width():
                continue
            if first:
                self._draw_rows({node: text}, rect, recedes)
            else:
                self._ink.centred(rect, text, SMALLEST_TEXT, self._ink.theme.muted if recedes else None)
            break
        return False

    def _draw_rows(self, texts: dict[Node, str], rect: QRectF, recedes: bool) -> bool:
        """Draw chips in the middle of a cell if they all fit, and tell whether they did."""
        widths = {node: text_width(text, SMALLEST_TEXT) + _PADDING for node, text in texts.items()}
        rows = _rows(widths, rect.width())
        if len(rows) > max(1, rect.height() // _CHIP_LINE) or any(width > rect.width() for width in widths.values()):
            return False
        height = min(_CHIP_LINE - 1, rect.height())
        for place, row in enumerate(rows):
            x = rect.center().x() - sum(widths[node] + _CHIP_GAP for node in row) / 2 + 1
            y = rect.center().y() + (place + 0.5 - len(rows) / 2) * _CHIP_LINE - height / 2
            for node in row:
                self._draw_chip(node, QRectF(x, y, widths[node], height), texts[node], recedes=recedes)
                x += widths[node] + _CHIP_GAP
        return True

    def draw_line(self, node: Node, rect: QRectF) -> None:
        """Draw a node as a line of a list, with its value on the right."""
        ref, is_known = self._marks.ref(node)
        self._draw_chip(node, rect, self._marks.label(node), self._marks.value_text(ref) if is_known else "")

    def _draw_chip(self, node: Node, rect: QRectF, text: str, value: str = "", recedes: bool = False) -> None:
        """A node has a ground and a border only while it is in use. A dead end is grey and has a dashed border."""
        ink = self._ink
        theme = ink.theme
        marks = self._marks
        forest = self._scene.terms.forest
        is_dead = forest.parsed and not forest.is_alive(node)
        ground, border, colour = marks.style(ink, node, known=True)
        if ground != theme.paper:
            ink.box(rect, ground, border, width=0.8, radius=4, dashed=is_dead)
        elif node in self._scene.pieces:
            colour = theme.error
            ink.box(rect, ground, colour, width=1.5, radius=4)
        elif is_dead:
            colour = theme.muted
            ink.box(rect, None, colour, width=0.8, radius=4, dashed=True)
        elif recedes:
            colour = theme.muted
        y = rect.center().y()
        room = rect.width() - _PADDING + 0.1
        if value:
            right = rect.right() - _PADDING / 2
            room -= 3 + ink.text(right, y, value, SMALLEST_TEXT, colour, Align.RIGHT, fit=room * _VALUE_SHARE)
        ink.text(rect.left() + _PADDING / 2, y, text, SMALLEST_TEXT, colour, fit=room)
        ink.hit(rect, marks.ref(node)[0])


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

    def words_of(self, cell: Cell) -> str:
        start, end = cell
        return " ".join(self._scene.terms.forest.words[start:end]) or tr("no words")

    def draw(self, ink: Ink, marks: NodeMarks, room: QRectF) -> None:
        """List the nodes a page at a time, beginning with the page of the current one."""
        start, end = self.cell
        nodes = self._scene.nodes_in(start, end)
        per_page = int(room.height() // LINE) - 1
        if per_page < 1:
            return
        if self._wanted and self._scene.nodes.place(self._wanted) is not None:
            self._page = nodes.index(self._wanted) // per_page
        self._wanted = None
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
