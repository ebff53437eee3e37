"""Charniak's five systems on the user's treebank, beside the figures that he published."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from algorithms.display.formats import decimal_text, percent_text
from algorithms.language import mark, tr, translate
from algorithms.lexicalised.model.charniak import BASIC, FULL, MINIMAL, NO_CLASSES, PCFG, SYSTEMS
from algorithms.pcfg.evaluation.run import ParserEvaluationRun
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Role, Symbol
from algorithms.steps.runs import Cells, Run
from algorithms.steps.tables import Entry, Table, table_of
from algorithms.steps.worksheets import Sheet, Worksheet

_LINES = {
    PCFG: mark("PCFG: only p(r | C)"),
    MINIMAL: mark("Minimal: also p′(r | C, h, Cp)"),
    NO_CLASSES: mark("No Classes: all estimates but those by class"),
    BASIC: mark("Basic: all estimates"),
    FULL: mark("Full: also counts from raw text that Basic has parsed"),
}
PSEUDOCODE = Pseudocode(**_LINES)
COLUMNS = {
    "LR": "recall",
    "LR2": "lr2",
    "LP": "precision",
    "LP2": "lp2",
    "CB": "crossing",
    "0CB": "zero_crossing",
    "2CB": "two_crossing",
}
"""Charniak's name for each measure, and ours."""
_MEAN_CROSSINGS = "CB"
"""It is the only column that is not in per cent."""
_PUBLISHED = {
    PCFG: "71.2 71.7 75.3 75.8 2.03 39.5 68.1",
    MINIMAL: "82.9 83.4 83.6 84.1 1.40 53.2 79.0",
    NO_CLASSES: "86.2 86.8 85.8 86.4 1.14 59.9 83.4",
    BASIC: "86.3 86.8 86.6 87.1 1.09 60.7 84.0",
    FULL: "86.9 87.5 86.8 87.4 1.00 62.1 86.1",
}


class SystemsRun(Worksheet):
    """A step for each system and measure, which opens into the evaluation of that system."""

    def __init__(self, evaluations: Mapping[str, ParserEvaluationRun]) -> None:
        self._evaluations = evaluations
        sheet = Sheet()
        cells: dict[Entry, Ref] = {}
        for system in evaluations:
            title = translate(SYSTEMS[system])
            sheet.begin(title)
            for column in COLUMNS:
                cells[(title,), column] = self._add_score(sheet, system, title, column)
        tables = [table_of(tr("This treebank"), "", Role.EARLIER, cells), _published()]
        scene = TablesScene("tables", mark("Tables"), lambda _: tables)
        super().__init__(tr("Five systems"), PSEUDOCODE, sheet, [scene], summary=[_printed(table) for table in tables])

    def _add_score(self, sheet: Sheet, system: str, title: str, column: str) -> Ref:
        step = self._evaluations[system].scored(COLUMNS[column])
        score = Ref(replace(step.quantity, index=(title,), key=system), step.value)
        quantity = _symbol(f"system_{COLUMNS[column]}", column)(system)
        caption = Caption("{title}. {what}", title=title, what=step.caption)
        return sheet.let(quantity, score, caption, line=system, opens=score.quantity, nested_title=tr("its sentences"))

    def explain(self, quantity: Quantity) -> Run | None:
        return self._evaluations.get(quantity.key) if isinstance(quantity.key, str) else None

    def inner_name(self, quantity: Quantity) -> Quantity:
        return replace(quantity, index=())

    def result(self) -> dict[str, Any]:
        return {"systems": {system: evaluation.result() for system, evaluation in self._evaluations.items()}}


def _symbol(name: str, column: str) -> Symbol:
    return Symbol(name, column, probability=False, percent=column != _MEAN_CROSSINGS)


def _published() -> Table:
    cells: dict[Entry, Ref] = {}
    for system, figures in _PUBLISHED.items():
        row = (translate(SYSTEMS[system]),)
        for column, text in zip(COLUMNS, figures.split(), strict=True):
            symbol = _symbol("published", column)
            value = Fraction(text) / 100 if symbol.percent else Fraction(text)
            cells[row, column] = Ref.exactly(symbol("Charniak 1997", index=[system]), value)
    return table_of(tr("Charniak 1997"), tr("Wall Street Journal, up to 40 words"), Role.EMISSION, cells)


def _printed(table: Table) -> Cells:
    def text(ref: Ref) -> str:
        return percent_text(float(ref.number), 1) if ref.quantity.symbol.percent else decimal_text(ref.number)

    rows: list[list[str | Decimal]] = [[table.title, *table.columns]]
    for row in table.rows:
        rows.append([row[0], *(text(table.ref(row, column)) for column in table.columns)])
    return rows
