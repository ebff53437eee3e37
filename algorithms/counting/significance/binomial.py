"""The binomial distribution b(r; n, p), accurate for billions of trials and far into its tails."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

import numpy as np

from algorithms.engines.arrays import Floats, log_sum
from algorithms.steps.calculation import number_of
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Ref, factorial
from algorithms.steps.formulas import Values, Variable, is_general, sum_over
from algorithms.steps.quantities import Form, Quantity, Role, Symbol, figure
from algorithms.steps.recurrences import recurrence
from algorithms.steps.values import from_log, log_of

TRIALS = figure("trials", "n", Role.TRANSITION)
CHANCE = Symbol("probability", "p", Role.TRANSITION)
SUCCESSES = Variable("R")
_WAYS = figure("ways", "C", form=Form.BINOMIAL)
_TERM = Symbol("binomial", "b")
RIGHT = "right"
LEFT = "left"
BOTH = "both"


class Binomial:
    """The number r of successes in n independent trials, each of which succeeds with the chance p."""

    def __init__(self, n: int, p: Fraction) -> None:
        self.n = n
        self.p = p
        self.trials = Ref.exactly(TRIALS(), n)
        self.chance = Ref.exactly(CHANCE(), p)
        self._log_tails: dict[tuple[int, str], float] = {}

    @recurrence(_TERM)
    def b(self, r: int) -> Expression:
        """b(r): the probability of exactly r successes."""
        return self.ways(r) * self.chance**r * (1 - self.chance) ** (self.trials - r)

    @recurrence(_WAYS)
    def ways(self, r: int) -> Expression:
        """C(n, r): the number of ways to choose which r trials succeed."""
        return factorial(self.trials) / (factorial(self.trials - r) * factorial(Constant(r)))

    @recurrence()
    def tail(self, k: int, side: str) -> Expression:
        """The probability of k or more successes on the right side, and of k or fewer on the left."""
        terms = self.terms(self.tail_values(k, side))
        first = k if side == RIGHT else 0
        last = self.n if side == RIGHT else k
        total = sum_over("r", Values(terms.values, scores=terms.logs), terms.b)
        return total.with_limits(Caption("r = {first}", first=first), Caption("{last}", last=last))

    # Many terms at once are computed as arrays of logarithms.

    def terms(self, values: range) -> "Terms":
        return Terms(values, self.log_terms(values))

    def log_terms(self, values: range) -> Floats:
        """ln b(r) for each r of a range. The largest is computed in full, and the others from b(r + 1) / b(r).

        >>> np.exp(Binomial(3, Fraction(1, 2)).log_terms(range(4))).round(12)
        array([0.125, 0.375, 0.375, 0.125])
        """
        if not values or self.p in (0, 1):
            return np.where(np.array(values) == self.p * self.n, 0.0, -np.inf)
        if values.step > 1:
            return np.array([log_of(self.b(r).number) for r in values])
        r = np.arange(values.start, values.stop - 1, dtype=float)
        log_odds = math.log(self.p.numerator) - math.log(self.p.denominator - self.p.numerator)
        log_ratios = np.log((self.n - r) / (r + 1)) + log_odds
        relative = np.concatenate([[0], np.cumsum(log_ratios)])
        largest = int(relative.argmax())
        logs: Floats = relative - relative[largest] + log_of(self.b(values[largest]).number)
        return logs

    @property
    def mode(self) -> int:
        """The likeliest number of successes."""
        return min(math.floor((self.n + 1) * self.p), self.n)

    @property
    def deviation(self) -> float:
        return math.sqrt(self.n * self.p * (1 - self.p))

    def around(self, centre: int, reach: float) -> range:
        """The possible values that are at most `reach` away from the centre."""
        distance = math.ceil(reach)
        return range(max(centre - distance, 0), min(centre + distance, self.n) + 1)

    def _reach(self, deviations: int, margin: int) -> float:
        """How far from the largest term the terms still matter. With few trials, all are kept."""
        return self.n if self.n <= MOST_EXACT_TRIALS else deviations * self.deviation + margin

    def tail_values(self, k: int, side: str) -> range:
        """The r from k outwards, without those whose b(r) cannot change the sum in a float."""
        first = k if side == RIGHT else 0
        last = self.n if side == RIGHT else k
        largest = max(first, min(self.mode, last))
        near = self.around(largest, self._reach(deviations=9, margin=40))
        return range(max(first, near.start), min(last + 1, near.stop))

    def log_tail(self, k: int, side: str) -> float:
        """The logarithm of a tail's probability.

        >>> round(math.exp(Binomial(30, Fraction(1, 2)).log_tail(20, RIGHT)), 4)
        0.0494
        """
        if (k, side) not in self._log_tails:
            logs = self.log_terms(self.tail_values(k, side))
            self._log_tails[k, side] = min(float(log_sum(logs)), 0.0)
        return self._log_tails[k, side]

    @cached_property
    def _bulk(self) -> tuple[range, Floats]:
        """The values that can be expected at all, and b(r) for each."""
        values = self.around(self.mode, self._reach(deviations=12, margin=60))
        return values, np.exp(self.log_terms(values))

    def tails(self, side: str) -> tuple[range, Floats]:
        """The values that can be expected at all, and the tail at each."""
        values, terms = self._bulk
        sums = np.cumsum(terms[::-1])[::-1] if side == RIGHT else np.cumsum(terms)
        return values, np.minimum(sums, 1)

    def critical(self, level: float, side: str) -> int | None:
        """Where the largest tail begins whose probability is at most the level, if there is one."""
        values, tails = self.tails(side)
        inside = np.flatnonzero(tails <= with_tolerance(level))
        if not len(inside):
            return None
        return values[int(inside[0] if side == RIGHT else inside[-1])]

    @ways.kernel
    def _number_of_ways(self, r: int) -> int | Decimal:
        return math.comb(self.n, r) if self.n <= MOST_EXACT_TRIALS else number_of(self.ways.formula(r))

    @ways.name
    def _name_of_ways(self, r: int) -> Quantity:
        return _WAYS(self.n, r)

    @tail.kernel
    def _tail_from_logs(self, k: int, side: str) -> Decimal:
        return from_log(self.log_tail(k, side))

    @tail.name
    def _name_of_tail(self, k: int, side: str) -> Quantity:
        return _TAILS[side](k)


MOST_EXACT_TRIALS = 200
"""Up to this many trials, C(n, r) is a whole number and a tail has all of its terms."""
_TAILS = {RIGHT: Symbol("at_least", "b≥"), LEFT: Symbol("at_most", "b≤")}


@dataclass(frozen=True, eq=False)
class Terms:
    """b(r) for a whole range of values, looked up in an array of their logarithms."""

    values: range
    logs: Floats

    def b(self, r: int) -> Ref:
        if is_general(r):
            return Ref(_TERM(r))
        return Ref(_TERM(r), from_log(self.logs[self.values.index(r)]))


def sides_of(side: str) -> tuple[str, ...]:
    """The tails that a test on this side looks at."""
    return (LEFT, RIGHT) if side == BOTH else (side,)


def with_tolerance(level: float) -> float:
    """A p-value that is above the level only by rounding still counts as significant."""
    return level * (1 + 1e-12)
