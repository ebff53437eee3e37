"""Drawing at random from a distribution."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from algorithms.counting.distribution import Distribution, name_of
from algorithms.counting.probability.experiment import Experiment
from algorithms.counting.probability.experiment_run import PSEUDOCODE, explain, final_result, final_table, repetitions
from algorithms.counting.probability.experiment_scenes import draws_scene
from algorithms.engines.arrays import Ints
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.worksheets import Sheet, Worksheet


def draw(probabilities: Sequence[float], count: int, seed: int) -> Ints:
    """Lay the probabilities end to end from 0 to 1, and see into which of them each random number falls."""
    ends = np.cumsum(probabilities)
    random_numbers = np.random.default_rng(seed).random(count)
    return np.searchsorted(ends / ends[-1], random_numbers, side="right")


class SampleRun(Worksheet):
    """At each stop, the relative frequency of the outcome that has just been drawn."""

    def __init__(self, p: Distribution, count: int, seed: int) -> None:
        chances = [p(x) for x in p.outcomes]
        draws = draw([float(chance.number) for chance in chances], count, seed)
        experiment = Experiment(draws, [name_of(x) for x in p.outcomes], chances)
        self._experiment = experiment
        latest = [experiment.latest(stop) for stop in range(len(experiment.stops))]
        sheet = Sheet()
        sheet.include(repetitions(tr("draw"), experiment, latest, self._describe_draw))
        super().__init__(
            tr("Sample"),
            PSEUDOCODE,
            sheet,
            scenes=[draws_scene(p, experiment)],
            tables=[p.table()],
            summary=[final_table(experiment)],
            explain=partial(explain, experiment),
        )

    def _describe_draw(self, stop: int) -> Caption:
        experiment = self._experiment
        outcome = experiment.latest(stop)
        template = mark("Draw {n} is {x}. This is its share of the draws so far; its probability is {p}.")
        return Caption(template, n=experiment.stops[stop], x=experiment.names[outcome], p=experiment.chances[outcome])

    def result(self) -> dict[str, Any]:
        return final_result(self._experiment)
