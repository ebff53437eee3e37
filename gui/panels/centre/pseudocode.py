"""The run's pseudocode, with the current step's line marked."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate

from PySide6.QtCore import QRectF, Signal
from PySide6.QtGui import QWheelEvent

from algorithms.display.typesetting import Line, Span
from algorithms.language import tr, translate
from gui.drawing.canvas import Canvas
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width, wrapped
from gui.stages.stage import Scroll
from gui.state.session import Session

_SIZES = (15, 14, SMALLEST_TEXT)
_NUMBERS_WIDTH = 38
_SPACE_WIDTH = 7
_HANGING_INDENT = 14
_RIGHT_MARGIN = 14
_ROW_GAP = 5
_LINE_GAP = 3
_MARGIN = 8
_THUMB_WIDTH = 4
_LEAST_WIDTH = 240

_Rows = Sequence[Line]


def _left_of(line: str) -> int:
    """Where a line begins, by its indentation."""
    return _NUMBERS_WIDTH + _SPACE_WIDTH * (len(line) - len(line.lstrip()))


def _rows_of(line: str, size: int, width: float) -> _Rows:
    """Wrap a line of pseudocode. No-break spaces keep the contents of a bracket together."""
    text = re.sub(r"\([^()]*\)", lambda bracket: bracket[0].replace(" ", "\xa0"), line.strip())
    return wrapped((Span(text),), size, width - _left_of(line) - _RIGHT_MARGIN, _HANGING_INDENT)


def _height_of(rows: _Rows, size: int) -> int:
    return len(rows) * (size + _ROW_GAP) + _LINE_GAP


@lru_cache(maxsize=4)
def _fitted(code: tuple[str, ...], width: float, height: float) -> tuple[int, list[_Rows]]:
    """Return the largest size of type at which the code fits, or else the smallest, and each line's rows."""
    for size in _SIZES:
        lines = [_rows_of(line, size, width) for line in code]
        is_unbroken = all(len(rows) == 1 for rows in lines)
        if is_unbroken and sum(_height_of(rows, size) for rows in lines) <= height:
            break
    return size, lines


class PseudocodePanel(Canvas):
    """Code that is too long for the panel scrolls, and follows the marked line."""

    width_changed = Signal()
    """`needed_width` may give another width than before."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, tr("Pseudocode"))
        self._code: tuple[str, ...] = ()
        self._scroll = Scroll()
        self._is_following = True

    def refresh(self) -> None:
        player = self.session.player
        code = tuple(map(translate, player.run.pseudocode)) if player.levels else ()
        self._is_following = True
        if code != self._code:
            self._code = code
            self.setAccessibleDescription("\n".join(code))
            self.width_changed.emit()
        super().refresh()

    def needed_width(self) -> int:
        """The width at which no line is broken."""
        widths = (_left_of(line) + text_width(line.strip(), _SIZES[0]) + _RIGHT_MARGIN + 1 for line in self._code)
        return round(max(_LEAST_WIDTH, *widths, 0) * self.enlarged)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._is_following = False
        self._scroll.move(-event.angleDelta().y() / 2)
        self.update()

    def draw(self, ink: Ink, rect: QRectF) -> None:
        player = self.session.player
        ink.box(rect, ink.theme.panel, radius=10)
        if not player.levels or not self._code:
            return
        room = rect.height() - 2 * _MARGIN
        size, lines = _fitted(self._code, rect.width(), room)
        tops = [0, *accumulate(_height_of(rows, size) for rows in lines)]
        current = player.run.lit_line(self.session.working().step)
        self._scroll.fit(tops[-1], room)
        if self._is_following and 0 <= current < len(lines):
            self._scroll.reveal(tops[current], tops[current + 1])
        for number, rows in enumerate(lines):
            top = tops[number] - self._scroll.offset
            box = QRectF(4, _MARGIN + top, rect.width() - 12, _height_of(rows, size))
            if top > -1 and top + box.height() < room + 1:
                self._draw_line(ink, box, number, rows, size, is_current=number == current)
        if self._scroll.needed:
            start, length = self._scroll.thumb(room)
            thumb = QRectF(rect.right() - _THUMB_WIDTH - 2, _MARGIN + start, _THUMB_WIDTH, length)
            ink.box(thumb, ink.theme.line, radius=2)

    def _draw_line(self, ink: Ink, box: QRectF, number: int, rows: _Rows, size: int, is_current: bool) -> None:
        theme = ink.theme
        pitch = size + _ROW_GAP
        y = box.top() + (_LINE_GAP + pitch) / 2
        if is_current:
            ink.box(box, theme.paper, theme.text, width=1.4)
        ink.text(
            _NUMBERS_WIDTH - 11, y, "▶" if is_current else str(number + 1), SMALLEST_TEXT, theme.muted, Align.RIGHT
        )
        for place, row in enumerate(rows):
            indent = _HANGING_INDENT if place > 0 else 0
            ink.line(_left_of(self._code[number]) + indent, y + place * pitch, row, size)
