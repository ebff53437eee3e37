"""The lines above the stage that say what to watch for: the first paragraph of the problem's text."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from algorithms.display.typesetting import Span, plain
from algorithms.language import tr
from algorithms.problems.messages import excerpt
from gui.drawing.lettering import SMALLEST_TEXT, elided, wrapped
from gui.panels.about import paragraphs
from gui.panels.controls import button, label, row
from gui.state.session import Session

_LONGEST = 600
_MOST_LINES = 2
_SAFETY_MARGIN = 24
"""A label's letters are hinted, and so may run a little wider than they are measured."""


class Lead(QWidget):
    """It takes one line or two, and is hidden if the problem has no text."""

    about_wanted = Signal()
    """The user wants to read the whole text."""
    switched = Signal()
    """It has appeared or gone."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.paragraph = ""
        self.text = label()
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.more = button(tr("Read on …"), self.about_wanted.emit, "slim_link")
        layout = row(self.text, self.more, margins=(2, 0, 0, 0))
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        session.solved.connect(self._show)
        session.practised.connect(self._show)
        self.hide()

    def _show(self) -> None:
        """During practice only the task is shown, since the lesson's text may give answers away.

        Otherwise a pasted exercise's task stays in the About tab, and leaves its line to how the exercise was read.
        """
        problem = self.session.problem
        if problem is None and self.session.outcome:
            problem = self.session.outcome.problem
        about = problem.about if problem and not self.session.attempt else ""
        is_pasted = self.session.document.source.origin is not None
        task = problem.task if problem and (self.session.attempt or not is_pasted) else ""
        first, *_ = paragraphs(about or task) or [""]
        self.paragraph = excerpt(first, _LONGEST)
        self.more.setVisible(bool(about))
        self.setVisible(bool(first))
        self._break_lines()
        self.switched.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._break_lines()

    def _break_lines(self) -> None:
        room = self.width() - self.more.sizeHint().width() - _SAFETY_MARGIN
        lines = [plain(line) for line in wrapped((Span(self.paragraph),), SMALLEST_TEXT, room)]
        whole_lines = lines[: _MOST_LINES - 1]
        rest = "".join(lines[_MOST_LINES - 1 :])
        shown = [elided(line.strip(), SMALLEST_TEXT, room) for line in (*whole_lines, rest) if line]
        self.text.setText("\n".join(shown))
