"""One table of the model: lit by the current step, and editable like a spreadsheet where it was typed."""

from functools import partial

from PySide6.QtCore import QEvent, QItemSelectionModel, QModelIndex, QPointF, QRect, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import (
    QFocusEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import (
    QMenu,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from algorithms.display.typesetting import Typesetter
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.tables import Table
from gui.drawing.cells import CELL_HEIGHT, draw_cell, draw_entry
from gui.drawing.ink import Ink
from gui.drawing.lettering import SMALLEST_TEXT
from gui.panels.editing.in_place import ENTER_KEYS
from gui.panels.editing.sheet import DELETE_KEYS, ROWS, Index, Sheet
from gui.panels.model.arrangement import HEADER_HEIGHT, Widths, widths_of
from gui.panels.model.label_changes import LabelChanges
from gui.panels.model.table_model import TableModel
from gui.state.session import Session
from gui.state.view import View

_MOST_STRETCH = 14
"""A column may grow by this much beyond what it needs."""
TALLEST_WIDGET = 16_000_000
"""Qt allows no greater height."""
_CHOOSING_KEYS = (
    *ENTER_KEYS,
    Qt.Key.Key_Left,
    Qt.Key.Key_Right,
    Qt.Key.Key_Up,
    Qt.Key.Key_Down,
)
"""While no cell is chosen, these choose the one at the cursor."""


def _share_of(ref: Ref) -> float:
    """How darkly a cell is shaded: a probability by its value, and any other number not at all."""
    return min(float(ref.number), 1) if ref.quantity.symbol.probability and ref.value else 0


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
            ink.fill(rect, ink.theme.paper)  # The style has painted a square behind a selected cell.
            draw_cell(ink, rect, ref, text, table.role, owner.view, zeros=table.zeros, share=_share_of(ref))
        if owner.focused and option.state & QStyle.StateFlag.State_Selected:
            ink.box(rect.adjusted(1, 1, -1, -1), None, ink.theme.text, 1.5, 4)

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        """In a list, the editor covers only the right half of a row, so that the label stays in view."""
        label_width = option.rect.width() // 2 if self._owner.cells.table.is_list else 0
        editor.setGeometry(option.rect.adjusted(label_width, 0, 0, 0))


class TableView(Sheet):
    """Shows one table. It follows the cells that the step reads, and handles typing, copying and pasting."""

    selection_changed = Signal()
    chosen = Signal(object)
    """The user has clicked this `Quantity`, or has moved the cursor to it with the arrows."""

    def __init__(self, session: Session, table: Table, typesetter: Typesetter) -> None:
        super().__init__(SMALLEST_TEXT)
        self.session = session
        self.cells = TableModel(session, table, typesetter)
        self.labels = LabelChanges(self, self.cells)
        self.view: View | None = None
        self.focused = False
        self._widths = Widths(0, ())
        self._row_height = CELL_HEIGHT
        self.cells.setParent(self)
        self.setModel(self.cells)
        self.setItemDelegate(_Delegate(self))
        self.setMouseTracking(True)
        self.setEditTriggers(
            self.EditTrigger.EditKeyPressed | self.EditTrigger.AnyKeyPressed | self.EditTrigger.DoubleClicked
        )
        self.verticalHeader().setDefaultSectionSize(CELL_HEIGHT)
        self.horizontalHeader().setFixedHeight(HEADER_HEIGHT)
        self.selectionModel().selectionChanged.connect(self.selection_changed)
        self.cells.modelReset.connect(self.label_editor.cancel)
        self.cells.modelReset.connect(self.selection_changed)
        self.doubleClicked.connect(self._explain)
        self.clicked.connect(lambda index: session.watch(self._quantity_at(index)))
        self.clicked.connect(lambda index: self.chosen.emit(self._quantity_at(index)))

    @property
    def is_editable(self) -> bool:
        return self.cells.editable

    def _quantity_at(self, index: QModelIndex) -> Quantity:
        ref, _ = self.cells.cell(index.row(), index.column())
        return ref.quantity

    def draggable_at(self, point: QPointF) -> Quantity | None:
        """An empty cell has no number to take hold of, so a drag from there selects cells, unless it is selected."""
        index = self.indexAt(point.toPoint())
        if not index.isValid():
            return None
        ref, _ = self.cells.cell(index.row(), index.column())
        return ref.quantity if ref.value or self.selectedIndexes() == [index] else None

    def show_table(self, table: Table, row_height: int, view: View) -> None:
        is_new = (
            self.view is None
            or row_height != self._row_height
            or table is not self.cells.table
            or view.attempt is not self.view.attempt
            or view.typesetter.numbers != self.cells.typesetter.numbers
        )
        old_view = self.view
        self.view = view
        self._row_height = row_height
        if is_new:
            self.cells.show(table, view.typesetter)
            self._fit(table, view)
        if not self.hasFocus() and self.state() != self.State.EditingState and not self.label_editor.is_open:
            lit_places = (self.cells.locate(ref.quantity) for ref in (view.working.step.ref, *view.working.refs))
            self._scroll_to_cells([place for place in lit_places if place])
        if is_new or old_view is None or view.attempt or view.before is not old_view.before:
            self.viewport().update()
            return
        # A step changes only what lights up, and painting every cell would take a third of its time.
        for quantity in {old_view.current, view.current, *old_view.sources, *view.sources}:
            if place := self.cells.locate(quantity):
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
        self._widths = widths_of(table, view)
        self.verticalHeader().setFixedWidth(self._widths.labels)
        self._stretch()
        self.updateGeometries()

    def _stretch(self) -> None:
        """Let the cells grow a little. Where they scroll, a whole number of them fills the view and none is cut."""
        room = self.viewport().size()
        columns = self.horizontalHeader()
        needed = self._widths.columns
        count = self.cells.columnCount()
        if not needed:
            columns.setDefaultSectionSize(room.width())
        elif len(needed) == count:
            stretch = max(0, min((room.width() - sum(needed)) // count, _MOST_STRETCH))
            for column, width in enumerate(needed):
                columns.resizeSection(column, width + stretch)
        else:
            fitting = max(1, min(room.width() // needed[0], count))
            widest = 2 * needed[0] if fitting < count else needed[0] + _MOST_STRETCH
            columns.setDefaultSectionSize(max(min(room.width() // fitting, widest), needed[0]))
        rows = max(1, room.height() // self._row_height)
        is_scrolling = rows < self.cells.rowCount()
        height = max(room.height() // rows, self._row_height) if is_scrolling else self._row_height
        self.verticalHeader().setDefaultSectionSize(height)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self._row_height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._stretch()
        super().resizeEvent(event)

    def reveal(self, quantity: Quantity) -> QModelIndex | None:
        """Scroll to a quantity's cell, and return its index. Returns None if the table does not have it."""
        place = self.cells.locate(quantity)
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
        is_clipboard_key = event.matches(QKeySequence.StandardKey.Paste) or event.matches(QKeySequence.StandardKey.Copy)
        if is_clipboard_key:
            super().keyPressEvent(event)
        elif key == Qt.Key.Key_W:
            event.ignore()  # No number begins with it, and the window leads to the number's slider.
        elif key in DELETE_KEYS and self.cells.editable:
            self.cells.put({self.cells.entry(index.row(), index.column()): "" for index in self.selectedIndexes()})
        elif key in _CHOOSING_KEYS and not has_cell:
            self.selectionModel().select(self.currentIndex(), QItemSelectionModel.SelectionFlag.ClearAndSelect)
        elif is_typing and self.cells.editable and not has_cell:
            self.session.remarked.emit(tr("Choose a cell first: click it, or press an arrow key."))
        elif key in ENTER_KEYS:
            if self.state() != self.State.EditingState:
                if self.cells.editable:
                    self.edit(self.currentIndex())
                else:
                    self._explain(self.currentIndex())
        elif key in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown, Qt.Key.Key_Escape, Qt.Key.Key_Backspace):
            event.ignore()  # A clicker goes on stepping after the lecturer has changed a number.
        else:
            super().keyPressEvent(event)
        if key in _CHOOSING_KEYS and key not in ENTER_KEYS and self.currentIndex().isValid():
            self.chosen.emit(self._quantity_at(self.currentIndex()))

    def copy(self) -> None:
        if not self.session.attempt:
            super().copy()

    def copied_text(self, row: int, column: int) -> str:
        return self.cells.copied(row, column)

    def takes(self, text: str) -> bool:
        return self.cells.takes(text)

    def paste_at(self, text: str, top: int, left: int) -> None:
        self.cells.paste(text, top, left)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """A list has no header. Its labels are in the left half of its rows."""
        point = event.position().toPoint()
        row = self.rowAt(point.y())
        is_on_label = self.cells.table.is_list and row >= 0 and point.x() < self.viewport().width() // 2
        if is_on_label and self.labels.can_rename(ROWS, row):
            self.rename(ROWS, row)
        else:
            super().mouseDoubleClickEvent(event)

    def label_rect(self, side: Qt.Orientation, section: int) -> QRect:
        if self.cells.table.is_list:
            return self.visualRect(self.cells.index(section, 0)).adjusted(0, 0, -self.viewport().width() // 2, 0)
        return super().label_rect(side, section)

    def rename(self, side: Qt.Orientation, section: int) -> None:
        self.labels.rename(side, section)

    def menu_for(self, row: int, column: int) -> QMenu:
        menu = super().menu_for(row, column)
        self.labels.extend_menu(menu, row, column)
        return menu
