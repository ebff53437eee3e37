"""Shapes that are slow to paint and seldom change. On the screen they are painted into an image, which is copied."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QTransform

from gui.drawing.ink import Ink


class Backdrop:
    """It is for shapes only, since text on it would be unknown to the pointer. An export gets the shapes themselves."""

    def __init__(self) -> None:
        self._setting: object = None
        self._image = QImage()
        self._corner = QPointF()
        """Where the image begins on the device. It lies on a pixel, so that a copy is not blurred."""

    def draw(self, ink: Ink, rect: QRectF, key: object, draw: Callable[[Ink], None]) -> None:
        """Call `draw`, cut to a rectangle, unless the `key` says that it would draw the same as last time."""
        if ink.still:
            with ink.frame(rect):
                draw(ink)
            return
        density = ink.painter.device().devicePixelRatioF()
        setting = (key, QRectF(rect), ink.transform, density, ink.theme)
        if setting != self._setting:
            self._paint(ink, rect, density, draw)
            self._setting = setting
        ink.painter.resetTransform()
        ink.painter.drawImage(self._corner, self._image)
        ink.painter.setTransform(ink.transform)

    def _paint(self, ink: Ink, rect: QRectF, density: float, draw: Callable[[Ink], None]) -> None:
        pixels = (ink.transform * QTransform.fromScale(density, density)).mapRect(rect).toAlignedRect()
        self._corner = QPointF(pixels.topLeft()) / density
        if self._image.size() != pixels.size():
            self._image = QImage(pixels.size(), QImage.Format.Format_ARGB32_Premultiplied)
        if self._image.isNull():
            return
        self._image.setDevicePixelRatio(density)
        self._image.fill(Qt.GlobalColor.transparent)
        with QPainter(self._image) as painter:
            painter.setTransform(ink.transform * QTransform.fromTranslate(-self._corner.x(), -self._corner.y()))
            painter.setClipRect(rect)
            draw(Ink(painter, ink.theme))
