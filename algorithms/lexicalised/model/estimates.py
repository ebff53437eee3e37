"""Deleted interpolation in plain numbers: relative frequencies p′ᵢ in ever less specific contexts, and their λᵢ.

The λ are learnt by EM. Each tenth of the trees is held out in turn, and is predicted from the counts of the others.
`../interpolation.py` and `../weights.py` have the same as formulas that can be shown.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter, mul
from typing import Any, NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.language import tr
from algorithms.progress import report

Context = tuple[str, ...]
FOLDS = 10
NO_FOLD = -1
"""The fold of a tree that is never held out. As the fold that is held out, it means that all the trees count."""
ITERATIONS = 30
PRIOR = 0.5
"""It is added to each expected count, so that a bucket with few events keeps every λ above 0."""
LARGEST_SIZE = 9


class Event(NamedTuple):
    """A rule or a dependent's head that was seen in a tree."""

    tree: int
    fold: int
    outcome: Any
    context: Context


class Bucket(NamedTuple):
    """The contexts that share one set of λ."""

    seen: tuple[bool, ...]
    """For each level, whether its context was seen. If not, the level has no estimate, and λ = 0."""
    size: int
    """The number of binary digits in the count of the first context that was seen, or in Charniak's e."""


@dataclass(frozen=True, eq=False)
class HeldOut:
    """The events that the λ are learnt from, each with its estimates from the other folds."""

    events: Sequence[Event]
    estimates: Floats
    """[event, level]"""
    buckets: Ints
    """The number of each event's bucket."""


class _Level:
    """The counts of one estimate, which looks at only some fields of a context."""

    def __init__(self, fields: tuple[int, ...], events: Sequence[Event]) -> None:
        self.view: Callable[[Context], Hashable] = itemgetter(*fields)
        contexts = [self.view(event.context) for event in events]
        self.totals = Counter(contexts)
        self.counts = Counter(zip(contexts, (event.outcome for event in events), strict=True))


