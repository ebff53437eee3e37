"""The state behind the window: a document, its last good solution, and how it is being looked at."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache

from PySide6.QtCore import QObject, QTimer, Signal

from algorithms.catalogue import Outcome, parse, solve
from algorithms.display.formats import NumberFormat
from algorithms.display.typesetting import Typesetter
from algorithms.display.working import Working, work_out
from algorithms.language import tr
from algorithms.practice.attempt import Attempt
from algorithms.problems.editing.set_aside import SetAside
from algorithms.problems.messages import Notice, ProblemError
from algorithms.problems.problem import Problem
from algorithms.problems.source import Source
from algorithms.progress import Cancelled
from algorithms.steps.expressions import Over, Ref
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Level, Run
from algorithms.steps.tables import Edits, ModelEditor, Table
from gui.drawing.theme import LIGHT, Theme, load_theme
from gui.drawing.view import LIT_TERMS, View
from gui.state.changes import comparison
from gui.state.document import Document
from gui.state.player import Player
from gui.state.worker import Worker

_TYPING_PAUSE = 200
"""Milliseconds without a key press before typed text is solved."""


class Session(QObject):
    solving = Signal()
    """The problem is about to read its files."""
    solved = Signal()
    """The problem, its outcome or its error is new."""
    stepped = Signal()
    """What is drawn is different: the step, the run, or the format of numbers."""
    advanced = Signal()
    """A number has just got its value."""
    pointed = Signal()
    themed = Signal()
    told = Signal(str)
    """A passing remark for the user."""
    parameter_wanted = Signal(object)
    file_wanted = Signal(object)
    """For a key."""
    practised = Signal()
    """An attempt has begun, moved on or ended."""
    clicked = Signal(object)
    """In practice, with the quantity."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document, self.player, self.worker = Document(self), Player(self), Worker(self)
        self.problem: Problem | None = None
        self.outcome: Outcome | None = None
        """The last good one: it stays while the text is invalid."""
        self.error: Notice | None = None
        self.algorithm: str | None = None
        """The user's choice, over the file's."""
        self.item = 0
        self.numbers = NumberFormat()
        self.theme: Theme = load_theme(LIGHT)
        self.attempt: Attempt | None = None
        self.hidden_answers: Attempt | None = None
        """It hides the current step's value from the room."""
        self.hover: Quantity | None = None
        self.watched: tuple[Quantity, ...] = ()
        """The parameters whose paths are drawn."""
        self.preload: Callable[[Run], None] = lambda run: None
        """Called on the worker's thread, to import what drawing a run will need."""
        self._rows, self._page = 4, 0
        self._set_aside = SetAside()
        self._gesture: bool | None = None
        """Whether the drag that is going on has written anything."""
        self._overture = False
        self._start_at: int | None = 0
        """Where the next run starts; None to stay at the same quantity."""
        self._before: Callable[[Ref], Decimal | None] = lambda ref: None
        self._typesetter = lru_cache(maxsize=8)(Typesetter)
        self._working = lru_cache(maxsize=4)(self._work_out)
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_PAUSE)
        self._typing.timeout.connect(self.solve)
        self.document.changed.connect(self._typing.start)
        self.document.opened.connect(self._set_aside.clear)
        self.worker.finished.connect(self._accept)
        self.worker.grew.connect(self._accept)
        self.worker.failed.connect(self._refuse)
        self.player.moved.connect(self._moved)

    def open(
        self, source: Source, algorithm: str | None = None, item: int = 0, step: int = 0, unsaved: bool = False
    ) -> None:
        self.problem = self.outcome = self.error = None
        self.watched = ()
        self.algorithm, self.item, self._start_at = algorithm, item, step
        self._overture = source.data_file is not None and step == 0
        self.document.open(source, unsaved)
        self.player.load(None)
        self.solve()

    def adopt(self, outcome: Outcome, item: int, step: int) -> None:
        """Show a problem that has been solved already."""
        self.problem, self.algorithm, self.item, self._start_at = outcome.problem, outcome.algorithm.name, item, step
        self.document.open(outcome.problem.written())
        self._typing.stop()
        self.worker.abandon()
        self.error = None
        self._accept((outcome, outcome.solution.runs[item]))

    def renamed(self) -> None:
        """The problem has been saved under a new name. Only messages care, and a training is not lost for them."""
        if self.outcome and not self.error and self.player.levels and self.player.levels[0].run.has_models:
            self._typing.stop()
        else:
            self.solve()

    def choose_algorithm(self, name: str) -> None:
        self.algorithm = name
        self.solve()

    def choose_item(self, item: int) -> None:
        if 0 <= item < len(self.lines) and item != self.item:
            self.item = item
            if self.outcome and not self.outcome.solution.items:
                self.solved.emit()  # One run serves all the lines, and need not be made again.
            else:
                self._start_at = 0
                self.solve()

    def catch_up(self) -> None:
        """Solve what has been typed, without waiting for the pause after it."""
        if self._typing.isActive():
            self.solve()

    def solve(self) -> None:
        self._typing.stop()
        try:
            problem = parse(self.document.source)
        except ProblemError as error:
            self.worker.abandon()
            self._refuse(error)
            return
        names = [each.name for each in problem.kind.algorithms if not problem.lacks(each)]
        if self.algorithm not in names or (self.problem and self.problem["algorithm"] != problem["algorithm"]):
            self.algorithm = None
        self.problem, self.error = problem, None
        self.item = max(0, min(self.item, len(self.lines) - 1))
        algorithm, item = self.algorithm, self.item

        def ready(outcome: Outcome) -> tuple[Outcome, Run]:
            run = outcome.solution.runs[item if outcome.solution.items else 0]
            self.preload(run)
            return outcome, run

        self.solving.emit()
        self.worker.start(lambda: ready(solve(problem, algorithm)), ready)
        if self.worker.progress:
            self.solved.emit()

    def _accept(self, result: tuple[Outcome, Run]) -> None:
        """A solution, or a further part of one that is still growing."""
        old, (outcome, run) = self.outcome, result
        self.outcome = outcome
        if old is None or old.problem is not outcome.problem:
            self._before = lambda ref: None
        if self._start_at is not None or old is None or old.algorithm != outcome.algorithm:
            self.player.load(run, self._start_at or 0)
            if self._overture:
                self.player.rush_to(run.autoplay_until)
        else:
            if (
                old.problem is not outcome.problem
                and self.player.levels
                and [*old.solution.items] == [*outcome.solution.items]
            ):
                self._before = comparison(self.player.levels[0])
            self.player.redo(run, old.problem is outcome.problem)
        self._start_at, self._overture = None, False
        self.solved.emit()

    def wait(self) -> None:
        """Until the solution and its current step are there."""
        self.worker.wait()
        self.player.preparer.wait()

    def shut_down(self) -> None:
        self._typing.stop()
        self.player.pause()
        self.worker.shut_down()
        self.player.preparer.shut_down()

    def _refuse(self, error: Exception) -> None:
        if isinstance(error, ProblemError):
            self.error = error.notice
        elif isinstance(error, Cancelled):
            self.error = Notice("", 0, tr("Cancelled. Change something, or choose an algorithm, to start again."))
        elif isinstance(error, MemoryError):
            self.error = Notice("", 0, tr("The computer's memory has run out. Try a smaller problem."))
        else:
            self.error = Notice("", 0, tr("The work has stopped at an error of the program."))
        self.solved.emit()

    @property
    def is_solved(self) -> bool:
        """Whether the outcome is whole, and is that of the problem."""
        return bool(
            self.outcome and self.outcome.problem is self.problem and not self.error and not self.worker.progress
        )

    @property
    def input_file(self) -> str | None:
        return self.problem.values.get("input_file") if self.problem else None

    @property
    def lines(self) -> Sequence[str]:
        """The lines of the input. Those of a file are known only once they have a run each."""
        if self.input_file:
            return self.outcome.solution.items if self.outcome else ()
        text = self.problem["input"] or "" if self.problem else ""
        return [line.strip() for line in text.split("\n") if line.strip()]

    @property
    def editor(self) -> ModelEditor | None:
        return self.outcome.solution.editor if self.outcome and not self.attempt else None

    def edit(self, edits: Edits | Callable[[ModelEditor], Edits], to_end: bool = False) -> bool:
        """Change the text and solve at once. A refusal is told to the user, and changes nothing."""
        try:
            if self.attempt:
                raise ProblemError(tr("The problem cannot be changed during practice. End it first."))
            if callable(edits):
                self.catch_up()
                if self.outcome is None or self.outcome.problem is not self.problem:
                    self.worker.wait()
                if self.error or self.editor is None:
                    raise ProblemError(tr("The tables cannot be changed until the source is valid again."))
                edits = edits(self.editor)
            before = self.document.source.text
            self.document.edit(edits, joined=bool(self._gesture))
            if self._gesture is not None:
                if self.document.source.text == before:
                    return True
                self._gesture = True
        except ProblemError as error:
            self.told.emit(error.notice.message)
            return False
        self._start_at = sys.maxsize if to_end else self._start_at
        self.solve()
        return True

    def annotate(self, edits: Edits) -> None:
        """Change keys on which no number depends, without solving again."""
        if self.outcome is None or not self.is_solved or self._typing.isActive() or self.attempt:
            self.edit(edits)
            return
        self.document.edit(edits)
        self._typing.stop()
        self.problem = parse(self.document.source)
        self.outcome = replace(self.outcome, problem=self.problem)
        self.solved.emit()

    def set_option(self, name: str, value: object) -> None:
        self.catch_up()
        edits = {name: value}
        if self.outcome and self.problem:
            edits.update(self.outcome.solution.follow_up(edits))
            edits.update(self._set_aside.follow_up(self.problem, self.outcome.algorithm.name, edits))
        self.edit(edits)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """The outcome's notices, without those on settings that only wait for a control or another algorithm."""
        if self.outcome is None:
            return ()
        problem, idle = self.outcome.problem, self.outcome.idle_keys
        waiting = [notice for name, notice in idle.items() if self._set_aside.is_waiting(problem, name)]
        return tuple(notice for notice in self.outcome.notices if notice not in waiting)

    def begin_gesture(self) -> None:
        """Until its end, all edits are one step of the undo history: a bar or a slider is being dragged."""
        self._gesture = False

    def end_gesture(self) -> None:
        self._gesture = None

    def undo(self) -> None:
        self.document.contents.undo()
        self.solve()

    def redo(self) -> None:
        self.document.contents.redo()
        self.solve()

    def _moved(self) -> None:
        self._page = 0
        if self.hidden_answers:
            self.hidden_answers = None
            self._working.cache_clear()
        self.stepped.emit()

    def set_hidden_answers(self, hidden_answers: Attempt | None) -> None:
        self.hidden_answers = hidden_answers
        self._working.cache_clear()
        self.stepped.emit()

    @property
    def hider(self) -> Attempt | None:
        return self.attempt or self.hidden_answers

    def set_numbers(self, numbers: NumberFormat) -> None:
        self.numbers = numbers
        if self.hider:
            self.hider.marker.numbers = numbers
        self.stepped.emit()

    def set_attempt(self, attempt: Attempt | None) -> None:
        """Show where it stands. While there is one, the player stays where it is put."""
        self.attempt, self.player.locked, self._before = attempt, attempt is not None, lambda ref: None
        self._working.cache_clear()
        self.player.show(attempt.levels if attempt else self.player.levels)
        self.practised.emit()

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        self.themed.emit()

    def set_rows(self, rows: int) -> None:
        """How many terms the working panel has room for."""
        if rows != self._rows:
            self._rows = rows
            self.stepped.emit()

    def turn_page(self) -> None:
        """Unfold the next terms of a long sum."""
        self._page += 1
        self.stepped.emit()

    def clear_changes(self) -> None:
        self._before = lambda ref: None
        self.stepped.emit()

    def point_at(self, quantity: Quantity | None) -> None:
        if quantity != self.hover:
            self.hover = quantity
            self.pointed.emit()

    def watch(self, quantity: Quantity) -> None:
        """Draw a parameter's path, if the run can; or stop drawing it."""
        if run := next((level.run for level in self.player.levels if level.run.traces(quantity)), None):
            quantity = replace(quantity, index=())
            others = tuple(each for each in self.watched if each != quantity)
            self.watched = others if quantity in self.watched else (*others, quantity)[-run.most_watched :]
            self.stepped.emit()

    def follow(self, quantity: Quantity) -> None:
        """Go to where a number came from: its step, its nested run, or its cell in the model."""
        if self.attempt:
            self.clicked.emit(quantity)
        elif not self.player.follow(quantity):
            self.parameter_wanted.emit(quantity)

    def _work_out(self, run: Run, index: int, numbers: NumberFormat, rows: int, page: int) -> Working:
        if self.hider and self.hider.is_covered:
            return self.hider.working(rows, page)
        return work_out(self.player.step, self._typesetter(run, numbers), rows, page)

    def working(self, rows: int | None = None) -> Working:
        return self._working(self.player.run, self.player.index, self.numbers, rows or self._rows, self._page)

    def view(self, level: Level | None = None) -> View:
        """The current step, for a picture of the innermost run or of one around it."""
        level, working = level or self.player.levels[-1], self.working()
        over = working.step.expression
        if working.folded and isinstance(over, Over) and len(over.terms) <= LIT_TERMS:
            working = self.working(LIT_TERMS)
        attempt, is_outer = self.hider, level is not self.player.levels[-1]
        ahead = attempt is not None and not attempt.finished and (attempt.is_covered or is_outer)
        typesetter, index = self._typesetter(level.run, self.numbers), max(level.index - ahead, 0)
        return View(typesetter, index, working, self._before, self.watched, attempt)

    @property
    def pictured(self) -> Level | None:
        """The innermost run that has a picture."""
        return next((level for level in reversed(self.player.levels) if level.run.scenes), None)

    @property
    def modelled(self) -> Level | None:
        """The run whose model is shown, if that model can be taken over."""
        level = next((level for level in reversed(self.player.levels) if level.run.tables(level.index)), None)
        return level if level and level.run.has_models and not self.attempt else None

    @property
    def tables(self) -> Sequence[Table]:
        """The model of the innermost run that has one."""
        if self.hider and self.hider.is_covered:
            return self.hider.question.tables
        found = (level.run.tables(level.index) for level in reversed(self.player.levels))
        return next((tables for tables in found if tables), ())
