"""The two halves of a CRF's gradient: the observed counts of its features, and their expected counts.

A feature's expected count is the sum of the γ of the cells and edges where it fires. Forward-backward gives those.
"""

import numpy as np
from scipy.sparse import csr_array

from algorithms.crf.features import CorpusFeatures
from algorithms.crf.model import Crf, tokens_apart
from algorithms.crf.templates import neighbour_templates
from algorithms.engines.arrays import Floats, Ints, denoised
from algorithms.engines.lattice.expectation import Posteriors, forward_backward
from algorithms.engines.lattice.posteriors import SentencePosteriors
from algorithms.engines.optimisers.examples import Counts
from algorithms.linear.model import Weights

_SAFE_TRANSITION_RANGE = 60
"""While the scores of transitions lie within this of each other, their exponentials are safe in plain floats."""
_SAFE_TOKEN_SCORE = 240
"""The same holds for the scores of tokens that lie within this of 0."""


class Batch:
    """Some sentences, prepared for being counted under any weights. It works only on the rows that they can use."""

    def __init__(self, corpus: CorpusFeatures, sentences: Ints) -> None:
        self._corpus = corpus
        self._design = corpus.design
        self._sentences: list[int] = sentences.tolist()
        spans = [corpus.spans[sentence] for sentence in self._sentences]
        token_rows = np.concatenate([corpus.token_rows[span] for span in spans])
        words = np.concatenate([corpus.words.words[span] for span in spans])
        self._rows = self._usable_rows(token_rows)
        self._places = np.zeros(self._design.space.shape[0], dtype=int)
        """The place of each row of the weights among the usable ones."""
        self._places[self._rows] = np.arange(len(self._rows))
        self._gold = self._gold_features()
        observed = np.bincount(self._gold.indices, minlength=self._gold.shape[1])
        self.observed: Floats = observed.reshape(len(self._rows), -1).astype(float)
        neighbours = len(neighbour_templates(self._design.templates))
        self._sums = _TokenSums(self._places[token_rows], words, neighbours, len(self._rows))
        self._tokens = tokens_apart(corpus.words.lengths[sentences].tolist())

    def counts(self, matrix: Floats) -> Counts:
        """The counts under these weights, and ln p(y | x) = s(x, y) − ln Z of each sentence."""
        design = self._design
        weights = matrix if len(self._rows) == len(matrix) else matrix[self._rows]
        transitions = design.transitions(matrix)
        pair_counts = np.zeros_like(weights) if design.has_pairs else None
        posteriors = None if design.has_pairs else self._all_at_once(self._sums.by_token(weights), transitions)
        if posteriors is None:
            posteriors = self._one_by_one(matrix, transitions.shape, pair_counts)
        assert posteriors.tags is not None
        expected = self._sums.by_row(posteriors.tags)
        if pair_counts is not None:
            expected += pair_counts
        for rows in design.context_rows:
            np.add.at(expected, self._places[rows], posteriors.transitions)
        expected[self._places[design.end_row], -1] += len(self._sentences)
        gold_scores = self._gold @ weights.ravel()
        logs = denoised(gold_scores - posteriors.sentence_logs, posteriors.sentence_logs)
        return Counts(self._rows, self.observed, expected, logs)

    def _all_at_once(self, scores: Floats, transitions: Floats) -> Posteriors | None:
        """Forward-backward on all sentences together, in plain floats. It gives None if those fall short."""
        inner = transitions[:, :-1]
        ends = transitions[:, -1]
        transition_range = max(np.ptp(inner), np.ptp(ends))
        is_safe = transition_range < _SAFE_TRANSITION_RANGE and max(scores.max(), -scores.min()) < _SAFE_TOKEN_SCORE
        if not is_safe:
            return None
        # The largest score is taken off every transition, and is given back to ln Z afterwards.
        factors = np.exp(np.column_stack([inner - inner.max(), ends - ends.max()]))
        np.exp(scores, out=scores)
        scores[:, -1] = 0  # No word has the start tag.
        posteriors = self._no_posteriors(transitions.shape, detail=False)
        posteriors.tags = scores  # A token's γ takes the place of its scores, which are not needed again.
        underflowed = forward_backward(self._tokens, factors, scores, posteriors, np.ones(len(self._sentences)))
        posteriors.sentence_logs += inner.max() * self._tokens.lengths + ends.max()
        return None if len(underflowed) else posteriors

    def _one_by_one(self, matrix: Floats, transitions: tuple[int, ...], pair_counts: Floats | None) -> Posteriors:
        """Forward-backward on each sentence's own lattice, in logarithms. It also fills in the counts of TTW."""
        width = self._corpus.width
        model = Crf(self._design, Weights(self._design.space, matrix))
        posteriors = self._no_posteriors(transitions, detail=True)
        assert posteriors.tags is not None
        for number, sentence in enumerate(self._sentences):
            of_sentence = SentencePosteriors(model.lattice(self._corpus.words.sentences[sentence]))
            edges = np.array(list(of_sentence.dense_edges(len(model.tags))))  # [position, context, outcome]
            posteriors.sentence_logs[number] = of_sentence.log_total
            posteriors.transitions += edges.sum(axis=0)
            posteriors.tags[self._tokens.span(number)] = edges[:-1].sum(axis=1)
            if pair_counts is not None:
                pairs = edges.reshape(len(edges), -1, width, width).sum(axis=1)  # [position, tag before, outcome]
                np.add.at(pair_counts, self._places[self._corpus.pair_rows(sentence)], pairs)
        return posteriors

    def _no_posteriors(self, transitions: tuple[int, ...], detail: bool) -> Posteriors:
        no_emissions = (0, self._corpus.width)
        return Posteriors.empty(self._tokens, transitions, no_emissions, detail=detail, context=None)

    def _usable_rows(self, token_rows: Ints) -> Ints:
        design = self._design
        if len(self._sentences) == len(self._corpus):
            return np.arange(design.space.shape[0])
        rows = [token_rows.ravel(), *design.context_rows, np.array([0, design.end_row])]
        if design.has_pairs:
            rows += [self._corpus.pair_rows(sentence).ravel() for sentence in self._sentences]
        return np.unique(np.concatenate(rows))

    def _gold_features(self) -> csr_array:
        """f(x, y) with the gold tags, as a sparse matrix: [sentence, feature of the usable rows]."""
        corpus = self._corpus
        fired = [corpus.fired(sentence, corpus.gold[corpus.spans[sentence]]) for sentence in self._sentences]
        rows, tags = np.divmod(np.concatenate(fired), corpus.width)
        features = self._places[rows] * corpus.width + tags
        ends = np.cumsum([0, *map(len, fired)])
        shape = (len(fired), len(self._rows) * corpus.width)
        return csr_array((np.ones(len(features)), features, ends), shape=shape)


