"""The loop of gradient ascent on the log-likelihood: in batches of any size, or by L-BFGS."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import count
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints, denoised
from algorithms.engines.em import DEV, ITERATIONS
from algorithms.engines.history import History
from algorithms.engines.optimisers.examples import Counts, Examples, Progress, ignore_progress, visiting_order
from algorithms.engines.optimisers.lbfgs import Lbfgs

# The optimisers. Any other name makes one batch of all examples.
SGD = "sgd"
MINIBATCH = "minibatch"
LBFGS = "lbfgs"
# The reasons to stop that EM does not have.
CONVERGED = "converged"
STALLED = "stalled"
DIVERGED = "diverged"

_MOST_DRAWN_UPDATES = 1_000_000
_FEWEST_SNAPSHOTS = 4
_MOST_SNAPSHOTS = 64
_WEIGHTS_IN_SNAPSHOTS = 1 << 24
_DIVERGENCE = 10
"""A training has diverged once its objective is about so many times as bad as that of the start."""


@dataclass(frozen=True)
class Settings:
    """How to climb."""

    optimiser: str
    iterations: int
    rate: float = 0
    l1: float = 0
    l2: float = 0
    batch_size: int = 1
    averaged: bool = False
    seed: int | None = None
    """Without a seed, the examples are not shuffled."""
    early_stopping: bool = False
    largest_weight: float = math.inf
    """A step that takes a weight further from 0 than this counts as divergence."""


class State(NamedTuple):
    """The free weights after an iteration."""

    current: Floats
    result: Floats
    """What training would give if it stopped here: the same weights, or with averaging their mean so far."""


Listener = Callable[[State, Floats], bool]
"""It hears of each state and of its examples' log probabilities, and says whether to go on."""


