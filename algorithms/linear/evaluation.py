"""A classifier's accuracy beside that of always answering the commonest class. An error opens into its decision."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, partial
from typing import Any

import numpy as np

from algorithms.language import Wording, mark, tr
from algorithms.learning.scoring import ACCURACY
from algorithms.linear.model import Weights
from algorithms.linear.texts import TextTask
from algorithms.problems.labelled import Example
from algorithms.problems.messages import excerpt
from algorithms.steps.charts import Bar, BarsScene
from algorithms.steps.expressions import Operator, Over, Ref, Term, minus, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Phase, Run, Scene, Sentence, Step, Summary
from algorithms.steps.tables import Table
from algorithms.steps.values import Ints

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
    answers: Ints
    commonest: int
    decision: Callable[[int], Run]
    explain: Callable[[Quantity], Run | None]
    tables: Sequence[Table]
    scenes: Sequence[Scene] = ()


def linear_trial(weights: Weights, test: TextTask, seen: Sequence[int]) -> Trial:
    """`seen` are the classes of the training examples; without them, the baseline knows the test's."""
    commonest = Counter(own for own in seen or test.answers.tolist() if own >= 0).most_common(1) or [(0, 0)]
    answers, decision = test.predictions(weights.matrix), partial(test.decision, weights)
    return Trial(
        test.space.labels,
        test.data.examples,
        test.answers,
        answers,
        commonest[0][0],
        decision,
        weights.explain,
        weights.tables,
    )


class EvaluationRun(Run):
    pseudocode = (mark("E = the examples with a wrong class"), mark("A = (N − E) / N"))

    def __init__(self, test: Trial) -> None:
        self.title, self._test = tr("Evaluation"), test
        self._answers = {(): test.answers, _BASELINE: np.full(len(test.gold), test.commonest)}
        self._steps = [step for index in self._answers for step in self._scored(index)]
        super().__init__(Phase(tr("scores"), [2, 2], lambda group, offset: self._steps[2 * group + offset]))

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
        caption, share = (
            Sentence(template, label=test.classes[test.commonest]),
            Sentence(mark("The share that is right.")),
        )
        return (
            Step(errors.quantity, errors.value, over, caption, 0, opens=first, door=tr("the first error")),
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
        return [[[tr("examples"), str(len(self._test.gold))], *([bar.label, bar.text] for bar in self._bars)]]

    def result(self) -> dict[str, Any]:
        return {
            "examples": len(self._test.gold),
            "accuracy": self._bars[0].share,
            "baseline_accuracy": self._bars[1].share,
        }
