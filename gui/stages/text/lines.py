"""Lines of a text, aligned at the words that were counted."""

from PySide6.QtCore import QRectF, Qt

from algorithms.scenes.pictures import LinesScene
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import elided, text_width
from gui.drawing.view import View
from gui.stages.stage import Stage

_TITLE, _PITCH, _SIZE, _GUTTER = 28, 22, 13, 52


class LinesStage(Stage[LinesScene]):
    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        theme, lines, space = ink.theme, self.scene.lines, text_width(" ", _SIZE)
        ink.text(0, _TITLE / 2 - 2, self.scene.heading, 13, bold=True, fit=width)
        rows = max(1, int((height - _TITLE) / _PITCH))
        self.down.fit(_PITCH * len(lines), _PITCH * rows)
        first, middle = round(self.down.offset / _PITCH), _GUTTER + (width - _GUTTER) * 0.42
        for row, line in enumerate(lines[first : first + rows]):
            y, x = _TITLE + (row + 0.5) * _PITCH, middle
            if (first + row) % 2 == 0:
                ink.fill(QRectF(0, y - _PITCH / 2, width - 8, _PITCH), theme.panel)
            ink.text(_GUTTER - 10, y, line.place, 11, theme.muted, Align.RIGHT, fit=_GUTTER - 12)
            before = elided(line.pieces[0], _SIZE, middle - _GUTTER - space, side=Qt.TextElideMode.ElideLeft)
            ink.text(middle - space, y, before, _SIZE, align=Align.RIGHT)
            for place, piece in enumerate(line.pieces[1:]):
                marked = place % 2 == 0
                if piece and (room := width - 12 - x) > 20:
                    x += space + ink.text(
                        x,
                        y,
                        elided(piece, _SIZE, room, marked),
                        _SIZE,
                        theme.transition if marked else None,
                        bold=marked,
                    )
