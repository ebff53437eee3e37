"""Controls for the keys that bear on the current solution. They write into the source like any other edit."""

import math
from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from algorithms.forms.fields import TextField, remark_on
from algorithms.forms.options import in_plain_words, tip_for
from algorithms.language import translate
from algorithms.problems.keys import Key, Kind, Type
from algorithms.problems.messages import ProblemError
from gui.panels.controls import clear, label
from gui.panels.editing.option_controls import Control, control_for, explain, show_value
from gui.panels.editing.through_form import main_field
from gui.panels.model.slider import Slider
from gui.state.session import Session

_MOST_PER_ROW = 3


class OptionsPanel(QWidget):
    """A control for each key in the solution's `options`."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.controls: dict[str, Control] = {}
        self.sliders: dict[str, Slider] = {}
        self._laid_out: object = None
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(2)
        self._grid.setColumnStretch(2 * _MOST_PER_ROW, 1)
        self._per_row = _MOST_PER_ROW
        self._widest = 0
        session.solved.connect(self._show)
        session.practised.connect(self._show)

    def set_widest(self, width: int) -> None:
        """Note how wide the panel may become. A row has as many controls as fit into that."""
        may_fit_more = self._per_row < _MOST_PER_ROW and width > self._widest
        is_too_wide = self._per_row > 1 and self.sizeHint().width() > width
        self._widest = width
        if may_fit_more or is_too_wide:
            self._laid_out = None
            self._show()

    def _show(self) -> None:
        outcome = self.session.outcome
        problem = self.session.problem
        options: Mapping[str, object] = outcome.solution.options if outcome else {}
        slider_ends = outcome.solution.sliders if outcome else {}
        choices = outcome.solution.choices if outcome else {}
        layout = (problem and problem.kind.name, list(options), list(slider_ends), choices)
        if problem and layout != self._laid_out:
            self._laid_out = layout
            keys = filter(None, map(problem.kind.key, options))
            plain_keys = [in_plain_words(problem.kind, key) for key in keys]
            for per_row in range(_MOST_PER_ROW, 0, -1):
                self._per_row = per_row
                self._rebuild(problem.kind, [_with_choices(key, choices) for key in plain_keys], slider_ends)
                if self._grid.sizeHint().width() <= self._widest:
                    break
        for name, control in self.controls.items():
            # While a change is being solved, or has been refused, the control shows what the text says.
            value = problem[name] if problem and problem.has(name) else options.get(name)
            if name in self.sliders and name in slider_ends and isinstance(value, int | float):
                self.sliders[name].show_value(value, slider_ends[name])
            show_value(control, options.get(name) if name in choices else value)
        self.setVisible(bool(options) and not self.session.attempt)

    def _rebuild(self, kind: Kind, keys: Sequence[Key], with_slider: Container[str]) -> None:
        """Replace the controls. The focus stays with the key that had it."""
        focused = next((name for name, control in self.controls.items() if control.hasFocus()), None)
        clear(self._grid)
        self.controls = {}
        self.sliders = {}
        place = 0
        for key in keys:
            place = self._add(key, tip_for(kind, key), place, has_slider=key.name in with_slider)
        for widget in self.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly):
            if self._grid.indexOf(widget) >= 0:
                widget.show()  # Until it shows, it would not count towards the width.
        if focused in self.controls:
            self.controls[focused].setFocus()

    def _set(self, key: Key, value: object) -> None:
        """A list of names, such as the tags, is changed as in the form, where the weights follow it."""
        session = self.session
        field = main_field(session, key.name) if key.type is Type.NAME and value else None
        if not isinstance(field, TextField):
            session.set_option(key.name, value)
            return
        try:
            edits = field.put(str(value))
        except ProblemError as error:
            session.remarked.emit(error.notice.message)
            return
        if edits and session.edit(edits):
            session.remarked.emit(remark_on(edits))

    def _add(self, key: Key, tip: str, place: int, has_slider: bool) -> int:
        """Add a key's control at a place of the grid, and return the next free place.

        A text, or a number with its slider, takes a whole row.
        """
        session = self.session
        control = control_for(session, key, partial(self._set, key), session.remarked.emit)
        if isinstance(control, QLineEdit):
            control.returnPressed.connect(control.clearFocus)  # Ctrl+Z and the arrows are the window's again.
        self.controls[key.name] = control
        is_wide = key.wide or key.type in (Type.NAME, Type.NAMES, Type.BLOCKS)
        takes_row = has_slider or is_wide
        if takes_row:
            place = math.ceil(place / self._per_row) * self._per_row
        row, column = divmod(place, self._per_row)
        title = label(translate(key.label), "muted")
        explain(title, control, tip)
        self._grid.addWidget(title, row, 2 * column)
        self._grid.addWidget(control, row, 2 * column + 1, 1, 2 * _MOST_PER_ROW if is_wide else 1)
        if has_slider:
            self.sliders[key.name] = Slider(self.session, key)
            self._grid.addWidget(self.sliders[key.name], row, 2, 1, 2 * _MOST_PER_ROW - 1)
        return place + (self._per_row if takes_row else 1)


def _with_choices(key: Key, choices: Mapping[str, Sequence[str]]) -> Key:
    """A key whose possible values depend on the data is shown as a choice among them."""
    if key.name not in choices:
        return key
    return replace(key, type=Type.CHOICE, choices={name: name for name in choices[key.name]})
