"""What the Practise menu does. The larger dialogs are imported on first use, so that the window starts sooner."""

from functools import partial

from PySide6.QtWidgets import QWidget

from algorithms.course.lessons import topic_of
from algorithms.language import tr
from algorithms.practice.exercises import exercise, variants
from algorithms.problems.keys import Algorithm
from algorithms.problems.problem import Problem
from algorithms.reports.sheets import VARIANT, sheets, solution_path
from gui.actions.files import Files
from gui.dialogs.forms import ExamForm, ExerciseForm, SheetForm, pop_up
from gui.state.tutor import Tutor

WHY_NOT = "why-not"


def _is_runnable_why_not(problem: Problem, algorithm: Algorithm) -> bool:
    return algorithm.name == WHY_NOT and not problem.lacks(algorithm)


class Exercising:
    """The commands of the Practise menu that open a dialog."""

    def __init__(self, window: QWidget, tutor: Tutor, files: Files) -> None:
        self._window = window
        self._tutor = tutor
        self._files = files
        self._session = tutor.session
        tutor.exam_over.connect(self.review)

    @property
    def topic(self) -> str:
        """The name of the chapter that the open problem belongs to."""
        return topic_of(self._session.outcome) if self._session.outcome else "hmm"

    def why_not(self) -> None:
        """Run the algorithm that compares the student's path or tree with the best one, if the problem has it."""
        problem = self._session.problem
        if problem and any(_is_runnable_why_not(problem, algorithm) for algorithm in problem.kind.algorithms):
            self._session.choose_algorithm(WHY_NOT)
        else:
            self._session.remarked.emit(
                tr("This compares paths or trees. It needs a tagger or a grammar, and a sentence.")
            )

    def fresh(self) -> None:
        """Ask for a chapter and a seed, and start practising a generated exercise."""
        form = ExerciseForm(self._window, self.topic)

        def start() -> None:
            generate = partial(exercise, form.chapter.currentData(), form.seed.value(), form.difficulty.currentData())
            is_opened = self._files.replace(generate)
            if is_opened:
                self._tutor.start()

        pop_up(form, start)

    def exam(self) -> None:
        form = ExamForm(self._window, [self.topic])

        def start() -> None:
            if self._files.may_discard():
                self._tutor.start_exam(form.chosen, form.seed.value(), form.difficulty.currentData())

        pop_up(form, start)

    def review(self) -> None:
        """Go back to the first unfinished exercise of the mock exam, or else show its results."""
        from gui.dialogs.reviews import ExamReview

        def show(part: int, place: int) -> None:
            if self._files.may_discard():
                self._tutor.show_part(part, place)

        unfinished = [index for index, part in enumerate(self._tutor.exam) if not part.attempt.finished]
        if not self._tutor.exam:
            self._session.remarked.emit(tr("You have not taken a mock exam since the program started."))
        elif unfinished:
            show(unfinished[0], 0)
        else:
            review = ExamReview(self._window, self._tutor)
            review.wanted.connect(show)
            pop_up(review)

    def formulas(self) -> None:
        from gui.dialogs.formulas import FormulaDialog

        pop_up(FormulaDialog(self._window, self._session, self.topic, self._tutor.record.add))

    def progress(self) -> None:
        from gui.dialogs.reviews import Progress

        pop_up(Progress(self._window, self._tutor.record))

    def sheet(self) -> None:
        """Save an exercise sheet, and its solutions in a second file."""
        from gui.export.formats import document_file

        form = SheetForm(self._window)
        session = self._session
        outcome = session.outcome
        if not outcome:
            return

        def save() -> None:
            count = form.variants.value()
            seed = form.seed.value()
            suffix = form.suffix.currentData()

            def documents() -> list[bytes]:
                outcomes = list(variants(outcome, session.item, count, seed)) or [outcome]
                sheet_and_solutions = sheets(outcomes, session.item, session.numbers, VARIANT)
                return [document_file(suffix, blocks) for blocks in sheet_and_solutions]

            self._files.outputs.write(
                tr("Save the sheet as"), suffix, documents, lambda path: [path, solution_path(path)]
            )

        pop_up(form, save)
