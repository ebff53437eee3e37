"""The perceptron: predict, and after a mistake move the weights. `perceptron_run.py` puts its steps in order."""

from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache

import numpy as np

from algorithms.engines.arrays import Ints
from algorithms.engines.optimisers.examples import summed
from algorithms.engines.optimisers.perceptron import PerceptronTraining
from algorithms.language import mark, tr
from algorithms.learning.scoring import ERRORS
from algorithms.linear.classify import COMPONENT
from algorithms.linear.model import WEIGHT, Task, Weights, stamp_of
from algorithms.steps.expressions import NO_FACTOR, Constant, Expression, Ref
from algorithms.steps.formulas import Values, is_general, sum_over
from algorithms.steps.quantities import Quantity, Role, abridged, figure, leading_number, lowered
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Run

PREDICTION = figure("prediction", "z")
ARG_MAX = figure("answer", "arg max θ·f")
KEPT = figure("kept", mark("epoch"))
LABELS_IN_ANSWER = 8
_GOLD_VALUE = figure("gold_count", "f", Role.TRANSITION)
_PREDICTED_VALUE = figure("predicted_count", "f", Role.TRANSITION)
_RATE = figure("rate", "η", Role.PLAIN)
_VISIT = figure("visit", "t", Role.PLAIN)
_VISITS = figure("visits", "T", Role.PLAIN)
_CHANGE = figure("change", "Δ", Role.TRANSITION)


