"""The tables of a step, for a spreadsheet. Numbers keep their full precision, and no text is taken for a formula."""

import csv
import io
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import partial
from itertools import islice
from typing import NamedTuple

from algorithms.language import list_sign, localised, tr
from algorithms.problems.messages import ProblemError
from algorithms.progress import report
from algorithms.reports.listing import MAX_STEPS
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from algorithms.steps.runs import Run
from algorithms.steps.tables import Table
from algorithms.steps.values import Value

Row = Sequence[str | Value]
MAX_CELLS = 5_000_000
_FIRST_STEPS = 3
"""A run has a table of cells if one of its first so many steps is a cell."""
_LARGEST_FLOAT_EXPONENT = 300
_FORMULA_SIGNS = ("=", "+", "-", "@")
"""A spreadsheet takes a text that begins with one of these for a formula."""


class Tabulation(NamedTuple):
    """A table whose rows are made only if it is exported."""

    title: str
    rows: Callable[[], Iterable[Row]]


def _check_size(title: str, cells: int) -> None:
    if cells > MAX_CELLS:
        raise ProblemError(tr("“{title}” is past the limit of {limit:,} cells.", title=title, limit=MAX_CELLS))


def _of_table(table: Table, is_known: Callable[[Ref], bool]) -> Iterator[Row]:
    _check_size(table.title, len(table.rows) * len(table.columns))
    yield ["", *table.columns]
    for number, row in enumerate(table.rows):
        report(table.title, number, len(table.rows))
        refs = (table.ref(row, column) for column in table.columns)
        yield [" ".join(row), *(ref.value if is_known(ref) else "" for ref in refs)]


def _results(run: Run, steps: range) -> Iterator[tuple[int, Ref]]:
    """Each quantity that gets its value in these steps, with the index of its step."""
    if len(steps) > MAX_STEPS:
        raise ProblemError(tr("At most {limit:,} steps can be exported. Choose a range.", limit=MAX_STEPS))
    task = tr("Writing the steps")
    for index in steps:
        report(task, index - steps.start, len(steps))
        for ref in run[index].results:
            yield index, ref


def _of_steps(run: Run, steps: range) -> Iterator[Row]:
    yield [tr("step"), tr("quantity"), tr("value")]
    for index, ref in _results(run, steps):
        yield [Decimal(index + 1), ref.quantity.name, ref.value]


def _of_cells(run: Run, steps: range) -> Iterator[Row]:
    """A row for each letter and state or label, and a column for each position or span."""
    cells: defaultdict[tuple[str, str], dict[tuple[str | int, ...], Value]] = defaultdict(dict)
    for _, ref in _results(run, steps):
        quantity = ref.quantity
        if quantity.is_cell:
            cells[quantity.symbol.letter, " ".join(quantity.index)][quantity.arguments] = ref.value
    columns = sorted({place for row in cells.values() for place in row})
    letters = [letter for letter, _ in cells]
    _check_size(tr("Cells"), len(cells) * len(columns))
    yield ["", "", *(shown(*place) if len(place) == 1 else "({},{})".format(*place) for place in columns)]
    for row in sorted(cells, key=lambda row: letters.index(row[0])):
        yield [*row, *(cells[row].get(place, "") for place in columns)]


def tabulations(run: Run, steps: range, model: Sequence[Table]) -> list[Tabulation]:
    """What is known at the last of the steps: the picture's tables, the model's, the result's, and every value."""
    last = steps[-1]

    def is_known(ref: Ref) -> bool:
        return (run.find(ref.quantity) or 0) <= last

    offered = []
    if any(step.quantity.is_cell for step in islice(run, _FIRST_STEPS)):
        offered.append(Tabulation(tr("Cells"), partial(_of_cells, run, steps)))
    in_picture = run.scene_at(last).tables_at(last) if run.scenes else ()
    tables = {f"{table.title}  {table.legend}".strip(): table for table in (*in_picture, *model)}
    for title, table in tables.items():
        offered.append(Tabulation(title, partial(_of_table, table, is_known)))
    if last == len(run) - 1 and not tables:
        for part in run.summary():
            if not isinstance(part, Caption):
                offered.append(Tabulation(tr("Result"), partial(iter, part)))
    offered.append(Tabulation(tr("Steps"), partial(_of_steps, run, steps)))
    return offered


def _number_field(number: Decimal) -> str:
    """A number with the 15 digits that a spreadsheet keeps."""
    if not number.is_finite():
        return "−∞" if number < 0 else "∞"
    number = Decimal(f"{number:.15g}")
    fits_a_float = abs(number.adjusted()) < _LARGEST_FLOAT_EXPONENT
    return localised(f"{float(number):.15g}" if fits_a_float else f"{number:e}")


def _field(cell: str | Value) -> str:
    if isinstance(cell, Decimal):
        return _number_field(cell)
    text = " | ".join(cell) if isinstance(cell, tuple) else cell
    return "'" + text if text.lstrip().startswith(_FORMULA_SIGNS) else text


def delimited(tables: Sequence[Tabulation], separator: str = "") -> str:
    """Tables as CSV. Several stand under their titles, with an empty row between them."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator or list_sign())
    for place, table in enumerate(tables):
        if place > 0:
            writer.writerow([])
        if len(tables) > 1:
            writer.writerow([_field(table.title)])
        writer.writerows(map(_field, row) for row in table.rows())
    return text.getvalue()


def csv_file(tables: Sequence[Tabulation]) -> bytes:
    """The content of a CSV file. Without the byte-order mark, Excel would not read it as UTF-8."""
    return delimited(tables).encode("utf-8-sig")
