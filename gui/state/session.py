"""The state behind the window: the solved problem, and how the user is looking at it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from PySide6.QtCore import QObject, Signal

from algorithms.display.formats import NumberFormat
from algorithms.display.typesetting import Typesetter
from algorithms.display.working import Working, terms_shown, work_out
from algorithms.practice.attempt import Attempt
from algorithms.steps.expressions import Over
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Level, Run
from algorithms.steps.tables import Table
from gui.state.changes import no_changes
from gui.state.editable_solver import EditableSolver
from gui.state.theme import LIGHT, Theme, load_theme
from gui.state.view import LIT_TERMS, View


class Session(EditableSolver):
    """Adds to solving and editing the format of numbers, the theme, what is pointed at, and which answers are hidden.

    Every panel reads from the one session of its window, and redraws itself on the session's signals.
    """

    stepped = Signal()
    """What is drawn has changed: the step, the run, or the format of numbers."""
    advanced = Signal()
    """A number has just got its value, which the stage may animate."""
    pointed = Signal()
    """The pointer is over another quantity, or over none."""
    themed = Signal()
    """The theme has changed."""
    parameter_wanted = Signal(object)
    """The user wants to see this `Quantity` in the model's tables."""
    file_wanted = Signal(object)
    """The user wants to choose a file for this `Key`."""
    practised = Signal()
    """A practice attempt has begun, moved on or ended."""
    clicked = Signal(object)
    """This `Quantity` has been clicked during practice."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.numbers = NumberFormat()
        self.theme: Theme = load_theme(LIGHT)
        self.hidden_answers: Attempt | None = None
        """While the audience is being asked, this hides the value of the current step."""
        self.hover: Quantity | None = None
        self.watched: tuple[Quantity, ...] = ()
        """The parameters whose values are plotted over a training."""
        self._page = 0
        self._typesetter = lru_cache(maxsize=8)(Typesetter)
        self._cached_working = lru_cache(maxsize=4)(self._work_out)
        self.opening.connect(self._stop_watching)
        self.player.moved.connect(self._show_new_step)

    def _stop_watching(self) -> None:
        self.watched = ()

    def _show_new_step(self) -> None:
        self._page = 0
        if self.hidden_answers:
            self.hidden_answers = None
            self._cached_working.cache_clear()
        self.stepped.emit()

    @property
    def hider(self) -> Attempt | None:
        """The attempt that decides which values are hidden: the student's, or else the audience's."""
        return self.attempt or self.hidden_answers

    def set_hidden_answers(self, hidden_answers: Attempt | None) -> None:
        self.hidden_answers = hidden_answers
        self._cached_working.cache_clear()
        self.stepped.emit()

    def set_attempt(self, attempt: Attempt | None) -> None:
        """Show an attempt's current question, and lock the player there. None ends the practice."""
        self.attempt = attempt
        self.player.locked = attempt is not None
        self.earlier_values = no_changes
        self._cached_working.cache_clear()
        self.player.show(attempt.levels if attempt else self.player.levels)
        self.practised.emit()

    def set_numbers(self, numbers: NumberFormat) -> None:
        self.numbers = numbers
        if self.hider:
            self.hider.marker.numbers = numbers
        self.stepped.emit()

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        self.themed.emit()

    def turn_page(self) -> None:
        """Unfold the next terms of a long sum."""
        self._page += 1
        self.stepped.emit()

    def clear_changes(self) -> None:
        """Stop marking the numbers that the last edit has changed."""
        self.earlier_values = no_changes
        self.stepped.emit()

    def point_at(self, quantity: Quantity | None) -> None:
        if quantity != self.hover:
            self.hover = quantity
            self.pointed.emit()

    def watch(self, quantity: Quantity) -> None:
        """Start or stop plotting a parameter over the training, if one of the open runs can trace it."""
        run = next((level.run for level in self.player.levels if level.run.traces(quantity)), None)
        if not run:
            return
        parameter = replace(quantity, index=())
        if parameter in self.watched:
            self.watched = tuple(other for other in self.watched if other != parameter)
        else:
            self.watched = (*self.watched, parameter)[-run.most_watched :]
        self.stepped.emit()

    def follow(self, quantity: Quantity) -> None:
        """Go to where a number came from: its step, its nested run, or its cell in the model."""
        if self.attempt:
            self.clicked.emit(quantity)
            return
        has_moved = self.player.follow(quantity)
        if not has_moved:
            self.parameter_wanted.emit(quantity)

    def working(self, rows: int | None = None) -> Working:
        """The current step, worked out with at most this many terms. By default, a small example has them all."""
        rows = rows or terms_shown(self.player.step)
        return self._cached_working(self.player.run, self.player.index, self.numbers, rows, self._page)

    def _work_out(self, run: Run, index: int, numbers: NumberFormat, rows: int, page: int) -> Working:
        """Work out the player's step. `index` is an argument only so that the cache tells steps apart."""
        if self.hider and self.hider.is_covered:
            return self.hider.working(rows, page)
        return work_out(self.player.step, self._typesetter(run, numbers), rows, page)

    def view(self, level: Level | None = None) -> View:
        """What a picture needs to draw the current step. `level` is the picture's run; by default, the innermost."""
        innermost = self.player.levels[-1]
        level = level or innermost
        working = self.working()
        expression = working.step.expression
        if working.folded and isinstance(expression, Over) and len(expression.terms) <= LIT_TERMS:
            working = self.working(LIT_TERMS)
        index = level.index
        attempt = self.hider
        if attempt is not None and not attempt.finished and (attempt.is_covered or level is not innermost):
            index = max(index - 1, 0)  # The picture of the step itself would show the answer.
        typesetter = self._typesetter(level.run, self.numbers)
        return View(typesetter, index, working, self.earlier_values, self.watched, attempt)

    @property
    def pictured(self) -> Level | None:
        """The innermost level whose run has a picture."""
        return next((level for level in reversed(self.player.levels) if level.run.scenes), None)

    @property
    def model_level(self) -> Level | None:
        """The level whose model is shown, if that model can be opened as a problem of its own."""
        level = next((level for level in reversed(self.player.levels) if level.run.tables(level.index)), None)
        return level if level and level.run.has_models and not self.attempt else None

    @property
    def tables(self) -> Sequence[Table]:
        """The model of the innermost run that has one."""
        if self.hider and self.hider.is_covered:
            return self.hider.question.tables
        for level in reversed(self.player.levels):
            if tables := level.run.tables(level.index):
                return tables
        return ()

    def table_with(self, quantity: Quantity) -> Table | None:
        """The table of the model in which a number has its cell."""
        return next((table for table in self.tables if table.locate(quantity)), None)
