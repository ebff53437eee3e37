"""The nodes of a chart in the order in which they get their values."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Protocol

import numpy as np

from algorithms.engines.arrays import Ints
from algorithms.engines.forest.chart import Chart, Node
from algorithms.steps.lazy import Lazy

_REMEMBERED_NODES = 1024


class Charts(Protocol):
    """The inside and the outside chart of a sentence."""

    @property
    def inside(self) -> Chart: ...

    @property
    def outside(self) -> Chart: ...


class Nodes:
    """The categories in a chart, bottom-up: by width, then by start, and then each after those that feed it.

    They fall into turns. A turn is a node alone, or the nodes of a cycle, which get their values together.
    """

    def __init__(self, charts: Charts, alive: bool, least: float = -1e300) -> None:
        """With `alive`, it has only the nodes of complete parses, and of those only the ones with ln αβ ≥ `least`."""
        chart = charts.inside
        network = chart.network
        by_rank = np.argsort(network.ranks[: network.categories], kind="stable")
        columns = []
        for width in range(chart.n + 1):
            items = by_rank[chart.rows[width, by_rank] > 0]
            rows = chart.rows[width, items]
            values = chart.values[width][rows]
            if alive:
                values = values + charts.outside.values[width][rows]
            starts, places = np.nonzero(least <= values.T)
            columns.append(np.stack([items[places], starts, starts + width]))
        self.items, self.starts, self.ends = np.concatenate(columns, axis=1)
        self._ranks = network.ranks
        self._n = chart.n
        self._keys_per_cell = len(network.ranks) + 1
        self._keys = self._cell_key(self.starts, self.ends) + self._ranks[self.items]
        new_keys = np.flatnonzero(np.diff(self._keys, prepend=-1, append=-2))
        # Categories that only words lead to all have rank 0, and yet take a turn each.
        self.turns = np.union1d(new_keys, np.flatnonzero(~network.on_cycle[self.items]))
        """The place of each turn's first node, and at last the number of nodes."""
        self._turn_of = lru_cache(maxsize=_REMEMBERED_NODES)(self._search_turn)

    def _cell_key(self, start: int, end: int) -> int:
        """The first sort key of a span, or of each in two arrays. A node's key is that plus the rank of its item."""
        return ((end - start) * (self._n + 1) + start) * self._keys_per_cell

    def __len__(self) -> int:
        return len(self.items)

    def __getitem__(self, place: int) -> Node:
        return Node(int(self.items[place]), int(self.starts[place]), int(self.ends[place]))

    def place(self, node: Node) -> int | None:
        """Where a node stands, or None if it is not among these."""
        key = self._cell_key(node.start, node.end) + int(self._ranks[node.item])
        for place in range(self._keys.searchsorted(key), self._keys.searchsorted(key + 1)):
            if self.items[place] == node.item:
                return place
        return None

    def in_cell(self, start: int, end: int) -> range:
        """The places of the nodes over a span."""
        key = self._cell_key(start, end)
        return range(*self._keys.searchsorted([key, key + self._keys_per_cell]))

    def turn_with(self, node: Node) -> list[Node]:
        """The nodes that get their values together with this one, itself included."""
        turn = self._turn_of(node)
        assert turn is not None
        return [self[place] for place in range(self.turns[turn], self.turns[turn + 1])]

    def _search_turn(self, node: Node) -> int | None:
        place = self.place(node)
        return None if place is None else int(self.turns.searchsorted(place, "right")) - 1

    @cached_property
    def _first_of_width(self) -> Ints:
        """The place at which each width begins, and at last the number of nodes."""
        return np.searchsorted(self.ends - self.starts, np.arange(self._n + 2))

    @property
    def widths(self) -> list[int]:
        """The widths that have a node, the narrow ones first."""
        widths: list[int] = np.flatnonzero(np.diff(self._first_of_width)).tolist()
        return widths

    def of_width(self, width: int) -> Sequence[Node]:
        """The nodes of one width."""
        places = range(*self._first_of_width[width : width + 2])
        return Lazy(len(places), lambda k: self[places[k]], place=lambda node: _position(places, self.place(node)))

    def turns_of_width(self, width: int, backwards: bool = False) -> Sequence[Node]:
        """The first node of each turn of one width. The `index` of any node is that of its turn."""
        turns = range(*self.turns.searchsorted(self._first_of_width[width : width + 2]))
        if backwards:
            turns = turns[::-1]
        return Lazy(
            len(turns), lambda k: self[self.turns[turns[k]]], place=lambda node: _position(turns, self._turn_of(node))
        )


def _position(numbers: range, number: int | None) -> int | None:
    if number is None or number not in numbers:
        return None
    return numbers.index(number)
