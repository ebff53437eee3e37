"""Bar charts that any algorithm can fill."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Edits


@dataclass(frozen=True, eq=False)
class Layer:
    """One number for each column. The layers of a chart stand on each other."""

    label: str
    heights: Floats
    """NaN where it has no bar."""
    ref: Callable[[int], Ref]
    role: Role = Role.EARLIER
    faint: bool = False
    drag: Callable[[int, float], Edits] | None = None
    """What it writes into the problem to pull a bar to a height."""

    @classmethod
    def of(cls, label: str, refs: Sequence[Ref | None], role: Role = Role.EARLIER) -> "Layer":
        """An infinite number gets a bar that is taller than the others."""
        heights = np.array([float(ref.number) if ref else np.nan for ref in refs])
        tall = 1.25 * (np.abs(heights[np.isfinite(heights)]).max(initial=0) or 1)
        present = {place: ref for place, ref in enumerate(refs) if ref}
        return cls(label, heights.clip(-tall, tall), present.__getitem__, role)


@dataclass(frozen=True, eq=False)
class Columns:
    title: str
    labels: Sequence[str]
    layers: Sequence[Layer]
    cuts: Sequence[tuple[float, str]] = ()
    """Lines, each with a label; at a whole number, before that column."""
    logarithmic: bool = False
    """Above 1; below, the axis stays linear, so that it has a 0."""
    named: bool = False
    """Whether every column needs its label, even if the chart must scroll for that."""
    shaded: Sequence[tuple[int, int, Role]] = ()
    """Stretches of columns that have a coloured ground."""
    totals: Sequence[Ref] = ()
    """What the layers of each column come to."""
    spoilers: bool = False
    """Whether a bar shows even before the step of its number."""
    beside: bool = False
    """Whether the layers stand side by side."""
    ceiling: float = 0
    """The axis goes at least this high."""
    pick: Callable[[int], Edits] | None = None
    """What a click on a column's label writes into the problem."""


@dataclass(frozen=True, eq=False)
class ColumnsScene(Scene):
    name: str
    title: str
    charts: Callable[[int], Sequence[Columns]]
    """Side by side."""
    reveals_answers = True
