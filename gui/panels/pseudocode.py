"""The run's pseudocode, with the current step's line marked."""

import re
from collections.abc import Sequence

from PySide6.QtCore import QRectF

from algorithms.display.typesetting import Line, Span
from algorithms.language import tr, translate
from gui.drawing.canvas import Canvas
from gui.drawing.ink import Ink
from gui.drawing.lettering import wrapped
from gui.state.session import Session

_NUMBERS_WIDTH = 36
_SPACE_WIDTH = 7
_HANGING_INDENT = 14
_LINE_GAP = 6
_PADDING = 8


def _left_of(line: str) -> int:
    """Where a line begins, by its indentation."""
    return _NUMBERS_WIDTH + _SPACE_WIDTH * (len(line) - len(line.lstrip()))


def _rows_of(line: str, size: int, width: float) -> Sequence[Line]:
    """Wrap a line of pseudocode. No-break spaces keep the contents of a bracket together."""
    text = re.sub(r"\([^()]*\)", lambda bracket: bracket[0].replace(" ", "\xa0"), line.strip())
    return wrapped((Span(text),), size, width - _left_of(line) - 14, _HANGING_INDENT)


def _height_of(rows: Sequence[Line], size: int) -> int:
    return len(rows) * (size + _LINE_GAP) + _PADDING


class PseudocodePanel(Canvas):
    """Draws the pseudocode in the largest size at which all of it fits."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, tr("Pseudocode"))

    def draw(self, ink: Ink, rect: QRectF) -> None:
        player = self.session.player
        if not player.levels:
            return
        code = [translate(line) for line in player.run.pseudocode]
        for size in range(13, 8, -1):
            wrapped_code = [_rows_of(line, size, rect.width()) for line in code]
            if sum(_height_of(rows, size) for rows in wrapped_code) + 12 <= rect.height():
                break
        current = player.run.lit_line(self.session.working().step)
        theme = ink.theme
        top = 10.0
        for number, (line, rows) in enumerate(zip(code, wrapped_code, strict=True)):
            height = _height_of(rows, size)
            y = top + 7 + size / 2
            if number == current:
                ink.box(QRectF(6, top, rect.width() - 14, height), theme.tint(theme.earlier), theme.earlier)
            ink.text(13, y, "▶" if number == current else str(number + 1), 10, theme.muted)
            for place, row in enumerate(rows):
                indent = _HANGING_INDENT if place > 0 else 0
                ink.line(_left_of(line) + indent, y + place * (size + _LINE_GAP), row, size)
            top += height
