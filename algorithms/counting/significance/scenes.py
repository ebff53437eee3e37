"""The pictures of significance tests: binomial bars, and many tests."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

import numpy as np

from algorithms.counting.significance.binomial import LEFT, RIGHT, Binomial
from algorithms.display.formats import decimal_text
from algorithms.language import mark, tr, trn
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.pictures import Areas, AreasScene, Tile
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Edits

_MOST_BARS = 240
_FEW_TRIALS = 60
"""Up to this many trials, every value has a bar."""
_MOST_SQUARES = 2000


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
