"""A backoff estimator's steps in order, and the tables and the chain in which they are seen."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from algorithms.engines.backoff.counts import Context
from algorithms.engines.backoff.estimator import KATZ
from algorithms.language import mark, tr
from algorithms.ngrams.backoff import ExplainedBackoff
from algorithms.steps.captions import Caption
from algorithms.steps.derivations import Section
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import START, Quantity, Role, Symbol
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Entry, Label, Table, table_of

TOTAL_COLUMN, WEIGHT_COLUMN = "Σ", "α"


@dataclass(frozen=True)
class Link:
    """One level of a backoff chain."""

    phrase: Caption
    count: Ref
    total: Ref
    discounted: Ref | None
    weight: Ref | None
    probability: Ref
    own: float
    """The part of the probability that comes from this level's counts."""


@dataclass(frozen=True, eq=False)
class ChainScene(Scene):
    outcome: str
    links: Sequence[Link]
    """From the shortest context to the longest."""
    name = "chain"
    title = mark("Backoff chain")


class ShownBackoff(ExplainedBackoff):
    def _has_weight(self, context: Context) -> bool:
        return self.smoothing.backs_off and self.smoothing.discounts(len(context)) and bool(self.backoff.total(context))

    def _levels_behind(self, context: Context) -> list[Context]:
        """The contexts that a probability draws on, from the one at which backing off ends."""
        lengths = [length for length in self.backoff.estimates if length <= len(context)]
        levels = [context[len(context) - length :] for length in lengths]
        shortest = self.smoothing.shortest
        if shortest and len(context) >= shortest and self.backoff.total(context[-shortest:]):
            return [level for level in levels if len(level) >= shortest]
        return levels

    def chain(self, context: Context, outcome: str) -> tuple[Section, ChainScene]:
        """One probability from the shortest context up: its steps, and their picture."""
        links = {}
        for level in self._levels_behind(context):
            smoothed, seen = self._has_weight(level), bool(self.backoff.count(level, outcome))
            links[level] = Link(
                self.phrasing.phrase(level),
                self.count(level, outcome),
                self.total(level),
                self.discounted(level, outcome) if smoothed and (seen or self.smoothing.interpolates) else None,
                self.weight(level) if smoothed and (not seen or self.smoothing.interpolates) else None,
                self.probability(level, outcome),
                self.backoff.discounted(level, outcome),
            )

        def quantities(level: Context) -> list[Quantity]:
            link = links[level]
            return [ref.quantity for ref in (link.discounted, link.weight, link.probability) if ref]

        return Section(tr("back off"), list(links), quantities), ChainScene(outcome, list(links.values()))

    def contexts(self, lengths: Sequence[int]) -> list[Context]:
        """The contexts that were seen, by length; those at the start of a sentence first."""
        levels = map(self.backoff.contexts, lengths)
        return [context for own in levels for context in sorted(own, key=lambda each: (-each.count(START), each))]

    def counting(self, title: str, contexts: Sequence[Context], among: Collection[str] | None = None) -> Section:
        """The counts that were not typed, perhaps only `among` some outcomes, and each context's total."""

        def quantities(context: Context) -> list[Quantity]:
            counts = [
                self.count(context, each) for each in self.backoff.seen(context) if among is None or each in among
            ]
            return [ref.quantity for ref in (*counts, self.total(context)) if self.defines(ref.quantity)]

        return Section(
            title, contexts, quantities, None if among else [self.backoff.types(each) + 1 for each in contexts]
        )

    @property
    def discounted_lengths(self) -> list[int]:
        """Those whose δ comes from N₁ and N₂."""
        return [n for n in self.backoff.estimates if self.smoothing.discounts(n) and self.smoothing.discount is None]

    def discounting(self) -> Section:
        return Section(
            tr("discounts"), self.discounted_lengths, lambda n: [ref.quantity for ref in self._discount_row(n)]
        )

    def estimating(self, contexts: Sequence[Context], among: Collection[str] | None = None) -> Section:
        def quantities(context: Context) -> list[Quantity]:
            smoothed, found = self._has_weight(context), list[Quantity]()
            if smoothed:
                found += [self.covered(context).quantity] if self.smoothing.method == KATZ else []
                found.append(self.weight(context).quantity)
            for outcome in among or self.backoff.outcomes:
                if smoothed and self.backoff.count(context, outcome):
                    found.append(self.discounted(context, outcome).quantity)
                found.append(self.phrasing.probability(outcome, given=self.phrasing.label(context), key=context))
            return found

        def size(context: Context) -> int:
            extra = self.backoff.types(context) + 1 + (self.smoothing.method == KATZ)
            return len(self.backoff.outcomes) + extra * self._has_weight(context)

        return Section(tr("smooth"), contexts, quantities, None if among else [*map(size, contexts)])

    def _discount_row(self, length: int) -> tuple[Ref, Ref, Ref]:
        return self.rare(length, 1), self.rare(length, 2), self.discount(length)

    def discount_table(self) -> Table:
        rows = {(str(length),): self._discount_row(length) for length in self.discounted_lengths}
        cells: dict[Entry, Ref] = {(row, ref.quantity.symbol.letter): ref for row, refs in rows.items() for ref in refs}
        return table_of(tr("Discounts"), tr("by length of context"), Role.EARLIER, cells)

    def count_table(self, title: str, contexts: Sequence[Context], among: Collection[str] | None = None) -> Table:
        margin = (TOTAL_COLUMN, (self.total_symbol, self.starred_total), self.total)
        return self._table(
            title, tr("f(row, column)"), contexts, among, (self.count_symbol, self.starred), self.count, margin
        )

    def probability_table(self, title: str, contexts: Sequence[Context], among: Collection[str] | None = None) -> Table:
        margin = (WEIGHT_COLUMN, (self.weight_symbol,), self.weight) if self.smoothing.backs_off else None
        return self._table(
            title, tr("p(column | row)"), contexts, among, (self.phrasing.probability,), self.probability, margin
        )

    def _table(
        self,
        title: str,
        legend: str,
        contexts: Sequence[Context],
        among: Collection[str] | None,
        symbols: Sequence[Symbol],
        ref: Callable[[Context, str], Ref],
        margin: tuple[str, Sequence[Symbol], Callable[[Context], Ref]] | None,
    ) -> Table:
        """A row per context: `margin` is a first column with one number for the whole row."""
        rows, columns = (
            {self.phrasing.label(context): context for context in contexts},
            [*(among or self.backoff.outcomes)],
        )
        # A Greek text has the words α and Σ.
        heading = margin[0] + "′" * (margin[0] in columns) if margin else None

        def entry(quantity: Quantity) -> Entry | None:
            if not isinstance(quantity.key, tuple):
                return None
            if quantity.symbol in symbols:
                return self.phrasing.label(quantity.key), str(quantity.arguments[-1])
            return (
                (self.phrasing.label(quantity.key), heading)
                if margin and heading and quantity.symbol in margin[1]
                else None
            )

        def cell(row: Label, column: str) -> Ref:
            return margin[2](rows[row]) if margin and column == heading else ref(rows[row], column)

        return Table(title, legend, symbols[0].role, list(rows), [*filter(None, [heading]), *columns], cell, entry)
