"""The note of the current step's bookmark, above the stage."""

from PySide6.QtCore import QRectF

from algorithms.display.typesetting import Span
from algorithms.language import tr
from gui.drawing.canvas import Canvas
from gui.drawing.ink import Ink
from gui.drawing.lettering import wrapped
from gui.state.bookmarks import Bookmarks
from gui.state.session import Session

HEIGHT, _SIZE = 34, 15


class NoteStrip(Canvas):
    """It keeps its room all through a run that has notes, so that the picture does not jump."""

    def __init__(self, session: Session, bookmarks: Bookmarks) -> None:
        super().__init__(session, tr("Note"))
        self._bookmarks, self.note = bookmarks, ""
        self.hide()

    def refresh(self) -> None:
        mark = self._bookmarks.current
        self.note = " ".join(mark.note.split()) if mark else ""
        self.setAccessibleDescription(self.note)
        self.setFixedHeight(round(HEIGHT * self.enlarged))
        self.setVisible(any(each.note for each in self._bookmarks.placed) and not self.session.attempt)
        super().refresh()

    def draw(self, ink: Ink, rect: QRectF) -> None:
        if not self.note:
            return
        ink.box(rect, ink.theme.tint(ink.theme.warning), radius=8)
        ink.flag(12, rect.center().y() - 7, 14)
        room = rect.width() - 42
        if len(wrapped((Span(self.note),), _SIZE, room)) == 1:
            ink.text(30, rect.center().y(), self.note, _SIZE, fit=room)
            return
        first, *rest = ("".join(span.text for span in line) for line in wrapped((Span(self.note),), _SIZE - 3, room))
        for place, text in enumerate(lines := [first, *["".join(rest)] * bool(rest)]):
            ink.text(30, rect.center().y() + 15 * (place - (len(lines) - 1) / 2), text, _SIZE - 3, fit=room)
