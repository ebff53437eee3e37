"""One rule's count beside those of the rules that it is spread over, or gathered from."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath

from algorithms.display.typesetting import Span
from algorithms.pcfg.scenes.subsymbols import FanScene
from algorithms.steps.expressions import Ref
from gui.drawing.cells import draw_card
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.stages.stage import Stage
from gui.state.view import View

_TEXT_SIZE = 14
_ROW = 42
_VALUE_WIDTH = 76
_BAR_WIDTH = 90
_NOTE_WIDTH = 104
_FAN_WIDTH = 110
_CARD_HEIGHT = 62
_LARGEST_SCALE = 1.3


class FanStage(Stage[FanScene]):
    """The counts flow from left to right, in bands that are as wide as the counts are large."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        (name, whole), many, outward, notes = self.scene.content(view.index, view.watched)
        card_width = max(text_width(name, _TEXT_SIZE, bold=True) + 28, 110)
        widest_name = max(text_width(text, _TEXT_SIZE) for text, _ in many)
        row_width = widest_name + 24 + _BAR_WIDTH + _VALUE_WIDTH + (_NOTE_WIDTH if notes else 0)
        total_width = card_width + _FAN_WIDTH + row_width
        scale = min(width / (total_width + 8), height / (_ROW * len(many) + 8), _LARGEST_SCALE)
        top = (height / scale - _ROW * len(many)) / 2
        card_left = 0 if outward else total_width - card_width
        row_left = card_width + _FAN_WIDTH if outward else 0
        card = QRectF(card_left, (height / scale - _CARD_HEIGHT) / 2, card_width, _CARD_HEIGHT)
        longest_bar = max(ref.number for _, ref in many) or 1
        widest_band = max(whole.number, longest_bar)
        with ink.frame(scale=scale), ink.frame(x=(width / scale - total_width) / 2):
            for place, (text, ref) in enumerate(many):
                row = QRectF(row_left, top + place * _ROW + 3, row_width, _ROW - 6)
                start = QPointF(card.right() if outward else card.left(), card.center().y())
                end = QPointF(row.left() if outward else row.right(), row.center().y())
                thickness = float(ref.number / widest_band) if view.known(ref.quantity) else 0
                _draw_band(ink, start, end, thickness, is_current=ref.quantity == view.current)
                _draw_row(ink, view, row, text, ref, float(ref.number / longest_bar), notes[place] if notes else None)
            theme = ink.theme
            x = card.center().x()
            draw_card(ink, view, card, whole, lit_border=theme.transition, border=theme.line)
            ink.text(x, card.top() + 19, name, _TEXT_SIZE, align=Align.CENTRE, bold=True)
            count = f"f = {view.text(whole)}"
            ink.text(x, card.bottom() - 18, count, _TEXT_SIZE, theme.transition, Align.CENTRE, fit=card_width - 8)


def _draw_row(ink: Ink, view: View, row: QRectF, name: str, ref: Ref, bar_length: float, noise: Ref | None) -> None:
    theme = ink.theme
    y = row.center().y()
    is_known = view.known(ref.quantity)
    draw_card(ink, view, row, ref, lit_border=theme.transition, border=theme.line)
    ink.text(row.left() + 10, y, name, _TEXT_SIZE, theme.text if is_known else theme.muted)
    if not is_known:
        return
    right = row.right() - 10 - (_NOTE_WIDTH if noise else 0)
    ink.bar(QRectF(right - _VALUE_WIDTH - _BAR_WIDTH + 6, y - 5, _BAR_WIDTH - 8, 10), bar_length, theme.transition)
    is_current = ref.quantity == view.current
    ink.text(right, y, view.text(ref), _TEXT_SIZE, align=Align.RIGHT, bold=is_current, fit=_VALUE_WIDTH - 6)
    if noise:
        note = Span(f"ε = {view.text(noise)}", noise.quantity.symbol.role, ref=noise)
        ink.line(row.right() - 8, y, (note,), 11, align=Align.RIGHT)


def _draw_band(ink: Ink, start: QPointF, end: QPointF, thickness: float, is_current: bool) -> None:
    """`thickness` goes from 0 to 1."""
    middle = (start.x() + end.x()) / 2
    path = QPainterPath(start)
    path.cubicTo(QPointF(middle, start.y()), QPointF(middle, end.y()), end)
    colour = ink.theme.tint(ink.theme.transition, 1 if is_current else 0.45)
    ink.curve(path, colour if thickness else ink.theme.line, 1 + 20 * thickness)
