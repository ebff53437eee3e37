"""The numbers that students mistake for those in a step of smoothing, so that practice can name the slip."""

from functools import cached_property, lru_cache

from algorithms.engines.backoff.counts import Context
from algorithms.ngrams.backoff_counts import BackoffCounts
from algorithms.steps.confusions import CONTEXT_COUNT, NO_END_IN_VOCABULARY, TOKENS, Confusion
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import END


class BackoffConfusions:
    """The usual slips with the counts of one estimator."""

    def __init__(self, counts: BackoffCounts) -> None:
        self._counts = counts
        self._engine = counts.engine
        self._about_types = lru_cache(maxsize=256)(self._total_for_types)

    def about(self, context: Context, w: str | None) -> list[Confusion]:
        """The confusions for a step about a context, and perhaps about one of its outcomes."""
        counts = self._counts
        confusions = [*self._about_size, *self._about_types(context)]
        if w is not None and len(context) + 1 in self._engine.estimates and w in self._engine.counts.codes:
            confusions.append(Confusion(CONTEXT_COUNT, counts.f.quantity(context, w), counts.f_total((*context, w))))
        return confusions

    def occurrences_for_contexts(self, context: Context, w: str) -> Confusion:
        """Kneser-Ney's f* mistaken for the ordinary count f."""
        counts = self._counts
        times = sum(self._engine.count(longer, w) for longer in self._engine.longer_contexts(context, w))
        continuations = counts.f.quantity(context, w)
        ordinary = counts.names.count(*continuations.arguments, key=context)
        return Confusion(TOKENS, continuations, Ref.exactly(ordinary, times))

    def _total_for_types(self, context: Context) -> list[Confusion]:
        """n(C) mistaken for f(C, ·)."""
        if len(context) not in self._engine.estimates:
            return []
        return [Confusion(TOKENS, self._counts.n.quantity(context), self._counts.f_total(context))]

    @cached_property
    def _about_size(self) -> list[Confusion]:
        """B mistaken for the number of tokens, or counted without the end symbol."""
        engine = self._engine
        size = self._counts.B.quantity()
        tokens = int(engine.levels[engine.order].frequencies.sum())
        confusions = [Confusion(TOKENS, size, Ref.exactly(self._counts.names.tokens(), tokens))]
        if not engine.smoothing.vocabulary and END in engine.outcomes:
            confusions.append(Confusion(NO_END_IN_VOCABULARY, size, Ref.exactly(size, engine.size - 1)))
        return confusions
