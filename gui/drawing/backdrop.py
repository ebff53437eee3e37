"""Shapes that are slow to paint and seldom change. On the screen they are painted into an image, which is copied."""

from collections.abc import Callable

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QTransform

from gui.drawing.ink import Ink


class Backdrop:
    """It is for shapes only, since text on it would be unknown to the pointer. An export gets the shapes themselves."""

    def __init__(self) -> None:
        self._setting: object = None
        self._image: QImage | None = None

    def draw(self, ink: Ink, rect: QRectF, key: object, draw: Callable[[Ink], None]) -> None:
        """Call `draw`, cut to a rectangle, unless the `key` says that it would draw the same as before.

        The image is made when a key comes for the second time, so that shapes which always change cost no more.
        """
        painter = ink.painter
        to_pixels = painter.deviceTransform()
        setting = (key, QRectF(rect), to_pixels, ink.theme)
        if setting != self._setting or ink.still:
            self._setting = setting
            self._image = None
            with ink.frame(rect):
                draw(ink)
            return
        pixels = to_pixels.mapRect(rect).toAlignedRect()
        if pixels.isEmpty():
            return
        if self._image is None:
            self._image = _painted(ink, rect, pixels, draw)
        painter.drawImage(to_pixels.inverted()[0].mapRect(QRectF(pixels)), self._image)


def _painted(ink: Ink, rect: QRectF, pixels: QRect, draw: Callable[[Ink], None]) -> QImage:
    """Return an image of some `pixels` of the screen, with nothing on it but the shapes."""
    density = ink.painter.device().devicePixelRatioF()
    image = QImage(pixels.size(), QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(density)
    image.fill(Qt.GlobalColor.transparent)
    to_image = ink.painter.deviceTransform() * QTransform.fromTranslate(-pixels.left(), -pixels.top())
    with QPainter(image) as painter:
        painter.setTransform(to_image * QTransform.fromScale(1 / density, 1 / density))
        painter.setClipRect(rect)
        draw(Ink(painter, ink.theme))
    return image
