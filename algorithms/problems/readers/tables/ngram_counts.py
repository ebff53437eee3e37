"""Typed counts of n-grams: lines like f(a b) = 2, or a grid with a row for each context."""

import re

from algorithms.language import tr
from algorithms.problems.messages import Block, Notice, excerpt
from algorithms.problems.numbers import is_number, ungrouped
from algorithms.problems.readers.pasted import forgiving, tabbed
from algorithms.problems.readers.symbols import BOUNDARIES, symbols_of
from algorithms.problems.readers.tables.distributions import check_counts
from algorithms.problems.readers.tables.tables import (
    COUNT_CELLS,
    COUNT_ENTRY,
    MAX_ENTRY,
    ROWS,
    TypedTable,
    content_lines,
    entry_in,
    table_in,
)
from algorithms.steps.quantities import END, START

MAX_ORDER = 6


def _in_cells(block: Block) -> bool:
    """Whether each line ends in its only count. A grid has several counts in a line, and none in its header."""
    rows = [line.split("\t") if "\t" in line.strip() else line.split() for _, line in content_lines(block)]
    rows = [[cell.strip() for cell in row if cell.strip()] for row in rows]
    return bool(rows) and all(
        len(row) > 1 and ungrouped(row[-1]).isdecimal() and not is_number(row[-2]) for row in rows
    )


def _as_list(block: Block) -> Block | None:
    """The block as a list of counts, with tabs for any CSV separators; None if it is a grid."""
    for _, line in content_lines(block):
        match = COUNT_ENTRY.fullmatch(line) if len(line) <= MAX_ENTRY else None
        if match and (match["gram"] or is_number(match["value"])):
            return block
    for candidate in (block, tabbed(block)):
        if candidate and _in_cells(candidate):
            return candidate
    return None


def _read_entry(block: Block, offset: int, line: str) -> tuple[tuple[str, ...], str]:
    """The symbols of a line's n-gram, and the spelling of its count."""
    match = entry_in(block, offset, line, COUNT_ENTRY)
    if not match and "(" not in line[:3]:
        match = COUNT_CELLS.fullmatch(line)
    if match:
        ngram = match.groupdict().get("gram") or match["bare"]
        symbols = symbols_of(ngram)
        has_second_entry = re.search(r"\)\s*=", ngram)
        if symbols and not has_second_entry:
            return symbols, ungrouped(match["value"])
    raise block.error(offset, tr("“{text}” is no count. Write one a line, like f(a b) = 2.", text=excerpt(line)))


def _read_list(block: Block, notices: list[Notice]) -> TypedTable:
    table = TypedTable(block, BOUNDARIES)
    entries = {offset: _read_entry(block, offset, line) for offset, line in content_lines(block)}
    longest = max(len(symbols) for symbols, _ in entries.values())
    passed_over = []
    for offset, (symbols, spelling) in entries.items():
        if len(symbols) == longest:
            table.add(symbols[:-1], symbols[-1], spelling, offset)
        elif spelling.strip() == "0":
            table.outcomes.setdefault(symbols[-1], offset)
        else:
            passed_over.append(offset)
    if passed_over:
        message = tr("Counts of shorter n-grams are passed over: they are summed from the longest.")
        notices.append(block.notice(passed_over[0], message))
    return table


@forgiving()
def read_ngram_counts(block: Block, given: str | None, notices: list[Notice]) -> TypedTable:
    """Read counts as a list or a grid. Only the longest n-grams are kept, since the others are sums of theirs.

    A word with the count 0, at any length, is among the table's outcomes.
    """
    listed = _as_list(block)
    table = _read_list(listed, notices) if listed else table_in(block, lambda sides: given or ROWS)
    check_counts(table)
    for (context, outcome), cell in table.cells.items():
        if len(context) != len(next(iter(table.givens))) or len(context) > MAX_ORDER:
            message = tr("All contexts must have one length, of at most {limit} symbols.", limit=MAX_ORDER)
            raise block.error(cell.offset, message)
        if cell.value and (outcome == START or END in context):
            message = tr("Nothing comes before ⟨s⟩ or after ⟨/s⟩. In a grid, the rows are the contexts.")
            raise block.error(cell.offset, message)
    if not any(cell.value for cell in table.cells.values()):
        raise block.error(content_lines(block)[0][0], tr("Every count here is 0."))
    return table
