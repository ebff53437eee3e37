"""Gradient ascent as a run: a step for the log-likelihood after each iteration, which opens into that iteration."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np

from algorithms.display.formats import decimal_text, percent_text
from algorithms.engines.arrays import Floats, Ints, difference
from algorithms.engines.em import CANCELLED, DEV, ITERATIONS
from algorithms.engines.optimisers.ascent import CONVERGED, DIVERGED, LBFGS, STALLED, Ascent
from algorithms.language import mark, tr
from algorithms.learning.training_run import Curve, TrainingRun
from algorithms.linear.classify import POSTERIOR
from algorithms.linear.gradient import EXPECTED, GRADIENT, LOG_LIKELIHOOD, LOG_POSTERIOR, OBSERVED, SURPLUS, Gradient
from algorithms.linear.gradient_batches import (
    PSEUDOCODE,
    BatchUpdatesRun,
    CountRun,
    counts_scene,
    describe_gradient,
    largest,
    surplus_run,
)
from algorithms.linear.model import TOY_EXAMPLES, WEIGHT, Space, Task, Weights, stamp_of
from algorithms.linear.pictures.ascent import OddOnes, ScoredExample, examples_scene, hill_panels, odd_ones
from algorithms.linear.pictures.training import WeightBars, overfitting_panels, plane_panels, weights_panels
from algorithms.linear.rivals import title_of
from algorithms.linear.scenes.plane import Moment
from algorithms.linear.texts import TextTask
from algorithms.scenes.plots import PlotScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.loops import Steps
from algorithms.steps.quantities import Quantity, leading_number
from algorithms.steps.runs import Run, Scene, Step, Summary
from algorithms.steps.tables import Edits, Label, Table
from algorithms.steps.worksheets import Aside

REASONS_TO_STOP = {
    ITERATIONS: "",
    CONVERGED: mark("L-BFGS has reached the optimum, so training stops."),
    STALLED: mark(
        "L-BFGS finds no further gain, but has not reached the optimum. Bring the features to similar sizes, "
        "for example by taking off their mean."
    ),
    DEV: mark("Accuracy on dev has fallen, so training stops, and the weights before these are kept."),
    DIVERGED: mark("The steps overshoot further and further, so training stops. Lower the rate."),
    CANCELLED: mark("Training was cancelled before it was finished."),
}
UNFINISHED = mark("L-BFGS has not reached the optimum yet. More iterations would bring it closer.")
_COMPARED_FEATURES = 14
_PRINTED_ITERATIONS = 40
_PRINTED_DIGITS = 9


def why_stopped(ascent: Ascent, stopped: str) -> str:
    """The reason is marked for translation. It is empty if there is nothing to say."""
    if stopped == ITERATIONS and ascent.settings.optimiser == LBFGS and not ascent.is_at_optimum:
        return UNFINISHED
    return REASONS_TO_STOP[stopped]


class IterationTimeline:
    """The model after each iteration. With averaging, it is the mean of the weights so far."""

    def __init__(self, space: Space, ascent: Ascent, explain: Callable[[Quantity], Run | None]) -> None:
        self._space = space
        self._ascent = ascent
        self._explain = explain
        self._weights = lru_cache(maxsize=3)(self._make_weights)

    def weights(self, t: int) -> Weights:
        return self._weights(t, self._is_mean(t))

    def current_weights(self, t: int) -> Weights:
        """The weights that the next iteration starts from, which are never a mean."""
        return self._weights(t, False)

    def _is_mean(self, t: int) -> bool:
        return self._ascent.settings.averaged and t > 0

    def _make_weights(self, t: int, is_mean: bool) -> Weights:
        state = self._ascent.state(t)
        matrix = self._ascent.matrix(state.result if is_mean else state.current)
        return Weights(self._space, matrix, stamp_of(t, is_mean), origin=self._explain)

    def batch(self, t: int) -> Ints | None:
        return None

    def stamp(self, t: int) -> Label:
        return stamp_of(t, self._is_mean(t))

    def time_of(self, stamp: Label) -> int | None:
        return leading_number(stamp)


class GradientRun(TrainingRun):
    """It shows the iterations that the ascent has finished by the time that the run is made."""

    pseudocode = PSEUDOCODE
    exact = False
    likelihood_symbol = LOG_LIKELIHOOD

    def __init__(self, task: Task, ascent: Ascent, others: Sequence[Ascent] = (), stopped: str | None = None) -> None:
        """The `others` have other settings, and are drawn on the same axes."""
        self.stopped = stopped or ascent.stopped
        self._task = task
        self._ascent = ascent
        self._others = others
        self._ascents = [ascent, *others]
        self._dev = ascent.dev if isinstance(ascent.dev, TextTask) else None
        self._timeline = IterationTimeline(task.space, ascent, self.explain)
        self._formulas = Gradient(task, ascent.settings, self._timeline)
        self._gradient = Steps(self._formulas.gradient, partial(describe_gradient, self._formulas))
        super().__init__(_curve(ascent, self._ascents), [_curve(other, self._ascents) for other in others])

    def likelihood(self, model: int) -> Expression:
        return self._formulas.log_likelihood(model)

    def likelihood_value(self, model: int) -> Decimal:
        return Decimal(self.curve.log_likelihood[model])

    @property
    def kept(self) -> int:
        """The model that is the result. After a fall on dev or a step too far, it is the one before the last."""
        logs = self.curve.log_likelihood
        has_overshot = self._ascent.stopped == DIVERGED and logs[-1] < max(logs)
        last = len(self) - 1
        return last - 1 if has_overshot or self._ascent.stopped == DEV else last

    @property
    def final(self) -> Weights:
        """The weights that the training gives."""
        return self._timeline.weights(self.kept)

    def prepare(self, index: int) -> None:
        _ = self._compared_features
        _ = self[index]
        self.tables(index)

    def describe(self, step: Step, model: int) -> Step:
        gain = difference(self.curve.log_likelihood[model], self.curve.log_likelihood[model - 1])
        if model == 0:
            template = mark("The log-likelihood of the start. {dev} {stop}")
        elif gain > 0:
            template = mark("Iteration {number} raises the log-likelihood by {gain}. {dev} {stop}")
        elif gain < 0:
            template = mark("Iteration {number} lowers the log-likelihood by {gain}. {dev} {stop}")
        else:
            template = mark("Iteration {number} leaves the log-likelihood as it is. {dev} {stop}")
        dev: Caption | str = ""
        if self.curve.accuracy:
            dev = Caption(mark("Accuracy on dev is {share}."), share=percent_text(self.curve.accuracy[model], 2))
        reason = why_stopped(self._ascent, self.stopped) if self.stopped and model == len(self) - 1 else ""
        caption = Caption(template, number=model, gain=Decimal(abs(gain)), dev=dev, stop=Caption(reason))
        if len(self._steepest_features) == 1:
            caption = Caption.joined(caption, Caption(mark("g is the gradient of the weight that began steepest.")))
        elif self._steepest_features:
            caption = Caption.joined(caption, Caption(mark("g is the gradient of each weight.")))
        if self._formulas.has_penalty and not reason:
            caption = Caption.joined(caption, Caption(mark("g includes the penalty μ on large weights.")))
        prompt = Caption(mark("The log-likelihood of the training data."))
        gradients = [self._gradient(feature, model) for feature in self._steepest_features]
        return replace(step, caption=caption, prompt=prompt, where=gradients)

    def has_update(self, model: int) -> bool:
        return model > 0 and len(self._ascent.free) > 0

    def update(self, model: int, focus: int | None = None) -> Run:
        """The feature in `focus` is sure to be among those that the run shows."""
        return BatchUpdatesRun(
            self._task, self._ascent, model, lambda: self._timeline.current_weights(model - 1), focus
        )

    def other_run(self, label: str) -> Run | None:
        return next((GradientRun(self._task, other) for other in self._others if other.label == label), None)

    def explain(self, quantity: Quantity) -> Run | None:
        if isinstance(quantity.key, ScoredExample):
            return self._classified(quantity.key)
        indices = self._formulas.indices(quantity)
        if indices is None:
            return super().explain(quantity)
        key, model = indices
        if model >= len(self):
            return None
        if quantity.symbol == LOG_POSTERIOR and key < len(self._task):
            return self._task.distribution(self._timeline.weights(model), example=key)
        if quantity.symbol in (OBSERVED, EXPECTED):
            return CountRun(self._formulas, quantity.symbol, feature=key, t=model)
        if quantity.symbol == SURPLUS:
            return surplus_run(self, self._formulas, key, model)
        if quantity.symbol == GRADIENT:
            return Aside(self, tr("Gradient"), [self._gradient(key, model)])
        if quantity.symbol == WEIGHT and quantity.index == stamp_of(model) and self.has_update(model):
            return self.update(model, focus=key)
        return None

    def _classified(self, example: ScoredExample) -> Run | None:
        task = self._dev if example.is_dev else self._task
        if task is None or example.iteration >= len(self) or example.number >= len(task):
            return None
        return task.distribution(self._timeline.weights(example.iteration), example.number)

    def inner_name(self, quantity: Quantity) -> Quantity:
        """No formula gives a weight of L-BFGS, so it leads to the gradient that moved it."""
        if isinstance(quantity.key, ScoredExample):
            return POSTERIOR(*quantity.arguments, given=["x"])
        if quantity.symbol == WEIGHT and self._ascent.settings.optimiser == LBFGS:
            return replace(quantity, symbol=GRADIENT, index=stamp_of(int(quantity.index[0]) - 1))
        return super().inner_name(quantity)

    def origin(self, quantity: Quantity) -> tuple[Run, int] | None:
        has_no_formula = quantity.symbol == WEIGHT and self.inner_name(quantity).symbol == GRADIENT
        return None if has_no_formula else super().origin(quantity)

    def tables(self, index: int) -> Sequence[Table]:
        weights = self._timeline.weights(index)
        return weights.tables if index == self.kept and self.stopped else weights.short_tables

    def model_keys(self, model: int) -> Edits:
        return self._task.problem(self._timeline.weights(model))

    @cached_property
    def _compared_features(self) -> list[int]:
        """The features whose counts are furthest apart at the start."""
        counts = self._formulas.counts(0)
        gaps = np.abs(counts.observed - counts.expected)
        return largest(self._ascent.free, gaps[self._ascent.free], _COMPARED_FEATURES)

    @cached_property
    def _steepest_features(self) -> list[int]:
        """The features whose gradient every step writes out: both of two, or else the steepest at the start.

        Beside a classifier's curve on dev, the terms of the examples need the room.
        """
        if self._dev is not None:
            return []
        free = self._ascent.free
        return largest(free, np.abs(self._formulas.slopes(free, 0)), 2 if len(free) == 2 else 1)

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        plots = [self.plot(tr("Log-likelihood"), lambda curve: curve.log_likelihood)]
        if self.curve.accuracy:
            plots.append(self.plot(tr("Accuracy on dev"), lambda curve: curve.accuracy, percent=True))
        curves = PlotScene.of_curves(tr("iteration"), lambda *_: plots, int)
        counts = counts_scene(
            self._formulas, lambda index: index, lambda model: self._compared_features, lambda: self._steepest_features
        )
        is_toy = len(self._task) <= TOY_EXAMPLES and not self._others
        scenes = [counts, curves] if is_toy else [curves, counts]
        if isinstance(self._task, TextTask):
            scenes = self._with_pictures_of_classifier(scenes, self._task, curves)
        if self._ascent.path and self.stopped:
            ascents = [(title_of(ascent, self._ascents), ascent) for ascent in self._ascents]
            gradient = None if self._ascent.settings.averaged else self._gradient_at
            scenes.insert(0, hill_panels(self._task.space, ascents, gradient, curves))
        return scenes

    def _with_pictures_of_classifier(self, scenes: list[Scene], task: TextTask, curves: PlotScene) -> list[Scene]:
        """The weights of other trainings are marked only in a toy, since they may have to be trained again."""

        def moment(model: int) -> Moment:
            return Moment(self._timeline.weights(model))

        compared = self._others if len(task) <= TOY_EXAMPLES else ()
        others = [(title_of(other, self._ascents), partial(_matrix_after, other)) for other in compared]
        examples = examples_scene(task, self._dev, self._timeline.weights, self._odd_ones(task))
        bars = WeightBars(task, moment, self.final, others).scene(title_of(self._ascent, self._ascents))
        weights = (weights_panels if self._dev is None else overfitting_panels)(examples, bars, curves)
        plane = task.plane(moment)
        return [plane_panels(plane, curves), weights, *scenes] if plane else [weights, *scenes]

    def _odd_ones(self, task: TextTask) -> OddOnes:
        """They are looked for in a toy whose overfitting can be seen, since it has development data."""
        if self._dev is None or len(task) > TOY_EXAMPLES or len(self) < 2:
            return OddOnes()
        return odd_ones(task, self._timeline.weights(1), self.final)

    def _gradient_at(self, model: int) -> list[Ref]:
        return [self._formulas.gradient(feature, model) for feature in self._ascent.free.tolist()]

    def summary(self) -> Summary:
        accuracy = self.curve.accuracy
        rows = [[tr("iteration"), "LL", tr("accuracy") if accuracy else ""]]
        for model in self.printed_models(_PRINTED_ITERATIONS):
            row = [str(model), _printed(self.curve.log_likelihood[model])]
            if accuracy:
                row.append(percent_text(accuracy[model], 2))
            rows.append(row)
        rows += [[curve.label, _printed(curve.log_likelihood[-1])] for curve in self.other_curves]
        return [rows, Caption(why_stopped(self._ascent, self.stopped or CANCELLED)), *self.final.summary()]

    def result(self) -> dict[str, Any]:
        others = [{"settings": curve.label, "log_likelihood": curve.log_likelihood} for curve in self.other_curves]
        return {
            "log_likelihood": self.curve.log_likelihood,
            "accuracy": self.curve.accuracy or None,
            "kept": self.kept,
            "stopped": self.stopped,
            "weights": self.final.as_json(),
            "others": others,
        }


def _curve(ascent: Ascent, ascents: Sequence[Ascent]) -> Curve:
    """How far an ascent has come at this moment."""
    log_likelihood = list(ascent.log_likelihood)
    return Curve(ascent.label, log_likelihood, ascent.accuracy[: len(log_likelihood)], title=title_of(ascent, ascents))


def _matrix_after(ascent: Ascent, iteration: int) -> Floats:
    """The weights after an iteration, or the last ones if the ascent has stopped before it."""
    return ascent.matrix(ascent.state(min(iteration, len(ascent.log_likelihood) - 1)).result)


def _printed(log_likelihood: float) -> str:
    return decimal_text(Decimal(log_likelihood), _PRINTED_DIGITS)
