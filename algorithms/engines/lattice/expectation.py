"""Forward-backward for a whole corpus at once: the kernel of the E-step."""

from dataclasses import dataclass

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.engines.lattice.batches import Corpus

_TINY = 1e-290
_TOKENS = 5000
"""In a batch: the way back then finds the α of a first-order model still in the cache."""


@dataclass
class Posteriors:
    """Expected counts, and on request the γ that they are the sums of.

    Contexts are numbered with the oldest tag most significant. Outcomes are the tags, then the end.
    """

    sentence_logs: Floats
    transitions: Floats
    """[context, outcome]"""
    emissions: Floats
    """[word, tag]; with no rows if they are not wanted."""
    tags: Floats | None = None
    """γ: [token, tag]"""
    edges: Floats | None = None
    """γ of the edges that leave one chosen context: [token that they lead to, then each sentence's end; outcome]"""

    @classmethod
    def empty(
        cls, corpus: Corpus, transitions: tuple[int, ...], emissions: tuple[int, ...], detail: bool, context: int | None
    ) -> "Posteriors":
        tokens = len(corpus.words)
        sentences = len(corpus.sentences)
        labels = emissions[1]
        tags = np.zeros((tokens, labels)) if detail else None
        edges = None if context is None else np.zeros((tokens + sentences, labels))
        return cls(np.zeros(sentences), np.zeros(transitions), np.zeros(emissions), tags, edges)


def forward_backward(
    corpus: Corpus,
    transitions: Floats,
    emissions: Floats,
    posteriors: Posteriors,
    weights: Floats,
    context: int | None = None,
) -> Ints:
    """Add each sentence's expected counts, times its weight, to `posteriors`.

    It returns the sentences for which floats fell short, and which must be done in logarithms.

    `transitions[context, outcome]` and `emissions[word, tag]` are plain probabilities, with a column of zeros for
    the start tag; a model with no end symbol has 1 for the end. α is scaled to sum to 1 in every column. The way
    back hands γ from each state to its predecessors in proportion, so there is no β to overflow.
    """
    states = len(transitions)
    labels = emissions.shape[1]
    shared = states // labels
    ends = transitions[:, -1].copy()
    underflowed = []
    moves = np.zeros((shared, labels, labels))  # [shared, oldest, newest]
    moves[..., :-1] = transitions[:, :-1].reshape(labels, shared, labels - 1).transpose(1, 0, 2)
    back = np.ascontiguousarray(moves.transpose(0, 2, 1))
    flow = np.zeros_like(moves)
    ones = np.ones(states)

    def by_shared(alpha: Floats) -> Floats:
        return np.ascontiguousarray(alpha.reshape(-1, labels, shared).transpose(2, 0, 1))

    for batch in corpus.batches(states, _TOKENS):
        alpha = np.empty((len(batch.tokens), states))
        arrived = []
        first = np.zeros((batch.widths[0], states))
        logs = np.zeros(batch.widths[0])
        first[:, -1] = 1
        befores = [
            first,
            *(alpha[column][:width] for column, width in zip(batch.columns, batch.widths[1:], strict=False)),
        ]
        with np.errstate(divide="ignore"):
            for before, column, width in zip(befores, batch.columns, batch.widths, strict=True):
                arrived.append(by_shared(before) @ moves)
                current = alpha[column]
                lexical = emissions.take(batch.words[column], axis=0)[:, None, :]
                np.multiply(arrived[-1].transpose(1, 0, 2), lexical, out=current.reshape(width, shared, labels))
                scale = current @ ones
                logs[:width] += np.log(scale)
                current *= (1 / (scale + _TINY))[:, None]
            for i, column in enumerate(batch.columns):
                if (last := alpha[column][batch.ending(i)]).size:
                    last *= ends
                    scale = last @ ones
                    logs[batch.ending(i)] += np.log(scale)
                    last *= (weights[batch.sentences[batch.ending(i)]] / (scale + _TINY))[:, None]
                    posteriors.transitions[:, -1] += last.sum(axis=0)
                    if posteriors.edges is not None:
                        posteriors.edges[len(corpus.words) + batch.sentences[batch.ending(i)], -1] = last[:, context]
        # From here on, each column of α is overwritten with its γ.
        for before, column, ratio in zip(befores[::-1], batch.columns[::-1], arrived[::-1], strict=True):
            ratio += _TINY
            np.divide(alpha[column].reshape(-1, shared, labels).transpose(1, 0, 2), ratio, out=ratio)
            flow += by_shared(before).transpose(0, 2, 1) @ ratio
            if posteriors.edges is not None and context is not None:
                leaving = before[:, context, None] * transitions[context, :-1] * ratio[context % shared, :, :-1]
                posteriors.edges[batch.tokens[column], :-1] = leaving
            before.reshape(-1, labels, shared)[...] *= (ratio @ back).transpose(1, 2, 0)
        gamma = alpha if shared == 1 else alpha.reshape(-1, shared, labels).sum(axis=1)
        if len(posteriors.emissions):
            types, adder = batch.by_word
            posteriors.emissions[types] += adder @ gamma
        if posteriors.tags is not None:
            posteriors.tags[batch.tokens] = gamma
        posteriors.sentence_logs[batch.sentences] = logs
        underflowed.append(batch.sentences[np.abs(first[:, -1] - weights[batch.sentences]) > 1e-9])
    posteriors.transitions[:, :-1] += (flow * moves)[..., :-1].transpose(1, 0, 2).reshape(states, labels - 1)
    return np.concatenate(underflowed)
