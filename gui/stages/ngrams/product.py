"""A sentence's probability as a running product: each factor keeps its share of the bar before."""

import math
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.language import tr
from algorithms.ngrams.scenes.sentence import ProductScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from algorithms.steps.values import log_of
from gui.drawing.cells import draw_figure
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.ngrams.reading import draw_results
from gui.stages.stage import Stage
from gui.state.view import View

_GUTTER = 84
_NARROWEST_COLUMN = 96
_WIDEST_COLUMN = 190
_WIDEST_BAR = 110
_BAR_GAP = 10
_NUMBER_HEIGHT = 26
_WORD_SIZE = 17
_ZERO_SIZE = 26
_NUMBER_SIZE = 15
_WORD_HEIGHT = 32
_FACTOR_Y = 50
_TRACK_TOP = 64
_TRACK_HEIGHT = 7
_BARS_TOP = 104
_FOOT = 26
_MEASURED = 12
"""The products of this many symbols on each side of the current one decide how wide a column is."""
_LEAST_LINEAR = math.log(0.002)
"""A product that falls below this is drawn on a logarithmic scale."""
_LOG_FLOOR = 1.12
"""The logarithmic scale reaches this much further down than the smallest product, which so keeps a bar."""


class _Scale(NamedTuple):
    """Where a product stands between the top, which is 1, and the bottom."""

    top: float
    bottom: float
    lowest_log: float

    @property
    def is_logarithmic(self) -> bool:
        return self.lowest_log < _LEAST_LINEAR

    def y(self, product: Ref) -> float:
        share = float(product.number)
        if self.is_logarithmic:
            share = max(1 - log_of(product.number) / (self.lowest_log * _LOG_FLOOR), 0)
        return self.bottom - share * (self.bottom - self.top)


