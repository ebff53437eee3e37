"""The tree stage: trees beside each other, with a legend, a line of text and the user's choices underneath."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import product
from typing import NamedTuple, Self

from PySide6.QtCore import QRectF, QSizeF

from algorithms.display.formats import percent_text
from algorithms.display.typesetting import Typesetter
from algorithms.language import tr, trn
from algorithms.pcfg.scenes.trees import Drawn, Group, Rest, TreeScene
from gui.drawing.ink import Align, Ink
from gui.drawing.legend import Legend
from gui.drawing.lettering import SMALLEST_TEXT, wrapped
from gui.stages.stage import Stage
from gui.stages.trees import ledger, offers, pager
from gui.stages.trees.drawing import LEAST_PITCH, Packing, TreePicture
from gui.stages.trees.gallery import Gallery, Pane, draw_headings
from gui.stages.trees.heading import LINE
from gui.stages.trees.labels import SIGNS, legend_entries
from gui.state.view import View

_FOOTER_SIZE = 14
_MOST_FOOTER_LINES = 2
_SCROLL_BAR = 6
_ARROW_WIDTH = 24
_REST_WIDTH = 330
_AROUND_CURRENT = 90
_REMEMBERED_PICTURES = 128


@lru_cache(maxsize=32)
def _unmarked(drawn: Drawn, is_asked: bool) -> Drawn:
    """While a step is asked, the one before is no longer the current one. The first step has none before it."""
    marks = {place: mark for place, mark in drawn.marks.items() if mark in SIGNS and not is_asked}
    return replace(drawn, marks=marks, lit_daughters={}, faint_rest=False)


def _picture(typesetter: Typesetter, drawn: Drawn, packing: Packing) -> TreePicture:
    return TreePicture(drawn, typesetter, packing=packing)


class _Room(NamedTuple):
    """The part of the stage that the trees and their legend have, and what stands in it."""

    groups: Sequence[Group]
    gallery: Gallery
    legend: Legend
    width: float
    legend_top: float
    last_line: float
    """The top of the line that says how many trees do not show."""


class TreeStage(Stage[TreeScene]):
    """What stands under the trees is drawn first, from the bottom up, and the trees get the rest."""

    def __init__(self, scene: TreeScene) -> None:
        super().__init__(scene)
        self._pager = pager.Pager(scene.pages, has_all=False) if scene.pages else None
        self._picture = lru_cache(maxsize=_REMEMBERED_PICTURES)(_picture)
        self._content = lru_cache(maxsize=1)(scene.content)
        self._offers = offers.OfferLine()
        self._page = 0
        self._leads: dict[int, float] = {}
        """How far each tree of the page is scrolled beyond the others, to show its own current node."""
        self._last_tree: Drawn | None = None

    def take_over(self, old: Self) -> None:
        super().take_over(old)
        self._page = old._page

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        content = self._content(view.index)
        groups = content.all_groups
        if self._pager:
            page = self._pager.page(view.index)
            if page and self._pager.turned:
                groups = [Group(None, [page.drawn])]
        if view.asking:
            unmarked = partial(_unmarked, is_asked=view.run.find(view.current) == view.index)
            groups = [group._replace(trees=[*map(unmarked, group.trees)]) for group in groups]
        height = self._draw_foot(ink, view, content, width, height - _SCROLL_BAR)
        width -= _SCROLL_BAR
        sections = [section for section in content.ledger if not (section.reveals_answers and view.attempt)]
        if not groups:
            return
        room = self._arrange(ink, view, groups, QSizeF(width, height), has_ledger=bool(sections))
        if room.width < width:
            left = room.width + ledger.GAP
            ledger.draw_ledger(ink, view, self.kept, sections, QRectF(left, 0, width - left, height))
        self._draw_groups(ink, view, room)

    def _arrange(self, ink: Ink, view: View, groups: Sequence[Group], size: QSizeF, has_ledger: bool) -> _Room:
        """Where the trees are too wide, a spare tree gives way first. The ledger does if that lets them fit."""
        needed = [group._replace(trees=[drawn for drawn in group.trees if not drawn.is_spare]) for group in groups]
        choices = [groups] if needed == list(groups) else [groups, needed]
        widths = [size.width()]
        if has_ledger and size.width() >= ledger.NARROWEST_STAGE:
            widths.insert(0, size.width() - ledger.width_in(size.width()) - ledger.GAP)
        rooms = []
        for width, showing in product(widths, choices):
            rooms.append(self._room(ink, view, showing, width, size.height()))
            if not rooms[-1].gallery.is_too_wide:
                return rooms[-1]
        return rooms[len(choices) - 1]

    def _room(self, ink: Ink, view: View, groups: Sequence[Group], width: float, height: float) -> _Room:
        """The legend shares its line with the word on the trees that do not show, unless that leaves it too little."""
        trees = [drawn for group in groups for drawn in group.trees]
        may_have_more = len(trees) > 2 or len(groups) > 1 or groups[0].rest is not None or bool(self._pager)
        entries = legend_entries(trees, ink.theme)
        legend = Legend(entries, width, line_height=LINE)
        legend_top = height - max(legend.height, LINE)
        if may_have_more and legend.width > width - _REST_WIDTH and entries:
            legend_top -= LINE
        gallery = Gallery(groups, partial(self._picture, view.typesetter), view, QSizeF(width, legend_top))
        return _Room(groups, gallery, legend, width, legend_top, last_line=height - LINE)

    def _draw_foot(self, ink: Ink, view: View, content: TreeScene.Content, width: float, bottom: float) -> float:
        """Draw the choices and the line of text, and return where they begin."""
        if self.following:
            self._offers.turn_to(0)
        if content.offers and not view.attempt and not ink.still:
            bottom -= offers.HEIGHT
            self._offers.draw(ink, view, content.offers, width, bottom)
        if content.footer:
            lines = wrapped(view.caption(content.footer), _FOOTER_SIZE, width)[:_MOST_FOOTER_LINES]
            for line in reversed(lines):
                bottom -= LINE + 2
                ink.line(0, bottom + LINE / 2, line, _FOOTER_SIZE)
        return bottom

    def _draw_groups(self, ink: Ink, view: View, room: _Room) -> None:
        groups, gallery, legend, width, legend_top, last_line = room
        legend.draw(ink, 0, legend_top)
        page = gallery.page_of_step() if self.following else None
        self._page = min(self._page if page is None else page, len(gallery.pages) - 1)
        panes = gallery.panes(self._page, self.zoom)
        draw_headings(ink, view, groups, panes)
        self._draw_trees(ink, panes, gallery.scale * self.zoom)
        right = width
        if len(gallery.pages) > 1 and not ink.still:
            right = self._draw_arrows(ink, len(gallery.pages), width, last_line)
        rest = _rest(view, groups, {pane.picture.drawn for pane in panes})
        if rest.trees or rest.is_countless:
            ink.text(right, last_line + LINE / 2, _rest_text(rest), SMALLEST_TEXT, ink.theme.muted, Align.RIGHT)
        elif self._pager and len(gallery.trees) == 1:
            with ink.frame(y=last_line - 1):
                self._pager.draw(ink, view, width)

    def _draw_trees(self, ink: Ink, panes: Sequence[Pane], scale: float) -> None:
        """The trees scroll together. In each row their words share a baseline."""
        self.scale *= scale
        widest = max(panes, key=lambda pane: pane.picture.width - pane.tree.width() / scale)
        deepest = max(panes, key=lambda pane: pane.picture.height() - pane.tree.height() / scale)
        self.across.fit(widest.picture.width, widest.tree.width() / scale)
        self.down.fit(deepest.picture.height(), deepest.tree.height() / scale)
        if self.following:
            self._follow(panes, scale)
        for number, pane in enumerate(panes):
            picture = pane.picture
            room = pane.tree.size() / scale
            row = [other.picture for other in panes if other.tree.top() == pane.tree.top()]
            height = max(other.height(other.pitch(room.height())) for other in row)
            pitch = max(LEAST_PITCH, (min(height, room.height()) - picture.height(0)) / picture.levels)
            spare = picture.width - room.width()
            left = spare / 2 if spare <= 0 else max(0, min(self.across.offset + self._leads.get(number, 0), spare))
            top = min(self.down.offset, max(picture.height(pitch) - room.height(), 0))
            if not self.down.needed:
                top = min(picture.height(pitch) - room.height(), 0) / 2
            window = QRectF(left, top, room.width(), room.height())
            with ink.frame(pane.tree, pane.tree.x() - left * scale, pane.tree.y() - top * scale, scale):
                picture.draw(ink, pitch, window.adjusted(-0.5, -0.5, 0.5, 0.5))

    def _follow(self, panes: Sequence[Pane], scale: float) -> None:
        """Scroll to the current node, or to the root of a tree that is new."""
        leader = next((pane for pane in panes if pane.picture.current), panes[0])
        picture = leader.picture
        is_new = self._last_tree is None or picture.drawn.tree != self._last_tree.tree
        self._last_tree = picture.drawn
        node = picture.current or (picture.nodes[0] if is_new else None)
        if node:
            pitch = picture.pitch(leader.tree.height() / scale)
            rect = picture.rect(node, pitch)
            self.across.reveal(rect.left() - _AROUND_CURRENT, rect.right() + _AROUND_CURRENT)
            self.down.reveal(rect.top() - pitch, rect.bottom() + pitch + picture.height(0))
        self._leads = {}
        for number, pane in enumerate(panes):
            current = pane.picture.current
            half = pane.tree.width() / scale / 2
            if current and abs(current.x - self.across.offset - half) > half - _AROUND_CURRENT:
                self._leads[number] = current.x - half - self.across.offset

    def _draw_arrows(self, ink: Ink, pages: int, right: float, top: float) -> float:
        """Draw the buttons that turn the page, and return where they begin."""
        forward = ("›", self._page + 1, tr("The next trees"))
        back = ("‹", self._page - 1, tr("The trees before"))
        for sign, page, tip in (forward, back):
            rect = QRectF(right - _ARROW_WIDTH, top + 1, _ARROW_WIDTH, LINE - 1)
            ink.box(rect, ink.theme.panel, radius=5)
            if 0 <= page < pages:
                ink.centred(rect, sign, 15, ink.theme.earlier, bold=True)
                ink.hit(rect, action=partial(self._turn_to, page), tip=tip)
            right = rect.left() - 3
        return right - _SCROLL_BAR

    def _turn_to(self, page: int) -> None:
        self._page = page


def _rest(view: View, groups: Sequence[Group], showing: set[Drawn]) -> Rest:
    """Count the trees that do not show. Their shares add up only if they are rivals of each other."""
    others = [drawn for group in groups for drawn in group.trees if drawn not in showing]
    left_out = [group.rest for group in groups if group.rest]
    count = len(others) + sum(rest.trees for rest in left_out)
    weights = [drawn.weight for drawn in groups[0].trees]
    is_known = len(groups) == 1 and all(weight and view.known(weight.ref.quantity) for weight in weights)
    shares = [drawn.weight.share for drawn in others if drawn.weight] + [rest.share for rest in left_out]
    is_countless = any(rest.is_countless for rest in left_out)
    if not is_known or None in shares:
        return Rest(count, None, is_countless)
    return Rest(count, sum(share or 0 for share in shares), is_countless)


def _rest_text(rest: Rest) -> str:
    if rest.is_countless and rest.share is None:
        return tr("and many more trees")
    if rest.is_countless:
        return tr("all other trees have {share} of the weight", share=percent_text(rest.share or 0))
    if rest.share is None:
        return trn("{count} more tree", "{count} more trees", rest.trees)
    return trn(
        "{count} more tree has {share} of the weight",
        "{count} more trees have {share} of the weight",
        rest.trees,
        share=percent_text(rest.share),
    )
