"""One table of the model: lit by the current step, and editable like a spreadsheet where it was typed."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QItemSelectionModel, QModelIndex, QPoint, QRectF, Qt, QTimer
from PySide6.QtGui import (
    QFocusEvent,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QInputDialog,
    QMenu,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from algorithms.display.typesetting import Typesetter
from algorithms.language import tr, translate
from algorithms.steps.quantities import END, START, Quantity, shown
from algorithms.steps.tables import Noun, Table
from gui.drawing.cells import CELL_HEIGHT, cell_width, draw_cell, draw_entry
from gui.drawing.ink import Ink
from gui.drawing.lettering import font, text_width
from gui.panels.controls import literal
from gui.panels.model.table_model import Index, TableModel
from gui.state.session import Session
from gui.state.view import View

_TEXT_SIZE = 11
_HEADER_HEIGHT = 20
_MOST_COLUMNS_MEASURED = 300
_MOST_ROWS_MEASURED = 3000
TALLEST_WIDGET = 16_000_000
"""Qt allows no greater height."""
_CHOOSING_KEYS = (
    Qt.Key.Key_Return,
    Qt.Key.Key_Enter,
    Qt.Key.Key_Left,
    Qt.Key.Key_Right,
    Qt.Key.Key_Up,
    Qt.Key.Key_Down,
)
"""While no cell is chosen, these choose the one at the cursor."""


class _Delegate(QStyledItemDelegate):
    """Paints a cell with `Ink`, as the stage and the exports do."""

    def __init__(self, owner: "TableView") -> None:
        super().__init__(owner)
        self._owner = owner

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        owner = self._owner
        if owner.view is None:
            return
        ink = Ink(painter, owner.session.theme, owner.session.hover)
        rect = QRectF(option.rect)
        table = owner.cells.table
        (ref, text) = owner.cells.cell(index.row(), index.column())
        if table.is_list:
            draw_entry(ink, rect, shown(*table.rows[index.row()]), ref, text, table.role, owner.view)
        else:
            draw_cell(ink, rect, ref, text, table.role, owner.view, _TEXT_SIZE, table.zeros)
        if owner.focused and option.state & QStyle.StateFlag.State_Selected:
            ink.box(rect.adjusted(1, 1, -1, -1), None, ink.theme.text, 1.5, 4)

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        """In a list, the editor covers only the right half of a row, so that the label stays in view."""
        label_width = option.rect.width() // 2 if self._owner.cells.table.is_list else 0
        editor.setGeometry(option.rect.adjusted(label_width, 0, 0, 0))


class TableView(QTableView):
    """Shows one table. It follows the cells that the step reads, and handles typing, copying and pasting."""

    def __init__(self, session: Session, table: Table, typesetter: Typesetter) -> None:
        super().__init__(showGrid=False, cornerButtonEnabled=False)
        self.setTabKeyNavigation(False)
        self.session = session
        self.cells = TableModel(session, table, typesetter)
        self.view: View | None = None
        self.focused = False
        self._least_width = CELL_HEIGHT
        self.cells.setParent(self)
        self.setModel(self.cells)
        self.setItemDelegate(_Delegate(self))
        self.setMouseTracking(True)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        self.setEditTriggers(
            self.EditTrigger.EditKeyPressed | self.EditTrigger.AnyKeyPressed | self.EditTrigger.DoubleClicked
        )
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setFont(font(_TEXT_SIZE))
            header.setHighlightSections(False)
            header.setMinimumSectionSize(16)
            header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(CELL_HEIGHT)
        self.horizontalHeader().setFixedHeight(_HEADER_HEIGHT)
        for widget in (self, self.horizontalHeader(), self.verticalHeader()):
            widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            widget.customContextMenuRequested.connect(partial(self._pop_up, widget))
        self.doubleClicked.connect(self._explain)
        self.clicked.connect(lambda index: session.watch(self._quantity_at(index)))

    def _quantity_at(self, index: QModelIndex) -> Quantity:
        ref, _ = self.cells.cell(index.row(), index.column())
        return ref.quantity

    def show_table(self, table: Table, view: View) -> None:
        is_new = (
            self.view is None
            or table is not self.cells.table
            or view.attempt is not self.view.attempt
            or view.typesetter.numbers != self.cells.typesetter.numbers
        )
        old_view = self.view
        self.view = view
        if is_new:
            self.cells.show(table, view.typesetter)
            self._fit(table, view)
        if not self.hasFocus() and self.state() != self.State.EditingState:
            lit_places = (table.locate(ref.quantity) for ref in (view.working.step.ref, *view.working.refs))
            self._scroll_to_cells([place for place in lit_places if place])
        if is_new or old_view is None or view.attempt or view.before is not old_view.before:
            self.viewport().update()
            return
        # A step changes only what lights up, and painting every cell would take a third of its time.
        for quantity in {old_view.current, view.current, *old_view.sources, *view.sources}:
            if place := table.locate(quantity):
                self.update(self.cells.index(*place))

    def _scroll_to_cells(self, places: list[tuple[int, int]]) -> None:
        """Bring the first cell into view, and as many of the others as fit beside it."""
        room = self.viewport().size()
        fitting = places[:1]
        for place in places[1:]:
            rows, columns = zip(*fitting, place, strict=True)
            height = (max(rows) - min(rows) + 1) * self.rowHeight(0)
            width = (max(columns) - min(columns) + 1) * self.columnWidth(0)
            if height <= room.height() and width <= room.width():
                fitting.append(place)
        for place in reversed(fitting):
            self.scrollTo(self.cells.index(*place))

    def _fit(self, table: Table, view: View) -> None:
        """Size the cells and the headers for the table's numbers and labels."""
        self.setAccessibleName(table.title)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setHidden(table.is_list)
        heading_width = max(text_width(shown(name), _TEXT_SIZE) for name in table.columns[:_MOST_COLUMNS_MEASURED]) + 7
        self._least_width = round(max(cell_width(table, view, _TEXT_SIZE), min(heading_width, 96), 36))
        longest_labels = sorted(table.rows[:_MOST_ROWS_MEASURED], key=lambda row: sum(map(len, row)))[-8:]
        label_width = max((text_width(shown(*row), _TEXT_SIZE) for row in longest_labels), default=0)
        self.verticalHeader().setFixedWidth(round(min(label_width, 100)) + 14)
        self.setMaximumHeight(min(_HEADER_HEIGHT + CELL_HEIGHT * len(table.rows) + 12, TALLEST_WIDGET))
        self._stretch()
        self.updateGeometries()

    def _stretch(self) -> None:
        """Let the cells grow a little, so that a whole number of them fills the view and none is cut."""
        table = self.cells.table
        room = self.viewport().size()
        columns = max(1, min(room.width() // self._least_width, len(table.columns)))
        widest = 2 * self._least_width if columns < len(table.columns) else self._least_width + 14
        width = max(min(room.width() // columns, widest), self._least_width)
        self.horizontalHeader().setDefaultSectionSize(room.width() if table.is_list else width)
        rows = max(1, room.height() // CELL_HEIGHT)
        height = max(room.height() // rows, CELL_HEIGHT) if rows < len(table.rows) else CELL_HEIGHT
        self.verticalHeader().setDefaultSectionSize(height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._stretch()
        super().resizeEvent(event)

    def reveal(self, quantity: Quantity) -> QModelIndex | None:
        """Scroll to a quantity's cell, and return its index. Returns None if the table does not have it."""
        place = self.cells.table.locate(quantity)
        if place is None:
            return None
        index = self.cells.index(*place)
        self.scrollTo(index)
        return index

    def closeEditor(self, editor: QWidget, hint: QStyledItemDelegate.EndEditHint) -> None:
        """Tab leaves the table at its last cell, and Shift+Tab at its first. Qt would go round and overwrite cells."""
        first = self.cells.index(0, 0)
        last = self.cells.index(self.cells.rowCount() - 1, self.cells.columnCount() - 1)
        forwards = hint == hint.EditNextItem and self.currentIndex() == last
        backwards = hint == hint.EditPreviousItem and self.currentIndex() == first
        super().closeEditor(editor, hint.NoHint if forwards or backwards else hint)
        if forwards or backwards:
            self.clearSelection()
            self.focusNextPrevChild(forwards)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Select no cell when the focus comes by Tab, since the user may still be typing numbers for another table."""
        super().focusInEvent(event)
        if event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason):
            self.clearSelection()

    def paintEvent(self, event: QPaintEvent) -> None:
        self.focused = self.hasFocus()
        super().paintEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        self.session.point_at(self._quantity_at(index) if index.isValid() else None)
        super().mouseMoveEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.session.point_at(None)

    def _explain(self, index: QModelIndex) -> None:
        if index.isValid() and not self.cells.editable:
            # This is done later, since going there may replace this very table.
            QTimer.singleShot(0, self.session, partial(self.session.follow, self._quantity_at(index)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        has_cell = self.selectionModel().hasSelection()
        is_typing = bool(event.text()) and event.text().isprintable()
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and self.cells.editable:
            self.cells.put({self.cells.entry(index.row(), index.column()): "" for index in self.selectedIndexes()})
        elif key in _CHOOSING_KEYS and not has_cell:
            self.selectionModel().select(self.currentIndex(), QItemSelectionModel.SelectionFlag.ClearAndSelect)
        elif is_typing and self.cells.editable and not has_cell:
            self.session.remarked.emit(tr("Choose a cell first: click it, or press an arrow key."))
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if self.state() != self.State.EditingState:
                if self.cells.editable:
                    self.edit(self.currentIndex())
                else:
                    self._explain(self.currentIndex())
        elif key in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown, Qt.Key.Key_Escape, Qt.Key.Key_Backspace):
            event.ignore()  # A clicker goes on stepping after the lecturer has changed a number.
        else:
            super().keyPressEvent(event)

    def copy(self) -> None:
        indexes = self.selectedIndexes()
        if indexes and not self.session.attempt:
            rows = [index.row() for index in indexes]
            columns = [index.column() for index in indexes]
            text = self.cells.copied(range(min(rows), max(rows) + 1), range(min(columns), max(columns) + 1))
            QGuiApplication.clipboard().setText(text)

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        if self.cells.editable and text.strip():
            top, left = min(((index.row(), index.column()) for index in self.selectedIndexes()), default=(0, 0))
            self.cells.paste(text, top, left)

    def _pop_up(self, widget: QTableView | QHeaderView, point: QPoint) -> None:
        row = -1 if widget is self.horizontalHeader() else self.rowAt(point.y())
        column = -1 if widget is self.verticalHeader() else self.columnAt(point.x())
        menu = self.menu_for(row, column)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(widget.viewport().mapToGlobal(point))

    def menu_for(self, row: int, column: int) -> QMenu:
        """The context menu of a cell. For a header, the row or the column is −1."""
        menu = QMenu(self)
        table = self.cells.table
        session = self.session
        menu.addAction(tr("Copy"), self.copy)
        if not self.cells.editable or session.editor is None:
            return menu
        menu.addAction(tr("Paste"), self.paste)
        nouns = {noun.name: noun for noun in session.editor.nouns}
        symbols = []
        if row >= 0:
            symbols += [(table.nouns[0], name) for name in table.rows[row]]
        if column >= 0:
            symbols.append((table.nouns[1], table.columns[column]))
        for noun, name in dict.fromkeys(symbols):
            if not noun or name in (START, END):
                continue
            menu.addSeparator()
            if rename := translate(nouns[noun].rename):
                menu.addAction(literal(rename.format(name=name)) + " …", partial(self._rename, nouns[noun], name))
            menu.addAction(literal(translate(nouns[noun].remove).format(name=name)), partial(self._remove, noun, name))
        return menu

    def _rename(self, noun: Noun, name: str) -> None:
        def rename(new: str) -> None:
            if new.strip() != name:
                self.session.edit(lambda editor: editor.rename(noun.name, name, new))

        ask_name(self, tr("Rename"), name, rename)

    def _remove(self, noun: str, name: str) -> None:
        self.session.edit(lambda editor: editor.remove(noun, name))


def ask_name(parent: QWidget, title: str, old: str, then: Callable[[str], object], prompt: str = "") -> None:
    """Ask for a name, and call `then` with it unless the user cancels or types nothing."""
    name, accepted = QInputDialog.getText(parent, title, prompt or tr("Name:"), text=old)
    if accepted and name.strip():
        then(name)
