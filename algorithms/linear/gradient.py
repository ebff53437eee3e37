"""Gradient ascent on the log-likelihood. `gradient_run.py` and `gradient_batches.py` put its steps in order."""

from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Protocol

import numpy as np

from algorithms.engines.arrays import Floats, Ints, denoised, difference
from algorithms.engines.optimisers.ascent import Settings
from algorithms.linear.model import WEIGHT, Task, Weights
from algorithms.steps.expressions import Constant, Expression, Ref
from algorithms.steps.formulas import Values, is_general, sum_over
from algorithms.steps.quantities import Quantity, Role, Symbol, figure
from algorithms.steps.recurrences import recurrence
from algorithms.steps.tables import Label

LOG_LIKELIHOOD = figure("log_likelihood", "LL")
LOG_POSTERIOR = figure("log_posterior", "ln p")
OBSERVED = figure("observed", "O", Role.TRANSITION)
EXPECTED = figure("expected", "E")
COUNT_IN_EXAMPLE = figure("own_count", "c")
SURPLUS = figure("surplus", "Δ")
GRADIENT = figure("gradient", "g")


class Gradient:
    """k is a feature, x is an example, and t numbers the weights that the ascent passes through."""

    def log_likelihood(self, t: int) -> Expression:
        """LL: the logarithm of the probability of all gold answers. This, less a penalty, is what is maximised."""
        logs = self.counts(t).logs
        return sum_over("(x, y)", self._examples(logs), lambda x: _log_posterior(x, t, logs))

    @recurrence(GRADIENT)
    def gradient(self, k: int, t: int) -> Expression:
        """g: the slope along one weight. It is observed minus expected, less the slopes of the two penalties."""
        slope = self.observed(k, t) - self.expected(k, t)
        if self._settings.l2:
            slope = slope - self.mu2 * self.weight(k, t)
        if self._settings.l1:
            slope = slope - self.mu1 * sign(self.weight(k, t))
        return slope

    @recurrence(SURPLUS)
    def surplus(self, k: int, t: int) -> Expression:
        """By how much a feature is observed more often than expected."""
        return self.observed(k, t) - self.expected(k, t)

    @recurrence(WEIGHT)
    def weight(self, k: int, t: int) -> Expression:
        """θ: a step uphill, at the rate η."""
        return self.weight(k, t - 1) + self.eta * self.gradient(k, t - 1)

    @recurrence(OBSERVED)
    def observed(self, k: int, t: int) -> Expression:
        """O = Σ f(x, y): the count of a feature with the gold answers."""
        return self._sum_over_examples(self._by_example(OBSERVED, k, t))

    @recurrence(EXPECTED)
    def expected(self, k: int, t: int) -> Expression:
        """E = Σ Σ p(y′ | x) · f(x, y′): its count with all answers, each by its probability."""
        return self._sum_over_examples(self._by_example(EXPECTED, k, t))

    def __init__(self, task: Task, settings: Settings, timeline: "Timeline") -> None:
        self.task = task
        self.timeline = timeline
        self.eta = Ref(figure("rate", "η", Role.PLAIN)(), Decimal(settings.rate))
        self.mu1 = Ref(figure("l1", "μ₁", Role.PLAIN)(), Decimal(settings.l1))
        self.mu2 = Ref(figure("l2", "μ₂", Role.PLAIN)(), Decimal(settings.l2))
        self.has_penalty = bool(settings.l1 or settings.l2)
        self._settings = settings
        self.counts = lru_cache(maxsize=2)(self._count)
        self._by_example = lru_cache(maxsize=2)(self._count_by_example)

    def _heading(self, x: int) -> str:
        return f"{x + 1}: {self.task.text(x)}"

    def _examples(self, logs: Floats) -> Values[int]:
        return Values(range(len(logs)), heading=self._heading, scores=logs, signed=True)

    def _sum_over_examples(self, counts: Mapping[int, float]) -> Expression:
        """Σ c(x), over the examples in which a count is not 0."""

        def count_in(x: int) -> Ref:
            if is_general(x):
                return Ref(COUNT_IN_EXAMPLE(x))
            return Ref(COUNT_IN_EXAMPLE(x + 1, key=x), Decimal(counts[x]))

        examples = Values(list(counts), heading=self._heading, scores=np.array(list(counts.values())), signed=True)
        return sum_over("x", examples, count_in)

    # The task counts all features at once.

    def _count(self, t: int) -> "BatchCounts":
        return BatchCounts(self.task, self.timeline.weights(t).matrix, self.timeline.batch(t))

    def _count_by_example(self, symbol: Symbol, k: int, t: int) -> dict[int, float]:
        matrix = self.timeline.weights(t).matrix
        row, column = divmod(k, len(self.task.space.labels))
        batch = self.timeline.batch(t)
        examples = range(len(self.task)) if batch is None else batch.tolist()
        by_example = {}
        for x in examples:
            if self.task.has_cue(x, row):
                counts = self.task.counts(matrix, np.array([x]))
                values = counts.observed if symbol == OBSERVED else counts.expected
                by_example[x] = float(values[counts.rows == row, column].sum())
        return {x: count for x, count in by_example.items() if count}

    def slopes(self, features: Ints, t: int) -> Floats:
        """The gradient of many features at once."""
        counts = self.counts(t)
        weights = self.timeline.weights(t).matrix.take(features)
        l2_slopes = self._settings.l2 * weights
        l1_slopes = self._settings.l1 * np.sign(weights)
        terms = np.array([counts.observed[features], -counts.expected[features], -l2_slopes, -l1_slopes])
        return denoised(terms.sum(axis=0), np.abs(terms).max(axis=0))

    @gradient.kernel
    def _slope(self, k: int, t: int) -> float:
        return float(self.slopes(np.array([k]), t)[0])

    @surplus.kernel
    def _surplus_in_arrays(self, k: int, t: int) -> float:
        counts = self.counts(t)
        return float(difference(counts.observed[k], counts.expected[k]))

    @weight.kernel
    def _weight_in_matrix(self, k: int, t: int) -> Ref:
        return self.timeline.weights(t).ref(k)

    @observed.kernel
    def _observed_in_array(self, k: int, t: int) -> float:
        return float(self.counts(t).observed[k])

    @expected.kernel
    def _expected_in_array(self, k: int, t: int) -> float:
        return float(self.counts(t).expected[k])

    # Each is written with the name of its feature, and with the stamp of its weights as a subscript.

    def _name(self, symbol: Symbol, k: int, t: int) -> Quantity:
        return symbol(self.task.space.name(k), index=self.timeline.stamp(t), key=k)

    @gradient.name
    def _name_of_gradient(self, k: int, t: int) -> Quantity:
        return self._name(GRADIENT, k, t)

    @surplus.name
    def _name_of_surplus(self, k: int, t: int) -> Quantity:
        return self._name(SURPLUS, k, t)

    @weight.name
    def _name_of_weight(self, k: int, t: int) -> Quantity:
        return self._name(WEIGHT, k, t)

    @observed.name
    def _name_of_observed(self, k: int, t: int) -> Quantity:
        return self._name(OBSERVED, k, t)

    @expected.name
    def _name_of_expected(self, k: int, t: int) -> Quantity:
        return self._name(EXPECTED, k, t)

    @gradient.read
    @weight.read
    def indices(self, quantity: Quantity) -> tuple[int, int] | None:
        """The k and the t of a count, a gradient or a weight."""
        t = self.timeline.time_of(quantity.index)
        if t is None or not isinstance(quantity.key, int):
            return None
        return quantity.key, t


