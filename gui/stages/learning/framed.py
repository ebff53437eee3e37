"""Any other stage as the picture of what is learnt, with the curves and bars of its training beside it."""

from typing import Self

from PySide6.QtCore import QRectF

from algorithms.learning.scenes import FramedScene
from gui.drawing.ink import Ink
from gui.stages.learning.base import LearningStage
from gui.stages.registry import stage_for
from gui.state.view import View


class FramedStage(LearningStage[FramedScene]):
    """Zooming and scrolling go to the inner stage."""

    def __init__(self, scene: FramedScene) -> None:
        super().__init__(scene)
        self.learnt = stage_for(scene.learnt)

    def take_over(self, old: Self) -> None:
        super().take_over(old)
        if type(self.learnt) is type(old.learnt):
            self.learnt.take_over(old.learnt)

    def draw_learnt(self, ink: Ink, view: View, width: float, height: float) -> None:
        self.learnt.paint(ink, view, QRectF(0, 0, width, height))

    def zoom_by(self, factor: float) -> None:
        self.learnt.zoom_by(factor)

    def reset_zoom(self) -> None:
        super().reset_zoom()
        self.learnt.reset_zoom()

    @property
    def scrolls_down(self) -> bool:
        return self.learnt.scrolls_down

    def pan(self, right: float, down: float) -> None:
        self.learnt.pan(right / self.scale, down / self.scale)
