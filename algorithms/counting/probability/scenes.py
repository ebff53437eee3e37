"""The pictures of probability, most of which draw it as an area. Those of experiments are in `experiment_scenes.py`."""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

import numpy as np

from algorithms.counting.distribution import Distribution, name_of
from algorithms.counting.probability.likelihoods import Likelihoods
from algorithms.language import mark, tr
from algorithms.problems.readers.symbols import quote
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.pictures import Areas, AreasScene, SideBySide, Tile
from algorithms.scenes.tables import TablesScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Edits, Label, Table, table_of

EVENT_KEYS = {"A": "event", "B": "condition"}
"""The key of the problem in which each event is typed."""
_EVENT_ROLES = {"A": Role.EARLIER, "B": Role.EMISSION}
_HYPOTHESIS_ROLES = (Role.TRANSITION, Role.EARLIER, Role.EMISSION, Role.PLAIN)
_COLUMN_ROLES = (Role.EARLIER, Role.EMISSION, Role.TRANSITION, Role.PLAIN)
_MOST_CLICKABLE = 200
_MOST_IN_ONE_ROW = 4
_MOST_BARS = 120
_MARGIN = "Σ"


def _typed(outcome: Label, separator: str) -> str:
    """An outcome as a user would type it."""
    return separator.join(part if part.isalnum() else quote(part) for part in outcome)


def _centred(labels: Sequence[str]) -> list[tuple[float, str]]:
    """Labels at the middles of equally large rows or columns."""
    return [((place + 0.5) / len(labels), label) for place, label in enumerate(labels)]


class EventGrid:
    """A tile for each outcome, with a badge for each event that it is in. A click puts it in or takes it out."""

    def __init__(self, p: Distribution, a: Sequence[Label], b: Sequence[Label]) -> None:
        self._p = p
        self._members = {"A": set(a), "B": set(b)}
        self._rows = p.values(0) if p.variables == 2 else []
        self._columns = p.values(1) if p.variables == 2 else []

    def scene(self, conditions: Mapping[int, str]) -> Scene:
        """`conditions` says at which steps an event is given. Only its outcomes are left then."""
        areas = lru_cache(maxsize=3)(self._areas)
        return AreasScene("outcomes", mark("Outcomes"), lambda index: areas(conditions.get(index)))

    def _places(self) -> list[tuple[int, int]]:
        """The row and the column of each outcome."""
        if self._rows:
            return [(self._rows.index(x), self._columns.index(y)) for x, y in self._p.outcomes]
        count = len(self._p.outcomes)
        across = count if count <= _MOST_IN_ONE_ROW else math.ceil(math.sqrt(1.5 * count))
        return [divmod(place, across) for place in range(count)]

    def _areas(self, condition: str | None) -> Areas:
        places = self._places()
        down = max(row for row, _ in places) + 1
        across = max(column for _, column in places) + 1
        tiles = [
            self._tile(outcome, (column / across, row / down, 1 / across, 1 / down), condition)
            for outcome, (row, column) in zip(self._p.outcomes, places, strict=True)
        ]
        return Areas(
            tr("Given {name}", name=condition) if condition else tr("All outcomes"),
            tiles,
            columns=_centred(self._columns),
            rows=_centred(self._rows),
            brushes=list(_EVENT_ROLES.items()),
            aspect=1.7 * across / down,
        )

    def _tile(self, outcome: Label, box: tuple[float, float, float, float], condition: str | None) -> Tile:
        is_left = condition is None or outcome in self._members[condition]
        events = [name for name, members in self._members.items() if is_left and outcome in members]
        return Tile(
            box,
            ref=self._p(outcome) if is_left else None,
            label="" if self._rows else name_of(outcome),
            role=_EVENT_ROLES[events[0]] if len(events) == 1 else Role.PLAIN,
            strength=0.22 if events else 0,
            badges=[(name, _EVENT_ROLES[name]) for name in events],
            edits=self._toggles(outcome),
        )

    def _toggles(self, outcome: Label) -> list[Edits]:
        """For each event, the edit that puts the outcome into it or takes it out."""
        if len(self._p.outcomes) > _MOST_CLICKABLE:
            return []
        edits: list[Edits] = []
        for name, key in EVENT_KEYS.items():
            members = self._members[name] ^ {outcome}
            edits.append({key: " ".join(_typed(x, ",") for x in self._p.outcomes if x in members)})
        return edits


