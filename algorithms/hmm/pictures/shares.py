"""How dark each cell of a trellis is, and how wide each edge. A share stays as it is from its step on."""

from collections.abc import Callable, Sequence

import numpy as np

from algorithms.engines.arrays import Floats, log_sum
from algorithms.engines.lattice.lattice import Path
from algorithms.hmm.pictures.layers import Layer, Link
from algorithms.hmm.pictures.rows import is_centred
from algorithms.hmm.symbols import ALPHA, BETA, DELTA
from algorithms.hmm.trellis import Cell, Trellis
from algorithms.language import tr

Flow = dict[Link, float]
"""The shares of some edges into one column."""


def parts_of(logs: Floats) -> Floats:
    """Return each value's part of the sum of all. The values come as logarithms.

    >>> parts_of(np.log([0.001, 0.003]))
    array([0.25, 0.75])
    """
    weights = np.exp(logs - logs.max(initial=-1e300))
    parts: Floats = weights / (weights.sum() or 1)
    return parts


def _flow_into(trellis: Trellis, i: int, states: Sequence[int], shares: Floats) -> Flow:
    """Name the edges of an array [state, predecessor] whose share is above 0."""
    firsts = [trellis.lattice.predecessors(i, state).start for state in states]
    return {
        (first + place, state): share
        for first, state, row in zip(firsts, states, shares.tolist(), strict=True)
        for place, share in enumerate(row)
        if share > 0
    }


class Shares:
    """The shares at one step. A known cell has its part of its whole column, and no edge has any."""

    def __init__(self, trellis: Trellis, layer: Layer, index: int, in_practice: bool = False) -> None:
        self._in_practice = in_practice
        self._trellis = trellis
        self._layer = layer
        self._index = index

    @property
    def legend(self) -> str:
        """What the shares are, in words."""
        letter = self._layer.symbol.letter
        if self._layer.symbol == DELTA and self._trellis.adds_scores:
            return tr("darker and wider: a higher score {letter} in its column", letter=letter)
        if self._trellis.model.gives_scores:
            return tr("share of its column ({letter} is a score, not a probability)", letter=letter)
        return tr("share of {letter} in its column", letter=letter)

    def withholds(self, i: int) -> bool:
        """In practice a column has no shares until it is complete, since they would tell what is still missing."""
        return self._in_practice and self._layer.known(self._index, i) < len(self._layer.columns[i])

    def cells(self, i: int) -> Floats:
        """The shares of the cells of column i that are known."""
        known = self._layer.known(self._index, i)
        return np.zeros(known) if self.withholds(i) else parts_of(self._layer.columns[i])[:known]

    def edges(self, i: int) -> Flow:
        """The shares of the edges into column i that are known."""
        return {}


class BestShares(Shares):
    """Viterbi's edges are the back pointers. Each carries all that its cell has."""

    def edges(self, i: int) -> Flow:
        shares = self.cells(i).tolist()
        links = self._trellis.back_pointers(i, np.arange(len(shares))) if shares else []
        return {(predecessor, state): shares[state] for predecessor, state in links}


class ForwardShares(Shares):
    """An edge is a term of α, so the edges into a cell add up to that cell's share."""

    def edges(self, i: int) -> Flow:
        known = self._layer.known(self._index, i)
        if not known or self.withholds(i):
            return {}
        lattice = self._trellis.lattice
        terms = lattice.arriving(i, np.arange(lattice.sizes[i]), self._layer.columns[i - 1])
        return _flow_into(self._trellis, i, range(known), parts_of(terms)[:known])


class BackwardShares(Shares):
    """An edge is a term of β, so the edges out of a cell add up to that cell's share."""

    def edges(self, i: int) -> Flow:
        known = self._layer.known(self._index, i - 1)
        if not known or self.withholds(i - 1):
            return {}
        lattice = self._trellis.lattice
        states = range(lattice.sizes[i])
        terms = lattice.arriving(i, np.array(states), np.zeros(lattice.sizes[i - 1])) + self._layer.columns[i][:, None]
        flow = _flow_into(self._trellis, i, states, parts_of(terms))
        return {link: share for link, share in flow.items() if link[0] < known}


