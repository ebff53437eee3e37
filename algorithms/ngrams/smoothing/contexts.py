"""Kneser-Ney's question: not how often a word occurs, but after how many different words."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from algorithms.engines.arrays import logs
from algorithms.engines.backoff.counts import Context
from algorithms.language import mark
from algorithms.ngrams.backoff_counts import how_many
from algorithms.ngrams.backoff_names import ANY_CONTEXT
from algorithms.ngrams.smoothing.captions import AnySteps, BackoffSteps, step_among
from algorithms.ngrams.smoothing.mass import Focus
from algorithms.ngrams.smoothing.scenes import ContextsScene, Fan
from algorithms.steps.expressions import Expression
from algorithms.steps.formulas import Values, sum_over
from algorithms.steps.loops import Block, Steps
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.recurrences import Recurrence
from algorithms.steps.runs import Step

_MOST_FANS = 2
_MOST_PREDECESSORS = 12


class Predecessors:
    """Both ways to count an outcome after a context that is one symbol short of the longest.

    A method uses only one of them. The other is a recurrence here, so that the picture can set the two side by side.
    """

    def occurrences(self, context: Context, w: str) -> Expression:
        """f(C′, w): the sum of the counts of the longer contexts."""
        counts = self._counts(context, w)
        scores = logs(np.array(list(counts.values()), float))
        values = Values(list(counts), general=ANY_CONTEXT, label=self._formulas.names.text, scores=scores)
        return sum_over("C", values, lambda longer: self._formulas.f(longer, w))

    def different(self, context: Context, w: str) -> Expression:
        """f*(C′, w): the number of the longer contexts."""
        return how_many("C", list(self._counts(context, w)), label=self._formulas.names.text)

    def __init__(self, steps: BackoffSteps) -> None:
        self._steps = steps
        self._formulas = steps.formulas
        self._engine = steps.engine
        self._counts = lru_cache(maxsize=64)(self._count_longer)
        self._fans = lru_cache(maxsize=8)(self._make_fans)
        self._occurrences = self._recurrence(
            "all_occurrences", "f", self.occurrences, lambda context, w: sum(self._counts(context, w).values())
        )
        self._different = self._recurrence(
            "different_contexts", "f*", self.different, lambda context, w: len(self._counts(context, w))
        )
        self._families: dict[Symbol | None, AnySteps] = {
            self._occurrences.symbol: Steps(self._occurrences, self._describe_occurrences),
            self._different.symbol: Steps(self._different, self._describe_different),
        }

    def step_of(self, quantity: Quantity) -> Block | None:
        """The one step that gives a quantity its value, if it is one of the picture's."""
        return step_among(self._families.get(quantity.symbol), quantity)

    def scene(self, focus: Callable[[int], Focus]) -> ContextsScene:
        """The picture for a run. `focus` gives the shortened context and the outcome of each of the run's steps."""
        counts_contexts = self._formulas.names.counts_contexts(self._engine.order - 1)
        return ContextsScene(lambda index: self._fans(*focus(index)), counts_contexts)

    def _recurrence(
        self,
        name: str,
        letter: str,
        formula: Callable[[Context, str], Expression],
        kernel: Callable[[Context, str], int],
    ) -> Recurrence[Context, str]:
        symbol = self._formulas.names.symbol(name, letter, self._formulas.phrasing.probability.role)

        def quantity(context: Context, w: str) -> Quantity:
            return symbol(*self._formulas.phrasing.label(context), w, key=context)

        def read(asked: Quantity) -> tuple[Context, str] | None:
            context = asked.key
            if not isinstance(context, tuple) or len(context) != self._engine.order - 1:
                return None
            return context, str(asked.arguments[-1])

        return Recurrence(symbol, formula, kernel=kernel, name=quantity, read=read)

    def _count_longer(self, context: Context, w: str) -> dict[Context, int]:
        """The longer contexts that w was seen after, with their counts, from the most frequent."""
        counts = {longer: self._engine.count(longer, w) for longer in self._engine.longer_contexts(context, w)}
        ranking = sorted(counts, key=counts.__getitem__, reverse=True)
        return {longer: counts[longer] for longer in ranking if counts[longer]}

    def _make_fans(self, context: Context, outcome: str | None) -> list[Fan]:
        """The outcome, and to compare it with, those that occur most often. They are the same under every method."""
        engine = self._engine
        longest = engine.levels[engine.order]
        is_after = engine.counts.shortened(longest.rows, engine.order, len(context)) == engine.counts.row(context)
        frequencies = np.bincount(longest.columns[is_after], longest.frequencies[is_after], len(engine.outcomes))
        ranking = np.argsort(-frequencies, kind="stable")[:_MOST_FANS]
        outcomes = [engine.outcomes[column] for column in ranking if frequencies[column]]
        if outcome is not None and outcome not in outcomes:
            outcomes = [*outcomes[: _MOST_FANS - 1], outcome]
        return [self._fan(context, w, is_current=w == outcome) for w in outcomes]

    def _fan(self, context: Context, w: str, is_current: bool) -> Fan:
        formulas = self._formulas
        counts_contexts = formulas.names.counts_contexts(len(context))
        longer_contexts = list(self._counts(context, w))[:_MOST_PREDECESSORS]
        return Fan(
            word=w,
            kept=context,
            predecessors=[(longer[0], formulas.f(longer, w)) for longer in longer_contexts],
            occurrences=self._occurrences(context, w) if counts_contexts else formulas.f(context, w),
            different=formulas.f(context, w) if counts_contexts else self._different(context, w),
            is_current=is_current,
        )

    def _describe_occurrences(self, step: Step, context: Context, w: str) -> Step:
        template = mark("How often {outcome} occurs {context}: add up the longer contexts.")
        return self._steps.described(step, template, "shorter_count", context, w)

    def _describe_different(self, step: Step, context: Context, w: str) -> Step:
        template = mark("Count {outcome} {context}, but only once for each longer context that it occurs in.")
        return self._steps.described(step, template, "shorter_count", context, w)
