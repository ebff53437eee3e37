"""A sentence's chart under the unsplit grammar, pruned, and as a graph over the subsymbols of what is left."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property

import numpy as np

from algorithms.engines.arrays import Floats, Ints, logs
from algorithms.engines.forest.rules import Rule, Word
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.models.grammar import RULE
from algorithms.split_merge.engine.best import WORD, Use
from algorithms.split_merge.engine.coarse import CoarseChart, Pruned, check_values
from algorithms.split_merge.engine.fine import FineChart
from algorithms.split_merge.engine.grammar import Skeleton
from algorithms.split_merge.graphs import Graph, Item, Link, Node
from algorithms.split_merge.model import Cell, Model
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.quantities import Symbol

_CLASS = Symbol("class", "p", RULE.role)


def prune(skeleton: Skeleton, forest: Forest, threshold: float) -> Pruned:
    """Keep the part of a forest whose posterior under the unsplit grammar reaches the threshold."""
    rules = forest.grammar.rules
    categories = np.array([rules.categories[name] for name in skeleton.categories])
    check_values(3 * forest.n**2 * len(categories))
    chart = CoarseChart(
        words=forest.words,
        log_total=forest.log_total,
        inside=_dense(forest.n, forest.inside.rows, forest.inside.values, categories),
        outside=_dense(forest.n, forest.outside.rows, forest.outside.values, categories),
        tags=[{skeleton.numbers[rule.left]: log for rule, log in entries.values()} for entries in forest.entries],
        rules=forest.grammar.logs[[rules.numbers[rule] for rule in skeleton.rules]],
    )
    return Pruned(skeleton, chart, threshold)


def _dense(n: int, rows: Ints, values: Sequence[Floats], categories: Ints) -> Floats:
    """A chart of the forest engine as one array: [width, start, category]."""
    dense = np.full((n + 1, n, len(categories)), -np.inf)
    for width in range(1, n + 1):
        dense[width, : n + 1 - width] = values[width][rows[width, categories]].T
    return dense


class PrunedGraph(Graph):
    """A fine chart as a graph."""

    def __init__(self, model: Model, chart: FineChart, coarse: Forest) -> None:
        super().__init__(model, chart.pruned.words)
        self._chart = chart
        self._coarse = coarse
        self._skeleton = chart.skeleton

    def _scaled_logs(self, table: Floats, item: Item) -> Floats:
        span = self._chart.span(item.start, item.end)
        return logs(table[span, item.category, : self.model.layout.sizes[item.category]])

    def _log_unit(self, item: Item) -> float:
        return float(self._chart.log_units[item.end] - self._chart.log_units[item.start])

    def log_inside(self, item: Item) -> Floats:
        return self._scaled_logs(self._chart.inside, item) + self._log_unit(item)

    def log_outside(self, item: Item) -> Floats:
        return self._scaled_logs(self._chart.outside, item) + self._chart.log_total - self._log_unit(item)

    def link(self, use: Use) -> Link:
        mother = Item(use.category, use.start, use.end)
        if use.rule == WORD:
            return Link(WORD, mother, ())
        first = Item(int(self._skeleton.firsts[use.rule]), use.start, use.middle)
        second = Item(int(self._skeleton.seconds[use.rule]), use.middle, use.end)
        is_unary = second.category == self._skeleton.nothing
        return Link(use.rule, mother, (first,) if is_unary else (first, second))

    @cached_property
    def _binary_links(self) -> dict[Item, list[Link]]:
        """The binary links that each item is the mother or a daughter of."""
        links = defaultdict(list)
        for width, edges in self._chart.pruned.edges.items():
            for rule, start, middle in zip(*(column.tolist() for column in edges), strict=True):
                link = self.link(Use(int(self._skeleton.mothers[rule]), rule, start, middle, start + width))
                for item in link.items:
                    links[item].append(link)
        return links

    def _unary_links(self, item: Item, sides: Ints) -> list[Link]:
        """The unary links that have this item at one side. `sides` are the rules' mothers or their daughters."""
        unary = self._chart.prepared.unary
        rules = unary[sides[unary] == item.category].tolist()
        mothers = self._skeleton.mothers
        return [self.link(Use(int(mothers[rule]), rule, item.start, item.end, item.end)) for rule in rules]

    def below(self, item: Item) -> Sequence[Link]:
        links = []
        if item.end == item.start + 1 and item.category in self._chart.pruned.tags[item.start]:
            links.append(Link(WORD, item, ()))
        links += [link for link in self._binary_links[item] if link.mother == item]
        return links + self._unary_links(item, self._skeleton.mothers)

    def above(self, item: Item) -> Sequence[tuple[Link, int]]:
        binary = [link for link in self._binary_links[item] if link.mother != item]
        unary = self._unary_links(item, self._skeleton.firsts)
        return [(link, 1 + link.daughters.index(item)) for link in binary + unary]

    def word_logs(self, item: Item) -> Floats:
        log_unsplit = self._chart.pruned.tags[item.start][item.category]
        return logs(self._chart.prepared.word_scores(item.category, self.words[item.start], log_unsplit))

    def word_probability(self, node: Node) -> Expression:
        """A rare or unknown word has the subsymbol's probability of its class, times its own share of that."""
        category = node.item.category
        name = self._skeleton.categories[category]
        word = self.words[node.item.start]
        token = self._skeleton.token(word)
        unsplit_word = self._coarse.grammar.ref(Rule(name, (Word(word),)))
        column = self.model.layout.word_column(category, token)
        if column is None:
            return unsplit_word
        refined = self.model.rule(Cell(category, node.row, column))
        if token == word:
            return refined
        class_probability = self._chart.prepared.unsplit_probability(category, token)
        unsplit_class = Ref(_CLASS(f"{name} -> {token}"), Decimal(class_probability))
        return refined * (unsplit_word / unsplit_class)
