"""What all stages share: their zoom, and scrolling that follows the current step until the user pans."""

from dataclasses import dataclass
from typing import Generic, Self, TypeVar

from PySide6.QtCore import QRectF

from algorithms.steps.runs import Scene
from gui.drawing.ink import Ink
from gui.drawing.kept import KeptParts
from gui.state.view import View

S = TypeVar("S", bound=Scene)
SLIDE = (960, 540)
"""The stage and the working together, for a projector. It is laid out at this size, and then enlarged."""
_LEAST_WIDTH = 440
_LEAST_HEIGHT = 220
_ROOMY_WIDTH = 960
_ROOMY_HEIGHT = 440
_SMALLEST_ZOOM = 0.5
_LARGEST_ZOOM = 5.0
_THUMB_THICKNESS = 4
_SHORTEST_THUMB = 24.0


def magnification(rect: QRectF) -> float:
    """Return how much a stage is magnified in a large rectangle, so that a big screen gets big type."""
    return max(1.0, min(rect.width() / _ROOMY_WIDTH, rect.height() / _ROOMY_HEIGHT))


@dataclass(eq=False)
class Scroll:
    """How far a picture is scrolled in one direction, in the stage's own units."""

    offset: float = 0
    extent: float = 0
    """The length of the whole picture."""
    window: float = 0
    """The length of the part that shows."""

    def fit(self, extent: float, window: float) -> None:
        self.extent = extent
        self.window = window
        self.move(0)

    def move(self, by: float) -> None:
        self.offset = max(0, min(self.offset + by, self.extent - self.window))

    def reveal(self, low: float, high: float) -> None:
        """Centre a stretch, unless it is in view: a still picture is easier to follow."""
        if max(low, 0) < self.offset or min(high, self.extent) > self.offset + self.window:
            self.move((low + high - self.window) / 2 - self.offset)

    @property
    def needed(self) -> bool:
        return self.extent > self.window + 1

    @property
    def shift(self) -> float:
        """Where the picture begins: it is centred if it fits, and else moved back by the offset."""
        return max(self.window - self.extent, 0) / 2 - self.offset

    def fit_items(self, pitch: float, count: int, room: float) -> None:
        """Fit rows or columns of equal size, of which only whole ones show."""
        fitting = max(1, int((room + 0.01) / pitch))
        self.fit(pitch * count, pitch * fitting)

    def reveal_item(self, place: int, pitch: float) -> None:
        self.reveal(place * pitch, (place + 1) * pitch)

    def items_in_view(self, pitch: float, count: int) -> range:
        first = round(self.offset / pitch)
        return range(first, min(first + round(self.window / pitch), count))

    def thumb(self, track: float) -> tuple[float, float]:
        """Return the start and the length of the scroll bar's thumb, on a track of this length."""
        length = max(_SHORTEST_THUMB, track * self.window / self.extent)
        return (track - length) * self.offset / (self.extent - self.window), length


class Stage(Generic[S]):
    """Draws a scene with `Ink` into any rectangle: the window's, or an exported picture's.

    A new stage needs only `draw`, and a line in `gui.stages.registry`.
    """

    def __init__(self, scene: S) -> None:
        self.scene = scene
        self.zoom = 1.0
        self.across = Scroll()
        self.down = Scroll()
        self.scale = 1.0
        """Device pixels per unit of the scrolls."""
        self.following = True
        """Whether this frame should bring the current step into view."""
        self.kept = KeptParts()
        """It spares the work for the parts of the picture that a step leaves as they are."""
        self._last_drawn: object = None

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        """Draw the scene at the step of `view`, between (0, 0) and (`width`, `height`)."""
        raise NotImplementedError

    def show(self, ink: Ink, view: View, rect: QRectF) -> None:
        """Draw the stage as a whole picture. In a very small room it is not squeezed, but drawn smaller."""
        scale = max(min(1.0, rect.width() / _LEAST_WIDTH, rect.height() / _LEAST_HEIGHT), 0.01)
        width = max(rect.width() / scale, _LEAST_WIDTH)
        height = max(rect.height() / scale, _LEAST_HEIGHT)
        with ink.frame(x=rect.x(), y=rect.y(), scale=scale):
            self.paint(ink, view, QRectF(0, 0, width, height))
        self.scale *= scale

    def paint(self, ink: Ink, view: View, rect: QRectF) -> None:
        """Draw the stage and its scroll bars into a rectangle, which may be a part of another stage."""
        magnified = magnification(rect)
        state = (view.index, view.current, self.zoom, rect.size(), view.typesetter)
        self.following = state != self._last_drawn
        self._last_drawn = state
        self.scale = magnified
        with ink.frame(rect, rect.x(), rect.y(), magnified):
            self.draw(ink, view, rect.width() / magnified, rect.height() / magnified)
        if self.across.needed:
            start, length = self.across.thumb(rect.width())
            thumb = QRectF(rect.left() + start, rect.bottom() - _THUMB_THICKNESS, length, _THUMB_THICKNESS)
            ink.box(thumb, ink.theme.line, radius=2)
        if self.down.needed:
            start, length = self.down.thumb(rect.height())
            thumb = QRectF(rect.right() - _THUMB_THICKNESS, rect.top() + start, _THUMB_THICKNESS, length)
            ink.box(thumb, ink.theme.line, radius=2)

    def take_over(self, old: Self) -> None:
        """Go on from where a picture of the same kind was left."""
        self.zoom = old.zoom
        self.across = old.across
        self.down = old.down

    def zoom_by(self, factor: float) -> None:
        self.zoom = round(max(_SMALLEST_ZOOM, min(self.zoom * factor, _LARGEST_ZOOM)), 4)

    def reset_zoom(self) -> None:
        self.zoom = 1.0

    @property
    def scrolls_down(self) -> bool:
        return self.down.needed

    def pan(self, right: float, down: float) -> None:
        """Scroll by a distance in device pixels."""
        self.across.move(right / self.scale)
        self.down.move(down / self.scale)
