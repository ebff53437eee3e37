"""The grid of an edit distance, with its back pointers, its path and the alignment."""

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.edit_distance.edits import DELETE, GAP, INSERT, KEEP, cell_before
from algorithms.edit_distance.scenes import GridScene
from algorithms.steps.quantities import Role
from gui.drawing.cells import draw_cell
from gui.drawing.ink import Align, Ink
from gui.stages.stage import Stage
from gui.state.view import View

_EMPTY_WORD = "#"
_MARGIN = 6
_HEAD_WIDTH = 44
_HEAD_HEIGHT = 20
_ALIGNMENT_HEIGHT = 44
_LEAST_COLUMN = 50
_MOST_COLUMN = 76
_LEAST_ROW = 24
_MOST_ROW = 48
_CELL_SHARE = 0.62
"""A cell takes this share of its row and its column. The rest is left for the arrows."""
_LETTER_PITCH = 22


class GridStage(Stage[GridScene]):
    """The source runs down and the target across. A large grid scrolls, while its letters stay in view."""

    # Each frame sets these anew, since they depend on the room, the zoom and the scrolling.
    _row_pitch: float
    _column_pitch: float
    _left: float
    _type_size: int
    _rows: range
    _columns: range

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        """Draw the part of the grid that is in view, and the alignment under it."""
        grid_width = width - _HEAD_WIDTH - _MARGIN
        grid_height = height - _HEAD_HEIGHT - _ALIGNMENT_HEIGHT
        self._lay_out(grid_width, grid_height)
        if self.following:
            self._reveal_current_cell(view)
        self._rows = self.down.items_in_view(self._row_pitch, len(self.scene.distances))
        self._columns = self.across.items_in_view(self._column_pitch, len(self.scene.distances[0]))
        self._draw_letters(ink)
        for i in self._rows:
            for j in self._columns:
                self._draw_distance(ink, view, i, j)
                self._draw_pointers(ink, view, i, j)
        self._draw_path(ink, view)
        self._draw_alignment(ink, view, QRectF(0, height - _ALIGNMENT_HEIGHT, width, _ALIGNMENT_HEIGHT))

    def _lay_out(self, width: float, height: float) -> None:
        """Share the room among the rows and the columns, as far as their numbers stay readable."""
        rows = len(self.scene.distances)
        columns = len(self.scene.distances[0])
        self._row_pitch = self.zoom * min(max(height / rows, _LEAST_ROW), _MOST_ROW)
        self._column_pitch = self.zoom * min(max(width / columns, _LEAST_COLUMN), _MOST_COLUMN)
        self._type_size = round(12 * self.zoom)
        self.down.fit_items(self._row_pitch, rows, height)
        self.across.fit_items(self._column_pitch, columns, width)
        self._left = _HEAD_WIDTH + max(width - self.across.extent, 0) / 2

    def _reveal_current_cell(self, view: View) -> None:
        """Scroll to the cell of the step and its neighbours. At the last step, which has no cell, show the last one."""
        i = len(self.scene.source)
        j = len(self.scene.target)
        if view.current.arguments:
            i = int(view.current.arguments[0])
            j = int(view.current.arguments[1])
        self.down.reveal((i - 1) * self._row_pitch, (i + 1) * self._row_pitch)
        self.across.reveal((j - 1) * self._column_pitch, (j + 1) * self._column_pitch)

    def _cell(self, i: int, j: int) -> QRectF:
        """Return the place of a cell. Its arrows start in the gaps above it and left of it."""
        right = self._left + (j - self._columns.start + 1) * self._column_pitch
        bottom = _HEAD_HEIGHT + (i - self._rows.start + 1) * self._row_pitch
        width = _CELL_SHARE * self._column_pitch
        height = _CELL_SHARE * self._row_pitch
        return QRectF(right - width, bottom - height, width, height)

    def _draw_letters(self, ink: Ink) -> None:
        """Draw the letter and the number of each row and each column."""
        source = _EMPTY_WORD + self.scene.source
        target = _EMPTY_WORD + self.scene.target
        for i in self._rows:
            middle = QPointF(self._left - 6, self._cell(i, 0).center().y())
            self._draw_head(ink, middle, source[i], i)
        for j in self._columns:
            middle = QPointF(self._cell(0, j).center().x(), _HEAD_HEIGHT / 2 + 2)
            self._draw_head(ink, middle, target[j], j)

    def _draw_head(self, ink: Ink, middle: QPointF, letter: str, number: int) -> None:
        ink.text(middle.x(), middle.y(), letter, size=14, align=Align.CENTRE, bold=True)
        ink.text(middle.x() - 10, middle.y(), str(number), size=10, colour=ink.theme.muted, align=Align.RIGHT)

    def _draw_distance(self, ink: Ink, view: View, i: int, j: int) -> None:
        """Draw a cell. It is empty until its step, or shows what a student has entered."""
        distance = self.scene.distances[i][j]
        text = view.text(distance) if view.known(distance.quantity) else view.entered(distance.quantity)
        draw_cell(ink, self._cell(i, j), distance, text, Role.EARLIER, view, size=self._type_size, zeros=True)
        ink.hit(self._cell(i, j), distance)

    def _draw_pointers(self, ink: Ink, view: View, i: int, j: int) -> None:
        """Draw an arrow for each case that wins in a cell."""
        pointer = self.scene.pointers[i][j]
        if not view.known(pointer.quantity):
            return
        assert isinstance(pointer.value, tuple)
        is_current = self.scene.distances[i][j].quantity == view.current
        colour = ink.theme.earlier if is_current else ink.theme.muted
        for operation in pointer.value:
            self._draw_arrow(ink, i, j, operation, colour, width=1)

    def _draw_path(self, ink: Ink, view: View) -> None:
        """Mark the cells and the arrows that the way back has taken so far."""
        for edit, step in self.scene.alignment:
            if not view.known(step.quantity):
                continue
            before = cell_before(edit.i, edit.j, edit.operation)
            for i, j in [(edit.i, edit.j), before]:
                if self._is_in_view(i, j):
                    ink.box(self._cell(i, j), None, ink.theme.path, width=2, radius=4)
            if self._is_in_view(edit.i, edit.j):
                self._draw_arrow(ink, edit.i, edit.j, edit.operation, ink.theme.path, width=2.5)

    def _is_in_view(self, i: int, j: int) -> bool:
        return i in self._rows and j in self._columns

    def _draw_arrow(self, ink: Ink, i: int, j: int, operation: str, colour: QColor, width: float) -> None:
        """Draw an arrow across the gap between a cell and the one that an operation comes from."""
        cell = self._cell(i, j)
        before = self._cell(*cell_before(i, j, operation))
        if operation == DELETE:
            shaft = QLineF(cell.center().x(), cell.top(), cell.center().x(), before.bottom())
        elif operation == INSERT:
            shaft = QLineF(cell.left(), cell.center().y(), before.right(), cell.center().y())
        else:
            shaft = QLineF(cell.topLeft(), before.bottomRight())
        ink.strokes([shaft], colour, width)
        ink.arrowhead(shaft.p2(), shaft.p1(), colour, size=4 + 1.5 * width)

    def _draw_alignment(self, ink: Ink, view: View, room: QRectF) -> None:
        """Draw the source over the target, as far as the way back has come. Columns that cost something are tinted."""
        count = len(self.scene.alignment)
        pitch = min(_LETTER_PITCH, (room.width() - 2 * _MARGIN) / count)
        left = room.center().x() - pitch * count / 2
        size = round(min(14, pitch))
        for place, (edit, step) in enumerate(self.scene.alignment):
            if not view.known(step.quantity):
                continue
            column = QRectF(left + place * pitch, room.top() + 5, pitch - 1, room.height() - 10)
            if edit.operation != KEEP:
                ink.box(column, ink.theme.tint(ink.theme.path), radius=3)
            x = column.center().x()
            ink.text(x, column.center().y() - 8, edit.source_letter or GAP, size, align=Align.CENTRE)
            ink.text(x, column.center().y() + 8, edit.target_letter or GAP, size, align=Align.CENTRE)
            ink.hit(column, step)
