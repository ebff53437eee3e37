"""A chart with a row for each label. Each layer has a cell in the row, with a bar and its number."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.scenes.columns import Columns, Layer
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.stages.bars.bar import TITLE_HEIGHT, BarScale, bar_colour, draw_cut, draw_outline, draw_title, is_revealed
from gui.stages.stage import Scroll
from gui.state.view import View

TIGHT_ROW = 22
ROOMY_ROW = 38
_HEADER = 26
_RULE = 8
"""The room for the line above the sums."""
_LABEL_SIZE = 14
_NUMBER_WIDTH = 88
_NARROWEST_CELL = 150
_WIDEST_CELL = 720
_THICKEST_BAR = 20


def frame_height(chart: Columns) -> float:
    """Return the height that a chart needs besides its rows."""
    return _top_height(chart) + (_RULE if chart.sums else 0)


def _top_height(chart: Columns) -> float:
    title = TITLE_HEIGHT if chart.title else 0
    header = _HEADER if any(layer.label for layer in chart.layers) else 0
    return title + header


def label_width(chart: Columns, width: float) -> float:
    """Return the room that a chart's labels get, of its whole width."""
    first_sum = len(chart.labels) - chart.sums
    widths = (text_width(shown(label), _LABEL_SIZE, bold=row >= first_sum) for row, label in enumerate(chart.labels))
    largest_share = 0.42 if len(chart.layers) == 1 else 0.3
    return min(max(widths, default=0), width * largest_share) + 16


