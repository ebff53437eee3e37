"""The row above the stage: the input sentence, or the way back out of a nested run, and the choice of picture."""

from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QMenu, QToolButton, QWidget

from algorithms.language import tr
from algorithms.problems.messages import excerpt
from gui.panels.controls import ElidedLabel, Segments, button, clear, label, literal, row
from gui.state.session import Session

_TYPING_PAUSE = 350
_MOST_LISTED = 30


class SentenceField(QLineEdit):
    done = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Escape):
            self.done.emit()
        else:
            super().keyPressEvent(event)


class SentenceRow(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.field, self.chooser, self.views = SentenceField(), button("", tip=tr("Choose a sentence")), Segments()
        self.field.setObjectName("sentence")
        self.field.setMaxLength(2**24)
        self.field.setAccessibleName(tr("Input sentence"))
        self._menu = QMenu(self)
        self._menu.aboutToShow.connect(self._list_sentences)
        self.chooser.setMenu(self._menu)
        self.chooser.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.crumbs, self._crumb_row = QWidget(), row(spacing=2)
        self.crumbs.setLayout(self._crumb_row)
        self._trail: list[str] = []
        self._adding = False
        self.subject = ElidedLabel("muted")
        self.setLayout(row(self.field, self.subject, self.crumbs, self.chooser, self.views))
        self.setFixedHeight(34)
        self._choose_parts()
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_PAUSE)
        self._typing.timeout.connect(self.commit)
        self.field.textEdited.connect(lambda _: self._typing.start())
        self.field.done.connect(self.commit)
        self.field.editingFinished.connect(self._finish)
        session.solved.connect(self._show_sentence)
        session.practised.connect(self._show_sentence)
        session.stepped.connect(self._show_trail)
        session.document.opened.connect(self._forget)

    def _forget(self) -> None:
        self._typing.stop()
        self.field.clear()
        self.field.setModified(False)
        self._adding = False

    def commit(self) -> None:
        """Write what is typed into the problem. An emptied field changes nothing, unless the input is optional."""
        pending, session = self.field.isModified(), self.session
        self._typing.stop()
        self.field.setModified(False)
        lines, typed = list(session.lines), " ".join(self.field.text().split())
        if pending and (typed or self._optional):
            if self._adding:
                session.item, self._adding = len(lines), False
            lines[session.item : session.item + 1] = [typed]
            session.edit({"input": "\n".join(lines)})

    @property
    def _optional(self) -> bool:
        outcome = self.session.outcome
        return bool(outcome and outcome.solution.prompt and not outcome.solution.items)

    def _finish(self) -> None:
        self.commit()
        self._adding = False
        self._show_sentence()

    def _show_sentence(self) -> None:
        lines, item = self.session.lines, self.session.item
        line, file = lines[item] if item < len(lines) else "", self.session.input_file
        self.field.setReadOnly(bool(file or self.session.attempt))
        prompt = self.session.outcome.solution.prompt if self.session.outcome else ""
        hint = prompt or tr("Type a sentence, with spaces between words and punctuation")
        self.field.setPlaceholderText(tr("The input is the file {name}", name=file) if file else hint)
        if not self.field.isModified() and not self._adding and line.split() != self.field.text().split():
            self.field.setText(line)
            self.field.setCursorPosition(0)
        self.chooser.setText(f"{item + 1}/{len(lines)} ▾" if len(lines) > 1 else "▾")
        self.subject.set_full_text(self.session.outcome.solution.subject if self.session.outcome else "")
        self._choose_parts()

    def _choose_parts(self) -> None:
        nested, other = len(self._trail) > 1, bool(self.subject.full_text)
        self.crumbs.setVisible(nested)
        self.subject.setVisible(other and not nested)
        self.field.setVisible(not nested and not other)
        self.chooser.setVisible(not nested and not other and not self._optional)

    def _list_sentences(self) -> None:
        session, lines = self.session, self.session.lines
        self._menu.clear()
        first = max(0, min(session.item - _MOST_LISTED // 2, len(lines) - _MOST_LISTED))
        for item, line in enumerate(lines[first : first + _MOST_LISTED], first):
            action = self._menu.addAction(
                literal(f"{item + 1}   {excerpt(line, 70)}"), partial(session.choose_item, item)
            )
            action.setCheckable(True)
            action.setChecked(item == session.item)
        self._menu.addSeparator()
        self._menu.addAction(tr("Add a sentence"), self.add_sentence).setEnabled(not session.input_file)
        self._menu.addAction(tr("Remove this sentence"), self.remove_sentence).setEnabled(
            len(lines) > 1 and not session.input_file
        )

    def add_sentence(self) -> None:
        self._adding = True
        self.field.clear()
        self.field.setFocus()

    def remove_sentence(self) -> None:
        lines = list(self.session.lines)
        del lines[self.session.item]
        self.session.edit({"input": "\n".join(lines)})

    def _show_trail(self) -> None:
        player, attempt = self.session.player, self.session.attempt
        is_at_once = attempt is not None and attempt.at_once and not attempt.finished
        trail = [excerpt(level.run.title, 28) for level in player.levels[: 1 if is_at_once else None]]
        if trail == self._trail:
            return
        self._trail = trail
        clear(self._crumb_row)
        for depth, title in enumerate(trail[:-1]):
            text = title if depth == 0 or depth >= len(trail) - 3 else "…"
            self._crumb_row.addWidget(button(text, partial(player.leave_to, depth), "link", tr("Back out (Backspace)")))
            self._crumb_row.addWidget(label("›", "muted"))
        self._crumb_row.addWidget(label(trail[-1] if trail else ""), 1)
        self._choose_parts()
