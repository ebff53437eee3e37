"""A slider for a key. One drag is one step of the undo history."""

import math

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QSlider

from algorithms.language import translate
from algorithms.problems.keys import Key, Type
from gui.state.session import Session

_NOTCHES = 100


class Slider(QSlider):
    def __init__(self, session: Session, key: Key) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._session, self._key, self._places = session, key, 0
        self.setAccessibleName(translate(key.label))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.sliderPressed.connect(session.begin_gesture)
        self.sliderReleased.connect(session.end_gesture)
        self.valueChanged.connect(self._write)

    def show_value(self, value: float, ends: tuple[float, float]) -> None:
        """While it is held, it stays under the pointer."""
        if not self.isSliderDown():
            if self._key.type is not Type.INTEGER:
                self._places = math.ceil(-math.log10((ends[1] - ends[0]) / _NOTCHES) - 0.1)
            with QSignalBlocker(self):
                self.setRange(*(round(end * 10**self._places) for end in ends))
                self.setValue(round(max(ends[0], min(value, ends[1])) * 10**self._places))

    def _write(self, notch: int) -> None:
        self._session.set_option(self._key.name, notch / 10**self._places if self._places else notch)
