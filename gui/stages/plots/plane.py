"""Examples with two numbers each as points, and the regions that the weights give to each class."""

import math
from collections.abc import Sequence
from functools import cache, partial
from itertools import pairwise
from typing import Self

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor

from algorithms.display.formats import number_text
from algorithms.engines.arrays import Floats
from algorithms.language import comma, tr
from algorithms.linear.scenes import PlaneScene
from algorithms.steps.tables import Edits
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.legend import Button, Legend, LegendEntry, Swatch
from gui.drawing.lettering import elided
from gui.drawing.viewport import Stretch, Viewport
from gui.stages.plots.equal_axes import LEFT_MARGIN, body_in, draw_equal_axes, lay_out_equal_axes
from gui.stages.plots.plotter import RIGHT_MARGIN, Axes, next_plotter
from gui.stages.plots.shapes import Look, Shape
from gui.stages.plots.zooming import AxesStage
from gui.state.theme import Theme
from gui.state.view import View

_LEGEND = 26
_RADIUS = 6.5
_CORNERS = (24, 4, 3, 5, 6)
"""How many corners the marker of each class has. The first looks like a circle."""
_OVERHANG = 2
"""The user may look this many widths of the picture beyond the points, to add new ones there."""
_PLACING_PRECISION = 8
"""A point that the user places is rounded, by no more than about this many pixels."""


def clipped(polygon: Sequence[Floats], line: Floats) -> list[Floats]:
    """Return the part of a convex polygon where line · (x, y, 1) ≥ 0."""
    kept = []
    for start, end in zip(polygon, [*polygon[1:], *polygon[:1]], strict=True):
        at_start = start @ line
        at_end = end @ line
        if at_start >= 0:
            kept.append(start)
        if at_start * at_end < 0:
            kept.append(start + (end - start) * at_start / (at_start - at_end))
    return kept


class PlaneStage(AxesStage[PlaneScene]):
    """The user can drag the examples about, and add new ones with a click."""

    def __init__(self, scene: PlaneScene) -> None:
        super().__init__(scene)
        self.viewport = _roomy_viewport()
        self._new_class = len(scene.labels) - 1
        self._bounds = _bounds_around(scene.points)

    def take_over(self, old: Self) -> None:
        """The axes stay put while the user moves or adds one point at a time."""
        points = self.scene.points
        if old.scene.labels != self.scene.labels or abs(len(old.scene.points) - len(points)) > 1:
            return
        self._new_class = old._new_class
        distinct = np.unique(np.vstack([old.scene.points, points]), axis=0)
        if len(distinct) > len(points) + 1:
            return
        super().take_over(old)
        self._bounds = old._bounds
        if self.viewport == _roomy_viewport():
            low = np.minimum(old._bounds[0], points.min(axis=0))
            high = np.maximum(old._bounds[1], points.max(axis=0))
            self._bounds = np.array([low, high])

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        theme = ink.theme
        plotter = next_plotter(ink)
        body = body_in(QRectF(0, _LEGEND, width, height - _LEGEND))
        axes = lay_out_equal_axes(plotter, body, self._bounds, scene.axes, self.viewport)
        regions = _regions(axes, scene.scores(view.index))
        with ink.frame(body):
            for label, corners in regions.items():
                ink.polygon([axes.point(x, y) for x, y in corners], theme.tint(_colour(label, theme), 0.11))
        draw_equal_axes(ink, plotter, axes, self.viewport)
        regions_before = _regions(axes, scene.before(view.index))
        borders = [
            _borders(axes, regions_before, Look(theme.muted, 1.2, Qt.PenStyle.DashLine, segments=True)),
            _borders(axes, regions, Look(theme.text, 2, segments=True)),
        ]
        with ink.frame(body):
            plotter.draw_shapes(ink, axes, borders)
            self._draw_examples(ink, axes, scene.current(view.index))
        self._draw_legend(ink, width)

    def _draw_examples(self, ink: Ink, axes: Axes, current: int | None) -> None:
        scene = self.scene
        if scene.put:
            ink.add(Hit(axes.body, place=ink.in_own_units(partial(self._put, axes, None))))
        for example, (label, (x, y)) in enumerate(zip(scene.classes, scene.points.tolist(), strict=True)):
            centre = axes.point(x, y)
            _draw_marker(label, ink, centre)
            if example == current:
                ink.circle(centre, 12, border=ink.theme.text, width=2)
            handle = QRectF(centre.x() - 9, centre.y() - 9, 18, 18)
            tip = f"{scene.labels[label]}: {number_text(x, 'g')}{comma()}{number_text(y, 'g')}"
            drop = ink.in_own_units(partial(self._put, axes, example)) if scene.put else None
            ink.add(Hit(handle, tip=tip, drop=drop))

    def _put(self, axes: Axes, example: int | None, point: QPointF) -> Edits:
        """Return the edits that move an example to a point of the stage, or that add a new one there."""
        assert self.scene.put is not None
        places = max(0, math.ceil(math.log10(axes.to_stage.m11() / _PLACING_PRECISION)))
        x, y = (round(value, places) + 0.0 for value in axes.values(point))  # Adding 0.0 turns −0.0 into 0.0.
        label = self._new_class if example is None else self.scene.classes[example]
        return self.scene.put(example, label, x, y)

    def _draw_legend(self, ink: Ink, width: float) -> None:
        entries = []
        for label, name in enumerate(self.scene.labels[: len(_CORNERS)]):
            button = None
            if self.scene.put:
                choose = partial(self._choose_class, label)
                button = Button(choose, tr("New points get this class"), chosen=label == self._new_class)
            swatch = Swatch(16, partial(_draw_marker, label))
            entries.append(LegendEntry(elided(name, 13, 90), swatch, button=button))
        room = width - LEFT_MARGIN - RIGHT_MARGIN
        legend = Legend(entries, room, most_lines=1, line_height=_LEGEND)
        legend.draw(ink, LEFT_MARGIN + 5, top=0)
        if self.scene.put:
            hint = tr("Click to add a point, or drag one.")
            free = max(room - legend.width - 20, 1)
            ink.text(width - RIGHT_MARGIN, _LEGEND / 2, hint, 13, ink.theme.muted, Align.RIGHT, fit=free)

    def _choose_class(self, label: int) -> None:
        self._new_class = label


