"""The pictures of a test of association: contingency tables, and the density of χ²."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from algorithms.counting.significance.contingency import ALL, EXPECTED, OBSERVED, Contingency
from algorithms.display.formats import decimal_text
from algorithms.engines.arrays import Floats
from algorithms.language import mark, tr
from algorithms.scenes.plots import Axis, Mark, Palette, Plot, PlotScene, Style, Trace
from algorithms.steps.expressions import Ref
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Entry, Table, table_of

_SHORTEST_AXIS = 8
_LONGEST_AXIS = 14
_HIGHEST_DENSITY = 0.8
_CURVE_POINTS = 120
_PURPLE = 3
"""The place of the answer's colour among those of a plot."""


@dataclass(frozen=True, eq=False)
class ContingencyScene(Scene):
    """The four cells of a table, each with the distance of its observed count from the expected one."""

    table: Contingency
    rows: Sequence[str]
    columns: Sequence[str]
    tables: Sequence[Table]
    """The same numbers, for a sheet or a spreadsheet."""
    chi_square: Ref
    level: float
    name = "cells"
    title = mark("Cells")

    @property
    def critical_value(self) -> float:
        """The χ² whose p-value is the level."""
        return NormalDist().inv_cdf(max(self.level / 2, sys.float_info.min)) ** 2

    def residual(self, i: int, j: int) -> float:
        """(O − E) / √E. Its square is what the cell adds to χ²."""
        expected = self.table.expected(i, j).number
        return float((self.table.count(i, j) - expected) / expected.sqrt()) if expected else 0.0

    def tables_at(self, index: int) -> Sequence[Table]:
        return self.tables


def contingency_tables(table: Contingency, rows: Sequence[str], columns: Sequence[str]) -> list[Table]:
    """The observed counts with their margins, and the expected counts."""
    numbered_rows = list(enumerate(rows, 1))
    numbered_columns = list(enumerate(columns, 1))
    margin = (ALL, "Σ")
    observed: dict[Entry, Ref] = {
        ((row,), column): table.observed(i, j)
        for i, row in [*numbered_rows, margin]
        for j, column in [*numbered_columns, margin]
    }
    expected: dict[Entry, Ref] = {
        ((row,), column): table.expected(i, j) for i, row in numbered_rows for j, column in numbered_columns
    }
    return [
        table_of(tr("Observed"), "O", OBSERVED.role, observed),
        table_of(tr("Expected"), "E", EXPECTED.role, expected),
    ]


def chi_square_density(chi_square: Ref) -> Scene:
    """The density of χ² with one degree of freedom. The area beyond the table's value is its p-value."""
    value = float(chi_square.number)
    end = min(max(_SHORTEST_AXIS, 1.3 * value), _LONGEST_AXIS)
    start_of_tail = min(value, end)
    tail_x, tail_y = _density(start_of_tail, end)
    traces = [Trace(tr("p-value"), tail_x, tail_y, Style.AREA, colour=_PURPLE)]
    traces.append(Trace(tr("density"), *_density(0, end), palette=Palette.PLAIN))
    label = "χ² = " + decimal_text(chi_square.number)
    if value > end:
        label += " →"
    point = Mark(start_of_tail, min(tail_y[0], _HIGHEST_DENSITY), label, chi_square, strong=True)
    title = tr("How χ² is distributed under independence")
    graph = Plot(title, Axis("χ²", 0, end), Axis("", 0, _HIGHEST_DENSITY), traces, [point])
    return PlotScene.of_plot("density", "χ²", lambda _: graph)


def _density(start: float, end: float) -> tuple[Floats, Floats]:
    """Points of the curve. They lie closer together near 0, where it rises without bound."""
    x = np.linspace(max(start, 0.01) ** 0.5, end**0.5, _CURVE_POINTS) ** 2
    return x, np.minimum(np.exp(-x / 2) / np.sqrt(2 * np.pi * x), 1)
