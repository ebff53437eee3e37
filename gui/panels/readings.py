"""The slim row above the stage that says how the problem was read."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from algorithms.course.lessons import lesson_names
from algorithms.language import tr, translate
from algorithms.problems.messages import excerpt
from algorithms.problems.origins import EXERCISE_KEY
from algorithms.problems.readings import Reading
from algorithms.steps.tables import Edits
from gui.panels.chips import SHOWN_ELSEWHERE, Chip, Chips
from gui.panels.controls import button, label, literal, row
from gui.state.contents import corpus_size
from gui.state.session import Session

_LONGEST_KIND = 48


class ReadingsRow(QWidget):
    """A chip for each reading. Choosing an alternative edits the document. The row is hidden while it is empty."""

    text_wanted = Signal()
    """The user wants to see the text that the problem was read from."""
    exercise_wanted = Signal(object)
    """The user has chosen another exercise of that text, by these `Edits`."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.kind = button("", self.text_wanted.emit, "slim_chip", tr("Back to the pasted text"))
        self.chips = Chips(is_one_line=True)
        self.setLayout(row(label(tr("Read as"), "muted"), self.kind, self.chips, spacing=5))
        self._pinned_by_lesson: frozenset[str] | None = None
        """The keys that the open lesson came with. It is None until the problem has been read."""
        self.chips.chosen.connect(self._choose)
        session.document.opened.connect(self._forget)
        session.solved.connect(self._refresh)
        session.practised.connect(self._refresh)
        self.hide()

    def _choose(self, edits: Edits) -> None:
        if EXERCISE_KEY in edits:
            self.exercise_wanted.emit(edits)
        else:
            self.session.choose_reading(edits)

    def _forget(self) -> None:
        self._pinned_by_lesson = None

    def _readings(self) -> list[Reading]:
        outcome = self.session.outcome
        if outcome is None:
            return []
        if self._pinned_by_lesson is None:
            is_lesson = outcome.problem.source.name in lesson_names()
            self._pinned_by_lesson = frozenset(outcome.problem.values if is_lesson else ())
        return [reading for reading in outcome.readings if reading.key not in self._pinned_by_lesson]

    def _kind_title(self) -> str:
        """The kind is named only where it was guessed."""
        problem = self.session.problem
        if problem is None or self.session.document.source.origin is None:
            return ""
        titles = [reading.message for reading in self._readings() if reading.key == "kind"]
        return titles[0] if titles else translate(problem.kind.title)

    def _refresh(self) -> None:
        title = self._kind_title()
        chips = [Chip.of(reading) for reading in self._readings() if reading.key not in SHOWN_ELSEWHERE]
        if title and self.session.outcome and (size := corpus_size(self.session.outcome.problem)):
            chips.insert(0, Chip(size))
        self.kind.setText(literal(excerpt(title, _LONGEST_KIND)) + " …")
        self.kind.setVisible(bool(title))
        self.chips.offer(chips)
        self.setEnabled(self.session.attempt is None)
        self.setVisible(bool(title or chips))