class PosteriorShares(Shares):
    """γ is a share as it stands. `first_edge` gives the step of the first edge into a column, if edges have steps."""

    def __init__(
        self, trellis: Trellis, layer: Layer, index: int, first_edge: Callable[[int], int | None] = lambda i: None
    ) -> None:
        super().__init__(trellis, layer, index)
        self._first_edge = first_edge

    @property
    def legend(self) -> str:
        return tr("{letter}, the share of all paths", letter=self._layer.symbol.letter)

    def cells(self, i: int) -> Floats:
        if is_centred(self._trellis, i):
            return np.ones(1)
        return np.exp(self._layer.columns[i][: self._layer.known(self._index, i)])

    def edges(self, i: int) -> Flow:
        first = self._first_edge(i)
        if first is None or first > self._index:
            return {}
        shares = np.exp(self._trellis.posteriors.of_edges(i))
        shares.flat[self._index - first + 1 :] = 0
        return _flow_into(self._trellis, i, range(len(shares)), shares)


class PathShares(Shares):
    """Whole paths are laid over each other, each with its part of all that are listed so far."""

    def __init__(self, trellis: Trellis, layer: Layer, paths: Sequence[Path], scores: Floats) -> None:
        super().__init__(trellis, layer, 0)
        self._paths = list(zip(paths, parts_of(scores).tolist(), strict=True))

    @property
    def legend(self) -> str:
        return tr("share of the paths listed so far")

    def cells(self, i: int) -> Floats:
        shares = np.zeros(self._trellis.lattice.sizes[i])
        for path, share in self._paths:
            shares[path[i]] += share
        return shares

    def edges(self, i: int) -> Flow:
        flow: Flow = {}
        for path, share in self._paths:
            if share > 0:
                link = (path[i - 1], path[i])
                flow[link] = flow.get(link, 0) + share
        return flow


def shares_of(trellis: Trellis, layer: Layer, index: int, in_practice: bool = False) -> Shares:
    """Return the shares that suit the layer which is being filled."""
    by_symbol = {DELTA: BestShares, ALPHA: ForwardShares, BETA: BackwardShares}
    if layer.symbol in by_symbol:
        return by_symbol[layer.symbol](trellis, layer, index, in_practice)
    return PosteriorShares(trellis, layer, index)


def all_paths(trellis: Trellis, i: int) -> Flow:
    """Return the share of all paths that takes each edge into column i."""
    shares = np.exp(trellis.posteriors.of_edges(i))
    return _flow_into(trellis, i, range(len(shares)), shares)


def transitions_into(trellis: Trellis, i: int) -> Flow:
    """Return the probability of the transition on each edge into column i."""
    size = trellis.lattice.sizes[i]
    return _flow_into(trellis, i, range(size), np.exp(trellis.lattice.edges(i)).reshape(size, -1))


def ways_in(trellis: Trellis, cell: Cell, first: int, most: int) -> dict[int, Flow]:
    """Split the α of a cell over the edges that lead to it, back to the column `first`.

    The edges into each column add up to 1, unless it has more than the `most` cells that are followed.
    """
    lattice = trellis.lattice
    alpha = trellis.posteriors.alpha
    column, state = cell
    arrived = {state: 1.0} if alpha[column][state] > -np.inf else {}
    flows = {}
    for i in range(column, first, -1):
        states = _heaviest(arrived, most)
        if not states:
            break
        terms = lattice.arriving(i, np.array(states), alpha[i - 1])
        weights = np.array([arrived[state] for state in states])
        flows[i] = _flow_into(trellis, i, states, np.exp(terms - log_sum(terms)[:, None]) * weights[:, None])
        arrived = {}
        for (predecessor, _), share in flows[i].items():
            arrived[predecessor] = arrived.get(predecessor, 0) + share
    return flows


def ways_on(trellis: Trellis, cell: Cell, last: int, most: int) -> dict[int, Flow]:
    """Split the β of a cell over the edges that lead on from it, up to the column `last`."""
    lattice = trellis.lattice
    beta = trellis.posteriors.beta
    column, state = cell
    arrived = {state: 1.0}
    flows: dict[int, Flow] = {}
    for i in range(column + 1, last + 1):
        flows[i] = {}
        for state in _heaviest(arrived, most):
            parts = parts_of(lattice.leaving(i - 1, state, beta[i])).tolist()
            for successor, part in zip(lattice.successors(i - 1, state), parts, strict=True):
                if part > 0:
                    flows[i][state, successor] = part * arrived[state]
        arrived = {}
        for (_, successor), share in flows[i].items():
            arrived[successor] = arrived.get(successor, 0) + share
    return flows


def _heaviest(shares: dict[int, float], most: int) -> list[int]:
    return sorted(shares, key=shares.__getitem__, reverse=True)[:most]
