"""Dots and lines on linear or logarithmic axes. However many dots there are, one is drawn for each spot."""

import math
from decimal import Decimal

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor

from algorithms.display.formats import decimal_text, number_text
from algorithms.engines.arrays import Floats, Ints
from algorithms.scenes.pictures import Axis, Graph, GraphScene, Mark, Style, Trace
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.lettering import elided, text_width
from gui.drawing.theme import Theme
from gui.drawing.ticks import tick_text, ticks
from gui.drawing.view import View
from gui.stages.stage import Stage

_TITLE, _LEGEND, _FOOT, _REACH, _FEW = 22, 16, 34, 14, 60
_DASHES = {Style.DASHES: Qt.PenStyle.DashLine, Style.STIPPLE: Qt.PenStyle.DotLine}


def _colour(trace: Trace, theme: Theme) -> QColor:
    return theme.muted if trace.colour is None else theme.series(trace.colour)


class _Scale:
    """From an axis's values to the stage, for the stretch of it that is in view."""

    def __init__(self, axis: Axis, near: float, far: float, view: tuple[float, float]) -> None:
        self.axis, self.near, self.far = axis, near, far
        low, high = self._linear(np.array([axis.low, axis.high]))
        self.low, self.high = (float(low + (high - low) * share) for share in view)

    def _linear(self, values: Floats) -> Floats:
        return np.log10(np.maximum(values, 1e-300)) if self.axis.logarithmic else values

    def __call__(self, values: Floats | float) -> Floats:
        share = (self._linear(np.asarray(values, float)) - self.low) / (self.high - self.low)
        return self.near + (self.far - self.near) * share

    def ticks(self, pitch: float) -> list[tuple[float, str]]:
        most = max(2, int(abs(self.far - self.near) / pitch))
        if not self.axis.logarithmic:
            values, places = ticks(self.low, self.high, most, self.axis.whole)
            return [(value, tick_text(value, places)) for value in values]
        decades = self.high - self.low
        factors, stride = (1, 2, 5) if decades * 3.4 <= most else (1,), math.ceil(decades / most)
        values = [
            n * 10.0**power
            for power in range(math.floor(self.low), math.ceil(self.high) + 1)
            for n in factors
            if power % stride == 0
        ]
        inside = [value for value in values if self.low - 1e-9 <= math.log10(value) <= self.high + 1e-9]
        return [
            (value, number_text(value, ",.0f") if 1 <= value < 1e7 else decimal_text(Decimal(f"{value:.0e}")))
            for value in inside
        ]


def _thinned(trace: Trace, x: _Scale, y: _Scale) -> tuple[Ints, Floats, Floats]:
    """The places of the points that can be told apart, and where they land. A trace's x ascends."""
    places = np.arange(len(trace.x))
    if len(places) > 2000:
        edges = np.linspace(x.low, x.high, 2000)
        places = np.unique(
            np.searchsorted(trace.x, 10**edges if x.axis.logarithmic else edges).clip(0, len(places) - 1)
        )
        places = np.union1d(places, np.arange(places[0], min(places[0] + 300, len(trace.x))))
    across, down = x(trace.x[places]), y(trace.y[places])
    moved = (
        np.hypot(np.diff(np.floor(across / 1.5), prepend=np.nan), np.diff(np.floor(down / 1.5), prepend=np.nan)) != 0
    )
    moved[-1:] = True
    return places[moved], across[moved], down[moved].clip(-1e5, 1e5)


