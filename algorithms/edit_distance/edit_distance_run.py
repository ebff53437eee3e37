"""The steps of minimum edit distance: fill the grid, follow the pointers back, and add up the alignment."""

from dataclasses import replace
from typing import Any

from algorithms.edit_distance.edit_distance import EditDistance
from algorithms.edit_distance.edits import DELETE, GAP, INSERT, KEEP, SUBSTITUTE, Edit
from algorithms.edit_distance.scenes import GridScene
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Ref, plus
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import figure
from algorithms.steps.runs import Step, Summary
from algorithms.steps.ties import first_is_taken
from algorithms.steps.worksheets import Sheet, Worksheet

EDIT = figure("edit", "e")
COST = figure("cost", "C")

PSEUDOCODE = Pseudocode(
    start=mark("D(0, 0) = 0"),
    cells=mark("for each other cell (i, j), row by row:"),
    distance=mark("  D(i, j) = min of those that exist:"),
    diagonal=mark("    D(i−1, j−1), + sub if the letters differ"),
    above=mark("    D(i−1, j) + del"),
    left=mark("    D(i, j−1) + ins"),
    pointer=mark("  B(i, j) = the cases that win"),
    edit=mark("follow B from the last cell to (0, 0)"),
    cost=mark("read the edits forwards: the alignment"),
)
_EDIT_CAPTIONS: dict[str, str] = {
    KEEP: mark("Go back along the diagonal: {old} is kept."),
    SUBSTITUTE: mark("Go back along the diagonal: {old} is replaced by {new}."),
    DELETE: mark("Go up: {old} is deleted."),
    INSERT: mark("Go left: {new} is inserted."),
}


class EditDistanceRun(Worksheet):
    """The grid is a recurrence. The way back is written step by step, as on paper."""

    def __init__(self, formulas: EditDistance) -> None:
        self._formulas = formulas
        way_back = formulas.backtrace()
        self._alignment = way_back[::-1]
        sheet = Sheet()

        cell = Steps(formulas.distance, self._describe_cell)
        rows = for_each(formulas.rows, lambda i: cell.over([i], formulas.columns))
        sheet.include(phase(tr("fill"), rows))

        sheet.begin(tr("way back"))
        followed = {edit: self._follow_pointer(sheet, edit) for edit in way_back}

        sheet.begin(tr("alignment"))
        self._add_up_alignment(sheet)

        alignment = [(edit, followed[edit]) for edit in self._alignment]
        scene = GridScene(formulas.source, formulas.target, formulas.grid, formulas.pointers, alignment, formulas.costs)
        tables = [formulas.costs.table()]
        super().__init__(tr("Minimum edit distance"), PSEUDOCODE, sheet, [scene], tables, self._summarise())

    def _describe_cell(self, step: Step, i: int, j: int) -> Caption | Step:
        """Say which beginnings of the two words a cell compares."""
        source = self._formulas.source[:i]
        target = self._formulas.target[:j]
        if i == 0 and j == 0:
            return replace(step, caption=Caption(mark("Two empty words need no edit.")), line="start")
        if i == 0:
            return Caption(mark("From the empty word, only insertions lead to {target}."), target=target)
        if j == 0:
            return Caption(mark("From {source}, only deletions lead to the empty word."), source=source)
        return Caption(mark("The cheapest way to turn {source} into {target}."), source=source, target=target)

    def _follow_pointer(self, sheet: Sheet, edit: Edit) -> Ref:
        """Write the step that leaves one cell of the path."""
        pointer = self._formulas.pointers[edit.i][edit.j]
        caption = Caption(_EDIT_CAPTIONS[edit.operation], old=edit.source_letter or GAP, new=edit.target_letter or GAP)
        tie = first_is_taken(self._formulas.operations(edit.i, edit.j))
        return sheet.let(EDIT(edit.i, edit.j), pointer, Caption.joined(caption, tie))

    def _add_up_alignment(self, sheet: Sheet) -> None:
        """Write the last step, in which the costs of the edits come to the distance."""
        costs = [self._formulas.costs.of(edit.operation) for edit in self._alignment if edit.operation != KEEP]
        total = plus(*costs) if costs else Constant(0)
        caption = Caption(
            mark("The alignment sets {source} over {target}. Its edits add up to the distance."),
            source="".join(self._source_row()),
            target="".join(self._target_row()),
        )
        sheet.let(COST(), total, caption)
        sheet.reprompt(Caption(mark("Follow the pointers back, and add up the costs of the edits.")))

    def _source_row(self) -> list[str]:
        return [edit.source_letter or GAP for edit in self._alignment]

    def _target_row(self) -> list[str]:
        return [edit.target_letter or GAP for edit in self._alignment]

    def _summarise(self) -> Summary:
        distance = Caption(mark("The minimum edit distance is {distance}."), distance=self._formulas.grid[-1][-1])
        return [distance, [self._source_row(), self._target_row()]]

    def result(self) -> dict[str, Any]:
        """Return this pair's item of the JSON report."""
        return {
            "source": self._formulas.source,
            "target": self._formulas.target,
            "distance": float(self._formulas.grid[-1][-1].number),
            "alignment": [
                {"operation": str(edit.operation), "source": edit.source_letter, "target": edit.target_letter}
                for edit in self._alignment
            ],
        }
