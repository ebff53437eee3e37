"""All parses of one sentence. Each chart is filled when it is first needed."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints, is_infinite, log_sum
from algorithms.engines.forest.chart import Analysis, Chart, Node, Seeds, inside, outside
from algorithms.engines.forest.ranking import Ranking
from algorithms.engines.forest.rules import Rule
from algorithms.engines.semirings import COUNTING, INSIDE, VITERBI, WHOLE, Semiring
from algorithms.pcfg.models.grammar import Grammar

LEXICAL = -1
"""In place of a rule's number: the rule that gives the node's word."""
_LISTED_NODES, _LISTED_ANALYSES = 400, 2000
_LONGEST_COUNT = 4000 * math.log(10)
_SURELY_ROUNDED = math.log(1e8)
"""Below this, a count is known exactly from its logarithm."""


class Ways(NamedTuple):
    """The last choice in building a node: a category's rule, or the place of a sequence's last split."""

    choices: Ints
    scores: Floats


class Forest:
    def __init__(self, grammar: Grammar, words: Sequence[str]) -> None:
        self.grammar, self.network, self.n = grammar, grammar.network, len(words)
        self.words = [*map(grammar.spelling, words)]
        self.root = Node(grammar.rules.categories[grammar.start], 0, self.n)
        numbers = grammar.rules.categories
        self.entries = [
            {numbers[rule.left]: (rule, log) for rule, log in grammar.entries(word).items()} for word in self.words
        ]

    def _chart(self, semiring: Semiring) -> Chart:
        seeds = [
            Seeds(np.array(list(each), dtype=np.intp), np.array([log for _, log in each.values()]))
            for each in self.entries
        ]
        return inside(self.grammar.closure(semiring), self.words, seeds)

    @cached_property
    def best(self) -> Chart:
        return self._chart(VITERBI)

    @cached_property
    def inside(self) -> Chart:
        return self._chart(INSIDE)

    @cached_property
    def counting(self) -> Chart:
        return self._chart(COUNTING)

    @cached_property
    def outside(self) -> Chart:
        return outside(self.inside, self.root.item)

    @cached_property
    def ranking(self) -> Ranking:
        return Ranking(self)

    @property
    def log_total(self) -> float:
        return float(self.inside[self.root])

    @property
    def parsed(self) -> bool:
        return self.log_total > -math.inf

    @cached_property
    def has_posteriors(self) -> bool:
        """Even a finite total may have infinite expected counts, if a cycle is just on the brink."""
        if not self.parsed or is_infinite(self.log_total):
            return False
        if not any(is_infinite(links.weights.max()) for links in self.inside.closure.upwards):
            return True
        return not any(is_infinite((a + b).max()) for a, b in zip(self.inside.values, self.outside.values, strict=True))

    @cached_property
    def parses(self) -> int | None:
        """How many there are, exactly; None if a cycle makes them infinite, or if the number is too long to write."""
        log = self.counting[self.root]
        if log > _LONGEST_COUNT:
            return None
        return round(math.exp(log)) if log < _SURELY_ROUNDED else int(self._chart(WHOLE)[self.root])

    def is_category(self, node: Node) -> bool:
        return node.item < self.network.categories

    def log_posterior(self, node: Node) -> float:
        return float(self.inside[node] + self.outside[node]) - self.log_total

    def is_alive(self, node: Node) -> bool:
        """Whether it is part of a complete parse."""
        return bool(self.inside[node] + self.outside[node] > -math.inf)

    def ways(self, chart: Chart, node: Node) -> Ways:
        network, (item, start, end) = self.network, node
        if item >= network.first_sequence:
            (head, last), choices = network.split(item), np.arange(start, end + 1)
            scores = np.array([chart[Node(head, start, j)] + chart[Node(last, j, end)] for j in range(start, end + 1)])
        else:
            choices = network.rules_of[item]
            scores = chart.closure.weights.take(choices) + chart.over(network.right_sides.take(choices), start, end)
            if end == start + 1 and (entry := self.entries[start].get(item)):
                choices = np.concatenate([[LEXICAL], choices])
                scores = np.concatenate([chart.semiring.weigh(np.array([entry[1]])), scores])
        possible = scores > -np.inf
        return Ways(choices[possible], scores[possible])

    def rule(self, node: Node, choice: int) -> Rule:
        return self.entries[node.start][node.item][0] if choice == LEXICAL else self.grammar.rules.rules[choice]

    def log_rule(self, analysis: Analysis) -> float:
        if analysis.rule.word is not None:
            return self.entries[analysis.node.start][analysis.node.item][1]
        return float(self.grammar.logs[self.grammar.rules.numbers[analysis.rule]])

    def below(self, node: Node, choice: int) -> tuple[Node, ...]:
        """What a node is made of, by one of its `ways`. The first may be a sequence."""
        network, (item, start, end) = self.network, node
        if item >= network.first_sequence:
            head, last = network.split(item)
            return Node(head, start, choice), Node(last, choice, end)
        right = network.any_word if choice == LEXICAL else int(network.right_sides[choice])
        return () if right == network.nothing else (Node(right, start, end),)

    def analyses(self, node: Node) -> Iterator[Analysis]:
        """One at a time: long rules over long spans have very many."""
        for choice in self.ways(self.inside, node).choices.tolist():
            pending = [self.below(node, choice)]
            while pending:
                parts = pending.pop()
                if parts and parts[0].item >= self.network.first_sequence:
                    splits = self.ways(self.inside, parts[0]).choices.tolist()
                    pending += [self.below(parts[0], split) + parts[1:] for split in reversed(splits)]
                else:
                    yield Analysis(node, self.rule(node, choice), parts)

    @cached_property
    def nodes(self) -> "Nodes":
        """Those of complete parses; or, if there is none, all that were found."""
        return Nodes(self, alive=True) if self.parsed else self.found

    @cached_property
    def found(self) -> "Nodes":
        """Dead ends included."""
        return Nodes(self, alive=False)

    @cached_property
    def listed(self) -> dict[Node, list[Analysis]] | None:
        """Every node's analyses, if they are few."""
        listed, room = {}, _LISTED_ANALYSES
        if len(self.nodes) > _LISTED_NODES:
            return None
        for node in map(self.nodes.__getitem__, range(len(self.nodes))):
            listed[node] = list(islice(self.analyses(node), room + 1))
            if (room := room - len(listed[node])) < 0:
                return None
        return listed

    def uses_by_width(self, rules: Ints, width: int) -> Floats:
        """ln γ of phrasal rules: [rule, start]."""
        network, rows = self.network, self.inside.rows[width]
        below = self.inside.values[width][rows[network.right_sides[rules]]]
        above = self.outside.values[width][rows[network.left_sides[rules]]]
        uses: Floats = above + below + (self.grammar.logs[rules, None] - self.log_total)
        return uses

    @cached_property
    def log_counts(self) -> dict[Rule, float]:
        """How often each rule is expected in a parse, in the grammar's order."""
        network, rules, totals = self.network, self.grammar.rules, np.full(len(self.grammar.logs), -np.inf)
        for width in range(self.n + 1):
            on = network.phrasal[self.inside.rows[width][network.right_sides[network.phrasal]] > 0]
            totals[on] = np.logaddexp(totals[on], log_sum(self.uses_by_width(on, width)))
        used = np.flatnonzero(totals > -np.inf).tolist()
        counts = defaultdict(lambda: -math.inf, {rules.rules[number]: totals[number] for number in used})
        for start, entries in enumerate(self.entries):
            for item, (rule, log) in entries.items():
                if (above := self.outside[Node(item, start, start + 1)]) > -math.inf:
                    counts[rule] = np.logaddexp(counts[rule], above + log - self.log_total)
        return {
            rule: float(counts[rule]) for rule in sorted(counts, key=lambda rule: rules.numbers.get(rule, math.inf))
        }


