"""A solution as plain text."""

from collections.abc import Iterator
from itertools import zip_longest

from algorithms.catalogue import Outcome
from algorithms.display.formats import NumberFormat, decimal_text
from algorithms.display.typesetting import Typesetter, plain
from algorithms.language import translate
from algorithms.problems.messages import excerpt
from algorithms.reports.listing import check_length, listed
from algorithms.steps.captions import Caption
from algorithms.steps.runs import Cells, Run


def text_report(outcome: Outcome, steps: bool, numbers: NumberFormat) -> Iterator[str]:
    """The report's lines: for each input line its worked solution, if `steps`, and its result."""
    if steps:
        check_length(outcome)
    yield f"{outcome.problem.title}: {translate(outcome.algorithm.title)}"
    for item, run in enumerate(outcome.solution.runs):
        yield ""
        if outcome.solution.items:
            yield excerpt(outcome.solution.items[item], 400)
        yield from [f"  {run.remark}"] if run.remark else []
        typesetter = Typesetter(run, numbers)
        if steps:
            yield from _worked(run, numbers)
        for part in run.summary():
            lines = [plain(typesetter.sentence(part))] if isinstance(part, Caption) else _aligned(part, numbers)
            yield from (f"  {line}" for line in lines)


def _worked(run: Run, numbers: NumberFormat) -> Iterator[str]:
    width = len(str(len(run))) + 5
    for each in listed(run, numbers):
        if each.heading:
            yield f"  {each.heading}"
        yield f"{'-' if each.nested else f'{each.number}.':>{width}} {plain(each.working.caption)}"
        for working in each.equations:
            for line in filter(None, (working.text, plain(working.choice))):
                yield " " * (width + 1) + line
    yield ""


def _aligned(cells: Cells, numbers: NumberFormat) -> list[str]:
    rows = [[cell if isinstance(cell, str) else decimal_text(cell, numbers.digits) for cell in row] for row in cells]
    widths = [max(map(len, column)) for column in zip_longest(*rows, fillvalue="")]
    return ["  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=False)).rstrip() for row in rows]
