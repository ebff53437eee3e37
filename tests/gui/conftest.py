import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from gui.state.settings import Settings
from gui.window import Window, application


class User:
    """Presses real keys and clicks where things are drawn."""

    def __init__(self, qtbot, source=None):
        self.bot = qtbot
        self.window = Window(Settings.load())
        self.session = self.window.session
        self.space = self.window.workspace
        self.player = self.session.player
        self.window.start(source)
        self.window.resize(1366, 768)
        self.window.show()
        self.window.activateWindow()
        qtbot.waitUntil(self.window.isActiveWindow)
        self.settle()

    def look_at(self, panel):
        """Slide in the drawer with this tab, unless it shows already."""
        if not panel.isVisible():
            self.space.tabs.show_tab(panel)
            self.settle()
        return panel

    @property
    def model(self):
        return self.look_at(self.space.model)

    @property
    def lessons(self):
        self.space.lessons.drawer.open()
        self.settle()
        return self.space.lessons

    def settle(self):
        self.session.wait()
        self.space.lessons.drawer.settle()
        self.space.tabs.drawer.settle()
        QApplication.processEvents()
        QApplication.processEvents()

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.bot.keyClick(QApplication.focusWidget() or self.window, getattr(Qt.Key, f"Key_{key}"), modifier)
        self.settle()

    def type(self, text):
        for letter in text:
            self.bot.keyClick(QApplication.focusWidget(), letter)

    def click(self, widget, point=None):
        self.bot.mouseClick(widget, Qt.MouseButton.LeftButton, pos=point or widget.rect().center())
        self.settle()

    def place_of(self, canvas, name):
        canvas.repaint()
        return next(hit for hit in canvas.hits if hit.ref and hit.ref.quantity.name == name).rect.center().toPoint()

    def go_to(self, name):
        self.player.go(next(index for index, step in enumerate(self.player.run) if step.quantity.name == name))
        self.settle()

    def click_cell(self, table, row, column):
        grid = self.model.grids[table]
        grid.scrollTo(index := grid.cells.index(row, column))
        self.click(grid.viewport(), grid.visualRect(index).center())

    def menu(self, text):
        self.window.menus.actions[text].trigger()
        self.settle()

    @property
    def step(self):
        return self.player.step.quantity.name

    @property
    def text(self):
        return self.session.document.source.text

    @property
    def best(self):
        return self.session.outcome.solution.result["items"][self.session.item]["best"]


@pytest.fixture
def questions(monkeypatch):
    """Stands in for message boxes: set `answer`, and read what was `asked`."""

    class Questions:
        answer = QMessageBox.StandardButton.Discard

        def __init__(self):
            self.asked = []

    stand_in = Questions()

    def answer(box):
        stand_in.asked.append(box.text())
        return stand_in.answer

    monkeypatch.setattr(QMessageBox, "exec", answer)
    return stand_in


@pytest.fixture
def choose(monkeypatch):
    """Stands in for file dialogs: call it with the path to pick. It returns a list of the dialogs' arguments."""

    def chosen(path):
        shown = []

        def pick(*arguments):
            shown.append(arguments)
            return str(path), ""

        for dialog in ("getSaveFileName", "getOpenFileName"):
            monkeypatch.setattr(QFileDialog, dialog, pick)
        return shown

    return chosen


@pytest.fixture
def start(qtbot, questions):
    """A function that opens a window and returns its `User`. All windows are closed after the test."""
    application()
    users = []

    def open_window(source=None):
        users.append(User(qtbot, source))
        return users[-1]

    yield open_window
    questions.answer = QMessageBox.StandardButton.Discard
    for user in users:
        user.window.close()
        user.window.deleteLater()
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("trellislab")]


@pytest.fixture
def user(start):
    return start()
