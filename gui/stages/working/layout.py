"""Where the parts of a working stand: the terms beside or under the equation, in the largest type that fits."""

import math
from collections.abc import Sequence
from functools import cached_property, partial
from typing import NamedTuple

from PySide6.QtCore import QPointF

from algorithms.display.maths.boxes import Box, under
from algorithms.display.maths.breaking import broken
from algorithms.display.maths.equations import TypesetTerm, equation, labelled_equation, term, where_equation
from algorithms.display.maths.spelling import from_line
from algorithms.display.maths.tree import Math, unstacked
from algorithms.display.working import Working
from algorithms.steps.expressions import Operator
from gui.drawing.formulas import serif_size, set_line
from gui.drawing.lettering import SMALLEST_TEXT
from gui.stages.working.terms import Look, Table, Terms

PADDING = 16
TOP = 9
_FOOT = 6
_CAPTION_SIZE = 14
_CAPTION_LINES = 3
_CAPTION_PITCH = 19
_LINE_GAP = 4
_SIDE_GAP = 30
_LONGEST_LABEL_UNDER_A_TERM = 24
LOWEST = 110
USUAL = 150
"""Up to this height, a working is made higher before its type is made smaller."""
HIGHEST = 260
_HEIGHT_STEP = 5

_GENEROUS_LOOKS = (
    Look(21, 17, stacks_equation=True, stacks_terms=True, has_remarks=True, longest_label=330),
    Look(19, 16, stacks_equation=True, stacks_terms=True, has_remarks=True, longest_label=330),
)
_FULL_LOOKS = (
    *_GENEROUS_LOOKS,
    Look(19, 16, stacks_equation=True, stacks_terms=False, has_remarks=True, longest_label=330),
)
_LOOKS = (
    *_FULL_LOOKS,
    Look(17, 15, stacks_equation=True, stacks_terms=False, has_remarks=False, longest_label=330),
    Look(16, 14, stacks_equation=False, stacks_terms=False, has_remarks=False, longest_label=240),
)
_LAST_RESORT = Look(14, 13, stacks_equation=False, stacks_terms=False, has_remarks=False, longest_label=70)


class Layout(NamedTuple):
    """The boxes of a working, each with the place of its top left corner."""

    boxes: list[tuple[QPointF, Box]]
    table: tuple[QPointF, Table] | None
    is_whole: bool
    """False if something had to be left out."""


Shelf = list[Box]
"""Boxes that stand side by side, each in the middle of the height of the tallest."""


class Arranger:
    """Arranges one working in one width. The first line of its caption leaves `reserved` pixels free for a link."""

    def __init__(self, working: Working, width: float, reserved: float = 0) -> None:
        self._width = max(width - 2 * PADDING, 1)
        set_caption = partial(set_line, size=serif_size(_CAPTION_SIZE + 2), prose_size=_CAPTION_SIZE)
        self._caption = broken(from_line(working.caption), set_caption, self._width - reserved, _CAPTION_LINES)
        self._top = TOP + _CAPTION_PITCH * len(self._caption) + 1
        self._formulas = _Formulas(working)
        self._bodies: dict[Look, _Body] = {}

    def _body(self, look: Look) -> "_Body":
        if look not in self._bodies:
            self._bodies[look] = _Body(self._formulas, look, self._width)
        return self._bodies[look]

    def needed_height(self) -> int:
        """Return the least height in which the whole working looks well."""
        for looks, limit in ((_GENEROUS_LOOKS, USUAL), (_FULL_LOOKS, USUAL), (_LOOKS, HIGHEST)):
            if self._fits(limit, looks):
                least = USUAL if looks is _LOOKS else LOWEST
                return next(height for height in range(least, limit + 1, _HEIGHT_STEP) if self._fits(height, looks))
        return HIGHEST

    def _fits(self, height: float, looks: Sequence[Look]) -> bool:
        return any(self._body(look).fits(height - self._top - _FOOT) for look in looks)

    def layout(self, height: float) -> Layout:
        """Return the working in the most generous look that fits the height."""
        room = height - self._top - _FOOT
        look = next((look for look in _LOOKS if self._body(look).fits(room)), _LAST_RESORT)
        body = self._body(look)
        shelves, table = body.shelves(room)
        boxes = []
        for number, line in enumerate(self._caption):
            baseline = TOP + _CAPTION_SIZE + number * _CAPTION_PITCH
            boxes.append((QPointF(PADDING, baseline - line.ascent), line))
        while len(shelves) > 1 and _height_of(shelves) > room + _FOOT:
            shelves = shelves[:-1]
        placed = _placed(shelves, self._top, room)
        corner = next((corner for corner, box in placed if table and box is table.box), None)
        return Layout(boxes + placed, (corner, table) if table and corner is not None else None, body.fits(room))


