"""Gradient ascent as a run: a step for the likelihood after each iteration, which opens into that iteration."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache, cached_property, lru_cache, partial
from typing import Any

import numpy as np

from algorithms.display.formats import decimal_text, percent_text
from algorithms.display.summaries import table_summary
from algorithms.engines.arrays import Floats, difference
from algorithms.engines.em import CANCELLED, DEV, ITERATIONS
from algorithms.language import Wording, mark, tr
from algorithms.linear.gradient import CONVERGED, DIVERGED, LBFGS, STALLED, Ascent
from algorithms.linear.gradient_iteration import (
    EXPECTED,
    OBSERVED,
    PSEUDOCODE,
    SLOPE,
    CountRun,
    IterationRun,
    Tally,
    counts_scene,
)
from algorithms.linear.model import WEIGHT, Weights
from algorithms.linear.scenes import ContourScene
from algorithms.scenes.charts import CurvesScene, Plot, Series
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Over, Ref, Term
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Edits, Table

LIKELIHOOD, _OWN = Symbol("log_likelihood", "LL", probability=False), Symbol("log_posterior", "ln p", probability=False)
_ITERATION, _COMPARED, _GRID, _PRINTED, _LISTED, _FEW = Symbol("iteration", ""), 14, 45, 40, 300, 50
STOPS = {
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


def why_stopped(ascent: Ascent, stopped: str) -> str:
    """Marked for translation; empty if there is nothing to say."""
    if stopped == ITERATIONS and ascent.settings.optimiser == LBFGS and not ascent.is_at_optimum:
        return UNFINISHED
    return STOPS[stopped]


class GradientRun(Run):
    pseudocode = PSEUDOCODE
    slow = has_models = True
    exact = False

    def __init__(self, ascent: Ascent, others: Sequence[Ascent] = (), stopped: str | None = None) -> None:
        """`others` have other settings, and are drawn on the same axes."""
        self.title, self._ascent, self._task, self.stopped = (
            ascent.label,
            ascent,
            ascent.task,
            stopped or ascent.stopped,
        )
        self._all = {each: list(each.log_likelihood) for each in (ascent, *others)}
        self._logs = self._all[ascent]
        self._weights, self._tally = lru_cache(maxsize=3)(self._weights_at), lru_cache(maxsize=2)(self._tally_at)
        self._steps = lru_cache(maxsize=2)(self._step)
        self._listing = lru_cache(maxsize=2)(lambda done: self._weights(done).listing(_LISTED))
        super().__init__(Phase(tr("iterations"), [1] * len(self._logs), lambda done, _: self._steps(done)))

    def _weights_at(self, done: int, shown: bool = True) -> Weights:
        state, mean = self._ascent.state(done), shown and done > 0 and self._ascent.settings.averaged
        matrix = self._ascent.matrix(state.shown if shown else state.current)
        return Weights(self._task.space, matrix, (str(done), *[Wording(mark("mean"))] * mean), self.explain)

    def _tally_at(self, done: int) -> Tally:
        return Tally.of(self._ascent, self._weights(done), None)

    @property
    def kept(self) -> int:
        """After a fall on dev or a step too far, the iteration before."""
        overshot = self._ascent.stopped == DIVERGED and self._logs[-1] < max(self._logs)
        return len(self) - 1 - (overshot or self._ascent.stopped == DEV)

    @property
    def final(self) -> Weights:
        return self._weights(self.kept)

    def prepare(self, index: int) -> None:
        _ = self[index], self.tables(index), self._tally(index), self._compared

    def _step(self, done: int) -> Step:
        logs, accuracy = self._task.counts(self._weights(done).matrix, None).logs, self._ascent.accuracy

        def term(example: int) -> Term:
            ref = Ref(_OWN(f"y{example + 1}", index=[str(done)], given="x", key=example), Decimal(logs[example]))
            return Term(str(example), ref, f"{example + 1}: {self._task.text(example)}")

        over = Over.signed_sum("(x, y)", Ref(_OWN("y", given="x")), Lazy(len(logs), term), logs)
        gain = difference(self._logs[done], self._logs[done - 1])
        if not done:
            template = mark("The log-likelihood of the start. {dev} {stop}")
        elif gain > 0:
            template = mark("Iteration {number} raises the log-likelihood by {gain}. {dev} {stop}")
        elif gain < 0:
            template = mark("Iteration {number} lowers the log-likelihood by {gain}. {dev} {stop}")
        else:
            template = mark("Iteration {number} leaves the log-likelihood as it is. {dev} {stop}")
        dev = Caption(mark("Accuracy on dev is {share}."), share=percent_text(accuracy[done], 2)) if accuracy else ""
        stop = Caption(why_stopped(self._ascent, self.stopped) if self.stopped and done == len(self) - 1 else "")
        caption = Caption(template, number=done, gain=Decimal(abs(gain)), dev=dev, stop=stop)
        opens, nested_title = (
            _ITERATION(done) if done and len(self._ascent.free) else None,
            tr("iteration {number}", number=done),
        )
        step = Step(
            LIKELIHOOD(index=[str(done)]),
            Decimal(self._logs[done]),
            over,
            caption,
            5,
            opens=opens,
            nested_title=nested_title,
        )
        return replace(step, prompt=Caption(mark("The log-likelihood of the training data.")))

    def find(self, quantity: Quantity) -> int | None:
        own = quantity.symbol == LIKELIHOOD and not quantity.arguments and int(quantity.index[0]) < len(self)
        return int(quantity.index[0]) if own else None

    def _iteration(self, done: int, focus: int | None = None) -> Run | None:
        before = partial(self._weights, done - 1, False)
        return (
            IterationRun(self._ascent, done, before, focus) if 0 < done < len(self) and len(self._ascent.free) else None
        )

    def explain(self, quantity: Quantity) -> Run | None:
        symbol, key = quantity.symbol, quantity.key
        if symbol == _ITERATION:
            return self._iteration(int(quantity.arguments[0]))
        if symbol == LIKELIHOOD:
            return next((GradientRun(each) for each in self._all if (each.label,) == quantity.arguments), None)
        if not isinstance(key, int) or not quantity.index or not quantity.index[0].isdigit():
            return None
        if (done := int(quantity.index[0])) >= len(self):
            return None
        if symbol == _OWN:
            return self._task.distribution(self._weights(done), key) if key < len(self._task) else None
        if symbol in (OBSERVED, EXPECTED):
            return CountRun(self._ascent, self._tally(done), quantity)
        return self._iteration(done, key) if symbol == WEIGHT and len(quantity.index) == 1 else None

    def inner_name(self, quantity: Quantity) -> Quantity:
        """No formula gives a weight of L-BFGS, so it leads to the gradient that moved it."""
        if quantity.symbol == WEIGHT and self._ascent.settings.optimiser == LBFGS:
            return replace(quantity, symbol=SLOPE, index=(str(int(quantity.index[0]) - 1),))
        return LIKELIHOOD(index=quantity.index) if quantity.symbol == LIKELIHOOD else quantity

    def origin(self, quantity: Quantity) -> tuple[Run, int] | None:
        return None if self.inner_name(quantity).symbol == SLOPE else super().origin(quantity)

    def listed_before(self, index: int) -> tuple[Run | None, int]:
        return self._iteration(index), index

    def tables(self, index: int) -> Sequence[Table]:
        return self.final.tables if index == self.kept and self.stopped else self._listing(index)

    def problem_at(self, index: int) -> Edits:
        return self._task.problem(self._weights(index))

    @cached_property
    def _compared(self) -> list[int]:
        """The features whose counts are furthest apart at the start."""
        free, first = self._ascent.free, self._tally(0)
        gaps = np.abs(first.observed - first.expected)[free].round(9)
        some = np.sort(np.argpartition(-gaps, min(_COMPARED, len(free)) - 1)[:_COMPARED]) if len(free) else free
        found: list[int] = free[some].tolist()
        return found

    def _contours(self) -> Scene:
        ascent = self._ascent
        paths = [
            ContourScene.Path(each.label, np.array(each.path), len(each.batches(0))) for each in self._all if each.path
        ]
        points = np.concatenate([path.points for path in paths])
        middle, reach = (
            (points.min(axis=0) + points.max(axis=0)) / 2,
            max(float(np.ptp(points, axis=0).max()) * 0.7, 0.5),
        )
        bounds = np.array([middle - reach, middle + reach])

        def height(weights: Floats) -> float:
            return float(self._task.counts(ascent.matrix(weights), None).logs.sum()) - ascent.penalty(weights)

        @cache
        def heights() -> Floats:
            xs, ys = np.linspace(bounds[0], bounds[1], _GRID).T
            return np.array([[height(np.array([x, y])) for y in ys] for x in xs])

        return ContourScene(
            [f"θ({self._task.space.name(each)})" for each in ascent.free.tolist()], bounds, heights, paths
        )

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        def target(each: Ascent, done: int) -> Quantity:
            return LIKELIHOOD(*[each.label] * (each is not self._ascent), index=[str(done)])

        def plot(title: str, values: dict[Ascent, list[float]], percent: bool) -> Plot:
            series = [Series(each.label, range(len(y)), y, partial(target, each)) for each, y in values.items() if y]
            return Plot(title, series, percent)

        plots = [plot(tr("Log-likelihood"), self._all, False)]
        if self._ascent.accuracy:
            plots.append(
                plot(tr("Accuracy on dev"), {e: e.accuracy[: len(logs)] for e, logs in self._all.items()}, True)
            )
        curves = CurvesScene(tr("iteration"), lambda *_: plots, int)
        counts = counts_scene(lambda index: self._tally(index).rows(self._compared))
        plane = self._task.plane(lambda index: self._weights(index).matrix, lambda _: None)
        toy = len(self._task) <= _FEW and len(self._all) == 1
        contours = self._contours() if self._ascent.path and self.stopped else None
        return [each for each in (contours, *((counts, curves) if toy else (curves, counts)), plane) if each]

    def summary(self) -> Summary:
        accuracy, last = self._ascent.accuracy, len(self) - 1
        rows: list[list[Any]] = [[tr("iteration"), "LL", tr("accuracy") * bool(accuracy)]]
        for done in sorted({*range(0, last, 1 + last // _PRINTED), last}):
            shares = [percent_text(share, 2) for share in accuracy[done : done + 1]]
            rows.append([str(done), decimal_text(Decimal(self._logs[done]), 9), *shares])
        rows += [[each.label, decimal_text(Decimal(logs[-1]), 9)] for each, logs in list(self._all.items())[1:]]
        weights = (part for table in self.final.listing(_PRINTED) for part in table_summary(table))
        return [rows, Caption(why_stopped(self._ascent, self.stopped or CANCELLED)), *weights]

    def result(self) -> dict[str, Any]:
        return {
            "log_likelihood": self._logs,
            "accuracy": self._ascent.accuracy[: len(self)] or None,
            "kept": self.kept,
            "stopped": self.stopped,
            "weights": self.final.as_json(),
            "others": [{"settings": each.label, "log_likelihood": logs} for each, logs in list(self._all.items())[1:]],
        }
