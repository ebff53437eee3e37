"""What the run of EM needs to know of a kind of model, and how far a training has come."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Protocol

from algorithms.engines.em import Iterate
from algorithms.learning.curves import stamped
from algorithms.learning.em_training import Training
from algorithms.scenes.plots import Plot, PlotScene
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Run, Scene
from algorithms.steps.tables import Edits, Table

Paths = Callable[[int, tuple[Quantity, ...]], Plot]
"""From a step, and the parameters that the user has picked, to the plot of those parameters."""
_MOST_PLATEAUS = 3
_SAME_HEIGHT = 0.005
"""Two trainings whose ln L differ by less than this share have found the same optimum."""


class PosteriorKey(NamedTuple):
    """The key of a posterior in the picture of a training, such as the γ of a word or the weight of a parse."""

    training: str
    """The label of its training, which is empty for the one that is played."""
    model: int
    sentence: int
    is_gold: bool = False
    """Whether the sentence is one of those that the model is scored on, and not of those that it learns from."""

    @property
    def condition(self) -> list[str]:
        """What stands after the bar in the posterior's name: the model, and the training if it is another one."""
        return [stamped("p", self.model), self.training] if self.training else [stamped("p", self.model)]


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

    @property
    def pictures_rivals(self) -> bool:
        """Whether its picture shows what other methods learn. Only then do their curves stand beside it."""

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
        """The plot of the parameters, and the tables that only this kind of model has."""

    def learnt_scenes(self, comparison: "Comparison", curves: PlotScene) -> Sequence[Scene]:
        """The pictures of what is learnt, with these curves at their side. The first is shown by default."""

    def posterior_run(self, key: "PosteriorKey", parent: Run) -> Run | None:
        """The run that a posterior in those pictures comes from."""

    def posterior_name(self, quantity: Quantity) -> Quantity:
        """What that run calls the posterior."""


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

    def kept_from(self, model: int) -> int:
        """The number of the first model from this one on that need not be computed again, or else of the last."""
        return min((number for number in self.kept if number >= model), default=self.updates)


class Plateau(NamedTuple):
    """Trainings from different starts that end equally high."""

    history: TrainingHistory
    """The one that stands for all of them."""
    size: int


@dataclass(frozen=True, eq=False)
class Comparison:
    """The training that is played, and those that its pictures show beside it."""

    played: TrainingHistory
    rivals: Sequence[TrainingHistory]
    """Other methods from the same start, or the same method from a nudged start."""
    restarts: Sequence[TrainingHistory]

    @cached_property
    def plateaus(self) -> list[Plateau]:
        """The height that the played training ends at, and the others that most restarts end at."""
        groups = [[self.played]]
        for restart in sorted(self.restarts, key=lambda history: -history.log_likelihood[-1]):
            top = groups[-1][0].log_likelihood[-1]
            if math.isclose(restart.log_likelihood[-1], top, rel_tol=_SAME_HEIGHT, abs_tol=_SAME_HEIGHT):
                groups[-1].append(restart)
            else:
                groups.append([restart])
        commonest = sorted(groups[1:], key=len, reverse=True)[: _MOST_PLATEAUS - 1]
        return [Plateau(group[0], len(group)) for group in groups if group is groups[0] or group in commonest]

    def label_of(self, history: TrainingHistory) -> str:
        """What tells the quantities of a training from those of the played one."""
        return "" if history is self.played else history.label

    def model_of(self, history: TrainingHistory, step: int) -> int:
        """The model to show at a step. Another training may have stopped earlier, or may have kept few models."""
        return step if history is self.played else history.kept_from(step)
