"""Pruning: keep only those analyses of a forest that have a high posterior under the plain grammar.

An analysis stays if outside(node) · p(rule) · Π inside(daughter) is at least the threshold times p(sentence).
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from algorithms.engines.forest.chart import Analysis, Node
from algorithms.engines.forest.rules import Tree
from algorithms.language import tr
from algorithms.pcfg.forest.forest import Forest
from algorithms.progress import report

MAX_ANALYSES = 200_000
_ROUNDING = 1e-9
_ANYTHING_POSSIBLE = -1e300
"""A logarithm that every probability above 0 reaches."""


def likely_analyses(forest: Forest, threshold: float) -> dict[Node, list[Analysis]] | None:
    """The analyses that stay, for each node that can be reached from the root. If they are too many, it is None."""
    limit = math.log(threshold) + forest.log_total - _ROUNDING if threshold else _ANYTHING_POSSIBLE
    search = _Search(forest, limit)
    task = tr("Pruning")
    kept: dict[Node, list[Analysis]] = {}
    count = 0
    pending = [forest.root]
    while pending:
        node = pending.pop()
        if node in kept or not forest.is_category(node):
            continue
        report(task, 0, 0)
        kept[node] = []
        for analysis in search.analyses(node):
            kept[node].append(analysis)
            pending += analysis.parts
            count += 1
            if count > MAX_ANALYSES:
                return None
    return kept


class _Split(NamedTuple):
    """A sequence of daughters, cut into its last one and the rest. The numbers are logarithms of inside values."""

    log_both: float
    log_last: float
    rest: Node
    last: Node


class _Search:
    """Lists the analyses of a node whose logarithm of inside times outside reaches a limit."""

    def __init__(self, forest: Forest, limit: float) -> None:
        self._forest = forest
        self._limit = limit
        self._rows: dict[tuple[int, int], list[float]] = {}
        self._splits: dict[Node, list[_Split]] = {}

    def analyses(self, node: Node) -> Iterator[Analysis]:
        """The chart keeps the beginning of a long rule as one node. It is taken apart from the right.

        A split is given up as soon as all the ways to finish it together are below the limit.
        """
        forest = self._forest
        first_sequence = forest.network.first_sequence
        log_outside = float(forest.outside[node])
        ways = forest.ways(forest.inside, node)
        for place in np.flatnonzero(ways.scores + log_outside >= self._limit).tolist():
            choice = int(ways.choices[place])
            rule = forest.rule(node, choice)
            log_rule = float(forest.grammar.logs[choice]) if choice >= 0 else 0
            unfinished = [(forest.below(node, choice), log_outside + log_rule)]
            while unfinished:
                parts, log_fixed = unfinished.pop()
                if parts[0].item < first_sequence:
                    yield Analysis(node, rule, parts)
                    continue
                for log_both, log_last, rest, last in self._splits_of(parts[0]):
                    if log_fixed + log_both >= self._limit:
                        unfinished.append(((rest, last, *parts[1:]), log_fixed + log_last))

    def _splits_of(self, sequence: Node) -> list[_Split]:
        if sequence not in self._splits:
            item, start, end = sequence
            rest, last = self._forest.network.split(item)
            splits = []
            for middle in range(start + 1, end):
                log_last = self._row(last, end - middle)[middle]
                log_both = self._row(rest, middle - start)[start] + log_last
                if log_both > -math.inf:
                    splits.append(_Split(log_both, log_last, Node(rest, start, middle), Node(last, middle, end)))
            self._splits[sequence] = splits
        return self._splits[sequence]

    def _row(self, item: int, width: int) -> list[float]:
        """The inside values of an item over all spans of one width, by their start. A list is quicker than an array."""
        row = self._rows.get((item, width))
        if row is None:
            inside = self._forest.inside
            row = inside.values[width][inside.rows[width, item]].tolist()
            self._rows[item, width] = row
        return row


@dataclass(frozen=True, eq=False)
class Pruned:
    """A forest, and what pruning has left of it."""

    forest: Forest
    analyses: Mapping[Node, Sequence[Analysis]] | None
    """It is None if they are too many."""

    @classmethod
    def of(cls, forest: Forest, threshold: float) -> "Pruned":
        return cls(forest, likely_analyses(forest, threshold) if forest.has_posteriors else {})

    @cached_property
    def plain(self) -> Tree | None:
        """The best tree by the plain grammar."""
        parse = self.forest.ranking.parse(0)
        return parse.tree if parse else None
