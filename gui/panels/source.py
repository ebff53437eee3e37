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

_OUTSIDE, _QUOTES = -1, ("'''", '"""')
_KEY = re.compile(r"\s*([\w.-]+)\s*=")
_NUMBER = re.compile(r"(?<![^\s=;|&,\[])[−-]?[0-9.,]*[0-9](?:[/eE]-?[0-9]+)?%?(?![^\s;|&,\]])")
_BOUNDARY = re.compile(r"</?s>|⟨/?s⟩|->|→")
_COMMENT = re.compile(r"""(?:[^#"']|"[^"]*"|'[^']*')*(#.*)""")
_GUTTER = 27


class Highlighter(QSyntaxHighlighter):
    """A line's state is the place in `_QUOTES` of the block that it ends in."""

    def __init__(self, session: Session) -> None:
        super().__init__(session.document.contents)
        self.session = session
        session.themed.connect(self.rehighlight)

    def _paint(self, text: str, span: tuple[int, int], colour: QColor, bold: bool = False) -> None:
        style = QTextCharFormat()
        style.setForeground(colour)
        style.setFontWeight(QFont.Weight.Bold if bold else QFont.Weight.Normal)
        self.setFormat(utf16_length(text[: span[0]]), utf16_length(text[span[0] : span[1]]), style)

    def highlightBlock(self, text: str) -> None:
        theme, state = self.session.theme, self.previousBlockState()
        for pattern, colour in ((_NUMBER, theme.earlier), (_BOUNDARY, theme.muted)):
            for match in pattern.finditer(text[:2000]):
                self._paint(text, match.span(), colour)
        code = text
        if state == _OUTSIDE and (key := _KEY.match(text)):
            self._paint(text, key.span(1), theme.path, bold=True)
        if (state == _OUTSIDE or text.lstrip().startswith("# ")) and (comment := _COMMENT.fullmatch(text[:2000])):
            self._paint(text, comment.span(1), theme.muted)
            code = text[: comment.start(1)]
        for match in re.finditer("|".join(_QUOTES), code):
            if state == _OUTSIDE or _QUOTES[state] == match[0]:
                state = _QUOTES.index(match[0]) if state == _OUTSIDE else _OUTSIDE
                self._paint(text, match.span(), theme.muted)
        self.setCurrentBlockState(state)


class _Gutter(QWidget):
    def __init__(self, editor: "SourceEditor") -> None:
        super().__init__(editor)
        self.editor = editor

    def paintEvent(self, event: QPaintEvent) -> None:
        editor, theme = self.editor, self.editor.session.theme
        block = editor.firstVisibleBlock()
        with QPainter(self) as painter:
            while block.isValid() and (top := editor.top_of(block.blockNumber() + 1)) < self.height():
                number = block.blockNumber() + 1
                painter.setPen(editor.colour_of(number) if number in editor.notices else theme.muted)
                place = QRect(0, top, _GUTTER - 4, self.fontMetrics().height())
                painter.drawText(place, Qt.AlignmentFlag.AlignRight, "●" if number in editor.notices else str(number))
                block = block.next()


class SourceEditor(QPlainTextEdit):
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
        self.setViewportMargins(_GUTTER, 0, 0, 0)
        self._highlighter, self._gutter = Highlighter(session), _Gutter(self)
        self.message = label(wrap=True)
        self.message.setParent(self.viewport())
        self.message.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.message.setObjectName("error")
        self.message.setMargin(6)
        self.message.hide()
        self.updateRequest.connect(self._follow_scrolling)
        session.solved.connect(self._mark)
        session.themed.connect(self._mark)

    def top_of(self, line: int) -> int:
        block = self.document().findBlockByNumber(line - 1)
        return round(self.blockBoundingGeometry(block).translated(self.contentOffset()).top())

    def colour_of(self, line: int) -> QColor:
        return self.session.theme.error if self.notices[line] is self.session.error else self.session.theme.warning

    def show_line(self, line: int) -> None:
        self.setTextCursor(QTextCursor(self.document().findBlockByNumber(min(line, self.blockCount()) - 1)))
        self.centerCursor()
        self.setFocus()

    def _mark(self) -> None:
        session = self.session
        notices = [session.error] if session.error else session.warnings
        self.notices = {min(each.line, self.blockCount()): each for each in notices if session.document.has_line(each)}
        marks = []
        for line in self.notices:
            mark, style = QTextEdit.ExtraSelection(), QTextCharFormat()
            cursor = QTextCursor(self.document().findBlockByNumber(line - 1))
            cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
            style.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
            style.setUnderlineColor(self.colour_of(line))
            mark.cursor, mark.format = cursor, style
            marks.append(mark)
        self.setExtraSelections(marks)
        self._follow_scrolling()

    def _follow_scrolling(self) -> None:
        """The error stands under its line. While the user types, it keeps to the far edge, to cover nothing."""
        self._gutter.update()
        error = self.session.error
        line = next((line for line, notice in self.notices.items() if notice is error), None)
        self.message.setVisible(line is not None)
        if error and line is not None:
            self.message.setText(error.message)
            width, room = self.viewport().width() - 12, self.viewport().height()
            height, top = self.message.heightForWidth(width), self.top_of(min(line, self.blockCount()))
            top += self.fontMetrics().height() + 4
            if self.hasFocus():
                top = 2 if self.cursorRect().bottom() > room - height - 60 else room - height - 2
            self.message.setGeometry(4, top, width, height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._gutter.setGeometry(0, self.viewport().y(), _GUTTER, self.viewport().height())

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().viewportEvent(event)
        notice = self.notices.get(self.cursorForPosition(event.pos()).blockNumber() + 1)
        QToolTip.showText(event.globalPos(), as_html([Span(notice.message if notice else "")]), self)
        return True