def _log_posterior(x: int, t: int, logs: Floats) -> Ref:
    """ln p(y | x), of an example's gold answer."""
    if is_general(x):
        return Ref(LOG_POSTERIOR("y", given=["x"]))
    return Ref(LOG_POSTERIOR(f"y{x + 1}", index=[str(t)], given=["x"], key=x), Decimal(logs[x]))


def sign(weight: Ref) -> Constant:
    """The slope of |θ|: −1, 0 or 1."""
    return Constant(int(np.sign(float(weight.number))))


class Timeline(Protocol):
    """The weights that an ascent passes through, numbered from 0: after each iteration, or after each batch of one."""

    def weights(self, t: int) -> Weights: ...

    def batch(self, t: int) -> Ints | None:
        """The examples that are counted under these weights. None is all of them."""

    def stamp(self, t: int) -> Label:
        """The subscript of these weights."""

    def time_of(self, stamp: Label) -> int | None:
        """The number of the weights that have this subscript."""


class BatchCounts:
    """The observed and the expected count of every feature, and ln p(y | x) of each example in the batch."""

    def __init__(self, task: Task, matrix: Floats, batch: Ints | None) -> None:
        counts = task.counts(matrix, batch)
        self.observed = _of_all_features(counts.observed, counts.rows, len(matrix))
        self.expected = _of_all_features(counts.expected, counts.rows, len(matrix))
        self.logs = counts.logs


def _of_all_features(values: Floats, rows: Ints, height: int) -> Floats:
    """Some rows of a matrix, filled up with zeros and flattened."""
    if len(rows) == height:
        return values.ravel()
    matrix = np.zeros((height, values.shape[1]))
    matrix[rows] = values
    return matrix.ravel()
