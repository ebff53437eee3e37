"""A joint distribution as a run: its margins, its conditional distributions, and the test of independence."""

from collections.abc import Mapping
from typing import Any

from algorithms.counting.distribution import Distribution
from algorithms.counting.probability import scenes
from algorithms.counting.probability.joint import Independence, X, Y, add_conditionals, add_margins
from algorithms.counting.results import as_floats
from algorithms.display.summaries import table_summary
from algorithms.language import mark, tr
from algorithms.steps.expressions import Ref
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.tables import Label, Table
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = Pseudocode(
    marginal=mark("p(x) = Σ p(x, y) over y, and p(y) alike"),
    conditional=mark("p(y | x) = p(x, y) / p(x), and p(x | y) alike"),
    product=mark("independent if p(x, y) = p(x) · p(y) for all x, y"),
)


class MarginalsRun(Worksheet):
    """The joint table stays in view, and beside it stands the table that is being filled."""

    def __init__(self, p: Distribution) -> None:
        sheet = Sheet()
        sheet.begin(tr("margins"), "tables")
        self._margins = add_margins(sheet, p)
        sheet.begin("p(y | x)", "tables")
        self._given_row = add_conditionals(sheet, p, self._margins, given=X)
        changes = [len(sheet)]
        sheet.begin("p(x | y)", "tables")
        self._given_column = add_conditionals(sheet, p, self._margins, given=Y)
        changes.append(len(sheet))
        sheet.begin(tr("independence"), "tables")
        self._independence = Independence(sheet, p, self._margins)

        joint = scenes.joint_table(p, *self._margins)
        derived = self._derived_tables()
        pictures = [scenes.tables_in_turn(joint, derived, changes), scenes.mosaic(*self._margins, self._given_row)]
        summary = [part for table in (joint, *derived) for part in table_summary(table)]
        summary.append(self._independence.verdict)
        super().__init__(tr("Marginals"), PSEUDOCODE, sheet, pictures, [p.table()], summary)

    def _derived_tables(self) -> list[Table]:
        products = self._independence.products
        row_by_row = {outcome: self._given_column[outcome] for outcome in products if outcome in self._given_column}
        return [
            scenes.given_row_table(self._given_row),
            scenes.table_by_outcome(tr("Given the column"), "p(x | y)", row_by_row),
            scenes.table_by_outcome(tr("If independent"), "p(x) · p(y)", products),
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
