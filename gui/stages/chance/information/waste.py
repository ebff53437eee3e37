"""What a wrong code wastes, in the direction of the divergence that the current step is about."""

from PySide6.QtCore import QRectF

from algorithms.counting.information.scenes import WasteScene
from gui.drawing.ink import Ink
from gui.stages.chance.mean import MeanStage
from gui.stages.stage import Stage
from gui.state.view import View


class WasteStage(Stage[WasteScene]):
    """Each direction has a stage of its own, so that neither keeps parts of the other."""

    def __init__(self, scene: WasteScene) -> None:
        super().__init__(scene)
        self._forward = MeanStage(scene.forward)
        self._reverse = MeanStage(scene.reverse)

    def paint(self, ink: Ink, view: View, rect: QRectF) -> None:
        stage = self._reverse if view.index >= self.scene.first_reverse_step else self._forward
        stage.paint(ink, view, rect)
