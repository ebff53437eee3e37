"""The table picture: tables whose cells fill as the steps go, or are shaded as a heat map."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from algorithms.engines.arrays import Floats
from algorithms.scenes.plots import PlotScene
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Table


@dataclass(frozen=True, eq=False)
class HeatMap:
    """A table with a shade for each cell."""

    table: Table
    shades: Floats
    """From 0 to 1: [row, column]."""
    mistakes: bool = False
    """Whether the cells off the diagonal count mistakes, as in a confusion matrix."""


@dataclass(frozen=True, eq=False)
class TablesScene(Scene):
    """Tables side by side. A cell of a plain table stays empty until the step that computes it."""

    name: str
    title: str
    tables: Callable[[int], Sequence[Table | HeatMap]]
    """Gives the few tables to show at a step."""
    column: Callable[[int], str] | None = None
    """For a table with a column for each step, gives the column to keep in view."""
    paths: PlotScene | None = None
    """If it is given, a click on a cell adds that number's path to these curves, which are drawn underneath."""

    def tables_at(self, index: int) -> Sequence[Table]:
        return [shown.table if isinstance(shown, HeatMap) else shown for shown in self.tables(index)]
