"""A solution as plain text."""

from collections.abc import Iterator
from itertools import zip_longest

from algorithms.catalogue import Outcome
from algorithms.display.formats import NumberFormat
from algorithms.display.typesetting import Typesetter, plain
from algorithms.language import tr, translate
from algorithms.problems.messages import excerpt
from algorithms.reports.listing import LONGEST_INPUT, cell_texts, check_length, listed
from algorithms.steps.captions import Caption
from algorithms.steps.runs import Cells, Run


def text_report(outcome: Outcome, steps: bool, numbers: NumberFormat) -> Iterator[str]:
    """The report's lines: for every input line its worked solution, if `steps`, and its result."""
    if steps:
        check_length(outcome)
    yield f"{outcome.problem.title}: {translate(outcome.algorithm.title)}"
    if outcome.readings:
        yield readings_line(outcome)
    for item, run in enumerate(outcome.solution.runs):
        yield ""
        if outcome.solution.items:
            yield excerpt(outcome.solution.items[item], LONGEST_INPUT)
        if run.remark:
            yield f"  {run.remark}"
        typesetter = Typesetter(run, numbers)
        if steps:
            yield from _worked(run, numbers)
        for part in run.summary():
            lines = [plain(typesetter.caption(part))] if isinstance(part, Caption) else _aligned(part, numbers)
            yield from (f"  {line}" for line in lines)


def readings_line(outcome: Outcome) -> str:
    """The guesses and conventions that bear on the result."""
    return tr("Read as: {readings}", readings="; ".join(reading.message for reading in outcome.readings))


def _worked(run: Run, numbers: NumberFormat) -> Iterator[str]:
    width = len(str(len(run))) + 5
    for step in listed(run, numbers):
        if step.heading:
            yield f"  {step.heading}"
        bullet = "-" if step.nested else f"{step.number}."
        yield f"{bullet:>{width}} {plain(step.working.caption)}"
        for working in step.equations:
            for line in filter(None, (working.text, plain(working.choice))):
                yield " " * (width + 1) + line
        for working in step.working.where:
            yield " " * (width + 3) + plain(working.where_line)
    yield ""


def _aligned(cells: Cells, numbers: NumberFormat) -> list[str]:
    rows = cell_texts(cells, numbers)
    widths = [max(map(len, column)) for column in zip_longest(*rows, fillvalue="")]
    return ["  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=False)).rstrip() for row in rows]
