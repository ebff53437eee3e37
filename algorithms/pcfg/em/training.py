"""The E-step and the M-step of a grammar for a whole corpus. `em.py` has their formulas.

Beside EM, which weights a sentence's parses by their posteriors, there are two simpler weightings to compare it with.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, logs
from algorithms.engines.em import NEGLIGIBLE, Iterate
from algorithms.engines.forest.rules import Rule, Tree
from algorithms.language import tr
from algorithms.learning.em_training import Method, Start, Training
from algorithms.learning.scoring import F1
from algorithms.pcfg.evaluation.measures import ParsedTest
from algorithms.pcfg.evaluation.run import ParserEvaluationRun
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.models.grammar import Grammar, RuleSet
from algorithms.pcfg.parser import PlainParser
from algorithms.progress import report

ALIKE = "alike"
PER_SENTENCE = "sentence"
POSTERIOR = "posterior"


class SentenceCounts(NamedTuple):
    """What inside-outside gives for one sentence, as logarithms."""

    log_total: float
    """α of the root."""
    log_counts: Mapping[Rule, float]
    """The expected count of each rule that some parse uses."""


def methods() -> dict[str, Method]:
    """The three weightings, by their names."""
    titles = {ALIKE: tr("All parses alike"), PER_SENTENCE: tr("Per sentence"), POSTERIOR: tr("By posterior (EM)")}
    return {name: Method("weighting", name, title) for name, title in titles.items()}


def normalised(rules: RuleSet, counts: Floats, old: Floats) -> Floats:
    """Relative frequencies. A category that got no counts keeps its old probabilities."""
    totals = np.bincount(rules.lefts, counts)[rules.lefts]
    return np.where(totals > 0, counts / np.where(totals > 0, totals, 1), old)


def random_like(rules: RuleSet, probabilities: Floats, seed: int) -> Floats:
    """Random probabilities that keep the zeros of these."""
    weights = 1 - np.random.default_rng(seed).random(len(probabilities))
    return normalised(rules, np.where(probabilities > 0, weights, 0), probabilities)


class GrammarTraining(Training[Floats]):
    """Its parameters are the probabilities of the rules, in the order of their `RuleSet`."""

    def __init__(
        self,
        rules: RuleSet,
        sentences: Sequence[Sequence[str]],
        start: Start[Floats],
        method: Method,
        gold: Sequence[Tree] = (),
    ) -> None:
        super().__init__(start, len(rules.rules), method, sentences)
        self.rules = rules
        self.gold = gold

    @cached_property
    def flat(self) -> Grammar:
        """The grammar in which every rule has the weight 1. All parses are alike in it, and α counts them."""
        weights = (self.start.parameters > 0).astype(float)
        exact = {rule: Fraction(int(weight)) for rule, weight in zip(self.rules.rules, weights, strict=True)}
        return Grammar(self.rules, logs(weights), exact)

    def sentence_counts(self, grammar: Grammar) -> Iterator[SentenceCounts]:
        """The E-step, sentence by sentence."""
        task = tr("Going through the corpus")
        for done, words in enumerate(self.sentences):
            report(task, done, len(self.sentences))
            forest = Forest(grammar, words)
            yield SentenceCounts(forest.log_total, forest.log_counts)

    def log_weight(self, sentence: SentenceCounts) -> float:
        """A sentence has the weight 1, unless all parses count alike: then its weight is the number of its parses."""
        return sentence.log_total if self.method.name == ALIKE else 0.0

    def summed(self, sentences: Iterable[SentenceCounts]) -> tuple[Floats, Floats]:
        """The logarithm of each sentence's α, and the count of each rule in all the sentences together."""
        log_totals = []
        counts = np.zeros(len(self.rules.rules))
        for sentence in sentences:
            log_totals.append(sentence.log_total)
            log_weight = self.log_weight(sentence)
            for rule, log_count in sentence.log_counts.items():
                counts[self.rules.numbers[rule]] += math.exp(log_count + log_weight)
        counts[counts < NEGLIGIBLE] = 0
        return np.array(log_totals), counts

    def iterates(self, parameters: Floats, totals: tuple[Floats, ...]) -> Iterator[Iterate[Floats]]:
        if self.method.name == POSTERIOR:
            return self._em_iterates(parameters, totals)
        return self._flat_iterates(parameters, totals)

    def _em_iterates(self, parameters: Floats, totals: tuple[Floats, ...]) -> Iterator[Iterate[Floats]]:
        while True:
            sentence_logs, counts = self.summed(self.sentence_counts(Grammar(self.rules, logs(parameters))))
            yield Iterate(parameters, totals, sentence_logs)
            parameters = normalised(self.rules, counts, parameters)
            totals = self._totals(counts)

    def _flat_iterates(self, parameters: Floats, totals: tuple[Floats, ...]) -> Iterator[Iterate[Floats]]:
        """The simpler weightings do not depend on the model, so every update gives the same one."""
        yield self._scored(parameters, totals)
        _, counts = self.summed(self.sentence_counts(self.flat))
        final = self._scored(normalised(self.rules, counts, parameters), self._totals(counts))
        while True:
            yield final

    def _totals(self, counts: Floats) -> tuple[Floats, ...]:
        return (np.bincount(self.rules.lefts, counts).astype(float),)

    def _scored(self, parameters: Floats, totals: tuple[Floats, ...]) -> Iterate[Floats]:
        grammar = Grammar(self.rules, logs(parameters))
        sentence_logs = np.array([Forest(grammar, words).log_total for words in self.sentences])
        return Iterate(parameters, totals, sentence_logs)

    def evaluation(self, grammar: Grammar) -> ParserEvaluationRun:
        parser = PlainParser(grammar)
        return ParserEvaluationRun(ParsedTest.of(self.gold, parser))

    def score(self, parameters: Floats) -> float | None:
        return self.evaluation(Grammar(self.rules, logs(parameters))).score(F1) if self.gold else None
