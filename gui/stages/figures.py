"""A column of named numbers, which fill in as they are computed."""

from PySide6.QtCore import QPointF, QRectF

from algorithms.display.typesetting import quantity_line
from algorithms.scenes.pictures import FiguresScene
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import line_width, text_width
from gui.drawing.view import View
from gui.stages.stage import Stage

_CARD, _PADDING = 54, 9


class FiguresStage(Stage[FiguresScene]):
    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        theme, figures = ink.theme, self.scene.figures
        pitch = min(_CARD, (height - 4) / len(figures))
        for place, (word, ref) in enumerate(figures):
            rect = QRectF(1, (height - pitch * len(figures)) / 2 + place * pitch + 1, width - 3, pitch - 5)
            current, lit = ref.quantity == view.current, ref.quantity in view.sources or ref.quantity == ink.hover
            ink.box(rect, theme.panel, theme.text if current else theme.earlier if lit else None, 2 if current else 1)
            ink.hit(rect, ref)
            room, y = rect.width() - 2 * _PADDING, rect.center().y()
            if word and pitch >= 40:
                ink.text(rect.left() + _PADDING, y - 9, word, 11, theme.muted, fit=room)
                y += 8
            name, value = quantity_line(ref.quantity), view.text(ref) if view.known(ref.quantity) else "?"
            size = next(
                (n for n in range(14, 9, -1) if line_width(name, n) + text_width(value, n, True) + 8 <= room), 9
            )
            end = (
                ink.line(rect.left() + _PADDING, y, name, size) if line_width(name, size) < room * 0.6 else rect.left()
            )
            colour = theme.muted if value == "?" else theme.text
            ink.text(
                rect.right() - _PADDING,
                y,
                value,
                size,
                colour,
                Align.RIGHT,
                value != "?",
                rect.right() - _PADDING - end - 6,
            )
            if value != "?" and view.before(ref) is not None:
                ink.changed_mark(rect.topRight() + QPointF(-6, 6))
