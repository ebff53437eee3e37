"""What all stages share: zoom, and a viewport that follows the current step until the user pans it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Self, TypeVar

from PySide6.QtCore import QRectF

from algorithms.steps.runs import Scene
from gui.drawing.ink import Ink
from gui.drawing.view import View

S = TypeVar("S", bound=Scene)
SLIDE = (960, 540)
"""The stage and the working together, for a projector. It is laid out at this size, and then enlarged."""
_LEAST, _ROOMY = (440, 220), (960, 440)
"""A stage larger than roomy is magnified, so that a big screen gets big type."""


def magnification(rect: QRectF) -> float:
    return max(1.0, min(rect.width() / _ROOMY[0], rect.height() / _ROOMY[1]))


@dataclass
class Scroll:
    """One axis of a viewport, in the stage's own units."""

    offset: float = 0
    extent: float = 0
    window: float = 0

    def fit(self, extent: float, window: float) -> None:
        self.extent, self.window = extent, window
        self.move(0)

    def move(self, by: float) -> None:
        self.offset = max(0, min(self.offset + by, self.extent - self.window))

    def reveal(self, low: float, high: float) -> None:
        """Stay still if the stretch is in view, since a still picture is easier to follow; else centre it."""
        if max(low, 0) < self.offset or min(high, self.extent) > self.offset + self.window:
            self.move((low + high - self.window) / 2 - self.offset)

    @property
    def needed(self) -> bool:
        return self.extent > self.window + 1


class Stage(Generic[S]):
    """Draws a scene with `Ink` into any rectangle: the window's, or an exported picture's."""

    def __init__(self, scene: S) -> None:
        self.scene = scene
        self.zoom = 1.0
        self.across, self.down = Scroll(), Scroll()
        self.scale = 1.0
        """Device pixels per unit of the scrolls."""
        self.following = True
        """Whether this frame should bring the current step into view."""
        self._last: object = None

    def show(self, ink: Ink, view: View, rect: QRectF) -> None:
        """As a whole picture. In a very small room it is not squeezed, but drawn smaller."""
        small = max(min(1.0, rect.width() / _LEAST[0], rect.height() / _LEAST[1]), 0.01)
        with ink.frame(x=rect.x(), y=rect.y(), scale=small):
            self.paint(
                ink, view, QRectF(0, 0, max(rect.width() / small, _LEAST[0]), max(rect.height() / small, _LEAST[1]))
            )

    def paint(self, ink: Ink, view: View, rect: QRectF) -> None:
        magnified = magnification(rect)
        state = (view.index, view.current, self.zoom, rect.size(), view.typesetter)
        self.following, self._last, self.scale = state != self._last, state, magnified
        with ink.frame(rect, rect.x(), rect.y(), magnified):
            self.draw(ink, view, rect.width() / magnified, rect.height() / magnified)
        for scroll, across in ((self.across, True), (self.down, False)):
            if scroll.needed:
                length = rect.width() if across else rect.height()
                size = max(24.0, length * scroll.window / scroll.extent)
                start = (length - size) * scroll.offset / (scroll.extent - scroll.window)
                thumb = (
                    QRectF(start, rect.height() - 4, size, 4) if across else QRectF(rect.width() - 4, start, 4, size)
                )
                ink.box(thumb.translated(rect.topLeft()), ink.theme.line, radius=2)

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        raise NotImplementedError

    def set_up(self) -> Callable[[], object] | None:
        """A slow piece of preparation that is left. Drawing does any that was not done before."""
        return None

    def take_over(self, old: Self) -> None:
        """Go on from where a picture of the same kind was left."""
        self.zoom, self.across, self.down = old.zoom, old.across, old.down

    @property
    def scrolls_down(self) -> bool:
        return self.down.needed

    def pan(self, right: float, down: float) -> None:
        """By device pixels."""
        self.across.move(right / self.scale)
        self.down.move(down / self.scale)
