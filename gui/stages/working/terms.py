"""The terms of a sum, a product or a maximum as a table, in as many columns as its height makes necessary."""

import math
from collections.abc import Sequence
from functools import cached_property, partial
from itertools import accumulate
from typing import NamedTuple

from PySide6.QtCore import QRectF

from algorithms.display.formats import percent_text
from algorithms.display.maths.boxes import Box
from algorithms.display.maths.breaking import cut_short
from algorithms.display.maths.equations import TypesetTerm
from algorithms.display.maths.tree import Math, Part, faint, prose, unstacked
from algorithms.display.rows import Row
from algorithms.display.working import Working
from algorithms.language import tr
from algorithms.steps.expressions import CHOOSING, MINIMISING
from algorithms.steps.quantities import Role
from gui.drawing.formulas import serif_size, set_line
from gui.drawing.lettering import SMALLEST_TEXT

_COLUMN_GAP = 26
_CHIP_GAP = 6
_LABEL_GAP = 14
_MARGIN = 7
"""Between the ends of a term and the frame that it may have."""
_LEADING = 4
_BAR = (40, 7)
_BAR_GAP = 6


class Look(NamedTuple):
    """How generously a working is set."""

    size: int
    """Of the equation."""
    small_size: int
    """Of its terms, and of the calculations that are written out under it."""
    stacks_equation: bool
    stacks_terms: bool
    has_remarks: bool
    """Whether the terms of a sum have their shares, and the winner of a maximum is named as such."""
    longest_label: int
    """A longer label may be cut short."""


class Table(NamedTuple):
    """The terms in their places, which are measured from the table's top left corner."""

    box: Box
    frames: list[QRectF]
    """They stand round the winners of a maximum, and round each thing that is counted."""
    shares: list[tuple[QRectF, float]]
    more: QRectF | None
    """Where it says what is folded away."""


class _Cell(NamedTuple):
    row: Row
    label: Math
    label_box: Box
    numbers: list[Box]
    """The factors, and last the value."""
    remark: Box


