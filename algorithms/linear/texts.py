"""Labelled texts or points, as a task for a linear model."""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache

import numpy as np
from scipy.sparse import csr_array

from algorithms.engines.arrays import Floats, Ints, denoised, log_sum, tied_best
from algorithms.language import mark, tr
from algorithms.linear.classify import ClassifyRun
from algorithms.linear.model import Counts, Mask, Space, Weights
from algorithms.linear.scenes import PlaneScene
from algorithms.problems.messages import excerpt
from algorithms.problems.readers.examples.examples import Features, Labelled
from algorithms.steps.captions import Caption
from algorithms.steps.quantities import shown
from algorithms.steps.runs import Run, Scene
from algorithms.steps.tables import Edits
from algorithms.steps.ties import listed

BIAS = "<bias>"
_PLANE_POINTS = 2000


class TextTask:
    def __init__(
        self, space: Space, free: Mask, data: Labelled, features: Sequence[Features], gold: Ints, keys: Edits
    ) -> None:
        """A `gold` class of −1 is one that the model lacks. `keys` are those that a saved model needs."""
        self.space, self.free, self.data, self.features, self.answers, self._keys = (
            space,
            free,
            data,
            features,
            gold,
            keys,
        )
        rows = [space.rows.get((name,), 0) for each in features for name in each]
        values, ends = [value for each in features for value in each.values()], np.cumsum([0, *map(len, features)])
        self._values = csr_array(
            (np.array(values, float), np.array(rows, int), ends), shape=(len(gold), space.shape[0])
        )

    def __len__(self) -> int:
        return len(self.answers)

    def text(self, example: int) -> str:
        return excerpt(self.data.examples[example].text, 48)

    def gold(self, example: int) -> Ints:
        return self.answers[example : example + 1]

    def _cues(self, example: int) -> tuple[Ints, Floats]:
        own = slice(*self._values.indptr[example : example + 2])
        return self._values.indices[own], self._values.data[own]

    def predict(self, matrix: Floats, example: int) -> Ints:
        rows, values = self._cues(example)
        return np.array([tied_best(values @ matrix[rows]).argmax()])

    def tie_rule(self, matrix: Floats, example: int) -> Caption | None:
        rows, values = self._cues(example)
        if tied_best(values @ matrix[rows]).sum() < 2:
            return None
        template = mark("The best classes are tied, so the first of them in this order is taken: {order}.")
        return Caption(template, order=listed(self.space.labels))

    def best_classes(self, matrix: Floats) -> Mask:
        """[example, class], with ties."""
        return tied_best(self._values @ matrix)

    def fired(self, example: int, answer: Ints) -> tuple[Ints, Floats]:
        rows, values = self._cues(example)
        return rows * len(self.space.labels) + int(answer[0]), values

    def has_cue(self, example: int, row: int) -> bool:
        return row in self._cues(example)[0]

    def counts(self, matrix: Floats, batch: Ints | None) -> Counts:
        values, gold = (self._values, self.answers) if batch is None else (self._values[batch], self.answers[batch])
        rows = np.arange(len(matrix)) if batch is None else np.unique(values.indices)
        scores = values @ matrix
        logs = denoised(scores - log_sum(scores)[:, None], np.maximum(np.abs(scores), 1))
        by_cue = (values if batch is None else values[:, rows]).T
        is_gold = (gold[:, None] == np.arange(matrix.shape[1])).astype(float)
        observed = self._weighted_sums(by_cue, is_gold)
        expected = self._weighted_sums(by_cue, np.exp(logs))
        return Counts(rows, observed, expected, logs[np.arange(len(gold)), gold])

    def _weighted_sums(self, by_cue: csr_array, shares: Floats) -> Floats:
        sums: Floats = by_cue @ shares
        return denoised(sums, abs(by_cue) @ shares) if self._has_negative_values else sums

    @cached_property
    def _has_negative_values(self) -> bool:
        return bool((self._values.data < 0).any())

    @cached_property
    def value_sizes(self) -> Floats:
        cues = self.space.shape[0]
        squares = np.bincount(self._values.indices, self._values.data**2, cues)
        occurrences = np.bincount(self._values.indices, self._values.data != 0, cues)
        sizes: Floats = np.sqrt(squares / np.maximum(occurrences, 1))
        return sizes

    def accuracy(self, matrix: Floats) -> float:
        return float(np.mean(self.best_classes(matrix).argmax(axis=1) == self.answers))

    def decision(self, weights: Weights, example: int) -> Run:
        return ClassifyRun(weights, self.features[example], tr("Example {number}", number=example + 1))

    distribution = decision

    def problem(self, weights: Weights) -> Edits:
        text = "\n".join(" ".join(example.text.split()) for example in self.data.examples[:5])
        return {"kind": "linear", **self._keys, "input": text, "weights": weights.text()}

    @cached_property
    def _axes(self) -> list[str]:
        names = [name for (name,) in self.space.rows if name != BIAS]
        return names if len(names) == 2 and len(self) <= _PLANE_POINTS and self.data.numeric else []

    def _put(self, example: int | None, label: int, x: float, y: float) -> Edits:
        lines, examples = self.data.block.text.rstrip("\n").split("\n"), self.data.examples
        name = next((own.label for own, gold in zip(examples, self.answers, strict=True) if gold == label), None)
        values = {axis: f"{value:g}" for axis, value in zip(self._axes, (x, y), strict=True)}
        place = (
            slice(len(lines), None)
            if example is None
            else slice(examples[example].offset, examples[example].offset + 1)
        )
        lines[place] = [self.data.line_for(name or self.space.labels[label], values)]
        return {"train": "\n".join(lines) + "\n"}

    def plane(self, weights: Callable[[int], Floats], example: Callable[[int], int | None]) -> Scene | None:
        if not self._axes:
            return None
        rows = [self.space.rows.get((name,), 0) for name in (*self._axes, BIAS)]
        points = np.array([[each.get(axis, 0) for axis in self._axes] for each in self.features], float)
        put = self._put if self.data.block.last_line is not None else None
        scores = lru_cache(maxsize=4)(lambda index: weights(index)[rows])
        labels, classes = [*map(shown, self.space.labels)], self.answers.tolist()
        return PlaneScene(
            self._axes, labels, points, classes, scores, lambda index: scores(max(index - 1, 0)), example, put
        )
