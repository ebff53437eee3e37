"""The E-step and the M-step of an HMM on arrays, for a whole corpus at once. `em.py` has their formulas."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from algorithms.engines.arrays import Floats, Ints, logs
from algorithms.engines.em import NEGLIGIBLE, Iterate
from algorithms.engines.lattice.batches import Corpus
from algorithms.engines.lattice.decoding import Decoder, Decoding
from algorithms.engines.lattice.expectation import Posteriors, forward_backward
from algorithms.hmm.em.gold import Gold
from algorithms.hmm.em.parameters import Parameters, Shape
from algorithms.hmm.em.sample import Sample
from algorithms.hmm.evaluation.scoring import Mask
from algorithms.hmm.trellis import MAXIMUM, Trellis
from algorithms.language import tr
from algorithms.learning.em_training import Method, Start, Training


def e_step(
    shape: Shape, parameters: Parameters, corpus: Corpus, detail: bool = False, context: int | None = None
) -> Posteriors:
    """The expected counts. `detail` adds the γ of every token, and a `context` adds the γ of the edges from it."""
    transitions = parameters.transitions
    if not shape.has_end:
        transitions = np.hstack([transitions, np.ones((len(transitions), 1))])
    emissions = np.zeros((len(shape.words), len(shape.tags) + 1))
    emissions[:, :-1] = parameters.emissions.T
    weights = np.ones(len(corpus.sentences))
    while True:
        posteriors = Posteriors.empty(corpus, transitions.shape, emissions.shape, detail, context)
        underflown = forward_backward(corpus, transitions, emissions, posteriors, weights, context)
        if len(underflown) == 0:
            break
        # These sentences are left out of the next pass, and are counted one by one below.
        weights[underflown] = 0
    if not weights.all():
        model = shape.model(parameters)
        for sentence in np.flatnonzero(weights == 0).tolist():
            trellis = Trellis(model, corpus.sentences[sentence], MAXIMUM)
            _add_in_logs(trellis, corpus, sentence, posteriors, context)
    return posteriors


def _add_in_logs(trellis: Trellis, corpus: Corpus, sentence: int, posteriors: Posteriors, context: int | None) -> None:
    """Add the counts of a sentence that is impossible, or whose paths lie too far apart for scaled floats."""
    posteriors.sentence_logs[sentence] = trellis.posteriors.log_total
    for i, edges in enumerate(trellis.posteriors.dense_edges(len(trellis.model.tags)), 1):
        is_word = i <= trellis.n
        token = corpus.starts[sentence] + i - 1 if is_word else len(corpus.words) + sentence
        posteriors.transitions += edges
        if posteriors.edges is not None:
            posteriors.edges[token] = edges[context]
        if is_word:
            posteriors.emissions[corpus.words[token]] += edges.sum(axis=0)
            if posteriors.tags is not None:
                posteriors.tags[token] = edges.sum(axis=0)


def decoded(shape: Shape, parameters: Parameters, corpus: Corpus) -> Decoding:
    """The best path of every sentence."""
    decoder = Decoder(shape.log_transitions(parameters.transitions), shape.has_end)
    return decoder.decode(corpus, logs(parameters.emissions.T))


def viterbi_e_step(
    shape: Shape, parameters: Parameters, corpus: Corpus, detail: bool = False, context: int | None = None
) -> Posteriors:
    """Counts from each sentence's best path alone: every γ is 1 or 0. The likelihood is still that of all paths."""
    soft = e_step(shape, parameters, corpus)
    tags = decoded(shape, parameters, corpus).tags
    contexts, outcomes = _edges_along(tags, shape, corpus)
    posteriors = Posteriors.empty(corpus, soft.transitions.shape, soft.emissions.shape, detail, context)
    posteriors.sentence_logs = soft.sentence_logs
    np.add.at(posteriors.transitions, (contexts, outcomes), 1)
    np.add.at(posteriors.emissions, (corpus.words, tags), 1)
    if posteriors.tags is not None:
        posteriors.tags[np.arange(len(tags)), tags] = 1
    if posteriors.edges is not None:
        posteriors.edges[np.arange(len(outcomes)), outcomes] = contexts == context
    return posteriors