def _roomy_viewport() -> Viewport:
    return Viewport(Stretch(overhang=_OVERHANG), Stretch(overhang=_OVERHANG))


def _bounds_around(points: Floats) -> Floats:
    low = points.min(axis=0)
    high = points.max(axis=0)
    margin = float((high - low).max()) * 0.18 or 1
    return np.array([low - margin, high + margin])


def _regions(axes: Axes, scores: Floats) -> dict[int, Floats]:
    """Return the corners of the region where each class wins, [corner, axis]. Ties go to the first class.

    The regions are a little larger than the picture, so that their outer sides are cut off.
    """
    rect = axes.body.adjusted(-9, -9, 9, 9)
    corners = (rect.topLeft(), rect.topRight(), rect.bottomRight(), rect.bottomLeft())
    everything = [np.array([*axes.values(corner), 1]) for corner in corners]
    regions = {}
    for label in range(scores.shape[1]):
        region = everything
        for other, border in enumerate((scores[:, label, None] - scores).T):
            loses_a_tie = other < label and not border.any()
            region = [] if loses_a_tie else clipped(region, border)
        if region:
            regions[label] = np.array(region)[:, :2]
    return regions


def _borders(axes: Axes, regions: dict[int, Floats], look: Look) -> Shape:
    """Return the sides of the regions that cross the picture. Each is drawn once, so that its dashes stay clear."""
    sides = {}
    for corners in regions.values():
        for start, end in pairwise([*corners.tolist(), corners[0].tolist()]):
            middle = (axes.point(*start) + axes.point(*end)) / 2
            if axes.body.adjusted(-8, -8, 8, 8).contains(middle):
                sides[round(middle.x(), 2), round(middle.y(), 2)] = (start, end)
    ends = np.array(list(sides.values())).reshape(-1, 2)
    return Shape(ends[:, 0], ends[:, 1], look)


def _colour(label: int, theme: Theme) -> QColor:
    return theme.series(label % len(_CORNERS))


def _draw_marker(label: int, ink: Ink, centre: QPointF) -> None:
    """Classes differ in their shape as well as their colour."""
    corners = _marker_corners(_CORNERS[label % len(_CORNERS)])
    ink.polygon([centre + corner for corner in corners], _colour(label, ink.theme))


@cache
def _marker_corners(count: int) -> list[QPointF]:
    radius = _RADIUS * (1 + 1.2 / count)
    angles = (corner * math.tau / count for corner in range(count))
    return [QPointF(math.sin(angle), -math.cos(angle)) * radius for angle in angles]
