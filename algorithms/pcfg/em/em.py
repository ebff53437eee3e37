"""EM for a grammar (the inside-outside training): the formulas of one iteration. `em_run.py` puts them in order."""

from collections.abc import Sequence

from algorithms.engines.arrays import logs
from algorithms.engines.forest.rules import Rule
from algorithms.learning.reestimation import Reestimation, count_recurrence, probability_recurrence, total_recurrence
from algorithms.pcfg.em.expectations import Expectations
from algorithms.pcfg.em.models import Models
from algorithms.pcfg.em.training import ALIKE
from algorithms.pcfg.models.counted import TOTAL
from algorithms.pcfg.models.grammar import COUNT, RULE
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.formulas import Values, Variable, sum_over
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, shown


class GrammarEm(Reestimation[str, Rule]):
    """The rules of one category are a distribution."""

    @count_recurrence
    def count(self, rule: Rule) -> Expression:
        """The E-step: f(rule) = Σ over the sentences W of f_W(rule), which inside-outside gives as a sum of γ.

        If all parses count alike, a sentence is weighted by N_W, the number of its parses.
        """
        sentences = self.expectations.sentences_with(rule)
        f = self.expectations.sentence_count
        if self._weighting == ALIKE:
            return sum_over("W", sentences, lambda w: self.expectations.parses(w) * f(rule, w))
        return sum_over("W", sentences, lambda w: f(rule, w))

    @total_recurrence
    def total(self, category: str) -> Expression:
        """f(A) = Σ f(A → X…), over all the rules of A."""
        return sum_over("", self._rules_to_add(category), self.count)

    @probability_recurrence
    def probability(self, rule: Rule) -> Expression:
        """The M-step: p(A → X…) = f(A → X…) / f(A). A category that got no counts stays as it was."""
        if self.total(rule.left).value == 0:
            return self.old_probability(rule)
        return self.count(rule) / self.total(rule.left)

    def __init__(self, models: Models, iteration: int) -> None:
        self.expectations = Expectations(models, iteration - 1)
        self._models = models
        self._iteration = iteration
        self._totals: dict[str, float] = {}
        self._stamp = (str(iteration),)
        self._rules = models.training.rules
        self._weighting = models.training.method.name
        self.givens = [category for category, numbers in self._rules.of_category.items() if numbers]

    def events(self, category: str) -> Sequence[Rule]:
        numbers = self._rules.of_category[category]
        return Lazy(
            len(numbers),
            make=lambda place: self._rules.rules[numbers[place]],
            place=lambda rule: numbers.index(self._rules.numbers[rule]),
        )

    def _rules_to_add(self, category: str) -> Values[Rule]:
        return Values(
            self.events(category),
            general=Rule(category, (Variable("X…"),)),
            label=lambda rule: shown(self._rules.text(rule)),
            scores=logs(self.expectations.counts[self._rules.of_category[category]]),
        )

    def old_probability(self, rule: Rule) -> Ref:
        return self._models.grammar(self._iteration - 1).ref(rule)

    # The values come from `training.py`, which does an iteration for a whole corpus at once.

    def count_value(self, rule: Rule) -> float:
        return float(self.expectations.counts[self._rules.numbers[rule]])

    def total_value(self, category: str) -> float:
        if category not in self._totals:
            self._totals[category] = float(self.expectations.counts[self._rules.of_category[category]].sum())
        return self._totals[category]

    def probability_value(self, rule: Rule) -> Ref:
        return self._models.grammar(self._iteration).ref(rule)

    # The subscript of each quantity is the number of the iteration.

    def count_name(self, rule: Rule) -> Quantity:
        return COUNT(self._rules.text(rule), index=self._stamp, key=rule)

    def total_name(self, category: str) -> Quantity:
        return TOTAL(category, index=self._stamp)

    def probability_name(self, rule: Rule) -> Quantity:
        return RULE(self._rules.text(rule), index=self._stamp, key=rule)

    def event_of(self, quantity: Quantity) -> Rule | None:
        if not isinstance(quantity.key, Rule) or quantity.index != self._stamp:
            return None
        return quantity.key if quantity.key in self._rules.numbers else None

    def given_of(self, quantity: Quantity) -> str | None:
        if quantity.symbol == TOTAL and quantity.arguments:
            return str(quantity.arguments[0])
        rule = self.event_of(quantity)
        return None if rule is None else rule.left
