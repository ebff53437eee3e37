"""The player's bar: buttons, a scrubber with the run's phases, the step's number, and the speed."""

import math
from collections.abc import Sequence
from typing import NamedTuple
from weakref import ref

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QMouseEvent, QPainter, QPixmap
from PySide6.QtWidgets import QComboBox, QSizePolicy, QWidget

from algorithms.display.formats import number_text
from algorithms.language import tr
from algorithms.steps.runs import Run
from gui.drawing.canvas import Canvas
from gui.drawing.ink import Ink
from gui.drawing.lettering import text_width
from gui.panels.controls import button, label, row
from gui.state.audience import Audience
from gui.state.bookmarks import Bookmarks
from gui.state.player import SPEEDS
from gui.state.session import Session

_GAP = 4
_KNOB_RADIUS = 8
_TITLE_SIZE = 13
_TITLE_PADDING = 6
_LEAST_PHASE_WIDTH = 12.0
_Shape = Sequence[Sequence[tuple[float, float]]]
"""The polygons of an icon, in a square of 16 by 16."""
_BAR = [(2, 3), (4, 3), (4, 13), (2, 13)]
_FIRST: _Shape = [_BAR, [(13, 3), (13, 13), (5, 8)]]
_BACK: _Shape = [[(10, 2.5), (11.5, 4), (7.5, 8), (11.5, 12), (10, 13.5), (4.5, 8)]]
_PLAY: _Shape = [[(4.5, 2.5), (4.5, 13.5), (13.5, 8)]]
_PAUSE: _Shape = [[(x + left, y) for x, y in [(0, 3), (3, 3), (3, 13), (0, 13)]] for left in (3.5, 9.5)]


class _Segment(NamedTuple):
    """The part of the scrubber that stands for one phase of the run."""

    title: str
    left: float
    width: float
    first_step: int
    length: int


def phase_widths(lengths: Sequence[int], title_widths: Sequence[float], width: float) -> list[float]:
    """Share the scrubber's width among the phases.

    Each gets room for its title, if there is enough. The rest goes by the square root of the length, so that a phase
    of five steps can be clicked beside one of a million.
    """
    room = width - _GAP * (len(lengths) - 1)
    least_widths = [title_width + _TITLE_PADDING for title_width in title_widths]
    if sum(least_widths) > room:
        least_widths = [_LEAST_PHASE_WIDTH for _ in lengths]
    spare = room - sum(least_widths)
    weights = [math.sqrt(length - 1) + 0.01 for length in lengths]
    return [least + spare * weight / sum(weights) for least, weight in zip(least_widths, weights, strict=True)]


def _title_width(title: str) -> float:
    return text_width(title, _TITLE_SIZE, bold=True)


class Scrubber(Canvas):
    """A bar with a segment for each phase, a flag for each bookmark, and a knob that can be dragged."""

    def __init__(self, session: Session, bookmarks: Bookmarks) -> None:
        super().__init__(session, tr("Position in the run"))
        self._bookmarks = bookmarks
        self._shape: object = None
        self._laid_out: list[_Segment] = []
        self.setFixedHeight(44)
        self.paint_own_ground()
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def _segments(self, run: Run) -> list[_Segment]:
        """Return the segments of a run. They are laid out again only if its phases or the width have changed."""
        shape = ([(phase.title, len(phase)) for phase in run.phases], self.width())
        if shape != self._shape:
            self._shape = shape
            self._laid_out = self._lay_out(run)
        return self._laid_out

    def _lay_out(self, run: Run) -> list[_Segment]:
        lengths = [len(phase) for phase in run.phases]
        title_widths = [_title_width(phase.title) for phase in run.phases]
        widths = phase_widths(lengths, title_widths, self.width() - 2 * _KNOB_RADIUS - 2)
        segments = []
        left = _KNOB_RADIUS + 1.0
        first_step = 0
        for phase, width, length in zip(run.phases, widths, lengths, strict=True):
            segments.append(_Segment(phase.title, left, width, first_step, length))
            left += width + _GAP
            first_step += length
        return segments

    def draw(self, ink: Ink, rect: QRectF) -> None:
        player = self.session.player
        theme = ink.theme
        if not player.levels:
            return
        segments = self._segments(player.run)
        all_titles_fit = all(_title_width(segment.title) <= segment.width for segment in segments)
        knob_x = 0.0
        index = player.index
        bookmarks = self._bookmarks.placed
        for title, left, width, first, length in segments:
            is_current = first <= index < first + length
            share_done = max(0.0, min((index - first + 1) / length, 1.0))
            ink.box(QRectF(left, 27, width, 6), theme.line, radius=3)
            if share_done:
                ink.box(QRectF(left, 27, width * share_done, 6), theme.text, radius=3)
            if all_titles_fit or is_current:
                x = min(left, rect.width() - _title_width(title))
                ink.text(x, 12, title, _TITLE_SIZE, theme.text if is_current else theme.muted, bold=is_current)
            for bookmark in bookmarks:
                if first < bookmark.step <= first + length:
                    ink.flag(left + width * (bookmark.step - first) / length - 3.5, 34, 10)
            if is_current:
                knob_x = left + width * share_done
        knob = QRectF(knob_x - _KNOB_RADIUS, 30 - _KNOB_RADIUS, 2 * _KNOB_RADIUS, 2 * _KNOB_RADIUS)
        ink.box(knob, theme.paper, theme.text, 2, radius=_KNOB_RADIUS)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        player = self.session.player
        if not player.levels or not event.buttons() & Qt.MouseButton.LeftButton:
            return
        x = event.position().x()
        segments = self._segments(player.run)
        segment = next((segment for segment in segments if x < segment.left + segment.width + _GAP / 2), segments[-1])
        step = round((x - segment.left) / segment.width * segment.length) - 1
        player.go(segment.first_step + max(0, min(step, segment.length - 1)))


