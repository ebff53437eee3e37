"""All parses of one sentence. Each chart is filled when it is first needed."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

import numpy as np

from algorithms.engines.arrays import Floats, Ints, is_infinite, log_sum
from algorithms.engines.forest.chart import Analysis, Chart, Node, Seeds, Ways, inside, outside
from algorithms.engines.forest.ranking import Ranking
from algorithms.engines.forest.rules import Rule
from algorithms.engines.semirings import COUNTING, INSIDE, VITERBI, WHOLE, Semiring
from algorithms.pcfg.forest.nodes import Nodes
from algorithms.pcfg.models.grammar import Grammar
from algorithms.pcfg.models.limits import limits_explained

LEXICAL = -1
"""It stands in the place of a rule's number, for the rule that gives the node's word."""
_LISTED_NODES = 400
_LISTED_ANALYSES = 2000
_LONGEST_COUNT = 4000 * math.log(10)
"""The logarithm of the largest number of parses that is written out."""
_SURELY_ROUNDED = math.log(1e8)
"""Below this, a count is known exactly from its logarithm."""


class Forest:
    """The charts of a sentence under a grammar, and the analyses that can be read off them."""

    def __init__(self, grammar: Grammar, words: Sequence[str]) -> None:
        self.grammar = grammar
        self.network = grammar.network
        self.n = len(words)
        self.words = [grammar.spelling(word) for word in words]
        categories = grammar.rules.categories
        self.root = Node(categories[grammar.start], 0, self.n)
        self.entries = [
            {categories[rule.left]: (rule, log) for rule, log in grammar.entries(word).items()} for word in self.words
        ]
        """For each word, its categories, each with the rule that gives the word and its log probability."""

    def _chart(self, semiring: Semiring) -> Chart:
        seeds = []
        for entries in self.entries:
            categories = np.array(list(entries), dtype=np.intp)
            logs = np.array([log for _, log in entries.values()])
            seeds.append(Seeds(categories, logs))
        with limits_explained():
            return inside(self.grammar.closure(semiring), self.words, seeds)

    @cached_property
    def best(self) -> Chart:
        """The chart of ln δ."""
        return self._chart(VITERBI)

    @cached_property
    def inside(self) -> Chart:
        """The chart of ln α."""
        return self._chart(INSIDE)

    @cached_property
    def outside(self) -> Chart:
        """The chart of ln β."""
        return outside(self.inside, self.root.item)

    @cached_property
    def counting(self) -> Chart:
        """The chart of ln n, where n is a node's number of trees."""
        return self._chart(COUNTING)

    @cached_property
    def ranking(self) -> Ranking:
        """The parses from the best downwards."""
        return Ranking(self)

    @property
    def log_total(self) -> float:
        """The log probability of the sentence."""
        return float(self.inside[self.root])

    @property
    def parsed(self) -> bool:
        return self.log_total > -math.inf

    @cached_property
    def has_posteriors(self) -> bool:
        """Whether γ is finite. Even with a finite total it may not be, if a cycle is just on the brink."""
        if not self.parsed or is_infinite(self.log_total):
            return False
        if not any(is_infinite(links.weights.max()) for links in self.inside.closure.upwards):
            return True
        widths = zip(self.inside.values, self.outside.values, strict=True)
        return not any(is_infinite((alpha + beta).max()) for alpha, beta in widths)

    @cached_property
    def parses(self) -> int | None:
        """How many parses there are, exactly. It is None if they are infinite, or if the number is too long."""
        log = self.counting[self.root]
        if log > _LONGEST_COUNT:
            return None
        if log < _SURELY_ROUNDED:
            return round(math.exp(log))
        return int(self._chart(WHOLE)[self.root])

    def is_category(self, node: Node) -> bool:
        """Whether a node has a category of the grammar, and is neither a word nor a sequence of symbols."""
        return node.item < self.network.categories

    def is_sequence(self, node: Node) -> bool:
        """Whether a node stands for the first few symbols of a right side."""
        return node.item >= self.network.first_sequence

    def is_alive(self, node: Node) -> bool:
        """Whether a node is part of a complete parse."""
        return bool(self.inside[node] + self.outside[node] > -math.inf)

    @property
    def has_cycles(self) -> bool:
        """Whether a parse can run through a cycle, so that there are infinitely many."""
        return bool(is_infinite(self.counting[self.root]))

    def can_repeat(self, node: Node) -> bool:
        """Whether one parse can have a node several times, so that its γ is an expected count and no share."""
        return bool(self.network.on_cycle[node.item]) or node.start == node.end

    def log_posterior(self, node: Node) -> float:
        """ln γ of a node."""
        return float(self.inside[node] + self.outside[node]) - self.log_total

    def ways(self, chart: Chart, node: Node) -> Ways:
        """The rules that a category can be built with, or the places where a sequence can have its last split."""
        network = self.network
        item, start, end = node
        if item >= network.first_sequence:
            head, last = network.split(item)
            choices = np.arange(start, end + 1)
            scores = np.array([chart[Node(head, start, j)] + chart[Node(last, j, end)] for j in range(start, end + 1)])
        else:
            choices = network.rules_of[item]
            scores = chart.closure.weights.take(choices) + chart.over(network.right_sides.take(choices), start, end)
            if end == start + 1 and item in self.entries[start]:
                _, log = self.entries[start][item]
                choices = np.concatenate([[LEXICAL], choices])
                scores = np.concatenate([chart.semiring.weigh(np.array([log])), scores])
        possible = scores > -np.inf
        return Ways(choices[possible], scores[possible])

    def rule(self, node: Node, choice: int) -> Rule:
        """The rule that one of a category's `ways` stands for."""
        if choice == LEXICAL:
            rule, _ = self.entries[node.start][node.item]
            return rule
        return self.grammar.rules.rules[choice]

    def log_rule(self, analysis: Analysis) -> float:
        """The log probability of the rule of an analysis."""
        if analysis.rule.word is not None:
            _, log = self.entries[analysis.node.start][analysis.node.item]
            return log
        return float(self.grammar.logs[self.grammar.rules.numbers[analysis.rule]])

    def below(self, node: Node, choice: int) -> tuple[Node, ...]:
        """The nodes that a node is made of, by one of its `ways`. The first may be a sequence."""
        network = self.network
        item, start, end = node
        if item >= network.first_sequence:
            head, last = network.split(item)
            return Node(head, start, choice), Node(last, choice, end)
        right = network.any_word if choice == LEXICAL else int(network.right_sides[choice])
        return () if right == network.nothing else (Node(right, start, end),)

    def analyses(self, node: Node) -> Iterator[Analysis]:
        """The analyses of a category, one at a time, since long rules over long spans have very many."""
        for choice in self.ways(self.inside, node).choices.tolist():
            pending = [self.below(node, choice)]
            while pending:
                parts = pending.pop()
                if parts and self.is_sequence(parts[0]):
                    splits = self.ways(self.inside, parts[0]).choices.tolist()
                    pending += [self.below(parts[0], split) + parts[1:] for split in reversed(splits)]
                else:
                    yield Analysis(node, self.rule(node, choice), parts)

    @cached_property
    def nodes(self) -> Nodes:
        """The nodes of complete parses. If there is no parse, they are all the nodes of the chart."""
        return Nodes(self, alive=True) if self.parsed else self.chart_nodes

    @cached_property
    def chart_nodes(self) -> Nodes:
        """All the nodes of the chart, dead ends included."""
        return Nodes(self, alive=False)

    @cached_property
    def listed(self) -> dict[Node, list[Analysis]] | None:
        """The analyses of every node, or None if they are too many to list."""
        if len(self.nodes) > _LISTED_NODES:
            return None
        listed = {}
        room = _LISTED_ANALYSES
        for place in range(len(self.nodes)):
            node = self.nodes[place]
            listed[node] = list(islice(self.analyses(node), room + 1))
            room -= len(listed[node])
            if room < 0:
                return None
        return listed

    def uses_by_width(self, rules: Ints, width: int) -> Floats:
        """ln γ of some phrasal rules over the spans of one width. Its shape is [rule, start]."""
        rows = self.inside.rows[width]
        below = self.inside.values[width][rows[self.network.right_sides[rules]]]
        above = self.outside.values[width][rows[self.network.left_sides[rules]]]
        uses: Floats = above + below + (self.grammar.logs[rules, None] - self.log_total)
        return uses

    @cached_property
    def log_counts(self) -> dict[Rule, float]:
        """The logarithm of how often each rule is expected in a parse, in the grammar's order."""
        counts = defaultdict(lambda: -math.inf, self._log_counts_of_phrasal_rules())
        for start, entries in enumerate(self.entries):
            for item, (rule, log) in entries.items():
                above = self.outside[Node(item, start, start + 1)]
                if above > -math.inf:
                    counts[rule] = np.logaddexp(counts[rule], above + log - self.log_total)
        numbers = self.grammar.rules.numbers
        in_order = sorted(counts, key=lambda rule: numbers.get(rule, math.inf))
        return {rule: float(counts[rule]) for rule in in_order}

    def _log_counts_of_phrasal_rules(self) -> dict[Rule, float]:
        phrasal = self.network.phrasal
        totals = np.full(len(self.grammar.logs), -np.inf)
        for width in range(self.n + 1):
            fitting = phrasal[self.inside.rows[width][self.network.right_sides[phrasal]] > 0]
            totals[fitting] = np.logaddexp(totals[fitting], log_sum(self.uses_by_width(fitting, width)))
        used = np.flatnonzero(totals > -np.inf).tolist()
        return {self.grammar.rules.rules[number]: totals[number] for number in used}
