"""The pictures of significance tests: binomial bars, the density of χ², contingency tables, and many tests."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

import numpy as np

from algorithms.counting.significance.binomial import LEFT, RIGHT, Binomial
from algorithms.counting.significance.contingency import ALL, EXPECTED, OBSERVED, Contingency
from algorithms.display.formats import decimal_text
from algorithms.engines.arrays import Floats
from algorithms.language import mark, tr, trn
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.pictures import Areas, AreasScene, Tile
from algorithms.scenes.plots import Axis, Mark, Plot, PlotScene, Style, Trace
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Edits, Entry, Table, table_of

_MOST_BARS = 240
_FEW_TRIALS = 60
"""Up to this many trials, every value has a bar."""
_MOST_SQUARES = 2000
_SHORTEST_AXIS = 8
_LONGEST_AXIS = 14
_HIGHEST_DENSITY = 0.8
_CURVE_POINTS = 120


def drawn_values(binomial: Binomial, observed: int | None = None) -> range:
    """The values that get a bar: all, or those around the mean. Of very many, a sample at equal distances does."""
    reach = binomial.n if binomial.n <= _FEW_TRIALS else 4.5 * binomial.deviation + 4
    if observed is not None:
        reach_to_observed = abs(observed - binomial.mode) + 2
        reach = max(reach, min(reach_to_observed, 2.5 * reach))
    values = binomial.around(binomial.mode, reach)
    return values[:: math.ceil(len(values) / _MOST_BARS)]


def binomial_bars(
    name: str,
    title: str,
    binomial: Binomial,
    region: Mapping[str, int],
    observed: int | None = None,
    pick: Callable[[int], Edits] | None = None,
) -> Scene:
    """b(r) as bars, with the rejection region shaded. `pick` gives the edit for a click under the bar of a value."""
    values = drawn_values(binomial, observed)
    terms = binomial.terms(values)
    on_left = np.array(values) <= region.get(LEFT, -1)
    on_right = np.array(values) >= region.get(RIGHT, binomial.n + 1)
    rejected = on_left | on_right

    def layer(label: str, where: np.ndarray, role: Role) -> Layer:
        heights = np.where(where, np.exp(terms.logs), np.nan)
        return Layer(label, heights, lambda place: terms.b(values[place]), role)

    layers = [layer(tr("not rejected") if region else "", ~rejected, Role.EARLIER)]
    if region:
        layers.append(layer(tr("rejection region"), rejected, Role.EMISSION))
    heading = tr("b(r; {n:,}, {p})", n=binomial.n, p=decimal_text(binomial.chance.number, 4))
    if values.step > 1:
        heading += tr(", one r in {step:,}", step=values.step)
    stretches = [(0, int(on_left.sum())), (len(values) - int(on_right.sum()), len(values))]
    chart = Columns(
        heading,
        [str(r) for r in values],
        layers,
        cuts=[] if observed is None else [_observed_line(values, observed)],
        pick=(lambda place: pick(values[place])) if pick else None,
        shaded=[(start, stop, Role.EMISSION) for start, stop in stretches if start < stop],
    )
    return ColumnsScene(name, title, lambda _: [chart])


def _observed_line(values: range, observed: int) -> tuple[float, str]:
    """The place and the label of the line at the observed value. An arrow points to one that is off the chart."""
    place = (observed - values.start) / values.step + 0.5
    label = tr("observed: {k:,}", k=observed)
    if observed < values.start:
        label = f"← {label}"
    elif observed >= values.stop:
        label = f"{label} →"
    return max(0, min(place, len(values))), label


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
    traces = [Trace(tr("p-value"), tail_x, tail_y, Style.AREA, colour=2), Trace(tr("density"), *_density(0, end))]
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


def squares_of_tests(
    count: int,
    p_value: Callable[[int], Ref],
    significant: Sequence[int],
    still_significant: Sequence[int],
    corrected_step: int,
) -> Scene:
    """A square for each test, by its number from 1. At `corrected_step`, only the `still_significant` stay dark."""
    drawn = min(count, _MOST_SQUARES)
    across = math.ceil(math.sqrt(1.6 * drawn))
    down = math.ceil(drawn / across)

    def square(number: int, is_dark: bool) -> Tile:
        row, column = divmod(number - 1, across)
        box = (column / across, row / down, 1 / across, 1 / down)
        if is_dark:
            return Tile(box, p_value(number), role=Role.TRANSITION, strength=0.95)
        return Tile(box, p_value(number), role=Role.EARLIER, strength=0.2)

    @lru_cache(maxsize=2)
    def areas(is_corrected: bool) -> Areas:
        if is_corrected:
            dark = set(still_significant)
            note = tr("Each square is a test; a dark one is significant even at α′.")
        else:
            dark = set(significant)
            note = tr("Each square is a test; the dark ones are significant.")
        if drawn < count:
            title = tr("The first {shown:,} of {count:,} tests", shown=drawn, count=count)
        else:
            title = trn("{count} test", "{count} tests", count)
        tiles = [square(number, number in dark) for number in range(1, drawn + 1)]
        return Areas(title, tiles, note=note, aspect=across / down)

    return AreasScene("tests", mark("Tests"), lambda index: areas(index == corrected_step))
