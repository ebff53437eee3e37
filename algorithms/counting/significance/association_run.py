"""One contingency table as a run: from observed to expected, to χ² and its p-value, and to the other measures."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from algorithms.counting.results import by_symbol, equations, with_reason
from algorithms.counting.significance import association, association_scenes, scenes
from algorithms.counting.significance.association import CHI_SQUARE, LLR, MEASURES, PMI, T_SCORE, describe_measure
from algorithms.counting.significance.binomial import CHANCE, RIGHT, Binomial
from algorithms.counting.significance.binomial_run import explain, tail_step
from algorithms.counting.significance.binomial_test import P_VALUE, rejection_region, verdict
from algorithms.counting.significance.contingency import ALL, CELLS, Contingency
from algorithms.display.summaries import table_summary
from algorithms.display.typesetting import as_text
from algorithms.language import mark, tr
from algorithms.scenes.pictures import with_figures
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Ref, ln
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import figure
from algorithms.steps.runs import Scene, Summary
from algorithms.steps.tables import Table
from algorithms.steps.values import json_log, log_of
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = Pseudocode(
    observed=mark("count the cells O, and add up the margins"),
    expected=mark("E = row's sum · column's sum / total"),
    chi_square=mark("χ² = Σ (O − E)² / E"),
    p_value=mark("p-value: the χ² density's tail, 1 degree of freedom"),
    t_score=mark("t = (O₁₁ − E₁₁) / √O₁₁"),
    llr=mark("L = 2 · Σ O · log₂(O / E)"),
    g_square="G² = L · ln 2",
    pmi=mark("PMI = log₂(O₁₁ / E₁₁)"),
    chance=mark("p = first row's share · first column's share"),
    binomial=mark("binomial test: b(≥ O₁₁; total, p)"),
)
_G_SQUARE = figure("g_square", "G²")
_LEAST_EXPECTED = 5
"""With an expected count below this, χ² is a poor approximation."""


def add_margins(sheet: Sheet, table: Contingency, rows: Sequence[str], columns: Sequence[str]) -> None:
    """Write the sums of a table whose cells were typed."""
    o = table.observed
    sheet.begin(tr("observed"), "cells")
    for i, row in enumerate(rows, 1):
        caption = Caption(mark("The sum of the row {name}."), name=row)
        sheet.let(o(i, ALL).quantity, o(i, 1) + o(i, 2), caption, line="observed")
    for j, column in enumerate(columns, 1):
        caption = Caption(mark("The sum of the column {name}."), name=column)
        sheet.let(o(ALL, j).quantity, o(1, j) + o(2, j), caption, line="observed")
    sheet.let(o(ALL, ALL).quantity, o(1, ALL) + o(2, ALL), Caption(mark("All the pairs.")), line="observed")


class AssociationRun(Worksheet):
    """Its steps follow those on the sheet, which have given the observed counts and their margins."""

    def __init__(
        self,
        title: str,
        sheet: Sheet,
        table: Contingency,
        rows: Sequence[str],
        columns: Sequence[str],
        level: float,
        *,
        tables: Sequence[Table] = (),
        further_scenes: Sequence[Scene] = (),
    ) -> None:
        self._table = table
        self._add_expected(sheet, rows, columns)
        self._add_chi_square_test(sheet, level)
        self._add_other_measures(sheet)
        self._add_binomial_test(sheet)
        counts = association_scenes.contingency_tables(table, rows, columns)
        cells = association_scenes.ContingencyScene(table, rows, columns, counts, self._chi_square, level)
        pictures = [*self._pictures(cells, level), *further_scenes]
        summary = self._summary_of(counts)
        super().__init__(title, PSEUDOCODE, sheet, pictures, tables, summary, partial(explain, self._binomial))

    def _add_expected(self, sheet: Sheet, rows: Sequence[str], columns: Sequence[str]) -> None:
        sheet.begin(tr("expected"), "cells")
        template = mark("How often {row} would go with {column} if the two had nothing to do with each other.")
        for i, j in CELLS:
            caption = Caption(template, row=rows[i - 1], column=columns[j - 1])
            sheet.let(self._table.expected(i, j).quantity, self._table.expectation(i, j), caption)

    def _add_measure(self, sheet: Sheet, name: str) -> Ref:
        measure = MEASURES[name]
        return sheet.let(measure.symbol(), measure.formula(self._table), describe_measure(name, self._table))

    def _add_chi_square_test(self, sheet: Sheet, level: float) -> None:
        sheet.begin("χ²", "density")
        self._chi_square = self._add_measure(sheet, CHI_SQUARE)
        self._p_value = sheet.let(P_VALUE(), association.chi_square_tail(self._chi_square), Caption(""))
        is_rough = min(self._table.expected(*cell).number for cell in CELLS) < _LEAST_EXPECTED
        note = Caption(mark(" An expected count is below 5, so this is rough.") if is_rough else "")
        self._verdict = Caption("{verdict}{note}", verdict=verdict(self._p_value, level), note=note)
        sheet.recaption(Caption(mark("The area beyond χ². {verdict}"), verdict=self._verdict))

    def _add_other_measures(self, sheet: Sheet) -> None:
        sheet.begin(tr("measures"), "cells")
        self._t_score = self._add_measure(sheet, T_SCORE)
        self._llr = self._add_measure(sheet, LLR)
        caption = Caption(mark("The same with natural logarithms. This is the one to look up in a χ² table."))
        self._g_square = sheet.let(_G_SQUARE(), self._llr * ln(Constant(2)), caption)
        self._pmi = self._add_measure(sheet, PMI)

    def _add_binomial_test(self, sheet: Sheet) -> None:
        sheet.begin(tr("binomial test"), "binomial")
        o = self._table.observed
        caption = Caption(mark("The null hypothesis: the pair is no likelier than the product of its parts."))
        sheet.let(CHANCE(), (o(1, ALL) / o(ALL, ALL)) * (o(ALL, 1) / o(ALL, ALL)), caption, line="chance")
        count = self._table.count
        n = count(ALL, ALL)
        self._binomial = Binomial(n, Fraction(count(1, ALL) * count(ALL, 1), n * n))
        self._tail = sheet.add(tail_step(self._binomial, count(1, 1), RIGHT, line="binomial"))

    def _pictures(self, cells: association_scenes.ContingencyScene, level: float) -> list[Scene]:
        chi_square_test = [("", self._chi_square), ("", self._p_value)]
        others = [
            (tr("t-score"), self._t_score),
            (tr("log-likelihood ratio"), self._llr),
            ("", self._g_square),
            (tr("pointwise"), self._pmi),
        ]
        region = rejection_region(self._binomial, level, RIGHT)
        observed = self._table.count(1, 1)
        bars = scenes.binomial_bars("binomial", mark("Binomial"), self._binomial, region, observed, self._tail, level)
        both_tests = [(tr("binomial test, one-sided"), self._tail), (tr("χ² test, two-sided"), self._p_value)]
        return [
            with_figures(cells, chi_square_test + others),
            with_figures(TablesScene("tables", mark("Tables"), lambda _: cells.tables), chi_square_test + others),
            with_figures(association_scenes.chi_square_density(self._chi_square), chi_square_test),
            with_figures(bars, both_tests),
        ]

    def _summary_of(self, counts: Sequence[Table]) -> Summary:
        return [
            *(part for table in counts for part in table_summary(table)),
            *equations([self._chi_square, self._t_score, self._llr, self._g_square, self._pmi, self._tail]),
            Caption(mark("p-value of χ²: {verdict}"), verdict=self._verdict),
        ]

    def result(self) -> dict[str, Any]:
        result = by_symbol([self._chi_square, self._t_score, self._llr, self._pmi, self._g_square, self._p_value])
        result["log_p_value"] = json_log(log_of(self._p_value.number))
        result["binomial_p_value"] = float(self._tail.number)
        result["log_binomial_p_value"] = json_log(log_of(self._tail.number))
        result["expected"] = [[float(self._table.expected(i, j).number) for j in (1, 2)] for i in (1, 2)]
        return with_reason(result, as_text(describe_measure(PMI, self._table)))
