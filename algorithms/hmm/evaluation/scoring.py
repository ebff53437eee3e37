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
    """A tagged corpus to score on.

    Tags are numbered as the model has them, then those that only the test has, and last `NO_TAG`.
    """

    __test__ = False  # Not for pytest to collect.

    def __init__(self, corpus: TaggedCorpus, tags: Sequence[str]) -> None:
        self.corpus = corpus
        self.words = Corpus([sentence.words for sentence in corpus.sentences])
        self.labels = list(dict.fromkeys([*tags, *corpus.tags, NO_TAG]))
        if len(self.labels) > MAX_LABELS:
            message = tr(
                "With the model's, this corpus is past the limit of {limit:,} tags. Check its columns.",
                limit=MAX_LABELS,
            )
            raise ProblemError(message, corpus.file, corpus.sentences[0].line)
        self.numbers = {label: number for number, label in enumerate(self.labels)}
        gold = [self.numbers[tag] for sentence in corpus.sentences for tag in sentence.tags]
        self.gold = np.array(gold, dtype=np.intp)

    def _numbers_of(self, tags: Sequence[str]) -> Ints:
        """A tag that the test does not know counts as no tag."""
        no_tag = len(self.labels) - 1
        return np.array([self.numbers.get(tag, no_tag) for tag in tags], dtype=np.intp)

    def unknown_to(self, vocabulary: Collection[str]) -> Mask:
        """The tokens whose word is not in a vocabulary."""
        unknown: Mask = np.array([word not in vocabulary for word in self.words.vocabulary])[self.words.words]
        return unknown

    def tagged_by(self, model: TaggingModel) -> Decoding:
        """The tags that a model gives the tokens, by the numbers of this test."""
        check_lengths(Sentences.of(self.corpus), len(model.tags), model.order)
        numbers = self._numbers_of([*model.tags, NO_TAG])
        decoding = model.tag_all(self.words)
        return Decoding(numbers[decoding.tags], decoding.tied)

    def most_frequent_tags(self, train: TaggedCorpus) -> Ints:
        """The baseline: each word's commonest tag in training, and for an unknown word the commonest of all."""
        pairs = Counter(
            pair for sentence in train.sentences for pair in zip(sentence.words, sentence.tags, strict=True)
        )
        commonest: dict[str, str] = {}
        for (word, tag), _ in pairs.most_common():
            commonest.setdefault(word, tag)
        fallback = Counter(tag for sentence in train.sentences for tag in sentence.tags).most_common(1)[0][0]
        tags = [commonest.get(word, fallback) for word in self.words.vocabulary]
        return self._numbers_of(tags)[self.words.words]


@dataclass(frozen=True, eq=False)
class Rival:
    """Another tagger to compare with, and the tag that it gives each token."""

    name: str
    tags: Ints


@dataclass(eq=False)
class Evaluation:
    """One tagger on one test.

    The model is asked for only when its tags or a trellis are needed, so that many evaluations need not hold one each.
    """

    test: TestSet
    model: Callable[[], TaggingModel]
    unknown: Mask | None = None
    baseline: Ints | None = None
    rival: Rival | None = None
    many_to_one: bool = False
    """Whether the model's states have no names, so that each stands for the gold tag that it meets most often."""
    trellis: Callable[[Any, Sequence[str]], Trellis] = Trellis
    """Makes the trellis of the model and a sentence."""

    @cached_property
    def _decoding(self) -> Decoding:
        return self.test.tagged_by(self.model())

    @property
    def tied(self) -> int:
        """How many sentences have more than one best path."""
        return int(self._decoding.tied.sum())

    @cached_property
    def predicted(self) -> Ints:
        """The tag that the tagger gives each token."""
        tags = self._decoding.tags
        if not self.many_to_one:
            return tags
        commonest_gold: Ints = self._counts_with_gold(tags).argmax(axis=0)
        return commonest_gold[tags]

    def _counts_with_gold(self, tags: Ints) -> Ints:
        size = len(self.test.labels)
        return np.bincount(self.test.gold * size + tags, minlength=size * size).reshape(size, size)

    @cached_property
    def confusion(self) -> Ints:
        """How often each gold tag was given each tag: [gold tag, predicted tag]."""
        return self._counts_with_gold(self.predicted)

    @cached_property
    def wrong(self) -> Mask:
        return np.not_equal(self.predicted, self.test.gold)

    @property
    def accuracy(self) -> float:
        return float(np.mean(~self.wrong))

    @property
    def unknown_accuracy(self) -> float | None:
        """The accuracy on the unknown words, if there are any."""
        if self.unknown is None or not self.unknown.any():
            return None
        return float(np.mean(~self.wrong[self.unknown]))

    def wins_against(self, rival: Rival) -> Mask:
        """The tokens that only this tagger gets right."""
        wins: Mask = ~self.wrong & (rival.tags != self.test.gold)
        return wins

    def losses_against(self, rival: Rival) -> Mask:
        """The tokens that only the rival gets right."""
        losses: Mask = self.wrong & (rival.tags == self.test.gold)
        return losses

    def result(self) -> dict[str, Any]:
        """The evaluation as JSON has it."""
        gold = self.test.gold
        labels = self.test.labels
        return {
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
            "sign_test": self._sign_test_result(self.rival) if self.rival else None,
        }

    def _sign_test_result(self, rival: Rival) -> dict[str, Any]:
        wins = int(self.wins_against(rival).sum())
        losses = int(self.losses_against(rival).sum())
        log_p = log_p_value(wins, losses)
        return {
            "versus_accuracy": float(np.mean(rival.tags == self.test.gold)),
            "wins": wins,
            "losses": losses,
            "p_value": float(np.exp(log_p)),
            "log_p_value": log_p,
        }
