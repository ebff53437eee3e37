"""Deleted interpolation: a factor is a weighted mean of relative frequencies in ever less specific contexts.

A level i is one of those contexts, counted from 0. `interpolation_run.py` puts the steps in order.
"""

from collections import Counter
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import logs
from algorithms.engines.forest.rules import Rule, Word
from algorithms.language import tr
from algorithms.lexicalised import symbols
from algorithms.lexicalised.model.charniak import Model
from algorithms.lexicalised.model.estimates import Bucket, Context, Event
from algorithms.lexicalised.model.head_tags import SHORTER_WEIGHT
from algorithms.lexicalised.model.headed_tree import TOP
from algorithms.lexicalised.model.treebank import Factor
from algorithms.lexicalised.weights import Weights
from algorithms.steps.calculation import number_of
from algorithms.steps.expressions import Constant, Expression, Ref
from algorithms.steps.formulas import Values, Variable, is_general, sum_over
from algorithms.steps.quantities import Quantity, abridged
from algorithms.steps.recurrences import recurrence


class Interpolation:
    """The formulas of the factors p(r | C, h, Cp) and p(d | D, C, h)."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.rule_weights = Weights(model, model.rules)
        self.dependent_weights = Weights(model, model.dependents)

    @recurrence()
    def p(self, factor: Factor) -> Expression:
        """p = Σ λᵢ · p′ᵢ, over the levels whose context was seen. The λ are those of the factor's bucket."""
        weight = self.weights_of(factor).weight
        bucket = self.bucket(factor)
        return sum_over("i", self._seen_levels(factor, bucket), lambda i: weight(bucket, i) * self.estimate(factor, i))

    @recurrence(symbols.ESTIMATE)
    def estimate(self, factor: Factor, i: int) -> Expression:
        """p′ᵢ: the relative frequency of the outcome in the context of level i."""
        if self.is_by_tags(factor, i):
            return self._by_way_of_tags(str(factor.outcome), self.level_context(factor, i))
        total = self.total(factor, i)
        return self.count(factor, i) / total if total.value else Constant(0)

    def _by_way_of_tags(self, word: str, given: Context) -> Expression:
        """A dependent has one more level, so that a word which never was its head does not get 0."""
        return sum_over("t", self._tags(word, given), lambda t: self.p_tag(t, given) * self._p_word(word, t))

    @recurrence(symbols.TAG_OF_HEAD)
    def p_tag(self, tag: str, given: Context) -> Expression:
        """p(tag | D, C, tag of h), smoothed with a shorter context. In the shortest, 1 is added for each tag."""
        tags = self.model.treebank.head_tags
        count = Ref.exactly(symbols.HEAD_TAG_COUNT(tag, given=given), tags.count(tag, given))
        total = Ref.exactly(symbols.DEPENDENTS(" ".join(given)), tags.count(None, given))
        if len(given) == 1:
            possible = Ref.exactly(symbols.POSSIBLE_TAGS(*given), len(tags.possible[given[0]]))
            return (count + 1) / (total + possible)
        return (count + SHORTER_WEIGHT * self.p_tag(tag, given[:-1])) / (total + SHORTER_WEIGHT)

    @recurrence(symbols.EVENT_COUNT)
    def count(self, factor: Factor, i: int) -> Expression:
        """How often the outcome was seen in the context of level i."""
        events = self.model.estimates(factor).matching(i, self.model.context(factor))
        return self._tree_by_tree([event for event in events if event.outcome == factor.outcome])

    @recurrence(symbols.CONTEXT_COUNT)
    def total(self, factor: Factor, i: int) -> Expression:
        """How often any outcome was seen in that context."""
        return self._tree_by_tree(self.model.estimates(factor).matching(i, self.model.context(factor)))

    def p_rule(self, rule: Rule | str, category: str, head: str, parent: str) -> Ref:
        """p(r | C, h, Cp). It takes variables too."""
        if is_general(category):
            return Ref(symbols.RULE(Variable(str(rule)), given=[category, head, parent]))
        return self.p(Factor(rule, (category, head, parent)))

    def p_dependent(self, word: str, dependent: str, category: str, head: str) -> Ref:
        """p(d | D, C, h). It takes variables too."""
        return self.p(Factor(word, (dependent, category, head)))

    def weights_of(self, factor: Factor) -> Weights:
        return self.rule_weights if isinstance(factor.outcome, Rule) else self.dependent_weights

    def bucket(self, factor: Factor) -> Bucket:
        bucket, _ = self.model.estimates(factor).bucket_and_estimates(factor.outcome, self.model.context(factor))
        return bucket

    def is_by_tags(self, factor: Factor, i: int) -> bool:
        """Whether a level is the last one of a dependent, which has no counts of its own."""
        return i == len(self.model.estimates(factor).fields)

    def level_context(self, factor: Factor, i: int) -> Context:
        """What the estimate of a level is conditioned on."""
        context = self.model.context(factor)
        if self.is_by_tags(factor, i):
            return self.model.tag_context(context)
        return tuple(context[field] for field in self.model.estimates(factor).fields[i])

    def level_title(self, factor: Factor, i: int) -> str:
        if self.is_by_tags(factor, i):
            return tr("{number}: by tags", number=i + 1)
        return f"{i + 1}: {' '.join(self.level_context(factor, i))}"

    def _seen_levels(self, factor: Factor, bucket: Bucket) -> Values[int]:
        levels = [i for i, seen in enumerate(bucket.seen) if seen]
        return Values(levels, label=lambda i: str(i + 1), heading=lambda i: self.level_title(factor, i))

    def _tags(self, word: str, given: Context) -> list[str]:
        """The tags that both the word and the head of this dependent can have."""
        treebank = self.model.treebank
        return [tag for tag in treebank.by_tag(word) if tag in treebank.head_tags.possible[given[0]]]

    def _p_word(self, word: str, tag: str) -> Ref:
        """p(word | tag) is a rule of the plain grammar, unless the tag has phrasal rules too, which do not count."""
        treebank = self.model.treebank
        quantity = symbols.WORD_OF_TAG(word, given=[tag])
        if is_general(tag):
            return Ref(quantity)
        if tag in treebank.phrasal and tag in treebank.words.get(word, ()):
            return Ref(quantity, Decimal(treebank.by_tag(word)[tag]))
        return treebank.grammar.ref(Rule(tag, (Word(word),)))

    def _tree_by_tree(self, events: list[Event]) -> Expression:
        """The number of some events, as a sum over the trees that have them. Trees are numbered from 1."""
        counts = Counter(event.tree + 1 for event in events)

        def heading(number: int) -> str:
            return f"{number}: {abridged(self.model.trees[number - 1].tree.words, 8)}"

        trees = Values(list(counts), heading=heading, scores=logs(np.array(list(counts.values()), float)))
        return sum_over("t", trees, lambda t: Ref.exactly(symbols.IN_TREE(index=[str(t)]), counts[t]))

    # The values come from the trained model. A quantity's key has what is needed to explain it.

    @p.kernel
    def _p_in_model(self, factor: Factor) -> Decimal:
        return Decimal(self.model.probability(factor))

    @p.name
    def _name_of_p(self, factor: Factor) -> Quantity:
        outcome = self.model.outcome_text(factor.outcome)
        if isinstance(factor.outcome, Rule):
            given = factor.given if self.model.settings.parent else factor.given[:2]
            return symbols.RULE(outcome, given=given, key=factor)
        dependent, category, _ = factor.given
        return symbols.DEPENDENT(outcome, given=[dependent] if category == TOP else factor.given, key=factor)

    @estimate.kernel
    def _estimate_in_model(self, factor: Factor, i: int) -> Fraction | Decimal:
        if self.is_by_tags(factor, i):
            return number_of(self.estimate.formula(factor, i))
        return Fraction(self._count_in_model(factor, i), self._total_in_model(factor, i) or 1)

    @estimate.name
    def _name_of_estimate(self, factor: Factor, i: int) -> Quantity:
        if is_general(i):
            return symbols.ESTIMATE(index=[str(i)])
        outcome = self.model.outcome_text(factor.outcome)
        return symbols.ESTIMATE(outcome, given=self.level_context(factor, i), index=[str(i + 1)])

    @p_tag.kernel
    def _p_tag_in_model(self, tag: str, given: Context) -> float:
        return self.model.treebank.head_tags.probability(tag, given)

    @p_tag.name
    def _name_of_p_tag(self, tag: str, given: Context) -> Quantity:
        return symbols.TAG_OF_HEAD(tag, given=given, key=TagKey(tag, given))

    @count.kernel
    def _count_in_model(self, factor: Factor, i: int) -> int:
        return self.model.estimates(factor).count(i, factor.outcome, self.model.context(factor))

    @count.name
    def _name_of_count(self, factor: Factor, i: int) -> Quantity:
        outcome = self.model.outcome_text(factor.outcome)
        key = CountKey(factor, self.model.estimates(factor).fields[i])
        return symbols.EVENT_COUNT(outcome, given=self.level_context(factor, i), index=[str(i + 1)], key=key)

    @total.kernel
    def _total_in_model(self, factor: Factor, i: int) -> int:
        return self.model.estimates(factor).total(i, self.model.context(factor))

    @total.name
    def _name_of_total(self, factor: Factor, i: int) -> Quantity:
        key = CountKey(factor, self.model.estimates(factor).fields[i])
        index = f"{self.weights_of(factor).letter}{i + 1}"
        return symbols.CONTEXT_COUNT(" ".join(self.level_context(factor, i)), index=[index], key=key)


class TagKey(NamedTuple):
    """The key of p(tag | given)."""

    tag: str
    given: Context


class CountKey(NamedTuple):
    """The key of a count. It names the level by its fields, since another system numbers the levels differently."""

    factor: Factor
    fields: tuple[int, ...]
