"""EM for a grammar, and the course's two simpler ways of weighting a sentence's parses."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from algorithms.engines.arrays import Floats, logs
from algorithms.engines.em import NEGLIGIBLE, Iterate, Method, Start, Training
from algorithms.engines.forest.rules import Rule, Tree
from algorithms.language import tr
from algorithms.pcfg.evaluation.evaluation import F1, Evaluation, EvaluationRun
from algorithms.pcfg.forest import Forest
from algorithms.pcfg.models.grammar import Grammar, RuleSet
from algorithms.pcfg.parser import PlainParser
from algorithms.progress import report

ALIKE, SENTENCE, POSTERIOR = "alike", "sentence", "posterior"


def methods() -> dict[str, Method]:
    titles = {ALIKE: tr("All parses alike"), SENTENCE: tr("Per sentence"), POSTERIOR: tr("By posterior (EM)")}
    return {name: Method("weighting", name, title) for name, title in titles.items()}


def normalised(rules: RuleSet, counts: Floats, old: Floats) -> Floats:
    """Relative frequencies. A category that got no counts keeps its old probabilities."""
    totals = np.bincount(rules.lefts, counts)[rules.lefts]
    return np.where(totals > 0, counts / np.where(totals > 0, totals, 1), old)


def random_like(rules: RuleSet, probabilities: Floats, seed: int) -> Floats:
    """Random probabilities that keep the zeros of these."""
    drawn = (1 - np.random.default_rng(seed).random(len(probabilities))) * (probabilities > 0)
    return normalised(rules, drawn, probabilities)


class GrammarTraining(Training[Floats]):
    def __init__(
        self,
        rules: RuleSet,
        sentences: Sequence[Sequence[str]],
        start: Start[Floats],
        method: Method,
        gold: Sequence[Tree] = (),
    ) -> None:
        super().__init__(start, len(rules.rules), method, sentences)
        self.rules, self.gold = rules, gold

    @cached_property
    def flat(self) -> Grammar:
        """Every rule with weight 1: all parses of a sentence are equally likely in it, and α counts them."""
        possible = self.start.parameters > 0
        ones = {rule: Fraction(int(own)) for rule, own in zip(self.rules.rules, possible, strict=True)}
        return Grammar(self.rules, logs(possible.astype(float)), ones)

    def expectations(self, grammar: Grammar) -> Iterator[tuple[float, dict[Rule, float]]]:
        """Of each sentence, ln α of its root, and ln of its expected counts."""
        task = tr("Going through the corpus")
        for done, words in enumerate(self.sentences):
            report(task, done, len(self.sentences))
            forest = Forest(grammar, words)
            yield forest.log_total, forest.log_counts

    def summed(self, expectations: Iterator[tuple[float, dict[Rule, float]]]) -> tuple[Floats, Floats]:
        """The sentences' logs, and the counts of all rules. With all parses alike, a sentence weighs their number."""
        totals, counts = [], np.zeros(len(self.rules.rules))
        for log_total, own in expectations:
            totals.append(log_total)
            for rule, log in own.items():
                counts[self.rules.numbers[rule]] += math.exp(log + log_total * (self.method.name == ALIKE))
        return np.array(totals), counts * (counts >= NEGLIGIBLE)

    def iterates(self, parameters: Floats, totals: tuple[Floats, ...]) -> Iterator[Iterate[Floats]]:
        while self.method.name == POSTERIOR:
            sentence_logs, counts = self.summed(self.expectations(Grammar(self.rules, logs(parameters))))
            yield Iterate(parameters, totals, sentence_logs)
            parameters, totals = normalised(self.rules, counts, parameters), self._totals(counts)
        # The other weights do not depend on the model, so every update gives the same one.
        yield self._scored(parameters, totals)
        counts = self.summed(self.expectations(self.flat))[1]
        final = self._scored(normalised(self.rules, counts, parameters), self._totals(counts))
        while True:
            yield final

    def _totals(self, counts: Floats) -> tuple[Floats, ...]:
        return (np.bincount(self.rules.lefts, counts).astype(float),)

    def _scored(self, parameters: Floats, totals: tuple[Floats, ...]) -> Iterate[Floats]:
        grammar = Grammar(self.rules, logs(parameters))
        return Iterate(parameters, totals, np.array([Forest(grammar, words).log_total for words in self.sentences]))

    def evaluation(self, grammar: Grammar) -> EvaluationRun:
        parser = PlainParser(grammar)
        return EvaluationRun(Evaluation.of(self.gold, parser))

    def score(self, parameters: Floats) -> float | None:
        return self.evaluation(Grammar(self.rules, logs(parameters))).score(F1) if self.gold else None
