"""Practice and mock exams in the window: it starts attempts, passes on the student's moves, and keeps their record."""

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


class Way(Enum):
    EVERY = "every"
    SAMPLE = "sample"
    AT_ONCE = "at-once"


@dataclass(frozen=True)
class Part:
    """One exercise of an exam."""

    outcome: Outcome
    attempt: Attempt


class Tutor(QObject):
    exam_over = Signal()
    picked = Signal(str)
    """An option, by a click on the picture."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.session, self.worker, self.record = session, Worker(self), Record(home() / "progress.json")
        self.way = Way.EVERY
        self.exam: Sequence[Part] = ()
        self.last: Verdict | None = None
        """The newest verdict, for as long as it is worth showing."""
        self._outcome: Outcome | None = None
        self._wanted, self._depth = False, 0
        self.worker.finished.connect(lambda then: then())
        session.solved.connect(self._solved)
        session.document.opened.connect(self.end)
        session.clicked.connect(self._click)

    @property
    def part(self) -> int | None:
        """The place of the current attempt in the exam."""
        return next((n for n, each in enumerate(self.exam) if each.attempt is self.session.attempt), None)

    def start(self, way: Way | None = None) -> None:
        """On the innermost run, as soon as there is one."""
        self.end()
        self.way, session = way or self.way, self.session
        outcome, levels = session.outcome, session.player.levels
        self._wanted = bool(session.worker.progress)
        if outcome and levels and not self._wanted:
            session.player.pause()
            self._depth = len(levels) - 1
            self.worker.start(lambda: partial(self._begin, outcome, questions_for(outcome.problem, levels)))

    def toggle(self) -> None:
        self.end() if self.session.attempt else self.start()

    def _begin(self, outcome: Outcome, questions: Sequence[Question]) -> None:
        if not questions:
            self.session.told.emit(tr("There is nothing here that could be worked out by hand. Try a smaller problem."))
            return
        questions = sample_of(questions, random.randrange(2**32)) if self.way is Way.SAMPLE else questions
        self._show(outcome, self._attempt(outcome, questions, self.way is Way.AT_ONCE))

    def _attempt(self, outcome: Outcome, questions: Sequence[Question], at_once: bool) -> Attempt:
        return Attempt(questions, self.session.numbers, at_once, partial(self._marked, topic_of(outcome)))

    def _show(self, outcome: Outcome, attempt: Attempt) -> None:
        if outcome is not self.session.outcome:
            self.session.adopt(outcome, 0, 0)
        self._outcome, self.last = outcome, None
        self.session.set_attempt(attempt)

    def _marked(self, topic: str, verdict: Verdict) -> None:
        self.last, before = verdict, self.record.trouble
        self.record.add(topic, verdict)
        if self.record.trouble != before:
            self.session.told.emit(self.record.trouble)

    def end(self) -> None:
        self.worker.abandon()
        self._wanted = False
        if self.session.attempt:
            self.session.set_attempt(None)
            self.session.player.leave_to(self._depth)

    def _solved(self) -> None:
        if self._wanted and not self.session.worker.progress:
            self.start()
        elif self.session.attempt and (self.session.outcome is not self._outcome or self.session.worker.progress):
            self.end()

    def do(self, move: Callable[[Attempt], object]) -> None:
        """A ValueError of the move is the caller's to show."""
        if attempt := self.session.attempt:
            self.last = None
            move(attempt)
            self.session.set_attempt(attempt)

    def _click(self, quantity: Quantity) -> None:
        attempt = self.session.attempt
        if attempt and attempt.is_open(attempt.position) and (option := attempt.question.option_at(quantity)):
            self.picked.emit(option)
        elif attempt and (attempt.at_once or attempt.finished) and (place := attempt.place_of(quantity)) is not None:
            self.do(lambda own: own.go(place))

    def hand_in(self) -> None:
        part, attempt = self.part, self.session.attempt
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
        return sum(each.attempt.score for each in self.exam), sum(len(each.attempt.questions) for each in self.exam)

    def start_exam(self, chapters: Sequence[str], seed: int, difficulty: str) -> None:
        parts = []
        for chapter in chapters:
            outcome = solve(parse(exercise(chapter, seed, difficulty)))
            parts.append(Part(outcome, self._attempt(outcome, exam_questions(outcome, seed), True)))
        self.exam = parts
        self.show_part(0)

    def show_part(self, part: int, place: int = 0) -> None:
        self.exam[part].attempt.go(place)
        self._depth = 0
        self._show(self.exam[part].outcome, self.exam[part].attempt)
