"""A backoff estimator's counts, discounts and probabilities as tables."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from algorithms.engines.backoff.counts import Context
from algorithms.language import tr
from algorithms.ngrams.backoff import InterpolatedBackoff
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.tables import Entry, Label, Table, table_of


@dataclass(frozen=True)
class _Cells:
    """What stands in a table for each context and outcome."""

    legend: str
    symbols: Sequence[Symbol]
    ref: Callable[[Context, str], Ref]


@dataclass(frozen=True)
class _Margin:
    """A first column, with one number for each context."""

    heading: str
    symbols: Sequence[Symbol]
    ref: Callable[[Context], Ref]


def discount_table(formulas: InterpolatedBackoff) -> Table:
    """N₁, N₂ and δ for each length of context."""
    cells: dict[Entry, Ref] = {}
    for length in formulas.estimated_discounts:
        for ref in (formulas.N1(length), formulas.N2(length), formulas.delta(length)):
            cells[(str(length),), ref.quantity.symbol.letter] = ref
    return table_of(tr("Discounts"), tr("by length of context"), formulas.names.discount.role, cells)


def count_table(
    formulas: InterpolatedBackoff, title: str, contexts: Sequence[Context], among: Collection[str] | None = None
) -> Table:
    """f(C, w), with the totals in the first column. `among` limits it to some outcomes."""
    names = formulas.names
    cells = _Cells(tr("f(row, column)"), (names.count, names.continuations), formulas.f)
    heading = "f(·)" if formulas.engine.counts.typed_totals else "Σ"
    totals = _Margin(heading, (names.total, names.continuation_total), formulas.f_total)
    return _by_context(formulas, title, contexts, among, cells, totals)


def probability_table(
    formulas: InterpolatedBackoff, title: str, contexts: Sequence[Context], among: Collection[str] | None = None
) -> Table:
    """p(w | C), with α in the first column if the method backs off. `among` limits it to some outcomes."""
    legend = tr("α(row), p(column | row)") if formulas.smoothing.backs_off else tr("p(column | row)")
    cells = _Cells(legend, (formulas.phrasing.probability,), formulas.p)
    weights = _Margin("α", (formulas.names.weight,), formulas.alpha) if formulas.smoothing.backs_off else None
    return _by_context(formulas, title, contexts, among, cells, weights)


def _by_context(
    formulas: InterpolatedBackoff,
    title: str,
    contexts: Sequence[Context],
    among: Collection[str] | None,
    cells: _Cells,
    margin: _Margin | None,
) -> Table:
    label = formulas.phrasing.label
    rows = {label(context): context for context in contexts}
    columns = list(among or formulas.engine.outcomes)
    if margin:
        # A Greek text has the words α and Σ.
        columns.insert(0, margin.heading + "′" if margin.heading in columns else margin.heading)

    def cell(row: Label, column: str) -> Ref:
        if margin and column == columns[0]:
            return margin.ref(rows[row])
        return cells.ref(rows[row], column)

    def entry(quantity: Quantity) -> Entry | None:
        context = quantity.key
        if not isinstance(context, tuple):
            return None
        if quantity.symbol in cells.symbols:
            return label(context), str(quantity.arguments[-1])
        if margin and quantity.symbol in margin.symbols:
            return label(context), columns[0]
        return None

    return Table(title, cells.legend, cells.symbols[0].role, list(rows), columns, cell, entry)
