"""The plot: dots and lines between two axes, which the user can zoom and pan."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.language import mark
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Scene


@dataclass(frozen=True)
class Axis:
    """One axis of a plot. An end that is None is fitted to the data."""

    title: str
    low: float | None = None
    high: float | None = None
    logarithmic: bool = False
    whole: bool = False
    """Whether its ticks are whole numbers."""
    percent: bool = False


class Style(Enum):
    """How a trace is drawn."""

    DOTS = "dots"
    LINE = "line"
    DASHES = "dashes"
    STIPPLE = "stipple"
    DASH_DOT = "dash-dot"
    DASH_DOT_DOT = "dash-dot-dot"
    FAINT = "faint"
    """A thin grey line, one of many that are there for comparison. They share one entry in the legend."""
    AREA = "area"


class Palette(Enum):
    """Where the colour of a trace comes from."""

    SERIES = "series"
    RIVALS = "rivals"
    """The colours of tags, classes or parses, so that a curve matches the picture beside it."""
    PLAIN = "plain"
    """The colour of text, for a curve beside a picture whose colours mean something else."""


class Ahead(Enum):
    """How the part of the curves beyond the cursor is drawn. At the last step, all of it is shown."""

    SHOWN = "shown"
    FAINT = "faint"
    HIDDEN = "hidden"


_CURVE_STYLES = (Style.LINE, Style.DASHES, Style.STIPPLE, Style.DASH_DOT, Style.DASH_DOT_DOT)


@dataclass(frozen=True, eq=False)
class Trace:
    """One series of points, in ascending order of x."""

    label: str
    """It stands at the end of a line, or in the legend if there is no room. It may be empty."""
    x: Floats
    y: Floats
    style: Style = Style.LINE
    colour: int | None = 0
    """Its place in the palette, or None for grey."""
    point: Callable[[int], tuple[str, Ref]] | None = None
    """Gives the name and the number of the n-th point, which appear when the user points at it."""
    target: Callable[[int], Quantity] | None = None
    """For a curve over iterations or settings, gives the quantity that a click at an x goes to."""
    palette: Palette = Palette.SERIES

    @staticmethod
    def curve(
        label: str, x: Sequence[int], y: Sequence[float], target: Callable[[int], Quantity], faint: bool = False
    ) -> "Trace":
        """Make a curve over iterations or settings, for `Plot.of_curves`."""
        style = Style.FAINT if faint else Style.LINE
        return Trace(label, np.asarray(x, dtype=float), np.asarray(y, dtype=float), style, target=target)


@dataclass(frozen=True)
class Mark:
    """A point with a name on it."""

    x: float
    y: float
    label: str
    ref: Ref | None = None
    strong: bool = False


@dataclass(frozen=True)
class Guide:
    """A dashed line to compare with. It is upright at `x`, level at `y`, or with neither the diagonal y = x."""

    label: str
    x: float | None = None
    y: float | None = None
    ref: Ref | None = None


@dataclass(frozen=True)
class Band:
    """A shaded stretch of the y axis, or of the x axis if it is `upright`."""

    label: str
    low: float
    high: float
    upright: bool = False
    colour: int | None = None
    """Its place in the palette of series, or None for grey."""


@dataclass(frozen=True, eq=False)
class Plot:
    """Traces on one pair of axes."""

    title: str
    x: Axis
    y: Axis
    traces: Sequence[Trace]
    marks: Sequence[Mark] = ()
    """The earlier ones get the room for their labels first."""
    events: Sequence[tuple[int, str]] = ()
    """Things that happened, each at an x. Their labels are marked for translation."""
    alternative: "Plot | None" = None
    """The same data in other terms, which the user may switch to."""
    guides: Sequence[Guide] = ()
    bands: Sequence[Band] = ()

    @staticmethod
    def of_curves(
        title: str,
        curves: Sequence[Trace],
        percent: bool = False,
        alternative: "Plot | None" = None,
        events: Sequence[tuple[int, str]] = (),
    ) -> "Plot":
        """Make a plot whose axes fit its curves. Each curve that is not faint gets a colour and dashes of its own."""
        faint = [curve for curve in curves if curve.style is Style.FAINT]
        named = [curve for curve in curves if curve.style is not Style.FAINT]
        styled = [
            replace(curve, colour=place, style=_CURVE_STYLES[place % len(_CURVE_STYLES)])
            for place, curve in enumerate(named)
        ]
        x = Axis("", low=0, whole=True)
        y = Axis("", percent=percent)
        return Plot(title, x, y, [*styled, *faint], events=events, alternative=alternative)


Plots = Callable[[int, Sequence[Quantity]], Sequence[Plot]]
"""Gives the plots for a step, and for the parameters that the user has clicked."""


@dataclass(frozen=True, eq=False)
class PlotScene(Scene):
    """One plot, or several that share their x axis. The first is drawn large, and the others are stacked beside it."""

    name: str
    title: str
    plots: Plots
    cursor: Callable[[int], int] | None = None
    """Gives the x of a step, where a line is drawn through all the plots."""
    x_title: str = ""
    """The title of the shared x axis, if the plots do not name it themselves."""
    ahead: Ahead = Ahead.FAINT
    compact: bool = False
    """Whether the plots stand in one column with few lines, as small curves beside a picture do."""
    reveals_answers = True

    @staticmethod
    def of_plot(name: str, title: str, plot: Callable[[int], Plot]) -> "PlotScene":
        """Make the scene of a single plot, which `plot` gives for each step."""
        return PlotScene(name, title, lambda index, watched: [plot(index)])

    @staticmethod
    def of_curves(x_title: str, plots: Plots, cursor: Callable[[int], int]) -> "PlotScene":
        """Make the scene that shows how a training or a search goes on."""
        return PlotScene("curves", mark("Curves"), plots, cursor, x_title)

    def small(self, ahead: Ahead = Ahead.FAINT) -> "PlotScene":
        """Return the compact form of this scene. Each of its plots needs a room of about 300 by 160."""
        return replace(self, compact=True, ahead=ahead)
