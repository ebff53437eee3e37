"""EM for the weights λ of deleted interpolation. `weights_run.py` puts its steps in order.

A held-out event x is known by its number, and a level i by its place, both from 0.
"""

from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from algorithms.display.formats import number_text
from algorithms.engines.arrays import Floats, Ints, logs
from algorithms.language import tr
from algorithms.lexicalised import symbols
from algorithms.lexicalised.model.charniak import DEPENDENT_PARTS, RULE_PARTS, Model
from algorithms.lexicalised.model.estimates import ITERATIONS, LARGEST_SIZE, PRIOR, Bucket, Estimates
from algorithms.steps.expressions import Constant, Expression, Ref, ln, plus
from algorithms.steps.formulas import Values, is_general, sum_over
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.recurrences import recurrence


class Weights:
    """The formulas behind the λ of one distribution: that of the rules, or that of the dependents."""

    def __init__(self, model: Model, estimates: Estimates) -> None:
        self.model = model
        self.estimates = estimates
        self.are_of_rules = estimates is model.rules
        self.letter = "r" if self.are_of_rules else "d"

    @recurrence(symbols.WEIGHT)
    def weight(self, bucket: Bucket, i: int) -> Expression:
        """The M-step: λᵢ is level i's share of the bucket's n events, with ½ added for each level."""
        levels = sum(bucket.seen)
        if not bucket.seen[i]:
            return Constant(0)
        if bucket not in self.estimates.buckets:
            return Constant(1) / levels
        n = Ref.exactly(symbols.EVENTS(), len(self._events_in(bucket)))
        half = Ref.exactly(symbols.PRIOR(), Fraction(PRIOR))
        return (self.expected(bucket, i) + half) / (n + levels * half)

    @recurrence(symbols.EXPECTED)
    def expected(self, bucket: Bucket, i: int) -> Expression:
        """The E-step: c is how many of the bucket's events level i accounts for."""
        events = self._events_in(bucket)
        domain = Values(events.tolist(), heading=self.event_text, scores=logs(self._shares[events, i]))
        return sum_over("x", domain, lambda x: self.share(x, i))

    @recurrence(symbols.SHARE)
    def share(self, x: int, i: int) -> Expression:
        """γ: the share of level i in the probability of event x, before the last update."""
        terms = self._weighted_estimates(x, ITERATIONS - 1)
        return terms[i] / plus(*terms.values())

    @recurrence(symbols.HELD_OUT)
    def p(self, x: int, iteration: int) -> Expression:
        """p(x) = Σ λᵢ · p′ᵢ, where each p′ᵢ is counted without the event's own tenth of the trees."""
        return plus(*self._weighted_estimates(x, iteration).values())

    @recurrence(symbols.LOG_LIKELIHOOD)
    def log_likelihood(self, iteration: int) -> Expression:
        """L = Σ ln p(x), over all held-out events."""
        terms = self.estimates.log_probabilities(iteration)
        events = Values(range(len(terms)), heading=self.event_text, scores=terms, signed=True)
        return sum_over("x", events, lambda x: ln(self.p(x, iteration)))

    def _weighted_estimates(self, x: int, iteration: int) -> dict[int, Expression]:
        """λᵢ · p′ᵢ of an event, for each level i that has any weight."""
        weights, estimates = self._row(x, iteration)
        terms = {}
        for i in np.flatnonzero(weights).tolist():
            weight = _weight_in_training(i, iteration, weights[i])
            estimate = Ref(symbols.HELD_OUT_ESTIMATE(index=[str(i + 1)]), Decimal(estimates[i]))
            terms[i] = weight * estimate
        return terms

    @cached_property
    def fullest_bucket(self) -> Bucket:
        """The bucket with the most held-out events. There must be one."""
        return max(self.estimates.buckets, key=lambda bucket: len(self._events_in(bucket)))

    def weights_after(self, bucket: Bucket, iteration: int) -> list[Ref]:
        """The λ of a bucket after so many iterations. Those after the last are the model's."""
        weights = self.estimates.history[iteration][self.estimates.buckets[bucket]]
        if iteration == ITERATIONS:
            return [self.weight(bucket, i) for i in range(len(weights))]
        return [_weight_in_training(i, iteration, weight) for i, weight in enumerate(weights)]

    def level_parts(self, level: int) -> list[str]:
        """The letters of what a level is conditioned on, such as C and h."""
        parts = RULE_PARTS if self.are_of_rules else DEPENDENT_PARTS
        return [parts[field] for field in self.estimates.fields[level]]

    def level_names(self) -> list[str]:
        names = [",".join(self.level_parts(level)) for level in range(len(self.estimates.fields))]
        if self.estimates.floor:
            names.append(tr("tags"))
        return names

    def bucket_text(self, bucket: Bucket) -> str:
        """The name of a bucket: how often its first seen context was seen, and which later ones were not."""
        first = bucket.seen.index(True) if any(bucket.seen) else 0
        least = 2.0 ** (bucket.size - 1)
        if self.estimates.by_expected:
            size = f"f{first + 1} > 0, e ≈ {number_text(least, '.2g')}"
        elif bucket.size <= 1:
            size = f"f{first + 1} = {least:.0f}"
        elif bucket.size < LARGEST_SIZE:
            size = f"f{first + 1} = {least:.0f}–{2 * least - 1:.0f}"
        else:
            size = f"f{first + 1} = {least:.0f}+"
        unseen = [f"f{level + 1} = 0" for level, is_seen in enumerate(bucket.seen) if level > first and not is_seen]
        return ", ".join([size, *unseen])

    def event_text(self, x: int) -> str:
        """The number of an event's tree, its outcome and its context."""
        event = self.estimates.held_out.events[x]
        context = " ".join(event.context[field] for field in self.estimates.fields[0])
        return f"{event.tree + 1}: {shown(self.model.outcome_text(event.outcome))} | {context}"

    # The values come from the arrays of the training. A quantity's key has what is needed to explain it.

    @cached_property
    def _shares(self) -> Floats:
        return self.estimates.posteriors(self.estimates.history[ITERATIONS - 1])

    def _events_in(self, bucket: Bucket) -> Ints:
        return np.flatnonzero(self.estimates.held_out.buckets == self.estimates.buckets[bucket])

    def _row(self, x: int, iteration: int) -> tuple[Floats, Floats]:
        """The λᵢ and the p′ᵢ of an event."""
        held_out = self.estimates.held_out
        return self.estimates.history[iteration][held_out.buckets[x]], held_out.estimates[x]

    @weight.kernel
    def _trained_weight(self, bucket: Bucket, i: int) -> float:
        return self.estimates.weights(bucket)[i]

    @weight.name
    def _name_of_weight(self, bucket: Bucket, i: int) -> Quantity:
        if is_general(i):
            return symbols.WEIGHT(index=[str(i)])
        key = WeightKey(self.letter, bucket, i)
        return symbols.WEIGHT(self.bucket_text(bucket), index=[f"{self.letter}{i + 1}"], key=key)

    @expected.kernel
    def _expected_count(self, bucket: Bucket, i: int) -> float:
        return float(self._shares[self._events_in(bucket), i].sum())

    @expected.name
    def _name_of_expected(self, bucket: Bucket, i: int) -> Quantity:
        return symbols.EXPECTED()

    @share.kernel
    def _posterior(self, x: int, i: int) -> float:
        return float(self._shares[x, i])

    @share.name
    def _name_of_share(self, x: int, i: int) -> Quantity:
        if is_general(x):
            return symbols.SHARE(x)
        return symbols.SHARE(x + 1, index=[self.letter], key=ShareKey(self.letter, x, i))

    @p.kernel
    def _held_out_probability(self, x: int, iteration: int) -> float:
        weights, estimates = self._row(x, iteration)
        return float(weights @ estimates)

    @p.name
    def _name_of_p(self, x: int, iteration: int) -> Quantity:
        if is_general(x):
            return symbols.HELD_OUT(x)
        return symbols.HELD_OUT(x + 1, index=[self.letter, str(iteration)], key=EventKey(self.letter, x, iteration))

    @log_likelihood.kernel
    def _on_curve(self, iteration: int) -> float:
        return self.estimates.log_likelihoods[iteration]

    @log_likelihood.name
    def _name_of_log_likelihood(self, iteration: int) -> Quantity:
        return symbols.LOG_LIKELIHOOD(iteration, index=[self.letter])


def _weight_in_training(i: int, iteration: int, value: float) -> Ref:
    given = [tr("iteration {number}", number=iteration)]
    return Ref(symbols.WEIGHT(index=[str(i + 1)], given=given), Decimal(value))


class WeightKey(NamedTuple):
    """The key of a λ. In every key, the letter says which of the two distributions is meant."""

    letter: str
    bucket: Bucket
    level: int


class ShareKey(NamedTuple):
    """The key of a γ."""

    letter: str
    event: int
    level: int


class EventKey(NamedTuple):
    """The key of a held-out event's probability."""

    letter: str
    event: int
    iteration: int
