"""A seeded random user. The tests let it do a little, and the benchmark `abuse` a lot."""

import random
import threading
import time
from contextlib import ExitStack, contextmanager
from unittest.mock import patch

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QTextCursor
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QDialog, QFileDialog, QInputDialog, QMessageBox, QSpinBox

from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_names, lesson_source
from algorithms.forms.goals import goals
from algorithms.problems.source import edited
from gui.actions.preferences import apply_language
from gui.stages.area import StageArea
from gui.state.settings import Settings
from gui.window import Window, application
from tests.gui.sheets import COUNTS, CRF, EITHER_WAY_ROUND, GRAMMAR, HMM

Key = Qt.Key
Button = QMessageBox.StandardButton
LEFT = Qt.MouseButton.LeftButton
KEYS = "Right Right Right Left Home End Return Backspace Space M V N A S P W K Down Up PageDown PageUp Tab Escape"
TYPED = ["0", "1", "0.5", "1/3", "-1", "x", " ", "\n", "'''", "1e-300", "ä", "<s>", "->", "(", "9", "=", "#", ","]
WEIGHTS = {
    "key": 30, "scrub": 6, "click": 10, "drag": 3, "type_source": 5, "type_sentence": 3, "type_cell": 5, "option": 4,
    "undo": 7, "lesson": 4, "algorithm": 5, "menu": 8, "cancel": 2, "resize": 2, "tab": 2, "answer": 4, "train": 0.4,
    "close_in_training": 0.15, "paste": 1.5, "flip_chip": 2,
}  # fmt: skip
WEIGHTS_ON_SCREEN = {
    "paste": 3, "type_handout": 6, "label_lines": 4, "flip_chip": 4, "type_form": 8, "switch_mode": 3,
    "answer_question": 1, "leave_screen": 6, "menu": 2, "resize": 1,
}  # fmt: skip
FORM_KEYS = "Tab Tab Return Return Down Right Delete Backspace 1 5 Period N V Space"


def shown_state(area):
    session = area.session
    return [*session.player.levels], session.numbers, session.theme, session.hider, area.stage, area.size()


def bearing(problem):
    """Saving under a new name writes the algorithm and new paths into the text, and keeps a training."""
    return {key: value for key, value in problem.values.items() if key != "algorithm" and not key.endswith("_file")}


