"""What all stages with axes share: their zoom changes the range of the data, and not the size of the picture."""

from typing import Self

from gui.drawing.viewport import Viewport
from gui.stages.stage import S, Stage


class AxesStage(Stage[S]):
    """A stage with a viewport, which the wheel, a drag and the zoom keys change."""

    def __init__(self, scene: S) -> None:
        super().__init__(scene)
        self.viewport = Viewport()
        self.focus = (0.5, 0.5)
        """The point that the zoom keys keep in place, as shares of the view."""

    def take_over(self, old: Self) -> None:
        self.viewport = old.viewport

    def zoom_by(self, factor: float) -> None:
        self.viewport.zoom(factor, self.focus)

    def reset_zoom(self) -> None:
        self.viewport.reset()
