"""Charniak's five systems on the user's treebank, beside the figures that he published."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from algorithms.display.formats import decimal_text, percent_text
from algorithms.language import mark, tr, translate
from algorithms.lexicalised.model import SYSTEMS
from algorithms.pcfg.evaluation.evaluation import EvaluationRun
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Role, Symbol
from algorithms.steps.runs import Cells, Run
from algorithms.steps.tables import Entry, Table, table_of
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("PCFG: only p(r | C)"),
    mark("Minimal: also p′(r | C, h, Cp)"),
    mark("No Classes: all estimates but those by class"),
    mark("Basic: all estimates"),
    mark("Full: also counts from raw text that Basic has parsed"),
)
COLUMNS = {
    "LR": "recall",
    "LR2": "lr2",
    "LP": "precision",
    "LP2": "lp2",
    "CB": "crossing",
    "0CB": "zero_crossing",
    "2CB": "two_crossing",
}
_PUBLISHED = (
    "71.2 71.7 75.3 75.8 2.03 39.5 68.1",
    "82.9 83.4 83.6 84.1 1.40 53.2 79.0",
    "86.2 86.8 85.8 86.4 1.14 59.9 83.4",
    "86.3 86.8 86.6 87.1 1.09 60.7 84.0",
    "86.9 87.5 86.8 87.4 1.00 62.1 86.1",
)


def _symbol(name: str, column: str) -> Symbol:
    return Symbol(name, column, probability=False, percent=column != "CB")


def _published() -> Table:
    cells: dict[Entry, Ref] = {}
    for (system, title), row in zip(SYSTEMS.items(), _PUBLISHED, strict=True):
        for column, text in zip(COLUMNS, row.split(), strict=True):
            value = Fraction(text) / (1 if column == "CB" else 100)
            cells[(translate(title),), column] = Ref.exactly(
                _symbol("published", column)("Charniak 1997", index=[system]), value
            )
    return table_of(tr("Charniak 1997"), tr("Wall Street Journal, up to 40 words"), Role.EMISSION, cells)


def _printed(table: Table) -> Cells:
    def text(ref: Ref) -> str:
        return percent_text(float(ref.number), 1) if ref.quantity.symbol.percent else decimal_text(ref.number)

    return [
        [table.title, *table.columns],
        *([row[0], *(text(table.ref(row, each)) for each in table.columns)] for row in table.rows),
    ]


class SystemsRun(Worksheet):
    def __init__(self, evaluations: Mapping[str, EvaluationRun]) -> None:
        self._evaluations, sheet, cells = evaluations, Sheet(), dict[Entry, Ref]()
        for system, evaluation in evaluations.items():
            sheet.begin(title := translate(SYSTEMS[system]))
            for column, name in COLUMNS.items():
                step = evaluation.scored(name)
                inner = Ref(replace(step.quantity, index=(title,), key=system), step.value)
                quantity, caption = (
                    _symbol(f"system_{name}", column)(system),
                    Caption("{title}. {what}", title=title, what=step.caption),
                )
                cells[(title,), column] = sheet.let(
                    quantity, inner, caption, list(SYSTEMS).index(system), inner.quantity, tr("its sentences")
                )
        tables = [table_of(tr("This treebank"), "", Role.EARLIER, cells), _published()]
        scene = TablesScene("tables", mark("Tables"), lambda _: tables)
        super().__init__(tr("Five systems"), PSEUDOCODE, sheet, [scene], (), [*map(_printed, tables)])

    def explain(self, quantity: Quantity) -> Run | None:
        return self._evaluations.get(quantity.key) if isinstance(quantity.key, str) else None

    def inner_name(self, quantity: Quantity) -> Quantity:
        return replace(quantity, index=())

    def result(self) -> dict[str, Any]:
        return {"systems": {system: evaluation.result() for system, evaluation in self._evaluations.items()}}