class Monkey:
    def __init__(self, seed, folder):
        self.rng = random.Random(seed)
        self.folder = folder
        self.done = []
        self.painted = None
        self.slowest = (0, "")
        self.open_window()

    def open_window(self):
        self.window = Window(Settings.load())
        self.window.start()
        self.window.show()

    @property
    def space(self):
        return self.window.workspace

    @property
    def session(self):
        return self.window.session

    @property
    def screen(self):
        return self.window.own_problem.screen

    def point_in(self, widget):
        hits = getattr(widget, "hits", [])
        if hits and self.rng.random() < 0.7:
            return self.rng.choice(hits).rect.center().toPoint()
        return QPoint(self.rng.randrange(max(widget.width(), 1)), self.rng.randrange(max(widget.height(), 1)))

    def key(self):
        modifier = Qt.KeyboardModifier.ControlModifier if self.rng.random() < 0.1 else Qt.KeyboardModifier.NoModifier
        name = self.rng.choice(["Right", "Left", "Up", "Down"] if modifier.value else KEYS.split())
        QTest.keyClick(self.space.stage, getattr(Key, f"Key_{name}"), modifier)

    def scrub(self):
        QTest.mouseClick(bar := self.space.transport.scrubber, LEFT, pos=self.point_in(bar))

    def click(self):
        widget = self.rng.choice([self.space.stage, self.space.stage, self.space.working])
        QTest.mouseMove(widget, point := self.point_in(widget))
        QTest.mouseClick(widget, LEFT, pos=point)

    def drag(self):
        widget = self.rng.choice([self.space.stage, self.space.stage, self.space.working, self.space.centre.card])
        QTest.mousePress(widget, LEFT, pos=self.point_in(widget))
        QTest.mouseMove(widget, point := self.point_in(widget))
        QTest.mouseRelease(widget, LEFT, pos=point)

    def type_source(self):
        cursor = QTextCursor(contents := self.session.document.contents)
        cursor.setPosition(self.rng.randrange(min(contents.characterCount(), 700)))
        if self.rng.random() < 0.4:
            cursor.deleteChar()
        else:
            cursor.insertText(self.rng.choice(TYPED))

    def type_sentence(self):
        field = self.space.sentence.field
        if field.isVisible() and not field.isReadOnly():
            words = [*field.text().split(), "the", "."]
            field.setText(" ".join(self.rng.choices(words, k=self.rng.randrange(8))))
            field.setModified(True)
            QTest.keyClick(field, Key.Key_Return)

    def type_cell(self):
        for grid in self.rng.sample(self.space.model.grids, min(len(self.space.model.grids), 1)):
            if grid.isVisible() and grid.cells.rowCount():
                index = grid.cells.index(*map(self.rng.randrange, (grid.cells.rowCount(), grid.cells.columnCount())))
                if grid.cells.editable:
                    grid.cells.setData(index, self.rng.choice(TYPED[:6]))
                else:
                    grid.clicked.emit(index)

    def option(self):
        controls = [control for control in self.space.model.options.controls.values() if control.isVisible()]
        control = self.rng.choice(controls or [None])
        if isinstance(control, QSpinBox):
            control.stepBy(self.rng.choice([-1, 1]))
        elif isinstance(control, QComboBox):
            control.setCurrentIndex(self.rng.randrange(control.count()))
        elif hasattr(control, "isCheckable") and control.isCheckable():
            control.click()

    def undo(self):
        if self.rng.random() < 0.8:
            self.session.undo()
        else:
            self.session.redo()

    def lesson(self):
        self.space.lessons.chosen.emit(self.rng.choice(sorted(lesson_names())))

    def algorithm(self):
        if self.session.problem:
            self.space.header.chosen.emit(self.rng.choice(self.session.problem.kind.algorithms).name)

    def menu(self):
        """Any entry; and then its dialog, if it has one."""
        self.rng.choice(list(self.window.menus.actions.values())).trigger()
        for dialog in (child for child in self.window.findChildren(QDialog) if child.isVisible()):
            if self.rng.random() < 0.7:
                dialog.accept()
            else:
                dialog.reject()
        if not self.window.isVisible():
            old = self.window
            self.window = self.window.successor
            old.deleteLater()
            self.window or self.open_window()

    def cancel(self):
        self.session.worker.cancel()

    def resize(self):
        self.window.resize(self.rng.randrange(300, 2000), self.rng.randrange(200, 1200))

    def tab(self):
        self.rng.choice([self.space.tabs.toggle, self.space.tabs.drawer.open, self.space.tabs.drawer.pin.click])()
        visible = [n for n in range(self.space.tabs.count()) if self.space.tabs.isTabVisible(n)]
        self.space.tabs.setCurrentIndex(self.rng.choice(visible))

    def answer(self):
        if self.session.attempt:
            self.space.practice.field.setText(self.rng.choice(TYPED).strip())
            self.space.practice.submit()
        elif self.rng.random() < 0.1:
            self.space.tutor.start()

    def train(self):
        """Work that goes on while the next actions come."""
        name = self.rng.choice(["eine-katze", "grammar-em", "climbing", "inseparable-plane"])
        keys = {"iterations": 3000} | ({"tolerance": 0} if "e" in name[-2:] else {})
        self.window.files.replace(lambda: edited(lesson_source(name), keys))

    def close_in_training(self):
        self.train()
        if self.window.close():
            self.window.deleteLater()
            self.open_window()

    def paste(self):
        """An exercise, or some of its lines."""
        lines = self.rng.choice([HMM, EITHER_WAY_ROUND, GRAMMAR, COUNTS, CRF]).split("\n")
        if self.rng.random() < 0.3:
            lines = lines[self.rng.randrange(len(lines)) :]
        QApplication.clipboard().setText("\n".join(lines))
        QTest.keyClick(self.window, Key.Key_V, Qt.KeyboardModifier.ControlModifier)

    def handout_cursor(self):
        contents = self.screen.paste_page.text_side.editor.document()
        cursor = QTextCursor(contents)
        cursor.setPosition(self.rng.randrange(contents.characterCount()))
        return cursor

    def type_handout(self):
        if not self.screen.is_editing:
            cursor = self.handout_cursor()
            cursor.movePosition(QTextCursor.MoveOperation.Right, QTextCursor.MoveMode.KeepAnchor, self.rng.randrange(9))
            cursor.insertText(self.rng.choice(TYPED))
            self.screen.draft.catch_up()

    def pick_from(self, menu):
        menu.aboutToShow.emit()
        if entries := [action for action in menu.actions() if action.text()]:
            self.rng.choice(entries).trigger()

    def label_lines(self):
        side = self.screen.paste_page.text_side
        if side.label_button.isVisible() and side.label_button.isEnabled():
            cursor = self.handout_cursor()
            cursor.movePosition(QTextCursor.MoveOperation.Down, QTextCursor.MoveMode.KeepAnchor, self.rng.randrange(5))
            side.editor.setTextCursor(cursor)
            self.pick_from(side.label_menu)

    def flip_chip(self):
        if self.window.own_problem.is_open:
            page = self.screen.page
            chips = [page.read_as.kind, *page.read_as.chips.buttons] if page else []
        else:
            chips = self.space.readings.chips.buttons
        if usable := [chip for chip in chips if chip.isVisible() and chip.isEnabled()]:
            self.pick_from(self.rng.choice(usable).menu())

    def type_form(self):
        """A few keys in some field, or the choice of a goal."""
        page = self.screen.page
        if page is None:
            self.screen.goals.chosen.emit(self.rng.choice(goals()))
        elif page.form.views:
            self.rng.choice(list(page.form.views.values())).control.setFocus()
            for name in self.rng.choices(FORM_KEYS.split(), k=4):
                QTest.keyClick(self.window.focusWidget() or self.window, getattr(Key, f"Key_{name}"))
                if popup := QApplication.activePopupWidget():
                    popup.close()

    def switch_mode(self):
        if not self.screen.is_editing:
            self.rng.choice(list(self.screen.modes.buttons.values())).click()

    def answer_question(self):
        if self.screen.page and self.screen.page.messages.answers:
            self.rng.choice(self.screen.page.messages.answers).click()

    def leave_screen(self):
        footer = self.screen.footer
        self.rng.choice([footer.step, footer.step, footer.practise, footer.cancel]).click()

    def act(self):
        weights = WEIGHTS_ON_SCREEN if self.window.own_problem.is_open else WEIGHTS
        (name,) = self.rng.choices(list(weights), list(weights.values()))
        self.done.append(name)
        start = time.perf_counter()
        getattr(self, name)()
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        self.slowest = max(self.slowest, (time.perf_counter() - start, name))

    def check_draft(self):
        """The draft has the text that is shown, and its problem is that of its document."""
        draft = self.screen.draft
        editor = self.screen.paste_page.text_side.editor
        self.screen.intake.reader.wait()
        draft.catch_up()
        draft.wait()
        assert editor.isReadOnly() or draft.text == editor.text
        assert draft.error or draft.problem is None or draft.problem.source.text == draft.document.source.text

    def check(self):
        """When all has come to rest, the picture is that of the step, and the step that of the text."""
        if self.window.own_problem.is_open:
            self.check_draft()
        session = self.session
        stage = self.space.stage
        session.player.pause()
        was_cut_short = session.worker.progress is not None
        session.worker.cancel()
        session.wait()
        session.catch_up()
        session.worker.wait(20)
        session.wait()
        self.space.lessons.drawer.settle()
        self.space.tabs.drawer.settle()
        for _ in range(8):
            QApplication.processEvents()
        assert session.worker.progress is None
        stale = [(old, new) for old, new in zip(self.painted, shown_state(stage), strict=True) if old != new]
        assert stage.visibleRegion().isEmpty() or not stale, f"the picture is stale: {stale}"
        assert session.error or bearing(session.outcome.problem) == bearing(parse(session.document.source))
        if (
            not session.error
            and not was_cut_short
            and len(level := session.player.levels[0].run) < 400
            and not level.has_models
        ):
            fresh = solve(parse(session.document.source), session.outcome.algorithm.name).solution
            fresh_run = fresh.runs[session.item if fresh.items else 0]
            index = session.player.levels[0].index
            assert fresh_run[index].value == level[index].value or fresh_run[index].quantity.symbol.name == "seconds"


