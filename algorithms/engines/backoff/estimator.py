"""One estimator for every method of smoothing:

    p(w | C) = r(w | C) + α(C) · p(w | C′)

r is what a seen outcome keeps of its own count, and α the weight of what C falls back on: the shorter context C′, and
in the end the uniform 1/B. The methods differ in r and α, in whether they use shorter contexts, and in whether a seen
outcome gets the second term too. That one rule serves tag contexts, the endings of words, n-grams and classes.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.engines.backoff.counts import UNSEEN, Context, Counts, Level

NONE = "none"
ADD = "add"
ABSOLUTE = "absolute"
KATZ = "katz"
INTERPOLATED = "interpolated"
KNESER_NEY = "kneser-ney"
_NOTHING_LEFT = 1e-12
"""A probability mass below this is only what rounding has left of 0."""
_REMEMBERED_ENTRIES = 256
"""One step asks for the same few counts many times."""


def discount(once: int, twice: int) -> Fraction:
    """δ = N₁ / (N₁ + 2·N₂), or ½ where that is undefined, 0 or 1.

    >>> discount(once=500, twice=125)
    Fraction(2, 3)
    """
    return Fraction(once, once + 2 * twice) if once and twice else Fraction(1, 2)


@dataclass(frozen=True)
class Smoothing:
    """A method of smoothing, with its settings."""

    method: str = INTERPOLATED
    added: Fraction = Fraction(1)
    """λ"""
    discount: Fraction | None = None
    """δ for every length of context, in place of the formula."""
    vocabulary: int | None = None
    """B. Without it, only the outcomes that were seen have a probability."""
    shortest: int = 0
    """The length of context at which backing off ends. Only an unseen context of this length falls back further."""

    @property
    def backs_off(self) -> bool:
        """Whether the method uses shorter contexts."""
        return self.method in (KATZ, INTERPOLATED, KNESER_NEY)

    @property
    def interpolates(self) -> bool:
        """Whether an outcome that was seen also gets a part of what its context falls back on."""
        return self.method in (ADD, INTERPOLATED, KNESER_NEY)

    def discounts(self, length: int) -> bool:
        """Whether anything is taken off the counts of the contexts of a length.

        Without B, the shortest context has nothing to fall back on, and keeps its relative frequencies.
        """
        return self.method not in (NONE, ADD) and (length > self.shortest or bool(self.vocabulary))


@dataclass(frozen=True, eq=False)
class Estimate:
    """δ, r and α for the contexts of one length."""

    discount: Fraction
    discounted: Floats
    """r, for each entry of the level."""
    weights: Floats
    """α, for each row; and at the end, for an unseen context."""
    covered: Floats
    """Where only unseen outcomes back off: how much of p(· | C′) falls on the seen ones, for each row."""


class Backoff:
    """The smoothed probabilities of all contexts, computed a whole length at a time.

    >>> counts = Counts.of({(("a",), "a"): 1, (("a",), "b"): 2, (("b",), "b"): 1}, ["a", "b"])
    >>> Backoff(counts).distributions([("a",), ("b",)])
    array([[0.25 , 0.75 ],
           [0.125, 0.875]])
    """

    def __init__(self, counts: Counts, smoothing: Smoothing | None = None, order: int | None = None) -> None:
        self.counts = counts
        self.smoothing = smoothing or Smoothing()
        self.outcomes = counts.outcomes
        self.order = counts.order if order is None else order
        self.levels = counts.levels(self.order, self.smoothing.method == KNESER_NEY)
        self.size = self.smoothing.vocabulary or len(self.outcomes)
        """B"""
        self.estimates: dict[int, Estimate] = {}
        """By the length of the context, for the lengths that the method uses."""
        estimate = self._add_lambda if self.smoothing.method == ADD else self._discount_counts
        shortest = 0 if self.smoothing.backs_off else self.order
        for length in range(shortest, self.order + 1):
            self.estimates[length] = estimate(length)
        self._entry = lru_cache(maxsize=_REMEMBERED_ENTRIES)(self._look_up)

    def _add_lambda(self, length: int) -> Estimate:
        level = self.levels[length]
        added = float(self.smoothing.added) * self.size
        totals = level.totals + added
        weights = np.append(added / totals, 1.0)
        return Estimate(Fraction(0), level.frequencies / totals[level.rows], weights, covered=np.zeros(0))

    def _discount_counts(self, length: int) -> Estimate:
        level = self.levels[length]
        delta = self._discount_for(length)
        taken = np.full(len(level.totals), float(delta))
        weights = taken * level.types / level.totals
        covered = np.zeros(0)
        if self.smoothing.method in (ABSOLUTE, KATZ):
            covered = self._covered(length)
            # A context that has seen every outcome has none left to give to, so nothing is taken from it.
            has_unseen = 1 - covered > _NOTHING_LEFT
            taken *= has_unseen
            weights = np.divide(weights, 1 - covered, out=np.zeros(len(weights)), where=has_unseen)
        discounted = (level.frequencies - taken[level.rows]) / level.totals[level.rows]
        weight_of_unseen = float(self.smoothing.backs_off)
        return Estimate(delta, discounted, np.append(weights, weight_of_unseen), covered)

    def _discount_for(self, length: int) -> Fraction:
        if not self.smoothing.discounts(length):
            return Fraction(0)
        if self.smoothing.discount is not None:
            return self.smoothing.discount
        return discount(self.levels[length].once, self.levels[length].twice)

    def _covered(self, length: int) -> Floats:
        level = self.levels[length]
        if length - 1 not in self.estimates:
            return level.types / self.size
        entries = self.levels[length - 1].entries_at(self.counts.parents(length)[level.rows], level.columns)
        return np.bincount(level.rows, self.estimates[length - 1].discounted[entries]).astype(float)

    def probabilities(self, earlier: Iterable[Ints], outcomes: Ints) -> Floats:
        """p(w | C) for many pairs of a context and an outcome. Any of their symbols may be `UNSEEN`."""
        probabilities = np.full(len(outcomes), 1 / self.size)
        for length, rows in enumerate(self.counts.rows(earlier, len(outcomes))):
            if estimate := self.estimates.get(length):
                entries = self.levels[length].entries_at(rows, outcomes)
                inherited = probabilities * estimate.weights[rows]
                if_seen = estimate.discounted[entries]
                if self.smoothing.interpolates:
                    if_seen += inherited
                probabilities = np.where(entries >= 0, if_seen, inherited)
        return probabilities

    def distributions(self, contexts: Sequence[Context]) -> Floats:
        """p(· | C) for contexts of one length: [context, outcome]."""
        # Contexts that agree in their last symbols share one row of `distinct`, until they differ.
        distinct = np.full((1, len(self.outcomes)), 1 / self.size)
        row_of_context = np.zeros(len(contexts), np.intp)
        for length, rows in enumerate(self.counts.rows(self.counts.encoded(contexts), len(contexts))):
            if length in self.estimates:
                base = len(self.levels[length].totals) + 1
                keys, row_of_context = np.unique(row_of_context * base + rows + 1, return_inverse=True)
                shorter, rows_from_one = np.divmod(keys, base)
                distinct = distinct.take(shorter, axis=0)
                self._lengthen(distinct, self.levels[length], self.estimates[length], rows_from_one - 1)
        return distinct.take(row_of_context, axis=0)

    def _lengthen(self, distributions: Floats, level: Level, estimate: Estimate, rows: Ints) -> None:
        """Turn p(· | C′) into p(· | C), in place."""
        distributions *= estimate.weights[rows, None]
        seen = np.flatnonzero(rows >= 0)
        types = level.types[rows[seen]]
        offsets = level.starts[rows[seen]] - (np.cumsum(types) - types)
        entries = np.repeat(offsets, types) + np.arange(types.sum())
        cells = (np.repeat(seen, types), level.columns[entries])
        if self.smoothing.interpolates:
            distributions[cells] += estimate.discounted[entries]
        else:
            distributions[cells] = estimate.discounted[entries]

    def contexts(self, length: int) -> list[Context]:
        """The contexts of a length that were seen, in the order of their rows."""
        return self.counts.contexts(length, np.arange(len(self.levels[length].totals)))

    def longer_contexts(self, context: Context, outcome: str) -> list[Context]:
        """The longer contexts that a count comes from."""
        length = len(context) + 1
        if length == self.counts.pooled:
            length += 1
        level = self.levels[length]
        rows = level.rows[level.columns == self.counts.numbers.get(outcome, UNSEEN)]
        ends_in_context = self.counts.shortened(rows, length, len(context)) == self.counts.row(context)
        return self.counts.contexts(length, rows[ends_in_context])

    def gram(self, length: int, entry: int) -> tuple[Context, str]:
        """The context and the outcome of an entry in the level of a length."""
        level = self.levels[length]
        (context,) = self.counts.contexts(length, level.rows[entry : entry + 1])
        return context, self.outcomes[level.columns[entry]]

    def _look_up(self, context: Context, outcome: str) -> int:
        return self.levels[len(context)].entry_at(self.counts.row(context), self.counts.numbers.get(outcome, UNSEEN))

    def count(self, context: Context, outcome: str) -> int:
        """f(C, w)."""
        entry = self._entry(context, outcome)
        return int(self.levels[len(context)].frequencies[entry]) if entry >= 0 else 0

    def total(self, context: Context) -> int:
        """f(C, ·)."""
        row = self.counts.row(context)
        return int(self.levels[len(context)].totals[row]) if row >= 0 else 0

    def types(self, context: Context) -> int:
        """n(C)."""
        row = self.counts.row(context)
        return int(self.levels[len(context)].types[row]) if row >= 0 else 0

    def seen_columns(self, context: Context) -> Ints:
        """The numbers of the outcomes that were counted after a context."""
        level = self.levels[len(context)]
        columns: Ints = level.columns[level.entries(self.counts.row(context))]
        return columns

    def seen(self, context: Context) -> list[str]:
        """The outcomes that were counted after a context."""
        return [self.outcomes[column] for column in self.seen_columns(context).tolist()]

    def seen_counts(self, context: Context) -> Floats:
        """f(C, w) for the outcomes that were `seen`, in their order."""
        level = self.levels[len(context)]
        return level.frequencies[level.entries(self.counts.row(context))]

    def covered(self, context: Context) -> float:
        """How much of p(· | C′) falls on the outcomes that were seen after C. It is 0 for a method that needs none."""
        covered = self.estimates[len(context)].covered
        row = self.counts.row(context)
        return float(covered[row]) if 0 <= row < len(covered) else 0.0

    def is_full(self, context: Context) -> bool:
        """Whether a context has seen every outcome that could get a share of its discounts."""
        return 1 - self.covered(context) <= _NOTHING_LEFT

    def discounted(self, context: Context, outcome: str) -> float:
        """r(w | C)."""
        entry = self._entry(context, outcome)
        return float(self.estimates[len(context)].discounted[entry]) if entry >= 0 else 0.0

    def weight(self, context: Context) -> float:
        """α(C)."""
        return float(self.estimates[len(context)].weights[self.counts.row(context)])

    def probability(self, context: Context, outcome: str) -> float:
        """p(w | C)."""
        if not self.smoothing.interpolates and self.count(context, outcome):
            return self.discounted(context, outcome)
        has_shorter = len(context) - 1 in self.estimates
        shorter = self.probability(context[1:], outcome) if has_shorter else 1 / self.size
        return self.discounted(context, outcome) + self.weight(context) * shorter
