"""The loop of EM for any kind of model. It knows when to stop, and remembers the models on the way."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

from algorithms.engines.arrays import Floats
from algorithms.engines.history import History

P = TypeVar("P")
"""A model's parameters."""
NEGLIGIBLE = 1e-100
"""A smaller expected count is taken as 0. EM shrinks what it rejects without end, and arithmetic on the smallest
floats is many times slower."""

# The reasons for which a training stops.
ITERATIONS = "iterations"
TOLERANCE = "tolerance"
DEV = "dev"
CANCELLED = "cancelled"

_FEWEST_SNAPSHOTS = 4
_MOST_SNAPSHOTS = 64
_PARAMETERS_IN_ALL_SNAPSHOTS = 2**25


@dataclass(frozen=True, eq=False)
class Iterate(Generic[P]):
    """The model after some number of updates."""

    parameters: P
    totals: tuple[Floats, ...]
    """The sums of the counts that the model was made from, so that f = p · total. The start has none."""
    sentence_logs: Floats
    """The logarithm of each sentence's probability under this model."""


@dataclass(frozen=True)
class Rules:
    """When to stop."""

    iterations: int
    tolerance: float | None = None
    """Training stops when ln L changes by no more than this."""
    early_stopping: bool = False
    """Whether training stops when the accuracy falls."""


class EmLoop(Generic[P]):
    """EM from one start. Its lists only grow, so the window can read them while the training goes on."""

    def __init__(self, parameters: P, size: int) -> None:
        """`size` is the number of parameters. The larger a model is, the fewer snapshots of it are kept."""
        self._first_parameters = parameters
        self.size = size
        snapshots = max(_FEWEST_SNAPSHOTS, min(_MOST_SNAPSHOTS, _PARAMETERS_IN_ALL_SNAPSHOTS // size))
        self.history: History[Iterate[P]] = History(self._resume, snapshots)
        self.log_likelihood: list[float] = []
        self.accuracy: list[float] = []
        """It stays empty if there is no gold standard."""
        self.stopped: str | None = None

    def iterates(self, parameters: P, totals: tuple[Floats, ...]) -> Iterator[Iterate[P]]:
        """Yield this model, and then without end the models that follow from it."""
        raise NotImplementedError

    def score(self, parameters: P) -> float | None:
        """A model's accuracy against the gold standard, if there is one."""
        return None

    def run(self, rules: Rules) -> Iterator[int]:
        """Train, and yield the number of each model once it is there. The start is model 0."""
        for updates, iterate in enumerate(self.iterates(self._first_parameters, ())):
            score = self.score(iterate.parameters)
            if score is not None:
                self.accuracy.append(score)
            self.history.append(iterate)
            self.log_likelihood.append(float(iterate.sentence_logs.sum()))
            self.stopped = self._reason_to_stop(rules, updates)
            yield updates
            if self.stopped:
                return

    def _resume(self, iterate: Iterate[P]) -> Iterator[Iterate[P]]:
        return self.iterates(iterate.parameters, iterate.totals)

    def _reason_to_stop(self, rules: Rules, updates: int) -> str | None:
        if updates > 0:
            if rules.early_stopping and self.accuracy[-1] < self.accuracy[-2]:
                return DEV
            gain = self.log_likelihood[-1] - self.log_likelihood[-2]
            if rules.tolerance is not None and abs(gain) <= rules.tolerance:
                return TOLERANCE
        return ITERATIONS if updates >= rules.iterations else None
