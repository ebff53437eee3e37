"""Examples with two numbers each as points, and the regions that the weights give to each class."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Self

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.display.formats import number_text
from algorithms.engines.arrays import Floats
from algorithms.language import comma, tr
from algorithms.linear.scenes import PlaneScene
from algorithms.steps.tables import Edits
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.lettering import elided, text_width
from gui.drawing.view import View
from gui.stages.axes import Axes
from gui.stages.stage import Stage

_LEGEND, _RADIUS, _CORNERS = 26, 6.5, (24, 4, 3, 5, 6)


def clipped(polygon: Sequence[Floats], line: Floats) -> list[Floats]:
    """The part of a convex polygon where line · (x, y, 1) ≥ 0."""
    kept = []
    for a, b in zip(polygon, [*polygon[1:], *polygon[:1]], strict=True):
        first, second = a @ line, b @ line
        kept += [a] * bool(first >= 0)
        kept += [a + (b - a) * first / (first - second)] if first * second < 0 else []
    return kept


class PlaneStage(Stage[PlaneScene]):
    def __init__(self, scene: PlaneScene) -> None:
        super().__init__(scene)
        self._adding, self._bounds = len(scene.labels) - 1, self._around(scene.points)

    @staticmethod
    def _around(points: Floats) -> Floats:
        low, high = points.min(axis=0), points.max(axis=0)
        margin = float((high - low).max()) * 0.18 or 1
        return np.array([low - margin, high + margin])

    def take_over(self, old: Self) -> None:
        """The axes stay put while the user moves points about."""
        super().take_over(old)
        if old.scene.labels == self.scene.labels and abs(len(old.scene.points) - len(self.scene.points)) <= 1:
            self._adding = old._adding
            if len(np.unique(np.vstack([old.scene.points, self.scene.points]), axis=0)) <= len(self.scene.points) + 1:
                self._bounds = np.array(
                    [
                        np.minimum(old._bounds[0], self.scene.points.min(axis=0)),
                        np.maximum(old._bounds[1], self.scene.points.max(axis=0)),
                    ]
                )

    def _colour(self, ink: Ink, label: int) -> QColor:
        theme = ink.theme
        return (theme.earlier, theme.transition, theme.emission, theme.path, theme.changed)[label % len(_CORNERS)]

    def _marker(self, ink: Ink, centre: QPointF, label: int) -> None:
        """Classes differ in their shape as well as their colour."""
        corners = _CORNERS[label % len(_CORNERS)]
        angles, radius = np.arange(corners) * math.tau / corners, _RADIUS * (1 + 1.2 / corners)
        ink.polygon([centre + QPointF(math.sin(a), -math.cos(a)) * radius for a in angles], self._colour(ink, label))

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene, theme, middle = self.scene, ink.theme, self._bounds.mean(axis=0)
        axes = Axes(
            QRectF(0, _LEGEND, width, height - _LEGEND), middle + (self._bounds - middle) / self.zoom, fill=True
        )
        scores, rect = scene.scores(view.index), axes.rect
        with ink.frame(rect):
            for region, label in self._regions(axes, scores):
                ink.polygon(region, theme.tint(self._colour(ink, label), 0.11))
        axes.draw(ink, scene.axes)
        with ink.frame(rect):
            for weights, colour, dashed in ((scene.before(view.index), theme.muted, True), (scores, theme.text, False)):
                for region, _ in self._regions(axes, weights)[: -1 if len(scene.labels) == 2 else None]:
                    sides = [QLineF(a, b) for a, b in zip(region, [*region[1:], region[0]], strict=True)]
                    ink.strokes(sides, colour, 1.2 if dashed else 2, dashed)
            if scene.put:
                ink.add(Hit(rect, place=ink.in_own_units(partial(self._put, axes, None))))
            for example, (label, (x, y)) in enumerate(zip(scene.classes, scene.points.tolist(), strict=True)):
                spot = QRectF(0, 0, 24, 24)
                spot.moveCenter(axes.point(x, y))
                self._marker(ink, spot.center(), label)
                if example == scene.current(view.index):
                    ink.box(spot, None, theme.text, 2, 12)
                drop = ink.in_own_units(partial(self._put, axes, example)) if scene.put else None
                ink.add(
                    Hit(
                        spot.adjusted(3, 3, -3, -3),
                        tip=f"{scene.labels[label]}: {number_text(x, 'g')}{comma()}{number_text(y, 'g')}",
                        drop=drop,
                    )
                )
        self._legend(ink, width)

    def _regions(self, axes: Axes, scores: Floats) -> list[tuple[list[QPointF], int]]:
        """A little larger than the picture, so that their outer sides are cut off. Ties go to the first class."""
        rect, found = axes.rect.adjusted(-9, -9, 9, 9), []
        corners = [
            np.array([*axes.values(p), 1])
            for p in (rect.topLeft(), rect.topRight(), rect.bottomRight(), rect.bottomLeft())
        ]
        for label in range(scores.shape[1]):
            region = corners
            for other, line in enumerate((scores[:, label, None] - scores).T):
                region = clipped(region, line) if line.any() or other >= label else []
            found += [([axes.point(x, y) for x, y, _ in region], label)] * bool(region)
        return found

    def _put(self, axes: Axes, example: int | None, point: QPointF) -> Edits:
        assert self.scene.put is not None
        places = max(0, math.ceil(math.log10(axes.unit / 8)))
        x, y = (round(value, places) + 0.0 for value in axes.values(point))
        return self.scene.put(example, self._adding if example is None else self.scene.classes[example], x, y)

    def _legend(self, ink: Ink, width: float) -> None:
        x, theme = 52.0, ink.theme
        for label, name in enumerate(self.scene.labels[: len(_CORNERS)]):
            name = elided(name, 12, 70)
            rect = QRectF(x, 2, text_width(name, 12) + 34, _LEGEND - 4)
            if self.scene.put:
                ink.box(rect, theme.panel, theme.text if label == self._adding else None)
                ink.hit(rect, action=partial(setattr, self, "_adding", label), tip=tr("New points get this class"))
            self._marker(ink, QPointF(x + 13, rect.center().y()), label)
            ink.text(x + 26, rect.center().y(), name, 12)
            x = rect.right() + 6
        hint = tr("Click to add a point, or drag one.") if self.scene.put else ""
        ink.text(width - 14, _LEGEND / 2, hint, 12, theme.muted, Align.RIGHT, fit=max(width - x - 20, 1))
