"""The upper part of an exercise sheet: the task, the model, and whatever else the questions need."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import product

from algorithms.catalogue import Outcome
from algorithms.display.formats import NumberFormat, rounded
from algorithms.display.typesetting import Line, Span, Typesetter, joined, plain
from algorithms.language import comma, tr, translate, with_decimal_sign
from algorithms.practice.hints import givens, sources, stated
from algorithms.practice.questions import Question, questions_for
from algorithms.problems.messages import ProblemError
from algorithms.reports.pages import Block, Cell, Grid, Paragraph, in_parts, text_line
from algorithms.reports.solution import problem_data
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from algorithms.steps.runs import Level, Phase
from algorithms.steps.tables import Table

_MOST_QUESTIONS = 80
_MOST_CELLS_OF_A_WHOLE_TABLE = 130
_FEWEST_DIGITS_IN_A_TABLE = 4
_COLUMNS_OF_A_LIST = 3
_COMPARED_DIGITS = 9


class Exercise:
    """One run of a problem, with the questions that a sheet asks about it."""

    def __init__(self, outcome: Outcome, item: int, numbers: NumberFormat) -> None:
        solution = outcome.solution
        item = min(item, len(solution.runs) - 1)
        self.outcome = outcome
        self.numbers = numbers
        self.run = solution.runs[item]
        self.input = solution.items[item] if solution.items else ""
        self.questions = _as_many_as_fit(questions_for(outcome.problem, [Level(self.run)]))
        if not self.questions:
            message = tr("There is nothing here that could be worked out by hand. Try a smaller problem.")
            raise ProblemError(message, outcome.problem.source.name)
        self.asked = {question.quantity for question in self.questions}
        self.listed = _without_updates(self.questions)
        """The questions that get a line of their own."""
        self.typesetters = {question.run: Typesetter(question.run, numbers) for question in self.questions}


def _as_many_as_fit(questions: Sequence[Question]) -> list[Question]:
    """The first questions. A cell of a grid takes no line of its own, so a grid is not cut short."""
    fitting = []
    lines = 0
    for question in questions:
        if not question.quantity.is_in_grid:
            lines += 1
        if lines > _MOST_QUESTIONS:
            break
        fitting.append(question)
    return fitting


def _group(question: Question) -> tuple[Phase, int]:
    place = question.run.place(question.index)
    return place.phase, place.group


def _without_updates(questions: Sequence[Question]) -> list[Question]:
    """A perceptron's update follows only a mistake, so a line for it would tell that there was one."""
    update_starts = {_group(question): question.index for question in questions if question.wants_all}
    return [question for question in questions if question.index < update_starts.get(_group(question), math.inf)]


def statement_of(exercise: Exercise) -> Iterator[Block]:
    """All that stands above the questions."""
    outcome = exercise.outcome
    all_sources = [ref for question in exercise.questions for ref in sources(question)]
    needed = [ref for ref in all_sources if ref.quantity not in exercise.asked]
    tables = [table for table in exercise.questions[0].tables if _is_given(exercise, table, needed)]
    default_task = tr("{algorithm}: work out the values below.", algorithm=translate(outcome.algorithm.title))
    yield Paragraph(text_line(outcome.problem.task or default_task))
    yield from problem_data(outcome, exercise.input, tables)
    for table in tables:
        yield from _table(exercise, table, needed)
    if given := _given_numbers(exercise, tables):
        yield Paragraph((Span(tr("Given:") + "  ", strong=True), *joined(given, comma() + "  ")))


def _is_given(exercise: Exercise, table: Table, needed: Sequence[Ref]) -> bool:
    """A typed table is always printed. A computed one is, if it has a needed number and no answer."""
    if table.key:
        return True
    if exercise.questions[0].bare or any(map(table.locate, exercise.asked)):
        return False
    return any(table.locate(ref.quantity) for ref in needed)


def _given_numbers(exercise: Exercise, tables: Sequence[Table]) -> list[Line]:
    """The numbers that the questions need and the tables do not have, each once and with its name."""
    lines = {}
    for question in exercise.listed:
        for ref in givens(question, tables):
            if not _is_secret(exercise, ref, question):
                line = stated(ref, exercise.typesetters[question.run])
                lines[plain(line)] = line
    return list(lines.values())


def _is_secret(exercise: Exercise, ref: Ref, question: Question) -> bool:
    """Whether a number is asked, or is worked out on the way and has the value of one that is asked."""
    if ref.quantity in exercise.asked:
        return True
    if question.run.find(ref.quantity) is None or ref.value in (0, 1):
        return False
    return any(_are_equal_numbers(ref, other.ref) for other in exercise.questions)


def _are_equal_numbers(one: Ref, other: Ref) -> bool:
    if not isinstance(one.value, Decimal) or not isinstance(other.value, Decimal):
        return False
    return rounded(one.value, _COMPARED_DIGITS) == rounded(other.value, _COMPARED_DIGITS)


def _printed_places(table: Table, needed: Sequence[Ref]) -> list[tuple[int, int]]:
    """The row and column of each cell of a small table. In a large one, only the needed cells are printed."""
    if len(table.rows) * len(table.columns) <= _MOST_CELLS_OF_A_WHOLE_TABLE:
        return list(product(range(len(table.rows)), range(len(table.columns))))
    places = {table.locate(ref.quantity) for ref in needed}
    return sorted(place for place in places if place)


def _number(exercise: Exercise, table: Table, row: int, column: int) -> Line:
    """A number of a table as it was typed, or else with enough digits to calculate with."""
    ref = table.cell(row, column)
    editor = exercise.outcome.solution.editor
    typed = editor.spelling(table.key, (table.rows[row], table.columns[column])) if editor and table.key else ""
    if ref.value and typed:
        return text_line(with_decimal_sign(typed))
    numbers = NumberFormat(exercise.numbers.mode, max(exercise.numbers.digits, _FEWEST_DIGITS_IN_A_TABLE))
    return text_line(Typesetter(exercise.run, numbers).text(ref, log=False))


def _table(exercise: Exercise, table: Table, needed: Sequence[Ref]) -> Iterator[Block]:
    places = _printed_places(table, needed)
    if not places:
        return
    yield Paragraph((Span(table.title, strong=True), Span("   " + table.legend)), leads=True)
    if table.is_list or len(table.columns) == 1:
        cells = [[(Span(shown(*table.rows[row]) + "    "), *_number(exercise, table, row, 0))] for row, _ in places]
        height = math.ceil(len(cells) / _COLUMNS_OF_A_LIST)
        yield Grid([cells[first::height] for first in range(height)], headed=False)
        return
    columns = sorted({column for _, column in places})
    labels = [[text_line(shown(table.columns[column]))] for column in columns]
    rows: list[list[Cell]] = [[[], *labels]]
    for row in sorted({row for row, _ in places}):
        numbers = [[_number(exercise, table, row, column)] for column in columns]
        rows.append([[text_line(shown(*table.rows[row]))], *numbers])
    yield from in_parts(rows)
