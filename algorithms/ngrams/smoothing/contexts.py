"""Kneser-Ney's question: not how often a word occurs, but after how many different words."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from algorithms.engines.arrays import Floats, logs
from algorithms.engines.backoff.counts import Context
from algorithms.language import mark
from algorithms.ngrams.backoff_counts import how_many
from algorithms.ngrams.backoff_names import ANY_CONTEXT
from algorithms.ngrams.smoothing.captions import AnySteps, BackoffSteps, step_among
from algorithms.ngrams.smoothing.scenes import ContextsScene, Fan, Focus, Tally
from algorithms.steps.expressions import Expression
from algorithms.steps.formulas import Values, sum_over
from algorithms.steps.loops import Block, Steps
from algorithms.steps.quantities import Form, Quantity, Symbol
from algorithms.steps.runs import Step

_COMPARED_WORDS = 2
_MOST_PREDECESSORS = 12
_REMEMBERED = 256


class Predecessors:
    """Both ways to count an outcome after a context that is one symbol short of the longest.

    A method uses only one of them. The other has recurrences here, so that the picture can set the two side by side.
    """

    def other_count(self, context: Context, w: str) -> Expression:
        """f(C′, w) is the sum of the counts of the longer contexts, and f*(C′, w) is their number."""
        counts = self._counts(context, w)
        if not self._counts_contexts:
            return how_many("C", list(counts), label=self._formulas.names.text)
        scores = logs(np.array(list(counts.values()), float))
        values = Values(list(counts), general=ANY_CONTEXT, label=self._formulas.names.text, scores=scores)
        return sum_over("C", values, lambda longer: self._formulas.f(longer, w))

    def other_total(self, context: Context) -> Expression:
        """The sum of those counts over all outcomes."""
        counts = self._other_counts(context)[self._engine.seen_columns(context)]
        seen = Values(self._engine.seen(context), scores=logs(counts))
        return sum_over(self._formulas.phrasing.variable, seen, lambda w: self._other_count(context, w))

    def other_share(self, context: Context, w: str) -> Expression:
        """The relative frequency by the counts that the method does not use."""
        return self._other_count(context, w) / self._other_total(context)

    def used_share(self, context: Context, w: str) -> Expression:
        """The relative frequency by the counts that the method uses, before any discount."""
        return self._formulas.f(context, w) / self._formulas.f_total(context)

    def __init__(self, steps: BackoffSteps) -> None:
        self._steps = steps
        self._formulas = steps.formulas
        self._engine = steps.engine
        names = steps.formulas.names
        self._counts_contexts = names.counts_contexts(self._engine.order - 1)
        self._counts = lru_cache(maxsize=_REMEMBERED)(self._count_longer)
        self._fans = lru_cache(maxsize=_REMEMBERED)(self._make_fans)
        self._occurrences = lru_cache(maxsize=8)(partial(self._count_all, once_each=False))
        self._other_counts = lru_cache(maxsize=8)(partial(self._count_all, once_each=not self._counts_contexts))
        name, letter = ("all_occurrences", "f") if self._counts_contexts else ("different_contexts", "f*")
        role = self._formulas.phrasing.probability.role
        count = names.symbol(name, letter, names.count.role)
        total = replace(names.symbol(name + "_total", letter, names.count.role), form=Form.TOTAL)
        other_share = names.symbol(name + "_share", "p̃", role, probability=True)
        used_share = names.symbol("used_share", "p̃", role, probability=True)
        self._other_count = names.by_pair(count, self.other_count, kernel=self._other_count_value)
        self._other_total = names.by_context(total, self.other_total, kernel=self._other_total_value)
        self._other_share = names.by_outcome(other_share, self.other_share, kernel=self._other_share_value)
        self._used_share = names.by_outcome(used_share, self.used_share, kernel=self._used_share_value)
        self._families: dict[Symbol | None, AnySteps] = {
            count: Steps(self._other_count, self._describe_count),
            total: Steps(self._other_total, self._describe_total),
            other_share: Steps(self._other_share, partial(self._describe_share, not self._counts_contexts)),
            used_share: Steps(self._used_share, partial(self._describe_share, self._counts_contexts)),
        }

    def step_of(self, quantity: Quantity) -> Block | None:
        """The one step that gives a quantity its value, if it is one of the picture's."""
        context = quantity.key
        if not isinstance(context, tuple) or len(context) != self._engine.order - 1:
            return None
        return step_among(self._families.get(quantity.symbol), quantity)

    def scene(self, focus: Callable[[int], Focus]) -> ContextsScene:
        """The picture for a run. `focus` gives the shortened context and the outcome of each of the run's steps."""
        return ContextsScene(lambda index: self._fans(*focus(index)), self._counts_contexts)

    def by_occurrences(self, context: Context, w: str) -> Tally:
        """How often w occurs after a context that was seen."""
        return self._other_tally(context, w) if self._counts_contexts else self._used_tally(context, w)

    def by_contexts(self, context: Context, w: str) -> Tally:
        """After how many different longer contexts it does so."""
        return self._used_tally(context, w) if self._counts_contexts else self._other_tally(context, w)

    def _used_tally(self, context: Context, w: str) -> Tally:
        """Where nothing is discounted, the share is the model's own probability."""
        formulas = self._formulas
        share = self._used_share if formulas.is_discounted(context) else formulas.p
        return Tally(formulas.f(context, w), formulas.f_total(context), share(context, w))

    def _other_tally(self, context: Context, w: str) -> Tally:
        return Tally(self._other_count(context, w), self._other_total(context), self._other_share(context, w))

    def _other_count_value(self, context: Context, w: str) -> int:
        counts = self._counts(context, w)
        return sum(counts.values()) if self._counts_contexts else len(counts)

    def _other_total_value(self, context: Context) -> int:
        return int(self._other_counts(context).sum())

    def _other_share_value(self, context: Context, w: str) -> float:
        return self._other_count_value(context, w) / (self._other_total_value(context) or 1)

    def _used_share_value(self, context: Context, w: str) -> float:
        return self._engine.count(context, w) / (self._engine.total(context) or 1)

    def _count_longer(self, context: Context, w: str) -> dict[Context, int]:
        """The longer contexts that w was seen after, with their counts, from the most frequent."""
        counts = {longer: self._engine.count(longer, w) for longer in self._engine.longer_contexts(context, w)}
        ranking = sorted(counts, key=counts.__getitem__, reverse=True)
        return {longer: counts[longer] for longer in ranking if counts[longer]}

    def _count_all(self, context: Context, once_each: bool) -> Floats:
        """For each outcome, its occurrences after the longer contexts, or the number of those contexts."""
        engine = self._engine
        longest = engine.levels[engine.order]
        is_after = engine.counts.shortened(longest.rows, engine.order, len(context)) == engine.counts.row(context)
        frequencies = longest.frequencies[is_after]
        weights = frequencies > 0 if once_each else frequencies
        return np.bincount(longest.columns[is_after], weights, len(engine.outcomes)).astype(float)

    def _make_fans(self, context: Context, outcome: str | None) -> list[Fan]:
        """The outcomes that occur most often, and the current one. They are the same under every method."""
        if not self._formulas.was_seen(context):
            return []
        frequencies = self._occurrences(context)
        ranking = np.argsort(-frequencies, kind="stable")[:_COMPARED_WORDS]
        outcomes = [self._engine.outcomes[column] for column in ranking if frequencies[column]]
        if outcome is not None and outcome not in outcomes:
            outcomes.append(outcome)
        return [self._fan(context, w, is_current=w == outcome) for w in outcomes]

    def _fan(self, context: Context, w: str, is_current: bool) -> Fan:
        longer_contexts = list(self._counts(context, w))[:_MOST_PREDECESSORS]
        return Fan(
            word=w,
            kept=context,
            predecessors=[(longer[0], self._formulas.f(longer, w)) for longer in longer_contexts],
            occurrences=self.by_occurrences(context, w),
            different=self.by_contexts(context, w),
            is_current=is_current,
        )

    def _describe_count(self, step: Step, context: Context, w: str) -> Step:
        template = mark("Count {outcome} {context}, but only once for each longer context that it occurs in.")
        if self._counts_contexts:
            template = mark("How often {outcome} occurs {context}: add up the longer contexts.")
        return self._steps.described(step, template, "shorter_count", context, w)

    def _describe_total(self, step: Step, context: Context) -> Step:
        return self._steps.described(step, mark("Add up these counts of all outcomes {context}."), "total", context)

    def _describe_share(self, counts_contexts: bool, step: Step, context: Context, w: str) -> Step:
        template = mark("The share of {outcome} {context}, if every occurrence counts.")
        if counts_contexts:
            template = mark("The share of {outcome} {context}, if only its different contexts count.")
        return self._steps.described(step, template, "probability", context, w)
