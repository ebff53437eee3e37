"""The pictures of what a classifier learns, for the perceptron and for gradient ascent alike."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.language import mark, tr
from algorithms.linear.model import Weights
from algorithms.linear.scenes.listing import ListingScene
from algorithms.linear.scenes.panels import Panel, PanelsScene
from algorithms.linear.scenes.plane import Moment, PlaneScene, VectorsScene
from algorithms.linear.scenes.weights import LinearWeightsScene, SignedBar, sides_of
from algorithms.linear.texts import TextTask
from algorithms.scenes.plots import Plot, PlotScene
from algorithms.steps.quantities import shown
from algorithms.steps.runs import Scene

_CURVES_WIDTH = 204
_LARGE_CURVE_WIDTH = 236
_PLANE_WIDTH = 340
_VECTORS_WIDTH = 280
_EXAMPLES_WIDTH = 382
_WEIGHTS_WIDTH = 296
_CLASSES_WIDTH = 100
_OPPOSITE = 1e-6
"""Two weights are each other's opposites if their sum is no more than this share of the largest weight."""


def plane_panels(plane: PlaneScene, curves: PlotScene, vectors: VectorsScene | None = None) -> Scene:
    """The points with the boundary, beside the weight vector and the curves."""
    panels = [Panel(plane, _PLANE_WIDTH)]
    if vectors:
        panels.append(Panel(vectors, _VECTORS_WIDTH, rank=1))
    panels.append(Panel(curves.small(), _CURVES_WIDTH, rank=2))
    return PanelsScene.of("plane", mark("Plane"), panels)


def weights_panels(examples: ListingScene, weights: LinearWeightsScene, curves: PlotScene) -> Scene:
    """The examples, the weights, and the curves."""
    panels = [
        Panel(examples, _EXAMPLES_WIDTH, rank=1),
        Panel(weights, _WEIGHTS_WIDTH if weights.sides else _WEIGHTS_WIDTH + _CLASSES_WIDTH),
        Panel(curves.small(), _CURVES_WIDTH, rank=2),
    ]
    return PanelsScene.of("weights", mark("Weights"), panels)


def overfitting_panels(examples: ListingScene, weights: LinearWeightsScene, curves: PlotScene) -> Scene:
    """With development data, the point is how the two curves part. So they get the room, and go last."""
    panels = [
        *(Panel(_alone(curves, plot), _LARGE_CURVE_WIDTH) for plot in curves.plots(0, ())),
        Panel(examples, _EXAMPLES_WIDTH, rank=1),
        Panel(weights, _WEIGHTS_WIDTH if weights.sides else _WEIGHTS_WIDTH + _CLASSES_WIDTH, rank=2),
    ]
    return PanelsScene.of("weights", mark("Weights"), panels)


def _alone(curves: PlotScene, plot: Plot) -> PlotScene:
    return replace(curves.small(), plots=lambda index, watched: [plot])


class WeightBars:
    """Chooses the weights that are worth a bar at a step: those of the current example, and then the largest."""

    def __init__(
        self,
        task: TextTask,
        moment: Callable[[int], Moment],
        final: Weights,
        others: Sequence[tuple[str, Callable[[int], Floats]]] = (),
    ) -> None:
        """Each of the `others` is the name of a training, and gives its matrix at a step."""
        self._task = task
        self._moment = moment
        self._final = final
        self._others = others
        self._columns: list[int] = np.flatnonzero(task.free.any(axis=0)).tolist()
        self._is_mirrored = len(self._columns) == len(task.space.labels) == 2 and _are_opposite(final.matrix)
        if self._is_mirrored:
            self._columns = [0]

    def scene(self, title: str = "") -> LinearWeightsScene:
        """The `title` tells this training from the others."""
        space = self._task.space
        heading = tr("Weights")
        if self._is_mirrored:
            heading = tr("Weights of {name}", name=space.names[0])
        drawn = self._final.matrix[:, self._columns]
        return LinearWeightsScene(
            heading=heading,
            classes=space.names,
            sides=sides_of(space, self._columns),
            bars=lru_cache(maxsize=2)(self._bars),
            count=len(space.rows) * len(self._columns),
            extent=(float(drawn.min(initial=0)), float(drawn.max(initial=0))),
            trainings=[title, *(name for name, _ in self._others)] if self._others else (),
        )

    def _bars(self, index: int, room: int) -> list[SignedBar]:
        moment = self._moment(index)
        space = self._task.space
        matrices = [matrix_at(index) for _, matrix_at in self._others]
        bars = []
        for row, column in self._cells(moment, room):
            feature = row * len(space.labels) + column
            before = moment.before.ref(feature) if moment.before else None
            others = [float(matrix.flat[feature]) for matrix in matrices]
            is_lit = self._is_mirrored and row == moment.row
            bars.append(SignedBar(shown(*space.cue(row)), column, moment.result.ref(feature), before, others, is_lit))
        return bars

    def _cells(self, moment: Moment, room: int) -> list[tuple[int, int]]:
        """The row and the column of each bar. The weights before an update decide, so that the rows stand still."""
        matrix = (moment.before or moment.result).matrix[:, self._columns]
        sizes = np.abs(matrix)
        if moment.before and moment.example is not None:
            sizes[self._task.rows_of(moment.example)] += sizes.max() + 1
            changes = moment.weights.matrix[moment.row, self._columns] != matrix[moment.row]
            sizes[moment.row, changes] = np.inf
        sizes = sizes[1:].ravel()  # Row 0 stands for the unknown cues.
        most = min(room, len(sizes))
        if not most:
            return []
        candidates = np.flatnonzero(sizes >= np.partition(sizes, -most)[-most])
        chosen = np.sort(candidates[np.argsort(-sizes[candidates], kind="stable")[:most]])
        rows, places = np.divmod(chosen + len(self._columns), len(self._columns))
        order = np.argsort(-matrix[rows, 0], kind="stable")
        return [(int(rows[bar]), self._columns[places[bar]]) for bar in order]


def _are_opposite(matrix: Floats) -> bool:
    """Training from 0 gives each of two classes the opposite of the other's weights."""
    return bool(np.abs(matrix.sum(axis=1)).max() <= _OPPOSITE * np.abs(matrix).max())
