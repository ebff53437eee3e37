"""Interpolated backoff with absolute discounting:

    p(w | C) = r(w | C) + α(C) · p(w | C′),    r(w | C) = max(0, f(C, w) − δ) / f(C)

A context C is a tuple, and C′ is C without its first symbol. That one rule serves tag contexts, the endings
of words, and n-grams.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

import numpy as np

from algorithms.steps.values import Floats

Context = tuple[str, ...]
Counts = Mapping[tuple[Context, str], int]


def discount(once: int, twice: int) -> Fraction:
    """δ = N₁ / (N₁ + 2·N₂), or ½ where that is undefined, 0 or 1.

    >>> discount(once=500, twice=125)
    Fraction(2, 3)
    """
    return Fraction(once, once + 2 * twice) if once and twice else Fraction(1, 2)


def _summed(counts: Counts, merge: Callable[[Context], Context]) -> Counts:
    summed: Counter[tuple[Context, str]] = Counter()
    for (context, outcome), count in counts.items():
        summed[merge(context), outcome] += count
    return summed


class Level:
    """The counts of all contexts of one length, as a sparse matrix with a row per context."""

    def __init__(self, counts: Counts, outcomes: Mapping[str, int], discounted: bool) -> None:
        self.counts = counts
        self.rows: dict[Context, int] = {}
        rows = np.array([self.rows.setdefault(context, len(self.rows)) for context, _ in counts], dtype=np.intp)
        columns = np.array([outcomes[outcome] for _, outcome in counts], dtype=np.intp)
        order = np.lexsort((columns, rows))
        self.columns = columns[order]
        self.frequencies = np.array(list(counts.values()), dtype=np.float64)[order]
        self.types = np.bincount(rows, minlength=len(self.rows))
        self.starts = np.cumsum(self.types) - self.types
        self.totals = np.bincount(rows[order], self.frequencies, minlength=len(self.rows))
        self.once, self.twice = (int(np.count_nonzero(self.frequencies == n)) for n in (1, 2))
        self.discount = discount(self.once, self.twice) if discounted else Fraction(0)
        self.weights = float(self.discount) * self.types / self.totals
        """α(C): the mass that discounting takes from the outcomes seen after C."""

    def entries(self, row: int) -> slice:
        return slice(self.starts[row], self.starts[row] + self.types[row])

    def interpolate(self, contexts: Sequence[Context], lower: Floats) -> None:
        """Turn p(· | C′) into p(· | C), in place; `lower` has a row per context. An unseen one keeps its row."""
        rows = np.array([self.rows.get(context, -1) for context in contexts], dtype=np.intp)
        seen = np.flatnonzero(rows >= 0)
        rows = rows[seen]
        weights = np.ones(len(lower))
        weights[seen] = self.weights[rows]
        lower *= weights[:, None]
        types = self.types[rows]
        entries = np.repeat(self.starts[rows] - (np.cumsum(types) - types), types) + np.arange(types.sum())
        discounted = (self.frequencies[entries] - float(self.discount)) / np.repeat(self.totals[rows], types)
        lower[np.repeat(seen, types), self.columns[entries]] += discounted


class Backoff:
    """A smoothed distribution for every context, from counts whose contexts all have one length.

    The counts of shorter contexts are sums of those. The empty context has relative frequencies.

    >>> counts = {(("a",), "a"): 1, (("a",), "b"): 2, (("b",), "b"): 1}
    >>> Backoff(counts, ["a", "b"]).distributions([("a",), ("b",)])
    array([[0.25 , 0.75 ],
           [0.125, 0.875]])
    """

    def __init__(self, counts: Counts, outcomes: Sequence[str], pooled: int | None = None) -> None:
        """At the length `pooled`, a context is known by its first symbol alone, whatever it backs off to."""
        self.outcomes, self.pooled = outcomes, pooled
        self.numbers = {outcome: number for number, outcome in enumerate(outcomes)}
        self.order = len(next(iter(counts))[0])
        self.levels: list[Level] = []
        """By the length of the context."""
        for length in range(self.order, -1, -1):
            own = _summed(counts, self.key) if length == pooled else counts
            self.levels.insert(0, Level(own, self.numbers, discounted=length > 0))
            counts = _summed(counts, lambda context: context[1:])

    def key(self, context: Context) -> Context:
        """What a context is counted as."""
        return context[:1] * len(context) if len(context) == self.pooled else context

    def parts(self, length: int) -> dict[tuple[Context, str], list[Context]]:
        """For each count of this length, the longer contexts whose counts it is the sum of."""
        longer = length + 1 + (length + 1 == self.pooled)
        parts = defaultdict(list)
        for context, outcome in self.levels[longer].counts:
            parts[self.key(context[longer - length :]), outcome].append(context)
        return parts

    def distributions(self, contexts: Sequence[Context]) -> Floats:
        """p(· | C) for contexts of one length: [context, outcome]."""
        length = len(contexts[0]) if contexts else 0
        if length:
            shorter: dict[Context, int] = {}
            places = [shorter.setdefault(context[1:], len(shorter)) for context in contexts]
            result = self.distributions(list(shorter)).take(places, axis=0)
        else:
            result = np.zeros((len(contexts), len(self.outcomes)))
        self.levels[length].interpolate([*map(self.key, contexts)] if length == self.pooled else contexts, result)
        return result

    def count(self, context: Context, outcome: str) -> int:
        """f(C, w)."""
        return self.levels[len(context)].counts.get((self.key(context), outcome), 0)

    def total(self, context: Context) -> int:
        """f(C)."""
        level, context = self.levels[len(context)], self.key(context)
        return int(level.totals[level.rows[context]]) if context in level.rows else 0

    def seen(self, context: Context) -> list[str]:
        """The outcomes that were counted after a context."""
        level, context = self.levels[len(context)], self.key(context)
        if context not in level.rows:
            return []
        return [self.outcomes[column] for column in level.columns[level.entries(level.rows[context])].tolist()]

    def discounted(self, context: Context, outcome: str) -> float:
        """r(w | C)."""
        count = self.count(context, outcome)
        return (count - float(self.levels[len(context)].discount)) / self.total(context) if count else 0.0

    def weight(self, context: Context) -> float:
        """α(C); an unseen context passes everything on."""
        level, context = self.levels[len(context)], self.key(context)
        return float(level.weights[level.rows[context]]) if context in level.rows else 1.0

    def probability(self, context: Context, outcome: str) -> float:
        """p(w | C)."""
        lower = self.probability(context[1:], outcome) if context else 0.0
        return self.discounted(context, outcome) + self.weight(context) * lower
