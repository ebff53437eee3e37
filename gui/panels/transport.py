"""The player's bar: buttons, a scrubber with the run's phases, the step's number, and the speed."""

import math
from collections.abc import Sequence
from itertools import accumulate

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

_GAP, _KNOB, _TITLE_SIZE = 4, 8, 11
_Shape = Sequence[Sequence[tuple[float, float]]]
_BAR = [(2, 3), (4, 3), (4, 13), (2, 13)]
_FIRST: _Shape = [_BAR, [(13, 3), (13, 13), (5, 8)]]
_BACK: _Shape = [[(10, 2.5), (11.5, 4), (7.5, 8), (11.5, 12), (10, 13.5), (4.5, 8)]]
_PLAY: _Shape = [[(4.5, 2.5), (4.5, 13.5), (13.5, 8)]]
_PAUSE: _Shape = [[(x + left, y) for x, y in [(0, 3), (3, 3), (3, 13), (0, 13)]] for left in (3.5, 9.5)]


def phase_widths(lengths: Sequence[int], titles: Sequence[float], width: float) -> list[float]:
    """Room for every title if there is enough, and the rest by the root of the length, so that a phase of five
    steps can be hit beside one of a million."""
    room = width - _GAP * (len(lengths) - 1)
    least = [title + 6 for title in titles] if sum(titles) + 6 * len(titles) <= room else [12.0] * len(titles)
    weights = [math.sqrt(length - 1) + 0.01 for length in lengths]
    return [own + (room - sum(least)) * weight / sum(weights) for own, weight in zip(least, weights, strict=True)]


class Scrubber(Canvas):
    def __init__(self, session: Session, bookmarks: Bookmarks) -> None:
        super().__init__(session, tr("Position in the run"))
        self._bookmarks = bookmarks
        self.setFixedHeight(44)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def _segments(self, run: Run) -> list[tuple[float, float, int, int]]:
        """For each phase: its left end, its width, its first step and its length."""
        lengths = [len(phase) for phase in run.phases]
        titles = [text_width(phase.title, _TITLE_SIZE, True) for phase in run.phases]
        widths = phase_widths(lengths, titles, self.width() - 2 * _KNOB - 2)
        lefts = accumulate((width + _GAP for width in widths), initial=_KNOB + 1.0)
        return list(zip(lefts, widths, accumulate(lengths, initial=0), lengths, strict=False))

    def draw(self, ink: Ink, rect: QRectF) -> None:
        player, theme = self.session.player, ink.theme
        if not player.levels:
            return
        segments = list(zip(player.run.phases, self._segments(player.run), strict=True))
        roomy = all(text_width(phase.title, _TITLE_SIZE, True) <= width for phase, (_, width, _, _) in segments)
        knob = 0.0
        for phase, (left, width, first, length) in segments:
            current = first <= player.index < first + length
            done = max(0.0, min((player.index - first + 1) / length, 1.0))
            ink.box(QRectF(left, 27, width, 6), theme.line, radius=3)
            ink.box(QRectF(left, 27, width * done, 6), theme.text, radius=3)
            if roomy or current:
                x = min(left, rect.width() - text_width(phase.title, _TITLE_SIZE, True))
                ink.text(x, 12, phase.title, _TITLE_SIZE, theme.text if current else theme.muted, bold=current)
            for step in (each.step for each in self._bookmarks.placed if first < each.step <= first + length):
                ink.flag(left + width * (step - first) / length - 3.5, 34, 10)
            knob = left + width * done if current else knob
        ink.box(QRectF(knob - _KNOB, 30 - _KNOB, 2 * _KNOB, 2 * _KNOB), theme.paper, theme.text, 2, _KNOB)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        player, x = self.session.player, event.position().x()
        if player.levels and event.buttons() & Qt.MouseButton.LeftButton:
            segments = self._segments(player.run)
            left, width, first, length = next(
                (each for each in segments if x < each[0] + each[1] + _GAP / 2), segments[-1]
            )
            player.go(first + max(0, min(round((x - left) / width * length) - 1, length - 1)))


class Transport(QWidget):
    practice_wanted = Signal()

    def __init__(self, session: Session, audience: Audience, bookmarks: Bookmarks) -> None:
        super().__init__()
        self.session, player = session, session.player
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
        for each in self.buttons:
            each.setFixedSize(QSize(34, 30))
        self.scrubber, self.counter, self.speed = Scrubber(session, bookmarks), label(style="muted"), QComboBox()
        self.counter.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.speed.addItems([number_text(speed, "g") + "×" for speed in SPEEDS])
        self.speed.setCurrentIndex(SPEEDS.index(1.0))
        self.speed.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.speed.setAccessibleName(tr("Speed"))
        self.speed.currentIndexChanged.connect(lambda place: player.set_speed(SPEEDS[place]))
        self.practise = button(tr("Practise"), self.practice_wanted.emit, tip=tr("Work it out yourself (F6)"))
        self.setLayout(
            row(*self.buttons, self.scrubber, self.counter, self.speed, self.practise, margins=(16, 4, 14, 4))
        )
        session.stepped.connect(self._count)
        session.themed.connect(self._paint_icons)
        player.paused_or_resumed.connect(self._paint_icons)

    def _count(self) -> None:
        player = self.session.player
        total = len(player.run) if player.levels else 0
        counts = (
            tr("step {number:,} of {total:,}", number=number, total=total)
            for number in (total, player.index + 1 if total else 0)
        )
        # A fixed width keeps the scrubber still under the pointer while the number grows.
        self.counter.setFixedWidth(self.counter.fontMetrics().horizontalAdvance(next(counts)) + 12)
        self.counter.setText(next(counts) if total else "")

    def _paint_icons(self) -> None:
        theme = self.session.theme
        mirrored = [[[(16 - x, y) for x, y in polygon] for polygon in shape] for shape in (_BACK, _FIRST)]
        shapes = [_FIRST, _BACK, _PAUSE if self.session.player.playing else _PLAY, *mirrored]
        for each, shape in zip(self.buttons, shapes, strict=True):
            each.setIcon(self._icon(shape, theme.paper if each is self.play else theme.text))

    def _icon(self, shape: _Shape, colour: QColor) -> QIcon:
        pixmap = QPixmap(64, 64)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            ink = Ink(painter, self.session.theme)
            for polygon in shape:
                ink.polygon([QPointF(4 * x, 4 * y) for x, y in polygon], colour)
        return QIcon(pixmap)
