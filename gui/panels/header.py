"""The top row: the problem's title, its algorithms, and the format of numbers."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QWidget

from algorithms.display.formats import Mode
from algorithms.language import localised, tr, translate
from algorithms.problems.keys import Algorithm
from algorithms.problems.messages import ProblemError
from gui.drawing.lettering import text_width
from gui.panels.controls import ElidedLabel, Option, Segments, button, row
from gui.state.session import Session

_BUTTONS, _LEAST_WIDTH = 5, 640
_PADDING, _FIXED_PARTS, _WIDEST_TITLE = 30, 300, 340


class Header(QWidget):
    chosen = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.title, self.algorithms, self.modes = ElidedLabel("title"), Segments(), Segments()
        self.more, self.menu = button(tr("More ▾"), tip=tr("More algorithms")), QMenu(self)
        self.more.setMenu(self.menu)
        self.more.setPopupMode(self.more.ToolButtonPopupMode.InstantPopup)
        self.menu.aboutToShow.connect(self.list_more)
        self._rest: list[Algorithm] = []
        self.setLayout(
            row(self.title, row(self.algorithms, self.more, spacing=3), self.modes, margins=(16, 8, 14, 6), spacing=22)
        )
        self.algorithms.chosen.connect(self.chosen)
        self.modes.chosen.connect(lambda mode: session.set_numbers(replace(session.numbers, mode=Mode(mode))))
        session.solved.connect(self._show_problem)
        session.stepped.connect(self._show_mode)

    def _show_mode(self) -> None:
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
        # Buttons go to the current algorithm and to those that the problem has the data for, as far as they fit.
        usable = [each for each in problem.kind.algorithms if problem.offers(each)]
        first = sorted(usable, key=lambda each: each is not current)[:_BUTTONS]
        room = self.width() - _FIXED_PARTS - min(text_width(problem.title, 18, True), _WIDEST_TITLE)
        while len(first) > 1 and sum(text_width(translate(each.title), 13) + _PADDING for each in first) > room:
            first.pop()
        options = [Option(each.name, translate(each.title)) for each in problem.kind.algorithms if each in first]
        self.algorithms.offer(options, current.name if current else None)
        self._rest = [each for each in problem.kind.algorithms if each not in first]
        self.more.setVisible(bool(self._rest))

    def list_more(self) -> None:
        """One that lacks only a corpus asks for it; one that lacks more says what."""
        self.menu.clear()
        problem = self.session.problem
        for each in self._rest if problem else ():
            lacks = problem.lacks(each) if problem else ()
            key = problem.kind.key(lacks[0]) if problem and lacks else None
            needs = "   " + tr("needs: {what} …", what=translate(key.label) or key.name) if key else ""
            action = self.menu.addAction(translate(each.title) + needs, partial(self.chosen.emit, each.name))
            action.setEnabled(key is None or bool(key.label))
