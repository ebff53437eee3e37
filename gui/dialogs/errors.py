"""What happens at a bug in the program: the user's text is saved as a draft, and the details can be copied."""

import platform
import sys
import traceback
from collections.abc import Callable
from types import TracebackType

import numpy
import PySide6
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from algorithms.language import tr
from gui.dialogs.forms import close_button, pop_up
from gui.panels.controls import button, column, label, row


class ErrorDialog(QDialog):
    """Shows the traceback of an unexpected exception."""

    def __init__(self, parent: QWidget, details: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("An error in Trellis Lab"))
        text = tr(
            "Trellis Lab has met an error of its own. Your text is still in the window, and you can save it. "
            "If you report this, please add the details."
        )
        self.details = QPlainTextEdit(details, readOnly=True, tabChangesFocus=True)
        self.details.setAccessibleName(tr("Details"))
        self.copy = button(tr("Copy the details"), lambda: QGuiApplication.clipboard().setText(details))
        buttons = row(self.copy, close_button(self))
        self.setLayout(column(label(text, wrap=True), self.details, buttons, margins=(16, 16, 16, 16)))
        self.resize(700, 420)


class ErrorReporter(QObject):
    """An instance takes the place of `sys.excepthook`."""

    _caught = Signal(str)

    def __init__(self, window: QWidget, keep_text: Callable[[], None]) -> None:
        super().__init__(window)
        self._window = window
        self._keep_text = keep_text
        self._reported_places: set[tuple[object, ...]] = set()
        # The dialog is shown later, since the error may have come in the middle of painting.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        """Report an exception. One that comes again from the same line, as with every frame, is reported only once."""
        frames = traceback.extract_tb(trace)
        place = (kind, frames[-1].filename, frames[-1].lineno) if frames else (kind,)
        if place in self._reported_places:
            return
        self._reported_places.add(place)
        versions = f"Python {platform.python_version()}, PySide6 {PySide6.__version__}, NumPy {numpy.__version__}"
        details = "".join([f"{versions}, {platform.platform()}\n\n", *traceback.format_exception(error)])
        if sys.stderr:
            print(details, file=sys.stderr)
        self._caught.emit(details)

    def _show(self, details: str) -> None:
        self._keep_text()
        if not any(dialog.isVisible() for dialog in self._window.findChildren(ErrorDialog)):
            pop_up(ErrorDialog(self._window, details))
