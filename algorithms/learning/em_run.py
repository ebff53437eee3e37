"""EM as a run: a step for the likelihood of each model, which opens into the iteration that made the model."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any

from algorithms.display.formats import decimal_text, percent_text
from algorithms.display.summaries import table_summary
from algorithms.engines.em import CANCELLED, DEV, ITERATIONS, TOLERANCE
from algorithms.language import mark, tr
from algorithms.learning.curves import in_plain_colour, is_still, log_perplexity, log_text, perplexities, without_traces
from algorithms.learning.examples import SENTENCE
from algorithms.learning.learner import Comparison, PosteriorKey, TrainingHistory
from algorithms.learning.scenes import LearningScene
from algorithms.learning.training_run import Curve, TrainingRun
from algorithms.scenes.plots import Plot, PlotScene, Style
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.loops import phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Cells, Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Edits, Table
from algorithms.steps.ties import are_tied, first_is_taken
from algorithms.steps.values import from_log

PSEUDOCODE = Pseudocode(
    start=mark("start with some probabilities p"),
    repeat=mark("repeat:"),
    zero=mark("  f = 0 for every parameter"),
    sentences=mark("  E-step: for each analysis a of each sentence W:"),
    e_step=mark("    weight = p(a | W) = p(a) / p(W)"),
    hard=mark("      (Viterbi-EM: 1 for the best a, and else 0)"),
    count=mark("    add the weight to f of each parameter in a"),
    m_step=mark("  M-step: p = f / the sum of f in its distribution"),
    likelihood=mark("  L = Π over W of p(W), with the new p"),
    stop=mark("until the iterations are done, or L hardly rises"),
)
_PRINTED_ROWS = 25
_PRINTED_DIGITS = 9
_REASONS_TO_STOP = {
    ITERATIONS: mark("That is the number of iterations asked for."),
    TOLERANCE: mark("The gain is within the tolerance, so training stops."),
    DEV: mark("Accuracy has fallen, so training stops: the model before this one is the better one."),
    CANCELLED: mark("Training was cancelled before it was finished."),
}


class EmRun(TrainingRun):
    """The run of EM for any kind of model. Its `Learner` supplies what depends on the kind."""

    pseudocode = PSEUDOCODE

    def __init__(
        self, history: TrainingHistory, others: Sequence[TrainingHistory] = (), nudged: Sequence[TrainingHistory] = ()
    ) -> None:
        """The others are drawn on the same axes. They are restarts, or other methods from the same start.

        Trainings from a `nudged` start are drawn too, but were not asked for, and so are no part of the result.
        """
        self.history = history
        self._others = others
        self._learner = history.learner
        self._training = history.learner.training
        self.exact = self._learner.is_exact(0)
        self._evaluation = lru_cache(maxsize=4)(lambda history, model: history.learner.evaluation(model))
        self._run_of = lru_cache(maxsize=2)(EmRun)
        restarts = [other for other in others if self._is_restart(other)]
        rivals = [other for other in others if not self._is_restart(other)]
        self._comparison = Comparison(history, [*rivals, *nudged], restarts)
        self._drawn = [*others, *nudged]
        named = {*rivals, *nudged, *(plateau.history for plateau in self._comparison.plateaus)}
        other_curves = [_curve(other, faint=other not in named) for other in self._drawn]
        super().__init__(_curve(history, faint=False), other_curves)
        self.quick_steps = [1] if history.updates and self._training.examples.are_toy else []

    def likelihood(self, model: int) -> Expression:
        """L: the product of the probabilities of the sentences."""
        return self._training.examples.likelihood(model)

    def arrange(self, models: int) -> Sequence[Phase]:
        return [phase(tr("start"), self.steps.at(0)), phase(tr("iterations"), self.one_by_one(range(1, models)))]

    def prepare(self, index: int) -> None:
        self._learner.tables(index)
        _ = self._training.history[index]
        picture = self.scene_at(index)
        if isinstance(picture, LearningScene):
            picture.prepare(index)
        self.prepare_nested(self._featured(index))

    def describe(self, step: Step, model: int) -> Step:
        is_last = model == self.history.updates and self.history.stopped is not None
        parts: list[Caption | None] = [self._gain_caption(model)]
        if self._training.accuracy:
            share = Ref(self._learner.score_symbol(model), Decimal(self._training.accuracy[model]))
            parts.append(Caption(mark("Accuracy is {share}."), share=share))
        if is_last:
            parts += [self._early_stop(), self._tied_restarts()]
            step = replace(step, line="stop")
        if model == 0:
            step = replace(step, line="start")
        return replace(step, caption=Caption.joined(*parts), where=self._featured(model))

    def _featured(self, model: int) -> Sequence[Quantity]:
        """One parameter stands for all that the iteration has estimated."""
        if model == 0 or not self._training.examples.are_few:
            return ()
        picture = self.scene_at(model)
        return picture.featured(model) if isinstance(picture, LearningScene) else ()

    def _gain_caption(self, model: int) -> Caption:
        log = self._training.log_likelihood[model]
        if model == 0:
            return Caption(mark("{start} ln L is {log}."), start=self._training.start.description, log=log_text(log))
        gain = log - self._training.log_likelihood[model - 1]
        if is_still(log, gain):
            template = mark("Iteration {number} changes nothing: ln L stays at {log}.")
        elif gain < 0:
            template = mark("After iteration {number}, ln L is {log}, down by {gain}.")
        else:
            template = mark("After iteration {number}, ln L is {log}, up by {gain}.")
        return Caption(template, number=model, log=log_text(log), gain=Decimal(abs(gain)))

    def _early_stop(self) -> Caption | None:
        reason = self.history.stopped
        return None if reason is None or reason == ITERATIONS else Caption(_REASONS_TO_STOP[reason])

    def _is_restart(self, other: TrainingHistory) -> bool:
        return other.learner.training.method == self._training.method

    def _tied_restarts(self) -> Caption | None:
        """This training is shown because it ends highest of its method. Others may end as high."""
        height = self.history.log_likelihood[-1]
        restarts = filter(self._is_restart, self._others)
        tied = [restart for restart in restarts if are_tied(restart.log_likelihood[-1], height)]
        return first_is_taken([history.learner.training.start.label for history in (self.history, *tied)])

    def update(self, model: int) -> Run:
        return self._learner.iteration(model)

    def other_run(self, label: str) -> Run | None:
        other = self._other(label)
        return None if other is None else self._run_of(other)

    def _other(self, label: str) -> TrainingHistory | None:
        return next((other for other in self._drawn if other.label == label), None)

    def _history_with(self, label: str, model: int) -> TrainingHistory | None:
        """The training that has this label, if it has got so far. The played one needs no label."""
        history = self._other(label) if label else self.history
        return history if history and model <= history.updates else None

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol == SENTENCE and isinstance(quantity.key, int):
            return self._learner.sentence_run(int(quantity.index[0]), quantity.key)
        if isinstance(quantity.key, PosteriorKey):
            history = self._history_with(quantity.key.training, quantity.key.model)
            return history.learner.posterior_run(quantity.key, self) if history else None
        if quantity.symbol == self._learner.score_symbol and self._training.accuracy:
            model = int(quantity.arguments[0])
            history = self._history_with("".join(quantity.index), model)
            return self._evaluation(history, model) if history else None
        if self._learner.is_learnt(quantity) and quantity.index:
            return self._iteration_that_gives(quantity)
        return super().explain(quantity)

    def _iteration_that_gives(self, quantity: Quantity) -> Run | None:
        """The subscript of a count or a parameter is its iteration, followed by a label if it is another training's."""
        model = int(quantity.index[0])
        history = self._other(quantity.index[-1]) or self.history
        return history.learner.iteration(model) if 0 < model < len(self) else None

    def inner_name(self, quantity: Quantity) -> Quantity:
        if quantity.symbol == SENTENCE and isinstance(quantity.key, int):
            return self._learner.sentence_total(quantity.key)
        if isinstance(quantity.key, PosteriorKey):
            return self._learner.posterior_name(quantity)
        if quantity.symbol == self._learner.score_symbol:
            return self._learner.score_symbol()
        return super().inner_name(replace(quantity, index=quantity.index[:1]))

    def traces(self, quantity: Quantity) -> bool:
        return self._learner.traces(quantity)

    def tables(self, index: int) -> Sequence[Table]:
        return self._learner.tables(index)

    @cached_property
    def _score_plots(self) -> list[Plot]:
        symbols = self._training.symbols
        likelihood = self.plot(tr("Log-likelihood"), lambda curve: curve.log_likelihood)
        perplexity = self.plot(tr("Perplexity"), lambda curve: perplexities(curve.log_likelihood, symbols))
        plots = [replace(likelihood, alternative=perplexity)]
        if self.curve.accuracy:
            plots.append(self.plot(self._learner.score_title, lambda curve: curve.accuracy, percent=True))
        return plots

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        paths, model_scenes = self._learner.pictures(self.history, self._others)

        def plots(index: int, watched: Sequence[Quantity]) -> list[Plot]:
            if self._comparison.restarts and not watched:
                return self._score_plots  # The parameters of one random start say nothing of the others.
            return [*self._score_plots, self._set_apart(paths(index, tuple(watched)))]

        def small_plots(index: int, watched: Sequence[Quantity]) -> list[Plot]:
            return [*self._small_plots, self._set_apart(paths(index, tuple(watched)))] if watched else self._small_plots

        small_curves = PlotScene.of_curves(tr("iteration"), small_plots, int)
        learnt = self._learner.learnt_scenes(self._comparison, small_curves)
        return *learnt, PlotScene.of_curves(tr("iteration"), plots, int), *model_scenes

    @cached_property
    def _small_plots(self) -> list[Plot]:
        """The accuracy gets a small plot only where it falls, and so tells another story than the likelihood."""
        accuracy = self.curve.accuracy
        has_fallen = bool(accuracy) and accuracy[-1] < max(accuracy)
        plots = self._score_plots if has_fallen else self._score_plots[:1]
        if not self._learner.pictures_rivals:
            rivals = {history.label for history in self._comparison.rivals}
            plots = [without_traces(plot, rivals) for plot in plots]
        return [in_plain_colour(plot) for plot in plots]

    def _set_apart(self, paths: Plot) -> Plot:
        """Dashes tell trainings apart. So all paths of the played one are solid, in colours that no training has."""
        trainings = 1 + sum(not curve.faint for curve in self.other_curves)
        traces = [replace(path, style=Style.LINE, colour=trainings + place) for place, path in enumerate(paths.traces)]
        return replace(paths, traces=traces)

    def model_keys(self, model: int) -> Edits:
        return self._learner.problem(model)

    def model_title(self, model: int) -> str:
        return tr("{method}, iteration {number}", method=self.history.label, number=model)

    def summary(self) -> Summary:
        reason = Caption(_REASONS_TO_STOP[self.history.stopped or CANCELLED])
        parts: list[Caption | Cells] = [self._training.start.description, self._printed_rows(), reason]
        if self._others:
            parts.append([_last_likelihood(other) for other in self._others])
        for table in self.tables(self.history.updates):
            parts += table_summary(table)
        return parts

    def _printed_rows(self) -> Cells:
        accuracy = self._training.accuracy
        rows: list[list[str | Decimal]] = [
            [tr("iteration"), "ln L", tr("perplexity"), tr("accuracy") if accuracy else ""]
        ]
        for model in self.printed_models(_PRINTED_ROWS):
            log = self.history.log_likelihood[model]
            perplexity = from_log(log_perplexity(log, self._training.symbols))
            share = percent_text(accuracy[model], 2) if accuracy else ""
            rows.append([str(model), log_text(log, _PRINTED_DIGITS), perplexity, share])
        return rows

    def result(self) -> dict[str, Any]:
        history = self.history
        return {
            "log_likelihood": list(history.log_likelihood),
            "perplexity": perplexities(history.log_likelihood, self._training.symbols),
            "accuracy": history.accuracy or None,
            "stopped": history.stopped,
            "seed": self._training.start.seed,
            **self._learner.model_json(history.updates),
            "others": [_other_json(other) for other in self._others],
        }


def _curve(history: TrainingHistory, faint: bool) -> Curve:
    return Curve(history.label, history.log_likelihood, history.accuracy, faint)


def _last_likelihood(history: TrainingHistory) -> list[str]:
    return [history.label, "ln L", decimal_text(Decimal(history.log_likelihood[-1]), _PRINTED_DIGITS)]


def _other_json(history: TrainingHistory) -> dict[str, Any]:
    training = history.learner.training
    return {
        training.method.key: training.method.name,
        "seed": training.start.seed,
        "log_likelihood": list(history.log_likelihood),
    }
