"""A training as a reader sees it: what its kind of model must explain, how far it has come, and its curves."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol

from algorithms.engines.em import Iterate, Training
from algorithms.language import tr
from algorithms.scenes.charts import Plot, Series
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Symbol, lowered
from algorithms.steps.runs import Run, Scene
from algorithms.steps.tables import Edits, Table
from algorithms.steps.values import from_log

LIKELIHOOD, SENTENCE = Symbol("likelihood", "L"), Symbol("sentence", "p")
Paths = Callable[[int, tuple[Quantity, ...]], Plot]
"""The plot of some parameters, at a step."""


class Learner(Protocol):
    """The models and nested runs of one training, by their number of updates. It outlives the runs that show the
    training while it grows."""

    @property
    def training(self) -> Training[Any]: ...

    @property
    def score(self) -> tuple[Symbol, str]:
        """What the training's accuracy is: its symbol in `evaluation`, and its title."""

    def total(self, number: int) -> Quantity:
        """What its `sentence_run` calls a sentence's probability."""

    def is_exact(self, done: int) -> bool: ...

    def iteration(self, done: int) -> Run: ...

    def sentence_run(self, done: int, number: int) -> Run: ...

    def evaluation(self, done: int) -> Run: ...

    def is_learnt(self, quantity: Quantity) -> bool:
        """Whether an iteration gives it its value. Its index is then that iteration's number."""

    def traces(self, quantity: Quantity) -> bool: ...

    def tables(self, done: int) -> Sequence[Table]: ...

    def problem(self, done: int) -> Edits: ...

    def model_json(self, done: int) -> dict[str, Any]: ...

    def pictures(
        self, course: "TrainingHistory", others: Sequence["TrainingHistory"]
    ) -> tuple[Paths, Sequence[Scene]]: ...


@dataclass(frozen=True, eq=False)
class TrainingHistory:
    """A training as far as it had come at one moment."""

    label: str
    learner: Learner
    log_likelihood: Sequence[float]
    kept: Mapping[int, Iterate[Any]]
    stopped: str | None

    @classmethod
    def of(cls, label: str, learner: Learner) -> "TrainingHistory":
        training = learner.training
        return cls(label, learner, tuple(training.log_likelihood), training.history.kept, training.stopped)

    @property
    def updates(self) -> int:
        return len(self.log_likelihood) - 1

    @property
    def accuracy(self) -> list[float]:
        return self.learner.training.accuracy[: self.updates + 1]

    def log_perplexity(self, done: int) -> float:
        return -self.log_likelihood[done] / self.learner.training.symbols

    @property
    def perplexity(self) -> list[float]:
        return [math.exp(min(self.log_perplexity(done), 700)) for done in range(self.updates + 1)]

    def at_hand(self, done: int) -> dict[int, Iterate[Any]]:
        """The snapshots, and this iteration."""
        return dict(sorted({**self.kept, done: self.learner.training.history[done]}.items()))


def is_still(log_likelihood: float, gain: float) -> bool:
    """Whether a change is only rounding."""
    return abs(gain) <= 1e-12 * max(abs(log_likelihood), 1)


def sentence_name(number: int) -> str:
    return f"W{number + 1}"


def sentence_ref(training: Training[Any], done: int, number: int) -> Ref:
    """The probability of a sentence under a model."""
    quantity = SENTENCE(sentence_name(number), index=[str(done)], key=number)
    return Ref(quantity, from_log(training.history[done].sentence_logs[number]))


def stamped(letter: str, done: int | str) -> str:
    """The heading of a table's column, such as p₃."""
    return letter + lowered(done)


def likelihood(course: tuple[str, ...], done: int) -> Quantity:
    """Another course than the one that is shown is named by its label."""
    return LIKELIHOOD(*course, index=[str(done)])


def path_plot(paths: Mapping[str, Sequence[float]], steps: Sequence[int], chosen: bool) -> Plot:
    series = [Series(name, steps, values, partial(likelihood, ())) for name, values in paths.items()]
    return Plot(tr("Parameters") if chosen else tr("Parameters: click any in the model"), series)


def score_plots(shown: TrainingHistory, others: Sequence[TrainingHistory]) -> list[Plot]:
    """Restarts are faint, and other methods are named."""

    def plot(
        title: str,
        values: Callable[[TrainingHistory], Sequence[float]],
        percent: bool = False,
        other: Plot | None = None,
    ) -> Plot:
        series = []
        for course in (shown, *others):
            own, same_method = course is shown, course.learner.training.method == shown.learner.training.method
            y, target = values(course), partial(likelihood, () if own else (course.label,))
            series.append(Series(course.label, range(len(y)), y, target, faint=same_method and not own))
        return Plot(title, series, percent, other)

    perplexity = plot(tr("Perplexity"), lambda course: course.perplexity)
    plots = [plot(tr("Log-likelihood"), lambda course: course.log_likelihood, other=perplexity)]
    if shown.accuracy:
        plots.append(plot(shown.learner.score[1], lambda course: course.accuracy, percent=True))
    return plots
