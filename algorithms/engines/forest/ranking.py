"""A forest's parses from the best downwards, each made only when it is asked for, and the number of the tied best."""

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import count, islice
from typing import NamedTuple, Protocol

import numpy as np

from algorithms.engines.arrays import is_infinite, tied_best
from algorithms.engines.forest.chart import Analysis, Chart, Node, Ways
from algorithms.engines.forest.rules import Rule, Tree
from algorithms.engines.forest.ties import count_best

_Trace = list[tuple[Node, int]]
"""Each node of a tree with the choice that was made there, depth first. Sequences are among them."""
_Agenda = tuple[Node, "_Agenda"] | None
"""The nodes that are still to be built, as a linked list, so that many partial trees can share its end."""


class ParseForest(Protocol):
    """What the ranking needs of a forest: the chart of δ, and how each node can be built."""

    root: Node

    @property
    def best(self) -> Chart: ...

    def is_category(self, node: Node) -> bool: ...

    def ways(self, chart: Chart, node: Node) -> Ways: ...

    def below(self, node: Node, choice: int) -> tuple[Node, ...]: ...

    def rule(self, node: Node, choice: int) -> Rule: ...

    def log_rule(self, analysis: Analysis) -> float: ...


@dataclass(frozen=True, eq=False)
class Parse:
    """One tree of a forest, with its log probability."""

    analyses: Sequence[Analysis]
    """They are in the order of the leftmost derivation."""
    log_score: float

    @cached_property
    def tree(self) -> Tree:
        return Tree(tuple(analysis.rule for analysis in self.analyses))


class _Candidate(NamedTuple):
    """A parse that begins like an earlier one, makes a worse choice at one node, and is best from there on."""

    loss: float
    """How far its log probability is below that of the best parse."""
    serial: int
    """Of two candidates with the same loss, the one that was made first comes first."""
    earlier: _Trace
    kept: int
    """How much of the `earlier` trace it keeps."""
    agenda: _Agenda
    rank: int
    """Which choice the first node of the agenda takes, with 0 for its best."""


class Ranking:
    """The parses of a forest in order, by Lawler's method.

    Since δ is known, the best way to finish any partial tree is to take each node's best choice. So the next parse
    differs from an earlier one in a single choice, and is best from there on.
    """

    def __init__(self, forest: ParseForest) -> None:
        self._forest = forest
        self._ways = cache(self._sorted_ways)
        self._parses: list[Parse] = []
        self.log_best = float(forest.best[forest.root])
        has_best = self.log_best > -math.inf and not is_infinite(self.log_best)
        self._rest = self._ranked() if has_best else iter(())

    def parse(self, rank: int) -> Parse | None:
        """The parse of a rank, with 0 for the best, or None if there are not so many."""
        self._parses += islice(self._rest, max(0, rank + 1 - len(self._parses)))
        return self._parses[rank] if rank < len(self._parses) else None

    def best(self, k: int) -> list[Parse]:
        """The `k` best parses, or all if there are fewer."""
        self.parse(k - 1)
        return self._parses[:k]

    def _sorted_ways(self, node: Node) -> tuple[list[int], list[float]]:
        choices, scores = self._forest.ways(self._forest.best, node)
        order = np.argsort(-scores, kind="stable")
        return choices[order].tolist(), scores[order].tolist()

    def _open_below(self, node: Node, choice: int) -> list[Node]:
        """The parts of a node that have to be built in their turn: all but the words."""
        network = self._forest.best.network
        return [part for part in self._forest.below(node, choice) if not network.is_leaf(part.item)]

    def _ranked(self) -> Iterator[Parse]:
        serials = count()
        heap = [_Candidate(0.0, 0, earlier=[], kept=0, agenda=(self._forest.root, None), rank=0)]
        while heap:
            loss, _, earlier, kept, agenda, rank = heapq.heappop(heap)
            trace = earlier[:kept]
            while agenda:
                node, rest = agenda
                choices, scores = self._ways(node)
                if rank + 1 < len(choices):
                    next_loss = loss + scores[rank] - scores[rank + 1]
                    heapq.heappush(heap, _Candidate(next_loss, next(serials), trace, len(trace), agenda, rank + 1))
                trace.append((node, choices[rank]))
                agenda = rest
                for part in reversed(self._open_below(node, choices[rank])):
                    agenda = (part, agenda)
                rank = 0
            yield self._parse(trace)

    def _parse(self, trace: _Trace) -> Parse:
        forest = self._forest
        analyses: list[Analysis] = []
        for node, choice in trace:
            parts = forest.below(node, choice)
            if forest.is_category(node):
                analyses.append(Analysis(node, forest.rule(node, choice), parts))
            else:
                # A sequence is the first part of the analysis before it, and gives way to its own parts there.
                analyses[-1] = analyses[-1]._replace(parts=parts + analyses[-1].parts[1:])
        return Parse(analyses, math.fsum(map(forest.log_rule, analyses)))

    @cached_property
    def ties(self) -> int | None:
        """How many parses are the best. It is None if a cycle of probability 1 makes them infinite."""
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
