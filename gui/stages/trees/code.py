"""A code tree that grows from its leaves."""

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.counting.information.coding import CodeScene, Node
from gui.drawing.cells import draw_cell
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.drawing.view import View
from gui.stages.stage import Stage

_BOX, _FOOT, _LOW, _HIGH, _WIDEST = 24, 42, 38, 84, 130
_SMALLEST = 0.7


def grid_places(root: Node) -> dict[Node, tuple[float, int]]:
    """Each node's column and height. The leaves stand in a row, with the 1 branches to the left."""
    order, stack, places = [], [root], dict[Node, tuple[float, int]]()
    while stack:
        order.append(node := stack.pop())
        stack += node.children
    for column, leaf in enumerate(node for node in order if not node.children):
        places[leaf] = column, 0
    for node in (node for node in reversed(order) if node.children):
        columns, heights = zip(*(places[child] for child in node.children), strict=True)
        places[node] = sum(columns) / 2, max(heights) + 1
    return places


class CodeStage(Stage[CodeScene]):
    def __init__(self, scene: CodeScene) -> None:
        super().__init__(scene)
        self._places = grid_places(scene.nodes[-1])

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        tall = _LOW * self._places[self.scene.nodes[-1]][1] + _BOX + _FOOT + 8
        scale = max(min(height / tall, 1), _SMALLEST) * self.zoom
        self.scale *= scale
        with ink.frame(scale=scale):
            self._draw(ink, view, width / scale, height / scale)

    def _draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        nodes, theme = self.scene.nodes, ink.theme
        leaves, levels = (len(nodes) + 1) // 2, self._places[nodes[-1]][1]
        box = min(max(text_width(view.text(node.ref), 12, True) for node in nodes[:60]), 70) + 14
        pitch = max(box + 10, min(width / leaves, _WIDEST))
        rise = max(_LOW, min((height - _FOOT - _BOX - 10) / max(levels, 1), _HIGH))
        whole = pitch * leaves, rise * levels + _BOX + _FOOT + 8
        self.across.fit(whole[0], width)
        self.down.fit(whole[1], height)
        points = {
            node: QPointF((x + 0.5) * pitch, (levels - y) * rise + _BOX / 2 + 4)
            for node, (x, y) in self._places.items()
        }
        for node, point in points.items() if self.following else ():
            if view.current in (node.ref.quantity, node.length and node.length.quantity):
                self.across.reveal(point.x() - pitch, point.x() + pitch)
                self.down.reveal(point.y() - _BOX, point.y() + _FOOT + 8)
        x, y = max(width - whole[0], 0) / 2 - self.across.offset, max(height - whole[1], 0) / 2 - self.down.offset
        spelt = next((node.code for node in nodes if node.length and node.length.quantity == view.current), None)
        seen = QRectF(-x, -y, width, height).adjusted(pitch / 2 - 3, _BOX / 2, 3 - pitch / 2, -8)
        with ink.frame(x=x, y=y):
            shown = [node for node in nodes if view.known(node.ref.quantity)]
            for node in shown:
                for bit, child in enumerate(node.children):
                    lit, top, foot = spelt is not None and spelt.startswith(child.code), points[node], points[child]
                    corner, colour = QPointF(foot.x(), top.y()), theme.emission if lit else theme.muted
                    ink.strokes([QLineF(top, corner), QLineF(corner, foot)], colour, 3 if lit else 1.2)
                    if seen.contains(corner + QPointF(0, 19)):
                        ink.text(foot.x() + (-9 if bit else 9), top.y() + 19, str(bit), 12, colour, Align.CENTRE, lit)
            for node in (node for node in shown if seen.contains(points[node])):
                point = points[node]
                rect = QRectF(point.x() - box / 2, point.y() - _BOX / 2, box, _BOX)
                draw_cell(ink, rect, node.ref, view.text(node.ref), node.ref.quantity.symbol.role, view, 12)
                ink.hit(rect, node.ref)
                if not seen.contains(point + QPointF(0, 19)):
                    continue
                if node.children:
                    ink.text(point.x(), point.y() + 19, node.name, 10, theme.muted, Align.CENTRE)
                else:
                    ink.text(point.x(), point.y() + 23, node.name, 14, None, Align.CENTRE, True, pitch - 6)
                if node.length and view.known(node.length.quantity):
                    ink.text(point.x(), point.y() + 42, node.code, 13, theme.emission, Align.CENTRE, fit=pitch - 6)
                    ink.hit(QRectF(point.x() - pitch / 2, point.y() + 33, pitch, 18), node.length)
