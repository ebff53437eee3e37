"""The tree stage: one tree or two beside each other, with a line of text and the user's choices underneath."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from PySide6.QtCore import QRectF

from algorithms.language import tr, translate
from algorithms.pcfg.scenes import Drawn, Offer, TreeScene
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.lettering import elided, line_width, text_width, wrapped
from gui.drawing.view import View
from gui.stages.stage import Stage
from gui.stages.trees import pager
from gui.stages.trees.drawing import SIGNS, TreePicture, colour_of

_TITLE, _LINE, _OFFER, _GAP, _SMALLEST, _LARGEST = pager.HEIGHT, 22, 28, 16, 0.52, 1.35


@lru_cache(maxsize=4)
def _unmarked(drawn: Drawn) -> Drawn:
    """While a step is asked, the one before is no longer the current one."""
    marks = {place: mark for place, mark in drawn.marks.items() if mark in SIGNS}
    return replace(drawn, marks=marks, faint_rest=False)


class TreeStage(Stage[TreeScene]):
    def __init__(self, scene: TreeScene) -> None:
        super().__init__(scene)
        self._pager = pager.Pager(scene.pages, has_all=False) if scene.pages else None
        self._picture, self._content = lru_cache(maxsize=8)(TreePicture), lru_cache(maxsize=1)(scene.content)
        self._first_offer, self._shown = 0, object()

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        content = self._content(view.index)
        trees = content.trees
        if self._pager:
            page = self._pager.page(view.index)
            trees = [page.drawn] if page and self._pager.turned else trees
            self._pager.draw(ink, view, width - 6)
        height -= 6
        if view.asking:
            trees = [_unmarked(tree) for tree in trees]
        if content.offers and not view.attempt:
            height -= _OFFER
            self._offers(ink, view, content.offers, width, height)
        if content.footer:
            for line in reversed(wrapped(view.sentence(content.footer), 14, width)[:2]):
                height -= _LINE + 2
                ink.line(0, height + _LINE / 2, line, 14 if line_width(line, 14) <= width else 9)
        if any(mark in SIGNS for tree in trees for mark in tree.marks.values()):
            height, x = height - _LINE, 0.0
            for mark, sign in SIGNS.items():
                text = f"{sign} {translate(mark.value)}"
                x += 22 + ink.text(x, height + _LINE / 2, text, 12, colour_of(mark, ink.theme), bold=True)
        if trees:
            self._trees(ink, view, [self._picture(tree, view.typesetter) for tree in trees], width, height)

    def _trees(self, ink: Ink, view: View, pictures: Sequence[TreePicture], width: float, height: float) -> None:
        """Side by side or stacked, whichever shows them larger. What does not fit scrolls, in all of them alike."""
        count, title = len(pictures), _TITLE * any(each.drawn.title for each in pictures)
        widest, tallest = max(each.width for each in pictures), max(each.height() for each in pictures)
        beside, stacked = ((width - _GAP * (count - 1)) / count, height - title), (width, height / count - title)
        size = max(beside, stacked, key=lambda size: min(size[0] / widest, size[1] / tallest))
        scale = max(_SMALLEST, min(size[0] / widest, size[1] / tallest, _LARGEST)) * self.zoom
        room = size[0] / scale, size[1] / scale
        pictures = [self._picture(each.drawn, view.typesetter, room[0] * 0.9) for each in pictures]
        widest = max(each.width for each in pictures)
        pitch = min(each.pitch(room[1]) for each in pictures)
        self.scale *= scale
        self.across.fit(widest, room[0])
        self.down.fit(max(each.height(pitch) for each in pictures), room[1])
        first, is_new = pictures[0], self._shown is not pictures[0].drawn
        self._shown = first.drawn
        if self.following and (node := first.current or (first.nodes[0] if is_new else None)):
            rect = pictures[0].rect(node, pitch)
            self.across.reveal(rect.left() - 60, rect.right() + 60)
            self.down.reveal(rect.top(), rect.bottom() + pitch)
        for place, picture in enumerate(pictures):
            x, y = (place * (size[0] + _GAP), 0.0) if size is beside else (0.0, place * (size[1] + title))
            if picture.drawn.title:
                ink.line(x, y + title / 2, view.sentence(picture.drawn.title), 13)
            left = self.across.offset - (max(room[0], widest) - picture.width) / 2
            with ink.frame(QRectF(x, y + title, *size), x - left * scale, y + title - self.down.offset * scale, scale):
                picture.draw(ink, pitch, QRectF(left, self.down.offset, *room).adjusted(-0.5, -0.5, 0.5, 0.5))

    def _offers(self, ink: Ink, view: View, offers: Sequence[Offer], width: float, top: float) -> None:
        if ink.still:
            return
        theme, middle, more = ink.theme, top + _OFFER / 2, tr("more ›")
        if self.following or self._first_offer >= len(offers):
            self._first_offer = 0
        x = 10 + ink.text(0, middle, tr("Choose the next rule:"), 12, theme.muted) if offers[0].ref else 1
        room, last = width - text_width(more, 12) - 12, self._first_offer
        for offer in offers[self._first_offer :]:
            text, number = elided(offer.text, 12, width / 2), f"  {view.text(offer.ref)}" if offer.ref else ""
            rect = QRectF(x, top + 2, text_width(text + number, 12) + 16, _OFFER - 4)
            if rect.right() > room and last > self._first_offer:
                break
            lit = offer.ref and offer.ref.quantity == ink.hover
            ink.box(rect, theme.tint(theme.earlier) if lit else theme.paper, theme.earlier)
            ink.text(x + 8 + ink.text(x + 8, middle, text, 12, theme.earlier), middle, number, 12, theme.transition)
            ink.add(Hit(rect, offer.ref, edits=offer.edits, stay=offer.stay))
            x, last = rect.right() + 6, last + 1
        if last - self._first_offer < len(offers):
            used = ink.text(width - 2, middle, more, 12, theme.earlier, Align.RIGHT)
            ink.hit(QRectF(width - used - 6, top, used + 6, _OFFER), action=lambda: setattr(self, "_first_offer", last))
