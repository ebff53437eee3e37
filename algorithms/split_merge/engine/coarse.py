"""What is left of a sentence's chart after pruning with the posteriors of the unsplit grammar."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.progress import Task, report
from algorithms.split_merge.engine.grammar import Skeleton

MAX_VALUES = 100_000_000
_BELOW_ALL_BUT_ZERO = -1e300
"""As a logarithm, this limit keeps everything that is possible at all."""


class TooLarge(Exception):
    """A pruned chart would need more than `MAX_VALUES` numbers."""


def check_values(count: int) -> None:
    if count > MAX_VALUES:
        raise TooLarge


class Edges(NamedTuple):
    """The uses of binary rules over spans of one width, sorted by rule."""

    rules: Ints
    starts: Ints
    middles: Ints


class CoarseChart(NamedTuple):
    """A sentence under the unsplit grammar. All its numbers are logarithms."""

    words: Sequence[str]
    log_total: float
    inside: Floats
    """[width, start, category]"""
    outside: Floats
    """[width, start, category]"""
    tags: Sequence[Mapping[int, float]]
    """For each word, the probability that each of its categories gives to it."""
    rules: Floats
    """The probability of each rule of the skeleton."""


class Pruned:
    """The nodes and edges whose posterior reaches a threshold. They depend on no subsymbol, so serve every round."""

    def __init__(self, skeleton: Skeleton, chart: CoarseChart, threshold: float) -> None:
        self.words = chart.words
        self.n = len(chart.words)
        self.log_total = chart.log_total
        self.threshold = threshold
        self.limit = math.log(threshold) + chart.log_total if threshold else _BELOW_ALL_BUT_ZERO
        """The least that ln (α · β) may be."""
        products = chart.inside + chart.outside
        alive = products >= self.limit
        self.possible = int((products > -np.inf).sum())
        self.kept = int(alive.sum())
        self.tags = [
            {category: log for category, log in tags.items() if alive[1, start, category]}
            for start, tags in enumerate(chart.tags)
        ]
        self.edges: dict[int, Edges] = {}
        """The edges of each width."""
        self.uses = 0
        binary = np.flatnonzero(skeleton.seconds != skeleton.nothing)
        for width in range(2, self.n + 1):
            report(Task.PRUNING, width, self.n)
            # Only the rules of a mother that is alive are tried, at every split.
            places, starts = np.nonzero(alive[width][:, skeleton.mothers[binary]].T)
            rules = binary[places]
            check_values(3 * (len(rules) * width + self.uses))
            left_widths = np.arange(1, width)
            scores = chart.inside[left_widths, starts[:, None], skeleton.firsts[rules, None]]
            scores += chart.inside[width - left_widths, starts[:, None] + left_widths, skeleton.seconds[rules, None]]
            scores += (chart.outside[width, starts, skeleton.mothers[rules]] + chart.rules[rules])[:, None]
            kept, splits = np.nonzero(scores >= self.limit)
            self.edges[width] = Edges(rules[kept], starts[kept], starts[kept] + left_widths[splits])
            self.uses += len(kept)
