"""Scoring a model in training against tagged sentences, which may have words that it has never had a count for."""

from collections.abc import Callable
from functools import cache

import numpy as np

from algorithms.engines.arrays import logs
from algorithms.hmm.em.parameters import Parameters, Shape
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
        self._shape = shape
        self.unnamed = unnamed
        self.test = TestSet(corpus, shape.tags)
        self._vocabulary = self.test.words.vocabulary
        columns = {word: column for column, word in enumerate(shape.words)}
        self._columns = np.array([columns.get(word, _UNKNOWN) for word in self._vocabulary])
        self._is_known = self._columns != _UNKNOWN
        self._allowed = np.where(self._is_known, start.emissions[:, self._columns] > 0, True)

    def evaluation(self, parameters: Callable[[], Parameters]) -> Evaluation:
        """The parameters are asked for only when they are needed, since they may have to be computed again."""
        return Evaluation(self.test, cache(lambda: self._model(parameters())), many_to_one=self.unnamed)

    def _model(self, parameters: Parameters) -> Hmm:
        emissions = np.where(self._is_known, parameters.emissions[:, self._columns], 0)
        emissions = np.where(emissions.any(axis=0), emissions, self._allowed)
        log_transitions = self._shape.log_transitions(np.maximum(parameters.transitions, _FLOOR))
        log_emissions = logs(np.maximum(emissions, _FLOOR * self._allowed).T)
        return Hmm(self._shape.tags, self._vocabulary, log_transitions, log_emissions, self._shape.has_end)
