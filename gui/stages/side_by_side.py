"""Several stages in a row or a column."""

from typing import Self

from PySide6.QtCore import QRectF

from algorithms.scenes.pictures import SideBySide
from gui.drawing.ink import Ink
from gui.stages.registry import stage_for
from gui.stages.stage import Stage, magnification
from gui.state.view import View

_GAP = 16
_NARROWEST_WITH_ASIDES = 600


class SideBySideStage(Stage[SideBySide]):
    """The zoom keys and scrolling go to all of its parts. In practice, a part that shows answers is left out."""

    def __init__(self, scene: SideBySide) -> None:
        super().__init__(scene)
        self.parts = [stage_for(part) for part, _ in scene.parts]

    def take_over(self, old: Self) -> None:
        for part, old_part in zip(self.parts, old.parts, strict=False):
            if type(part) is type(old_part):
                part.take_over(old_part)

    def paint(self, ink: Ink, view: View, rect: QRectF) -> None:
        self.scale = magnification(rect)
        width = rect.width() / self.scale
        height = rect.height() / self.scale
        stacked = self.scene.stacked
        gap = 0 if stacked else _GAP
        pairs = zip(self.parts, self.scene.parts, strict=True)
        shares = {part: share for part, (scene, share) in pairs if not view.covers(scene)}
        essential = {part: share for part, share in shares.items() if part.scene not in self.scene.asides}
        if essential and width < _NARROWEST_WITH_ASIDES:
            shares = essential
        room = (height if stacked else width) - gap * (len(shares) - 1)
        unit = room / (sum(shares.values()) or 1)
        start = 0.0
        with ink.frame(rect, rect.x(), rect.y(), self.scale):
            for part, share in shares.items():
                length = unit * share
                part.paint(ink, view, QRectF(0, start, width, length) if stacked else QRectF(start, 0, length, height))
                start += length + gap

    def zoom_by(self, factor: float) -> None:
        for part in self.parts:
            part.zoom_by(factor)

    def reset_zoom(self) -> None:
        for part in self.parts:
            part.reset_zoom()

    @property
    def scrolls_down(self) -> bool:
        return any(part.scrolls_down for part in self.parts)

    def pan(self, right: float, down: float) -> None:
        for part in self.parts:
            part.pan(right / self.scale, down / self.scale)
