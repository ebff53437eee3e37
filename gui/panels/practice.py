"""The bar that takes the player's place in practice: the verdict or the options, the answer field, and its buttons."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from algorithms.display.maths.breaking import broken
from algorithms.display.maths.spelling import from_line
from algorithms.display.typesetting import Line, Span, plain
from algorithms.language import tr
from algorithms.practice.attempt import Attempt
from algorithms.practice.hints import NUMBERS
from algorithms.practice.verdicts import Verdict
from algorithms.problems.numbers import MAX_LENGTH
from algorithms.steps.quantities import shown
from gui.drawing.canvas import Canvas
from gui.drawing.formulas import draw_box, serif_size, set_line
from gui.drawing.ink import BASELINE, Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, elided, text_width
from gui.panels.controls import button, column, label, row
from gui.state.tutor import Tutor

_FEEDBACK_HEIGHT = 54
_LINE_HEIGHT = 17.5
_CHIP_HEIGHT = 24


def draw_verdict(ink: Ink, rect: QRectF, line: Line, correct: bool) -> None:
    """Draw a tick or a cross, and the message, in which the names of quantities are typeset."""
    colour = ink.theme.emission if correct else ink.theme.error
    middle = rect.center().y()
    ink.box(rect, ink.theme.tint(colour, 0.08))
    ink.text(rect.left() + 17, middle, "✓" if correct else "✕", 16, colour, Align.CENTRE, bold=True)
    most_lines = int(rect.height() / _LINE_HEIGHT)
    for size in (SMALLEST_TEXT + 1, SMALLEST_TEXT):
        set_message = partial(set_line, size=serif_size(size + 2), prose_size=size)
        lines = broken(from_line(line), set_message, rect.width() - 46, most_lines)
        if len(lines) < most_lines:
            break
    for number, box in enumerate(lines):
        y = middle + (number - (len(lines) - 1) / 2) * _LINE_HEIGHT
        draw_box(ink, rect.left() + 36, y + size * BASELINE, box)


def score_text(points: float, possible: int) -> str:
    return tr("{points:g} of {of} points", points=points, of=possible)


class Feedback(Canvas):
    """Shows the verdict on an answer, or else the options that can be clicked."""

    picked = Signal(str)
    """The student has clicked this option."""

    def __init__(self, tutor: Tutor) -> None:
        super().__init__(tutor.session, tr("Feedback"))
        self._tutor = tutor
        self.complaint = ""
        """Why the typed answer cannot be read, if it cannot."""
        self.setFixedHeight(_FEEDBACK_HEIGHT)

    @property
    def verdict(self) -> Verdict | None:
        """The verdict to show, or None if the options or a prompt are shown."""
        attempt = self.session.attempt
        if not attempt:
            return None
        if self.complaint:
            return Verdict(False, (Span(self.complaint),))
        if attempt.finished:
            score = score_text(attempt.score, attempt.marked_count)
            summary = Span(tr("Finished: {score}.", score=score) + "  ", strong=True)
            verdict = attempt.verdict or Verdict(True, ())
            return Verdict(verdict.correct, (summary, *verdict.message))
        if attempt.verdict:
            return attempt.verdict
        return None if attempt.question.options else self._tutor.last

    def refresh(self) -> None:
        self.setAccessibleDescription(plain(self.verdict.message) if self.verdict else "")
        self.update()

    def draw(self, ink: Ink, rect: QRectF) -> None:
        verdict = self.verdict
        attempt = self.session.attempt
        if verdict and attempt and self.complaint and attempt.question.options:
            half = rect.width() / 2
            draw_verdict(ink, rect.adjusted(half, 0, 0, 0), verdict.message, verdict.correct)
            self._draw_options(ink, rect.adjusted(0, 0, -half, 0), attempt.question.options, left=0)
        elif verdict:
            draw_verdict(ink, rect, verdict.message, verdict.correct)
        elif attempt:
            self._draw_question(ink, rect, attempt)

    def _draw_question(self, ink: Ink, rect: QRectF, attempt: Attempt) -> None:
        left = 0.0
        if self._tutor.last:
            left = ink.text(4, 2 + _CHIP_HEIGHT / 2, "✓ " + tr("Right."), 13, ink.theme.emission, bold=True) + 20
        if attempt.question.options:
            self._draw_options(ink, rect, attempt.question.options, left)
            return
        if attempt.question.is_number:
            prompt = tr("Type a number, a fraction or a calculation, such as 2.5e-4, 3/8 or 0.2*0.5.")
        else:
            prompt = tr("Type the answer.")
        ink.text(4, rect.center().y(), prompt, 13, ink.theme.muted, fit=rect.width() - 8)

    def _draw_options(self, ink: Ink, rect: QRectF, options: Iterable[str], left: float) -> None:
        """Draw a numbered chip for each option, as far as they fit."""
        theme = ink.theme
        y = 2.0
        x = left + ink.text(left + 4, y + _CHIP_HEIGHT / 2, tr("Click or type:"), 13, theme.muted) + 12
        for number, option in enumerate(options, 1):
            text = elided(shown(option), 13, 260)
            width = text_width(text, 13) + text_width(str(number), SMALLEST_TEXT) + 24
            if x + width > rect.width() - 30:
                x = 0
                y += _CHIP_HEIGHT + 3
            if y + _CHIP_HEIGHT > rect.height():
                ink.text(rect.width() - 4, y - _CHIP_HEIGHT / 2 - 3, "…", 13, theme.muted, Align.RIGHT)
                break
            chip = QRectF(x + 1, y, width, _CHIP_HEIGHT)
            middle = y + _CHIP_HEIGHT / 2
            ink.box(chip, theme.paper, theme.earlier)
            number_width = ink.text(x + 8, middle, str(number), SMALLEST_TEXT, theme.muted)
            ink.text(x + 15 + number_width, middle, text, 13, theme.earlier)
            ink.hit(chip, action=partial(self.picked.emit, option))
            x += width + 6


class AnswerField(QLineEdit):
    """The field for the answer. `keys` says what Enter and the arrow keys do in it."""

    def __init__(self, keys: dict[Qt.Key, Callable[[], object]]) -> None:
        super().__init__(maxLength=10 * MAX_LENGTH)
        self._keys = keys
        self.setObjectName("sentence")
        self.setAccessibleName(tr("Your answer"))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if slot := self._keys.get(Qt.Key(event.key())):
            slot()
        elif self.isReadOnly() and event.text() and event.text().isprintable():
            event.accept()  # It was meant for this field, and must not reach the window's keys, such as . and S.
        else:
            super().keyPressEvent(event)


class PracticeBar(QWidget):
    """Passes what the student types and clicks on to the tutor."""

    def __init__(self, tutor: Tutor) -> None:
        super().__init__()
        self.tutor = tutor
        self.session = tutor.session
        self.setObjectName("transport")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.feedback = Feedback(tutor)
        self.counter = label(style="muted")
        self.field = AnswerField(
            {
                Qt.Key.Key_Return: self.submit,
                Qt.Key.Key_Enter: self.submit,
                Qt.Key.Key_Up: partial(self.move_by, -1),
                Qt.Key.Key_Down: partial(self.move_by, 1),
            }
        )
        self.main = button("", self.submit, "primary")
        self.hint = button("", self.give_hint, tip=tr("A hint (Ctrl+H)"))
        self.show_answer = button(tr("Show"), self.give_up, tip=tr("Show the answer (Ctrl+G)"))
        self.check = button("", self.hand_in, tip=tr("Mark all the answers (Ctrl+Enter)"))
        end = button(tr("End"), tutor.end, tip=tr("End the practice (F6)"))
        buttons = row(self.field, self.main, self.hint, self.show_answer, self.check, None, self.counter, end)
        buttons.setStretch(0, 2)
        self.setLayout(column(self.feedback, buttons, margins=(16, 6, 14, 6), spacing=5))
        self._shown: object = None
        self.session.practised.connect(self._show)
        self.field.textEdited.connect(self._typed)
        for signal in (tutor.picked, self.feedback.picked):
            signal.connect(self._pick)
        self.hide()

    def _show(self) -> None:
        attempt = self.session.attempt
        part = self.tutor.part
        self.setVisible(attempt is not None)
        if attempt is None:
            return
        place = attempt.position
        is_open = attempt.is_open(attempt.position)
        if (attempt, place, is_open) != self._shown:
            self._shown = (attempt, place, is_open)
            self.feedback.complaint = ""
            self.field.setText(attempt.entries.get(place, ""))
            if is_open:
                self.field.selectAll()
            else:
                self.field.deselect()
        self.field.setReadOnly(not is_open)
        self.field.setPlaceholderText(tr("Your answer") if is_open else "")
        self.field.setFocus()
        self.main.setText(tr("Answer") if is_open and not attempt.at_once else tr("Next"))
        hints = (tr("Hint: the formula"), tr("Hint: its sources"), tr("Hint: the numbers"), tr("No more hints"))
        self.hint.setText(hints[attempt.hint])
        self.hint.setEnabled(attempt.hint < NUMBERS)
        self.hint.setVisible(is_open and part is None)
        self.show_answer.setVisible(is_open and not attempt.at_once)
        self.check.setText(tr("Check") if part is None else tr("Hand in"))
        self.check.setVisible(attempt.at_once and not attempt.finished)
        counter = tr("question {number} of {count}", number=place + 1, count=len(attempt.questions))
        exam = "" if part is None else tr("exercise {number} of {count}", number=part + 1, count=len(self.tutor.exam))
        self.counter.setText(", ".join(filter(None, (exam, counter))))
        self.feedback.refresh()

    def _try(self, move: Callable[[Attempt], object]) -> bool:
        """Make a move, and return whether it was accepted. If it was not, the feedback says why."""
        try:
            self.feedback.complaint = ""
            self.tutor.do(move)
        except ValueError as error:
            self.feedback.complaint = str(error)
            self.feedback.refresh()
        return not self.feedback.complaint

    def _typed(self, text: str) -> None:
        """When all answers are marked at once, keep whatever can be read, so that a click elsewhere loses nothing."""
        if (attempt := self.session.attempt) and attempt.at_once:
            self._try(lambda attempt: attempt.enter(text))
        self.feedback.complaint = ""
        self.feedback.refresh()

    def _pick(self, option: str) -> None:
        """Answer with an option. If the question wants several, add it to those in the field, or take it out."""
        attempt = self.session.attempt
        if not attempt or not attempt.question.wants_all:
            self.field.setText(option)
            self.submit()
            return
        chosen = [part.strip() for part in self.field.text().split(";") if part.strip()]
        if option in chosen:
            chosen = [other for other in chosen if other != option]
        else:
            chosen.append(option)
        self.field.setText("; ".join(chosen))
        self._typed(self.field.text())

    def submit(self) -> None:
        """Answer the open question, or go on from one that has been answered."""
        attempt = self.session.attempt
        if attempt and attempt.is_open(attempt.position):
            self._try(lambda attempt: attempt.answer(self.field.text()))
            if not self.field.isReadOnly():
                self.field.selectAll()  # What is typed next replaces an answer that was not accepted.
        else:
            self._try(Attempt.go_on)

    def _keep_entry(self) -> bool:
        """When all answers are marked at once, store the field's text. Returns False if it cannot be read."""
        attempt = self.session.attempt
        if attempt and attempt.at_once and not attempt.finished:
            return self._try(lambda attempt: attempt.enter(self.field.text()))
        return True

    def move_by(self, steps: int) -> None:
        """Go to another question, if the attempt allows that."""
        attempt = self.session.attempt
        if attempt and (attempt.at_once or attempt.finished):
            is_kept = self._keep_entry()
            if is_kept:
                self._try(lambda attempt: attempt.go(attempt.position + steps))

    def give_hint(self) -> None:
        if self.hint.isVisible():
            self._try(Attempt.give_hint)

    def give_up(self) -> None:
        if self.show_answer.isVisible():
            self._try(Attempt.give_up)

    def hand_in(self) -> None:
        is_kept = self._keep_entry()
        if is_kept:
            self.tutor.hand_in()
