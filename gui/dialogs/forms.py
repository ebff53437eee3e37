"""Small dialogs that ask for a few values: for an exercise, an exam, a sheet or a bookmark."""

import random
from collections.abc import Callable, Collection

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QSpinBox,
    QWidget,
)

from algorithms.course.lessons import chapters
from algorithms.language import tr, translate
from algorithms.practice.exercises import DIFFICULTIES
from algorithms.practice.generators import GENERATORS
from algorithms.reports.sheets import MOST_VARIANTS
from gui.panels.controls import column, label

DIALOG_MARGINS = (16, 14, 16, 14)


def pop_up(dialog: QDialog, then: Callable[[], object] = lambda: None) -> None:
    """Open a dialog without blocking, and call `then` if it is accepted."""
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.accepted.connect(then)
    dialog.open()


class Form(QDialog):
    """A text, labelled fields, and two buttons. `verb` is the text of the button that accepts."""

    def __init__(self, parent: QWidget, title: str, text: str, verb: str, fields: dict[str, QWidget]) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        form = QFormLayout()
        self.buttons = QDialogButtonBox()
        for name, field in fields.items():
            field.setAccessibleName(name)
            form.addRow(label(name), field)
        self.accept_button = self.buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.addButton(tr("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.setLayout(column(label(text, "muted", wrap=True), form, self.buttons, margins=DIALOG_MARGINS, spacing=12))
        self.setMinimumWidth(420)


def choice(options: dict[str, str], current: str) -> QComboBox:
    """A drop-down list. `options` maps each value to its title."""
    box = QComboBox(maxVisibleItems=20)
    for value, title in options.items():
        box.addItem(title, value)
    box.setCurrentIndex(max(box.findData(current), 0))
    return box


def _difficulty() -> QComboBox:
    return choice({name: translate(title) for name, title in DIFFICULTIES.items()}, "medium")


def _seed() -> QSpinBox:
    return QSpinBox(maximum=10**9, value=random.randrange(1, 1000))


def _chapters_with_exercises() -> dict[str, str]:
    """The titles by name of the chapters for which exercises can be generated."""
    return {chapter.name: chapter.title for chapter in chapters() if chapter.name in GENERATORS}


class ExerciseForm(Form):
    """Asks for the chapter, the difficulty and the seed of a generated exercise."""

    def __init__(self, parent: QWidget, topic: str) -> None:
        self.chapter = choice(_chapters_with_exercises(), topic)
        self.difficulty = _difficulty()
        self.seed = _seed()
        fields: dict[str, QWidget] = {
            tr("Chapter"): self.chapter,
            tr("Difficulty"): self.difficulty,
            tr("Seed"): self.seed,
        }
        super().__init__(
            parent, tr("A fresh exercise"), tr("The same seed gives the same exercise."), tr("Start"), fields
        )


class ExamForm(Form):
    """Asks for the chapters, the difficulty and the seed of a mock exam."""

    def __init__(self, parent: QWidget, topics: Collection[str]) -> None:
        self.list = QListWidget()
        self.difficulty = _difficulty()
        self.seed = _seed()
        self.items = {name: QListWidgetItem(title, self.list) for name, title in _chapters_with_exercises().items()}
        for name, item in self.items.items():
            item.setCheckState(Qt.CheckState.Checked if name in topics else Qt.CheckState.Unchecked)
        self.list.setMinimumHeight(self.list.sizeHintForRow(0) * len(self.items) + 8)
        text = tr("One exercise from each chapter, without hints. What follows rightly from a slip gets half a point.")
        fields: dict[str, QWidget] = {
            tr("Chapters"): self.list,
            tr("Difficulty"): self.difficulty,
            tr("Seed"): self.seed,
        }
        super().__init__(parent, tr("A mock exam"), text, tr("Start"), fields)
        self.accept_button.setEnabled(bool(self.chosen))
        self.list.itemChanged.connect(lambda _: self.accept_button.setEnabled(bool(self.chosen)))

    @property
    def chosen(self) -> list[str]:
        return [name for name, item in self.items.items() if item.checkState() == Qt.CheckState.Checked]


class SheetForm(Form):
    """Asks how many variants an exercise sheet has, and for its format."""

    def __init__(self, parent: QWidget) -> None:
        self.variants = QSpinBox(maximum=MOST_VARIANTS)
        self.seed = _seed()
        self.variants.setSpecialValueText(tr("none: as it is"))
        self.suffix = choice({".pdf": "PDF", ".tex": "LaTeX"}, "")
        text = tr("The solutions go into a second file beside the sheet. A variant is this problem with other numbers.")
        fields: dict[str, QWidget] = {tr("Variants"): self.variants, tr("Seed"): self.seed, tr("Format"): self.suffix}
        super().__init__(parent, tr("An exercise sheet"), text, tr("Save …"), fields)


class NoteForm(Form):
    """Asks for the note of a bookmark."""

    def __init__(self, parent: QWidget, note: str) -> None:
        self.note = QLineEdit(note, maxLength=1000)
        text = tr("The bookmark is saved in the problem file. Its note is shown above the picture.")
        super().__init__(parent, tr("Bookmark this step"), text, tr("OK"), {tr("Note"): self.note})
        self.setMinimumWidth(560)


def close_button(dialog: QDialog) -> QDialogButtonBox:
    """A Close button for a dialog."""
    buttons = QDialogButtonBox()
    buttons.addButton(tr("Close"), QDialogButtonBox.ButtonRole.RejectRole).setAutoDefault(False)
    buttons.rejected.connect(dialog.reject)
    return buttons
