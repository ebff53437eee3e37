"""The model's tables and options."""

from dataclasses import replace
from functools import lru_cache, partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from algorithms.language import tr, translate
from algorithms.problems.source import FILE
from algorithms.steps.quantities import Quantity
from algorithms.steps.tables import ModelEditor, Noun, Table
from gui.drawing.lettering import text_width
from gui.drawing.view import View
from gui.panels.controls import ElidedLabel, button, clear, column, label, row
from gui.panels.model.options import OptionsPanel
from gui.panels.model.table_view import TableView, ask_name
from gui.state.session import Session

_BUILDING_PAUSE = 40
_SEARCHED = 30
"""A longer list can be searched."""


def _containing(table: Table, text: str) -> Table:
    words = text.casefold().replace("→", "->").split()
    return replace(table, rows=[row for row in table.rows if all(word in row[0].casefold() for word in words)])


class _Section(QWidget):
    """A table under its heading."""

    def __init__(self, session: Session, table: Table, view: View) -> None:
        super().__init__()
        self.session, self.grid = session, TableView(session, table, view.typesetter)
        self._title, self._legend = label(), ElidedLabel("muted")
        self._below = ElidedLabel("muted")
        """The legend's place where the title leaves it no room."""
        self._dress: object = None
        self.search, self._whole = QLineEdit(placeholderText=tr("Find"), clearButtonEnabled=True), table
        self.search.setAccessibleName(tr("Find"))
        self.search.setFixedWidth(90)
        self.search.textChanged.connect(lambda _: self.show_table(self._whole, session.view()))
        self._found = lru_cache(maxsize=1)(_containing)
        self.setLayout(
            column(row(self._title, self._legend, self.search, spacing=8), self._below, self.grid, spacing=2)
        )

    def show_table(self, table: Table, view: View) -> None:
        self._whole, long = table, table.is_list and len(table.rows) > _SEARCHED
        self.search.setVisible(long)
        table = self._found(table, self.search.text()) if long and self.search.text().strip() else table
        self.grid.show_table(table, view)
        if (dress := (table, self.session.theme)) != self._dress:
            self._dress = dress
            self._title.setText(table.title)
            self._title.setStyleSheet(f"font-weight: bold; color: {self.session.theme.of(table.role).name()}")
            self._legend.set_full_text(table.legend)
            self._below.set_full_text(table.legend)
            self._fit()

    def _fit(self) -> None:
        long, legend = not self.search.isHidden(), self._legend.full_text
        beside = text_width(self._title.text(), 13, True) + text_width(legend, 13) + 12 + 98 * long <= self.width()
        self._legend.setVisible(beside)
        self._below.setVisible(not beside and bool(legend))
        self.setMaximumHeight(min(self.grid.maximumHeight() + 22 + 10 * long + 18 * (not beside), 16_000_000))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()


class ModelPanel(QWidget):
    use_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.options, self.status = OptionsPanel(session), label(style="muted", wrap=True)
        self._sections: list[_Section] = []
        self._stack, self._actions = column(spacing=6), row(spacing=8)
        layout = column(self.options, self._stack, self.status, self._actions, None, margins=(12, 10, 8, 4))
        layout.setStretch(1, 1000)
        self.setLayout(layout)
        self._offered: object = None
        self._balanced: ModelEditor | None = None
        """The model as it was opened, or last summed to 1. What differs from it has just been typed."""
        self._refused: dict[Noun, str] = {}
        """What could not be added. It is offered again, to be corrected."""
        session.document.opened.connect(self._forget_typing)
        session.solved.connect(self._note_balance)
        session.stepped.connect(self._show_soon)
        session.themed.connect(self._show_tables)
        session.pointed.connect(self._show_hover)
        session.solved.connect(self._show_status)
        session.stepped.connect(self._show_status)

    @property
    def grids(self) -> list[TableView]:
        return [section.grid for section in self._sections]

    def showEvent(self, event: QShowEvent) -> None:
        self._show_tables()

    def _show_soon(self) -> None:
        """When a training's first result comes, all panels are built at once. This one lets the others go first."""
        if self.session.worker.progress and not self._sections:
            QTimer.singleShot(_BUILDING_PAUSE, self, self._show_tables)
        else:
            self._show_tables()

    def _show_tables(self) -> None:
        if not self.isVisible():
            return
        tables = self.session.tables
        if len(tables) != len(self._sections):
            clear(self._stack)
            self._sections = [_Section(self.session, table, self.session.view()) for table in tables]
            for section in self._sections:
                self._stack.addWidget(section, 1)
        if tables:
            view = self.session.view()
            for section, table in zip(self._sections, tables, strict=True):
                section.show_table(table, view)

    def _show_hover(self) -> None:
        for grid in self.grids:
            if self.session.hover and not grid.underMouse():
                grid.reveal(self.session.hover)
            grid.viewport().update()

    def focus_on(self, quantity: Quantity) -> None:
        for grid in self.grids:
            if (index := grid.reveal(quantity)) is not None:
                grid.setCurrentIndex(index)
                grid.setFocus()

    def _show_status(self) -> None:
        session = self.session
        editor = session.editor if any(table.key for table in session.tables) else None
        if (offered := (editor, bool(session.tables), bool(session.modelled), bool(session.attempt))) == self._offered:
            return
        self._offered = offered
        hint = tr("Double-click a number to see where it came from.") if session.tables and not session.attempt else ""
        clear(self._actions)
        if session.modelled:
            traced = session.modelled.run.traces(session.tables[0].cell(0, 0).quantity)
            hint = (tr("Click a number to draw its path.") + " ") * traced + hint
            self._actions.addWidget(
                button(tr("Use this model"), self.use_wanted.emit, "link", tr("Open it as a problem of its own"))
            )
        if editor:
            hint = ("✓ " if editor.normalised else "⚠ ") + editor.verdict
            hint += " " + self._editing_hint()
            for noun in editor.nouns if not session.modelled else ():
                self._actions.addWidget(button(translate(noun.add), partial(self._add, noun), "link"))
            if not editor.normalised:
                tip = tr("Keep what you have just typed, and scale the other numbers so that the sum is 1")
                self._actions.addWidget(button(tr("Normalise"), self.normalise, "link", tip))
        self.status.setText(hint)
        self._actions.addStretch(1)

    def _editing_hint(self) -> str:
        values = self.session.outcome.problem.values if self.session.outcome else {}
        paths = [values.get(table.key + FILE) for table in self.session.tables if table.key]
        if all(paths):
            return tr("To change a number, edit the file “{path}”. The window follows it.", path=paths[0])
        return tr("Click a number and type to change it.")

    def _add(self, noun: Noun) -> None:
        def add(name: str) -> bool:
            return self.session.edit(lambda editor: editor.add(noun.name, name))

        def add_all(text: str) -> bool:
            is_added = all(map(add, [text] if noun.prompt else text.split()))
            self._refused = {} if is_added else {noun: text}
            return is_added

        self.session.catch_up()
        if self.session.error:
            self.session.told.emit(tr("The tables cannot be changed until the source is valid again."))
            return
        ask_name(self, translate(noun.add), self._refused.get(noun, ""), add_all, translate(noun.prompt))

    def _note_balance(self) -> None:
        editor = self.session.editor
        if editor and self.session.is_solved and (self._balanced is None or editor.normalised):
            self._balanced = editor

    def _forget_typing(self) -> None:
        self._balanced = None
        self._refused = {}

    def normalise(self) -> None:
        before, self._balanced = self._balanced, None
        if not self.session.edit(lambda editor: editor.normalise(before)):
            self._balanced = before
