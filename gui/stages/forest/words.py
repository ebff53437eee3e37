"""The sentence under a forest or a chart, with the numbers of its gaps and the bands for inside and outside."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from algorithms.language import tr
from algorithms.pcfg.forest.symbols import BETA, GAMMA
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.forest.marks import NodeMarks

HEIGHT = 40
"""A line for the words, and one under it for the names of the bands and for numbers that find no room between."""
WORD_SIZE = 15
_WORD_MIDDLE = 12
_NOTE_MIDDLE = 31
_WIDEST_WORD = 150
_PADDING = 8
_ROOMY_PADDING = 26
_FOLDED_WORD = 5


def word_width(word: str, size: int = WORD_SIZE) -> float:
    return min(text_width(word, size), _WIDEST_WORD)


@lru_cache(maxsize=32)
def fitted_gaps(words: tuple[str, ...], width: float, important: frozenset[int]) -> list[float]:
    """Return the x of each gap, so that the words fill a width.

    If they cannot all be written, those furthest from the `important` gaps are folded into narrow columns.
    """
    for size, padding in ((WORD_SIZE, _ROOMY_PADDING), (SMALLEST_TEXT, _PADDING)):
        columns = [word_width(word, size) + padding for word in words]
        if sum(columns) <= width:
            return [0.0, *accumulate(_levelled(columns, width))]
    folded = [min(_FOLDED_WORD, width / len(words))] * len(words)
    for place in sorted(range(len(words)), key=lambda place: _distance(place, important)):
        if sum(folded) - folded[place] + columns[place] > width:
            break
        folded[place] = columns[place]
    stretch = width / sum(folded)
    return [0.0, *accumulate(column * stretch for column in folded)]


def _distance(place: int, gaps: Collection[int]) -> float:
    return min((abs(place + 0.5 - gap) for gap in gaps), default=place)


def _levelled(columns: Sequence[float], width: float) -> list[float]:
    """Give the spare room to the narrowest columns, so that they become as equal as they can.

    >>> _levelled([10, 50, 20], 110)
    [30.0, 50, 30.0]
    """
    level = width / len(columns)
    for count, column in enumerate(sorted(columns, reverse=True)[:-1], start=1):
        if column <= level:
            break
        width -= column
        level = width / (len(columns) - count)
    return [max(column, level) for column in columns]


def draw_words(ink: Ink, marks: NodeMarks, gaps: Sequence[float], top: float, window: QRectF) -> None:
    """Write the words that lie in the window, and their gaps' numbers between them, or else under them."""
    words = marks.terms.forest.words
    columns = [right - left for left, right in pairwise(gaps)]
    spare = {
        size: min(column - word_width(word, size) for word, column in zip(words, columns, strict=True))
        for size in (WORD_SIZE, SMALLEST_TEXT)
    }
    number_width = text_width(str(len(words)), SMALLEST_TEXT) + 7
    size = WORD_SIZE if spare[WORD_SIZE] >= number_width else SMALLEST_TEXT
    are_between = spare[size] >= number_width
    draw_bands(ink, marks, gaps, QRectF(window.left(), top, window.width(), HEIGHT), named=are_between)
    for word, left, column in zip(words, gaps, columns, strict=False):
        is_in_view = window.left() <= left and left + column <= window.right()
        fits = word_width(word, size) < column
        if fits and is_in_view:
            ink.text(left + column / 2, top + _WORD_MIDDLE, word, size, align=Align.CENTRE, fit=_WIDEST_WORD)
        if not fits:
            ink.fill(QRectF(left + 1, top + _WORD_MIDDLE, max(column - 2, 1), 2), ink.theme.muted)
            ink.hit(QRectF(left, top, column, HEIGHT), tip=word)
    draw_gap_numbers(ink, marks, gaps, top + (_WORD_MIDDLE if are_between else _NOTE_MIDDLE), window)


def important_gaps(marks: NodeMarks) -> list[int]:
    """Return the gaps at which the current node and the parts of its rivals begin and end, its own first."""
    parts = [part for rival in marks.rivals for part in rival.analysis.parts]
    return list(dict.fromkeys(gap for node in (*marks.current[:1], *parts) for gap in (node.start, node.end)))


def draw_gap_numbers(ink: Ink, marks: NodeMarks, gaps: Sequence[float], y: float, window: QRectF) -> None:
    """Write as many numbers of gaps as have room, those of the step first."""
    important = important_gaps(marks)
    pitch = text_width(str(len(gaps) - 1), SMALLEST_TEXT) + 5
    written: list[float] = []
    for gap in (*important, *range(len(gaps))):
        x = gaps[gap]
        half = text_width(str(gap), SMALLEST_TEXT) / 2
        if window.left() + half <= x <= window.right() - half and all(abs(x - other) >= pitch for other in written):
            written.append(x)
            ink.text(x, y, str(gap), SMALLEST_TEXT, ink.theme.muted, Align.CENTRE)


def draw_bands(ink: Ink, marks: NodeMarks, gaps: Sequence[float], strip: QRectF, named: bool) -> None:
    """Shade the words inside the current node, those outside it, or both: whichever the step is about."""
    if not marks.current:
        return
    theme = ink.theme
    node = marks.current[0]
    symbol = marks.view.current.symbol

    def shade(start: int, end: int, colour: QColor, name: str) -> None:
        rect = QRectF(gaps[start] + 1, strip.top(), gaps[end] - gaps[start] - 2, strip.height() - 1)
        if start < end:
            ink.box(rect, theme.tint(colour))
        seen = rect & strip
        if start < end and named and text_width(name, SMALLEST_TEXT) < seen.width():
            ink.text(seen.center().x(), strip.top() + _NOTE_MIDDLE - 1, name, SMALLEST_TEXT, colour, Align.CENTRE)

    if symbol in (BETA, GAMMA):
        shade(0, node.start, theme.path, tr("outside"))
        shade(node.end, len(gaps) - 1, theme.path, tr("outside"))
    if symbol != BETA:
        shade(node.start, node.end, theme.earlier, tr("inside"))
