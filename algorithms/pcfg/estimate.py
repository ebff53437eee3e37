"""Estimating a grammar from a treebank by relative frequencies. `estimate_run.py` puts its steps in order."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from algorithms.engines.forest.rules import Rule, Tree
from algorithms.pcfg.forest.symbols import any_part
from algorithms.pcfg.models.counted import TOTAL, CountedGrammar
from algorithms.pcfg.models.grammar import COUNT, RULE
from algorithms.steps.expressions import Constant, Expression, Ref
from algorithms.steps.formulas import Values, Variable, sum_over
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.recurrences import recurrence


class RelativeFrequencies:
    """The probabilities that make a treebank most likely."""

    @recurrence(COUNT)
    def count(self, rule: Rule, trees: int) -> Expression:
        """f(rule): how often a rule stands in the first so many trees."""
        before = self.count(rule, trees - 1)
        here = Constant(self.trees[trees - 1].rules.count(rule))
        return before + here if before.value else here

    @recurrence(TOTAL)
    def total(self, category: str) -> Expression:
        """f(A): how often a category occurs."""
        return sum_over("", self._rules_of(category), lambda rule: self.count(rule, len(self.trees)))

    @recurrence(RULE)
    def probability(self, rule: Rule) -> Expression:
        """p(rule): its share of the rules that have its left side."""
        return self.count(rule, len(self.trees)) / self.total(rule.left)

    def __init__(self, grammar: CountedGrammar, trees: Sequence[Tree]) -> None:
        self.grammar = grammar
        self.trees = trees
        self._rules = grammar.rules

    def _rules_of(self, category: str) -> Values[Rule]:
        numbers = self._rules.of_category[category]
        any_rule: Any = Variable(f"{category} → {any_part(self._rules.categories)}…")
        return Values(
            self._rules.with_left_side(category),
            general=any_rule,
            label=lambda rule: str(self._rules.numbers[rule] - numbers[0]),
            heading=lambda rule: shown(self._rules.text(rule)),
            scores=self.grammar.logs[numbers] + math.log(self.grammar.totals[category]),
        )

    @cached_property
    def trees_with(self) -> dict[Rule, list[int]]:
        """For each rule, the place of a tree for each time that the tree has the rule."""
        places = defaultdict(list)
        for place, tree in enumerate(self.trees):
            for rule in tree.rules:
                places[rule].append(place)
        return dict(places)

    # The values come from the grammar, which has counted all the trees at once.

    @count.kernel
    def _count_in_index(self, rule: Rule, trees: int) -> int:
        return bisect_left(self.trees_with[rule], trees)

    @total.kernel
    def _total_in_grammar(self, category: str) -> Ref:
        return self.grammar.total(category)

    @probability.kernel
    def _rule_in_grammar(self, rule: Rule) -> Ref:
        return self.grammar.ref(rule)

    # A rule is written as its text. A count that is not final is also named by the last tree that added to it: f_≤3.

    @count.name
    def _name_of_count(self, rule: Rule | Variable, trees: int) -> Quantity:
        if isinstance(rule, Variable):
            return COUNT(rule)
        places = self.trees_with[rule]
        count = bisect_left(places, trees)
        if count == len(places):
            return COUNT(self._rules.text(rule), key=rule)
        last_tree = places[count - 1] + 1 if count else 0
        return COUNT(self._rules.text(rule), index=[f"≤{last_tree}"], key=rule)

    @probability.name
    def _name_of_probability(self, rule: Rule) -> Quantity:
        return RULE(self._rules.text(rule), key=rule)

    @count.read
    def _indices_of_count(self, quantity: Quantity) -> tuple[Rule, int] | None:
        rule = quantity.key
        if not isinstance(rule, Rule) or rule not in self.grammar.counts:
            return None
        if not quantity.index:
            return rule, self.trees_with[rule][-1] + 1
        trees = quantity.index[0].removeprefix("≤")
        return (rule, int(trees)) if trees.isdecimal() else None

    @probability.read
    def _indices_of_probability(self, quantity: Quantity) -> tuple[Rule] | None:
        return (quantity.key,) if isinstance(quantity.key, Rule) else None
