"""One rule's count beside those of the rules that it is spread over, or gathered from."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath

from algorithms.display.typesetting import Span
from algorithms.split_merge.scenes.subsymbols import FanScene
from algorithms.steps.expressions import Ref
from gui.drawing.cells import draw_card
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.drawing.shares import share_width
from gui.stages.stage import Stage
from gui.state.view import View

_TEXT_SIZE = 15
_TIGHT_ROW = 25
_ROOMY_ROW = 56
_PADDING = 10
_VALUE_WIDTH = 92
_NOTE_WIDTH = 132
_NARROWEST_FAN = 40
_WIDEST_FAN = 380
_CARD_HEIGHT = 76
_WIDEST_CARD = 0.3
"""The largest share of the width that the card of the one rule may take."""
_NARROWEST_WITH_NOTES = 700


class FanStage(Stage[FanScene]):
    """The counts flow from left to right, in bands that are as wide as the counts are large."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        (name, whole), many, outward, notes = self.scene.content(view.index, view.watched)
        notes = notes if width >= _NARROWEST_WITH_NOTES else ()
        width -= _PADDING
        card_width = min(
            max(text_width(name, _TEXT_SIZE, bold=True), _VALUE_WIDTH) + 3 * _PADDING, width * _WIDEST_CARD
        )
        widest_name = max(text_width(text, _TEXT_SIZE) for text, _ in many)
        row_width = widest_name + 3 * _PADDING + _VALUE_WIDTH + (_NOTE_WIDTH if notes else 0)
        row_width = min(row_width, width - card_width - _NARROWEST_FAN)
        total_width = min(width, card_width + _WIDEST_FAN + row_width)
        left = 1 + (width - total_width) / 2
        card_left = left if outward else left + total_width - card_width
        row_left = left + total_width - row_width if outward else left
        card = QRectF(card_left, (height - _CARD_HEIGHT) / 2, card_width, _CARD_HEIGHT)
        pitch = max(_TIGHT_ROW, min(height / len(many), _ROOMY_ROW))
        self.down.fit_items(pitch, len(many), height)
        for place, (_, ref) in enumerate(many):
            if self.following and ref.quantity == view.current:
                self.down.reveal_item(place, pitch)
        places = self.down.items_in_view(pitch, len(many))
        top = (height - pitch * len(places)) / 2 - pitch * places.start
        shares = [float(ref.number / whole.number) if whole.number else 0 for _, ref in many]
        full_band = min(_CARD_HEIGHT - _PADDING, (pitch - 6) / (max(shares) or 1))
        for place in places:
            text, ref = many[place]
            row = QRectF(row_left, top + place * pitch + 2, row_width, pitch - 4)
            # At the card, the bands lie side by side, and together are as wide as the whole count.
            at_card = card.center().y() + full_band * (sum(shares[:place]) + shares[place] / 2 - 1 / 2)
            is_drawn = view.known(ref.quantity) and not view.hides(whole.quantity)
            start = QPointF(card.right() if outward else card.left(), at_card if is_drawn else card.center().y())
            end = QPointF(row.left() if outward else row.right(), row.center().y())
            thickness = share_width(shares[place], full_band) if is_drawn else 0
            _draw_band(ink, start, end, thickness, is_current=ref.quantity == view.current)
            _draw_row(ink, view, row, text, ref, notes[place] if notes else None)
        _draw_whole(ink, view, card, name, whole)


def _draw_whole(ink: Ink, view: View, card: QRectF, name: str, count: Ref) -> None:
    theme = ink.theme
    centre = card.center()
    room = card.width() - _PADDING
    draw_card(ink, view, card, count, lit_border=theme.transition, border=theme.line)
    ink.text(centre.x(), centre.y() - _TEXT_SIZE, name, _TEXT_SIZE, align=Align.CENTRE, bold=True, fit=room)
    if view.known(count.quantity):
        text = f"f = {view.text(count)}"
        ink.text(centre.x(), centre.y() + _TEXT_SIZE, text, _TEXT_SIZE, theme.transition, Align.CENTRE, fit=room)


def _draw_row(ink: Ink, view: View, row: QRectF, name: str, count: Ref, noise: Ref | None) -> None:
    theme = ink.theme
    y = row.center().y()
    is_known = view.known(count.quantity)
    right = row.right() - _PADDING - (_NOTE_WIDTH if noise else 0)
    draw_card(ink, view, row, count, lit_border=theme.transition, border=theme.line)
    room = right - _VALUE_WIDTH - row.left() - _PADDING
    ink.text(row.left() + _PADDING, y, name, _TEXT_SIZE, theme.text if is_known else theme.muted, fit=room)
    if not is_known:
        return
    is_current = count.quantity == view.current
    ink.text(right, y, view.text(count), _TEXT_SIZE, theme.transition, Align.RIGHT, is_current, fit=_VALUE_WIDTH)
    if noise:
        note = Span(f"ε = {view.text(noise)}", noise.quantity.symbol.role, ref=noise)
        ink.line(row.right() - _PADDING, y, (note,), align=Align.RIGHT)


def _draw_band(ink: Ink, start: QPointF, end: QPointF, thickness: float, is_current: bool) -> None:
    """A band without a thickness is a grey line, which says nothing of its count."""
    middle = (start.x() + end.x()) / 2
    path = QPainterPath(start)
    path.cubicTo(QPointF(middle, start.y()), QPointF(middle, end.y()), end)
    colour = ink.theme.tint(ink.theme.transition, 1 if is_current else 0.45)
    ink.curve(path, colour if thickness else ink.theme.line, thickness or 1)