class Transport(QWidget):
    """The bar at the bottom of the window, whose controls move the player."""

    practice_wanted = Signal()

    def __init__(self, session: Session, audience: Audience, bookmarks: Bookmarks) -> None:
        super().__init__()
        self.session = session
        player = session.player
        self.setObjectName("transport")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.play = button("", player.toggle, "primary", tr("Play or pause (Space)"))
        self.buttons = [
            button("", player.first, tip=tr("First step (Home)")),
            button("", player.back, tip=tr("Step back (←)")),
            self.play,
            button("", audience.forward, tip=tr("Step on (→)")),
            button("", player.last, tip=tr("Last step (End)")),
        ]
        for control in self.buttons:
            control.setFixedSize(QSize(34, 30))
        self.scrubber = Scrubber(session, bookmarks)
        self.counter = label(style="muted")
        self.counter.setAutoFillBackground(True)  # Qt then need not paint what is behind it at every step.
        self._longest_count = ""
        self._last_run: ref[Run] | None = None
        self.speed = QComboBox()
        self.counter.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.speed.addItems([number_text(speed, "g") + "×" for speed in SPEEDS])
        self.speed.setCurrentIndex(SPEEDS.index(1.0))
        self.speed.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.speed.setAccessibleName(tr("Speed"))
        self.speed.currentIndexChanged.connect(lambda place: player.set_speed(SPEEDS[place]))
        self.practise = button(tr("Practise"), self.practice_wanted.emit, tip=tr("Work it out yourself (F6)"))
        tip = tr("Stop only at the best cell of each column, and on the best path (K)")
        self.skip = button(tr("Skip unlikely"), tip=tip)
        self.skip.setCheckable(True)
        self.skip.toggled.connect(self._set_skipping)
        self.skip.hide()
        at_the_right = (self.counter, self.skip, self.speed, self.practise)
        self.setLayout(row(*self.buttons, self.scrubber, *at_the_right, margins=(14, 2, 14, 2)))
        player.skipping_changed.connect(lambda: self.skip.setChecked(player.skips))
        session.stepped.connect(self._offer_skipping)
        session.stepped.connect(self._show_step_number)
        session.themed.connect(self._paint_icons)
        player.paused_or_resumed.connect(self._paint_icons)

    def _offer_skipping(self) -> None:
        player = self.session.player
        run = ref(player.run) if player.levels else None
        if run != self._last_run:
            self._last_run = run
            self.skip.setVisible(player.can_skip)

    def _set_skipping(self, skips: bool) -> None:
        """Turn skipping on or off, and say what that does. Where nothing can be skipped, it stays off."""
        player = self.session.player
        if skips == player.skips:
            return
        player.set_skipping(skips and player.can_skip)
        if player.skips:
            remark = tr("Skipping is on: the steps stop only at the best cell of each column, and on the best path.")
        elif skips:
            remark = tr("There is nothing to skip here. Skipping is for a trellis with four or more cells in a column.")
        else:
            remark = tr("Skipping is off: every cell has its step.")
        self.session.remarked.emit(remark)

    def _show_step_number(self) -> None:
        player = self.session.player
        total = len(player.run) if player.levels else 0

        def counter_text(number: int) -> str:
            return tr("step {number:,} of {total:,}", number=number, total=total)

        # A fixed width keeps the scrubber still under the pointer while the number grows.
        # With a fixed height as well, a new text does not make Qt lay out the window again.
        longest = counter_text(total)
        if longest != self._longest_count:
            self._longest_count = longest
            metrics = self.counter.fontMetrics()
            self.counter.setFixedSize(metrics.horizontalAdvance(longest) + 12, metrics.height() + 4)
        self.counter.setText(counter_text(player.index + 1) if total else "")

    def _paint_icons(self) -> None:
        theme = self.session.theme
        mirrored = [[[(16 - x, y) for x, y in polygon] for polygon in shape] for shape in (_BACK, _FIRST)]
        shapes = [_FIRST, _BACK, _PAUSE if self.session.player.playing else _PLAY, *mirrored]
        for control, shape in zip(self.buttons, shapes, strict=True):
            control.setIcon(self._icon(shape, theme.paper if control is self.play else theme.text))

    def _icon(self, shape: _Shape, colour: QColor) -> QIcon:
        pixmap = QPixmap(64, 64)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            ink = Ink(painter, self.session.theme)
            for polygon in shape:
                ink.polygon([QPointF(4 * x, 4 * y) for x, y in polygon], colour)
        return QIcon(pixmap)
