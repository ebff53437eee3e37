"""The part of a plot that the user has zoomed and panned to. This is pure arithmetic, and needs no window."""

from dataclasses import dataclass, field

DEEPEST_ZOOM = 4096
_WHOLE = 0.999
"""Zooming in and out again leaves a length that is 1 but for rounding."""


@dataclass
class Stretch:
    """The part of one axis that is in view. The whole axis reaches from 0 to 1.

    >>> stretch = Stretch()
    >>> stretch.zoom(2, about=1)
    >>> stretch.of(100, 200)
    (150.0, 200.0)
    """

    start: float = 0
    length: float = 1
    shortest: float = 1 / DEEPEST_ZOOM
    overhang: float = 0
    """How far the view may go beyond each end of the axis."""

    def of(self, low: float, high: float) -> tuple[float, float]:
        """Return the ends of what is in view, of an axis from `low` to `high`."""
        first = low + (high - low) * self.start
        return first, first + (high - low) * self.length

    def zoom(self, factor: float, about: float) -> None:
        """Magnify the view. The point at the share `about` of its length stays where it is."""
        fixed = self.start + about * self.length
        self.length = max(self.shortest, min(self.length / factor, 1 + 2 * self.overhang))
        self._move_to(fixed - about * self.length)

    def pan(self, share: float) -> None:
        """Move the view by a share of its length."""
        self._move_to(self.start + share * self.length)

    def reveal(self, place: float) -> None:
        """Bring a place of the axis to the middle, unless it is in view."""
        if not self.start <= place <= self.start + self.length:
            self._move_to(place - self.length / 2)

    def reset(self) -> None:
        self.start = 0
        self.length = 1

    def _move_to(self, start: float) -> None:
        self.start = max(-self.overhang, min(start, 1 + self.overhang - self.length))


@dataclass
class Viewport:
    """The stretches of both axes. Shares of the view are measured from its lower left corner."""

    x: Stretch = field(default_factory=Stretch)
    y: Stretch = field(default_factory=Stretch)

    @property
    def is_zoomed_in(self) -> bool:
        return min(self.x.length, self.y.length) < _WHOLE

    def zoom(self, factor: float, about: tuple[float, float]) -> None:
        self.x.zoom(factor, about[0])
        self.y.zoom(factor, about[1])

    def pan(self, right: float, up: float) -> None:
        self.x.pan(right)
        self.y.pan(up)

    def reset(self) -> None:
        self.x.reset()
        self.y.reset()
