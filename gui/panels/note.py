"""The note of the current step's bookmark, above the stage."""

from PySide6.QtCore import QRectF

from algorithms.display.typesetting import Span
from algorithms.language import tr
from gui.drawing.canvas import Canvas
from gui.drawing.ink import Ink
from gui.drawing.lettering import SMALLEST_TEXT, wrapped
from gui.state.bookmarks import Bookmarks
from gui.state.session import Session

HEIGHT = 36
_TEXT_SIZE = 15
_SMALL_TEXT_SIZE = SMALLEST_TEXT
_LINE_HEIGHT = 16
_TEXT_LEFT = 30


class NoteStrip(Canvas):
    """The strip stays visible all through a run that has notes, so that the picture does not jump."""

    def __init__(self, session: Session, bookmarks: Bookmarks) -> None:
        super().__init__(session, tr("Note"))
        self._bookmarks = bookmarks
        self.note = ""
        self.hide()

    def refresh(self) -> None:
        if self.isHidden() and not self.note and not self._bookmarks.placed:
            return
        current = self._bookmarks.current
        self.note = " ".join(current.note.split()) if current else ""
        self.setAccessibleDescription(self.note)
        self.setFixedHeight(round(HEIGHT * self.enlarged))
        self.setVisible(any(bookmark.note for bookmark in self._bookmarks.placed) and not self.session.attempt)
        super().refresh()

    def draw(self, ink: Ink, rect: QRectF) -> None:
        if not self.note:
            return
        middle = rect.center().y()
        ink.box(rect, ink.theme.tint(ink.theme.warning), radius=8)
        ink.flag(12, middle - 7, 14)
        room = rect.width() - 42
        if len(wrapped((Span(self.note),), _TEXT_SIZE, room)) == 1:
            ink.text(_TEXT_LEFT, middle, self.note, _TEXT_SIZE, fit=room)
            return
        # A long note gets two smaller lines, of which the second is cut off if need be.
        small_lines = wrapped((Span(self.note),), _SMALL_TEXT_SIZE, room)
        first, *rest = ("".join(span.text for span in line) for line in small_lines)
        lines = [first, "".join(rest)] if rest else [first]
        for number, text in enumerate(lines):
            y = middle + _LINE_HEIGHT * (number - (len(lines) - 1) / 2)
            ink.text(_TEXT_LEFT, y, text, _SMALL_TEXT_SIZE, fit=room)
