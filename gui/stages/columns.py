"""Bar charts. A bar is an outline until its number is known."""

import math
from collections.abc import Sequence
from itertools import compress

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.display.formats import number_text
from algorithms.engines.arrays import Floats
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.lettering import text_width
from gui.drawing.theme import Theme
from gui.drawing.ticks import tick_text, ticks
from gui.drawing.view import View
from gui.stages.stage import Scroll, Stage

_GAP, _TITLE, _LEGEND, _LABEL, _WIDEST, _NAMED, _MOST_FOLLOWED = 26, 24, 18, 11, 96, 9.5, 120
_LABEL_PITCH, _FLAT = 16, 1e-200
_CUT_LABEL = 10


def colour_of(layer: Layer, theme: Theme) -> QColor:
    return theme.tint(theme.of(layer.role), 0.42 if layer.faint else 0.85)


class _Chart:
    """One chart, measured."""

    def __init__(self, columns: Columns, room: QRectF, zoom: float, across: Scroll) -> None:
        self.columns, self.room, count = columns, room, len(columns.labels)
        self.heights = np.array([layer.heights for layer in columns.layers])
        self.tops = np.nan_to_num(self.heights) if columns.beside else np.cumsum(np.nan_to_num(self.heights), axis=0)
        high = float(self.tops.max(initial=columns.ceiling))
        high = high if high > _FLAT else 1
        self.low, self.high = min(float(self.tops.min(initial=0)), 0), high
        self.ticks = self._ticks()
        left = max(text_width(text, 10) for _, text in self.ticks) + 10
        self.pitch = min(max((room.width() - left) / max(count, 1), _LABEL_PITCH * columns.named) * zoom, _WIDEST)
        longest = max((text_width(shown(label), _LABEL) for label in columns.labels[:300]), default=0)
        self.upright = longest + 5 <= self.pitch
        self.stride = 1
        """Numbers need not all be named."""
        if not self.upright and all(label.isdigit() for label in columns.labels):
            needed = (text_width(columns.labels[-1], _LABEL) + 10) / self.pitch
            self.upright, self.stride = (
                True,
                next(n for power in range(9) for f in (1, 2, 5) if (n := f * 10**power) >= needed),
            )
        self.foot = 20 if self.upright else min(longest, 84) + 10 if self.pitch >= _NAMED else 22
        top = _TITLE + _LEGEND * any(layer.label for layer in columns.layers) + 18 + _CUT_LABEL * bool(columns.cuts)
        self.body = room.adjusted(left, top, 0, -self.foot - 4)
        across.fit(self.pitch * count, self.body.width())
        self.origin = self.body.left() + max(self.body.width() - self.pitch * count, 0) / 2 - across.offset
        first = math.ceil((across.offset - 0.01) / self.pitch)
        self.shown = range(first, min(count, int((across.offset + self.body.width() + 0.01) / self.pitch)))

    def _ticks(self) -> list[tuple[float, str]]:
        if self.columns.logarithmic:
            return [(0, "0"), *((10.0**n, number_text(10**n)) for n in range(int(math.log10(max(self.high, 1))) + 1))]
        whole = bool(np.all(self.tops == self.tops.round())) and self.high > 1
        values, places = ticks(self.low, self.high, 5, whole)
        return [(value, tick_text(value, places)) for value in values]

    def y(self, value: float | Floats) -> Floats:
        low, high, own = (
            np.arcsinh(x) if self.columns.logarithmic else np.asarray(x) for x in (self.low, self.high, value)
        )
        found: Floats = self.body.bottom() - self.body.height() * (own - low) / (high - low)
        return found

    def x(self, place: float) -> float:
        return self.origin + place * self.pitch

    def cut_end(self, place: float) -> float:
        """A line through the middle of a bar stops above the bar's number."""
        if place % 1 != 0.5 or not 0 <= place < self.tops.shape[1]:
            return self.body.bottom()
        return max(float(self.y(self.tops[:, int(place)].max())) - 18, self.body.top() - 12)

    def value(self, y: float) -> float:
        return self.low + (self.body.bottom() - y) / self.body.height() * (self.high - self.low)

    def span(self, place: int, level: int) -> tuple[float, float]:
        """The left and right edge of a bar."""
        gap = min(self.pitch * 0.2, 14) * (self.pitch > 2.5)
        count, own = (len(self.heights), level) if self.columns.beside else (1, 0)
        width = (self.pitch - gap) / count
        return self.x(place) + gap / 2 + own * width, self.x(place) + gap / 2 + (own + 1) * width


