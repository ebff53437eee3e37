"""The model's tables one under the other, each in the pieces that its room asks for."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QObject, Signal

from algorithms.steps.tables import Table
from gui.panels.controls import clear, column
from gui.panels.dragging import NumberDragger
from gui.panels.model.arrangement import PIECE_GAP, Arrangement, arranged
from gui.panels.model.section import Section
from gui.panels.model.table_view import TableView
from gui.state.what_if import WhatIf

_NO_TABLES = Arrangement(tables=(), width=0)


class TableStack(QObject):
    """Fills its `layout` with a section for each table. Widgets are made anew only when the pieces change."""

    rebuilt = Signal()
    selected = Signal(object)
    """The selection has changed in this `TableView`."""

    def __init__(self, what_if: WhatIf, parent: QObject) -> None:
        super().__init__(parent)
        self._what_if = what_if
        self._session = what_if.session
        self.layout = column(spacing=PIECE_GAP)
        self.sections: list[Section] = []
        self.arrangement = _NO_TABLES
        self._arranged_for: object = None
        self._shape: list[tuple[int, bool]] = []

    @property
    def grids(self) -> list[TableView]:
        return [grid for section in self.sections for grid in section.grids]

    def show_tables(self, tables: Sequence[Table], width: int, height: int) -> None:
        """Show the tables at the current step, in a room of at most this size."""
        session = self._session
        situation = (tuple(tables), session.numbers, width, height)
        if situation != self._arranged_for:
            self._arranged_for = situation
            self.arrangement = arranged(tables, session.view(), width, height) if tables else _NO_TABLES
        shape = [(len(placed.pieces), placed.pieces[0].is_list) for placed in self.arrangement.tables]
        if shape != self._shape:
            self._shape = shape
            self._rebuild()
        if tables:
            view = session.view()
            for section, placed in zip(self.sections, self.arrangement.tables, strict=True):
                section.show_table(placed, view)

    def _rebuild(self) -> None:
        session = self._session
        clear(self.layout)
        self.sections = [Section(session, placed, session.view()) for placed in self.arrangement.tables]
        for section in self.sections:
            self.layout.addWidget(section, 1)
        for grid in self.grids:
            grid.selection_changed.connect(partial(self.selected.emit, grid))
            grid.chosen.connect(self._what_if.choose)
            NumberDragger(grid.viewport(), self._what_if, grid.draggable_at)
        self.rebuilt.emit()
