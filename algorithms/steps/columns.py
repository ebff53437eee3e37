"""Bar charts that any algorithm can fill."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from algorithms.steps.runs import Scene
from algorithms.steps.values import Floats


@dataclass(frozen=True, eq=False)
class Layer:
    """One number for each column. The layers of a chart stand on each other."""

    label: str
    heights: Floats
    """NaN where it has no bar."""
    ref: Callable[[int], Ref]
    role: Role = Role.EARLIER
    faint: bool = False


@dataclass(frozen=True, eq=False)
class Columns:
    title: str
    labels: Sequence[str]
    layers: Sequence[Layer]
    cuts: Sequence[tuple[int, str]] = ()
    """Lines, each before a column and with a label."""
    logarithmic: bool = False
    """Above 1; below, the axis stays linear, so that it has a 0."""
    named: bool = False
    """Whether every column needs its label, even if the chart must scroll for that."""


@dataclass(frozen=True, eq=False)
class ColumnsScene(Scene):
    name: str
    title: str
    charts: Callable[[int], Sequence[Columns]]
    """Side by side."""
