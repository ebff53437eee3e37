"""pyqtgraph plots, drawn with `Ink` like everything else, so that they export and answer to the pointer alike."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt

from algorithms.display.formats import decimal_text, percent_text
from algorithms.language import translate, trn
from algorithms.scenes.charts import Plot, Series
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.lettering import font, text_width
from gui.drawing.theme import Theme
from gui.drawing.ticks import tick_text, ticks

_TITLE, _LEGEND_LINE, _TICK_SIZE, _MOST_MARKED, _MOST_DRAWN = 22, 16, 10, 40, 600
_LINES = (
    Qt.PenStyle.SolidLine,
    Qt.PenStyle.DashLine,
    Qt.PenStyle.DotLine,
    Qt.PenStyle.DashDotLine,
    Qt.PenStyle.DashDotDotLine,
)
_REACH = 30
"""How far from a point the pointer may be, in pixels."""


def _pen(series: Series, place: int, theme: Theme) -> Any:
    """Curves differ in their dashes as well as their colour."""
    if series.faint:
        return pg.mkPen(theme.tint(theme.muted, 0.55), width=1)
    return pg.mkPen(theme.series(place), width=2, style=_LINES[place % len(_LINES)])


class _Plotter:
    """One pyqtgraph view that is never on screen. It is drawn into the stage, and set up again only for new data."""

    def __init__(self) -> None:
        self.view = pg.PlotWidget(background=None, enableMenu=False)
        self.view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        self.view.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.item = self.view.getPlotItem()
        self.item.hideButtons()
        self.item.disableAutoRange()
        self.view.show()
        self._curves: list[Any] = []
        self._state: object = None
        self._ticks: dict[str, list[tuple[float, str]]] = {}

    def show(self, plot: Plot, theme: Theme, size: tuple[int, int], x_range: tuple[float, float]) -> None:
        if (state := (plot, theme, size, x_range)) == self._state:
            return
        self._state = state
        self.view.resize(*size)
        while len(self._curves) < len(plot.series):
            self._curves.append(self.item.plot(antialias=True))
        for curve in self._curves[len(plot.series) :]:
            curve.setData([], [])
        values, place = [], 0
        for curve, series in zip(self._curves, plot.series, strict=False):
            x, y = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
            inside = np.flatnonzero((x >= x_range[0] - 1) & (x <= x_range[1] + 1))
            if len(inside) > _MOST_DRAWN:
                inside = np.unique(
                    np.concatenate([inside[:50], inside[:: len(inside) // _MOST_DRAWN + 1], inside[-1:]])
                )
            curve.setData(x[inside], y[inside], pen=_pen(series, place, theme))
            curve.setZValue(0 if series.faint else 10 - place)
            values += y[inside].tolist()
            place += not series.faint
        low, high = min(values, default=0), max(values, default=1)
        margin = (high - low) * 0.08 if high - low > 1e-9 * abs(high) else abs(high) * 0.05 or 0.5
        pad = (x_range[1] - x_range[0]) * 0.04
        self.item.setRange(xRange=(x_range[0] - pad, x_range[1] + pad), yRange=(low - margin, high + margin), padding=0)
        whole = high - low > 1 and all(value.is_integer() for value in values)
        y_ticks, places = ticks(low - margin, high + margin, max(5, size[1] // 34), whole)
        left = [
            (value, tick_text(value, places, plot.percent))
            for value in y_ticks
            if not plot.percent or 0 <= value <= 1.0001
        ]
        bottom = [(value, f"{value:.0f}") for value in ticks(*x_range, size[0] // 42, whole=True)[0]]
        self._ticks = {"left": left, "bottom": bottom}
        for name, labels in self._ticks.items():
            axis = self.item.getAxis(name)
            axis.setTicks([labels, []])
            axis.setStyle(tickFont=font(_TICK_SIZE), tickLength=3, hideOverlappingLabels=False, maxTextLevel=0)
            axis.setPen(theme.line)
            axis.setTextPen(theme.muted)
        self.item.getAxis("left").setWidth(max((text_width(text, _TICK_SIZE) for _, text in left), default=20) + 12)
        self.item.getAxis("bottom").setHeight(22)
        self.item.getAxis("left").setGrid(110)
        self.item.layout.activate()

    def render(self, ink: Ink) -> None:
        ink.painter.setBrush(Qt.BrushStyle.NoBrush)  # pyqtgraph fills its frame with whatever brush it finds.
        self.view.scene().render(ink.painter, QRectF(self.view.rect()), QRectF(self.view.rect()))

    def trace(self, ink: Ink) -> None:
        """The same for export. pyqtgraph's pens keep their width under any scale, which few viewers of SVG can do."""
        area, theme = self.item.getViewBox().sceneBoundingRect(), ink.theme
        for value, text in self._ticks["left"]:
            y = self.position(0, value).y()
            ink.strokes([QLineF(area.left(), y, area.right(), y)], theme.raised)
            ink.text(area.left() - 7, y, text, _TICK_SIZE, theme.muted, Align.RIGHT)
        for value, text in self._ticks["bottom"]:
            ink.text(self.position(value, 0).x(), area.bottom() + 11, text, _TICK_SIZE, theme.muted, Align.CENTRE)
        ink.polyline([area.topLeft(), area.bottomLeft(), area.bottomRight()], theme.line, 1, Qt.PenStyle.SolidLine)
        with ink.frame(area):
            for curve in sorted(self._curves, key=lambda each: each.zValue()):
                if curve.xData is not None and len(curve.xData):
                    pen, points = curve.opts["pen"], [*map(self.position, curve.xData, curve.yData)]
                    ink.polyline(points, pen.color(), pen.widthF(), pen.style())

    def position(self, x: float, y: float) -> QPointF:
        point: QPointF = self.item.getViewBox().mapViewToScene(QPointF(x, y))
        return point


