"""The unsplit grammar, and what is left of a sentence's chart after pruning with its posteriors."""

import math
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.pcfg.forest import Forest
from algorithms.progress import Task, report
from algorithms.split_merge.engine.grammar import Skeleton

MAX_VALUES = 100_000_000


class TooLarge(Exception):
    """A pruned chart would need more than `MAX_VALUES` numbers."""


def check_values(count: int) -> None:
    if count > MAX_VALUES:
        raise TooLarge


class Edges(NamedTuple):
    """The uses of binary rules over spans of one width, by rule."""

    rules: Ints
    starts: Ints
    middles: Ints


class Pruned:
    """It depends on no subsymbol, so it serves every round."""

    def __init__(self, skeleton: Skeleton, forest: Forest, threshold: float) -> None:
        self.words, self.n, self.log_total, self.threshold = forest.words, forest.n, forest.log_total, threshold
        items = np.array([forest.grammar.rules.categories[name] for name in skeleton.categories])
        self.limit = limit = math.log(threshold) + forest.log_total if threshold else -1e300
        check_values(3 * self.n**2 * len(items))
        inside, outside = (self._dense(chart.rows, chart.values, items) for chart in (forest.inside, forest.outside))
        alive = inside + outside >= limit
        self.found, self.kept = int((inside + outside > -np.inf).sum()), int(alive.sum())
        self.tags = [
            {skeleton.numbers[rule.left]: log for rule, log in own.values() if alive[1, i, skeleton.numbers[rule.left]]}
            for i, own in enumerate(forest.entries)
        ]
        """Of each word: its categories, with their unsplit log probabilities."""
        binary = np.flatnonzero(skeleton.seconds != skeleton.nothing)
        weights = forest.grammar.logs[[forest.grammar.rules.numbers[rule] for rule in skeleton.rules]]
        self.edges: dict[int, Edges] = {}
        self.uses = 0
        for width in range(2, self.n + 1):
            report(Task.PRUNING, width, self.n)
            # Only the rules of a mother that is alive are tried, at every split.
            places, starts = np.nonzero(alive[width][:, skeleton.mothers[binary]].T)
            rules, lefts = binary[places], np.arange(1, width)
            check_values(3 * (len(rules) * width + self.uses))
            total = inside[lefts, starts[:, None], skeleton.firsts[rules, None]]
            total += inside[width - lefts, starts[:, None] + lefts, skeleton.seconds[rules, None]]
            total += (outside[width, starts, skeleton.mothers[rules]] + weights[rules])[:, None]
            kept, splits = np.nonzero(total >= limit)
            self.edges[width] = Edges(rules[kept], starts[kept], starts[kept] + splits + 1)
            self.uses += len(kept)

    def _dense(self, rows: Ints, values: list[Floats], items: Ints) -> Floats:
        """[width, start, category]."""
        dense = np.full((self.n + 1, self.n, len(items)), -np.inf)
        for width in range(1, self.n + 1):
            dense[width, : self.n + 1 - width] = values[width][rows[width, items]].T
        return dense
