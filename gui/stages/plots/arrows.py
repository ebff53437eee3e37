"""Arrows in a plot, and the labels that stand beside them."""

from collections.abc import Iterable, Iterator, Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor

from gui.drawing.ink import Ink
from gui.drawing.lettering import text_width

LABEL_SIZE = 14
_LABEL_HEIGHT = 18
_LABEL_GAP = 6
_HEAD_PER_WIDTH = 3
_SMALLEST_HEAD = 6
_SHORTEST_ARROW = 2
_PROBE = QSizeF(1, 1)
_PROBE_PITCH = 14
_MOST_PROBES = 60
_MOST_OBSTACLES = 200


def draw_arrow(ink: Ink, arrow: QLineF, colour: QColor, width: float, dashed: bool = False) -> None:
    if arrow.length() < _SHORTEST_ARROW:
        return
    head = min(_SMALLEST_HEAD + width * _HEAD_PER_WIDTH, arrow.length())
    shaft = QLineF(arrow)
    shaft.setLength(arrow.length() - head * 0.8)
    ink.strokes([shaft], colour, width, dashed)
    ink.arrowhead(arrow.p2(), arrow.p1(), colour, head)


class Labeller:
    """Writes labels into a room, each at the first of its places where it covers no other."""

    def __init__(self, ink: Ink, room: QRectF, obstacles: Sequence[QRectF] = ()) -> None:
        """A label keeps off the `obstacles` if it can."""
        self._ink = ink
        self._room = room
        self._obstacles = list(obstacles[:_MOST_OBSTACLES])
        self._taken: list[QRectF] = []

    def keep_off(self, *lines: QLineF) -> None:
        """Let the labels avoid some lines too."""
        for line in lines:
            probes = min(int(line.length() / _PROBE_PITCH) + 1, _MOST_PROBES)
            self._obstacles += [QRectF(line.pointAt(step / probes), _PROBE) for step in range(probes + 1)]

    def at_tip(self, arrow: QLineF, text: str, colour: QColor) -> QRectF | None:
        """Label an arrow beyond its tip, or else beside it."""
        along = _direction(arrow)
        side = QPointF(-along.y(), along.x())
        places = [(arrow.p2(), along), (arrow.p2(), side), (arrow.p2(), -side)]
        return self.write([*places, (arrow.center(), side), (arrow.center(), -side)], text, colour)

    def beside(self, line: QLineF, text: str, colour: QColor, shares: Sequence[float] = (0.5,)) -> QRectF | None:
        """Label a line on either side, at one of these shares of its length."""
        along = _direction(line)
        side = QPointF(-along.y(), along.x())
        return self.write([(line.pointAt(share), way) for share in shares for way in (side, -side)], text, colour)

    def write(self, places: Sequence[tuple[QPointF, QPointF]], text: str, colour: QColor) -> QRectF | None:
        """A place is a point, and the direction from it in which the label is to lie. Return where it was put."""
        ink = self._ink
        width = text_width(text, LABEL_SIZE, bold=True) + 4
        rect = self._best_of(self._possible_rects(places, width))
        if rect is None:
            return None
        self._taken.append(rect.adjusted(-_LABEL_GAP, 0, _LABEL_GAP, 0))
        ink.box(rect, ink.theme.paper, radius=4)
        ink.centred(rect, text, LABEL_SIZE, colour, bold=True)
        return rect

    def _possible_rects(self, places: Sequence[tuple[QPointF, QPointF]], width: float) -> Iterator[QRectF]:
        """Yield the label's rectangle at each place where it lies in the room and covers no other label."""
        for point, way in places:
            distance = _LABEL_GAP + (abs(way.x()) * width + abs(way.y()) * _LABEL_HEIGHT) / 2
            rect = QRectF(0, 0, width, _LABEL_HEIGHT)
            rect.moveCenter(point + way * distance)
            if self._room.contains(rect) and not any(map(rect.intersects, self._taken)):
                yield rect

    def _best_of(self, rects: Iterable[QRectF]) -> QRectF | None:
        """Return the first rectangle that meets no obstacle, or else the one that meets the fewest."""
        blocked = []
        for rect in rects:
            if not any(map(rect.intersects, self._obstacles)):
                return rect
            blocked.append(rect)
        return min(blocked, key=lambda rect: sum(map(rect.intersects, self._obstacles)), default=None)


def _direction(line: QLineF) -> QPointF:
    length = line.length()
    return QPointF(line.dx() / length, line.dy() / length) if length else QPointF(0, -1)
