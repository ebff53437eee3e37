"""Where in a tagged corpus something was counted."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from algorithms.engines.arrays import Ints
from algorithms.engines.backoff.counts import Context
from algorithms.problems.readers.corpora.corpora import TaggedCorpus
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import END, START

_AROUND = 2
"""Words quoted on either side of a place."""


class Concordance:
    """The corpus as flat arrays, built when a user first asks where a count came from."""

    def __init__(self, corpus: TaggedCorpus, order: int) -> None:
        self._sentences, self._order = corpus.sentences, order
        self._numbers: dict[str, int] = {}

    def _flat(self, words: bool) -> Ints:
        numbers, front = self._numbers, (START,) * self._order
        lines = (front + (sentence.words if words else sentence.tags) + (END,) for sentence in self._sentences)
        return np.fromiter((numbers.setdefault(symbol, len(numbers)) for line in lines for symbol in line), np.intp)

    @cached_property
    def _tags(self) -> Ints:
        return self._flat(words=False)

    @cached_property
    def _words(self) -> Ints:
        return self._flat(words=True)

    @cached_property
    def _starts(self) -> Ints:
        return np.cumsum([0, *(len(sentence.words) + self._order + 1 for sentence in self._sentences)])

    def of_tags(self, context: Context, tag: str) -> Sequence[tuple[str, int]]:
        """The sentences in which a tag follows a context, each with a quotation and how often."""
        tags = self._tags
        found = np.flatnonzero(tags == self._numbers.get(tag, -1))
        for back, earlier in enumerate(reversed(context), 1):
            found = found[tags[found - back] == self._numbers.get(earlier, -1)]
        return self._places(found, len(context))

    def of_word(self, context: Context, tag: str) -> Sequence[tuple[str, int]]:
        """The sentences in which the word that heads a context has a tag."""
        words, tags = self._words, self._tags
        found = (words == self._numbers.get(context[0], -1)) & (tags == self._numbers.get(tag, -1))
        return self._places(np.flatnonzero(found), 0)

    def _places(self, found: Ints, before: int) -> Sequence[tuple[str, int]]:
        numbers = (np.searchsorted(self._starts, found, side="right") - 1).tolist()
        counts = list(Counter(numbers).items())
        first = dict(zip(reversed(numbers), reversed(found.tolist()), strict=True))

        def place(i: int) -> tuple[str, int]:
            number, count = counts[i]
            sentence, at = self._sentences[number], first[number] - int(self._starts[number]) - self._order
            quoted = [
                f"{sentence.words[j]}/{sentence.tags[j]}" if at - before <= j <= at else sentence.words[j]
                for j in range(max(at - before - _AROUND, 0), min(at + _AROUND + 1, len(sentence.words)))
            ]
            return f"{number + 1}: {' '.join(quoted)}", count

        return Lazy(len(counts), place)
