"""Ranked lists side by side. The entry that is current, or pointed at, lights up in all of them."""

from collections.abc import Sequence
from math import isfinite
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF

from algorithms.display.formats import number_text
from algorithms.display.typesetting import Typesetter
from algorithms.language import tr
from algorithms.scenes.pictures import Entry, RankingScene
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.stage import Stage
from gui.state.view import View

_HEADER = 28
_TIGHT_ROW = 22
_ROOMY_ROW = 30
_GUTTER = 30
_GAP = 12
_PADDING = 5
_WIDEST_WORDS = 190
_WIDEST_LIST = 380
_MEASURED_ENTRIES = 60
_BAR_TINT = 0.16


class _Measures(NamedTuple):
    """What one list needs."""

    width: float
    longest_bar: float
    """The score whose bar fills a row."""


class RankingStage(Stage[RankingScene]):
    """Each score is a bar behind its words. The lists scroll together, so that a row is one rank in all of them."""

    def __init__(self, scene: RankingScene) -> None:
        super().__init__(scene)
        self._measures: dict[Typesetter, list[_Measures]] = {}

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        self.scale *= self.zoom
        with ink.frame(scale=self.zoom):
            self._draw_lists(ink, view, width / self.zoom, height / self.zoom)

    def _draw_lists(self, ink: Ink, view: View, width: float, height: float) -> None:
        lists = self.scene.lists
        if view.typesetter not in self._measures:
            self._measures = {view.typesetter: [_measure(*ranking, view.typesetter) for ranking in lists]}
        measures = self._measures[view.typesetter]
        widths = _list_widths([measure.width for measure in measures], width - _GUTTER)
        longest = max(1, *(len(entries) for _, entries in lists))
        pitch = max(_TIGHT_ROW, min((height - _HEADER - 6) / longest, _ROOMY_ROW))
        self.down.fit_items(pitch, longest, height - _HEADER - 4)
        self.across.fit_items(sum(widths) / len(lists), len(lists), width - _GUTTER)
        heads = self.scene.heads
        chosen = heads.index(view.current) if view.current in heads else self.scene.chosen
        if self.following:
            self._reveal_current(view, chosen, widths[0], pitch)
        ranks = self.down.items_in_view(pitch, longest)
        places = self.across.items_in_view(sum(widths) / len(lists), len(lists))
        left = (width + _GUTTER - sum(widths[place] for place in places)) / 2
        for row, rank in enumerate(ranks):
            y = _HEADER + (row + 0.5) * pitch
            ink.text(left - _PADDING, y, str(rank + 1), colour=ink.theme.muted, align=Align.RIGHT)
        for place in places:
            title, entries = lists[place]
            inner = widths[place] - _GAP
            _draw_heading(ink, title, left, inner, is_strong=chosen in (place, None))
            known = _known_count(view, entries[: ranks.stop])
            for row, entry in enumerate(entries[ranks.start : ranks.stop]):
                rect = QRectF(left, _HEADER + row * pitch, inner, pitch - 2)
                _draw_entry(ink, view, entry, rect, measures[place].longest_bar, is_known=ranks.start + row < known)
            left += widths[place]

    def _reveal_current(self, view: View, chosen: int | None, list_width: float, pitch: float) -> None:
        for column, (_, entries) in enumerate(self.scene.lists):
            for row, entry in enumerate(entries):
                if entry.score.quantity == view.current:
                    self.down.reveal_item(row, pitch)
                    self.across.reveal_item(column, list_width)
        if self.scene.heads and chosen is not None:
            self.across.reveal_item(chosen, list_width)


def _measure(title: str, entries: Sequence[Entry], typesetter: Typesetter) -> _Measures:
    widths = [text_width(title, SMALLEST_TEXT, bold=True)]
    for entry in entries[:_MEASURED_ENTRIES]:
        words = min(text_width(shown(*entry.words), SMALLEST_TEXT), _WIDEST_WORDS)
        numbers = text_width(_count_text(entry) + typesetter.text(entry.score), SMALLEST_TEXT)
        widths.append(words + numbers + 2 * _PADDING)
    longest_bar = max((_bar_length(entry) for entry in entries), default=0)
    return _Measures(max(widths) + 2 * _PADDING + _GAP + 1, longest_bar)


def _list_widths(needed: Sequence[float], room: float) -> list[float]:
    """Lists that all fit share the spare room. Otherwise they are equally wide, and scroll by whole lists."""
    spare = room - sum(needed)
    if spare >= 0:
        return [max(min(width + spare / len(needed), _WIDEST_LIST), width) for width in needed]
    fitting = max(int(room / max(needed)), 1)
    return [room / fitting] * len(needed)


def _known_count(view: View, entries: Sequence[Entry]) -> int:
    """A list fills from the top. An entry that has no step of its own waits for those above it."""
    return next((rank for rank, entry in enumerate(entries) if not view.known(entry.score.quantity)), len(entries))


def _bar_length(entry: Entry) -> float:
    """A negative score has no bar."""
    score = float(entry.score.number)
    return max(score, 0) if isfinite(score) else 0


def _count_text(entry: Entry) -> str:
    return f"{number_text(entry.count.number)}×" if entry.count.value != entry.score.value else ""


def _draw_heading(ink: Ink, title: str, left: float, width: float, is_strong: bool) -> None:
    theme = ink.theme
    colour = theme.text if is_strong else theme.muted
    ink.text(left + _PADDING, _HEADER / 2 - 2, title, colour=colour, bold=True, fit=width - _PADDING)
    ink.strokes([QLineF(left, _HEADER - 3, left + width, _HEADER - 3)], theme.text if is_strong else theme.line)


def _draw_entry(ink: Ink, view: View, entry: Entry, rect: QRectF, longest_bar: float, is_known: bool) -> None:
    """An entry is grey, and has no score, until the step that computes it."""
    theme = ink.theme
    y = rect.center().y()
    words = shown(*entry.words)
    share = _bar_length(entry) / longest_bar if is_known and longest_bar else 0
    bar_width = rect.width() * ink.glide(("score", entry.score.quantity), share)
    ink.fill(QRectF(rect.x(), rect.y(), bar_width, rect.height()), theme.tint(theme.earlier, _BAR_TINT))
    if entry.score.quantity == view.current:
        ink.box(rect, None, theme.text, width=2, radius=3)
    elif entry.words in (view.current.arguments, ink.hover and ink.hover.arguments):
        ink.box(rect, None, theme.earlier, width=1.5, radius=3)
    score = view.text(entry.score) if is_known else ""
    score_width = ink.text(rect.right() - _PADDING, y, score, align=Align.RIGHT)
    count = _count_text(entry) if view.known(entry.count.quantity) else ""
    room = rect.width() - score_width - text_width(count, SMALLEST_TEXT) - 4 * _PADDING
    words_width = ink.text(rect.left() + _PADDING, y, words, colour=theme.text if is_known else theme.muted, fit=room)
    count_colour = theme.legible(theme.muted, theme.tint(theme.earlier, _BAR_TINT))
    ink.text(rect.left() + words_width + 2 * _PADDING, y, count, colour=count_colour)
    if not is_known:
        ink.hit(rect, entry.count)
        return
    tip = tr(
        "{words}, {count:,} ×, score {score}. Click to see where.", score=score, words=words, count=entry.count.number
    )
    ink.hit(rect, entry.count, tip=tip)
    ink.hit(QRectF(rect.right() - score_width - 6, rect.top(), score_width + 6, rect.height()), entry.score)
