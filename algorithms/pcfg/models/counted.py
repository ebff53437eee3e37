"""A grammar of relative frequencies, which guesses at the words that it has not seen."""

import math
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property

import numpy as np

from algorithms.engines.forest.rules import Rule, penn_word
from algorithms.pcfg.annotation.changes import Origins
from algorithms.pcfg.models.grammar import Grammar, RuleSet
from algorithms.pcfg.models.unknown import GUESS, UnknownWords
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Run

TOTAL = Symbol("total", "f", probability=False)


class CountedGrammar(Grammar):
    """Its probabilities are p(A → X…) = f(A → X…) / f(A)."""

    def __init__(
        self, counts: Mapping[Rule, int], start: str, origins: Origins | None = None, open_words: int = 0
    ) -> None:
        """A word seen at most `open_words` times is also guessed at, for the categories that it was not seen with."""
        self.open_words = open_words
        self.totals: Counter[str] = Counter()
        for rule, count in counts.items():
            self.totals[rule.left] += count
        phrasal = {rule.left for rule in counts if rule.word is None}
        order = {left: (left not in phrasal, place) for place, left in enumerate(self.totals)}
        rules = sorted(counts, key=lambda rule: (order[rule.left], -counts[rule]))
        self.counts = {rule: counts[rule] for rule in rules}
        """The phrasal categories come before the tags, and a category's most frequent rule comes first."""
        exact = {rule: Fraction(count, self.totals[rule.left]) for rule, count in self.counts.items()}
        logs = np.log([float(p) for p in exact.values()])
        super().__init__(RuleSet(rules, start, origins), logs, exact, origin=lambda: self.counting)

    @cached_property
    def counting(self) -> Run | None:
        """The run that the counts come from, if the trees are at hand."""
        return None

    @cached_property
    def unknown(self) -> UnknownWords:
        return UnknownWords(self.rules, self.counts, self.total, lambda: self.counting)

    def total(self, category: str) -> Ref:
        """f(A), with its value."""
        return Ref.exactly(TOTAL(category), self.totals[category])

    def spelling(self, word: str) -> str:
        return penn_word(word)

    def is_unknown(self, word: str) -> bool:
        """Whether a word has to be guessed at. A grammar that has no rule for any single word cannot guess."""
        return bool(self.rules.of_word) and word not in self.rules.of_word

    def entries(self, word: str) -> dict[Rule, float]:
        seen = super().entries(word)
        if not self.rules.of_word or sum(self.counts[rule] for rule in seen) > self.open_words:
            return seen
        return {rule: math.log(score) for rule, score in self.unknown.scores(word).items()} | seen

    def ref(self, rule: Rule) -> Ref:
        return super().ref(rule) if rule in self.counts else self.unknown.guess(rule)

    def explain(self, quantity: Quantity) -> Run | None:
        return self.unknown.explain(quantity) if quantity.symbol == GUESS else super().explain(quantity)
