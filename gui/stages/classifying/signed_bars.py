"""Rows of bars that share one zero and one scale. A bar has the colour of its class."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.linear.scenes.weights import Sides, SignedBar
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.classifying.numbers import PADDING, draw_number, number_width
from gui.state.view import View

HEADING = 22
_COLUMN_GAP = 12
_LABEL_SHARE = 0.26
"""The features take at most this share of the width, and so do the names of the classes."""
_LEAST_BAR_SHARE = 0.42
_BAR_THICKNESS = 0.68
_TERM_STRENGTH = 0.6
_MARK_RADIUS = 5


def shown_ref(view: View, bar: SignedBar) -> Ref | None:
    """Return the number that a bar stands for at this step, if it has one yet."""
    return bar.ref if view.known(bar.ref.quantity) else bar.before


@dataclass(frozen=True)
class BarRows:
    """Where the columns of some rows lie, and how a value is turned into a place."""

    classes: Sequence[str]
    sides: Sides | None
    size: int
    feature_width: float
    class_width: float
    width: float
    zero: float
    unit: float

    @staticmethod
    def fit(
        view: View,
        bars: Sequence[SignedBar],
        values: Sequence[float],
        classes: Sequence[str],
        sides: Sides | None,
        width: float,
        size: int,
    ) -> "BarRows":
        """Make room for the labels and the numbers of the `bars`, and for a scale that holds the `values`.

        The type is smaller than `size` where the bars would otherwise get too short.
        """
        low = min([0, *values])
        high = max([0, *values])
        features = {bar.feature for bar in bars}
        names = {classes[bar.label] for bar in bars}
        longest_number = max((bar.ref for bar in bars), key=lambda ref: len(view.text(ref)))
        for fitted_size in range(size, SMALLEST_TEXT - 1, -1):
            longest = max(text_width(feature, fitted_size, bold=True) for feature in features)
            feature_width = min(longest, width * _LABEL_SHARE * (1.5 if sides else 1))
            class_width = 0.0
            if sides is None:
                longest = max(text_width(name, fitted_size) for name in names)
                class_width = min(longest, width * _LABEL_SHARE) + _COLUMN_GAP
            numbers = number_width(view, longest_number, fitted_size) + 2 * PADDING + 2
            left = feature_width + _COLUMN_GAP + class_width + (numbers if low < 0 else 0)
            length = max(width - numbers - left, 1)
            if length >= width * _LEAST_BAR_SHARE:
                break
        unit = length / (high - low or 1)
        return BarRows(classes, sides, fitted_size, feature_width, class_width, width, left - low * unit, unit)

    def draw_sides(self, ink: Ink, y: float) -> None:
        """Say on each side of the zero what a bar there speaks for."""
        if self.sides is None:
            return
        left = "← " + self.sides.left_name
        right = self.sides.right_name + " →"
        left_width = min(text_width(left, SMALLEST_TEXT, bold=True), self.width / 2 - _COLUMN_GAP)
        right_width = min(text_width(right, SMALLEST_TEXT, bold=True), self.width / 2 - _COLUMN_GAP)
        middle = max(left_width + _COLUMN_GAP, min(self.zero, self.width - right_width - _COLUMN_GAP))
        colour = ink.theme.rival(self.sides.left)
        ink.text(middle - _COLUMN_GAP / 2, y, left, SMALLEST_TEXT, colour, Align.RIGHT, bold=True, fit=left_width)
        colour = ink.theme.rival(self.sides.right)
        ink.text(middle + _COLUMN_GAP / 2, y, right, SMALLEST_TEXT, colour, bold=True, fit=right_width)

    def draw_zero(self, ink: Ink, top: float, bottom: float) -> None:
        ink.strokes([QLineF(self.zero, top, self.zero, bottom)], ink.theme.muted)

    def draw_row(self, ink: Ink, view: View, bar: SignedBar, row: QRectF, named: bool, is_sum: bool = False) -> None:
        """Draw a bar with its labels. Its feature is `named` only in the first of its rows."""
        theme = ink.theme
        y = row.center().y()
        ref = shown_ref(view, bar)
        is_current = view.is_current(bar.ref.quantity)
        if is_current or bar.is_lit:
            ink.box(row, theme.panel, radius=4)
        if named:
            colour = theme.text if ref or is_current else theme.muted
            bold = is_sum or is_current or bar.is_lit
            ink.text(self.feature_width, y, bar.feature, self.size, colour, Align.RIGHT, bold, fit=self.feature_width)
        if self.class_width:
            name = self.classes[bar.label]
            room = self.class_width - _COLUMN_GAP
            ink.text(self.feature_width + _COLUMN_GAP, y, name, self.size, theme.rival(bar.label), fit=room)
        value = float(ref.number) if ref else 0.0
        end = self.zero + self.unit * ink.glide(("bar", bar.feature, bar.label, is_sum), value)
        if ref:
            self._draw_bar(ink, bar, ref, row, end, is_sum)
        marks = [self.zero + self.unit * other for other in bar.others]
        for place, x in enumerate(marks, start=1):
            draw_rival_mark(place, ink, QPointF(ink.glide(("rival", bar.feature, bar.label, place), x), y))
        clearance = PADDING + (_MARK_RADIUS if marks else 2)
        if is_current and view.asking:
            ref = bar.ref
        if ref and value < 0:
            draw_number(ink, view, min([end, *marks]) - clearance, y, ref, self.size, align=Align.RIGHT, bold=is_sum)
        elif ref:
            draw_number(ink, view, max([end, *marks]) + clearance, y, ref, self.size, bold=is_sum)

    def draw_running_sum(self, ink: Ink, bar: SignedBar, row: QRectF, value: float) -> None:
        """Outline how far a sum has come, before its own step."""
        end = self.zero + self.unit * ink.glide(("running sum", bar.label), value)
        if end != self.zero:
            ink.box(self._bar_rect(row, end), None, ink.theme.rival(bar.label), radius=0, dashed=True)

    def _bar_rect(self, row: QRectF, end: float) -> QRectF:
        thickness = row.height() * _BAR_THICKNESS
        return QRectF(min(self.zero, end), row.center().y() - thickness / 2, abs(end - self.zero), thickness)

    def _draw_bar(self, ink: Ink, bar: SignedBar, ref: Ref, row: QRectF, end: float, is_sum: bool) -> None:
        theme = ink.theme
        speaks_for = self.sides.left if self.sides and ref.number < 0 else bar.label
        colour = theme.rival(speaks_for) if is_sum else theme.tint(theme.rival(speaks_for), _TERM_STRENGTH)
        rect = self._bar_rect(row, end)
        ink.fill(rect, colour)
        ink.hit(rect, ref)


def draw_rival_mark(place: int, ink: Ink, centre: QPointF) -> None:
    """Draw the diamond of the training that has this place among the curves."""
    corners = (QPointF(0, -1), QPointF(1, 0), QPointF(0, 1), QPointF(-1, 0))
    ink.polygon([centre + corner * (_MARK_RADIUS + 1.5) for corner in corners], ink.theme.paper)
    ink.polygon([centre + corner * _MARK_RADIUS for corner in corners], ink.theme.series(place))
