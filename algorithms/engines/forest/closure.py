"""What happens within one span: rules are completed, cycles are summed, and empty symbols are passed over."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from algorithms.engines.arrays import INFINITE, Floats, Ints
from algorithms.engines.forest.network import Network
from algorithms.engines.semirings import INSIDE, Semiring, Values
from algorithms.progress import Task, report

Mask = NDArray[np.bool_]
_NEWTON_STEPS, _SETTLED = 1000, np.log(1e-6)


class Links(NamedTuple):
    """Each adds its weight times its source to its target, all at once. They are sorted by target."""

    targets: Ints
    sources: Ints
    weights: Values

    @classmethod
    def of(cls, targets: Ints, sources: Ints, weights: Values) -> "Links":
        order = np.argsort(targets, kind="stable")
        return cls(targets[order], sources[order], weights[order])


def add_rows(semiring: Semiring, store: Values, rows: Ints, values: Values) -> None:
    """Add values to rows of a store. The rows are sorted, and may repeat."""
    first = np.empty(len(rows), bool)
    first[0] = True
    np.not_equal(rows[1:], rows[:-1], out=first[1:])
    rows, sums = rows[first], semiring.plus.reduceat(values, first.nonzero()[0], axis=0)
    store[rows] = semiring.plus(store[rows], sums, out=sums)


def spread(
    semiring: Semiring, stages: Sequence[Links], store: Values, active: Mask, allowed: Mask | None = None
) -> None:
    """Follow the links from the `active` items. `store` is [item, span], and zero for the items that are not."""
    for links in stages:
        live = active.take(links.sources)
        on = (live if allowed is None else live & allowed.take(links.targets)).nonzero()[0]
        if len(on):
            values, targets = store.take(links.sources[on], axis=0), links.targets[on]
            add_rows(semiring, store, targets, semiring.times(values, links.weights[on, None], out=values))
            active[targets] = True


class Closure:
    """A network with the weights of one semiring."""

    def __init__(self, network: Network, semiring: Semiring, logs: Floats) -> None:
        self.network, self.semiring, self.weights = network, semiring, semiring.weigh(logs)
        self.empty = self._empty()
        """Each item's value over no words."""
        self.upwards = self._stages(self.empty)

    @cached_property
    def downwards(self) -> list[Links]:
        return [Links.of(links.sources, links.targets, links.weights) for links in reversed(self.upwards)]

    def _stages(self, empty: Values) -> list[Links]:
        network, semiring, stages = self.network, self.semiring, []
        weights = np.concatenate([self.weights[network.phrasal], empty[network.skipped]])
        for level in network.levels:
            stages.append(Links.of(network.targets[level.links], network.sources[level.links], weights[level.links]))
            detours = []
            for items, links in level.cycles:
                matrix = semiring.zeros(len(items), len(items))
                places = tuple(np.searchsorted(items, ends[links]) for ends in (network.targets, network.sources))
                semiring.plus.at(matrix, places, weights[links])
                detours.append((items.repeat(len(items)), np.tile(items, len(items)), semiring.closure(matrix).ravel()))
            if detours:
                stages.append(Links.of(*map(np.concatenate, zip(*detours, strict=True))))
        return [links for links in stages if len(links.targets)]

    def _empty(self) -> Values:
        """With empty rules, A → A A makes the equations quadratic. This is Newton's method without subtraction
        (Esparza, Kiefer and Luttenberger): solve the linear part; what that leaves out is the gain times itself.
        Where no empty symbol is recursive, nothing is left out after a few rounds, and the result is exact."""
        network, semiring = self.network, self.semiring
        empty, gain = semiring.zeros(network.size), semiring.zeros(network.size)
        gain[network.nothing], settled = semiring.one, np.zeros(network.size, bool)
        for _ in range(_NEWTON_STEPS if network.nothing in network.right_sides else 0):
            report(Task.PARSING, 0, 0)
            spread(semiring, self._stages(empty), gain[:, None], gain != semiring.zero)
            before, empty = empty, semiring.bounded(semiring.plus(empty, gain))
            if np.array_equal(before, empty):
                break
            if semiring is INSIDE:
                # At a double root, as of x = x²/2 + 1/2, rounding at last tips the linear part over 1.
                if (settled & (empty > INFINITE / 2)).any():
                    return np.where(empty > INFINITE / 2, before, empty)
                settled = (gain > -np.inf) & (gain < empty + _SETTLED)
            squared = semiring.bounded(semiring.times(gain[network.heads], gain[network.lasts]))
            gain = np.concatenate([semiring.zeros(network.first_sequence), squared])
        return empty
