"""One table of the Model tab under its heading."""

from dataclasses import replace
from functools import lru_cache

from PySide6.QtWidgets import QLineEdit, QWidget

from algorithms.display.typesetting import Span
from algorithms.language import tr
from algorithms.steps.tables import Table
from gui.drawing.canvas import as_html
from gui.panels.controls import ElidedLabel, column, label, row
from gui.panels.model.arrangement import PIECE_GAP, TITLE_HEIGHT, Placed, table_height
from gui.panels.model.table_view import TALLEST_WIDGET, TableView
from gui.state.session import Session
from gui.state.view import View

_LONGEST_WITHOUT_SEARCH = 30
"""A list with more rows than this gets a search field."""
_SPARE_HEIGHT = 14
"""Where there is room, a table may take this much more, for a search field or a scroll bar."""


def _containing(table: Table, text: str) -> Table:
    """The table with only the rows whose label has all the words of the text."""
    words = text.casefold().replace("→", "->").split()
    return replace(table, rows=[row for row in table.rows if all(word in row[0].casefold() for word in words)])


class Section(QWidget):
    """A table under its heading. It has a grid for each of the pieces into which the table is broken."""

    def __init__(self, session: Session, placed: Placed, view: View) -> None:
        super().__init__()
        self.session = session
        self.grids = [TableView(session, piece, view.typesetter) for piece in placed.pieces]
        self._title = label()
        self._legend = ElidedLabel("muted")
        self._shown_heading: object = None
        self._placed = placed
        self.search = QLineEdit(placeholderText=tr("Find"), clearButtonEnabled=True)
        self.search.setAccessibleName(tr("Find"))
        self.search.setFixedWidth(90)
        self.search.textChanged.connect(lambda _: self.show_table(self._placed, session.view()))
        self._filtered = lru_cache(maxsize=1)(_containing)
        self._title.setMinimumHeight(TITLE_HEIGHT)
        arrange = row if placed.pieces[0].is_list else column
        heading = row(self._title, self._legend, self.search, spacing=8)
        self.setLayout(column(heading, arrange(*self.grids, spacing=PIECE_GAP), spacing=0))

    def show_table(self, placed: Placed, view: View) -> None:
        self._placed = placed
        pieces = placed.pieces
        first = pieces[0]
        is_searchable = first.is_list and not placed.is_whole and len(first.rows) > _LONGEST_WITHOUT_SEARCH
        self.search.setVisible(is_searchable)
        if is_searchable and self.search.text().strip():
            pieces = [self._filtered(first, self.search.text())]
        for grid, piece in zip(self.grids, pieces, strict=True):
            grid.show_table(piece, placed.row_height, view)
        heading = (placed, pieces[0], self.session.theme)
        if heading != self._shown_heading:
            self._shown_heading = heading
            self._show_heading(first)
            height = table_height(pieces, placed.row_height)
            self.setMinimumHeight(height if placed.is_whole else 0)
            self.setMaximumHeight(min(height + _SPARE_HEIGHT, TALLEST_WIDGET))

    def _show_heading(self, table: Table) -> None:
        self._title.setText(table.title)
        style = f"font-weight: bold; color: {self.session.theme.of(table.role).name()}"
        if style != self._title.styleSheet():
            self._title.setStyleSheet(style)
        legend = table.legend
        if self.grids[0].cells.is_transposed and table.transposed_legend:
            legend = table.transposed_legend
        self._legend.set_full_text(legend)
        self._legend.setToolTip(as_html([Span(legend)]))
