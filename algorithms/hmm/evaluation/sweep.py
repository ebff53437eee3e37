"""Choosing the order and the suffix length of a tagger, by trying each of them on development data."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from algorithms.display.formats import percent_text
from algorithms.engines.arrays import logs
from algorithms.hmm.evaluation.run import TaggerEvaluationRun
from algorithms.language import Wording, mark, tr
from algorithms.learning.scoring import ACCURACY
from algorithms.scenes.plots import Plot, PlotScene, Trace
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.formulas import Values, Variable, maximum
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Run, Scene, Step, Summary

PSEUDOCODE = Pseudocode(
    settings=mark("for each order and suffix length:"),
    accuracy=mark("  train on the training corpus, and score on dev"),
    best=mark("keep the best; only then look at the test corpus"),
)


class Sweep:
    """k is the order, and L is the length of the longest suffix."""

    @recurrence(ACCURACY)
    def accuracy(self, order: int, suffix: int) -> Expression:
        """A(k, L): what the tagger with this setting scores on dev. It opens into that evaluation."""
        setting = Setting(order, suffix)
        return Ref(ACCURACY(order, suffix, index=["dev"], key=setting), Decimal(self._accuracies[setting]))

    @recurrence(ACCURACY)
    def best(self) -> Expression:
        """The highest accuracy of any setting."""
        return maximum("k, L", self._settings(), lambda setting: self.accuracy(*setting))

    def __init__(self, accuracies: Mapping["Setting", float]) -> None:
        self._accuracies = accuracies

    def _settings(self) -> Values[Any]:
        return Values(
            list(self._accuracies),
            general=(Variable("k"), Variable("L")),
            label=lambda setting: f"{setting.order}, {setting.suffix}",
            scores=logs(np.array(list(self._accuracies.values()))),
        )

    @best.name
    def _name_of_best(self) -> Quantity:
        return ACCURACY(index=[Wording(mark("best"))])


class Setting(NamedTuple):
    """What the sweep varies."""

    order: int
    suffix: int


class SweepRun(Run):
    """It has a step for each setting that has been tried, and then chooses the best."""

    pseudocode = PSEUDOCODE

    def __init__(self, runs: Mapping[Setting, TaggerEvaluationRun], stopped: str | None) -> None:
        """`runs` are the evaluations of the settings, from the simplest on."""
        self.title = tr("Sweep")
        self._runs = runs
        self._stopped = stopped
        self._accuracies = {setting: run.evaluation.accuracy for setting, run in runs.items()}
        self._best = max(runs, key=self._accuracies.__getitem__)
        sweep = Sweep(self._accuracies)
        accuracy = Steps(sweep.accuracy, self._describe_accuracy)
        best = Steps(sweep.best, lambda step: self._verdict)
        super().__init__(
            phase(tr("try each setting"), for_each(list(runs), lambda setting: accuracy.at(*setting))),
            phase(tr("choose"), best.at()),
        )

    def _describe_accuracy(self, step: Step, order: int, suffix: int) -> Step:
        assert isinstance(step.expression, Ref)
        template = mark("Order {order} with suffixes of up to {suffix} letters tags {share} of dev rightly.")
        caption = Caption(template, order=order, suffix=suffix, share=percent_text(float(step.ref.number), 2))
        opens = step.expression.quantity
        return replace(step, caption=caption, opens=opens, nested_title=tr("its evaluation"), in_words=True)

    @property
    def _verdict(self) -> Caption:
        template = mark("The best on dev is order {order} with suffix {suffix}. Of equals, the simplest is taken.")
        if self._stopped != "finished":
            template = mark("The sweep is not finished. The best so far is order {order} with suffix {suffix}.")
        return Caption(template, order=self._best.order, suffix=self._best.suffix)

    def explain(self, quantity: Quantity) -> Run | None:
        return self._runs.get(quantity.key) if isinstance(quantity.key, Setting) else None

    def inner_name(self, quantity: Quantity) -> Quantity:
        return ACCURACY()

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        plots = [_plot(tr("Accuracy on dev"), self._accuracies)]
        if self._runs[self._best].evaluation.unknown_accuracy is not None:
            on_unknown = {setting: run.evaluation.unknown_accuracy or 0 for setting, run in self._runs.items()}
            plots.append(_plot(tr("On unknown words"), on_unknown))
        setting_of_step = [*self._runs, self._best]
        return (
            PlotScene.of_curves(tr("suffix length"), lambda *_: plots, lambda index: setting_of_step[index].suffix),
        )

    def summary(self) -> Summary:
        rows = [[tr("order"), tr("suffix"), tr("accuracy")]]
        for (order, suffix), accuracy in self._accuracies.items():
            rows.append([str(order), str(suffix), percent_text(accuracy, 2)])
        return rows, self._verdict

    def result(self) -> dict[str, Any]:
        def entry(setting: Setting) -> dict[str, Any]:
            return {
                "order": setting.order,
                "suffix": setting.suffix,
                "accuracy": self._accuracies[setting],
                "unknown_accuracy": self._runs[setting].evaluation.unknown_accuracy,
            }

        settings = [entry(setting) for setting in self._runs]
        return {"settings": settings, "best": entry(self._best), "stopped": self._stopped}


def _plot(title: str, accuracies: Mapping[Setting, float]) -> Plot:
    """A curve for each order, over the suffix lengths."""

    def series(order: int) -> Trace:
        suffixes = [setting.suffix for setting in accuracies if setting.order == order]
        values = [accuracies[Setting(order, suffix)] for suffix in suffixes]
        return Trace.curve(tr("order {order}", order=order), suffixes, values, lambda suffix: ACCURACY(order, suffix))

    orders = sorted({setting.order for setting in accuracies})
    return Plot.of_curves(title, [series(order) for order in orders], percent=True)
