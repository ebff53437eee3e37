"""Deleted interpolation: p = Σ λᵢ · p′ᵢ, where each p′ᵢ is a relative frequency in a less specific context.

The λ are learnt by EM. Each tenth of the trees is held out in turn, and is predicted from the counts of the others.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from operator import itemgetter, mul
from typing import Any, NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.language import tr
from algorithms.progress import report

Context = tuple[str, ...]
FOLDS, ITERATIONS = 10, 30
PRIOR = 0.5
"""Added to each expected count, so that a bucket with few events keeps every λ above 0."""
_LARGEST_CLASS = 9


class Event(NamedTuple):
    tree: int
    fold: int
    """−1 for a tree that is never held out."""
    outcome: Any
    context: Context


class Bucket(NamedTuple):
    seen: tuple[bool, ...]
    """Which of the contexts were seen. The others have no estimate, and λ = 0."""
    size: int
    """How many binary digits the count of the first seen context has; or the same for Charniak's e."""


@dataclass(frozen=True, eq=False)
class HeldOut:
    events: Sequence[Event]
    shares: Floats
    """[event, estimate]"""
    buckets: np.ndarray


class Interpolation:
    def __init__(
        self,
        events: Sequence[Event],
        fields: Sequence[tuple[int, ...]],
        floor: Callable[[Any, Context, int], float] | None = None,
        by_expected: bool = False,
    ) -> None:
        """`fields` are the parts of a context that each estimate looks at. A `floor` is one more estimate, which is
        never 0; it is told which fold is held out."""
        self.events, self.fields, self.floor, self.by_expected = events, fields, floor, by_expected
        self._views: list[Callable[[Context], Hashable]] = [itemgetter(*own) for own in fields]
        self._totals, self._counts = self._counted(events)
        self.buckets: dict[Bucket, int] = {}
        self.held_out = self._hold_out()
        self._possible = np.array([bucket.seen for bucket in self.buckets], float).reshape(
            -1, len(fields) + bool(floor)
        )
        self.history: list[Floats] = [self._possible / self._possible.sum(axis=1, keepdims=True)]
        """The λ of each iteration: [bucket, estimate]."""
        for _ in range(ITERATIONS):
            expected = self.expected(self.history[-1]) + PRIOR * self._possible
            self.history.append(expected / expected.sum(axis=1, keepdims=True))
        self._weights = dict(zip(self.buckets, self.history[-1].tolist(), strict=True))

    def _counted(self, events: Sequence[Event]) -> tuple[list[Counter[Hashable]], list[Counter[Hashable]]]:
        keys = [[view(event.context) for event in events] for view in self._views]
        outcomes = [event.outcome for event in events]
        return [*map(Counter, keys)], [Counter(zip(own, outcomes, strict=True)) for own in keys]

    def _hold_out(self) -> HeldOut:
        kept, rows, buckets = [], [], []
        for fold in range(FOLDS):
            report(tr("Weighing the estimates"), fold, FOLDS)
            own = [event for event in self.events if event.fold == fold]
            levels = list(zip(self._views, self._totals, self._counts, *self._counted(own), strict=True))
            for event in own:
                totals, shares = [], []
                for view, all_totals, all_counts, own_totals, own_counts in levels:
                    pair = (key := view(event.context), event.outcome)
                    totals.append(total := all_totals[key] - own_totals[key])
                    shares.append((all_counts[pair] - own_counts[pair]) / total if total else 0.0)
                shares += [self.floor(event.outcome, event.context, fold)] if self.floor else []
                if any(shares):
                    kept.append(event)
                    rows.append(shares)
                    buckets.append(self.buckets.setdefault(self._bucket(totals, shares), len(self.buckets)))
        return HeldOut(
            kept, np.array(rows).reshape(-1, len(self.fields) + bool(self.floor)), np.array(buckets, np.intp)
        )

    def _bucket(self, totals: Sequence[int], shares: Sequence[float]) -> Bucket:
        count = next(filter(None, totals), 0)
        size = (
            int(count * shares[-1] * 2**_LARGEST_CLASS).bit_length() - _LARGEST_CLASS
            if self.by_expected
            else count.bit_length()
        )
        return Bucket((*map(bool, totals), *[True] * bool(self.floor)), min(size, _LARGEST_CLASS))

    def posteriors(self, weights: Floats) -> Floats:
        """Each estimate's part of each held-out event's probability."""
        parts = weights[self.held_out.buckets] * self.held_out.shares
        found: Floats = parts / parts.sum(axis=1, keepdims=True)
        return found

    def expected(self, weights: Floats) -> Floats:
        sums = np.zeros(weights.shape)
        for column, parts in enumerate(self.posteriors(weights).T):
            sums[:, column] = np.bincount(self.held_out.buckets, parts, len(weights))
        return sums

    def log_probabilities(self, iteration: int) -> Floats:
        """Of the held-out events."""
        found: Floats = np.log((self.history[iteration][self.held_out.buckets] * self.held_out.shares).sum(axis=1))
        return found

    def totals(self, context: Context) -> list[int]:
        return [own[view(context)] for view, own in zip(self._views, self._totals, strict=True)]

    def counts(self, outcome: Any, context: Context) -> list[int]:
        return [own[view(context), outcome] for view, own in zip(self._views, self._counts, strict=True)]

    def matching(self, level: int, context: Context) -> list[Event]:
        key = (view := self._views[level])(context)
        return [event for event in self.events if view(event.context) == key]

    def parts(self, outcome: Any, context: Context) -> tuple[Bucket, list[float], list[float]]:
        """The bucket, its λ, and the estimates."""
        totals = self.totals(context)
        shares = [
            count / total if total else 0.0 for count, total in zip(self.counts(outcome, context), totals, strict=True)
        ]
        shares += [self.floor(outcome, context, -1)] if self.floor else []
        bucket = self._bucket(totals, shares)
        return bucket, self._weights.get(bucket) or [seen / max(sum(bucket.seen), 1) for seen in bucket.seen], shares

    def probability(self, outcome: Any, context: Context) -> float:
        _, weights, shares = self.parts(outcome, context)
        return float(sum(map(mul, weights, shares)))
