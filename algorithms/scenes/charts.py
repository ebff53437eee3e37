"""Scenes that any algorithm can fill: curves, heat maps and bars."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from algorithms.display.formats import percent_text
from algorithms.engines.arrays import Floats
from algorithms.language import mark
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Table


@dataclass(frozen=True, eq=False)
class Series:
    label: str
    x: Sequence[int]
    y: Sequence[float]
    target: Callable[[int], Quantity]
    """For an x, the quantity that a click on its point goes to."""
    faint: bool = False
    """One of many that are there for comparison, and share one entry in the legend."""


@dataclass(frozen=True, eq=False)
class Plot:
    title: str
    series: Sequence[Series]
    percent: bool = False
    alternative: "Plot | None" = None
    """The same data in other terms, which the user may switch to."""
    marks: Sequence[tuple[int, str]] = ()
    """Events, each at an x. Their labels are marked for translation."""


Plots = Callable[[int, Sequence[Quantity]], Sequence[Plot]]
"""From the step, and the parameters that the user has clicked."""


@dataclass(frozen=True, eq=False)
class CurvesScene(Scene):
    x_title: str
    plots: Plots
    cursor: Callable[[int], int]
    """The x of a step."""
    name = "curves"
    reveals_answers = True
    title = mark("Curves")


@dataclass(frozen=True, eq=False)
class HeatMap:
    table: Table
    shades: Floats
    """From 0 to 1: [row, column]."""
    mistakes: bool = False
    """Whether what is off the diagonal is wrong."""


@dataclass(frozen=True, eq=False)
class HeatScene(Scene):
    name: str
    title: str
    maps: Callable[[int], Sequence[HeatMap]]
    paths: CurvesScene | None = None
    """If given, a click on a cell adds its path to these curves, which are drawn underneath."""

    def tables_at(self, index: int) -> Sequence[Table]:
        return [each.table for each in self.maps(index)]


@dataclass(frozen=True)
class Bar:
    label: str
    ref: Ref
    share: float | None
    """Its length, from 0 to 1; None for a number without a bar."""

    @property
    def text(self) -> str | Decimal:
        """For a summary."""
        return percent_text(float(self.ref.number), 2) if self.ref.quantity.symbol.percent else self.ref.number


@dataclass(frozen=True, eq=False)
class BarsScene(Scene):
    groups: Callable[[], Sequence[tuple[str, Sequence[Bar]]]]
    name: str = "scores"
    title: str = mark("Scores")
