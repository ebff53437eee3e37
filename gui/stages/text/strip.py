"""A text in a row of boxes, with a window over the current symbol and its context."""

from PySide6.QtCore import QPointF, QRectF

from algorithms.scenes.pictures import Strip, StripScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from gui.drawing.cells import draw_figure
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.stage import Stage
from gui.state.view import View

_TEXT_SIZE = 17
_BOX_HEIGHT = 30
_VALUE_HEIGHT = 22
_GAP = 6
_NARROWEST_BOX = 16
_WIDEST_BOX = 190
_REACH = 60
"""How many symbols on each side of the current one are measured. No more could be in view."""


class StripStage(Stage[StripScene]):
    """A text that is too long moves along, so that the current symbol stays in view."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        strip = self.scene.strip(view.index)
        draw_strip(ink, view, strip, width, top=max((height - strip_height(strip)) / 2, 0))


def strip_height(strip: Strip) -> float:
    return _BOX_HEIGHT + 2 * _GAP + (_VALUE_HEIGHT if strip.value else 0)


def draw_strip(ink: Ink, view: View, strip: Strip, width: float, top: float = 0) -> None:
    """The window is a frame without a colour, which leaves the colours to the picture beneath."""
    near = range(max(strip.current - _REACH, 0), min(strip.current + _REACH, len(strip.symbols)))
    refs = {place: strip.value(place) if strip.value else None for place in near}
    pitches = {place: _box_width(view, strip.symbols[place], refs[place]) + _GAP for place in near}
    whole = sum(pitches.values())
    read = sum(pitches[place] for place in near if place <= strip.current)
    x = (width - whole) / 2
    if whole > width - 6:
        x = max(min(width * 0.7 - read, 3), width - 3 - whole)
    window = QRectF()
    for place in near:
        rect = QRectF(x + _GAP / 2, top + _GAP, pitches[place] - _GAP, _BOX_HEIGHT)
        x += pitches[place]
        if rect.left() < 0 or rect.right() > width:
            continue
        if strip.current - strip.order <= place <= strip.current:
            window |= rect
        _draw_symbol(ink, strip, place, rect)
        ref = refs[place]
        if ref and place <= strip.current:
            _draw_value(ink, view, ref, rect)
    window.setLeft(ink.glide("left of the window", window.left()))
    window.setRight(ink.glide("right of the window", window.right()))
    ink.box(window.adjusted(-3, -3, 3, 3), None, ink.theme.text, width=2, radius=7)


def _box_width(view: View, symbol: str, value: Ref | None) -> float:
    value_width = text_width(view.text(value), SMALLEST_TEXT) + 4 if value else 0
    needed = max(text_width(shown(symbol), _TEXT_SIZE, bold=True) + 10, value_width)
    return min(max(needed, _NARROWEST_BOX), _WIDEST_BOX)


def _draw_symbol(ink: Ink, strip: Strip, place: int, rect: QRectF) -> None:
    theme = ink.theme
    is_current = place == strip.current
    in_window = strip.current - strip.order <= place <= strip.current
    ink.box(rect, theme.text if is_current else theme.panel, radius=5)
    colour = theme.text if place < strip.current else theme.muted
    if is_current:
        colour = theme.paper
    ink.centred(rect, shown(strip.symbols[place]), _TEXT_SIZE, colour, bold=in_window, fit=rect.width() - 3)


def _draw_value(ink: Ink, view: View, ref: Ref, box: QRectF) -> None:
    """Write a number under its symbol's box. A zero is red."""
    colour = ink.theme.of(ref.quantity.symbol.role) if ref.value else ink.theme.error
    ink.hit(box, ref)
    draw_figure(ink, view, QPointF(box.center().x(), box.bottom() + 16), ref, colour=colour, align=Align.CENTRE)
