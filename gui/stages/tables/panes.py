"""Placing a stage's few tables: side by side or stacked, whichever shows them larger."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF

GAP = 20
LARGEST_SCALE = 1.8


class Size(NamedTuple):
    width: float
    height: float


def arrange(wanted: Sequence[Size], room: Size, zoom: float = 1) -> tuple[float, list[QRectF]]:
    """Return a scale, and at that scale a rectangle for each pane. A pane that gets less than it wants must scroll."""
    gaps = GAP * (len(wanted) - 1)
    widths = [size.width for size in wanted]
    heights = [size.height for size in wanted]
    scale_beside = min(room.width / (sum(widths) + gaps), room.height / max(heights), LARGEST_SCALE)
    scale_stacked = min(room.width / max(widths), room.height / (sum(heights) + gaps), LARGEST_SCALE)
    scale = max(scale_beside, scale_stacked, 1) * zoom
    scaled_room = Size(room.width / scale + 0.01, room.height / scale + 0.01)
    if scale_stacked > scale_beside and sum(heights) + gaps <= scaled_room.height:
        return scale, _stacked(wanted, scaled_room)
    return scale, _side_by_side(wanted, scaled_room)


def _stacked(wanted: Sequence[Size], room: Size) -> list[QRectF]:
    x = max(room.width - max(size.width for size in wanted), 0) / 2
    y = (room.height - sum(size.height for size in wanted) - GAP * (len(wanted) - 1)) / 2
    rects = []
    for size in wanted:
        rects.append(QRectF(x, y, min(size.width, room.width), size.height))
        y += size.height + GAP
    return rects


def _side_by_side(wanted: Sequence[Size], room: Size) -> list[QRectF]:
    """A pane that needs less than an equal share of the width leaves the rest to the others."""
    free = room.width - GAP * (len(wanted) - 1)
    spare = free - sum(size.width for size in wanted)
    widths = [min(size.width, max(free / len(wanted), size.width + spare)) for size in wanted]
    x = (free - sum(widths)) / 2
    y = max(room.height - max(size.height for size in wanted), 0) / 2
    rects = []
    for size, width in zip(wanted, widths, strict=True):
        rects.append(QRectF(x, y, width, min(size.height, room.height)))
        x += width + GAP
    return rects
