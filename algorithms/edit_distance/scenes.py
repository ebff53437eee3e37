"""The picture of an edit distance."""

from collections.abc import Sequence
from dataclasses import dataclass

from algorithms.edit_distance.edits import Edit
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
    name = "grid"
    title = mark("Grid")

    def likeness(self, i: int, j: int) -> float:
        """The share that a cell saves, against deleting all of one beginning and inserting all of the other."""
        most = self.distances[i][0].number + self.distances[0][j].number
        return float(1 - self.distances[i][j].number / most) if most else 0.0
