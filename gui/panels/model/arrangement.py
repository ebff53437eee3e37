"""How the model's tables are measured and broken into pieces, so that a small model shows whole."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil
from typing import NamedTuple

from algorithms.steps.quantities import shown
from algorithms.steps.tables import Label, Table
from gui.drawing.cells import CELL_HEIGHT, cell_width
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.state.view import View

HEADER_HEIGHT = 20
TITLE_HEIGHT = 20
PIECE_GAP = 4
_LEAST_ROW_HEIGHT = 17
_SCROLLING_ROW_HEIGHT = 20
_MOST_SMALL_CELLS = 200
_MOST_SMALL_ENTRIES = 60
_MOST_COLUMNS_MEASURED = 300
_MOST_ROWS_MEASURED = 3000
_LONGEST_MEASURED = 30
_NARROWEST_COLUMN = 32
_WIDEST_HEADING = 110
_LONG_NUMBER = "8.88·10⁻⁸"
"""Of a large table only a corner is measured, and an estimate elsewhere may be as long as this."""
_WIDEST_LONG_LIST = 400
"""The few longest rules of a treebank are cut short, so that they do not take the stage's room."""
_CELL_PADDING = 8
_LABEL_PADDING = 12
_ENTRY_PADDING = 76
"""An entry of a list needs this width beside its label, for its number and its margins."""


def is_small(table: Table) -> bool:
    """Whether a table is of a size that a student might write down."""
    if table.is_list:
        return len(table.rows) <= _MOST_SMALL_ENTRIES
    return len(table.rows) * len(table.columns) <= _MOST_SMALL_CELLS


def _is_turned(table: Table) -> bool:
    return table.transposed and not table.is_list


def _sides(table: Table) -> tuple[Sequence[Label], Sequence[Label]]:
    """The labels of the rows and of the columns as they stand on the screen. Of a long side, only the first."""
    rows = table.rows[:_MOST_ROWS_MEASURED]
    columns = [(column,) for column in table.columns[:_MOST_COLUMNS_MEASURED]]
    return (columns, rows) if _is_turned(table) else (rows, columns)


def _widest(labels: Sequence[Label]) -> float:
    """Only the labels with the most letters are measured."""
    longest = sorted(labels, key=lambda label: sum(map(len, label)))[-_LONGEST_MEASURED:]
    return max((text_width(shown(*label), SMALLEST_TEXT) for label in longest), default=0)


def _column_width(number_width: float, heading_width: float) -> int:
    return ceil(max(number_width, min(heading_width + _CELL_PADDING, _WIDEST_HEADING), _NARROWEST_COLUMN))


class Widths(NamedTuple):
    """What a table needs across."""

    labels: int
    columns: Sequence[int]
    """A small table has a width for each column, and a large one has one for all. A list has none."""

    @property
    def total(self) -> int:
        return self.labels + sum(self.columns)


def widths_of(table: Table, view: View) -> Widths:
    rows, columns = _sides(table)
    if table.is_list:
        return Widths(ceil(_widest(rows)) + _ENTRY_PADDING, ())
    labels = ceil(min(_widest(rows), _WIDEST_HEADING)) + _LABEL_PADDING
    if not is_small(table):
        number_width = cell_width(table, view, SMALLEST_TEXT)
        if not table.key and table.cell(0, 0).quantity.symbol.probability:
            number_width = max(number_width, text_width(_LONG_NUMBER, SMALLEST_TEXT, bold=True) + _CELL_PADDING)
        return Widths(labels, [_column_width(number_width, _widest(columns))])
    widths = []
    for column, heading in enumerate(columns):
        refs = (table.cell(column, row) if _is_turned(table) else table.cell(row, column) for row in range(len(rows)))
        texts = (view.typesetter.text(ref) for ref in refs if ref.value)
        widest = max((text_width(text, SMALLEST_TEXT, bold=True) for text in texts), default=0)
        widths.append(_column_width(widest + _CELL_PADDING, _widest([heading])))
    return Widths(labels, widths)