_plotters: dict[int, _Plotter] = {}


def _plotter(slot: int) -> _Plotter:
    if slot not in _plotters:
        _plotters[slot] = _Plotter()
    return _plotters[slot]


def set_up(slots: range) -> Callable[[], object] | None:
    """What builds the next of these slots, if one is not built yet."""
    return next((partial(_plotter, slot) for slot in slots if slot not in _plotters), None)


def draw_plot(
    ink: Ink, rect: QRectF, plot: Plot, slot: int, x_range: tuple[float, float], cursor: int, x_title: str
) -> float:
    """A plot under its title and legend, with a line at the `cursor`. Plots side by side need different `slot`s.

    Returns where the title ends.
    """
    theme, plotter = ink.theme, _plotter(slot)
    title_end = rect.x() + ink.text(rect.x(), rect.y() + _TITLE / 2, plot.title, 13, bold=True, fit=rect.width())
    body = rect.adjusted(0, _TITLE + _legend(ink, rect.adjusted(0, _TITLE, 0, 0), plot), 0, 0)
    size = max(round(body.width()), 80), max(round(body.height()), 50)
    plotter.show(plot, theme, size, x_range)
    with ink.frame(x=body.x(), y=body.y()):
        plotter.trace(ink) if ink.still else plotter.render(ink)
    area, x = plotter.item.getViewBox().sceneBoundingRect(), plotter.position(cursor, 0).x()
    # The points are placed now, since the plotter may serve another picture before the pointer comes.
    origin, unit = plotter.position(0, 0), plotter.position(1, 1) - plotter.position(0, 0)
    points = [
        (each, origin.x() + unit.x() * np.asarray(each.x), origin.y() + unit.y() * np.asarray(each.y))
        for each in plot.series
    ]

    def nearest(point: QPointF) -> Hit | None:
        distances = [np.hypot(xs - point.x(), (ys - point.y()) / 3) + each.faint for each, xs, ys in points]
        which = int(np.argmin([each.min() for each in distances]))
        series, place = plot.series[which], int(distances[which].argmin())
        value = percent_text(series.y[place], 2) if plot.percent else decimal_text(Decimal(series.y[place]), 6)
        tip = f"{series.label}, {x_title} {series.x[place]}: {value}"
        return Hit(area, Ref(series.target(series.x[place])), tip=tip) if distances[which][place] <= _REACH else None

    with ink.frame(x=body.x(), y=body.y()):
        for at, label in plot.marks:
            if area.left() <= (own := origin.x() + unit.x() * at) <= area.right():
                _mark(ink, QPointF(own, area.bottom() - 5), area.top(), _events(plot).index(label))
        named = (each for each in points if not each[0].faint)
        for place, (_, xs, ys) in reversed(list(enumerate(named))):
            if len(inside := np.flatnonzero((xs >= area.left()) & (xs <= area.right()))) <= _MOST_MARKED:
                ink.dots([QPointF(xs[n], ys[n]) for n in inside], theme.series(place), 5)
        if area.left() <= x <= area.right():
            ink.strokes([QLineF(x, area.top(), x, area.bottom())], theme.text, 1, dashed=True)
            for series, _, ys in points:
                if not series.faint and cursor in series.x:
                    ink.box(QRectF(x - 4.5, ys[series.x.index(cursor)] - 4.5, 9, 9), None, theme.text, 1.6, 4.5)
        ink.hit_cells(area.adjusted(-6, -6, 6, 6), nearest)
    return title_end


def _events(plot: Plot) -> list[str]:
    return list(dict.fromkeys(label for _, label in plot.marks))


def _mark(ink: Ink, at: QPointF, top: float, kind: int) -> None:
    """Events of two kinds: a triangle that points up, and one that points down."""
    colour, tip = (ink.theme.emission, -5) if kind % 2 == 0 else (ink.theme.transition, 5)
    ink.strokes([QLineF(at.x(), top, at.x(), at.y())], ink.theme.tint(colour, 0.4))
    ink.polygon([at + QPointF(0, tip), at + QPointF(-4.5, -tip * 0.6), at + QPointF(4.5, -tip * 0.6)], colour)


def _legend(ink: Ink, rect: QRectF, plot: Plot) -> float:
    """Returns its height."""
    named = [series for series in plot.series if not series.faint]
    entries: list[tuple[str, Any]] = [
        (series.label, _pen(series, place, ink.theme)) for place, series in enumerate(named)
    ]
    if faint := [series for series in plot.series if series.faint]:
        entries.append((trn("{count} other start", "{count} other starts", len(faint)), _pen(faint[0], 0, ink.theme)))
    x, y = rect.x(), rect.y() + _LEGEND_LINE / 2
    for text, pen in entries:
        if x > rect.x() and x + 24 + text_width(text, 11) > rect.right():
            x, y = rect.x(), y + _LEGEND_LINE
        ink.polyline([QPointF(x, y), QPointF(x + 18, y)], pen.color(), pen.widthF(), pen.style())
        x += 36 + ink.text(x + 24, y, text, 11, ink.theme.muted, fit=rect.width() - 24)
    for kind, label in enumerate(_events(plot)):
        _mark(ink, QPointF(x + 5, y), y, kind)
        x += 26 + ink.text(x + 14, y, translate(label), 11, ink.theme.muted)
    return y + _LEGEND_LINE / 2 + 2 - rect.y()
