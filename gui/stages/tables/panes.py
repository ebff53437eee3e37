"""Placing a stage's few tables or maps: side by side or stacked, whichever shows them larger."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF

_GAP, _LARGEST, _SMALLEST = 20, 1.45, 0.9
Size = tuple[float, float]


def arrange(wanted: Sequence[Size], room: Size, zoom: float = 1) -> tuple[float, list[QRectF]]:
    """A scale, and at that scale a centred rectangle for each pane. One that gets less than it wants must scroll."""
    gaps, (widths, heights) = _GAP * (len(wanted) - 1), zip(*wanted, strict=True)
    beside = min(room[0] / (sum(widths) + gaps), room[1] / max(heights), _LARGEST)
    stacked = min(room[0] / max(widths), room[1] / (sum(heights) + gaps), _LARGEST)
    scale = (max(beside, stacked) if max(beside, stacked) >= _SMALLEST else 1) * zoom
    width, height = room[0] / scale + 0.01, room[1] / scale + 0.01
    if stacked > beside and sum(heights) + gaps <= height:
        x, y = max(width - max(widths), 0) / 2, (height - sum(heights) - gaps) / 2
        return scale, [
            QRectF(x, y + sum(heights[:place]) + _GAP * place, min(own, width), heights[place])
            for place, own in enumerate(widths)
        ]
    # A pane that needs less than an equal share leaves the rest to the others.
    shares = [min(own, max((width - gaps) / len(widths), width - gaps - sum(widths) + own)) for own in widths]
    x, y = (width - gaps - sum(shares)) / 2, max(height - max(heights), 0) / 2
    return scale, [
        QRectF(x + sum(shares[:place]) + _GAP * place, y, own, min(heights[place], height))
        for place, own in enumerate(shares)
    ]
