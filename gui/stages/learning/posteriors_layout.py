"""The sizes and places of words with their bars of γ. They are as large as the room allows."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.learning.lines import Slot, break_into_lines
from gui.stages.learning.shares import HEADING_HEIGHT

PANEL_GAP = 20
WORD_GAP = 12
EARLIER_BAR = 5
NOTE_LINE = 19
_NARROWEST_BAR = 40
_WIDEST_WORD = 220
_SPARE_FOR_BARS = 0.3
_ROOMY_PITCH = 1.9
_ROOMY_WIDTH = 1.5
"""Lines are spread out, and bars are widened, by at most these factors."""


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


_LARGE_SIZES = (
    Size(word=24, tag=15, bar_width=230, bar_height=34),
    Size(word=24, tag=15, bar_width=165, bar_height=32),
    Size(word=21, tag=14, bar_width=135, bar_height=28),
    Size(word=18, tag=13, bar_width=110, bar_height=24),
)
_SMALL_SIZES = (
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


class Panels(NamedTuple):
    """Where the panels go, and the layout that they share."""

    layout: Layout
    is_stacked: bool
    width: float
    height: float
    """That of one panel, without its heading."""


@lru_cache(maxsize=8)
def lay_out(text: Text, count: int, width: float, height: float) -> Panels:
    """Return the best layout of so many panels that fits and breaks no sentence, or else that fits at all."""
    beside = (False, (width - PANEL_GAP * (count - 1)) / count, height - HEADING_HEIGHT)
    stacked = (True, width, height / count - HEADING_HEIGHT)
    choices = []
    for size, is_tight, packed in _preferences():
        widths = [[_width_of(word, size, is_tight) for word in sentence] for sentence in text]
        for is_stacked, panel_width, panel_height in (stacked, beside) if count > 1 else (beside,):
            layout = Layout(size, break_into_lines(widths, panel_width - 2, packed), size.height)
            choices.append(Panels(layout, is_stacked, panel_width, panel_height))
    fitting = [panels for panels in choices if panels.layout.lines * panels.layout.pitch <= panels.height]
    unbroken = [panels for panels in fitting if not _breaks_a_sentence(panels.layout)]
    best = (unbroken or fitting or choices[-1:])[0]
    return best._replace(layout=_heightened(_widened(best.layout, best.width - 2), best.height))


def _heightened(layout: Layout, height: float) -> Layout:
    """Let the lines take up the height that they leave. A part of it goes to the bars."""
    size = layout.size
    lines_in_view = max(1, min(layout.lines, int(height / size.height)))
    pitch = max(size.height, min(height / lines_in_view, size.height * _ROOMY_PITCH))
    bar_height = size.bar_height + (pitch - size.height) * _SPARE_FOR_BARS
    return layout._replace(pitch=pitch, size=size._replace(bar_height=bar_height))


def _widened(layout: Layout, width: float) -> Layout:
    """Let the words and their bars take up the width that the longest line leaves."""
    factor = min(width / max(slot.left + slot.width for slot in layout.slots), _ROOMY_WIDTH)
    slots = [slot._replace(left=slot.left * factor, width=slot.width * factor) for slot in layout.slots]
    return layout._replace(slots=slots, size=layout.size._replace(bar_width=layout.size.bar_width * factor))


def _preferences() -> Iterator[tuple[Size, bool, bool]]:
    """Yield a size, whether unambiguous words get only the room they need, and whether sentences share lines.

    Words that stand in columns are easier to compare than slightly larger ones.
    """
    for sizes in (_LARGE_SIZES, _SMALL_SIZES):
        for is_tight, size, packed in product((False, True), sizes, (False, True)):
            yield size, is_tight, packed


def _width_of(word: Outline, size: Size, is_tight: bool) -> float:
    bar = size.bar_width
    if is_tight and word.only_tag:
        bar = max(text_width(word.only_tag, SMALLEST_TEXT) + WORD_GAP, _NARROWEST_BAR)
    return min(max(text_width(word.text, size.word, bold=not word.only_tag), bar), _WIDEST_WORD + WORD_GAP) + WORD_GAP


def _breaks_a_sentence(layout: Layout) -> bool:
    return any(slot.word and not slot.left for slot in layout.slots)
