"""What the two ways to draw a trellis share."""

from dataclasses import dataclass

from algorithms.hmm.scenes import Frame, TrellisScene
from gui.drawing.ink import Ink
from gui.stages.trellis.marks import Marks
from gui.state.view import View


@dataclass(frozen=True)
class TrellisStep:
    """Everything that one frame of a trellis is drawn from."""

    ink: Ink
    view: View
    scene: TrellisScene
    frame: Frame
    marks: Marks


class TrellisPainter:
    """The painter of one frame: of boxes, or of a heat map."""

    def __init__(self, step: TrellisStep) -> None:
        self.ink = step.ink
        self.view = step.view
        self.scene = step.scene
        self.frame = step.frame
        self.marks = step.marks
        self.trellis = step.scene.trellis
        self.theme = step.ink.theme

    def columns_with_edges(self, visible: range) -> range:
        """Return the columns whose incoming edges are in view."""
        return range(max(visible.start, 1), min(visible.stop, self.trellis.last) + 1)
