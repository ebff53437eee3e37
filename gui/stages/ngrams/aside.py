"""Stages side by side, of which only one stays where the room is narrow."""

from PySide6.QtCore import QRectF

from algorithms.ngrams.scenes.aside import WithAside
from gui.drawing.ink import Ink
from gui.stages.side_by_side import SideBySideStage
from gui.state.view import View

_LEAST_WIDTH_FOR_ALL = 680


class WithAsideStage(SideBySideStage):
    def __init__(self, scene: WithAside) -> None:
        super().__init__(scene)
        self._main = self.parts[scene.main]

    def paint(self, ink: Ink, view: View, rect: QRectF) -> None:
        if rect.width() >= _LEAST_WIDTH_FOR_ALL or view.covers(self._main.scene):
            super().paint(ink, view, rect)
        else:
            self._main.paint(ink, view, rect)