def _edges_along(tags: Ints, shape: Shape, corpus: Corpus) -> tuple[Ints, Ints]:
    """The context and the outcome of the edge into every token, and after those, into every sentence's end."""
    labels = len(shape.tags) + 1
    boundary = labels - 1  # It is the start tag in a context, and the end tag as an outcome.
    places = np.concatenate([np.arange(len(tags)), corpus.starts + corpus.lengths])
    sentence_starts = np.concatenate([np.repeat(corpus.starts, corpus.lengths), corpus.starts])
    contexts = np.zeros(len(places), dtype=np.intp)
    for digit in range(shape.order):
        earlier = places - digit - 1
        earlier_tags = np.where(earlier >= sentence_starts, tags[np.maximum(earlier, 0)], boundary)
        contexts += earlier_tags * labels**digit
    outcomes = np.concatenate([tags, np.full(len(corpus.sentences), boundary)])
    return contexts, outcomes


def counts_of(shape: Shape, posteriors: Posteriors) -> Parameters:
    """The expected counts in the layout of the parameters. A negligible count becomes 0."""
    transitions = posteriors.transitions[:, : len(shape.outcomes)]
    emissions = posteriors.emissions[:, :-1].T
    return Parameters(transitions * (transitions >= NEGLIGIBLE), emissions * (emissions >= NEGLIGIBLE))


def m_step(counts: Floats, old: Floats) -> Floats:
    """Relative frequencies. A row that got no counts keeps its old distribution.

    >>> m_step(np.array([[1.0, 3.0], [0.0, 0.0]]), old=np.full((2, 2), 0.5))
    array([[0.25, 0.75],
           [0.5 , 0.5 ]])
    """
    totals = counts.sum(axis=1)
    new: Floats = counts / np.where(totals > 0, totals, 1)[:, None]
    new[totals == 0] = old[totals == 0]
    return new


def method_of(hard: bool) -> Method:
    return Method("algorithm", "viterbi-em", tr("Viterbi-EM")) if hard else Method("algorithm", "em", tr("EM"))


class HmmTraining(Training[Parameters]):
    """EM on a corpus, or if it is `hard`, Viterbi-EM."""

    def __init__(self, shape: Shape, corpus: Corpus, start: Start[Parameters], hard: bool, gold: Gold | None) -> None:
        super().__init__(start, shape.size(), method_of(hard), corpus.sentences)
        self.shape = shape
        self.corpus = corpus
        self.hard = hard
        self.gold = gold
        self.mistakes: list[Mask] = []
        """For each model, which tokens of the gold standard's sample it tags wrongly."""
        self.e_step = viterbi_e_step if hard else e_step
        if shape.has_end:
            self.symbols += len(corpus.sentences)

    @cached_property
    def sample(self) -> Sample:
        """The sentences that the pictures show."""
        return Sample(self.corpus)

    def iterates(self, parameters: Parameters, totals: tuple[Floats, ...]) -> Iterator[Iterate[Parameters]]:
        while True:
            posteriors = self.e_step(self.shape, parameters, self.corpus)
            yield Iterate(parameters, totals, posteriors.sentence_logs)
            counts = counts_of(self.shape, posteriors)
            parameters = Parameters(*map(m_step, counts, parameters))
            totals = tuple(array.sum(axis=1) for array in counts)

    def score(self, parameters: Parameters) -> float | None:
        if self.gold is None:
            return None
        evaluation = self.gold.evaluation(lambda: parameters)
        self.mistakes.append(evaluation.wrong[self.gold.sample.tokens])
        return evaluation.accuracy
