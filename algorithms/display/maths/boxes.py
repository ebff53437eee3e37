"""Where each part of a formula stands. Lengths are pixels from the left end of the baseline, and y runs downwards."""

import math
from collections.abc import Callable, Sequence
from enum import IntEnum, auto
from functools import lru_cache
from typing import NamedTuple

from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role

Point = tuple[float, float]
_POINTS_OF_A_CURVE = 16


class Face(IntEnum):
    SANS = auto()
    SERIF = auto()
    ITALIC = auto()


Measure = Callable[[str, int, bool, Face], float]
"""Gives the width of a text from its size, its boldness and its face."""


class Text(NamedTuple):
    text: str
    size: int
    face: Face
    strong: bool
    role: Role | None
    """It decides the colour. None is faint."""


class Stroke(NamedTuple):
    """The bar of a fraction, a root, a brace or a large bracket."""

    points: Sequence[Point]
    width: float
    role: Role | None


class Box(NamedTuple):
    """A rectangle round a baseline, and the things in it, each with its place."""

    width: float
    ascent: float
    descent: float
    contents: "Contents" = ()
    ref: Ref | None = None
    """What the whole box stands for."""

    @property
    def height(self) -> float:
        return self.ascent + self.descent


Contents = Sequence[tuple[float, float, Box | Text | Stroke]]


def group(placed: Sequence[tuple[float, float, Box]], width: float | None = None) -> Box:
    """One box round several that have their places. By default, it is as wide as they reach."""
    if width is None:
        width = max([x + box.width for x, _, box in placed])
    ascent = max([box.ascent - y for _, y, box in placed])
    descent = max([box.descent + y for _, y, box in placed])
    return Box(width, ascent, descent, placed)


def beside(boxes: Sequence[Box]) -> Box:
    """Boxes from left to right, on one baseline."""
    if len(boxes) == 1:
        return boxes[0]
    placed: list[tuple[float, float, Box | Text | Stroke]] = []
    x = 0.0
    ascent = 0.0
    descent = 0.0
    for box in boxes:
        if box.ref is None and len(box.contents) == 1:  # A box round one thing need not be kept.
            right, down, only = box.contents[0]
            placed.append((x + right, down, only))
        else:
            placed.append((x, 0.0, box))
        x += box.width
        if box.ascent > ascent:
            ascent = box.ascent
        if box.descent > descent:
            descent = box.descent
    return Box(x, ascent, descent, placed)


def under(boxes: Sequence[Box], gap: float) -> Box:
    """Boxes from top to bottom, flush left. The baseline is that of the first."""
    if len(boxes) == 1 and boxes[0].ref is None:
        return boxes[0]
    placed = []
    y = -boxes[0].ascent
    for box in boxes:
        placed.append((0.0, y + box.ascent, box))
        y += box.height + gap
    return group(placed)


def centred(placed: Sequence[tuple[float, Box]], margin: float = 0) -> Box:
    """Boxes over each other, each with the height of its baseline."""
    width = max(box.width for _, box in placed) + 2 * margin
    return group([((width - box.width) / 2, y, box) for y, box in placed], width)


def space(width: float) -> Box:
    return Box(width, 0, 0)


@lru_cache(maxsize=256)
def round_bracket(top: float, bottom: float, width: float, opens: bool) -> Sequence[Point]:
    """An arc from top to bottom."""
    points = []
    for step in range(_POINTS_OF_A_CURVE + 1):
        angle = math.pi * (0.12 + 0.76 * step / _POINTS_OF_A_CURVE)
        bulge = math.sin(angle) * width
        down = (1 - math.cos(angle) / math.cos(0.12 * math.pi)) / 2
        points.append((1.3 * width - bulge if opens else bulge - 0.1 * width, top + (bottom - top) * down))
    return points


def curly_bracket(top: float, bottom: float, width: float) -> list[Point]:
    """A left brace, which is four quarters of a circle with straight lines between them."""
    radius = width / 2
    middle = (top + bottom) / 2
    angles = [math.pi / 2 * step / 4 for step in range(5)]
    hook = [(width - radius * math.sin(angle), top + radius - radius * math.cos(angle)) for angle in angles]
    tip = [(radius * math.cos(angle), middle - radius + radius * math.sin(angle)) for angle in angles]
    upper = hook + tip
    return upper + [(x, 2 * middle - y) for x, y in reversed(upper)]
