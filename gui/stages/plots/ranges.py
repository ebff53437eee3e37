"""The stretches of the axes that hold a plot's points."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from algorithms.scenes.plots import Plot
from gui.stages.plots.axes import ShownAxis, coordinates
from gui.stages.plots.traces import places_in_view

_X_PADDING = 0.04
_Y_PADDING = 0.08


def x_range(plots: Sequence[Plot]) -> tuple[float, float]:
    """Return the ends of the whole x axis, in its coordinates. A fitted axis gets a margin."""
    axis = plots[0].x
    traces = [trace for plot in plots for trace in plot.traces if len(trace.x)]
    first = min((trace.x[0] for trace in traces), default=0) if axis.low is None else axis.low
    last = max((trace.x[-1] for trace in traces), default=0) if axis.high is None else axis.high
    low, high = coordinates(axis, np.array([first, last])).tolist()
    if high <= low:
        high = low + 1
    margin = (high - low) * _X_PADDING if None in (axis.low, axis.high) else 0
    return low - margin, high + margin


def fitted_y(plot: Plot, x: ShownAxis) -> ShownAxis:
    """Return a y axis that holds the points in view, with a margin."""
    parts = [np.array([end for end in (plot.y.low, plot.y.high) if end is not None])]
    parts.append(np.array([guide.y for guide in plot.guides if guide.y is not None]))
    for trace in plot.traces:
        in_view = places_in_view(trace, x)
        parts.append(trace.y[in_view.start : in_view.stop])
    values = coordinates(plot.y, np.concatenate(parts))
    values = values[np.isfinite(values)]
    low = float(values.min()) if len(values) else 0
    high = float(values.max()) if len(values) else 1
    is_flat = high - low <= 1e-9 * abs(high)
    margin = (abs(high) * 0.05 or 0.5) if is_flat else (high - low) * _Y_PADDING
    is_whole = high - low > 1 and bool(np.all(values == values.round()))
    return ShownAxis(replace(plot.y, whole=plot.y.whole or is_whole), low - margin, high + margin)
