"""The panel with the working of the current step. It is also what a screen reader is told."""

import math
from typing import NamedTuple

from PySide6.QtCore import QRectF, QTimer, Signal
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent

from algorithms.display.typesetting import Typesetter, plain
from algorithms.display.working import Working, terms_shown
from algorithms.language import tr
from gui.drawing.canvas import Canvas
from gui.drawing.ink import Ink
from gui.stages.working.drawing import NestedLink, draw_working, fitted, link_text
from gui.stages.working.heights import RunHeight, needed_height, run_height
from gui.stages.working.layout import LOWEST, Layout
from gui.state.session import Session

_WIDTH_STEP = 16
"""Widths that differ by less get the same height, so that resizing the window does not measure the run all the time."""
_MOST_REMEMBERED = 200


class _Drawn(NamedTuple):
    """The last layout, and what it was made for."""

    working: Working
    room: tuple[float, float, str]
    layout: Layout
    terms: int


class WorkingPanel(Canvas):
    """Draws the caption and the formula of the current step, with the numbers filled in."""

    height_changed = Signal()
    """`height_for` may give another height than before."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, tr("Working"))
        self._heights: dict[tuple[object, int], RunHeight] = {}
        self._last_shape: object = None
        self._drawn: _Drawn | None = None
        self._described: Working | None = None
        self.paint_own_ground()

    @property
    def _shape(self) -> tuple[object, ...] | None:
        """What the height depends on. A run that was only computed again with other numbers keeps its height."""
        player = self.session.player
        if not player.levels:
            return None
        run = player.run
        problem = self.session.outcome.problem.title if self.session.outcome else ""
        return problem, type(run), run.title, 0 if run.slow else len(run), self.session.numbers

    def height_for(self, width: int) -> int:
        """Return the height that the current run needs in a panel of this width. Both are in the widget's pixels."""
        player = self.session.player
        if not player.levels:
            return round(LOWEST * self.enlarged)
        key = self._key(width / self.enlarged)
        if key not in self._heights:
            if len(self._heights) > _MOST_REMEMBERED:
                self._heights.clear()
            self._heights[key] = run_height(Typesetter(player.run, self.session.numbers), key[1], player.index)
        return math.ceil(self._heights[key].pixels * self.enlarged)

    def _key(self, width: float) -> tuple[object, int]:
        return self._shape, int(width // _WIDTH_STEP) * _WIDTH_STEP

    def refresh(self) -> None:
        if self.session.player.levels:
            self._describe_for_screen_reader()
        if self._shape != self._last_shape:
            self._last_shape = self._shape
            self.height_changed.emit()
        super().refresh()

    def _describe_for_screen_reader(self) -> None:
        player = self.session.player
        working = self.session.working()
        if working is self._described:
            return
        self._described = working
        place = tr("step {number:,} of {total:,}", number=player.index + 1, total=len(player.run))
        text = f"{place}. {plain(working.caption)} {plain(working.line_and_choice)}"
        if text != self.accessibleDescription():
            self.setAccessibleDescription(text)
            if QAccessible.isActive() and not player.playing:
                QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, text))

    def draw(self, ink: Ink, rect: QRectF) -> None:
        player = self.session.player
        if not player.levels:
            ink.box(rect, ink.theme.panel, radius=10)
            return
        text = link_text(player.step, player.opens) if player.opens else ""
        link = NestedLink(text, self._open) if text else None
        draw_working(ink, rect, self._layout(rect.width(), rect.height(), text), link, self.session.turn_page)

    def _layout(self, width: float, height: float, link: str) -> Layout:
        working = self.session.working()
        room = (width, height, link)
        last = self._drawn
        if last and last.working is working and last.room == room:
            return last.layout
        wanted = terms_shown(working.step)
        earlier_page = last if last and last.room == room and last.working.step is working.step else None
        most = earlier_page.terms if earlier_page else wanted
        layout, terms = fitted(self.session.working, most, width, height, link, is_fixed=earlier_page is not None)
        self._drawn = _Drawn(working, room, layout, terms)
        if not layout.is_whole or (terms < wanted and not working.folded):
            self._grow(working, width, link)
        return layout

    def _grow(self, working: Working, width: float, link: str) -> None:
        """Ask for more room for the rest of the run, if this step needs more than those that were measured."""
        key = self._key(width)
        known = self._heights.get(key)
        if known and known.is_toy:
            needed = needed_height(working, width, link)
            if needed > known.pixels:
                self._heights[key] = known._replace(pixels=needed)
                QTimer.singleShot(0, self, self.height_changed.emit)

    def _open(self) -> None:
        self.session.player.open()
