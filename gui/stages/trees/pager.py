"""Paging through a forest's parses, in the corner of a picture."""

from functools import partial

from PySide6.QtCore import QRectF

from algorithms.language import tr
from algorithms.pcfg.scenes.trees import Page, Pages
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.state.view import View

HEIGHT = 24
_ARROW_WIDTH = 22
_ALL_PARSES = -1


class Pager:
    """The page follows the step, and the user's own choice holds until the next step."""

    def __init__(self, pages: Pages, has_all: bool) -> None:
        """With `has_all`, there is a page before the first, which shows no single parse."""
        self._pages = pages
        self._first = _ALL_PARSES if has_all else 0
        self._index = -1
        self.rank = self._first
        self.turned = False
        """Whether the user has turned the page at this step."""

    def page(self, index: int) -> Page | None:
        """Return the page to show at a step."""
        if index != self._index:
            rank = self._pages.at(index)
            self._index = index
            self.rank = self._first if rank is None else rank
            self.turned = False
        return None if self.rank == _ALL_PARSES else self._pages.page(self.rank)

    def _turn(self, rank: int) -> None:
        self.rank = rank
        self.turned = True

    def draw(self, ink: Ink, view: View, right: float) -> None:
        """Draw the number of parses, and the name of the page between two arrows."""
        if ink.still:
            return
        name = tr("all") if self.rank == _ALL_PARSES else f"t{self.rank + 1}"
        name_width = max(text_width(name, SMALLEST_TEXT, bold=True), 22)
        left = right - 2 * _ARROW_WIDTH - name_width
        self._draw_arrow(ink, left, "‹", self.rank - 1, tip=tr("The parse before"))
        self._draw_arrow(ink, right - _ARROW_WIDTH, "›", self.rank + 1, tip=tr("The next parse"))
        ink.text(
            right - _ARROW_WIDTH - name_width / 2 - 1, HEIGHT / 2, name, SMALLEST_TEXT, align=Align.CENTRE, bold=True
        )
        ink.line(left - 8, HEIGHT / 2, view.caption(self._pages.count), SMALLEST_TEXT, ink.theme.muted, Align.RIGHT)

    def _draw_arrow(self, ink: Ink, left: float, sign: str, rank: int, tip: str) -> None:
        rect = QRectF(left, 2, _ARROW_WIDTH - 2, 20)
        ink.box(rect, ink.theme.panel, radius=5)
        if rank >= self._first and (rank == _ALL_PARSES or self._pages.page(rank)):
            ink.text(rect.center().x(), HEIGHT / 2 - 1, sign, 15, ink.theme.earlier, Align.CENTRE, bold=True)
            ink.hit(rect, action=partial(self._turn, rank), tip=tip)
