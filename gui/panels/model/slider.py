"""A slider for a key. One drag is one step of the undo history."""

import math

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QSlider

from algorithms.language import translate
from algorithms.problems.keys import Key, Type
from gui.state.session import Session

_NOTCHES = 100


class Slider(QSlider):
    """Qt's sliders count in whole numbers, so a value is scaled by a power of 10 that gives about `_NOTCHES`."""

    def __init__(self, session: Session, key: Key) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._session = session
        self._key = key
        self._decimals = 0
        self.setAccessibleName(translate(key.label))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.sliderPressed.connect(session.begin_gesture)
        self.sliderReleased.connect(session.end_gesture)
        self.valueChanged.connect(self._write)

    def show_value(self, value: float, ends: tuple[float, float]) -> None:
        """Move the slider to a value, unless the user is holding it."""
        if self.isSliderDown():
            return
        low, high = ends
        if self._key.type is not Type.INTEGER:
            self._decimals = math.ceil(-math.log10((high - low) / _NOTCHES) - 0.1)
        scale = 10**self._decimals
        with QSignalBlocker(self):
            self.setRange(round(low * scale), round(high * scale))
            self.setValue(round(max(low, min(value, high)) * scale))

    def _write(self, notch: int) -> None:
        self._session.set_option(self._key.name, notch / 10**self._decimals if self._decimals else notch)
