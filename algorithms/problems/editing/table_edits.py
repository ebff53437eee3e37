"""Changing a typed table while its form, order, comments and spellings stay the user's."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from fractions import Fraction

from algorithms.engines.arrays import Floats
from algorithms.problems.editing.normalising import rescaled
from algorithms.problems.numbers import spell
from algorithms.problems.readers.symbols import quote, symbol_of, symbols_of
from algorithms.problems.readers.tables.grid_lines import GridLine
from algorithms.problems.readers.tables.grids import SPACES, Grid
from algorithms.problems.readers.tables.tables import BARE_ENTRY, COUNT_CELLS, COUNT_ENTRY, LIST_ENTRY, TypedTable
from algorithms.steps.tables import Entry, Label

Relabel = Callable[[Label], Label | None]
"""A function that gives a label's new symbols, or None to remove what it labels."""


def _written(label: Label) -> str:
    return " ".join(map(quote, label))


def _entry_in(line: str) -> re.Match[str] | None:
    """Match a line of a list in whichever form it has."""
    for form in (LIST_ENTRY, COUNT_ENTRY, BARE_ENTRY, COUNT_CELLS):
        if match := form.fullmatch(line):
            return match
    return None


def _new_entry(table: TypedTable, given: Label, outcome: Label) -> str:
    """A new line of a list, up to its number, written in the form of the list's first line."""
    first_cell = next(iter(table.cells.values()))
    first = table.block.text.split("\n")[first_cell.offset]
    if LIST_ENTRY.fullmatch(first):
        letter = first.lstrip()[0]
        arguments = " | ".join(filter(None, (_written(outcome), _written(given))))
        return f"{letter}({arguments}) = "
    if given or (COUNT_ENTRY.fullmatch(first) and "(" in first):
        return f"f({_written(given + outcome)}) = "
    return _written(outcome) + "  "


def grid_text(rows: Sequence[Label], columns: Sequence[Label], values: Floats) -> str:
    """A new grid of computed probabilities, with digits enough that its rows still sum to 1."""
    lines = [GridLine(0, "", [_written(label) for label in columns])]
    for offset, (label, row) in enumerate(zip(rows, values.tolist(), strict=True), 1):
        lines.append(GridLine(offset, _written(label), [f"{value:.12g}" if value else "-" for value in row]))
    return Grid(SPACES, lines[0], lines[1:]).text() + "\n"


def as_grid(table: TypedTable) -> str:
    """A table written anew as a grid, the way round that it was typed and with the same spellings."""
    if not table.cells:
        return ""
    spellings = {entry: "".join(cell.spelling.split()) for entry, cell in table.cells.items()}
    lines = [["", *map(quote, table.outcomes)]]
    for given in table.givens:
        lines.append([_written(given), *(spellings.get((given, outcome), "") for outcome in table.outcomes)])
    if table.transposed:
        lines = [list(column) for column in zip(*lines, strict=True)]
    header, *rows = (GridLine(offset, label, cells) for offset, (label, *cells) in enumerate(lines))
    return Grid(SPACES, header, rows).text() + "\n"


def with_cells(table: TypedTable, cells: Mapping[Entry, str]) -> str:
    """The table's text with these spellings in these cells. Rows, columns and entries are added as needed."""
    if table.grid is None:
        return _list_with_cells(table, cells)
    grid = deepcopy(table.grid)
    givens = list(table.givens)
    outcomes: list[Label] = [(outcome,) for outcome in table.outcomes]
    rows = outcomes if table.transposed else givens
    columns = givens if table.transposed else outcomes
    for (given, outcome), spelling in cells.items():
        row = (outcome,) if table.transposed else given
        column = given if table.transposed else (outcome,)
        if column not in columns:
            columns.append(column)
            _add_column(grid, column)
        if row not in rows:
            rows.append(row)
            _add_row(grid, row)
        grid.rows[rows.index(row)].cells[columns.index(column)] = grid.cell(spelling or "-")
    return grid.text()


def _list_with_cells(table: TypedTable, cells: Mapping[Entry, str]) -> str:
    lines = table.block.text.rstrip("\n").split("\n")
    for (given, outcome), spelling in cells.items():
        number = spelling or "0"
        old = table.cells.get((given, outcome))
        if old and (match := _entry_in(lines[old.offset])):
            line = lines[old.offset]
            lines[old.offset] = line[: match.start("value")] + number + line[match.end("value") :]
        else:
            lines.append(_new_entry(table, given, (outcome,)) + number)
    return "\n".join(lines) + "\n"


def _add_column(grid: Grid, label: Label) -> None:
    grid.header.cells.append(grid.cell(_written(label)))
    for row in grid.rows:
        row.cells.append(grid.cell("-"))


def _add_row(grid: Grid, label: Label) -> None:
    last = grid.rows[-1]
    line_end = grid.header.after if grid.separator in "|&" else ""
    last.after = last.after or line_end
    cells = [grid.cell("-") for _ in grid.header.cells]
    grid.rows.append(GridLine(last.offset, grid.cell(_written(label)), cells, last.before, line_end))


def relabelled(table: TypedTable, givens: Relabel, outcomes: Relabel) -> str:
    """The table's text with labels renamed or removed."""
    if table.grid is None:
        return _relabelled_list(table, givens, outcomes)
    grid = deepcopy(table.grid)

    def changed(text: str, is_given: bool) -> str | None:
        if is_given:
            old = symbols_of(text, table.boundaries)
            new = givens(old)
        else:
            old = (symbol_of(text, table.boundaries),)
            new = outcomes(old)
        if new is None:
            return None
        return text if new == old else grid.cell(_written(new))

    heads = [changed(text, is_given=table.transposed) for text in grid.header.cells]
    grid.header.cells = [head for head in heads if head is not None]
    for row in grid.rows:
        row.label = changed(row.label, is_given=not table.transposed) or ""
        row.cells = [cell for cell, head in zip(row.cells, heads, strict=True) if head is not None]
    grid.rows = [row for row in grid.rows if row.label]
    return grid.text()


def _relabelled_list(table: TypedTable, givens: Relabel, outcomes: Relabel) -> str:
    lines = dict(enumerate(table.block.text.split("\n")))
    for (given, outcome), cell in table.cells.items():
        new_given = givens(given)
        new_outcome = outcomes((outcome,))
        if new_given is None or new_outcome is None:
            del lines[cell.offset]
        elif (new_given, new_outcome) != (given, (outcome,)):
            line = lines[cell.offset]
            match = _entry_in(line)
            rest = line[match.start("value") :] if match else cell.spelling
            lines[cell.offset] = _new_entry(table, new_given, new_outcome) + rest
    return "\n".join(lines.values())


def normalised(table: TypedTable, before: TypedTable | None = None) -> str:
    """The table's text with each distribution `rescaled` to sum to 1 exactly. One that is all zeros is left alone."""
    old_values = {entry: cell.value for entry, cell in before.cells.items()} if before else None
    unnormalised = table.unnormalised()
    distributions: dict[Label, dict[Entry, Fraction]] = defaultdict(dict)
    for (given, outcome), cell in table.cells.items():
        if given in unnormalised and outcome not in table.unused_outcomes:
            distributions[() if table.joint else given][given, outcome] = cell.value
    cells: dict[Entry, str] = {}
    for values in distributions.values():
        cells |= {entry: _spelt(value) for entry, value in rescaled(values, old_values).items()}
    return with_cells(table, cells) if cells else table.block.text


def _spelt(value: Fraction) -> str:
    """A value as an exact fraction, or as a decimal if that fraction would be very long."""
    return spell(value) if value.denominator < 10**15 else repr(float(value))
