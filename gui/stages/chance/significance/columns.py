"""Where the values of a binomial distribution lie in its picture."""

from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF

_WIDEST_BAR = 90
_NARROWEST_WITH_GAP = 3


@dataclass(frozen=True)
class Columns:
    """A column of equal width for each of the values.

    >>> Columns(range(4), QRectF(0, 0, 100, 50)).x(1)
    37.5
    """

    values: range
    body: QRectF

    @property
    def pitch(self) -> float:
        return self.body.width() / len(self.values)

    @property
    def bar_width(self) -> float:
        return self.pitch if self.pitch < _NARROWEST_WITH_GAP else min(self.pitch * 0.8, _WIDEST_BAR)

    def x(self, value: float) -> float:
        """Return the middle of a value's column, or the nearer edge for a value that is off the chart."""
        x = self.body.left() + ((value - self.values.start) / self.values.step + 0.5) * self.pitch
        return max(self.body.left(), min(x, self.body.right()))

    def stretch(self, first: float, last: float) -> QRectF:
        """Return the columns from one value to another."""
        half = self.values.step / 2
        return QRectF(QPointF(self.x(first - half), self.body.top()), QPointF(self.x(last + half), self.body.bottom()))
