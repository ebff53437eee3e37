"""The loop of EM, which knows when to stop, for any kind of model."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Generic, NamedTuple, TypeVar

from algorithms.engines.arrays import Floats
from algorithms.engines.history import History
from algorithms.steps.captions import Caption

P = TypeVar("P")
"""A model's parameters."""
NEGLIGIBLE = 1e-100
"""A smaller expected count is taken as 0. EM shrinks what it rejects without end, and arithmetic on the smallest
floats is many times slower."""
_SNAPSHOTS, _SNAPSHOT_CELLS = 64, 1 << 25
ITERATIONS, TOLERANCE, DEV, CANCELLED = "iterations", "tolerance", "dev", "cancelled"


@dataclass(frozen=True, eq=False)
class Iterate(Generic[P]):
    """The model after some number of updates."""

    parameters: P
    totals: tuple[Floats, ...]
    """The sums of the counts that it was made from, so that f = p · total; none for the start."""
    sentence_logs: Floats


@dataclass(frozen=True)
class Start(Generic[P]):
    parameters: P
    label: str
    """For a legend."""
    description: Caption
    exact: Mapping[Any, Fraction] = field(default_factory=dict)
    seed: int | None = None


@dataclass(frozen=True)
class Rules:
    iterations: int
    tolerance: float | None = None
    early_stopping: bool = False


class Method(NamedTuple):
    """A way of weighting a sentence's analyses: a key of the JSON report, its value, and a title."""

    key: str
    name: str
    title: str


class Training(Generic[P]):
    """One course of EM from one start. Its lists only grow, so a reader can take any length of them."""

    def __init__(self, start: Start[P], size: int, method: Method, sentences: Sequence[Sequence[str]]) -> None:
        """`size` is the number of parameters."""
        self.start, self.method, self.sentences = start, method, sentences
        self.symbols = sum(map(len, sentences))
        """What the perplexity is per."""
        self.size = size
        most = max(4, min(_SNAPSHOTS, _SNAPSHOT_CELLS // size))
        self.history: History[Iterate[P]] = History(lambda state: self.iterates(state.parameters, state.totals), most)
        self.log_likelihood: list[float] = []
        self.accuracy: list[float] = []
        """Empty if there is no gold standard."""
        self.stopped: str | None = None

    def iterates(self, parameters: P, totals: tuple[Floats, ...]) -> Iterator[Iterate[P]]:
        """This model, and those that follow from it."""
        raise NotImplementedError

    def score(self, parameters: P) -> float | None:
        """Against the gold standard, if there is one."""
        return None

    def run(self, rules: Rules) -> Iterator[int]:
        """Train, and yield the number of updates after each; first 0."""
        for done, state in enumerate(self.iterates(self.start.parameters, ())):
            if (score := self.score(state.parameters)) is not None:
                self.accuracy.append(score)
            self.history.append(state)
            self.log_likelihood.append(float(state.sentence_logs.sum()))
            self.stopped = self._reason_to_stop(rules, done)
            yield done
            if self.stopped:
                return

    def _reason_to_stop(self, rules: Rules, done: int) -> str | None:
        logs = self.log_likelihood
        if done and rules.early_stopping and self.accuracy[-1] < self.accuracy[-2]:
            return DEV
        if done and rules.tolerance is not None and abs(logs[-1] - logs[-2]) <= rules.tolerance:
            return TOLERANCE
        return ITERATIONS if done >= rules.iterations else None
