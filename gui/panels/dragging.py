"""Dragging a typed probability sideways, wherever it stands: on the stage, in the working or in a table."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QWidget

from algorithms.steps.quantities import Quantity
from gui.state.what_if import WhatIf

_DRAG_DISTANCE = 6
_PIXELS_PER_NOTCH = 3


@dataclass
class _Press:
    """A mouse button that has gone down on a number."""

    quantity: Quantity
    start: QPointF
    start_notch: int | None = None
    """Where the number stood when the press became a drag."""


class NumberDragger(QObject):
    """It watches a widget's mouse. A click is left to the widget, and so is a drag up or down."""

    def __init__(
        self,
        widget: QWidget,
        what_if: WhatIf,
        quantity_at: Callable[[QPointF], Quantity | None],
        cancel_press: Callable[[], None] = lambda: None,
    ) -> None:
        """`cancel_press` tells the widget that the press which it has seen will have no release."""
        super().__init__(widget)
        self._what_if = what_if
        self._quantity_at = quantity_at
        self._cancel_press = cancel_press
        self._press: _Press | None = None
        widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QMouseEvent) or not isinstance(watched, QWidget):
            return False
        if event.type() == QEvent.Type.MouseButtonPress:
            self._note_press(event)
        elif event.type() == QEvent.Type.MouseMove:
            return self._drag(watched, event)
        elif event.type() == QEvent.Type.MouseButtonRelease:
            return self._release(watched)
        return False

    def _note_press(self, event: QMouseEvent) -> None:
        quantity = self._quantity_at(event.position()) if event.button() == Qt.MouseButton.LeftButton else None
        is_movable = quantity is not None and self._what_if.parameter_of(quantity) is not None
        self._press = _Press(quantity, event.globalPosition()) if quantity and is_movable else None

    def _drag(self, widget: QWidget, event: QMouseEvent) -> bool:
        press = self._press
        if press is None:
            return False
        way = event.globalPosition() - press.start
        if press.start_notch is None:
            if way.manhattanLength() <= _DRAG_DISTANCE:
                return True
            if abs(way.y()) > abs(way.x()) or not self._what_if.choose(press.quantity):
                self._press = None
                return False
            self._cancel_press()
            press.start_notch = self._what_if.notch
            self._what_if.session.begin_gesture()
            widget.setCursor(Qt.CursorShape.SizeHorCursor)
        self._what_if.move_to(press.start_notch + round(way.x() / _PIXELS_PER_NOTCH))
        return True

    def _release(self, widget: QWidget) -> bool:
        press = self._press
        self._press = None
        if press is None or press.start_notch is None:
            return False
        self._what_if.session.end_gesture()
        widget.unsetCursor()
        return True
