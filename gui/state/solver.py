"""Solving the open problem, and solving it again after every change."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject, QTimer, Signal

from algorithms.catalogue import Outcome, parse, solve
from algorithms.forms.fields import Form, GridField, TextField
from algorithms.language import tr
from algorithms.practice.attempt import Attempt
from algorithms.problems.messages import Notice, ProblemError
from algorithms.problems.problem import Problem
from algorithms.problems.source import Source
from algorithms.progress import Cancelled
from algorithms.steps.runs import Run
from algorithms.steps.tables import ModelEditor
from gui.state.changes import EarlierValues, no_changes, values_at
from gui.state.document import Document
from gui.state.player import Player
from gui.state.worker import Worker

_TYPING_PAUSE = 200
"""Typed text is solved after this many milliseconds without a key press."""
_NO_FORM = Form(fields=())


def _form_of(problem: Problem, algorithm: str | None) -> Form:
    from algorithms.forms.form import form_of

    try:
        return form_of(problem, algorithm)
    except ProblemError:
        return _NO_FORM


class Solver(QObject):
    """Holds the document, solves its text on a worker thread, and loads the resulting run into the player.

    `EditableSolver` adds the ways to change the problem, and `Session` how its run is displayed.
    """

    opening = Signal()
    """Another problem is about to be opened."""
    solving = Signal()
    """The problem is about to read its files."""
    solved = Signal()
    """The problem, its outcome or its error has changed."""
    remarked = Signal(str)
    """There is a short message for the user, which is shown for a few seconds."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = Document(self)
        self.player = Player(self)
        self.worker = Worker(self)
        self.problem: Problem | None = None
        self.outcome: Outcome | None = None
        """The last outcome that was reached. It stays while the text is invalid."""
        self.error: Notice | None = None
        self.before_error: Sequence[Notice] = ()
        """The warnings and readings that were collected before the `error`."""
        self.algorithm: str | None = None
        """The algorithm that the user has chosen, which overrides the one in the file."""
        self.item = 0
        """The index of the chosen input line."""
        self.attempt: Attempt | None = None
        """The practice attempt that is going on. The problem cannot be edited while there is one."""
        self.earlier_values: EarlierValues = no_changes
        self.preload: Callable[[Run], None] = lambda run: None
        """This is called on the worker's thread, to import what drawing a run will need."""
        self._cached_form: Form | None = None
        self._restored_text: str | None = None
        """The saved text, if Undo has just brought it back. Its numbers are not marked as changed."""
        self._autoplay = False
        self._start_at: int | None = 0
        """The step at which the next run starts, or None to stay at the same quantity."""
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_PAUSE)
        self._typing.timeout.connect(self.solve)
        self.document.changed.connect(self._typing.start)
        self.worker.finished.connect(self._accept)
        self.worker.grew.connect(self._accept)
        self.worker.failed.connect(self._report_error)

    @property
    def is_solved(self) -> bool:
        """Whether the outcome is complete and belongs to the current problem."""
        is_current = self.outcome is not None and self.outcome.problem is self.problem
        return is_current and not self.error and not self.worker.progress

    @property
    def is_stale(self) -> bool:
        """Whether the outcome belongs to an earlier version of the problem, as the present one cannot be solved."""
        if self.outcome is None or not self.error:
            return False
        solved = self.outcome.problem
        return solved is not self.problem or solved.source.text != self.document.source.text

    @property
    def input_file(self) -> str | None:
        return self.problem.values.get("input_file") if self.problem else None

    @property
    def lines(self) -> Sequence[str]:
        """The lines of the input. Those of an input file are known only when the problem has been solved."""
        if self.problem is None:
            return []
        if self.input_file:
            return self.outcome.solution.items if self.outcome else ()
        text = self.problem["input"] or ""
        return [line.strip() for line in text.split("\n") if line.strip()]

    @property
    def editor(self) -> ModelEditor | None:
        """The editor of the model's tables, if they can be edited now."""
        return self.outcome.solution.editor if self.outcome and not self.attempt else None

    @property
    def form(self) -> Form:
        """The fields of the problem. There are none while its text is invalid."""
        problem = self.problem
        if problem is None or problem.source.text != self.document.source.text:
            return _NO_FORM
        if self._cached_form is None:
            self._cached_form = _form_of(problem, self.algorithm)
        return self._cached_form

    @property
    def missing(self) -> Sequence[str]:
        """What is still to be filled in or corrected before the algorithm can run, in sentences."""
        return list(self.form.missing.values())

    @property
    def only_lacks_content(self) -> bool:
        """Whether the problem cannot be solved because something is not filled in, while nothing in it is wrong."""
        if not self.error or not self.missing:
            return False
        return not any(isinstance(field, TextField | GridField) and field.faults for field in self.form.fields)

    def open(
        self, source: Source, algorithm: str | None = None, item: int = 0, step: int = 0, unsaved: bool = False
    ) -> None:
        """Open a problem and solve it. A bare data file plays its first steps by itself."""
        self.opening.emit()
        self.problem = None
        self.outcome = None
        self.error = None
        self.algorithm = algorithm
        self.item = item
        self._start_at = step
        self._autoplay = source.data_file is not None and step == 0
        self.document.open(source, unsaved)
        self.player.load(None)
        self.solve()

    def adopt(self, outcome: Outcome, item: int, step: int) -> None:
        """Open a problem that has been solved already."""
        self.problem = outcome.problem
        self.algorithm = outcome.algorithm.name
        self.item = item
        self._start_at = step
        self.document.open(outcome.problem.written())
        self._typing.stop()
        self.worker.abandon()
        self.error = None
        self._accept((outcome, outcome.solution.runs[item]))

    def renamed(self) -> None:
        """Solve again after Save as, so that messages have the new name. A training is not repeated just for that."""
        levels = self.player.levels
        if self.outcome and not self.error and levels and levels[0].run.has_models:
            self._typing.stop()
        else:
            self.solve()

    def choose_algorithm(self, name: str) -> None:
        self.algorithm = name
        self.solve()

    def choose_item(self, item: int) -> None:
        if item == self.item or not 0 <= item < len(self.lines):
            return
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
        """Parse the document, and start solving it. `solved` is emitted when there is a result or an error."""
        self._typing.stop()
        try:
            problem = parse(self.document.source)
        except ProblemError as error:
            self.worker.abandon()
            self._report_error(error)
            return
        runnable = [algorithm.name for algorithm in problem.kind.algorithms if not problem.lacks(algorithm)]
        file_names_another = self.problem is not None and self.problem["algorithm"] != problem["algorithm"]
        if self.algorithm not in runnable or file_names_another:
            self.algorithm = None
        self.problem = problem
        self._cached_form = None
        self.error = None
        self.item = max(0, min(self.item, len(self.lines) - 1))
        self._start_solving(problem)

    def _start_solving(self, problem: Problem) -> None:
        # The worker's thread gets copies, since the user may choose again while it runs.
        algorithm = self.algorithm
        item = self.item

        def with_run(outcome: Outcome) -> tuple[Outcome, Run]:
            run = outcome.solution.runs[outcome.solution.run_number(item)]
            self.preload(run)
            return outcome, run

        self.solving.emit()
        self.worker.start(lambda: with_run(solve(problem, algorithm)), with_run)
        if self.worker.progress:
            self.solved.emit()

    def _accept(self, result: tuple[Outcome, Run]) -> None:
        """Take over a solution, or a longer part of one that is still being computed."""
        outcome, run = result
        old = self.outcome
        self.outcome = outcome
        is_same_problem = old is not None and old.problem is outcome.problem
        if not is_same_problem:
            self.earlier_values = no_changes
        if self._start_at is not None or old is None or old.algorithm != outcome.algorithm:
            self.player.load(run, self._start_at or 0)
            if self._autoplay:
                self.player.rush_to(run.autoplay_until)
        else:
            is_restored = outcome.problem.source.text == self._restored_text
            is_comparable = self.player.levels and list(old.solution.items) == list(outcome.solution.items)
            if is_comparable and not is_same_problem and not is_restored:
                self.earlier_values = values_at(self.player.levels[0])
            self.player.replace_run(run, is_same_problem)
        self._start_at = None
        self._restored_text = None
        self._autoplay = False
        self.solved.emit()

    def _report_error(self, error: Exception) -> None:
        self.before_error = ()
        if isinstance(error, ProblemError):
            self.error = error.notice
            self.before_error = (*error.warnings, *error.readings)
        elif isinstance(error, Cancelled):
            self.error = Notice("", 0, tr("Cancelled. Change something, or choose an algorithm, to start again."))
        elif isinstance(error, MemoryError):
            self.error = Notice("", 0, tr("The computer's memory has run out. Try a smaller problem."))
        else:
            self.error = Notice("", 0, tr("The work has stopped at an error of the program."))
        self.solved.emit()

    def wait(self) -> None:
        """Block until the solution and its current step are ready."""
        self.worker.wait()
        self.player.preparer.wait()

    def shut_down(self) -> None:
        self._typing.stop()
        self.player.pause()
        self.worker.shut_down()
        self.player.preparer.shut_down()
