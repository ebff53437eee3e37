"""A text in a row of boxes, with a window over the current symbol and its context."""

from PySide6.QtCore import QRectF

from algorithms.scenes.pictures import Strip, StripScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.stage import Stage
from gui.state.view import View

_TEXT_SIZE = 15
_BOX_HEIGHT = 28
_VALUE_HEIGHT = 20
_GAP = 4
_NARROWEST_BOX = 16
_WIDEST_BOX = 150
_REACH = 60
"""How many symbols on each side of the current one are measured. No more could be in view."""


class StripStage(Stage[StripScene]):
    """A text that is too long moves along, so that the current symbol stays in view."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        strip = self.scene.strip(view.index)
        near = range(max(strip.current - _REACH, 0), min(strip.current + _REACH, len(strip.symbols)))
        refs = {place: strip.value(place) if strip.value else None for place in near}
        texts = {place: view.text(ref) if ref else "" for place, ref in refs.items()}
        pitches = {place: _box_width(strip.symbols[place], texts[place]) + _GAP for place in near}
        whole = sum(pitches.values())
        read = sum(pitches[place] for place in near if place <= strip.current)
        x = (width - whole) / 2
        if whole > width - 6:
            x = max(min(width * 0.7 - read, 3), width - 3 - whole)
        top = max((height - _BOX_HEIGHT - (_VALUE_HEIGHT if strip.value else 0)) / 2, 4)
        for place in near:
            rect = QRectF(x + _GAP / 2, top, pitches[place] - _GAP, _BOX_HEIGHT)
            x += pitches[place]
            if rect.left() < 0 or rect.right() > width:
                continue
            _draw_symbol(ink, strip, place, rect)
            ref = refs[place]
            if ref and place <= strip.current:
                _draw_value(ink, ref, texts[place], rect)


def _box_width(symbol: str, value: str) -> float:
    needed = max(text_width(shown(symbol), _TEXT_SIZE, bold=True) + 8, text_width(value, SMALLEST_TEXT) + 4)
    return min(max(needed, _NARROWEST_BOX), _WIDEST_BOX)


def _draw_symbol(ink: Ink, strip: Strip, place: int, rect: QRectF) -> None:
    theme = ink.theme
    is_current = place == strip.current
    in_window = strip.current - strip.order <= place <= strip.current
    if in_window:
        colour = theme.emission if is_current else theme.earlier
        ink.box(rect, theme.tint(colour, 0.18), colour, width=2 if is_current else 1, radius=5)
    else:
        ink.box(rect, theme.panel, radius=5)
    colour = theme.text if place <= strip.current else theme.muted
    ink.centred(rect, shown(strip.symbols[place]), _TEXT_SIZE, colour, bold=in_window, fit=rect.width() - 3)


def _draw_value(ink: Ink, ref: Ref, text: str, box: QRectF) -> None:
    """Write a number under its symbol's box. A zero is red."""
    theme = ink.theme
    colour = theme.of(ref.quantity.symbol.role) if ref.value else theme.error
    if ref.quantity == ink.hover:
        ink.box(QRectF(box.left(), box.bottom() + 3, box.width(), _VALUE_HEIGHT - 3), theme.tint(colour, 0.2), radius=3)
    ink.text(box.center().x(), box.bottom() + 12, text, SMALLEST_TEXT, colour, Align.CENTRE, fit=box.width())
    ink.hit(box.adjusted(0, 0, 0, _VALUE_HEIGHT), ref)
