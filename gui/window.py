"""The main window. It opens where the user left off, and asks before it closes on unsaved work."""

import gc
import sys

from PySide6.QtCore import QByteArray, QEvent, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QKeyEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QWidget

from algorithms.course.lessons import find_source, first_lesson
from algorithms.language import tr
from algorithms.problems.messages import ProblemError
from algorithms.problems.source import Source
from algorithms.resources import ASSETS
from gui.actions.files import Files
from gui.actions.menus import Menus
from gui.actions.own_problem import OwnProblem
from gui.actions.preferences import Preferences
from gui.actions.presenting import Presenter
from gui.actions.watching import FileWatcher
from gui.dialogs.errors import ErrorReporter
from gui.drawing.lettering import missing_signs
from gui.own_problem.clipboard import files_in, text_in
from gui.panels.controls import column
from gui.panels.overlays import FocusRing
from gui.placement import show_on_screen
from gui.state.player import SPEEDS
from gui.state.recovery import Recovery
from gui.state.session import Session
from gui.state.settings import Settings
from gui.workspace import Workspace

TITLE = "Trellis Lab"
SIZE = (1366, 768)
_GARBAGE_THRESHOLDS = (2500, 5, 10)
"""A frame makes many short-lived objects, and by default Python would look for cycles after every 700 of them."""


def application() -> QApplication:
    """The process's one application, with the same style on every system."""
    app = QApplication.instance() or QApplication(["trellislab"])
    assert isinstance(app, QApplication)
    if app.applicationName() != TITLE:
        app.setApplicationName(TITLE)
        app.setWindowIcon(QIcon(str(ASSETS / "icon.svg")))
        app.setStyle("Fusion")
        font = app.font()
        font.setPixelSize(13)
        app.setFont(font)
        gc.set_threshold(*_GARBAGE_THRESHOLDS)
        gc.freeze()  # A full collection stops every thread; it need not look at the modules each time.
    return app


