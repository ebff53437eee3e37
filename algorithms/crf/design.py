"""Which rows of a CRF's weights fire where in a sentence."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, product

import numpy as np

from algorithms.crf.templates import NO_WORD, cues_beside, neighbour_templates, word_cues
from algorithms.engines.arrays import Floats, Ints
from algorithms.engines.lattice.batches import Corpus
from algorithms.linear.model import Space
from algorithms.problems.readers.corpora.lexicon import Lexicon
from algorithms.steps.quantities import START
from algorithms.steps.tables import Label


@dataclass(frozen=True, eq=False)
class Design:
    """A CRF without its weights.

    Tags are numbered as the columns of the weights are. The number after the last tag stands for the start in a
    context, and for the end as an outcome.
    """

    space: Space
    templates: Collection[str]
    lexicon: Lexicon
    order: int

    @property
    def tags(self) -> Sequence[str]:
        return self.space.labels[:-1]

    @property
    def has_pairs(self) -> bool:
        """Whether a feature sees two tags and a word (TTW), so that the score of a transition depends on the word."""
        return "TTW" in self.templates

    def _row(self, template: str, *symbols: str) -> int:
        return self.space.rows.get((template, *symbols), 0) if template in self.templates else 0

    @cached_property
    def context_rows(self) -> Ints:
        """The rows of TT and of TTT: [template, context]."""
        contexts = list(product([*self.tags, START], repeat=self.order))
        bigrams = [self._row("TT", context[-1]) for context in contexts]
        trigrams = [self._row("TTT", *context) for context in contexts]
        return np.array([bigrams, trigrams])

    @cached_property
    def end_row(self) -> int:
        """The row of TW that fires with the end tag."""
        return self._row("TW", NO_WORD)

    def pair_rows(self, word: str) -> Ints:
        """The rows of TTW for a word, by the tag before it."""
        return np.array([self._row("TTW", tag, word) for tag in (*self.tags, START)])

    def token_rows(self, sentences: Sequence[Sequence[str]]) -> Ints:
        """The rows that fire at each token whatever the tags before it are: [token, any]."""
        return cue_rows(self.templates, self.lexicon, sentences, lambda cue: self.space.rows.get(cue, 0))

    def transitions(self, matrix: Floats) -> Floats:
        """The part of an edge's score that does not depend on the words: [context, outcome]."""
        bigrams, trigrams = self.context_rows
        scores: Floats = matrix[bigrams] + matrix[trigrams]
        scores[:, -1] += matrix[self.end_row, -1]
        return scores


def order_of(templates: Collection[str]) -> int:
    """How many earlier tags the features of these templates look at. It is at least 1."""
    return 2 if "TTT" in templates else 1


def cue_rows(
    templates: Collection[str], lexicon: Lexicon, sentences: Sequence[Sequence[str]], row_of: Callable[[Label], int]
) -> Ints:
    """The rows of the cues of each token: [token, any].

    The cues of the word itself come first, filled up with row 0. Those that look at a neighbour follow.
    """
    corpus = Corpus(sentences)
    cues_of = word_cues(templates, lexicon)
    by_word = [list(map(row_of, cues_of(word))) for word in corpus.vocabulary]
    width = max(1, *map(len, by_word))
    columns = [np.array([rows + [0] * (width - len(rows)) for rows in by_word])[corpus.words]]
    for template in neighbour_templates(templates):
        cues = chain.from_iterable(cues_beside(template, words) for words in sentences)
        columns.append(np.fromiter(map(row_of, cues), np.intp))
    return np.column_stack(columns)
