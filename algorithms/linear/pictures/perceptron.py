"""The pictures of a perceptron that learns to classify: the plane with its arrows, or the texts with their weights."""

from collections.abc import Callable
from functools import cache, lru_cache, partial

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.engines.optimisers.perceptron import PerceptronTraining
from algorithms.language import tr
from algorithms.linear.model import Weights
from algorithms.linear.perceptron import PREDICTION
from algorithms.linear.pictures.training import WeightBars, plane_panels, weights_panels
from algorithms.linear.scenes.listing import Heading, Line, Listing, ListingScene, Verdict, marked
from algorithms.linear.scenes.plane import Moment, PlaneScene, VectorsScene
from algorithms.linear.texts import TextTask
from algorithms.scenes.plots import PlotScene
from algorithms.steps.expressions import Ref
from algorithms.steps.lazy import Lazy
from algorithms.steps.runs import Scene


class PerceptronPictures:
    """`moment` and `visit_at` take the number of a step."""

    def __init__(
        self,
        task: TextTask,
        training: PerceptronTraining,
        moment: Callable[[int], Moment],
        visit_at: Callable[[int], int],
    ) -> None:
        self._task = task
        self._training = training
        self._epochs = list(training.epochs)
        self._moment = moment
        self._visit_at = visit_at

    def scenes(self, final: Weights, curves: PlotScene, has_mean: bool) -> list[Scene]:
        examples = ListingScene(self._task.space.names, lru_cache(maxsize=2)(self._listing))
        weights = weights_panels(examples, WeightBars(self._task, self._moment, final).scene(), curves)
        plane = self._task.plane(self._moment)
        if plane is None:
            return [weights]
        trained = np.flatnonzero(self._task.free.any(axis=0)).tolist()
        step_name = "x" if self._training.rate == 1 else "η x"
        vectors = VectorsScene(plane, trained, cache(partial(self._reach, plane)), step_name, has_mean)
        return [plane_panels(plane, curves, vectors), weights]

    def _reach(self, plane: PlaneScene) -> Floats:
        """The least and the greatest value that the weights of each axis ever have, with 0 between them."""
        start = self._training.weights_after(0)
        features = np.concatenate([epoch.features for epoch in self._epochs])
        amounts = np.concatenate([epoch.amounts for epoch in self._epochs])
        bounds = np.zeros((2, 2))
        for axis, row in enumerate(plane.rows[:2]):
            for column, first in enumerate(start[row]):
                values = np.cumsum([first, *amounts[features == row * start.shape[1] + column]])
                bounds[0, axis] = min(bounds[0, axis], values.min())
                bounds[1, axis] = max(bounds[1, axis], values.max())
        return bounds

    def _listing(self, index: int) -> Listing:
        """The examples in the order of the current epoch."""
        task = self._task
        epochs_before, current_turn = divmod(self._visit_at(index) - 1, len(task))
        epoch = self._epochs[epochs_before]
        moment = self._moment(index)
        is_visiting = moment.example is not None
        words = () if moment.row is None else task.space.cue(moment.row)

        def line(turn: int) -> Line:
            example = int(epoch.order[turn])
            gold = int(task.answers[example])
            text = task.data.examples[example].text
            pieces = marked(text, words if turn == current_turn else (), task.lowercase)
            return Line(pieces, gold, self._verdict(epochs_before * len(task) + turn + 1, gold))

        heading = Heading(tr("Epoch {number}", number=epochs_before + 1), tr("class y"), tr("predicted z"))
        return Listing.of([(heading, Lazy(len(task), line))], current_turn + 1 if is_visiting else None)

    def _verdict(self, visit: int, gold: int) -> Verdict:
        """A wrong prediction is the class whose weights the update has moved, beside the right one."""
        labels = self._task.space.labels
        guesses = [gold]
        if self._training.is_mistake(visit):
            moved = {feature % len(labels) for feature in self._training.changed_at(visit)}
            guesses = [label for label in range(len(labels)) if label != gold and (label in moved or len(labels) == 2)]
        ref = Ref(PREDICTION(visit), tuple(labels[guess] for guess in guesses))
        return Verdict(ref, is_right=guesses == [gold], guess=guesses[0] if guesses else None)
