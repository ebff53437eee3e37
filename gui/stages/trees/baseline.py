"""The foot of a tree: its words, the numbers of the gaps between them, and brackets from gap to gap."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from PySide6.QtCore import QLineF, QRectF

from algorithms.engines.forest.rules import Word
from algorithms.pcfg.scenes.trees import Bracket, Drawn, Mark
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.trees.labels import colour_of, colour_of_addition
from gui.stages.trees.layout import Placed

_WORDS_HEIGHT = 18
_NUMBERS_HEIGHT = 14
_BRACKET_HEIGHT = 16
_BRACKET_TICK = 7
_BRACKET_WIDTH = 2
_MARGIN = 2
_BETWEEN_NUMBERS = 6
_LONGEST_TURNED_WORD = 200
_MOST_NUDGE = 3
"""How far the number of a gap may be moved aside for its neighbour."""


def height_of(drawn: Drawn) -> float:
    return _WORDS_HEIGHT + _NUMBERS_HEIGHT + drawn.bracket_rows * _BRACKET_HEIGHT + _MARGIN


def turned_height(nodes: Sequence[Placed]) -> float:
    """Return the height of the foot if the words among these nodes are written upwards."""
    widths = [text_width(node.part.text, SMALLEST_TEXT) for node in nodes if isinstance(node.part, Word)]
    return min(max(widths, default=0), _LONGEST_TURNED_WORD) + 3 * _MARGIN


def gap_places(words: Sequence[Placed]) -> list[float]:
    """Return the x of the gap before each word, and of that after the last."""
    places = [words[0].x - words[0].width / 2]
    for left, right in pairwise(words):
        places.append((left.x + left.width / 2 + right.x - right.width / 2) / 2)
    return [*places, words[-1].x + words[-1].width / 2]


def in_rows(brackets: Sequence[Bracket], count: int) -> Iterator[tuple[int, Bracket]]:
    """Yield each bracket with the first row in which it touches no other, as far as there is one."""
    rows: list[list[Bracket]] = [[] for _ in range(count)]
    for bracket in brackets:
        for number, row in enumerate(rows):
            if all(other.end < bracket.start or bracket.end < other.start for other in row):
                row.append(bracket)
                yield number, bracket
                break


class Baseline:
    """It draws from `top` downwards, and leaves out the texts that the `window` would cut."""

    def __init__(self, ink: Ink, top: float, window: QRectF, word_size: int) -> None:
        self._ink = ink
        self._top = top
        self._window = window
        self._word_size = word_size

    def _shows(self, middle: float, width: float) -> bool:
        return self._window.left() <= middle - width / 2 and middle + width / 2 <= self._window.right()

    def draw_words(self, words: Sequence[Placed], are_derived: Sequence[bool]) -> None:
        theme = self._ink.theme
        for word, is_derived in zip(words, are_derived, strict=True):
            if isinstance(word.part, Word) and self._shows(word.x, word.width):
                y = self._top + _WORDS_HEIGHT / 2
                colour = theme.text if is_derived else theme.muted
                self._ink.text(word.x, y, word.part.text, self._word_size, colour, Align.CENTRE, fit=word.width)

    def draw_turned_words(self, words: Sequence[Placed], are_derived: Sequence[bool]) -> None:
        theme = self._ink.theme
        for word, is_derived in zip(words, are_derived, strict=True):
            if isinstance(word.part, Word) and self._shows(word.x, word.width):
                colour = theme.text if is_derived else theme.muted
                with self._ink.frame(x=word.x, y=self._top + _MARGIN, upright=True):
                    self._ink.text(0, 0, word.part.text, SMALLEST_TEXT, colour, Align.RIGHT, fit=_LONGEST_TURNED_WORD)

    def draw_gaps(self, drawn: Drawn, words: Sequence[Placed], width: float) -> None:
        """Number the gaps around some words of a tree that is so wide, and draw its brackets."""
        if not words:
            return
        places = gap_places(words)
        y = self._top + _WORDS_HEIGHT + _NUMBERS_HEIGHT / 2
        free = 0.0
        for position, x in enumerate(places):
            number = str(drawn.gaps[position] if drawn.gaps else position)
            half = text_width(number, SMALLEST_TEXT) / 2
            middle = max(free + half, min(x, width - half))
            if middle <= min(x + _MOST_NUDGE + half, width - half) and self._shows(middle, 2 * half):
                self._ink.text(middle, y, number, SMALLEST_TEXT, self._ink.theme.muted, Align.CENTRE)
                free = middle + half + _BETWEEN_NUMBERS
        placed = list(in_rows(drawn.brackets, drawn.bracket_rows))
        for row, bracket in placed:
            is_last = all(other.end <= bracket.end for other_row, other in placed if other_row == row)
            if bracket.end < len(places):
                self._draw_bracket(bracket, places[bracket.start], places[bracket.end], row, is_last)

    def _draw_bracket(self, bracket: Bracket, left: float, right: float, row: int, is_last: bool) -> None:
        """A text that is too long for its bracket stands behind it, if that is the last of its row."""
        ink = self._ink
        kind = bracket.kind
        colour = colour_of(kind, ink.theme) if isinstance(kind, Mark) else colour_of_addition(kind, ink.theme)
        y = self._top + _WORDS_HEIGHT + _NUMBERS_HEIGHT + (row + 0.5) * _BRACKET_HEIGHT + 1
        middle = (left + right) / 2
        room = text_width(bracket.text, SMALLEST_TEXT) + 4 * _MARGIN
        if room + _BRACKET_TICK < right - left and self._shows(middle, room):
            ink.text(middle, y, bracket.text, SMALLEST_TEXT, colour, Align.CENTRE)
        else:
            if is_last and self._shows(right + room / 2, room):
                ink.text(right + room / 2, y, bracket.text, SMALLEST_TEXT, colour, Align.CENTRE)
            room = 0
        lines = [QLineF(left, y, middle - room / 2, y), QLineF(middle + room / 2, y, right, y)]
        lines += [QLineF(x, y + 1, x, y - _BRACKET_TICK) for x in (left, right)]
        ink.strokes(lines, colour, _BRACKET_WIDTH)
