"""Typeset mathematics in the system's serif type: laid out by `algorithms/display/maths/`, and drawn with `Ink`."""

from functools import cache

from PySide6.QtCore import QPointF, QRectF, Qt

from algorithms.display.maths.boxes import Box, Face, Stroke, Text
from algorithms.display.maths.layout import Compositor
from algorithms.display.maths.tree import Math
from gui.drawing.ink import BASELINE, Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, serif_scale, text_width

_COMPOSITOR = Compositor(text_width, SMALLEST_TEXT)
_LEFT = Align.LEFT
_SOLID = Qt.PenStyle.SolidLine
_REACH = 2
"""How far over and under a number it still answers to the pointer."""


@cache
def serif_size(size: int) -> int:
    """Return the size at which the system's serif type is about as wide as Times is at this size."""
    return max(round(size * serif_scale()), min(size, SMALLEST_TEXT))


def set_line(math: Math, size: int, prose_size: int | None = None) -> Box:
    """Lay out a formula in one line. None of its scripts gets smaller than the smallest type."""
    return _COMPOSITOR.box(math, size, prose_size)


def draw_box(ink: Ink, x: float, baseline: float, box: Box) -> None:
    """Draw a formula. Each name and number in it has the colour of its role, and answers to the pointer."""
    _draw(ink, x, baseline, box)
    ink.face = Face.SANS


def _draw(ink: Ink, x: float, y: float, box: Box) -> None:
    width, ascent, descent, contents, ref = box
    if ref is not None:
        rect = QRectF(x, y - ascent - _REACH, width, ascent + descent + 2 * _REACH)
        ink.mark_number(rect, ref.quantity.symbol.role, ref)
    theme = ink.theme
    for right, down, item in contents:
        if type(item) is Text:
            text, size, ink.face, is_strong, role = item
            if not text.strip():
                continue
            colour = theme.muted if role is None else theme.of(role)
            if ink.labels is None:  # The text has its place already, so only a label needs it measured.
                ink.write(QPointF(x + right, y + down), text, size, is_strong, colour, _LEFT)
            else:
                ink.text(x + right, y + down - size * BASELINE, text, size, colour, bold=is_strong)
        elif type(item) is Box:
            _draw(ink, x + right, y + down, item)
        elif type(item) is Stroke:
            points = [QPointF(x + right + along, y + down + across) for along, across in item.points]
            ink.polyline(points, theme.muted if item.role is None else theme.of(item.role), item.width, _SOLID)