class ProductStage(Stage[ProductScene]):
    """A column for each symbol. From a factor of 0 on, the columns are red."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        count = len(self.scene.symbols)
        # While practice asks for a product, its column is the current one, though the picture is a step behind.
        current = min(view.run.find(view.current) or view.index, count - 1)
        room = width - _GUTTER - draw_results(ink, view, self.scene.results, width, top=0)
        near = range(max(current - _MEASURED, 0), min(current + _MEASURED, count))
        needed = (
            max(text_width(view.text(self.scene.prefix(place + 1)), SMALLEST_TEXT) for place in near) + 2 * _BAR_GAP
        )
        pitch = max(max(needed, _NARROWEST_COLUMN) * self.zoom, min(room / count, _WIDEST_COLUMN))
        self.across.fit_items(pitch, count, room)
        if self.following:
            self.across.reveal_item(current, pitch)
        places = self.across.items_in_view(pitch, count)
        # In practice the scale must not depend on the products that are still to be worked out.
        scale = _Scale(_BARS_TOP, height - _FOOT, 0 if view.attempt else self.scene.lowest_log)
        with ink.frame(x=max(room - pitch * len(places), 0) / 2):
            _draw_axis(ink, scale, _GUTTER + pitch * len(places))
            for column, place in enumerate(places):
                rect = QRectF(_GUTTER + column * pitch, 0, pitch, height - _FOOT)
                self._draw_column(ink, view, place + 1, rect, scale, is_current=place == current)
            self._draw_foot(ink, view, current + 1, scale, _GUTTER + pitch * len(places))

    def _draw_column(self, ink: Ink, view: View, i: int, rect: QRectF, scale: _Scale, is_current: bool) -> None:
        theme = ink.theme
        product = self.scene.prefix(i)
        is_known = view.known(product.quantity)
        if is_known and not product.value:
            ink.fill(rect.adjusted(0, _WORD_HEIGHT + 4, 0, 0), theme.tint(theme.error, 0.08))
        word = QRectF(rect.left() + 3, 1, rect.width() - 6, _WORD_HEIGHT)
        ink.box(word, theme.text if is_current else theme.panel, radius=5)
        colour = theme.text if is_known else theme.muted
        symbol = shown(self.scene.symbols[i - 1])
        size = _WORD_SIZE if text_width(symbol, _WORD_SIZE, is_current) < word.width() else _NUMBER_SIZE
        ink.centred(word, symbol, size, theme.paper if is_current else colour, is_current, fit=word.width() - 4)
        if is_known or is_current:
            _draw_factor(ink, view, self.scene.factor(i), rect)
            self._draw_bar(ink, view, i, rect, scale)

    def _draw_bar(self, ink: Ink, view: View, i: int, column: QRectF, scale: _Scale) -> None:
        """The outline is the product before this factor, and the bar is what the factor leaves of it."""
        theme = ink.theme
        product = self.scene.prefix(i)
        before = scale.top
        if i > 1:
            earlier = self.scene.prefix(i - 1)
            before = scale.y(earlier) if view.known(earlier.quantity) else scale.bottom
        bar_width = min(column.width() - _BAR_GAP, _WIDEST_BAR)
        outline = QRectF(column.center().x() - bar_width / 2, before, bar_width, scale.bottom - before)
        is_known = view.known(product.quantity)
        colour = theme.earlier if product.value or not is_known else theme.error
        ink.box(outline, None, colour, radius=0, dashed=True)
        top = ink.glide(("product", i), scale.y(product) if is_known else before)
        if is_known:
            ink.fill(QRectF(outline.left(), top, bar_width, scale.bottom - top), colour)
            ink.hit(outline, product)
        # The number stands on its bar, unless the top of the outline would cross it.
        at = QPointF(column.center().x(), (top if top - before > _NUMBER_HEIGHT else before) - _NUMBER_HEIGHT / 2)
        draw_figure(ink, view, at, product, size=_number_size(view, product, column), colour=colour, align=Align.CENTRE)

    def _draw_foot(self, ink: Ink, view: View, i: int, scale: _Scale, right: float) -> None:
        product = self.scene.prefix(i)
        colour = ink.theme.muted
        note = tr("Dashed: the product before the factor.")
        if scale.is_logarithmic:
            note = tr("Dashed: the product before the factor. The scale is logarithmic.")
        if view.known(product.quantity) and not product.value:
            colour = ink.theme.error
            note = tr("After a factor of 0, the product stays 0.")
        ink.text(right, scale.bottom + _FOOT / 2, note, colour=colour, align=Align.RIGHT, fit=right)


def _draw_axis(ink: Ink, scale: _Scale, right: float) -> None:
    theme = ink.theme
    ink.text(0, _FACTOR_Y, "p(w | C)", _NUMBER_SIZE, theme.transition)
    ink.text(0, (scale.top + scale.bottom) / 2 - 9, tr("product"), _NUMBER_SIZE, theme.earlier, fit=_GUTTER)
    ink.text(0, (scale.top + scale.bottom) / 2 + 9, "P(i)", _NUMBER_SIZE, theme.earlier)
    ink.text(_GUTTER - 6, scale.top, "1", colour=theme.muted, align=Align.RIGHT)
    ink.strokes([QLineF(_GUTTER, y, right, y) for y in (scale.top, scale.bottom)], theme.line)
    if not scale.is_logarithmic:
        ink.text(_GUTTER - 6, scale.bottom, "0", colour=theme.muted, align=Align.RIGHT)


def _number_size(view: View, ref: Ref, column: QRectF) -> int:
    fits = text_width("× " + view.text(ref), _NUMBER_SIZE) < column.width()
    return _NUMBER_SIZE if fits else SMALLEST_TEXT


def _draw_factor(ink: Ink, view: View, factor: Ref | None, column: QRectF) -> None:
    theme = ink.theme
    centre = QPointF(column.center().x(), _FACTOR_Y)
    if factor is None:
        ink.text(centre.x(), centre.y(), tr("left out"), colour=theme.muted, align=Align.CENTRE, fit=column.width())
        return
    is_known = view.known(factor.quantity)
    if is_known and not factor.value:
        badge = QRectF(column.left() + 3, _WORD_HEIGHT + 4, column.width() - 6, _BARS_TOP - _WORD_HEIGHT - 16)
        ink.box(badge, theme.error, radius=5)
        ink.centred(badge, "× " + view.text(factor), _ZERO_SIZE, theme.paper, bold=True, fit=badge.width())
        ink.hit(badge, factor)
        return
    size = _number_size(view, factor, column)
    draw_figure(ink, view, centre, factor, "× ", size, theme.transition, Align.CENTRE)
    track_width = min(column.width() - _BAR_GAP, _WIDEST_BAR)
    track = QRectF(centre.x() - track_width / 2, _TRACK_TOP, track_width, _TRACK_HEIGHT)
    ink.bar(track, float(factor.number) if is_known else 0, theme.transition)
