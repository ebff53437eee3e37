"""Several stages in a row or a column. Zoom and pan go to all of them."""

from typing import Self

from PySide6.QtCore import QRectF

from algorithms.scenes.pictures import SideBySide
from gui.drawing.ink import Ink
from gui.drawing.view import View
from gui.stages.registry import stage_for
from gui.stages.stage import Stage, magnification

_GAP = 16


class SideBySideStage(Stage[SideBySide]):
    def __init__(self, scene: SideBySide) -> None:
        super().__init__(scene)
        self.parts = [stage_for(part) for part, _ in scene.parts]

    def take_over(self, old: Self) -> None:
        self.zoom = old.zoom
        for part, before in zip(self.parts, old.parts, strict=False):
            if type(part) is type(before):
                part.take_over(before)

    def paint(self, ink: Ink, view: View, rect: QRectF) -> None:
        self.scale, start, stacked = magnification(rect), 0.0, self.scene.stacked
        width, height, gap = rect.width() / self.scale, rect.height() / self.scale, 0 if stacked else _GAP
        pairs = zip(self.parts, self.scene.parts, strict=True)
        parts = [(part, share) for part, (scene, share) in pairs if not view.covers(scene)]
        unit = ((height if stacked else width) - gap * (len(parts) - 1)) / sum(share for _, share in parts)
        with ink.frame(rect, rect.x(), rect.y(), self.scale):
            for part, share in parts:
                part.zoom, own = self.zoom, unit * share
                part.paint(ink, view, QRectF(0, start, width, own) if stacked else QRectF(start, 0, own, height))
                start += own + gap

    @property
    def scrolls_down(self) -> bool:
        return any(part.scrolls_down for part in self.parts)

    def pan(self, right: float, down: float) -> None:
        for part in self.parts:
            part.pan(right / self.scale, down / self.scale)
