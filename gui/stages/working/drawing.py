"""Paints a working that has been laid out."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QRectF

from algorithms.display.typesetting import plain, quantity_line
from algorithms.display.working import Working
from algorithms.language import tr
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Step
from gui.drawing.formulas import draw_box
from gui.drawing.ink import Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.working.layout import PADDING, TOP, Arranger, Layout
from gui.stages.working.terms import Table

_LONGEST_LINK = 230
_LINK_HEIGHT = 22
_LINK_MARGIN = 8
_FEWEST_ROWS = 2
_WORTH_FILLING = 1.5
"""A folded sum is worked out again if there is room for so many times its rows."""
_MOST_FILLING = 2


class NestedLink(NamedTuple):
    """The way into a nested run."""

    text: str
    open: Callable[[], None]


def link_text(step: Step, opens: Quantity) -> str:
    text = tr("Enter: open {name}", name=step.nested_title or plain(quantity_line(opens)))
    return text if text_width(text, SMALLEST_TEXT) < _LONGEST_LINK else tr("Enter: open")


def link_room(text: str) -> float:
    """Return the width that a link takes from the caption."""
    return text_width(text, SMALLEST_TEXT) + 3 * _LINK_MARGIN if text else 0


def fitted(
    work_out: Callable[[int], Working], most: int, width: float, height: float, link: str = "", is_fixed: bool = False
) -> tuple[Layout, int]:
    """Lay out a working that has `most` rows, and return it with the number of rows that it really has room for.

    A sum that is folded anyway gets as many rows as fill the panel, unless their number `is_fixed` by earlier pages.
    """
    working = work_out(most)
    arranger = Arranger(working, width, link_room(link))
    if working.folded and not is_fixed:
        capacity = min(max(arranger.capacity(height), _FEWEST_ROWS), _MOST_FILLING * most)
        if not most <= capacity < most * _WORTH_FILLING:
            most = capacity
            working = work_out(most)
            arranger = Arranger(working, width, link_room(link))
    layout = arranger.layout(height)
    while not layout.is_whole and min(most, len(working.rows) + 1) > _FEWEST_ROWS:
        most = max(min(arranger.capacity(height), most - 1, len(working.rows)), _FEWEST_ROWS)
        working = work_out(most)
        arranger = Arranger(working, width, link_room(link))
        layout = arranger.layout(height)
    return layout, most


def draw_working(
    ink: Ink, rect: QRectF, layout: Layout, link: NestedLink | None = None, turn_page: Callable[[], None] | None = None
) -> None:
    """`turn_page` is called when the user asks for the terms that are folded away."""
    ink.box(rect, ink.theme.panel, radius=10)
    with ink.frame(x=rect.x(), y=rect.y()):
        if layout.table:
            corner, table = layout.table
            with ink.frame(x=corner.x(), y=corner.y()):
                _draw_table_ground(ink, table, turn_page)
        for corner, box in layout.boxes:
            draw_box(ink, corner.x(), corner.y() + box.ascent, box)
        if link:
            _draw_link(ink, link, rect.width())


def _draw_table_ground(ink: Ink, table: Table, turn_page: Callable[[], None] | None) -> None:
    for frame in table.frames:
        ink.box(frame, ink.theme.paper, ink.theme.line)
    for bar, share in table.shares:
        ink.bar(bar, share, ink.theme.muted)
    if table.more and turn_page:
        ink.hit(table.more, action=turn_page, tip=tr("Show the next terms"))


def _draw_link(ink: Ink, link: NestedLink, width: float) -> None:
    link_width = link_room(link.text) - _LINK_MARGIN
    rect = QRectF(width - PADDING / 2 - link_width, TOP - 3, link_width, _LINK_HEIGHT)
    ink.box(rect, ink.theme.paper, ink.theme.line)
    ink.centred(rect, link.text, SMALLEST_TEXT, ink.theme.earlier)
    ink.hit(rect, action=link.open)
