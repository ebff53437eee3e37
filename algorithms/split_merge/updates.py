"""The formulas that every move of split and merge shares, and those of its start and of its smoothing.

Each move makes new counts in its own way. The new probabilities are then their relative frequencies.
"""

from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from algorithms.engines.arrays import logs
from algorithms.engines.forest.rules import Rule, Word
from algorithms.language import tr
from algorithms.learning.reestimation import Reestimation, count_recurrence, probability_recurrence, total_recurrence
from algorithms.pcfg.models.grammar import COUNT, RULE
from algorithms.split_merge.model import ANY, Cell, Library, Subsymbol
from algorithms.steps.expressions import Expression, Ref, plus
from algorithms.steps.formulas import Values, Variable, is_general, sum_over
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol, shown

_WEIGHT = Symbol("smoothing", "λ", probability=False)


class Update(Reestimation[Subsymbol, Cell]):
    """How one grammar comes from the one before. A subclass adds the formula of the `count`."""

    @total_recurrence
    def total(self, left: Subsymbol) -> Expression:
        """f(A/x) = Σ f(A/x → …), over all the rules of the subsymbol."""
        return sum_over("", self._rules_to_add(left), self.new.count)

    @probability_recurrence
    def probability(self, rule: Cell) -> Expression:
        """p(A/x → …) = f(A/x → …) / f(A/x). A subsymbol that got no counts stays as it was."""
        if self.total(rule.left).value == 0:
            return Ref(RULE(self.new.text(rule), index=[tr("before")]), self.new.rule(rule).value)
        return self.count(rule) / self.total(rule.left)

    def __init__(self, library: Library, number: int) -> None:
        """`number` is that of the new grammar."""
        self.library = library
        self.number = number
        self.new = library.model(number)
        self.old = library.model(max(number - 1, 0))
        self.givens = self.new.subsymbols

    def events(self, left: Subsymbol) -> Sequence[Cell]:
        return Lazy(
            int(self.new.layout.widths[left.category]),
            make=lambda column: Cell(left.category, left.row, column),
            place=lambda rule: rule.column if rule.left == left else None,
        )

    def _rules_to_add(self, left: Subsymbol) -> Values[Cell]:
        category, row = left
        counts = self.new.grammar.matrices[category][row] * self.new.digest.totals[category][row]
        return Values(
            self.events(left),
            general=Cell(category, row, ANY),
            label=lambda rule: shown(self.new.text(rule)),
            scores=logs(counts),
        )

    # The values and the names are those of the new grammar, which the engine has computed.

    def count_value(self, rule: Cell) -> Ref:
        return self.new.count(rule)

    def total_value(self, left: Subsymbol) -> Ref:
        return self.new.total(*left)

    def probability_value(self, rule: Cell) -> Ref:
        return self.new.rule(rule)

    def count_name(self, rule: Cell) -> Quantity:
        return self.new.name(COUNT, rule)

    def total_name(self, left: Subsymbol) -> Quantity:
        return self.new.total(*left).quantity

    def probability_name(self, rule: Cell) -> Quantity:
        return self.new.name(RULE, rule)

    def event_of(self, quantity: Quantity) -> Cell | None:
        if not isinstance(quantity.key, Cell) or quantity.index != self.new.stamp:
            return None
        return quantity.key if self.new.has(quantity.key) else None

    def given_of(self, quantity: Quantity) -> Subsymbol | None:
        if isinstance(quantity.key, Subsymbol):
            return quantity.key
        rule = self.event_of(quantity)
        return None if rule is None else rule.left


class Counting(Update):
    """The unsplit grammar is counted from the binarised trees."""

    @count_recurrence
    def count(self, rule: Cell) -> Expression:
        """A rule has its count in the treebank. A class of rare words has the sum of the counts of its words w."""
        return sum_over("w", self._treebank_rules(rule), self._treebank_count)

    def is_class(self, rule: Cell) -> bool:
        """Whether a rule produces a class of rare words."""
        return self.new.layout.spelt(*rule) not in self.library.training.coarse.counts

    def _treebank_rules(self, cell: Cell) -> Values[Rule]:
        coarse = self.library.training.coarse
        rule = self.new.layout.spelt(*cell)
        rules = [rule]
        if self.is_class(cell):
            token = self.new.layout.skeleton.token
            words = (coarse.rules.rules[number].word for number in coarse.rules.of_category[rule.left])
            rules = [Rule(rule.left, (Word(word),)) for word in words if word and token(word) == rule.word]

        def text(counted: Rule) -> str:
            return shown(coarse.rules.text(counted))

        scores = np.log([coarse.counts[counted] for counted in rules])
        return Values(rules, general=Rule(rule.left, (Variable("w"),)), label=text, heading=text, scores=scores)

    def _treebank_count(self, rule: Rule) -> Ref:
        if is_general(rule):
            return Ref(COUNT(f"{rule.left} → w"))
        coarse = self.library.training.coarse
        return Ref.exactly(COUNT(coarse.rules.text(rule), key=rule), coarse.counts[rule])


class Smoothing(Update):
    """Here the probabilities come first, and the counts follow from them."""

    @probability_recurrence
    def probability(self, rule: Cell) -> Expression:
        """p = (1 − λ) · p + λ · the mean of p over all the subsymbols of the rule's mother."""
        siblings = [rule._replace(row=row) for row in range(self.new.layout.sizes[rule.category])]
        if len(siblings) == 1:
            return self.old.rule(rule)
        mean = plus(*map(self.old.rule, siblings)) / len(siblings)
        weight = self._weight(rule.category)
        return (1 - weight) * self.old.rule(rule) + weight * mean

    @count_recurrence
    def count(self, rule: Cell) -> Expression:
        """f = p · f(A/x). The next split shares these counts out."""
        return self.probability(rule) * self.total(rule.left)

    def _weight(self, category: int) -> Ref:
        weight = self.library.training.settings.smoothing.of(self.new.layout, category)
        return Ref(_WEIGHT(), Decimal(repr(weight)))