class _TokenSums:
    """Sums between tokens and the rows of their cues. A word's own cues are added up once for all its tokens."""

    def __init__(self, token_rows: Ints, words: Ints, neighbours: int, height: int) -> None:
        """The last so many of a token's rows look at its `neighbours`. There are `height` rows in all."""
        _, first_tokens, word_of_token = np.unique(words, return_index=True, return_inverse=True)
        split = token_rows.shape[1] - neighbours
        self._height = height
        self._words = _incidence(token_rows[first_tokens, :split], height)
        # Each word counts as one more row, after the rows of the weights.
        rows_and_word = np.column_stack([token_rows[:, split:], height + word_of_token])
        self._tokens = _incidence(rows_and_word, height + len(first_tokens))

    def by_token(self, weights: Floats) -> Floats:
        """For each token, the sum of the weights in its rows: [token, tag]."""
        scores: Floats = self._tokens @ np.concatenate([weights, self._words @ weights])
        return scores

    def by_row(self, gamma: Floats) -> Floats:
        """For each row, the sum of the γ of the tokens that have it: [row, tag]."""
        sums: Floats = self._tokens.T @ gamma
        sums[: self._height] += self._words.T @ sums[self._height :]
        return sums[: self._height]


def _incidence(columns: Ints, width: int) -> csr_array:
    """A sparse matrix that has, in each row, a 1 in each of the given columns."""
    ends = np.arange(len(columns) + 1) * columns.shape[1]
    return csr_array((np.ones(columns.size), columns.ravel(), ends), shape=(len(columns), width))
