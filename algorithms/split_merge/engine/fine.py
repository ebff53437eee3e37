"""Inside and outside over subsymbols on a pruned chart."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.engines.em import NEGLIGIBLE
from algorithms.progress import Task, report
from algorithms.split_merge.engine.coarse import Pruned, check_values
from algorithms.split_merge.engine.grammar import Refined
from algorithms.split_merge.engine.passes import downwards, groups_of, upwards

_MOST_SQUARINGS = 60


class Nodes(NamedTuple):
    """Some nodes of a chart. It serves as an index into the chart's arrays."""

    spans: Ints
    categories: Ints


class Prepared:
    """What parsing needs of a grammar besides its matrices: above all, the chains of its unary rules."""

    def __init__(self, grammar: Refined) -> None:
        layout = grammar.layout
        skeleton = layout.skeleton
        self.grammar = grammar
        self.skeleton = skeleton
        self._unsplit = Refined.unsplit(skeleton)
        categories, subsymbols = np.nonzero(np.arange(layout.widest) < layout.sizes[:-1, None])
        self.symbols = (slice(None), categories, subsymbols)
        """An index that lists all subsymbols of some spans in one row for each span."""
        self.unary = np.flatnonzero(skeleton.seconds == skeleton.nothing)
        mothers = np.flatnonzero(np.isin(categories, skeleton.mothers[self.unary]))
        self.unary_mothers = (slice(None), categories[mothers], subsymbols[mothers])
        """The same for only those subsymbols that have unary rules."""
        self.unary_blocks = np.zeros((len(self.unary), layout.widest, layout.widest))
        first_symbols = np.cumsum([0, *layout.sizes])
        links = np.zeros((len(mothers), layout.symbols))
        for place, rule in enumerate(self.unary.tolist()):
            height, width, _ = layout.shapes[rule]
            row = mothers.searchsorted(first_symbols[skeleton.mothers[rule]])
            column = first_symbols[skeleton.firsts[rule]]
            self.unary_blocks[place, :height, :width] = grammar.blocks[rule]
            links[row : row + height, column : column + width] = grammar.blocks[rule]
        self.chains = _chains(links[:, mothers]) @ links
        """U + U² + …, where U is the matrix of the unary rules: [unary mother, subsymbol]."""

    def unsplit_probability(self, category: int, token: str) -> float:
        return float(self._unsplit.matrices[category][0, self._unsplit.layout.word_column(category, token)])

    def word_scores(self, category: int, word: str, log_unsplit: float) -> Floats:
        """The probability of a word under each subsymbol of a category.

        A rare word has its share of its class's probability. If the category lacks that class too, the word has its
        unsplit probability under every subsymbol.
        """
        token = self.skeleton.token(word)
        matrix = self.grammar.matrices[category]
        column = self.grammar.layout.word_column(category, token)
        if column is None:
            return np.full(len(matrix), math.exp(log_unsplit))
        share = 1 if token == word else math.exp(log_unsplit) / self.unsplit_probability(category, token)
        return matrix[:, column] * share


def _chains(links: Floats) -> Floats:
    """1 + U + U² + …, by repeated squaring. Unlike a matrix inverse it never subtracts, so zeros stay zeros."""
    total = np.eye(len(links))
    for _ in range(_MOST_SQUARINGS):
        if not links.any():
            break
        total = total + total @ links
        links = links @ links
        links[links < NEGLIGIBLE] = 0
    return total


class FineChart:
    """α and β as arrays of [span, category, subsymbol]. The spans are sorted by width, so the whole sentence is last.

    Each word's scores are divided by a unit, so that the sentence's probability is near 1 and nothing underflows.
    """

    def __init__(self, prepared: Prepared, pruned: Pruned) -> None:
        self.prepared = prepared
        self.pruned = pruned
        self.grammar = prepared.grammar
        self.skeleton = prepared.skeleton
        self.n = pruned.n
        self._first_spans = np.cumsum([0, 0, *range(self.n, 0, -1)])
        """The number of each width's first span."""
        spans = int(self._first_spans[-1])
        widest = self.grammar.layout.widest
        check_values((spans * self.skeleton.nothing + pruned.uses) * widest)
        best_tags = np.array([max(tags.values(), default=0) for tags in pruned.tags])
        units = best_tags + (pruned.log_total - best_tags.sum()) / self.n
        self.log_units = np.cumsum([0, *units])
        """The logarithm of the product of the units up to each position."""
        self.lexical = self._word_scores()
        self._groups = {width: groups_of(edges.rules) for width, edges in pruned.edges.items()}
        self.inside = np.zeros((spans, self.skeleton.nothing, widest))
        self.edge_inside: dict[int, Floats] = {}
        """For each width, what each edge adds to α of its mother: [edge, subsymbol]."""
        self._fill_inside()
        self.total = float(self.inside[-1, 0, 0])

    @property
    def log_total(self) -> float:
        return math.log(self.total) + float(self.log_units[-1])

    def span(self, start: int, end: int) -> int:
        return int(self._first_spans[end - start]) + start

    def spans(self, width: int) -> slice:
        return slice(self._first_spans[width], self._first_spans[width + 1])

    def edge_nodes(self, width: int) -> tuple[Nodes, Nodes, Nodes]:
        """The mothers, the first daughters and the second daughters of the edges of one width."""
        rules, starts, middles = self.pruned.edges[width]
        first_spans = self._first_spans
        return (
            Nodes(first_spans[width] + starts, self.skeleton.mothers[rules]),
            Nodes(first_spans[middles - starts] + starts, self.skeleton.firsts[rules]),
            Nodes(first_spans[starts + width - middles] + middles, self.skeleton.seconds[rules]),
        )

    def _word_scores(self) -> Floats:
        layout = self.grammar.layout
        scores = np.zeros((self.n, self.skeleton.nothing, layout.widest))
        for start, (word, tags) in enumerate(zip(self.pruned.words, self.pruned.tags, strict=True)):
            unit = math.exp(self.log_units[start + 1] - self.log_units[start])
            for category, log in tags.items():
                probabilities = self.prepared.word_scores(category, word, log)
                scores[start, category, : layout.sizes[category]] = probabilities / unit
        return scores

    def _fill_inside(self) -> None:
        inside = self.inside
        prepared = self.prepared
        inside[: self.n] = self.lexical
        for width in range(1, self.n + 1):
            report(Task.SUBSYMBOLS, width, 2 * self.n)
            if width > 1:
                mothers, firsts, seconds = self.edge_nodes(width)
                self.edge_inside[width] = upwards(self.grammar, self._groups[width], inside[firsts], inside[seconds])
                np.add.at(inside, mothers, self.edge_inside[width])
            cells = inside[self.spans(width)]
            cells[prepared.unary_mothers] += cells[prepared.symbols] @ prepared.chains.T

    @cached_property
    def outside(self) -> Floats:
        """β divided by the total, so that α · β is a posterior."""
        inside = self.inside
        prepared = self.prepared
        outside = np.zeros_like(inside)
        outside[-1, 0, 0] = 1 / self.total
        for width in range(self.n, 0, -1):
            report(Task.SUBSYMBOLS, 2 * self.n - width, 2 * self.n)
            cells = outside[self.spans(width)]
            cells[prepared.symbols] += cells[prepared.unary_mothers] @ prepared.chains
            if width > 1:
                mothers, firsts, seconds = self.edge_nodes(width)
                groups = self._groups[width]
                left, right = downwards(self.grammar, groups, outside[mothers], inside[firsts], inside[seconds])
                np.add.at(outside, firsts, left)
                np.add.at(outside, seconds, right)
        return outside
