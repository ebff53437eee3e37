"""Where the words of some sentences go. This is pure geometry."""

from collections.abc import Sequence
from typing import NamedTuple

SENTENCE_GAP = 30


class Slot(NamedTuple):
    """Where a word stands, with what is written under it."""

    sentence: int
    word: int
    line: int
    left: float
    width: float


def break_into_lines(widths: Sequence[Sequence[float]], room: float, packed: bool) -> list[Slot]:
    """Place the words of sentences, which have these widths.

    Each sentence begins a line. If they are `packed`, one that fits in full may follow another.

    >>> [slot.line for slot in break_into_lines([[40, 40], [40], [40, 40, 40, 40]], 150, packed=True)]
    [0, 0, 0, 1, 1, 1, 2]
    """
    slots = []
    line = 0
    x = 0.0
    for sentence, words in enumerate(widths):
        if packed and x and x + SENTENCE_GAP + sum(words) <= room:
            x += SENTENCE_GAP
        elif x:
            line += 1
            x = 0
        for word, width in enumerate(words):
            if x and x + width > room:
                line += 1
                x = 0
            slots.append(Slot(sentence, word, line, x, min(width, room)))
            x += width
    return slots
