"""What all stages of a training share: the thing that is learnt has the room, and curves and bars stand beside it."""

from collections.abc import Sequence
from typing import Self, TypeVar

from PySide6.QtCore import QRectF

from algorithms.learning.scenes import Distribution, LearningScene
from gui.drawing.ink import Ink
from gui.stages.learning.distribution import ROOMY_ROW, TIGHT_ROW, draw_distribution, height_of
from gui.stages.registry import stage_for
from gui.stages.stage import Stage
from gui.state.view import View

S = TypeVar("S", bound=LearningScene)
_SIDE_SHARE = 0.26
_NARROWEST_SIDE = 230
_NARROWEST_WITH_SIDE = 640
"""A narrower stage has room only for what is learnt."""
_GAP = 24
_MARGIN = 6
_LOWEST_PLOT = 125
_ROOMY_PLOT = 190
_FEWEST_BARS = 3


class LearningStage(Stage[S]):
    """A subclass implements `draw_learnt`."""

    def __init__(self, scene: S) -> None:
        super().__init__(scene)
        self.curves = stage_for(scene.curves.small()) if scene.curves else None
        self.chosen = ""
        """The tag or category whose bars the user has asked for."""

    def take_over(self, old: Self) -> None:
        super().take_over(old)
        self.chosen = old.chosen

    def choose(self, name: str) -> None:
        self.chosen = name

    def reset_zoom(self) -> None:
        super().reset_zoom()
        if self.curves:
            self.curves.reset_zoom()

    def draw_learnt(self, ink: Ink, view: View, width: float, height: float) -> None:
        raise NotImplementedError

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        distributions = self.scene.distributions(view.index, self.chosen)
        if width >= _NARROWEST_WITH_SIDE and (self.curves or distributions):
            side = max(width * _SIDE_SHARE, _NARROWEST_SIDE)
            self._draw_side(ink, view, distributions, QRectF(width - side, 0, side - _MARGIN, height))
            width -= side + _GAP
        self.scale *= self.zoom
        with ink.frame(QRectF(0, 0, width, height), scale=self.zoom):
            self.draw_learnt(ink, view, width / self.zoom, height / self.zoom)

    def _draw_side(self, ink: Ink, view: View, distributions: Sequence[Distribution], side: QRectF) -> None:
        """The curves come first. The bars get what they leave, and are left out if that is too little."""
        plots = len(self.scene.curves.plots(view.index, view.watched)) if self.scene.curves else 0
        while distributions and plots * _LOWEST_PLOT + sum(map(_least_height, distributions)) > side.height():
            distributions = distributions[:-1]
        heights = _heights(distributions, side.height() - plots * _ROOMY_PLOT)
        top = side.top()
        if self.curves:
            self.curves.paint(ink, view, QRectF(side.left(), top, side.width(), side.height() - sum(heights)))
            top = side.bottom() - sum(heights)
        for distribution, height in zip(distributions, heights, strict=True):
            draw_distribution(ink, view, distribution, QRectF(side.left(), top, side.width(), height))
            top += height


def _least_height(distribution: Distribution) -> float:
    return height_of(distribution, _FEWEST_BARS, TIGHT_ROW)


def _heights(distributions: Sequence[Distribution], room: float) -> list[float]:
    """Each distribution gets the least that it needs, and the same share of what it would like on top of that."""
    least = [_least_height(distribution) for distribution in distributions]
    most = [height_of(distribution, len(distribution.outcomes), ROOMY_ROW) for distribution in distributions]
    granted = max(0, min((room - sum(least)) / (sum(most) - sum(least) or 1), 1))
    return [low + granted * (high - low) for low, high in zip(least, most, strict=True)]