class HorizontalChart:
    """One chart, measured for one frame. Rows and layers that do not fit scroll; the sums stay in view."""

    def __init__(self, chart: Columns, room: QRectF, gutter: float, pitch: float, across: Scroll, down: Scroll) -> None:
        self.chart = chart
        self._gutter = gutter
        self._pitch = pitch
        self._across = across
        self._down = down
        self._first_sum = len(chart.labels) - chart.sums
        self._heights = np.array([layer.heights for layer in chart.layers]).reshape(len(chart.layers), -1)
        fitting_layers = max(1, min(int((room.width() - gutter) / _NARROWEST_CELL), len(chart.layers)))
        fitting_rows = max(1, int((room.height() - frame_height(chart) + 0.01) / pitch) - chart.sums)
        self._cell_width = min((room.width() - gutter) / fitting_layers, _WIDEST_CELL)
        across.fit(self._cell_width * len(chart.layers), self._cell_width * fitting_layers)
        down.fit(pitch * self._first_sum, pitch * fitting_rows)
        spare = room.width() - gutter - across.window
        self._room = room.adjusted(spare / 2, 0, -spare / 2, 0)

    def reveal_current(self, view: View) -> None:
        """Scroll to the number of the current step."""
        if not self._across.needed and not self._down.needed:
            return
        for level, row in np.argwhere(~np.isnan(self._heights)).tolist():
            if self.chart.layers[level].ref(row).quantity == view.current:
                self._across.reveal(level * self._cell_width, (level + 1) * self._cell_width)
                if row < self._first_sum:
                    self._down.reveal(row * self._pitch, (row + 1) * self._pitch)

    def draw(self, ink: Ink, view: View) -> None:
        chart = self.chart
        room = self._room
        draw_title(ink, chart, room)
        levels = self._across.items_in_view(self._cell_width, len(chart.layers))
        y = room.top() + _top_height(chart)
        for column, level in enumerate(levels):
            x = room.left() + self._gutter + (column + 0.5) * self._cell_width
            heading = chart.layers[level].label
            ink.text(x, y - _HEADER / 2, heading, 14, align=Align.CENTRE, bold=True, fit=self._cell_width - 8)
        scale = self._shared_scale()
        for row in self._down.items_in_view(self._pitch, self._first_sum):
            self._draw_row(ink, view, row, levels, y, scale)
            y += self._pitch
        if chart.sums:
            ink.strokes([QLineF(room.left(), y + _RULE / 2, room.right(), y + _RULE / 2)], ink.theme.muted)
            y += _RULE
        for row in range(self._first_sum, len(chart.labels)):
            self._draw_row(ink, view, row, levels, y, scale)
            y += self._pitch

    def _shared_scale(self) -> BarScale:
        """All bars have one scale and one zero. A probability among signed sums has a track, and does not count."""
        heights = self._heights.copy()
        for level, layer in enumerate(self.chart.layers):
            for row in range(self._first_sum, len(self.chart.labels)):
                if not np.isnan(heights[level, row]) and self._is_share(layer.ref(row)):
                    heights[level, row] = np.nan
        return BarScale.around(heights, self.chart.ceiling)

    def _is_share(self, ref: Ref) -> bool:
        return self.chart.signed and ref.quantity.symbol.probability

    def _draw_row(self, ink: Ink, view: View, row: int, levels: range, top: float, scale: BarScale) -> None:
        chart = self.chart
        left = self._room.left() + self._gutter
        label = shown(chart.labels[row])
        is_sum = row >= self._first_sum
        middle = top + self._pitch / 2
        ink.text(left - 10, middle, label, _LABEL_SIZE, align=Align.RIGHT, bold=is_sum, fit=self._gutter - 12)
        for column, level in enumerate(levels):
            layer = chart.layers[level]
            if np.isnan(layer.heights[row]) and row not in layer.without_bar:
                continue
            cell = QRectF(left + column * self._cell_width + 2, top + 1, self._cell_width - 4, self._pitch - 2)
            self._draw_cell(ink, view, cell, layer, row, scale)
            if chart.paired and level and self._is_first_shown(view, row):
                x = _x_of(self._heights[0, row], cell, scale)
                ink.strokes([QLineF(x, cell.top() + 1, x, cell.bottom() - 1)], ink.theme.transition, 2)

    def _is_first_shown(self, view: View, row: int) -> bool:
        return not np.isnan(self._heights[0, row]) and is_revealed(self.chart, self.chart.layers[0].ref(row), view)

    def _draw_cell(self, ink: Ink, view: View, cell: QRectF, layer: Layer, row: int, scale: BarScale) -> None:
        ref = layer.ref(row)
        ink.box(cell, ink.theme.panel, radius=4)
        draw_outline(ink, view, cell, ref, radius=4)
        ink.hit(cell, ref)
        has_bar = row not in layer.without_bar
        is_shown = is_revealed(self.chart, ref, view)
        if has_bar and not view.hides(ref.quantity):
            key = ("row", self.chart.title, layer.label, self.chart.labels[row], ref.quantity.symbol.name)
            length = ink.glide(key, float(layer.heights[row]) if is_shown else 0.0)
            if is_shown:
                self._draw_bar(ink, cell, bar_colour(self.chart, layer, row, ref, ink.theme), length, ref, scale)
        is_current = ref.quantity == view.current
        if is_shown or is_current or self.chart.spoilers:
            room = _NUMBER_WIDTH - 8 if has_bar else cell.width() - 12
            is_bold = is_current or not self.chart.signed
            ink.text(cell.right() - 6, cell.center().y(), view.text(ref), 14, align=Align.RIGHT, bold=is_bold, fit=room)

    def _draw_bar(self, ink: Ink, cell: QRectF, colour: QColor, length: float, ref: Ref, scale: BarScale) -> None:
        """A signed bar has its zero line. Any other lies on a track, which shows how long it could be."""
        thickness = min(cell.height() * 0.55, _THICKEST_BAR)
        top = cell.center().y() - thickness / 2
        if not self.chart.signed or self._is_share(ref):
            left = _x_of(scale.low, cell, scale)
            track = QRectF(left, top, _x_of(scale.high, cell, scale) - left, thickness)
            ink.bar(track, length if self._is_share(ref) else length / (scale.high or 1), colour)
            return
        zero = _x_of(0, cell, scale)
        end = _x_of(length, cell, scale)
        ink.box(QRectF(min(zero, end), top, abs(end - zero), thickness), colour, radius=2)
        ink.strokes([QLineF(zero, cell.top() + 2, zero, cell.bottom() - 2)], ink.theme.muted)
        if np.isinf(length) and end != zero:
            draw_cut(ink, QLineF(end, top - 1, end, top + thickness + 1), QPointF(-np.sign(length), 0))


def _x_of(value: float, cell: QRectF, scale: BarScale) -> float:
    return cell.left() + 7 + (cell.width() - _NUMBER_WIDTH - 10) * scale.share(float(value))
