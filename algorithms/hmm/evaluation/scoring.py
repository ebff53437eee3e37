"""A tagger's answers beside the gold tags."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from algorithms.counting.significance.sign_test import log_p_value
from algorithms.engines.arrays import Ints
from algorithms.engines.lattice.batches import Corpus
from algorithms.engines.lattice.decoding import Decoding
from algorithms.hmm.limits import check_lengths
from algorithms.hmm.models.model import TaggingModel
from algorithms.hmm.trellis import Trellis
from algorithms.language import tr
from algorithms.problems.messages import ProblemError
from algorithms.problems.readers.corpora.corpora import TaggedCorpus
from algorithms.problems.readers.corpora.sentences import Sentences

Mask = NDArray[np.bool_]
"""A choice of tokens."""
MAX_LABELS = 7500
NO_TAG = "∅"
"""What the words of a sentence with no path get."""


class TestSet:
    """Tags are numbered as the model has them, then those that only the test has, and last `NO_TAG`."""

    __test__ = False  # Not for pytest to collect.

    def __init__(self, corpus: TaggedCorpus, tags: Sequence[str]) -> None:
        self.corpus, self.words = corpus, Corpus([sentence.words for sentence in corpus.sentences])
        self.labels = list(dict.fromkeys([*tags, *corpus.tags, NO_TAG]))
        if len(self.labels) > MAX_LABELS:
            message = tr(
                "With the model's, this corpus is past the limit of {limit:,} tags. Check its columns.",
                limit=MAX_LABELS,
            )
            raise ProblemError(message, corpus.file, corpus.sentences[0].line)
        self.numbers = {label: number for number, label in enumerate(self.labels)}
        self.gold = np.array(
            [self.numbers[tag] for sentence in corpus.sentences for tag in sentence.tags], dtype=np.intp
        )

    def unknown_to(self, vocabulary: Collection[str]) -> Mask:
        unknown: Mask = np.array([word not in vocabulary for word in self.words.vocabulary])[self.words.words]
        return unknown

    def tagged_by(self, model: TaggingModel) -> Decoding:
        check_lengths(Sentences.of(self.corpus), len(model.tags), model.order)
        numbers: Ints = np.array([self.numbers.get(tag, len(self.labels) - 1) for tag in (*model.tags, NO_TAG)])
        decoding = model.tag_all(self.words)
        return Decoding(numbers[decoding.tags], decoding.tied)

    def most_frequent_tags(self, train: TaggedCorpus) -> Ints:
        """The baseline: each word's commonest tag in training, and for an unknown word the commonest of all."""
        pairs = Counter(pair for each in train.sentences for pair in zip(each.words, each.tags, strict=True))
        commonest: dict[str, str] = {}
        for (word, tag), _ in pairs.most_common():
            commonest.setdefault(word, tag)
        fallback = Counter(tag for each in train.sentences for tag in each.tags).most_common(1)[0][0]
        tags = [self.numbers.get(commonest.get(word, fallback), len(self.labels) - 1) for word in self.words.vocabulary]
        return np.array(tags, dtype=np.intp)[self.words.words]


@dataclass(frozen=True, eq=False)
class Rival:
    name: str
    tags: Ints


@dataclass(eq=False)
class Evaluation:
    """The model is asked for when its tags or a trellis are needed, so that many evaluations need not hold one."""

    test: TestSet
    model: Callable[[], TaggingModel]
    unknown: Mask | None = None
    baseline: Ints | None = None
    rival: Rival | None = None
    many_to_one: bool = False
    trellis: Callable[[Any, Sequence[str]], Trellis] = Trellis
    """Of the model and a sentence."""

    @cached_property
    def _decoding(self) -> Decoding:
        return self.test.tagged_by(self.model())

    @property
    def tied(self) -> int:
        """How many sentences have more than one best path."""
        return int(self._decoding.tied.sum())

    @cached_property
    def predicted(self) -> Ints:
        tags = self._decoding.tags
        return self._table(tags).argmax(axis=0)[tags] if self.many_to_one else tags

    def _table(self, tags: Ints) -> Ints:
        size = len(self.test.labels)
        return np.bincount(self.test.gold * size + tags, minlength=size * size).reshape(size, size)

    @cached_property
    def confusion(self) -> Ints:
        """[gold tag, predicted tag]"""
        return self._table(self.predicted)

    @cached_property
    def wrong(self) -> Mask:
        return np.not_equal(self.predicted, self.test.gold)

    @property
    def accuracy(self) -> float:
        return float(np.mean(~self.wrong))

    @property
    def unknown_accuracy(self) -> float | None:
        return float(np.mean(~self.wrong[self.unknown])) if self.unknown is not None and self.unknown.any() else None

    def duel(self, rival: Rival) -> tuple[Mask, Mask]:
        """The tokens that only this tagger gets right, and those that only the rival does."""
        theirs = np.equal(rival.tags, self.test.gold)
        return ~self.wrong & ~theirs, self.wrong & theirs

    def result(self) -> dict[str, Any]:
        gold, labels = self.test.gold, self.test.labels
        result: dict[str, Any] = {
            "tokens": len(gold),
            "accuracy": self.accuracy,
            "tied": self.tied,
            "unknown_tokens": 0 if self.unknown is None else int(self.unknown.sum()),
            "unknown_accuracy": self.unknown_accuracy,
            "baseline_accuracy": None if self.baseline is None else float(np.mean(self.baseline == gold)),
            "confusion": {
                label: {labels[column]: int(row[column]) for column in np.flatnonzero(row).tolist()}
                for label, row in zip(labels, self.confusion, strict=True)
                if row.any()
            },
            "sign_test": None,
        }
        if self.rival:
            wins, losses = (int(mask.sum()) for mask in self.duel(self.rival))
            log_p = log_p_value(wins, losses)
            scores = {"versus_accuracy": float(np.mean(self.rival.tags == gold)), "wins": wins, "losses": losses}
            result["sign_test"] = scores | {"p_value": float(np.exp(log_p)), "log_p_value": log_p}
        return result
