"""One estimator for every method of smoothing:

    p(w | C) = r(w | C) + α(C) · p(w | C′)

r is what a seen outcome keeps of its own count, and α the weight of what C falls back on: the shorter context C′, and
in the end the uniform 1/B. The methods differ in r and α, in whether they use shorter contexts, and in whether a seen
outcome gets the second term too. That one rule serves tag contexts, the endings of words, n-grams and classes.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.engines.backoff.counts import Context, Counts, Level

NONE, ADD, ABSOLUTE, KATZ, INTERPOLATED, KNESER_NEY = "none", "add", "absolute", "katz", "interpolated", "kneser-ney"
_NOTHING_LEFT = 1e-12


def discount(once: int, twice: int) -> Fraction:
    """δ = N₁ / (N₁ + 2·N₂), or ½ where that is undefined, 0 or 1.

    >>> discount(once=500, twice=125)
    Fraction(2, 3)
    """
    return Fraction(once, once + 2 * twice) if once and twice else Fraction(1, 2)


@dataclass(frozen=True)
class Smoothing:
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
        return self.method in (KATZ, INTERPOLATED, KNESER_NEY)

    @property
    def interpolates(self) -> bool:
        return self.method in (ADD, INTERPOLATED, KNESER_NEY)

    def discounts(self, length: int) -> bool:
        """Without B, the shortest context has nobody to give to, and keeps its relative frequencies."""
        return self.method not in (NONE, ADD) and (length > self.shortest or bool(self.vocabulary))


@dataclass(frozen=True, eq=False)
class Estimate:
    """For the contexts of one length."""

    discount: Fraction
    own: Floats
    """r, for each entry of the level."""
    weights: Floats
    """α, for each row; and at the end, for an unseen context."""
    covered: Floats
    """Where only unseen outcomes back off: how much of p(· | C′) falls on the seen ones, for each row."""


class Backoff:
    """
    >>> counts = Counts.of({(("a",), "a"): 1, (("a",), "b"): 2, (("b",), "b"): 1}, ["a", "b"])
    >>> Backoff(counts).distributions([("a",), ("b",)])
    array([[0.25 , 0.75 ],
           [0.125, 0.875]])
    """

    def __init__(self, counts: Counts, smoothing: Smoothing | None = None, order: int | None = None) -> None:
        self.counts, self.smoothing, self.outcomes = counts, smoothing or Smoothing(), counts.outcomes
        self.order = counts.order if order is None else order
        self.levels = counts.levels(self.order, self.smoothing.method == KNESER_NEY)
        self.size = self.smoothing.vocabulary or len(self.outcomes)
        """B"""
        self.estimates: dict[int, Estimate] = {}
        """By the length of the context, for the lengths that the method uses."""
        for length in range(0 if self.smoothing.backs_off else self.order, self.order + 1):
            self.estimates[length] = self._estimate(length, self.levels[length])

    def _estimate(self, length: int, level: Level) -> Estimate:
        smoothing, totals, covered = self.smoothing, level.totals, np.zeros(0)
        unseen = float(smoothing.backs_off or smoothing.method == ADD)
        if smoothing.method == ADD:
            extra = float(smoothing.added) * self.size
            weights = np.append(extra / (totals + extra), unseen)
            return Estimate(Fraction(0), level.frequencies / (totals + extra)[level.rows], weights, covered)
        delta = discount(level.once, level.twice) if smoothing.discount is None else smoothing.discount
        delta *= smoothing.discounts(length)
        taken = np.full(len(totals), float(delta))
        weights = taken * level.types / totals
        if smoothing.method in (ABSOLUTE, KATZ):
            covered = level.types / self.size
            if lower := self.estimates.get(length - 1):
                entries = self.levels[length - 1].find(self.counts.parents(length)[level.rows], level.columns)
                covered = np.bincount(level.rows, lower.own[entries]).astype(float)
            # A context that has seen every word has nobody to give to, so nothing is taken.
            open_rows = 1 - covered > _NOTHING_LEFT
            taken *= open_rows
            weights = np.divide(weights, 1 - covered, out=np.zeros(len(totals)), where=open_rows)
        own = (level.frequencies - taken[level.rows]) / totals[level.rows]
        return Estimate(delta, own, np.append(weights, unseen), covered)

    def probabilities(self, earlier: Iterable[Ints], outcomes: Ints) -> Floats:
        """p(w | C) for many pairs. −1 stands for a symbol that was not seen."""
        found = np.full(len(outcomes), 1 / self.size)
        for length, rows in enumerate(self.counts.rows(earlier, len(outcomes))):
            if estimate := self.estimates.get(length):
                entries = self.levels[length].find(rows, outcomes)
                found *= estimate.weights[rows]
                own = estimate.own[entries] + found * self.smoothing.interpolates
                found = np.where(entries >= 0, own, found)
        return found

    def distributions(self, contexts: Sequence[Context]) -> Floats:
        """p(· | C) for contexts of one length: [context, outcome]."""
        found, shared = np.full((1, len(self.outcomes)), 1 / self.size), np.zeros(len(contexts), np.intp)
        for length, rows in enumerate(self.counts.rows(self.counts.encoded(contexts), len(contexts))):
            if estimate := self.estimates.get(length):
                # Contexts that agree so far share one row of `found`.
                level = self.levels[length]
                keys, shared = np.unique(shared * (len(level.totals) + 1) + rows + 1, return_inverse=True)
                before, rows = np.divmod(keys, len(level.totals) + 1)
                found = found.take(before, axis=0)
                self._refine(found, level, estimate, rows - 1)
        return found.take(shared, axis=0)

    def _refine(self, lower: Floats, level: Level, estimate: Estimate, rows: Ints) -> None:
        """Turn p(· | C′) into p(· | C), in place."""
        lower *= estimate.weights[rows, None]
        seen = np.flatnonzero(rows >= 0)
        types = level.types[rows[seen]]
        entries = np.repeat(level.starts[rows[seen]] - (np.cumsum(types) - types), types) + np.arange(types.sum())
        cells = np.repeat(seen, types), level.columns[entries]
        lower[cells] = estimate.own[entries] + lower[cells] * self.smoothing.interpolates

    def contexts(self, length: int) -> list[Context]:
        """Those that were seen, in the order of their rows."""
        return self.counts.contexts(length, np.arange(len(self.levels[length].totals)))

    def parts(self, context: Context, outcome: str) -> list[Context]:
        """The longer contexts that a count comes from."""
        longer = len(context) + 1 + (len(context) + 1 == self.counts.pooled)
        rows = self.levels[longer].rows[self.levels[longer].columns == self.counts.numbers.get(outcome, -1)]
        return self.counts.contexts(
            longer, rows[self.counts.shortened(rows, longer, len(context)) == self.counts.row(context)]
        )

    def _entry(self, context: Context, outcome: str) -> int:
        return self.levels[len(context)].entry(self.counts.row(context), self.counts.numbers.get(outcome, -1))

    def count(self, context: Context, outcome: str) -> int:
        """f(C, w)."""
        return int(self.levels[len(context)].frequencies[entry]) if (entry := self._entry(context, outcome)) >= 0 else 0

    def total(self, context: Context) -> int:
        """f(C, ·)."""
        return int(self.levels[len(context)].totals[row]) if (row := self.counts.row(context)) >= 0 else 0

    def types(self, context: Context) -> int:
        """n(C)."""
        return int(self.levels[len(context)].types[row]) if (row := self.counts.row(context)) >= 0 else 0

    def seen(self, context: Context) -> list[str]:
        """The outcomes that were counted after a context."""
        level = self.levels[len(context)]
        return [self.outcomes[column] for column in level.columns[level.entries(self.counts.row(context))].tolist()]

    def is_full(self, context: Context) -> bool:
        """Whether it has seen all that could get a share of its discounts."""
        covered, row = self.estimates[len(context)].covered, self.counts.row(context)
        return len(covered) > row >= 0 and bool(1 - covered[row] <= _NOTHING_LEFT)

    def discounted(self, context: Context, outcome: str) -> float:
        """r(w | C)."""
        return float(self.estimates[len(context)].own[entry]) if (entry := self._entry(context, outcome)) >= 0 else 0.0

    def weight(self, context: Context) -> float:
        """α(C)."""
        return float(self.estimates[len(context)].weights[self.counts.row(context)])

    def probability(self, context: Context, outcome: str) -> float:
        """p(w | C)."""
        if not self.smoothing.interpolates and self._entry(context, outcome) >= 0:
            return self.discounted(context, outcome)
        lower = self.probability(context[1:], outcome) if len(context) - 1 in self.estimates else 1 / self.size
        return self.discounted(context, outcome) + self.weight(context) * lower
