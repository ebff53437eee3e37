"""A joint distribution as a run: its margins, its conditional distributions, and the test of independence."""

from collections.abc import Mapping, Sequence
from typing import Any

from algorithms.counting.distribution import Distribution
from algorithms.counting.probability import joint_scenes
from algorithms.counting.probability.joint import Independence, X, Y, add_conditionals, add_margins
from algorithms.counting.results import as_floats
from algorithms.display.summaries import table_summary
from algorithms.language import mark, tr
from algorithms.scenes.pictures import SideBySide
from algorithms.scenes.shares import Verdict
from algorithms.steps.expressions import Ref
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Label, Table
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = Pseudocode(
    marginal=mark("p(x) = Σ p(x, y) over y, and p(y) alike"),
    conditional=mark("p(y | x) = p(x, y) / p(x) if p(x) > 0; p(x | y) alike"),
    product=mark("independent if p(x, y) = p(x) · p(y) for all x, y"),
)


class MarginalsRun(Worksheet):
    """The joint table stays in view, and beside it stand its cells as areas."""

    def __init__(self, p: Distribution) -> None:
        sheet = Sheet()
        sheet.begin(tr("margins"), "areas")
        self._margins = add_margins(sheet, p)
        sheet.begin("p(y | x)", "areas")
        self._given_row = add_conditionals(sheet, p, self._margins, given=X)
        changes = [len(sheet)]
        sheet.begin("p(x | y)", "areas")
        self._given_column = add_conditionals(sheet, p, self._margins, given=Y)
        changes.append(len(sheet))
        sheet.begin(tr("independence"), "areas")
        self._independence = Independence(sheet, p, self._margins)

        joint = joint_scenes.Joint(p, *self._margins)
        derived = self._derived_tables()
        pictures = [self._areas(joint, changes), joint_scenes.tables_in_turn(joint.table(), derived, changes)]
        summary = [part for table in (joint.table(), *derived) for part in table_summary(table)]
        summary.append(self._independence.verdict)
        super().__init__(tr("Marginals"), PSEUDOCODE, sheet, pictures, [p.table()], summary)

    def _areas(self, joint: joint_scenes.Joint, changes: Sequence[int]) -> Scene:
        products = self._independence.products
        if self._independence.holds:
            text = tr("The cuts line up: X and Y are independent")
        else:
            text = tr("The cuts do not line up: X and Y are dependent")
        verdict = Verdict(list(products.values())[-1], text)
        mosaic = joint_scenes.MosaicScene(joint, self._given_row, self._given_column, products, changes, verdict)
        table = joint_scenes.JointScene(joint, reveals_answers=True)
        return SideBySide("areas", mark("Areas"), [(table, 1), (mosaic, 2)], asides=[table])

    def _derived_tables(self) -> list[Table]:
        products = self._independence.products
        row_by_row = {outcome: self._given_column[outcome] for outcome in products if outcome in self._given_column}
        return [
            joint_scenes.given_row_table(self._given_row),
            joint_scenes.table_by_outcome(tr("Given the column"), "p(x | y)", row_by_row),
            joint_scenes.table_by_outcome(tr("If independent"), "p(x) · p(y)", products),
        ]

    def result(self) -> dict[str, Any]:
        return {
            "rows": as_floats(self._margins[X]),
            "columns": as_floats(self._margins[Y]),
            "given_row": _nested(self._given_row, outer=X, inner=Y),
            "given_column": _nested(self._given_column, outer=Y, inner=X),
            "independent": self._independence.holds,
        }


def _nested(conditionals: Mapping[Label, Ref], outer: int, inner: int) -> dict[str, dict[str, float]]:
    """The probabilities above 0, by the value of one variable and then by that of the other."""
    table: dict[str, dict[str, float]] = {}
    for outcome, ref in conditionals.items():
        if ref.value:
            table.setdefault(outcome[outer], {})[outcome[inner]] = float(ref.number)
    return table
