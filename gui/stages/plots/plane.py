"""Examples with two numbers each as points, and the regions that the weights give to each class."""

import math
from dataclasses import replace
from functools import cache, partial
from typing import Self

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor

from algorithms.display.formats import number_text
from algorithms.engines.arrays import Floats
from algorithms.language import comma, tr
from algorithms.linear.model import Weights
from algorithms.linear.scenes.plane import Moment, PlaneScene
from algorithms.steps.tables import Edits
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.legend import Button, Legend, LegendEntry, Swatch
from gui.drawing.lettering import SMALLEST_TEXT, elided, text_width
from gui.drawing.viewport import Stretch, Viewport
from gui.stages.classifying.numbers import step_in_question
from gui.stages.plots.arrows import Labeller, draw_arrow
from gui.stages.plots.equal_axes import body_in, draw_equal_axes, lay_out_equal_axes
from gui.stages.plots.plotter import RIGHT_MARGIN, Axes, next_plotter
from gui.stages.plots.regions import borders_of, regions_of
from gui.stages.plots.zooming import AxesStage
from gui.state.view import View

_LEGEND = 26
_LEGEND_INDENT = 7
_LONGEST_NAME = 110
_REGION_STRENGTH = 0.11
_NORMAL_LENGTH = 52
_RIGHT_ANGLE = 9
_RING = 13
_AROUND = (QPointF(1, 0), QPointF(-1, 0), QPointF(0, -1), QPointF(0, 1))
_PLACES_ALONG_BORDER = (0.12, 0.88, 0.22, 0.78, 0.35, 0.65, 0.5)
_RADIUS = 6.5
_CORNERS = (24, 4, 3, 5, 6)
"""How many corners the marker of each class has. The first looks like a circle."""
_OVERHANG = 2
"""The user may look this many widths of the picture beyond the points, to add new ones there."""
_PLACING_PRECISION = 8
"""A point that the user places is rounded, by no more than about this many pixels."""


def features_of(scene: PlaneScene, label: int) -> list[int]:
    """Return a class's features for the two axes, and for the bias if there is one."""
    return [row * len(scene.labels) + label for row in scene.rows if row]