class ColumnsStage(Stage[ColumnsScene]):
    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        charts = self.scene.charts(view.index)
        shares, left = [min(len(each.labels), 14) + 4 for each in charts], 0.0
        unit = (width - 6 - _GAP * (len(charts) - 1)) / sum(shares)
        measured = []
        for place, columns in enumerate(charts):
            room, left = QRectF(left, 0, unit * shares[place], height - 4), left + unit * shares[place] + _GAP
            measured.append(
                _Chart(columns, room, max(self.zoom, 1), Scroll(self.across.offset) if place else self.across)
            )
        for chart, columns in zip(measured, charts, strict=True):
            # Charts side by side are compared, so they stand on one line.
            chart.body.setBottom(min(each.body.bottom() for each in measured))
            self._frame(ink, chart)
            self._bars(ink, view, chart)
            for before, label in columns.cuts:
                if chart.shown.start <= before <= chart.shown.stop:
                    x, top = chart.x(before), chart.body.top() - 16 - _CUT_LABEL
                    ink.strokes([QLineF(x, top, x, chart.cut_end(before))], ink.theme.text, 1.4, dashed=True)
                    fits = x - 6 - text_width(label, 12) > room.left()
                    ink.text(x - 6 if fits else x + 6, top - 2, label, 12, None, Align.RIGHT if fits else Align.LEFT)

    def _frame(self, ink: Ink, chart: _Chart) -> None:
        theme, room, body = ink.theme, chart.room, chart.body
        ink.text(room.left(), _TITLE / 2, chart.columns.title, 13, bold=True, fit=room.width())
        x, layers = room.left(), {layer.label: layer for layer in chart.columns.layers if layer.label}
        for label, layer in layers.items():
            ink.box(QRectF(x, _TITLE + 1, 10, 10), colour_of(layer, theme), radius=2)
            x += 28 + ink.text(x + 14, _TITLE + 6, label, 11, theme.muted, fit=room.width() / len(layers) - 20)
        for first, stop, role in chart.columns.shaded:
            stretch = QRectF(QPointF(chart.x(first), body.top()), QPointF(chart.x(stop), body.bottom()))
            ink.fill(stretch & body, theme.tint(theme.of(role), 0.1))
        for value, text in chart.ticks:
            y = float(chart.y(value))
            ink.strokes([QLineF(body.left(), y, body.right(), y)], theme.raised if value else theme.muted)
            ink.text(body.left() - 5, y, text, 10, theme.muted, Align.RIGHT)

    def _bars(self, ink: Ink, view: View, chart: _Chart) -> None:
        theme, layers, pitch = ink.theme, chart.columns.layers, chart.pitch
        beside, lit = chart.columns.beside, list[int]()
        uppers, lowers = chart.y(chart.tops), chart.y(chart.tops - np.nan_to_num(chart.heights))
        for place in chart.shown:
            present = np.flatnonzero(~np.isnan(chart.heights[:, place])).tolist()
            total = chart.columns.totals[place] if chart.columns.totals else None
            for level in present:
                left, right = chart.span(place, level)
                rect = QRectF(QPointF(left, uppers[level, place]), QPointF(right, lowers[level, place])).normalized()
                rect.setTop(min(rect.top(), rect.bottom() - 1.5))
                ref, colour = layers[level].ref(place), colour_of(layers[level], theme)
                known = (
                    len(chart.shown) > _MOST_FOLLOWED or chart.columns.spoilers or view.known((total or ref).quantity)
                )
                ink.fill(rect, colour if known else theme.raised)
                if ref.quantity in (view.current, ink.hover) or ref.quantity in view.sources:
                    ink.box(rect.adjusted(-1, -1, 1, 1), None, theme.text, 2 if ref.quantity == view.current else 1, 1)
                    lit += [place] * (ref.quantity in (view.current, ink.hover))
                if layers[level].drag and rect.width() > 12:
                    ink.box(QRectF(rect.center().x() - 6, rect.top() - 2, 12, 4), theme.paper, theme.text, 1, 2)
                room = rect.width() - 1 if beside and len(present) > 1 else pitch - 4
                if (
                    known
                    and not total
                    and (beside or len(present) == 1)
                    and text_width(text := view.text(ref), 9) <= room
                ):
                    y = min(rect.top(), lowers[level, place]) - 10
                    ink.text(rect.center().x(), y, text, 11, None, Align.CENTRE, fit=room)
            if total:
                lit += [place] * self._total(ink, view, total, chart, place)
        self._labels(ink, chart, lit)
        origin, unit = ink.painter.transform().dy(), ink.painter.transform().m22()

        def under(point: QPointF) -> Hit | None:
            if (place := math.floor((point.x() - chart.origin) / pitch)) not in chart.shown:
                return None
            present = np.flatnonzero(~np.isnan(chart.heights[:, place])).tolist()
            if point.y() > chart.body.bottom() + 2 and chart.columns.pick:
                return Hit(chart.body, edits=chart.columns.pick(place))
            if chart.columns.totals and (not present or point.y() < uppers[-1, place]):
                return Hit(chart.body, chart.columns.totals[place])
            if not present:
                return None
            within = (
                point.x() <= chart.span(place, n)[1] if beside else point.y() >= uppers[n, place] for n in present
            )
            layer = layers[next(compress(present, within), present[-1])]
            pull = layer.drag
            drag = (lambda to: pull(place, chart.value((to.y() - origin) / unit))) if pull else None
            return Hit(chart.body, layer.ref(place), drag=drag)

        ink.hit_cells(chart.body.adjusted(0, -8, 0, chart.foot), under)

    @staticmethod
    def _total(ink: Ink, view: View, ref: Ref, chart: _Chart, place: int) -> bool:
        """Returns whether it is lit."""
        (left, right), top = chart.span(place, 0), min(float(chart.y(chart.tops[-1, place])), chart.body.bottom() - 1.5)
        if lit := ref.quantity in (view.current, ink.hover) or ref.quantity in view.sources:
            ink.box(
                QRectF(QPointF(left - 1, top - 1), QPointF(right + 1, chart.body.bottom() + 1)),
                None,
                ink.theme.text,
                2,
                1,
            )
        if view.known(ref.quantity) and text_width(text := view.text(ref), 9) <= chart.pitch - 2:
            ink.text((left + right) / 2, top - 10, text, 11, None, Align.CENTRE, fit=chart.pitch - 2)
        return lit

    @staticmethod
    def _labels(ink: Ink, chart: _Chart, lit: Sequence[int]) -> None:
        """Where there is no room for all, the one that is pointed at, or else the current one."""
        theme, bottom, labels = ink.theme, chart.body.bottom(), chart.columns.labels
        named = [place for place in chart.shown if place % chart.stride == 0]
        for place in named if chart.upright or chart.pitch >= _NAMED else lit[-1:]:
            x, text, colour = chart.x(place + 0.5), shown(labels[place]), theme.text if place in lit else theme.muted
            if chart.upright or chart.pitch < _NAMED:
                half = min(text_width(text, _LABEL), chart.body.width()) / 2
                if chart.stride > 1 and not chart.room.left() + half <= x <= chart.room.right() - half:
                    continue
                x = x if chart.stride > 1 else max(chart.body.left() + half, min(x, chart.body.right() - half))
                ink.text(x, bottom + 12, text, _LABEL, colour, Align.CENTRE, fit=2 * half)
            else:
                with ink.frame(x=x, y=bottom + 5, upright=True):
                    ink.text(0, 0, text, min(_LABEL, int(chart.pitch)), colour, Align.RIGHT, fit=chart.foot - 8)
