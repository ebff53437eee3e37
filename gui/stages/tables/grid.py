"""The geometry of one table, and its title and labels. Plain and shaded tables share it."""

from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF

from algorithms.language import tr
from algorithms.steps.quantities import shown
from algorithms.steps.tables import Label, Table
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width

TITLE_HEIGHT = 24
HEADER_HEIGHT = 22
LABEL_SIZE = SMALLEST_TEXT
NARROWEST_GUTTER = 34
_WIDEST_GUTTER = 280
_MEASURED_ROWS = 2000
_MEASURED_COLUMNS = 200
_SMALLEST_LABELLED = 14
"""Rows and columns that are narrower than this lose their labels."""


class LabelWidths(NamedTuple):
    gutter: float
    """The room for the labels of the rows."""
    heading: float
    """The width of the longest label of a column."""

    @staticmethod
    def of(table: Table) -> "LabelWidths":
        labels = sorted((_row_label(table, row) for row in table.rows[:_MEASURED_ROWS]), key=len)
        widest_label = max(text_width(label, LABEL_SIZE, bold=True) for label in labels[-5:])
        headings = (shown(name) for name in table.columns[:_MEASURED_COLUMNS])
        heading = max(text_width(text, LABEL_SIZE, bold=True) for text in headings)
        return LabelWidths(max(min(widest_label, _WIDEST_GUTTER) + 12, NARROWEST_GUTTER), heading)


@dataclass(frozen=True)
class Grid:
    """Where the cells of a table lie that are in view."""

    table: Table
    gutter: float
    header: float
    """The room for the labels of the columns. If it is more than a line, they are turned upright."""
    cell_width: float
    cell_height: float
    rows: range
    columns: range

    @property
    def body(self) -> QRectF:
        """The rectangle of all cells in view."""
        width = self.cell_width * len(self.columns)
        return QRectF(self.gutter, TITLE_HEIGHT + self.header, width, self.cell_height * len(self.rows))

    def cell(self, row: int, column: int) -> QRectF:
        x = self.gutter + (column - self.columns.start) * self.cell_width
        y = TITLE_HEIGHT + self.header + (row - self.rows.start) * self.cell_height
        return QRectF(x, y, self.cell_width, self.cell_height)

    def shows(self, row: int, column: int) -> bool:
        return row in self.rows and column in self.columns

    def cell_at(self, point: QPointF) -> tuple[int, int] | None:
        offset = point - self.body.topLeft()
        row = self.rows.start + int(offset.y() / self.cell_height)
        column = self.columns.start + int(offset.x() / self.cell_width)
        return (row, column) if self.shows(row, column) else None

    def draw_row_labels(self, ink: Ink, strong_row: int | None) -> None:
        if self.cell_height < _SMALLEST_LABELLED:
            return
        for row in self.rows:
            y = self.cell(row, 0).center().y()
            text = _row_label(self.table, self.table.rows[row])
            is_strong = row == strong_row
            colour = ink.theme.text if is_strong else ink.theme.muted
            ink.text(self.gutter - 8, y, text, LABEL_SIZE, colour, Align.RIGHT, bold=is_strong, fit=self.gutter - 9)

    def draw_column_labels(self, ink: Ink, strong_columns: set[int | None]) -> None:
        if self.cell_width < _SMALLEST_LABELLED:
            return
        for column in self.columns:
            x = self.cell(0, column).center().x()
            text = shown(self.table.columns[column])
            is_strong = column in strong_columns
            colour = ink.theme.text if is_strong else ink.theme.muted
            if self.header > HEADER_HEIGHT:
                with ink.frame(x=x, y=self.body.top() - 4, upright=True):
                    ink.text(0, 0, text, LABEL_SIZE, colour, bold=is_strong, fit=self.header - 8)
            else:
                y = TITLE_HEIGHT + HEADER_HEIGHT / 2
                ink.text(x, y, text, LABEL_SIZE, colour, Align.CENTRE, bold=is_strong, fit=self.cell_width - 3)


def _row_label(table: Table, row: Label) -> str:
    """Among the rows of contexts, the one without a label is that of the empty context."""
    if row:
        return shown(*row)
    return tr("any ⟪context⟫") if len(table.rows) > 1 else "∗"


def title_width(table: Table) -> float:
    return text_width(table.title, LABEL_SIZE, bold=True)


def draw_title(ink: Ink, table: Table, width: float) -> None:
    """Draw the title, and after it what the numbers mean, if that fits."""
    used = ink.text(0, TITLE_HEIGHT / 2, table.title, LABEL_SIZE, ink.theme.of(table.role), bold=True, fit=width)
    if used + 10 + text_width(table.legend, LABEL_SIZE) <= width + 4:
        ink.text(used + 10, TITLE_HEIGHT / 2, table.legend, LABEL_SIZE, ink.theme.muted)
