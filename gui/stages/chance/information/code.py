"""A code tree that grows from its leaves."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt

from algorithms.counting.information.scenes import CodeScene, Node
from gui.drawing.cells import draw_cell
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.drawing.shares import share_width
from gui.stages.stage import Stage
from gui.state.view import View

_BOX_HEIGHT = 26
_FOOT = 48
_LOWEST_LEVEL = 44
_HIGHEST_LEVEL = 130
_WIDEST_COLUMN = 170
_NUMBER_SIZE = 14
_WIDEST_BRANCH = 22
"""The width of a branch of probability 1."""
_MEASURED_NODES = 60
_BELOW_NODE = QPointF(0, 23)


def grid_places(root: Node) -> dict[Node, tuple[float, int]]:
    """Return each node's column and level. The leaves stand in a row, with the 1 branches to the left."""
    parents_first = []
    stack = [root]
    while stack:
        node = stack.pop()
        parents_first.append(node)
        stack += node.children
    leaves = [node for node in parents_first if not node.children]
    places: dict[Node, tuple[float, int]] = {leaf: (column, 0) for column, leaf in enumerate(leaves)}
    for node in reversed(parents_first):
        if node.children:
            columns, levels = zip(*(places[child] for child in node.children), strict=True)
            places[node] = sum(columns) / 2, max(levels) + 1
    return places


class CodeStage(Stage[CodeScene]):
    """A node appears with its probability, and a branch is as wide as that. A code word lights up its branches."""

    def __init__(self, scene: CodeScene) -> None:
        super().__init__(scene)
        root = scene.nodes[-1]
        self._places = grid_places(root)
        self._levels = self._places[root][1]

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scale = self.zoom
        self.scale *= scale
        with ink.frame(scale=scale):
            self._draw_tree(ink, view, width / scale, height / scale)

    def _height(self, rise: float) -> float:
        return rise * self._levels + _BOX_HEIGHT + _FOOT + 8

    def _draw_tree(self, ink: Ink, view: View, width: float, height: float) -> None:
        nodes = self.scene.nodes
        leaf_count = (len(nodes) + 1) // 2
        widest_number = max(
            text_width(view.text(node.ref), _NUMBER_SIZE, bold=True) for node in nodes[:_MEASURED_NODES]
        )
        box_width = min(widest_number, 90) + 14
        leaves = [node for node in nodes[:_MEASURED_NODES] if not node.children]
        longest_name = min(max(text_width(leaf.name, SMALLEST_TEXT, bold=True) for leaf in leaves), _WIDEST_COLUMN)
        pitch = max(box_width + 10, longest_name + 12, min(width / leaf_count, _WIDEST_COLUMN))
        rise = max(_LOWEST_LEVEL, min((height - _FOOT - _BOX_HEIGHT - 10) / max(self._levels, 1), _HIGHEST_LEVEL))
        self.across.fit(pitch * leaf_count, width)
        self.down.fit(self._height(rise), height)
        points = {
            node: QPointF((column + 0.5) * pitch, (self._levels - level) * rise + _BOX_HEIGHT / 2 + 4)
            for node, (column, level) in self._places.items()
        }
        for node, point in points.items():
            if self.following and view.current in (node.ref.quantity, node.length and node.length.quantity):
                self.across.reveal(point.x() - pitch, point.x() + pitch)
                self.down.reveal(point.y() - _BOX_HEIGHT, point.y() + _FOOT + 8)
        # A label about a point outside this rectangle would be cut by the border.
        window = QRectF(-self.across.shift, -self.down.shift, width, height)
        window.adjust(pitch / 2 - 3, _BOX_HEIGHT / 2, 3 - pitch / 2, -8)
        known = [node for node in nodes if view.known(node.ref.quantity)]
        lit_code = next((node.code for node in nodes if node.length and node.length.quantity == view.current), None)
        with ink.frame(x=self.across.shift, y=self.down.shift):
            for node in known:
                for bit, child in enumerate(node.children):
                    is_lit = lit_code is not None and lit_code.startswith(child.code)
                    thickness = share_width(float(child.ref.number), _WIDEST_BRANCH)
                    _draw_branch(ink, QLineF(points[node], points[child]), thickness, bit, is_lit, window)
            for node in known:
                if window.contains(points[node]):
                    _draw_box(ink, view, node, points[node], box_width)
                    if window.contains(points[node] + _BELOW_NODE):
                        _draw_name_and_code(ink, view, node, points[node], pitch)


def _draw_branch(ink: Ink, branch: QLineF, thickness: float, bit: int, is_lit: bool, window: QRectF) -> None:
    """A branch runs level from the parent, and then down to the child."""
    theme = ink.theme
    corner = QPointF(branch.x2(), branch.y1())
    colour = theme.emission if is_lit else theme.muted
    ink.polyline(
        [branch.p1(), corner, branch.p2()],
        theme.tint(colour, 0.85 if is_lit else 0.45),
        thickness,
        Qt.PenStyle.SolidLine,
    )
    label = corner + QPointF((thickness / 2 + 9) * (-1 if bit else 1), 16)
    if window.adjusted(-24, 0, 24, 0).contains(label):
        ink.text(label.x(), label.y(), str(bit), 16, colour, Align.CENTRE, bold=True)


def _draw_box(ink: Ink, view: View, node: Node, centre: QPointF, width: float) -> None:
    rect = QRectF(centre.x() - width / 2, centre.y() - _BOX_HEIGHT / 2, width, _BOX_HEIGHT)
    draw_cell(ink, rect, node.ref, view.text(node.ref), node.ref.quantity.symbol.role, view, _NUMBER_SIZE)
    ink.hit(rect, node.ref)


def _draw_name_and_code(ink: Ink, view: View, node: Node, centre: QPointF, pitch: float) -> None:
    x = centre.x()
    y = centre.y()
    if node.children:
        ink.text(x, y + _BELOW_NODE.y(), node.name, SMALLEST_TEXT, ink.theme.muted, Align.CENTRE)
    else:
        ink.text(x, y + 26, node.name, 16, align=Align.CENTRE, bold=True, fit=pitch - 6)
    if node.length and view.known(node.length.quantity):
        ink.text(x, y + _FOOT, node.code, 18, ink.theme.emission, Align.CENTRE, bold=True, fit=pitch - 6)
        ink.hit(QRectF(x - pitch / 2, y + _FOOT - 9, pitch, 18), node.length)
