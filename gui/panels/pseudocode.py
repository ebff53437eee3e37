"""The run's pseudocode, with the current step's line marked."""

import re

from PySide6.QtCore import QRectF

from algorithms.display.typesetting import Span
from algorithms.language import tr, translate
from gui.drawing.canvas import Canvas
from gui.drawing.ink import Ink
from gui.drawing.lettering import wrapped
from gui.state.session import Session

_NUMBERS, _INDENT, _HANG = 36, 7, 14


class PseudocodePanel(Canvas):
    def __init__(self, session: Session) -> None:
        super().__init__(session, tr("Pseudocode"))

    def draw(self, ink: Ink, rect: QRectF) -> None:
        if not self.session.player.levels:
            return
        code = [translate(line) for line in self.session.player.run.pseudocode]
        indents = [_NUMBERS + _INDENT * (len(line) - len(line.lstrip())) for line in code]
        # No-break spaces keep a bracket's contents together.
        texts = [re.sub(r"\([^()]*\)", lambda inside: inside[0].replace(" ", "\xa0"), line.strip()) for line in code]
        for size in range(13, 8, -1):
            broken = [
                wrapped((Span(text),), size, rect.width() - left - 14, _HANG)
                for text, left in zip(texts, indents, strict=True)
            ]
            if sum(len(lines) * (size + 6) + 8 for lines in broken) + 12 <= rect.height():
                break
        current = self.session.player.run.lit_line(self.session.working().step)
        theme = ink.theme
        y = 10.0
        for number, (lines, left) in enumerate(zip(broken, indents, strict=True)):
            height = len(lines) * (size + 6) + 8
            if number == current:
                ink.box(QRectF(6, y, rect.width() - 14, height), theme.tint(theme.earlier), theme.earlier)
            ink.text(13, y + 7 + size / 2, "▶" if number == current else str(number + 1), 10, theme.muted)
            for place, line in enumerate(lines):
                ink.line(left + _HANG * (place > 0), y + 7 + size / 2 + place * (size + 6), line, size)
            y += height