class Window(QMainWindow):
    """Creates the session, the panels and the actions, and connects them."""

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self._recovery: Recovery | None = None
        self._has_own_size = False
        self.settings = settings
        self.session = Session(self)
        self.workspace = Workspace(self.session)
        self.files = Files(self, self.session, settings)
        self.preferences = Preferences(self.workspace, settings)
        self.presenter = Presenter(self, self.workspace)
        layout = column(self.workspace, spacing=0)
        self.own_problem = OwnProblem(self.workspace, layout, self.files, settings)
        self.menus = Menus(self, self.workspace, self.files, self.own_problem, self.preferences, self.presenter)
        self.error_reporter = ErrorReporter(self, self._write_draft)
        self.watcher = FileWatcher(self, self.session, self.files)
        self.ring = FocusRing(self, self.session)
        self.successor: Window | None = None
        """The window that took this one's place, in another language."""
        central = QWidget()
        central.setLayout(layout)
        self.setCentralWidget(central)
        self.setAcceptDrops(True)
        self.resize(*SIZE)
        self._connect()
        self.preferences.apply()
        speed = settings.speed if settings.speed in SPEEDS else 1.0
        self.workspace.transport.speed.setCurrentIndex(SPEEDS.index(speed))

    def _connect(self) -> None:
        lessons = self.workspace.lessons
        document = self.session.document
        lessons.chosen.connect(self.files.open_lesson)
        lessons.new_wanted.connect(self.own_problem.new)
        self.workspace.model.edit_wanted.connect(self.own_problem.edit)
        self.workspace.banner.form_wanted.connect(self.own_problem.edit)
        self.workspace.field_wanted.connect(self.own_problem.edit_field)
        self.workspace.banner.text_wanted.connect(self.own_problem.back_to_text)
        self.workspace.readings.text_wanted.connect(self.own_problem.back_to_text)
        self.workspace.readings.exercise_wanted.connect(self.own_problem.open_exercise)
        self.own_problem.switched.connect(self._make_way_for_screen)
        lessons.open_wanted.connect(self.files.choose_and_open)
        self.files.about_to_save.connect(self.workspace.commit_typing)
        self.files.about_to_save.connect(self._write_draft)
        self.workspace.header.chosen.connect(self.files.supply_and_run)
        self.session.file_wanted.connect(self.files.attach)
        self.workspace.model.use_wanted.connect(self.files.use_model)
        lessons.chosen.connect(lambda _: self.workspace.stage.setFocus())
        for signal in (document.changed, document.opened, document.saved):
            signal.connect(self._show_title)
        document.opened.connect(self.workspace.stage.setFocus)
        self.session.themed.connect(self._apply_theme)
        self.files.course.changed.connect(lessons.show_course)
        self.session.practised.connect(self._stop_presenting_for_practice)
        self.preferences.language_changed.connect(self._reopen_in_new_language)

    def _make_way_for_screen(self, is_open: bool) -> None:
        self.watcher.is_paused = is_open
        self.presenter.end()

    def _stop_presenting_for_practice(self) -> None:
        if self.session.attempt:
            self.presenter.end()

    def start(self, source: Source | None = None) -> None:
        """Open the first of these that exists: unsaved text from a crash, the given problem, the last one, a lesson."""
        recovery = self._restore()
        draft = None
        if source is None:
            draft = recovery.adopt()
        elif source.path:
            draft = recovery.adopt(source.path)
        if draft:
            self.session.open(draft, unsaved=True)
            self.session.remarked.emit(tr("Trellis Lab was not closed properly. This is your unsaved text."))
        elif source:
            self.files.show(source)
        else:
            self._open_last_problem()
        if source is None:
            self.own_problem.recover()

    def _open_last_problem(self) -> None:
        settings = self.settings
        try:
            source = find_source(settings.file, sample=True)
            self.session.open(source, settings.algorithm, settings.item, settings.step)
        except ProblemError:
            self.session.open(first_lesson())

    def _restore(self) -> Recovery:
        """Restore the window's size and the user's course, and start looking after the open file."""
        self._recovery = Recovery(self.session.document)
        geometry = QByteArray.fromBase64(self.settings.geometry.encode("ascii", "ignore"))
        self._has_own_size = self.restoreGeometry(geometry)
        self.files.course.refresh()
        self.watcher.start()
        return self._recovery

    def appear(self) -> None:
        """Show the window where all of it can be seen."""
        show_on_screen(self, self._has_own_size)

    def _write_draft(self) -> None:
        if self._recovery:
            self._recovery.write()
            self.own_problem.back_up()

    def welcome(self) -> None:
        """Show a hint at the first start, and a warning if the fonts lack mathematical signs."""
        if missing_signs():
            self.session.remarked.emit(
                tr("This system's fonts lack mathematical signs. Install one such as DejaVu Sans.")
            )
        self.workspace.welcome.setVisible(not self.settings.welcomed)
        self.settings.welcomed = True

    def _reopen_in_new_language(self) -> None:
        """Replace this window with a new one, which has the same text, saved or not, at the same step."""
        self.workspace.commit_typing()
        self._save_settings()
        settings = self.settings
        document = self.session.document
        recovery = self._recovery
        new = Window(settings)
        self.successor = new
        if sys.excepthook is self.error_reporter:
            sys.excepthook = new.error_reporter
        new._restore()
        new.session.open(document.source, settings.algorithm, settings.item, settings.step, unsaved=document.modified)
        new.own_problem.take_over(self.own_problem)
        new.appear()
        if recovery:
            recovery.discard()
        self._recovery = None
        self.close()

    def focusNextPrevChild(self, forwards: bool) -> bool:
        moved = super().focusNextPrevChild(forwards)
        self.ring.follow(self.focusWidget())
        return moved

    def _apply_theme(self) -> None:
        application().setPalette(self.session.theme.palette())
        self.setStyleSheet(self.session.theme.style_sheet())

    def _show_title(self) -> None:
        unsaved_mark = "• " if self.session.document.modified else ""
        self.setWindowTitle(f"{unsaved_mark}{self.files.name} – {TITLE}")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() != Qt.Key.Key_Escape:
            is_handled = self.menus.press(event)
            if not is_handled:
                super().keyPressEvent(event)
        elif self.presenter.active:
            self.presenter.end()
        elif self.own_problem.is_open:
            self.own_problem.cancel()
        else:
            self.workspace.return_to_stage()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        contents = event.mimeData()
        if files_in(contents) or (contents.hasText() and event.source() is None):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        """It is opened later, so that a question does not block the program that it was dragged from."""
        # A move would make that program delete the text.
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        if paths := files_in(event.mimeData()):
            QTimer.singleShot(0, self, lambda: self.own_problem.drop(paths))
        elif text := text_in(event.mimeData()):
            QTimer.singleShot(0, self, lambda: self.own_problem.take_text(text))

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._recovery:
            if not self.files.may_discard():
                event.ignore()
                return
            self._recovery.discard()
            self._save_settings()
        self.watcher.stop()
        self.own_problem.shut_down()
        self.workspace.tutor.worker.shut_down()
        self.workspace.what_if.shut_down()
        self.session.shut_down()

    def changeEvent(self, event: QEvent) -> None:
        """Store the settings when the user turns to another window, so that the later of two choices wins."""
        if event.type() == QEvent.Type.ActivationChange and self._recovery and not self.isActiveWindow():
            self._note_choices()
            self.settings.save()
        super().changeEvent(event)

    def _note_choices(self) -> None:
        self.preferences.note_numbers()
        self.preferences.note_panels()
        self.settings.speed = SPEEDS[self.workspace.transport.speed.currentIndex()]

    def _save_settings(self) -> None:
        settings = self.settings
        session = self.session
        source = self.session.document.source
        path = source.path or source.data_file
        settings.file = str(path.absolute()) if path else source.name
        settings.algorithm = session.algorithm or ""
        settings.item = session.item
        settings.step = session.player.levels[0].index if session.player.levels else 0
        self._note_choices()
        geometry = self.presenter.geometry or self.saveGeometry()
        settings.geometry = bytes(geometry.toBase64().data()).decode("ascii")
        settings.save(with_place=True)
