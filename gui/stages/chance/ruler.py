"""A level axis, which says what the lengths above it mean."""

from functools import lru_cache

from PySide6.QtCore import QLineF, QRectF

from algorithms.language import localised
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.drawing.ticks import Tick, linear_ticks

RULER_HEIGHT = 21
_TICK = 4
_TICK_DISTANCE = 70
_MOST_TICKS = 6
_BETWEEN_NUMBERS = 6


@lru_cache(maxsize=64)
def _ticks(low: float, high: float, most: int, decimal_mark: str) -> list[Tick]:
    """The decimal mark is only a key of the cache."""
    return linear_ticks(low, high, most)


def draw_ruler(ink: Ink, above: QRectF, low: float, high: float) -> None:
    """Draw an axis along the bottom of a rectangle. Its numbers stay between the rectangle's sides."""
    left = above.left()
    right = above.right()
    y = above.bottom()
    most = max(2, min(int(above.width() / _TICK_DISTANCE), _MOST_TICKS))
    lines = [QLineF(left, y, right, y)]
    free_from = left
    for value, text in _ticks(low, high, most, localised("0.5")) if high > low else []:
        x = left + above.width() * (value - low) / (high - low)
        lines.append(QLineF(x, y, x, y + _TICK))
        width = text_width(text, SMALLEST_TEXT)
        start = max(left, min(x - width / 2, right - width))
        if free_from <= start <= right - width:
            ink.text(start, y + _TICK + 9, text, SMALLEST_TEXT, ink.theme.muted, Align.LEFT)
            free_from = start + width + _BETWEEN_NUMBERS
    ink.strokes(lines, ink.theme.muted)
