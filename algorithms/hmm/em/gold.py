"""Scoring a model in training against tagged sentences, which may have words that it has never had a count for."""

from collections.abc import Callable
from functools import cache

import numpy as np

from algorithms.engines.arrays import logs
from algorithms.engines.lattice.batches import Corpus
from algorithms.hmm.em.parameters import Parameters, Shape
from algorithms.hmm.evaluation.scoring import Evaluation, TestSet
from algorithms.hmm.models.model import Hmm
from algorithms.problems.readers.corpora.corpora import TaggedCorpus

_FLOOR = 1e-100


class Gold:
    """For scoring only, no probability is quite 0, so that every sentence gets tags. A word that the model has
    lost, since it is not in the training text, may have any tag that the start allowed it."""

    def __init__(self, corpus: TaggedCorpus, shape: Shape, start: Parameters, unnamed: bool) -> None:
        """`unnamed` states have no tags' names; each is scored as the tag that it most often meets."""
        self._shape, self.unnamed = shape, unnamed
        self.test = TestSet(corpus, shape.tags)
        words: Corpus = self.test.words
        columns = {word: column for column, word in enumerate(shape.words)}
        self._columns = np.array([columns.get(word, -1) for word in words.vocabulary])
        self._allowed = np.where(self._columns >= 0, start.emissions[:, self._columns] > 0, True)

    def evaluation(self, parameters: Callable[[], Parameters]) -> Evaluation:
        @cache
        def model() -> Hmm:
            transitions, emissions = parameters()
            emissions = emissions[:, self._columns] * (self._columns >= 0)
            emissions = np.where(emissions.any(axis=0), emissions, self._allowed)
            log_transitions = self._shape.log_transitions(np.maximum(transitions, _FLOOR))
            log_emissions = logs(np.maximum(emissions, _FLOOR * self._allowed).T)
            return Hmm(
                self._shape.tags, self.test.words.vocabulary, log_transitions, log_emissions, self._shape.has_end
            )

        return Evaluation(self.test, model, many_to_one=self.unnamed)
