"""The slider of one probability, on which the places are marked where the answer flips."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent

from algorithms.display.maths.boxes import beside
from algorithms.display.maths.breaking import cut_short
from algorithms.display.maths.spelling import name, number, spelled
from algorithms.display.maths.tree import Part
from algorithms.display.typesetting import plain, quantity_line
from algorithms.language import tr
from algorithms.what_if.parameters import Parameter
from algorithms.what_if.report import stretch_text, value_text
from gui.drawing.canvas import Canvas
from gui.drawing.formulas import draw_box, serif_size, set_line
from gui.drawing.ink import BASELINE, Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.state.what_if import Region, WhatIf

CARD_WIDTH = 470
CARD_HEIGHT = 110
"""The card beside the working."""
STRIP_HEIGHT = 62
"""Where the window is too narrow for that, it is a strip above the working, with the slider right of the name."""
_STRIP_NAME_SHARE = 0.47
_PADDING = 14
_NAME_SIZE = 17
_TRACK_HEIGHT = 6
_KNOB_RADIUS = 8
_REACH = 13
"""The slider answers to the pointer this far above and below its track."""
_BUTTON_HEIGHT = 20
_FLIP_REACH = 9
_VALUE_RISE = 18
_LABEL_HEIGHT = 17
_LABEL_GAP = 14
_LEAST_LABEL_WIDTH = 34
_KEY_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
_SHIFTED_STEP = 10


_Extent = tuple[float, float]
"""A left and a right end."""


def label_extents(regions: Sequence[_Extent], widths: Sequence[float], room: _Extent) -> list[_Extent]:
    """Centre each label under its region, and let it push into its neighbours' spare room.

    >>> label_extents([(0, 10), (10, 100)], [30, 20], room=(0, 100))
    [(0, 30), (45.0, 65.0)]

    If the labels are too long for that, each keeps to its region.
    """
    start, end = room
    if sum(widths) > end - start:
        return list(regions)
    extents = []
    for place, ((low, high), width) in enumerate(zip(regions, widths, strict=True)):
        latest = end - sum(widths[place:])
        left = max(start, min((low + high - width) / 2, latest))
        start = left + width
        extents.append((left, start))
    return extents


class WhatIfCard(Canvas):
    """A drag, or ← and →, moves the number. Under the slider stands the answer that is best in each part of it."""

    def __init__(self, what_if: WhatIf) -> None:
        super().__init__(what_if.session, tr("What if"))
        self._what_if = what_if
        self._track = QRectF()
        self._held_track: QRectF | None = None
        """During a drag, the track's place on the screen when it was taken hold of. The panels may move meanwhile."""
        what_if.changed.connect(self._describe)

    def _describe(self) -> None:
        parameter = self._what_if.parameter
        if parameter:
            spoken_name = plain(quantity_line(parameter.quantity))
            self.setAccessibleDescription(f"{spoken_name} = {value_text(self._what_if.value)}")
        self.update()

    def draw(self, ink: Ink, rect: QRectF) -> None:
        parameter = self._what_if.parameter
        if parameter is None:
            return
        ink.box(rect, ink.theme.panel, radius=10)
        inner = rect.adjusted(_PADDING, 0, -_PADDING, 0)
        if rect.height() < CARD_HEIGHT - 1:
            self._draw_as_strip(ink, inner, parameter)
        else:
            self._draw_as_card(ink, inner, parameter)

    def _draw_as_card(self, ink: Ink, inner: QRectF, parameter: Parameter) -> None:
        top = inner.center().y() - CARD_HEIGHT / 2
        self._draw_heading(ink, QRectF(inner.left(), top + 5, inner.width(), _BUTTON_HEIGHT), parameter)
        self._draw_slider(ink, QRectF(inner.left(), top + 53, inner.width(), 0), parameter)
        ink.text(inner.left(), top + 95, parameter.dial.remark, SMALLEST_TEXT, ink.theme.muted, fit=inner.width())

    def _draw_as_strip(self, ink: Ink, inner: QRectF, parameter: Parameter) -> None:
        name_width = inner.width() * _STRIP_NAME_SHARE
        self._draw_heading(ink, QRectF(inner.left(), 9, name_width, _BUTTON_HEIGHT), parameter)
        ink.text(inner.left(), 45, parameter.dial.remark, SMALLEST_TEXT, ink.theme.muted, fit=name_width)
        left = inner.left() + name_width + _PADDING
        self._draw_slider(ink, QRectF(left, 29, inner.right() - left, 0), parameter)

    def _draw_heading(self, ink: Ink, heading: QRectF, parameter: Parameter) -> None:
        y = heading.center().y()
        left = heading.left() + ink.text(heading.left(), y, tr("What if"), SMALLEST_TEXT, ink.theme.muted) + 10
        right = self._draw_buttons(ink, heading, parameter)
        self._draw_name(ink, left, y, right - left, parameter)

    def _draw_name(self, ink: Ink, x: float, y: float, room: float, parameter: Parameter) -> None:
        """A name that is too long is cut short, but its value is not."""
        role = parameter.quantity.symbol.role
        set_math = partial(set_line, size=serif_size(_NAME_SIZE))
        value = set_math((*spelled(" = "), Part(number(value_text(self._what_if.value)), role, strong=True)))
        whole_name = (Part(name(parameter.quantity), role),)
        label = cut_short(whole_name, set_math, room - value.width)
        draw_box(ink, x, y + _NAME_SIZE * BASELINE, beside([label, value]))

    def _draw_buttons(self, ink: Ink, heading: QRectF, parameter: Parameter) -> float:
        """Draw the buttons at the right end of the heading, and return where they begin."""
        closer = QRectF(heading.right() - 14, heading.top(), _BUTTON_HEIGHT, _BUTTON_HEIGHT)
        ink.centred(closer, "✕", SMALLEST_TEXT, ink.theme.muted)
        ink.hit(closer, action=self._what_if.close, tip=tr("Close the slider, and keep the value"))
        if self._what_if.value == parameter.dial.value:
            return closer.left()
        text = tr("back to {value}", value=value_text(parameter.dial.value))
        width = text_width(text, SMALLEST_TEXT) + 10
        reset = QRectF(closer.left() - width, heading.top(), width, _BUTTON_HEIGHT)
        ink.centred(reset, text, SMALLEST_TEXT, ink.theme.earlier)
        ink.hit(reset, action=self._what_if.reset)
        return reset.left()

    def _x_of(self, notch: float, parameter: Parameter) -> float:
        last = len(parameter.dial.notches) - 1
        return self._track.left() + self._track.width() * max(0, min(notch / last, 1))

    def _draw_slider(self, ink: Ink, line: QRectF, parameter: Parameter) -> None:
        theme = ink.theme
        colour = theme.of(parameter.quantity.symbol.role)
        self._track = line.adjusted(_KNOB_RADIUS, -_TRACK_HEIGHT / 2, -_KNOB_RADIUS, _TRACK_HEIGHT / 2)
        knob = QPointF(self._x_of(self._what_if.notch, parameter), line.top())
        ink.box(self._track, theme.line, radius=3)
        ink.box(QRectF(self._track.topLeft(), QPointF(knob.x(), self._track.bottom())), colour, radius=3)
        ink.hit(line.adjusted(0, -_REACH, 0, _REACH), tip=tr("Drag it, or press ← and →"))
        if self._what_if.regions:
            self._draw_regions(ink, line, parameter)
        else:
            self._draw_ends(ink, parameter)
        ink.circle(knob, _KNOB_RADIUS, theme.paper, colour, width=2.2)

    def _draw_ends(self, ink: Ink, parameter: Parameter) -> None:
        lowest, *_, highest = parameter.dial.notches
        y = self._track.center().y() + 21
        ink.text(self._track.left(), y, value_text(lowest), SMALLEST_TEXT, ink.theme.muted)
        ink.text(self._track.right(), y, value_text(highest), SMALLEST_TEXT, ink.theme.muted, Align.RIGHT)

    def _draw_regions(self, ink: Ink, line: QRectF, parameter: Parameter) -> None:
        """Mark each flip, and name the answers between them. That of the present value is purple."""
        theme = ink.theme
        regions = self._what_if.regions
        extents = [self._extent_of(region, parameter) for region in regions]
        flips = [QLineF(left, line.top() - _FLIP_REACH, left, line.top() + _FLIP_REACH) for left, _ in extents[1:]]
        ink.strokes(flips, theme.text, width=2)
        self._draw_flip_values(ink, line, extents)
        texts = [region.name for region in regions]
        if len(regions) == 1:
            texts = [tr("always {answer}", answer=texts[0])]
        widths = [text_width(text, SMALLEST_TEXT, bold=True) + _LABEL_GAP for text in texts]
        places = label_extents(extents, widths, (line.left() - _LABEL_GAP / 2, line.right() + _LABEL_GAP / 2))
        for region, text, (left, right) in zip(regions, texts, places, strict=True):
            low, high, _ = region.stretch
            label = QRectF(left, line.top() + _REACH, right - left, _LABEL_HEIGHT)
            ink.hit(label, tip=stretch_text(region.stretch), action=partial(self._go_into, low, high))
            is_current = low <= self._what_if.value <= high
            colour = theme.path if is_current else theme.muted
            room = label.width() - _LABEL_GAP / 2
            if room >= min(text_width(text, SMALLEST_TEXT, bold=True), _LEAST_LABEL_WIDTH):
                ink.centred(label, text, SMALLEST_TEXT, colour, bold=is_current, fit=room)

    def _draw_flip_values(self, ink: Ink, line: QRectF, extents: Sequence[_Extent]) -> None:
        """Write over each flip the value from which the next answer holds, unless it would touch the one before."""
        free_from = line.left()
        for region, (x, _) in zip(self._what_if.regions[1:], extents[1:], strict=True):
            text = value_text(region.stretch.low)
            width = text_width(text, SMALLEST_TEXT)
            left = max(line.left(), min(x - width / 2, line.right() - width))
            if left >= free_from:
                ink.text(left, line.top() - _VALUE_RISE, text, SMALLEST_TEXT, ink.theme.muted)
                free_from = left + width + _LABEL_GAP / 2

    def _extent_of(self, region: Region, parameter: Parameter) -> _Extent:
        """A flip lies half-way between two notches."""
        notches = parameter.dial.notches
        low, high, _ = region.stretch
        return self._x_of(notches.index(low) - 0.5, parameter), self._x_of(notches.index(high) + 0.5, parameter)

    def _go_into(self, low: Fraction, high: Fraction) -> None:
        """Go to the nearest value of a region, which is just beyond its flip."""
        what_if = self._what_if
        if what_if.parameter:
            what_if.move_to(what_if.parameter.dial.notches.index(max(low, min(what_if.value, high))))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position() / self.enlarged
        reach = _REACH - _TRACK_HEIGHT / 2
        is_on_slider = self._track.adjusted(-_KNOB_RADIUS, -reach, _KNOB_RADIUS, reach).contains(point)
        if is_on_slider and event.button() == Qt.MouseButton.LeftButton:
            left = event.globalPosition().x() - event.position().x() + self._track.left() * self.enlarged
            self._held_track = QRectF(left, 0, self._track.width() * self.enlarged, 0)
            self.session.begin_gesture()
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        parameter = self._what_if.parameter
        if self._held_track is None or parameter is None:
            super().mouseMoveEvent(event)
            return
        share = (event.globalPosition().x() - self._held_track.left()) / self._held_track.width()
        self._what_if.move_to(round(share * (len(parameter.dial.notches) - 1)))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._held_track is not None:
            self._held_track = None
            self.session.end_gesture()
        else:
            super().mouseReleaseEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = _KEY_STEPS.get(Qt.Key(event.key()))
        if step is None:
            super().keyPressEvent(event)
            return
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            step *= _SHIFTED_STEP
        self._what_if.move_to(self._what_if.notch + step)
