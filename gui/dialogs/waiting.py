"""Progress and a Cancel button, for work that must be done on the window's own thread, as drawing must."""

import time

from PySide6.QtCore import QEventLoop, Qt
from PySide6.QtWidgets import QApplication, QProgressDialog, QWidget

from algorithms.language import tr
from algorithms.progress import Watcher
from gui.panels.controls import label

_NOTCHES = 1000
_UPDATE_SECONDS = 0.05
_PATIENCE = 0.4
"""The dialog appears after this many seconds."""


class Waiting(Watcher):
    """Shows a progress dialog once the work has taken a while, and keeps the window responsive meanwhile."""

    def __init__(self, parent: QWidget) -> None:
        self._parent = parent
        self._next_update_at = time.monotonic() + _PATIENCE
        self.dialog: QProgressDialog | None = None

    def advance(self, task: str, done: int, total: int) -> None:
        if time.monotonic() < self._next_update_at:
            return
        if self.dialog is None:
            self.dialog = QProgressDialog("", tr("Cancel"), 0, _NOTCHES + 1, self._parent)
            self.dialog.setLabel(label())
            self.dialog.setWindowTitle("Trellis Lab")
            self.dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
            self.dialog.show()
        self.dialog.setLabelText(task + " …")
        self.dialog.setValue(min(_NOTCHES * done // max(total, 1), _NOTCHES))
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.AllEvents)
        self.cancelled = self.dialog.wasCanceled()
        self._next_update_at = time.monotonic() + _UPDATE_SECONDS

    def close(self) -> None:
        if self.dialog is not None:
            self.dialog.reset()
            self.dialog.deleteLater()
