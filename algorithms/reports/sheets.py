"""An exercise sheet with blank tables, and its worked solution."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from pathlib import Path

from algorithms.catalogue import Outcome
from algorithms.display.formats import NumberFormat
from algorithms.display.typesetting import Line, Span, plain
from algorithms.display.working import EQUALS, work_out
from algorithms.language import fill, mark, tr
from algorithms.practice.hints import prompt
from algorithms.practice.questions import Question
from algorithms.reports.listing import MOST_TERMS
from algorithms.reports.pages import (
    Block,
    Cell,
    Grid,
    Heading,
    Paragraph,
    Picture,
    Prompt,
    Title,
    capitalised,
    in_parts,
    text_line,
    worked_lines,
)
from algorithms.reports.sheet_statement import Exercise, statement_of
from algorithms.steps.expressions import Ref, leaves
from algorithms.steps.quantities import Quantity, Role, shown
from algorithms.steps.runs import Phase, Step

MOST_VARIANTS = 100
VARIANT = mark("Variant {number}")
EXERCISE = mark("Exercise {number}")
_BLANK_COLUMNS = 6
_WIDE_BLANK_COLUMNS = 4
"""Cells that have a bracket in them need more room, so that fewer fit on a page."""
_UPDATE_ROWS = 10
_DEEPEST_PRELIMINARY = 3


def solution_path(path: Path) -> Path:
    return path.parent / f"{path.stem}-solution{path.suffix}"


def sheets(
    outcomes: Sequence[Outcome], item: int, numbers: NumberFormat, label: str = ""
) -> tuple[list[Block], list[Block]]:
    """The exercises, and their solutions. If there are several, each is called by the `label` with its {number}."""
    blank: list[Block] = []
    solved: list[Block] = []
    rounding = tr("Round to {count} significant digits, or give fractions.", count=numbers.digits)
    for number, outcome in enumerate(outcomes, 1):
        exercise = Exercise(outcome, item, numbers)
        statement = list(statement_of(exercise))
        title = outcome.problem.title
        aside = fill(label, number=number) if len(outcomes) > 1 else ""
        blank += [Title(title, aside, signed=True), *statement, Paragraph(text_line(rounding))]
        solved += [Title(tr("{title}: solution", title=title), aside), *statement]
        solution = _Solution(exercise)
        for heading, questions in _parts(exercise):
            blank += [heading, *_blank_part(exercise, questions)]
            solved += [heading, *solution.part(questions)]
        if exercise.run.scenes:
            solved.append(Picture(exercise.run, len(exercise.run) - 1, numbers))
    return blank, solved


def _phase(question: Question) -> Phase:
    return question.run.place(question.index).phase


def _parts(exercise: Exercise) -> Iterator[tuple[Heading, list[Question]]]:
    """The questions in a numbered part for each phase. Short detours have no phases, so with them there is one part."""
    run = exercise.run
    questions = exercise.questions
    nested = [question for question in questions if question.run is not run]
    if all(run.listed_before(question.levels[0].index)[0] for question in nested):
        parts = [(phase, list(group)) for phase, group in groupby(questions, _phase)]
    else:
        parts = [(run.place(questions[0].levels[0].index).phase, questions)]
    for number, (phase, part) in enumerate(parts, 1):
        yield Heading(f"{number}.  {capitalised(phase.title)}"), part


def _cell_questions(questions: Sequence[Question]) -> list[Question]:
    """The questions that are asked in a grid: several cells of one trellis, one chart or one grid."""
    cells = [question for question in questions if question.quantity.is_cell or question.quantity.is_in_grid]
    dimensions = {len(question.quantity.arguments) for question in cells}
    return cells if len(cells) > 1 and len(dimensions) == 1 else []


def _blank_part(exercise: Exercise, questions: Sequence[Question]) -> Iterator[Block]:
    cells = _cell_questions(questions)
    if cells:
        yield from _grids(exercise, cells, solved=False)
    for question in questions:
        if question not in cells and question in exercise.listed:
            yield _prompt(exercise, question)
    if any(question not in exercise.listed for question in questions):
        yield Paragraph(text_line(tr("After each mistake, write down the weights that change.")), leads=True)
        head = [[text_line(label)] for label in (tr("example"), tr("weight"), tr("new value"))]
        empty_row = [[text_line(" ")]] * len(head)
        yield Grid([head] + [empty_row] * _UPDATE_ROWS, blank=True)


def _prompt(exercise: Exercise, question: Question) -> Prompt:
    """A line for one answer. The question's words are left out where they only repeat the name."""
    typesetter = exercise.typesetters[question.run]
    name = typesetter.symbols(Ref(question.quantity), typesetter.in_logs(question.ref))
    uncoloured_name = [span._replace(role=Role.PLAIN) for span in name]
    words = typesetter.caption(prompt(question))
    if len(words) > 1 and words[1].text == question.quantity.symbol.letter:
        words = ()
    return Prompt((*uncoloured_name, EQUALS), answer=(), words=words)


