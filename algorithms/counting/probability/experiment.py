"""An experiment that is repeated many times, so that its relative frequencies close in on the probabilities."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from algorithms.counting.checkpoints import checkpoints
from algorithms.engines.arrays import Ints
from algorithms.language import tr
from algorithms.steps.expressions import Expression, Ref, ones
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Role, Symbol, figure
from algorithms.steps.recurrences import recurrence

COUNT = figure("count", "f", Role.EMISSION)
RELATIVE = Symbol("relative", "p̃")


class Experiment:
    """It is looked at only at some `stops`. A stop and an outcome are known by their places in `stops` and `names`."""

    def __init__(self, draws: Ints, names: Sequence[str], chances: Sequence[Ref]) -> None:
        """`draws` has the outcome of each repetition, and `chances` the probability of each outcome."""
        self.draws = draws
        self.names = names
        self.chances = chances
        self.stops = checkpoints(len(draws), singly=20, growth=1.2)
        stretches = np.split(draws, self.stops[:-1])
        self.counts = np.cumsum([np.bincount(stretch, minlength=len(names)) for stretch in stretches], axis=0)
        """[stop, outcome]"""

    @recurrence(RELATIVE)
    def relative(self, stop: int, outcome: int) -> Expression:
        """p̃(x) = f(x) / n."""
        n = self.stops[stop]
        return self.count(stop, outcome) / n

    @recurrence(COUNT)
    def count(self, stop: int, outcome: int) -> Expression:
        """f(x): a 1 for each repetition so far in which x came."""
        numbers = np.flatnonzero(self.draws[: self.stops[stop]] == outcome) + 1
        return ones(Lazy(len(numbers), lambda place: tr("number {number:,}", number=numbers[place])))

    def latest(self, stop: int) -> int:
        """The outcome of the last repetition before a stop."""
        return int(self.draws[self.stops[stop] - 1])

    @count.kernel
    def _counted(self, stop: int, outcome: int) -> int:
        return int(self.counts[stop, outcome])

    @relative.kernel
    def _share(self, stop: int, outcome: int) -> Fraction:
        return Fraction(self._counted(stop, outcome), self.stops[stop])

    @count.name
    def _name_of_count(self, stop: int, outcome: int) -> Quantity:
        return self._name(COUNT, stop, outcome)

    @relative.name
    def _name_of_relative(self, stop: int, outcome: int) -> Quantity:
        return self._name(RELATIVE, stop, outcome)

    def _name(self, symbol: Symbol, stop: int, outcome: int) -> Quantity:
        return symbol(self.names[outcome], index=[str(self.stops[stop])], key=(stop, outcome))
