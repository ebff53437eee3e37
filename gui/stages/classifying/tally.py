"""A classifier's accuracy and its baseline's as bars, under the sizes of the classes in training and in the test."""

from functools import partial

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor

from algorithms.display.formats import number_text, percent_text
from algorithms.language import tr
from algorithms.linear.scenes.tally import Tally, TallyScene
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.classifying.numbers import PADDING, draw_number, text_size
from gui.stages.stage import Stage
from gui.state.view import View

_LARGEST_PITCH = 100
_HEADING_SHARE = 0.36
_BAR_SHARE = 0.46
_SIZE_STRENGTH = 0.25
"""The bars of the classes' sizes are pale, and those of right answers have the full colour."""
_THINNEST_SEGMENT = 0.2


class TallyStage(Stage[TallyScene]):
    """In a bar of answers, the right and the wrong ones of each class stand under that class."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        pitch = min(height / len(self.scene.tallies), _LARGEST_PITCH)
        top = (height - pitch * len(self.scene.tallies)) / 2
        for place, tally in enumerate(self.scene.tallies):
            rect = QRectF(0, top + place * pitch, width - 2, pitch)
            self.kept.draw(ink, view, place, rect, partial(self._draw_tally, ink, view, tally, rect))

    def _draw_tally(self, ink: Ink, view: View, tally: Tally, rect: QRectF) -> None:
        heading = QRectF(0, rect.top(), rect.width(), rect.height() * _HEADING_SHARE)
        self._draw_heading(ink, view, tally, heading)
        self._draw_bar(ink, view, tally, QRectF(0, heading.bottom(), rect.width(), rect.height() * _BAR_SHARE))

    def _draw_heading(self, ink: Ink, view: View, tally: Tally, rect: QRectF) -> None:
        y = rect.center().y()
        used = 0.0
        if tally.accuracy and view.known(tally.accuracy.quantity):
            size = text_size(rect.height())
            right = rect.right() - PADDING
            used = draw_number(ink, view, right, y, tally.accuracy, size, align=Align.RIGHT, bold=True).width()
        elif tally.shown_with and view.known(tally.shown_with.quantity):
            used = _draw_share_right(ink, tally, rect)
        ink.text(0, y, tally.heading, SMALLEST_TEXT, bold=True, fit=rect.width() - used - PADDING)

    def _draw_bar(self, ink: Ink, view: View, tally: Tally, track: QRectF) -> None:
        theme = ink.theme
        ink.fill(track, theme.panel)
        awaited = tally.errors or tally.shown_with
        is_known = awaited is None or view.known(awaited.quantity)
        unit = ink.glide(("tally", tally.heading), 1 if is_known else 0) * track.width() / max(tally.total, 1)
        if not is_known:
            return
        left = track.left()
        for label, count in enumerate(tally.counts):
            segment = QRectF(left, track.top(), count * unit, track.height())
            if segment.width() >= _THINNEST_SEGMENT and tally.right:
                self._draw_answers(ink, tally, label, segment)
            elif segment.width() >= _THINNEST_SEGMENT:
                self._draw_size(ink, tally, label, segment)
            left = segment.right()
        if strangers := tally.total - sum(tally.counts):
            _draw_errors(
                ink, tally, strangers, QRectF(left, track.top(), strangers * unit, track.height()), theme.muted
            )

    def _draw_size(self, ink: Ink, tally: Tally, label: int, rect: QRectF) -> None:
        theme = ink.theme
        name = self.scene.classes[label]
        count = number_text(tally.counts[label])
        ink.fill(rect, theme.tint(theme.rival(label), _SIZE_STRENGTH))
        if label:
            ink.strokes([QLineF(rect.topLeft(), rect.bottomLeft())], theme.paper)
        _label(ink, rect, [f"{name} {count}", count], is_dark=False)
        ink.hit(rect, tip=f"{name}: {count}")

    def _draw_answers(self, ink: Ink, tally: Tally, label: int, rect: QRectF) -> None:
        colour = ink.theme.rival(label)
        wrong = tally.counts[label] - tally.right[label]
        wrong_width = rect.width() * wrong / tally.counts[label]
        right = rect.adjusted(0, 0, -wrong_width, 0)
        count = number_text(tally.right[label])
        ink.fill(right, colour)
        _label(ink, right, [tr("{count} right", count=count), f"✓ {count}", count], is_dark=True)
        ink.hit(right, tip=f"{self.scene.classes[label]}: " + tr("{count} right", count=count))
        if wrong:
            _draw_errors(ink, tally, wrong, rect.adjusted(right.width(), 0, 0, 0), colour)


def _draw_share_right(ink: Ink, tally: Tally, heading: QRectF) -> float:
    """Write the accuracy of a bar that has no step, with its fraction as the tip. Return the width used."""
    right = sum(tally.right)
    text = percent_text(right / tally.total, 2)
    size = text_size(heading.height())
    width = text_width(text, size, bold=True) + 2 * PADDING
    ink.text(heading.right() - PADDING, heading.center().y(), text, size, align=Align.RIGHT, bold=True)
    ink.hit(
        heading.adjusted(heading.width() - width, 0, 0, 0), tip=f"{number_text(right)} / {number_text(tally.total)}"
    )
    return width


def _draw_errors(ink: Ink, tally: Tally, wrong: int, rect: QRectF, colour: QColor) -> None:
    count = number_text(wrong)
    ink.box(rect, ink.theme.paper, colour, radius=0, dashed=True)
    _label(ink, rect, [tr("{count} wrong", count=count), f"✕ {count}", count], is_dark=False)
    ink.hit(rect, tally.errors, tip=tr("{count} wrong", count=count))


def _label(ink: Ink, rect: QRectF, texts: list[str], is_dark: bool) -> None:
    """Write the first of the texts that fits into a segment."""
    fitting = (text for text in texts if text_width(text, SMALLEST_TEXT) + PADDING <= rect.width())
    ink.centred(rect, next(fitting, ""), SMALLEST_TEXT, ink.theme.paper if is_dark else ink.theme.text)
