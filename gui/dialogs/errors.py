"""An error of the program itself: the user's text is put in safety, and the details can be copied."""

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
from gui.dialogs.forms import pop_up
from gui.dialogs.reviews import closing
from gui.panels.controls import button, column, label, row


class MishapDialog(QDialog):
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
        self.setLayout(column(label(text, wrap=True), self.details, row(self.copy, closing(self)), margins=(16,) * 4))
        self.resize(700, 420)


class ErrorDialog(QObject):
    """It takes the place of `sys.excepthook`."""

    _met = Signal(str)

    def __init__(self, window: QWidget, keep_text: Callable[[], None]) -> None:
        super().__init__(window)
        self._window, self._keep_text = window, keep_text
        self._places: set[tuple[object, ...]] = set()
        # Later, since the error may have come in the middle of painting.
        self._met.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        """One that comes again from the same line, as with every frame, is told only once."""
        place = (kind, *((each.filename, each.lineno) for each in traceback.extract_tb(trace)[-1:]))
        if place in self._places:
            return
        self._places.add(place)
        versions = f"Python {platform.python_version()}, PySide6 {PySide6.__version__}, NumPy {numpy.__version__}"
        details = "".join([f"{versions}, {platform.platform()}\n\n", *traceback.format_exception(error)])
        if sys.stderr:
            print(details, file=sys.stderr)
        self._met.emit(details)

    def _show(self, details: str) -> None:
        self._keep_text()
        if not any(each.isVisible() for each in self._window.findChildren(MishapDialog)):
            pop_up(MishapDialog(self._window, details))
