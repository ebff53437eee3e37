"""Labelled texts or points, as a task for a linear model."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from algorithms.display.formats import number_text
from algorithms.engines.arrays import Floats, Ints, denoised, log_sum, tied_best
from algorithms.engines.optimisers.examples import Counts, Mask
from algorithms.language import comma, mark, tr
from algorithms.linear.classify_run import ClassifyRun
from algorithms.linear.model import Space, Weights
from algorithms.linear.scenes.plane import Moment, PlaneScene
from algorithms.problems.messages import excerpt
from algorithms.problems.readers.examples.examples import Features, Labelled
from algorithms.steps.captions import Caption
from algorithms.steps.runs import Run
from algorithms.steps.tables import Edits
from algorithms.steps.ties import listed

BIAS = "<bias>"
FIRST = "first"
LAST = "last"
MISTAKE = "mistake"
"""These three are the rules for what the perceptron predicts when the best classes are tied."""
EXCERPT_LENGTH = 48
_MOST_POINTS_IN_PLANE = 2000
_INPUTS_OF_SAVED_MODEL = 5


class TextTask:
    """A `Task` whose answers are single classes."""

    glossary: Sequence[str] = ()

    def __init__(
        self,
        space: Space,
        free: Mask,
        data: Labelled,
        features: Sequence[Features],
        gold: Ints,
        keys: Edits,
        ties: str = FIRST,
    ) -> None:
        """A `gold` class of −1 is one that the model lacks. `keys` are those that a saved model needs."""
        self.space = space
        self.free = free
        self.data = data
        self.features = features
        self.answers = gold
        self.lowercase = bool(keys.get("lowercase"))
        self._keys = keys
        self._ties = ties
        self._values = _value_matrix(space, features)

    def __len__(self) -> int:
        return len(self.answers)

    def text(self, example: int) -> str:
        if self._axes:
            coordinates = (number_text(self.features[example].get(axis, 0), "g") for axis in self._axes)
            return f"({comma().join(coordinates)})"
        return excerpt(self.data.examples[example].text, EXCERPT_LENGTH)

    def gold(self, example: int) -> Ints:
        return self.answers[example : example + 1]

    def _cues(self, example: int) -> tuple[Ints, Floats]:
        """The rows of an example's cues, and their values."""
        start, end = self._values.indptr[example : example + 2]
        return self._values.indices[start:end], self._values.data[start:end]

    def rows_of(self, example: int) -> Ints:
        """The rows of the weights that count for an example."""
        rows, _ = self._cues(example)
        return rows

    def scores(self, matrix: Floats, example: int) -> Floats:
        """The score of each class."""
        rows, values = self._cues(example)
        scores: Floats = values @ matrix[rows]
        return scores

    def _best_of(self, matrix: Floats, example: int) -> Mask:
        return tied_best(self.scores(matrix, example))

    def predict(self, matrix: Floats, example: int) -> Ints:
        best = np.flatnonzero(self._best_of(matrix, example))
        if self._ties == MISTAKE and len(best) > 1:
            best = best[best != self.answers[example]]
        return best[-1:] if self._ties == LAST else best[:1]

    def tie_rule(self, matrix: Floats, example: int) -> Caption | None:
        if self._best_of(matrix, example).sum() < 2:
            return None
        if self._ties == MISTAKE:
            return Caption(mark("The best classes are tied. That counts as a mistake, so a wrong one is taken."))
        if self._ties == LAST:
            template = mark("The best classes are tied, so the last of them in this order is taken: {order}.")
        else:
            template = mark("The best classes are tied, so the first of them in this order is taken: {order}.")
        return Caption(template, order=listed(self.space.labels))

    def best_classes(self, matrix: Floats) -> Mask:
        """Which classes have the highest score, ties included: [example, class]."""
        return tied_best(self._values @ matrix)

    def fired(self, example: int, answer: Ints) -> tuple[Ints, Floats]:
        rows, values = self._cues(example)
        return rows * len(self.space.labels) + int(answer[0]), values

    def has_cue(self, example: int, row: int) -> bool:
        return row in self.rows_of(example)

    def counts(self, matrix: Floats, batch: Ints | None) -> Counts:
        if batch is None:
            values = self._values
            gold = self.answers
            rows = np.arange(len(matrix))
            by_cue = values.T
        else:
            values = self._values[batch]
            gold = self.answers[batch]
            rows = np.unique(values.indices)
            by_cue = values[:, rows].T
        scores = values @ matrix
        log_posteriors = denoised(scores - log_sum(scores)[:, None], np.maximum(np.abs(scores), 1))
        is_gold = gold[:, None] == np.arange(matrix.shape[1])
        return Counts(
            rows,
            observed=self._weighted_sums(by_cue, is_gold.astype(float)),
            expected=self._weighted_sums(by_cue, np.exp(log_posteriors)),
            logs=log_posteriors[np.arange(len(gold)), gold],
        )

    def _weighted_sums(self, by_cue: csr_array, shares: Floats) -> Floats:
        """For each cue and class, the sum over the examples of the cue's value times the share of that class."""
        sums: Floats = by_cue @ shares
        return denoised(sums, abs(by_cue) @ shares) if self._has_negative_values else sums

    @cached_property
    def _has_negative_values(self) -> bool:
        return bool((self._values.data < 0).any())

    @cached_property
    def value_sizes(self) -> Floats:
        cues = self.space.shape[0]
        squares = np.bincount(self._values.indices, self._values.data**2, minlength=cues)
        occurrences = np.bincount(self._values.indices, self._values.data != 0, minlength=cues)
        sizes: Floats = np.sqrt(squares / np.maximum(occurrences, 1))
        return sizes

    def accuracy(self, matrix: Floats) -> float:
        return float(np.mean(self.best_classes(matrix).argmax(axis=1) == self.answers))

    def decision(self, weights: Weights, example: int) -> Run:
        return ClassifyRun(weights, self.features[example], tr("Example {number}", number=example + 1))

    def distribution(self, weights: Weights, example: int) -> Run:
        return self.decision(weights, example)

    def problem(self, weights: Weights) -> Edits:
        inputs = [" ".join(example.text.split()) for example in self.data.examples[:_INPUTS_OF_SAVED_MODEL]]
        return {"kind": "linear", **self._keys, "input": "\n".join(inputs), "weights": weights.text()}

    @cached_property
    def _axes(self) -> list[str]:
        """The names of the two numbers of each example. There are none if the examples are no points in a plane."""
        names = [name for (name,) in self.space.rows if name != BIAS]
        is_plane = len(names) == 2 and len(self) <= _MOST_POINTS_IN_PLANE and self.data.numeric
        return names if is_plane else []

    def _spelling(self, label: int) -> str:
        """A class as the training data write it."""
        for example, gold in zip(self.data.examples, self.answers, strict=True):
            if gold == label and example.label:
                return example.label
        return self.space.labels[label]

    def _put(self, example: int | None, label: int, x: float, y: float) -> Edits:
        """The training data with one point moved. If `example` is None, the point is added."""
        values = {axis: f"{value:g}" for axis, value in zip(self._axes, (x, y), strict=True)}
        line = self.data.line_for(self._spelling(label), values)
        lines = self.data.block.text.rstrip("\n").split("\n")
        if example is None:
            lines.append(line)
        else:
            lines[self.data.examples[example].offset] = line
        return {"train": "\n".join(lines) + "\n"}

    def plane(self, moment: Callable[[int], Moment]) -> PlaneScene | None:
        """The examples as points, if they have two numbers each. `moment` takes the number of a step."""
        if not self._axes:
            return None
        is_editable = self.data.block.last_line is not None
        return PlaneScene(
            axes=self._axes,
            labels=self.space.names,
            points=np.array([[values.get(axis, 0) for axis in self._axes] for values in self.features], dtype=float),
            classes=self.answers.tolist(),
            rows=[self.space.rows.get((name,), 0) for name in (*self._axes, BIAS)],
            moment=moment,
            mistakes=lambda weights: round((1 - self.accuracy(weights.matrix)) * len(self)),
            put=self._put if is_editable else None,
        )


def _value_matrix(space: Space, examples: Sequence[Features]) -> csr_array:
    """The value of each cue in each example, as a sparse matrix: [example, row of the weights]."""
    rows = np.array([space.rows.get((name,), 0) for features in examples for name in features], dtype=int)
    values = np.array([value for features in examples for value in features.values()], dtype=float)
    ends = np.cumsum([0, *map(len, examples)])
    return csr_array((values, rows, ends), shape=(len(examples), space.shape[0]))
