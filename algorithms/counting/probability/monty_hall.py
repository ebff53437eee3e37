"""The Monty Hall problem: by reasoning, and then by playing it many times."""

from functools import partial
from typing import Any

import numpy as np

from algorithms.counting.probability import experiment_run
from algorithms.counting.probability.experiment import Experiment
from algorithms.counting.probability.experiment_scenes import DoorsScene, Games, games_scene
from algorithms.language import Wording, mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Role, Symbol, figure
from algorithms.steps.worksheets import Sheet, Worksheet

_CHANCE = Symbol("p", "p", Role.TRANSITION)
_DOORS = figure("doors", mark("doors"), Role.PLAIN)
_STAY = Wording(mark("stay"))
_SWITCH = Wording(mark("switch"))
_STRATEGIES = (_STAY, _SWITCH)


def add_chances(sheet: Sheet, doors: int) -> tuple[Ref, Ref]:
    """Write the chance to win by staying, and that by switching."""
    stay = sheet.let(_CHANCE(_STAY), 1 / Ref.exactly(_DOORS(), doors), Caption(_ABOUT_STAY, doors=doors), line="stay")
    switch = sheet.let(_CHANCE(_SWITCH), 1 - stay, Caption(_ABOUT_SWITCH), line="switch")
    return stay, switch


def play(doors: int, count: int, seed: int) -> Games:
    """Hide the car and pick a door at random. The host leaves the car's door shut, or any other if it was picked."""
    for_car, for_pick, for_host = np.random.default_rng(seed).random((count, 3)).T
    cars = (for_car * doors).astype(np.intp)
    picks = (for_pick * doors).astype(np.intp)
    any_other = (picks + 1 + (for_host * (doors - 1)).astype(np.intp)) % doors
    return Games(doors, cars, picks, left_shut=np.where(cars == picks, any_other, cars))


PSEUDOCODE = Pseudocode(
    stay=mark("p(stay) = 1 / doors: the first pick is right"),
    switch=mark("p(switch) = 1 − p(stay): it is wrong"),
    start=mark("f(stay) = f(switch) = 0"),
    repeat=mark("for game n = 1, 2, …:"),
    hide=mark("  hide the car and pick a door, both at random"),
    host=mark("  open all other doors but one, never the car's"),
    count=mark("  add 1 to f(x) for the strategy x that wins"),
    relative=mark("  p̃(x) = f(x) / n"),
)


class MontyHallRun(Worksheet):
    """The outcome of a game is the strategy that wins it. The steps watch how often that is switching."""

    def __init__(self, doors: int, count: int, seed: int) -> None:
        sheet = Sheet()
        sheet.begin(tr("reason"), DoorsScene.name)
        chances = add_chances(sheet, doors)
        first_game_step = len(sheet)

        self._games = play(doors, count, seed)
        switching_wins = self._games.left_shut == self._games.cars
        experiment = Experiment(switching_wins.astype(np.intp), _STRATEGIES, chances)
        self._experiment = experiment
        watched = [_STRATEGIES.index(_SWITCH)] * len(experiment.stops)
        sheet.include(experiment_run.repetitions(tr("play"), experiment, watched, self._describe_game))
        door_scene = DoorsScene(self._games, experiment, first_game_step)
        super().__init__(
            tr("Monty Hall"),
            PSEUDOCODE,
            sheet,
            scenes=[games_scene(door_scene), door_scene],
            summary=[experiment_run.final_table(experiment)],
            explain=partial(experiment_run.explain, experiment),
        )

    def _describe_game(self, stop: int) -> Caption:
        number = self._experiment.stops[stop]
        pick = int(self._games.picks[number - 1])
        car = int(self._games.cars[number - 1])
        return Caption(_SWITCHING_LOSES if pick == car else _SWITCHING_WINS, n=number, pick=pick + 1, car=car + 1)

    def result(self) -> dict[str, Any]:
        stay, switch = self._experiment.chances
        wins_by_staying, wins_by_switching = self._experiment.counts[-1].tolist()
        return {
            "stay": float(stay.number),
            "switch": float(switch.number),
            "draws": len(self._experiment.draws),
            "wins": {"stay": wins_by_staying, "switch": wins_by_switching},
        }


_ABOUT_STAY = mark("Staying wins only if the first pick, one of {doors} doors, was right.")
_ABOUT_SWITCH = mark(
    "The host opens only goats, and leaves one other door shut. So switching wins if the first pick was wrong."
)
_SWITCHING_LOSES = mark(
    "Game {n}: the first pick, door {pick}, had the car, so switching loses. Its share of wins so far:"
)
_SWITCHING_WINS = mark(
    "Game {n}: the pick was door {pick} and the car is at {car}, so switching wins. Its share of wins so far:"
)
