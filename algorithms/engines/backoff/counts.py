"""The counts f(C, w) for every length of context, as sorted arrays.

A context C is a tuple, and C′ is C without its first symbol. The contexts of one length are numbered by the pair
(number of C′, first symbol), so a context of any length is one integer, and millions are looked up at once.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.progress import Task, report

Context = tuple[str, ...]


def places(keys: Ints, wanted: Ints) -> Ints:
    """Where each wanted number stands in the sorted keys, or −1."""
    found = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
    return np.where(keys[found] == wanted, found, -1)


def _joined(high: Ints, low: Ints, base: int) -> Ints:
    """Two numbers as one; −1 if either is."""
    return np.where((high < 0) | (low < 0), -1, high.astype(np.intp) * base + low)


class Level:
    """The counts of all contexts of one length, as a sparse matrix with a row per context."""

    def __init__(self, rows: Ints, columns: Ints, counts: Floats | None, width: int) -> None:
        """Counts of the same cell are added up. None counts each as 1."""
        self._width, cells = width, rows.astype(np.intp) * width + columns
        if counts is None:
            self._keys, whole = np.unique(cells, return_counts=True)
        else:
            self._keys, inverse = np.unique(cells, return_inverse=True)
            whole = np.bincount(inverse, counts)
        self.frequencies: Floats = whole.astype(float)
        self.rows, self.columns = np.divmod(self._keys, width)
        self.types = np.bincount(self.rows)
        self.starts = np.cumsum(self.types) - self.types
        self.totals: Floats = np.bincount(self.rows, self.frequencies).astype(float)
        self.once, self.twice = (int(np.count_nonzero(self.frequencies == n)) for n in (1, 2))

    def entries(self, row: int) -> slice:
        return slice(self.starts[row], self.starts[row] + self.types[row]) if row >= 0 else slice(0)

    def find(self, rows: Ints, columns: Ints) -> Ints:
        return places(self._keys, _joined(rows, columns, self._width))

    def entry(self, row: int, column: int) -> int:
        place = int(self._keys.searchsorted(key := row * self._width + column))
        return place if min(row, column) >= 0 and place < len(self._keys) and self._keys[place] == key else -1


class Counts:
    def __init__(
        self,
        earlier: Iterable[Ints],
        columns: Ints,
        counts: Floats | None,
        symbols: Sequence[str],
        outcomes: Sequence[str],
        pooled: int | None = None,
    ) -> None:
        """For each occurrence: its context's symbols from the last to the first, its outcome, and its count.

        At the length `pooled`, a context is known by its first symbol alone, whatever it backs off to.
        """
        self.symbols, self.outcomes, self.pooled = symbols, outcomes, pooled
        self.numbers = {outcome: number for number, outcome in enumerate(outcomes)}
        self.codes = {symbol: number for number, symbol in enumerate(symbols)}
        self._nodes: list[Ints] = [np.zeros(1, np.intp)]
        """By length, the sorted keys of the contexts."""
        nodes = np.zeros(len(columns), np.intp)
        for own in earlier:
            report(Task.COUNTING, 0, 0)
            keys, nodes = np.unique(nodes * len(symbols) + own, return_inverse=True)
            self._nodes.append(keys)
        self.order = len(self._nodes) - 1
        self._longest = Level(nodes, columns, counts, len(outcomes))
        self._pool = np.unique(self._nodes[pooled] % len(symbols)) if pooled else np.zeros(0, np.intp)
        self._node, self.levels = lru_cache(maxsize=100_000)(self._find_node), lru_cache(maxsize=2)(self._levels)

    @classmethod
    def of(
        cls, counts: Mapping[tuple[Context, str], int], outcomes: Sequence[str], pooled: int | None = None
    ) -> "Counts":
        """From counts whose contexts all have one length."""
        codes: dict[str, int] = {}
        numbers = {outcome: number for number, outcome in enumerate(outcomes)}
        contexts = [[codes.setdefault(symbol, len(codes)) for symbol in context] for context, _ in counts]
        columns, values = np.array([numbers[outcome] for _, outcome in counts]), np.array([*counts.values()], float)
        return cls(np.array(contexts, np.intp).T[::-1], columns, values, list(codes), outcomes, pooled)

    def _levels(self, order: int, continuation: bool) -> list[Level]:
        """By length, up to `order`. A count of a shorter context is the sum of those of the longer ones; or, with
        `continuation`, how many of them there are."""
        levels, width = [self._longest], len(self.outcomes)
        for length in range(self.order, 0, -1):
            report(Task.COUNTING, 0, 0)
            longer, parents = levels[0], self.parents(length)
            counts = None if continuation and length <= order else longer.frequencies
            levels.insert(0, Level(parents[longer.rows], longer.columns, counts, width))
        if self.pooled:
            own = levels[self.pooled]
            levels[self.pooled] = Level(self._pooled(own.rows), own.columns, own.frequencies, width)
        return levels[: order + 1]

    def parents(self, length: int) -> Ints:
        """For each context of a length, the number of its C′."""
        return self._nodes[length] // max(len(self.symbols), 1)

    def _pooled(self, nodes: Ints) -> Ints:
        return places(self._pool, self._nodes[self.pooled or 0][nodes] % len(self.symbols))

    def shortened(self, rows: Ints, length: int, to: int) -> Ints:
        """The rows that contexts come to when they lose their first symbols."""
        for own in range(length, to, -1):
            rows = self._nodes[own][rows] // len(self.symbols)
        return self._pooled(rows) if to == self.pooled else rows

    def rows(self, earlier: Iterable[Ints], size: int) -> Iterator[Ints]:
        """For each length from 0, the rows of many contexts; −1 for an unseen one."""
        yield (nodes := np.zeros(size, np.intp))
        for length, own in enumerate(earlier, 1):
            nodes = places(self._nodes[length], _joined(nodes, own, len(self.symbols)))
            yield places(self._pool, own) if length == self.pooled else nodes

    def encoded(self, contexts: Sequence[Context]) -> Ints:
        """As `rows` wants them."""
        return np.array([[self.codes.get(symbol, -1) for symbol in each] for each in contexts], np.intp).T[::-1]

    def _find_node(self, context: Context) -> int:
        if not context:
            return 0
        parent, code, keys = self._node(context[1:]), self.codes.get(context[0], -1), self._nodes[len(context)]
        place = int(keys.searchsorted(key := parent * len(self.symbols) + code))
        return place if min(parent, code) >= 0 and place < len(keys) and keys[place] == key else -1

    def row(self, context: Context) -> int:
        if len(context) == self.pooled:
            return int(places(self._pool, np.array([self.codes.get(context[0], -1)]))[0])
        return self._node(context)

    def contexts(self, length: int, rows: Ints) -> list[Context]:
        if length == self.pooled:
            return [(self.symbols[code],) * length for code in self._pool[rows].tolist()]
        columns = []
        for own in range(length, 0, -1):
            rows, codes = np.divmod(self._nodes[own][rows], len(self.symbols))
            columns.append([self.symbols[code] for code in codes.tolist()])
        return list(zip(*columns, strict=True)) if length else [()] * len(rows)
