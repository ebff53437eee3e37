"""A linear-chain conditional random field, as a model for the same lattice as an HMM's.

`edges.py` has the formula for the score of an edge, and `trellis.py` hands it to Viterbi and forward-backward.
"""

from collections.abc import Collection, Sequence
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from algorithms.crf.design import Design
from algorithms.crf.templates import NO_WORD
from algorithms.engines.arrays import Floats, Ints
from algorithms.engines.lattice.batches import Corpus
from algorithms.engines.lattice.decoding import Decoding
from algorithms.engines.lattice.lattice import Lattice, Path, best_paths
from algorithms.engines.semirings import VITERBI
from algorithms.hmm.models.model import TaggingModel
from algorithms.linear.model import Weights
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Run
from algorithms.steps.tables import Table

_REMEMBERED_PAIR_SCORES = 1 << 24


class Crf(TaggingModel):
    """Its scores stand where an HMM has the logarithms of probabilities."""

    gives_scores = True

    def __init__(self, design: Design, weights: Weights) -> None:
        self.design = design
        self.weights = weights
        super().__init__(design.tags, _transition_table(design, weights.matrix), has_end=True)

    @cached_property
    def vocabulary(self) -> Collection[str]:
        """The words that some feature names, in the order of their first features."""
        return dict.fromkeys(cue[-1] for cue in self.design.space.rows if cue[0] in ("TW", "TTW"))

    def log_lexical(self, words: Sequence[str]) -> Floats:
        """Features look at the neighbours of a word, so the words must be one sentence."""
        return self._token_scores([words])

    def _token_scores(self, sentences: Sequence[Sequence[str]]) -> Floats:
        """The sum of the weights that need no other tag: [token, tag]."""
        rows = self.design.token_rows(sentences)
        scores = np.zeros((len(rows), len(self.tags)))
        for column in rows.T:
            scores += self.weights.matrix[column, :-1]
        return scores

    def lattice(self, words: Sequence[str], allowed: Sequence[Ints] | None = None) -> Lattice:
        """The lattice of a sentence. `allowed` are the tags that pruning has left each word."""
        scores = self.log_lexical(words)
        if allowed:
            tags = [tuple(kept.tolist()) for kept in allowed]
            lexical = [row[kept] for row, kept in zip(scores, allowed, strict=True)]
        else:
            tags = [tuple(range(len(self.tags)))] * len(words)
            lexical = list(scores)
        candidates = [(self.start,), *tags, (self.end,)]
        lexical = [np.zeros(1), *lexical, np.zeros(1)]
        if not self.design.has_pairs:
            return Lattice(self.log_transitions.T, candidates, lexical)

        @lru_cache(maxsize=1 + _REMEMBERED_PAIR_SCORES // len(self.tags) ** 2)
        def pair_scores(i: int) -> Floats:
            """The weights of TTW at position i: [tag, tag before]."""
            word = words[i - 1] if i <= len(words) else NO_WORD
            block = self.weights.matrix[self.design.pair_rows(word)]
            columns = np.minimum(candidates[i], len(self.tags))  # The end has the last column.
            chosen: Floats = block[np.ix_(np.array(candidates[i - 1]), columns)].T
            return chosen

        return Lattice(self.log_transitions.T, candidates, lexical, pair_scores)

    def tag_all(self, corpus: Corpus) -> Decoding:
        if not self.design.has_pairs:
            return self.decoder.decode(tokens_apart(corpus.lengths.tolist()), self._token_scores(corpus.sentences))
        tags = []
        tied = []
        for words in corpus.sentences:
            lattice = self.lattice(words)
            best = best_paths(lattice, lattice.forward(VITERBI))
            assert best is not None
            tags.append(tags_along(lattice, best.first))
            tied.append(best.count > 1)
        return Decoding(np.concatenate(tags), np.array(tied))

    def tables(self, words: Sequence[str]) -> Sequence[Table]:
        return self.weights.tables

    def explain(self, quantity: Quantity) -> Run | None:
        return self.weights.explain(quantity)


def _transition_table(design: Design, matrix: Floats) -> Floats:
    """The transitions as a `TaggingModel` has them, where each axis has the tags, the start and the end."""
    start = len(design.tags)
    end = start + 1
    axes = design.order + 1
    contexts = [np.arange(start + 1)] * design.order
    outcomes = np.array([*range(start), end])
    table = np.full((end + 1,) * axes, -np.inf)
    table[np.ix_(*contexts, outcomes)] = design.transitions(matrix).reshape((start + 1,) * axes)
    return table


def tags_along(lattice: Lattice, path: Path) -> Ints:
    """The number of the tag that a path gives each word."""
    return np.array([lattice.tags(i, path[i])[-1] for i in range(1, lattice.last)])


def tokens_apart(lengths: Sequence[int]) -> Corpus:
    """A corpus in which every token is a word of its own, since a CRF's scores depend on more than the word."""
    ends = np.cumsum(lengths).tolist()
    sentences: list[Any] = [range(end - length, end) for end, length in zip(ends, lengths, strict=True)]
    return Corpus(sentences)
