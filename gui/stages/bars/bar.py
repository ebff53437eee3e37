"""What upright and horizontal charts share: the scale of their bars, and how one bar and its number look."""

import math
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.engines.arrays import Floats
from algorithms.scenes.columns import Columns, Layer
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from gui.drawing.ink import Ink
from gui.drawing.legend import Swatch, box_swatch
from gui.state.theme import Theme
from gui.state.view import View

TITLE_HEIGHT = 24
_CUT_DEPTHS = (9, 16)
"""How far from its end a bar that is cut has its gaps."""
_CUT_SLANT = 3
_TICK_DISTANCE = 24
_MOST_TICKS = 5
_FLAT = 1e-200
"""Numbers that lie closer together than this get the scale from 0 to 1."""


@dataclass(frozen=True)
class BarScale:
    """From numbers to shares of the room for a bar. A scale always includes 0.

    >>> BarScale.around(np.array([-1.0, 3.0])).share(0)
    0.25
    """

    low: float
    high: float
    logarithmic: bool = False

    @staticmethod
    def around(values: Floats, ceiling: float = 0, logarithmic: bool = False) -> "BarScale":
        """Make the shortest scale that holds all finite values, and reaches the `ceiling`."""
        finite = values[np.isfinite(values)]
        low = float(finite.min(initial=0))
        high = float(finite.max(initial=ceiling))
        return BarScale(low, high if high - low > _FLAT else 1, logarithmic)

    def share(self, value: float) -> float:
        value = max(self.low, min(value, self.high))
        if self.logarithmic:
            return (math.asinh(value) - math.asinh(self.low)) / (math.asinh(self.high) - math.asinh(self.low))
        return (value - self.low) / (self.high - self.low)

    def value(self, share: float) -> float:
        """Undo `share`, on a linear scale."""
        return self.low + share * (self.high - self.low)


def most_ticks(height: float) -> int:
    """Return into how many parts an axis of this height may be divided."""
    return max(1, min(int(height / _TICK_DISTANCE), _MOST_TICKS))


def layer_colour(layer: Layer, theme: Theme, role: Role = Role.EARLIER) -> QColor:
    """Return the colour of a layer's bars. `role` is for a layer that has none of its own."""
    if layer.colours:
        return theme.muted
    return theme.tint(theme.of(layer.role or role), 0.42 if layer.faint else 0.85)


def layer_swatch(layer: Layer, theme: Theme) -> Swatch:
    colour = layer_colour(layer, theme)
    return box_swatch(None, colour, dashed=True) if layer.dashed else box_swatch(colour)


def bar_colour(chart: Columns, layer: Layer, place: int, ref: Ref, theme: Theme) -> QColor:
    if chart.signed and layer.heights[place] < 0:
        return theme.tint(theme.error, 0.85)
    if layer.colours and (colour := layer.colours[place]) is not None:
        return theme.tint(theme.rival(colour), 0.85)
    return layer_colour(layer, theme, ref.quantity.symbol.role)


def is_revealed(chart: Columns, ref: Ref, view: View) -> bool:
    """Tell whether a number and its bar may be shown at this step."""
    if view.hides(ref.quantity):
        return False
    return chart.spoilers or view.known(ref.quantity) or ref.quantity == view.current


def is_lit(ref: Ref, ink: Ink, view: View) -> bool:
    """Tell whether the step computes or uses a number, or the user points at it."""
    return ref.quantity in (view.current, ink.hover) or ref.quantity in view.sources


def draw_outline(ink: Ink, view: View, rect: QRectF, ref: Ref, radius: float) -> None:
    """Draw a border around a number that is lit. That of the current step is the strongest."""
    if is_lit(ref, ink, view):
        ink.box(rect, None, ink.theme.text, 2 if ref.quantity == view.current else 1, radius)


def draw_cut(ink: Ink, end: QLineF, inwards: QPointF) -> None:
    """Draw two slanted gaps through a bar that is longer than its room. `inwards` points from its end to its foot."""
    slant = inwards * _CUT_SLANT
    gaps = [QLineF(end.p1() - slant, end.p2() + slant).translated(inwards * depth) for depth in _CUT_DEPTHS]
    ink.strokes(gaps, ink.theme.paper, 3)


def draw_title(ink: Ink, chart: Columns, room: QRectF) -> None:
    ink.text(room.left(), room.top() + TITLE_HEIGHT / 2, chart.title, 14, bold=True, fit=room.width())
