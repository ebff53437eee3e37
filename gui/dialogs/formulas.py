"""Building a formula from its parts."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QDialog, QWidget

from algorithms.course.lessons import chapters
from algorithms.display.typesetting import plain
from algorithms.language import tr
from algorithms.practice.formulas import Formula, formulas, typeset
from algorithms.practice.verdicts import Verdict
from gui.dialogs.reviews import closing
from gui.drawing.canvas import Canvas
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import line_width
from gui.panels.controls import button, column, label, row
from gui.panels.practice import draw_verdict
from gui.state.session import Session

_CHIP, _SIZE = 34, 16


class Builder(Canvas):
    def __init__(self, session: Session, formula: Formula, marked: Callable[[str, Verdict], None]) -> None:
        super().__init__(session, tr("Formula"))
        self._marked = marked
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(720, 260)
        self.begin(formula)

    def begin(self, formula: Formula) -> None:
        self.formula, self.chosen = formula, list[str]()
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
        self.chosen, self.verdict = self.chosen[:-1], None
        self.refresh()

    def check(self) -> None:
        if len(self.chosen) == len(self.formula.right) and not self.verdict:
            self.verdict = self.formula.mark(self.chosen)
            self._marked(self.formula.chapter, self.verdict)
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
        theme, line = ink.theme, self.formula.filled(self.chosen)
        ink.box(QRectF(1, 1, rect.width() - 2, 70), theme.panel, theme.earlier if self.hasFocus() else None, radius=10)
        size = next((n for n in range(22, 11, -1) if line_width(line, n) < rect.width() - 24), 11)
        ink.line(rect.center().x(), 36, line, size, align=Align.CENTRE)
        x, y = 1.0, 86.0
        for number, part in enumerate(self.formula.parts, 1):
            width = line_width(typeset(part), _SIZE) + 36
            x, y = (1.0, y + _CHIP + 8) if x + width > rect.width() else (x, y)
            ink.box(chip := QRectF(x, y, width, _CHIP), theme.paper, theme.earlier)
            ink.text(x + 8, chip.center().y(), str(number), 10, theme.muted)
            ink.line(x + 24, chip.center().y(), typeset(part), _SIZE)
            ink.hit(chip, action=partial(self.add, part))
            x += width + 8
        if self.verdict:
            draw_verdict(
                ink, QRectF(0, rect.height() - 66, rect.width(), 66), self.verdict.message, self.verdict.correct
            )


class FormulaDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session, topic: str, marked: Callable[[str, Verdict], None]) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Build the formula"))
        self._formulas, titles = formulas(), {each.name: each.title for each in chapters()}
        self.choice, self.builder = QComboBox(maxVisibleItems=30), Builder(session, self._formulas[0], marked)
        self.choice.setAccessibleName(tr("Question"))
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.choice.addItems([f"{titles[each.chapter]}: {each.question}" for each in self._formulas])
        self.choice.currentIndexChanged.connect(lambda place: self.builder.begin(self._formulas[place]))
        self.choice.setCurrentIndex(next((n for n, each in enumerate(self._formulas) if each.chapter == topic), 0))
        note = label(tr("Click the parts in turn, or press their numbers."), "muted")
        back, on = (
            button(tr("Take back"), self.builder.take_back),
            button(tr("Check, then next"), self.go_on, "primary"),
        )
        buttons = row(note, None, back, on, closing(self))
        self.setLayout(column(self.choice, self.builder, buttons, margins=(16, 14, 16, 14), spacing=12))
        self.builder.setFocus()

    def go_on(self) -> None:
        if self.builder.verdict:
            self.choice.setCurrentIndex((self.choice.currentIndex() + 1) % len(self._formulas))
        else:
            self.builder.check()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.go_on()
        else:
            super().keyPressEvent(event)