def visible_weights(view: View, scene: PlaneScene, moment: Moment) -> Weights:
    """Return the weights of a moment. During an update, each keeps its old value until its own step."""
    if moment.before is None:
        return moment.weights
    features = [feature for label in range(len(scene.labels)) for feature in features_of(scene, label)]
    waiting = [feature for feature in features if not view.known(moment.weights.ref(feature).quantity)]
    if not waiting:
        return moment.weights
    matrix = moment.weights.matrix.copy()
    matrix.flat[waiting] = moment.before.matrix.flat[waiting]
    return moment.before if np.array_equal(matrix, moment.before.matrix) else replace(moment.weights, matrix=matrix)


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
        moment = scene.moment(step_in_question(view))
        weights = visible_weights(view, scene, moment)
        mean = moment.mean() if moment.mean else None
        plotter = next_plotter(ink)
        body = body_in(QRectF(0, _LEGEND, width, height - _LEGEND), self._bounds)
        axes = lay_out_equal_axes(plotter, body, self._bounds, scene.axes, self.viewport)
        scores = self._gliding_scores(ink, weights, "θ")
        regions = regions_of(axes, scores)
        mean_regions = regions_of(axes, self._gliding_scores(ink, mean, "mean")) if mean else {}
        shaded = mean_regions if mean and moment.mean_is_result else regions
        with ink.frame(body):
            for label, corners in shaded.items():
                ink.polygon([axes.point(x, y) for x, y in corners], theme.tint(theme.rival(label), _REGION_STRENGTH))
        draw_equal_axes(ink, view, self, plotter, axes)
        borders = borders_of(axes, regions)
        mean_borders = borders_of(axes, mean_regions)
        old_borders = []
        if moment.before and weights is not moment.before:
            old_borders = borders_of(axes, regions_of(axes, moment.before.matrix[scene.rows]))
        with ink.frame(body):
            ink.strokes(old_borders, theme.muted, 1.4, dashed=True)
            ink.strokes(mean_borders, theme.path, 3)
            ink.strokes(borders, theme.text, 2.2)
            handles = self.kept.draw(ink, view, "examples", axes, partial(self._draw_examples, ink, axes))
            labeller = Labeller(ink, body, handles)
            labeller.keep_off(*borders, *mean_borders)
            if len(scene.labels) == 2 and borders:
                self._draw_normal(ink, borders[0], scores, labeller)
            self._draw_current(ink, view, axes, moment, labeller)
            if mean:
                self._name_border(ink, mean_borders, tr("mean"), mean, theme.path, labeller, from_left=True)
                self._name_border(ink, borders, tr("last"), weights, theme.text, labeller, from_left=False)
            if old_borders:
                labeller.beside(old_borders[0], tr("before"), theme.muted, _PLACES_ALONG_BORDER)
        self.kept.draw(ink, view, "legend", (width, self._new_class), partial(self._draw_legend, ink, width))

    def _gliding_scores(self, ink: Ink, weights: Weights, name: str) -> Floats:
        """Return each class's score as a · x + b · y + c: [a b c, class]."""
        scores = weights.matrix[self.scene.rows]
        gliding = [ink.glide(("plane", name, place), value) for place, value in enumerate(scores.ravel().tolist())]
        return np.reshape(gliding, scores.shape)

    def _draw_normal(self, ink: Ink, border: QLineF, scores: Floats, labeller: Labeller) -> None:
        """The weight vector stands at a right angle on the border, and points to the second class."""
        x, y = (scores[:2, 1] - scores[:2, 0]).tolist()
        way = QPointF(x, -y) / math.hypot(x, y)
        along = QPointF(-way.y(), way.x())
        foot = border.center()
        arrow = QLineF(foot, foot + way * _NORMAL_LENGTH)
        corner = [foot + along * _RIGHT_ANGLE, foot + (along + way) * _RIGHT_ANGLE, foot + way * _RIGHT_ANGLE]
        ink.polyline(corner, ink.theme.text, 1, Qt.PenStyle.SolidLine)
        draw_arrow(ink, arrow, ink.theme.text, 3)
        labeller.keep_off(arrow)
        has_one_vector = not scores[:, 0].any()
        labeller.at_tip(arrow, "θ" if has_one_vector else self.scene.labels[1], ink.theme.text)

    def _name_border(
        self,
        ink: Ink,
        borders: list[QLineF],
        name: str,
        weights: Weights,
        colour: QColor,
        labeller: Labeller,
        from_left: bool,
    ) -> None:
        """Two borders that run close together are named at opposite ends."""
        if borders:
            text = f"{name}: " + tr("{count} wrong", count=number_text(self.scene.mistakes(weights)))
            border = max(borders, key=QLineF.length)
            if (border.dx() > 0) != from_left:
                border = QLineF(border.p2(), border.p1())
            rect = labeller.beside(border, text, colour, sorted(_PLACES_ALONG_BORDER))
            if rect:
                ink.hit(rect, tip=tr("So many of the points lie on the wrong side of this line."))

    def _draw_current(self, ink: Ink, view: View, axes: Axes, moment: Moment, labeller: Labeller) -> None:
        """Ring the example that is looked at. After a mistake, its arrow from the origin is what the update adds."""
        if moment.example is None:
            return
        theme = ink.theme
        centre = axes.point(*self.scene.points[moment.example])
        is_judged = moment.prediction is not None and view.known(moment.prediction.quantity)
        is_wrong = is_judged and moment.is_mistake
        if moment.before:
            colour = theme.rival(self.scene.classes[moment.example])
            arrow = QLineF(axes.point(0, 0), centre)
            arrow.setLength(max(arrow.length() - _RING, 0))
            draw_arrow(ink, arrow, colour, 2.6)
            labeller.beside(arrow, "x", colour, shares=(0.5, 0.7, 0.3))
            labeller.keep_off(arrow)
        ink.circle(centre, _RING, border=theme.error if is_wrong else theme.text, width=2.4)
        if is_judged and not moment.before:
            text, colour = (tr("✕ wrong"), theme.error) if is_wrong else (tr("✓ right"), theme.text)
            rect = labeller.write([(centre + way * _RING, way) for way in _AROUND], text, colour)
            if rect:
                ink.hit(rect, moment.prediction)

    def _draw_examples(self, ink: Ink, axes: Axes) -> list[QRectF]:
        """Draw the points, and return their places."""
        scene = self.scene
        if scene.put:
            ink.add(Hit(axes.body, place=ink.in_own_units(partial(self._put, axes, None))))
        handles = []
        for example, (label, (x, y)) in enumerate(zip(scene.classes, scene.points.tolist(), strict=True)):
            centre = axes.point(x, y)
            _draw_marker(label, ink, centre)
            handle = QRectF(centre.x() - 9, centre.y() - 9, 18, 18)
            tip = f"{scene.labels[label]}: {number_text(x, 'g')}{comma()}{number_text(y, 'g')}"
            drop = ink.in_own_units(partial(self._put, axes, example)) if scene.put else None
            ink.add(Hit(handle, tip=tip, drop=drop))
            handles.append(handle)
        return handles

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
            entries.append(LegendEntry(elided(name, SMALLEST_TEXT, _LONGEST_NAME), swatch, button=button))
        legend = Legend(entries, width - 2 * _LEGEND_INDENT, most_lines=1, line_height=_LEGEND)
        legend.draw(ink, _LEGEND_INDENT, top=0)
        hint = tr("Click to add a point, or drag one.")
        free = width - RIGHT_MARGIN - legend.width - 3 * _LEGEND_INDENT
        if self.scene.put and not ink.still and text_width(hint, SMALLEST_TEXT) <= free:
            ink.text(width - RIGHT_MARGIN, _LEGEND / 2, hint, SMALLEST_TEXT, ink.theme.muted, Align.RIGHT)

    def _choose_class(self, label: int) -> None:
        self._new_class = label


def _roomy_viewport() -> Viewport:
    return Viewport(Stretch(overhang=_OVERHANG), Stretch(overhang=_OVERHANG))


def _bounds_around(points: Floats) -> Floats:
    low = points.min(axis=0)
    high = points.max(axis=0)
    margin = float((high - low).max()) * 0.18 or 1
    return np.array([low - margin, high + margin])


def _draw_marker(label: int, ink: Ink, centre: QPointF) -> None:
    """Classes differ in their shape as well as their colour."""
    corners = _marker_corners(_CORNERS[label % len(_CORNERS)])
    ink.polygon([centre + corner for corner in corners], ink.theme.rival(label))


@cache
def _marker_corners(count: int) -> list[QPointF]:
    radius = _RADIUS * (1 + 1.2 / count)
    angles = (corner * math.tau / count for corner in range(count))
    return [QPointF(math.sin(angle), -math.cos(angle)) * radius for angle in angles]
