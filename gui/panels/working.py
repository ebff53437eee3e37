"""The panel with the working of the current step. It is also what a screen reader is told."""

from PySide6.QtCore import QRectF, QSize, Signal
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent, QResizeEvent

from algorithms.display.typesetting import plain, quantity_line
from algorithms.language import tr
from gui.drawing.canvas import Canvas
from gui.drawing.ink import Ink
from gui.stages.working import NestedLink, draw_working, height_for, rows_in
from gui.state.session import Session

FEWEST_ROWS = 3
"""The panel always has room for this many terms, so that those of a small example are never folded."""
_USUAL_ROWS = 4
_ROOMY_WIDTH = 1000


class WorkingPanel(Canvas):
    """Draws the caption and the formula of the current step, with the numbers filled in."""

    height_changed = Signal()
    """`height_for` may give another height than before."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, tr("Working"))
        self.setMinimumHeight(height_for(FEWEST_ROWS))

    def height_for(self, width: int) -> int:
        """Return the height that the current run needs in a panel of this width."""
        return round(height_for(FEWEST_ROWS) * self.enlarged)

    def sizeHint(self) -> QSize:
        return QSize(600, height_for(_USUAL_ROWS))

    @property
    def _scale(self) -> float:
        """The factor by which the working grows in a large panel."""
        return max(1.0, min(self.width() / _ROOMY_WIDTH, self.height() / self.sizeHint().height()) / self.enlarged)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.count_rows()

    def count_rows(self) -> None:
        """Tell the session how many terms fit."""
        self.session.set_rows(rows_in(self.height() / self._scale / self.enlarged))

    def refresh(self) -> None:
        if self.session.player.levels:
            self._describe_for_screen_reader()
        super().refresh()

    def _describe_for_screen_reader(self) -> None:
        player = self.session.player
        working = self.session.working()
        place = tr("step {number:,} of {total:,}", number=player.index + 1, total=len(player.run))
        text = f"{place}. {plain(working.caption)} {plain(working.line_and_choice)}"
        if text != self.accessibleDescription():
            self.setAccessibleDescription(text)
            if QAccessible.isActive() and not player.playing:
                QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, text))

    def draw(self, ink: Ink, rect: QRectF) -> None:
        player = self.session.player
        scale = self._scale
        if not player.levels:
            ink.box(rect, ink.theme.panel, radius=10)
            return
        link = None
        if opens := player.opens:
            link = NestedLink(player.step.nested_title or plain(quantity_line(opens)), self._open)
        with ink.frame(scale=scale):
            scaled_rect = QRectF(0, 0, rect.width() / scale, rect.height() / scale)
            draw_working(ink, scaled_rect, self.session.working(), link, self.session.turn_page)

    def _open(self) -> None:
        self.session.player.open()