class Placed(NamedTuple):
    """The pieces of a list stand side by side, and those of a grid one under the other."""

    pieces: Sequence[Table]
    row_height: int
    is_whole: bool
    """Whether it gets all the height that it needs. The others share the rest, and scroll."""


class Arrangement(NamedTuple):
    tables: Sequence[Placed]
    width: int
    """The width that the small tables need."""


def arranged(tables: Sequence[Table], view: View, width: int, height: int) -> Arrangement:
    """Fit tables into a room: break wide grids, lower the rows, and set long lists in columns.

    If even that is not enough, the grids stay whole and scroll.
    """
    widths = [widths_of(table, view) for table in tables]
    pieces = [_bands(table, needed, width) for table, needed in zip(tables, widths, strict=True)]
    lists = [place for place, table in enumerate(tables) if table.is_list and is_small(table)]
    for place in sorted(lists, key=lambda place: -len(tables[place].rows)):
        most_columns = (width + PIECE_GAP) // (widths[place].total + PIECE_GAP)
        for columns in range(2, most_columns + 1):
            if _height_of(pieces, _LEAST_ROW_HEIGHT) > height:
                pieces[place] = _cut(tables[place], columns)
    row_heights = range(CELL_HEIGHT, _LEAST_ROW_HEIGHT - 1, -1)
    row_height = next((rows for rows in row_heights if _height_of(pieces, rows) <= height), None)
    if row_height is None:
        placed = [_scrolling(table, height / len(tables)) for table in tables]
    else:
        placed = [Placed(parts, row_height, is_whole=True) for parts in pieces]
    needs = [_width_of(table.pieces, needed, view) for table, needed in zip(placed, widths, strict=True)]
    return Arrangement(placed, max(needs, default=0))


def _scrolling(table: Table, fair_height: float) -> Placed:
    """Beside tables that scroll, one that needs no more than its fair share of the height still shows whole."""
    is_whole = table_height([table], _SCROLLING_ROW_HEIGHT) <= fair_height
    return Placed([table], _SCROLLING_ROW_HEIGHT, is_whole)


def _bands(table: Table, widths: Widths, room: int) -> list[Table]:
    """Break a small grid that is too wide into bands of equally many columns."""
    if table.is_list or not is_small(table):
        return [table]
    count = len(widths.columns)
    for bands in range(1, count + 1):
        size = ceil(count / bands)
        widest = max(sum(widths.columns[start : start + size]) for start in range(0, count, size))
        if widths.labels + widest <= room:
            return _cut(table, bands)
    return [table]


def _cut(table: Table, count: int) -> list[Table]:
    """Cut a list's entries, or a grid's columns on the screen, into this many pieces."""
    if count == 1:
        return [table]
    if table.is_list or _is_turned(table):
        size = ceil(len(table.rows) / count)
        return [replace(table, rows=table.rows[start : start + size]) for start in range(0, len(table.rows), size)]
    size = ceil(len(table.columns) / count)
    return [table.with_columns(table.columns[start : start + size]) for start in range(0, len(table.columns), size)]


def piece_height(piece: Table, row_height: int) -> int:
    rows = len(piece.columns) if _is_turned(piece) else len(piece.rows)
    return rows * row_height + (0 if piece.is_list else HEADER_HEIGHT)


def table_height(pieces: Sequence[Table], row_height: int) -> int:
    """The height of a table under its title."""
    heights = [piece_height(piece, row_height) + PIECE_GAP for piece in pieces]
    return TITLE_HEIGHT + (heights[0] if pieces[0].is_list else sum(heights))


def _height_of(tables: Sequence[Sequence[Table]], row_height: int) -> int:
    return sum(table_height(pieces, row_height) + PIECE_GAP for pieces in tables)


def _width_of(pieces: Sequence[Table], whole: Widths, view: View) -> int:
    if pieces[0].is_list and not is_small(pieces[0]) and len(pieces) == 1:
        return min(whole.total, _WIDEST_LONG_LIST)
    if pieces[0].is_list:
        return len(pieces) * (whole.total + PIECE_GAP) - PIECE_GAP
    if len(pieces) == 1:
        return whole.total
    return max(widths_of(piece, view).total for piece in pieces)
