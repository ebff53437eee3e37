"""Asking the audience of a lecture: one key press shows a step as a question, and the next shows its answer."""

from PySide6.QtCore import QObject, Signal

from algorithms.practice.attempt import Attempt
from algorithms.practice.hints import NUMBERS
from algorithms.practice.questions import is_worth_asking, questions_at
from gui.state.session import Session


class Audience(QObject):
    """While `asked` is set, each step that is worth asking about first appears with its value hidden."""

    switched = Signal()
    """Asking has been switched on or off."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.asked = False
        session.player.advanced.connect(self._ask)

    def toggle(self) -> None:
        self.asked = not self.asked
        self._session.player.pause()
        self._session.set_hidden_answers(None)
        self.switched.emit()

    def stop(self) -> None:
        self.asked = False
        self._session.set_hidden_answers(None)

    def forward(self) -> None:
        """Reveal the hidden answer, or else go to the next step."""
        if self._session.hidden_answers:
            self._session.set_hidden_answers(None)
            self._session.advanced.emit()
        else:
            self._session.player.forward()

    def _ask(self) -> None:
        """Hide the value of the new step. The audience cannot see the tables, so its inputs are given as hints."""
        session = self._session
        asks = self.asked and not session.attempt and not session.player.playing
        questions = questions_at(session.player.levels) if asks else []
        if not any(map(is_worth_asking, questions)):
            session.advanced.emit()
            return
        hidden_answers = Attempt(sorted(questions, key=lambda question: not question.is_number), session.numbers)
        for _ in range(NUMBERS):
            hidden_answers.give_hint()
        session.set_hidden_answers(hidden_answers)
