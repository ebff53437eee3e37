"""Starting the window."""

import os
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QMessageLogContext, QtMsgType, qInstallMessageHandler

from algorithms.notation import set_notation
from algorithms.problems.source import Source
from gui.actions.preferences import apply_language
from gui.platform import no_display
from gui.state.settings import Settings
from gui.window import Window, application


def launch(
    source: Source | None, course: Path | None, language: str | None, notation: str | None, present: bool
) -> int:
    """Open the window, and return the exit status when it closes. A given language or notation is not stored."""
    qInstallMessageHandler(_leave_if_fatal)
    app = application()
    qInstallMessageHandler(None)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's own handler never runs while Qt waits for events.
    settings = Settings.load()
    if course:
        settings.course = str(course.resolve())
    apply_language(language or settings.language)
    set_notation(notation or settings.notation)
    window = Window(settings)
    sys.excepthook = window.error_reporter
    window.start(source)
    window.welcome()
    window.appear()
    if present:
        window.presenter.start()
    return app.exec()


def _leave_if_fatal(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
    """Qt aborts after a fatal message, as when the display does not answer. Say why, and exit in good order."""
    if kind == QtMsgType.QtFatalMsg:
        print(no_display(), file=sys.stderr, flush=True)
        os._exit(1)
