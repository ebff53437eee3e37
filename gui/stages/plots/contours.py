"""The objective over two weights as contours, with the paths that training took."""

from functools import cached_property
from itertools import pairwise

import numpy as np
from pyqtgraph import isocurve
from PySide6.QtCore import QLineF, QRectF

from algorithms.engines.arrays import Floats
from algorithms.language import tr
from algorithms.linear.scenes import ContourScene
from gui.drawing.ink import Ink
from gui.drawing.view import View
from gui.stages.axes import Axes
from gui.stages.stage import Stage

_LEVELS, _LEGEND, _DOTTED = 11, 190, 120


class ContourStage(Stage[ContourScene]):
    @cached_property
    def _lines(self) -> list[Floats]:
        """From the lowest: [segment, end, axis]. Their heights crowd towards the top, so they lie evenly apart."""
        heights, (low, high) = self.scene.heights(), self.scene.bounds
        levels = np.quantile(heights, 1 - np.linspace(0.95, 0.07, _LEVELS) ** 2)
        cells = (np.array(isocurve(heights, level), float).reshape(-1, 2, 2) for level in levels)
        return [low + (each - 0.5) / (len(heights) - 1) * (high - low) for each in cells]

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene, theme = self.scene, ink.theme
        axes = Axes(QRectF(0, 0, width - _LEGEND, height), scene.bounds, fill=False)
        axes.draw(ink, scene.axes)
        for number, segments in enumerate(self._lines):
            lines = [QLineF(axes.point(*a), axes.point(*b)) for a, b in segments.tolist()]
            ink.strokes(lines, theme.tint(theme.muted, 0.3 + 0.7 * number / _LEVELS), 1.1)
        x, colours = (
            axes.rect.right() + 24,
            (theme.earlier, theme.transition, theme.emission, theme.path, theme.changed),
        )
        ink.text(x, 16, tr("Darker contours are higher."), 11, theme.muted, fit=width - x)
        for place, (label, path, per_step) in reversed(list(enumerate(scene.paths))):
            points, colour = [axes.point(*each) for each in path[: view.index * per_step + 1].tolist()], colours[place]
            ink.strokes(
                [QLineF(a, b) for a, b in pairwise(points)],
                colour,
                2 - 0.6 * bool(place),
                place % 2 == 1,
            )
            for point in points[::per_step] if len(points) <= _DOTTED * per_step else ():
                ink.box(QRectF(point.x() - 2.5, point.y() - 2.5, 5, 5), colour, radius=2.5)
            ink.box(QRectF(points[-1].x() - 6, points[-1].y() - 6, 12, 12), None, colour, 2, 6)
            y = 42 + 20 * place
            ink.strokes([QLineF(x, y, x + 18, y)], colour, 2, place % 2 == 1)
            ink.text(x + 24, y, label, 11, fit=width - x - 26)
