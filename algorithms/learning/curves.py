"""The numbers and pictures of a training as a whole: its likelihood, and the history of its parameters."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

from algorithms.display.formats import decimal_text
from algorithms.engines.em import Iterate
from algorithms.language import tr
from algorithms.scenes.plots import Palette, Plot, Trace
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Role, Symbol, lowered
from algorithms.steps.tables import Entry, Label, Table

T = TypeVar("T")
LIKELIHOOD = Symbol("likelihood", "L")
SUGGESTED_PATHS = 3
"""How many parameters are plotted until the user picks some."""
HISTORY_ROWS = 300
"""The most parameters of one family that the table of f and p lists."""
_ROUNDING = 1e-12
_RELIABLE_PLACES = 13
_LARGEST_EXPONENT = 700


def is_still(log_likelihood: float, gain: float) -> bool:
    """Whether a change is only rounding."""
    return abs(gain) <= _ROUNDING * max(abs(log_likelihood), 1)


def log_text(log_likelihood: float, digits: int = 6) -> str:
    """ln L for a reader. What rounding has left of 0 is written as 0."""
    return decimal_text(Decimal(round(log_likelihood, _RELIABLE_PLACES)), digits)


def log_perplexity(log_likelihood: float, symbols: int) -> float:
    return -log_likelihood / symbols


def perplexities(log_likelihoods: Sequence[float], symbols: int) -> list[float]:
    """The perplexity of a text of so many symbols under each model, as far as a float can hold it."""
    return [math.exp(min(log_perplexity(log, symbols), _LARGEST_EXPONENT)) for log in log_likelihoods]


def likelihood_of(model: int) -> Quantity:
    """The quantity of a model's step, which a click on a curve goes to."""
    return LIKELIHOOD(index=[str(model)])


def path_plot(paths: Mapping[str, Sequence[float]], models: Sequence[int], chosen: bool) -> Plot:
    """The values that some parameters have in these models. `chosen` says whether the user has picked them."""
    series = [Trace.curve(name, models, values, likelihood_of) for name, values in paths.items()]
    return Plot.of_curves(tr("Parameters") if chosen else tr("Parameters that change most"), series)


def in_plain_colour(plot: Plot) -> Plot:
    """A plot for the side of a picture whose colours mean something else. Only dashes tell its curves apart."""
    traces = [replace(trace, palette=Palette.PLAIN) for trace in plot.traces]
    if len(traces) == 1:
        traces = [replace(traces[0], label="")]
    return replace(plot, traces=traces, alternative=None)


def stamped(letter: str, model: int | str) -> str:
    """The heading of a table's column, such as p₃."""
    return letter + lowered(model)


class Column(NamedTuple):
    """The counts or the probabilities of one model, as a column of a table."""

    letter: str
    """It is f or p."""
    subscript: Label
    """The subscript of its quantities: the number of the model, and a label if that is another training's."""
    iterate: Iterate[Any]

    @property
    def has_counts(self) -> bool:
        return self.letter == "f"


def history_columns(iterates: Mapping[int, Iterate[Any]], *label: str) -> list[Column]:
    """The counts and the probabilities of each of these models. The start has no counts."""
    columns = []
    for model, iterate in iterates.items():
        subscript = (str(model), *label)
        if model > 0:
            columns.append(Column("f", subscript, iterate))
        columns.append(Column("p", subscript, iterate))
    return columns


def history_table(
    title: str,
    legend: str,
    rows: Mapping[Label, T],
    columns: Sequence[Column],
    ref: Callable[[T, Column], Ref],
    row_of: Callable[[Quantity], Label | None],
) -> Table:
    """A row for each of some parameters. `ref` gives a parameter's cell, and `row_of` the row of an f or a p."""
    by_heading = {stamped(column.letter, column.subscript[0]): column for column in columns}
    headings = {(column.letter, column.subscript): heading for heading, column in by_heading.items()}

    def cell(row: Label, heading: str) -> Ref:
        return ref(rows[row], by_heading[heading])

    def entry(quantity: Quantity) -> Entry | None:
        heading = headings.get((quantity.symbol.letter, quantity.index))
        if heading is None:
            return None
        row = row_of(quantity)
        return None if row is None else (row, heading)

    return Table(title, legend, Role.EARLIER, list(rows), list(by_heading), cell, entry)


def without_traces(plot: Plot, labels: Collection[str]) -> Plot:
    """The same plot without the curves that have these labels."""
    alternative = plot.alternative and without_traces(plot.alternative, labels)
    return replace(plot, traces=[trace for trace in plot.traces if trace.label not in labels], alternative=alternative)
