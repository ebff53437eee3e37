"""The few sentences of a corpus that a picture shows."""

import numpy as np

from algorithms.engines.arrays import Ints
from algorithms.engines.lattice.batches import Corpus

ALL_SHOWN = 12
"""A corpus of at most so many sentences is shown in full."""
SAMPLED = 4
"""Of a larger corpus, so many sentences are shown."""
MOST_WORDS = 40
"""Of a longer sentence, only the beginning is shown."""
_HANDY_LENGTH = 8


def handy_sentences(corpus: Corpus) -> list[int]:
    """All sentences of a small corpus. Of a large one, some from all its parts that fill a line with common words."""
    count = len(corpus.sentences)
    if count <= ALL_SHOWN:
        return list(range(count))
    misfit = np.abs(corpus.lengths - _HANDY_LENGTH)
    rarest_word = np.minimum.reduceat(np.bincount(corpus.words)[corpus.words], corpus.starts)
    parts = np.array_split(np.arange(count), SAMPLED)
    return [int(part[np.lexsort((-rarest_word[part], misfit[part]))[0]]) for part in parts]


class Sample:
    """Some sentences as a corpus of their own, whose γ are quick to compute."""

    def __init__(self, whole: Corpus) -> None:
        self.whole = whole
        self.numbers = handy_sentences(whole)
        self.corpus = Corpus([whole.sentences[number] for number in self.numbers])
        spans = map(whole.span, self.numbers)
        self.tokens: Ints = np.concatenate([np.arange(span.start, span.stop) for span in spans])
        """The place of each of its tokens in the whole corpus."""
        self.columns: Ints = np.zeros(len(self.corpus.vocabulary), dtype=np.intp)
        """The number that each of its words has in the whole corpus."""
        self.columns[self.corpus.words] = whole.words[self.tokens]

    def shown_tokens(self, place: int) -> range:
        """The tokens of one of its sentences, as far as they are shown."""
        span = self.corpus.span(place)
        return range(span.start, span.stop)[:MOST_WORDS]

    def word(self, token: int) -> str:
        return self.corpus.vocabulary[int(self.corpus.words[token])]
