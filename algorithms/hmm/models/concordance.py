"""Where in a tagged corpus something was counted."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from algorithms.engines.arrays import Ints
from algorithms.engines.backoff.counts import UNSEEN, Context
from algorithms.ngrams.backoff_names import Occurrence
from algorithms.problems.readers.corpora.corpora import TaggedCorpus
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import END, START

_QUOTED_AROUND = 2
"""How many words are quoted on either side of a place."""


class Concordance:
    """The corpus as flat arrays, built when a user first asks where a count came from."""

    def __init__(self, corpus: TaggedCorpus, order: int) -> None:
        self._sentences = corpus.sentences
        self._order = order
        self._numbers: dict[str, int] = {}

    def of_tags(self, context: Context, tag: str) -> Sequence[Occurrence]:
        """The sentences in which a tag follows a context."""
        tags = self._tags
        positions = np.flatnonzero(tags == self._numbers.get(tag, UNSEEN))
        for distance, earlier in enumerate(reversed(context), 1):
            positions = positions[tags[positions - distance] == self._numbers.get(earlier, UNSEEN)]
        return self._occurrences(positions, len(context))

    def of_word(self, context: Context, tag: str) -> Sequence[Occurrence]:
        """The sentences in which the word that heads a context has a tag."""
        words = self._words
        tags = self._tags
        is_word = words == self._numbers.get(context[0], UNSEEN)
        has_tag = tags == self._numbers.get(tag, UNSEEN)
        return self._occurrences(np.flatnonzero(is_word & has_tag), context_length=0)

    def _occurrences(self, positions: Ints, context_length: int) -> Sequence[Occurrence]:
        """The sentences that some positions lie in, each with a quotation of the first position in it."""
        sentences = np.searchsorted(self._starts, positions, side="right") - 1
        distinct = np.unique(sentences, return_index=True, return_counts=True)
        numbers, firsts, times = (array.tolist() for array in distinct)

        def occurrence(place: int) -> Occurrence:
            number = numbers[place]
            last = int(positions[firsts[place]] - self._starts[number]) - self._order
            return Occurrence(f"{number + 1}: {self._quotation(number, last - context_length, last)}", times[place])

        return Lazy(len(numbers), occurrence)

    def _quotation(self, number: int, first: int, last: int) -> str:
        """The words of a sentence from `first` to `last` with their tags, and a few words around them."""
        words = self._sentences[number].words
        tags = self._sentences[number].tags
        quoted = range(max(first - _QUOTED_AROUND, 0), min(last + _QUOTED_AROUND + 1, len(words)))
        return " ".join(f"{words[i]}/{tags[i]}" if first <= i <= last else words[i] for i in quoted)

    @cached_property
    def _tags(self) -> Ints:
        return self._flat(sentence.tags for sentence in self._sentences)

    @cached_property
    def _words(self) -> Ints:
        return self._flat(sentence.words for sentence in self._sentences)

    @cached_property
    def _starts(self) -> Ints:
        """Where each sentence begins in the flat arrays."""
        return np.cumsum([0, *(len(sentence.words) + self._order + 1 for sentence in self._sentences)])

    def _flat(self, sentences: Iterable[tuple[str, ...]]) -> Ints:
        """The numbers of all symbols in a row, with each sentence between its start symbols and an end symbol."""
        numbers = self._numbers
        start = (START,) * self._order
        symbols = (symbol for sentence in sentences for symbol in (*start, *sentence, END))
        return np.fromiter((numbers.setdefault(symbol, len(numbers)) for symbol in symbols), np.intp)
