"""The forest engine: the inside and the outside recurrence, over any semiring, for all spans of a width at once."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.engines.forest.closure import Closure, Mask, add_rows, spread
from algorithms.engines.forest.rules import Rule, Word
from algorithms.engines.semirings import Values
from algorithms.language import tr
from algorithms.problems.messages import ProblemError
from algorithms.progress import Task, report

MAX_WORDS, MAX_CELLS, MAX_SCRATCH = 200, 60_000_000, 150_000_000


class Node(NamedTuple):
    """An item of the grammar's network over the words between two gaps."""

    item: int
    start: int
    end: int


class Analysis(NamedTuple):
    """One way to build a node: a rule, and a node for each symbol of its right side."""

    node: Node
    rule: Rule
    parts: tuple[Node, ...]


class Seeds(NamedTuple):
    """The rules that give one word: their categories, and their log probabilities."""

    categories: Ints
    logs: Floats


class Chart:
    """A value for every item and span. Each width keeps only the items that it has somewhere: `rows[width, item]`
    is an item's row in `values[width]`, whose columns are the starts. Row 0 is all zeros, and serves the others."""

    def __init__(self, closure: Closure, rows: Ints, values: list[Values]) -> None:
        self.closure, self.network, self.semiring = closure, closure.network, closure.semiring
        self.rows, self.values, self.n = rows, values, len(rows) - 1
        self._parts: list[tuple[Ints, Ints, Mask, Mask]] = []

    def __getitem__(self, node: Node) -> Any:
        item, start, end = node
        return self.values[end - start][self.rows[end - start, item], start]

    def over(self, items: Ints, start: int, end: int) -> Values:
        """Many items over one span."""
        found: Values = self.values[end - start][:, start].take(self.rows[end - start].take(items))
        return found

    @cached_property
    def _flat(self) -> tuple[Values, Ints]:
        flat = np.concatenate([each.ravel() for each in self.values])
        bases = np.cumsum([0, *(each.size for each in self.values)])
        self.values = [flat[a:b].reshape(each.shape) for a, b, each in zip(bases, bases[1:], self.values, strict=False)]
        return flat, bases

    def at(self, items: Ints | int, starts: Ints | int, ends: Ints | int) -> Values:
        """Many items over many spans; the arguments are broadcast."""
        (flat, bases), widths = self._flat, np.subtract(ends, starts)
        found: Values = flat[bases[widths] + self.rows[widths, items] * (self.n + 1 - widths) + starts]
        return found

    def splits(self, width: int, wanted: Mask | None = None) -> Iterator[tuple[int, Ints, Ints, Ints]]:
        """For each width of the head: the sequences whose two parts the chart has, and the rows of those parts.

        On the way up, neither part is empty. On the way down either may be, and only some sequences are `wanted`.
        """
        parts = self._parts
        while len(parts) <= (width if wanted is not None else width - 1):
            heads, lasts = (self.rows[len(parts)].take(each) for each in (self.network.heads, self.network.lasts))
            parts.append((heads, lasts, heads > 0, lasts > 0))
        for left in range(1, width) if wanted is None else range(width + 1):
            both = parts[left][2] & parts[width - left][3]
            if len(on := (both if wanted is None else both & wanted).nonzero()[0]):
                yield left, on, parts[left][0].take(on), parts[width - left][1].take(on)


