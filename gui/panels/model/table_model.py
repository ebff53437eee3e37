"""A `Table` as Qt's item views want it."""

from functools import lru_cache
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt

from algorithms.display.typesetting import Typesetter
from algorithms.language import tr
from algorithms.problems.numbers import is_number
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from algorithms.steps.tables import Entry, Table
from gui.drawing.canvas import tip_for
from gui.state.session import Session

Index = QModelIndex | QPersistentModelIndex
_DISPLAY = Qt.ItemDataRole.DisplayRole
_EDIT = Qt.ItemDataRole.EditRole
_TIP = Qt.ItemDataRole.ToolTipRole
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_ROOT = QModelIndex()


class TableModel(QAbstractTableModel):
    """Gives a view the cells of a table, and turns what is typed into them into edits of the problem."""

    def __init__(self, session: Session, table: Table, typesetter: Typesetter) -> None:
        super().__init__()
        self.session = session
        self._adopt(table, typesetter)

    def _adopt(self, table: Table, typesetter: Typesetter) -> None:
        self.table = table
        self.typesetter = typesetter
        self._size = len(table.rows), len(table.columns)
        self.editable = bool(table.key and self.session.editor)
        self._flags = _READ_ONLY | Qt.ItemFlag.ItemIsEditable if self.editable else _READ_ONLY

        @lru_cache(maxsize=4096)
        def cell(row: int, column: int) -> tuple[Ref, str]:
            ref = table.cell(row, column)
            return ref, typesetter.text(ref)

        self.cell = cell

    def show(self, table: Table, typesetter: Typesetter) -> None:
        """Show another table. If it has the same labels, the cursor and an open editor stay where they are."""
        if (table.rows, table.columns) == (self.table.rows, self.table.columns):
            self._adopt(table, typesetter)
        else:
            self.beginResetModel()
            self._adopt(table, typesetter)
            self.endResetModel()

    def entry(self, row: int, column: int) -> Entry:
        return self.table.rows[row], self.table.columns[column]

    def rowCount(self, parent: Index = _ROOT) -> int:
        return self._size[0]

    def columnCount(self, parent: Index = _ROOT) -> int:
        return self._size[1]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return self._flags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role != _DISPLAY:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return shown(self.table.columns[section])
        return shown(*self.table.rows[section]) or "∗"

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _EDIT and self.editable and self.session.editor:
            return self.session.editor.spelling(self.table.key, self.entry(index.row(), index.column()))
        if role == _TIP:
            return tip_for(self.session, self.cell(index.row(), index.column())[0])
        ref, text = self.cell(index.row(), index.column())
        is_hidden = self.session.hider and self.session.hider.hides(ref.quantity)
        return text if role in (_DISPLAY, _EDIT) and not is_hidden else None

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        if str(value).strip() == self.data(index, _EDIT):
            return False
        return self.put({self.entry(index.row(), index.column()): str(value).strip()})

    def put(self, cells: dict[Entry, str]) -> bool:
        """Write these texts into these cells. Returns whether the edit was accepted."""
        key = self.table.key
        return self.session.edit(lambda editor: editor.put(key, cells))

    def copied(self, rows: range, columns: range) -> str:
        """A block of cells as text for a spreadsheet. Numbers are as they were typed, or else at full precision."""

        def text(row: int, column: int) -> str:
            typed = self.data(self.index(row, column), _EDIT)
            return str(typed if self.editable else float(self.table.cell(row, column).number))

        return "\n".join("\t".join(text(row, column) for column in columns) for row in rows)

    def paste(self, text: str, top: int, left: int) -> None:
        """Paste bare numbers from a cell on. A block with labels replaces the whole table."""
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        separator = next((mark for mark in "\t;" if mark in text), None)
        lines = text.removesuffix("\n").split("\n")
        rows = [[cell.strip() for cell in line.split(separator)] or [""] for line in lines]
        height = len(rows)
        width = max(map(len, rows))
        are_numbers = all(is_number(cell) for row in rows for cell in row)
        if not are_numbers and height > 1:
            self.session.edit({self.table.key: text})
        elif not are_numbers:
            self.session.remarked.emit(tr("Paste numbers, or a whole table with its labels."))
        elif top + height > self._size[0] or left + width > self._size[1]:
            self.session.remarked.emit(
                tr("A block of {rows} by {columns} cells does not fit here.", rows=height, columns=width)
            )
        else:
            cells = {}
            for row_index, row in enumerate(rows, top):
                for column_index, cell in enumerate(row, left):
                    cells[self.entry(row_index, column_index)] = cell
            self.put(cells)
