"""Scoring a model in training against tagged sentences, which may have words that it has never had a count for."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from algorithms.hmm.em.parameters import Parameters, Shape
from algorithms.hmm.em.sample import Sample
from algorithms.hmm.evaluation.scoring import Evaluation, TestSet
from algorithms.hmm.models.model import Hmm
from algorithms.problems.readers.corpora.corpora import TaggedCorpus

_FLOOR = 1e-100
_UNKNOWN = -1


class Gold:
    """Tagged sentences that a model is scored against.

    For scoring, no probability is quite 0, so that every sentence gets tags. The model loses a word that is not in the
    training text. Such a word may have any tag that the start allowed it.
    """

    def __init__(self, corpus: TaggedCorpus, shape: Shape, start: Parameters, unnamed: bool) -> None:
        """If the states are `unnamed`, each is scored as the tag that it most often meets."""
        self.unnamed = unnamed
        self.test = TestSet(corpus, shape.tags)
        self._vocabulary = self.test.words.vocabulary
        self.sample = Sample(self.test.words)
        self.shape = replace(shape, words=self._vocabulary)
        """That of the model that is scored, which has the words of the tagged sentences."""
        columns = {word: column for column, word in enumerate(shape.words)}
        self._columns = np.array([columns.get(word, _UNKNOWN) for word in self._vocabulary])
        self._is_known = self._columns != _UNKNOWN
        self.allowed = np.where(self._is_known, start.emissions[:, self._columns] > 0, True)
        """Whether a word may have a tag: [tag, word]."""

    def evaluation(self, parameters: Callable[[], Parameters]) -> Evaluation:
        """The parameters are asked for only when they are needed, since they may have to be computed again."""
        return Evaluation(self.test, cache(lambda: self.model(parameters())), many_to_one=self.unnamed)

    def model(self, parameters: Parameters) -> Hmm:
        return self.shape.model(self.without_zeros(parameters))

    def without_zeros(self, parameters: Parameters) -> Parameters:
        """The parameters of the model that is scored."""
        emissions = np.where(self._is_known, parameters.emissions[:, self._columns], 0)
        emissions = np.where(emissions.any(axis=0), emissions, self.allowed)
        return Parameters(np.maximum(parameters.transitions, _FLOOR), np.maximum(emissions, _FLOOR * self.allowed))
