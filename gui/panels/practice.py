"""The bar that takes the player's place in practice: the verdict or the options, the answer field, and its buttons."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from algorithms.display.typesetting import Line, Span, plain
from algorithms.language import tr
from algorithms.practice.attempt import Attempt
from algorithms.practice.hints import NUMBERS
from algorithms.practice.verdicts import Verdict
from algorithms.problems.numbers import MAX_LENGTH
from algorithms.steps.quantities import shown
from gui.drawing.canvas import Canvas
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import elided, text_width, wrapped
from gui.panels.controls import button, column, label, row
from gui.state.tutor import Tutor

_HEIGHT, _CHIP = 54, 24


def draw_verdict(ink: Ink, rect: QRectF, line: Line, correct: bool) -> None:
    colour = ink.theme.emission if correct else ink.theme.error
    ink.box(rect, ink.theme.tint(colour, 0.08))
    ink.text(rect.left() + 17, rect.center().y(), "✓" if correct else "✕", 16, colour, Align.CENTRE, True)
    for size in range(14, 8, -1):
        if len(lines := wrapped(line, size, rect.width() - 46)) * (size + 4) <= rect.height() - 2:
            break
    lines = lines[: int(rect.height() / (size + 4))]
    for place, own in enumerate(lines):
        ink.line(rect.left() + 36, rect.center().y() + (place - (len(lines) - 1) / 2) * (size + 4), own, size)


def score_text(points: float, of: int) -> str:
    return tr("{points:g} of {of} points", points=points, of=of)


class Feedback(Canvas):
    """The verdict on a wrong answer; or else the options to click, and a word on the answer before."""

    picked = Signal(str)

    def __init__(self, tutor: Tutor) -> None:
        super().__init__(tutor.session, tr("Feedback"))
        self._tutor, self.complaint = tutor, ""
        self.setFixedHeight(_HEIGHT)

    @property
    def verdict(self) -> Verdict | None:
        attempt = self.session.attempt
        if self.complaint or not attempt:
            return Verdict(False, (Span(self.complaint),)) if attempt else None
        if not attempt.finished:
            return attempt.verdict or (None if attempt.question.options else self._tutor.last)
        end = Span(tr("Finished: {score}.", score=score_text(attempt.score, attempt.marked_count)) + "  ", strong=True)
        own = attempt.verdict or Verdict(True, ())
        return Verdict(own.correct, (end, *own.message))

    def refresh(self) -> None:
        self.setAccessibleDescription(plain(self.verdict.message) if self.verdict else "")
        self.update()

    def draw(self, ink: Ink, rect: QRectF) -> None:
        if verdict := self.verdict:
            draw_verdict(ink, rect, verdict.message, verdict.correct)
        elif attempt := self.session.attempt:
            self._options(ink, rect, attempt)

    def _options(self, ink: Ink, rect: QRectF, attempt: Attempt) -> None:
        theme, options, x, y = ink.theme, attempt.question.options, 0.0, 2.0
        if self._tutor.last:
            x = ink.text(4, y + _CHIP / 2, "✓ " + tr("Right."), 13, theme.emission, bold=True) + 20
        if not options:
            text = tr("Type a number, a fraction or a calculation, such as 2.5e-4, 3/8 or 0.2*0.5.")
            text = text if attempt.question.is_number else tr("Type the answer.")
            ink.text(4, rect.center().y(), text, 13, theme.muted, fit=rect.width() - 8)
        for number, option in enumerate(options, 1):
            text, key = elided(shown(option), 13, 260), str(number)
            width = text_width(text, 13) + text_width(key, 10) + 22
            x, y = (0, y + _CHIP + 3) if x + width > rect.width() - 30 else (x, y)
            if y + _CHIP > rect.height():
                ink.text(rect.width() - 4, y - _CHIP / 2 - 3, "…", 13, theme.muted, Align.RIGHT)
                break
            ink.box(chip := QRectF(x + 1, y, width, _CHIP), theme.paper, theme.earlier)
            ink.text(
                x + 13 + ink.text(x + 8, y + _CHIP / 2, key, 10, theme.muted), y + _CHIP / 2, text, 13, theme.earlier
            )
            ink.hit(chip, action=partial(self.picked.emit, option))
            x += width + 6


class AnswerField(QLineEdit):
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
    def __init__(self, tutor: Tutor) -> None:
        super().__init__()
        self.tutor, self.session, key = tutor, tutor.session, Qt.Key
        self.setObjectName("transport")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.feedback, self.counter = Feedback(tutor), label(style="muted")
        self.field = AnswerField(
            {
                key.Key_Return: self.submit,
                key.Key_Enter: self.submit,
                key.Key_Up: partial(self.move_by, -1),
                key.Key_Down: partial(self.move_by, 1),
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
        attempt, part = self.session.attempt, self.tutor.part
        self.setVisible(attempt is not None)
        if attempt is None:
            return
        place, is_open = attempt.position, attempt.is_open(attempt.position)
        if (attempt, place, is_open) != self._shown:
            self._shown, self.feedback.complaint = (attempt, place, is_open), ""
            self.field.setText(attempt.entries.get(place, ""))
            self.field.selectAll() if is_open else self.field.deselect()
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
        try:
            self.feedback.complaint = ""
            self.tutor.do(move)
        except ValueError as wrong:
            self.feedback.complaint = str(wrong)
            self.feedback.refresh()
        return not self.feedback.complaint

    def _typed(self, text: str) -> None:
        """At once, whatever can be read is kept, so that a click on another cell loses nothing."""
        if (attempt := self.session.attempt) and attempt.at_once:
            self._try(lambda own: own.enter(text))
        self.feedback.complaint = ""
        self.feedback.refresh()

    def _pick(self, option: str) -> None:
        if (attempt := self.session.attempt) and attempt.question.wants_all:
            chosen = [part.strip() for part in self.field.text().split(";") if part.strip()]
            self.field.setText(
                "; ".join([each for each in chosen if each != option] + [option] * (option not in chosen))
            )
            self._typed(self.field.text())
        else:
            self.field.setText(option)
            self.submit()

    def submit(self) -> None:
        self._try(lambda own: own.answer(self.field.text()) if own.is_open(own.position) else own.go_on())

    def _write_down(self) -> bool:
        attempt = self.session.attempt
        is_writing = attempt and attempt.at_once and not attempt.finished
        return self._try(lambda own: own.enter(self.field.text())) if is_writing else True

    def move_by(self, steps: int) -> None:
        if (attempt := self.session.attempt) and (attempt.at_once or attempt.finished) and self._write_down():
            self._try(lambda own: own.go(own.position + steps))

    def give_hint(self) -> None:
        if self.hint.isVisible():
            self._try(Attempt.give_hint)

    def give_up(self) -> None:
        if self.show_answer.isVisible():
            self._try(Attempt.give_up)

    def hand_in(self) -> None:
        if self._write_down():
            self.tutor.hand_in()
