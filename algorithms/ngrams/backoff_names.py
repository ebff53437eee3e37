"""The names of a backoff estimator's quantities, which differ a little between n-grams, tags, endings and classes.

A context is not always written as it stands: the tagger writes ("i", "n", "g", "x") as x…ing. So each quantity keeps
its context, or its length of context, as its `key`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from algorithms.engines.backoff.counts import Context
from algorithms.engines.backoff.estimator import KNESER_NEY, Backoff
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression
from algorithms.steps.formulas import Variable
from algorithms.steps.quantities import Form, Quantity, Role, Symbol
from algorithms.steps.recurrences import Computed, Recurrence
from algorithms.steps.tables import Label

OWN_SHARE = Role.PATH
"""The colour of r, which a context keeps of its own counts. What it passes on has the colour of the probability."""
ANY_CONTEXT: Context = (Variable("C"),)
"""What stands for a context in a general term."""


class Occurrence(NamedTuple):
    """A place in a corpus where something was counted."""

    place: str
    """A word, or the number of a sentence with a quotation: "3: the dog barks"."""
    times: int


@dataclass(frozen=True)
class Phrasing:
    """The symbols and the words with which one use of the estimator is described."""

    probability: Symbol
    """The symbol of p(w | C). Its subscript, if it has one, goes on all the estimator's letters."""
    variable: str
    """The letter for an outcome."""
    phrase: Callable[[Context], Caption]
    """A context as it stands in a caption: "after DT", "for words that end in -ing"."""
    occurrences: Callable[[Context, str], Sequence[Occurrence]] | None
    """Where a longest context was counted with an outcome. It is None if the counts were typed."""
    label: Callable[[Context], Label] = tuple
    """A context as it stands in a formula."""
    prefix: str = ""
    """It sets the names of the counts apart from those of another estimator in the same run."""
    count_role: Role | None = None
    """The colour of the counts, if it is not that of the probability."""


