"""The cells of the chart's triangle: where they lie, and how one frame of them is drawn."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import combinations, starmap

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.engines.forest.chart import Node
from algorithms.pcfg.forest.symbols import GAMMA
from algorithms.pcfg.scenes.forest import ChartScene
from gui.drawing.ink import Hit, Ink
from gui.drawing.shares import share_shade
from gui.stages.forest.chips import Cell, Chips, OpenedCell
from gui.stages.forest.links import draw_links, draw_tree_lines
from gui.stages.forest.marks import NodeMarks, draw_goal, node_of
from gui.state.theme import Theme

_ROOMY_WIDTH = 34
_ROOMY_HEIGHT = 17
"""A cell of at least this size names its nodes."""
_LETTERED_HEIGHT = 24
"""Between rows of at least this height, the letter of a rival finds room."""
_LIGHTEST_SHADE = 0.5
_LINE_SAMPLES = 24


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
        return QRectF(left + seam / 2, top + seam / 2, self.cell_width - seam, self.cell_height - seam)

    def rect_of(self, node: Node) -> QRectF:
        """Return a node's cell. One over no words has none, and gets a point at its gap."""
        if node.start == node.end:
            return QRectF(node.start * self.cell_width, self.n * self.cell_height, 0, 0)
        return self.rect(node.start, node.end)

    def cell_at(self, x: float, y: float) -> Cell | None:
        length = self.n - int(y // self.cell_height)
        start = math.floor(x / self.cell_width - (length - 1) / 2)
        return (start, start + length) if 0 <= start < start + length <= self.n else None


@lru_cache(maxsize=2)
def _rects_of(pyramid: Pyramid) -> dict[Cell, QRectF]:
    """Return the places of all cells. They are shared by all steps, and must not be changed."""
    return {cell: pyramid.rect(*cell) for cell in combinations(range(pyramid.n + 1), 2)}


def cell_ground(theme: Theme, share: float) -> QColor:
    """Return the ground of a cell that has nodes. Even at a share of 0 it differs from an empty cell."""
    return share_shade(theme, theme.muted, _LIGHTEST_SHADE + (1 - _LIGHTEST_SHADE) * max(share, 0))


def is_shaded(marks: NodeMarks, cell: Cell) -> bool:
    """Whether the γ of a cell's nodes is known, so that the cell is as dark as the largest."""
    current = marks.view.current
    if GAMMA not in marks.frame.symbols or marks.view.attempt:
        return False
    if current.symbol != GAMMA or not isinstance(current.key, Node):
        return True
    start, end = cell
    return (end - start, start) < (current.key.end - current.key.start, current.key.start)


class Cells:
    """The painter of the cells of one frame."""

    def __init__(self, ink: Ink, scene: ChartScene, marks: NodeMarks, pyramid: Pyramid, opened: OpenedCell) -> None:
        self._ink = ink
        self._scene = scene
        self._marks = marks
        self._pyramid = pyramid
        self._opened = opened
        self._grounds: dict[Cell, QColor] = {}
        """The ground of each cell that has nodes and is wholly in view."""
        self._dead_ends: dict[Cell, Sequence[Node]] = {}
        """The dead ends that the run has passed in those cells."""

    def draw(self, window: QRectF, corners: Sequence[QRectF]) -> bool:
        """Leave the `corners` free, and tell whether every node could be written into its cell, with its value."""
        ink = self._ink
        marks = self._marks
        pyramid = self._pyramid
        self._fill(window)
        ink.hit_cells(window, self._hit_at)
        root = marks.terms.forest.root
        if marks.is_goal_open and window.contains(pyramid.rect_of(root)):
            draw_goal(ink, marks, pyramid.rect_of(root), marks.label(root))
        draw_tree_lines(ink, marks, pyramid.rect_of)
        links = draw_links(ink, marks, pyramid.rect_of)
        in_use = self._outline()
        pills = []
        if marks.current:
            obstacles = [*corners, *(pyramid.rect(*cell) for cell in in_use)]
            pills = marks.place_pills(ink.theme, pyramid.rect_of(marks.current[0]), obstacles, window)
        rects = _rects_of(pyramid)
        blank = {cell for cell in self._grounds for rect, _, _ in pills if rect.intersects(rects[cell])}
        if pyramid.is_roomy and not self._scene.terms.forest.listed:
            # In a full chart, the labels would hide a line that ran behind them, and drown a tree.
            points = (point for link in links for point in link.points(_LINE_SAMPLES))
            in_the_way = self._grounds if marks.frame.tree else filter(None, starmap(pyramid.cell_at, points))
            blank |= set(in_the_way) - set(in_use)
        is_complete = pyramid.is_roomy and self._write(in_use, blank)
        for rect, ref, colour in pills:
            ink.pill(rect.center(), marks.value_text(ref), colour, ref=ref)
        if pyramid.is_roomy and (pyramid.cell_height >= _LETTERED_HEIGHT or not self._scene.terms.forest.listed):
            self._draw_letters(window, [rect.adjusted(-9, -9, 9, 9) for rect, _, _ in pills])
        return is_complete

    def _fill(self, window: QRectF) -> None:
        theme = self._ink.theme
        filled = self._scene.filled(self._marks.view.index)
        unpruned = self._scene.unpruned
        has_shades = is_shaded(self._marks, (0, 1))
        plain = cell_ground(theme, 0)
        is_roomy = self._pyramid.is_roomy
        rects = _rects_of(self._pyramid)
        for cell, (first_node, share) in self._scene.cells.items():
            rect = rects[cell]
            if not window.intersects(rect):
                continue
            if first_node < filled:
                ground = cell_ground(theme, share) if has_shades and is_shaded(self._marks, cell) else plain
                if is_roomy and window.contains(rect):
                    self._grounds[cell] = ground
            elif unpruned and unpruned.cells[cell][0] < len(unpruned.nodes):
                ground = theme.tint(theme.error)
            else:
                ground = theme.panel
            passed, dead_ends = self._scene.dead_ends.get(cell, (0, []))
            if dead_ends and passed <= filled and is_roomy and window.contains(rect):
                self._grounds[cell] = ground
                self._dead_ends[cell] = dead_ends
            self._ink.fill(rect, ground)

    def _outline(self) -> dict[Cell, Node]:
        """Outline the cells that the step is about, and return a node of each."""
        ink = self._ink
        theme = ink.theme
        marks = self._marks
        forest = self._scene.terms.forest
        outlined = [(node, theme.path) for node in reversed(marks.tree_nodes)]
        outlined += [(node, theme.error) for node in self._scene.pieces if marks.ref(node)[1]]
        for rival in sorted(marks.rivals, key=lambda rival: rival.share * marks.shows_shares):
            colour = marks.colour(theme, rival.analysis)
            outlined += [(node, colour) for node in (rival.analysis.node, *rival.analysis.parts)]
        outlined += [(node, theme.earlier) for node in [node_of(ink.hover)] if node]
        outlined += [(node, theme.text) for node in marks.current[:1]]
        in_use = {}
        for node, colour in outlined:
            cell = (node.start, node.end)
            if node.start < node.end <= forest.n and forest.is_category(node):
                in_use[cell] = node
                ground = theme.paper if self._pyramid.is_roomy else colour
                ink.box(self._pyramid.rect(*cell), ground, colour, width=1.8, radius=3)
                if cell in self._grounds:
                    self._grounds[cell] = ground
        if self._opened.is_chosen:
            ink.box(self._pyramid.rect(*self._opened.cell), None, theme.text, width=1.8, radius=3, dashed=True)
        return in_use

    def _write(self, in_use: dict[Cell, Node], blank: set[Cell]) -> bool:
        """Name the nodes of all cells but the `blank` ones, and tell whether all have their values."""
        chips = Chips(self._ink, self._scene, self._marks)
        rects = _rects_of(self._pyramid)
        is_complete = True
        for cell, ground in self._grounds.items():
            if cell not in blank:
                nodes = self._scene.nodes_in(*cell)
                rect = rects[cell]
                dead_ends = self._dead_ends.get(cell, ())
                if not dead_ends or not chips.draw_with_dead_ends(nodes, dead_ends, rect, ground):
                    is_complete &= not nodes or chips.draw_cell(nodes, rect, in_use.get(cell), ground)
        return is_complete

    def _draw_letters(self, window: QRectF, taken: Sequence[QRectF]) -> None:
        """Put each rival's letter on the outer corner of its daughters' cells, or of its mother's."""
        lettered = {(node.start, node.end) for node in self._marks.current}
        for analysis, place in self._marks.places.items():
            mother = analysis.node
            is_below = mother in self._marks.current
            for node in self._marks.terms.without_words(analysis.parts) if is_below else [mother]:
                rect = self._pyramid.rect_of(node)
                is_left = node.start + node.end <= mother.start + mother.end
                corner = rect.topLeft() if is_left else rect.topRight()
                if not self._scene.terms.forest.listed:
                    corner.setY(rect.center().y() + 1)  # In a full chart, a label stands right over each corner.
                fits = window.adjusted(9, 9, -9, 0).contains(corner) and node.start < node.end
                if fits and not any(rect.contains(corner) for rect in taken) and (node.start, node.end) not in lettered:
                    lettered.add((node.start, node.end))
                    self._marks.draw_badge(self._ink, corner - QPointF(0, 1), place)

    def _hit_at(self, point: QPointF) -> Hit | None:
        cell = self._pyramid.cell_at(point.x(), point.y())
        if cell is None:
            return None
        return Hit(self._pyramid.rect(*cell), action=partial(self._opened.open, cell), tip=self._opened.words_of(cell))
