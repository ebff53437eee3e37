"""Lines of a text, aligned at the words that were counted."""

from PySide6.QtCore import QRectF, Qt

from algorithms.scenes.pictures import LinesScene, Quotation
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, elided, text_width
from gui.stages.stage import Stage
from gui.state.view import View

_TITLE = 28
_PITCH = 22
_TEXT_SIZE = SMALLEST_TEXT
_GUTTER = 72
_LEFT_SHARE = 0.42
"""The share of a line that comes before its first marked word."""


class LinesStage(Stage[LinesScene]):
    """A concordance: each line with its place in the text."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        lines = self.scene.lines
        ink.text(0, _TITLE / 2 - 2, self.scene.heading, _TEXT_SIZE, bold=True, fit=width)
        self.down.fit_items(_PITCH, len(lines), height - _TITLE)
        for row, place in enumerate(self.down.items_in_view(_PITCH, len(lines))):
            y = _TITLE + (row + 0.5) * _PITCH
            if place % 2 == 0:
                ink.fill(QRectF(0, y - _PITCH / 2, width - 8, _PITCH), ink.theme.panel)
            _draw_line(ink, lines[place], y, width)


def _draw_line(ink: Ink, line: Quotation, y: float, width: float) -> None:
    space = text_width(" ", _TEXT_SIZE)
    x = _GUTTER + (width - _GUTTER) * _LEFT_SHARE
    ink.text(_GUTTER - 10, y, line.place, _TEXT_SIZE, ink.theme.muted, Align.RIGHT, fit=_GUTTER - 12)
    before = elided(line.pieces[0], _TEXT_SIZE, x - _GUTTER - space, side=Qt.TextElideMode.ElideLeft)
    ink.text(x - space, y, before, _TEXT_SIZE, align=Align.RIGHT)
    for place, piece in enumerate(line.pieces[1:]):
        is_marked = place % 2 == 0
        room = width - 12 - x
        if piece and room > 20:
            colour = ink.theme.transition if is_marked else ink.theme.text
            x += space + ink.text(x, y, elided(piece, _TEXT_SIZE, room, is_marked), _TEXT_SIZE, colour, bold=is_marked)
