"""A corpus laid out so that the lattice's recurrences can run on all of it at once, for training and evaluation.

`Lattice` explains one sentence. Here, sentences are sorted by length and advance together, one position per
array operation. Every tag is a candidate everywhere, and the start tag is one more, which emits nothing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from algorithms.engines.arrays import Ints
from algorithms.progress import Task, report

_CELLS = 1 << 20
"""Cells in one column of a batch: few enough to stay in the processor's cache."""
_NARROWEST = 32
"""NumPy is slower on a short last axis than on none, so sentences go singly if fewer than this fit."""
_HISTORY = 1 << 25
"""Cells in all columns of a batch."""


@dataclass(frozen=True, eq=False)
class Batch:
    """Sentences, longest first, laid out position by position: the first `widths[i]` reach position i + 1."""

    sentences: Ints
    widths: list[int]
    tokens: Ints
    """Their places in the corpus."""
    words: Ints

    @cached_property
    def columns(self) -> list[slice]:
        ends = np.cumsum(self.widths).tolist()
        return [slice(end - width, end) for end, width in zip(ends, self.widths, strict=True)]

    def ending(self, i: int) -> slice:
        """The sentences whose last word is in column i."""
        return slice(self.widths[i + 1] if i + 1 < len(self.widths) else 0, self.widths[i])

    @cached_property
    def by_word(self) -> tuple[Ints, Any]:
        """The batch's different words, and a sparse matrix that adds up rows of tokens into rows of those."""
        from scipy.sparse import csc_array

        types, rows = np.unique(self.words, return_inverse=True)
        return types, csc_array((np.ones(len(rows)), rows, np.arange(len(rows) + 1)), shape=(len(types), len(rows)))


class Corpus:
    """Sentences as numbers. Tokens are counted through the whole corpus."""

    def __init__(self, sentences: Sequence[Sequence[str]], known: Sequence[str] = ()) -> None:
        """The `known` words come first in the vocabulary, in their order."""
        self.sentences = sentences
        self.vocabulary = list(dict.fromkeys(chain(known, *sentences)))
        numbers = {word: number for number, word in enumerate(self.vocabulary)}
        self.lengths = np.array([len(sentence) for sentence in sentences], dtype=np.intp)
        self.starts = np.cumsum(self.lengths) - self.lengths
        self.words = np.fromiter(map(numbers.__getitem__, chain.from_iterable(sentences)), np.intp)
        self._batches: dict[tuple[int, int], list[Batch]] = {}

    def span(self, sentence: int) -> slice:
        return slice(self.starts[sentence], self.starts[sentence] + self.lengths[sentence])

    def packed(self, states: int, tokens: int = _HISTORY) -> list[Batch]:
        """In batches of at most so many `tokens`, unless one sentence has more."""
        if (states, tokens) not in self._batches:
            self._batches[states, tokens] = list(self._pack(states, min(tokens, _HISTORY // states)))
        return self._batches[states, tokens]

    def batches(self, states: int, tokens: int = _HISTORY) -> Iterator[Batch]:
        packed = self.packed(states, tokens)
        for done, batch in enumerate(packed):
            report(Task.CORPUS, done, len(packed))
            yield batch

    def _pack(self, states: int, room: int) -> Iterator[Batch]:
        most = _CELLS // states if _CELLS // states >= _NARROWEST else 1
        rest = np.argsort(-self.lengths, kind="stable")
        while len(rest):
            fitting = np.searchsorted(np.cumsum(self.lengths[rest[:most]]), room, "right")
            chosen, rest = np.split(rest, [max(1, int(fitting))])
            widths = np.searchsorted(-self.lengths[chosen], -np.arange(self.lengths[chosen[0]])).tolist()
            tokens = np.concatenate([self.starts[chosen[:width]] + i for i, width in enumerate(widths)])
            yield Batch(chosen, widths, tokens, self.words[tokens])
