"""A classifier's accuracy beside that of always answering the commonest class. An error opens into its decision."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, partial
from statistics import multimode
from typing import Any

import numpy as np

from algorithms.engines.arrays import Ints
from algorithms.language import Wording, mark, tr
from algorithms.learning.scoring import ACCURACY
from algorithms.linear.model import Mask, Weights
from algorithms.linear.texts import TextTask
from algorithms.problems.messages import excerpt
from algorithms.problems.readers.examples.examples import Example
from algorithms.scenes.charts import Bar, BarsScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Operator, Over, Ref, Term, minus, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Cells, Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Table
from algorithms.steps.ties import first_is_taken

_SIZE, _ERRORS, _WRONG = (
    Symbol(*names, probability=False) for names in (("examples", "N"), ("errors", "E"), ("wrong", "e"))
)
_BASELINE: tuple[str, ...] = (Wording(mark("baseline")),)


@dataclass(frozen=True, eq=False)
class Trial:
    """Any classifier on a test."""

    classes: Sequence[str]
    examples: Sequence[Example]
    gold: Ints
    """Negative for a class that the model lacks."""
    best: Mask
    """[example, class]: the classes with the highest score. An example that is impossible in all has none."""
    commonest: Sequence[int]
    """The class that the baseline answers, and after it any that are as common."""
    decision: Callable[[int], Run]
    explain: Callable[[Quantity], Run | None]
    tables: Sequence[Table]
    scenes: Sequence[Scene] = ()


def answers_of(best: Mask) -> Ints:
    """For each example the first of its best classes, or −1 if it has none."""
    return np.where(best.any(axis=1), best.argmax(axis=1), -1)


def linear_trial(weights: Weights, test: TextTask, seen: Sequence[int]) -> Trial:
    """`seen` are the classes of the training examples; without them, the baseline knows the test's."""
    commonest = multimode(label for label in seen or test.answers.tolist() if label >= 0) or [0]
    return Trial(
        test.space.labels,
        test.data.examples,
        test.answers,
        test.best_classes(weights.matrix),
        commonest,
        partial(test.decision, weights),
        weights.explain,
        weights.tables,
    )


class EvaluationRun(Run):
    pseudocode = (mark("E = the examples with a wrong class"), mark("A = (N − E) / N"))

    def __init__(self, test: Trial) -> None:
        self.title, self._test = tr("Evaluation"), test
        self._answers = {(): answers_of(test.best), _BASELINE: np.full(len(test.gold), test.commonest[0])}
        self._tied = int(np.count_nonzero(test.best.sum(axis=1) > 1))
        self._steps = [step for index in self._answers for step in self._scored(index)]
        super().__init__(Phase(tr("scores"), [2, 2], lambda group, offset: self._steps[2 * group + offset]))

    @property
    def _tie(self) -> Caption | None:
        template = mark("Examples whose best classes are tied: {count}. Each gets the first of those.")
        return Caption(template, count=self._tied) if self._tied else None

    @property
    def _drift(self) -> Caption | None:
        """Why the baseline may be worse than guessing."""
        test = self._test
        in_test = multimode(test.gold[test.gold >= 0].tolist())
        if not in_test or test.commonest[0] in in_test:
            return None
        template = mark("{label} was the commonest class in training, but in the test {other} is commoner.")
        return Caption(template, label=test.classes[test.commonest[0]], other=test.classes[in_test[0]])

    def _scored(self, index: tuple[str, ...]) -> tuple[Step, Step]:
        test, answers = self._test, self._answers[index]
        wrong = np.flatnonzero(answers != test.gold).tolist()

        def term(k: int) -> Term:
            heading = f"{test.examples[wrong[k]].label}: {excerpt(test.examples[wrong[k]].text, 48)}"
            return Term(str(k), Ref.exactly(_WRONG(wrong[k] + 1, index=index, key=wrong[k]), 1), heading)

        over = Over(Operator.SUM, "x", Ref(_WRONG("x")), Lazy(len(wrong), term), np.zeros(len(wrong)))
        template = (
            mark("The errors of always answering {label}.") if index else mark("The errors. Click a 1 to see why.")
        )
        first = _WRONG(wrong[0] + 1, index=index, key=wrong[0]) if wrong and not index else None
        errors, size = Ref.exactly(_ERRORS(index=index), len(wrong)), Ref.exactly(_SIZE(), len(answers))
        commonest = [test.classes[label] for label in test.commonest]
        tie = first_is_taken(commonest) if index else self._tie
        caption = Caption.joined(Caption(template, label=commonest[0]), tie)
        share = Caption.joined(Caption(mark("The share that is right.")), self._drift if index else None)
        return (
            Step(errors.quantity, errors.value, over, caption, 0, opens=first, nested_title=tr("the first error")),
            Step(
                ACCURACY(index=index),
                Decimal(1 - len(wrong) / len(answers)),
                ratio(minus(size, errors), size),
                share,
                1,
            ),
        )

    def find(self, quantity: Quantity) -> int | None:
        return next((index for index, step in enumerate(self._steps) if step.quantity == quantity), None)

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol == _WRONG and isinstance(quantity.key, int) and quantity.key < len(self._test.gold):
            return self._test.decision(quantity.key)
        return self._test.explain(quantity)

    def tables(self, index: int) -> Sequence[Table]:
        return self._test.tables

    @cached_property
    def _bars(self) -> list[Bar]:
        pairs = zip((tr("this model"), tr("commonest class")), self._steps[1::2], strict=True)
        return [Bar(label, step.ref, float(step.ref.number)) for label, step in pairs]

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        return (BarsScene(lambda: [(tr("Accuracy"), self._bars)]), *self._test.scenes)

    def summary(self) -> Summary:
        rows: Cells = [[tr("examples"), str(len(self._test.gold))], *([bar.label, bar.text] for bar in self._bars)]
        return [rows, *filter(None, (self._tie, self._drift))]

    def result(self) -> dict[str, Any]:
        return {
            "examples": len(self._test.gold),
            "tied": self._tied,
            "accuracy": self._bars[0].share,
            "baseline_accuracy": self._bars[1].share,
        }
