"""Several trees with their headings, at the largest size at which all fit, or else on pages."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSizeF

from algorithms.pcfg.scenes.trees import Drawn, Group
from gui.drawing.ink import Ink
from gui.drawing.lettering import SMALLEST_TEXT, line_width, wrapped
from gui.stages.trees import shelves
from gui.stages.trees.drawing import Packing, TreePicture
from gui.stages.trees.heading import LINE, Heading
from gui.stages.trees.shelves import Need, Row
from gui.state.view import View

_SCALES = (1.5, 1.4, 1.3, 1.2, 1.1, 1.0)
_PRICE_OF_ONE_ROW = 0.3
_AIR = 1.15
"""Trees are enlarged only if this leaves room between them."""
_FILLED = 0.88
"""How much of its pane's width a tree is spread over, at most."""
_LONGEST_BAR = 320
_FRAME = 6
"""The room around a tree with a weight, for the winner's frame."""

Pictures = Callable[[Drawn, Packing], TreePicture]


class Pane(NamedTuple):
    """The place of one tree on a page."""

    group: int
    heading: Heading
    picture: TreePicture
    frame: QRectF
    """The heading and the tree together."""
    inner: QRectF
    """The same, without the room for the winner's frame."""
    tree: QRectF


class Gallery:
    """It is never smaller than the smallest type allows: a tree that does not fit its pane is scrolled."""

    def __init__(self, groups: Sequence[Group], pictures: Pictures, view: View, size: QSizeF) -> None:
        self.trees = [drawn for group in groups for drawn in group.trees]
        self._groups = [number for number, group in enumerate(groups) for _ in group.trees]
        self._pictures = pictures
        self._size = size
        self._frame = _FRAME if any(drawn.weight or drawn.wins for drawn in self.trees) else 0
        most_width = (size.width() - shelves.TREE_GAP) / min(len(self.trees), 2) - 2 * self._frame
        self._headings = [Heading(drawn, view, most_width) for drawn in self.trees]
        self._heading_height = max(heading.height for heading in self._headings)
        self._group_height = LINE if any(group.title for group in groups) else 0
        self.scale = 1.0
        """How much the trees are enlarged. Their headings are not."""
        self._packing = Packing.LOOSE
        self._needs: list[Need] = []
        self.pages = self._arrange()

    def _arrange(self) -> list[list[Row]]:
        """Choose the scale and the packing, and return the pages. A pair is to be compared, and is never parted."""
        attempts = [(scale, Packing.LOOSE) for scale in _SCALES] + [(1.0, Packing.TIGHT)]
        if len(self.trees) > 2:
            attempts.append((1.0, Packing.TURNED))
        for scale, packing in attempts:
            pages = self._pages_with(scale, packing)
            if not self._is_whole(pages):
                continue
            if len(pages[0]) <= 1 or packing is not Packing.LOOSE:
                return pages
            if not self._fit_one_row(scale):
                return self._pages_with(scale, packing)
        pages = self._pages_with(1.0, Packing.TIGHT)
        is_pair = self._groups == [0, 0]
        return [[[0, 1]]] if is_pair else pages

    def _is_whole(self, pages: Sequence[Sequence[Row]]) -> bool:
        return len(pages) == 1 and shelves.fits(pages[0], self._needs, self._size.width(), self._size.height())

    def _fit_one_row(self, scale: float) -> bool:
        """Tell whether the trees can stand in one row if they are a little smaller, which is easier to compare."""
        pages = self._pages_with(max(scale - _PRICE_OF_ONE_ROW, 1), Packing.LOOSE)
        return self._is_whole(pages) and len(pages[0]) == 1

    def _pages_with(self, scale: float, packing: Packing) -> list[list[Row]]:
        self.scale = scale
        self._packing = packing
        self._needs = [self._need(number) for number in range(len(self.trees))]
        return shelves.pages_of(self._needs, self._size.width(), self._size.height())

    def _need(self, number: int) -> Need:
        picture = self._pictures(self.trees[number], self._packing)
        air = 1 if self.scale == 1 else _AIR
        width = max(picture.width * self.scale * air, self._headings[number].width)
        height = picture.height() * self.scale + self._heading_height + self._group_height
        return Need(width + 2 * self._frame, height + 2 * self._frame, self._groups[number])

    @property
    def is_too_wide(self) -> bool:
        """Whether there are several pages, or a row that has to be scrolled sideways."""
        widths = [shelves.width_of(row, self._needs) for row in self.pages[0]]
        return len(self.pages) > 1 or max(widths) > self._size.width()

    def trees_on(self, page: int) -> list[int]:
        return [number for row in self.pages[page] for number in row]

    def page_of_step(self) -> int | None:
        """Return the first page with a tree that the step is about."""
        for page in range(len(self.pages)):
            if any(self._pictures(self.trees[number], self._packing).current for number in self.trees_on(page)):
                return page
        return None

    def panes(self, page: int, zoom: float) -> list[Pane]:
        rects = shelves.panes_of(self.pages[page], self._needs, self._size.width(), self._size.height())
        panes = []
        for number, rect in rects.items():
            frame = rect.adjusted(0, self._group_height, 0, 0)
            inner = frame.adjusted(self._frame, self._frame, -self._frame, -self._frame)
            tree = inner.adjusted(0, self._heading_height, 0, 0)
            room = tree.width() * _FILLED / (self.scale * zoom)
            picture = self._pictures(self.trees[number], self._packing).spread(room)
            panes.append(Pane(self._groups[number], self._headings[number], picture, frame, inner, tree))
        return panes


def draw_headings(ink: Ink, view: View, groups: Sequence[Group], panes: Sequence[Pane]) -> None:
    """Draw what stands over the trees of a page: the titles of their groups, their headings, and the winner's frame."""
    theme = ink.theme
    number_width = max(pane.heading.number_width for pane in panes)
    bar_width = min(min(pane.inner.width() for pane in panes) - number_width, _LONGEST_BAR)
    for pane in panes:
        if pane.picture.drawn.is_current:
            ink.box(pane.frame.adjusted(1, 1, -1, -1), theme.panel, radius=8)
        if pane.heading.is_winner:
            ink.box(pane.frame.adjusted(1, 1, -1, -1), None, theme.path, width=1.6, radius=8)
        width = max(pane.heading.width, bar_width + number_width if pane.picture.drawn.weight else 0)
        left = pane.inner.left() + max(pane.inner.width() - width, 0) / 2
        pane.heading.draw(ink, left, pane.inner.top(), bar_width)
    for (group, _), members in groupby(panes, key=lambda pane: (pane.group, pane.frame.top())):
        title = groups[group].title
        frames = [pane.frame for pane in members]
        if title:
            band = QRectF(frames[0].left(), frames[0].top() - LINE, frames[-1].right() - frames[0].left(), LINE - 1)
            line = wrapped(view.caption(title), SMALLEST_TEXT, band.width())[0]
            ink.box(band, theme.panel, radius=5)
            ink.line(band.center().x() - line_width(line, SMALLEST_TEXT) / 2, band.center().y(), line, SMALLEST_TEXT)
