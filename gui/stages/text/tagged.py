"""Tagged sentences, in which the pairs that fit a pattern stand out."""

from collections.abc import Sequence
from functools import lru_cache, partial

from PySide6.QtCore import QRectF

from algorithms.counting.words.pattern_scenes import TaggedTextScene, TaggedWord
from algorithms.language import tr
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.stage import Stage
from gui.state.view import View

_HEADER = 24
_PITCH = 39
_PADDING = 9
_WIDEST_WORD = 170


class TaggedTextStage(Stage[TaggedTextScene]):
    """A line for each sentence. The text scrolls to the first occurrence of the current pair."""

    def __init__(self, scene: TaggedTextScene) -> None:
        super().__init__(scene)
        self._sentence = lru_cache(maxsize=512)(scene.sentence)

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        current = self.scene.focus(view.index).words
        count = self.scene.sentence_count
        ink.text(0, _HEADER / 2, tr("The tagged text"), bold=True, fit=width)
        self.down.fit_items(_PITCH, count, height - _HEADER)
        if ink.still:  # A frame of an animation must not depend on the one before.
            self.down.offset = 0
        if self.following:
            self.down.reveal_item(self.scene.first_sentence_with(current), _PITCH)
        for row, number in enumerate(self.down.items_in_view(_PITCH, count)):
            words = self._sentence(number, current)
            draw_sentence = partial(_draw_sentence, ink, words, _HEADER + row * _PITCH, width - 8)
            self.kept.draw(ink, view, row, (words, width), draw_sentence)


def _word_width(word: TaggedWord) -> float:
    widest = max(text_width(word.word, SMALLEST_TEXT), text_width(word.tag, SMALLEST_TEXT))
    return min(widest, _WIDEST_WORD) + _PADDING


def _first_shown(widths: Sequence[float], words: Sequence[TaggedWord], room: float) -> int:
    """A sentence that is too long begins late enough to show its current pair, or else its first."""
    marked = [place for place, word in enumerate(words) if word.is_current]
    marked = marked or [place for place, word in enumerate(words) if word.pair_count]
    if not marked:
        return 0
    last = marked[:2][-1]
    return next((first for first in range(marked[0]) if sum(widths[first : last + 1]) <= room), marked[0])


def _draw_sentence(ink: Ink, words: Sequence[TaggedWord], top: float, width: float) -> None:
    theme = ink.theme
    widths = [_word_width(word) for word in words]
    dots = text_width("…", SMALLEST_TEXT) + _PADDING
    first = _first_shown(widths, words, width - 2 * dots)
    x = 0.0
    if first:
        ink.text(0, top + 10, "…", colour=theme.muted)
        x = dots
    for place in range(first, len(words)):
        reserved = dots if place < len(words) - 1 else 0
        if x + widths[place] + reserved > width:
            ink.text(x + 2, top + 10, "…", colour=theme.muted)
            return
        _draw_word(ink, words[place], QRectF(x, top + 1, widths[place], _PITCH - 5))
        x += widths[place]


def _draw_word(ink: Ink, word: TaggedWord, rect: QRectF) -> None:
    theme = ink.theme
    word_colour = theme.text
    tag_colour = theme.muted
    if word.pair_count:
        colour = theme.of(word.pair_count.quantity.symbol.role)
        word_colour = theme.paper if word.is_current else theme.text
        tag_colour = theme.paper if word.is_current else colour
        ink.fill(rect, theme.text if word.is_current else theme.tint(colour))
        ink.hit(rect, word.pair_count)
    x = rect.center().x()
    ink.text(x, rect.top() + 9, word.word, colour=word_colour, align=Align.CENTRE, fit=rect.width())
    ink.text(x, rect.top() + 25, word.tag, colour=tag_colour, align=Align.CENTRE, fit=rect.width())
