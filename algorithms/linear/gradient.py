"""Gradient ascent on the log-likelihood, for any task: in batches of any size, or by SciPy's L-BFGS."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import count
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints, denoised
from algorithms.engines.em import DEV, ITERATIONS
from algorithms.engines.history import History
from algorithms.language import tr
from algorithms.linear.lbfgs import Lbfgs
from algorithms.linear.model import Counts, Task
from algorithms.linear.perceptron import visiting_order
from algorithms.problems.readers.tables.weights import MAX_WEIGHT
from algorithms.progress import report

SGD, MINIBATCH, LBFGS = "sgd", "minibatch", "lbfgs"
CONVERGED, STALLED, DIVERGED = "converged", "stalled", "diverged"
_DRAWN_UPDATES = 1_000_000
_SNAPSHOTS, _SNAPSHOT_CELLS, _WORSE = 64, 1 << 24, 10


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
        self.is_at_optimum = False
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
        settings = self.settings
        pull = settings.rate * settings.l1 * np.sign(matrix) if settings.l1 else None
        matrix *= 1 - settings.rate * settings.l2
        # What cancels must be exactly 0: L1 would take the sign of any rest, and pull at it with all its strength.
        if pull is not None:
            matrix[:] = denoised(matrix - pull, pull)
        surplus = denoised(counts.observed - counts.expected, counts.observed)
        change = settings.rate * surplus * self.task.free[counts.rows]
        matrix[counts.rows] = denoised(matrix[counts.rows] + change, change)

    def _by_steps(self, path: list[Floats]) -> Iterator[tuple[State, Floats]]:
        matrix, total, updates, task = self.start.copy(), np.zeros_like(self.start), 0, tr("Going through the examples")
        for epoch in count():
            current = matrix.take(self.free)
            shown = denoised(total.take(self.free) / updates, current) if updates else current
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

    def _by_lbfgs(self, listener: Listener, path: list[Floats]) -> bool:
        total = np.zeros(len(self.free))
        iterations = count()

        def heard(weights: Floats, logs: Floats) -> bool:
            shown = weights
            if done := next(iterations):
                path.extend([weights] * self._is_drawn)
                if self.settings.averaged:
                    shown = np.add(total, weights, out=total) / done
                    logs = self.task.counts(self.matrix(shown), None).logs
            return listener(State(weights, shown), logs)

        return Lbfgs(self.task, self.start, self.settings.l1, self.settings.l2).climb(heard)

    def _climb(self, listener: Listener, path: list[Floats]) -> bool:
        """Returns whether it is known to have reached the optimum."""
        if self.settings.optimiser == LBFGS:
            return self._by_lbfgs(listener, path)
        for state, logs in self._by_steps(path):
            if not listener(state, logs):
                break
        return False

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
        self.is_at_optimum = self._climb(record, self.path)
        if self.stopped is None and own.optimiser == LBFGS:
            self.stopped = CONVERGED if self.is_at_optimum else STALLED
        self.stopped = self.stopped or DIVERGED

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
