"""The stage of the table picture: a few tables side by side, each plain or shaded."""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any, Self

from PySide6.QtCore import QPointF, QRectF

from algorithms.display.typesetting import Typesetter
from algorithms.scenes.tables import HeatMap, TablesScene
from algorithms.steps.expressions import Ref
from algorithms.steps.tables import Label, Table
from gui.drawing.cells import cell_width, draw_cell
from gui.drawing.ink import Hit, Ink
from gui.stages.registry import stage_for
from gui.stages.stage import Scroll, Stage
from gui.stages.tables.fitting import BLOCK_GAP, ROOMY_ROW, Pane, fitted
from gui.stages.tables.grid import (
    HEADER_HEIGHT,
    LABEL_SIZE,
    NARROWEST_GUTTER,
    TITLE_HEIGHT,
    Grid,
    LabelWidths,
    draw_title,
)
from gui.stages.tables.panes import Size, arrange
from gui.stages.tables.shading import draw_shaded_cells, full_shades, share_of
from gui.state.view import View

_NARROWEST_COLUMN = 32
_WIDEST_HEADING = 150
_ROOMY_SHADED_COLUMN = 58
_SMALLEST_SHADED_CELL = Size(26, 16)
_LONGEST_TURNED_HEADING = 80
_WIDEST_SHADED_GUTTER = 120
_PATHS_SHARE = 0.42
"""The share of the height that the curves of the watched cells get."""


