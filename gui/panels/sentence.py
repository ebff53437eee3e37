"""The row above the stage: the input sentence, or the way back out of a nested run, and the choice of picture."""

from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QMenu, QToolButton, QWidget

from algorithms.language import tr
from algorithms.problems.messages import excerpt
from gui.panels.controls import ElidedLabel, Segments, button, clear, label, literal, row
from gui.state.changes import no_changes
from gui.state.session import Session

_TYPING_PAUSE_MILLISECONDS = 350
_MOST_LISTED = 30
_HEIGHT = 30
_GROUP_GAP = 10


class SentenceField(QLineEdit):
    """The field in which a line of the input is typed."""

    done = Signal()
    """The user has pressed Enter or Esc."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Escape):
            self.done.emit()
        else:
            super().keyPressEvent(event)


class SentenceRow(QWidget):
    """Shows one line of the problem's `input`, which can be edited in place.

    A solution that has a `subject` shows that instead. Inside a nested run, the row shows the runs around it.
    """

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.field = SentenceField()
        self.chooser = button("", tip=tr("Choose a sentence"))
        self.views = Segments()
        self.field.setObjectName("sentence")
        self.field.setMaxLength(2**24)
        self.field.setAccessibleName(tr("Input sentence"))
        self._menu = QMenu(self)
        self._menu.aboutToShow.connect(self._list_sentences)
        self.chooser.setMenu(self._menu)
        self.chooser.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.breadcrumbs = QWidget()
        self._breadcrumb_row = row(spacing=2)
        self.breadcrumbs.setLayout(self._breadcrumb_row)
        self._trail: list[str] = []
        """The titles of the open runs, from the outermost inwards."""
        self._is_adding = False
        self.subject = ElidedLabel("muted")
        self.slot = row()
        """Room for another panel, between the sentence and the choice of picture."""
        self.pseudocode = button(tr("Pseudocode"), tip=tr("Show the pseudocode beside the picture (P)"))
        self.pseudocode.setCheckable(True)
        tip = tr("A diamond marks each number that your last edit has changed. Click to clear the marks")
        self.changes = button("◆ " + tr("changed"), session.clear_changes, "changes", tip)
        self.changes.hide()
        sentence = (self.field, self.subject, self.breadcrumbs, self.chooser)
        layout = row(*sentence, self.slot, self.changes, self.views, self.pseudocode)
        layout.insertSpacing(layout.indexOf(self.pseudocode), _GROUP_GAP)
        self.setLayout(layout)
        self.setFixedHeight(_HEIGHT)
        self._show_parts()
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MILLISECONDS)
        self._typing.timeout.connect(self.commit)
        self.field.textEdited.connect(lambda _: self._typing.start())
        self.field.done.connect(self.commit)
        self.field.editingFinished.connect(self._finish)
        session.solved.connect(self._show_sentence)
        session.practised.connect(self._show_sentence)
        session.practised.connect(lambda: self.pseudocode.setHidden(bool(session.attempt)))
        session.stepped.connect(self._show_trail)
        session.stepped.connect(lambda: self.changes.setVisible(session.earlier_values is not no_changes))
        session.document.opened.connect(self._forget)

    def _forget(self) -> None:
        self._typing.stop()
        self.field.clear()
        self.field.setModified(False)
        self._is_adding = False

    def commit(self) -> None:
        """Write what is typed into the problem. An emptied field changes nothing, unless the input is optional."""
        is_modified = self.field.isModified()
        session = self.session
        self._typing.stop()
        self.field.setModified(False)
        lines = list(session.lines)
        typed = " ".join(self.field.text().split())
        if is_modified and (typed or self._input_is_optional):
            if self._is_adding:
                session.item = len(lines)
                self._is_adding = False
            lines[session.item : session.item + 1] = [typed]
            session.edit({"input": "\n".join(lines)})

    @property
    def _input_is_optional(self) -> bool:
        """Whether the solution asks for an input, but has no run for each line and so does without one."""
        outcome = self.session.outcome
        return bool(outcome and outcome.solution.prompt and not outcome.solution.items)

    def _finish(self) -> None:
        self.commit()
        self._is_adding = False
        self._show_sentence()

    def _show_sentence(self) -> None:
        session = self.session
        lines = session.lines
        line = lines[session.item] if session.item < len(lines) else ""
        self.field.setReadOnly(bool(session.input_file or session.attempt))
        self.field.setPlaceholderText(self._placeholder())
        if not self.field.isModified() and not self._is_adding and line.split() != self.field.text().split():
            self.field.setText(line)
            self.field.setCursorPosition(0)
        self.chooser.setText(f"{session.item + 1}/{len(lines)} ▾" if len(lines) > 1 else "▾")
        self.subject.set_full_text(session.outcome.solution.subject if session.outcome else "")
        self._show_parts()

    def _placeholder(self) -> str:
        if file := self.session.input_file:
            return tr("The input is the file {name}", name=file)
        outcome = self.session.outcome
        if outcome and outcome.solution.prompt:
            return outcome.solution.prompt
        return tr("Type a sentence, with spaces between words and punctuation")

    def _show_parts(self) -> None:
        is_nested = len(self._trail) > 1
        has_subject = bool(self.subject.full_text)
        self.breadcrumbs.setVisible(is_nested)
        self.subject.setVisible(has_subject and not is_nested)
        self.field.setVisible(not is_nested and not has_subject)
        self.chooser.setVisible(not is_nested and not has_subject and not self._input_is_optional)

    def _list_sentences(self) -> None:
        session = self.session
        lines = self.session.lines
        self._menu.clear()
        first = max(0, min(session.item - _MOST_LISTED // 2, len(lines) - _MOST_LISTED))
        for item, line in enumerate(lines[first : first + _MOST_LISTED], first):
            action = self._menu.addAction(
                literal(f"{item + 1}   {excerpt(line, 70)}"), partial(session.choose_item, item)
            )
            action.setCheckable(True)
            action.setChecked(item == session.item)
        self._menu.addSeparator()
        add = self._menu.addAction(tr("Add a sentence"), self.add_sentence)
        add.setEnabled(not session.input_file)
        remove = self._menu.addAction(tr("Remove this sentence"), self.remove_sentence)
        remove.setEnabled(len(lines) > 1 and not session.input_file)

    def add_sentence(self) -> None:
        self._is_adding = True
        self.field.clear()
        self.field.setFocus()

    def remove_sentence(self) -> None:
        lines = list(self.session.lines)
        del lines[self.session.item]
        self.session.edit({"input": "\n".join(lines)})

    def _show_trail(self) -> None:
        player = self.session.player
        attempt = self.session.attempt
        is_at_once = attempt is not None and attempt.at_once and not attempt.finished
        levels = player.levels[:1] if is_at_once else player.levels
        trail = [excerpt(level.run.title, 28) for level in levels]
        if trail == self._trail:
            return
        self._trail = trail
        clear(self._breadcrumb_row)
        for depth, title in enumerate(trail[:-1]):
            text = title if depth == 0 or depth >= len(trail) - 3 else "…"
            self._breadcrumb_row.addWidget(
                button(text, partial(player.leave_to, depth), "link", tr("Back out (Backspace)"))
            )
            self._breadcrumb_row.addWidget(label("›", "muted"))
        self._breadcrumb_row.addWidget(label(trail[-1] if trail else ""), 1)
        self._show_parts()
