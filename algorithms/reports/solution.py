"""A run's worked solution as a document: the model, every step, the picture and the result."""

from collections.abc import Iterator, Sequence
from itertools import islice

from algorithms.catalogue import Outcome
from algorithms.display.formats import NumberFormat
from algorithms.display.summaries import table_summary
from algorithms.display.typesetting import Span, Typesetter
from algorithms.language import tr, translate
from algorithms.practice import statement
from algorithms.problems.messages import excerpt
from algorithms.reports.listing import LONGEST_INPUT, cell_texts, listed
from algorithms.reports.pages import (
    Block,
    Grid,
    Heading,
    Paragraph,
    Picture,
    Title,
    capitalised,
    in_parts,
    text_line,
    worked_lines,
)
from algorithms.steps.captions import Caption
from algorithms.steps.runs import Cells, Run
from algorithms.steps.tables import Table

MOST_STEPS = 2000
_MOST_CELLS_OF_A_TABLE = 400
_ROWS_PER_PAGE = 40
_LONGEST_CELL = 70
_LONGEST_ROW = 3000


def _printed(part: Caption | Cells, typesetter: Typesetter) -> Iterator[Block]:
    """A part of a summary, which is a sentence or a table."""
    if isinstance(part, Caption):
        yield Paragraph(typesetter.caption(part))
        return
    texts = cell_texts(part, typesetter.numbers)
    if any(len(cell) > _LONGEST_CELL for row in texts for cell in row):
        for row in texts:
            yield Paragraph(text_line(excerpt("   ".join(row), _LONGEST_ROW)), indented=True)
        return
    width = max(map(len, texts), default=0)
    padded = [row + [""] * (width - len(row)) for row in texts]
    rows = [[[text_line(cell)] for cell in row] for row in padded]
    has_header = width > 1 and len(rows) > 1 and part[0][0] == ""
    if has_header:
        for first in range(1, len(rows), _ROWS_PER_PAGE):
            yield from in_parts([rows[0], *rows[first : first + _ROWS_PER_PAGE]])
    else:
        for first in range(0, len(rows), _ROWS_PER_PAGE):
            yield Grid(rows[first : first + _ROWS_PER_PAGE], headed=False)


def _steps(run: Run, steps: range, numbers: NumberFormat) -> Iterator[Block]:
    all_steps = listed(run, numbers, steps, first_iteration_only=True)
    for step in islice(all_steps, MOST_STEPS):
        if step.heading:
            yield Heading(capitalised(step.heading))
        number = "" if step.nested else f"{step.number}. "
        yield Paragraph((Span(number), *step.working.caption), leads=True)
        for working in step.equations:
            yield from worked_lines(working)
    first_left_out = next(all_steps, None)
    if first_left_out is not None:
        remark = tr("The steps from {number:,} on are left out.", number=first_left_out.number)
        yield Paragraph(text_line(remark, strong=True))


def problem_data(outcome: Outcome, input_line: str, tables: Sequence[Table]) -> Iterator[Block]:
    """A problem's input and settings, and those of its blocks that the `tables` do not show."""
    if input_line:
        yield Paragraph((Span(tr("Input:") + "  "), Span(input_line, strong=True)))
    if settings := statement.settings(outcome):
        yield Paragraph(text_line(settings + "."))
    for title, lines in statement.data(outcome, tables):
        yield Paragraph(text_line(title, strong=True), leads=True)
        for line in lines:
            yield Paragraph(text_line(line), indented=True)


def _is_typed_and_small(table: Table) -> bool:
    return bool(table.key) and len(table.rows) * len(table.columns) <= _MOST_CELLS_OF_A_TABLE


def worked_solution(outcome: Outcome, item: int, steps: range, picture: Picture) -> Iterator[Block]:
    """The document for some steps of the `picture`'s run. Of a training, only the first iteration is written out."""
    run = picture.run
    typesetter = Typesetter(run, picture.numbers)
    tables = list(filter(_is_typed_and_small, run.tables(steps[0])))
    items = outcome.solution.items
    input_line = excerpt(items[item], LONGEST_INPUT) if items else ""
    yield Title(outcome.problem.title, translate(outcome.algorithm.title))
    yield from problem_data(outcome, input_line, tables)
    for heading, cells in map(table_summary, tables):
        assert isinstance(heading, Caption)
        yield Paragraph(typesetter.caption(heading), leads=True)
        yield from _printed(cells, typesetter)
    yield from _steps(run, steps, picture.numbers)
    if run.scenes:
        yield picture
    summary = run.summary() if steps[-1] == len(run) - 1 else ()
    if summary:
        yield Heading(tr("Result"))
    for part in summary:
        yield from _printed(part, typesetter)
