"""A pyqtgraph view that is drawn into a stage, so that plots are exported and pointed at like any other picture."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QTransform
from PySide6.QtWidgets import QGraphicsScene

from algorithms.engines.arrays import Floats
from algorithms.language import language
from gui.drawing.backdrop import Backdrop
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.drawing.ticks import TICK_SIZE, Tick
from gui.stages.plots.axes import InkAxisItem, ShownAxis, coordinates
from gui.stages.plots.shapes import DotsItem, LineItem, Shape

RIGHT_MARGIN = 14
TICK_LINE = 22
TITLE_LINE = 17
"""The room that an axis needs for its title."""
_TITLE_SIZE = SMALLEST_TEXT
_LABEL_GAP = 6
_LEAST_LABEL_GAP = 3
_BLEED = 4
"""How far a shape may reach over the axes, so that a dot on the border stays whole."""
_MOST_PLOTTERS = 6


@dataclass(frozen=True, eq=False)
class Axes:
    """A plot as it lies on the stage. A plotter returns the same object for as long as nothing about it changes."""

    x: ShownAxis
    y: ShownAxis
    body: QRectF
    """The rectangle between the axes."""
    to_stage: QTransform

    def place(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Return where values land on the stage."""
        across = self.to_stage.m11() * coordinates(self.x.axis, x) + self.to_stage.dx()
        down = self.to_stage.m22() * coordinates(self.y.axis, y) + self.to_stage.dy()
        return across, down

    def point(self, x: float, y: float) -> QPointF:
        return self.to_stage.map(QPointF(self.x.coordinate(x), self.y.coordinate(y)))

    def values(self, point: QPointF) -> tuple[float, float]:
        """Return the values at a point of the stage."""
        x = (point.x() - self.to_stage.dx()) / self.to_stage.m11()
        y = (point.y() - self.to_stage.dy()) / self.to_stage.m22()
        return self.x.value_at(x), self.y.value_at(y)


def _left_margin(y: ShownAxis, ticks: Sequence[Tick]) -> float:
    """Return the room that a vertical axis needs for its labels and its title."""
    labels = max((text_width(tick.text, TICK_SIZE) for tick in ticks), default=0)
    title = TITLE_LINE + 4 if y.axis.title else 0
    return title + labels + _LABEL_GAP + 4


def _has_cut_dashes(shape: Shape, axes: Axes) -> bool:
    """Qt begins such dashes at the edge of what it paints on, so they would jump between the screen and an image."""
    if shape.look.dashes == Qt.PenStyle.SolidLine:
        return False
    pairs = ((shape.x, axes.x), (shape.y, axes.y))
    return any(values.min() < axis.low or values.max() > axis.high for values, axis in pairs)


