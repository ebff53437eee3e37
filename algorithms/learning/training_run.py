"""A training as a run: a step for each model, which opens into the update that made the model.

EM, split and merge, and gradient ascent are all shown in this way. Model 0 is the start, and model n is the one after
n updates. So the number of a model is also the number of its step.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial

from algorithms.language import tr
from algorithms.learning.curves import LIKELIHOOD
from algorithms.scenes.plots import Plot, Trace
from algorithms.steps.expressions import Expression
from algorithms.steps.loops import Loop, Steps, for_each, phase
from algorithms.steps.quantities import Quantity, Symbol, leading_number
from algorithms.steps.recurrences import Recurrence
from algorithms.steps.runs import Phase, Run, Step
from algorithms.steps.tables import Edits
from algorithms.steps.values import from_log

ITERATION = Symbol("iteration", "")


@dataclass(frozen=True, eq=False)
class Curve:
    """How one training has fared. Its lists have a number for each model."""

    label: str
    log_likelihood: Sequence[float]
    accuracy: Sequence[float] = ()
    """It is empty if there is no gold standard."""
    faint: bool = False
    """Whether it is one of many restarts, which share an entry in the legend."""
    title: str = ""
    """What a reader is told that it is, if not its label."""


class TrainingRun(Run):
    """A subclass gives at least `likelihood`, `describe`, `update` and `model_keys`, with its tables and scenes."""

    slow = True
    has_models = True
    likelihood_symbol = LIKELIHOOD
    """The quantity of each step. Its subscript is the number of the model."""
    update_symbol = ITERATION
    """What a step opens. Its argument is the number of the model."""

    def __init__(self, curve: Curve, other_curves: Sequence[Curve] = ()) -> None:
        """The other curves are drawn on the same axes. They are restarts, other methods or other settings."""
        self.title = curve.label
        self.curve = curve
        self.other_curves = other_curves
        likelihood = Recurrence(
            self.likelihood_symbol,
            self.likelihood,
            kernel=self.likelihood_value,
            name=self.likelihood_name,
            read=self._indices_of_likelihood,
        )
        self.steps = Steps(likelihood, self._describe_and_link)
        super().__init__(*self.arrange(len(curve.log_likelihood)))

    def likelihood(self, model: int) -> Expression:
        """The formula of a model's step: how likely the training data are under that model."""
        raise NotImplementedError

    def likelihood_value(self, model: int) -> Decimal:
        """What that formula comes to, as the training has computed it."""
        return from_log(self.curve.log_likelihood[model])

    def describe(self, step: Step, model: int) -> Step:
        """Fill in the caption of a model's step, and its line of pseudocode if that is not named "likelihood"."""
        raise NotImplementedError

    def has_update(self, model: int) -> bool:
        """Whether there is a run that shows how this model was made."""
        return model > 0

    def update(self, model: int) -> Run | None:
        """The run that shows how this model was made. It is asked for only where `has_update` holds."""
        raise NotImplementedError

    def update_title(self, model: int) -> str:
        """What the link to that run is called."""
        return tr("iteration {number}", number=model)

    def other_run(self, label: str) -> Run | None:
        """The run of the other curve that has this label."""
        return None

    def model_keys(self, model: int) -> Edits:
        """The keys of a new problem that has this model."""
        raise NotImplementedError

    def model_title(self, model: int) -> str:
        """The title of that problem. If this is empty, the keys stay as they are."""
        return ""

    def arrange(self, models: int) -> Sequence[Phase]:
        """The phases of a run of so many models."""
        return [phase(tr("iterations"), self.one_by_one(range(models)))]

    def one_by_one(self, models: range) -> Loop[int]:
        """The steps of these models, each in a group of its own."""
        return for_each(models, self.steps.at, turn_of=self._model_of, sizes=[1] * len(models))

    def likelihood_name(self, model: int) -> Quantity:
        return self.likelihood_symbol(index=[str(model)])

    def _model_of(self, quantity: Quantity) -> int | None:
        return leading_number(quantity.index) if quantity.symbol == self.likelihood_symbol else None

    def _indices_of_likelihood(self, quantity: Quantity) -> tuple[int] | None:
        model = self._model_of(quantity)
        return None if model is None else (model,)

    def _describe_and_link(self, step: Step, model: int) -> Step:
        opens = self.update_symbol(model) if self.has_update(model) else None
        return replace(self.describe(step, model), opens=opens, nested_title=self.update_title(model))

    def prepare_nested(self, quantities: Sequence[Quantity]) -> None:
        """Do whatever is slow about the steps of an update that give these quantities."""
        for update, index in filter(None, map(self.origin, quantities)):
            _ = update[index]

    def update_if_any(self, model: int) -> Run | None:
        """Like `update`, but for any number."""
        return self.update(model) if 0 <= model < len(self) and self.has_update(model) else None

    def explain(self, quantity: Quantity) -> Run | None:
        """A step opens its update. The likelihood of another training has that training's label as its argument."""
        if quantity.symbol == self.update_symbol and quantity.arguments:
            return self.update_if_any(int(quantity.arguments[0]))
        if quantity.symbol == self.likelihood_symbol and quantity.arguments:
            return self.other_run(str(quantity.arguments[0]))
        return None

    def inner_name(self, quantity: Quantity) -> Quantity:
        return replace(quantity, arguments=()) if quantity.symbol == self.likelihood_symbol else quantity

    def listed_before(self, index: int) -> tuple[Run | None, int]:
        return self.update_if_any(index), index

    def problem_at(self, index: int) -> Edits:
        keys = self.model_keys(index)
        title = self.model_title(index)
        return {"kind": keys["kind"], "title": title, **keys} if title else keys

    def plot(self, title: str, values: Callable[[Curve], Sequence[float]], percent: bool = False) -> Plot:
        """A line for each curve that has such values. A click on a point goes to the step of that model."""
        series = []
        for curve in (self.curve, *self.other_curves):
            heights = values(curve)
            if heights:
                target = partial(self._likelihood_on, curve)
                name = curve.title or curve.label
                series.append(Trace.curve(name, range(len(heights)), heights, target, faint=curve.faint))
        return Plot.of_curves(title, series, percent)

    def _likelihood_on(self, curve: Curve, model: int) -> Quantity:
        name = self.likelihood_name(model)
        return name if curve is self.curve else replace(name, arguments=(curve.label,))

    def printed_models(self, most: int) -> list[int]:
        """For a summary: about so many models, evenly spaced, with the first and the last among them."""
        last = len(self) - 1
        stride = 1 + last // most
        return [*range(0, last, stride), last]
