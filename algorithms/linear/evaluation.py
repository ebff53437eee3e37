"""A classifier's accuracy beside that of always answering the commonest class. An error opens into its decision."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from algorithms.language import mark, tr
from algorithms.linear.model import Weights
from algorithms.linear.texts import TextTask
from algorithms.steps.charts import Bar, BarsScene
from algorithms.steps.expressions import Operator, Over, Ref, Term, minus, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Phase, Run, Scene, Sentence, Step, Summary
from algorithms.steps.tables import Table

_SIZE, _ERRORS, _WRONG = (
    Symbol(*names, probability=False) for names in (("examples", "N"), ("errors", "E"), ("wrong", "e"))
)
_ACCURACY = Symbol("accuracy", "A", probability=False, percent=True)
_BASELINE = ("baseline",)


class EvaluationRun(Run):
    pseudocode = (mark("E = the examples with a wrong class"), mark("A = (N − E) / N"))

    def __init__(self, weights: Weights, test: TextTask, seen: Sequence[int]) -> None:
        """`seen` are the classes of the training examples; without them, the baseline knows the test's."""
        self.title, self._weights, self._test = tr("Evaluation"), weights, test
        commonest = Counter(own for own in seen or test.answers.tolist() if own >= 0).most_common(1) or [(0, 0)]
        self._answers = {(): test.predictions(weights.matrix), _BASELINE: np.full(len(test), commonest[0][0])}
        self._steps = [step for index in self._answers for step in self._scored(index)]
        super().__init__(Phase(tr("scores"), [2, 2], lambda group, offset: self._steps[2 * group + offset]))

    def _scored(self, index: tuple[str, ...]) -> tuple[Step, Step]:
        test, answers = self._test, self._answers[index]
        wrong = np.flatnonzero(answers != test.answers).tolist()

        def term(k: int) -> Term:
            heading = f"{test.data.examples[wrong[k]].label}: {test.text(wrong[k])}"
            return Term(str(k), Ref.exactly(_WRONG(wrong[k] + 1, index=index, key=wrong[k]), 1), heading)

        over = Over(Operator.SUM, "x", Ref(_WRONG("x")), Lazy(len(wrong), term), np.zeros(len(wrong)))
        template = (
            mark("The errors of always answering {label}.") if index else mark("The errors. Click a 1 to see why.")
        )
        errors, size = Ref.exactly(_ERRORS(index=index), len(wrong)), Ref.exactly(_SIZE(), len(test))
        caption, share = (
            Sentence(template, label=test.space.labels[answers[0]]),
            Sentence(mark("The share that is right.")),
        )
        return (
            Step(errors.quantity, errors.value, over, caption, 0),
            Step(
                _ACCURACY(index=index), Decimal(1 - len(wrong) / len(test)), ratio(minus(size, errors), size), share, 1
            ),
        )

    def find(self, quantity: Quantity) -> int | None:
        return next((index for index, step in enumerate(self._steps) if step.quantity == quantity), None)

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol == _WRONG and isinstance(quantity.key, int) and quantity.key < len(self._test):
            return self._test.decision(self._weights, quantity.key)
        return self._weights.explain(quantity)

    def tables(self, index: int) -> Sequence[Table]:
        return self._weights.tables

    @cached_property
    def _bars(self) -> list[Bar]:
        pairs = zip((tr("this model"), tr("commonest class")), self._steps[1::2], strict=True)
        return [Bar(label, step.ref, float(step.ref.number)) for label, step in pairs]

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        return (BarsScene(lambda: [(tr("Accuracy"), self._bars)]),)

    def summary(self) -> Summary:
        return [[[tr("examples"), str(len(self._test))], *([bar.label, bar.text] for bar in self._bars)]]

    def result(self) -> dict[str, Any]:
        return {"examples": len(self._test), "accuracy": self._bars[0].share, "baseline_accuracy": self._bars[1].share}
