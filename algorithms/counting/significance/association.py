"""One contingency table, from observed to expected, to χ² and its p-value, and to the other measures."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from algorithms.counting.distribution import with_reason
from algorithms.counting.significance import binomial_steps
from algorithms.counting.significance.binomial import RIGHT, Binomial
from algorithms.counting.significance.binomial_runs import verdict
from algorithms.counting.significance.contingency import CELLS, CHI_SQUARE, LLR, PMI, SYMBOLS, T_SCORE, Contingency
from algorithms.display.formats import decimal_text
from algorithms.display.summaries import table_summary
from algorithms.display.typesetting import as_text
from algorithms.language import mark, tr
from algorithms.problems.editing.table_editor import CountsEditor
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem
from algorithms.problems.readers.tables.distributions import read_contingency
from algorithms.scenes.columns import ColumnsScene
from algorithms.scenes.pictures import Axis, Graph, GraphScene, Mark, Style, Trace, with_figures
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Operator, Ref, apply, ln, plus, product, ratio
from algorithms.steps.quantities import Role, Symbol
from algorithms.steps.runs import Scene, Solution
from algorithms.steps.tables import Entry, Table, table_of
from algorithms.steps.values import json_log, log_of
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("count the cells O, and add up the margins"),
    mark("E = row's sum · column's sum / total"),
    mark("χ² = Σ (O − E)² / E"),
    mark("p-value: the χ² density's tail, 1 degree of freedom"),
    mark("t = (O₁₁ − E₁₁) / √O₁₁"),
    mark("L = 2 · Σ O · log₂(O / E)"),
    mark("MI = log₂(O₁₁ / E₁₁)"),
    mark("binomial test: b(≥ O₁₁; n, p₁ · p₂)"),
)
_LINES = {T_SCORE: 4, LLR: 5, PMI: 6}
_G_SQUARE = Symbol("g_square", "G²", probability=False)
_SMALL = 5
"""With an expected count below this, χ² is a poor approximation."""
_AXIS_END = 14


class Association:
    def __init__(
        self,
        table: Contingency,
        rows: Sequence[str],
        columns: Sequence[str],
        level: float,
        counted: Callable[[Sheet], None] | None = None,
    ) -> None:
        """`counted` adds the steps that give the cells and margins, if they were not typed."""
        self.table, self.rows, self.columns, self.sheet = table, rows, columns, Sheet()
        sheet, n = self.sheet, table.observed(0, 0)
        sheet.begin(tr("observed"), "tables")
        (counted or self._add_margins)(sheet)
        sheet.begin(tr("expected"), "tables")
        for i, j in CELLS:
            template = mark("How often {row} would go with {column} if the two had nothing to do with each other.")
            sheet.let(
                table.expected(i, j).quantity,
                table.expectation(i, j),
                Caption(template, row=rows[i - 1], column=columns[j - 1]),
                1,
            )
        sheet.begin("χ²", "density")
        self.measures = {
            CHI_SQUARE: sheet.let(SYMBOLS[CHI_SQUARE](), table.formula(CHI_SQUARE), table.caption(CHI_SQUARE), 2)
        }
        tail = apply(Operator.ERFC, apply(Operator.ROOT, ratio(self.measures[CHI_SQUARE], Constant(2))))
        self.p_value = sheet.let(binomial_steps.P_VALUE(), tail, Caption(""), 3)
        rough = min(table.expected(*cell).number for cell in CELLS) < _SMALL
        note = Caption(mark(" An expected count is below 5, so this is rough.") if rough else "")
        self.verdict = Caption("{verdict}{note}", verdict=verdict(self.p_value, level), note=note)
        sheet.recaption(Caption(mark("The area beyond χ². {verdict}"), verdict=self.verdict))
        sheet.begin(tr("measures"), "tables")
        for measure, line in _LINES.items():
            self.measures[measure] = sheet.let(SYMBOLS[measure](), table.formula(measure), table.caption(measure), line)
            if measure == LLR:
                caption = Caption(mark("The same with natural logarithms. This is the one to look up in a χ² table."))
                self.g_square = sheet.let(_G_SQUARE(), product(self.measures[LLR], ln(Constant(2))), caption, line)
        sheet.begin(tr("binomial test"), "binomial")
        first, second = table.observed(1, 0), table.observed(0, 1)
        self.binomial = Binomial(int(n.number), Fraction(int(first.number) * int(second.number), int(n.number) ** 2))
        caption = Caption(mark("The null hypothesis: the pair is no likelier than the product of its parts."))
        sheet.let(self.binomial.chance.quantity, product(ratio(first, n), ratio(second, n)), caption, 7)
        self.tail = sheet.add(binomial_steps.tail_step(self.binomial, table.counts[0][0], RIGHT, 7))
        self._bars = binomial_steps.bars(
            self.binomial, binomial_steps.region(self.binomial, level, RIGHT), table.counts[0][0]
        )

    def _add_margins(self, sheet: Sheet) -> None:
        at = self.table.observed
        for i, row in enumerate(self.rows, 1):
            sheet.let(
                at(i, 0).quantity, plus(at(i, 1), at(i, 2)), Caption(mark("The sum of the row {name}."), name=row), 0
            )
        for j, column in enumerate(self.columns, 1):
            sheet.let(
                at(0, j).quantity,
                plus(at(1, j), at(2, j)),
                Caption(mark("The sum of the column {name}."), name=column),
                0,
            )
        sheet.let(at(0, 0).quantity, plus(at(1, 0), at(2, 0)), Caption(mark("All the pairs.")), 0)

    def cells(self, title: str, legend: str, ref: Callable[[int, int], Ref], margins: bool = False) -> Table:
        rows, columns = ([*enumerate(side, 1), *[(0, "Σ")] * margins] for side in (self.rows, self.columns))
        refs: dict[Entry, Ref] = {((row,), column): ref(i, j) for i, row in rows for j, column in columns}
        return table_of(title, legend, ref(1, 1).quantity.symbol.role, refs)

    def run(self, title: str, tables: Sequence[Table], further: Sequence[Scene] = ()) -> Worksheet:
        shown = [
            self.cells(tr("Observed"), "O", self.table.observed, True),
            self.cells(tr("Expected"), "E", self.table.expected),
        ]
        chi_square, measures = self.measures[CHI_SQUARE], self.measures
        figures = [
            ("", chi_square),
            ("", self.p_value),
            (tr("t-score"), measures[T_SCORE]),
            (tr("log-likelihood ratio"), measures[LLR]),
            ("", self.g_square),
            (tr("pointwise"), measures[PMI]),
        ]
        density = _density(chi_square)
        scenes = [
            with_figures(TablesScene("tables", mark("Tables"), lambda _: shown), figures),
            with_figures(GraphScene("density", "χ²", lambda _: density), figures[:2]),
            with_figures(
                ColumnsScene("binomial", mark("Binomial"), lambda _: [self._bars]),
                [(tr("binomial test"), self.tail), (tr("χ² test"), self.p_value)],
            ),
            *further,
        ]
        refs = (chi_square, *(ref for _, ref in figures[2:]), self.tail)
        summary = [
            *(part for table in shown for part in table_summary(table)),
            *(Caption("{name} = {value}", name=ref.quantity, value=ref) for ref in refs),
            Caption(mark("p-value of χ²: {verdict}"), verdict=self.verdict),
        ]
        return Worksheet(
            title, PSEUDOCODE, self.sheet, scenes, tables, summary, partial(binomial_steps.explain, self.binomial)
        )

    def result(self) -> dict[str, Any]:
        refs = (*self.measures.values(), self.g_square, self.p_value)
        found: dict[str, Any] = {ref.quantity.symbol.name: float(ref.number) for ref in refs}
        found |= {"log_p_value": json_log(log_of(self.p_value.number)), "binomial_p_value": float(self.tail.number)}
        found["log_binomial_p_value"] = json_log(log_of(self.tail.number))
        found["expected"] = [[float(self.table.expected(i, j).number) for j in (1, 2)] for i in (1, 2)]
        return with_reason(found, as_text(self.table.caption(PMI)))


def _density(chi_square: Ref) -> Graph:
    def curve(start: float) -> tuple[np.ndarray, np.ndarray]:
        x = np.linspace(max(start, 0.01) ** 0.5, end**0.5, 120) ** 2
        return x, np.minimum(np.exp(-x / 2) / np.sqrt(2 * np.pi * x), 1)

    value = float(chi_square.number)
    end = min(max(8, 1.3 * value), _AXIS_END)
    at = curve(min(value, end))
    traces = [Trace(tr("p-value"), *at, Style.AREA, 2), Trace(tr("density"), *curve(0))]
    label = "χ² = " + decimal_text(chi_square.number) + " →" * (value > end)
    title = tr("How χ² is distributed under independence")
    return Graph(
        title,
        Axis("χ²", 0, end),
        Axis("", 0, 0.8),
        traces,
        [Mark(min(value, end), min(at[1][0], 0.8), label, chi_square, True)],
    )


def association(problem: Problem, notices: list[Notice]) -> Solution:
    typed = read_contingency(problem.block("contingency", notices))
    rows, columns = list(typed.givens)[:2], list(typed.outcomes)[:2]
    table = Contingency([[int(typed.cells[row, column].value) for column in columns] for row in rows])
    if not all(table.expected(*cell).value for cell in CELLS):
        notices.append(
            problem.notice("contingency", tr("A whole row or column is 0, so the table cannot show any association."))
        )
    found = Association(table, [" ".join(row) for row in rows], columns, problem["level"])
    cells = {(rows[i - 1], columns[j - 1]): table.observed(i, j) for i, j in CELLS}
    editable = len(typed.cells) == len(CELLS)
    model = table_of(tr("Contingency table"), "O", Role.TRANSITION, cells, "contingency" * editable)
    editor = CountsEditor(problem, {"contingency": typed}, (), {"contingency": ("row", "column")})
    subject = tr(
        "Do “{row}” and “{column}” go together more often than by chance?", row=" ".join(rows[0]), column=columns[0]
    )
    return Solution(
        [found.run(tr("Association"), [model])], found.result, (), editor, {"level": problem["level"]}, subject
    )
