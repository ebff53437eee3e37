"""The pictures of two variables: their joint table, the tables that are derived from it, and their areas."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum

from algorithms.counting.distribution import Distribution
from algorithms.counting.probability.dice import Piece, faces_with, pieces_of
from algorithms.language import mark, tr
from algorithms.scenes.shares import Verdict
from algorithms.scenes.tables import TablesScene
from algorithms.steps.expressions import Ref
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Label, Table, table_of

MARGIN = "Σ"
"""The name of the last row and the last column."""


@dataclass(frozen=True, eq=False)
class Joint:
    """A joint distribution with its margins."""

    p: Distribution
    p_x: Mapping[str, Ref]
    p_y: Mapping[str, Ref]

    def cells(self) -> dict[Label, Ref]:
        """p(x, y), with the margins in a last column and a last row."""
        cells: dict[Label, Ref] = {(x, y): self.p((x, y)) for x in self.p_x for y in self.p_y}
        cells |= {(x, MARGIN): ref for x, ref in self.p_x.items()}
        cells |= {(MARGIN, y): ref for y, ref in self.p_y.items()}
        cells[MARGIN, MARGIN] = Ref.exactly(self.p.symbol("Ω"), sum(self.p.typed.probabilities.values()))
        return cells

    def table(self) -> Table:
        return table_by_outcome(tr("Joint"), "p(x, y)", self.cells())

    def pieces(self) -> dict[Label, list[Piece]]:
        """The dice or coins in each cell, if that is what the variables are about."""
        return pieces_of(self.p) or faces_with(self.p)


def table_by_outcome(title: str, legend: str, refs: Mapping[Label, Ref]) -> Table:
    """A table with X in its rows and Y in its columns."""
    role = next(iter(refs.values())).quantity.symbol.role
    return table_of(title, legend, role, {((x,), y): ref for (x, y), ref in refs.items()})


def given_row_table(given_row: Mapping[Label, Ref]) -> Table:
    return table_by_outcome(tr("Given the row"), "p(y | x)", given_row)


def tables_in_turn(joint: Table, derived: Sequence[Table], changes: Sequence[int]) -> Scene:
    """The joint table beside one of those derived from it. At each step in `changes`, the next one takes its turn."""
    return TablesScene("tables", mark("Tables"), lambda index: [joint, derived[bisect_right(changes, index)]])


@dataclass(frozen=True, eq=False)
class Derived:
    """Numbers that are written under those of the joint table, from some step on."""

    first_step: int
    legend: str = ""
    refs: Mapping[Label, Ref] = field(default_factory=dict)
    marks_chance: bool = False
    """Whether each bar gets a mark at p(x) · p(y)."""


@dataclass(frozen=True, eq=False)
class JointScene(Scene):
    """The joint table, with a bar in each cell. The margins fill in as they are computed."""

    joint: Joint
    derived: Sequence[Derived] = (Derived(0),)
    reveals_answers: bool = False
    name = "joint"
    title = ""

    def derived_at(self, index: int) -> Derived:
        return self.derived[bisect_right(self.derived, index, key=lambda derived: derived.first_step) - 1]


class Cut(Enum):
    """How the square of all cases is cut into the cells."""

    ROWS_FIRST = 0
    COLUMNS_FIRST = 1
    BESIDE_PRODUCTS = 2
    """Rows first, and beside it the square of two variables that are independent."""


@dataclass(frozen=True, eq=False)
class MosaicScene(Scene):
    """Each cell is an area p(x, y). One of its sides is a margin, and so the other is a conditional probability."""

    joint: Joint
    given_row: Mapping[Label, Ref]
    given_column: Mapping[Label, Ref]
    products: Mapping[Label, Ref]
    changes: Sequence[int]
    """The steps at which the next way to cut takes its turn."""
    verdict: Verdict
    name = "mosaic"
    title = ""
    reveals_answers = True

    def cut_at(self, index: int) -> Cut:
        return Cut(bisect_right(self.changes, index))
