"""The side panels of practice: what the problem says, and every question with what the student made of it."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontDatabase, QWheelEvent
from PySide6.QtWidgets import QPlainTextEdit

from algorithms.display.typesetting import quantity_line
from algorithms.language import tr
from algorithms.practice import statement
from algorithms.practice.attempt import points
from gui.drawing.canvas import Canvas
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import line_width
from gui.stages.stage import Scroll
from gui.state.session import Session
from gui.state.tutor import Tutor

_ROW = 24
SIGNS = {1.0: "✓", 0.5: "½", 0.0: "✕"}


class TaskPanel(QPlainTextEdit):
    def __init__(self, session: Session) -> None:
        super().__init__(readOnly=True)
        self.session = session
        self.has_data = False
        self._shown: object = None
        self.setAccessibleName(tr("Task"))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.document().setDocumentMargin(12)
        fixed = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        fixed.setPixelSize(12)
        self.setFont(fixed)
        session.practised.connect(self._show)

    def _show(self) -> None:
        attempt, outcome = self.session.attempt, self.session.outcome
        if attempt and outcome and attempt is not self._shown:
            self._shown = attempt
            blocks = ["\n".join([f"{title}:", *lines]) for title, lines in statement.data(outcome, self.session.tables)]
            self.has_data = bool(blocks)
            self.setPlainText("\n\n".join(filter(None, [outcome.problem.task, statement.settings(outcome), *blocks])))


class AnswersPanel(Canvas):
    def __init__(self, tutor: Tutor) -> None:
        super().__init__(tutor.session, tr("Answers"))
        self._tutor, self._scroll = tutor, Scroll()
        self._followed: object = None

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._scroll.move(-event.angleDelta().y() / 2)
        self.update()

    def draw(self, ink: Ink, rect: QRectF) -> None:
        if not (attempt := self.session.attempt):
            return
        theme, fitting, right = ink.theme, int((rect.height() - 12) / _ROW), rect.width() - 14
        self._scroll.fit(_ROW * len(attempt.questions), _ROW * fitting)
        if (attempt, attempt.position) != self._followed:
            self._followed = attempt, attempt.position
            self._scroll.reveal(attempt.position * _ROW, (attempt.position + 2) * _ROW)
        first = round(self._scroll.offset / _ROW)
        for place, question in list(enumerate(attempt.questions))[first : first + fitting]:
            box, verdict = QRectF(6, 8 + (place - first) * _ROW, right, _ROW - 2), attempt.verdicts.get(place)
            y, name = box.center().y(), quantity_line(question.quantity)
            if place == attempt.position:
                ink.box(box, theme.tint(theme.earlier), theme.earlier)
            if verdict:
                colour = {1.0: theme.emission, 0.5: theme.warning}.get(points(verdict), theme.error)
                ink.text(18, y, SIGNS[points(verdict)], 13, colour, Align.CENTRE, True)
            size = next((n for n in range(13, 9, -1) if line_width(name, n) <= right * 0.62), 9)
            with ink.frame(QRectF(30, box.top(), right * 0.62, _ROW)):
                end = min(ink.line(30, y, name, size), 30 + right * 0.62)
            ink.text(right, y, attempt.entries.get(place, ""), 13, None, Align.RIGHT, True, right - end - 8)
            ink.hit(box, action=lambda place=place: self._tutor.do(lambda own: own.go(place)))  # type: ignore[misc]
