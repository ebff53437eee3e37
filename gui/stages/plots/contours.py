"""The objective over two weights as contours, with the paths that training took."""

import math
from functools import cached_property, partial

import numpy as np
from pyqtgraph import isocurve
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt

from algorithms.engines.arrays import Floats
from algorithms.language import comma, tr
from algorithms.linear.scenes.plane import ContourScene
from gui.drawing.backdrop import Backdrop
from gui.drawing.ink import Ink
from gui.drawing.legend import Legend, LegendEntry, box_swatch, line_swatch
from gui.drawing.lettering import text_width
from gui.stages.plots.arrows import LABEL_SIZE, Labeller, draw_arrow
from gui.stages.plots.equal_axes import body_in, draw_equal_axes, lay_out_equal_axes
from gui.stages.plots.plotter import Axes, next_plotter
from gui.stages.plots.shapes import Look, Shape
from gui.stages.plots.zooming import AxesStage
from gui.state.theme import Theme
from gui.state.view import View

_LEVELS = 11
_MOST_DOTS = 120
_MOST_AVOIDED = 12
_LABEL_DISTANCES = (6, 30, 60)
_LINE_STRENGTH = 0.5
_TOP_STRENGTH = 0.36
"""How dark the top of the hill is shaded."""
_FIRST_GRADIENT = 0.42
"""The steepest gradient is drawn as long as this share of the picture's height, and all others to the same scale."""
_CURVE_DASHES = (
    Qt.PenStyle.SolidLine,
    Qt.PenStyle.DashLine,
    Qt.PenStyle.DotLine,
    Qt.PenStyle.DashDotLine,
    Qt.PenStyle.DashDotDotLine,
)


