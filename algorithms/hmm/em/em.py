"""EM for a hidden Markov model (Baum-Welch): the formulas of one iteration. `em_run.py` puts its steps in order."""

from collections.abc import Sequence

from algorithms.engines.arrays import logs
from algorithms.hmm.em.expectations import Expectations
from algorithms.hmm.em.families import Family, Pair
from algorithms.hmm.em.models import Models
from algorithms.learning.reestimation import Reestimation, count_recurrence, probability_recurrence, total_recurrence
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.formulas import Values, Variable, sum_over
from algorithms.steps.quantities import TO, Quantity
from algorithms.steps.tables import Label


class HmmEm(Reestimation[Label, Pair]):
    """EM for one family of parameters: the transitions p(t | t′), or the emissions p(w | t)."""

    @count_recurrence
    def count(self, pair: Pair) -> Expression:
        """The E-step: an expected count is a sum of γ, over the positions i of all sentences W.

        f(t, w) = Σ γ(t, i), where word i is w
        f(t′, t) = Σ γ(t′→t, i)
        """
        gamma = self.expectations.gamma
        if self.family.is_emission:
            (tag,), word = pair
            gammas = sum_over("i, W", self.expectations.places_of_word(tag, word), lambda place: gamma((tag,), place))
            return gammas.with_limits(Caption("i, W : w_i = {word}", word=word))
        context, tag = pair
        edge = (*context, TO, tag)
        return sum_over("i, W", self.expectations.places_of_edge(context, tag), lambda place: gamma(edge, place))

    @total_recurrence
    def total(self, given: Label) -> Expression:
        """f(t) = Σ over w of f(t, w), and f(t′, ·) = Σ over t of f(t′, t)."""
        return sum_over(self.family.variable, self._pairs_to_add(given), self.count)

    @probability_recurrence
    def probability(self, pair: Pair) -> Expression:
        """The M-step: a probability is a relative frequency. A row that got no counts stays as it was.

        p(w | t) = f(t, w) / f(t)
        p(t | t′) = f(t′, t) / f(t′, ·)
        """
        if self.total(pair.given).value == 0:
            return self.old_probability(pair)
        return self.count(pair) / self.total(pair.given)

    def __init__(self, family: Family, expectations: Expectations, models: Models, iteration: int) -> None:
        self.family = family
        self.expectations = expectations
        self.givens = family.givens
        self._models = models
        self._iteration = iteration
        self._totals: dict[Label, float] = {}

    def events(self, given: Label) -> Sequence[Pair]:
        return self.family.pairs(given)

    def _pairs_to_add(self, given: Label) -> Values[Pair]:
        counts = self.family.row(self.expectations.counts, given)[self.family.support[given]]
        any_pair = Pair(given, Variable(self.family.variable))
        return Values(self.events(given), general=any_pair, label=lambda pair: pair.outcome, scores=logs(counts))

    def old_probability(self, pair: Pair) -> Ref:
        return self.family.parameter(self._models.model(self._iteration - 1), pair)

    # The values come from `training.py`, which does an iteration for a whole corpus at once.

    def count_value(self, pair: Pair) -> float:
        return self.family.value(self.expectations.counts, pair)

    def total_value(self, given: Label) -> float:
        if given not in self._totals:
            self._totals[given] = float(self.family.row(self.expectations.counts, given).sum())
        return self._totals[given]

    def probability_value(self, pair: Pair) -> Ref:
        return self.family.parameter(self._models.model(self._iteration), pair)

    # The subscript of each quantity is the number of the iteration.

    def count_name(self, pair: Pair) -> Quantity:
        return self.family.count_name(pair, self._iteration)

    def total_name(self, given: Label) -> Quantity:
        return self.family.total(*given, index=[str(self._iteration)])

    def probability_name(self, pair: Pair) -> Quantity:
        return self.family.probability_name(pair, self._iteration)

    def event_of(self, quantity: Quantity) -> Pair | None:
        return self.family.pair_of(quantity)

    def given_of(self, quantity: Quantity) -> Label | None:
        return self.family.given_of(quantity)