class Terms:
    """The terms of one working, measured once for all the ways to arrange them."""

    def __init__(self, working: Working, terms: Sequence[TypesetTerm], look: Look) -> None:
        """The `terms` are those of the working's rows, or of the first of them."""
        self._working = working
        self._look = look
        self._set = partial(set_line, size=serif_size(look.small_size), prose_size=SMALLEST_TEXT)
        self._factor_count = max(len(row.factors) for row in working.rows)
        self._cells = [self._cell(row, term) for row, term in zip(working.rows, terms, strict=False)]
        more = f"… {working.folded}  ›"
        self._more = self._set((Part(prose(more), Role.EARLIER),)) if working.folded else None
        columns = zip(*(cell.numbers for cell in self._cells), strict=True)
        self._number_widths = [max(box.width for box in column) for column in columns]
        self._label_width = max(cell.label_box.width for cell in self._cells)
        self._label_gap = _LABEL_GAP if self._label_width and self._factor_count else 0
        self._remark_width = max(cell.remark.width for cell in self._cells)
        if self._remark_width:
            has_shares = any(row.share is not None for row in working.rows)
            self._remark_width += _LABEL_GAP + (_BAR[0] + _BAR_GAP if has_shares else 0)
        boxes = [box for cell in self._cells for box in (cell.label_box, *cell.numbers)]
        self._ascent = max(box.ascent for box in boxes) + _LEADING / 2
        self._pitch = self._ascent + max(box.descent for box in boxes) + _LEADING / 2
        self._gap = _CHIP_GAP if working.in_words else _COLUMN_GAP - 2 * _MARGIN
        if working.in_words:
            self._ascent += _LEADING
            self._pitch += 2 * _LEADING

    def _cell(self, row: Row, term: TypesetTerm) -> _Cell:
        name, factors, value = term
        parts = [*factors, *[()] * (self._factor_count - len(factors)), value]
        numbers = [self._set(part if self._look.stacks_terms else unstacked(part)) for part in parts]
        if not self._working.in_words:
            name = faint(name)
        remark = self._remark(row) if self._look.has_remarks else ""
        return _Cell(row, name, self._set(name), numbers, self._set(faint(prose(remark))))

    def _remark(self, row: Row) -> str:
        if row.share is not None:
            return percent_text(row.share)
        if not row.best or self._working.operator not in CHOOSING:
            return ""
        if sum(other.best for other in self._working.rows) > 1:
            return tr("tied")
        return tr("smallest") if self._working.operator in MINIMISING else tr("largest")

    @property
    def _count(self) -> int:
        return len(self._cells) + (1 if self._more else 0)

    @cached_property
    def _rigid_width(self) -> float:
        """The width of a term without its label."""
        return 2 * _MARGIN + self._label_gap + sum(self._number_widths) + self._remark_width

    def _grid_within(self, width: float, height: float) -> tuple[int, int]:
        """How many rows and how many columns there is room for."""
        needed = self._rigid_width + min(self._label_width, self._look.longest_label)
        overhang = max(self._more.width + 2 * _MARGIN - needed, 0) if self._more else 0
        columns = int((width - overhang + self._gap) / (needed + self._gap))
        return max(int(height / self._pitch), 0), max(columns, 0)

    def capacity(self, width: float, height: float) -> int:
        """Return how many terms like these there is room for."""
        return math.prod(self._grid_within(width, height))

    def columns_within(self, width: float, height: float) -> int | None:
        """Return into how many columns the terms go, or None if they do not fit. Counted things fill rows first."""
        rows, columns = self._grid_within(width, height)
        if rows * columns < self._count:
            return None
        if self._working.in_words:
            rows = math.ceil(self._count / columns)
        return math.ceil(self._count / rows)

    def table(self, columns: int, width: float) -> Table:
        """Return the terms in so many columns. Labels are cut short if the `width` demands it."""
        rows = math.ceil(self._count / columns)
        room = (width + self._gap) / columns - self._gap
        if self._more and columns > 1:
            room = min(room, (width - self._more.width - 2 * _MARGIN) / (columns - 1) - self._gap)
        label_width = max(min(self._label_width, room - self._rigid_width), 0)
        cell_width = self._rigid_width + label_width
        placed = []
        frames = []
        shares = []
        rects = [self._rect(place, rows, columns, cell_width) for place in range(self._count)]
        for cell, rect in zip(self._cells, rects, strict=False):
            placed.append((rect.x(), rect.y() + self._ascent, self._line(cell, label_width)))
            if self._working.in_words:
                frames.append(rect.adjusted(0, _LEADING / 2, 0, -_LEADING / 2))
            elif cell.row.best:
                frames.append(rect)
            if cell.row.share is not None and self._look.has_remarks:
                left = rect.right() - _MARGIN - self._remark_width + _LABEL_GAP
                shares.append((QRectF(left, rect.y() + self._ascent - _BAR[1] - 1, *_BAR), cell.row.share))
        more = None
        if self._more:
            more = rects[-1]
            more.setWidth(self._more.width + 2 * _MARGIN)
            placed.append((more.x() + _MARGIN, more.y() + self._ascent, self._more))
        box = Box(max(rect.right() for rect in rects), 0, rows * self._pitch, placed)
        return Table(box, frames, shares, more)

    def _rect(self, place: int, rows: int, columns: int, cell_width: float) -> QRectF:
        """Terms are read downwards, like a sum on paper. What is folded away is told in the last column."""
        column, row = divmod(place, rows)
        if self._working.in_words:
            row, column = divmod(place, columns)
        return QRectF(column * (cell_width + self._gap), row * self._pitch, cell_width, self._pitch)

    def _line(self, cell: _Cell, label_width: float) -> Box:
        label_box = cell.label_box
        if label_box.width > label_width + 0.01:
            label_box = cut_short(cell.label, self._set, label_width)
        lefts = accumulate(self._number_widths, initial=_MARGIN + label_width + self._label_gap)
        # A lone number stands next to its label, or it would seem to belong to the next column's.
        is_lone = self._factor_count == 1 and not self._number_widths[-1] and not self._remark_width
        placed = [(_MARGIN + (label_width - label_box.width if is_lone else 0.0), 0.0, label_box)]
        placed += [(left, 0.0, box) for left, box in zip(lefts, cell.numbers, strict=False)]
        placed.append((self._rigid_width + label_width - _MARGIN - cell.remark.width, 0.0, cell.remark))
        return Box(self._rigid_width + label_width, self._ascent, self._pitch - self._ascent, placed)
