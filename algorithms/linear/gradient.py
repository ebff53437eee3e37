"""Gradient ascent on the log-likelihood, for any task: in batches of any size, or by SciPy's L-BFGS."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import Bounds, minimize
from threadpoolctl import threadpool_limits

from algorithms.language import tr
from algorithms.learning.training import DEV, ITERATIONS
from algorithms.linear.model import Counts, Task
from algorithms.linear.perceptron import visiting_order
from algorithms.problems.weights import MAX_WEIGHT
from algorithms.progress import report
from algorithms.steps.history import History
from algorithms.steps.values import Floats, Ints

SGD, MINIBATCH, LBFGS = "sgd", "minibatch", "lbfgs"
CONVERGED, DIVERGED = "converged", "diverged"
_DRAWN_UPDATES = 1_000_000
_SNAPSHOTS, _SNAPSHOT_CELLS, _MEMORY, _WORSE = 64, 1 << 24, 6, 10


@dataclass(frozen=True)
class Settings:
    optimiser: str
    iterations: int
    rate: float
    l1: float
    l2: float
    batch_size: int
    averaged: bool
    seed: int | None
    early_stopping: bool


class State(NamedTuple):
    """The free weights after an iteration."""

    current: Floats
    shown: Floats
    """The same, or with averaging their mean so far."""


Listener = Callable[[State, Floats], bool]
"""Hears of each state and its examples' log probabilities, and says whether to go on."""


