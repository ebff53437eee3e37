"""The tree stage: one tree or two beside each other, with a line of text and the user's choices underneath."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial

from PySide6.QtCore import QPointF, QRectF, QSizeF

from algorithms.language import tr, translate
from algorithms.pcfg.scenes.trees import Drawn, Offer, TreeScene
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.legend import Legend, LegendEntry
from gui.drawing.lettering import elided, line_width, text_width, wrapped
from gui.stages.stage import Stage
from gui.stages.trees import pager
from gui.stages.trees.drawing import SIGNS, TreePicture, colour_of
from gui.state.theme import Theme
from gui.state.view import View

_TITLE = pager.HEIGHT
_LINE = 22
_OFFER_HEIGHT = 28
_GAP = 16
_SMALLEST_SCALE = 0.52
_LARGEST_SCALE = 1.35


@lru_cache(maxsize=4)
def _unmarked(drawn: Drawn) -> Drawn:
    """While a step is asked, the one before is no longer the current one."""
    marks = {place: mark for place, mark in drawn.marks.items() if mark in SIGNS}
    return replace(drawn, marks=marks, faint_rest=False)


class TreeStage(Stage[TreeScene]):
    """What stands under the trees is drawn first, from the bottom up, and the trees get the rest."""

    def __init__(self, scene: TreeScene) -> None:
        super().__init__(scene)
        self._pager = pager.Pager(scene.pages, has_all=False) if scene.pages else None
        self._picture = lru_cache(maxsize=8)(TreePicture)
        self._content = lru_cache(maxsize=1)(scene.content)
        self._first_offer = 0
        self._last_tree: Drawn | None = None

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        content = self._content(view.index)
        trees = content.trees
        if self._pager:
            page = self._pager.page(view.index)
            if page and self._pager.turned:
                trees = [page.drawn]
            self._pager.draw(ink, view, width - 6)
        height -= 6
        if view.asking:
            trees = [_unmarked(tree) for tree in trees]
        if content.offers and not view.attempt:
            height -= _OFFER_HEIGHT
            if not ink.still:
                self._draw_offers(ink, view, content.offers, width, height)
        if content.footer:
            for line in reversed(wrapped(view.caption(content.footer), 14, width)[:2]):
                height -= _LINE + 2
                ink.line(0, height + _LINE / 2, line, 14 if line_width(line, 14) <= width else 9)
        if any(mark in SIGNS for tree in trees for mark in tree.marks.values()):
            legend = Legend(_legend_entries(ink.theme), width, size=12, line_height=_LINE)
            height -= legend.height
            legend.draw(ink, 0, height)
        if trees:
            self._draw_trees(ink, view, trees, width, height)

    def _draw_trees(self, ink: Ink, view: View, trees: Sequence[Drawn], width: float, height: float) -> None:
        """Put trees side by side or stack them, whichever shows them larger. They scroll together."""
        title = _TITLE if any(tree.title for tree in trees) else 0
        tight = [self._picture(tree, view.typesetter) for tree in trees]
        beside = QSizeF((width - _GAP * (len(trees) - 1)) / len(trees), height - title)
        stacked = QSizeF(width, height / len(trees) - title)
        pane = max(beside, stacked, key=partial(_fitting_scale, tight))
        scale = max(_SMALLEST_SCALE, min(_fitting_scale(tight, pane), _LARGEST_SCALE)) * self.zoom
        room = pane / scale
        pictures = [self._picture(tree, view.typesetter, room.width() * 0.9) for tree in trees]
        widest = max(picture.width for picture in pictures)
        pitch = min(picture.pitch(room.height()) for picture in pictures)
        self.scale *= scale
        self.across.fit(widest, room.width())
        self.down.fit(max(picture.height(pitch) for picture in pictures), room.height())
        self._follow(pictures[0], pitch)
        for place, picture in enumerate(pictures):
            x = place * (pane.width() + _GAP) if pane is beside else 0
            y = 0 if pane is beside else place * (pane.height() + title)
            if picture.drawn.title:
                ink.line(x, y + title / 2, view.caption(picture.drawn.title), 13)
            left = self.across.offset - (max(room.width(), widest) - picture.width) / 2
            window = QRectF(QPointF(left, self.down.offset), room)
            clip = QRectF(QPointF(x, y + title), pane)
            with ink.frame(clip, clip.x() - window.x() * scale, clip.y() - window.y() * scale, scale):
                picture.draw(ink, pitch, window.adjusted(-0.5, -0.5, 0.5, 0.5))

    def _follow(self, picture: TreePicture, pitch: float) -> None:
        """Scroll to the current node, or to the root of a tree that is new."""
        is_new = picture.drawn is not self._last_tree
        self._last_tree = picture.drawn
        if not self.following:
            return
        node = picture.current or (picture.nodes[0] if is_new else None)
        if node:
            rect = picture.rect(node, pitch)
            self.across.reveal(rect.left() - 60, rect.right() + 60)
            self.down.reveal(rect.top(), rect.bottom() + pitch)

    def _draw_offers(self, ink: Ink, view: View, offers: Sequence[Offer], width: float, top: float) -> None:
        """Draw a button for each choice that the user has, as many as fit into a line."""
        theme = ink.theme
        middle = top + _OFFER_HEIGHT / 2
        more = tr("more ›")
        if self.following or self._first_offer >= len(offers):
            self._first_offer = 0
        x = 1.0
        if offers[0].ref:
            x = 10 + ink.text(0, middle, tr("Choose the next rule:"), 12, theme.muted)
        room = width - text_width(more, 12) - 12
        stop = self._first_offer
        for offer in offers[self._first_offer :]:
            text = elided(offer.text, 12, width / 2)
            number = f"  {view.text(offer.ref)}" if offer.ref else ""
            rect = QRectF(x, top + 2, text_width(text + number, 12) + 16, _OFFER_HEIGHT - 4)
            if rect.right() > room and stop > self._first_offer:
                break
            is_pointed_at = offer.ref and offer.ref.quantity == ink.hover
            ink.box(rect, theme.tint(theme.earlier) if is_pointed_at else theme.paper, theme.earlier)
            used = ink.text(x + 8, middle, text, 12, theme.earlier)
            ink.text(x + 8 + used, middle, number, 12, theme.transition)
            ink.add(Hit(rect, offer.ref, edits=offer.edits, stay=offer.stay))
            x = rect.right() + 6
            stop += 1
        if stop - self._first_offer < len(offers):
            used = ink.text(width - 2, middle, more, 12, theme.earlier, Align.RIGHT)
            ink.hit(QRectF(width - used - 6, top, used + 6, _OFFER_HEIGHT), action=partial(self._turn_to, stop))

    def _turn_to(self, first_offer: int) -> None:
        self._first_offer = first_offer


def _fitting_scale(pictures: Sequence[TreePicture], pane: QSizeF) -> float:
    widest = max(picture.width for picture in pictures)
    tallest = max(picture.height() for picture in pictures)
    return min(pane.width() / widest, pane.height() / tallest)


def _legend_entries(theme: Theme) -> list[LegendEntry]:
    return [
        LegendEntry(f"{sign} {translate(mark.value)}", colour=colour_of(mark, theme)) for mark, sign in SIGNS.items()
    ]
