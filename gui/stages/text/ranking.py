"""Ranked lists side by side. The entry that is current, or pointed at, lights up in all of them."""

from PySide6.QtCore import QLineF, QRectF

from algorithms.display.formats import number_text
from algorithms.language import tr
from algorithms.scenes.pictures import Entry, RankingScene
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.stages.stage import Stage
from gui.state.view import View

_HEADER = 28
_PITCH = 22
_GUTTER = 22
_GAP = 6
_TEXT_SIZE = 12
_NARROWEST_LIST = 130
_WIDEST_LIST = 260


class RankingStage(Stage[RankingScene]):
    """The lists scroll together, so that a row is one rank in all of them."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        lists = self.scene.lists
        theme = ink.theme
        longest = max(len(entries) for _, entries in lists)
        room = width - _GUTTER - 6
        fitting = max(1, min(len(lists), int(room / (_NARROWEST_LIST * self.zoom))))
        list_width = min(room / fitting, _WIDEST_LIST)
        self.down.fit_items(_PITCH, longest, height - _HEADER - 4)
        self.across.fit(list_width * len(lists), list_width * fitting)
        heads = self.scene.heads
        chosen = heads.index(view.current) if view.current in heads else self.scene.chosen
        if self.following:
            self._reveal_current(view, chosen, list_width)
        ranks = self.down.items_in_view(_PITCH, longest)
        for row, rank in enumerate(ranks):
            ink.text(_GUTTER - 3, _HEADER + (row + 0.5) * _PITCH, str(rank + 1), 10, theme.muted, Align.RIGHT)
        for column, place in enumerate(self.across.items_in_view(list_width, len(lists))):
            title, entries = lists[place]
            left = _GUTTER + column * list_width + _GAP / 2
            is_strong = chosen in (place, None)
            colour = theme.text if is_strong else theme.muted
            ink.text(left + 4, _HEADER / 2 - 2, title, 13, colour, bold=True, fit=list_width - 14)
            rule = QLineF(left, _HEADER - 3, left + list_width - _GAP, _HEADER - 3)
            ink.strokes([rule], theme.text if is_strong else theme.line)
            for row, entry in enumerate(entries[ranks.start : ranks.stop]):
                _draw_entry(ink, view, entry, QRectF(left, _HEADER + row * _PITCH, list_width - _GAP, _PITCH - 1))

    def _reveal_current(self, view: View, chosen: int | None, list_width: float) -> None:
        for column, (_, entries) in enumerate(self.scene.lists):
            for row, entry in enumerate(entries):
                if entry.score.quantity == view.current:
                    self.down.reveal_item(row, _PITCH)
                    self.across.reveal_item(column, list_width)
        if self.scene.heads and chosen is not None:
            self.across.reveal_item(chosen, list_width)


def _draw_entry(ink: Ink, view: View, entry: Entry, rect: QRectF) -> None:
    theme = ink.theme
    y = rect.center().y()
    words = shown(*entry.words)
    score = view.text(entry.score)
    if entry.words in (view.current.arguments, ink.hover and ink.hover.arguments):
        border = theme.text if entry.score.quantity == view.current else None
        ink.box(rect, theme.tint(theme.earlier), border, width=1.5, radius=4)
    count = f"{number_text(entry.count.number)}×" if entry.count.value != entry.score.value else ""
    # The words matter most. A score that would crowd them is in the working, and under the pointer.
    is_crowded = count and text_width(f"{words} {count} {score}", 10) + 10 > rect.width()
    score_width = 0.0
    if not is_crowded:
        score_width = ink.text(rect.right() - 4, y, score, 10, theme.earlier, Align.RIGHT, fit=rect.width() * 0.4)
    count_width = text_width(count, 9) + 3 if count else 0
    words_width = ink.text(rect.left() + 4, y, words, _TEXT_SIZE, fit=rect.width() - score_width - 12 - count_width)
    ink.text(rect.left() + 4 + words_width + 3, y + 1, count, 9, theme.muted)
    tip = tr(
        "{words}, {count:,} ×, score {score}. Click to see where.", score=score, words=words, count=entry.count.number
    )
    ink.hit(rect, entry.count, tip=tip)
    ink.hit(QRectF(rect.right() - score_width - 6, rect.top(), score_width + 6, rect.height()), entry.score)