class GraphStage(Stage[GraphScene]):
    _pointed: tuple[QPointF, str, Hit] | None = None
    """The point that the pointer was last near, and its name."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        graph, zoom = self.scene.graph(view.index), max(self.zoom, 1)
        ink.text(0, _TITLE / 2, graph.title, 13, bold=True, fit=width)
        top = _TITLE + self._legend(ink, graph, width) + 8
        self.across.fit(width * zoom, width)
        self.down.fit(height * zoom, height)
        first, last = self.across.offset / self.across.extent, 1 - self.down.offset / self.down.extent
        y = _Scale(graph.y, height - _FOOT, top, (last - 1 / zoom, last))
        left = max((text_width(text, 10) for _, text in y.ticks(30)), default=0) + 10 + 18 * bool(graph.y.title)
        x = _Scale(graph.x, left, width - 14, (first, first + 1 / zoom))
        body = QRectF(QPointF(x.near, y.far), QPointF(x.far, y.near))
        self._axes(ink, x, y, body, width)
        placed = [(trace, *_thinned(trace, x, y)) for trace in graph.traces if len(trace.x)]
        with ink.frame(body.adjusted(-4, -4, 4, 4)):
            for trace, _, across, down in placed:
                self._trace(ink, trace, [*map(QPointF, across.tolist(), down.tolist())], body)

        def nearest(point: QPointF) -> tuple[QPointF, str, Hit] | None:
            best = None
            for trace, places, across, down in placed:
                distances = np.hypot(across - point.x(), down - point.y()) + 6 * (trace.style in _DASHES)
                n = int(distances.argmin())
                if trace.point and distances[n] <= (best[0] if best else _REACH):
                    best = distances[n], QPointF(across[n], down[n]), trace.point(int(places[n]))
            return None if best is None else (best[1], best[2][0], Hit(body, best[2][1]))

        def under(point: QPointF) -> Hit | None:
            self._pointed = found = nearest(point)
            return found[2] if found else None

        ink.hit_cells(body.adjusted(-6, -6, 6, 6), under)
        marks = [(QPointF(float(x(mark.x)), float(y(mark.y))), mark) for mark in graph.marks]
        if self._pointed and (ref := self._pointed[2].ref) and ref.quantity == ink.hover:
            marks.insert(0, (self._pointed[0], Mark(0, 0, f"{self._pointed[1]}: {view.text(ref)}", None, True)))
        taken: list[QRectF] = []
        for point, mark in marks:
            if body.adjusted(-2, -2, 2, 2).contains(point):
                self._mark(ink, point, mark, body, taken)

    @staticmethod
    def _legend(ink: Ink, graph: Graph, width: float) -> float:
        """Returns its height."""
        x, y, named = 0.0, _TITLE + _LEGEND / 2, [trace for trace in graph.traces if trace.label]
        for trace in named:
            if x and x + 24 + text_width(trace.label, 11) > width:
                x, y = 0, y + _LEGEND
            sample = [QPointF(x + 9, y)] if trace.style is Style.DOTS else [QPointF(x, y), QPointF(x + 18, y)]
            GraphStage._trace(
                ink,
                trace,
                [point - QPointF(0, 5) * (trace.style is Style.AREA) for point in sample],
                QRectF(0, y, 1, 5),
            )
            x += 38 + ink.text(x + 23, y, trace.label, 11, ink.theme.muted, fit=width - 24)
        return y + _LEGEND / 2 - _TITLE if named else 0

    @staticmethod
    def _axes(ink: Ink, x: _Scale, y: _Scale, body: QRectF, width: float) -> None:
        theme = ink.theme
        for value, text in y.ticks(30):
            at = float(y(value))
            ink.strokes([QLineF(body.left(), at, body.right(), at)], theme.raised)
            ink.text(body.left() - 6, at, text, 10, theme.muted, Align.RIGHT)
        for value, text in x.ticks(max(46, text_width(f"{x.axis.high:,.0f}", 10) + 16)):
            at = float(x(value))
            ink.strokes([QLineF(at, body.top(), at, body.bottom())], theme.raised)
            ink.text(min(at, width - text_width(text, 10) / 2), body.bottom() + 11, text, 10, theme.muted, Align.CENTRE)
        ink.strokes(
            [QLineF(body.bottomLeft(), body.topLeft()), QLineF(body.bottomLeft(), body.bottomRight())], theme.muted
        )
        ink.text(body.center().x(), body.bottom() + 25, x.axis.title, 11, theme.muted, Align.CENTRE)
        with ink.frame(x=7, y=body.center().y(), upright=True):
            ink.text(0, 0, y.axis.title, 11, theme.muted, Align.CENTRE, fit=body.height())

    @staticmethod
    def _trace(ink: Ink, trace: Trace, points: list[QPointF], body: QRectF) -> None:
        colour = _colour(trace, ink.theme)
        if trace.style is Style.AREA:
            foot = [QPointF(point.x(), body.bottom()) for point in (points[-1], points[0])]
            ink.polygon([*points, *foot], ink.theme.tint(colour, 0.45))
        elif trace.style is Style.DOTS or len(points) == 1:
            ink.dots(points, colour, 6.5 if len(points) < _FEW else 4.5)
        else:
            style = _DASHES.get(trace.style, Qt.PenStyle.SolidLine)
            ink.polyline(points, colour, 2 if trace.style is Style.LINE else 1.5, style)

    @staticmethod
    def _mark(ink: Ink, point: QPointF, mark: Mark, body: QRectF, taken: list[QRectF]) -> None:
        theme, size = ink.theme, 12 if mark.strong else 11
        text = elided(mark.label, size, body.width() * 0.7, mark.strong)
        width = text_width(text, size, mark.strong) + 8
        offsets = ((5, -23), (-5 - width, 6), (7, -9), (-5 - width, -23), (5, 6))
        free = (QRectF(point.x() + right, point.y() + down, width, 17) for right, down in offsets)
        rect = next(
            (
                each
                for each in free
                if body.adjusted(0, -6, 12, 0).contains(each) and not any(map(each.intersects, taken))
            ),
            None,
        )
        if rect or mark.strong:
            ink.box(
                QRectF(point.x() - 5, point.y() - 5, 10, 10),
                None,
                theme.text if mark.strong else theme.muted,
                2 if mark.strong else 1,
                5,
            )
        if rect:
            taken.append(rect)
            ink.box(rect, theme.paper, theme.text if mark.strong else None, radius=4)
            ink.text(rect.center().x(), rect.center().y(), text, size, theme.text, Align.CENTRE, mark.strong)
            if mark.ref:
                ink.hit(rect, mark.ref)
