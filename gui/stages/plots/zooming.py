"""What all stages with axes share: their zoom changes the range of the data, and not the size of the picture."""

from typing import Self

from PySide6.QtCore import QPointF, QRectF

from algorithms.language import tr
from gui.drawing.ink import Ink, pill_rect
from gui.drawing.viewport import Viewport
from gui.stages.stage import S, Stage
from gui.state.view import View


class AxesStage(Stage[S]):
    """A stage with a viewport, which the wheel, a drag and the zoom keys change."""

    def __init__(self, scene: S) -> None:
        super().__init__(scene)
        self.viewport = Viewport()
        self.focus = (0.5, 0.5)
        """The point that the zoom keys keep in place, as shares of the view."""

    def paint(self, ink: Ink, view: View, rect: QRectF) -> None:
        """A zoomed plot may have nothing in view, so it says that it is zoomed, and offers the way back."""
        super().paint(ink, view, rect)
        if self.viewport.is_zoomed_in and not ink.still:
            text = tr("Zoomed in: show all")
            size = pill_rect(QPointF(), text).size()
            centre = rect.bottomRight() - QPointF(size.width() / 2 + 1, size.height() / 2)
            ink.cover(pill_rect(centre, text))
            ink.hit(ink.pill(centre, text, ink.theme.earlier), action=self.reset_zoom)

    def take_over(self, old: Self) -> None:
        self.viewport = old.viewport

    def zoom_by(self, factor: float) -> None:
        self.viewport.zoom(factor, self.focus)

    def reset_zoom(self) -> None:
        self.viewport.reset()
