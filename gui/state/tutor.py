"""Practice and mock exams in the window."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from enum import Enum
from functools import partial

from PySide6.QtCore import QObject, Signal

from algorithms.catalogue import Outcome, parse, solve
from algorithms.course.lessons import topic_of
from algorithms.language import tr
from algorithms.practice.attempt import Attempt
from algorithms.practice.exercises import exam_questions, exercise
from algorithms.practice.questions import Question, questions_for, sample_of
from algorithms.practice.record import Record
from algorithms.practice.verdicts import Verdict
from algorithms.steps.quantities import Quantity
from gui.state.session import Session
from gui.state.settings import home
from gui.state.worker import Worker


class PracticeMode(Enum):
    """Which questions are asked, and when they are marked."""

    EVERY = "every"
    SAMPLE = "sample"
    AT_ONCE = "at-once"
    """All answers are typed first, and then marked together."""


@dataclass(frozen=True)
class ExamPart:
    """One exercise of an exam."""

    outcome: Outcome
    attempt: Attempt


class Tutor(QObject):
    """Starts attempts, passes the student's answers on to them, and keeps the record of results."""

    exam_over = Signal()
    picked = Signal(str)
    """One of the question's options has been picked by a click on the picture."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.session = session
        self.worker = Worker(self)
        self.record = Record(home() / "progress.json")
        self.mode = PracticeMode.EVERY
        self.exam: Sequence[ExamPart] = ()
        self.last: Verdict | None = None
        """The newest verdict, for as long as it is worth showing."""
        self._outcome: Outcome | None = None
        """The outcome that the attempt asks about."""
        self._starts_when_solved = False
        self._depth = 0
        """How deeply nested the player was when the practice began. It returns there afterwards."""
        self.worker.finished.connect(lambda continuation: continuation())
        session.solved.connect(self._follow_solution)
        session.document.opened.connect(self.end)
        session.clicked.connect(self._click)

    @property
    def part(self) -> int | None:
        """The index of the current exercise in the exam, or None outside an exam."""
        return next((index for index, part in enumerate(self.exam) if part.attempt is self.session.attempt), None)

    def start(self, mode: PracticeMode | None = None) -> None:
        """Start practising the innermost run, as soon as the problem is solved."""
        self.end()
        self.mode = mode or self.mode
        session = self.session
        outcome = session.outcome
        levels = session.player.levels
        self._starts_when_solved = bool(session.worker.progress)
        if outcome and levels and not self._starts_when_solved:
            session.player.pause()
            self._depth = len(levels) - 1
            self.worker.start(lambda: partial(self._begin, outcome, questions_for(outcome.problem, levels)))

    def toggle(self) -> None:
        if self.session.attempt:
            self.end()
        else:
            self.start()

    def _begin(self, outcome: Outcome, questions: Sequence[Question]) -> None:
        if not questions:
            self.session.remarked.emit(
                tr("There is nothing here that could be worked out by hand. Try a smaller problem.")
            )
            return
        if self.mode is PracticeMode.SAMPLE:
            questions = sample_of(questions, random.randrange(2**32))
        self._show(outcome, self._new_attempt(outcome, questions, at_once=self.mode is PracticeMode.AT_ONCE))

    def _new_attempt(self, outcome: Outcome, questions: Sequence[Question], at_once: bool) -> Attempt:
        return Attempt(questions, self.session.numbers, at_once, partial(self._record_verdict, topic_of(outcome)))

    def _show(self, outcome: Outcome, attempt: Attempt) -> None:
        if outcome is not self.session.outcome:
            self.session.adopt(outcome, item=0, step=0)
        self._outcome = outcome
        self.last = None
        self.session.set_attempt(attempt)

    def _record_verdict(self, topic: str, verdict: Verdict) -> None:
        self.last = verdict
        old_trouble = self.record.trouble
        self.record.add(topic, verdict)
        if self.record.trouble != old_trouble:
            self.session.remarked.emit(self.record.trouble)

    def end(self) -> None:
        self.worker.abandon()
        self._starts_when_solved = False
        if self.session.attempt:
            self.session.set_attempt(None)
            self.session.player.leave_to(self._depth)

    def _follow_solution(self) -> None:
        """Start the practice that was waiting for a solution, or end the one whose problem has changed."""
        if self._starts_when_solved and not self.session.worker.progress:
            self.start()
        elif self.session.attempt and (self.session.outcome is not self._outcome or self.session.worker.progress):
            self.end()

    def do(self, move: Callable[[Attempt], object]) -> None:
        """Apply a move to the attempt, and show the result. If the move raises ValueError, the caller shows that."""
        if attempt := self.session.attempt:
            self.last = None
            move(attempt)
            self.session.set_attempt(attempt)

    def _click(self, quantity: Quantity) -> None:
        """A click on a number picks it as the answer, or else goes to the question about it."""
        attempt = self.session.attempt
        if not attempt:
            return
        if attempt.is_open(attempt.position) and (option := attempt.question.option_at(quantity)):
            self.picked.emit(option)
        elif attempt.at_once or attempt.finished:
            place = attempt.place_of(quantity)
            if place is not None:
                self.do(lambda attempt: attempt.go(place))

    def hand_in(self) -> None:
        """Mark all answers of the attempt. In an exam, go on to the next exercise, or end the exam."""
        part = self.part
        attempt = self.session.attempt
        if not attempt or attempt.finished or not attempt.at_once:
            return
        attempt.hand_in()
        self.last = None
        if part is not None and part + 1 < len(self.exam):
            self.show_part(part + 1)
            return
        self.session.set_attempt(attempt)
        if part is not None:
            self.record.add_exam(date.today().isoformat(), *self.exam_score)
            self.exam_over.emit()

    @property
    def exam_score(self) -> tuple[float, int]:
        """The points earned, and the points possible."""
        earned = sum(part.attempt.score for part in self.exam)
        possible = sum(len(part.attempt.questions) for part in self.exam)
        return earned, possible

    def start_exam(self, chapters: Sequence[str], seed: int, difficulty: str) -> None:
        """Generate an exercise for each chapter, and show the first."""
        parts = []
        for chapter in chapters:
            outcome = solve(parse(exercise(chapter, seed, difficulty)))
            parts.append(ExamPart(outcome, self._new_attempt(outcome, exam_questions(outcome, seed), at_once=True)))
        self.exam = parts
        self.show_part(0)

    def show_part(self, part: int, place: int = 0) -> None:
        """Show an exercise of the exam, at the question with the index `place`."""
        self.exam[part].attempt.go(place)
        self._depth = 0
        self._show(self.exam[part].outcome, self.exam[part].attempt)
