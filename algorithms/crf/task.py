"""A tagged corpus as a task for a CRF: its features, its best paths, and its expected counts."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from algorithms.crf.model import Crf, Design, tokens_apart
from algorithms.crf.templates import NO_WORD, neighbour_cues
from algorithms.engines.arrays import TIE, Floats, Ints, denoised
from algorithms.engines.lattice.batches import Corpus
from algorithms.engines.lattice.expectation import Posteriors, forward_backward
from algorithms.engines.optimisers.examples import Counts, Mask
from algorithms.hmm.forward_backward_run import ForwardBackwardRun
from algorithms.hmm.viterbi_run import ViterbiRun
from algorithms.language import tr
from algorithms.linear.model import Weights
from algorithms.problems.readers.corpora.corpora import TaggedCorpus
from algorithms.problems.readers.symbols import input_text, quote
from algorithms.steps.captions import Caption
from algorithms.steps.quantities import abridged
from algorithms.steps.runs import Run, Scene
from algorithms.steps.tables import Edits

_SCALED = 60
"""While scores lie within this of each other, their exponentials are safe in plain floats."""


def _incidence(columns: Ints, size: int) -> Any:
    """A sparse matrix with a 1 in each of a row's columns."""
    ends = np.arange(len(columns) + 1) * columns.shape[1]
    return csr_array((np.ones(columns.size), columns.ravel(), ends), shape=(len(columns), size))


class _Sums:
    """Between tokens and the rows of their cues. What a word has by itself is added up once for all its tokens."""

    def __init__(self, cues: Ints, words: Ints, neighbours: int, rows: int) -> None:
        """The last so many of a token's cues look at its `neighbours`."""
        _, firsts, types = np.unique(words, return_index=True, return_inverse=True)
        split, self._rows = cues.shape[1] - neighbours, rows
        self._types = _incidence(cues[firsts, :split], rows)
        self._tokens = _incidence(np.column_stack([cues[:, split:], rows + types]), rows + len(firsts))

    def by_token(self, weights: Floats) -> Floats:
        scores: Floats = self._tokens @ np.concatenate([weights, self._types @ weights])
        return scores

    def by_row(self, shares: Floats) -> Floats:
        both: Floats = self._tokens.T @ shares
        both[: self._rows] += self._types.T @ both[self._rows :]
        return both[: self._rows]


class _Batch(NamedTuple):
    rows: Ints
    """Of the weights, those that it can use."""
    places: Ints
    """Of every row among those."""
    sums: _Sums
    gold: Any
    """Sparse: [sentence, feature]"""
    observed: Floats
    tokens: Corpus


