"""Naive Bayes word by word: each row has its factors, the products so far, and the balance between the classes."""

from functools import lru_cache, partial
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF

from algorithms.language import language, tr
from algorithms.naive_bayes.scenes import NaiveBayesScene
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Ink
from gui.drawing.legend import Legend, LegendEntry
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.classifying.numbers import PADDING, draw_number, number_width, step_in_question, text_size
from gui.stages.classifying.shares import draw_shares, gliding_shares
from gui.stages.stage import Stage
from gui.state.view import View

_HEADING = 42
_LEAST_PITCH = 22
_LARGEST_PITCH = 72
_ABOVE_RESULT = 8
_GAP = 12
_WORD_SHARE = 0.24
_LEAST_BAR_SHARE = 0.26
_ROOMY_BAR_SHARE = 0.42
"""The type is made larger only as long as the bars keep this share of the width."""
_WIDEST_NUMBER = "8.88·10⁻⁸⁸"
_LONGEST_NAME = 110
_BAR_THICKNESS = 0.78
_REMEMBERED_ROWS = 64
_MEASURED_CLASSES = 4


class _Columns(NamedTuple):
    """The words, then a column of factors and perhaps one of products for some classes, and then the bars."""

    size: int
    words: float
    factor: float
    product: float
    labels: range
    width: float

    def left_of(self, label: int) -> float:
        return self.words + _GAP + (label - self.labels.start) * (self.factor + self.product + _GAP)

    @property
    def bars(self) -> float:
        return self.left_of(self.labels.stop)

    @property
    def bar_share(self) -> float:
        return 1 - self.bars / self.width


