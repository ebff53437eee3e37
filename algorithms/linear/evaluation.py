"""A classifier's accuracy beside that of always answering the commonest class. An error opens into its decision."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, partial
from statistics import multimode
from typing import Any

import numpy as np

from algorithms.engines.arrays import Ints
from algorithms.engines.optimisers.examples import Mask
from algorithms.language import Wording, mark, tr
from algorithms.learning import evaluation
from algorithms.learning.evaluation import WHOLE_TEST, Group, Item, Measures, ScoredTest, rate_bar
from algorithms.learning.scoring import ERRORS
from algorithms.linear.model import Weights
from algorithms.linear.texts import EXCERPT_LENGTH, TextTask
from algorithms.problems.messages import excerpt
from algorithms.problems.readers.examples.examples import Example
from algorithms.scenes.bars import Bar, scores_scene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression
from algorithms.steps.formulas import is_general
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, figure
from algorithms.steps.runs import Run, Scene, Step, Summary
from algorithms.steps.tables import Table
from algorithms.steps.ties import first_is_taken

PSEUDOCODE = Pseudocode(
    count=mark("E = the examples with a wrong class"),
    accuracy=mark("A = (N − E) / N"),
)
_EXAMPLES = figure("examples", "N")
_WRONG = figure("wrong", "e")
_BASELINE: Group = (Wording(mark("baseline")),)


@dataclass(frozen=True, eq=False)
class ClassifiedTest(ScoredTest):
    """The answers of any classifier on a test. What is counted is the examples with a wrong class."""

    classes: Sequence[str]
    examples: Sequence[Example]
    gold: Ints
    """The class of each example. It is negative for a class that the model lacks."""
    best: Mask
    """[example, class]: the classes with the highest score. An example that is impossible in all has none."""
    commonest: Sequence[int]
    """The class that the baseline answers, and after it any that are as common."""
    decision: Callable[[int], Run]
    explain: Callable[[Quantity], Run | None]
    tables: Sequence[Table]
    scenes: Sequence[Scene] = ()

    variable = "x"

    @classmethod
    def of(cls, weights: Weights, test: TextTask, training_classes: Sequence[int]) -> "ClassifiedTest":
        """The answers of a linear model. Without `training_classes`, the baseline knows the classes of the test."""
        classes = training_classes or test.answers.tolist()
        return cls(
            classes=test.space.labels,
            examples=test.data.examples,
            gold=test.answers,
            best=test.best_classes(weights.matrix),
            commonest=multimode(label for label in classes if label >= 0) or [0],
            decision=partial(test.decision, weights),
            explain=weights.explain,
            tables=weights.tables,
        )

    def __len__(self) -> int:
        return len(self.gold)

    def size(self, group: Group) -> Quantity:
        return _EXAMPLES()

    def per_item(self, counted: Quantity) -> Ints:
        if counted.symbol == _EXAMPLES:
            return np.ones(len(self), dtype=np.intp)
        answers = self.commonest[0] if counted.index == _BASELINE else answers_of(self.best)
        is_wrong: Mask = np.not_equal(answers, self.gold)
        return is_wrong.astype(np.intp)

    def one_by_one(self, counted: Quantity, item: int) -> Expression:
        return Constant(int(self.per_item(counted)[item]))

    def name_in(self, counted: Quantity, item: int) -> Quantity:
        if is_general(item):
            return _WRONG(item)
        return _WRONG(self.item_name(item), index=counted.index, key=Item(item))

    def heading(self, item: int) -> str:
        example = self.examples[item]
        return f"{example.label}: {excerpt(example.text, EXCERPT_LENGTH)}"

    def item_run(self, item: int) -> Run:
        return self.decision(item)

    def parameter_run(self, quantity: Quantity) -> Run | None:
        return self.explain(quantity)


def answers_of(best: Mask) -> Ints:
    """For each example the first of its best classes, or −1 if it has none."""
    return np.where(best.any(axis=1), best.argmax(axis=1), -1)


class ClassifierEvaluationRun(evaluation.EvaluationRun):
    """The errors and the accuracy of a classifier, and then those of the baseline."""

    def __init__(self, test: ClassifiedTest) -> None:
        self._test = test
        self._measures = Measures(test)
        self._tied = int(np.count_nonzero(test.best.sum(axis=1) > 1))
        count = Steps(self._measures.count, self._describe_errors)
        accuracy = Steps(self._measures.accuracy, self._describe_accuracy)
        scores = for_each([WHOLE_TEST, _BASELINE], lambda group: [count.at(ERRORS(index=group)), accuracy.at(group)])
        super().__init__(tr("Evaluation"), PSEUDOCODE, test, phase(tr("scores"), scores))

    def _describe_errors(self, step: Step, errors: Quantity) -> Step:
        step = replace(step, nested_title=tr("the first error"))
        if errors.index == _BASELINE:
            commonest = [self._test.classes[label] for label in self._test.commonest]
            caption = Caption(mark("The errors of always answering {label}."), label=commonest[0])
            return replace(step, caption=Caption.joined(caption, first_is_taken(commonest)))
        wrong = self._measures.items_of(errors)
        first_error = self._test.name_in(errors, wrong[0]) if wrong else None
        caption = Caption(mark("The errors. Click a 1 to see why."))
        return replace(step, caption=Caption.joined(caption, self._tie_remark), opens=first_error)

    def _describe_accuracy(self, step: Step, group: Group) -> Caption:
        remark = self._drift_remark if group == _BASELINE else None
        return Caption.joined(Caption(mark("The share that is right.")), remark)

    @property
    def _tie_remark(self) -> Caption | None:
        template = mark("Examples whose best classes are tied: {count}. Each gets the first of those.")
        return Caption(template, count=self._tied) if self._tied else None

    @cached_property
    def _drift_remark(self) -> Caption | None:
        """The baseline may be worse than guessing, if the test has another commonest class than the training data."""
        test = self._test
        in_test = multimode(test.gold[test.gold >= 0].tolist())
        if not in_test or test.commonest[0] in in_test:
            return None
        template = mark("{label} was the commonest class in training, but in the test {other} is commoner.")
        return Caption(template, label=test.classes[test.commonest[0]], other=test.classes[in_test[0]])

    def tables(self, index: int) -> Sequence[Table]:
        return self._test.tables

    @cached_property
    def _bars(self) -> list[Bar]:
        return [
            rate_bar(tr("this model"), self._measures.accuracy(WHOLE_TEST)),
            rate_bar(tr("commonest class"), self._measures.accuracy(_BASELINE)),
        ]

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        return (scores_scene(lambda: [(tr("Accuracy"), self._bars)]), *self._test.scenes)

    def summary(self) -> Summary:
        rows: list[list[str | Decimal]] = [[tr("examples"), str(len(self._test))]]
        rows += [[bar.label, bar.text] for bar in self._bars]
        remarks = [remark for remark in (self._tie_remark, self._drift_remark) if remark]
        return [rows, *remarks]

    def result(self) -> dict[str, Any]:
        return {
            "examples": len(self._test),
            "tied": self._tied,
            "accuracy": float(self._measures.accuracy(WHOLE_TEST).number),
            "baseline_accuracy": float(self._measures.accuracy(_BASELINE).number),
        }
