"""The counts of each single sentence under one grammar, which are the terms of the expected counts."""

import math
from functools import cached_property

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.engines.forest.rules import Rule
from algorithms.pcfg.em.models import Models
from algorithms.pcfg.em.training import POSTERIOR, SentenceCounts
from algorithms.pcfg.forest.symbols import PARSES
from algorithms.steps.expressions import Ref
from algorithms.steps.formulas import Values, is_general
from algorithms.steps.quantities import Symbol
from algorithms.steps.values import from_log

SENTENCE_COUNT = Symbol("sentence_count", "f", probability=False)


class Expectations:
    """The E-step of one iteration. It is done again when it is first needed, since the training keeps only sums."""

    def __init__(self, models: Models, model: int) -> None:
        self._models = models
        self._training = models.training
        self._model = model

    @cached_property
    def _sentences(self) -> list[SentenceCounts]:
        training = self._training
        grammar = self._models.grammar(self._model) if training.method.name == POSTERIOR else training.flat
        return list(training.sentence_counts(grammar))

    @cached_property
    def counts(self) -> Floats:
        """The count of each rule in the whole corpus."""
        _, counts = self._training.summed(self._sentences)
        return counts

    def sentence_count(self, rule: Rule, sentence: int) -> Ref:
        """f_W(rule): how often one sentence is expected to use a rule. Its key is the number of the sentence."""
        name = self._training.examples.name(sentence)
        quantity = SENTENCE_COUNT(self._training.rules.text(rule), index=[name], key=sentence)
        if is_general(sentence):
            return Ref(quantity)
        return Ref(quantity, from_log(self._sentences[sentence].log_counts.get(rule, -math.inf)))

    def parses(self, sentence: int) -> Ref:
        """N_W: the number of a sentence's parses, which is α of its root if every rule has the weight 1."""
        quantity = PARSES(index=[self._training.examples.name(sentence)], key=sentence)
        if is_general(sentence):
            return Ref(quantity)
        return Ref(quantity, from_log(self._sentences[sentence].log_total))

    def sentences_with(self, rule: Rule) -> Values[int]:
        """The sentences in which some parse uses a rule."""
        numbers = [number for number, sentence in enumerate(self._sentences) if rule in sentence.log_counts]
        sentences = (self._sentences[number] for number in numbers)
        scores = [sentence.log_counts[rule] + self._training.log_weight(sentence) for sentence in sentences]
        return self._training.examples.values(numbers, np.array(scores))