class Ascent:
    def __init__(self, task: Task, start: Floats, settings: Settings, dev: Task | None, label: str) -> None:
        self.task, self.start, self.settings, self.label, self._dev = task, start, settings, label, dev
        self.free = np.flatnonzero(task.free)
        self.log_likelihood: list[float] = []
        self.accuracy: list[float] = []
        self.path: list[Floats] = []
        """Every update, if there are just two weights and not too many updates to draw."""
        self.stopped: str | None = None
        most = max(4, min(_SNAPSHOTS, _SNAPSHOT_CELLS // max(len(self.free), 1)))
        self._history: History[State] = History(lambda state: iter([state]), most)
        self._replayed = lru_cache(maxsize=2)(self._replay)

    def matrix(self, weights: Floats) -> Floats:
        matrix = self.start.copy()
        matrix.reshape(-1)[self.free] = weights
        return matrix

    def penalty(self, weights: Floats) -> float:
        own = self.settings
        return float(own.l2 / 2 * np.einsum("i,i", weights, weights) + (own.l1 and own.l1 * np.abs(weights).sum()))

    @cached_property
    def batch_size(self) -> int:
        return {SGD: 1, MINIBATCH: min(self.settings.batch_size, len(self.task))}.get(
            self.settings.optimiser, len(self.task)
        )

    @cached_property
    def _is_drawn(self) -> bool:
        return len(self.free) == 2 and self.settings.iterations * len(self.task) <= _DRAWN_UPDATES * self.batch_size

    def batches(self, epoch: int) -> list[Ints | None]:
        if self.batch_size == len(self.task):
            return [None]
        order = visiting_order(len(self.task), epoch, self.settings.seed)
        return [*np.split(order, range(self.batch_size, len(order), self.batch_size))]

    def update(self, matrix: Floats, counts: Counts) -> None:
        """θ ← θ + η (observed − expected − μ₂ θ − μ₁ sign θ), in place."""
        own = self.settings
        pull = own.rate * own.l1 * np.sign(matrix) if own.l1 else None
        matrix *= 1 - own.rate * own.l2
        if pull is not None:
            matrix -= pull
        matrix[counts.rows] += own.rate * (counts.observed - counts.expected) * self.task.free[counts.rows]

    def _by_steps(self, path: list[Floats]) -> Iterator[tuple[State, Floats]]:
        matrix, total, updates, task = self.start.copy(), np.zeros_like(self.start), 0, tr("Going through the examples")
        for epoch in count():
            current = matrix.take(self.free)
            shown = total.take(self.free) / updates if updates else current
            whole = self.task.counts(self.matrix(shown), None)
            yield State(current, shown), whole.logs
            for done, batch in enumerate(batches := self.batches(epoch)):
                report(task, done, len(batches))
                self.update(matrix, whole if batch is None and not updates else self.task.counts(matrix, batch))
                if max(matrix.max(), -matrix.min()) > MAX_WEIGHT:
                    return
                path += [matrix.take(self.free)] if self._is_drawn else []
                if self.settings.averaged:
                    total, updates = np.add(total, matrix, out=total), updates + 1

    def _by_lbfgs(self, listener: Listener, path: list[Floats]) -> None:
        """|θ| has no slope at 0. So under L1, θ is the difference of two parts that are bounded below by 0."""
        own, size, matrix, last = self.settings, len(self.free), self.start.copy(), dict[str, Any]()
        first, total, steps = self.start.take(self.free), np.zeros(len(self.free)), count(1)
        at_first = self.task.counts(matrix, None)
        observed = at_first.observed.take(self.free)

        def loss(point: Floats) -> tuple[float, Floats]:
            weights = point[:size] - point[size:] if own.l1 else point.copy()
            matrix.reshape(-1)[self.free] = weights
            counts = self.task.counts(matrix, None) if last else at_first
            last.update(weights=weights, logs=counts.logs)
            slope = counts.expected.take(self.free) - observed + own.l2 * weights
            value = (
                own.l2 / 2 * np.einsum("i,i", weights, weights) + (own.l1 and own.l1 * point.sum()) - counts.logs.sum()
            )
            return float(value), np.concatenate([own.l1 + slope, own.l1 - slope]) if own.l1 else slope

        def heard(point: Floats) -> None:
            shown, logs = last["weights"], last["logs"]
            path.extend([shown] * self._is_drawn)
            if own.averaged:
                shown = np.add(total, shown, out=total) / next(steps)
                logs = self.task.counts(self.matrix(shown), None).logs
            if not listener(State(last["weights"], shown), logs):
                raise StopIteration

        if listener(State(first, first), at_first.logs) and size:
            point = np.concatenate([np.maximum(first, 0), np.maximum(-first, 0)]) if own.l1 else first
            bounds, options = (
                Bounds(0, np.inf) if own.l1 else None,
                {"maxcor": _MEMORY, "maxiter": 10**9, "maxfun": 10**9},
            )
            minimize(loss, point, jac=True, method="L-BFGS-B", bounds=bounds, callback=heard, options=options)

    def _climb(self, listener: Listener, path: list[Floats]) -> None:
        if self.settings.optimiser == LBFGS:
            # NumPy and SciPy each have a pool of threads, and taking turns, they spin against each other.
            with threadpool_limits(1):
                self._by_lbfgs(listener, path)
        else:
            all(listener(*each) for each in self._by_steps(path))

    def run(self, on_iteration: Callable[[int], None]) -> None:
        own, objectives = self.settings, list[float]()

        def record(state: State, logs: Floats) -> bool:
            objectives.append(float(logs.sum()) - self.penalty(state.shown))
            if self._dev is not None:
                self.accuracy.append(self._dev.accuracy(self.matrix(state.shown)))
            self._history.append(state)
            self.log_likelihood.append(float(logs.sum()))
            if objectives[-1] < _WORSE * (objectives[0] - len(self.task)):
                self.stopped = DIVERGED
            elif own.early_stopping and len(objectives) > 1 and self.accuracy[-1] < self.accuracy[-2]:
                self.stopped = DEV
            elif len(objectives) > own.iterations:
                self.stopped = ITERATIONS
            on_iteration(len(objectives) - 1)
            return self.stopped is None

        self.path += [self.start.take(self.free)] * self._is_drawn
        self._climb(record, self.path)
        self.stopped = self.stopped or (CONVERGED if own.optimiser == LBFGS else DIVERGED)

    def state(self, done: int) -> State:
        """One that was not kept is reached again from the start, since L-BFGS cannot be resumed."""
        return self._history.kept.get(done) or self._replayed(done)

    def _replay(self, done: int) -> State:
        seen, last = count(1), list[State]()

        def listen(state: State, logs: Floats) -> bool:
            last[:] = [state]
            return next(seen) <= done

        self._climb(listen, [])
        return last[0]
