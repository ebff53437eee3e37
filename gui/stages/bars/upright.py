"""A chart whose bars stand on an axis. A bar is grey until its number is known."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QTransform

from algorithms.display.formats import number_text
from algorithms.scenes.columns import Columns
from algorithms.steps.quantities import shown
from algorithms.steps.tables import Edits
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.legend import Legend, LegendEntry, box_swatch
from gui.drawing.lettering import text_width
from gui.drawing.ticks import TICK_SIZE, Tick, linear_ticks
from gui.stages.bars.bar import (
    TITLE_HEIGHT,
    BarScale,
    bar_colour,
    draw_outline,
    draw_title,
    is_lit,
    is_revealed,
    layer_colour,
)
from gui.stages.stage import Scroll
from gui.state.theme import Theme
from gui.state.view import View

_LABEL_SIZE = 11
_WIDEST_COLUMN = 96
_NAMED_COLUMN = 16
"""The least width of a column in a chart that must name them all."""
_NARROWEST_LABELLED = 9.5
_LONGEST_TURNED_LABEL = 84
_MEASURED_LABELS = 300
_NUMBER_LINE = 18
_CUT_LABEL = 10
_THINNEST_BAR = 1.5
_MOST_FOLLOWED = 120
"""With more columns in view, all bars are drawn as known, since looking up their steps would be slow."""


class UprightChart:
    """One chart, measured for one frame."""

    def __init__(self, chart: Columns, room: QRectF, zoom: float, across: Scroll, theme: Theme) -> None:
        self.chart = chart
        self._room = room
        self._heights = np.array([layer.heights for layer in chart.layers])
        lengths = np.nan_to_num(self._heights)
        self._tops = lengths if chart.beside else np.cumsum(lengths, axis=0)
        self._feet = self._tops - lengths
        self._scale = BarScale.around(self._tops, chart.ceiling, chart.logarithmic)
        self._ticks = self._choose_ticks()
        left = max(text_width(tick.text, TICK_SIZE) for tick in self._ticks) + 10
        count = len(chart.labels)
        narrowest = _NAMED_COLUMN if chart.named else 0
        self._pitch = min(max((room.width() - left) / max(count, 1), narrowest) * zoom, _WIDEST_COLUMN)
        self._measure_labels()
        named_layers = {layer.label: layer for layer in chart.layers if layer.label}
        entries = [LegendEntry(label, box_swatch(layer_colour(layer, theme))) for label, layer in named_layers.items()]
        self._legend = Legend(entries, room.width())
        top = TITLE_HEIGHT + self._legend.height + _NUMBER_LINE + (_CUT_LABEL if chart.cuts else 0)
        self.body = room.adjusted(left, top, 0, -self._foot - 4)
        across.fit(self._pitch * count, self.body.width())
        self._origin = self.body.left() + max(self.body.width() - self._pitch * count, 0) / 2 - across.offset
        first = math.ceil((across.offset - 0.01) / self._pitch)
        self._in_view = range(first, min(count, int((across.offset + self.body.width() + 0.01) / self._pitch)))

    def _choose_ticks(self) -> list[Tick]:
        scale = self._scale
        if scale.logarithmic:
            powers = range(int(math.log10(max(scale.high, 1))) + 1)
            return [Tick(0, "0"), *(Tick(10.0**power, number_text(10**power)) for power in powers)]
        are_counts = bool(np.all(self._tops == self._tops.round())) and scale.high > 1
        return linear_ticks(scale.low, scale.high, most=5, whole=are_counts)

    def _measure_labels(self) -> None:
        """Labels that are too wide for their columns are turned. If they are numbers, only some are written."""
        labels = self.chart.labels
        longest = max((text_width(shown(label), _LABEL_SIZE) for label in labels[:_MEASURED_LABELS]), default=0)
        self._labels_fit = longest + 5 <= self._pitch
        self._stride = 1
        if not self._labels_fit and all(label.isdigit() for label in labels):
            needed = (text_width(labels[-1], _LABEL_SIZE) + 10) / self._pitch
            round_numbers = (factor * 10**power for power in range(9) for factor in (1, 2, 5))
            self._stride = next(stride for stride in round_numbers if stride >= needed)
            self._labels_fit = True
        self._labels_turned = not self._labels_fit and self._pitch >= _NARROWEST_LABELLED
        self._foot = min(longest, _LONGEST_TURNED_LABEL) + 10 if self._labels_turned else 20

    def _x(self, place: float) -> float:
        return self._origin + place * self._pitch

    def _y(self, value: float) -> float:
        return self.body.bottom() - self.body.height() * self._scale.share(float(value))

    def _edges(self, place: int, level: int) -> tuple[float, float]:
        """Return the left and the right edge of a bar."""
        gap = min(self._pitch * 0.2, 14) if self._pitch > 2.5 else 0
        left = self._x(place) + gap / 2
        width = self._pitch - gap
        if self.chart.beside:
            width /= len(self.chart.layers)
            left += level * width
        return left, left + width

    def _levels_at(self, place: int) -> list[int]:
        """Return the layers that have a bar in a column."""
        return [level for level, height in enumerate(self._heights[:, place].tolist()) if not math.isnan(height)]

    def draw(self, ink: Ink, view: View) -> None:
        draw_title(ink, self.chart, self._room)
        self._legend.draw(ink, self._room.left(), TITLE_HEIGHT - 2)
        self._draw_ground(ink)
        lit = []
        for place in self._in_view:
            has_focus = self._draw_column(ink, view, place)
            total_is_lit = bool(self.chart.totals) and is_lit(self.chart.totals[place], ink, view)
            if self.chart.totals:
                self._draw_total(ink, view, place, self._y(self._tops[-1, place]))
            if has_focus or total_is_lit:
                lit.append(place)
        self._draw_labels(ink, lit)
        self._draw_cuts(ink)
        from_device = ink.painter.transform().inverted()[0]
        ink.hit_cells(self.body.adjusted(0, -8, 0, self._foot), partial(self._hit_at, from_device))

    def _draw_ground(self, ink: Ink) -> None:
        theme = ink.theme
        body = self.body
        for first, stop, role in self.chart.shaded:
            stretch = QRectF(QPointF(self._x(first), body.top()), QPointF(self._x(stop), body.bottom()))
            ink.fill(stretch & body, theme.tint(theme.of(role), 0.1))
        for value, text in self._ticks:
            y = self._y(value)
            ink.strokes([QLineF(body.left(), y, body.right(), y)], theme.raised if value else theme.muted)
            ink.text(body.left() - 5, y, text, TICK_SIZE, theme.muted, Align.RIGHT)

    def _draw_column(self, ink: Ink, view: View, place: int) -> bool:
        """Draw the bars of one column, and tell whether one of them is current or pointed at."""
        chart = self.chart
        theme = ink.theme
        levels = self._levels_at(place)
        total = chart.totals[place] if chart.totals else None
        has_numbers = not total and (chart.beside or len(levels) == 1)
        has_focus = False
        for level in levels:
            layer = chart.layers[level]
            ref = layer.ref(place)
            left, right = self._edges(place, level)
            foot = self._y(self._feet[level, place])
            rect = QRectF(QPointF(left, self._y(self._tops[level, place])), QPointF(right, foot)).normalized()
            rect.setTop(min(rect.top(), rect.bottom() - _THINNEST_BAR))
            is_known = len(self._in_view) > _MOST_FOLLOWED or is_revealed(chart, total or ref, view)
            ink.fill(rect, bar_colour(chart, layer, place, ref, theme) if is_known else theme.raised)
            if is_lit(ref, ink, view):
                draw_outline(ink, view, rect.adjusted(-1, -1, 1, 1), ref, radius=1)
                has_focus |= ref.quantity in (view.current, ink.hover)
            if layer.drag and rect.width() > 12:
                ink.box(QRectF(rect.center().x() - 6, rect.top() - 2, 12, 4), theme.paper, theme.text, radius=2)
            if is_known and has_numbers:
                room = rect.width() - 1 if len(levels) > 1 else self._pitch - 4
                _draw_number(ink, view.text(ref), rect.center().x(), min(rect.top(), foot), room)
        return has_focus

    def _draw_total(self, ink: Ink, view: View, place: int, top: float) -> None:
        ref = self.chart.totals[place]
        left, right = self._edges(place, level=0)
        top = min(top, self.body.bottom() - _THINNEST_BAR)
        stack = QRectF(QPointF(left, top), QPointF(right, self.body.bottom()))
        draw_outline(ink, view, stack.adjusted(-1, -1, 1, 1), ref, radius=1)
        if view.known(ref.quantity):
            _draw_number(ink, view.text(ref), stack.center().x(), top, self._pitch - 2)

    def _draw_labels(self, ink: Ink, lit: Sequence[int]) -> None:
        """Where there is no room for all labels, only the last lit column has one."""
        places: Sequence[int] = lit[-1:]
        if self._labels_fit or self._labels_turned:
            places = [place for place in self._in_view if place % self._stride == 0]
        body = self.body
        for place in places:
            x = self._x(place + 0.5)
            text = shown(self.chart.labels[place])
            colour = ink.theme.text if place in lit else ink.theme.muted
            if self._labels_turned:
                size = min(_LABEL_SIZE, int(self._pitch))
                with ink.frame(x=x, y=body.bottom() + 5, upright=True):
                    ink.text(0, 0, text, size, colour, Align.RIGHT, fit=self._foot - 8)
                continue
            half = min(text_width(text, _LABEL_SIZE), body.width()) / 2
            if self._stride == 1:
                x = max(body.left() + half, min(x, body.right() - half))
            if self._room.left() + half <= x <= self._room.right() - half + 0.01:
                ink.text(x, body.bottom() + 12, text, _LABEL_SIZE, colour, Align.CENTRE, fit=2 * half)

    def _draw_cuts(self, ink: Ink) -> None:
        top = self.body.top() - 16 - _CUT_LABEL
        for place, label in self.chart.cuts:
            if not self._in_view.start <= place <= self._in_view.stop:
                continue
            x = self._x(place)
            ink.strokes([QLineF(x, top, x, self._cut_end(place))], ink.theme.text, 1.4, dashed=True)
            if x - 6 - text_width(label, 12) > self._room.left():
                ink.text(x - 6, top - 2, label, 12, align=Align.RIGHT)
            else:
                ink.text(x + 6, top - 2, label, 12)

    def _cut_end(self, place: float) -> float:
        """A line through the middle of a bar stops above the bar's number."""
        if place % 1 != 0.5 or not 0 <= place < len(self.chart.labels):
            return self.body.bottom()
        bar_top = self._y(self._tops[:, int(place)].max())
        return max(bar_top - _NUMBER_LINE, self.body.top() - 12)

    def _hit_at(self, from_device: QTransform, point: QPointF) -> Hit | None:
        chart = self.chart
        place = math.floor((point.x() - self._origin) / self._pitch)
        if place not in self._in_view:
            return None
        if point.y() > self.body.bottom() + 2 and chart.pick:
            return Hit(self.body, edits=chart.pick(place))
        levels = self._levels_at(place)
        tops = [self._y(top) for top in self._tops[:, place]]
        if chart.totals and (not levels or point.y() < tops[-1]):
            return Hit(self.body, chart.totals[place])
        if not levels:
            return None
        if chart.beside:
            reached = [level for level in levels if point.x() <= self._edges(place, level)[1]]
        else:
            reached = [level for level in levels if point.y() >= tops[level]]
        layer = chart.layers[reached[0] if reached else levels[-1]]
        drag = partial(self._pull, layer.drag, place, from_device) if layer.drag else None
        return Hit(self.body, layer.ref(place), drag=drag)

    def _pull(self, drag: Callable[[int, float], Edits], place: int, from_device: QTransform, to: QPointF) -> Edits:
        share = (self.body.bottom() - from_device.map(to).y()) / self.body.height()
        return drag(place, self._scale.value(share))


def _draw_number(ink: Ink, text: str, x: float, bar_top: float, room: float) -> None:
    """Write a number above its bar, if it fits there in small type."""
    if text_width(text, 9) <= room:
        ink.text(x, bar_top - 10, text, 11, align=Align.CENTRE, fit=room)
