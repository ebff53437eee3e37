"""The numbers above upright bars, and the labels under them, which stay level and share up to three lines."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF

from gui.drawing.ink import Ink
from gui.drawing.lettering import text_width

LABEL_SIZE = 13
NUMBER_LINE = 18
MOST_TIERS = 3
TIER_HEIGHT = 17
LABEL_GAP = 7


class PlacedLabel(NamedTuple):
    """The label of a column, by its middle and its line."""

    place: int
    x: float
    tier: int


def tiered(labels: Iterable[tuple[int, float, float]], tiers: int, left: float, right: float) -> list[PlacedLabel]:
    """Place labels, each given as its column, its middle and its width. One that finds no room is left out.

    >>> [label.tier for label in tiered([(0, 30, 50), (1, 60, 50), (2, 90, 50)], 2, 0, 200)]
    [0, 1, 0]
    """
    taken: list[list[tuple[float, float]]] = [[] for _ in range(tiers)]
    placed = []
    for place, middle, width in labels:
        start = max(left, min(middle - width / 2, right - width))
        end = start + width
        for tier, stretches in enumerate(taken):
            if all(end + LABEL_GAP <= low or high + LABEL_GAP <= start for low, high in stretches):
                stretches.append((start, end))
                placed.append(PlacedLabel(place, start + width / 2, tier))
                break
    return placed


class BarNumber(NamedTuple):
    """A number that would stand above its bar."""

    text: str
    x: float
    bar_top: float
    room: float
    has_focus: bool


def draw_numbers(ink: Ink, wanted: Sequence[BarNumber], body: QRectF) -> None:
    """Write the numbers that fit above their bars, if most do. One that has the focus is written in any case."""
    fitting = sum(text_width(number.text, LABEL_SIZE) + 2 <= number.room for number in wanted)
    is_crowded = 2 * fitting < len(wanted)
    numbers = [number for number in wanted if number.has_focus or not is_crowded]
    taken: list[QRectF] = []
    for number in sorted(numbers, key=lambda number: not number.has_focus):
        width = text_width(number.text, LABEL_SIZE, number.has_focus) + 2
        left = max(body.left(), min(number.x - width / 2, body.right() - width))
        rect = QRectF(left, number.bar_top - NUMBER_LINE, width, NUMBER_LINE - 3)
        is_too_wide = width > number.room
        if (is_too_wide and not number.has_focus) or any(rect.intersects(other) for other in taken):
            continue
        if is_too_wide:
            ink.box(rect, ink.theme.paper, radius=3)
        ink.centred(rect, number.text, LABEL_SIZE, bold=number.has_focus)
        taken.append(rect)
