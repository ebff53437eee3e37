"""What the run of EM needs to know of a kind of model, and how far a training has come."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from algorithms.engines.em import Iterate
from algorithms.learning.em_training import Training
from algorithms.scenes.plots import Plot
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Run, Scene
from algorithms.steps.tables import Edits, Table

Paths = Callable[[int, tuple[Quantity, ...]], Plot]
"""From a step, and the parameters that the user has picked, to the plot of those parameters."""


class Learner(Protocol):
    """The models and nested runs of one training. A model is given by its number, and the start is model 0.

    While a training grows, the window shows one run of it after another. They all share its learner.
    """

    @property
    def training(self) -> Training[Any]: ...

    @property
    def score_symbol(self) -> Symbol:
        """What the training's accuracy is called in its `evaluation`."""

    @property
    def score_title(self) -> str:
        """The title of the curve of that accuracy."""

    def is_exact(self, model: int) -> bool:
        """Whether it is worth looking for fractions in a model."""

    def iteration(self, model: int) -> Run:
        """The iteration that made a model."""

    def sentence_run(self, model: int, number: int) -> Run:
        """The run that computes the probability of a sentence under a model."""

    def sentence_total(self, number: int) -> Quantity:
        """What that run calls the probability of the sentence."""

    def evaluation(self, model: int) -> Run:
        """The run that scores a model against the gold standard."""

    def is_learnt(self, quantity: Quantity) -> bool:
        """Whether an iteration gives a quantity its value. Its subscript is then the number of that iteration."""

    def traces(self, quantity: Quantity) -> bool:
        """Whether the curves can show the path of this parameter."""

    def tables(self, model: int) -> Sequence[Table]:
        """The parameters of a model."""

    def problem(self, model: int) -> Edits:
        """The keys of a problem that has a model as typed text."""

    def model_json(self, model: int) -> dict[str, Any]:
        """The parameters of a model, for the JSON report."""

    def pictures(
        self, history: "TrainingHistory", others: Sequence["TrainingHistory"]
    ) -> tuple[Paths, Sequence[Scene]]:
        """The plot of the parameters, and the scenes that only this kind of model has."""


@dataclass(frozen=True, eq=False)
class TrainingHistory:
    """A training as far as it had come at one moment."""

    label: str
    learner: Learner
    log_likelihood: Sequence[float]
    kept: Mapping[int, Iterate[Any]]
    """The models that need not be computed again."""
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

    def kept_and(self, model: int) -> dict[int, Iterate[Any]]:
        """The models that are kept and this one, in their order."""
        iterates = {**self.kept, model: self.learner.training.history[model]}
        return dict(sorted(iterates.items()))
