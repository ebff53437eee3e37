"""Viterbi for a whole corpus at once. It finds exactly the paths that the sentences' own trellises find."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from algorithms.engines.arrays import Floats, Ints, tied_best
from algorithms.engines.lattice.batches import Batch, Corpus

Scores = NDArray[np.floating[Any]]
_SMALL = 1 << 16
"""Up to this many edges are added and compared in one go; more, a tag at a time, to stay in the cache."""
_STORED = 1 << 23
"""Cells in a batch. More are slower: the system takes longer to hand out the memory than we take to fill it."""


class Factored(NamedTuple):
    """For transitions that mostly back off: p(t | a C) = α(a C) · p(t | C), and is larger only where t was seen."""

    weights: Floats
    """ln α: [shared, oldest]"""
    lower: Floats
    """ln p(t | C): [newest, shared]"""


class Decoding(NamedTuple):
    tags: Ints
    """Of each token; −1 in a sentence with no path."""
    tied: NDArray[np.bool_]
    """For each sentence, whether another path is as good as the one that was taken."""


class _EveryEdge:
    """Viterbi's maximum: `out[newest, shared, sentence]` from `before[shared, oldest, sentence]`."""

    def __init__(self, edges: Floats, precision: type) -> None:
        self._edges: Scores = edges.astype(precision)[..., None]

    def __call__(self, before: Scores, out: Scores) -> None:
        if self._edges.size * before.shape[-1] <= _SMALL:
            np.max(before + self._edges, axis=2, out=out)
            return
        scores = np.empty_like(before)
        for newest, edges in enumerate(self._edges):
            np.maximum.reduce(np.add(before, edges, out=scores), axis=1, out=out[newest])


class _SeenEdges:
    """The same maximum. The best predecessor by α serves every t, so only seen edges need a look of their own."""

    def __init__(self, edges: Floats, factored: Factored, precision: type) -> None:
        self._weights: Scores = factored.weights.astype(precision)[..., None]
        self._lower: Scores = factored.lower.astype(precision)[..., None]
        newest, shared, oldest = np.nonzero(edges > factored.weights + factored.lower[..., None] + 1e-12)
        targets, firsts, sizes = np.unique(newest * edges.shape[1] + shared, return_index=True, return_counts=True)
        # Round r has the r-th seen edge of every target that has so many; the richest targets come first.
        richest = np.argsort(-sizes, kind="stable")
        rounds = [firsts[richest[: np.count_nonzero(sizes > r)]] + r for r in range(sizes.max(initial=0))]
        sources = shared * edges.shape[2] + oldest
        weights: Scores = edges[newest, shared, oldest].astype(precision)
        self._targets = targets[richest]
        self._rounds = [(sources[seen], weights[seen, None]) for seen in rounds]

    def __call__(self, before: Scores, out: Scores) -> None:
        best_way = np.add(before, self._weights, out=out.reshape(before.shape)).max(axis=1)
        np.add(best_way, self._lower, out=out)
        flat = out.reshape(-1, out.shape[-1])
        before = before.reshape(flat.shape)
        best = flat.take(self._targets, axis=0)
        for sources, weights in self._rounds:
            seen = before.take(sources, axis=0)
            seen += weights
            np.maximum(best[: len(seen)], seen, out=best[: len(seen)])
        flat[self._targets] = best


