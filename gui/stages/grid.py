"""The grid of an edit distance, with its back pointers, its path and the alignment."""

from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor

from algorithms.edit_distance.edits import DELETE, INSERT, cell_before
from algorithms.edit_distance.scenes import GridScene
from algorithms.language import tr
from algorithms.steps.quantities import Role
from gui.drawing.alignment import draw_alignment
from gui.drawing.cells import draw_cell
from gui.drawing.ink import Align, Ink
from gui.drawing.legend import Legend, LegendEntry, Swatch, box_swatch, line_swatch
from gui.drawing.shares import share_shade
from gui.stages.stage import Stage
from gui.state.view import View

_EMPTY_WORD = "#"
_MARGIN = 6
_HEAD_WIDTH = 48
_HEAD_HEIGHT = 20
_LEAST_COLUMN = 50
_MOST_COLUMN = 96
_LEAST_ROW = 27
_MOST_ROW = 56
_CELL_SHARE = 0.66
"""A cell takes this share of its row and its column. The rest is left for the arrows."""
_LETTER_SIZE = 16
_NUMBER_SIZE = 14
_PANEL_WIDTH = 324
_PANEL_HEIGHT = 46
_LEAST_WIDTH_FOR_PANEL = 840
"""From this width on, the alignment and the legend stand beside the grid. Else only the alignment stands under it."""
_ARROW_SAMPLE = 12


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
        """Draw the part of the grid that is in view, and the alignment beside it or under it."""
        if width >= _LEAST_WIDTH_FOR_PANEL:
            self._draw_grid(ink, view, width - _PANEL_WIDTH, height)
            room = QRectF(width - _PANEL_WIDTH, 0, _PANEL_WIDTH, height)
            self.kept.draw(ink, view, "panel", room, partial(self._draw_panel, ink, view, room))
        else:
            self._draw_grid(ink, view, width, height - _PANEL_HEIGHT)
            draw_alignment(ink, view, self.scene, QRectF(0, height - _PANEL_HEIGHT, width, _PANEL_HEIGHT))

    def _draw_grid(self, ink: Ink, view: View, width: float, height: float) -> None:
        self._lay_out(width - _HEAD_WIDTH - _MARGIN, height - _HEAD_HEIGHT - _MARGIN)
        if self.following:
            self._reveal_current_cell(view)
        self._rows = self.down.items_in_view(self._row_pitch, len(self.scene.distances))
        self._columns = self.across.items_in_view(self._column_pitch, len(self.scene.distances[0]))
        places = (self._rows, self._columns, self._row_pitch, self._column_pitch, self._left, self._type_size)
        self.kept.draw(ink, view, "letters", places, partial(self._draw_letters, ink))
        for i in self._rows:
            self.kept.draw(ink, view, i, places, partial(self._draw_row, ink, view, i))
        self._draw_path(ink, view)

    def _draw_row(self, ink: Ink, view: View, i: int) -> None:
        for j in self._columns:
            self._draw_distance(ink, view, i, j)
            self._draw_pointers(ink, view, i, j)

    def _lay_out(self, width: float, height: float) -> None:
        """Share the room among the rows and the columns, as far as their numbers stay readable."""
        rows = len(self.scene.distances)
        columns = len(self.scene.distances[0])
        self._row_pitch = self.zoom * min(max(height / rows, _LEAST_ROW), _MOST_ROW)
        self._column_pitch = self.zoom * min(max(width / columns, _LEAST_COLUMN), _MOST_COLUMN)
        self._type_size = round(_NUMBER_SIZE * self.zoom)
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
        ink.text(middle.x(), middle.y(), letter, size=_LETTER_SIZE, align=Align.CENTRE, bold=True)
        ink.text(middle.x() - 11, middle.y(), str(number), colour=ink.theme.muted, align=Align.RIGHT)

    def _draw_distance(self, ink: Ink, view: View, i: int, j: int) -> None:
        """Draw a cell. It is empty until its step, or shows what a student has entered."""
        distance = self.scene.distances[i][j]
        is_known = view.known(distance.quantity)
        text = view.text(distance) if is_known else view.entered(distance.quantity)
        share = ink.glide((i, j), self.scene.shade(i, j) if is_known else 0)
        draw_cell(ink, self._cell(i, j), distance, text, Role.EARLIER, view, self._type_size, zeros=True, share=share)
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

    def _draw_panel(self, ink: Ink, view: View, room: QRectF) -> None:
        """Draw the legend at the foot, and over it the alignment."""
        theme = ink.theme
        entries = [
            LegendEntry(tr("darker: a greater distance"), box_swatch(share_shade(theme, theme.earlier, 1))),
            LegendEntry(tr("keep or substitute"), _arrow_swatch(-1, -1)),
            LegendEntry(tr("delete⟪a letter⟫"), _arrow_swatch(0, -1)),
            LegendEntry(tr("insert⟪a letter⟫"), _arrow_swatch(-1, 0)),
            LegendEntry(tr("the way back"), line_swatch(theme.path, 2.5, Qt.PenStyle.SolidLine)),
        ]
        inner = room.adjusted(3 * _MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
        legend = Legend(entries, inner.width(), stacked=True)
        legend.draw(ink, inner.left(), inner.bottom() - legend.height)
        draw_alignment(ink, view, self.scene, inner.adjusted(0, 0, 0, -legend.height - _MARGIN))


def _arrow_swatch(right: int, down: int) -> Swatch:
    """Make the legend's sample of a back pointer that points in one direction."""
    half = QPointF(right, down) * _ARROW_SAMPLE / 2

    def draw(ink: Ink, centre: QPointF) -> None:
        ink.strokes([QLineF(centre - half, centre + half)], ink.theme.muted)
        ink.arrowhead(centre + half, centre - half, ink.theme.muted, size=6)

    return Swatch(_ARROW_SAMPLE, draw)
