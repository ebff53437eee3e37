"""Asking the room: a step forward shows the question, and the next key its answer."""

from PySide6.QtCore import QObject, Signal

from algorithms.practice.attempt import Attempt
from algorithms.practice.hints import NUMBERS
from algorithms.practice.questions import is_worth_asking, questions_at
from gui.state.session import Session


class Audience(QObject):
    switched = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session, self.asked = session, False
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
        if self._session.hidden_answers:
            self._session.set_hidden_answers(None)
            self._session.advanced.emit()
        else:
            self._session.player.forward()

    def _ask(self) -> None:
        """The room sees no tables, so it is given the numbers that go in."""
        session = self._session
        asks = self.asked and not session.attempt and not session.player.playing
        questions = questions_at(session.player.levels) if asks else []
        if not any(map(is_worth_asking, questions)):
            session.advanced.emit()
            return
        hidden_answers = Attempt(sorted(questions, key=lambda each: not each.is_number), session.numbers)
        for _ in range(NUMBERS):
            hidden_answers.give_hint()
        session.set_hidden_answers(hidden_answers)
