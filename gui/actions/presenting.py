"""Full screen for a projector: the stage and the working alone, laid out as a slide and enlarged."""

from PySide6.QtCore import QByteArray, QEvent, QObject, Qt
from PySide6.QtWidgets import QMainWindow

from algorithms.language import tr
from gui.panels.overlays import Curtain
from gui.stages.stage import SLIDE
from gui.workspace import Workspace


class Presenter(QObject):
    def __init__(self, window: QMainWindow, workspace: Workspace) -> None:
        super().__init__(window)
        self._window, self._workspace = window, workspace
        self.curtain = Curtain(workspace, workspace.session)
        self.geometry: QByteArray | None = None
        """While presenting, what the window was like before."""
        workspace.audience.switched.connect(self._say_whether_asked)

    @property
    def active(self) -> bool:
        return self.geometry is not None

    def toggle(self) -> None:
        self.end() if self.active else self.start()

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
        self.curtain.show()
        self.curtain.raise_()
        self.curtain.say(tr("→ next step     A ask the room     S spotlight     N next bookmark     Esc end"))

    def end(self) -> None:
        if self.geometry is None:
            return
        geometry, self.geometry = self.geometry, None
        self._workspace.removeEventFilter(self)
        self.curtain.light(False)
        self._workspace.audience.stop()
        self.curtain.hide()
        self._window.setWindowState(self._window.windowState() & ~Qt.WindowState.WindowFullScreen)
        self._window.restoreGeometry(geometry)
        self._window.menuBar().show()
        self._workspace.enlarge(None)

    def toggle_spotlight(self) -> None:
        if self.active:
            self.curtain.light(self.curtain.spot is None)
        else:
            self._workspace.session.told.emit(tr("The spotlight is for presenting. Press F5 first."))

    def _say_whether_asked(self) -> None:
        text = tr("The room is asked: each value shows at the second press.")
        text = text if self._workspace.audience.asked else tr("The room is no longer asked.")
        (self.curtain.say if self.active else self._workspace.session.told.emit)(text)

    def _fit(self) -> None:
        space = self._workspace
        self.curtain.enlarged = max(1.0, min(space.width() / SLIDE[0], space.height() / SLIDE[1]))
        self.curtain.setGeometry(space.rect())
        space.enlarge(self.curtain.enlarged)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._fit()
        return False