def inside(closure: Closure, words: Sequence[str], seeds: Sequence[Seeds]) -> Chart:
    """Bottom-up: a sequence is its head times its last symbol, at any split; a category is any of its right sides."""
    network, semiring, n, task = closure.network, closure.semiring, len(words), Task.PARSING
    if n > MAX_WORDS:
        raise ProblemError(tr("This sentence is past the limit of {limit} words. Split it.", limit=MAX_WORDS))
    if network.size * n > MAX_SCRATCH:
        message = tr(
            "The grammar's size times the words is past the limit of {limit:,}. Use a shorter sentence.",
            limit=MAX_SCRATCH,
        )
        raise ProblemError(message)
    chart, cells = Chart(closure, np.zeros((n + 1, network.size), np.int32), []), 0
    scratch = semiring.zeros(network.size * (n + 1))
    for width in range(n + 1):
        report(task, width**2 * (3 * n - 2 * width), n**3)
        spans, active = n + 1 - width, np.zeros(network.size, bool)
        store = scratch[: network.size * spans].reshape(network.size, spans)
        if width == 0:
            active = closure.empty != semiring.zero
            store[active] = closure.empty[active, None]
        elif width == 1:
            for start, (word, (categories, logs)) in enumerate(zip(words, seeds, strict=True)):
                leaves = [network.any_word, network.numbers.get(Word(word), network.any_word)]
                store[leaves, start], store[categories, start] = semiring.one, semiring.weigh(logs)
                active[leaves] = active[categories] = True
        else:
            sequences, touched = store[network.first_sequence :], active[network.first_sequence :]
            for left, on, heads, lasts in chart.splits(width):
                found = chart.values[left][:, :spans].take(heads, axis=0)
                semiring.times(found, chart.values[width - left][:, left:].take(lasts, axis=0), out=found)
                sequences[on] = semiring.plus(found, sequences.take(on, axis=0), out=found)
                touched[on] = True
            on = touched.nonzero()[0]
            touched[on] = (sequences.take(on, axis=0).T.copy() != semiring.zero).any(axis=0)
        if width:
            spread(semiring, closure.upwards, store, active)
        items = active.nonzero()[0]
        if (cells := cells + len(items) * spans) > MAX_CELLS:
            message = tr("The chart is past the limit of {limit:,} entries. Use a shorter sentence.", limit=MAX_CELLS)
            raise ProblemError(message)
        chart.rows[width, items] = np.arange(1, len(items) + 1)
        chart.values.append(np.concatenate([semiring.zeros(1, spans), store.take(items, axis=0)]))
        store[items] = semiring.zero
    return chart


def outside(chart: Chart, root: int) -> Chart:
    """Top-down, along the same links backwards: each part of a sequence gets the whole's value times its sister's.

    The sisters are told apart by their position, since the same symbol may stand twice in a rule.
    """
    network, semiring, n, task = chart.network, chart.semiring, chart.n, Task.OUTSIDE
    found = Chart(chart.closure, chart.rows, [semiring.zeros(*each.shape) for each in chart.values])
    scratch = semiring.zeros(network.size * (n + 1))
    if chart.rows[n, root]:
        found.values[n][chart.rows[n, root], 0] = semiring.one

    def hand_down(store: Values, rows: Ints, above: Values, sisters: Values) -> None:
        order = rows.argsort(kind="stable")
        add_rows(semiring, store, rows[order], semiring.times(above, sisters, out=sisters).take(order, axis=0))

    for width in range(n, -1, -1):
        report(task, n**3 - width**2 * (3 * n - 2 * width), n**3)
        spans, present = n + 1 - width, chart.rows[width] > 0
        store, items = scratch[: network.size * spans].reshape(network.size, spans), present.nonzero()[0]
        store[items], active = found.values[width][1:], np.zeros(network.size, bool)
        active[items] = (found.values[width][1:] != semiring.zero).any(axis=1)
        spread(semiring, chart.closure.downwards, store, active, present)
        found.values[width][1:] = store.take(items, axis=0)
        for left, on, heads, lasts in chart.splits(width, active[network.first_sequence :]) if width else ():
            above, right = store[network.first_sequence :].take(on, axis=0), width - left
            # A part as wide as the whole has had its share through the links.
            if right:
                hand_down(
                    found.values[left][:, :spans], heads, above, chart.values[right][:, left:].take(lasts, axis=0)
                )
            if left:
                hand_down(
                    found.values[right][:, left:], lasts, above, chart.values[left][:, :spans].take(heads, axis=0)
                )
        store[items] = semiring.zero
    return found
