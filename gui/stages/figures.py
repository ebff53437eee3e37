"""A column of named numbers, which fill in as they are computed."""

from PySide6.QtCore import QPointF, QRectF

from algorithms.display.typesetting import quantity_line
from algorithms.scenes.pictures import FiguresScene
from algorithms.steps.expressions import Ref
from gui.drawing.cells import draw_card
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, line_width, text_width
from gui.stages.stage import Stage
from gui.state.view import View

_ROOMY_CARD = 62
_LOWEST_CARD_WITH_WORD = 44
_PADDING = 9
_LOWEST_CARD = 24
_SIZES = range(17, SMALLEST_TEXT - 1, -1)


class FiguresStage(Stage[FiguresScene]):
    """A card for each number. It shows a question mark until the number is known."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        figures = self.scene.figures
        pitch = max(_LOWEST_CARD, min(_ROOMY_CARD, (height - 4) / max(len(figures), 1)))
        self.down.fit_items(pitch, len(figures), height - 4)
        for place, (_, ref) in enumerate(figures):
            if self.following and ref.quantity == view.current:
                self.down.reveal_item(place, pitch)
        in_view = self.down.items_in_view(pitch, len(figures))
        top = (height - pitch * len(in_view)) / 2
        for place, (word, ref) in enumerate(figures[in_view.start : in_view.stop]):
            rect = QRectF(1, top + place * pitch + 1, width - 3, pitch - 5)
            draw_card(ink, view, rect, ref)
            y = rect.center().y()
            if word and pitch >= _LOWEST_CARD_WITH_WORD:
                ink.text(
                    rect.left() + _PADDING,
                    y - 10,
                    word,
                    SMALLEST_TEXT,
                    ink.theme.muted,
                    fit=rect.width() - 2 * _PADDING,
                )
                y += 9
            _draw_name_and_value(ink, view, ref, rect, y)


def _draw_name_and_value(ink: Ink, view: View, ref: Ref, rect: QRectF, y: float) -> None:
    """Both are written at the largest size that fits. A name that would crowd the value is left out."""
    room = rect.width() - 2 * _PADDING
    name = quantity_line(ref.quantity)
    is_known = view.known(ref.quantity)
    value = view.text(ref) if is_known else "?"
    fitting = (size for size in _SIZES if line_width(name, size) + text_width(value, size, True) + 8 <= room)
    size = next(fitting, SMALLEST_TEXT)
    name_end = rect.left()
    if line_width(name, size) + text_width(value, size, True) + 8 <= room:
        name_end = ink.line(rect.left() + _PADDING, y, name, size)
    right = rect.right() - _PADDING
    colour = ink.theme.text if is_known else ink.theme.muted
    ink.text(right, y, value, size, colour, Align.RIGHT, bold=is_known, fit=right - name_end - 6)
    if is_known and view.before(ref) is not None:
        ink.changed_mark(rect.topRight() + QPointF(-6, 6))
