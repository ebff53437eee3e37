"""The probability mass that smoothing moves in one context: what it takes from each outcome, and what it pours on."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from algorithms.display.typesetting import plain, quantity_line
from algorithms.engines.arrays import logs
from algorithms.engines.backoff.counts import Context
from algorithms.engines.backoff.estimator import NONE
from algorithms.language import mark, tr
from algorithms.ngrams.smoothing.captions import AnySteps, BackoffSteps, step_among
from algorithms.ngrams.smoothing.contexts import Predecessors
from algorithms.ngrams.smoothing.scenes import (
    Focus,
    MassBar,
    counted_chart,
    shares_chart,
    smoothed_chart,
    unsmoothed_chart,
)
from algorithms.scenes.columns import Columns, ColumnsScene
from algorithms.steps.expressions import Constant, Expression, Ref
from algorithms.steps.formulas import Values, sum_over
from algorithms.steps.loops import Block, Steps
from algorithms.steps.quantities import Quantity, Role, Symbol
from algorithms.steps.recurrences import Recurrence
from algorithms.steps.runs import Step

_BARS = 11
_BARS_FOR_THE_SEEN = 7
"""The seen outcomes get more bars than this only if there are too few unseen ones."""
_LEAST_REST = 1e-9
_TIE_DECIMALS = 12


@dataclass(frozen=True)
class _Drawn:
    """The outcomes of a context that have a bar."""

    context: Context
    outcomes: tuple[str, ...]


class MovedMass:
    """The numbers in the picture. Each is a recurrence, so that a click on a bar can say where it comes from."""

    def relative_frequency(self, context: Context, w: str) -> Expression:
        """p̃(w | C): the probability before smoothing."""
        return self._formulas.f(context, w) / self._formulas.f_total(context)

    def taken_off(self, context: Context, w: str) -> Expression:
        """What w loses by the discount."""
        return self.relative_frequency(context, w) - self._formulas.r(context, w)

    def poured_on(self, context: Context, w: str) -> Expression:
        """What w gets of all that was taken."""
        formulas = self._formulas
        if formulas.was_seen_with(context, w) and not formulas.smoothing.interpolates:
            return Constant(0)
        return formulas.alpha(context) * formulas.p_shorter(context, w)

    def all_others(self, drawn: _Drawn) -> Expression:
        """The probability of all the outcomes that have no bar."""
        outcomes = Values(drawn.outcomes, scores=logs(np.array(self._probabilities(drawn))))
        return 1 - sum_over(self._formulas.phrasing.variable, outcomes, lambda w: self._formulas.p(drawn.context, w))

    def all_others_counted(self, drawn: _Drawn) -> Expression:
        """The relative frequency of those outcomes."""
        if not self._formulas.was_seen(drawn.context):
            return Constant(0)
        outcomes = Values(drawn.outcomes, scores=logs(np.array(self._relative_frequencies(drawn))))
        return 1 - sum_over(self._formulas.phrasing.variable, outcomes, lambda w: self._relative(drawn.context, w))

    def __init__(self, steps: BackoffSteps, predecessors: Predecessors) -> None:
        self._predecessors = predecessors
        self._steps = steps
        self._formulas = steps.formulas
        self._engine = steps.engine
        names = steps.formulas.names
        relative = names.symbol("relative", "p̃", names.count.role, probability=True)
        taken = names.symbol("taken", "taken", probability=True)
        poured = names.symbol("poured", "poured", probability=True)
        rest = names.symbol("rest", "p", probability=True)
        counted_rest = names.symbol("counted_rest", "p̃", probability=True)
        self._relative = names.by_outcome(relative, self.relative_frequency, kernel=self._relative_value)
        self._taken = names.by_outcome(taken, self.taken_off, kernel=self._taken_value)
        self._poured = names.by_outcome(poured, self.poured_on, kernel=self._poured_value)
        self._rest = self._of_others(rest, self.all_others, self._rest_value)
        self._counted_rest = self._of_others(counted_rest, self.all_others_counted, self._counted_rest_value)
        self._families: dict[Symbol, AnySteps] = {
            relative: Steps(self._relative, self._describe_relative),
            taken: Steps(self._taken, self._describe_taken),
            poured: Steps(self._poured, self._describe_poured),
            rest: Steps(self._rest, self._describe_rest),
            counted_rest: Steps(self._counted_rest, self._describe_rest),
        }
        self._charts = lru_cache(maxsize=64)(self._make_charts)

    def step_of(self, quantity: Quantity) -> Block | None:
        """The one step that gives a quantity its value, if it is one of the picture's."""
        return step_among(self._families.get(quantity.symbol), quantity)

    def scene(self, focus: Callable[[int], Focus]) -> ColumnsScene:
        """The picture for a run. `focus` says what each of the run's steps is about."""
        return ColumnsScene("mass", mark("Mass"), lambda index: self._charts(*focus(index)))

    # The values come from the engine. Rounding must not make a bar negative.

    def _relative_value(self, context: Context, w: str) -> float:
        return self._engine.count(context, w) / (self._engine.total(context) or 1)

    def _taken_value(self, context: Context, w: str) -> float:
        return max(self._relative_value(context, w) - self._engine.discounted(context, w), 0.0)

    def _poured_value(self, context: Context, w: str) -> float:
        return max(self._engine.probability(context, w) - self._engine.discounted(context, w), 0.0)

    def _rest_value(self, drawn: _Drawn) -> float:
        return max(1 - sum(self._probabilities(drawn)), 0.0)

    def _probabilities(self, drawn: _Drawn) -> list[float]:
        return [self._engine.probability(drawn.context, w) for w in drawn.outcomes]

    def _counted_rest_value(self, drawn: _Drawn) -> float:
        total = self._engine.total(drawn.context)
        return (total - sum(self._engine.count(drawn.context, w) for w in drawn.outcomes)) / (total or 1)

    def _relative_frequencies(self, drawn: _Drawn) -> list[float]:
        return [self._relative_value(drawn.context, w) for w in drawn.outcomes]

    def _of_others(
        self, symbol: Symbol, formula: Callable[[_Drawn], Expression], kernel: Callable[[_Drawn], float]
    ) -> Recurrence[_Drawn]:
        """A recurrence whose quantities are written like p(… | C)."""

        def name(drawn: _Drawn) -> Quantity:
            return symbol("…", given=self._formulas.phrasing.label(drawn.context), key=drawn)

        return Recurrence(symbol, formula, kernel=kernel, name=name, read=self._read_rest)

    def _read_rest(self, quantity: Quantity) -> tuple[_Drawn] | None:
        drawn = quantity.key
        return (drawn,) if isinstance(drawn, _Drawn) and len(drawn.context) in self._engine.estimates else None

    def _describe_relative(self, step: Step, context: Context, w: str) -> Step:
        template = self._steps.relative_frequency_caption(context)
        return self._steps.described(step, template, "probability", context, w)

    def _describe_taken(self, step: Step, context: Context, w: str) -> Step:
        template = mark("What smoothing takes from {outcome} {context}.")
        return self._steps.described(step, template, "probability", context, w)

    def _describe_poured(self, step: Step, context: Context, w: str) -> Step:
        template = mark("What {outcome} gets of all that was taken {context}.")
        return self._steps.described(step, template, "probability", context, w)

    def _describe_rest(self, step: Step, drawn: _Drawn) -> Step:
        template = mark("All the outcomes {context} that have no bar of their own.")
        return self._steps.described(step, template, "probability", drawn.context)

    def _make_charts(self, context: Context, outcome: str | None) -> list[Columns]:
        """The distribution of a context before and after smoothing."""
        formulas = self._formulas
        role = formulas.phrasing.probability.role
        general = plain(quantity_line(formulas.p.quantity(context, formulas.phrasing.variable)))
        bars = [self._bar(context, w) for w in self._outcomes_to_draw(context, outcome)]
        if not formulas.was_seen(context):
            title = tr("Nothing counted")
        elif formulas.names.counts_contexts(len(context)):
            title = tr("{p} by contexts", p=general)
        else:
            title = tr("Counted {p}", p=general)
        if formulas.smoothing.method == NONE:
            return [unsmoothed_chart(title, bars, role)]
        if formulas.was_seen(context) and not any(bar.taken.value or bar.poured.value for bar in bars):
            return self._undiscounted_charts(context, title, general, bars)
        rest = self._rest_to_draw(context, bars)
        smoothed = smoothed_chart(tr("Smoothed {p}", p=general), bars, role, rest)
        drawn = _Drawn(context, tuple(bar.outcome for bar in bars))
        counted_rest = None if rest is None else self._counted_rest(drawn)
        return [counted_chart(title, bars, role, counted_rest), smoothed]

    def _undiscounted_charts(self, context: Context, title: str, general: str, bars: list[MassBar]) -> list[Columns]:
        """No mass is moved. Kneser-Ney's shares stand beside those that the occurrences would give."""
        role = self._formulas.phrasing.probability.role
        if not self._formulas.names.counts_contexts(len(context)) or len(context) != self._engine.order - 1:
            return [unsmoothed_chart(title, bars, role)]
        plain_shares = {bar.outcome: self._predecessors.by_occurrences(context, bar.outcome).share for bar in bars}
        shares = {bar.outcome: bar.probability for bar in bars}
        ceiling = max(float(ref.number) for ref in [*plain_shares.values(), *shares.values()])
        return [
            shares_chart(tr("{p} by occurrences", p=general), plain_shares, Role.PLAIN, ceiling),
            shares_chart(title, shares, role, ceiling),
        ]

    def _outcomes_to_draw(self, context: Context, outcome: str | None) -> list[str]:
        """The likeliest of the seen outcomes, and then the likeliest of the unseen. `outcome` is among them.

        A small vocabulary is drawn whole, in the order of its tables.
        """
        engine = self._engine
        if len(engine.outcomes) <= _BARS:
            return list(engine.outcomes)
        is_seen = np.zeros(len(engine.outcomes), bool)
        is_seen[engine.seen_columns(context)] = True
        ranking = np.argsort(-engine.distributions([context])[0].round(_TIE_DECIMALS), kind="stable")
        most_seen = max(_BARS_FOR_THE_SEEN, _BARS - int((~is_seen).sum()))
        seen = [engine.outcomes[column] for column in ranking[is_seen[ranking]][:most_seen]]
        unseen = [engine.outcomes[column] for column in ranking[~is_seen[ranking]][: _BARS - len(seen)]]
        if outcome is None or outcome in seen + unseen:
            return seen + unseen
        if engine.count(context, outcome):
            return [*seen, outcome, *unseen]
        return [*seen, *unseen, outcome]

    def _bar(self, context: Context, w: str) -> MassBar:
        formulas = self._formulas
        return MassBar(
            outcome=w,
            relative=self._relative(context, w),
            taken=self._taken(context, w),
            kept=formulas.r(context, w) if formulas.was_seen_with(context, w) else None,
            poured=self._poured(context, w),
            probability=formulas.p(context, w),
        )

    def _rest_to_draw(self, context: Context, bars: list[MassBar]) -> Ref | None:
        """The probability of the outcomes without a bar, if there is any to speak of."""
        has_distribution = any(bar.probability.value for bar in bars)
        if not has_distribution or len(bars) >= self._engine.size:
            return None
        rest = self._rest(_Drawn(context, tuple(bar.outcome for bar in bars)))
        return rest if rest.number > _LEAST_REST else None
