"""Curves over iterations or settings: the first plot large, and the others stacked beside it."""

from collections.abc import Callable
from typing import Self

from PySide6.QtCore import QRectF

from algorithms.language import tr
from algorithms.scenes.charts import CurvesScene
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.drawing.view import View
from gui.stages.plotting import draw_plot, set_up
from gui.stages.stage import Stage

_GAP, _FOOT, _MOST_PLOTS = 22, 18, 3


class CurvesStage(Stage[CurvesScene]):
    """Zoom and pan act on the x axis, which all the plots share."""

    def __init__(self, scene: CurvesScene, first_slot: int = 0, slots: int = _MOST_PLOTS) -> None:
        super().__init__(scene)
        self._first_slot, self._slots, self.alternative = first_slot, slots, False

    def take_over(self, old: Self) -> None:
        super().take_over(old)
        self.alternative = old.alternative

    def set_up(self) -> Callable[[], object] | None:
        return set_up(range(self._first_slot, self._first_slot + self._slots))

    def _switch(self) -> None:
        self.alternative = not self.alternative

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        plots, cursor = self.scene.plots(view.index, view.watched), self.scene.cursor(view.index)
        last, zoom = max(1, *(series.x[-1] for plot in plots for series in plot.series)), max(self.zoom, 1.0)
        self.across.fit(width * zoom, width)
        if self.following:
            self.across.reveal(width * zoom * cursor / last, width * zoom * cursor / last)
        first = last * self.across.offset / (width * zoom)
        x_range = first, first + max(last / zoom, 1)
        height -= _FOOT
        half, stacked = (width - _GAP) / 2, max(len(plots) - 1, 1)
        rects = [QRectF(0, 0, half if len(plots) > 1 else width, height)]
        rects += [QRectF(half + _GAP, height * row / stacked, half, height / stacked) for row in range(len(plots) - 1)]
        for slot, (plot, rect) in enumerate(zip(plots, rects, strict=True), self._first_slot):
            shown, other = (
                (plot.alternative, plot) if self.alternative and plot.alternative else (plot, plot.alternative)
            )
            draw_plot(ink, rect, shown, slot, x_range, cursor, self.scene.x_title)
            if other and not ink.still:
                link = tr("show: {title}", title=other.title)
                ink.text(rect.right(), rect.y() + 11, link, 11, ink.theme.earlier, Align.RIGHT)
                ink.hit(
                    QRectF(rect.right() - text_width(link, 11), rect.y(), text_width(link, 11), 22), action=self._switch
                )
        for rect in rects[:2]:
            ink.text(
                rect.center().x() + 20, height + _FOOT / 2 - 4, self.scene.x_title, 11, ink.theme.muted, Align.CENTRE
            )
