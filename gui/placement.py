"""Keeping the window, with its title bar, on the part of the screen that the task bar leaves."""

from PySide6.QtCore import QEvent, QMargins, QObject, QRect, Qt, QTimer
from PySide6.QtWidgets import QWidget

_USUAL_FRAME = QMargins(8, 40, 8, 8)
"""Room for a title bar and borders. Their real size is known only once the window is on the screen."""


def fitted(window: QRect, frame: QMargins, screen: QRect) -> QRect:
    """Where a window must go for its frame to lie on the screen. It is shrunk and moved as little as possible."""
    room = screen.marginsRemoved(frame)
    size = window.size().boundedTo(room.size())
    left = max(room.left(), min(window.left(), room.left() + room.width() - size.width()))
    top = max(room.top(), min(window.top(), room.top() + room.height() - size.height()))
    return QRect(left, top, size.width(), size.height())


def show_on_screen(window: QWidget, has_own_size: bool) -> None:
    """Show a window. One that fills a small screen is maximised, unless the user has given it a size."""
    screen = window.screen().availableGeometry()
    room = screen.marginsRemoved(_USUAL_FRAME).size()
    if not has_own_size and window.size().boundedTo(room) != window.size():
        window.resize(window.size().boundedTo(room))
        window.setWindowState(Qt.WindowState.WindowMaximized)
    window.installEventFilter(_FirstPaint(window))
    window.show()


class _FirstPaint(QObject):
    """Fits the window as soon as the system has drawn its frame."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            watched.removeEventFilter(self)
            QTimer.singleShot(0, self, self._fit)
        return False

    def _fit(self) -> None:
        window = self._window
        if window.isMaximized() or window.isFullScreen():
            return
        place = fitted(window.geometry(), window.windowHandle().frameMargins(), window.screen().availableGeometry())
        if place != window.geometry():
            window.setGeometry(place)
