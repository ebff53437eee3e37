"""Typed counts of n-grams: lines like f(a b) = 2, or a grid with a row for each context."""

import re

from algorithms.language import tr
from algorithms.problems.distributions import MAX_COUNT
from algorithms.problems.messages import Block, Notice, excerpt
from algorithms.problems.numbers import ungrouped
from algorithms.problems.symbols import BOUNDARIES, symbols_of
from algorithms.problems.tables import COUNT_ENTRY, ROWS, TypedTable, content_lines, read_table
from algorithms.steps.quantities import END, START

MAX_ORDER = 6


def read_ngram_counts(block: Block, given: str | None, notices: list[Notice]) -> TypedTable:
    """Only the longest n-grams are kept: the counts of shorter ones are sums of theirs."""
    lines = [(offset, line, COUNT_ENTRY.fullmatch(line)) for offset, line in content_lines(block)]
    if any(match for *_, match in lines):
        table, entries = TypedTable(block, BOUNDARIES), []
        for offset, line, match in lines:
            if (
                not match
                or not (symbols := symbols_of(match["gram"] or match["bare"]))
                or re.search(r"\)\s*=", match["gram"] or "")
            ):
                raise block.error(
                    offset, tr("“{text}” is no count. Write one a line, like f(a b) = 2.", text=excerpt(line))
                )
            entries.append((offset, symbols, ungrouped(match["value"])))
        longest = max(len(symbols) for _, symbols, _ in entries)
        for offset, symbols, spelling in entries:
            if len(symbols) == longest:
                table.add(symbols[:-1], symbols[-1], spelling, offset)
        for offset in [offset for offset, symbols, _ in entries if len(symbols) < longest][:1]:
            notices.append(
                block.notice(offset, tr("Counts of shorter n-grams are passed over: they are summed from the longest."))
            )
    else:
        table = read_table(block, lambda sides: given or ROWS)
    for (context, outcome), cell in table.cells.items():
        if cell.value.denominator > 1 or cell.value > MAX_COUNT:
            raise block.error(
                cell.offset,
                tr(
                    "A count is a whole number up to {limit:,}, but here is {text}.",
                    limit=MAX_COUNT,
                    text=excerpt(cell.spelling),
                ),
            )
        if len(context) != len(next(iter(table.givens))) or len(context) > MAX_ORDER:
            raise block.error(
                cell.offset, tr("All contexts must have one length, of at most {limit} symbols.", limit=MAX_ORDER)
            )
        if cell.value and (outcome == START or END in context):
            raise block.error(
                cell.offset, tr("Nothing comes before ⟨s⟩ or after ⟨/s⟩. In a grid, the rows are the contexts.")
            )
    if not any(cell.value for cell in table.cells.values()):
        raise block.error(lines[0][0], tr("Every count here is 0."))
    return table
