"""The nodes of a chart's cell, each as a small chip: in the cell itself, or in the list of an opened cell."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF

from algorithms.engines.forest.chart import Node
from algorithms.pcfg.scenes.forest import ChartScene
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.stages.forest.marks import NodeMarks

CHIP_SIZE = 11
_CHIP_LINE = 17
_CHIP_GAP = 2
_MOST_CHIPS = 12


class Chips:
    """The painter of the chips of one frame."""

    def __init__(self, ink: Ink, scene: ChartScene, marks: NodeMarks) -> None:
        self._ink = ink
        self._scene = scene
        self._marks = marks
        self._symbols = scene.frame(marks.view.index).symbols

    def draw_cell(self, nodes: Sequence[Node], rect: QRectF) -> bool:
        """Draw the known nodes with their values if those fit, and else as many names as do.

        Tell whether all nodes are there with their values.
        """
        refs = {}
        for node in nodes[:_MOST_CHIPS]:
            ref, is_known = self._marks.ref(node, self._symbols)
            if is_known:
                refs[node] = ref
        names = {node: self._scene.terms.label(node.item) for node in refs}
        texts = {
            node: f"{names[node]} {ref.quantity.symbol.letter}={self._marks.view.text(ref)}"
            for node, ref in refs.items()
        }
        widths = {node: text_width(text, CHIP_SIZE) + 8 for node, text in texts.items()}
        rows = _rows(widths, rect.width())
        fitting = max(1, int(rect.height() // _CHIP_LINE))
        has_values = len(rows) <= fitting and all(width <= rect.width() for width in widths.values())
        if not has_values:
            texts = names
            widths = {node: min(text_width(name, CHIP_SIZE) + 8, rect.width()) for node, name in names.items()}
            rows = _rows(widths, rect.width())[:fitting]
        for place, row in enumerate(rows):
            x = rect.center().x() - sum(widths[node] + _CHIP_GAP for node in row) / 2 + 1
            y = rect.center().y() + (place - len(rows) / 2) * _CHIP_LINE
            for node in row:
                self._draw_chip(node, QRectF(x, y + 1, widths[node], _CHIP_LINE - 2), texts[node])
                self._ink.hit(QRectF(x, y, widths[node], _CHIP_LINE), refs[node])
                x += widths[node] + _CHIP_GAP
        return has_values and len(nodes) <= _MOST_CHIPS

    def draw_line(self, node: Node, rect: QRectF) -> None:
        """Draw a node as a line of a list, with its value on the right."""
        ref, is_known = self._marks.ref(node, self._symbols)
        value = f"{ref.quantity.symbol.letter} = {self._marks.view.text(ref)}" if is_known else " "
        self._draw_chip(node, rect, self._scene.terms.label(node.item), value)
        self._ink.hit(rect, ref)

    def _draw_chip(self, node: Node, rect: QRectF, text: str, value: str = "") -> None:
        """A dead end is grey, dashed and without a ground. A line of a list has a border only while it is in use."""
        ink = self._ink
        theme = ink.theme
        forest = self._scene.terms.forest
        is_dead = forest.parsed and not forest.is_alive(node)
        is_idle = node not in self._marks.current and node not in self._marks.sources
        ground, border, colour = self._marks.style(ink, node, known=True)
        if is_idle and node in self._scene.pieces:
            border = theme.error
            colour = theme.error
        if is_idle and is_dead:
            colour = theme.legible(theme.muted, theme.tint(theme.earlier, 0.2))
        fill = None if is_idle and is_dead else ground
        ink.box(rect, fill, None if is_idle and value else border, width=0.8, radius=4, dashed=is_dead)
        y = rect.center().y()
        room = rect.width() - 7.9
        if value:
            room -= 3 + ink.text(rect.right() - 4, y, value, CHIP_SIZE, colour, Align.RIGHT, fit=rect.width() * 0.62)
        ink.text(rect.left() + 4, y, text, CHIP_SIZE, colour, bold=bool(value), fit=room)


def _rows(widths: dict[Node, float], room: float) -> list[list[Node]]:
    """Break chips of these widths into rows."""
    rows: list[list[Node]] = [[]]
    for node, width in widths.items():
        used = sum(widths[earlier] + _CHIP_GAP for earlier in rows[-1])
        if rows[-1] and used + width > room:
            rows.append([])
        rows[-1].append(node)
    return rows
