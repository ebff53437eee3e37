"""The objective over two weights as contours, with the paths that training took."""

from functools import cached_property

import numpy as np
from pyqtgraph import isocurve
from PySide6.QtCore import QRectF, Qt

from algorithms.engines.arrays import Floats
from algorithms.language import tr
from algorithms.linear.scenes import ContourScene
from gui.drawing.ink import Ink
from gui.drawing.legend import Legend, LegendEntry, line_swatch
from gui.stages.plots.equal_axes import body_in, draw_equal_axes, lay_out_equal_axes, unit_length
from gui.stages.plots.plotter import next_plotter
from gui.stages.plots.shapes import Look, Shape
from gui.stages.plots.zooming import AxesStage
from gui.state.theme import Theme
from gui.state.view import View

_LEVELS = 11
_LEGEND_WIDTH = 190
_MOST_DOTS = 120


class ContourStage(AxesStage[ContourScene]):
    """Contour lines, and over them each path as far as the current step."""

    @cached_property
    def _contours(self) -> list[Floats]:
        """The ends of each contour's segments, [end, axis], from the lowest contour up.

        Their heights crowd towards the top, so that the lines lie about evenly apart.
        """
        heights = self.scene.heights()
        low, high = self.scene.bounds
        levels = np.quantile(heights, 1 - np.linspace(0.95, 0.07, _LEVELS) ** 2)
        on_grid = [np.array(isocurve(heights, level), float).reshape(-1, 2) for level in levels]
        return [low + (ends - 0.5) / (len(heights) - 1) * (high - low) for ends in on_grid]

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        room = body_in(QRectF(0, 0, width - _LEGEND_WIDTH, height))
        size = (scene.bounds[1] - scene.bounds[0]) * unit_length(room, scene.bounds)
        body = QRectF(0, 0, *size)
        body.moveCenter(room.center())
        plotter = next_plotter(ink)
        axes = lay_out_equal_axes(plotter, body, scene.bounds, scene.axes, self.viewport)
        draw_equal_axes(ink, plotter, axes, self.viewport)
        paths = [path.points[: view.index * path.per_step + 1] for path in scene.paths]
        plotter.draw_shapes(ink, axes, [*self._contour_shapes(ink.theme), *self._path_shapes(paths, ink.theme)])
        for place, points in reversed(list(enumerate(paths))):
            end = axes.point(*points[-1])
            if body.adjusted(-1, -1, 1, 1).contains(end):
                ink.circle(end, 6, border=ink.theme.series(place), width=2)
        self._draw_legend(ink, body.right() + 24, width)

    def _contour_shapes(self, theme: Theme) -> list[Shape]:
        shapes = []
        for level, ends in enumerate(self._contours):
            colour = theme.tint(theme.muted, 0.3 + 0.7 * level / _LEVELS)
            shapes.append(Shape(ends[:, 0], ends[:, 1], Look(colour, 1.1, segments=True)))
        return shapes

    def _path_shapes(self, paths: list[Floats], theme: Theme) -> list[Shape]:
        """The first path lies on top. A short path has a dot for each step."""
        shapes = []
        for place, points in reversed(list(enumerate(paths))):
            look = _path_look(place, theme)
            shapes.append(Shape(points[:, 0], points[:, 1], look))
            steps = points[:: self.scene.paths[place].per_step]
            if len(steps) <= _MOST_DOTS:
                shapes.append(Shape(steps[:, 0], steps[:, 1], Look(look.colour, 5, dots=True)))
        return shapes

    def _draw_legend(self, ink: Ink, left: float, right: float) -> None:
        entries = [LegendEntry(tr("Darker contours are higher."))]
        for place, path in enumerate(self.scene.paths):
            look = _path_look(place, ink.theme)
            entries.append(LegendEntry(path.label, line_swatch(look.colour, 2, look.dashes)))
        Legend(entries, right - left - 2, stacked=True, line_height=20).draw(ink, left, top=6)


def _path_look(place: int, theme: Theme) -> Look:
    dashes = Qt.PenStyle.DashLine if place % 2 else Qt.PenStyle.SolidLine
    return Look(theme.series(place), 2 if place == 0 else 1.4, dashes)