class ContourStage(AxesStage[ContourScene]):
    """A shaded map, and over it each path as far as the current step, with the gradient at the end of the first."""

    def __init__(self, scene: ContourScene) -> None:
        super().__init__(scene)
        self._backdrop = Backdrop()

    @cached_property
    def _contours(self) -> list[Floats]:
        """The corners of the area above each height, [corner, axis], from the lowest up.

        The heights crowd towards the top, so that the lines lie about evenly apart.
        """
        heights = self.scene.heights()
        low, high = self.scene.surveyed
        last = np.array(heights.shape) - 1
        grid_corners = np.array([[0, 0], [0, last[1]], [last[0], 0], last])
        areas = []
        for level in np.quantile(heights, 1 - np.linspace(0.85, 0.06, _LEVELS) ** 2):
            ends = np.array(isocurve(heights, level), float).reshape(-1, 2) - 0.5
            corners = np.vstack([ends, grid_corners[heights[*grid_corners.T] > level]])
            if len(corners):
                areas.append(low + _around(np.unique(corners.round(6), axis=0)) / last * (high - low))
        return areas

    @cached_property
    def _first_slope(self) -> float:
        """The length of the gradient where the training starts."""
        refs = self.scene.gradient(0) if self.scene.gradient else ()
        return math.hypot(*(float(ref.number) for ref in refs))

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        legend = self._legend(ink, width)
        legend.draw(ink, 0, top=0)
        body = body_in(QRectF(0, legend.height, width, height - legend.height), scene.bounds)
        plotter = next_plotter(ink)
        axes = lay_out_equal_axes(plotter, body, scene.bounds, scene.axes, self.viewport)
        self._backdrop.draw(ink, body, (axes.x, axes.y), partial(self._draw_hill, axes))
        draw_equal_axes(ink, view, self, plotter, axes, has_grid=False)
        reached = ink.glide("iteration on the hill", view.index)
        paths = [_walked(path.points, reached * path.per_step) for path in scene.paths]
        plotter.draw_shapes(ink, axes, self._path_shapes(paths, ink.theme))
        with ink.frame(body):
            for place, points in reversed(list(enumerate(paths))):
                steps = points[:: scene.paths[place].per_step]
                if len(steps) <= _MOST_DOTS:
                    ink.dots([axes.point(x, y) for x, y in steps.tolist()], ink.theme.series(place), 5)
                ink.circle(axes.point(*points[-1]), 6, ink.theme.series(place), ink.theme.paper, width=1.5)
            self._draw_gradient(ink, view, axes, paths)

    def _draw_hill(self, axes: Axes, ink: Ink) -> None:
        """The likelihood has only one top, so the area above any height is convex, and lies within the lower ones."""
        theme = ink.theme
        for level, corners in enumerate(self._contours, start=1):
            across, down = axes.place(*corners.T)
            points = [*map(QPointF, across.tolist(), down.tolist())]
            ink.polygon(points, theme.tint(theme.muted, _TOP_STRENGTH * level / _LEVELS))
            ink.strokes([*map(QLineF, points, points[1:] + points[:1])], theme.tint(theme.muted, _LINE_STRENGTH))

    def _draw_gradient(self, ink: Ink, view: View, axes: Axes, paths: list[Floats]) -> None:
        gradient = self.scene.gradient
        if gradient is None:
            return
        refs = gradient(view.index)
        x, y = (ink.glide(("gradient", axis), float(ref.number)) for axis, ref in enumerate(refs))
        steepest = max(self._first_slope, math.hypot(x, y))
        if not steepest:
            return
        start = axes.point(*paths[0][-1])
        arrow = QLineF(start, start + QPointF(x, -y) * (_FIRST_GRADIENT * axes.body.height() / steepest))
        draw_arrow(ink, arrow, ink.theme.text, 2.6)
        text = tr("gradient") + f" ({view.text(refs[0])}{comma()}{view.text(refs[1])})"
        labeller = Labeller(ink, axes.body)
        for points in paths:
            corners = [axes.point(x, y) for x, y in points[:: len(points) // _MOST_AVOIDED + 1].tolist()]
            labeller.keep_off(*map(QLineF, corners, corners[1:]))
        labeller.keep_off(arrow)
        ways = (QPointF(1, 0), QPointF(-1, 0))
        places = [(arrow.p2() + way * distance, way) for distance in _LABEL_DISTANCES for way in ways]
        rect = labeller.write(places, text, ink.theme.text)
        if rect:
            second_width = text_width(view.text(refs[1]) + ")", LABEL_SIZE, bold=True)
            ink.hit(rect, refs[0])
            ink.hit(rect.adjusted(rect.width() - second_width, 0, 0, 0), refs[1])

    def _path_shapes(self, paths: list[Floats], theme: Theme) -> list[Shape]:
        """The first path lies on top. One with several updates in an iteration has a thin line for the latest ones."""
        shapes = []
        for place, points in reversed(list(enumerate(paths))):
            per_step = self.scene.paths[place].per_step
            look = _path_look(place, theme)
            steps = points[::per_step]
            if per_step > 1:
                latest = points[-per_step - 1 :]
                shapes.append(Shape(latest[:, 0], latest[:, 1], Look(theme.tint(look.colour, 0.6), 1)))
            shapes.append(Shape(steps[:, 0], steps[:, 1], look))
        return shapes

    def _legend(self, ink: Ink, width: float) -> Legend:
        theme = ink.theme
        entries = []
        for place, path in enumerate(self.scene.paths):
            look = _path_look(place, theme)
            entries.append(LegendEntry(path.label, line_swatch(look.colour, 2, look.dashes), look.colour))
        shade = box_swatch(theme.tint(theme.muted, _TOP_STRENGTH))
        entries.append(LegendEntry(tr("A stronger shade is higher up the hill."), shade))
        return Legend(entries, width)


def _around(corners: Floats) -> Floats:
    """Put the corners of a convex polygon in order."""
    offsets = corners - corners.mean(axis=0)
    return corners[np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))]


def _walked(points: Floats, updates: float) -> Floats:
    """Return a path as far as so many updates take it, which need not be a whole number."""
    whole = int(updates)
    if whole == updates or whole + 1 >= len(points):
        return points[: whole + 1]
    between = points[whole] + (updates - whole) * (points[whole + 1] - points[whole])
    return np.vstack([points[: whole + 1], between])


def _path_look(place: int, theme: Theme) -> Look:
    """A path looks like its training's curve."""
    return Look(theme.series(place), 2.2, _CURVE_DASHES[place % len(_CURVE_DASHES)])
