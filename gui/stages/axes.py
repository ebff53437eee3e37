"""A pair of axes with the same scale, for pictures in which angles and distances mean something."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.display.formats import MINUS, number_text
from algorithms.engines.arrays import Floats
from gui.drawing.ink import Align, Ink
from gui.drawing.ticks import ticks

_LEFT, _FOOT = 52, 36


class Axes:
    def __init__(self, room: QRectF, bounds: Floats, fill: bool) -> None:
        """`bounds` are [low high, axis]. With `fill`, they are widened to fill the room."""
        inner, size = room.adjusted(_LEFT, 6, -14, -_FOOT), bounds[1] - bounds[0]
        self.unit = float(min(inner.width() / size[0], inner.height() / size[1]))
        self.rect = inner if fill else QRectF(0, 0, *(size * self.unit))
        self.rect.moveCenter(inner.center())
        self._middle = bounds.mean(axis=0).tolist()

    def point(self, x: float, y: float) -> QPointF:
        return self.rect.center() + QPointF(x - self._middle[0], self._middle[1] - y) * self.unit

    def values(self, point: QPointF) -> tuple[float, float]:
        offset = (point - self.rect.center()) / self.unit
        return self._middle[0] + offset.x(), self._middle[1] - offset.y()

    def draw(self, ink: Ink, names: Sequence[str]) -> None:
        theme, rect = ink.theme, self.rect
        low, high = self.values(rect.bottomLeft()), self.values(rect.topRight())
        for axis, length in enumerate((rect.width() / 1.6, rect.height())):
            values, places = ticks(low[axis], high[axis], max(2, int(length / 40)))
            for value in values:
                at, text = self.point(value, value), number_text(value, f".{places}f" if abs(value) < 1e5 else ".1e")
                text, colour = text.replace("-", MINUS), theme.muted if value == 0 else theme.tint(theme.muted, 0.2)
                if axis:
                    ink.strokes([QLineF(rect.left(), at.y(), rect.right(), at.y())], colour, 0.7)
                    ink.text(rect.left() - 6, at.y(), text, 10, theme.muted, Align.RIGHT, fit=_LEFT - 22)
                else:
                    ink.strokes([QLineF(at.x(), rect.top(), at.x(), rect.bottom())], colour, 0.7)
                    ink.text(at.x(), rect.bottom() + 10, text, 10, theme.muted, Align.CENTRE, fit=28)
        ink.box(rect, None, theme.line, radius=0)
        ink.text(rect.center().x(), rect.bottom() + 26, names[0], 12, None, Align.CENTRE, fit=rect.width())
        with ink.frame(x=rect.left() - _LEFT + 8, y=rect.center().y(), upright=True):
            ink.text(0, 0, names[1], 12, None, Align.CENTRE, fit=rect.height())