class Estimates:
    """One interpolated distribution: that of the rules, or that of the dependents. Level 0 is the most specific."""

    def __init__(
        self,
        events: Sequence[Event],
        fields: Sequence[tuple[int, ...]],
        floor: Callable[[Any, Context, int], float] | None = None,
        by_expected: bool = False,
    ) -> None:
        """`fields` says which parts of a context each level looks at.

        A `floor` is one more level, whose estimate is never 0. It is given an outcome, a context and the held-out fold.
        With `by_expected`, the buckets go by Charniak's e, the count that the last level expects.
        """
        self.events = events
        self.fields = fields
        self.floor = floor
        self.by_expected = by_expected
        self.levels = len(fields) + 1 if floor else len(fields)
        self._counted = [_Level(level, events) for level in fields]
        self.buckets: dict[Bucket, int] = {}
        """The number of each bucket that has held-out events."""
        self.held_out = self._hold_out()
        self.history = self._learn_weights()
        """The λ at the start and after each iteration: [bucket, level]."""
        self._weights = dict(zip(self.buckets, self.history[-1].tolist(), strict=True))

    def probability(self, outcome: Any, context: Context) -> float:
        """p = Σ λᵢ · p′ᵢ."""
        bucket, estimates = self.bucket_and_estimates(outcome, context)
        return float(sum(map(mul, self.weights(bucket), estimates)))

    def bucket_and_estimates(self, outcome: Any, context: Context) -> tuple[Bucket, list[float]]:
        totals = []
        estimates = []
        for level in self._counted:
            seen = level.view(context)
            total = level.totals[seen]
            totals.append(total)
            estimates.append(level.counts[seen, outcome] / total if total else 0.0)
        if self.floor:
            estimates.append(self.floor(outcome, context, NO_FOLD))
        return self._bucket(totals, estimates), estimates

    def weights(self, bucket: Bucket) -> Sequence[float]:
        """The λ of each level. In a bucket without held-out events, the levels that were seen weigh the same."""
        return self._weights.get(bucket) or [seen / max(sum(bucket.seen), 1) for seen in bucket.seen]

    def count(self, level: int, outcome: Any, context: Context) -> int:
        """How often the outcome was seen in what a level keeps of the context."""
        counted = self._counted[level]
        return counted.counts[counted.view(context), outcome]

    def total(self, level: int, context: Context) -> int:
        """How often any outcome was seen there."""
        counted = self._counted[level]
        return counted.totals[counted.view(context)]

    def matching(self, level: int, context: Context) -> list[Event]:
        """The events that `total` counts."""
        view = self._counted[level].view
        wanted = view(context)
        return [event for event in self.events if view(event.context) == wanted]

    def _bucket(self, totals: Sequence[int], estimates: Sequence[float]) -> Bucket:
        count = next(filter(None, totals), 0)
        if self.by_expected:
            # Charniak's e may be below 1. It is scaled up to count its digits, so its size may be negative.
            size = int(count * estimates[-1] * 2**LARGEST_SIZE).bit_length() - LARGEST_SIZE
        else:
            size = count.bit_length()
        seen = tuple(map(bool, totals))
        return Bucket((*seen, True) if self.floor else seen, min(size, LARGEST_SIZE))

    def _hold_out(self) -> HeldOut:
        """Estimate each event without its own fold. An event that no level predicts says nothing about the λ."""
        events = []
        rows = []
        buckets = []
        for fold in range(FOLDS):
            report(tr("Weighing the estimates"), fold, FOLDS)
            in_fold = [event for event in self.events if event.fold == fold]
            levels = list(zip(self._counted, [_Level(level, in_fold) for level in self.fields], strict=True))
            for event in in_fold:
                totals = []
                estimates = []
                for everywhere, deleted in levels:
                    seen = everywhere.view(event.context)
                    pair = (seen, event.outcome)
                    total = everywhere.totals[seen] - deleted.totals[seen]
                    totals.append(total)
                    estimates.append((everywhere.counts[pair] - deleted.counts[pair]) / total if total else 0.0)
                if self.floor:
                    estimates.append(self.floor(event.outcome, event.context, fold))
                if any(estimates):
                    events.append(event)
                    rows.append(estimates)
                    buckets.append(self.buckets.setdefault(self._bucket(totals, estimates), len(self.buckets)))
        return HeldOut(events, np.array(rows).reshape(-1, self.levels), np.array(buckets, np.intp))

    def _learn_weights(self) -> list[Floats]:
        """EM: start with equal λ, and make them proportional to the expected counts again and again."""
        seen = np.array([bucket.seen for bucket in self.buckets], float).reshape(-1, self.levels)
        history = [_normalised(seen)]
        for _ in range(ITERATIONS):
            history.append(_normalised(self._expected_counts(history[-1]) + PRIOR * seen))
        return history

    def _expected_counts(self, weights: Floats) -> Floats:
        """For each bucket and level, the sum of the posteriors of the bucket's events."""
        counts = np.zeros(weights.shape)
        for level, posteriors in enumerate(self.posteriors(weights).T):
            counts[:, level] = np.bincount(self.held_out.buckets, posteriors, len(weights))
        return counts

    def posteriors(self, weights: Floats) -> Floats:
        """Each level's share of each held-out event's probability: [event, level]."""
        return _normalised(weights[self.held_out.buckets] * self.held_out.estimates)

    def log_probabilities(self, iteration: int) -> Floats:
        """ln p of each held-out event, under the λ of one iteration."""
        weights = self.history[iteration][self.held_out.buckets]
        logs: Floats = np.log((weights * self.held_out.estimates).sum(axis=1))
        return logs

    @cached_property
    def log_likelihoods(self) -> list[float]:
        """The sum of those, at the start and after each iteration."""
        return [float(self.log_probabilities(iteration).sum()) for iteration in range(len(self.history))]


def _normalised(rows: Floats) -> Floats:
    shares: Floats = rows / rows.sum(axis=1, keepdims=True)
    return shares
