"""Controls for the keys that bear on the current solution. They write into the source like any other edit."""

import math
from collections.abc import Container, Mapping, Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QMenu, QSpinBox, QToolButton, QWidget

from algorithms.language import localised, tr, translate
from algorithms.problems.keys import Key, Type
from gui.panels.controls import button, clear, label
from gui.panels.model.slider import Slider
from gui.state.session import Session

Control = QSpinBox | QToolButton | QLineEdit | QComboBox
_PER_ROW = 2
_FIELD_WIDTH = 66
_ARROWS_WIDTH = 34


class OptionsPanel(QWidget):
    """A control for each key in the solution's `options`. The type of the key decides which control it gets."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.controls: dict[str, Control] = {}
        self.sliders: dict[str, Slider] = {}
        self._laid_out: object = None
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 4)
        self._grid.setVerticalSpacing(4)
        self._grid.setColumnStretch(2 * _PER_ROW, 1)
        session.solved.connect(self._show)
        session.practised.connect(self._show)

    def _show(self) -> None:
        outcome = self.session.outcome
        problem = self.session.problem
        options: Mapping[str, object] = outcome.solution.options if outcome else {}
        slider_ends = outcome.solution.sliders if outcome else {}
        choices = outcome.solution.choices if outcome else {}
        layout = (list(options), list(slider_ends), choices)
        if problem and layout != self._laid_out:
            self._laid_out = layout
            keys = filter(None, map(problem.kind.key, options))
            self._rebuild([_with_choices(key, choices) for key in keys], slider_ends)
        for name, control in self.controls.items():
            # While a change is being solved, or has been refused, the control shows what the text says.
            value = problem[name] if problem and problem.has(name) else options.get(name)
            if name in self.sliders and name in slider_ends and isinstance(value, int | float):
                self.sliders[name].show_value(value, slider_ends[name])
            with QSignalBlocker(control):
                _show_value(control, options.get(name) if name in choices else value)
        self.setVisible(bool(options) and not self.session.attempt)

    def _rebuild(self, keys: Sequence[Key], with_slider: Container[str]) -> None:
        """Replace the controls. The focus stays with the key that had it."""
        focused = next((name for name, control in self.controls.items() if control.hasFocus()), None)
        clear(self._grid)
        self.controls = {}
        self.sliders = {}
        place = 0
        for key in keys:
            place = self._add(key, place, has_slider=key.name in with_slider)
            if key.name == focused:
                self.controls[key.name].show()
                self.controls[key.name].setFocus()

    def _add(self, key: Key, place: int, has_slider: bool) -> int:
        """Add a key's control at a place of the grid, and return the next free place.

        A text, or a number with its slider, takes a whole row.
        """
        control = self._control(key)
        control.setAccessibleName(translate(key.label))
        self.controls[key.name] = control
        is_wide = key.wide or key.type in (Type.NAME, Type.BLOCKS)
        takes_row = has_slider or is_wide
        if takes_row:
            place = math.ceil(place / _PER_ROW) * _PER_ROW
        row, column = divmod(place, _PER_ROW)
        self._grid.addWidget(label(translate(key.label), "muted"), row, 2 * column)
        self._grid.addWidget(control, row, 2 * column + 1, 1, 2 * _PER_ROW if is_wide else 1)
        if has_slider:
            self.sliders[key.name] = Slider(self.session, key)
            self._grid.addWidget(self.sliders[key.name], row, 2, 1, 2 * _PER_ROW - 1)
        return place + (_PER_ROW if takes_row else 1)

    def _control(self, key: Key) -> Control:
        def write(value: object) -> None:
            self.session.set_option(key.name, value)

        if key.type is Type.INTEGER:
            spin = QSpinBox(minimum=int(key.bounds[0]), maximum=int(key.bounds[1]))
            spin.setSpecialValueText(translate(key.least))
            spin.setKeyboardTracking(False)
            spin.setFixedWidth(_FIELD_WIDTH)
            spin.valueChanged.connect(write)
            return spin
        if key.type is Type.BLOCKS:
            return button(tr("Add a file …"), lambda: self.session.file_wanted.emit(key), "link")
        if key.type is Type.SWITCH:
            switch = button("")
            switch.setCheckable(True)
            switch.toggled.connect(write)
            return switch
        if key.type is Type.SET:
            chooser = button("")
            menu = QMenu(chooser)
            for name in key.choices or ():
                menu.addAction(name).setCheckable(True)
            menu.triggered.connect(lambda _: write([action.text() for action in menu.actions() if action.isChecked()]))
            chooser.setMenu(menu)
            chooser.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
            return chooser
        if key.type in (Type.NUMBER, Type.NAME):
            field = QLineEdit(placeholderText=translate(key.least) or tr("none"))
            if key.type is Type.NUMBER:
                field.setFixedWidth(_FIELD_WIDTH)
            field.editingFinished.connect(lambda: self._write_field(key, field))
            field.returnPressed.connect(field.clearFocus)  # Ctrl+Z and the arrows are the window's again.
            return field
        combo = QComboBox()
        combo.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for value, title in (key.choices or {}).items():
            combo.addItem(translate(title), value)
        combo.currentIndexChanged.connect(lambda _: write(combo.currentData()))
        return combo

    def _write_field(self, key: Key, field: QLineEdit) -> None:
        if field.isModified():
            field.setModified(False)
            try:
                self.session.set_option(key.name, key.checked(field.text()) if field.text().strip() else None)
            except ValueError as error:
                self.session.remarked.emit(str(error))


def _with_choices(key: Key, choices: Mapping[str, Sequence[str]]) -> Key:
    """A key whose possible values depend on the data is shown as a choice among them."""
    if key.name not in choices:
        return key
    return replace(key, type=Type.CHOICE, choices={name: name for name in choices[key.name]})


def _show_value(control: Control, value: object) -> None:
    if isinstance(control, QSpinBox):
        if isinstance(value, int) and control.value() != value:
            control.setValue(value)
        text_width = control.fontMetrics().horizontalAdvance(control.text())
        control.setFixedWidth(max(_FIELD_WIDTH, text_width + _ARROWS_WIDTH))
    elif isinstance(control, QToolButton) and isinstance(value, list):
        control.setText(f"{len(value)} ▾")
        control.setToolTip(", ".join(value))
        for action in control.menu().actions():
            action.setChecked(action.text() in value)
    elif isinstance(control, QToolButton):
        if control.isCheckable():
            control.setChecked(bool(value))
            control.setText(tr("yes") if value else tr("no"))
    elif isinstance(control, QLineEdit):
        if not control.isModified():
            control.setText(_field_text(value))
            control.setCursorPosition(0)  # A long number then shows its beginning, and not its last digits.
    else:
        control.setCurrentIndex(control.findData(value))


def _field_text(value: object) -> str:
    if value is None:
        return ""
    return value if isinstance(value, str) else localised(f"{value:g}")
