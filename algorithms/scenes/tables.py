"""The scene of tables that fill as the steps go."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from algorithms.steps.runs import Scene
from algorithms.steps.tables import Table


@dataclass(frozen=True, eq=False)
class TablesScene(Scene):
    """Tables that fill as the steps go."""

    name: str
    title: str
    tables: Callable[[int], Sequence[Table]]
    """The one or two tables to show at a step."""
    column: Callable[[int], str] | None = None
    """For a table with a column per step: the one to keep in view."""

    def tables_at(self, index: int) -> Sequence[Table]:
        return self.tables(index)