class BackoffNames:
    """The symbols of one estimator, the quantity `of` some indices, and the indices that are `read` off a quantity.

    Reading gives None for a quantity that has no formula here. It may have been typed, or it may belong to another
    method or order, from before an edit.
    """

    def __init__(self, engine: Backoff, phrasing: Phrasing) -> None:
        self._engine = engine
        self._phrasing = phrasing
        role = phrasing.probability.role
        counted = phrasing.count_role or role
        self.occurrences = self.symbol("occurrences", "f", counted)
        self.count = self.symbol("count", "f", counted)
        self.continuations = self.symbol("continuations", "f*", counted)
        self.total = replace(self.symbol("total", "f", counted), form=Form.TOTAL)
        self.continuation_total = replace(self.total, spelling="f*")
        self.tokens = self.symbol("tokens", "N")
        self.types = self.symbol("types", "n", counted)
        self.once = self.symbol("once", "N₁", counted)
        self.twice = self.symbol("twice", "N₂", counted)
        self.size = self.symbol("vocabulary", "B", role)
        self.added = self.symbol("lambda", "λ", role)
        self.discount = self.symbol("discount", "δ", role)
        self.discounted = self.symbol("discounted", "r", OWN_SHARE, probability=True)
        self.covered = self.symbol("covered", "s", role, probability=True)
        self.weight = self.symbol("backoff", "α", role)

    def symbol(self, name: str, letter: str, role: Role = Role.EARLIER, probability: bool = False) -> Symbol:
        """A symbol with the estimator's prefix and subscript."""
        subscript = self._phrasing.probability.subscript
        return Symbol(self._phrasing.prefix + name, letter, role, probability, subscript=subscript)

    def text(self, context: Context) -> str:
        """A context as the label of a term."""
        return " ".join(self._phrasing.label(context))

    def counts_contexts(self, length: int) -> bool:
        """Whether the counts of a length say in how many different contexts an outcome occurs, and not how often."""
        return self._engine.smoothing.method == KNESER_NEY and length < self._engine.order

    def by_outcome(
        self, symbol: Symbol, formula: Callable[[Context, str], Expression], kernel: Callable[[Context, str], Computed]
    ) -> Recurrence[Context, str]:
        """A recurrence whose quantities are written like p(w | C)."""

        def name(context: Context, w: str) -> Quantity:
            return symbol(w, given=self._phrasing.label(context), key=context)

        return Recurrence(symbol, formula, kernel=kernel, name=name, read=self._read_outcome)

    def by_pair(
        self, symbol: Symbol, formula: Callable[[Context, str], Expression], kernel: Callable[[Context, str], Computed]
    ) -> Recurrence[Context, str]:
        """A recurrence whose quantities are written like f(C, w)."""

        def name(context: Context, w: str) -> Quantity:
            return symbol(*self._phrasing.label(context), w, key=context)

        return Recurrence(symbol, formula, kernel=kernel, name=name, read=self._read_outcome)

    def by_context(
        self, symbol: Symbol, formula: Callable[[Context], Expression], kernel: Callable[[Context], Computed]
    ) -> Recurrence[Context]:
        """A recurrence whose quantities are written like α(C)."""

        def name(context: Context) -> Quantity:
            return symbol(*self._phrasing.label(context), key=context)

        return Recurrence(symbol, formula, kernel=kernel, name=name, read=self._read_context)

    def by_length(
        self, symbol: Symbol, formula: Callable[[int], Expression], kernel: Callable[[int], Computed]
    ) -> Recurrence[int]:
        """A recurrence that has a quantity for each length of context, written like N₁(2)."""

        def name(length: int) -> Quantity:
            return symbol(length, key=length)

        return Recurrence(symbol, formula, kernel=kernel, name=name, read=self.read_length)

    def of_count(self, context: Context, w: str) -> Quantity:
        if context is ANY_CONTEXT:
            return self.count(*context, w)
        return self._count_symbol(context)(*self._phrasing.label(context), w, key=context)

    def of_total(self, context: Context) -> Quantity:
        return self._total_symbol(context)(*self._phrasing.label(context), key=context)

    def of_discount(self, length: int) -> Quantity:
        return self.discount(index=[str(length)], key=length)

    def read_count(self, quantity: Quantity) -> tuple[Context, str] | None:
        context = self._context_of(quantity)
        if context is None or quantity.symbol != self._count_symbol(context):
            return None
        was_typed = len(context) == self._engine.order and self._phrasing.occurrences is None
        return None if was_typed else self._read_outcome(quantity)

    def read_total(self, quantity: Quantity) -> tuple[Context] | None:
        context = self._context_of(quantity)
        if context is None or quantity.symbol != self._total_symbol(context):
            return None
        return (context,)

    def read_length(self, quantity: Quantity) -> tuple[int] | None:
        length = quantity.key
        was_typed = self._engine.smoothing.discount is not None
        if was_typed or not isinstance(length, int) or length not in self._engine.estimates:
            return None
        return (length,)

    def read_size(self, quantity: Quantity) -> tuple[()] | None:
        was_typed = bool(self._engine.smoothing.vocabulary)
        return None if was_typed else ()

    def _read_context(self, quantity: Quantity) -> tuple[Context] | None:
        context = self._context_of(quantity)
        return None if context is None else (context,)

    def _read_outcome(self, quantity: Quantity) -> tuple[Context, str] | None:
        context = self._context_of(quantity)
        return None if context is None else (context, str(quantity.arguments[-1]))

    def _context_of(self, quantity: Quantity) -> Context | None:
        context = quantity.key
        return context if isinstance(context, tuple) and len(context) in self._engine.estimates else None

    def _count_symbol(self, context: Context) -> Symbol:
        return self.continuations if self.counts_contexts(len(context)) else self.count

    def _total_symbol(self, context: Context) -> Symbol:
        return self.continuation_total if self.counts_contexts(len(context)) else self.total