class BalanceStage(Stage[NaiveBayesScene]):
    """Row 0 is the prior. The posterior stays at the foot while the words scroll."""

    def __init__(self, scene: NaiveBayesScene) -> None:
        super().__init__(scene)
        self._shares = lru_cache(maxsize=_REMEMBERED_ROWS)(lambda i: [scene.share(c, i) for c in scene.classes])
        self._products = lru_cache(maxsize=_REMEMBERED_ROWS)(lambda i: [scene.product(c, i) for c in scene.classes])
        self._last_request: object = None
        self._last_columns: _Columns | None = None

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        count = len(scene.words) + 1
        height -= self._draw_left_out(ink, view, width, height)
        room = height - _HEADING - _ABOVE_RESULT
        pitch = max(_LEAST_PITCH * self.zoom, min(room / (count + 1), _LARGEST_PITCH), _LEAST_PITCH)
        words_done, label = divmod(step_in_question(view), len(scene.classes))
        self.down.fit_items(pitch, count, room - pitch)
        if self.following:
            self.down.reveal_item(min(words_done + 1, count - 1), pitch)
        rows = self.down.items_in_view(pitch, count)
        request = (rows, width, pitch, view.typesetter.numbers, language())
        columns = self._last_columns
        if columns is None or request != self._last_request or label not in columns.labels or view.attempt:
            columns = self._fitting_columns(view, rows, label, width - 2 * PADDING, text_size(pitch))
        self._last_request = None if view.attempt else request
        self._last_columns = columns
        self.kept.draw(ink, view, "headings", columns, partial(self._draw_headings, ink, columns))
        for place, i in enumerate(rows):
            row = QRectF(0, _HEADING + place * pitch, columns.width, pitch)
            is_current = any(view.is_current(product.quantity) for product in self._products(i))
            draw_row = partial(self._draw_row, ink, view, i, row, columns, is_current)
            self.kept.draw(ink, view, place, (i, row, columns, is_current), draw_row)
        bottom = _HEADING + len(rows) * pitch + _ABOVE_RESULT / 2
        ink.strokes([QLineF(0, bottom, columns.width, bottom)], ink.theme.text, 1.2)
        row = QRectF(0, bottom + _ABOVE_RESULT / 2, columns.width, pitch)
        self.kept.draw(ink, view, "result", (row, columns), partial(self._draw_result, ink, view, row, columns))

    def _draw_left_out(self, ink: Ink, view: View, width: float, height: float) -> float:
        """Name the words that have no row at the foot, and return the height that this takes."""
        if not self.scene.left_out:
            return 0
        legend = Legend([*map(LegendEntry, [tr("Left out:"), *self.scene.left_out])], width, most_lines=2)
        self.kept.draw(ink, view, "left out", (width, height), partial(legend.draw, ink, 0, height - legend.height))
        return legend.height

    def _fitting_columns(self, view: View, rows: range, current: int, width: float, largest: int) -> _Columns:
        """Where the bars would get too short, the type shrinks, then the products go, and then other classes."""
        classes = len(self.scene.classes)
        for size in range(largest, SMALLEST_TEXT, -1):
            columns = self._columns(view, rows, size, width)
            if columns.bar_share >= _ROOMY_BAR_SHARE:
                return columns
        columns = self._columns(view, rows, SMALLEST_TEXT, width)
        if columns.bar_share >= _LEAST_BAR_SHARE:
            return columns
        columns = columns._replace(product=0, factor=max(columns.factor, self._name_width(SMALLEST_TEXT)))
        room = width * (1 - _LEAST_BAR_SHARE) - columns.words - _GAP
        fitting = max(1, min(int(room / (columns.factor + _GAP)), classes))
        first = min(current // fitting * fitting, classes - fitting)
        return columns._replace(labels=range(first, first + fitting))

    def _name_width(self, size: int) -> float:
        return min(max(text_width(shown(c), size, bold=True) for c in self.scene.classes), _LONGEST_NAME)

    def _columns(self, view: View, rows: range, size: int, width: float) -> _Columns:
        scene = self.scene
        names = [*(self._name_of(i) for i in rows), tr("posterior")]
        words = min(max(text_width(name, size, bold=True) for name in names), width * _WORD_SHARE)
        measured = [(c, i) for c in scene.classes[:_MEASURED_CLASSES] for i in rows if i]
        least = text_width(_WIDEST_NUMBER, size) / 2
        factor = max((number_width(view, scene.factor(scene.words[i - 1], c), size) for c, i in measured), default=0)
        product = max((number_width(view, scene.product(c, i), size) for c, i in measured), default=0)
        spare_digit = text_width("8", size) / 2  # The working may print a number with a digit more, and so does this.
        factor += spare_digit
        product += spare_digit
        factor = max(factor + text_width("× ", size), text_width("p(w | c)", SMALLEST_TEXT) + _GAP, least)
        product = max(product, text_width(tr("product"), SMALLEST_TEXT) + PADDING, self._name_width(size) - factor)
        return _Columns(size, words, factor, product, range(len(scene.classes)), width)

    def _name_of(self, i: int) -> str:
        return shown(self.scene.words[i - 1]) if i else tr("prior")

    def _draw_headings(self, ink: Ink, columns: _Columns) -> None:
        theme = ink.theme
        upper = _HEADING * 0.25
        lower = _HEADING * 0.73
        width = columns.factor + columns.product
        for label in columns.labels:
            left = columns.left_of(label)
            name = shown(self.scene.classes[label])
            ink.text(left, upper, name, columns.size, theme.rival(label), bold=True, fit=width)
            ink.strokes([QLineF(left, _HEADING / 2, left + width, _HEADING / 2)], theme.rival(label), 1.5)
            ink.text(left, lower, "p(w | c)", SMALLEST_TEXT, theme.muted)
            if columns.product:
                ink.text(left + columns.factor + PADDING, lower, tr("product"), SMALLEST_TEXT, theme.muted)
        room = columns.width - columns.bars
        ink.text(columns.bars, upper, tr("The balance"), columns.size, bold=True, fit=room)
        explanation = tr("each product's share")
        if text_width(explanation, SMALLEST_TEXT) <= room:
            ink.text(columns.bars, lower, explanation, SMALLEST_TEXT, theme.muted)

    def _draw_row(self, ink: Ink, view: View, i: int, row: QRectF, columns: _Columns, is_current: bool) -> None:
        scene = self.scene
        theme = ink.theme
        y = row.center().y()
        products = self._products(i)
        is_done = view.known(products[-1].quantity)
        if is_current:
            ink.box(row, theme.panel, radius=4)
        colour = theme.text if is_done or is_current else theme.muted
        ink.text(columns.words, y, self._name_of(i), columns.size, colour, Align.RIGHT, is_current, fit=columns.words)
        for label in columns.labels:
            left = columns.left_of(label)
            product = products[label]
            if i:
                sign = ink.text(left, y, "× ", columns.size, theme.muted)
                factor = scene.factor(scene.words[i - 1], scene.classes[label])
                draw_number(ink, view, left + sign + 1, y, factor, columns.size, colour)
            if (columns.product or not i) and (view.known(product.quantity) or view.is_current(product.quantity)):
                x = left + PADDING + (columns.factor if columns.product else 0)
                draw_number(ink, view, x, y, product, columns.size, theme.rival(label))
        is_secret = i == len(scene.words) and any(view.hides(ref.quantity) for ref in [*scene.posteriors, scene.best])
        track = _track(row, columns)
        ink.box(track, None, theme.line, radius=0)
        if is_done and not is_secret:
            draw_shares(ink, view, track, self._shares(i), key=i, size=columns.size)
        elif is_current and i and not is_secret:
            gliding_shares(ink, self._shares(i - 1), key=i)  # The new bar will move on from the one above.

    def _draw_result(self, ink: Ink, view: View, row: QRectF, columns: _Columns) -> None:
        scene = self.scene
        theme = ink.theme
        y = row.center().y()
        size = columns.size
        has_begun = view.known(scene.evidence.quantity) or view.is_current(scene.evidence.quantity)
        colour = theme.text if has_begun else theme.muted
        ink.text(columns.words, y, tr("posterior"), size, colour, Align.RIGHT, bold=True, fit=columns.words)
        left = columns.left_of(columns.labels.start)
        divisor = tr("divided by their sum") + " "
        room = columns.bars - left - number_width(view, scene.evidence, size)
        if text_width(divisor, size) + _GAP > room:
            divisor = "÷ "
        if has_begun and text_width(divisor, size) <= room:
            left += ink.text(left, y, divisor, size, theme.muted)
            draw_number(ink, view, left + PADDING, y, scene.evidence, size)
        track = _track(row, columns)
        ink.box(track, None, theme.line, radius=0)
        if any(view.hides(ref.quantity) for ref in scene.posteriors):
            return
        known = [ref for ref in scene.posteriors if view.known(ref.quantity)]
        names = [shown(c) for c in scene.classes]
        if view.known(scene.best.quantity) and isinstance(scene.best.value, tuple) and scene.best.value:
            names[scene.classes.index(scene.best.value[0])] = "✓ " + shown(scene.best.value[0])
        draw_shares(ink, view, track, known, key="posterior", size=size, names=names)


def _track(row: QRectF, columns: _Columns) -> QRectF:
    thickness = row.height() * _BAR_THICKNESS
    return QRectF(columns.bars, row.center().y() - thickness / 2, columns.width - columns.bars, thickness)
