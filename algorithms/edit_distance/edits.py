"""The operations that turn one word into another, and what they cost."""

from dataclasses import dataclass

from algorithms.language import Wording, mark, tr
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role, figure
from algorithms.steps.tables import Table, table_of

KEEP = Wording("keep", mark("keep⟪a letter⟫"))
SUBSTITUTE = Wording("substitute", mark("substitute⟪a letter⟫"))
DELETE = Wording("delete", mark("delete⟪a letter⟫"))
INSERT = Wording("insert", mark("insert⟪a letter⟫"))

INSERTION = figure("insertion", "ins", Role.TRANSITION)
DELETION = figure("deletion", "del", Role.TRANSITION)
SUBSTITUTION = figure("substitution", "sub", Role.TRANSITION)

GAP = "*"
"""In an alignment, this sign stands opposite a letter that is inserted or deleted."""


@dataclass(frozen=True)
class Costs:
    """Each operation has one cost for all letters. To keep a letter is free."""

    insertion: Ref
    deletion: Ref
    substitution: Ref

    def of(self, operation: str) -> Ref:
        """Return the cost of an operation that changes a letter."""
        costs: dict[str, Ref] = {INSERT: self.insertion, DELETE: self.deletion, SUBSTITUTE: self.substitution}
        return costs[operation]

    def table(self) -> Table:
        """Return the costs as a table of one row, for the model panel and for sheets."""
        row = (Wording("cost", mark("cost")),)
        cells: dict[tuple[tuple[str, ...], str], Ref] = {
            (row, INSERTION.letter): self.insertion,
            (row, DELETION.letter): self.deletion,
            (row, SUBSTITUTION.letter): self.substitution,
        }
        return table_of(tr("Costs"), "", Role.TRANSITION, cells)


@dataclass(frozen=True)
class Edit:
    """One column of an alignment is an operation that leads into the cell (i, j)."""

    i: int
    j: int
    operation: str
    source_letter: str | None
    """An insertion has no letter of the source."""
    target_letter: str | None
    """A deletion has no letter of the target."""

    @staticmethod
    def into(i: int, j: int, operation: str, source: str, target: str) -> "Edit":
        """Return the edit that leads into a cell, with the letters that it uses up."""
        source_letter = None if operation == INSERT else source[i - 1]
        target_letter = None if operation == DELETE else target[j - 1]
        return Edit(i, j, operation, source_letter, target_letter)


def cell_before(i: int, j: int, operation: str) -> tuple[int, int]:
    """Return the cell from which an operation leads into (i, j): above it, left of it, or on the diagonal."""
    if operation == DELETE:
        return i - 1, j
    if operation == INSERT:
        return i, j - 1
    return i - 1, j - 1
