"""The perceptron as a run: each example's prediction, each weight that changes, and each epoch's errors."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np

from algorithms.display.formats import percent_text
from algorithms.engines.optimisers.perceptron import PerceptronTraining
from algorithms.language import mark, tr
from algorithms.learning.scoring import ERRORS
from algorithms.linear.classify import SCORE, Classifier
from algorithms.linear.model import TOY_EXAMPLES, Task, Weights
from algorithms.linear.perceptron import ARG_MAX, LABELS_IN_ANSWER, PREDICTION, Perceptron, arg_max_at
from algorithms.linear.pictures.perceptron import PerceptronPictures
from algorithms.linear.pictures.update import Revisit, error_curves, free_features, update_content
from algorithms.linear.scenes.plane import Moment
from algorithms.linear.scenes.update import UpdateScene
from algorithms.linear.texts import TextTask
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.loops import Block, Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, abridged, figure
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Edits, Table
from algorithms.steps.ties import first_is_taken
from algorithms.steps.worksheets import Aside

PSEUDOCODE = Pseudocode(
    start=mark("θ = 0, or the given weights; sum = 0; T = 0"),
    epochs=mark("for each epoch:"),
    visits=mark("  for each example x, with its right answer y:"),
    prediction=mark("    z = the answer y′ with the highest θ · f(x, y′)"),
    weight=mark("    if z ≠ y:  θ = θ + f(x, y) − f(x, z)"),
    summed=mark("    sum = sum + θ; T = T + 1"),
    errors=mark("  E = the number of examples with z ≠ y"),
    kept=mark("keep the epoch that is best on dev, or the last"),
    mean=mark("return its θ, or if averaged its mean, sum / T"),
)
_WITH_RATE = PSEUDOCODE.with_lines(weight=mark("    if z ≠ y:  θ = θ + η · (f(x, y) − f(x, z))"))
_WITH_ONE_VECTOR = PSEUDOCODE.with_lines(
    prediction=mark("    z = positive or negative, by the sign of θ · x"),
    weight=mark("    if z ≠ y:  θ = θ + η x if y is positive, else θ − η x"),
)
_DOT_PRODUCT = figure("dot_product", "θ·x")
_CHANGED = figure("changed", "Δθ")
_PRINTED_EPOCHS = 40
_WRITTEN_OUT = 3
"""At most so many scores are written out under a prediction."""
_MOST_PRODUCTS = 4


class PerceptronRun(Run):
    """An epoch has a group of steps for each of its visits, and a last group for its errors."""

    slow = True
    has_models = True
    exact = False

    def __init__(self, task: Task, training: PerceptronTraining, stopped: str | None) -> None:
        """It shows the epochs that the training has finished by now."""
        self.title = tr("Perceptron")
        self.pseudocode = PSEUDOCODE if training.rate == 1 else _WITH_RATE
        if task.space.has_one_vector:
            self.pseudocode = _WITH_ONE_VECTOR
        self.stopped = stopped
        self._task = task
        self._training = training
        self._size = len(task)
        self._epochs = list(training.epochs)
        self._accuracy = training.accuracy[: len(self._epochs)]
        self._kept = training.best_epoch(len(self._epochs))
        self._perceptron = Perceptron(task, training, explain=self._updates_of)
        self._content = lru_cache(maxsize=2)(partial(update_content, task, training, self._perceptron))
        self._second_try = lru_cache(maxsize=2)(self._decision_after)
        self._moment = lru_cache(maxsize=2)(self._make_moment)
        self._visiting = self._visiting_phase()
        kept = Steps(self._perceptron.kept, self._describe_kept, line="mean" if training.averaged else "kept")
        super().__init__(self._visiting, phase(tr("result"), kept.at()))

    def _visiting_phase(self) -> Phase:
        prediction = Steps(self._perceptron.prediction, self._describe_prediction)
        weight = Steps(self._perceptron.weight, self._describe_weight)
        errors = Steps(self._perceptron.errors, self._describe_errors)

        def steps_of(group: int) -> list[Block]:
            t = self._visit_of(group)
            if self._ends_epoch(group):
                return [errors.at(self._epoch_of(t))]
            return [prediction.at(t), weight.over(self._training.changed_at(t), [t])]

        sizes = []
        for epoch in self._epochs:
            changes = np.bincount(epoch.turns, minlength=self._size + 1)
            sizes += (1 + changes).tolist()
        groups = for_each(range(len(sizes)), steps_of, turn_of=self._group_of, sizes=sizes)
        return phase(tr("example by example"), groups)

    def _ends_epoch(self, group: int) -> bool:
        return group % (self._size + 1) == self._size

    def _epoch_of(self, t: int) -> int:
        return (t - 1) // self._size + 1

    def _visit_of(self, group: int) -> int:
        """The visit that a group belongs to. The errors of an epoch belong to its last visit."""
        epochs_before, turn = divmod(group, self._size + 1)
        return epochs_before * self._size + min(turn + 1, self._size)

    def _group_of(self, quantity: Quantity) -> int | None:
        number = quantity.arguments[0] if quantity.arguments else None
        if quantity.symbol == ERRORS and isinstance(number, int):
            return number * (self._size + 1) - 1
        if quantity.symbol == PREDICTION and isinstance(number, int):
            t = number
        elif indices := self._perceptron.indices_of_weight(quantity):
            _, t = indices
        else:
            return None
        return (t - 1) + (self._epoch_of(t) - 1)

    def _group_at(self, index: int) -> int:
        """The group of a step. The result counts to the last group."""
        return self.place(min(index, len(self._visiting) - 1)).group

    def _visit_at(self, index: int) -> int:
        return self._visit_of(self._group_at(index))

    @property
    def final(self) -> Weights:
        """The weights that the training gives."""
        return self._perceptron.weights(self._kept * self._size, averaged=self._training.averaged)

    def _weights_at(self, index: int) -> Weights:
        """A prediction is shown with the weights before its visit, and any other step with those after it."""
        if index == len(self) - 1:
            return self.final
        _, group, offset = self.place(index)
        t = self._visit_of(group)
        is_prediction = offset == 0 and not self._ends_epoch(group)
        return self._perceptron.weights(t - 1 if is_prediction else t)

    def prepare(self, index: int) -> None:
        _ = self[index]
        self.tables(index)
        self._update_at(index)

    def _describe_prediction(self, step: Step, t: int) -> Step:
        task = self._task
        example = self._training.example_at(t)
        gold = [task.space.labels[label] for label in task.gold(example)]
        template = mark("Visit {t}, in epoch {epoch}, to {text}: right. Nothing changes.")
        if self._training.is_mistake(t):
            template = mark("Visit {t}, in epoch {epoch}, to {text}: a mistake. It should be {right}.")
        text = task.text(example)
        right = abridged(gold, LABELS_IN_ANSWER)
        caption = Caption(template, t=t, epoch=self._epoch_of(t), text=text, right=right)
        tie = task.tie_rule(self._perceptron.weights(t - 1).matrix, example)
        return replace(
            step,
            caption=Caption.joined(caption, tie),
            prompt=Caption.joined(Caption(mark("What do the weights predict for {text}?"), text=text), tie),
            in_words=True,
            where=self._scores_at(t),
            opens=arg_max_at(t),
            nested_title=tr("why"),
            options=task.space.labels if len(gold) == 1 else (),
        )

    def _scores_at(self, t: int) -> list[Quantity | Step]:
        """The scores that a classifier compares at a visit, if they are few. A tagger compares too many."""
        if not isinstance(self._task, TextTask) or len(self._task.space.labels) > _WRITTEN_OUT:
            return []
        space = self._task.space
        classifier = Classifier(self._perceptron.weights(t - 1), self._task.features[self._training.example_at(t)])
        scores: list[Quantity | Step] = []
        for label in space.labels[1:] if space.has_one_vector else space.labels:
            name = _DOT_PRODUCT() if space.has_one_vector else SCORE(label, key=t)
            if 0 < len(classifier.features_of(label)) <= _MOST_PRODUCTS:
                value = classifier.score(label).value
                products = classifier.dot_product(label, visit=t)
                scores.append(Step(name, value, products, caption=Caption(""), line="prediction"))
            else:
                scores.append(SCORE(label, key=t))
        return scores

    def _describe_weight(self, step: Step, feature: int, t: int) -> Step:
        name = self._task.space.name
        template = mark("{name} goes up, towards the gold answer y and away from the prediction z.")
        if self._perceptron.gold_values(t).get(feature, 0) < self._perceptron.predicted_values(t).get(feature, 0):
            template = mark("{name} goes down, towards the gold answer y and away from the prediction z.")
        prompt = Caption(mark("The weight of {name} after the update."), name=name(feature))
        step = replace(step, caption=Caption(template, name=name(feature)), prompt=prompt)
        changed = self._training.changed_at(t)
        if feature != changed[0]:
            return step
        changes = Ref(_CHANGED(t), tuple(map(name, changed)))
        return replace(step, changes=changes, options=list(map(name, free_features(self._task, self._perceptron, t))))

    def _describe_errors(self, step: Step, epoch: int) -> Caption:
        template = mark("The mistakes of epoch {epoch}. {dev}")
        if not step.value:
            template = mark("Epoch {epoch} has no mistake, so the weights will never change again. {dev}")
        dev: Caption | str = ""
        if self._accuracy:
            dev = Caption(mark("Accuracy on dev is {share}."), share=percent_text(self._accuracy[epoch - 1], 2))
        return Caption(template, epoch=epoch, dev=dev)

    def _describe_kept(self, step: Step) -> Step:
        if self._accuracy:
            template = mark("Epoch {epoch} is the best on dev, and is kept.")
        elif len(self._epochs[-1].wrong):
            template = mark("Epoch {epoch} is the last. It still had mistakes, but each was made before its update.")
        else:
            template = mark("Epoch {epoch} is the last. It had no mistake: the weights separate the examples.")
        tied = [epoch for epoch, share in enumerate(self._accuracy, 1) if share == self._accuracy[self._kept - 1]]
        tie = first_is_taken([tr("epoch {number}", number=epoch) for epoch in tied])
        mean = Caption(mark("The result is the mean of the weights after each visit up to there."))
        kept = Caption(template, epoch=self._kept)
        if not self._training.averaged:
            return replace(step, caption=Caption.joined(kept, tie), in_words=True, is_sentence=True)
        means = [self.final.ref(feature).quantity for feature in self.final.largest(1)]
        return replace(step, caption=Caption.joined(kept, tie, mean), in_words=True, is_sentence=True, where=means)

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol in (ARG_MAX, SCORE) and isinstance(quantity.key, int):
            return self._content(quantity.key).decision if self._has_visit(quantity.key) else None
        if isinstance(quantity.key, Revisit):
            return self._second_try(quantity.key.t) if self._has_visit(quantity.key.t) else None
        return self._updates_of(quantity)

    def inner_name(self, quantity: Quantity) -> Quantity:
        """The `key` of a score is its visit, of which the decision knows nothing."""
        return replace(quantity, key=None) if quantity.symbol == SCORE else quantity

    def _has_visit(self, t: int) -> bool:
        return 1 <= t <= len(self._epochs) * self._size

    def _updates_of(self, quantity: Quantity) -> Run | None:
        """A weight, or its mean, as the sum of all its updates."""
        indices = self._perceptron.indices_of_weight(quantity)
        if indices is None or not self._has_visit(indices[1]):
            return None
        is_mean = len(quantity.index) > 1
        if is_mean:
            template = mark("In the mean, each update counts for the share of the visits that it has been in force.")
            steps = Steps(self._perceptron.mean, lambda *_: Caption(template))
        else:
            template = mark("A weight is its start, plus all its updates.")
            steps = Steps(self._perceptron.sum_of_updates, lambda *_: Caption(template), line="weight")
        return Aside(self, tr("Updates"), [steps(*indices)])

    def tables(self, index: int) -> Sequence[Table]:
        return self.final.tables if index == len(self) - 1 else self._weights_at(index).short_tables

    def problem_at(self, index: int) -> Edits:
        return self._task.problem(self._weights_at(index))

    def _counted_epoch(self, index: int) -> int:
        """The last epoch whose errors have been counted at a step. At the result, it is the one that is kept."""
        if index == len(self) - 1:
            return self._kept
        return (self._group_at(index) + 1) // (self._size + 1)

    @property
    def _has_mean(self) -> bool:
        """The mean of the weights is drawn if it is the result, or if they never come to rest."""
        return self._training.averaged or len(self._epochs[-1].wrong) > 0

    def _make_moment(self, index: int) -> Moment:
        perceptron = self._perceptron
        averaged = self._training.averaged
        is_result = index == len(self) - 1
        is_visit = not is_result and not self._ends_epoch(self._group_at(index))
        is_prediction = is_visit and self.place(index).offset == 0
        t = self._kept * self._size if is_result else self._visit_at(index)
        done = t - 1 if is_prediction else t
        summed = t - 1 if is_visit else t
        mean = partial(perceptron.weights, summed, averaged=True) if self._has_mean and summed else None
        if not is_visit:
            return Moment(perceptron.weights(done), mean=mean, mean_is_result=is_result and averaged)
        return Moment(
            perceptron.weights(done),
            before=None if is_prediction else perceptron.weights(t - 1),
            mean=mean,
            example=self._training.example_at(t),
            prediction=perceptron.prediction(t),
            is_mistake=self._training.is_mistake(t),
            row=self._row_at(index),
        )

    def _row_at(self, index: int) -> int | None:
        """The row of the weight that a step changes, if it changes one."""
        offset = self.place(index).offset
        if offset == 0:
            return None
        feature = self._training.changed_at(self._visit_at(index))[offset - 1]
        return feature // len(self._task.space.labels)

    def _decision_after(self, t: int) -> Run:
        return self._task.decision(self._perceptron.weights(t), self._training.example_at(t))

    def _update_at(self, index: int) -> UpdateScene.Content:
        """Once the last weight of an update has changed, its example is decided again."""
        t = self._visit_at(index)
        content = self._content(t)
        is_over = self._visit_at(index + 1) != t or self._ends_epoch(self._group_at(index + 1))
        if not is_over or not self._training.is_mistake(t):
            return content
        again = replace(arg_max_at(t), key=Revisit(t))
        return content._replace(decision=self._second_try(t), opens=Ref(again), is_after=True)

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        update = UpdateScene(
            content=self._update_at,
            is_decision_main=not isinstance(self._task, TextTask),
            glossary=self._task.glossary,
        )
        curves = error_curves([len(epoch.wrong) for epoch in self._epochs], self._accuracy, self._counted_epoch)
        scenes = [update, curves] if self._size <= TOY_EXAMPLES else [curves, update]
        if not isinstance(self._task, TextTask):
            return scenes
        pictures = PerceptronPictures(self._task, self._training, self._moment, self._visit_at)
        return [*pictures.scenes(self.final, curves, self._has_mean), *scenes]

    def summary(self) -> Summary:
        rows = [[tr("epoch"), tr("errors"), tr("accuracy") if self._accuracy else ""]]
        stride = 1 + len(self._epochs) // _PRINTED_EPOCHS
        for number in range(0, len(self._epochs), stride):
            row = [str(number + 1), str(len(self._epochs[number].wrong))]
            if self._accuracy:
                row.append(percent_text(self._accuracy[number], 2))
            rows.append(row)
        return [rows, self[-1].caption, *self.final.summary()]

    def result(self) -> dict[str, Any]:
        return {
            "errors": [len(epoch.wrong) for epoch in self._epochs],
            "accuracy": self._accuracy or None,
            "kept": self._kept,
            "stopped": self.stopped,
            "weights": self.final.as_json(),
        }
