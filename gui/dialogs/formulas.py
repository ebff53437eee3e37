"""An exercise in which the student builds a formula by picking its parts in order."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QDialog, QWidget

from algorithms.course.lessons import chapters
from algorithms.display.maths import spelling
from algorithms.display.maths.boxes import Box
from algorithms.display.typesetting import plain
from algorithms.language import tr
from algorithms.practice.formulas import Formula, formulas, typeset
from algorithms.practice.verdicts import Verdict
from gui.dialogs.forms import DIALOG_MARGINS, close_button
from gui.drawing.canvas import Canvas
from gui.drawing.formulas import draw_box, serif_size, set_line
from gui.drawing.ink import Ink
from gui.drawing.lettering import SMALLEST_TEXT
from gui.panels.controls import button, column, label, row
from gui.panels.practice import draw_verdict
from gui.state.session import Session

_BOARD_HEIGHT = 96
_FORMULA_SIZES = (26, 22, 18, 15)
_NUMBER_WIDTH = 18
_CHIP_HEIGHT = 50
_CHIP_GAP = 8
_PART_SIZE = 19
_VERDICT_HEIGHT = 66


def _draw_centred(ink: Ink, rect: QRectF, line: Box) -> None:
    centre = rect.center()
    draw_box(ink, centre.x() - line.width / 2, centre.y() - line.height / 2 + line.ascent, line)


class Builder(Canvas):
    """Draws the formula so far, a numbered chip for each part that can be picked, and the verdict."""

    def __init__(self, session: Session, formula: Formula, record_verdict: Callable[[str, Verdict], None]) -> None:
        super().__init__(session, tr("Formula"))
        self._record_verdict = record_verdict
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(720, 300)
        self.begin(formula)

    def begin(self, formula: Formula) -> None:
        self.formula = formula
        self.chosen: list[str] = []
        self.verdict: Verdict | None = None
        self.refresh()

    def refresh(self) -> None:
        parts = (f"{number}: {plain(typeset(part))}" for number, part in enumerate(self.formula.parts, 1))
        rest = plain(self.verdict.message) if self.verdict else "; ".join(parts)
        self.setAccessibleDescription(f"{plain(self.formula.filled(self.chosen))}. {rest}")
        self.update()

    def add(self, part: str) -> None:
        if len(self.chosen) < len(self.formula.right):
            self.chosen.append(part)
            self.refresh()

    def take_back(self) -> None:
        self.chosen = self.chosen[:-1]
        self.verdict = None
        self.refresh()

    def check(self) -> None:
        if len(self.chosen) == len(self.formula.right) and not self.verdict:
            self.verdict = self.formula.mark(self.chosen)
            self._record_verdict(self.formula.chapter, self.verdict)
            self.refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        parts = {str(number): part for number, part in enumerate(self.formula.parts, 1)}
        if event.text() in parts:
            self.add(parts[event.text()])
        elif event.key() == Qt.Key.Key_Backspace:
            self.take_back()
        else:
            event.ignore()

    def draw(self, ink: Ink, rect: QRectF) -> None:
        outline = ink.theme.earlier if self.hasFocus() else None
        board = QRectF(1, 1, rect.width() - 2, _BOARD_HEIGHT)
        ink.box(board, ink.theme.panel, outline, radius=10)
        math = self.formula.as_math(self.chosen)
        for size in _FORMULA_SIZES:
            line = set_line(math, serif_size(size))
            if line.width < board.width() - 2 * _CHIP_GAP:
                break
        _draw_centred(ink, board, line)
        self._draw_parts(ink, rect)
        if self.verdict:
            box = QRectF(0, rect.height() - _VERDICT_HEIGHT, rect.width(), _VERDICT_HEIGHT)
            draw_verdict(ink, box, self.verdict.message, self.verdict.correct)

    def _draw_parts(self, ink: Ink, rect: QRectF) -> None:
        x = 1.0
        y = _BOARD_HEIGHT + 2.0 * _CHIP_GAP
        for number, part in enumerate(self.formula.parts, 1):
            line = set_line(spelling.formula(part), serif_size(_PART_SIZE))
            width = line.width + _NUMBER_WIDTH + 2 * _CHIP_GAP
            if x + width > rect.width():
                x = 1.0
                y += _CHIP_HEIGHT + _CHIP_GAP
            chip = QRectF(x, y, width, _CHIP_HEIGHT)
            ink.box(chip, ink.theme.paper, ink.theme.earlier)
            ink.text(x + _CHIP_GAP, chip.center().y(), str(number), SMALLEST_TEXT, ink.theme.muted)
            _draw_centred(ink, chip.adjusted(_NUMBER_WIDTH, 0, 0, 0), line)
            ink.hit(chip, action=partial(self.add, part))
            x += width + _CHIP_GAP


class FormulaDialog(QDialog):
    """A list of all the course's formulas above the `Builder`. It starts at the first formula of the topic."""

    def __init__(
        self, parent: QWidget, session: Session, topic: str, record_verdict: Callable[[str, Verdict], None]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Build the formula"))
        self._formulas = formulas()
        titles = {chapter.name: chapter.title for chapter in chapters()}
        self.choice = QComboBox(maxVisibleItems=30)
        self.builder = Builder(session, self._formulas[0], record_verdict)
        self.choice.setAccessibleName(tr("Question"))
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.choice.addItems([f"{titles[formula.chapter]}: {formula.question}" for formula in self._formulas])
        self.choice.currentIndexChanged.connect(lambda place: self.builder.begin(self._formulas[place]))
        first = next((index for index, formula in enumerate(self._formulas) if formula.chapter == topic), 0)
        self.choice.setCurrentIndex(first)
        note = label(tr("Click the parts in turn, or press their numbers."), "muted")
        take_back = button(tr("Take back"), self.builder.take_back)
        go_on = button(tr("Check, then next"), self.go_on, "primary")
        buttons = row(note, None, take_back, go_on, close_button(self))
        self.setLayout(column(self.choice, self.builder, buttons, margins=DIALOG_MARGINS, spacing=12))
        self.builder.setFocus()

    def go_on(self) -> None:
        """Check the formula, or go to the next one if it has been checked."""
        if self.builder.verdict:
            self.choice.setCurrentIndex((self.choice.currentIndex() + 1) % len(self._formulas))
        else:
            self.builder.check()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.go_on()
        else:
            super().keyPressEvent(event)
