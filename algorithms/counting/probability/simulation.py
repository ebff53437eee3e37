"""Seeded experiments whose relative frequencies close in on the probabilities: any distribution, and Monty Hall."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from algorithms.counting.distribution import Distribution, name_of, solution
from algorithms.display.formats import number_text
from algorithms.engines.arrays import Ints
from algorithms.language import Wording, mark, tr, trn
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.pictures import Areas, AreasScene, Axis, Graph, GraphScene, SideBySide, Style, Tile, Trace
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Ref, minus, ones, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Role, Symbol, shown
from algorithms.steps.runs import Cells, Run, Solution, Step
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("repeat the experiment n times:"),
    mark("  f(x) = how often x has come"),
    mark("  p̃(x) = f(x) / n"),
)
MONTY_HALL = (
    *PSEUDOCODE,
    mark("staying wins if the first pick was right"),
    mark("switching wins if it was wrong"),
)
_COUNT = Symbol("count", "f", Role.EMISSION, False)
_RELATIVE, _CHANCE = Symbol("relative", "p̃"), Symbol("p", "p", Role.TRANSITION)
_DOORS = Symbol("doors", mark("doors"), Role.PLAIN, False)
_MOST_TRACES, _MOST_CASES = 6, 20


def checkpoints(total: int, singly: int, growth: float) -> list[int]:
    """Each of the first few numbers, then round ones that grow by about a factor, and the last.

    >>> checkpoints(300, 3, 2)
    [1, 2, 3, 6, 12, 24, 48, 96, 190, 300]
    """
    found = [*range(1, min(singly + 1, total))]
    while found and (later := max(int(float(f"{found[-1] * growth:.2g}")), found[-1] + 1)) < total:
        found.append(later)
    return [*found, total]


class _Experiment:
    def __init__(self, draws: Ints, names: Sequence[str], chances: Sequence[Ref]) -> None:
        """`draws` has a place in `names` for each repetition."""
        self.draws, self.names, self.chances = draws, names, chances
        self.stops = checkpoints(len(draws), 20, 1.2)
        pieces = [np.bincount(piece, minlength=len(names)) for piece in np.split(draws, self.stops[:-1])]
        self.counts = np.cumsum(pieces, axis=0)
        """[stop, outcome]"""

    def count(self, stop: int, outcome: int) -> Ref:
        quantity = _COUNT(self.names[outcome], index=[str(self.stops[stop])], key=(stop, outcome))
        return Ref.exactly(quantity, int(self.counts[stop, outcome]))

    def relative(self, stop: int, outcome: int) -> Ref:
        count = self.count(stop, outcome)
        return Ref.exactly(replace(count.quantity, symbol=_RELATIVE), Fraction(int(count.number), self.stops[stop]))

    def step(self, stop: int, outcome: int, caption: Caption) -> Step:
        count, ref = self.count(stop, outcome), self.relative(stop, outcome)
        expression = ratio(count, Constant(self.stops[stop]))
        return Step(ref.quantity, ref.value, expression, caption, 2, opens=count.quantity, nested_title=tr("the count"))

    def add_to(
        self, sheet: Sheet, title: str, watched: Callable[[int], int], caption: Callable[[int], Caption]
    ) -> None:
        """A step at each stop, about the outcome that is `watched` there."""

        def find(quantity: Quantity) -> int | None:
            if quantity.symbol == _RELATIVE and isinstance(quantity.key, tuple):
                stop, outcome = quantity.key
                return stop if stop < len(self.stops) and watched(stop) == outcome else None
            return None

        sheet.many(title, Lazy(len(self.stops), lambda stop: self.step(stop, watched(stop), caption(stop))), find)

    def explain(self, quantity: Quantity) -> Run | None:
        if (
            not isinstance(quantity.key, tuple)
            or quantity.key[0] >= len(self.stops)
            or quantity.key[1] >= len(self.names)
        ):
            return None
        stop, outcome = quantity.key
        sheet, name = Sheet(), shown(self.names[outcome])
        places = np.flatnonzero(self.draws[: self.stops[stop]] == outcome) + 1
        over = ones(Lazy(len(places), lambda n: tr("number {number:,}", number=places[n])))
        sheet.begin(tr("count"))
        count = self.count(stop, outcome)
        sheet.add(
            Step(count.quantity, count.value, over, Caption(mark("The repetitions in which {x} came."), x=name), 1)
        )
        if quantity.symbol == _RELATIVE:
            sheet.add(replace(self.step(stop, outcome, Caption(mark("Its relative frequency."))), opens=None))
        return Worksheet(name, PSEUDOCODE, sheet)

    def graph(self, stop: int, title: str) -> Graph:
        traces, x = list[Trace](), np.array(self.stops[: stop + 1], float)
        drawn = sorted(range(len(self.names)), key=lambda each: -self.chances[each].number)[:_MOST_TRACES]
        whole, ends = sum(ref.number for ref in self.chances), np.array([1.0, max(self.stops[-1], 2)])
        for colour, each in enumerate(sorted(drawn)):
            level = np.full(2, float(self.chances[each].number / whole))
            traces.append(Trace("", ends, level, Style.DASHES, colour))
            traces.append(
                Trace(
                    shown(self.names[each]),
                    x,
                    self.counts[: stop + 1, each] / x,
                    Style.LINE,
                    colour,
                    partial(self._point, each),
                )
            )
        return Graph(
            tr("Relative frequency; dashed, the probability"), Axis(title, 1, ends[1], True), Axis("", 0, 1), traces
        )

    def _point(self, outcome: int, stop: int) -> tuple[str, Ref]:
        return f"{shown(self.names[outcome])}, n = {number_text(self.stops[stop])}", self.relative(stop, outcome)

    def outcome(self) -> tuple[Cells, dict[str, Any]]:
        """For the summary, and for JSON."""
        last = [self.relative(len(self.stops) - 1, each).number for each in range(len(self.names))]
        rows: Cells = [
            [shown(name), Decimal(int(count)), own, chance.number]
            for name, count, own, chance in zip(self.names, self.counts[-1], last, self.chances, strict=True)
        ]
        result = {"draws": len(self.draws), "counts": dict(zip(self.names, self.counts[-1].tolist(), strict=True))}
        return [["", "f", "f / n", "p"], *rows], result | {
            "relative": dict(zip(self.names, map(float, last), strict=True))
        }


def sample(problem: Problem, notices: list[Notice]) -> Solution:
    p, sheet = Distribution(problem, "p", notices), Sheet()
    names, chances = [*map(name_of, p.outcomes)], [*map(p.ref, p.outcomes)]
    bounds = np.cumsum([float(ref.number) for ref in chances])
    draws = np.searchsorted(
        bounds / bounds[-1], np.random.default_rng(problem["seed"]).random(problem["draws"]), "right"
    )
    experiment = _Experiment(draws, names, chances)

    def last(stop: int) -> int:
        return int(draws[experiment.stops[stop] - 1])

    def caption(stop: int) -> Caption:
        template = mark("Draw {n} is {x}. This is its share of the draws so far; its probability is {p}.")
        return Caption(template, n=experiment.stops[stop], x=names[last(stop)], p=chances[last(stop)])

    def bars(stop: int) -> list[Columns]:
        shares = Layer("p̃", experiment.counts[stop] / experiment.stops[stop], partial(experiment.relative, stop))
        title = trn("After {count} draw", "After {count} draws", experiment.stops[stop])
        return [Columns(title, names, [p.bars(p.outcomes), shares], beside=True, ceiling=p.ceiling)]

    experiment.add_to(sheet, tr("draw"), last, caption)
    parts = [
        (ColumnsScene("", "", bars), 1.0),
        (GraphScene("", "", lambda stop: experiment.graph(stop, tr("draws"))), 1.2),
    ]
    cells, result = experiment.outcome()
    run = Worksheet(
        tr("Sample"),
        PSEUDOCODE,
        sheet,
        [SideBySide("draws", mark("Draws"), parts)],
        [p.table()],
        [cells],
        experiment.explain,
    )
    return solution(
        run, result, tr("Another seed gives other draws, and the same limit."), p, options=("draws", "seed")
    )


def monty_hall(problem: Problem, notices: list[Notice]) -> Solution:
    doors, sheet = problem["doors"], Sheet()
    cars, picks, others = np.random.default_rng(problem["seed"]).random((problem["draws"], 3)).T
    cars, picks = (cars * doors).astype(np.intp), (picks * doors).astype(np.intp)
    # The one other door that the host leaves shut.
    closed = np.where(cars == picks, (picks + 1 + (others * (doors - 1)).astype(np.intp)) % doors, cars)
    names = [Wording(mark("stay")), Wording(mark("switch"))]
    sheet.begin(tr("reason"))
    caption = Caption(mark("Staying wins only if the first pick, one of {doors} doors, was right."), doors=doors)
    stay = sheet.let(_CHANCE(Wording(mark("stay"))), ratio(Constant(1), Ref.exactly(_DOORS(), doors)), caption, 3)
    caption = Caption(
        mark(
            "The host opens only goats, and leaves one other door shut. So switching wins if the first pick was wrong."
        )
    )
    switch = sheet.let(_CHANCE(Wording(mark("switch"))), minus(Constant(1), stay), caption, 4)
    experiment, first = _Experiment((closed == cars).astype(np.intp), names, [stay, switch]), len(sheet)

    def told(stop: int) -> Caption:
        game = experiment.stops[stop] - 1
        lost = mark("Game {n}: the first pick, door {pick}, had the car, so switching loses. Its share of wins so far:")
        won = mark(
            "Game {n}: the pick was door {pick} and the car is at {car}, so switching wins. Its share of wins so far:"
        )
        return Caption(
            won if experiment.draws[game] else lost, n=game + 1, pick=int(picks[game]) + 1, car=int(cars[game]) + 1
        )

    def picture(index: int) -> Areas:
        if index < first:
            return _all_cases(doors)
        game = experiment.stops[index - first] - 1
        tiles = _doors(doors, cars[game], picks[game], closed[game], 0.25, 0.5)
        note = tr("The host has opened the grey ones.") if doors > 3 else tr("The host has opened the grey one.")
        return Areas(
            tr("Game {n:,}", n=game + 1), tiles, [((n + 0.5) / doors, str(n + 1)) for n in range(doors)], note=note
        )

    experiment.add_to(sheet, tr("play"), lambda _: 1, told)
    parts = [
        (AreasScene("", "", picture), 1.0),
        (GraphScene("", "", lambda index: experiment.graph(max(index - first, -1), tr("games"))), 1.2),
    ]
    cells, result = experiment.outcome()
    run = Worksheet(
        tr("Monty Hall"),
        MONTY_HALL,
        sheet,
        [SideBySide("games", mark("Games"), parts)],
        (),
        [cells],
        experiment.explain,
    )
    wins = dict(zip(("stay", "switch"), result["counts"].values(), strict=True))
    report = {"stay": float(stay.number), "switch": float(switch.number), "draws": problem["draws"], "wins": wins}
    options = {name: problem[name] for name in ("doors", "draws", "seed")}
    return Solution(
        [run],
        lambda: report,
        options=options,
        subject=tr("One car, and goats behind the other doors."),
        sliders={"doors": (3, 20)},
    )


def _doors(doors: int, car: int, pick: int, closed: int, top: float, height: float) -> list[Tile]:
    shut = {pick: (tr("stay"), Role.EARLIER), closed: (tr("switch"), Role.TRANSITION)}
    return [
        Tile(
            (door / doors, top, 1 / doors, height),
            label=tr("CAR") if door == car else tr("goat"),
            role=shut[door][1] if door in shut else Role.PLAIN,
            strength=(0.45 if door == car else 0.15) * (door in shut),
            badges=[shut[door]] if door in shut else (),
        )
        for door in range(doors)
    ]


def _all_cases(doors: int) -> Areas:
    cases = min(doors, _MOST_CASES)
    tiles = [tile for car in range(cases) for tile in _doors(doors, car, 0, car or 1, car / cases, 0.9 / cases)]
    columns = [((n + 0.5) / doors, str(n + 1)) for n in range(doors)]
    return Areas(
        tr("You pick door 1"), tiles, columns, note=tr("A row for each place of the car. Grey doors are open.")
    )
