"""Trying every order and suffix length on development data."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from algorithms.display.formats import percent_text
from algorithms.engines.arrays import logs
from algorithms.hmm.evaluation.evaluation import EvaluationRun
from algorithms.language import Wording, mark, tr
from algorithms.learning.scoring import ACCURACY
from algorithms.scenes.charts import CurvesScene, Plot, Series
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Operator, Over, Ref, Term
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary


@dataclass(frozen=True)
class Trial:
    order: int
    suffix: int
    run: EvaluationRun

    @property
    def ref(self) -> Ref:
        return Ref(ACCURACY(self.order, self.suffix), Decimal(self.run.evaluation.accuracy))


class SweepRun(Run):
    pseudocode = (
        mark("for each order and suffix length:"),
        mark("  train on the training corpus, and score on dev"),
        mark("keep the best; only then look at the test corpus"),
    )

    def __init__(self, trials: Sequence[Trial], stopped: str | None) -> None:
        self.title, self._trials, self._stopped = tr("Sweep"), trials, stopped
        self._places = {trial.ref.quantity: place for place, trial in enumerate(trials)}
        self._best = max(trials, key=lambda trial: trial.ref.number)
        super().__init__(
            Phase(tr("try each setting"), [1] * len(trials), self._trial), Phase(tr("choose"), [1], self._choose)
        )

    def _trial(self, place: int, offset: int) -> Step:
        trial, ref = self._trials[place], self._trials[place].ref
        template = mark("Order {order} with suffixes of up to {suffix} letters tags {share} of dev rightly.")
        caption = Caption(template, order=trial.order, suffix=trial.suffix, share=percent_text(float(ref.number), 2))
        inner = Ref(ACCURACY(trial.order, trial.suffix, index=["dev"], key=place), ref.value)
        return Step(ref.quantity, ref.value, inner, caption, 1, opens=inner.quantity, nested_title=tr("its evaluation"))

    def _choose(self, group: int, offset: int) -> Step:
        terms = [Term(f"{trial.order}, {trial.suffix}", trial.ref) for trial in self._trials]
        scores = logs(np.array([trial.run.evaluation.accuracy for trial in self._trials]))
        over = Over(Operator.MAX, "k, L", Ref(ACCURACY("k", "L")), terms, scores)
        return Step(ACCURACY(index=[Wording(mark("best"))]), self._best.ref.value, over, self._verdict, 2)

    @property
    def _verdict(self) -> Caption:
        template = mark("The best on dev is order {order} with suffix {suffix}. Of equals, the simplest is taken.")
        if self._stopped != "finished":
            template = mark("The sweep is not finished. The best so far is order {order} with suffix {suffix}.")
        return Caption(template, order=self._best.order, suffix=self._best.suffix)

    def find(self, quantity: Quantity) -> int | None:
        return len(self) - 1 if quantity == ACCURACY(index=["best"]) else self._places.get(quantity)

    def explain(self, quantity: Quantity) -> Run | None:
        return self._trials[quantity.key].run if quantity.symbol == ACCURACY and isinstance(quantity.key, int) else None

    def inner_name(self, quantity: Quantity) -> Quantity:
        return ACCURACY()

    def _series(self, order: int, unknown: bool) -> Series:
        trials = [trial for trial in self._trials if trial.order == order]
        scores = [
            (each.run.evaluation.unknown_accuracy or 0) if unknown else each.run.evaluation.accuracy for each in trials
        ]
        return Series(
            tr("order {order}", order=order),
            [each.suffix for each in trials],
            scores,
            lambda suffix: ACCURACY(order, suffix),
        )

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        orders = sorted({trial.order for trial in self._trials})
        titles = [
            tr("Accuracy on dev"),
            *[tr("On unknown words")] * (self._best.run.evaluation.unknown_accuracy is not None),
        ]
        plots = [
            Plot(title, [self._series(order, bool(place)) for order in orders], percent=True)
            for place, title in enumerate(titles)
        ]
        return (
            CurvesScene(tr("suffix length"), lambda *_: plots, lambda index: [*self._trials, self._best][index].suffix),
        )

    def summary(self) -> Summary:
        rows: list[list[str | Decimal]] = [[tr("order"), tr("suffix"), tr("accuracy")]]
        rows += [[str(each.order), str(each.suffix), percent_text(float(each.ref.number), 2)] for each in self._trials]
        return rows, self._verdict

    def result(self) -> dict[str, Any]:
        def entry(trial: Trial) -> dict[str, Any]:
            scores = {
                "accuracy": trial.run.evaluation.accuracy,
                "unknown_accuracy": trial.run.evaluation.unknown_accuracy,
            }
            return {"order": trial.order, "suffix": trial.suffix} | scores

        return {"settings": [*map(entry, self._trials)], "best": entry(self._best), "stopped": self._stopped}
