"""What a plot's traces are compared with: dashed guide lines and shaded bands, each with its name on it."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.scenes.plots import Band, Guide, Plot
from gui.drawing.ink import Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.plots.end_labels import LABEL_PITCH, crosses
from gui.stages.plots.plotter import Axes
from gui.stages.plots.traces import PlacedTrace

_BAND_STRENGTH = 0.12
_LABEL_GAP = 4
_LABEL_PLACES = (1, 0, 0.75, 0.5, 0.25)
"""Where along its line a label is tried, in this order."""


def draw_bands(ink: Ink, axes: Axes, bands: Sequence[Band]) -> None:
    theme = ink.theme
    for band in bands:
        colour = theme.muted if band.colour is None else theme.series(band.colour)
        ink.fill(_band_rect(axes, band), theme.tint(colour, _BAND_STRENGTH))


def draw_guides(ink: Ink, axes: Axes, guides: Sequence[Guide]) -> None:
    lines = [_guide_line(axes, guide) for guide in guides]
    ink.strokes([line for line in lines if line is not None], ink.theme.muted, 1.3, dashed=True)


def label_guides(
    ink: Ink, axes: Axes, plot: Plot, traces: Sequence[PlacedTrace], labels: Sequence[QRectF]
) -> list[QRectF]:
    """Name the guides and the bands, clear of the other `labels`. Return the places of their names."""
    named = [(guide.label, _guide_line(axes, guide), guide.ref) for guide in plot.guides]
    for band in plot.bands:
        area = _band_rect(axes, band)
        side = QLineF(area.bottomLeft(), area.topLeft() if band.upright else area.bottomRight())
        named.append((band.label, None if area.isEmpty() else side, None))
    taken: list[QRectF] = []
    for label, line, ref in named:
        if not label or line is None:
            continue
        places = _places_beside(line, text_width(label, SMALLEST_TEXT))
        inside = filter(axes.body.contains, places)
        free = [rect for rect in inside if not any(map(rect.intersects, [*labels, *taken]))]
        if not free:
            continue
        rect = next((rect for rect in free if not crosses(rect, traces)), free[0])
        ink.centred(rect, label, SMALLEST_TEXT, ink.theme.muted)
        if ref:
            ink.hit(rect, ref)
        taken.append(rect)
    return taken


def _places_beside(line: QLineF, width: float) -> list[QRectF]:
    """Return rectangles that touch a line from each side, the best first. None of them lies across it."""
    corners = [QPointF(-width - _LABEL_GAP, -LABEL_PITCH - 1), QPointF(_LABEL_GAP, 1)]
    if line.dx() == 0 or line.dy() == 0:
        corners += [QPointF(_LABEL_GAP, -LABEL_PITCH - 1), QPointF(-width - _LABEL_GAP, 1)]
    label = QRectF(0, 0, width, LABEL_PITCH)
    return [label.translated(line.pointAt(share) + corner) for share in _LABEL_PLACES for corner in corners]


def _guide_line(axes: Axes, guide: Guide) -> QLineF | None:
    """Return the part of a guide that is in view, if any is."""
    left, bottom = axes.values(axes.body.bottomLeft())
    right, top = axes.values(axes.body.topRight())
    if guide.x is not None:
        line = QLineF(axes.point(guide.x, bottom), axes.point(guide.x, top))
    elif guide.y is not None:
        line = QLineF(axes.point(left, guide.y), axes.point(right, guide.y))
    else:
        low = max(left, bottom)
        high = min(right, top)
        line = QLineF(axes.point(low, low), axes.point(high, high))
    room = axes.body.adjusted(-1, -1, 1, 1)
    return line if room.contains(line.p1()) and room.contains(line.p2()) else None


def _band_rect(axes: Axes, band: Band) -> QRectF:
    rect = QRectF(axes.body)
    if band.upright:
        rect.setLeft(max(axes.point(band.low, 1).x(), rect.left()))
        rect.setRight(max(min(axes.point(band.high, 1).x(), rect.right()), rect.left()))
    else:
        rect.setTop(max(axes.point(1, band.high).y(), rect.top()))
        rect.setBottom(max(min(axes.point(1, band.low).y(), rect.bottom()), rect.top()))
    return rect
