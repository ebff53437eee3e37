"""The top row: the problem's title, its algorithms, the format of numbers, and a button for each drawer."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QWidget

from algorithms.display.formats import Mode, NumberFormat
from algorithms.language import localised, tr, translate
from algorithms.problems.keys import Algorithm
from algorithms.problems.messages import ProblemError
from algorithms.problems.problem import Problem
from gui.drawing.lettering import text_width
from gui.panels.controls import ElidedLabel, Option, Segments, button, row
from gui.state.session import Session

_MOST_BUTTONS = 5
_LEAST_WIDTH = 640
_BUTTON_PADDING = 30
_WIDEST_TITLE = 380
_OTHER_PARTS_WIDTH = 520
"""The width of the margins, the formats of numbers, and the buttons for More and for the drawers together."""


def _button_width(algorithm: Algorithm) -> float:
    return text_width(translate(algorithm.title), 13) + _BUTTON_PADDING


class Header(QWidget):
    """Shows a button for each algorithm that fits, and the others in a menu."""

    chosen = Signal(str)
    """The user has chosen the algorithm of this name."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.title = ElidedLabel("title")
        self.algorithms = Segments()
        self.modes = Segments()
        self.more = button(tr("More ▾"), tip=tr("More algorithms"))
        self.menu = QMenu(self)
        self.more.setMenu(self.menu)
        self.more.setPopupMode(self.more.ToolButtonPopupMode.InstantPopup)
        self.menu.aboutToShow.connect(self.list_more)
        self._in_menu: list[Algorithm] = []
        self._shown_numbers: NumberFormat | None = None
        self.lessons = button("☰ " + tr("Lessons"), tip=tr("Choose a lesson, or begin a problem of your own (F9)"))
        self.model = button(tr("Model") + " ▸", tip=tr("The model's tables and options, and the source (F8)"))
        self.lessons.setCheckable(True)
        self.model.setCheckable(True)
        algorithms = row(self.algorithms, self.more, spacing=3)
        self.setLayout(
            row(self.lessons, self.title, algorithms, self.modes, self.model, margins=(14, 5, 14, 4), spacing=16)
        )
        self.algorithms.chosen.connect(self.chosen)
        self.modes.chosen.connect(lambda mode: session.set_numbers(replace(session.numbers, mode=Mode(mode))))
        session.solved.connect(self._show_problem)
        session.stepped.connect(self._show_mode)

    def light_model(self, is_lit: bool) -> None:
        """Let the Model button show that the number under the pointer has a cell behind it."""
        if is_lit != bool(self.model.property("lit")):
            self.model.setProperty("lit", is_lit)
            self.model.style().polish(self.model)

    def _show_mode(self) -> None:
        if self.session.numbers is self._shown_numbers:
            return
        self._shown_numbers = self.session.numbers
        modes = [
            Option(Mode.DECIMAL.value, localised("0.5"), tr("Decimals")),
            Option(Mode.FRACTION.value, "½", tr("Exact fractions")),
            Option(Mode.LOG.value, self.session.numbers.base.log, tr("Logarithms")),
        ]
        self.modes.offer(modes, self.session.numbers.mode.value)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_problem()

    def minimumSizeHint(self) -> QSize:
        return QSize(_LEAST_WIDTH, super().minimumSizeHint().height())

    def _show_problem(self) -> None:
        problem = self.session.problem
        self.title.set_full_text(problem.title if problem else self.session.document.source.name)
        if problem is None:
            self.algorithms.offer([], None)
            return
        try:
            current = problem.algorithm(self.session.algorithm)
        except ProblemError:
            current = None
        on_buttons = self._fitting_algorithms(problem, current)
        options = [Option(algorithm.name, translate(algorithm.title)) for algorithm in on_buttons]
        self.algorithms.offer(options, current.name if current else None)
        self._in_menu = [algorithm for algorithm in problem.kind.algorithms if algorithm not in on_buttons]
        self.more.setVisible(bool(self._in_menu))

    def _fitting_algorithms(self, problem: Problem, current: Algorithm | None) -> list[Algorithm]:
        """The algorithms that get a button: of those that the problem has the data for, as many as fit."""
        usable = [algorithm for algorithm in problem.kind.algorithms if problem.offers(algorithm)]
        # The current one comes first, so that it is never dropped.
        fitting = sorted(usable, key=lambda algorithm: algorithm is not current)[:_MOST_BUTTONS]
        title_width = min(text_width(problem.title, 18, bold=True), _WIDEST_TITLE)
        room = self.width() - _OTHER_PARTS_WIDTH - title_width
        while len(fitting) > 1 and sum(map(_button_width, fitting)) > room:
            fitting.pop()
        return [algorithm for algorithm in usable if algorithm in fitting]

    def list_more(self) -> None:
        """List the other algorithms, each with what it lacks. It is disabled unless a file can supply that."""
        self.menu.clear()
        problem = self.session.problem
        if problem is None:
            return
        for algorithm in self._in_menu:
            text = translate(algorithm.title)
            key = problem.missing_key(algorithm)
            if key:
                text += "   " + tr("needs: {what} …", what=translate(key.label) or key.name)
            action = self.menu.addAction(text, partial(self.chosen.emit, algorithm.name))
            action.setEnabled(key is None or bool(key.label))