class Nodes:
    """A chart's categories, bottom-up: by width, then start, then after those that feed them.

    They fall into turns: a node alone, or the nodes of a cycle, which get their values together.
    """

    def __init__(self, forest: Forest, alive: bool, least: float = -1e300) -> None:
        """Of the nodes that are `alive`, only those with ln αβ of at least `least`."""
        network, chart, columns = forest.network, forest.inside, []
        by_rank = np.argsort(network.ranks[: network.categories], kind="stable")
        for width in range(forest.n + 1):
            items = by_rank[chart.rows[width, by_rank] > 0]
            rows = chart.rows[width, items]
            values = chart.values[width][rows] + (forest.outside.values[width][rows] if alive else 0)
            starts, places = np.nonzero(least <= values.T)
            columns.append(np.stack([items[places], starts, starts + width]))
        self.items, self.starts, self.ends = np.concatenate(columns, axis=1)
        self._ranks, self._n = network.ranks, forest.n
        self._keys = self._key(self.items, self.starts, self.ends)
        self.turns = np.flatnonzero(np.diff(self._keys, prepend=-1, append=-2))
        """The place of each turn's first node, and at last the number of nodes."""
        # Categories that only words lead to all have rank 0, and yet take a turn each.
        self.turns = np.union1d(self.turns, np.flatnonzero(~network.on_cycle[self.items]))

    def _key(self, items: Ints | int, starts: Ints | int, ends: Ints | int) -> Ints:
        keys: Ints = (np.subtract(ends, starts) * (self._n + 1) + starts) * (len(self._ranks) + 1) + self._ranks[items]
        return keys

    def __len__(self) -> int:
        return len(self.items)

    def __getitem__(self, place: int) -> Node:
        return Node(int(self.items[place]), int(self.starts[place]), int(self.ends[place]))

    def place(self, node: Node) -> int | None:
        low, high = (int(self._keys.searchsorted(self._key(*node) + more)) for more in (0, 1))
        return next((place for place in range(low, high) if self.items[place] == node.item), None)

    def turn(self, number: int) -> list[Node]:
        return [self[place] for place in range(self.turns[number], self.turns[number + 1])]

    def turn_of(self, place: int) -> int:
        return int(self.turns.searchsorted(place, "right")) - 1

    def in_cell(self, start: int, end: int) -> range:
        cell = ((end - start) * (self._n + 1) + start) * (len(self._ranks) + 1)
        return range(*self._keys.searchsorted([cell, cell + len(self._ranks) + 1]))

    def by_width(self, turns: bool) -> list[int]:
        """How many nodes, or turns, each width has."""
        widths = (self.ends - self.starts)[self.turns[:-1] if turns else slice(None)]
        return [size for size in np.bincount(widths).tolist() if size]