class _Formulas:
    """The mathematics of a working, which is the same in every look."""

    def __init__(self, working: Working) -> None:
        self.working = working
        self.remarks = [where_equation(nested) for nested in working.where]
        """The calculations that are written out, and the note of a question."""
        if working.note:
            self.remarks.append(from_line(working.note))

    @cached_property
    def equation(self) -> Math:
        return equation(self.working)

    @cached_property
    def terms(self) -> list[TypesetTerm]:
        return [term(self.working, row) for row in self.working.rows]

    @cached_property
    def with_terms(self) -> Math:
        """A few terms that are single numbers may stand in the equation itself, each over its label."""
        working = self.working
        if working.folded or working.operator not in (Operator.SUM, Operator.PRODUCT) or working.base:
            return ()
        for row in working.rows:
            if len(row.factors) > 1 or row.value or len(row.label) > _LONGEST_LABEL_UNDER_A_TERM:
                return ()
        return labelled_equation(working) if working.rows else ()


class _Body:
    """All that stands under the caption, in one look."""

    def __init__(self, formulas: _Formulas, look: Look, width: float) -> None:
        self._formulas = formulas
        self._look = look
        self._width = width
        set_equation = partial(set_line, size=serif_size(look.size))
        inline = self._stacked(formulas.with_terms)
        box = set_equation(inline) if inline else None
        self._has_table = bool(formulas.working.rows) and (box is None or box.width > width)
        if box is None or self._has_table:
            box = under(broken(self._stacked(formulas.equation), set_equation, width), _LINE_GAP)
        self._equation = box
        self._shelves = _shelved([*([] if self._has_table else [box]), *self._remarks()], width)

    def _stacked(self, math: Math) -> Math:
        return math if self._look.stacks_equation else unstacked(math)

    def _remarks(self) -> list[Box]:
        set_remark = partial(set_line, size=serif_size(self._look.small_size), prose_size=SMALLEST_TEXT)
        remarks = [broken(self._stacked(remark), set_remark, self._width) for remark in self._formulas.remarks]
        return [line for lines in remarks for line in _as_lines(lines, self._width)]

    @cached_property
    def _terms(self) -> Terms:
        return Terms(self._formulas.working, self._formulas.terms, self._look)

    def _table_place(self, height: float) -> tuple[bool, int] | None:
        """Whether the table stands beside the equation, and in how many columns. None if it fits nowhere."""
        if self._shelves:
            height -= _height_of(self._shelves) + _LINE_GAP
        if self._equation.height > height:
            return None
        if columns := self._terms.columns_within(self._width_beside, height):
            return True, columns
        if columns := self._terms.columns_within(self._width, height - self._equation.height - _LINE_GAP):
            return False, columns
        return None

    @property
    def _width_beside(self) -> float:
        return self._width - self._equation.width - _SIDE_GAP

    def fits(self, height: float) -> bool:
        if self._has_table:
            return self._table_place(height) is not None
        return _height_of(self._shelves) <= height

    def shelves(self, height: float) -> tuple[list[Shelf], Table | None]:
        """Return the boxes from top to bottom, and the table of terms if it is among them."""
        if not self._has_table:
            return self._shelves, None
        place = self._table_place(height)
        if place is None:
            return [[self._equation], *self._shelves], None
        is_beside, columns = place
        table = self._terms.table(columns, self._width_beside if is_beside else self._width)
        first = [[self._equation, table.box]] if is_beside else [[self._equation], [table.box]]
        return first + self._shelves, table


def _as_lines(lines: list[Box], width: float) -> list[Box]:
    """The lines of a broken remark each take the whole width, so that nothing else comes between them."""
    return lines if len(lines) == 1 else [line._replace(width=width) for line in lines]


def _shelved(boxes: Sequence[Box], width: float) -> list[Shelf]:
    """Put boxes side by side as long as there is room."""
    shelves: list[Shelf] = []
    used = math.inf
    for box in boxes:
        if used + box.width > width:
            shelves.append([])
            used = 0
        shelves[-1].append(box)
        used += box.width + _SIDE_GAP
    return shelves


def _height_of(shelves: Sequence[Shelf]) -> float:
    return sum(max(box.height for box in shelf) + _LINE_GAP for shelf in shelves) - _LINE_GAP


def _placed(shelves: Sequence[Shelf], top: float, room: float) -> list[tuple[QPointF, Box]]:
    """Spread the shelves over the height. Formulas on one shelf share a baseline, if that makes it no higher."""
    spare = max(room - _height_of(shelves), 0) / (len(shelves) + 1)
    placed = []
    y = top + spare
    for shelf in shelves:
        height = max(box.height for box in shelf)
        ascent = max(box.ascent for box in shelf)
        shares_baseline = all(box.ascent for box in shelf) and ascent + max(box.descent for box in shelf) <= height + 4
        x = float(PADDING)
        for box in shelf:
            offset = ascent - box.ascent if shares_baseline else (height - box.height) / 2
            placed.append((QPointF(x, y + offset), box))
            x += box.width + _SIDE_GAP
        y += height + _LINE_GAP + spare
    return placed
