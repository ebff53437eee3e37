"""Smoothing with backoff: the probability p(w | C) of an outcome w after a context C. C′ is C without its first symbol.

Each method is the formula of a recurrence, and the formulas call the recurrences by their letters: `p`, `r`, `alpha`
and `delta`, and from `backoff_counts.py` the counts `f`, `f_total` for f(C, ·), `n`, `N1`, `N2` and `B`.
"""

from algorithms.engines.arrays import logs
from algorithms.engines.backoff.counts import Context
from algorithms.engines.backoff.estimator import ABSOLUTE, ADD, INTERPOLATED, KATZ, KNESER_NEY, NONE, Backoff
from algorithms.ngrams.backoff_counts import BackoffCounts, how_many
from algorithms.ngrams.backoff_names import Phrasing
from algorithms.steps.expressions import Constant, Expression
from algorithms.steps.formulas import Values, sum_over
from algorithms.steps.recurrences import Recurrence


class InterpolatedBackoff(BackoffCounts):
    """The lecture's method. The other methods follow below, and each changes some of its formulas."""

    def probability(self, context: Context, w: str) -> Expression:
        """p(w | C): the discounted frequency of w, plus its part of what the discounts have set free."""
        if not self.was_seen(context):
            return self.p_shorter(context, w)
        if not self.is_discounted(context):
            return self.f(context, w) / self.f_total(context)
        return self.r(context, w) + self.alpha(context) * self.p_shorter(context, w)

    def discounted(self, context: Context, w: str) -> Expression:
        """r(w | C): the relative frequency of w, with the discount taken off its count. A count of 0 stays 0."""
        if not self.was_seen(context):
            return Constant(0)
        if not self.is_discounted(context) or not self.was_seen_with(context, w):
            return self.f(context, w) / self.f_total(context)
        return (self.f(context, w) - self.delta(len(context))) / self.f_total(context)

    def weight(self, context: Context) -> Expression:
        """α(C): the mass that is set free, since each of the n(C) outcomes that were seen gives up δ."""
        if not self.is_discounted(context):
            return Constant(1 if self.smoothing.backs_off and not self.was_seen(context) else 0)
        return self.delta(len(context)) * self.n(context) / self.f_total(context)

    def discount(self, length: int) -> Expression:
        """δ, for all contexts of one length. N₁ of their counts are 1, and N₂ are 2."""
        if not self.smoothing.discounts(length):
            return Constant(0)
        if not self.has_rare_counts(length):
            return Constant(1) / 2
        return self.N1(length) / (self.N1(length) + 2 * self.N2(length))

    def p_shorter(self, context: Context, w: str) -> Expression:
        """p(w | C′). Where there is no shorter context, all B outcomes are equally likely."""
        if context and self.smoothing.backs_off:
            return self.p(context[1:], w)
        return 1 / self.B()

    def __init__(self, engine: Backoff, phrasing: Phrasing) -> None:
        """The values come from the engine, which computes them for all contexts of a length at once."""
        super().__init__(engine, phrasing)
        names = self.names
        self.p = names.by_outcome(phrasing.probability, self.probability, kernel=engine.probability)
        self.r = names.by_outcome(names.discounted, self.discounted, kernel=engine.discounted)
        self.alpha = names.by_context(names.weight, self.weight, kernel=engine.weight)
        self.delta = Recurrence(
            names.discount,
            self.discount,
            kernel=lambda length: engine.estimates[length].discount,
            name=names.of_discount,
            read=names.read_length,
        )


class Unsmoothed(InterpolatedBackoff):
    """Relative frequencies: nothing is discounted, and so whatever was not seen has probability 0."""

    def probability(self, context: Context, w: str) -> Expression:
        if not self.was_seen(context):
            return Constant(0)
        return self.f(context, w) / self.f_total(context)


class AddLambda(InterpolatedBackoff):
    """λ is added to the count of each of the B outcomes. Its r and α serve only to compare it with other methods."""

    def probability(self, context: Context, w: str) -> Expression:
        return (self.f(context, w) + self.added) / (self.f_total(context) + self.added * self.B())

    def discounted(self, context: Context, w: str) -> Expression:
        return self.f(context, w) / (self.f_total(context) + self.added * self.B())

    def weight(self, context: Context) -> Expression:
        return self.added * self.B() / (self.f_total(context) + self.added * self.B())


class AbsoluteDiscounting(InterpolatedBackoff):
    """What the discounts set free is shared evenly among the B − n(C) unseen outcomes. No shorter context is used."""

    def probability(self, context: Context, w: str) -> Expression:
        if not self.was_seen(context):
            return Constant(0)
        if self.was_seen_with(context, w) or not self.is_discounted(context):
            return self.discounted(context, w)
        unseen = self.B() - self.n(context)
        return self.delta(len(context)) * self.n(context) / (unseen * self.f_total(context))

    def weight(self, context: Context) -> Expression:
        if not self.is_discounted(context):
            return super().weight(context)
        return super().weight(context) / (1 - self.n(context) / self.B())


class KatzBackoff(InterpolatedBackoff):
    """Only the outcomes that were not seen back off. So α is scaled up, by what the seen ones would have got."""

    def probability(self, context: Context, w: str) -> Expression:
        if self.engine.is_full(context) and self.smoothing.discounts(len(context)):
            return self.discounted(context, w)
        if not self.is_discounted(context):
            return super().probability(context, w)
        if self.was_seen_with(context, w):
            return self.r(context, w)
        return self.alpha(context) * self.p_shorter(context, w)

    def weight(self, context: Context) -> Expression:
        if not self.is_discounted(context):
            return super().weight(context)
        return super().weight(context) / (1 - self.s(context))

    def covered(self, context: Context) -> Expression:
        """s(C): what the shorter context gives to the outcomes that were seen after C."""
        if not context:
            return self.n(context) / self.B()
        shares = self.engine.distributions([context[1:]])[0, self.engine.seen_columns(context)]
        seen = Values(self.engine.seen(context), scores=logs(shares))
        return sum_over(self.phrasing.variable, seen, lambda w: self.p_shorter(context, w))

    def __init__(self, engine: Backoff, phrasing: Phrasing) -> None:
        super().__init__(engine, phrasing)
        self.s = self.names.by_context(self.names.covered, self.covered, kernel=engine.covered)


class KneserNey(InterpolatedBackoff):
    """Interpolated backoff, in which a shorter context counts an outcome's different contexts, not its occurrences."""

    def shorter_count(self, context: Context, w: str) -> Expression:
        """f*(C′, w): after how many different longer contexts w was seen."""
        return how_many("C", self.engine.longer_contexts(context, w), label=self.names.text)


_METHODS: dict[str, type[InterpolatedBackoff]] = {
    NONE: Unsmoothed,
    ADD: AddLambda,
    ABSOLUTE: AbsoluteDiscounting,
    KATZ: KatzBackoff,
    INTERPOLATED: InterpolatedBackoff,
    KNESER_NEY: KneserNey,
}


def formulas_for(engine: Backoff, phrasing: Phrasing) -> InterpolatedBackoff:
    """The recurrences of the method that this engine smooths with."""
    return _METHODS[engine.smoothing.method](engine, phrasing)
