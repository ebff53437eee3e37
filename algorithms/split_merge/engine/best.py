"""The tree of a fine chart whose rules have the largest product of posteriors."""

from functools import cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, logs, tied_best
from algorithms.engines.forest.rules import Rule, Tree, Word
from algorithms.engines.forest.ties import count_best
from algorithms.split_merge.engine.fine import FineChart

WORD = -1
"""It stands in the place of a rule's number where a tag has a word below it."""


class Use(NamedTuple):
    """A rule over a span. Unless it is binary, `middle` is the span's end."""

    category: int
    rule: int
    start: int
    middle: int
    end: int


class _Node(NamedTuple):
    category: int
    start: int
    end: int


class BestTree:
    """Viterbi over the chart's unsplit nodes, in which a rule's weight is its posterior. Scores are logarithms."""

    def __init__(self, chart: FineChart) -> None:
        self.chart = chart
        self._skeleton = chart.skeleton
        self._root = _Node(0, 0, chart.n)
        self._word_scores = logs((chart.lexical * chart.outside[: chart.n]).sum(axis=2))
        self._scores = np.full(chart.inside.shape[:2], -np.inf)
        """The score of each node's best subtree: [span, category]."""
        self._scores[: chart.n] = self._word_scores
        self._rules = np.full(self._scores.shape, WORD)
        self._middles = np.zeros(self._scores.shape, np.intp)
        self._edge_scores: dict[int, Floats] = {}
        """For each width, the score of the best subtree that begins with each edge."""
        self._unary_posteriors: dict[int, Floats] = {}
        """For each width: [start, unary rule]."""
        for width in range(1, chart.n + 1):
            if width > 1:
                self._edge_scores[width] = self._choose_edges(width)
            self._unary_posteriors[width] = self._posteriors_of_unary_rules(width)
            self._choose_unary_rules(width, self._unary_posteriors[width])
        self.uses = self._traced() if self._scores[-1, 0] > -np.inf else []
        """The tree as a leftmost derivation. It is empty if the chart has no tree."""

    def _choose_edges(self, width: int) -> Floats:
        """Give each node of one width its best binary edge, and return the scores of all edges."""
        chart = self.chart
        edges = chart.pruned.edges[width]
        mothers, firsts, seconds = chart.edge_nodes(width)
        posteriors = logs((chart.edge_inside[width] * chart.outside[mothers]).sum(axis=1))
        scores: Floats = posteriors + self._scores[firsts] + self._scores[seconds]
        np.maximum.at(self._scores, mothers, scores)
        wins = np.flatnonzero(scores == self._scores[mothers])
        winners = (mothers.spans[wins], mothers.categories[wins])
        self._rules[winners] = edges.rules[wins]
        self._middles[winners] = edges.middles[wins]
        return scores

    def _posteriors_of_unary_rules(self, width: int) -> Floats:
        chart = self.chart
        unary = chart.prepared.unary
        outside = chart.outside[chart.spans(width)][:, self._skeleton.mothers[unary]]
        inside = chart.inside[chart.spans(width)][:, self._skeleton.firsts[unary]]
        handed_down = (outside.transpose(1, 0, 2) @ chart.prepared.unary_blocks).transpose(1, 0, 2)
        # On a cycle a posterior is an expected count. Held at 1, it never pays to go round.
        return logs(np.minimum((handed_down * inside).sum(axis=2), 1))

    def _choose_unary_rules(self, width: int, posteriors: Floats) -> None:
        """Apply unary rules to the nodes of one width for as long as that raises a score."""
        spans = self.chart.spans(width)
        unary = self.chart.prepared.unary
        mothers = self._skeleton.mothers[unary]
        daughters = self._skeleton.firsts[unary]
        while True:
            scores = posteriors + self._scores[spans][:, daughters]
            starts, places = np.nonzero(scores > self._scores[spans][:, mothers])
            if len(starts) == 0:
                return
            # Of several rules that raise one node, the best is written last.
            rising = np.argsort(scores[starts, places])
            starts = starts[rising]
            places = places[rising]
            winners = (spans.start + starts, mothers[places])
            self._scores[winners] = scores[starts, places]
            self._rules[winners] = unary[places]

    def _traced(self) -> list[Use]:
        skeleton = self._skeleton
        uses = []
        pending = [self._root]
        while pending:
            category, start, end = pending.pop()
            span = self.chart.span(start, end)
            rule = int(self._rules[span, category])
            middle = end
            if rule != WORD:
                if skeleton.seconds[rule] != skeleton.nothing:
                    middle = int(self._middles[span, category])
                    pending.append(_Node(int(skeleton.seconds[rule]), middle, end))
                pending.append(_Node(int(skeleton.firsts[rule]), start, middle))
            uses.append(Use(category, rule, start, middle, end))
        return uses

    @cached_property
    def ties(self) -> int | None:
        """How many trees have as large a product of posteriors as this one. It is None if they are infinite."""
        return count_best(self._root, self._best_ways) if self.uses else 0

    def _best_ways(self, node: _Node) -> list[list[_Node]]:
        """The daughters of each of a node's tied best analyses."""
        skeleton = self._skeleton
        unary = self.chart.prepared.unary
        category, start, end = node
        width = end - start
        ways: list[tuple[float, list[_Node]]] = []
        if width == 1:
            ways.append((self._word_scores[start, category], []))
        else:
            rules, starts, middles = self.chart.pruned.edges[width]
            for edge in np.flatnonzero((starts == start) & (skeleton.mothers[rules] == category)).tolist():
                first = _Node(int(skeleton.firsts[rules[edge]]), start, int(middles[edge]))
                second = _Node(int(skeleton.seconds[rules[edge]]), first.end, end)
                ways.append((self._edge_scores[width][edge], [first, second]))
        for place in np.flatnonzero(skeleton.mothers[unary] == category).tolist():
            daughter = _Node(int(skeleton.firsts[unary[place]]), start, end)
            below = self._scores[self.chart.span(start, end), daughter.category]
            ways.append((self._unary_posteriors[width][start, place] + below, [daughter]))
        is_best = tied_best(np.array([score for score, _ in ways]))
        return [daughters for _, daughters in compress(ways, is_best)]

    @property
    def log_probability(self) -> float:
        """The probability of the tree, with all choices of subsymbols added up."""
        grammar = self.chart.grammar
        insides: list[Floats] = []
        for category, rule, start, middle, end in reversed(self.uses):
            if rule == WORD:
                insides.append(self.chart.lexical[start, category, : grammar.layout.sizes[category]])
            else:
                first = insides.pop()
                second = insides.pop() if middle < end else np.ones(1)
                insides.append(grammar.blocks[rule] @ np.outer(first, second).ravel())
        (root,) = insides
        return float(logs(root)[0] + self.chart.log_units[-1])

    def rule_of(self, use: Use) -> Rule:
        if use.rule == WORD:
            return Rule(self._skeleton.categories[use.category], (Word(self.chart.pruned.words[use.start]),))
        return self._skeleton.rules[use.rule]

    @property
    def tree(self) -> Tree:
        return Tree(tuple(map(self.rule_of, self.uses)))
