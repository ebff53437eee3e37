"""Where the parts of a working stand, in the largest type that fits, and how high it needs to be."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPointF

from algorithms.display.maths.boxes import Box
from algorithms.display.maths.breaking import broken
from algorithms.display.maths.spelling import from_line
from algorithms.display.working import Working
from gui.drawing.formulas import serif_size, set_line
from gui.stages.working.body import LINE_GAP, SIDE_GAP, Body, Formulas, Shelf, height_of
from gui.stages.working.terms import Look, Table

PADDING = 16
TOP = 9
_FOOT = 6
_CAPTION_SIZE = 14
_CAPTION_LINES = 3
_CAPTION_PITCH = 19
LOWEST = 110
USUAL = 150
"""Up to this height, a working is made higher before its type is made smaller."""
HIGHEST = 260
_HEIGHT_STEP = 5
_ENOUGH_ROWS = 5

_GENEROUS_LOOKS = (
    Look(21, 17, stacks_equation=True, stacks_terms=True, has_remarks=True, longest_label=330),
    Look(19, 16, stacks_equation=True, stacks_terms=True, has_remarks=True, longest_label=330),
)
_FULL_LOOKS = (
    *_GENEROUS_LOOKS,
    Look(19, 16, stacks_equation=True, stacks_terms=False, has_remarks=True, longest_label=330),
)
_COMPACT_LOOK = Look(17, 15, stacks_equation=True, stacks_terms=False, has_remarks=False, longest_label=330)
_LOOKS = (
    *_FULL_LOOKS,
    _COMPACT_LOOK._replace(has_remarks=True),
    _COMPACT_LOOK,
    Look(16, 14, stacks_equation=False, stacks_terms=False, has_remarks=False, longest_label=240),
)
_LAST_RESORT = Look(14, 13, stacks_equation=False, stacks_terms=False, has_remarks=False, longest_label=70)


class Layout(NamedTuple):
    """The boxes of a working, each with the place of its top left corner."""

    boxes: list[tuple[QPointF, Box]]
    table: tuple[QPointF, Table] | None
    is_whole: bool
    """False if something had to be left out."""


class Arranger:
    """Arranges one working in one width. The first line of its caption leaves `reserved` pixels free for a link."""

    def __init__(self, working: Working, width: float, reserved: float = 0) -> None:
        self._width = max(width - 2 * PADDING, 1)
        set_caption = partial(set_line, size=serif_size(_CAPTION_SIZE + 2), prose_size=_CAPTION_SIZE)
        self._caption = broken(from_line(working.caption), set_caption, self._width - reserved, _CAPTION_LINES)
        self._top = TOP + _CAPTION_PITCH * len(self._caption) + 1
        self._formulas = Formulas(working)
        self._looks = _LOOKS[1:] if working.folded else _LOOKS
        self._bodies: dict[Look, Body] = {}

    def _body(self, look: Look) -> Body:
        if not self._formulas.has_tall_terms:
            look = look._replace(stacks_terms=False)
        if look not in self._bodies:
            self._bodies[look] = Body(self._formulas, look, self._width)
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

    def capacity(self, height: float) -> int:
        """Return how many terms like those of the working fit into a height. If these are few, the type shrinks."""
        room = height - self._top - _FOOT
        capacity = self._body(_FULL_LOOKS[-1]).capacity(room)
        return capacity if capacity >= _ENOUGH_ROWS else self._body(_COMPACT_LOOK).capacity(room)

    def layout(self, height: float) -> Layout:
        """Return the working in the most generous look that fits the height."""
        room = height - self._top - _FOOT
        look = next((look for look in self._looks if self._body(look).fits(room)), _LAST_RESORT)
        body = self._body(look)
        shelves, table = body.shelves(room)
        boxes = []
        for number, line in enumerate(self._caption):
            baseline = TOP + _CAPTION_SIZE + number * _CAPTION_PITCH
            boxes.append((QPointF(PADDING, baseline - line.ascent), line))
        while len(shelves) > 1 and height_of(shelves) > room + _FOOT:
            shelves = shelves[:-1]
        placed = _placed(shelves, self._top, room)
        corner = next((corner for corner, box in placed if table and box is table.box), None)
        return Layout(boxes + placed, (corner, table) if table and corner is not None else None, body.fits(room))


def _placed(shelves: Sequence[Shelf], top: float, room: float) -> list[tuple[QPointF, Box]]:
    """Spread the shelves over the height. Formulas on one shelf share a baseline, if that makes it no higher."""
    spare = max(room - height_of(shelves), 0) / (len(shelves) + 1)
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
            x += box.width + SIDE_GAP
        y += height + LINE_GAP + spare
    return placed