class Ascent:
    """One training. `run` fills `log_likelihood` and `accuracy`, with a number for the start and for each iteration."""

    def __init__(
        self,
        examples: Examples,
        start: Floats,
        settings: Settings,
        *,
        dev: Examples | None = None,
        label: str = "",
        progress: Progress = ignore_progress,
    ) -> None:
        """`label` tells it apart from trainings with other settings. `progress` hears of an iteration's batches."""
        self.examples = examples
        self.settings = settings
        self.label = label
        self.dev = dev
        self.free = np.flatnonzero(examples.free)
        self.log_likelihood: list[float] = []
        self.accuracy: list[float] = []
        self.path: list[Floats] = []
        """The weights after every update, if there are just two weights and not too many updates to draw."""
        self.stopped: str | None = None
        self.is_at_optimum = False
        self._start = start
        self._progress = progress
        snapshots = min(_MOST_SNAPSHOTS, _WEIGHTS_IN_SNAPSHOTS // max(len(self.free), 1))
        self._history: History[State] = History(lambda state: iter([state]), max(snapshots, _FEWEST_SNAPSHOTS))
        self._replayed = lru_cache(maxsize=2)(self._replay)

    def update(self, matrix: Floats, counts: Counts) -> None:
        """θ ← θ + η (observed − expected − μ₂ θ − μ₁ sign θ), in place."""
        settings = self.settings
        pull = settings.rate * settings.l1 * np.sign(matrix) if settings.l1 else None
        matrix *= 1 - settings.rate * settings.l2
        # What cancels must be exactly 0: L1 would take the sign of any rest, and pull at it with all its strength.
        if pull is not None:
            matrix[:] = denoised(matrix - pull, pull)
        surplus = denoised(counts.observed - counts.expected, counts.observed)
        change = settings.rate * surplus * self.examples.free[counts.rows]
        matrix[counts.rows] = denoised(matrix[counts.rows] + change, change)

    def penalty(self, weights: Floats) -> float:
        """μ₂ / 2 · Σ θ² + μ₁ · Σ |θ|, of the free weights."""
        penalty = self.settings.l2 / 2 * np.einsum("i,i", weights, weights)
        if self.settings.l1:
            penalty += self.settings.l1 * np.abs(weights).sum()
        return float(penalty)

    def logs(self, weights: Floats) -> Floats:
        """ln p(y | x) of each example, with these values for the free weights."""
        return self.examples.counts(self.matrix(weights), None).logs

    def matrix(self, weights: Floats) -> Floats:
        """The whole matrix, with these values for the free weights."""
        matrix = self._start.copy()
        matrix.reshape(-1)[self.free] = weights
        return matrix

    @cached_property
    def batch_size(self) -> int:
        """How many examples one update looks at."""
        if self.settings.optimiser == SGD:
            return 1
        if self.settings.optimiser == MINIBATCH:
            return min(self.settings.batch_size, len(self.examples))
        return len(self.examples)

    def batches(self, epoch: int) -> list[Ints | None]:
        """The batches of an epoch, which is numbered from 0. A batch of None is all examples."""
        if self.batch_size == len(self.examples):
            return [None]
        order = visiting_order(len(self.examples), epoch, self.settings.seed)
        return [*np.split(order, range(self.batch_size, len(order), self.batch_size))]

    def run(self, on_iteration: Callable[[int], None]) -> None:
        """Train until there is a reason to stop. `on_iteration` hears the number of each iteration, from 0."""
        objectives: list[float] = []

        def record(state: State, logs: Floats) -> bool:
            log_likelihood = float(logs.sum())
            objectives.append(log_likelihood - self.penalty(state.result))
            if self.dev is not None:
                self.accuracy.append(self.dev.accuracy(self.matrix(state.result)))
            self._history.append(state)
            self.log_likelihood.append(log_likelihood)
            self.stopped = self._reason_to_stop(objectives)
            on_iteration(len(objectives) - 1)
            return self.stopped is None

        if self._is_drawn:
            self.path.append(self._start.take(self.free))
        self.is_at_optimum = self._climb(record, self.path)
        if self.stopped is None:
            self.stopped = self._why_the_optimiser_stopped()

    def _reason_to_stop(self, objectives: list[float]) -> str | None:
        iterations = len(objectives) - 1
        if objectives[-1] < _DIVERGENCE * (objectives[0] - len(self.examples)):
            return DIVERGED
        if self.settings.early_stopping and iterations > 0 and self.accuracy[-1] < self.accuracy[-2]:
            return DEV
        if iterations >= self.settings.iterations:
            return ITERATIONS
        return None

    def _why_the_optimiser_stopped(self) -> str:
        if self.settings.optimiser != LBFGS:
            return DIVERGED
        return CONVERGED if self.is_at_optimum else STALLED

    @cached_property
    def _is_drawn(self) -> bool:
        visits = self.settings.iterations * len(self.examples)
        return len(self.free) == 2 and visits <= _MOST_DRAWN_UPDATES * self.batch_size

    def _climb(self, listener: Listener, path: list[Floats]) -> bool:
        """Climb from the start, and say whether the optimum is known to have been reached."""
        if self.settings.optimiser == LBFGS:
            return self._by_lbfgs(listener, path)
        for state, logs in self._by_steps(path):
            if not listener(state, logs):
                break
        return False

    def _by_steps(self, path: list[Floats]) -> Iterator[tuple[State, Floats]]:
        """Yield the start and the state after each epoch, until a weight grows too large."""
        matrix = self._start.copy()
        total = np.zeros_like(matrix)
        averaged_updates = 0
        for epoch in count():
            current = matrix.take(self.free)
            result = denoised(total.take(self.free) / averaged_updates, current) if averaged_updates else current
            counts = self.examples.counts(self.matrix(result), None)
            yield State(current, result), counts.logs
            batches = self.batches(epoch)
            for done, batch in enumerate(batches):
                self._progress(done, len(batches))
                are_at_hand = batch is None and result is current
                self.update(matrix, counts if are_at_hand else self.examples.counts(matrix, batch))
                if max(matrix.max(), -matrix.min()) > self.settings.largest_weight:
                    return
                if self._is_drawn:
                    path.append(matrix.take(self.free))
                if self.settings.averaged:
                    total += matrix
                    averaged_updates += 1

    def _by_lbfgs(self, listener: Listener, path: list[Floats]) -> bool:
        total = np.zeros(len(self.free))
        iterations = count()

        def after_iteration(weights: Floats, logs: Floats) -> bool:
            iteration = next(iterations)
            if iteration > 0 and self._is_drawn:
                path.append(weights)
            if iteration > 0 and self.settings.averaged:
                np.add(total, weights, out=total)
                mean = total / iteration
                return listener(State(weights, mean), self.logs(mean))
            return listener(State(weights, weights), logs)

        return Lbfgs(self.examples, self._start, self.settings.l1, self.settings.l2).climb(after_iteration)

    def state(self, iteration: int) -> State:
        """A state that was not kept is reached again from the start, since L-BFGS cannot be resumed."""
        return self._history.kept.get(iteration) or self._replayed(iteration)

    def _replay(self, iteration: int) -> State:
        iterations = count()
        newest: list[State] = []

        def keep_newest(state: State, logs: Floats) -> bool:
            newest[:] = [state]
            return next(iterations) < iteration

        self._climb(keep_newest, path=[])
        return newest[0]
