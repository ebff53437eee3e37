"""Starting the window."""

import os
import signal
import sys

from PySide6.QtCore import QMessageLogContext, QtMsgType, qInstallMessageHandler

from algorithms.problems.source import Source
from gui.platform import no_display
from gui.settings import Settings
from gui.window import Window, application


def launch(source: Source | None) -> int:
    qInstallMessageHandler(_leave_if_fatal)
    app = application()
    qInstallMessageHandler(None)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's own handler never runs while Qt waits for events.
    window = Window(Settings.load())
    window.start(source)
    window.show()
    return app.exec()


def _leave_if_fatal(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
    """Qt aborts after a fatal message, as when the display does not answer. Say why, and exit in good order."""
    if kind == QtMsgType.QtFatalMsg:
        print(no_display(), file=sys.stderr, flush=True)
        os._exit(1)
