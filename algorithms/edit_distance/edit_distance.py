"""Minimum edit distance, as in Jurafsky and Martin. `edit_distance_run.py` puts its steps in order."""

from algorithms.edit_distance.edits import DELETE, INSERT, KEEP, SUBSTITUTE, Costs, Edit, cell_before
from algorithms.steps.expressions import Constant, Expression
from algorithms.steps.formulas import minimum_of
from algorithms.steps.quantities import Form, figure
from algorithms.steps.recurrences import recurrence

DISTANCE = figure("distance", "D", form=Form.GRID)
POINTER = figure("pointer", "B", form=Form.GRID)


class EditDistance:
    """The grid has a row i for each letter of the source, and a column j for each letter of the target."""

    @recurrence(DISTANCE, pointer=POINTER)
    def distance(self, i: int, j: int) -> Expression:
        """D: the least cost of turning the first i letters of the source into the first j letters of the target.

        The back pointer B remembers which cases reach the minimum.
        """
        if i == 0 and j == 0:
            return Constant(0)
        cases: dict[str, Expression] = {}
        if i > 0 and j > 0:
            if self.source[i - 1] == self.target[j - 1]:
                cases[KEEP] = self.distance(i - 1, j - 1)
            else:
                cases[SUBSTITUTE] = self.distance(i - 1, j - 1) + self.costs.substitution
        if i > 0:
            cases[DELETE] = self.distance(i - 1, j) + self.costs.deletion
        if j > 0:
            cases[INSERT] = self.distance(i, j - 1) + self.costs.insertion
        return minimum_of(cases)

    def __init__(self, source: str, target: str, costs: Costs) -> None:
        self.source = source
        self.target = target
        self.costs = costs
        self.rows = range(len(source) + 1)
        self.columns = range(len(target) + 1)
        self.grid = [[self.distance(i, j) for j in self.columns] for i in self.rows]
        self.pointers = [[self.distance.pointer(i, j) for j in self.columns] for i in self.rows]

    def operations(self, i: int, j: int) -> tuple[str, ...]:
        """Return the operations that the back pointer of a cell names. There are several in a tie."""
        labels = self.pointers[i][j].value
        assert isinstance(labels, tuple)
        return labels

    def backtrace(self) -> list[Edit]:
        """Follow the back pointers from the last cell to the first. In a tie, take the first of the cases."""
        edits = []
        i = len(self.source)
        j = len(self.target)
        while i > 0 or j > 0:
            operation = self.operations(i, j)[0]
            edit = Edit.into(i, j, operation, self.source, self.target)
            edits.append(edit)
            i, j = cell_before(i, j, operation)
        return edits
