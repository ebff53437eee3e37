"""The source editor: highlighting, line numbers, and each message at its line."""

import re

from PySide6.QtCore import QEvent, QRect, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QHelpEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QSyntaxHighlighter,
    QTextCharFormat,
    QTextCursor,
)
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit, QToolTip, QWidget

from algorithms.display.typesetting import Span
from algorithms.language import tr
from algorithms.problems.messages import Notice
from gui.drawing.canvas import as_html
from gui.panels.controls import label
from gui.state.document import utf16_length
from gui.state.session import Session

_OUTSIDE = -1
_QUOTES = ("'''", '"""')
_KEY = re.compile(r"\s*([\w.-]+)\s*=")
_NUMBER = re.compile(r"(?<![^\s=;|&,\[])[−-]?[0-9.,]*[0-9](?:[/eE]-?[0-9]+)?%?(?![^\s;|&,\]])")
_BOUNDARY = re.compile(r"</?s>|⟨/?s⟩|->|→")
_COMMENT = re.compile(r"""(?:[^#"']|"[^"]*"|'[^']*')*(#.*)""")
_GUTTER_WIDTH = 27
_LONGEST_HIGHLIGHTED = 2000


class Highlighter(QSyntaxHighlighter):
    """Colours keys, numbers and comments.

    Qt keeps a state for each line. It is `_OUTSIDE`, or the index in `_QUOTES` of the quotes that are still open at the
    end of the line.
    """

    def __init__(self, session: Session) -> None:
        super().__init__(session.document.contents)
        self.session = session
        session.themed.connect(self.rehighlight)

    def _paint(self, text: str, span: tuple[int, int], colour: QColor, bold: bool = False) -> None:
        style = QTextCharFormat()
        style.setForeground(colour)
        style.setFontWeight(QFont.Weight.Bold if bold else QFont.Weight.Normal)
        start, end = span
        self.setFormat(utf16_length(text[:start]), utf16_length(text[start:end]), style)

    def highlightBlock(self, text: str) -> None:
        theme = self.session.theme
        state = self.previousBlockState()
        for pattern, colour in ((_NUMBER, theme.earlier), (_BOUNDARY, theme.muted)):
            for match in pattern.finditer(text[:_LONGEST_HIGHLIGHTED]):
                self._paint(text, match.span(), colour)
        code = text
        if state == _OUTSIDE and (key := _KEY.match(text)):
            self._paint(text, key.span(1), theme.path, bold=True)
        may_have_comment = state == _OUTSIDE or text.lstrip().startswith("# ")
        if may_have_comment and (comment := _COMMENT.fullmatch(text[:_LONGEST_HIGHLIGHTED])):
            self._paint(text, comment.span(1), theme.muted)
            code = text[: comment.start(1)]
        for match in re.finditer("|".join(_QUOTES), code):
            if state == _OUTSIDE or _QUOTES[state] == match[0]:
                state = _QUOTES.index(match[0]) if state == _OUTSIDE else _OUTSIDE
                self._paint(text, match.span(), theme.muted)
        self.setCurrentBlockState(state)


class _Gutter(QWidget):
    """The line numbers. A line that has a message gets a dot instead."""

    def __init__(self, editor: "SourceEditor") -> None:
        super().__init__(editor)
        self.editor = editor

    def paintEvent(self, event: QPaintEvent) -> None:
        editor = self.editor
        theme = self.editor.session.theme
        block = editor.firstVisibleBlock()
        with QPainter(self) as painter:
            while block.isValid():
                number = block.blockNumber() + 1
                top = editor.top_of(number)
                if top >= self.height():
                    break
                painter.setPen(editor.colour_of(number) if number in editor.notices else theme.muted)
                place = QRect(0, top, _GUTTER_WIDTH - 4, self.fontMetrics().height())
                painter.drawText(place, Qt.AlignmentFlag.AlignRight, "●" if number in editor.notices else str(number))
                block = block.next()


class SourceEditor(QPlainTextEdit):
    """Edits the document's own `QTextDocument`. Its methods count lines from 1."""

    def __init__(self, session: Session) -> None:
        super().__init__(lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap)
        self.session = session
        self.notices: dict[int, Notice] = {}
        self.setDocument(session.document.contents)
        fixed = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        fixed.setStyleHint(QFont.StyleHint.Monospace)
        fixed.setPixelSize(11)
        self.setFont(fixed)
        self.document().setDefaultFont(fixed)
        self.setTabStopDistance(7 * self.fontMetrics().horizontalAdvance("0"))
        self.setAccessibleName(tr("Source"))
        self.setAcceptDrops(False)  # A dropped file is opened by the window, not pasted as its address.
        self.setViewportMargins(_GUTTER_WIDTH, 0, 0, 0)
        self._highlighter = Highlighter(session)
        self._gutter = _Gutter(self)
        self.message = label(wrap=True)
        self.message.setParent(self.viewport())
        self.message.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.message.setObjectName("error")
        self.message.setMargin(6)
        self.message.hide()
        self.updateRequest.connect(self._follow_scrolling)
        session.solved.connect(self._mark_notices)
        session.themed.connect(self._mark_notices)

    def top_of(self, line: int) -> int:
        block = self.document().findBlockByNumber(line - 1)
        return round(self.blockBoundingGeometry(block).translated(self.contentOffset()).top())

    def colour_of(self, line: int) -> QColor:
        return self.session.theme.error if self.notices[line] is self.session.error else self.session.theme.warning

    def show_line(self, line: int) -> None:
        self.setTextCursor(QTextCursor(self.document().findBlockByNumber(min(line, self.blockCount()) - 1)))
        self.centerCursor()
        self.setFocus()

    def _mark_notices(self) -> None:
        """Underline the line of the error, or else the lines of the warnings."""
        session = self.session
        notices = [session.error] if session.error else session.warnings
        self.notices = {
            min(notice.line, self.blockCount()): notice for notice in notices if session.document.has_line(notice)
        }
        marks = []
        for line in self.notices:
            mark = QTextEdit.ExtraSelection()
            style = QTextCharFormat()
            cursor = QTextCursor(self.document().findBlockByNumber(line - 1))
            cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
            style.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
            style.setUnderlineColor(self.colour_of(line))
            mark.cursor = cursor
            mark.format = style
            marks.append(mark)
        self.setExtraSelections(marks)
        self._follow_scrolling()

    def _follow_scrolling(self) -> None:
        """Place the error's message under its line. While the user types, it keeps to the edge far from the cursor."""
        self._gutter.update()
        error = self.session.error
        line = next((line for line, notice in self.notices.items() if notice is error), None)
        self.message.setVisible(line is not None)
        if error and line is not None:
            self.message.setText(error.message)
            width = self.viewport().width() - 12
            room = self.viewport().height()
            height = self.message.heightForWidth(width)
            top = self.top_of(min(line, self.blockCount()))
            top += self.fontMetrics().height() + 4
            if self.hasFocus():
                top = 2 if self.cursorRect().bottom() > room - height - 60 else room - height - 2
            self.message.setGeometry(4, top, width, height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._gutter.setGeometry(0, self.viewport().y(), _GUTTER_WIDTH, self.viewport().height())

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().viewportEvent(event)
        notice = self.notices.get(self.cursorForPosition(event.pos()).blockNumber() + 1)
        QToolTip.showText(event.globalPos(), as_html([Span(notice.message if notice else "")]), self)
        return True
