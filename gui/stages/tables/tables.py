"""Tables that fill step by step: counts on the left, and what is made of them on the right."""

from functools import lru_cache

from PySide6.QtCore import QRectF

from algorithms.display.typesetting import Typesetter
from algorithms.scenes.tables import TablesScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from algorithms.steps.tables import Label, Table
from gui.drawing.cells import cell_width, draw_cell
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.drawing.view import View
from gui.stages.stage import Scroll, Stage
from gui.stages.tables.panes import arrange

_TITLE, _HEADER, _SIZE, _PITCH, _TIGHT_PITCH = 26, 22, 12, 26, 19


class TablesStage(Stage[TablesScene]):
    def __init__(self, scene: TablesScene) -> None:
        super().__init__(scene)
        self._across: dict[Table, Scroll] = {}
        self._down: dict[tuple[int, Label], Scroll] = {}
        """Tables with the same rows scroll up and down together."""
        self._pitch: float = _PITCH
        self._measured: dict[tuple[Table, Typesetter], tuple[float, float]] = {}
        self._cell = lru_cache(maxsize=4096)(self._look_up)

    def _look_up(self, table: Table, row: int, column: int, typesetter: Typesetter) -> tuple[Ref, int | None, str]:
        ref = table.cell(row, column)
        return ref, typesetter.run.find(ref.quantity), typesetter.text(ref)

    def _measure(self, table: Table, view: View) -> tuple[float, float]:
        """The widths of the row labels and of a column."""
        if (key := (table, view.typesetter)) not in self._measured:
            longest = sorted(table.rows[:2000], key=lambda row: len(shown(*row)))[-5:]
            gutter = min(max(text_width(shown(*row), _SIZE, True) for row in longest), 190) + 12
            head = max(text_width(shown(name), _SIZE - 1, True) for name in table.columns[:200]) + 6
            self._measured[key] = max(gutter, 34), max(cell_width(table, view, _SIZE), min(head, 80), 32)
        return self._measured[key]

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        tables = self.scene.tables(view.index)
        longest = max(len(table.rows) for table in tables)
        self._pitch = max(_TIGHT_PITCH, min((height - 8 - _TITLE - _HEADER) / longest, _PITCH))
        wanted = [
            (gutter + column * len(table.columns), _TITLE + _HEADER + self._pitch * len(table.rows))
            for table in tables
            for gutter, column in [self._measure(table, view)]
        ]
        scale, panes = arrange(wanted, (width - 6, height - 8), self.zoom)
        self.scale *= scale
        for table, pane in zip(tables, panes, strict=True):
            with ink.frame(x=pane.x() * scale, y=pane.y() * scale, scale=scale):
                self._table(ink, view, table, pane.width(), pane.height())

    def _table(self, ink: Ink, view: View, table: Table, width: float, height: float) -> None:
        theme, (gutter, column_width) = ink.theme, self._measure(table, view)
        gutter = max(min(gutter, width - column_width), 34)
        top, pitch = _TITLE + _HEADER, self._pitch
        columns, rows = max(1, int((width - gutter + 0.01) / column_width)), max(1, int((height - top + 0.01) / pitch))
        across = self._across.setdefault(table, Scroll())
        down = self._down.setdefault((len(table.rows), table.rows[0]), Scroll())
        across.fit(column_width * len(table.columns), column_width * columns)
        down.fit(pitch * len(table.rows), pitch * rows)
        current = table.locate(view.current)
        if current or table is self.scene.tables(view.index)[0]:
            self.across, self.down = across, down
        lit = current or next(filter(None, (table.locate(ref.quantity) for ref in view.working.refs)), None)
        marked = self.scene.column(view.index) if self.scene.column else None
        if self.following and marked in table.columns:
            place = table.columns.index(marked)
            across.reveal((place - 1) * column_width, (place + 1) * column_width)
        if self.following and lit:
            down.reveal(lit[0] * pitch, (lit[0] + 1) * pitch)
            across.reveal(lit[1] * column_width, (lit[1] + 1) * column_width)
        used = ink.text(0, _TITLE / 2, table.title, 14, theme.of(table.role), bold=True, fit=width)
        if used + 10 + text_width(table.legend, 12) <= width + 4:
            ink.text(used + 10, _TITLE / 2, table.legend, 12, theme.muted)
        first_row, first_column = round(down.offset / pitch), round(across.offset / column_width)
        shown_columns = list(enumerate(range(first_column, min(first_column + columns, len(table.columns)))))
        for place, column in shown_columns:
            x, bold = (
                gutter + (place + 0.5) * column_width,
                bool(lit and lit[1] == column) or table.columns[column] == marked,
            )
            if table.columns[column] == marked:
                height_shown = _HEADER + pitch * min(rows, len(table.rows) - first_row)
                ink.box(
                    QRectF(x - column_width / 2 - 1, _TITLE, column_width + 2, height_shown + 1),
                    theme.raised,
                    theme.text,
                )
            colour = theme.text if bold else theme.muted
            ink.text(
                x,
                _TITLE + _HEADER / 2,
                shown(table.columns[column]),
                _SIZE - 1,
                colour,
                Align.CENTRE,
                bold,
                column_width - 3,
            )
        for down_place, row in enumerate(range(first_row, min(first_row + rows, len(table.rows)))):
            y, bold = top + down_place * pitch, bool(lit and lit[0] == row)
            colour = theme.text if bold else theme.muted
            ink.text(
                gutter - 8, y + pitch / 2, shown(*table.rows[row]) or "∗", _SIZE, colour, Align.RIGHT, bold, gutter - 9
            )
            for place, column in shown_columns:
                ref, index, text = self._cell(table, row, column, view.typesetter)
                rect = QRectF(gutter + place * column_width, y, column_width, pitch)
                known = index is None or index <= view.index or ref.quantity == view.current
                draw_cell(
                    ink, rect, ref, text if known else view.entered(ref.quantity), table.role, view, _SIZE, table.zeros
                )
                if index is not None or ref.value:
                    ink.hit(rect, ref)