class Perceptron:
    """Visit t, counted from 1 through all epochs, looks at an input x with the gold answer y. k is a feature."""

    @recurrence(PREDICTION)
    def prediction(self, t: int) -> Expression:
        """z = arg max θ · f(x, z). A classifier scores every class to find it, and a tagger runs Viterbi."""
        return self._arg_max(self.weights(t - 1), t)

    @recurrence(WEIGHT)
    def weight(self, k: int, t: int) -> Expression:
        """θ = θ + η · (f(x, y) − f(x, z)). After a right prediction the two cancel, and nothing changes."""
        if self._task.space.has_one_vector:
            return self._along_example(k, t)
        if self.eta.number == 1:
            return self.weight(k, t - 1) + self.f_gold(k, t) - self.f_predicted(k, t)
        return self.weight(k, t - 1) + self.eta * (self.f_gold(k, t) - self.f_predicted(k, t))

    @recurrence()
    def sum_of_updates(self, k: int, t: int) -> Expression:
        """The same weight, as its start plus all its changes Δ."""
        return sum_over("t", self._updates(k, t, averaged=False), lambda s: self._change(k, s, t))

    @recurrence()
    def mean(self, k: int, t: int) -> Expression:
        """The averaged perceptron's weight. Each change counts for the share of the visits that it is in force."""
        return sum_over("t", self._updates(k, t, averaged=True), lambda s: self._change(k, s, t) * _in_force(s, t))

    @recurrence(ERRORS)
    def errors(self, epoch: int) -> Expression:
        """E: the number of mistakes in an epoch."""
        return sum_over("", self._mistakes(epoch), lambda mistake: Constant(1))

    @recurrence(KEPT)
    def kept(self) -> Expression:
        """The epoch whose weights are the result: the best on dev, or else the last."""
        return Constant(self._training.best_epoch(self._epochs))

    def __init__(self, task: Task, training: PerceptronTraining, explain: Callable[[Quantity], Run | None]) -> None:
        """It covers the epochs that the training has finished by now. `explain` says where a weight comes from."""
        self._task = task
        self._training = training
        self._epochs = len(training.epochs)
        self._explain = explain
        self.eta = Ref(_RATE(), Decimal(str(training.rate)))
        self.weights = lru_cache(maxsize=4)(self._weights_after)
        self.gold_values = lru_cache(maxsize=2)(self._gold_values)
        self.predicted_values = lru_cache(maxsize=2)(self._predicted_values)
        self._predict = lru_cache(maxsize=2)(lambda weights, example: task.predict(weights.matrix, example))
        self._changes = lru_cache(maxsize=2)(training.changes_of)

    def _weights_after(self, t: int, averaged: bool = False) -> Weights:
        matrix = self._training.weights_after(t, averaged)
        return Weights(self._task.space, matrix, stamp_of(t, averaged), origin=self._explain)

    def _arg_max(self, weights: Weights, t: int) -> Ref:
        answer = self._predict(weights, self._training.example_at(t))
        labels = [self._task.space.labels[label] for label in answer]
        return Ref(arg_max_at(t), (labels[0] if len(labels) == 1 else abridged(labels, LABELS_IN_ANSWER),))

    def _along_example(self, k: int, t: int) -> Expression:
        """With one weight vector, the update adds η · x for a positive example, and subtracts it for a negative one."""
        is_positive = k in self.gold_values(t)
        values = self.gold_values(t) if is_positive else self.predicted_values(t)
        x = Ref(COMPONENT(self._task.space.name(k), index=[str(t)]), Decimal(values.get(k, 0)))
        step = x if self.eta.number == 1 else self.eta * x
        return self.weight(k, t - 1) + step if is_positive else self.weight(k, t - 1) - step

    def f_gold(self, k: int, t: int) -> Ref:
        """f(x, y): the value of a feature with the gold answer."""
        quantity = _GOLD_VALUE("x" + lowered(t), "y" + lowered(t), index=[self._task.space.name(k)])
        return Ref(quantity, Decimal(self.gold_values(t).get(k, 0)))

    def f_predicted(self, k: int, t: int) -> Ref:
        """f(x, z): the value of a feature with the predicted answer."""
        quantity = _PREDICTED_VALUE("x" + lowered(t), "z" + lowered(t), index=[self._task.space.name(k)])
        return Ref(quantity, Decimal(self.predicted_values(t).get(k, 0)))

    def _gold_values(self, t: int) -> dict[int, float]:
        example = self._training.example_at(t)
        return self._values_of(example, self._task.gold(example))

    def _predicted_values(self, t: int) -> dict[int, float]:
        example = self._training.example_at(t)
        return self._values_of(example, self._predict(self.weights(t - 1), example))

    def _values_of(self, example: int, answer: Ints) -> dict[int, float]:
        features, values = summed(*self._task.fired(example, answer))
        return dict(zip(features.tolist(), values.tolist(), strict=True))

    def _change(self, k: int, s: int, t: int) -> Ref:
        """Δ: what visit s, which is one of the first t, adds to a weight. "Visit 0" gives the weight its start."""
        if is_general(s):
            return Ref(_CHANGE(s))
        if s == 0:
            return self.weight(k, 0)
        return Ref(_CHANGE(s), Decimal(self._changes(k, t)[s]))

    def _updates(self, k: int, t: int, averaged: bool) -> Values[int]:
        """0 for the start, and then the visits up to t that change a weight."""

        def heading(s: int) -> str:
            return f"{s}: {self._task.text(self._training.example_at(s))}" if s else tr("at the start")

        changes = self._changes(k, t)
        terms = [float(self.weight(k, 0).number)]
        for s, amount in changes.items():
            terms.append(amount * ((t - s + 1) / t) if averaged else amount)
        return Values([0, *changes], heading=heading, scores=np.array(terms), signed=True)

    def _mistakes(self, number: int) -> Values[int]:
        epoch = self._training.epochs[number - 1]
        return Values(
            range(len(epoch.wrong)),
            heading=lambda mistake: self._task.text(int(epoch.order[epoch.wrong[mistake]])),
            scores=np.zeros(len(epoch.wrong)),
        )

    # The values come from the engine's record of the training.

    @prediction.kernel
    def _predicted_labels(self, t: int) -> Ref:
        return Ref(PREDICTION(t), self._arg_max(self.weights(t - 1), t).value)

    @sum_of_updates.kernel
    @weight.kernel
    def _weight_in_matrix(self, k: int, t: int) -> Ref:
        return self.weights(t).ref(k)

    @mean.kernel
    def _mean_in_matrix(self, k: int, t: int) -> Ref:
        return self.weights(t, averaged=True).ref(k)

    @errors.kernel
    def _errors_in_epoch(self, epoch: int) -> int:
        return len(self._training.epochs[epoch - 1].wrong)

    # A weight is written with the name of its feature, and with its visit as a subscript.

    @weight.name
    def _name_of_weight(self, k: int, t: int) -> Quantity:
        return WEIGHT(self._task.space.name(k), index=stamp_of(t), key=k)

    @weight.read
    def indices_of_weight(self, quantity: Quantity) -> tuple[int, int] | None:
        """The feature and the visit of a weight, or of its mean."""
        if quantity.symbol != WEIGHT or not isinstance(quantity.key, int):
            return None
        visit = leading_number(quantity.index)
        return None if visit is None else (quantity.key, visit)


def _in_force(s: int, t: int) -> Expression:
    """The share of the first t visits after which the change of visit s is part of the weight."""
    if is_general(s):
        return (Ref(_VISITS()) - Ref(_VISIT()) + 1) / Ref(_VISITS())
    if s == 0:
        return NO_FACTOR
    return Constant(t - s + 1) / t


def arg_max_at(t: int) -> Quantity:
    """The best answer at a visit. It opens into the scores of all answers."""
    return ARG_MAX("x" + lowered(t), "z", key=t)
