"""A forest's parses from the best downwards, each made only when it is asked for, and the number of the tied best."""

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import count, islice
from typing import TYPE_CHECKING, Any

import numpy as np

from algorithms.engines.arrays import is_infinite, tied_best
from algorithms.engines.forest.chart import Analysis, Node
from algorithms.engines.forest.rules import Tree
from algorithms.engines.forest.ties import count_best

if TYPE_CHECKING:
    from algorithms.pcfg.forest import Forest

_Trace = list[tuple[Node, int]]
"""Each node of a tree, sequences too, with the choice made there; depth first."""


@dataclass(frozen=True, eq=False)
class Parse:
    analyses: Sequence[Analysis]
    """In the order of the leftmost derivation."""
    log_score: float

    @cached_property
    def tree(self) -> Tree:
        return Tree(tuple(analysis.rule for analysis in self.analyses))


class Ranking:
    """Since δ is known, the best way to finish any partial tree is to take each node's best choice. So the next
    parse differs from an earlier one in a single choice, and is best from there on (Lawler's method)."""

    def __init__(self, forest: "Forest") -> None:
        self._forest, self._ways = forest, cache(self._sorted_ways)
        self._parses: list[Parse] = []
        self.log_best = float(forest.best[forest.root])
        self._rest = self._ranked() if self.log_best > -math.inf and not is_infinite(self.log_best) else iter(())

    def parse(self, rank: int) -> Parse | None:
        """From 0."""
        self._parses += islice(self._rest, max(0, rank + 1 - len(self._parses)))
        return self._parses[rank] if rank < len(self._parses) else None

    def _sorted_ways(self, node: Node) -> tuple[list[int], list[float]]:
        choices, scores = self._forest.ways(self._forest.best, node)
        order = np.argsort(-scores, kind="stable")
        return choices[order].tolist(), scores[order].tolist()

    def _open_below(self, node: Node, choice: int) -> list[Node]:
        return [part for part in self._forest.below(node, choice) if not self._forest.network.is_leaf(part.item)]

    def _ranked(self) -> Iterator[Parse]:
        serial = count()
        # The loss, a tie-breaker, an earlier trace and how much of it is kept, the nodes to do, the first one's rank.
        heap: list[tuple[float, int, _Trace, int, Any, int]] = [(0.0, 0, [], 0, (self._forest.root, None), 0)]
        while heap:
            loss, _, earlier, kept, pending, rank = heapq.heappop(heap)
            trace = earlier[:kept]
            while pending:
                node, (choices, scores) = pending[0], self._ways(pending[0])
                if rank + 1 < len(choices):
                    worse = loss + scores[rank] - scores[rank + 1]
                    heapq.heappush(heap, (worse, next(serial), trace, len(trace), pending, rank + 1))
                trace.append((node, choices[rank]))
                pending = pending[1]
                for part in reversed(self._open_below(node, choices[rank])):
                    pending = (part, pending)
                rank = 0
            yield self._parse(trace)

    def _parse(self, trace: _Trace) -> Parse:
        forest, analyses = self._forest, list[Analysis]()
        for node, choice in trace:
            if forest.is_category(node):
                analyses.append(Analysis(node, forest.rule(node, choice), forest.below(node, choice)))
            else:
                analyses[-1] = analyses[-1]._replace(parts=forest.below(node, choice) + analyses[-1].parts[1:])
        return Parse(analyses, math.fsum(map(forest.log_rule, analyses)))

    @cached_property
    def ties(self) -> int | None:
        """How many parses are the best; None if a cycle of probability 1 makes them infinite."""
        if self.parse(0) is None:
            return 0
        return count_best(self._forest.root, self._best_ways)

    def _best_ways(self, node: Node) -> list[list[Node]]:
        choices, scores = self._ways(node)
        tied = choices[: np.count_nonzero(tied_best(np.array(scores)))]
        return [self._open_below(node, choice) for choice in tied]

    def tied_neighbour(self, rank: int) -> int | None:
        """The rank just before or after this one, if its parse is as probable."""
        parse = self.parse(rank)
        for other in (rank - 1, rank + 1):
            rival = self.parse(other) if other >= 0 else None
            if parse and rival and tied_best(np.array([parse.log_score, rival.log_score])).all():
                return other
        return None