class Plotter:
    """A ViewBox with two AxisItems. Their view is never on screen, and only what has changed is set anew."""

    def __init__(self) -> None:
        self._view = pg.GraphicsView(background=None)
        self._view.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        # Qt's index of items goes stale when their bounds depend on the zoom, and then it can crash.
        self._view.scene().setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self._box = pg.ViewBox(enableMenu=False, defaultPadding=0)
        self._box.disableAutoRange()
        self._box.setFlag(self._box.GraphicsItemFlag.ItemClipsChildrenToShape, False)
        self._left = InkAxisItem("left", self._box)
        self._bottom = InkAxisItem("bottom", self._box)
        for item in (self._box, self._left, self._bottom):
            self._view.addItem(item)
        self._items: dict[tuple[int, bool], LineItem | DotsItem] = {}
        self._backdrop = Backdrop()
        self._request: object = None
        self._axes: Axes | None = None

    def lay_out(self, room: QRectF, x: ShownAxis, y: ShownAxis, with_margin: bool = False) -> Axes:
        """Show these stretches of the axes in a room. If `with_margin`, it must also hold the labels on the left."""
        request = (room, x, y, with_margin, language())
        if self._axes is None or request != self._request:
            self._request = request
            self._axes = self._place_items(room, x, y, with_margin)
        return self._axes

    def _place_items(self, room: QRectF, x: ShownAxis, y: ShownAxis, with_margin: bool) -> Axes:
        y_ticks = y.ticks_up(room.height())
        margin = _left_margin(y, y_ticks)
        body = room.adjusted(margin if with_margin else 0, 0, 0, 0)
        body.setSize(body.size().expandedTo(QSizeF(1, 1)))
        self._box.setGeometry(body)
        self._box.setRange(xRange=(x.low, x.high), yRange=(y.low, y.high), padding=0)
        self._left.lay_out(QRectF(body.left() - margin, body.top(), margin, body.height()), y, y_ticks)
        x_ticks = x.ticks_across(body.width())
        self._bottom.lay_out(QRectF(body.left(), body.bottom(), body.width(), TICK_LINE), x, x_ticks)
        to_stage = self._box.childTransform() * QTransform.fromTranslate(body.x(), body.y())
        return Axes(x, y, body, to_stage)

    def draw_axes(self, ink: Ink, axes: Axes, left: float, compact: bool = False, has_grid: bool = True) -> None:
        """Draw the grid, the ticks and the titles, with the title of the y axis at `left`.

        A `compact` plot has only the level lines of the grid.
        """
        theme = ink.theme
        body = axes.body
        grid = [*self._left.grid_lines]
        frame = [QLineF(body.bottomLeft(), body.bottomRight())]
        if not compact:
            grid += self._bottom.grid_lines
            frame.append(QLineF(body.bottomLeft(), body.topLeft()))
        if has_grid:
            ink.strokes(grid, theme.tint(theme.muted, 0.2), 0.7)
        ink.strokes(frame, theme.muted)
        right = body.left() - _LABEL_GAP
        room = right - left - (TITLE_LINE if axes.y.axis.title else 0)
        for middle, text in self._left.tick_labels:
            ink.text(right, middle.y(), text, TICK_SIZE, theme.muted, Align.RIGHT, fit=room)
        taken_until = left - _LEAST_LABEL_GAP
        for middle, text in self._bottom.tick_labels:
            # A label at an end is moved inwards, as long as it stays under its tick and clear of its neighbour.
            half = text_width(text, TICK_SIZE) / 2
            x = max(left + half, min(middle.x(), body.right() + RIGHT_MARGIN - half))
            if -half < x - middle.x() < _LABEL_GAP and x - half >= taken_until + _LEAST_LABEL_GAP:
                ink.text(x, body.bottom() + 13, text, TICK_SIZE, theme.muted, Align.CENTRE)
                taken_until = x + half
        y = body.bottom() + TICK_LINE + TITLE_LINE / 2 - 1
        ink.text(body.center().x(), y, axes.x.axis.title, _TITLE_SIZE, theme.muted, Align.CENTRE, fit=body.width())
        with ink.frame(x=left + TITLE_LINE / 2, y=body.center().y(), upright=True):
            ink.text(0, 0, axes.y.axis.title, _TITLE_SIZE, theme.muted, Align.CENTRE, fit=body.height())

    def draw_shapes(self, ink: Ink, axes: Axes, shapes: Sequence[Shape]) -> None:
        """Draw shapes between the axes, the later ones on top."""
        shapes = [shape for shape in shapes if len(shape.x)]
        area = axes.body.adjusted(-_BLEED, -_BLEED, _BLEED, _BLEED)
        paint = partial(self._paint_shapes, axes, shapes, area)
        if any(_has_cut_dashes(shape, axes) for shape in shapes):
            with ink.frame(area):
                paint(ink)
        else:
            self._backdrop.draw(ink, area, (axes, shapes), paint)

    def _paint_shapes(self, axes: Axes, shapes: Sequence[Shape], area: QRectF, ink: Ink) -> None:
        if ink.still:
            for shape in shapes:
                shape.export(ink, axes.to_stage)
        else:
            self._set_items(shapes, ink.transform.m11())
            ink.painter.setBrush(Qt.BrushStyle.NoBrush)  # pyqtgraph fills its frame with any brush that is set.
            self._view.scene().render(ink.painter, area, area)

    def _set_items(self, shapes: Sequence[Shape], magnification: float) -> None:
        """pyqtgraph measures pens and dots in pixels, so they are made larger when the stage is magnified."""
        items = []
        for place, shape in enumerate(shapes):
            item = self._item(place, shape.look.dots)
            item.show_shape(shape, magnification)
            items.append(item)
        for item in self._items.values():
            item.setVisible(item in items)

    def _item(self, place: int, dots: bool) -> LineItem | DotsItem:
        """Return the item for the shape at a place. Items are kept for later plots, and hidden while unused."""
        if (place, dots) not in self._items:
            item = DotsItem() if dots else LineItem()
            item.setZValue(place)
            self._box.addItem(item, ignoreBounds=True)
            self._items[place, dots] = item
        return self._items[place, dots]


@cache
def _plotter(number: int) -> Plotter:
    return Plotter()


def next_plotter(ink: Ink) -> Plotter:
    """Return the plotter for the next plot of this frame.

    All stages share a few plotters. A widget may only be destroyed on the window's thread, and a stage that owned
    one could be collected on any.
    """
    return _plotter(len(ink.viewports) % _MOST_PLOTTERS)