@contextmanager
def monkey(seed, folder):
    """Dialogs that would wait for an answer get a random one."""
    application()
    made = []
    draw = StageArea.draw

    def drawn(area, ink, rect):
        if area is made[0].space.stage:
            made[0].painted = shown_state(area)
        draw(area, ink, rect)

    def answered(box):
        if not box.standardButtons():
            return made[0].rng.choice(box.buttons()).click()
        offered = [button for button in (Button.Discard, Button.Yes, Button.Ok) if box.standardButtons() & button]
        return offered[0] if not made or made[0].rng.random() < 0.9 else Button.Cancel

    def some_file(*_):
        return str(made[0].rng.choice([*sorted(folder.glob("*.toml")), folder / "missing"])), ""

    stand_ins = [
        (StageArea, "draw", drawn),
        (QMessageBox, "exec", answered),
        (QPrintDialog, "exec", lambda _: 0),
        (QFileDialog, "getSaveFileName", lambda *_: (str(folder / f"file{made[0].rng.randrange(3)}"), "")),
        (QFileDialog, "getOpenFileName", some_file),
        (QFileDialog, "getExistingDirectory", lambda *_: str(folder)),
        (QInputDialog, "getText", lambda *_, **__: (made[0].rng.choice(TYPED), True)),
    ]
    with ExitStack() as stack:
        for stand_in in stand_ins:
            stack.enter_context(patch.object(*stand_in))
        made.append(Monkey(seed, folder))
        try:
            yield made[0]
        finally:
            window = made[0].window
            stack.enter_context(patch.object(QMessageBox, "exec", lambda _: Button.Discard))
            window.close()
            window.deleteLater()
            apply_language("en")
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("trellislab")]
