"""The perceptron as a run: each example's prediction, each weight that changes, and each epoch's errors."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from algorithms.display.formats import percent_text
from algorithms.display.summaries import table_summary
from algorithms.language import Wording, mark, tr
from algorithms.linear.model import WEIGHT, Weights, summed
from algorithms.linear.perceptron import Perceptron
from algorithms.linear.scenes import UpdateScene
from algorithms.scenes.charts import CurvesScene, Plot, Series
from algorithms.steps.asides import Aside
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Operator, Over, Ref, Term, minus, plus, product, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Role, Symbol, abridged, lowered
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Edits, Table
from algorithms.steps.ties import first_is_taken

PREDICTION, _ANSWER = Symbol("prediction", "z", probability=False), Symbol("answer", "arg max θ·f", probability=False)
ERRORS, _KEPT = Symbol("errors", "E", probability=False), Symbol("kept", mark("epoch"), probability=False)
_GOLD, _GIVEN = (Symbol(name, "f", Role.TRANSITION, probability=False) for name in ("gold_count", "predicted_count"))
_CHANGE = Symbol("change", "Δ", Role.TRANSITION, probability=False)
_CHANGED = Symbol("changed", "Δθ", probability=False)
_MEAN, _FEW, _PRINTED, _LISTED = Wording(mark("mean")), 50, 40, 300


def _answer(time: int) -> Quantity:
    """The best answer at a visit, which opens into the scores of all answers."""
    return _ANSWER("x" + lowered(time + 1), "z", key=time)


class PerceptronRun(Run):
    pseudocode = (
        mark("for each epoch, and each example (x, y):"),
        mark("  z = arg max θ · f(x, z)"),
        mark("  if z ≠ y:  θ = θ + f(x, y) − f(x, z)"),
        mark("count the epoch's errors"),
        mark("keep the epoch that is best on dev, or the last"),
        mark("if averaged, use the mean of θ over all visits"),
    )
    slow = has_models = True
    exact = False

    def __init__(self, training: Perceptron, stopped: str | None) -> None:
        self.title, self._training, self._task, self.stopped = tr("Perceptron"), training, training.task, stopped
        self._epochs, self._size = list(training.epochs), len(training.task)
        self._kept = training.best(len(self._epochs))
        # An epoch has a group of steps for each visit, and one for its errors.
        sizes = [n for e in self._epochs for n in (np.bincount(e.visits, minlength=self._size + 1) + 1).tolist()]
        self._visiting = Phase(tr("example by example"), sizes, self._step)
        self._weights, self._content = lru_cache(maxsize=4)(self._weights_at), lru_cache(maxsize=2)(self._update)
        self._listing = lru_cache(maxsize=2)(lambda weights: weights.listing(_LISTED))
        super().__init__(self._visiting, Phase(tr("result"), [1], lambda *_: self._result_step()))

    def _weights_at(self, time: int, averaged: bool = False) -> Weights:
        stamp = (str(time), *[_MEAN] * averaged)
        return Weights(self._task.space, self._training.after(time, averaged), stamp, self._history)

    @property
    def final(self) -> Weights:
        return self._weights(self._kept * self._size, self._training.averaged)

    def _time(self, index: int) -> int:
        """The visit that a step belongs to, from 0; for an epoch's errors, its last."""
        epoch, visit = divmod(self.place(min(index, len(self._visiting) - 1)).group, self._size + 1)
        return epoch * self._size + min(visit, self._size - 1)

    def _example(self, time: int) -> int:
        return int(self._epochs[time // self._size].order[time % self._size])

    def _shown(self, index: int) -> Weights:
        if index == len(self) - 1:
            return self.final
        _, group, offset = self.place(index)
        return self._weights(self._time(index) + (offset > 0 or group % (self._size + 1) == self._size))

    def prepare(self, index: int) -> None:
        _ = self[index], self.tables(index), self._content(self._time(index))

    def _update(self, time: int) -> UpdateScene.Content:
        task, example, before, after = self._task, self._example(time), self._weights(time), self._weights(time + 1)
        answers = task.gold(example), task.predict(before.matrix, example)
        gold, given = (dict(zip(*(a.tolist() for a in summed(*task.fired(example, y))), strict=True)) for y in answers)
        features = []
        for feature in sorted(each for each in {*gold, *given} if task.free.flat[each]):
            own = gold.get(feature, 0), given.get(feature, 0)
            features.append(
                UpdateScene.Feature(task.space.name(feature), *own, after.ref(feature) if own[0] != own[1] else None)
            )
        return UpdateScene.Content(task.decision(before, example), features)

    def _step(self, group: int, offset: int) -> Step:
        epoch, visit = divmod(group, self._size + 1)
        if visit == self._size:
            return self._errors_step(epoch)
        task, time = self._task, epoch * self._size + visit
        example, answer = self._example(time), _answer(time)
        if offset:
            name, gold, given, ref = [each for each in self._content(time).features if each.weight][offset - 1]
            assert ref is not None and isinstance(ref.quantity.key, int)
            x, y, z = (letter + lowered(time + 1) for letter in "xyz")
            counts = Ref(_GOLD(x, y, index=[name]), Decimal(gold)), Ref(_GIVEN(x, z, index=[name]), Decimal(given))
            expression = minus(plus(self._weights(time).ref(ref.quantity.key), counts[0]), counts[1])
            template = mark("{name} goes up, towards the gold answer y and away from the prediction z.")
            if gold < given:
                template = mark("{name} goes down, towards the gold answer y and away from the prediction z.")
            step = Step(ref.quantity, ref.value, expression, Caption(template, name=name), 2)
            step = replace(step, prompt=Caption(mark("The weight of {name} after the update."), name=name))
            return self._with_changes(step, time) if offset == 1 else step
        answers = task.gold(example), task.predict(self._weights(time).matrix, example)
        gold_labels, labels = ([task.space.labels[label] for label in each] for each in answers)
        right, given_ = abridged(gold_labels, 8), abridged([*map(str, labels)], 8)
        template = mark("Epoch {epoch}, {text}: right. Nothing changes.")
        if visit in self._epochs[epoch].wrong:
            template = mark("Epoch {epoch}, {text}: a mistake. It should be {right}.")
        tie = task.tie_rule(self._weights(time).matrix, example)
        caption = Caption.joined(Caption(template, epoch=epoch + 1, text=task.text(example), right=right), tie)
        step = Step(
            PREDICTION(time + 1), (given_,), Ref(answer, (given_,)), caption, 1, opens=answer, nested_title=tr("why")
        )
        prompt = Caption.joined(Caption(mark("What do the weights predict for {text}?"), text=task.text(example)), tie)
        return replace(step, prompt=prompt, options=[*map(str, task.space.labels)] if len(answers[0]) == 1 else ())

    def _with_changes(self, step: Step, time: int) -> Step:
        features = self._content(time).features
        changes = Ref(_CHANGED(time + 1), tuple(each.name for each in features if each.weight))
        return replace(step, changes=changes, options=[each.name for each in features])

    def _errors_step(self, epoch: int) -> Step:
        own = self._epochs[epoch]
        terms = Lazy(len(own.wrong), lambda k: Term(str(k), Constant(1), self._task.text(int(own.order[own.wrong[k]]))))
        template = mark("The mistakes of epoch {epoch}. {dev}")
        if not terms:
            template = mark("Epoch {epoch} has no mistake, so the weights will never change again. {dev}")
        share = percent_text(self._training.accuracy[epoch], 2) if self._training.accuracy else ""
        dev = Caption(mark("Accuracy on dev is {share}."), share=share) if share else ""
        over = Over(Operator.SUM, "", Constant(1), terms, np.zeros(len(terms)))
        return Step(ERRORS(epoch + 1), Decimal(len(terms)), over, Caption(template, epoch=epoch + 1, dev=dev), 3)

    def _tied_epochs(self) -> Caption | None:
        accuracy = self._training.accuracy[: len(self._epochs)]
        best = [number for number, share in enumerate(accuracy, 1) if share == accuracy[self._kept - 1]]
        return first_is_taken([tr("epoch {number}", number=number) for number in best])

    def _result_step(self) -> Step:
        which = (
            mark("Epoch {epoch} is the best on dev, and is kept.")
            if self._training.accuracy
            else mark("Epoch {epoch} is the last, and still had mistakes.")
        )
        if not self._training.accuracy and not len(self._epochs[-1].wrong):
            which = mark("Epoch {epoch} is the last. It had no mistake: the weights separate the examples.")
        mean = Caption(mark("The result is the mean of the weights after each visit up to there."))
        caption = Caption.joined(
            Caption(which, epoch=self._kept), self._tied_epochs(), mean if self._training.averaged else None
        )
        return Step(_KEPT(), Decimal(self._kept), Constant(self._kept), caption, 4 + self._training.averaged)

    def _history(self, quantity: Quantity) -> Run | None:
        """A weight as the sum of all its updates."""
        feature, time, averaged = quantity.key, int(quantity.index[0]), len(quantity.index) > 1
        if not isinstance(feature, int) or not 0 < time <= len(self._epochs) * self._size:
            return None
        start = self._weights(0).ref(feature)
        terms, values = [Term("0", start, tr("at the start"))], [float(start.number)]
        for number, epoch in enumerate(self._epochs):
            for place in np.flatnonzero(epoch.features == feature).tolist():
                if (when := number * self._size + int(epoch.visits[place])) < time:
                    change = Ref(_CHANGE(when + 1), Decimal(epoch.amounts[place]))
                    share = [ratio(Constant(time - when), Constant(time))] * averaged
                    heading = f"{when + 1}: {self._task.text(self._example(when))}"
                    terms.append(Term(str(when + 1), product(change, *share), heading))
                    values.append(epoch.amounts[place] * ((time - when) / time if averaged else 1))
        template = mark("In the mean, each update counts for the share of the visits that it has been in force.")
        caption = Caption(template if averaged else mark("A weight is its start, plus all its updates."))
        over, value = (
            Over.signed_sum("t", Ref(_CHANGE("t")), terms, values),
            self._weights(time, averaged).ref(feature).value,
        )
        return Aside(self, tr("Updates"), [Step(quantity, value, over, caption, 5 if averaged else 2)])

    def find(self, quantity: Quantity) -> int | None:
        symbol, size = quantity.symbol, self._size
        if symbol == ERRORS:
            return self.index(self._visiting, int(quantity.arguments[0]) * (size + 1) - 1)
        if symbol == PREDICTION:
            time = int(quantity.arguments[0]) - 1
            return self.index(self._visiting, time + time // size)
        if (
            symbol == WEIGHT
            and len(quantity.index) == 1
            and 0 <= (time := int(quantity.index[0]) - 1) < len(self._epochs) * size
        ):
            epoch = self._epochs[time // size]
            own = epoch.features[slice(*epoch.visits.searchsorted([time % size, time % size + 1]))].tolist()
            return (
                self.index(self._visiting, time + time // size, own.index(quantity.key) + 1)
                if quantity.key in own
                else None
            )
        return len(self) - 1 if symbol == _KEPT else None

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol == _ANSWER and isinstance(quantity.key, int):
            return self._content(quantity.key).decision if quantity.key < len(self._epochs) * self._size else None
        return self._history(quantity) if quantity.symbol == WEIGHT and quantity.index else None

    def tables(self, index: int) -> Sequence[Table]:
        return self.final.tables if index == len(self) - 1 else self._listing(self._shown(index))

    def problem_at(self, index: int) -> Edits:
        return self._task.problem(self._shown(index))

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        def plot(title: str, values: Sequence[float], percent: bool) -> Plot:
            return Plot(title, [Series(self.title, range(1, len(values) + 1), values, ERRORS)], percent)

        def current(index: int) -> int | None:
            visiting = index < len(self._visiting) and self.place(index).group % (self._size + 1) < self._size
            return self._example(self._time(index)) if visiting else None

        accuracy = self._training.accuracy[: len(self._epochs)]
        plots = [plot(tr("Errors"), [len(each.wrong) for each in self._epochs], False)]
        plots += [plot(tr("Accuracy on dev"), accuracy, True)] * bool(accuracy)
        curves = CurvesScene(
            tr("epoch"),
            lambda *_: plots,
            lambda i: self._kept if i == len(self) - 1 else self._time(i) // self._size + 1,
        )
        update = UpdateScene(lambda i: self._content(self._time(i)), lambda i: Ref(_answer(self._time(i))))
        plane = self._task.plane(lambda index: self._shown(index).matrix, current)
        return [each for each in (plane, *((update, curves) if self._size <= _FEW else (curves, update))) if each]

    def summary(self) -> Summary:
        rows: list[list[Any]] = [[tr("epoch"), tr("errors"), tr("accuracy") * bool(self._training.accuracy)]]
        for number, epoch in list(enumerate(self._epochs))[:: 1 + len(self._epochs) // _PRINTED]:
            shares = [percent_text(share, 2) for share in self._training.accuracy[number : number + 1]]
            rows.append([str(number + 1), str(len(epoch.wrong)), *shares])
        weights = (part for table in self.final.listing(_PRINTED) for part in table_summary(table))
        return [rows, self._result_step().caption, *weights]

    def result(self) -> dict[str, Any]:
        return {
            "errors": [len(epoch.wrong) for epoch in self._epochs],
            "accuracy": self._training.accuracy[: len(self._epochs)] or None,
            "kept": self._kept,
            "stopped": self.stopped,
            "weights": self.final.as_json(),
        }
