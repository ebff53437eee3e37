"""Paging through a forest's parses, in the corner of a picture."""

from functools import partial

from PySide6.QtCore import QRectF

from algorithms.language import tr
from algorithms.pcfg.scenes import Page, Pages
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import line_width, text_width
from gui.drawing.view import View

HEIGHT = 24
_ARROW = 22


class Pager:
    """It follows the step, and the user's own choice holds until the next step."""

    def __init__(self, pages: Pages, has_all: bool) -> None:
        """With `has_all`, there is a page before the first, which shows no single parse."""
        self._pages, self._first = pages, -1 if has_all else 0
        self._index, self.rank, self.turned = -1, self._first, False

    def page(self, index: int) -> Page | None:
        if index != self._index:
            rank = self._pages.at(index)
            self._index, self.rank, self.turned = index, self._first if rank is None else rank, False
        return self._pages.page(self.rank) if self.rank >= 0 else None

    def _turn(self, rank: int) -> None:
        self.rank, self.turned = rank, True

    def draw(self, ink: Ink, view: View, right: float) -> float:
        """Returns where it begins."""
        if ink.still:
            return right
        theme, middle = ink.theme, HEIGHT / 2
        text = tr("all") if self.rank < 0 else f"t{self.rank + 1}"
        between = max(text_width(text, 12, True), 22)
        turns = (("‹", self.rank - 1, right - 2 * _ARROW - between), ("›", self.rank + 1, right - _ARROW))
        for sign, rank, x in turns:
            possible, rect = rank >= self._first and (rank < 0 or self._pages.page(rank)), QRectF(x, 2, _ARROW - 2, 20)
            ink.box(rect, theme.panel, radius=5)
            if possible:
                ink.text(rect.center().x(), middle - 1, sign, 15, theme.earlier, Align.CENTRE, True)
                tip = tr("The next parse") if rank > self.rank else tr("The parse before")
                ink.hit(rect, action=partial(self._turn, rank), tip=tip)
        ink.text(right - _ARROW - between / 2 - 1, middle, text, 12, None, Align.CENTRE, True)
        count, end = view.sentence(self._pages.count), turns[0][2] - 8
        ink.line(end, middle, count, 12, theme.muted, Align.RIGHT)
        return end - line_width(count, 12)
