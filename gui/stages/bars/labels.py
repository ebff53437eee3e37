"""Where the labels under upright bars go. They are never turned: they take turns on up to three lines."""

from collections.abc import Iterable
from typing import NamedTuple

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
