"""The binomial distribution b(r; n, p), accurate for billions of trials and far into its tails."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from algorithms.engines.arrays import Floats, log_sum
from algorithms.steps.expressions import (
    Constant,
    Expression,
    Operator,
    Ref,
    apply,
    minus,
    number_of,
    power,
    product,
    ratio,
)
from algorithms.steps.quantities import Role, Symbol
from algorithms.steps.values import log_of

TRIALS, CHANCE = Symbol("trials", "n", Role.TRANSITION, False), Symbol("probability", "p", Role.TRANSITION)
_WAYS = Symbol("ways", "C", probability=False)
RIGHT, LEFT, BOTH = "right", "left", "both"
_WHOLE = 200
"""Up to this many trials, a tail has all of its terms."""


@dataclass(frozen=True)
class Binomial:
    n: int
    p: Fraction

    @property
    def trials(self) -> Ref:
        return Ref.exactly(TRIALS(), self.n)

    @property
    def chance(self) -> Ref:
        return Ref.exactly(CHANCE(), self.p)

    def ways_formula(self, r: int) -> Expression:
        n, own = self.trials, Constant(r)
        whole, rest, chosen = (apply(Operator.FACTORIAL, each) for each in (n, minus(n, own), own))
        return ratio(whole, product(rest, chosen))

    def ways(self, r: int) -> Ref:
        quantity = _WAYS(self.n, r, key=r)
        if self.n <= _WHOLE:
            return Ref.exactly(quantity, math.comb(self.n, r))
        return Ref(quantity, number_of(self.ways_formula(r)))

    def formula(self, r: int) -> Expression:
        own = Constant(r)
        return product(
            self.ways(r), power(self.chance, own), power(minus(Constant(1), self.chance), minus(self.trials, own))
        )

    def log_terms(self, values: range) -> Floats:
        """ln b(r) for each r of a range. One is computed in full; each next one is that times a simple ratio.

        >>> np.exp(Binomial(3, Fraction(1, 2)).log_terms(range(4))).round(12)
        array([0.125, 0.375, 0.375, 0.125])
        """
        if not values or self.p in (0, 1):
            return np.where(np.array(values) == self.p * self.n, 0.0, -np.inf)
        if values.step > 1:
            return np.array([log_of(number_of(self.formula(r))) for r in values])
        r = np.arange(values.start, values.stop - 1, dtype=float)
        odds = math.log(self.p.numerator) - math.log(self.p.denominator - self.p.numerator)
        logs = np.concatenate([[0], np.cumsum(np.log((self.n - r) / (r + 1)) + odds)])
        top = int(logs.argmax())
        found: Floats = logs - logs[top] + log_of(number_of(self.formula(values[top])))
        return found

    @property
    def mode(self) -> int:
        return min(math.floor((self.n + 1) * self.p), self.n)

    @property
    def deviation(self) -> float:
        return math.sqrt(self.n * self.p * (1 - self.p))

    def around(self, centre: int, reach: float) -> range:
        return range(max(centre - math.ceil(reach), 0), min(centre + math.ceil(reach), self.n) + 1)

    def tail(self, k: int, side: str) -> range:
        """The r from k outwards, without those whose b(r) cannot change the sum in a float."""
        first, last = (k, self.n) if side == RIGHT else (0, k)
        near = self.around(max(first, min(self.mode, last)), self.n if self.n <= _WHOLE else 9 * self.deviation + 40)
        return range(max(first, near.start), min(last + 1, near.stop))

    def log_tail(self, k: int, side: str) -> float:
        """
        >>> round(math.exp(Binomial(30, Fraction(1, 2)).log_tail(20, RIGHT)), 4)
        0.0494
        """
        return min(float(log_sum(self.log_terms(self.tail(k, side)))), 0.0)

    @cached_property
    def _bulk(self) -> tuple[range, Floats]:
        values = self.around(self.mode, self.n if self.n <= _WHOLE else 12 * self.deviation + 60)
        return values, np.exp(self.log_terms(values))

    def tails(self, side: str) -> tuple[range, Floats]:
        """The values that can be expected at all, and the tail at each."""
        values, terms = self._bulk
        return values, np.minimum(np.cumsum(terms[::-1])[::-1] if side == RIGHT else np.cumsum(terms), 1)

    def critical(self, level: float, side: str) -> int | None:
        """Where the largest tail begins whose probability is at most the level, if there is one."""
        values, tails = self.tails(side)
        inside = np.flatnonzero(tails <= level * (1 + 1e-12))
        return values[int(inside[0 if side == RIGHT else -1])] if len(inside) else None


def sides_of(side: str) -> tuple[str, ...]:
    return (LEFT, RIGHT) if side == BOTH else (side,)
