"""A line of buttons under a tree, one for each choice that the user has."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QRectF

from algorithms.language import tr
from algorithms.pcfg.scenes.trees import Offer
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.lettering import SMALLEST_TEXT, elided, text_width
from gui.state.view import View

HEIGHT = 28
_PADDING = 8
_GAP = 6


class OfferLine:
    """It shows as many buttons as fit, and turns to the others on request."""

    def __init__(self) -> None:
        self._first = 0

    def turn_to(self, first: int) -> None:
        self._first = first

    def draw(self, ink: Ink, view: View, offers: Sequence[Offer], width: float, top: float) -> None:
        theme = ink.theme
        middle = top + HEIGHT / 2
        more = tr("more ›")
        if self._first >= len(offers):
            self._first = 0
        x = 1.0
        if offers[0].ref:
            x = _PADDING + ink.text(0, middle, tr("Choose the next rule:"), SMALLEST_TEXT, theme.muted)
        room = width - text_width(more, SMALLEST_TEXT) - 2 * _GAP
        stop = self._first
        for offer in offers[self._first :]:
            text = elided(offer.text, SMALLEST_TEXT, width / 2)
            number = f"  {view.text(offer.ref)}" if offer.ref else ""
            rect = QRectF(x, top + 2, text_width(text + number, SMALLEST_TEXT) + 2 * _PADDING, HEIGHT - 4)
            if rect.right() > room and stop > self._first:
                break
            is_pointed_at = offer.ref and offer.ref.quantity == ink.hover
            ink.box(rect, theme.tint(theme.earlier) if is_pointed_at else theme.paper, theme.earlier)
            used = ink.text(x + _PADDING, middle, text, SMALLEST_TEXT, theme.earlier)
            ink.text(x + _PADDING + used, middle, number, SMALLEST_TEXT, theme.transition)
            ink.add(Hit(rect, offer.ref, edits=offer.edits, stay=offer.stay))
            x = rect.right() + _GAP
            stop += 1
        if stop - self._first < len(offers):
            used = ink.text(width - 2, middle, more, SMALLEST_TEXT, theme.earlier, Align.RIGHT)
            ink.hit(QRectF(width - used - _GAP, top, used + _GAP, HEIGHT), action=partial(self.turn_to, stop))
