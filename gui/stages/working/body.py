"""What stands under the caption: the equation, its terms beside or under it, and what is written out."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import NamedTuple

from algorithms.display.maths.boxes import Box, under
from algorithms.display.maths.breaking import broken
from algorithms.display.maths.equations import (
    TypesetTerm,
    choice,
    equation,
    labelled_equation,
    term,
    where_equation,
    with_choice,
)
from algorithms.display.maths.spelling import from_line
from algorithms.display.maths.tree import Math, is_tall, unstacked
from algorithms.display.working import Working
from algorithms.steps.expressions import Operator
from gui.drawing.formulas import serif_size, set_line
from gui.drawing.lettering import SMALLEST_TEXT
from gui.stages.working.terms import Look, Table, Terms

LINE_GAP = 4
SIDE_GAP = 30
_LONGEST_LABEL_UNDER_A_TERM = 24
_FEW_TERMS = 4
_FAR_TOO_WIDE = 1.2
Shelf = list[Box]
"""Boxes that stand side by side, each in the middle of the height of the tallest."""


class Formulas:
    """The mathematics of a working, which is the same in every look."""

    def __init__(self, working: Working) -> None:
        self.working = working
        self.remarks = [where_equation(nested) for nested in working.where]
        """The calculations that are written out, and the note of a question."""
        self.widths_per_size: dict[bool, float] = {}
        """The width of `with_terms` for each pixel of its type, with stacked fractions and without."""
        if working.note:
            self.remarks.append(from_line(working.note))

    @cached_property
    def equation(self) -> Math:
        return equation(self.working)

    @cached_property
    def terms(self) -> list[TypesetTerm]:
        return [term(self.working, row) for row in self.working.rows]

    @cached_property
    def has_tall_terms(self) -> bool:
        return any(is_tall(part) for term in self.terms for part in (*term.factors, term.value))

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


class _Room(NamedTuple):
    """A place for the table of terms, and the form of the equation that leaves it free."""

    equation: Box
    width: float
    height: float
    is_beside: bool


class Body:
    """All that stands under the caption, in one look."""

    def __init__(self, formulas: Formulas, look: Look, width: float) -> None:
        self._formulas = formulas
        self._look = look
        self._width = width
        self._set_equation = partial(set_line, size=serif_size(look.size))
        box = self._equation_with_terms()
        self._has_table = bool(formulas.working.rows) and (box is None or box.width > width)
        if box is None or self._has_table:
            whole = self._stacked(with_choice(formulas.equation, formulas.working))
            box = under(broken(whole, self._set_equation, width), LINE_GAP)
        self._equation = box
        self._shelves = _shelved([*([] if self._has_table else [box]), *self._remarks()], width)

    def _equation_with_terms(self) -> Box | None:
        """It is not set again in smaller type if it is known to be far too wide for that too."""
        formulas = self._formulas
        look = self._look
        width_per_size = formulas.widths_per_size.get(look.stacks_equation, 0)
        if not formulas.with_terms or width_per_size * look.size > self._width * _FAR_TOO_WIDE:
            return None
        box = self._set_equation(self._stacked(formulas.with_terms))
        formulas.widths_per_size.setdefault(look.stacks_equation, box.width / look.size)
        return box

    def _stacked(self, math: Math) -> Math:
        return math if self._look.stacks_equation else unstacked(math)

    def _remarks(self) -> list[Box]:
        set_remark = partial(set_line, size=serif_size(self._look.small_size), prose_size=SMALLEST_TEXT)
        remarks = [broken(self._stacked(remark), set_remark, self._width) for remark in self._formulas.remarks]
        return [line for lines in remarks for line in _as_lines(lines, self._width)]

    @cached_property
    def _terms(self) -> Terms:
        return Terms(self._formulas.working, self._formulas.terms, self._look)

    @cached_property
    def _first_term(self) -> Terms:
        return Terms(self._formulas.working, self._formulas.terms[:1], self._look)

    @cached_property
    def _equation_over_choice(self) -> Box:
        """This narrower form leaves more room for the terms."""
        lines = [self._stacked(self._formulas.equation), choice(self._formulas.working)]
        return under([self._set_equation(line) for line in lines], LINE_GAP)

    def _table_rooms(self, height: float) -> Iterator[_Room]:
        """Where the table of terms might stand: beside the equation, or else under it."""
        if self._shelves:
            height -= height_of(self._shelves) + LINE_GAP
        if self._equation.height > height:
            return
        yield self._room_beside(self._equation, height)
        if self._formulas.working.choice and self._equation_over_choice.height <= height:
            yield self._room_beside(self._equation_over_choice, height)
        yield _Room(self._equation, self._width, height - self._equation.height - LINE_GAP, is_beside=False)

    def _room_beside(self, equation: Box, height: float) -> _Room:
        return _Room(equation, self._width - equation.width - SIDE_GAP, height, is_beside=True)

    def _table_place(self, height: float) -> tuple[_Room, int] | None:
        """Where the table stands, and in how many columns. None if it fits nowhere."""
        for room in self._table_rooms(height):
            if self._may_fit(room) and (columns := self._terms.columns_within(room.width, room.height)):
                return room, columns
        return None

    def _may_fit(self, room: _Room) -> bool:
        """Many terms are not typeset for a room in which they would not fit even if none were larger than the first."""
        count = len(self._formulas.terms)
        return count <= _FEW_TERMS or self._first_term.capacity(room.width, room.height) >= count

    def capacity(self, height: float) -> int:
        return max((self._terms.capacity(room.width, room.height) for room in self._table_rooms(height)), default=0)

    def fits(self, height: float) -> bool:
        if self._has_table:
            return self._table_place(height) is not None
        return height_of(self._shelves) <= height

    def shelves(self, height: float) -> tuple[list[Shelf], Table | None]:
        """Return the boxes from top to bottom, and the table of terms if it is among them."""
        if not self._has_table:
            return self._shelves, None
        place = self._table_place(height)
        if place is None:
            return [[self._equation], *self._shelves], None
        room, columns = place
        table = self._terms.table(columns, room.width)
        first = [[room.equation, table.box]] if room.is_beside else [[room.equation], [table.box]]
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
        used += box.width + SIDE_GAP
    return shelves


def height_of(shelves: Sequence[Shelf]) -> float:
    return sum(max(box.height for box in shelf) + LINE_GAP for shelf in shelves) - LINE_GAP
