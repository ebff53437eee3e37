"""Inside and outside over subsymbols, for many uses of one rule at a time, and with that for a whole treebank.

Values are rows of [node, subsymbol], as wide as the widest category. In a given tree each node has one analysis, so
the work is linear in its size. In the loops, a, b and c are how many subsymbols the symbols of A → B C have.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints, logs
from algorithms.engines.em import NEGLIGIBLE
from algorithms.engines.forest.rules import Tree
from algorithms.progress import Task, report
from algorithms.split_merge.engine.grammar import Refined, Skeleton

Groups = list[tuple[int, int, int]]
"""For each of some rules: its number, and where its uses begin and end."""
_NO_DAUGHTER = -1
"""As an index it is the last node of a batch, which is `nothing`."""


def groups_of(rules: Ints) -> Groups:
    """The stretches of equal numbers in a sorted array."""
    bounds = np.flatnonzero(np.diff(rules, prepend=-1, append=-1)).tolist()
    return [(int(rules[low]), low, high) for low, high in pairwise(bounds)]


def upwards(grammar: Refined, groups: Groups, firsts: Floats, seconds: Floats) -> Floats:
    """α(Aₓ) = Σ p(Aₓ → B_y C_z) · α(B_y) · α(C_z), for each use."""
    mothers = np.zeros_like(firsts)
    blocks = grammar.blocks
    shapes = grammar.layout.shapes
    for rule, low, high in groups:
        a, b, c = shapes[rule]
        pairs = firsts[low:high, :b, None] * seconds[low:high, None, :c]
        mothers[low:high, :a] = pairs.reshape(high - low, -1) @ blocks[rule].T
    return mothers


def downwards(
    grammar: Refined, groups: Groups, above: Floats, firsts: Floats, seconds: Floats
) -> tuple[Floats, Floats]:
    """β(B_y) = Σ β(Aₓ) · p(Aₓ → B_y C_z) · α(C_z), and the same for the second daughter."""
    left = np.zeros_like(above)
    right = np.zeros_like(above)
    blocks = grammar.blocks
    shapes = grammar.layout.shapes
    for rule, low, high in groups:
        a, b, c = shapes[rule]
        pairs = (above[low:high, :a] @ blocks[rule]).reshape(high - low, b, c)
        left[low:high, :b, None] = pairs @ seconds[low:high, :c, None]
        right[low:high, None, :c] = firsts[low:high, None, :b] @ pairs
    return left, right


def daughters_in(tree: Tree) -> list[list[int]]:
    """For each node of a tree, the places of the nodes right below it."""
    daughters: list[list[int]] = [[] for _ in tree.rules]
    waiting_mothers: list[int] = []
    for place, rule in enumerate(tree.rules):
        if waiting_mothers:
            daughters[waiting_mothers.pop()].append(place)
        waiting_mothers += [place for part in rule.right if isinstance(part, str)]
    return daughters


class _Level(NamedTuple):
    """The nodes of one height."""

    nodes: slice
    groups: Groups


class Batch:
    """The nodes of some trees, sorted by height and then by rule. One more node, the last, is `nothing`."""

    def __init__(self, skeleton: Skeleton, trees: Sequence[Tree]) -> None:
        self.skeleton = skeleton
        self.trees = trees
        rows: list[tuple[int, ...]] = []
        roots = []
        for number in range(len(trees)):
            report(Task.PREPARING_TREES, number, len(trees))
            roots.append(len(rows))
            rows += self._rows_of(number, first_node=len(rows))
        table = np.array(rows, dtype=np.intp)
        order = np.lexsort((table[:, 1], table[:, 0]))
        self.places = np.append(np.argsort(order), len(order))
        """Where the sorting has put each node. The nodes are listed tree after tree."""
        heights, self.kinds, self.categories, self.words, self.tree_of, firsts, seconds = table[order].T.copy()
        self.firsts = self.places[firsts]
        self.seconds = self.places[seconds]
        self.roots = self.places[roots]
        bounds = np.searchsorted(heights, np.arange(heights[-1] + 2)).tolist()
        levels = [_Level(slice(low, high), groups_of(self.kinds[low:high])) for low, high in pairwise(bounds)]
        self.tags = levels[0]
        self.levels = levels[1:]

    def _rows_of(self, number: int, first_node: int) -> list[tuple[int, ...]]:
        """For each node of a tree: its height, its kind, its category, its word, its tree, and its two daughters.

        The kind of a node is its rule, or for a tag its category.
        """
        skeleton = self.skeleton
        tree = self.trees[number]
        daughters = daughters_in(tree)
        heights = [0] * len(tree.rules)
        for place in reversed(range(len(heights))):
            heights[place] = max((heights[daughter] + 1 for daughter in daughters[place]), default=0)
        rows: list[tuple[int, ...]] = []
        for rule, height, below in zip(tree.rules, heights, daughters, strict=True):
            category = skeleton.numbers[rule.left]
            if below:
                first = first_node + below[0]
                second = first_node + below[1] if len(below) > 1 else _NO_DAUGHTER
                rows.append((height, skeleton.rule_numbers[rule], category, 0, number, first, second))
            else:
                word = skeleton.words[category][skeleton.token(rule.word or "")]
                rows.append((height, category, category, word, number, _NO_DAUGHTER, _NO_DAUGHTER))
        return rows

    @cached_property
    def by_rule(self) -> tuple[Ints, Groups]:
        """The nodes above the tags, sorted by their rules."""
        nodes = self.tags.nodes.stop + np.argsort(self.kinds[self.tags.nodes.stop :], kind="stable")
        return nodes, groups_of(self.kinds[nodes])

    @cached_property
    def by_category(self) -> list[Ints]:
        """The nodes of each category."""
        bounds = np.cumsum(np.bincount(self.categories, minlength=self.skeleton.nothing))
        return np.split(np.argsort(self.categories, kind="stable"), bounds[:-1])

    @cached_property
    def _unsorted(self) -> Ints:
        return np.argsort(self.places)

    def place_in_tree(self, node: int) -> int:
        """The place of a node among the rules of its own tree."""
        root = self.roots[self.tree_of[node]]
        return int(self._unsorted[node] - self._unsorted[root])


class Passes:
    """α and β of every node of a batch, under one grammar.

    Each node's α is divided by its sum, and its β is scaled so that α · β is the posterior of its subsymbols.
    """

    def __init__(self, batch: Batch, grammar: Refined) -> None:
        self.batch = batch
        self.grammar = grammar
        layout = grammar.layout
        self.inside = np.zeros((len(batch.kinds) + 1, layout.widest))
        self.inside[_NO_DAUGHTER, 0] = 1
        self.divisors = np.ones(len(self.inside))
        self.log_scales = np.zeros(len(self.inside))
        """The logarithm of all that a node's α has been divided by, at the node itself and below it."""
        for category, low, high in batch.tags.groups:
            columns = layout.first_words[category] + batch.words[low:high]
            self.inside[low:high, : layout.sizes[category]] = grammar.matrices[category][:, columns].T
        self._scale(batch.tags.nodes)
        for nodes, groups in _reported(batch.levels):
            firsts = batch.firsts[nodes]
            seconds = batch.seconds[nodes]
            self.inside[nodes] = upwards(grammar, groups, self.inside[firsts], self.inside[seconds])
            self.log_scales[nodes] = self.log_scales[firsts] + self.log_scales[seconds]
            self._scale(nodes)
        self.tree_logs: Floats = self.log_scales[batch.roots]

    def _scale(self, nodes: slice) -> None:
        self.divisors[nodes] = self.inside[nodes].sum(axis=1)
        self.inside[nodes] /= self.divisors[nodes, None]
        self.log_scales[nodes] += logs(self.divisors[nodes])

    @cached_property
    def outside(self) -> Floats:
        batch = self.batch
        inside = self.inside
        outside = np.zeros_like(inside)
        outside[batch.roots, 0] = 1
        for nodes, groups in _reported(batch.levels[::-1]):
            firsts = batch.firsts[nodes]
            seconds = batch.seconds[nodes]
            above = outside[nodes] / self.divisors[nodes, None]
            outside[firsts], outside[seconds] = downwards(self.grammar, groups, above, inside[firsts], inside[seconds])
        return outside

    def counts(self) -> list[Floats]:
        """The E-step: how often each rule of subsymbols is expected, laid out as its probability is.

        A count is Σ β(Aₓ) · p · α(B_y) · α(C_z). The factor p is the same in all terms, so it comes last.
        """
        batch = self.batch
        layout = self.grammar.layout
        counts = [np.zeros_like(matrix) for matrix in self.grammar.matrices]
        blocks = layout.blocks(counts)
        above = self.outside / self.divisors[:, None]
        nodes, groups = batch.by_rule
        mothers = above[nodes]
        firsts = self.inside[batch.firsts[nodes]]
        seconds = self.inside[batch.seconds[nodes]]
        for rule, low, high in groups:
            a, b, c = layout.shapes[rule]
            pairs = firsts[low:high, :b, None] * seconds[low:high, None, :c]
            blocks[rule][:] = mothers[low:high, :a].T @ pairs.reshape(high - low, -1)
        for category, low, high in batch.tags.groups:
            for subsymbol, row in enumerate(counts[category][:, layout.first_words[category] :]):
                row += np.bincount(batch.words[low:high], above[low:high, subsymbol], len(row))
        for matrix, probabilities in zip(counts, self.grammar.matrices, strict=True):
            matrix *= probabilities
            matrix[matrix < NEGLIGIBLE] = 0
        return counts

    def counts_by_tree(self, category: int, subsymbol: int, column: int) -> Floats:
        """How often each tree is expected to have one rule of subsymbols."""
        batch = self.batch
        layout = self.grammar.layout
        nodes = batch.by_category[category]
        is_tag = nodes < batch.tags.nodes.stop
        place = layout.rule_at(category, column)
        if place is None:
            nodes = nodes[is_tag & (batch.words[nodes] == column - layout.first_words[category])]
            below = np.ones(len(nodes))
        else:
            rule, first, second = place
            nodes = nodes[~is_tag & (batch.kinds[nodes] == rule)]
            below = self.inside[batch.firsts[nodes], first] * self.inside[batch.seconds[nodes], second]
        above = self.outside[nodes, subsymbol] / self.divisors[nodes]
        shares = above * below * self.grammar.matrices[category][subsymbol, column]
        return np.bincount(batch.tree_of[nodes], shares, len(batch.trees)).astype(float)


def _reported(levels: Sequence[_Level]) -> Iterator[_Level]:
    for done, level in enumerate(levels):
        report(Task.TREES, done, len(levels))
        yield level
