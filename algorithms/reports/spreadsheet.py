"""The tables of a step, for a spreadsheet. Numbers keep their full precision, and no text is taken for a formula."""

import csv
import io
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import partial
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
_LOOKED_AT = 3


class Tabulation(NamedTuple):
    title: str
    rows: Callable[[], Iterable[Row]]


def _of_table(table: Table, is_known: Callable[[Ref], bool]) -> Iterator[Row]:
    if len(table.rows) * len(table.columns) > MAX_CELLS:
        raise ProblemError(tr("“{title}” is past the limit of {limit:,} cells.", title=table.title, limit=MAX_CELLS))
    yield ["", *table.columns]
    for number, row in enumerate(table.rows):
        report(table.title, number, len(table.rows))
        refs = (table.ref(row, column) for column in table.columns)
        yield [" ".join(row), *(ref.value if is_known(ref) else "" for ref in refs)]


def _given(run: Run, steps: range) -> Iterator[tuple[int, Ref]]:
    if len(steps) > MAX_STEPS:
        raise ProblemError(tr("At most {limit:,} steps can be exported. Choose a range.", limit=MAX_STEPS))
    task = tr("Writing the steps")
    for index in steps:
        report(task, index - steps.start, len(steps))
        yield from ((index, ref) for step in run[index].equations for ref in (step.ref, step.choice) if ref)


def _of_steps(run: Run, steps: range) -> Iterator[Row]:
    yield [tr("step"), tr("quantity"), tr("value")]
    yield from ([Decimal(index + 1), ref.quantity.name, ref.value] for index, ref in _given(run, steps))


def _of_cells(run: Run, steps: range) -> Iterator[Row]:
    """A row for each letter and state or label, and a column for each position or span."""
    cells: defaultdict[tuple[str, str], dict[tuple[str | int, ...], Value]] = defaultdict(dict)
    for _, ref in _given(run, steps):
        if (own := ref.quantity).is_cell:
            cells[own.symbol.letter, " ".join(own.index)][own.arguments] = ref.value
    columns, letters = sorted({place for row in cells.values() for place in row}), [letter for letter, _ in cells]
    if len(cells) * len(columns) > MAX_CELLS:
        raise ProblemError(tr("“{title}” is past the limit of {limit:,} cells.", title=tr("Cells"), limit=MAX_CELLS))
    yield ["", "", *(shown(*place) if len(place) == 1 else "({},{})".format(*place) for place in columns)]
    for row in sorted(cells, key=lambda row: letters.index(row[0])):
        yield [*row, *(cells[row].get(place, "") for place in columns)]


def tabulations(run: Run, steps: range, model: Sequence[Table]) -> list[Tabulation]:
    """What is known at the last of the steps: the picture's tables, the model's, the result's, and every value."""
    last = steps[-1]

    def is_known(ref: Ref) -> bool:
        return (run.find(ref.quantity) or 0) <= last

    has_cells = any(run[index].quantity.is_cell for index in range(len(run))[:_LOOKED_AT])
    found = [Tabulation(tr("Cells"), partial(_of_cells, run, steps))] * has_cells
    tables = (*(run.scene_at(last).tables_at(last) if run.scenes else ()), *model)
    for title, table in {f"{each.title}  {each.legend}".strip(): each for each in tables}.items():
        found.append(Tabulation(title, partial(_of_table, table, is_known)))
    for part in run.summary() if last == len(run) - 1 and not tables else ():
        if not isinstance(part, Caption):
            found.append(Tabulation(tr("Result"), partial(iter, part)))
    return [*found, Tabulation(tr("Steps"), partial(_of_steps, run, steps))]


def _field(cell: str | Value) -> str:
    if isinstance(cell, Decimal):
        number = Decimal(f"{cell:.15g}") if cell.is_finite() else cell
        text = f"{float(number):.15g}" if abs(number.adjusted()) < 300 else f"{number:e}"
        return localised(text) if cell.is_finite() else "−" * (cell < 0) + "∞"
    text = " | ".join(cell) if isinstance(cell, tuple) else cell
    return "'" * text.lstrip().startswith(("=", "+", "-", "@")) + text


def delimited(tables: Sequence[Tabulation], separator: str = "") -> str:
    """Several tables stand under their titles, with an empty row between them."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator or list_sign())
    for place, table in enumerate(tables):
        writer.writerows([[]] * (place > 0) + [[_field(table.title)]] * (len(tables) > 1))
        writer.writerows(map(_field, row) for row in table.rows())
    return text.getvalue()


def csv_file(tables: Sequence[Tabulation]) -> bytes:
    """Without the byte-order mark, Excel would not read it as UTF-8."""
    return delimited(tables).encode("utf-8-sig")
