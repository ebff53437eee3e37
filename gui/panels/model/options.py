"""Controls for the keys that bear on the current solution. They write into the source like any other edit."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QMenu, QSpinBox, QToolButton, QWidget

from algorithms.language import localised, tr, translate
from algorithms.problems.keys import Key, Type
from gui.panels.controls import button, clear, label
from gui.panels.model.slider import Slider
from gui.state.session import Session

Control = QSpinBox | QToolButton | QLineEdit | QComboBox
_PER_ROW, _FIELD, _ARROWS = 2, 66, 34


class OptionsPanel(QWidget):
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
        outcome, problem = self.session.outcome, self.session.problem
        options: Mapping[str, object] = outcome.solution.options if outcome else {}
        sliders, choices = (outcome.solution.sliders, outcome.solution.choices) if outcome else ({}, {})
        if problem and (layout := (list(options), list(sliders), choices)) != self._laid_out:
            focused = next((name for name, control in self.controls.items() if control.hasFocus()), None)
            clear(self._grid)
            self.controls, self.sliders, self._laid_out = {}, {}, layout
            place = 0
            for key in filter(None, map(problem.kind.key, options)):
                if key.name in choices:
                    key = replace(key, type=Type.CHOICE, choices={name: name for name in choices[key.name]})
                place = self._add(key, place, key.name in sliders)
                if key.name == focused:
                    self.controls[key.name].show()
                    self.controls[key.name].setFocus()
        for name, control in self.controls.items():
            # While a change is being solved, or has been refused, the control shows what the text says.
            value = problem[name] if problem and problem.has(name) else options.get(name)
            if name in self.sliders and name in sliders and isinstance(value, int | float):
                self.sliders[name].show_value(value, sliders[name])
            with QSignalBlocker(control):
                if isinstance(control, QSpinBox):
                    if control.value() != value and isinstance(value, int):
                        control.setValue(value)
                    control.setFixedWidth(
                        max(_FIELD, control.fontMetrics().horizontalAdvance(control.text()) + _ARROWS)
                    )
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
                        control.setText(
                            "" if value is None else value if isinstance(value, str) else localised(f"{value:g}")
                        )
                else:
                    control.setCurrentIndex(control.findData(options.get(name) if name in choices else value))
        self.setVisible(bool(options) and not self.session.attempt)

    def _add(self, key: Key, place: int, slides: bool) -> int:
        """Returns the next free place. A text, or a number with its slider, takes a whole row."""
        self.controls[key.name] = control = self._control(key)
        control.setAccessibleName(translate(key.label))
        spans = key.wide or key.type in (Type.NAME, Type.BLOCKS)
        wide = slides or spans
        place += -place % _PER_ROW * wide
        line, column = divmod(place, _PER_ROW)
        self._grid.addWidget(label(translate(key.label), "muted"), line, 2 * column)
        self._grid.addWidget(control, line, 2 * column + 1, 1, 2 * _PER_ROW if spans else 1)
        if slides:
            self.sliders[key.name] = Slider(self.session, key)
            self._grid.addWidget(self.sliders[key.name], line, 2, 1, 2 * _PER_ROW - 1)
        return place + (_PER_ROW if wide else 1)

    def _control(self, key: Key) -> Control:
        def write(value: object) -> None:
            self.session.set_option(key.name, value)

        if key.type is Type.INTEGER:
            spin = QSpinBox(minimum=int(key.bounds[0]), maximum=int(key.bounds[1]))
            spin.setSpecialValueText(translate(key.least))
            spin.setKeyboardTracking(False)
            spin.setFixedWidth(_FIELD)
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
            menu = QMenu(chooser := button(""))
            for name in key.choices or ():
                menu.addAction(name).setCheckable(True)
            menu.triggered.connect(lambda _: write([each.text() for each in menu.actions() if each.isChecked()]))
            chooser.setMenu(menu)
            chooser.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
            return chooser
        if key.type in (Type.NUMBER, Type.NAME):
            field = QLineEdit(placeholderText=translate(key.least) or tr("none"))
            if key.type is Type.NUMBER:
                field.setFixedWidth(_FIELD)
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
            except ValueError as wrong:
                self.session.told.emit(str(wrong))
