"""A training as a reader sees it: what its kind of model must explain, how far it has come, and its curves."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Protocol

from algorithms.display.formats import decimal_text
from algorithms.engines.arrays import Floats
from algorithms.engines.em import Iterate, Training
from algorithms.language import tr
from algorithms.learning.training_run import LIKELIHOOD
from algorithms.scenes.charts import Plot, Series
from algorithms.steps.expressions import Ref
from algorithms.steps.formulas import Values, is_general
from algorithms.steps.quantities import Quantity, Symbol, abridged, lowered
from algorithms.steps.runs import Run, Scene
from algorithms.steps.tables import Edits, Table
from algorithms.steps.values import from_log

SENTENCE = Symbol("sentence", "p")
_RELIABLE_PLACES = 13
_LARGEST_EXPONENT = 700
Paths = Callable[[int, tuple[Quantity, ...]], Plot]
"""The plot of some parameters, at a step."""


class Learner(Protocol):
    """The models and nested runs of one training, by their number of updates. It outlives the runs that show the
    training while it grows."""

    @property
    def training(self) -> Training[Any]: ...

    @property
    def score_symbol(self) -> Symbol:
        """What the training's accuracy is called in its `evaluation`."""

    @property
    def score_title(self) -> str:
        """The title of the curve of that accuracy."""

    def sentence_total(self, number: int) -> Quantity:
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

    def at_hand(self, done: int) -> dict[int, Iterate[Any]]:
        """The snapshots, and this iteration."""
        return dict(sorted({**self.kept, done: self.learner.training.history[done]}.items()))


def is_still(log_likelihood: float, gain: float) -> bool:
    """Whether a change is only rounding."""
    return abs(gain) <= 1e-12 * max(abs(log_likelihood), 1)


def log_text(log_likelihood: float, digits: int = 6) -> str:
    """ln L for a reader. What rounding has left of 0 is written as 0."""
    return decimal_text(Decimal(round(log_likelihood, _RELIABLE_PLACES)), digits)


def log_perplexity(log_likelihood: float, symbols: int) -> float:
    return -log_likelihood / symbols


def perplexities(log_likelihoods: Sequence[float], symbols: int) -> list[float]:
    """The perplexity of a text of so many symbols under each model, as far as a float can hold it."""
    return [math.exp(min(log_perplexity(log, symbols), _LARGEST_EXPONENT)) for log in log_likelihoods]


def sentence_name(number: int) -> str:
    """W1 for the first sentence. A variable stays as it is."""
    return str(number) if is_general(number) else f"W{number + 1}"


def sentence_values(
    sentences: Sequence[Sequence[str]], numbers: Sequence[int], scores: Floats, words_shown: int = 8
) -> Values[int]:
    """The sentences with these numbers, for a sum or a product. Each term is headed by the words of its sentence."""

    def heading(number: int) -> str:
        return f"{sentence_name(number)}: {abridged(sentences[number], words_shown)}"

    return Values(numbers, label=sentence_name, heading=heading, scores=scores)


def sentence_ref(training: Training[Any], done: int, number: int) -> Ref:
    """The probability of a sentence under a model."""
    quantity = SENTENCE(sentence_name(number), index=[str(done)], key=number)
    if is_general(number):
        return Ref(quantity)
    return Ref(quantity, from_log(training.history[done].sentence_logs[number]))


def stamped(letter: str, done: int | str) -> str:
    """The heading of a table's column, such as p₃."""
    return letter + lowered(done)


def likelihood_of(model: int) -> Quantity:
    """Where a click on a curve goes to."""
    return LIKELIHOOD(index=[str(model)])


def path_plot(paths: Mapping[str, Sequence[float]], steps: Sequence[int], chosen: bool) -> Plot:
    """The values that some parameters have at these steps. `chosen` says whether the user has picked them."""
    series = [Series(name, steps, values, likelihood_of) for name, values in paths.items()]
    return Plot(tr("Parameters") if chosen else tr("Parameters: click any in the model"), series)
