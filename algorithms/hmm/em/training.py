"""Expectation-maximisation for an HMM: the E-step and the M-step."""

from collections.abc import Iterator

import numpy as np

from algorithms.engines.arrays import Floats, logs
from algorithms.engines.em import NEGLIGIBLE, Iterate, Method, Start, Training
from algorithms.engines.lattice.batches import Corpus
from algorithms.engines.lattice.decoding import Decoder, Decoding
from algorithms.engines.lattice.expectation import Posteriors, forward_backward
from algorithms.hmm.em.gold import Gold
from algorithms.hmm.em.parameters import Parameters, Shape
from algorithms.hmm.trellis import MAXIMUM, Trellis
from algorithms.language import tr


def e_step(
    shape: Shape, parameters: Parameters, corpus: Corpus, detail: bool = False, context: int | None = None
) -> Posteriors:
    """Expected counts. With `detail` also the γ of every token, and with a `context` the γ of its edges."""
    transitions = parameters.transitions
    if not shape.has_end:
        transitions = np.hstack([transitions, np.ones((len(transitions), 1))])
    emissions = np.zeros((len(shape.words), len(shape.tags) + 1))
    emissions[:, :-1] = parameters.emissions.T
    weights = np.ones(len(corpus.sentences))
    while True:
        found = Posteriors.empty(corpus, transitions.shape, emissions.shape, detail, context)
        if not len(short := forward_backward(corpus, transitions, emissions, found, weights, context)):
            break
        weights[short] = 0
    if not weights.all():
        model = shape.model(parameters)
        for sentence in np.flatnonzero(weights == 0).tolist():
            trellis = Trellis(model, corpus.sentences[sentence], MAXIMUM)
            _add_in_logs(trellis, corpus, sentence, found, context)
    return found


def _add_in_logs(trellis: Trellis, corpus: Corpus, sentence: int, found: Posteriors, context: int | None) -> None:
    """The counts of a sentence that is impossible, or whose paths lie too far apart for scaled floats."""
    found.sentence_logs[sentence] = trellis.posteriors.log_total
    for i, edges in enumerate(trellis.posteriors.dense_edges(len(trellis.model.tags)), 1):
        is_word = i <= trellis.n
        token = corpus.starts[sentence] + i - 1 if is_word else len(corpus.words) + sentence
        found.transitions += edges
        if found.edges is not None:
            found.edges[token] = edges[context]
        if is_word:
            found.emissions[corpus.words[token]] += edges.sum(axis=0)
            if found.tags is not None:
                found.tags[token] = edges.sum(axis=0)


def decoded(shape: Shape, parameters: Parameters, corpus: Corpus) -> Decoding:
    decoder = Decoder(shape.log_transitions(parameters.transitions), shape.has_end)
    return decoder.decode(corpus, logs(parameters.emissions.T))


def viterbi_e_step(
    shape: Shape, parameters: Parameters, corpus: Corpus, detail: bool = False, context: int | None = None
) -> Posteriors:
    """Counts from each sentence's best path alone: every γ is 1 or 0. The likelihood is still that of all paths."""
    soft, labels = e_step(shape, parameters, corpus), len(shape.tags) + 1
    tags = decoded(shape, parameters, corpus).tags
    # Every token, and then every sentence's end, with the tags before it.
    tokens = np.arange(len(tags))
    places = np.concatenate([tokens, corpus.starts + corpus.lengths])
    starts = np.concatenate([np.repeat(corpus.starts, corpus.lengths), corpus.starts])
    earlier = (
        np.where(places - back >= starts, tags[np.maximum(places - back, 0)], labels - 1)
        for back in range(1, shape.order + 1)
    )
    contexts = np.sum([tag * labels**digit for digit, tag in enumerate(earlier)], axis=0)
    outcomes = np.concatenate([tags, np.full(len(corpus.sentences), labels - 1)])
    found = Posteriors.empty(corpus, soft.transitions.shape, soft.emissions.shape, detail, context)
    found.sentence_logs = soft.sentence_logs
    np.add.at(found.transitions, (contexts, outcomes), 1)
    np.add.at(found.emissions, (corpus.words, tags), 1)
    if found.tags is not None:
        found.tags[tokens, tags] = 1
    if found.edges is not None:
        found.edges[np.arange(len(places)), outcomes] = contexts == context
    return found


def counts_of(shape: Shape, found: Posteriors) -> Parameters:
    arrays = found.transitions[:, : len(shape.outcomes)], found.emissions[:, :-1].T
    return Parameters(*(array * (array >= NEGLIGIBLE) for array in arrays))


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
    def __init__(self, shape: Shape, corpus: Corpus, start: Start[Parameters], hard: bool, gold: Gold | None) -> None:
        super().__init__(start, shape.size(), method_of(hard), corpus.sentences)
        self.shape, self.corpus, self.hard, self.gold = shape, corpus, hard, gold
        self.expect = viterbi_e_step if hard else e_step
        self.symbols += shape.has_end * len(corpus.sentences)

    def iterates(self, parameters: Parameters, totals: tuple[Floats, ...]) -> Iterator[Iterate[Parameters]]:
        while True:
            found = self.expect(self.shape, parameters, self.corpus)
            yield Iterate(parameters, totals, found.sentence_logs)
            counts = counts_of(self.shape, found)
            parameters = Parameters(*map(m_step, counts, parameters))
            totals = tuple(each.sum(axis=1) for each in counts)

    def score(self, parameters: Parameters) -> float | None:
        return self.gold.evaluation(lambda: parameters).accuracy if self.gold else None
