"""A tagged corpus as a task for a CRF, which the perceptron and gradient ascent can train on."""

from functools import cached_property

import numpy as np

from algorithms.crf.counts import Batch
from algorithms.crf.design import Design
from algorithms.crf.features import CorpusFeatures
from algorithms.crf.model import Crf
from algorithms.crf.trellis import CrfTrellis
from algorithms.engines.arrays import TIE, Floats, Ints
from algorithms.engines.optimisers.examples import Counts
from algorithms.hmm.forward_backward_run import ForwardBackwardRun
from algorithms.hmm.viterbi_run import ViterbiRun
from algorithms.language import tr
from algorithms.linear.model import Weights
from algorithms.problems.readers.corpora.corpora import TaggedCorpus
from algorithms.problems.readers.symbols import input_text, quote
from algorithms.steps.captions import Caption
from algorithms.steps.quantities import abridged
from algorithms.steps.runs import Run
from algorithms.steps.tables import Edits

_WORDS_IN_CAPTION = 8
_INPUTS_OF_SAVED_MODEL = 5


class CrfTask:
    """A `Task` whose examples are sentences, and whose answers are a tag for each word."""

    def __init__(self, design: Design, corpus: TaggedCorpus, token_rows: Ints | None = None) -> None:
        """`token_rows` are those that the design gives for this corpus, if they are at hand."""
        self.design = design
        self.space = design.space
        self._sentences = corpus.sentences
        self._features = CorpusFeatures(design, corpus, token_rows)
        self.free = self._features.can_fire()
        self._handicaps = np.linspace(0, TIE, len(design.tags))
        """These are too small to matter otherwise, but give a tie to the earlier tag, as the trellis does."""

    @property
    def value_sizes(self) -> Floats:
        return np.ones(self.space.shape[0])

    @property
    def glossary(self) -> list[str]:
        meanings = {
            "TW": tr("TW: a tag and its word"),
            "TT": tr("TT: two tags in a row"),
            "TTT": tr("TTT: three tags in a row"),
            "TTW": tr("TTW: two tags, and the word of the second"),
        }
        return [meaning for template, meaning in meanings.items() if template in self.design.templates]

    def __len__(self) -> int:
        return len(self._sentences)

    def text(self, example: int) -> str:
        return abridged(self._sentences[example].words, _WORDS_IN_CAPTION)

    def gold(self, example: int) -> Ints:
        return self._features.gold[self._features.spans[example]]

    def trellis(self, weights: Weights, example: int) -> CrfTrellis:
        """The trellis of a sentence under some weights."""
        return CrfTrellis(Crf(self.design, weights), self._sentences[example].words)

    def predict(self, matrix: Floats, example: int) -> Ints:
        if self.design.has_pairs or self.design.order > 1:
            return self.trellis(Weights(self.space, matrix), example).best_tags()
        return self._quick_viterbi(matrix, example)

    def _quick_viterbi(self, matrix: Floats, example: int) -> Ints:
        """Viterbi for order 1 with next to no set-up, since the perceptron's weights change after every sentence."""
        transitions = matrix[self.design.context_rows[0]]  # [tag or start, tag or end]
        from_tags = transitions[:-1]
        token_rows = self._features.token_rows[self._features.spans[example]]
        scores = matrix.take(token_rows.T, axis=0).sum(axis=0)  # [word, tag or end]
        # Word by word, the scores turn into δ.
        delta = scores[:, :-1]
        scores[0] += transitions[-1]
        edges = np.empty_like(from_tags)
        for before, current in zip(delta[:, :, None], scores[1:], strict=False):
            current += np.maximum.reduce(np.add(before, from_tags, out=edges))
        # The way back begins at the end tag, and works out each ψ only when it gets there.
        into = from_tags.T - self._handicaps
        backwards = [len(from_tags)]
        for before in delta[::-1]:
            backwards.append(int((before + into[backwards[-1]]).argmax()))
        return np.array(backwards[:0:-1])

    def tie_rule(self, matrix: Floats, example: int) -> Caption | None:
        return self.trellis(Weights(self.space, matrix), example).tie_rule

    def fired(self, example: int, answer: Ints) -> tuple[Ints, Floats]:
        features = self._features.fired(example, answer)
        return features, np.ones(len(features))

    def has_cue(self, example: int, row: int) -> bool:
        return self._features.has_cue(example, row)

    @cached_property
    def _whole_corpus(self) -> Batch:
        return Batch(self._features, np.arange(len(self)))

    @property
    def observed(self) -> Floats:
        """How often each feature fires with the gold tags of the whole corpus."""
        return self._whole_corpus.observed

    def counts(self, matrix: Floats, batch: Ints | None) -> Counts:
        sentences = self._whole_corpus if batch is None else Batch(self._features, batch)
        return sentences.counts(matrix)

    def accuracy(self, matrix: Floats) -> float:
        model = Crf(self.design, Weights(self.space, matrix))
        return float(np.mean(model.tag_all(self._features.words).tags == self._features.gold))

    def decision(self, weights: Weights, example: int) -> Run:
        run = ViterbiRun(self.trellis(weights, example), gold=self._sentences[example].tags, in_training=True)
        run.title = tr("Sentence {number}", number=example + 1)
        return run

    def distribution(self, weights: Weights, example: int) -> Run:
        run = ForwardBackwardRun(self.trellis(weights, example))
        run.title = tr("Sentence {number}", number=example + 1)
        return run

    def problem(self, weights: Weights) -> Edits:
        lexicon = [f"{quote(word)}: {' '.join(map(quote, tags))}\n" for word, tags in self.design.lexicon.items()]
        return {
            "kind": "crf",
            "features": list(self.design.templates),
            "tagset": " ".join(self.design.tags),
            "input": input_text(sentence.words for sentence in self._sentences[:_INPUTS_OF_SAVED_MODEL]),
            "lexicon": "".join(lexicon) or None,
            "weights": weights.text(),
        }
