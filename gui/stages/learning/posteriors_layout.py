"""The sizes and places of words with their bars of γ. They are as large as the room allows."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.learning.lines import Slot, break_into_lines

WORD_GAP = 12
EARLIER_BAR = 5
NOTE_LINE = 19
_WIDEST_WORD = 220
_ROOMY_PITCH = 1.3
"""Lines are spread out by at most this factor."""


class Size(NamedTuple):
    """The measures of a word with its bar."""

    word: int
    tag: int
    bar_width: float
    """All bars that tags compete for have this width."""
    bar_height: float

    @property
    def word_line(self) -> float:
        return self.word + 8

    @property
    def height(self) -> float:
        return self.word_line + self.bar_height + EARLIER_BAR + NOTE_LINE + 4


_SIZES = (
    Size(word=24, tag=15, bar_width=230, bar_height=34),
    Size(word=24, tag=15, bar_width=165, bar_height=32),
    Size(word=21, tag=14, bar_width=135, bar_height=28),
    Size(word=18, tag=13, bar_width=110, bar_height=24),
    Size(word=16, tag=13, bar_width=96, bar_height=21),
    Size(word=15, tag=13, bar_width=84, bar_height=19),
)


class Outline(NamedTuple):
    """As much of a word as its place depends on."""

    text: str
    only_tag: str
    """It is empty if the word is ambiguous."""


Text = tuple[tuple[Outline, ...], ...]


class Layout(NamedTuple):
    """The places of the words of one panel. All panels have the same."""

    size: Size
    slots: list[Slot]
    pitch: float
    """The distance between lines."""

    @property
    def lines(self) -> int:
        return self.slots[-1].line + 1


@lru_cache(maxsize=8)
def lay_out(text: Text, width: float, height: float) -> Layout:
    """Return the largest layout that fits and breaks no sentence, or else that fits, or else the smallest."""
    layouts = list(_layouts(text, width))
    fitting = [layout for layout in layouts if layout.lines * layout.pitch <= height]
    unbroken = [layout for layout in fitting if not _breaks_a_sentence(layout)]
    best = (unbroken or fitting or layouts[-1:])[0]
    lines_in_view = max(1, min(best.lines, int(height / best.pitch)))
    return best._replace(pitch=max(best.pitch, min(height / lines_in_view, best.pitch * _ROOMY_PITCH)))


def _layouts(text: Text, width: float) -> Iterator[Layout]:
    """At each size, the words first stand in columns, and then the unambiguous ones get only the room they need."""
    for size in _SIZES:
        for is_tight, packed in ((False, False), (False, True), (True, False), (True, True)):
            widths = [[_width_of(word, size, is_tight) for word in sentence] for sentence in text]
            yield Layout(size, break_into_lines(widths, width, packed), size.height)


def _width_of(word: Outline, size: Size, is_tight: bool) -> float:
    bar = text_width(word.only_tag, SMALLEST_TEXT) + 10 if is_tight and word.only_tag else size.bar_width
    return min(max(text_width(word.text, size.word, bold=not word.only_tag), bar), _WIDEST_WORD + WORD_GAP) + WORD_GAP


def _breaks_a_sentence(layout: Layout) -> bool:
    return any(slot.word and not slot.left for slot in layout.slots)
