"""The names of a plot's lines, written at their ends, so that nobody has to look them up in a legend."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.scenes.plots import Style, Trace
from gui.drawing.ink import Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.plots.plotter import Axes
from gui.stages.plots.traces import PlacedTrace, colour_of, has_points

LABEL_PITCH = 16
_GAP = 16
"""From the end of a line to its label. The leader between them shows whose label it is."""
_END_CLEARANCE = 5
_LARGEST_SHARE = 0.34
"""The labels take at most this share of a plot's width."""
_SHARE_OF_A_TALL_PLOT = 0.25
_LONGEST_LEADER = 160
_PROBES = 12


def is_named_line(trace: Trace) -> bool:
    """Whether a trace has a name, and an end to write it at."""
    return bool(trace.label) and trace.style not in (Style.DOTS, Style.AREA, Style.FAINT) and has_points(trace)


def end_label_margin(lines: Sequence[Trace], width: float, height: float) -> float:
    """Return the room that the labels need to the right of a plot, or 0 if they do not fit."""
    if not lines or (len(lines) + 1) * LABEL_PITCH > height:
        return 0
    margin = _GAP + max(_width(trace) for trace in lines) + 1
    share = _LARGEST_SHARE if width - margin >= height else _SHARE_OF_A_TALL_PLOT
    return margin if margin <= width * share else 0


def spread(wishes: Sequence[float], pitch: float, low: float, high: float) -> list[float]:
    """Return places at least `pitch` apart, as near to the ascending `wishes` as they can be.

    >>> spread([10, 50, 52], pitch=10, low=0, high=100)
    [10.0, 46.0, 56.0]
    """

    def places(group: list[float]) -> list[float]:
        length = pitch * (len(group) - 1)
        first = max(low, min(sum(group) / len(group) - length / 2, high - length))
        return [first + pitch * place for place in range(len(group))]

    groups: list[list[float]] = []
    for wish in wishes:
        group = [wish]
        while groups and places(groups[-1])[-1] + pitch > places(group)[0]:
            group = groups.pop() + group
        groups.append(group)
    return [place for group in groups for place in places(group)]


def draw_end_labels(ink: Ink, axes: Axes, traces: Sequence[PlacedTrace]) -> list[QRectF]:
    """Label each line where it ends, or in the margin if others are in the way. Return the places of the labels."""
    theme = ink.theme
    body = axes.body
    ends = [(placed, _end(placed, body)) for placed in traces if is_named_line(placed.trace)]
    in_view = sorted(((placed, end) for placed, end in ends if end is not None), key=lambda pair: pair[1].y())
    middles = spread([end.y() for _, end in in_view], LABEL_PITCH, body.top(), body.bottom() - LABEL_PITCH / 2)
    rects = []
    for (placed, end), middle in zip(in_view, middles, strict=True):
        rect = QRectF(end.x() + _GAP, middle - LABEL_PITCH / 2, _width(placed.trace), LABEL_PITCH)
        if body.right() - end.x() < _LONGEST_LEADER and crosses(rect, traces):
            rect.moveLeft(body.right() + _GAP)
        colour = colour_of(placed.trace, theme)
        leader = QLineF(end.x() + _END_CLEARANCE, end.y(), rect.left() - 3, middle)
        ink.strokes([leader], theme.tint(colour, 0.6), 0.8, dashed=leader.dx() > 3 * _GAP)
        ink.fill(rect, theme.paper)
        ink.text(rect.left(), middle, placed.trace.label, SMALLEST_TEXT, theme.legible(colour, theme.paper), bold=True)
        rects.append(rect)
    return rects


def crosses(rect: QRectF, traces: Sequence[PlacedTrace]) -> bool:
    """Whether any of the traces runs through a rectangle."""
    probes = np.linspace(rect.left(), rect.right(), _PROBES)
    for _, _, across, down in traces:
        if len(across) and across[0] <= rect.right() and across[-1] >= rect.left():
            heights = np.interp(probes, across, down)
            if heights.max() >= rect.top() and heights.min() <= rect.bottom():
                return True
    return False


def _width(trace: Trace) -> float:
    return text_width(trace.label, SMALLEST_TEXT, bold=True)


def _end(placed: PlacedTrace, body: QRectF) -> QPointF | None:
    """Return the last point of a line that is in view, if any is."""
    across = placed.across
    down = placed.down
    if not len(across) or across[-1] < body.left() or across[0] > body.right():
        return None
    right = min(across[-1], body.right())
    probes = np.linspace(max(across[0], body.left()), right, int(body.width()) + 1)
    heights = np.interp(probes, across, down)
    inside = np.flatnonzero((body.top() - 1 <= heights) & (heights <= body.bottom() + 1))
    return QPointF(probes[inside[-1]], heights[inside[-1]]) if len(inside) else None
