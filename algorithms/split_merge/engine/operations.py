"""Splitting subsymbols, pricing and undoing splits, and smoothing."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints, denoised, logs, signed_total
from algorithms.split_merge.engine.grammar import Layout, Paths, Refined
from algorithms.split_merge.engine.passes import Passes

Sources = Sequence[Ints]
"""For each category, and each subsymbol of a finer layout: the subsymbol of a coarser one that it is a part of."""


class Split(NamedTuple):
    """Two neighbouring subsymbols that are the halves of one."""

    category: int
    first: int
    """The first of the two."""


def sources(fine: Layout, coarse: Layout) -> Sources:
    def of_category(fine_paths: Paths, coarse_paths: Paths) -> Ints:
        places = {path: place for place, path in enumerate(coarse_paths)}
        return np.array([places[path if path in places else path[:-1]] for path in fine_paths])

    of_nothing = np.zeros(1, np.intp)
    return [*map(of_category, fine.paths, coarse.paths), of_nothing]


def column_sources(fine: Layout, coarse: Layout, rows: Sources, category: int) -> Ints:
    """For each column of a category in the finer layout, the column of the coarser one that it is a part of."""
    skeleton = fine.skeleton
    parts = []
    for rule in skeleton.rules_of(category):
        pairs = rows[skeleton.firsts[rule]][:, None] * coarse.shapes[rule][2] + rows[skeleton.seconds[rule]]
        parts.append(coarse.starts[rule] + pairs.ravel())
    words = np.arange(coarse.first_words[category], coarse.widths[category])
    return np.concatenate([*parts, words])


def halved(layout: Layout) -> Layout:
    """The layout in which every symbol but the root has two halves."""
    halves = (tuple(path + half for path in paths for half in "01") for paths in layout.paths[1:])
    return Layout(layout.skeleton, [layout.paths[0], *halves])


Noise = Callable[[int, tuple[int, ...]], Floats]
"""From a category and the shape of its matrix to a random number for each of its rules."""


def noise(amount: float, *seed: int) -> Noise:
    """Noise between −`amount` and `amount`, which is always the same for the same seed and category."""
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


def split(grammar: Refined, jitter: Noise) -> Refined:
    """Halve every symbol, and share each rule's count among its new rules about evenly."""
    fine = halved(grammar.layout)
    all_rows = sources(fine, grammar.layout)
    counts = []
    even_probabilities = []
    for category, (matrix, totals) in enumerate(zip(grammar.matrices, grammar.totals, strict=True)):
        rows = all_rows[category]
        columns = column_sources(fine, grammar.layout, all_rows, category)
        probabilities = (matrix / np.bincount(columns))[rows][:, columns]
        even_counts = probabilities * (totals / np.bincount(rows))[rows, None]
        counts.append(even_counts * (1 + balanced(jitter(category, even_counts.shape), rows, columns)))
        even_probabilities.append(probabilities)
    return Refined.of_counts(fine, counts, old=even_probabilities)


def newest_splits(layout: Layout) -> list[Split]:
    """The splits of a layout that has just been halved."""
    return [
        Split(category, first)
        for category in range(1, len(layout.paths))
        for first in range(0, len(layout.paths[category]), 2)
    ]


def pair_shares(grammar: Refined, split: Split) -> Floats:
    """The relative frequencies of the two halves. If neither has a count, they are equal."""
    totals = grammar.totals[split.category][split.first : split.first + 2]
    return totals / totals.sum() if totals.any() else np.full(2, 0.5)


def node_losses(passes: Passes, split: Split) -> Floats:
    """For each node of the category, what ln of the tree's probability loses if the two halves are one there."""
    nodes = passes.batch.by_category[split.category]
    pair = slice(split.first, split.first + 2)
    inside = passes.inside[nodes]
    outside = passes.outside[nodes]
    others = np.delete(inside * outside, pair, axis=1).sum(axis=1)
    merged_inside = inside[:, pair] @ pair_shares(passes.grammar, split)
    merged_outside = outside[:, pair].sum(axis=1)
    return denoised(0 - logs(others + merged_inside * merged_outside), 1)


def merge_losses(passes: Passes) -> Floats:
    """The loss of each of the `newest_splits`. It is the true loss of ln L where a tree has the category only once."""
    return np.array([signed_total(node_losses(passes, split)) for split in newest_splits(passes.grammar.layout)])


def joined(layout: Layout, undone: Collection[Split]) -> Layout:
    """The layout in which the halves of these splits are one again."""
    all_paths = []
    for category, paths in enumerate(layout.paths):
        shortened = []
        for subsymbol, path in enumerate(paths):
            is_undone = Split(category, subsymbol - subsymbol % 2) in undone
            shortened.append(path[:-1] if is_undone else path)
        all_paths.append(tuple(dict.fromkeys(shortened)))
    return Layout(layout.skeleton, all_paths)


def merge(grammar: Refined, undone: Collection[Split]) -> Refined:
    """Undo some splits. The counts of the rules that fall together are added up."""
    fine = grammar.layout
    coarse = joined(fine, undone)
    rows = sources(fine, coarse)
    counts = []
    mean_probabilities = []
    for category, (matrix, totals) in enumerate(zip(grammar.matrices, grammar.totals, strict=True)):
        columns = column_sources(fine, coarse, rows, category)
        narrow = np.array([np.bincount(columns, row) for row in matrix])
        # Multiplying by this matrix of zeros and ones adds up the rows that fall together.
        together = np.eye(coarse.sizes[category])[rows[category]].T
        counts.append(together @ (narrow * totals[:, None]))
        mean_probabilities.append(together @ narrow / together.sum(axis=1, keepdims=True))
    return Refined.of_counts(coarse, counts, old=mean_probabilities)


class Smoothing(NamedTuple):
    """The weight λ of the mean: for the categories that have rules, and for those that have only words."""

    rules: float
    words: float

    def of(self, layout: Layout, category: int) -> float:
        return self.rules if layout.first_words[category] else self.words


def smooth(grammar: Refined, smoothing: Smoothing) -> Refined:
    """Move each subsymbol a little towards the mean of all the subsymbols of its category."""
    matrices = []
    for category, matrix in enumerate(grammar.matrices):
        weight = smoothing.of(grammar.layout, category)
        matrices.append((1 - weight) * matrix + weight * matrix.mean(axis=0))
    return Refined(grammar.layout, matrices, grammar.totals)