def _cell_line(exercise: Exercise, question: Question, is_chart: bool, solved: bool) -> Line:
    """What stands in a cell for one question: its letter, and the answer or room for it."""
    typesetter = exercise.typesetters[question.run]
    letter = question.quantity.symbol.letter
    if typesetter.in_logs(question.ref):
        letter = f"{exercise.numbers.base.log} {letter}"
    spans = [Span(letter)]
    if is_chart and question.quantity.index:
        spans.append(Span(shown(*question.quantity.index), low=True))
    spans.append(EQUALS)
    if solved:
        spans.append(Span(typesetter.text(question.ref), strong=True))
    return tuple(spans)


def _column_head(letter: str, position: int, words: Sequence[str]) -> Cell:
    """The position stands over its word, and has a letter, since the word may be a number too."""
    head = [text_line(f"{letter} = {position}" if letter else str(position))]
    if 0 < position <= len(words):
        head.append(text_line(words[position - 1]))
    return head


def _start_first_and_end_last(state: str) -> tuple[bool, bool]:
    return "⟨/" in state, "⟨" not in state


def _grids(exercise: Exercise, questions: Sequence[Question], solved: bool) -> Iterator[Grid]:
    """A trellis has a row for each state and a column for each position. A chart has them for each start and end."""
    is_chart = len(questions[0].quantity.arguments) == 2
    cells: defaultdict[tuple[str, int], list[Line]] = defaultdict(list)
    numbers_first = sorted(questions, key=lambda question: not question.is_number)
    for question in numbers_first:
        quantity = question.quantity
        row = str(quantity.arguments[0]) if is_chart else shown(*quantity.index)
        column = int(quantity.arguments[-1])
        cells[row, column].append(_cell_line(exercise, question, is_chart, solved))
    row_labels = list(dict.fromkeys(row for row, _ in cells))
    rows = sorted(row_labels, key=int) if is_chart else sorted(row_labels, key=_start_first_and_end_last)
    columns = sorted({column for _, column in cells})

    words = exercise.input.split()
    corner = [text_line(tr("from \\ to"))] if is_chart else []
    if questions[0].quantity.is_in_grid:
        words = []
        corner = [text_line("i \\ j")]
    letter = "" if is_chart else "i"
    table: list[list[Cell]] = [[corner, *(_column_head(letter, column, words) for column in columns)]]
    for row in rows:
        table.append([[text_line(row)], *(cells.get((row, column), []) for column in columns)])
    is_wide = any("(" in plain(line) for lines in cells.values() for line in lines)
    return in_parts(table, most=_WIDE_BLANK_COLUMNS if is_wide else _BLANK_COLUMNS, blank=True)


class _Solution:
    """Writes the solution of one exercise, part by part. It remembers the steps that it has written out."""

    def __init__(self, exercise: Exercise) -> None:
        self._exercise = exercise
        self._written: set[Quantity] = set(exercise.asked)

    def part(self, questions: Sequence[Question]) -> Iterator[Block]:
        if cells := _cell_questions(questions):
            yield from _grids(self._exercise, cells, solved=True)
        for question in questions:
            if question.ref is question.step.choice or question.wants_all:
                continue  # Its step is written out with the question for the number.
            depth = _DEEPEST_PRELIMINARY if question.bare else 0
            for step in self._leading_to(question.step, question, depth):
                working = work_out(step, self._exercise.typesetters[question.run], MOST_TERMS)
                yield Paragraph(working.caption, leads=True)
                yield from worked_lines(working)

    def _leading_to(self, step: Step, question: Question, depth: int) -> Iterator[Step]:
        """A step, after those that it uses and that are neither asked nor written out yet, as far as `depth` back."""
        if depth > 0:
            for ref in islice(leaves(step.expression), MOST_TERMS):
                index = question.run.find(ref.quantity)
                if index is not None and ref.quantity not in self._written:
                    self._written.add(ref.quantity)
                    yield from self._leading_to(question.run[index], question, depth - 1)
        yield step
