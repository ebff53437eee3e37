"""A table as a part of a run's summary."""

from decimal import Decimal

from algorithms.display.formats import number_text
from algorithms.language import mark
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from algorithms.steps.runs import Cells, Summary
from algorithms.steps.tables import Table

_PRINTED_CELLS = 1000


def _printed(ref: Ref) -> str | Decimal:
    return number_text(ref.number, ".1f") if ref.quantity.symbol.tenths and ref.number >= 100 else ref.number


def table_summary(table: Table) -> Summary:
    """A table under its heading, if it is small enough to print."""
    heading = {"title": table.title, "legend": table.legend}
    if len(table.rows) * len(table.columns) > _PRINTED_CELLS:
        return [Caption(mark("{title}: too large to print. --json gives the table in full."), **heading)]
    rows: Cells = [[shown(*row), *(_printed(table.ref(row, column)) for column in table.columns)] for row in table.rows]
    return [
        Caption("{title}, {legend}:" if table.legend else "{title}:", **heading),
        [["", *map(shown, table.columns)], *rows],
    ]
