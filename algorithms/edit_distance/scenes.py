"""The picture of an edit distance."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from algorithms.edit_distance.edits import Costs, Edit
from algorithms.language import mark
from algorithms.steps.expressions import Ref
from algorithms.steps.runs import Scene


@dataclass(frozen=True, eq=False)
class GridScene(Scene):
    """The picture shows the grid with its back pointers, and the alignment that the way back finds."""

    source: str
    target: str
    distances: Sequence[Sequence[Ref]]
    pointers: Sequence[Sequence[Ref]]
    alignment: Sequence[tuple[Edit, Ref]]
    """The edits stand from left to right, each with the step of the way back that finds it."""
    costs: Costs
    name = "grid"
    title = mark("Grid")

    @cached_property
    def _largest(self) -> Decimal:
        return max(distance.number for row in self.distances for distance in row)

    def shade(self, i: int, j: int) -> float:
        """A cell's distance, as a share of the largest one."""
        return float(self.distances[i][j].number / self._largest) if self._largest else 0.0