def table_by_outcome(title: str, legend: str, refs: Mapping[Label, Ref]) -> Table:
    """A table with X in its rows and Y in its columns."""
    role = next(iter(refs.values())).quantity.symbol.role
    return table_of(title, legend, role, {((x,), y): ref for (x, y), ref in refs.items()})


def joint_table(p: Distribution, p_x: Mapping[str, Ref], p_y: Mapping[str, Ref]) -> Table:
    """p(x, y), with the margins in a last column and a last row."""
    cells: dict[Label, Ref] = {(x, y): p((x, y)) for x in p_x for y in p_y}
    cells |= {(x, _MARGIN): ref for x, ref in p_x.items()}
    cells |= {(_MARGIN, y): ref for y, ref in p_y.items()}
    cells[_MARGIN, _MARGIN] = Ref.exactly(p.symbol("Ω"), sum(p.typed.probabilities.values()))
    return table_by_outcome(tr("Joint"), "p(x, y)", cells)


def given_row_table(given_row: Mapping[Label, Ref]) -> Table:
    return table_by_outcome(tr("Given the row"), "p(y | x)", given_row)


def tables_in_turn(joint: Table, derived: Sequence[Table], changes: Sequence[int]) -> Scene:
    """The joint table beside one of those derived from it. At each step in `changes`, the next one takes its turn."""
    return TablesScene("tables", mark("Tables"), lambda index: [joint, derived[bisect_right(changes, index)]])


def mosaic(p_x: Mapping[str, Ref], p_y: Mapping[str, Ref], given_row: Mapping[Label, Ref]) -> Scene:
    """A column of width p(x) for each x, cut into pieces of height p(y | x)."""
    whole = sum(float(ref.number) for ref in p_x.values())
    tiles = []
    columns = []
    left = 0.0
    for x, margin in p_x.items():
        width = float(margin.number) / whole
        top = 0.0
        for place, y in enumerate(p_y if width else ()):
            height = float(given_row[x, y].number)
            role = _COLUMN_ROLES[place % len(_COLUMN_ROLES)]
            tiles.append(Tile((left, top, width, height), given_row[x, y], y, role, strength=0.25))
            top += height
        columns.append((left + width / 2, x))
        left += width
    note = tr("Width p(x) times height p(y | x) is area p(x, y). If X and Y are independent, the cuts line up.")
    areas = Areas(tr("Y for each value of X"), tiles, columns, note=note)
    return AreasScene("areas", mark("Areas"), lambda _: areas)


def chain_areas(p: Distribution, outcome: Label, conditionals: Sequence[Mapping[str, Ref]]) -> Scene:
    """A row for each position, cut by what can come there. A click on another value follows that instead."""
    tiles = []
    labels = []
    for place, conditional in enumerate(conditionals):
        history = outcome[:place]
        labels.append(tr("after {start}", start=" ".join(history)) if history else tr("first"))
        widths = np.array([float(ref.number) for ref in conditional.values()])
        widths /= widths.sum()
        for (value, ref), right, width in zip(conditional.items(), widths.cumsum(), widths, strict=True):
            box = (right - width, (place + 0.08) / p.variables, width, 0.84 / p.variables)
            role = ref.quantity.symbol.role
            if value == outcome[place]:
                tiles.append(Tile(box, ref, value, role, strength=0.3))
            else:
                follow = {"input": _typed(p.likeliest((*history, value)), " ")}
                tiles.append(Tile(box, ref, value, role, strength=0, edits=[follow]))
    note = tr("Each row is one distribution. Click another value to follow it.")
    areas = Areas(tr("What can come next"), tiles, rows=_centred(labels), note=note)
    return AreasScene("areas", mark("Areas"), lambda _: areas)


