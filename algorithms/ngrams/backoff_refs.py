"""The numbers of a backoff estimator, with the names that they have in steps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from algorithms.engines.backoff.counts import Context
from algorithms.engines.backoff.estimator import KNESER_NEY, Backoff
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Form, Role, Symbol
from algorithms.steps.tables import Label


@dataclass(frozen=True)
class Phrasing:
    """How one use of the estimator speaks of itself."""

    prefix: str
    """Sets the names of its counts apart from another estimator's in the same run."""
    probability: Symbol
    """Its subscript, if it has one, goes on all the estimator's letters."""
    variable: str
    label: Callable[[Context], Label]
    """A context as it stands in a formula."""
    phrase: Callable[[Context], Caption]
    """A context as it stands in a caption: "after DT", "for words that end in -ing"."""
    occurrences: Callable[[Context, str], Sequence[tuple[str, int]]] | None
    """Where a longest context was counted with an outcome: each place, and how often. None if counts were typed."""


class BackoffRefs:
    def __init__(self, backoff: Backoff, phrasing: Phrasing) -> None:
        self.backoff, self.phrasing, self.smoothing = backoff, phrasing, backoff.smoothing
        role = phrasing.probability.role
        self.count_symbol, self.starred = self.symbol("count", "f", role), self.symbol("continuations", "f*", role)
        self.total_symbol = replace(self.symbol("total", "f"), form=Form.TOTAL)
        self.starred_total = replace(self.total_symbol, spelling="f*")
        self.weight_symbol = self.symbol("backoff", "α")
        self._types, self._covered = self.symbol("types", "n"), self.symbol("covered", "s", probability=True)
        self.rare_symbols = self.symbol("once", "N₁"), self.symbol("twice", "N₂")
        self.discount_symbol, self._discounted = (
            self.symbol("discount", "δ"),
            self.symbol("discounted", "r", probability=True),
        )
        self.added = Ref.exactly(self.symbol("lambda", "λ", Role.EMISSION)(), self.smoothing.added)
        self.size = Ref.exactly(self.symbol("vocabulary", "B", Role.EMISSION)(key=0), backoff.size)

    def symbol(self, name: str, letter: str, role: Role = Role.EARLIER, probability: bool = False) -> Symbol:
        subscript = self.phrasing.probability.subscript
        return Symbol(self.phrasing.prefix + name, letter, role, probability, subscript=subscript)

    def counts_contexts(self, length: int) -> bool:
        """Whether the counts of a length say in how many different contexts an outcome occurs, not how often."""
        return self.smoothing.method == KNESER_NEY and length < self.backoff.order

    def counter(self, length: int) -> Symbol:
        """f, or f* where a count is one of different contexts."""
        return self.starred if self.counts_contexts(length) else self.count_symbol

    def count(self, context: Context, outcome: str) -> Ref:
        quantity = self.counter(len(context))(*self.phrasing.label(context), outcome, key=context)
        return Ref.exactly(quantity, self.backoff.count(context, outcome))

    def total(self, context: Context) -> Ref:
        symbol = self.starred_total if self.counts_contexts(len(context)) else self.total_symbol
        return Ref.exactly(symbol(*self.phrasing.label(context), key=context), self.backoff.total(context))

    def types(self, context: Context) -> Ref:
        return Ref.exactly(self._types(*self.phrasing.label(context), key=context), self.backoff.types(context))

    def rare(self, length: int, times: int) -> Ref:
        level = self.backoff.levels[length]
        return Ref.exactly(self.rare_symbols[times - 1](length, key=length), level.once if times == 1 else level.twice)

    def discount(self, length: int) -> Ref:
        quantity = self.discount_symbol(index=[str(length)], key=length)
        return Ref.exactly(quantity, self.backoff.estimates[length].discount)

    def discounted(self, context: Context, outcome: str) -> Ref:
        quantity = self._discounted(outcome, given=self.phrasing.label(context), key=context)
        return Ref(quantity, Decimal(self.backoff.discounted(context, outcome)))

    def covered(self, context: Context) -> Ref:
        share = self.backoff.estimates[len(context)].covered[self.backoff.counts.row(context)]
        return Ref(
            self._covered(*self.phrasing.label(context), key=context),
            Decimal(share * bool(self.backoff.total(context))),
        )

    def weight(self, context: Context) -> Ref:
        return Ref(
            self.weight_symbol(*self.phrasing.label(context), key=context), Decimal(self.backoff.weight(context))
        )

    def probability(self, context: Context, outcome: str) -> Ref:
        quantity = self.phrasing.probability(outcome, given=self.phrasing.label(context), key=context)
        return Ref(quantity, Decimal(self.backoff.probability(context, outcome)))
