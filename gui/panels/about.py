"""The tab with a problem's `about` or `task`. It is plain text: nothing in it is markup, and nothing is loaded."""

import re

from PySide6.QtGui import QTextBlockFormat, QTextCursor
from PySide6.QtWidgets import QTextEdit

from algorithms.language import tr
from gui.state.session import Session

_BULLET = "•\t"
_INDENT = 14


def paragraphs(text: str) -> list[str]:
    """Cut a text into paragraphs. A blank line ends one, and a line that begins with "- " is an item of a list."""
    parts = (" ".join(part.split()) for part in re.split(r"\n\s*\n|\n(?=- )", text))
    return [re.sub(r"^- ", _BULLET, part) for part in parts if part]


class AboutPanel(QTextEdit):
    """Shows the text as paragraphs and lists."""

    def __init__(self, session: Session) -> None:
        super().__init__(readOnly=True, tabStopDistance=_INDENT)
        self.session = session
        self._shown: str | None = None
        self.setAccessibleName(tr("About"))
        self.setPlaceholderText(tr('This problem has no text of its own. Add one in the source: about = "…"'))
        self.document().setDocumentMargin(12)
        session.solved.connect(self._show)

    def _show(self) -> None:
        problem = self.session.problem
        about = (problem.about or problem.task) if problem else ""
        if about == self._shown:
            return
        self._shown = about
        self.clear()
        cursor = QTextCursor(self.document())
        for place, paragraph in enumerate(paragraphs(about)):
            style = QTextBlockFormat()
            indent = _INDENT if paragraph.startswith(_BULLET) else 0
            style.setBottomMargin(9)
            style.setLeftMargin(indent)
            style.setTextIndent(-indent)
            style.setLineHeight(118, QTextBlockFormat.LineHeightTypes.ProportionalHeight.value)
            if place > 0:
                cursor.insertBlock(style)
            else:
                cursor.setBlockFormat(style)
            cursor.insertText(paragraph)
        self.moveCursor(QTextCursor.MoveOperation.Start)
