"""Wide curves are slow to paint, so those that stay as they are get painted into an image once."""

from collections.abc import Hashable
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPainterPath, QTransform

from gui.drawing.ink import Ink

_MOST_BUNDLES = 32
_MOST_PIXELS = 1_000_000
"""A bundle that would need a larger image is painted each time."""


class Curve(NamedTuple):
    path: QPainterPath
    colour: QColor
    width: float


class _Painted(NamedTuple):
    image: QImage
    corner: QPointF
    """Where it stands on the device."""


class KeptBundles:
    """A bundle of curves is copied from its image once it is drawn the same twice. An export gets the curves."""

    def __init__(self) -> None:
        self._bundles: dict[Hashable, tuple[object, _Painted | None]] = {}

    def draw(self, ink: Ink, name: Hashable, curves: list[Curve]) -> None:
        """Draw curves, the later ones on top. The `name` stands for the same bundle at every step."""
        if ink.still or ink.is_noting or ink.labels is not None or not curves:
            _draw_curves(ink, curves)
            return
        painter = ink.painter
        density = painter.device().devicePixelRatioF()
        look = (curves, ink.transform, density)
        last_look, painted = self._bundles.pop(name, (None, None))
        if look != last_look:
            painted = None
        elif painted is None:
            painted = _paint(ink, curves, density)
        if len(self._bundles) >= _MOST_BUNDLES:
            del self._bundles[next(iter(self._bundles))]
        self._bundles[name] = (look, painted)
        if painted is None:
            _draw_curves(ink, curves)
        else:
            painter.setTransform(QTransform())
            painter.drawImage(painted.corner, painted.image)
            painter.setTransform(ink.transform)


def _draw_curves(ink: Ink, curves: list[Curve]) -> None:
    for path, colour, width in curves:
        ink.curve(path, colour, width)


def _paint(ink: Ink, curves: list[Curve], density: float) -> _Painted | None:
    """Paint curves into a clear image, whose pixels are those of the device."""
    bounds = QRectF()
    for path, _, width in curves:
        reach = width / 2 + 1
        bounds |= path.controlPointRect().adjusted(-reach, -reach, reach, reach)
    to_pixels = ink.transform * QTransform.fromScale(density, density)
    pixels = to_pixels.mapRect(bounds).toAlignedRect()
    if pixels.width() * pixels.height() > _MOST_PIXELS:
        return None
    image = QImage(pixels.size(), QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setTransform(to_pixels * QTransform.fromTranslate(-pixels.x(), -pixels.y()))
        _draw_curves(Ink(painter, ink.theme), curves)
    image.setDevicePixelRatio(density)
    return _Painted(image, QPointF(pixels.topLeft()) / density)
