"""The two axes of a plot: what they show, and pyqtgraph's items that place their ticks."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise, starmap
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QPicture

from algorithms.engines.arrays import Floats
from algorithms.scenes.plots import Axis
from gui.drawing.lettering import font, text_width
from gui.drawing.ticks import TICK_SIZE, Tick, linear_ticks, logarithmic_ticks

_SMALLEST_VALUE = 1e-300
_LEAST_PITCH_ACROSS = 48
_LEAST_PITCH_UP = 34
_FEWEST_TICKS_UP = 4
_LABEL_GAP = 10
_LABEL_OVERHANG = 80
"""How far a label may reach beyond the end of its axis before pyqtgraph leaves it out."""


def coordinates(axis: Axis, values: Floats | float) -> Floats:
    """Return where values lie along an axis: at their logarithms, if it is logarithmic.

    pyqtgraph's own logarithmic mode is not used, because it ignores bare curve and scatter items.
    """
    array = np.asarray(values, dtype=float)
    return np.log10(np.maximum(array, _SMALLEST_VALUE)) if axis.logarithmic else array


@dataclass(frozen=True)
class ShownAxis:
    """An axis, and the stretch of it that is in view, in its `coordinates`."""

    axis: Axis
    low: float
    high: float

    def value_at(self, coordinate: Any) -> Any:
        """Undo `coordinates`, for a number or an array."""
        return 10**coordinate if self.axis.logarithmic else coordinate

    def coordinate(self, value: float) -> float:
        """Do what `coordinates` does, but faster for a single number."""
        return math.log10(max(value, _SMALLEST_VALUE)) if self.axis.logarithmic else value

    def ticks_up(self, height: float) -> list[Tick]:
        """Return the ticks of a vertical axis."""
        most = max(_FEWEST_TICKS_UP, int(height / _LEAST_PITCH_UP))
        return self._fitting_ticks(height, most, label_length=lambda text: TICK_SIZE + 2)

    def ticks_across(self, width: float) -> list[Tick]:
        """Return the ticks of a horizontal axis."""
        most = int(width / _LEAST_PITCH_ACROSS)
        return self._fitting_ticks(width, most, label_length=lambda text: text_width(text, TICK_SIZE) + _LABEL_GAP)

    def _fitting_ticks(self, length: float, most: int, label_length: Callable[[str], float]) -> list[Tick]:
        """Return as many ticks as have room for their labels."""
        unit = length / (self.high - self.low)

        def are_apart(first: Tick, second: Tick) -> bool:
            distance = unit * (self.coordinate(second.value) - self.coordinate(first.value))
            return distance >= (label_length(first.text) + label_length(second.text)) / 2

        for count in range(most, 1, -1):
            ticks = self._ticks(count)
            if all(starmap(are_apart, pairwise(ticks))):
                return ticks
        return self._ticks(2)[:1]

    def _ticks(self, most: int) -> list[Tick]:
        if self.axis.logarithmic:
            return logarithmic_ticks(self.low, self.high, most)
        return linear_ticks(self.low, self.high, most, self.axis.whole, self.axis.percent)


class InkAxisItem(pg.AxisItem):  # type: ignore[misc]  # pyqtgraph has no type information.
    """An axis that says where its grid lines and labels go, and leaves the drawing to `Ink`.

    So its labels are real text in every export, and the tests of legibility can see them.
    """

    def __init__(self, side: str, view_box: Any) -> None:
        super().__init__(side, linkView=view_box)
        self.setGrid(255)
        self.setStyle(tickFont=font(TICK_SIZE), tickLength=0)
        self.setFlag(self.GraphicsItemFlag.ItemHasNoContents)
        self.grid_lines: list[QLineF] = []
        self.tick_labels: list[tuple[QPointF, str]] = []
        """The middle of each label, and its text."""

    def boundingRect(self) -> QRectF:
        rect: QRectF = super().boundingRect()
        return rect.adjusted(-_LABEL_OVERHANG, -_LABEL_OVERHANG, _LABEL_OVERHANG, _LABEL_OVERHANG)

    def lay_out(self, rect: QRectF, shown: ShownAxis, ticks: Sequence[Tick]) -> None:
        """Move the axis to `rect`, and work out its `grid_lines` and `tick_labels`."""
        if self.orientation == "left":
            self.setWidth(rect.width())
        else:
            self.setHeight(rect.height())
        self.setGeometry(rect)
        slack = (shown.high - shown.low) * 1e-9  # Without it, rounding may lose a tick at the very end.
        self.setRange(shown.low - slack, shown.high + slack)
        self.setTicks([[(shown.coordinate(value), text) for value, text in ticks]])
        scratch = QPicture()
        with QPainter(scratch) as painter:
            _, lines, labels = self.generateDrawSpecs(painter) or (None, [], [])
        self.grid_lines = [QLineF(start, end).translated(self.pos()) for _, start, end in lines]
        self.tick_labels = [(box.center() + self.pos(), text) for box, _, text in labels]
