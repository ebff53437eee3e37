"""A run's worked solution as a document: the model, every step, the picture and the result."""

from collections.abc import Iterator
from itertools import islice

from algorithms.catalogue import Outcome
from algorithms.display.formats import NumberFormat, decimal_text
from algorithms.display.summaries import table_summary
from algorithms.display.typesetting import Span, Typesetter
from algorithms.language import tr, translate
from algorithms.practice import statement
from algorithms.problems.messages import excerpt
from algorithms.reports.listing import listed
from algorithms.reports.pages import Block, Grid, Heading, Paragraph, Picture, Title, capitalised, in_parts, text_line
from algorithms.steps.captions import Caption
from algorithms.steps.runs import Cells, Run

MOST_STEPS = 2000
_WHOLE_TABLE, _ROWS, _LONGEST_CELL = 400, 40, 70


def _printed(part: Caption | Cells, typesetter: Typesetter) -> Iterator[Block]:
    if isinstance(part, Caption):
        yield Paragraph(typesetter.sentence(part))
        return
    digits, width = typesetter.numbers.digits, max(map(len, part), default=0)
    texts = [[cell if isinstance(cell, str) else decimal_text(cell, digits) for cell in row] for row in part]
    if any(len(cell) > _LONGEST_CELL for row in texts for cell in row):
        yield from (Paragraph(text_line(excerpt("   ".join(row), 3000)), indented=True) for row in texts)
        return
    rows = [[[text_line(cell)] for cell in (*row, *[""] * (width - len(row)))] for row in texts]
    if width > 1 and len(rows) > 1 and part[0][0] == "":
        for first in range(1, len(rows), _ROWS):
            yield from in_parts([rows[0], *rows[first : first + _ROWS]])
    else:
        yield from (Grid(rows[first : first + _ROWS], headed=False) for first in range(0, len(rows), _ROWS))


def _steps(run: Run, steps: range, numbers: NumberFormat) -> Iterator[Block]:
    every = listed(run, numbers, steps, first_iteration_only=True)
    for each in islice(every, MOST_STEPS):
        yield from [Heading(capitalised(each.heading))] * bool(each.heading)
        yield Paragraph((Span("" if each.nested else f"{each.number}. "), *each.working.caption), leads=True)
        yield from (Paragraph(working.line_and_choice, indented=True) for working in each.equations)
    if rest := next(every, None):
        yield Paragraph(text_line(tr("The steps from {number:,} on are left out.", number=rest.number), strong=True))


def worked_solution(outcome: Outcome, item: int, steps: range, picture: Picture) -> Iterator[Block]:
    """`picture` names the run, and the format of its numbers. Of a training, only the first iteration is opened."""
    run, items = picture.run, outcome.solution.items
    typesetter, tables = Typesetter(run, picture.numbers), run.tables(steps[0])
    yield Title(outcome.problem.title, translate(outcome.algorithm.title))
    if items:
        yield Paragraph((Span(tr("Input:") + "  "), Span(excerpt(items[item], 400), strong=True)))
    if settings := statement.settings(outcome):
        yield Paragraph(text_line(settings + "."))
    typed = [each for each in tables if each.key and len(each.rows) * len(each.columns) <= _WHOLE_TABLE]
    for title, lines in statement.data(outcome, typed):
        yield Paragraph(text_line(title, strong=True), leads=True)
        yield from (Paragraph(text_line(line), indented=True) for line in lines)
    for heading, cells in map(table_summary, typed):
        assert isinstance(heading, Caption)
        yield Paragraph(typesetter.sentence(heading), leads=True)
        yield from _printed(cells, typesetter)
    yield from _steps(run, steps, picture.numbers)
    yield from [picture] * bool(run.scenes)
    summary = run.summary() if steps[-1] == len(run) - 1 else ()
    yield from [Heading(tr("Result"))] * bool(summary)
    for part in summary:
        yield from _printed(part, typesetter)
