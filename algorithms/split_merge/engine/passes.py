"""Inside and outside over subsymbols, for many uses of one rule at a time, and with that for a whole treebank.

Values are rows of [node, subsymbol], as wide as the widest category. In a given tree each node has one analysis, so
the work is linear in its size.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints, logs
from algorithms.engines.em import NEGLIGIBLE
from algorithms.engines.forest.rules import Tree
from algorithms.pcfg.annotation.changes import Shape
from algorithms.progress import Task, report
from algorithms.split_merge.engine.grammar import Refined, Skeleton

Groups = list[tuple[int, int, int]]
"""A rule, and where its uses begin and end."""


def groups_of(rules: Ints) -> Groups:
    """`rules` are sorted."""
    bounds = np.flatnonzero(np.diff(rules, prepend=-1, append=-1)).tolist()
    return [(int(rules[low]), low, high) for low, high in pairwise(bounds)]


def upwards(grammar: Refined, groups: Groups, firsts: Floats, seconds: Floats) -> Floats:
    """α(Aₓ) = Σ p(Aₓ → B_y C_z) · α(B_y) · α(C_z), for each use."""
    found, blocks, shapes = np.zeros_like(firsts), grammar.blocks, grammar.layout.shapes
    for rule, low, high in groups:
        a, b, c = shapes[rule]
        pairs = firsts[low:high, :b, None] * seconds[low:high, None, :c]
        found[low:high, :a] = pairs.reshape(high - low, -1) @ blocks[rule].T
    return found


def downwards(
    grammar: Refined, groups: Groups, above: Floats, firsts: Floats, seconds: Floats
) -> tuple[Floats, Floats]:
    """β(B_y) = Σ β(Aₓ) · p(Aₓ → B_y C_z) · α(C_z), and the same for the second daughter."""
    left, right, blocks, shapes = np.zeros_like(above), np.zeros_like(above), grammar.blocks, grammar.layout.shapes
    for rule, low, high in groups:
        a, b, c = shapes[rule]
        pairs = (above[low:high, :a] @ blocks[rule]).reshape(high - low, b, c)
        left[low:high, :b, None] = pairs @ seconds[low:high, :c, None]
        right[low:high, None, :c] = firsts[low:high, None, :b] @ pairs
    return left, right


class _Level(NamedTuple):
    nodes: slice
    groups: Groups


class Batch:
    """The nodes of some trees, by height and then by rule. One more node, the last, is `nothing`."""

    def __init__(self, skeleton: Skeleton, trees: Sequence[Tree]) -> None:
        self.skeleton, self.trees, rows, roots = skeleton, trees, list[tuple[int, ...]](), list[int]()
        for number, tree in enumerate(trees):
            report(Task.PREPARING_TREES, number, len(trees))
            first, daughters, heights = len(rows), Shape(tree, ()).daughters, [0] * len(tree.rules)
            for place in reversed(range(len(heights))):
                heights[place] = max((heights[each] + 1 for each in daughters[place]), default=0)
            for rule, height, own in zip(tree.rules, heights, daughters, strict=True):
                category, below = skeleton.numbers[rule.left], [*(first + each for each in own), -1, -1]
                kind = skeleton.rule_numbers[rule] if own else category
                word = 0 if own else skeleton.words[category][skeleton.token(rule.word or "")]
                rows.append((height, kind, category, word, number, *below[:2]))
            roots.append(first)
        table = np.array(rows, dtype=np.intp)
        order = np.lexsort((table[:, 1], table[:, 0]))
        self.places = np.append(np.argsort(order), len(order))
        """Where each node has gone, tree after tree."""
        height_of, self.kinds, self.categories, self.words, self.tree_of, firsts, seconds = table[order].T.copy()
        self.firsts, self.seconds, self.roots = self.places[firsts], self.places[seconds], self.places[roots]
        bounds = np.searchsorted(height_of, np.arange(height_of[-1] + 2)).tolist()
        self.tags, *self.levels = (_Level(slice(a, b), groups_of(self.kinds[a:b])) for a, b in pairwise(bounds))

    @cached_property
    def by_rule(self) -> tuple[Ints, Groups]:
        nodes = self.tags.nodes.stop + np.argsort(self.kinds[self.tags.nodes.stop :], kind="stable")
        return nodes, groups_of(self.kinds[nodes])

    @cached_property
    def by_category(self) -> list[Ints]:
        bounds = np.cumsum(np.bincount(self.categories, minlength=self.skeleton.nothing))
        return np.split(np.argsort(self.categories, kind="stable"), bounds[:-1])


class Passes:
    """Each node's α is divided by its sum, and its β is scaled so that α · β is its subsymbols' posterior."""

    def __init__(self, batch: Batch, grammar: Refined) -> None:
        self.batch, self.grammar, layout = batch, grammar, grammar.layout
        self.inside = inside = np.zeros((len(batch.kinds) + 1, layout.widest))
        self.divisors, self.log_scales = np.ones(len(inside)), np.zeros(len(inside))
        inside[-1, 0] = 1
        for category, low, high in batch.tags.groups:
            columns = layout.first_words[category] + batch.words[low:high]
            inside[low:high, : layout.sizes[category]] = grammar.matrices[category][:, columns].T
        self._scale(batch.tags.nodes)
        for nodes, groups in self._reported(batch.levels):
            firsts, seconds = batch.firsts[nodes], batch.seconds[nodes]
            inside[nodes] = upwards(grammar, groups, inside[firsts], inside[seconds])
            self.log_scales[nodes] = self.log_scales[firsts] + self.log_scales[seconds]
            self._scale(nodes)
        self.tree_logs: Floats = self.log_scales[batch.roots]

    @staticmethod
    def _reported(levels: Sequence[_Level]) -> Iterator[_Level]:
        for done, level in enumerate(levels):
            report(Task.TREES, done, len(levels))
            yield level

    def _scale(self, nodes: slice) -> None:
        self.divisors[nodes] = self.inside[nodes].sum(axis=1)
        self.inside[nodes] /= self.divisors[nodes, None]
        self.log_scales[nodes] += logs(self.divisors[nodes])

    @cached_property
    def outside(self) -> Floats:
        batch, inside, outside = self.batch, self.inside, np.zeros_like(self.inside)
        outside[batch.roots, 0] = 1
        for nodes, groups in self._reported(batch.levels[::-1]):
            firsts, seconds, above = (
                batch.firsts[nodes],
                batch.seconds[nodes],
                outside[nodes] / self.divisors[nodes, None],
            )
            outside[firsts], outside[seconds] = downwards(self.grammar, groups, above, inside[firsts], inside[seconds])
        return outside

    def counts(self) -> list[Floats]:
        """The E-step: how often each rule of subsymbols is expected, laid out as its probability is."""
        batch, layout, inside, (nodes, groups) = self.batch, self.grammar.layout, self.inside, self.batch.by_rule
        found, above = [np.zeros_like(each) for each in self.grammar.matrices], self.outside / self.divisors[:, None]
        blocks, firsts, seconds = layout.blocks(found), inside[batch.firsts[nodes]], inside[batch.seconds[nodes]]
        mothers = above[nodes]
        for rule, low, high in groups:
            a, b, c = layout.shapes[rule]
            pairs = firsts[low:high, :b, None] * seconds[low:high, None, :c]
            blocks[rule][:] = mothers[low:high, :a].T @ pairs.reshape(high - low, -1)
        for category, low, high in batch.tags.groups:
            for subsymbol, row in enumerate(found[category][:, layout.first_words[category] :]):
                row += np.bincount(batch.words[low:high], above[low:high, subsymbol], len(row))
        for own, probabilities in zip(found, self.grammar.matrices, strict=True):
            own *= probabilities
            own[own < NEGLIGIBLE] = 0
        return found
