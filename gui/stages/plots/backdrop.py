"""The part of a plot that is the same at every step. On the screen it is painted once, and then copied."""

from collections.abc import Callable

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from gui.drawing.ink import Ink


class Backdrop:
    """It is for shapes only, since text on it would be unknown to the pointer. An export gets the shapes themselves."""

    def __init__(self) -> None:
        self._key: object = None
        self._image = QImage()

    def draw(self, ink: Ink, rect: QRectF, key: object, draw: Callable[[Ink], None]) -> None:
        """Fill a rectangle by calling `draw`, unless the `key` says that it would draw the same as last time."""
        if ink.still:
            with ink.frame(rect):
                draw(ink)
            return
        scale = ink.painter.transform().m11() * ink.painter.device().devicePixelRatioF()
        if (key, rect, scale, ink.theme) != self._key:
            self._key = (key, QRectF(rect), scale, ink.theme)
            self._image = QImage((rect.size() * scale).toSize(), QImage.Format.Format_RGB32)
            self._image.fill(ink.theme.paper)
            with QPainter(self._image) as painter:
                painter.scale(scale, scale)
                painter.translate(-rect.topLeft())
                draw(Ink(painter, ink.theme))
        ink.painter.drawImage(rect, self._image)
