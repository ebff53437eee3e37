"""From a plot's traces to shapes. However many points a trace has, only those that can be told apart are drawn."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from algorithms.engines.arrays import Floats, Ints
from algorithms.language import trn
from algorithms.scenes.plots import Palette, Style, Trace
from gui.drawing.legend import LegendEntry, Swatch, box_swatch, dot_swatch, line_swatch
from gui.stages.plots.axes import ShownAxis, coordinates
from gui.stages.plots.plotter import Axes
from gui.stages.plots.shapes import Look, Shape
from gui.state.theme import Theme

_DASHES = {
    Style.DASHES: Qt.PenStyle.DashLine,
    Style.STIPPLE: Qt.PenStyle.DotLine,
    Style.DASH_DOT: Qt.PenStyle.DashDotLine,
    Style.DASH_DOT_DOT: Qt.PenStyle.DashDotDotLine,
}
_MOST_SAMPLES = 1200
_ALWAYS_SAMPLED = 300
"""The first points in view are all kept, since a falling curve is steepest there."""
_SAME_SPOT = 2
_FEW_DOTS = 60
_LARGE_DOT = 6.5
_SMALL_DOT = 4.5
_CURVE_DOT = 5
_MOST_CURVE_DOTS = 40
_LEAST_DOT_PITCH = 12
_AHEAD_STRENGTH = 0.3


class PlacedTrace(NamedTuple):
    """The points of a trace that are drawn: their places in the trace, and where they land on the stage."""

    trace: Trace
    places: Ints
    across: Floats
    down: Floats


def places_in_view(trace: Trace, x: ShownAxis) -> range:
    """Return the points in view and one more on each side, so that a line runs on to the border."""
    first = int(np.searchsorted(trace.x, x.value_at(x.low)))
    stop = int(np.searchsorted(trace.x, x.value_at(x.high), side="right"))
    return range(max(first - 1, 0), min(stop + 1, len(trace.x)))


def place_trace(trace: Trace, axes: Axes) -> PlacedTrace:
    """Choose the points to draw: one for each spot of the stage."""
    places = np.arange(len(trace.x)) if len(trace.x) <= _MOST_SAMPLES else _sample(trace, axes.x)
    places = places[np.isfinite(trace.y[places])]
    across, down = axes.place(trace.x[places], trace.y[places])
    columns = np.floor(across / _SAME_SPOT)
    rows = np.floor(down / _SAME_SPOT)
    has_moved = np.ones(len(places), dtype=bool)
    has_moved[1:-1] = (columns[1:-1] != columns[:-2]) | (rows[1:-1] != rows[:-2])
    return PlacedTrace(trace, places[has_moved], across[has_moved], down[has_moved])


def _sample(trace: Trace, x: ShownAxis) -> Ints:
    in_view = places_in_view(trace, x)
    first_ones = np.arange(in_view.start, min(in_view.start + _ALWAYS_SAMPLED, in_view.stop))
    evenly_spaced = np.searchsorted(trace.x, x.value_at(np.linspace(x.low, x.high, _MOST_SAMPLES)))
    later_ones = evenly_spaced.clip(max=len(trace.x) - 1)
    return np.concatenate([first_ones, later_ones[later_ones > first_ones[-1]]])


def has_points(trace: Trace) -> bool:
    """Whether there is anything of a trace to draw."""
    return bool(np.isfinite(trace.y).any())


def height_at(trace: Trace, x: float) -> float | None:
    """Return the y of a trace at any x between its ends. Dots have one only where they stand."""
    if not len(trace.x) or not trace.x[0] <= x <= trace.x[-1]:
        return None
    if trace.style is Style.DOTS and x not in trace.x:
        return None
    height = float(np.interp(x, trace.x, trace.y))
    return height if np.isfinite(height) else None


def trace_until(trace: Trace, x: float) -> Trace:
    """Return the part of a trace up to an x. Its points keep their places."""
    stop = int(np.searchsorted(trace.x, x, side="right"))
    return replace(trace, x=trace.x[:stop], y=trace.y[:stop])


def shapes_of(traces: Sequence[PlacedTrace], axes: Axes, theme: Theme, dotted: bool) -> list[Shape]:
    """Return the shapes from the bottom up. Later traces lie on top, but of a training's curves the first does.

    If they are `dotted`, short curves have a dot at each of their points.
    """
    shapes = []
    for trace, places, across, _ in _from_the_bottom(traces):
        x = coordinates(axes.x.axis, trace.x[places])
        y = coordinates(axes.y.axis, trace.y[places])
        look = _look(trace, theme, len(places), floor=axes.y.low)
        shapes.append(Shape(x, y, look))
        if dotted and trace.target and trace.style is not Style.FAINT:
            inside = (axes.body.left() <= across) & (across <= axes.body.right())
            if _has_room_for_dots(across[inside]):
                shapes.append(Shape(x[inside], y[inside], Look(look.colour, _CURVE_DOT, dots=True)))
    return shapes


def shapes_ahead(traces: Sequence[PlacedTrace], cursor: float, axes: Axes, theme: Theme) -> list[Shape]:
    """Return the parts of the curves beyond the cursor, in a faint colour."""
    shapes = []
    for trace, places, _, _ in traces:
        if not len(trace.x) or trace.x[-1] <= cursor:
            continue
        look = _look(trace, theme, len(places), floor=axes.y.low)
        faint = replace(look, colour=theme.tint(look.colour, _AHEAD_STRENGTH), width=min(look.width, _CURVE_DOT))
        ahead = places[max(int(np.searchsorted(trace.x[places], cursor, side="right")) - 1, 0) :]
        shapes.append(Shape(coordinates(axes.x.axis, trace.x[ahead]), coordinates(axes.y.axis, trace.y[ahead]), faint))
    return shapes


def _from_the_bottom(traces: Sequence[PlacedTrace]) -> list[PlacedTrace]:
    curves = [placed for placed in traces if placed.trace.target]
    others = [placed for placed in traces if not placed.trace.target]
    return [*others, *reversed(curves)]


def _has_room_for_dots(across: Floats) -> bool:
    return len(across) <= _MOST_CURVE_DOTS and bool(np.all(np.diff(across) >= _LEAST_DOT_PITCH))


def colour_of(trace: Trace, theme: Theme) -> QColor:
    if trace.colour is None:
        return theme.muted
    if trace.palette is Palette.PLAIN:
        return theme.text
    return theme.rival(trace.colour) if trace.palette is Palette.RIVALS else theme.series(trace.colour)


def _look(trace: Trace, theme: Theme, count: int, floor: float = 0) -> Look:
    colour = colour_of(trace, theme)
    if trace.style is Style.FAINT:
        return Look(theme.tint(theme.muted, 0.55), width=1)
    if trace.style is Style.AREA:
        return Look(theme.tint(colour, 0.45), width=0, filled_to=floor)
    if trace.style is Style.DOTS or count == 1:
        return Look(colour, _LARGE_DOT if count < _FEW_DOTS else _SMALL_DOT, dots=True)
    is_guide = trace.style in _DASHES and not trace.target
    return Look(colour, 1.5 if is_guide else 2.2, _DASHES.get(trace.style, Qt.PenStyle.SolidLine))


def legend_entries(traces: Sequence[Trace], theme: Theme) -> list[LegendEntry]:
    """Return an entry for each trace that has a label and points, and one for all such that are faint."""
    traces = [trace for trace in traces if has_points(trace)]
    named = [trace for trace in traces if trace.label and trace.style is not Style.FAINT]
    faint = [trace for trace in traces if trace.label and trace.style is Style.FAINT]
    entries = [LegendEntry(trace.label, _swatch(trace, theme)) for trace in named]
    if faint:
        label = trn("{count} other start", "{count} other starts", len(faint))
        entries.append(LegendEntry(label, _swatch(faint[0], theme)))
    return entries


def _swatch(trace: Trace, theme: Theme) -> Swatch:
    look = _look(trace, theme, count=2)
    if look.dots:
        return dot_swatch(look.colour, look.width)
    if look.filled_to is not None:
        return box_swatch(look.colour)
    return line_swatch(look.colour, look.width, look.dashes)
