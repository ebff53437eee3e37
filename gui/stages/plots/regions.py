"""The regions of a plane in which each class has the highest score, and the borders between them."""

from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtCore import QLineF

from algorithms.engines.arrays import Floats
from gui.stages.plots.plotter import Axes

Corner = tuple[float, float]
"""The x and the y of a point, in the units of the axes."""
_OVERLAP = 9
"""The regions are so much larger than the picture, so that their outer sides can be told from their borders."""


def clipped(polygon: Sequence[Corner], line: Sequence[float]) -> list[Corner]:
    """Return the part of a convex polygon where line · (x, y, 1) ≥ 0.

    >>> clipped([(0, 0), (2, 0), (0, 2)], line=[1, 0, -1])
    [(1.0, 0.0), (2, 0), (1.0, 1.0)]
    """
    a, b, c = line
    kept = []
    for (x, y), (next_x, next_y) in pairwise([*polygon, *polygon[:1]]):
        at_start = a * x + b * y + c
        at_end = a * next_x + b * next_y + c
        if at_start >= 0:
            kept.append((x, y))
        if at_start * at_end < 0:
            share = at_start / (at_start - at_end)
            kept.append((x + (next_x - x) * share, y + (next_y - y) * share))
    return kept


def regions_of(axes: Axes, scores: Floats) -> dict[int, list[Corner]]:
    """Return the corners of the region where each class wins. Ties go to the first class.

    Each class's score is a · x + b · y + c, and `scores` has the shape [a b c, class].
    """
    rect = axes.body.adjusted(-_OVERLAP, -_OVERLAP, _OVERLAP, _OVERLAP)
    corners = (rect.topLeft(), rect.topRight(), rect.bottomRight(), rect.bottomLeft())
    everything = [axes.values(corner) for corner in corners]
    regions = {}
    for label in range(scores.shape[1]):
        region = everything
        for other, border in enumerate((scores[:, label, None] - scores).T.tolist()):
            if any(border):
                region = clipped(region, border)
            elif other < label:
                region = []
        if region:
            regions[label] = region
    return regions


def borders_of(axes: Axes, regions: dict[int, list[Corner]]) -> list[QLineF]:
    """Return the sides of the regions that cross the picture. Each is listed once, so that its dashes stay clear."""
    inside = axes.body.adjusted(1 - _OVERLAP, 1 - _OVERLAP, _OVERLAP - 1, _OVERLAP - 1)
    sides = {}
    for corners in regions.values():
        points = [axes.point(x, y) for x, y in corners]
        for start, end in pairwise([*points, points[0]]):
            side = QLineF(start, end)
            if inside.contains(side.center()):
                sides[round(side.center().x(), 2), round(side.center().y(), 2)] = side
    return list(sides.values())