class CrfTask:
    def __init__(self, design: Design, corpus: TaggedCorpus, cues: Ints | None = None) -> None:
        """`cues` are those of the corpus, if they are at hand."""
        self.design, self.space, self._sentences = design, design.space, corpus.sentences
        self._size, numbers = len(design.space.labels), {tag: number for number, tag in enumerate(design.tags)}
        self._words = Corpus([sentence.words for sentence in corpus.sentences])
        self._gold = np.array([numbers.get(tag, -1) for sentence in corpus.sentences for tag in sentence.tags])
        self._cues, self._paired = (
            design.cues(self._words.sentences) if cues is None else cues,
            "TTW" in design.templates,
        )
        self._spans = [
            slice(a, a + n) for a, n in zip(self._words.starts.tolist(), self._words.lengths.tolist(), strict=True)
        ]
        self._handicaps = np.linspace(0, TIE, self._size - 1)
        """Too small to matter otherwise, they give a tie to the earlier tag, as the trellis does."""
        self.free: Mask = np.ones(self.space.shape, bool)
        self.free[self._cues.ravel(), -1] = self.free[0] = False
        self.free[design.contexts[:, -1], -1] = False  # No sentence is empty.
        if NO_WORD not in self._words.vocabulary:
            self.free[design.pairs(NO_WORD), :-1] = False  # Only the end tag has no word.

    @property
    def value_sizes(self) -> Floats:
        return np.ones(self.space.shape[0])

    def __len__(self) -> int:
        return len(self._sentences)

    def text(self, example: int) -> str:
        return abridged(self._sentences[example].words, 8)

    def gold(self, example: int) -> Ints:
        return self._gold[self._spans[example]]

    def _model(self, matrix: Floats) -> Crf:
        return Crf(self.design, Weights(self.space, matrix))

    def _pairs(self, example: int) -> Ints:
        """The rows of TTW: [position, tag before]."""
        return np.array([*map(self.design.pairs, (*self._sentences[example].words, NO_WORD))])

    def predict(self, matrix: Floats, example: int) -> Ints:
        """The perceptron's weights change after every sentence, so order 1 has a Viterbi with next to no set-up."""
        if self._paired or self.design.order > 1:
            return self._model(matrix).trellis(self._sentences[example].words).best_tags()
        edges, scores = (
            matrix[self.design.contexts[0]],
            matrix.take(self._cues[self._spans[example]].T, axis=0).sum(axis=0),
        )
        inner, delta, work = edges[:-1], scores[:, :-1], np.empty((self._size - 1, self._size))
        scores[0] += edges[-1]
        for before, current in zip(delta[:, :, None], scores[1:], strict=False):
            current += np.maximum.reduce(np.add(before, inner, work))
        tags, columns = [self._size - 1], inner.T - self._handicaps
        for before in delta[::-1]:
            tags.append(int((before + columns[tags[-1]]).argmax()))
        return np.array(tags[:0:-1])

    def tie_rule(self, matrix: Floats, example: int) -> Caption | None:
        return self._model(matrix).trellis(self._sentences[example].words).tie_rule

    def fired(self, example: int, answer: Ints) -> tuple[Ints, Floats]:
        size, order = self._size, self.design.order
        padded = np.concatenate([[size - 1] * order, answer, [size - 1]])
        before, tags = padded[order - 1 : -1], padded[order:]
        contexts = before if order == 1 else padded[:-2] * size + before
        found = [
            self._cues[self._spans[example]].T * size + answer,
            self.design.contexts[:order, contexts] * size + tags,
        ]
        if self._paired:
            found.append(self._pairs(example)[np.arange(len(tags)), before] * size + tags)
        features = np.concatenate([*(each.ravel() for each in found), [self.design.end_row * size + size - 1]])
        return features, np.ones(len(features))

    def has_cue(self, example: int, row: int) -> bool:
        rows = [
            self._cues[self._spans[example]],
            self.design.contexts,
            *([self._pairs(example)] if self._paired else []),
        ]
        return row == self.design.end_row or any(row in each for each in rows)

    def _prepare(self, batch: Ints) -> _Batch:
        examples, spans = batch.tolist(), [self._spans[example] for example in batch.tolist()]
        cues, words = (np.concatenate([each[span] for span in spans]) for each in (self._cues, self._words.words))
        rows = np.arange(self.space.shape[0])
        if len(batch) < len(self):
            pairs = [self._pairs(example).ravel() for example in examples] if self._paired else []
            rows = np.unique(np.concatenate([cues.ravel(), *self.design.contexts, [0, self.design.end_row], *pairs]))
        places = np.zeros(self.space.shape[0], int)
        places[rows] = np.arange(len(rows))
        fired = [self.fired(example, self.gold(example))[0] for example in examples]
        row, tag = np.divmod(np.concatenate(fired), self._size)
        shape, ends = (len(batch), len(rows) * self._size), np.cumsum([0, *map(len, fired)])
        gold = csr_array((np.ones(len(row)), places[row] * self._size + tag, ends), shape=shape)
        observed = np.bincount(gold.indices, minlength=shape[1]).reshape(len(rows), -1).astype(float)
        sums = _Sums(places[cues], words, len(neighbour_cues(self.design.templates, ["a"])), len(rows))
        return _Batch(rows, places, sums, gold, observed, tokens_apart(self._words.lengths[batch].tolist()))

    @cached_property
    def _whole(self) -> _Batch:
        return self._prepare(np.arange(len(self)))

    @property
    def observed(self) -> Floats:
        return self._whole.observed

    def counts(self, matrix: Floats, batch: Ints | None) -> Counts:
        rows, places, sums, gold, observed, tokens = self._whole if batch is None else self._prepare(batch)
        examples = np.arange(len(self)) if batch is None else batch
        own = matrix if len(rows) == len(matrix) else matrix[rows]
        scores, edges = sums.by_token(own), self.design.transitions(matrix)
        found = Posteriors.empty(tokens, edges.shape, (0, self._size), False, None)
        found.tags = scores  # A token's γ takes the place of its scores, which are not needed again.
        scaled = not self._paired and bool(max(np.ptp(edges[:, :-1]), np.ptp(edges[:, -1])) < _SCALED)
        if scaled := scaled and bool(max(scores.max(), -scores.min()) < 4 * _SCALED):
            tops = edges[:, :-1].max(), edges[:, -1].max()
            moves = np.exp(edges - np.repeat(tops, [self._size - 1, 1]))
            np.exp(scores, out=scores)[:, -1] = 0
            scaled = not len(forward_backward(tokens, moves, scores, found, np.ones(len(examples))))
            found.sentence_logs += tops[0] * tokens.lengths + tops[1]
        paired = np.zeros_like(own) if self._paired else None
        if not scaled:
            found.transitions[:], model = 0, self._model(matrix)
            for number, example in enumerate(examples.tolist()):
                edge_sums = self._in_logs(model, example, found, tokens.span(number), number)
                if paired is not None:
                    np.add.at(paired, places[self._pairs(example)], edge_sums)
        expected = sums.by_row(found.tags) if paired is None else sums.by_row(found.tags) + paired
        for contexts in self.design.contexts:
            np.add.at(expected, places[contexts], found.transitions)
        expected[places[self.design.end_row], -1] += len(examples)
        logs = denoised(gold @ own.ravel() - found.sentence_logs, found.sentence_logs)
        return Counts(rows, observed, expected, logs)

    def _in_logs(self, model: Crf, example: int, found: Posteriors, span: slice, number: int) -> Floats:
        """On the sentence's own trellis. Returns the γ of its pairs of tags: [position, tag before, tag]."""
        posteriors, size = model.trellis(self._sentences[example].words).posteriors, self._size
        found.sentence_logs[number], edges = posteriors.log_total, np.array([*posteriors.dense_edges(len(model.tags))])
        found.transitions += edges.sum(axis=0)
        assert found.tags is not None
        found.tags[span] = edges[:-1].sum(axis=1)
        pairs: Floats = edges.reshape(len(edges), -1, size, size).sum(axis=1)
        return pairs

    def accuracy(self, matrix: Floats) -> float:
        return float(np.mean(self._model(matrix).tag_all(self._words).tags == self._gold))

    def decision(self, weights: Weights, example: int) -> Run:
        sentence = self._sentences[example]
        run = ViterbiRun(Crf(self.design, weights).trellis(sentence.words), sentence.tags, one_path=True)
        run.title = tr("Sentence {number}", number=example + 1)
        return run

    def distribution(self, weights: Weights, example: int) -> Run:
        run = ForwardBackwardRun(Crf(self.design, weights).trellis(self._sentences[example].words))
        run.title = tr("Sentence {number}", number=example + 1)
        return run

    def problem(self, weights: Weights) -> Edits:
        design, lines = (
            self.design,
            (f"{quote(w)}: {' '.join(map(quote, tags))}\n" for w, tags in self.design.lexicon.items()),
        )
        return {
            "kind": "crf",
            "features": list(design.templates),
            "tagset": " ".join(design.tags),
            "input": input_text(sentence.words for sentence in self._sentences[:5]),
            "lexicon": "".join(lines) or None,
            "weights": weights.text(),
        }

    def plane(self, weights: Callable[[int], Floats], example: Callable[[int], int | None]) -> Scene | None:
        return None
