"""The top row: the problem's title, its algorithms, and the format of numbers."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from algorithms.language import tr, translate
from algorithms.problems.messages import ProblemError
from algorithms.steps.formats import Mode
from gui.controls import ElidedLabel, Option, Segments, row
from gui.session import Session


class Header(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.title, self.algorithms, self.modes = ElidedLabel("title"), Segments(), Segments()
        self.setLayout(row(self.title, self.algorithms, self.modes, margins=(16, 8, 14, 6), spacing=22))
        self.algorithms.chosen.connect(session.choose_algorithm)
        self.modes.chosen.connect(lambda mode: session.set_numbers(replace(session.numbers, mode=Mode(mode))))
        self._modes = [
            Option(Mode.DECIMAL.value, "0.5", tr("Decimals")),
            Option(Mode.FRACTION.value, "½", tr("Exact fractions")),
            Option(Mode.LOG.value, "ln", tr("Logarithms")),
        ]
        session.solved.connect(self._show_problem)
        session.stepped.connect(self._show_mode)

    def _show_mode(self) -> None:
        self.modes.offer(self._modes, self.session.numbers.mode.value)

    def _show_problem(self) -> None:
        problem = self.session.problem
        self.title.set_full_text(problem.title if problem else self.session.document.source.name)
        if problem is None:
            self.algorithms.offer([], None)
            return
        # One that only waits for a sentence is shown, greyed; one that needs other data is left out.
        options = [
            Option(each.name, translate(each.title), tr("Type a sentence first.") if lacks else "", not lacks)
            for each in problem.kind.algorithms
            if tuple(lacks := problem.lacks(each)) in ((), ("input",))
        ]
        try:
            current = problem.algorithm(self.session.algorithm).name
        except ProblemError:
            current = None
        self.algorithms.offer(options, current)
