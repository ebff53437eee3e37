"""A chart whose bars stand on an axis. A bar is an outline until its number is known."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QTransform

from algorithms.display.formats import number_text
from algorithms.scenes.columns import Columns
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from algorithms.steps.tables import Edits
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.kept import KeptParts
from gui.drawing.legend import Legend, LegendEntry
from gui.drawing.lettering import text_width
from gui.drawing.ticks import TICK_SIZE, Tick, linear_ticks
from gui.stages.bars.bar import (
    TITLE_HEIGHT,
    BarScale,
    bar_colour,
    draw_cut,
    draw_outline,
    draw_title,
    is_lit,
    is_revealed,
    layer_swatch,
)
from gui.stages.bars.labels import (
    LABEL_GAP,
    LABEL_SIZE,
    MOST_TIERS,
    NUMBER_LINE,
    TIER_HEIGHT,
    BarNumber,
    draw_numbers,
    tiered,
)
from gui.stages.stage import Scroll
from gui.state.theme import Theme
from gui.state.view import View

_WIDEST_COLUMN = 130
_NAMED_COLUMN = 16
"""The least width of a column in a chart that must name them all."""
_LONGEST_LABEL = 170
_MEASURED_LABELS = 300
_CUT_LABEL = 10
_THINNEST_BAR = 1.5
_SHORTEST_CUT_BAR = 24
_NARROWEST_NUMBERED = 18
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
        longest = max((_label_width(label) for label in chart.labels[:_MEASURED_LABELS]), default=0) + LABEL_GAP
        narrowest = max(_NAMED_COLUMN, longest / MOST_TIERS + 1) if chart.named else 0
        self._pitch = min(max((room.width() - left) / max(count, 1), narrowest) * zoom, _WIDEST_COLUMN)
        self._measure_labels(longest)
        named_layers = {layer.label: layer for layer in chart.layers if layer.label}
        entries = [LegendEntry(label, layer_swatch(layer, theme)) for label, layer in named_layers.items()]
        self._legend = Legend(entries, room.width())
        top = TITLE_HEIGHT + self._legend.height + NUMBER_LINE + (_CUT_LABEL if chart.cuts else 0)
        self.body = room.adjusted(left, top, 0, -self._foot - 4)
        across.fit(self._pitch * count, self.body.width())
        self._across = across
        self._numbers: list[BarNumber] = []
        self._place_columns()

    def _place_columns(self) -> None:
        across = self._across
        count = len(self.chart.labels)
        self._origin = self.body.left() + max(self.body.width() - self._pitch * count, 0) / 2 - across.offset
        first = math.ceil((across.offset - 0.01) / self._pitch)
        self._in_view = range(first, min(count, int((across.offset + self.body.width() + 0.01) / self._pitch)))

    def reveal_current(self, view: View) -> None:
        """Scroll to the bar of the current step."""
        if not self._across.needed or len(self.chart.labels) > _MEASURED_LABELS:
            return
        for level, place in np.argwhere(~np.isnan(self._heights)).tolist():
            if self.chart.layers[level].ref(place).quantity == view.current:
                self._across.reveal_item(place, self._pitch)
                self._place_columns()

    def _choose_ticks(self) -> list[Tick]:
        scale = self._scale
        if scale.logarithmic:
            powers = range(int(math.log10(max(scale.high, 1))) + 1)
            return [Tick(0, "0"), *(Tick(10.0**power, number_text(10**power)) for power in powers)]
        are_counts = bool(np.all(self._tops == self._tops.round())) and scale.high > 1
        return linear_ticks(scale.low, scale.high, most=5, whole=are_counts)

    def _measure_labels(self, longest: float) -> None:
        """Labels wider than their columns take turns. Of numbers, or of very many, only some are written."""
        labels = self.chart.labels
        needed = longest / self._pitch
        self._stride = 1
        self._tiers = max(1, min(math.ceil(needed), MOST_TIERS))
        if needed > 1 and all(label.isdigit() for label in labels):
            needed = (_label_width(labels[-1]) + 2 * LABEL_GAP) / self._pitch
            round_numbers = (factor * 10**power for power in range(9) for factor in (1, 2, 5))
            self._stride = next(stride for stride in round_numbers if stride >= needed)
            self._tiers = 1
        elif needed > MOST_TIERS:
            self._stride = math.ceil(needed / MOST_TIERS)
        self._foot = TIER_HEIGHT * self._tiers + 4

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

    def _draw_frame(self, ink: Ink) -> None:
        self._legend.draw(ink, self._room.left(), TITLE_HEIGHT - 2)
        self._draw_ground(ink)

    def draw(self, ink: Ink, view: View, number: int, kept: KeptParts) -> None:
        """Draw the chart. Its `number` among the charts tells its bars from theirs, so that they can glide."""
        draw_title(ink, self.chart, self._room)
        swatches = [
            (layer.label, layer.role, layer.faint, layer.dashed, bool(layer.colours)) for layer in self.chart.layers
        ]
        place_and_scale = (self._room, self.body, self._origin, self._pitch, self._scale)
        look = (place_and_scale, self._ticks, swatches, self.chart.shaded)
        kept.draw(ink, view, ("frame", number), look, partial(self._draw_frame, ink))
        lit = []
        for place in self._in_view:
            has_focus = self._draw_column(ink, view, place, number)
            total_is_lit = bool(self.chart.totals) and is_lit(self.chart.totals[place], ink, view)
            if self.chart.totals:
                self._draw_total(ink, view, place, self._y(self._tops[-1, place]))
            if has_focus or total_is_lit:
                lit.append(place)
        draw_numbers(ink, self._numbers, self.body)
        names = (place_and_scale, self.chart.labels, lit)
        kept.draw(ink, view, ("labels", number, *lit), names, partial(self._draw_labels, ink, lit))
        self._draw_cuts(ink)
        from_device = ink.painter.transform().inverted()[0]
        ink.hit_cells(self.body.adjusted(0, -8, 0, self._foot), partial(self._hit_at, from_device))

    def _draw_ground(self, ink: Ink) -> None:
        theme = ink.theme
        body = self.body
        for first, stop, role in self.chart.shaded:
            stretch = QRectF(QPointF(self._x(first), body.top()), QPointF(self._x(stop), body.bottom()))
            ink.fill(stretch & body, theme.tint(theme.of(role), 0.1))
        last_y = math.inf
        for value, text in self._ticks:
            y = self._y(value)
            if last_y - y < TIER_HEIGHT:
                continue
            last_y = y
            ink.strokes([QLineF(body.left(), y, body.right(), y)], theme.raised if value else theme.muted)
            ink.text(body.left() - 5, y, text, TICK_SIZE, theme.muted, Align.RIGHT)

    def _draw_column(self, ink: Ink, view: View, place: int, number: int) -> bool:
        """Draw the bars of one column, and tell whether one of them is current or pointed at."""
        chart = self.chart
        levels = self._levels_at(place)
        total = chart.totals[place] if chart.totals else None
        has_numbers = not total and (chart.beside or len(levels) == 1)
        column_has_focus = False
        for level in levels:
            ref = chart.layers[level].ref(place)
            if view.hides(ref.quantity):
                continue
            rect = self._bar_rect(ink, place, level, number)
            is_known = len(self._in_view) > _MOST_FOLLOWED or is_revealed(chart, total or ref, view)
            self._draw_bar(ink, rect, place, level, ref, is_known)
            has_focus = ref.quantity in (view.current, ink.hover)
            column_has_focus |= has_focus
            if is_lit(ref, ink, view):
                draw_outline(ink, view, rect.adjusted(-1, -1, 1, 1), ref, radius=1)
            room = rect.width() + 2 if len(levels) > 1 else self._pitch
            if is_known and has_numbers and (has_focus or room >= _NARROWEST_NUMBERED):
                self._numbers.append(BarNumber(view.text(ref), rect.center().x(), rect.top(), room, has_focus))
        return column_has_focus

    def _bar_rect(self, ink: Ink, place: int, level: int, number: int) -> QRectF:
        """Return where a bar is now, on its way from the step before."""
        left, right = self._edges(place, level)
        key = (number, level, self.chart.labels[place])
        foot = ink.glide(("foot", key), self._y(self._feet[level, place]))
        top = ink.glide(("top", key), self._y(self._tops[level, place]))
        rect = QRectF(QPointF(left, top), QPointF(right, foot)).normalized()
        rect.setTop(min(rect.top(), rect.bottom() - _THINNEST_BAR))
        return rect

    def _draw_bar(self, ink: Ink, rect: QRectF, place: int, level: int, ref: Ref, is_known: bool) -> None:
        theme = ink.theme
        layer = self.chart.layers[level]
        if layer.dashed:
            colour = bar_colour(self.chart, layer, place, ref, theme)
            ink.box(rect.adjusted(1, 0, -2, 0), None, colour, width=1.6, radius=0, dashed=True)
        elif is_known:
            ink.fill(rect, bar_colour(self.chart, layer, place, ref, theme))
        else:
            ink.box(rect, theme.panel, theme.tint(theme.muted, 0.6), radius=0)
        if rect.height() > _SHORTEST_CUT_BAR and math.isinf(float(ref.number)):
            is_negative = layer.heights[place] < 0
            y = rect.bottom() if is_negative else rect.top()
            draw_cut(ink, QLineF(rect.left() - 1, y, rect.right() + 1, y), QPointF(0, -1 if is_negative else 1))
        if layer.drag and rect.width() > 12:
            ink.box(QRectF(rect.center().x() - 6, rect.top() - 2, 12, 4), theme.paper, theme.text, radius=2)

    def _draw_total(self, ink: Ink, view: View, place: int, top: float) -> None:
        ref = self.chart.totals[place]
        left, right = self._edges(place, level=0)
        top = min(top, self.body.bottom() - _THINNEST_BAR)
        stack = QRectF(QPointF(left, top), QPointF(right, self.body.bottom()))
        draw_outline(ink, view, stack.adjusted(-1, -1, 1, 1), ref, radius=1)
        if view.known(ref.quantity):
            has_focus = ref.quantity in (view.current, ink.hover)
            self._numbers.append(BarNumber(view.text(ref), stack.center().x(), top, self._pitch, has_focus))

    def _draw_labels(self, ink: Ink, lit: Sequence[int]) -> None:
        """Where there is no room for all labels, a lit column has the first choice."""
        labels = self.chart.labels
        theme = ink.theme
        places = [place for place in self._in_view if place % self._stride == 0]
        if len(places) > _MOST_FOLLOWED:
            places = []
        if self._stride > 1 or self._tiers == MOST_TIERS:
            places = list(dict.fromkeys([*lit[-1:], *places]))
        wanted = [(place, self._x(place + 0.5), _label_width(labels[place])) for place in places]
        bottom = self.body.bottom()
        for place, x, tier in tiered(wanted, self._tiers, self._room.left(), self._room.right()):
            y = bottom + 12 + tier * TIER_HEIGHT
            colour = theme.text if place in lit else theme.muted
            ink.text(x, y, shown(labels[place]), LABEL_SIZE, colour, Align.CENTRE, fit=_LONGEST_LABEL)
            if self._tiers > 1:
                middle = self._x(place + 0.5)
                ink.strokes([QLineF(middle, y - 10, middle, y - 7)], theme.muted)

    def _draw_cuts(self, ink: Ink) -> None:
        top = self.body.top() - 16 - _CUT_LABEL
        for place, label in self.chart.cuts:
            if not self._in_view.start <= place <= self._in_view.stop:
                continue
            x = self._x(place)
            ink.strokes([QLineF(x, top, x, self._cut_end(place))], ink.theme.text, 1.4, dashed=True)
            if x - 6 - text_width(label, LABEL_SIZE) > self._room.left():
                ink.text(x - 6, top - 2, label, LABEL_SIZE, align=Align.RIGHT)
            else:
                ink.text(x + 6, top - 2, label, LABEL_SIZE)

    def _cut_end(self, place: float) -> float:
        """A line through the middle of a bar stops above the bar's number."""
        if place % 1 != 0.5 or not 0 <= place < len(self.chart.labels):
            return self.body.bottom()
        bar_top = self._y(self._tops[:, int(place)].max())
        return max(bar_top - NUMBER_LINE, self.body.top() - 12)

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


def _label_width(label: str) -> float:
    return min(text_width(shown(label), LABEL_SIZE), _LONGEST_LABEL)
