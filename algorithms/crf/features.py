"""The features that the sentences of a tagged corpus have, with their gold tags or with any others."""

import numpy as np

from algorithms.crf.design import Design
from algorithms.crf.templates import NO_WORD
from algorithms.engines.arrays import Ints
from algorithms.engines.lattice.batches import Corpus
from algorithms.engines.optimisers.examples import Mask
from algorithms.problems.readers.corpora.corpora import TaggedCorpus


class CorpusFeatures:
    """Sentences are numbered from 0, and tokens through the whole corpus."""

    def __init__(self, design: Design, corpus: TaggedCorpus, token_rows: Ints | None = None) -> None:
        """`token_rows` are those that the design gives for this corpus, if they are at hand."""
        self.design = design
        self.width = len(design.space.labels)
        """The number of columns of the weights: one for each tag, and a last one for the end."""
        self.words = Corpus([sentence.words for sentence in corpus.sentences])
        numbers = {tag: number for number, tag in enumerate(design.tags)}
        self.gold = np.array([numbers.get(tag, -1) for sentence in corpus.sentences for tag in sentence.tags])
        self.token_rows = design.token_rows(self.words.sentences) if token_rows is None else token_rows
        extents = zip(self.words.starts.tolist(), self.words.lengths.tolist(), strict=True)
        self.spans = [slice(start, start + length) for start, length in extents]
        """The tokens of each sentence."""

    def __len__(self) -> int:
        return len(self.spans)

    def fired(self, sentence: int, tags: Ints) -> Ints:
        """f(x, y): the features of a sentence with these tags, each as often as it fires."""
        design = self.design
        width = self.width
        start = end = width - 1
        padded = np.concatenate([[start] * design.order, tags, [end]])
        before = padded[design.order - 1 : -1]
        outcomes = padded[design.order :]
        contexts = before if design.order == 1 else padded[:-2] * width + before
        of_words = self.token_rows[self.spans[sentence]].T * width + tags
        of_contexts = design.context_rows[: design.order, contexts] * width + outcomes
        features = [of_words.ravel(), of_contexts.ravel()]
        if design.has_pairs:
            features.append(self.pair_rows(sentence)[np.arange(len(outcomes)), before] * width + outcomes)
        return np.concatenate([*features, [design.end_row * width + end]])

    def pair_rows(self, sentence: int) -> Ints:
        """The rows of TTW: [position, tag before]."""
        return np.array([self.design.pair_rows(word) for word in (*self.words.sentences[sentence], NO_WORD)])

    def has_cue(self, sentence: int, row: int) -> bool:
        """Whether a feature of this row fires with any tags."""
        design = self.design
        if row == design.end_row or row in design.context_rows or row in self.token_rows[self.spans[sentence]]:
            return True
        return design.has_pairs and row in self.pair_rows(sentence)

    def can_fire(self) -> Mask:
        """Which features of the design some tags could make fire."""
        design = self.design
        possible = np.ones(design.space.shape, dtype=bool)
        possible[0] = False  # This is the row of the unknown cues.
        possible[self.token_rows.ravel(), -1] = False  # No word has the end tag.
        possible[design.context_rows[:, -1], -1] = False  # No sentence is empty.
        if NO_WORD not in self.words.vocabulary:
            possible[design.pair_rows(NO_WORD), :-1] = False  # Only the end tag has no word.
        return possible
