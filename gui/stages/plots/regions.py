"""The regions of a plane in which each class has the highest score, and the borders between them."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QLineF

from algorithms.engines.arrays import Floats
from gui.stages.plots.plotter import Axes

_OVERLAP = 9
"""The regions are so much larger than the picture, so that their outer sides can be told from their borders."""


def clipped(polygon: Sequence[Floats], line: Floats) -> list[Floats]:
    """Return the part of a convex polygon where line · (x, y, 1) ≥ 0."""
    kept = []
    for start, end in zip(polygon, [*polygon[1:], *polygon[:1]], strict=True):
        at_start = start @ line
        at_end = end @ line
        if at_start >= 0:
            kept.append(start)
        if at_start * at_end < 0:
            kept.append(start + (end - start) * at_start / (at_start - at_end))
    return kept


def regions_of(axes: Axes, scores: Floats) -> dict[int, Floats]:
    """Return the corners of the region where each class wins, [corner, axis]. Ties go to the first class.

    Each class's score is a · x + b · y + c, and `scores` has the shape [a b c, class].
    """
    rect = axes.body.adjusted(-_OVERLAP, -_OVERLAP, _OVERLAP, _OVERLAP)
    corners = (rect.topLeft(), rect.topRight(), rect.bottomRight(), rect.bottomLeft())
    everything = [np.array([*axes.values(corner), 1]) for corner in corners]
    regions = {}
    for label in range(scores.shape[1]):
        region = everything
        for other, border in enumerate((scores[:, label, None] - scores).T):
            loses_a_tie = other < label and not border.any()
            region = [] if loses_a_tie else clipped(region, border)
        if region:
            regions[label] = np.array(region)[:, :2]
    return regions


def borders_of(axes: Axes, regions: dict[int, Floats]) -> list[QLineF]:
    """Return the sides of the regions that cross the picture. Each is listed once, so that its dashes stay clear."""
    inside = axes.body.adjusted(1 - _OVERLAP, 1 - _OVERLAP, _OVERLAP - 1, _OVERLAP - 1)
    sides = {}
    for corners in regions.values():
        points = [axes.point(x, y) for x, y in corners.tolist()]
        for start, end in pairwise([*points, points[0]]):
            side = QLineF(start, end)
            if inside.contains(side.center()):
                sides[round(side.center().x(), 2), round(side.center().y(), 2)] = side
    return list(sides.values())
