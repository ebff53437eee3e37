"""The pictures of experiments: curves of relative frequencies, beside bars or beside Monty Hall's doors."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from algorithms.counting.distribution import Distribution, label_of
from algorithms.counting.probability.dice import Piece, pieces_of
from algorithms.counting.probability.experiment import Experiment
from algorithms.display.formats import number_text
from algorithms.engines.arrays import Ints
from algorithms.language import mark, tr, trn
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.pictures import SideBySide
from algorithms.scenes.plots import Axis, Palette, Plot, PlotScene, Style, Trace
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from algorithms.steps.runs import Scene

_MOST_CURVES = 6
_CURVES_WIDTH = 1.2
"""The picture beside the curves has the width 1."""
_MOST_LATEST = 24


def curve_colours(experiment: Experiment) -> list[int | None]:
    """The likeliest outcomes have a colour each, in every picture of the experiment. The others are grey."""
    outcomes = range(len(experiment.chances))
    likeliest = sorted(outcomes, key=lambda outcome: -experiment.chances[outcome].number)[:_MOST_CURVES]
    colours = {outcome: colour for colour, outcome in enumerate(sorted(likeliest))}
    return [colours.get(outcome) for outcome in outcomes]


def _curves(experiment: Experiment, stop: int, x_title: str) -> Plot:
    """The relative frequencies of the likeliest outcomes up to a stop, and a dashed line at each probability."""

    def point(outcome: int, place: int) -> tuple[str, Ref]:
        label = f"{shown(experiment.names[outcome])}, n = {number_text(experiment.stops[place])}"
        return label, experiment.relative(place, outcome)

    chances = [chance.number for chance in experiment.chances]
    n = np.array(experiment.stops[: stop + 1], float)
    ends = np.array([1.0, max(experiment.stops[-1], 2)])
    traces = []
    for outcome, colour in enumerate(curve_colours(experiment)):
        if colour is None or stop < 0:
            continue
        limit = np.full(2, float(chances[outcome] / sum(chances)))
        shares = experiment.counts[: stop + 1, outcome] / n
        traces.append(Trace("", ends, limit, Style.DASHES, colour, palette=Palette.RIVALS))
        traces.append(
            Trace(
                shown(experiment.names[outcome]),
                n,
                shares,
                Style.LINE,
                colour,
                partial(point, outcome),
                palette=Palette.RIVALS,
            )
        )
    x_axis = Axis(x_title, 1, ends[1], logarithmic=True)
    return Plot(tr("Relative frequency; dashed, the probability"), x_axis, Axis("", 0, 1), traces)


@dataclass(frozen=True, eq=False)
class LatestDrawsScene(Scene):
    """The last few draws in a row, each in the colour of its outcome."""

    experiment: Experiment
    pieces: Sequence[Sequence[Piece]]
    """The dice or coins of each outcome, if it has any."""
    name = "latest"
    title = ""
    reveals_answers = True

    def latest(self, stop: int) -> list[int]:
        """The outcomes that were drawn last, the newest first."""
        n = self.experiment.stops[stop]
        outcomes: list[int] = self.experiment.draws[max(n - _MOST_LATEST, 0) : n][::-1].tolist()
        return outcomes


def draws_scene(p: Distribution, experiment: Experiment) -> Scene:
    """The relative frequencies as bars beside those of the probabilities, and as curves."""
    colours = curve_colours(experiment)
    chances = replace(p.bars(p.outcomes), label=tr("probability p"), colours=colours, dashed=True)
    labels = [label_of(x) for x in p.outcomes]

    def bars(stop: int) -> list[Columns]:
        n = experiment.stops[stop]
        heights = experiment.counts[stop] / n
        shares = Layer(tr("relative frequency p̃"), heights, partial(experiment.relative, stop), colours=colours)
        title = trn("After {count} draw", "After {count} draws", n)
        return [Columns(title, labels, [chances, shares], beside=True, ceiling=p.ceiling)]

    curves = PlotScene.of_plot("", "", lambda stop: _curves(experiment, stop, tr("draws")))
    charts = SideBySide("", "", [(ColumnsScene("", "", bars), 1.0), (curves, _CURVES_WIDTH)], asides=[curves])
    pieces = pieces_of(p)
    latest = LatestDrawsScene(experiment, [pieces.get(x, []) for x in p.outcomes])
    return SideBySide("draws", mark("Draws"), [(latest, 1), (charts, 7.5)], stacked=True)


@dataclass(frozen=True, eq=False)
class Games:
    """Games of Monty Hall. Each array has a door for each game, counted from 0."""

    doors: int
    cars: Ints
    picks: Ints
    left_shut: Ints
    """The one door besides the pick that the host does not open."""


@dataclass(frozen=True, eq=False)
class DoorsScene(Scene):
    """First the shut doors, then each place where the car can be, and then the games one by one."""

    games: Games
    experiment: Experiment
    """Its outcomes are that staying wins, and that switching does."""
    first_game_step: int
    name = "doors"
    title = mark("Doors")


def games_scene(doors: DoorsScene) -> Scene:
    """The doors beside the curves of the two strategies."""

    def curves(index: int) -> Plot:
        return _curves(doors.experiment, max(index - doors.first_game_step, -1), tr("games"))

    plot = PlotScene.of_plot("", "", curves)
    return SideBySide("games", mark("Games"), [(doors, 1.0), (plot, _CURVES_WIDTH)], asides=[plot])
