"""The first few pairs of several rankings, joined by lines. Under them stands the current pair's place in each."""

from collections.abc import Sequence
from math import isfinite

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.counting.words.collocations import JoinedRankings, shared_place
from algorithms.language import tr
from algorithms.scenes.pictures import Entry
from algorithms.steps.quantities import shown
from algorithms.steps.ties import are_tied
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.stage import Stage
from gui.state.view import View

_HEADER = 28
_ROW = 42
_ROW_GAP = 4
_FOOT_GAP = 14
_GUTTER = 26
_NARROWEST_LIST = 165
_LINK_SHARE = 0.17
"""The share of a list's width that is left for the lines to the next."""
_PADDING = 6
_WORD_SIZE = 15
_BAR_TINT = 0.2
_Pair = tuple[str | int, ...]


class JoinedRankingsStage(Stage[JoinedRankings]):
    """A pair appears in all lists at its first step, and gets its score in each list at that list's step."""

    def __init__(self, scene: JoinedRankings) -> None:
        super().__init__(scene)
        self._ranks: list[dict[_Pair, int]] = [
            {entry.words: rank for rank, entry in enumerate(entries)} for _, entries in scene.lists
        ]
        self._first_steps: dict[_Pair, int] = {}

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        self.scale *= self.zoom
        with ink.frame(scale=self.zoom):
            self._draw_lists(ink, view, width / self.zoom, height / self.zoom)

    def _draw_lists(self, ink: Ink, view: View, width: float, height: float) -> None:
        lists = self.scene.lists
        room = width - _GUTTER - 6
        fitting = min(max(int(room / _NARROWEST_LIST), 1), len(lists))
        pitch = room / (fitting - _LINK_SHARE)
        self.across.fit_items(pitch, len(lists), pitch * fitting)
        longest = max(1, *(len(entries) for _, entries in lists))
        self.down.fit_items(_ROW, longest, height - _HEADER - _ROW - _FOOT_GAP)
        current = self._current_list(view)
        if self.following:
            self.across.reveal_item(current, pitch)
        ranks = self.down.items_in_view(_ROW, longest)
        for row, rank in enumerate(ranks):
            y = _HEADER + (row + 0.5) * _ROW
            ink.text(_GUTTER - _PADDING, y, str(rank + 1), colour=ink.theme.muted, align=Align.RIGHT)
        followed = ink.hover.arguments if ink.hover and len(ink.hover.arguments) == 2 else view.current.arguments
        before: dict[_Pair, QRectF] = {}
        for column, place in enumerate(self.across.items_in_view(pitch, len(lists))):
            first_slot = QRectF(_GUTTER + column * pitch, _HEADER, pitch * (1 - _LINK_SHARE), _ROW - _ROW_GAP)
            cards = self._draw_list(ink, view, place, ranks, first_slot, followed, is_current=place == current)
            _draw_links(ink, before, cards, followed)
            before = cards

    def _current_list(self, view: View) -> int:
        for place, (_, entries) in enumerate(self.scene.lists):
            if entries and entries[0].score.quantity.symbol == view.current.symbol:
                return place
        return self.scene.chosen or 0

    def _has_appeared(self, view: View, pair: _Pair) -> bool:
        """A pair that has no step in any list appears at the last step."""
        if pair not in self._first_steps:
            listed = zip(self.scene.lists, self._ranks, strict=True)
            scores = [entries[ranks[pair]].score for (_, entries), ranks in listed if pair in ranks]
            steps = [view.run.find(score.quantity) for score in scores]
            self._first_steps[pair] = min((step for step in steps if step is not None), default=len(view.run) - 1)
        return self._first_steps[pair] <= view.index

    def _draw_list(
        self, ink: Ink, view: View, place: int, ranks: range, first_slot: QRectF, followed: _Pair, is_current: bool
    ) -> dict[_Pair, QRectF]:
        """Draw one list, and return where its pairs stand."""
        title, entries = self.scene.lists[place]
        visible = entries[ranks.start : ranks.stop]
        is_tie = _are_all_tied(visible) and view.known(visible[-1].score.quantity)
        _draw_heading(ink, title, first_slot, is_current, is_tie)
        best = float(entries[0].score.number) if entries and not _are_all_tied(visible) else 0
        cards: dict[_Pair, QRectF] = {}
        for row, entry in enumerate(visible):
            slot = first_slot.translated(0, row * _ROW)
            ink.fill(slot, ink.theme.panel)
            if self._has_appeared(view, entry.words):
                _draw_entry(ink, view, entry, slot, _is_scored(view, entries, ranks.start + row), best)
                cards[entry.words] = slot
            else:
                ink.text(slot.left() + _PADDING, slot.center().y(), tr("still to come"), colour=ink.theme.muted)
        if followed not in cards and any(followed in ranks_of for ranks_of in self._ranks):
            cards[followed] = first_slot.translated(0, len(ranks) * _ROW + _FOOT_GAP)
            self._draw_foot(ink, view, place, followed, cards[followed])
        if followed in cards:
            ink.box(cards[followed], None, ink.theme.text, width=2.5 if is_current else 1, radius=3)
        return cards

    def _draw_foot(self, ink: Ink, view: View, place: int, pair: _Pair, slot: QRectF) -> None:
        """Say where a pair stands that is not among the rows in view."""
        _, entries = self.scene.lists[place]
        rank = self._ranks[place].get(pair)
        if rank is None:
            _draw_words(ink, pair, tr("beyond place {place}", place=len(entries)), "", slot)
            return
        entry = entries[rank]
        score = view.text(entry.score) if _is_scored(view, entries, rank) else ""
        _draw_words(ink, pair, tr("place {place}", place=shared_place(entries, rank)), score, slot)
        ink.hit(slot, entry.score if score else entry.count)


