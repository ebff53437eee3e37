"""Splitting subsymbols, pricing and undoing splits, and smoothing."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints, denoised, logs, signed_total
from algorithms.split_merge.engine.grammar import Layout, Refined
from algorithms.split_merge.engine.passes import Passes

Sources = Sequence[Ints]
"""For each category, and each subsymbol of a finer layout: the subsymbol of a coarser one that it is a part of."""


class Split(NamedTuple):
    category: int
    first: int
    """Of its two subsymbols."""


def sources(fine: Layout, coarse: Layout) -> Sources:
    def of(own: Sequence[str], others: Sequence[str]) -> Ints:
        places = {path: place for place, path in enumerate(others)}
        return np.array([places[path if path in places else path[:-1]] for path in own])

    return [*map(of, fine.paths, coarse.paths), np.zeros(1, np.intp)]


def column_sources(fine: Layout, coarse: Layout, rows: Sources, category: int) -> Ints:
    """The same for the columns of one category."""
    skeleton, parts = fine.skeleton, []
    for rule in skeleton.rules_of(category):
        pairs = rows[skeleton.firsts[rule]][:, None] * coarse.shapes[rule][2] + rows[skeleton.seconds[rule]]
        parts.append(coarse.starts[rule] + pairs.ravel())
    return np.concatenate([*parts, np.arange(coarse.first_words[category], coarse.widths[category])])


def halved(layout: Layout) -> Layout:
    """Every symbol but the root in two."""
    halves = (tuple(path + half for path in paths for half in "01") for paths in layout.paths[1:])
    return Layout(layout.skeleton, [layout.paths[0], *halves])


Noise = Callable[[int, tuple[int, ...]], Floats]


def noise(amount: float, *seed: int) -> Noise:
    """For a category, a number between −`amount` and `amount` for each of its rules."""
    return lambda category, shape: np.random.default_rng([*seed, category]).uniform(-amount, amount, shape)


def balanced(drawn: Floats, rows: Ints, columns: Ints) -> Floats:
    """Noise that is rescaled to add up to 0 over the new rules of each old rule, so that a split keeps every count.

    `rows` and `columns` give the old row and column of each new one.

    >>> balanced(np.array([[0.5], [0.0]]), rows=np.array([0, 0]), columns=np.array([0])).round(9)
    array([[ 0.2],
           [-0.2]])
    """
    old_rules = rows[:, None] * (columns.max() + 1) + columns
    factors = 1 + drawn
    means = np.bincount(old_rules.ravel(), factors.ravel()) / np.bincount(old_rules.ravel())
    noise: Floats = factors / means[old_rules] - 1
    return noise


def spread(grammar: Refined, fine: Layout, jitter: Noise) -> tuple[list[Floats], list[Floats]]:
    """Each rule's count, shared among its new rules about evenly; and the even shares of the probabilities."""
    rows, counts, even = sources(fine, grammar.layout), [], []
    for category, (matrix, totals) in enumerate(zip(grammar.matrices, grammar.totals, strict=True)):
        columns, own = column_sources(fine, grammar.layout, rows, category), rows[category]
        even.append((matrix / np.bincount(columns))[own][:, columns])
        even_counts = even[-1] * (totals / np.bincount(own))[own, None]
        counts.append(even_counts * (1 + balanced(jitter(category, even_counts.shape), own, columns)))
    return counts, even


def split(grammar: Refined, jitter: Noise) -> Refined:
    fine = halved(grammar.layout)
    return Refined.of_counts(fine, *spread(grammar, fine, jitter))


def newest_splits(layout: Layout) -> list[Split]:
    return [
        Split(category, first)
        for category in range(1, len(layout.paths))
        for first in range(0, len(layout.paths[category]), 2)
    ]


def pair_shares(grammar: Refined, split: Split) -> Floats:
    totals = grammar.totals[split.category][split.first : split.first + 2]
    return totals / totals.sum() if totals.any() else np.full(2, 0.5)


def node_losses(passes: Passes, split: Split) -> Floats:
    """At each node of the category: what ln of the tree's probability loses if the two are one there."""
    nodes, pair = passes.batch.by_category[split.category], slice(split.first, split.first + 2)
    inside, outside = passes.inside[nodes], passes.outside[nodes]
    others = np.delete(inside * outside, pair, axis=1).sum(axis=1)
    ratios = others + (inside[:, pair] @ pair_shares(passes.grammar, split)) * outside[:, pair].sum(axis=1)
    return denoised(0 - logs(ratios), 1)


def merge_losses(passes: Passes) -> Floats:
    """Of the `newest_splits`. It is the true loss of ln L where a tree has the category only once."""
    return np.array([signed_total(node_losses(passes, each)) for each in newest_splits(passes.grammar.layout)])


def joined(layout: Layout, undone: Collection[Split]) -> Layout:
    def own(category: int) -> tuple[str, ...]:
        paths = enumerate(layout.paths[category])
        return tuple(dict.fromkeys(path[:-1] if (category, n - n % 2) in undone else path for n, path in paths))

    return Layout(layout.skeleton, [*map(own, range(len(layout.paths)))])


def merge(grammar: Refined, undone: Collection[Split]) -> Refined:
    """The counts of the rules that fall together are added up."""
    fine, coarse = grammar.layout, joined(grammar.layout, undone)
    rows, counts, plain = sources(fine, coarse), [], []
    for category, (matrix, totals) in enumerate(zip(grammar.matrices, grammar.totals, strict=True)):
        columns, together = (
            column_sources(fine, coarse, rows, category),
            np.eye(coarse.sizes[category])[rows[category]].T,
        )
        narrow = np.array([np.bincount(columns, row) for row in matrix])
        counts.append(together @ (narrow * totals[:, None]))
        plain.append(together @ narrow / together.sum(axis=1, keepdims=True))
    return Refined.of_counts(coarse, counts, plain)


class Smoothing(NamedTuple):
    rules: float
    words: float

    def of(self, layout: Layout, category: int) -> float:
        return self.rules if layout.first_words[category] else self.words


def smooth(grammar: Refined, smoothing: Smoothing) -> Refined:
    """Each subsymbol moves a little towards the mean of its category's."""
    weights = (smoothing.of(grammar.layout, category) for category in range(len(grammar.matrices)))
    matrices = [(1 - w) * each + w * each.mean(axis=0) for w, each in zip(weights, grammar.matrices, strict=True)]
    return Refined(grammar.layout, matrices, grammar.totals)