class TablesStage(Stage[TablesScene]):
    """A table that does not fit scrolls, and follows the current step."""

    def __init__(self, scene: TablesScene) -> None:
        super().__init__(scene)
        self._across: dict[tuple[int, int, str], Scroll] = {}
        self._down: dict[tuple[int, Label], Scroll] = {}
        """Tables with the same rows scroll up and down together."""
        self._scrolls_in_view: list[tuple[Scroll, Scroll]] = []
        self._paths: Stage[Any] | None = None
        """The stage of the curves. It is made when they are first shown, since plots are slow to import."""
        self._cell = lru_cache(maxsize=4096)(_look_up)
        self._label_widths = lru_cache(maxsize=16)(LabelWidths.of)
        self._full_shades = lru_cache(maxsize=16)(full_shades)
        self._number_widths: dict[tuple[Table, Typesetter], float] = {}

    def take_over(self, old: Self) -> None:
        self.zoom = old.zoom
        self._across = old._across
        self._down = old._down

    def reset_zoom(self) -> None:
        super().reset_zoom()
        if self._paths:
            self._paths.reset_zoom()

    @property
    def scrolls_down(self) -> bool:
        return any(down.needed for _, down in self._scrolls_in_view)

    def pan(self, right: float, down: float) -> None:
        for scroll in {across for across, _ in self._scrolls_in_view}:
            scroll.move(right / self.scale)
        for scroll in {vertical for _, vertical in self._scrolls_in_view}:
            scroll.move(down / self.scale)

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        if self.scene.paths and view.watched:
            self._paths = self._paths or stage_for(self.scene.paths)
            self._paths.following = self.following
            with ink.frame(y=height * (1 - _PATHS_SHARE)):
                self._paths.draw(ink, view, width, height * _PATHS_SHARE)
            height *= 1 - _PATHS_SHARE
        room = Size(width - 6, height - 8)
        panes = fitted(self._measure(view), room)
        # A heat map zooms by the size of its cells, so that more of them show their numbers and labels.
        is_shaded = any(pane.heat for pane in panes)
        scale, rects = arrange([pane.size for pane in panes], room, zoom=1 if is_shaded else self.zoom)
        self.scale *= scale
        self._scrolls_in_view = []
        for place, (pane, rect) in enumerate(zip(panes, rects, strict=True)):
            with ink.frame(x=rect.x() * scale, y=rect.y() * scale, scale=scale):
                self._draw_table(ink, view, place, pane, Size(rect.width(), rect.height()))

    def _measure(self, view: View) -> list[Pane]:
        contents = self.scene.tables(view.index)
        tables = [content.table if isinstance(content, HeatMap) else content for content in contents]
        panes = []
        for content, table in zip(contents, tables, strict=True):
            labels = self._label_widths(table)
            if isinstance(content, HeatMap):
                labels = LabelWidths(
                    min(labels.gutter, _WIDEST_SHADED_GUTTER), min(labels.heading, _LONGEST_TURNED_HEADING)
                )
                cell = Size(max(_ROOMY_SHADED_COLUMN, labels.heading + 5), ROOMY_ROW)
                panes.append(Pane(table, content, labels, cell, cell.width))
            else:
                heading = min(labels.heading + 6, _WIDEST_HEADING)
                number_width = max(self._number_width(table, view), _NARROWEST_COLUMN)
                cell = Size(max(number_width, heading), ROOMY_ROW)
                panes.append(Pane(table, None, labels, cell, number_width))
        return panes

    def _number_width(self, table: Table, view: View) -> float:
        key = (table, view.typesetter)
        if key not in self._number_widths:
            self._number_widths[key] = cell_width(table, view, LABEL_SIZE)
        return self._number_widths[key]

    def _draw_table(self, ink: Ink, view: View, place: int, pane: Pane, room: Size) -> None:
        table = pane.table
        current = table.locate(view.current)
        used = (table.locate(ref.quantity) for ref in view.working.refs)
        lit = current or next(filter(None, used), None)
        heading = self.scene.column(view.index) if self.scene.column else None
        marked = table.columns.index(heading) if heading in table.columns else None
        across = self._across.setdefault((place, len(table.columns), table.columns[0]), Scroll())
        down = self._down.setdefault((len(table.rows), table.rows[0]), Scroll())
        self._scrolls_in_view.append((across, down))
        if current or place == 0:
            self.across = across
            self.down = down
        draw_title(ink, table, room.width)
        if pane.blocks == 1 or self.zoom > 1:
            grids = [self._scrolled_grid(pane, room, across, down, lit, marked)]
        else:
            across.fit(0, 0)
            down.fit(0, 0)
            grids = _blocks(pane)
        for block, grid in enumerate(grids):
            with ink.frame(x=block * (pane.block_width + BLOCK_GAP)):
                self._draw_grid(ink, view, grid, pane.heat, lit, marked)

    def _draw_grid(
        self, ink: Ink, view: View, grid: Grid, heat: HeatMap | None, lit: tuple[int, int] | None, marked: int | None
    ) -> None:
        if marked is not None and marked in grid.columns:
            left = grid.cell(0, marked).left() - 1
            frame = QRectF(left, TITLE_HEIGHT, grid.cell_width + 2, grid.header + grid.body.height() + 1)
            ink.box(frame, ink.theme.raised, ink.theme.text)
        lit_row, lit_column = lit or (None, None)
        name = (grid.table.title, grid.rows.start)
        draw_headings = partial(grid.draw_column_labels, ink, strong_columns={lit_column, marked})
        self.kept.draw(ink, view, ("headings", name), (grid, lit_column, marked), draw_headings)
        self.kept.draw(ink, view, ("labels", name), (grid, lit_row), partial(grid.draw_row_labels, ink, lit_row))
        if heat:
            draw_shaded_cells(ink, view, grid, heat)
            ink.hit_cells(grid.body, partial(self._hit_at, grid))
        else:
            self._draw_plain_cells(ink, view, grid)

    def _scrolled_grid(
        self, pane: Pane, room: Size, across: Scroll, down: Scroll, lit: tuple[int, int] | None, marked: int | None
    ) -> Grid:
        """Fit a table into its room, and at a new step scroll to the `marked` column and the `lit` cell."""
        table = pane.table
        gutter = max(min(pane.labels.gutter, room.width - pane.cell.width), NARROWEST_GUTTER)
        header = pane.header
        width, height = pane.cell
        if pane.heat:  # Its cells stretch or shrink to fill the room.
            width = max(_SMALLEST_SHADED_CELL.width, (room.width - gutter) / len(table.columns)) * self.zoom
            if pane.labels.heading + 4 > width:
                header = max(pane.labels.heading + 8, HEADER_HEIGHT + 1)
            free_height = room.height - TITLE_HEIGHT - header
            height = max(_SMALLEST_SHADED_CELL.height, free_height / len(table.rows)) * self.zoom
        across.fit_items(width, len(table.columns), room.width - gutter)
        down.fit_items(height, len(table.rows), room.height - TITLE_HEIGHT - header)
        if self.following and marked is not None:
            across.reveal((marked - 1) * width, (marked + 1) * width)
        if self.following and lit:
            down.reveal_item(lit[0], height)
            across.reveal_item(lit[1], width)
        rows = down.items_in_view(height, len(table.rows))
        columns = across.items_in_view(width, len(table.columns))
        return Grid(table, gutter, header, width, height, rows, columns)

    def _draw_plain_cells(self, ink: Ink, view: View, grid: Grid) -> None:
        """A cell is empty until its step. In practice it shows what the student has entered."""
        for row in grid.rows:
            cells = [self._cell(grid.table, row, column, view.typesetter) for column in grid.columns]
            known = [step is None or step <= view.index or ref.quantity == view.current for ref, step, _ in cells]
            lit = [ref.quantity in view.sources or ref.quantity == view.current for ref, _, _ in cells]
            draw_row = partial(self._draw_plain_row, ink, view, grid, row, known)
            self.kept.draw(ink, view, (grid.table.title, row), (grid, known, lit), draw_row)

    def _draw_plain_row(self, ink: Ink, view: View, grid: Grid, row: int, known: Sequence[bool]) -> None:
        table = grid.table
        full = self._full_shades(table)
        for column, is_known in zip(grid.columns, known, strict=True):
            ref, step, text = self._cell(table, row, column, view.typesetter)
            if not is_known:
                text = view.entered(ref.quantity)
            rect = grid.cell(row, column)
            share = share_of(ref, full, view) if is_known else 0
            draw_cell(ink, rect, ref, text, table.role, view, zeros=table.zeros, share=share)
            if step is not None or ref.value:
                ink.add(Hit(rect, ref, watch=self.scene.paths is not None))

    def _hit_at(self, grid: Grid, point: QPointF) -> Hit | None:
        place = grid.cell_at(point)
        if place is None:
            return None
        return Hit(grid.cell(*place), grid.table.cell(*place), watch=self.scene.paths is not None)


def _blocks(pane: Pane) -> list[Grid]:
    """Return the blocks of a table that shows whole."""
    rows = range(len(pane.table.rows))
    columns = range(len(pane.table.columns))
    return [
        Grid(pane.table, pane.labels.gutter, pane.header, *pane.cell, rows[first : first + pane.block_rows], columns)
        for first in rows[:: pane.block_rows]
    ]


def _look_up(table: Table, row: int, column: int, typesetter: Typesetter) -> tuple[Ref, int | None, str]:
    """Return a cell's number, the step that computes it, and its text."""
    ref = table.cell(row, column)
    return ref, typesetter.run.find(ref.quantity), typesetter.text(ref)
