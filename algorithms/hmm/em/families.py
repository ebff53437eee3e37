"""The two families of parameters that EM learns, transitions and emissions, under one description."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from algorithms.engines.arrays import Ints
from algorithms.hmm.em.parameters import Parameters, Shape
from algorithms.hmm.models.model import EMISSION, TRANSITION
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Form, Quantity, Symbol
from algorithms.steps.tables import Entry, Label, Table

Spot = tuple[int, int]
"""A given, by its place in `Family.givens`, and an outcome."""


@dataclass(frozen=True, eq=False)
class Family:
    number: int
    """Its place in `Parameters`."""
    title: str
    probability: Symbol
    count: Symbol
    total: Symbol
    givens: Sequence[Label]
    rows: Sequence[int]
    """Of each given, in the family's array."""
    outcomes: Sequence[str]
    support: Sequence[Ints]
    """For each given, the outcomes that the start allows. EM never revives a zero."""

    @cached_property
    def _places(self) -> tuple[dict[Label, int], dict[str, int]]:
        return {given: n for n, given in enumerate(self.givens)}, {name: n for n, name in enumerate(self.outcomes)}

    def quantity(self, symbol: Symbol, iteration: int, spot: Spot) -> Quantity:
        """p, f or the total of f, as they are in an iteration."""
        given, outcome, stamp = self.givens[spot[0]], self.outcomes[spot[1]], [str(iteration)]
        if symbol == self.probability:
            return symbol(outcome, given=given, index=stamp)
        return symbol(*given, *[outcome] * (symbol == self.count), index=stamp)

    def entry(self, quantity: Quantity) -> Entry | None:
        """The given and the outcome of p or f, in any iteration; a total has the first outcome."""
        parts = tuple(map(str, quantity.arguments))
        if quantity.symbol == self.probability:
            return quantity.given, parts[0]
        if quantity.symbol == self.count:
            return parts[:-1], parts[-1]
        return (parts, self.outcomes[0]) if quantity.symbol == self.total else None

    def spot(self, entry: Entry | None) -> Spot | None:
        if entry is None or entry[0] not in self._places[0] or entry[1] not in self._places[1]:
            return None
        return self._places[0][entry[0]], self._places[1][entry[1]]

    def value(self, arrays: Parameters, spot: Spot) -> float:
        return float(arrays[self.number][self.rows[spot[0]], spot[1]])

    def table(
        self,
        title: str,
        legend: str,
        symbol: Symbol,
        ref: Callable[[Spot], Ref],
        total: Callable[[int], Ref] | None = None,
    ) -> Table:
        """Givens down and outcomes across; with `total`, a first column for the row's sum."""

        def cell(given: Label, outcome: str) -> Ref:
            row = self._places[0][given]
            return total(row) if total and outcome == "Σ" else ref((row, self._places[1][outcome]))

        def entry(quantity: Quantity) -> Entry | None:
            found = self.entry(quantity)
            if found and total and quantity.symbol == self.total:
                return found[0], "Σ"
            return found if quantity.symbol == symbol else None

        return Table(title, legend, symbol.role, self.givens, [*["Σ"] * bool(total), *self.outcomes], cell, entry)


def families(shape: Shape, start: Parameters) -> tuple[Family, Family]:
    def family(
        number: int, title: str, symbol: Symbol, prefix: str, rows: dict[Label, int], outcomes: Sequence[str]
    ) -> Family:
        rows = {given: row for given, row in rows.items() if start[number][row].any()}
        count = replace(symbol, name=prefix + "count", spelling="f", probability=False)
        support = [np.flatnonzero(start[number][row]) for row in rows.values()]
        # A tag's count of words differs from its count of successors where a sentence may stop at any tag.
        form = Form.TOTAL if symbol == TRANSITION else Form.OTHER
        total = Symbol(prefix + "total", "f", probability=False, form=form)
        return Family(number, title, symbol, count, total, list(rows), list(rows.values()), outcomes, support)

    tags: dict[Label, int] = {(tag,): row for row, tag in enumerate(shape.tags)}
    return (
        family(0, tr("Transitions"), TRANSITION, "", shape.contexts, shape.outcomes),
        family(1, tr("Emissions"), EMISSION, "word_", tags, shape.words),
    )
