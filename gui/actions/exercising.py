"""What the Practise menu does."""

from PySide6.QtWidgets import QWidget

from algorithms.course.lessons import topic_of
from algorithms.language import tr
from algorithms.practice.exercises import exercise, variants
from algorithms.reports.sheets import VARIANT, sheets, solution_path
from gui.actions.files import Files
from gui.dialogs.forms import ExamForm, ExerciseForm, SheetForm, pop_up
from gui.dialogs.formulas import FormulaDialog
from gui.dialogs.reviews import ExamReview, Progress
from gui.export.formats import document_file
from gui.state.tutor import Tutor

WHY_NOT = "why-not"


class Exercising:
    def __init__(self, window: QWidget, tutor: Tutor, files: Files) -> None:
        self._window, self._tutor, self._files, self._session = window, tutor, files, tutor.session
        tutor.exam_over.connect(self.review)

    @property
    def topic(self) -> str:
        return topic_of(self._session.outcome) if self._session.outcome else "hmm"

    def why_not(self) -> None:
        problem = self._session.problem
        if problem and any(each.name == WHY_NOT and not problem.lacks(each) for each in problem.kind.algorithms):
            self._session.choose_algorithm(WHY_NOT)
        else:
            self._session.told.emit(tr("This compares paths or trees. It needs a tagger or a grammar, and a sentence."))

    def fresh(self) -> None:
        form = ExerciseForm(self._window, self.topic)

        def start() -> None:
            wanted = form.chapter.currentData(), form.seed.value(), form.difficulty.currentData()
            if self._files.replace(lambda: exercise(*wanted)):
                self._tutor.start()

        pop_up(form, start)

    def exam(self) -> None:
        form = ExamForm(self._window, [self.topic])

        def start() -> None:
            if self._files.may_discard():
                self._tutor.start_exam(form.chosen, form.seed.value(), form.difficulty.currentData())

        pop_up(form, start)

    def review(self) -> None:
        def show(part: int, place: int) -> None:
            if self._files.may_discard():
                self._tutor.show_part(part, place)

        waiting = [n for n, part in enumerate(self._tutor.exam) if not part.attempt.finished]
        if not self._tutor.exam:
            self._session.told.emit(tr("You have not taken a mock exam since the program started."))
        elif waiting:
            show(waiting[0], 0)
        else:
            (review := ExamReview(self._window, self._tutor)).wanted.connect(show)
            pop_up(review)

    def formulas(self) -> None:
        pop_up(FormulaDialog(self._window, self._session, self.topic, self._tutor.record.add))

    def progress(self) -> None:
        pop_up(Progress(self._window, self._tutor.record))

    def sheet(self) -> None:
        form, session = SheetForm(self._window), self._session
        if not (outcome := session.outcome):
            return

        def save() -> None:
            count, seed, suffix = form.variants.value(), form.seed.value(), form.suffix.currentData()

            def documents() -> list[bytes]:
                outcomes = list(variants(outcome, session.item, count, seed)) or [outcome]
                both = sheets(outcomes, session.item, session.numbers, VARIANT)
                return [document_file(suffix, each) for each in both]

            self._files.write(tr("Save the sheet as"), suffix, documents, lambda path: [path, solution_path(path)])

        pop_up(form, save)