def _is_scored(view: View, entries: Sequence[Entry], rank: int) -> bool:
    """An entry that has no step of its own waits for the last step."""
    quantity = entries[rank].score.quantity
    if view.run.find(quantity) is None:
        return view.index == len(view.run) - 1
    return view.known(quantity)


def _are_all_tied(entries: Sequence[Entry]) -> bool:
    return len(entries) > 1 and are_tied(float(entries[0].score.number), float(entries[-1].score.number))


def _draw_heading(ink: Ink, title: str, slot: QRectF, is_current: bool, is_tie: bool) -> None:
    theme = ink.theme
    y = _HEADER / 2 - 2
    colour = theme.text if is_current else theme.muted
    used = ink.text(slot.left(), y, title, _WORD_SIZE, colour, bold=True, fit=slot.width())
    note = tr("all tied")
    if is_tie and used + _PADDING + text_width(note, SMALLEST_TEXT) <= slot.width():
        ink.text(slot.right(), y, note, colour=theme.muted, align=Align.RIGHT)


def _draw_entry(ink: Ink, view: View, entry: Entry, slot: QRectF, is_scored: bool, best: float) -> None:
    """The bar is the score as a share of the list's `best`. There is none if that is 0."""
    score = view.text(entry.score) if is_scored else ""
    share = float(entry.score.number) / best if is_scored and best > 0 and isfinite(best) else 0
    bar_width = slot.width() * ink.glide(("score", entry.score.quantity), max(share, 0))
    ink.fill(QRectF(slot.x(), slot.y(), bar_width, slot.height()), ink.theme.tint(ink.theme.earlier, _BAR_TINT))
    count = "" if entry.count.value == entry.score.value and is_scored else view.text(entry.count) + " ×"
    score_width = _draw_words(ink, entry.words, count, score, slot)
    ink.hit(slot, entry.count)
    if is_scored:
        corner = QPointF(slot.right() - score_width - 2 * _PADDING, slot.center().y())
        ink.hit(QRectF(corner, slot.bottomRight()), entry.score)


def _draw_words(ink: Ink, pair: _Pair, note: str, score: str, slot: QRectF) -> float:
    """Write a pair above a note and its score, and return the width of the score."""
    theme = ink.theme
    left = slot.left() + _PADDING
    room = slot.width() - 2 * _PADDING
    ink.text(left, slot.top() + 11, shown(*pair), _WORD_SIZE, fit=room)
    y = slot.bottom() - 9
    score_width = ink.text(slot.right() - _PADDING, y, score, align=Align.RIGHT)
    colour = theme.legible(theme.muted, theme.tint(theme.earlier, _BAR_TINT))
    ink.text(left, y, note, colour=colour, fit=room - score_width)
    return score_width


def _draw_links(ink: Ink, left: dict[_Pair, QRectF], right: dict[_Pair, QRectF], followed: _Pair) -> None:
    links = {
        pair: QLineF(rect.right(), rect.center().y(), right[pair].left(), right[pair].center().y())
        for pair, rect in left.items()
        if pair in right
    }
    ink.strokes([link for pair, link in links.items() if pair != followed], ink.theme.muted, 1.2)
    if followed in links:
        ink.strokes([links[followed]], ink.theme.text, 2.5)
