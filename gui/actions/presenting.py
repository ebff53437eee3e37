"""Full screen for a projector: the stage and the working alone, laid out as a slide and enlarged."""

from PySide6.QtCore import QByteArray, QEvent, QObject, Qt
from PySide6.QtWidgets import QMainWindow

from algorithms.language import tr
from gui.panels.overlays import PresentationOverlay
from gui.stages.stage import SLIDE
from gui.workspace import Workspace


class Presenter(QObject):
    """Starts and ends a presentation, and keeps it fitted to the screen."""

    def __init__(self, window: QMainWindow, workspace: Workspace) -> None:
        super().__init__(window)
        self._window = window
        self._workspace = workspace
        self.overlay = PresentationOverlay(workspace, workspace.session)
        self.geometry: QByteArray | None = None
        """While presenting, this is the size and position that the window had before."""
        workspace.audience.switched.connect(self._say_whether_asked)

    @property
    def active(self) -> bool:
        return self.geometry is not None

    def toggle(self) -> None:
        if self.active:
            self.end()
        else:
            self.start()

    def start(self) -> None:
        if self.active:
            return
        self._workspace.commit_typing()
        self._workspace.tutor.end()
        self.geometry = self._window.saveGeometry()
        self._window.menuBar().hide()
        self._workspace.installEventFilter(self)
        self._fit()
        self._window.setWindowState(self._window.windowState() | Qt.WindowState.WindowFullScreen)
        self.overlay.show()
        self.overlay.raise_()
        self.overlay.say(tr("→ next step     A ask the room     S spotlight     N next bookmark     Esc end"))

    def end(self) -> None:
        if self.geometry is None:
            return
        geometry = self.geometry
        self.geometry = None
        self._workspace.removeEventFilter(self)
        self.overlay.set_spotlight(on=False)
        self._workspace.audience.stop()
        self.overlay.hide()
        self._window.setWindowState(self._window.windowState() & ~Qt.WindowState.WindowFullScreen)
        self._window.restoreGeometry(geometry)
        self._window.menuBar().show()
        self._workspace.stop_presenting()

    def toggle_spotlight(self) -> None:
        if self.active:
            self.overlay.set_spotlight(on=self.overlay.spot is None)
        else:
            self._workspace.session.remarked.emit(tr("The spotlight is for presenting. Press F5 first."))

    def _say_whether_asked(self) -> None:
        if self._workspace.audience.asked:
            text = tr("The room is asked: each value shows at the second press.")
        else:
            text = tr("The room is no longer asked.")
        if self.active:
            self.overlay.say(text)
        else:
            self._workspace.session.remarked.emit(text)

    def _fit(self) -> None:
        workspace = self._workspace
        self.overlay.enlarged = max(1.0, min(workspace.width() / SLIDE[0], workspace.height() / SLIDE[1]))
        self.overlay.setGeometry(workspace.rect())
        workspace.present(self.overlay.enlarged)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._fit()
        return False
