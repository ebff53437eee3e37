"""Checking that Qt can start on this system. Without the check, Qt would abort the process."""

import ctypes
import os
import re
import sys
from importlib import import_module
from pathlib import Path

from algorithms.language import tr
from algorithms.problems.messages import ProblemError

_PLATFORM = "QT_QPA_PLATFORM"


def require_qt(display: bool) -> None:
    """Raise a `ProblemError` that says what is missing. Without `display`, Qt will draw off screen."""
    is_linux = sys.platform.startswith("linux")
    if not display and is_linux:
        os.environ[_PLATFORM] = "offscreen"  # Elsewhere the native platform needs no screen, and has the fonts.
    try:
        import_module("PySide6.QtWidgets")
    except ImportError as error:
        raise missing_library(str(error)) from None
    if not is_linux or os.environ.get(_PLATFORM, "xcb") != "xcb":
        return
    if os.environ.get("WAYLAND_DISPLAY") and _PLATFORM not in os.environ:
        return
    if not os.environ.get("DISPLAY"):
        raise no_display()
    from PySide6.QtCore import QLibraryInfo

    plugin = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms", "libqxcb.so")
    try:
        ctypes.CDLL(str(plugin))
    except OSError as error:
        raise missing_library(str(error)) from None


def no_display() -> ProblemError:
    return ProblemError(tr("There is no display to open the window on. “run” and “export” work without one."))


def missing_library(loader_message: str) -> ProblemError:
    """An error that names the library from the loader's message, and the Debian package that has it."""
    library = re.search(r"(lib[\w.+-]+?)\.so\.(\d+)", loader_message)
    if not library:
        return ProblemError(tr("Qt cannot be loaded: {cause}", cause=loader_message))
    name = library[1].lower()
    version = library[2]
    message = tr(
        "Qt needs the system library {library}. On Debian or Ubuntu: sudo apt install {package}. "
        "The README lists all that it needs.",
        library=library[0],
        package=name + ("-" if name[-1].isdigit() else "") + version,
    )
    return ProblemError(message)
