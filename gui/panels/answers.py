"""The two tabs of practice: the task, and the list of questions with the student's answers."""

from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontDatabase, QWheelEvent
from PySide6.QtWidgets import QPlainTextEdit

from algorithms.display.maths.breaking import cut_short
from algorithms.display.maths.spelling import name
from algorithms.language import tr
from algorithms.practice import statement
from algorithms.practice.attempt import Attempt, points
from gui.drawing.canvas import Canvas
from gui.drawing.formulas import draw_box, serif_size, set_line
from gui.drawing.ink import BASELINE, Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT
from gui.stages.stage import Scroll
from gui.state.session import Session
from gui.state.tutor import Tutor

_ROW_HEIGHT = 24
_NAME_LEFT = 30
_NAME_SIZE = 16
_NAME_SHARE = 0.62
"""A question's name may take this share of a row's width."""
SIGNS = {1.0: "✓", 0.5: "½", 0.0: "✕"}
"""The sign for each number of points."""


class TaskPanel(QPlainTextEdit):
    """Shows the problem's task, its settings and its data, as an exercise sheet would."""

    def __init__(self, session: Session) -> None:
        super().__init__(readOnly=True)
        self.session = session
        self.has_data = False
        self._shown: object = None
        self.setAccessibleName(tr("Task"))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.document().setDocumentMargin(12)
        fixed = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        fixed.setPixelSize(SMALLEST_TEXT)
        self.setFont(fixed)
        session.practised.connect(self._show)

    def _show(self) -> None:
        attempt = self.session.attempt
        outcome = self.session.outcome
        if not attempt or not outcome or attempt is self._shown:
            return
        self._shown = attempt
        blocks = ["\n".join([f"{title}:", *lines]) for title, lines in statement.data(outcome, self.session.tables)]
        self.has_data = bool(blocks)
        paragraphs = [outcome.problem.task, statement.settings(outcome), *blocks]
        self.setPlainText("\n\n".join(filter(None, paragraphs)))


class AnswersPanel(Canvas):
    """Shows a row for each question. A click on a row goes to that question."""

    def __init__(self, tutor: Tutor) -> None:
        super().__init__(tutor.session, tr("Answers"))
        self._tutor = tutor
        self._scroll = Scroll()
        self._followed: object = None

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._scroll.move(-event.angleDelta().y() / 2)
        self.update()

    def draw(self, ink: Ink, rect: QRectF) -> None:
        attempt = self.session.attempt
        if not attempt:
            return
        visible_rows = int((rect.height() - 12) / _ROW_HEIGHT)
        self._scroll.fit(_ROW_HEIGHT * len(attempt.questions), _ROW_HEIGHT * visible_rows)
        if (attempt, attempt.position) != self._followed:
            self._followed = (attempt, attempt.position)
            self._scroll.reveal(attempt.position * _ROW_HEIGHT, (attempt.position + 2) * _ROW_HEIGHT)
        first = round(self._scroll.offset / _ROW_HEIGHT)
        for place in range(len(attempt.questions))[first : first + visible_rows]:
            box = QRectF(6, 8 + (place - first) * _ROW_HEIGHT, rect.width() - 14, _ROW_HEIGHT - 2)
            _draw_question(ink, box, attempt, place)
            ink.hit(box, action=partial(self._go_to, place))

    def _go_to(self, place: int) -> None:
        self._tutor.do(lambda attempt: attempt.go(place))


def _draw_question(ink: Ink, box: QRectF, attempt: Attempt, place: int) -> None:
    """Draw one row: the sign of the verdict, the quantity that is asked for, and the student's entry."""
    theme = ink.theme
    y = box.center().y()
    if place == attempt.position:
        ink.box(box, theme.tint(theme.earlier), theme.earlier)
    if verdict := attempt.verdicts.get(place):
        colour = {1.0: theme.emission, 0.5: theme.warning}.get(points(verdict), theme.error)
        ink.text(18, y, SIGNS[points(verdict)], 13, colour, Align.CENTRE, bold=True)
    set_name = partial(set_line, size=serif_size(_NAME_SIZE))
    line = cut_short(name(attempt.questions[place].quantity), set_name, box.width() * _NAME_SHARE)
    draw_box(ink, _NAME_LEFT, y + SMALLEST_TEXT * BASELINE, line)
    name_end = _NAME_LEFT + line.width
    entry = attempt.entries.get(place, "")
    ink.text(box.width(), y, entry, 13, align=Align.RIGHT, bold=True, fit=box.width() - name_end - 8)
