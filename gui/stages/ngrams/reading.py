"""A text under its window, above another stage."""

from collections.abc import Sequence
from typing import Self

from PySide6.QtCore import QPointF, QRectF

from algorithms.ngrams.scenes.sentence import ReadingScene
from algorithms.steps.expressions import Ref
from gui.drawing.cells import draw_figure
from gui.drawing.ink import Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.registry import stage_for
from gui.stages.stage import Stage
from gui.stages.text.strip import draw_strip, strip_height
from gui.state.view import View

_RESULT_PITCH = 19
_RESULTS_WIDTH = 150
_LEAST_WIDTH_WITH_RESULTS = 600


class ReadingStage(Stage[ReadingScene]):
    """The text keeps its height, and the picture gets the rest. Zooming and scrolling go to the picture."""

    def __init__(self, scene: ReadingScene) -> None:
        super().__init__(scene)
        self.body = stage_for(scene.body)

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        strip = self.scene.strip(view.index)
        is_covered = view.covers(self.scene.body)
        top = (height - strip_height(strip)) / 2 if is_covered else 0
        results_width = draw_results(ink, view, self.scene.results, width, top)
        draw_strip(ink, view, strip, width - results_width, top)
        if not is_covered:
            self.body.paint(ink, view, QRectF(0, strip_height(strip), width, height - strip_height(strip)))

    def take_over(self, old: Self) -> None:
        if type(self.body) is type(old.body):
            self.body.take_over(old.body)

    def zoom_by(self, factor: float) -> None:
        self.body.zoom_by(factor)

    def reset_zoom(self) -> None:
        self.body.reset_zoom()

    @property
    def scrolls_down(self) -> bool:
        return self.body.scrolls_down

    def pan(self, right: float, down: float) -> None:
        self.body.pan(right / self.scale, down / self.scale)


def draw_results(ink: Ink, view: View, results: Sequence[Ref], width: float, top: float) -> float:
    """Write what a text comes to in the top right corner, and return the width that this takes."""
    if not results or width < _LEAST_WIDTH_WITH_RESULTS:
        return 0
    names = [f"{ref.quantity.symbol.letter} = " for ref in results]
    texts = [name + view.text(ref) for name, ref in zip(names, results, strict=True)]
    needed = max(_RESULTS_WIDTH, *(text_width(text, SMALLEST_TEXT) + 24 for text in texts))
    for row, (name, ref) in enumerate(zip(names, results, strict=True)):
        at = QPointF(width - needed + 16, top + (row + 0.6) * _RESULT_PITCH)
        draw_figure(ink, view, at, ref, name, colour=ink.theme.of(ref.quantity.symbol.role))
    return needed
