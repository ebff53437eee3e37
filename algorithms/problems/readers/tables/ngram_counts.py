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
    """Whether each line ends in its only count. A grid has more, and none in its header."""
    rows = [line.split("\t") if "\t" in line.strip() else line.split() for _, line in content_lines(block)]
    rows = [[cell.strip() for cell in row if cell.strip()] for row in rows]
    return bool(rows) and all(
        len(row) > 1 and ungrouped(row[-1]).isdecimal() and not is_number(row[-2]) for row in rows
    )


def _as_list(block: Block) -> Block | None:
    short = (line for _, line in content_lines(block) if len(line) <= MAX_ENTRY)
    if any((match := COUNT_ENTRY.fullmatch(line)) and (match["gram"] or is_number(match["value"])) for line in short):
        return block
    return next((each for each in (block, tabbed(block)) if each and _in_cells(each)), None)


@forgiving()
def read_ngram_counts(block: Block, given: str | None, notices: list[Notice]) -> TypedTable:
    """Only the longest n-grams are kept: the counts of shorter ones are sums of theirs.

    A word with the count 0, at any length, is among the table's outcomes.
    """
    if listed := _as_list(block):
        table, entries = TypedTable(listed, BOUNDARIES), []
        for offset, line in content_lines(listed):
            match = entry_in(block, offset, line, COUNT_ENTRY) or ("(" not in line[:3] and COUNT_CELLS.fullmatch(line))
            gram = (match.groupdict().get("gram") or match["bare"]) if match else ""
            if not match or not (symbols := symbols_of(gram)) or re.search(r"\)\s*=", gram):
                raise block.error(
                    offset, tr("“{text}” is no count. Write one a line, like f(a b) = 2.", text=excerpt(line))
                )
            entries.append((offset, symbols, ungrouped(match["value"])))
        longest = max(len(symbols) for _, symbols, _ in entries)
        passed_over = []
        for offset, symbols, spelling in entries:
            if len(symbols) == longest:
                table.add(symbols[:-1], symbols[-1], spelling, offset)
            elif spelling.strip() == "0":
                table.outcomes.setdefault(symbols[-1], offset)
            else:
                passed_over.append(offset)
        for offset in passed_over[:1]:
            notices.append(
                block.notice(offset, tr("Counts of shorter n-grams are passed over: they are summed from the longest."))
            )
    else:
        table = table_in(block, lambda sides: given or ROWS)
    check_counts(table)
    for (context, outcome), cell in table.cells.items():
        if len(context) != len(next(iter(table.givens))) or len(context) > MAX_ORDER:
            raise block.error(
                cell.offset, tr("All contexts must have one length, of at most {limit} symbols.", limit=MAX_ORDER)
            )
        if cell.value and (outcome == START or END in context):
            raise block.error(
                cell.offset, tr("Nothing comes before ⟨s⟩ or after ⟨/s⟩. In a grid, the rows are the contexts.")
            )
    if not any(cell.value for cell in table.cells.values()):
        raise block.error(content_lines(block)[0][0], tr("Every count here is 0."))
    return table
