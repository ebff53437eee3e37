"""Tables of p(outcome | given), typed as a grid or as a list."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from algorithms.display.formats import decimal_text
from algorithms.language import tr
from algorithms.problems.messages import Block, Notice, excerpt
from algorithms.problems.numbers import SUM_TOLERANCE, parse_probability, total
from algorithms.problems.readers.pasted import FILLER, HASH_ENTRY, forgiving, title_notice, warn_of_hash_entries
from algorithms.problems.readers.symbols import BOUNDARIES, QUOTED, symbol_of, symbols_of, unquote
from algorithms.problems.readers.tables.grids import Grid, is_comment, read_grid
from algorithms.steps.quantities import shown
from algorithms.steps.tables import Entry, Label
from algorithms.steps.values import from_fraction

ROWS, COLUMNS = "rows", "columns"
MAX_ENTRY = 2000
MAX_LINES = 10_000_000
"""More than a trained model has that fits into a file."""
_REMARK = r"\s*+(?:#.*)?"
LIST_ENTRY = re.compile(
    rf"\s*+[pPqQ]\s*+\(\s*+(?P<outcome>{QUOTED}|[^|]+?)\s*+(?:\|(?P<given>.*))?\)\s*+=\s*+(?P<value>[^=#]*?)[\s,;]*+{_REMARK}"
)
COUNT_ENTRY = re.compile(
    rf"\s*+(?:[fFcC]\s*+\((?P<gram>.+)\)|(?P<bare>[^#]+?))\s*+[=:]\s*+(?P<value>[^\s=:#]*?)[,;]*+{_REMARK}"
)
"""`f(a b) = 2`, or `a b: 2`."""
COUNT_CELLS = re.compile(r"\s*+(?P<bare>.*\S)\s++(?P<value>[0-9][0-9.,]*+)\s*+")
"""`a b  2`."""
BARE_ENTRY = re.compile(
    rf"\s*+(?P<outcome>{QUOTED}|[^\t;=]+?)(?:(?<!\s)(?:\s*+[;:=]\s*+|\s++)|,\s*+)"
    rf'"?(?P<value>[^\s;=#"]+?(?: ?%)?)"?[;,]*+{_REMARK}'
)
"""`heads 0.5`, in a distribution with nothing given."""


@dataclass(frozen=True)
class Cell:
    value: Fraction
    spelling: str
    offset: int


@dataclass(frozen=True)
class Sides:
    """A grid before it is known which side is the given."""

    rows: list[Label]
    columns: list[Label]
    values: list[list[Fraction]]


Orientation = Callable[[Sides], str | None]
"""Says ROWS or COLUMNS for the given, if the labels can tell."""


@dataclass
class TypedTable:
    block: Block
    boundaries: Mapping[str, str]
    grid: Grid | None = None
    transposed: bool = False
    margins: bool = False
    """Whether the text has sums that `cells` leaves out."""
    joint: bool = False
    """Whether all cells together are one distribution."""
    givens: dict[Label, int] = field(default_factory=dict)
    outcomes: dict[str, int] = field(default_factory=dict)
    """Both in the order typed, with the offset of the line that first names them."""
    cells: dict[Entry, Cell] = field(default_factory=dict)

    def totals(self) -> dict[Label, Fraction]:
        rows: dict[Label, list[Fraction]] = {given: [] for given in self.givens}
        for (given, _), cell in self.cells.items():
            rows[given].append(cell.value)
        totals = {given: total(row) for given, row in rows.items()}
        return dict.fromkeys(totals, total(totals.values())) if self.joint else totals

    def unnormalised(self) -> dict[Label, Fraction]:
        return {given: own for given, own in self.totals().items() if abs(own - 1) > SUM_TOLERANCE}

    def notices(self, exempt: Collection[Label] = ()) -> Iterator[Notice]:
        if self.grid and self.grid.title is not None:
            yield title_notice(self.block, self.grid.title)
        for given, own in self.unnormalised().items():
            figure = decimal_text(from_fraction(own), 10)
            if self.joint or not given:
                message = tr("The probabilities sum to {total}, not 1. They are used as typed.", total=figure)
                yield self.block.notice(self.givens[given], message)
                return
            if given not in exempt:
                message = tr(
                    "p(· | {given}) sums to {total}, not 1. It is used as typed.", given=shown(*given), total=figure
                )
                yield self.block.notice(self.givens[given], message)

    def add(self, given: Label, outcome: str, spelling: str, offset: int) -> None:
        if (given, outcome) in self.cells:
            message = tr(
                "p({entry}) is given twice, here and in line {line}. Remove one.",
                entry=" | ".join(filter(None, (shown(outcome), shown(*given)))),
                line=self.block.line(self.cells[given, outcome].offset),
            )
            raise self.block.error(offset, message)
        try:
            self.cells[given, outcome] = Cell(parse_probability(spelling), spelling, offset)
        except ValueError as error:
            raise self.block.error(offset, str(error)) from None
        self.givens.setdefault(given, offset)
        self.outcomes.setdefault(outcome, offset)


def content_lines(block: Block) -> list[tuple[int, str]]:
    """With their offsets."""
    if block.text.count("\n") > MAX_LINES:
        raise block.error(0, tr("A table may have at most {limit:,} lines.", limit=MAX_LINES))
    warn_of_hash_entries(block, HASH_ENTRY)
    lines = enumerate(block.text.split("\n"))
    return [(offset, line) for offset, line in lines if not FILLER.fullmatch(line) and not is_comment(line)]


def entry_in(block: Block, offset: int, line: str, form: re.Pattern[str]) -> re.Match[str] | None:
    """The patterns of entries try every way to cut a line, which only a short one allows."""
    if len(line) > MAX_ENTRY:
        raise block.error(offset, tr("An entry may have at most {limit:,} characters.", limit=MAX_ENTRY))
    return form.fullmatch(line)


def is_list(block: Block) -> bool:
    """Whether a table has entries like p(a | b) = 0.5 or f(a b) = 2, and so is no grid."""
    lines = content_lines(Block(block.text[:20_000]))
    entries = sum(bool(re.match(r"\s*+[pqfc]\s*+\(.*=", line, re.IGNORECASE)) for _, line in lines)
    return entries > 0 and 2 * entries >= len(lines)


def table_in(
    block: Block, orientation: Orientation, given: str | None = None, boundaries: Mapping[str, str] = BOUNDARIES
) -> TypedTable:
    """Read a list or a grid. `given` settles which side of a grid is the given where the labels cannot."""
    table = TypedTable(block, boundaries)
    lines = content_lines(block)
    entries = sum(bool(re.match(r"\s*+[pPqQ]\s*+\(.*=", line)) for _, line in lines)
    if entries and 2 * entries >= len(lines):
        _read_list(table, lines)
    else:
        _read_grid(table, read_grid(block), orientation, given)
    return table


read_table = forgiving()(table_in)


def _read_list(table: TypedTable, lines: list[tuple[int, str]]) -> None:
    for offset, line in lines:
        match = entry_in(table.block, offset, line, LIST_ENTRY)
        if (
            not match
            or not match["value"]
            or re.search(r"\)\s*=", re.sub(QUOTED, "", f"{match['outcome']} {match['given'] or ''}"))
        ):
            message = tr("“{text}” is no entry. Write one a line, like p(NN | DT) = 0.5.", text=excerpt(line))
            raise table.block.error(offset, message)
        given = symbols_of(match["given"] or "", table.boundaries)
        table.add(given, symbol_of(match["outcome"], table.boundaries), match["value"], offset)


def _read_grid(table: TypedTable, grid: Grid, orientation: Orientation, given: str | None) -> None:
    block, header = table.block, grid.header
    spellings = [[unquote(cell.strip()) for cell in row.cells] for row in grid.rows]
    rows = [symbols_of(row.label, table.boundaries) for row in grid.rows]
    columns = [symbols_of(label, table.boundaries) for label in header.cells]
    if twice := next((label for label, times in Counter(columns).items() if times > 1), None):
        raise block.error(header.offset, tr("Two columns are called “{label}”.", label=shown(*twice)))
    values = []
    for row, cells in zip(grid.rows, spellings, strict=True):
        try:
            values.append([parse_probability(cell) for cell in cells])
        except ValueError as error:
            raise block.error(row.offset, str(error)) from None
    side = orientation(Sides(rows, columns, values)) or given
    if side is None and _all_sum_to_one(zip(*values, strict=True)) and not _all_sum_to_one(values):
        message = tr(
            "The columns of this table sum to 1 and its rows do not, and the labels do not tell which are the "
            'given. Add given = "columns" or given = "rows".'
        )
        raise block.error(header.offset, message)
    table.grid, table.transposed = grid, side == COLUMNS
    if table.transposed:
        table.givens = dict.fromkeys(columns, header.offset)
    else:
        table.outcomes = {symbol_of(label, table.boundaries): header.offset for label in header.cells}
    heads = columns if table.transposed else [(symbol_of(label, table.boundaries),) for label in header.cells]
    for row, label, cells in zip(grid.rows, rows, spellings, strict=True):
        outcome = symbol_of(row.label, table.boundaries)
        for head, spelling in zip(heads, cells, strict=True):
            table.add(*((head, outcome) if table.transposed else (label, head[0])), spelling, row.offset)


def _all_sum_to_one(lines: Collection[Collection[Fraction]] | Iterator[Collection[Fraction]]) -> bool:
    return all(abs(total(line) - 1) < Fraction(11, 1000) for line in lines)


def by_known_symbols(known: Collection[str]) -> Orientation:
    """The given are on the side whose labels are the known tags or classes."""

    def orientation(sides: Sides) -> str | None:
        rows, columns = (
            sum(len(label) == 1 and label[0] in known for label in side) / len(side)
            for side in (sides.rows, sides.columns)
        )
        return None if rows == columns else ROWS if rows > columns else COLUMNS

    return orientation
