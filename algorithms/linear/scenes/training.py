"""The pictures of what a classifier learns, for the perceptron and for gradient ascent alike."""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.language import mark, tr
from algorithms.linear.model import Weights
from algorithms.linear.scenes.listing import ListingScene
from algorithms.linear.scenes.panels import Panel, PanelsScene
from algorithms.linear.scenes.plane import Moment, PlaneScene, VectorsScene
from algorithms.linear.scenes.weights import LinearWeightsScene, SignedBar, sides_of
from algorithms.linear.texts import TextTask
from algorithms.scenes.plots import PlotScene
from algorithms.steps.quantities import shown
from algorithms.steps.runs import Scene

_CURVES_WIDTH = 204
_PLANE_WIDTH = 340
_VECTORS_WIDTH = 280
_EXAMPLES_WIDTH = 388
_WEIGHTS_WIDTH = 238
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
        Panel(weights, _WEIGHTS_WIDTH),
        Panel(curves.small(), _CURVES_WIDTH, rank=2),
    ]
    return PanelsScene.of("weights", mark("Weights"), panels)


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
        for row in self._rows(moment, max(room // max(len(self._columns), 1), 1)).tolist():
            for column in self._columns:
                feature = row * len(space.labels) + column
                before = moment.before.ref(feature) if moment.before else None
                others = [float(matrix.flat[feature]) for matrix in matrices]
                is_lit = self._is_mirrored and row == moment.row
                name = shown(*space.cue(row))
                bars.append(SignedBar(name, column, moment.result.ref(feature), before, others, is_lit))
        return bars[:room]

    def _rows(self, moment: Moment, most: int) -> Ints:
        """The rows are chosen and sorted by the weights before an update, so that they stand still during it."""
        matrix = (moment.before or moment.result).matrix[:, self._columns]
        sizes = np.abs(matrix).max(axis=1, initial=0)
        if moment.example is not None and moment.is_mistake:
            sizes[self._task.rows_of(moment.example)] += sizes.max() + 1
        if moment.row is not None:
            sizes[moment.row] = np.inf
        sizes[0] = -1  # This is the row of the unknown cues.
        most = min(most, len(sizes) - 1)
        if not most or not self._columns:
            return np.empty(0, dtype=int)
        candidates = np.flatnonzero(sizes >= np.partition(sizes, -most)[-most])
        rows = np.sort(candidates[np.argsort(-sizes[candidates], kind="stable")[:most]])
        return rows[np.argsort(-matrix[rows, 0], kind="stable")]


def _are_opposite(matrix: Floats) -> bool:
    """Training from 0 gives each of two classes the opposite of the other's weights."""
    return bool(np.abs(matrix.sum(axis=1)).max() <= _OPPOSITE * np.abs(matrix).max())
