"""The bar picture: charts whose bars stand on an axis, or lie in rows.

`algorithms.scenes.bars` has shortcuts for the two usual charts with rows.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Edits

_INFINITE_BAR = 1.25
"""The height of an infinite number's bar, as a multiple of the tallest finite one."""


@dataclass(frozen=True, eq=False)
class Layer:
    """One number for each label of a chart."""

    label: str
    heights: Floats
    """The length of each bar, or NaN where there is none."""
    ref: Callable[[int], Ref]
    role: Role | None = Role.EARLIER
    """The colour of its bars. With None, each bar has the colour of its own number's role."""
    faint: bool = False
    drag: Callable[[int, float], Edits] | None = None
    """Gives what to write into the problem when the user pulls a bar to a height."""
    without_bar: Collection[int] = ()
    """In a horizontal chart, the places whose number is shown although they have no bar."""
    colours: Sequence[int | None] = ()
    """In an upright chart, a colour for each bar in place of the role's: that of a rival, or None for grey."""
    dashed: bool = False
    """Whether its upright bars are only dashed outlines."""

    @classmethod
    def of(cls, label: str, refs: Sequence[Ref | None], role: Role | None = Role.EARLIER) -> "Layer":
        """Make a layer whose bars are as long as its numbers. An infinite number gets the tallest bar, with a cut."""
        heights = np.array([float(ref.number) if ref else np.nan for ref in refs])
        tallest = np.abs(heights[np.isfinite(heights)]).max(initial=0) or 1
        limit = _INFINITE_BAR * tallest
        present = {place: ref for place, ref in enumerate(refs) if ref}
        return cls(label, heights.clip(-limit, limit), present.__getitem__, role)


@dataclass(frozen=True, eq=False)
class Columns:
    """A bar chart. It has a place for each label, and there a bar of each layer.

    The fields from `cuts` to `totals`, and `beside` and `pick`, are for upright bars.
    Those after `horizontal` are for bars in rows.
    """

    title: str
    labels: Sequence[str]
    layers: Sequence[Layer]
    cuts: Sequence[tuple[float, str]] = ()
    """Dashed lines, each with a label. A line at a whole number stands before that column."""
    logarithmic: bool = False
    """Whether the axis is logarithmic above 1. Below 1 it stays linear, so that it has a 0."""
    named: bool = False
    """Whether every column needs its label, even if the chart must scroll for that."""
    shaded: Sequence[tuple[int, int, Role]] = ()
    """Stretches of columns that have a coloured ground."""
    totals: Sequence[Ref] = ()
    """What the layers of each column add up to."""
    spoilers: bool = False
    """Whether a bar shows even before the step of its number."""
    beside: bool = False
    """Whether the layers stand side by side, and not on top of each other."""
    ceiling: float = 0
    """The scale goes at least this high."""
    pick: Callable[[int], Edits] | None = None
    """Gives what a click on a column's label writes into the problem."""
    horizontal: bool = False
    """Whether each label has a row, in which the bars of the layers lie side by side."""
    signed: bool = False
    """Whether the bars start from a zero line, and negative ones are red. Probabilities lie on a track from 0 to 1."""
    sums: int = 0
    """How many rows at the end sum up the others. They stay in view, and have the scale of the others."""
    paired: bool = False
    """Whether the second layer has a mark where the bar of the first ends, so that the two can be compared."""


@dataclass(frozen=True, eq=False)
class ColumnsScene(Scene):
    """Bar charts side by side. They are either all upright or all horizontal."""

    name: str
    title: str
    charts: Callable[[int], Sequence[Columns]]
    """Gives the charts for a step."""
    reveals_answers: bool = True
