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
_NEWTON_STEPS = 1000
_SETTLED = np.log(1e-6)
"""A value has settled when a step of Newton's method adds less than this share to it."""


class Links(NamedTuple):
    """Each link adds its weight times its source to its target, and all do so at once. They are sorted by target."""

    targets: Ints
    sources: Ints
    weights: Values

    @classmethod
    def of(cls, targets: Ints, sources: Ints, weights: Values) -> "Links":
        """Sort links that are given in any order."""
        order = np.argsort(targets, kind="stable")
        return cls(targets[order], sources[order], weights[order])


def add_rows(semiring: Semiring, store: Values, rows: Ints, values: Values) -> None:
    """Add values to rows of a store. The rows are sorted, and may repeat."""
    is_first = np.empty(len(rows), bool)
    is_first[0] = True
    np.not_equal(rows[1:], rows[:-1], out=is_first[1:])
    distinct = rows[is_first]
    sums = semiring.plus.reduceat(values, is_first.nonzero()[0], axis=0)
    store[distinct] = semiring.plus(store[distinct], sums, out=sums)


def spread(
    semiring: Semiring, stages: Sequence[Links], store: Values, active: Mask, allowed: Mask | None = None
) -> None:
    """Follow the links from the `active` items to the `allowed` ones, which become active in their turn.

    `store` is [item, span], and is zero for the items that are not active.
    """
    for links in stages:
        is_live = active.take(links.sources)
        if allowed is not None:
            is_live &= allowed.take(links.targets)
        live = is_live.nonzero()[0]
        if len(live):
            values = store.take(links.sources[live], axis=0)
            targets = links.targets[live]
            add_rows(semiring, store, targets, semiring.times(values, links.weights[live, None], out=values))
            active[targets] = True


class Closure:
    """A network with the weights of one semiring."""

    def __init__(self, network: Network, semiring: Semiring, logs: Floats) -> None:
        self.network = network
        self.semiring = semiring
        self.weights = semiring.weigh(logs)
        self.empty = self._empty()
        """Each item's value over no words."""
        self.upwards = self._stages(self.empty)
        """The links in the order in which the inside pass follows them."""

    @cached_property
    def downwards(self) -> list[Links]:
        """The same links backwards, for the outside pass."""
        return [Links.of(links.sources, links.targets, links.weights) for links in reversed(self.upwards)]

    def _stages(self, empty: Values) -> list[Links]:
        """For each level, the links that enter it, and then the detours round its cycles."""
        network = self.network
        weights = np.concatenate([self.weights[network.phrasal], empty[network.skipped]])
        stages = []
        for level in network.levels:
            stages.append(Links.of(network.targets[level.links], network.sources[level.links], weights[level.links]))
            detours = [self._detours(items, links, weights) for items, links in level.cycles]
            if detours:
                stages.append(Links.of(*map(np.concatenate, zip(*detours, strict=True))))
        return [links for links in stages if len(links.targets)]

    def _detours(self, items: Ints, links: Ints, weights: Values) -> Links:
        """A link between any two items of a cycle, whose weight is the sum over all the ways between them."""
        size = len(items)
        matrix = self.semiring.zeros(size, size)
        rows = np.searchsorted(items, self.network.targets[links])
        columns = np.searchsorted(items, self.network.sources[links])
        self.semiring.plus.at(matrix, (rows, columns), weights[links])
        return Links(items.repeat(size), np.tile(items, size), self.semiring.closure(matrix).ravel())

    def _empty(self) -> Values:
        """Solve the equations for the values over no words. A rule such as A → A A makes them quadratic.

        This is Newton's method without subtraction (Esparza, Kiefer and Luttenberger). Each round solves the linear
        part, and what that leaves out is the gain times itself. Where no empty symbol is recursive, nothing is left
        out after a few rounds, and the result is exact.
        """
        network = self.network
        semiring = self.semiring
        empty = semiring.zeros(network.size)
        if network.nothing not in network.right_sides:
            return empty
        gain = semiring.zeros(network.size)
        gain[network.nothing] = semiring.one
        settled = np.zeros(network.size, bool)
        for _ in range(_NEWTON_STEPS):
            report(Task.PARSING, 0, 0)
            spread(semiring, self._stages(empty), gain[:, None], gain != semiring.zero)
            before = empty
            empty = semiring.bounded(semiring.plus(empty, gain))
            if np.array_equal(before, empty):
                break
            if semiring is INSIDE:
                # At a double root, as of x = x²/2 + 1/2, rounding at last tips the linear part over 1.
                overflowed = empty > INFINITE / 2
                if (settled & overflowed).any():
                    return np.where(overflowed, before, empty)
                settled = (gain > -np.inf) & (gain < empty + _SETTLED)
            squared = semiring.bounded(semiring.times(gain[network.heads], gain[network.lasts]))
            gain = np.concatenate([semiring.zeros(network.first_sequence), squared])
        return empty
