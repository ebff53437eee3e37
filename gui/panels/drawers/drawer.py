"""A panel that slides in from an edge of the window when it is wanted."""

from PySide6.QtCore import QEasingCurve, QSize, Qt, QVariantAnimation, Signal
from PySide6.QtGui import QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from algorithms.language import tr
from gui.panels.controls import button, row

_SLIDE_MILLISECONDS = 160
_GRIP_WIDTH = 5
_LEAST_WIDTH = 200


class _Grip(QWidget):
    """The drawer's inner edge, by which it is made wider or narrower."""

    dragged = Signal(int)
    """The pointer has moved to the right by this many pixels."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._last_x = 0
        self.setCursor(Qt.CursorShape.SplitHCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._last_x = round(event.globalPosition().x())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x = round(event.globalPosition().x())
        self.dragged.emit(x - self._last_x)
        self._last_x = x


class Drawer(QWidget):
    """It pushes the stage aside, so that it never covers the picture. Unless it is pinned, `dismiss` closes it."""

    switched = Signal()
    """It has been opened, closed, pinned or unpinned."""

    def __init__(self, content: QWidget, edge: Qt.Edge, width: int) -> None:
        super().__init__()
        self._content = content
        self._edge = edge
        self._fitting_width = width
        self._chosen_width: int | None = None
        """The width that the user has dragged it to."""
        self._share_shown = 0.0
        self.is_open = False
        self.animated = True
        self.pin = button(tr("Pin"), style="slim_chip", tip=tr("Keep this open, also for other problems"))
        self.pin.setCheckable(True)
        self.pin.toggled.connect(self._pin)
        self.closer = button("✕", self.shut, "quiet", tr("Close"))
        self.buttons = QWidget()
        """Pin and Close. The content gives them a place."""
        self.buttons.setLayout(row(self.pin, self.closer, spacing=2))
        self._slide = QVariantAnimation(self, duration=_SLIDE_MILLISECONDS)
        self._slide.setEasingCurve(QEasingCurve.Type.OutCubic)
        self._slide.valueChanged.connect(self._show_share)
        content.setParent(self)
        self._grip = _Grip(self)
        self._grip.dragged.connect(self._drag_edge)
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Ignored)
        self.hide()

    @property
    def is_pinned(self) -> bool:
        return self.pin.isChecked()

    @property
    def full_width(self) -> int:
        return self._chosen_width or self._fitting_width

    def fit_width(self, width: int) -> None:
        """Be this wide, unless the user has chosen a width."""
        if width != self._fitting_width:
            self._fitting_width = width
            self._rearrange()

    def open(self) -> None:
        self._set_open(True)

    def shut(self) -> None:
        """Close it, even if it is pinned."""
        self.pin.setChecked(False)
        self._set_open(False)

    def dismiss(self) -> None:
        if not self.is_pinned:
            self._set_open(False)

    def toggle(self) -> None:
        if self.is_open:
            self.shut()
        else:
            self.open()

    def _pin(self, is_pinned: bool) -> None:
        if is_pinned:
            self.open()
        self.switched.emit()

    def _set_open(self, is_open: bool) -> None:
        if is_open == self.is_open:
            return
        self.is_open = is_open
        self._slide.stop()
        goal = 1.0 if is_open else 0.0
        if self.animated and self.window().isVisible():
            self._slide.setStartValue(self._share_shown)
            self._slide.setEndValue(goal)
            self._slide.start()
            self._show_share(self._share_shown)
        else:
            self._show_share(goal)
        self.switched.emit()

    def settle(self) -> None:
        """Finish sliding at once."""
        self._slide.stop()
        self._show_share(1.0 if self.is_open else 0.0)

    def _show_share(self, share: float) -> None:
        self._share_shown = share
        self._rearrange()
        self.setVisible(self.is_open or share > 0)

    def _drag_edge(self, to_the_right: int) -> None:
        growth = to_the_right if self._edge == Qt.Edge.LeftEdge else -to_the_right
        self._chosen_width = max(self.width() + growth, _LEAST_WIDTH)
        self._rearrange()

    def sizeHint(self) -> QSize:
        return QSize(round(self.full_width * self._share_shown), 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_content()

    def _rearrange(self) -> None:
        self.updateGeometry()
        self._place_content()

    def _place_content(self) -> None:
        """While it slides, the content keeps its full width, and the part beyond the window's edge is cut off."""
        is_squeezed = self._share_shown == 1 and 0 < self.width() < self.full_width
        width = self.width() if is_squeezed else self.full_width
        if self._edge == Qt.Edge.LeftEdge:
            self._content.setGeometry(self.width() - width, 0, width, self.height())
            self._grip.setGeometry(self.width() - _GRIP_WIDTH, 0, _GRIP_WIDTH, self.height())
        else:
            self._content.setGeometry(0, 0, width, self.height())
            self._grip.setGeometry(0, 0, _GRIP_WIDTH, self.height())
