"""The lines from a node to its daughters, where each node has its place in a triangle over the words."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainterPath

from algorithms.engines.forest.chart import Node
from algorithms.pcfg.forest.focus import Rival
from gui.drawing.ink import Ink
from gui.drawing.shares import share_width
from gui.stages.forest.marks import NodeMarks

_FULL_WIDTH = 8
_PLAIN_WIDTH = 2.0
_THINNEST = 1.2
_BULGE = 0.45
"""All left daughters of a cell lie on one straight line, so the lines to them bend inwards to stay apart."""
_PORT_PITCH = 9


class Link(NamedTuple):
    """The line from a mother to a daughter. It is a parabola, which is drawn towards its `control` point."""

    start: QPointF
    control: QPointF
    end: QPointF

    def path(self) -> QPainterPath:
        path = QPainterPath(self.start)
        path.quadTo(self.control, self.end)
        return path

    def points(self, count: int) -> Iterator[tuple[float, float]]:
        """Yield so many points along the line, from its start until just before its end."""
        start_x, control_x, end_x = (point.x() for point in self)
        start_y, control_y, end_y = (point.y() for point in self)
        for step in range(count):
            done = step / count
            rest = 1 - done
            x = start_x + done * (2 * rest * (control_x - start_x) + done * (end_x - start_x))
            y = start_y + done * (2 * rest * (control_y - start_y) + done * (end_y - start_y))
            yield x, y


def draw_tree_lines(ink: Ink, marks: NodeMarks, rect_of: Callable[[Node], QRectF]) -> None:
    """Draw the answer's tree, as far as it is known."""
    lines = [
        QLineF(rect_of(analysis.node).center(), rect_of(part).center())
        for analysis in marks.frame.tree
        for part in marks.terms.without_words(analysis.parts)
    ]
    ink.strokes(lines, ink.theme.tint(ink.theme.path, 0.55), _PLAIN_WIDTH)


def draw_links(ink: Ink, marks: NodeMarks, rect_of: Callable[[Node], QRectF]) -> list[Link]:
    """Draw and return a line from the mother to each daughter of each rival, in its colour and by its share."""
    links = []
    edges: dict[Node, list[tuple[Node, Rival]]] = defaultdict(list)
    for rival in marks.rivals:
        if marks.frame.tree and marks.shows_shares and not rival.is_best:
            continue  # The lines of the losers would be taken for a part of the tree.
        mother = rival.analysis.node
        for part in marks.terms.without_words(rival.analysis.parts):
            if (part.start, part.end) != (mother.start, mother.end):
                edges[mother].append((part, rival))
    for mother, daughters in edges.items():
        box = rect_of(mother)
        daughters.sort(key=lambda edge: _port_order(mother, edge[0]))
        pitch = min(_PORT_PITCH, box.width() / len(daughters))
        for place, (part, rival) in enumerate(daughters):
            port = QPointF(box.center().x() + pitch * (place - (len(daughters) - 1) / 2), box.center().y())
            width = _PLAIN_WIDTH
            if marks.shows_shares and marks.places:
                width = max(share_width(rival.share, _FULL_WIDTH), _THINNEST)
            links.append(_bent(port, rect_of(part).center()))
            ink.curve(links[-1].path(), marks.colour(ink.theme, rival.analysis), width)
    return links


def _port_order(mother: Node, part: Node) -> float:
    """The lines to the longest daughters leave outermost, so that the lines of one side do not cross."""
    length = part.end - part.start
    is_left = part.start + part.end < mother.start + mother.end
    return -length if is_left else length


def _bent(start: QPointF, end: QPointF) -> Link:
    """Return the line from a mother to a daughter."""
    middle = (start + end) / 2
    corner = QPointF(start.x(), end.y())
    return Link(start, middle + (corner - middle) * _BULGE, end)
