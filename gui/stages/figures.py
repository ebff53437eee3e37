"""A column of named numbers, which fill in as they are computed."""

from PySide6.QtCore import QPointF, QRectF

from algorithms.display.typesetting import quantity_line
from algorithms.scenes.pictures import FiguresScene
from algorithms.steps.expressions import Ref
from gui.drawing.cells import draw_card
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import line_width, text_width
from gui.stages.stage import Stage
from gui.state.view import View

_ROOMY_CARD = 54
_LOWEST_CARD_WITH_WORD = 40
_PADDING = 9


class FiguresStage(Stage[FiguresScene]):
    """A card for each number. It shows a question mark until the number is known."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        figures = self.scene.figures
        pitch = min(_ROOMY_CARD, (height - 4) / len(figures))
        top = (height - pitch * len(figures)) / 2
        for place, (word, ref) in enumerate(figures):
            rect = QRectF(1, top + place * pitch + 1, width - 3, pitch - 5)
            draw_card(ink, view, rect, ref)
            y = rect.center().y()
            if word and pitch >= _LOWEST_CARD_WITH_WORD:
                ink.text(rect.left() + _PADDING, y - 9, word, 11, ink.theme.muted, fit=rect.width() - 2 * _PADDING)
                y += 8
            _draw_name_and_value(ink, view, ref, rect, y)


def _draw_name_and_value(ink: Ink, view: View, ref: Ref, rect: QRectF, y: float) -> None:
    """Both are written at the largest size that fits. A name that would crowd the value is left out."""
    room = rect.width() - 2 * _PADDING
    name = quantity_line(ref.quantity)
    is_known = view.known(ref.quantity)
    value = view.text(ref) if is_known else "?"
    fitting = (size for size in range(14, 9, -1) if line_width(name, size) + text_width(value, size, True) + 8 <= room)
    size = next(fitting, 9)
    name_end = rect.left()
    if line_width(name, size) < room * 0.6:
        name_end = ink.line(rect.left() + _PADDING, y, name, size)
    right = rect.right() - _PADDING
    colour = ink.theme.text if is_known else ink.theme.muted
    ink.text(right, y, value, size, colour, Align.RIGHT, bold=is_known, fit=right - name_end - 6)
    if is_known and view.before(ref) is not None:
        ink.changed_mark(rect.topRight() + QPointF(-6, 6))