@dataclass(frozen=True)
class Update:
    """One use of Bayes' theorem. Each mapping goes by the hypothesis."""

    first_step: int
    seen: str
    prior: Mapping[str, Ref]
    joint: Mapping[str, Ref]
    posterior: Mapping[str, Ref]
    """It is empty if what was seen is impossible."""


def bayes_areas(model: Likelihoods, updates: Sequence[Update]) -> Scene:
    """A square of all cases, and beside it those in which the observation is made."""

    def update_at(index: int) -> Update:
        return updates[bisect_right(updates, index, key=lambda update: update.first_step) - 1]

    all_cases = AreasScene("", "", lambda index: _all_cases(model, update_at(index)))
    observed_cases = AreasScene("", "", lambda index: _observed_cases(update_at(index)))
    return SideBySide("areas", mark("Areas"), [(all_cases, 1.7), (observed_cases, 1)])


def _hypothesis_tile(box: tuple[float, float, float, float], ref: Ref, place: int) -> Tile:
    return Tile(box, ref, role=_HYPOTHESIS_ROLES[place % len(_HYPOTHESIS_ROLES)], strength=0.45)


def _all_cases(model: Likelihoods, update: Update) -> Areas:
    whole = sum(ref.number for ref in update.prior.values())
    tiles = []
    columns = []
    left = 0.0
    for place, (name, prior) in enumerate(update.prior.items()):
        width = float(prior.number / whole)
        height = min(float(model.likelihood(update.seen, name).number), 1)
        tiles.append(Tile((left, 0, width, 1 - height), strength=0))
        if prior.value and height:
            tiles.append(_hypothesis_tile((left, 1 - height, width, height), update.joint[name], place))
        columns.append((left + width / 2, name))
        left += width
    note = tr("Width: the prior. Coloured height: the likelihood of {seen}.", seen=update.seen)
    return Areas(tr("All cases"), tiles[::-1], columns, note=note)


def _observed_cases(update: Update) -> Areas:
    tiles = []
    rows = []
    top = 0.0
    for place, (name, posterior) in enumerate(update.posterior.items()):
        height = float(posterior.number)
        tiles.append(_hypothesis_tile((0, top, 1, height), posterior, place))
        rows.append((top + height / 2, name))
        top += height
    title = tr("Only those with {seen}", seen=update.seen)
    return Areas(title, tiles[::-1], rows=rows, note=tr("The coloured area, enlarged."))


def expectation_bars(
    p: Distribution, values: Mapping[Label, Fraction], mean: Ref, spread: Mapping[Label, Ref]
) -> Scene:
    """The probabilities along the scale of the values, and each outcome's share of the variance."""
    scale = _scale(values)
    outcomes = [outcome for _, outcome in scale]
    numbers = [float(value) for value, _ in scale]
    names = [name_of(outcome) if outcome else str(value) for value, outcome in scale]
    gaps = set(np.diff(numbers).round(9).tolist())
    cuts = []
    # Only on an even scale do the bars balance at the mean.
    if len(gaps) == 1 and numbers[0] < numbers[-1]:
        place = float(np.interp(float(mean.number), numbers, range(len(numbers))))
        cuts.append((place + 0.5, "E(X)"))
    shares = Layer.of("", [spread[outcome] if outcome else None for outcome in outcomes])
    charts = [
        Columns(tr("Probabilities"), names, [replace(p.bars(outcomes), label="")], cuts=cuts, ceiling=p.ceiling),
        Columns(tr("Shares of the variance"), names, [shares]),
    ]
    return ColumnsScene("bars", mark("Bars"), lambda _: charts)


def _scale(values: Mapping[Label, Fraction]) -> list[tuple[Fraction, Label | None]]:
    """Each value with its outcome. Whole numbers without an outcome fill the gaps, if that makes the scale even."""
    whole = {int(value): outcome for outcome, value in values.items() if value.denominator == 1}
    if len(whole) < len(values) or max(whole) - min(whole) > _MOST_BARS:
        return [(value, outcome) for outcome, value in values.items()]
    lowest = min(whole)
    step = math.gcd(*(value - lowest for value in whole)) or 1
    return [(Fraction(value), whole.get(value)) for value in range(lowest, max(whole) + 1, step)]