class Decoder:
    """Finds the best tags of many sentences under one model.

    Single precision is twice as quick. Where its rounding could have swayed a choice on the way back, as at any tie,
    the sentence is done again in double precision, and takes the tied path that `best_paths` takes first.
    """

    def __init__(self, log_transitions: Floats, has_end: bool, factored: Factored | None = None) -> None:
        """`log_transitions` as a `TaggingModel` has them."""
        self._edges = edges_of(log_transitions)
        self._factored = factored
        self._states = self._edges[0].size
        ends = log_transitions.T[(-1,) + (slice(-1),) * (log_transitions.ndim - 1)].ravel()
        self._ends = ends if has_end else np.zeros(self._states)

    def decode(self, corpus: Corpus, log_lexical: Floats) -> Decoding:
        """The best path of each sentence. `log_lexical[word of the corpus, tag]`."""
        lexical = np.hstack([log_lexical, np.full((len(log_lexical), 1), -np.inf)])
        tags, unsure = self._decode(corpus, lexical, np.float32)
        tied = np.zeros_like(unsure)
        if unsure.any():
            again = Corpus([corpus.sentences[number] for number in np.flatnonzero(unsure).tolist()], corpus.vocabulary)
            tags[np.repeat(unsure, corpus.lengths)], tied[unsure] = self._decode(again, lexical, np.float64)
        return Decoding(tags, tied)

    def _decode(self, corpus: Corpus, lexical: Scores, precision: type) -> tuple[Ints, NDArray[np.bool_]]:
        labels, shared, _ = self._edges.shape
        states = self._states
        arrive = (
            _SeenEdges(self._edges, self._factored, precision) if self._factored else _EveryEdge(self._edges, precision)
        )
        lexical = lexical.astype(precision)
        tags = np.empty(len(corpus.words), np.intp)
        unsure = np.empty(len(corpus.sentences), np.bool_)
        tokens = _STORED // states
        # One store serves every batch: fresh memory for each column would cost as much as the arithmetic.
        store: Scores = np.empty(states * max(batch.tokens.size for batch in corpus.packed(states, tokens)), precision)
        for batch in corpus.batches(states, tokens):
            delta: list[Scores] = [np.full((states, batch.widths[0]), -np.inf, precision)]
            delta[0][-1] = 0
            for column, width in zip(batch.columns, batch.widths, strict=True):
                arrived = store[states * column.start : states * column.stop].reshape(labels, shared, width)
                arrive(np.ascontiguousarray(delta[-1][:, :width]).reshape(shared, labels, width), arrived)
                arrived += np.ascontiguousarray(lexical[batch.words[column]].T)[:, None, :]
                delta.append(arrived.reshape(states, width))
            unsure[batch.sentences] = self._way_back(batch, delta, tags)
        return tags, unsure

    def _way_back(self, batch: Batch, delta: list[Scores], tags: Ints) -> NDArray[np.bool_]:
        """Write the batch's tags, and say for which sentences a choice was too close for the precision to decide.

        In double precision, that is a tie.
        """
        labels, shared, _ = self._edges.shape
        count = batch.widths[0]
        precision = delta[0].dtype
        ends = self._ends.astype(precision)
        edges = self._edges.astype(precision, copy=False)
        rounding = 8 * float(np.finfo(np.float32).eps)
        state = np.empty(count, np.intp)
        possible = np.empty(count, np.bool_)
        closest = np.full(count, np.inf)
        error = np.zeros(count)

        def choose_exactly(scores: NDArray[Any], which: slice) -> Ints:
            is_best = tied_best(scores)
            closest[which][is_best.sum(axis=1) > 1] = 0
            chosen: Ints = is_best.argmax(axis=1)
            return chosen

        def choose_roughly(scores: NDArray[Any], which: slice) -> Ints:
            chosen: Ints = scores.argmax(axis=1)
            rows = np.arange(len(scores))
            best = scores[rows, chosen]
            best[best == -np.inf] = 0
            scores[rows, chosen] = -np.inf
            closest[which] = np.minimum(closest[which], best - scores.max(axis=1))
            # Two rival paths, a few roundings a word each, of numbers no larger than δ plus one edge.
            error[which] += rounding * (np.abs(best) + 50)
            return chosen

        choose = choose_exactly if precision == np.float64 else choose_roughly
        for i in reversed(range(len(batch.widths))):
            width = batch.widths[i]
            ending = batch.ending(i)
            if ending.start < ending.stop:
                final = np.add(delta[i + 1][:, ending].T, ends, order="C")
                possible[ending] = final.max(axis=1) > -np.inf
                state[ending] = choose(final, ending)
            newest, rest = np.divmod(state[:width], shared)
            tags[batch.tokens[batch.columns[i]]] = np.where(possible[:width], newest, -1)
            before = delta[i].reshape(shared, labels, -1)[rest, :, np.arange(width)]
            state[:width] = rest * labels + choose(before + edges[newest, rest], slice(width))
        return possible & (closest <= error)


def edges_of(log_transitions: Floats) -> Floats:
    """A model's transitions without the end, with the lattice's three axes: [newest, shared, oldest]."""
    labels = len(log_transitions) - 1
    return np.ascontiguousarray(log_transitions.T[(slice(-1),) * log_transitions.ndim]).reshape(labels, -1, labels)
