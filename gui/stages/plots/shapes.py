"""What lies between a plot's axes: lines, filled areas and dots, as pyqtgraph's items."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QTransform

from algorithms.engines.arrays import Floats
from gui.drawing.ink import Ink

_FAR = 1e5
"""Exported points are kept within this distance of the picture."""


@dataclass(frozen=True)
class Look:
    """How a shape is drawn. It is a line, unless one of the last three fields says otherwise."""

    colour: QColor
    width: float
    """The width of a line, or the diameter of a dot."""
    dashes: Qt.PenStyle = Qt.PenStyle.SolidLine
    dots: bool = False
    segments: bool = False
    """Whether the points are joined in pairs, and not all in a row."""
    filled_to: float | None = None
    """For an area, the y down to which it is filled."""


@dataclass(frozen=True, eq=False)
class Shape:
    """Points in the coordinates of the axes, and their look."""

    x: Floats
    y: Floats
    look: Look

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Shape):
            return NotImplemented
        return self.look == other.look and np.array_equal(self.x, other.x) and np.array_equal(self.y, other.y)

    def export(self, ink: Ink, to_stage: QTransform) -> None:
        """Draw the shape as plain vectors.

        pyqtgraph's items cannot do that themselves. They paint dots as bitmaps, and their pens keep their width
        under any scale, which few viewers of SVG can do.
        """
        look = self.look
        across = (to_stage.m11() * self.x + to_stage.dx()).clip(-_FAR, _FAR)
        down = (to_stage.m22() * self.y + to_stage.dy()).clip(-_FAR, _FAR)
        points = [*map(QPointF, across.tolist(), down.tolist())]
        if look.dots:
            ink.dots(points, look.colour, look.width)
        elif look.segments:
            lines = [*map(QLineF, points[::2], points[1::2])]
            ink.strokes(lines, look.colour, look.width, dashed=look.dashes != Qt.PenStyle.SolidLine)
        elif look.filled_to is not None:
            foot = to_stage.map(QPointF(0, look.filled_to)).y()
            ink.polygon([*points, QPointF(points[-1].x(), foot), QPointF(points[0].x(), foot)], look.colour)
        else:
            ink.polyline(points, look.colour, look.width, look.dashes)


class LineItem(pg.PlotCurveItem):  # type: ignore[misc]  # pyqtgraph has no type information.
    """The item for a line or an area."""

    _shown: tuple[Shape, float] | None = None

    def show_shape(self, shape: Shape, magnification: float) -> None:
        if (shape, magnification) == self._shown:
            return
        self._shown = (shape, magnification)
        look = shape.look
        pen = QPen(look.colour, look.width * magnification, look.dashes)
        pen.setCosmetic(True)
        is_area = look.filled_to is not None
        self.setData(
            x=shape.x,
            y=shape.y,
            pen=pg.mkPen(None) if is_area else pen,
            brush=look.colour if is_area else None,
            fillLevel=look.filled_to,
            connect="pairs" if look.segments else "all",
            antialias=True,
        )

    def boundingRect(self) -> QRectF:
        return _all_in_view(self)


class DotsItem(pg.ScatterPlotItem):  # type: ignore[misc]
    """The item for dots."""

    _shown_shape: Shape | None = None
    _shown_look: tuple[Look, float] | None = None

    def show_shape(self, shape: Shape, magnification: float) -> None:
        # A new pen or brush makes pyqtgraph paint a new sample of the dot, so they are set only when they change.
        if (shape.look, magnification) != self._shown_look:
            self._shown_look = (shape.look, magnification)
            self._shown_shape = None
            self.clear()
            self.setPen(None)
            self.setBrush(shape.look.colour)
            self.setSize(shape.look.width * magnification)
        if shape != self._shown_shape:
            self._shown_shape = shape
            self.setData(x=shape.x, y=shape.y, antialias=True)

    def boundingRect(self) -> QRectF:
        return _all_in_view(self)

    def paint(self, painter: QPainter, option: Any, widget: Any) -> None:
        # pyqtgraph asks the widget how dense the screen's pixels are, and the painter's device knows that too.
        super().paint(painter, option, painter.device())


def _all_in_view(item: Any) -> QRectF:
    """Return bounds for an item. Qt asks for them several times a frame, and pyqtgraph's exact answer is slow."""
    view_box = item.getViewBox()
    return view_box.viewRect() if isinstance(view_box, pg.ViewBox) else QRectF()
