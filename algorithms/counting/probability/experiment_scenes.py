"""The pictures of experiments: curves of relative frequencies, beside bars or beside Monty Hall's doors."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from algorithms.counting.distribution import Distribution
from algorithms.counting.probability.experiment import Experiment
from algorithms.display.formats import number_text
from algorithms.engines.arrays import Ints
from algorithms.language import mark, tr, trn
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.pictures import Areas, AreasScene, SideBySide, Tile
from algorithms.scenes.plots import Axis, Plot, PlotScene, Style, Trace
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role, shown
from algorithms.steps.runs import Scene

_MOST_CURVES = 6
_MOST_CASES = 20
_CURVES_WIDTH = 1.2
"""The picture beside the curves has the width 1."""
_CAR_STRENGTH = 0.45
_GOAT_STRENGTH = 0.15


def _curves(experiment: Experiment, stop: int, x_title: str) -> Plot:
    """The relative frequencies of the likeliest outcomes up to a stop, and a dashed line at each probability."""

    def point(outcome: int, place: int) -> tuple[str, Ref]:
        label = f"{shown(experiment.names[outcome])}, n = {number_text(experiment.stops[place])}"
        return label, experiment.relative(place, outcome)

    chances = [chance.number for chance in experiment.chances]
    likeliest = sorted(range(len(chances)), key=lambda outcome: -chances[outcome])[:_MOST_CURVES]
    n = np.array(experiment.stops[: stop + 1], float)
    ends = np.array([1.0, max(experiment.stops[-1], 2)])
    traces = []
    for colour, outcome in enumerate(sorted(likeliest)):
        limit = np.full(2, float(chances[outcome] / sum(chances)))
        shares = experiment.counts[: stop + 1, outcome] / n
        traces.append(Trace("", ends, limit, Style.DASHES, colour))
        traces.append(Trace(shown(experiment.names[outcome]), n, shares, Style.LINE, colour, partial(point, outcome)))
    x_axis = Axis(x_title, 1, ends[1], logarithmic=True)
    return Plot(tr("Relative frequency; dashed, the probability"), x_axis, Axis("", 0, 1), traces)


def draws_scene(p: Distribution, experiment: Experiment) -> Scene:
    """The relative frequencies as bars beside those of the probabilities, and as curves."""

    def bars(stop: int) -> list[Columns]:
        n = experiment.stops[stop]
        shares = Layer("p̃", experiment.counts[stop] / n, partial(experiment.relative, stop))
        title = trn("After {count} draw", "After {count} draws", n)
        return [Columns(title, experiment.names, [p.bars(p.outcomes), shares], beside=True, ceiling=p.ceiling)]

    curves = PlotScene.of_plot("", "", lambda stop: _curves(experiment, stop, tr("draws")))
    return SideBySide("draws", mark("Draws"), [(ColumnsScene("", "", bars), 1.0), (curves, _CURVES_WIDTH)])


@dataclass(frozen=True, eq=False)
class Games:
    """Games of Monty Hall. Each array has a door for each game, counted from 0."""

    doors: int
    cars: Ints
    picks: Ints
    left_shut: Ints
    """The one door besides the pick that the host does not open."""


def games_scene(games: Games, experiment: Experiment, first_game_step: int) -> Scene:
    """The doors beside the curves. Before the first game, it shows all the places where the car can be."""

    def doors(index: int) -> Areas:
        if index < first_game_step:
            return _all_cases(games.doors)
        return _game(games, experiment.stops[index - first_game_step] - 1)

    def curves(index: int) -> Plot:
        return _curves(experiment, max(index - first_game_step, -1), tr("games"))

    parts = [(AreasScene("", "", doors), 1.0), (PlotScene.of_plot("", "", curves), _CURVES_WIDTH)]
    return SideBySide("games", mark("Games"), parts)


def _game(games: Games, game: int) -> Areas:
    tiles = _row_of_doors(games.doors, games.cars[game], games.picks[game], games.left_shut[game], top=0.25, height=0.5)
    opened = games.doors - 2
    note = tr("The host has opened the grey ones.") if opened > 1 else tr("The host has opened the grey one.")
    return Areas(tr("Game {n:,}", n=game + 1), tiles, _door_numbers(games.doors), note=note)


def _all_cases(doors: int) -> Areas:
    cases = min(doors, _MOST_CASES)
    tiles = []
    for car in range(cases):
        tiles += _row_of_doors(doors, car, pick=0, left_shut=car or 1, top=car / cases, height=0.9 / cases)
    note = tr("A row for each place of the car. Grey doors are open.")
    return Areas(tr("You pick door 1"), tiles, _door_numbers(doors), note=note)


def _row_of_doors(doors: int, car: int, pick: int, left_shut: int, top: float, height: float) -> list[Tile]:
    badges = {pick: (tr("stay"), Role.EARLIER), left_shut: (tr("switch"), Role.TRANSITION)}
    tiles = []
    for door in range(doors):
        box = (door / doors, top, 1 / doors, height)
        label = tr("CAR") if door == car else tr("goat")
        if door in badges:
            _, role = badges[door]
            strength = _CAR_STRENGTH if door == car else _GOAT_STRENGTH
            tiles.append(Tile(box, label=label, role=role, strength=strength, badges=[badges[door]]))
        else:
            tiles.append(Tile(box, label=label, role=Role.PLAIN, strength=0))
    return tiles


def _door_numbers(doors: int) -> list[tuple[float, str]]:
    return [((door + 0.5) / doors, str(door + 1)) for door in range(doors)]
