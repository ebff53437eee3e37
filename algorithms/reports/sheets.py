"""An exercise sheet with blank tables, and its worked solution."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby, islice
from pathlib import Path

from algorithms.catalogue import Outcome
from algorithms.display.formats import NumberFormat, rounded
from algorithms.display.typesetting import Line, Span, Typesetter, joined, plain
from algorithms.display.working import EQUALS, work_out
from algorithms.language import comma, mark, tr, translate, with_decimal_sign
from algorithms.practice import statement
from algorithms.practice.hints import givens, prompt, sources, stated
from algorithms.practice.questions import Question, questions_for
from algorithms.problems.messages import ProblemError
from algorithms.reports.pages import (
    Block,
    Grid,
    Heading,
    Paragraph,
    Picture,
    Prompt,
    Title,
    capitalised,
    in_parts,
    text_line,
)
from algorithms.steps.expressions import Ref, leaves
from algorithms.steps.quantities import Quantity, Role, shown
from algorithms.steps.runs import Level, Step
from algorithms.steps.tables import Table

MOST_QUESTIONS, MOST_VARIANTS = 80, 100
VARIANT, EXERCISE = mark("Variant {number}"), mark("Exercise {number}")
_WHOLE_TABLE, _BLANK_COLUMNS, _TERMS, _UPDATE_ROWS = 130, 6, 12, 10


def solution_path(path: Path) -> Path:
    return path.parent / f"{path.stem}-solution{path.suffix}"


def _is_near(one: Ref, other: Ref) -> bool:
    numbers = [each.value for each in (one, other) if isinstance(each.value, Decimal)]
    return len(numbers) == 2 and rounded(numbers[0], 9) == rounded(numbers[1], 9)


class _Exercise:
    def __init__(self, outcome: Outcome, item: int, numbers: NumberFormat) -> None:
        item = min(item, len(outcome.solution.runs) - 1)
        self.outcome, self.run, self.numbers = outcome, outcome.solution.runs[item], numbers
        self.questions = questions_for(outcome.problem, [Level(self.run)])[:MOST_QUESTIONS]
        if not self.questions:
            message = tr("There is nothing here that could be worked out by hand. Try a smaller problem.")
            raise ProblemError(message, outcome.problem.source.name)
        self.input = outcome.solution.items[item] if outcome.solution.items else ""
        self._asked = {question.quantity for question in self.questions}
        updates = {self._group(each): each.index for each in self.questions if each.wants_all}
        self._listed = [each for each in self.questions if each.index < updates.get(self._group(each), len(each.run))]
        """An update follows only a mistake, so a line for it would tell that there was one."""
        self._written = set[Quantity]()
        self._typesetters = {each.run: Typesetter(each.run, numbers) for each in self.questions}
        self._needed = [ref for each in self.questions for ref in sources(each) if ref.quantity not in self._asked]
        self._tables = list(filter(self._is_given, self.questions[0].tables))

    @staticmethod
    def _group(question: Question) -> object:
        return question.run.place(question.index)[:2]

    def _is_secret(self, ref: Ref, question: Question) -> bool:
        """What is asked, or is worked out on the way and has the value of what is asked."""
        is_copy = question.run.find(ref.quantity) is not None and ref.value not in (0, 1)
        return ref.quantity in self._asked or (is_copy and any(_is_near(ref, each.ref) for each in self.questions))

    def _is_given(self, table: Table) -> bool:
        if table.key or self.questions[0].bare:
            return bool(table.key)
        return not any(map(table.locate, self._asked)) and any(table.locate(ref.quantity) for ref in self._needed)

    def _table(self, table: Table) -> Iterator[Block]:
        """Of a large one, only what is needed."""
        rows, columns = range(len(table.rows)), range(len(table.columns))
        places = (
            [(row, column) for row in rows for column in columns] if len(rows) * len(columns) <= _WHOLE_TABLE else []
        )
        places = places or sorted({place for ref in self._needed if (place := table.locate(ref.quantity))})
        typesetter = Typesetter(self.run, NumberFormat(self.numbers.mode, max(self.numbers.digits, 4)))

        def cell(row: int, column: int) -> Line:
            ref, editor = table.cell(row, column), self.outcome.solution.editor
            typed = editor.spelling(table.key, (table.rows[row], table.columns[column])) if editor and table.key else ""
            return text_line(with_decimal_sign(typed) if ref.value and typed else typesetter.text(ref, log=False))

        if not places:
            return
        yield Paragraph((Span(table.title, strong=True), Span("   " + table.legend)), leads=True)
        if table.is_list or len(columns) == 1:
            cells = [[(Span(shown(*table.rows[row]) + "    "), *cell(row, 0))] for row, _ in places]
            height = -(-len(cells) // 3)
            yield Grid([cells[first::height] for first in range(height)], headed=False)
            return
        used_rows, used_columns = (sorted({*side}) for side in zip(*places, strict=True))
        head = [[], *([text_line(shown(table.columns[column]))] for column in used_columns)]
        body = [[[text_line(shown(*table.rows[row]))], *([cell(row, n)] for n in used_columns)] for row in used_rows]
        yield from in_parts([head, *body])

    def statement(self) -> Iterator[Block]:
        problem, algorithm = self.outcome.problem, translate(self.outcome.algorithm.title)
        yield Paragraph(text_line(problem.task or tr("{algorithm}: work out the values below.", algorithm=algorithm)))
        if self.input:
            yield Paragraph((Span(tr("Input:") + "  "), Span(self.input, strong=True)))
        if settings := statement.settings(self.outcome):
            yield Paragraph(text_line(settings + "."))
        for title, lines in statement.data(self.outcome, self._tables):
            yield Paragraph(text_line(title, True), leads=True)
            yield from (Paragraph(text_line(line), indented=True) for line in lines)
        for table in self._tables:
            yield from self._table(table)
        given: dict[str, Line] = {}
        for question in self._listed:
            own = (ref for ref in givens(question, self._tables) if not self._is_secret(ref, question))
            given |= {plain(line): line for ref in own for line in [stated(ref, self._typesetters[question.run])]}
        if given:
            yield Paragraph((Span(tr("Given:") + "  ", strong=True), *joined(given.values(), comma() + "  ")))

    def _answer(self, question: Question, solved: bool) -> Line:
        return text_line(self._typesetters[question.run].text(question.ref), True) * solved

    def _letter(self, question: Question) -> str:
        return (
            f"{self.numbers.base.log} " * self._typesetters[question.run].in_logs(question.ref)
            + question.quantity.symbol.letter
        )

    def _cells(self, questions: Sequence[Question], solved: bool) -> Iterator[Grid]:
        """A trellis has a row for each state and a column for each position; a chart, for each start and end."""
        cells: defaultdict[tuple[str, int], list[Line]] = defaultdict(list)
        words, is_chart = self.input.split(), len(questions[0].quantity.arguments) == 2
        for question in sorted(questions, key=lambda each: not each.is_number):
            own = question.quantity
            name = (Span(self._letter(question)), *[Span(shown(*own.index), low=True)] * is_chart)
            row = str(own.arguments[0]) if is_chart else shown(*own.index)
            cells[row, int(own.arguments[-1])].append((*name, EQUALS, *self._answer(question, solved)))
        rows, columns = list(dict.fromkeys(row for row, _ in cells)), sorted({column for _, column in cells})

        def word(position: int) -> str:
            return f"  {words[position - 1]}" if 0 < position <= len(words) else ""

        head = [[text_line(tr("from \\ to"))] * is_chart, *([text_line(f"{n}{word(n)}")] for n in columns)]
        rows = sorted(rows, key=lambda row: (int(row), "") if is_chart else ("⟨/" in row, row))
        body = [[[text_line(row)], *(cells.get((row, n), []) for n in columns)] for row in rows]
        return in_parts(
            [head, *body], _BLANK_COLUMNS - 2 * any("(" in plain(each) for c in cells.values() for each in c), True
        )

    def _part(self, questions: Sequence[Question], solved: bool) -> Iterator[Block]:
        placed = [each for each in questions if each.quantity.is_cell]
        placed = placed if len(placed) > 1 and len({len(each.quantity.arguments) for each in placed}) == 1 else []
        if placed:
            yield from self._cells(placed, solved)
        for question in (each for each in questions if each not in placed and each in self._listed):
            typesetter = self._typesetters[question.run]
            name = typesetter.symbols(Ref(question.quantity), typesetter.in_logs(question.ref))
            words = typesetter.sentence(prompt(question)) if not solved else ()
            words = () if any(span.text == question.quantity.symbol.letter for span in words[1:2]) else words
            name = tuple(span._replace(role=Role.PLAIN) for span in name)
            yield Prompt((*name, EQUALS), self._answer(question, solved), words)
        if not solved and any(each not in self._listed for each in questions):
            yield Paragraph(text_line(tr("After each mistake, write down the weights that change.")), leads=True)
            heads = [[text_line(each)] for each in (tr("example"), tr("weight"), tr("new value"))]
            yield Grid([heads, *[[[text_line(" ")]] * len(heads)] * _UPDATE_ROWS], blank=True)

    def _leading_to(self, step: Step, question: Question, depth: int = 3) -> Iterator[Step]:
        """A step, after those that are neither asked nor given, and have not been written out yet."""
        for ref in islice(leaves(step.expression), _TERMS) if question.bare and depth else ():
            index = question.run.find(ref.quantity)
            if index is not None and ref.quantity not in self._asked | self._written:
                self._written.add(ref.quantity)
                yield from self._leading_to(question.run[index], question, depth - 1)
        yield step

    def _worked(self, questions: Sequence[Question]) -> Iterator[Block]:
        for question in questions:
            is_own = question.ref is not question.step.choice and not question.wants_all
            for step in self._leading_to(question.step, question) if is_own else ():
                working = work_out(step, self._typesetters[question.run], _TERMS)
                yield Paragraph(working.caption, leads=True)
                yield Paragraph(working.line_and_choice, indented=True)

    def parts(self, solved: bool) -> Iterator[Block]:
        phases = groupby(self.questions, lambda each: each.run.place(each.index).phase if self._follows(each) else None)
        number = 0
        for phase, group in phases:
            questions, number = list(group), number + 1
            title = phase.title if phase else self.run.place(questions[0].levels[0].index).phase.title
            yield Heading(f"{number}.  {capitalised(title)}")
            blocks = list(self._part(questions, solved))
            yield from (block for block in blocks if not solved or isinstance(block, Grid))
            if solved:
                yield from self._worked(questions)

    def _follows(self, question: Question) -> bool:
        """Whether the parts of the sheet follow the phases of the question's own run: short detours have none."""
        return all(each.run is self.run or self.run.listed_before(each.levels[0].index)[0] for each in self.questions)


def sheets(
    outcomes: Sequence[Outcome], item: int, numbers: NumberFormat, label: str = ""
) -> tuple[list[Block], list[Block]]:
    """The exercises, and their solutions. `label` is what several are called, with their {number}."""
    blank, solved = list[Block](), list[Block]()
    for number, outcome in enumerate(outcomes, 1):
        exercise, title = _Exercise(outcome, item, numbers), outcome.problem.title
        aside = translate(label).format(number=number) * (len(outcomes) > 1)
        rounding = Paragraph(
            text_line(tr("Round to {count} significant digits, or give fractions.", count=numbers.digits))
        )
        blank += [Title(title, aside, True), *exercise.statement(), rounding, *exercise.parts(False)]
        solved += [Title(tr("{title}: solution", title=title), aside), *exercise.statement(), *exercise.parts(True)]
        solved += [Picture(exercise.run, len(exercise.run) - 1, numbers)] * bool(exercise.run.scenes)
    return blank, solved
