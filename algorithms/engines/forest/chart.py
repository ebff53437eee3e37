"""The forest engine: the inside and the outside recurrence, over any semiring, for all spans of a width at once."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.engines.forest.closure import Closure, Mask, add_rows, spread
from algorithms.engines.forest.limits import Limit, PastLimit
from algorithms.engines.forest.rules import Rule, Word
from algorithms.engines.semirings import Semiring, Values
from algorithms.progress import Task, report

MAX_WORDS = 200
MAX_CELLS = 60_000_000
MAX_SCRATCH = 150_000_000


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


class Ways(NamedTuple):
    """The last choices in building a node: the rules of a category, or the places of a sequence's last split."""

    choices: Ints
    scores: Floats


class Seeds(NamedTuple):
    """The rules that give one word: their categories, and their log probabilities."""

    categories: Ints
    logs: Floats


class _PartRows(NamedTuple):
    """For each sequence, the rows that its head and its last symbol have at one width, and whether they have any."""

    heads: Ints
    lasts: Ints
    has_head: Mask
    has_last: Mask


class Chart:
    """A value for every item and span.

    Each width keeps only the items that it has somewhere. `rows[width, item]` is an item's row in `values[width]`,
    whose columns are the starts of the spans. Row 0 is all zeros, and serves the items that the width lacks.
    """

    def __init__(self, closure: Closure, rows: Ints, values: list[Values]) -> None:
        self.closure = closure
        self.network = closure.network
        self.semiring = closure.semiring
        self.rows = rows
        self.values = values
        self.n = len(rows) - 1
        self._part_rows: list[_PartRows] = []

    def __getitem__(self, node: Node) -> Any:
        item, start, end = node
        return self.values[end - start][self.rows[end - start, item], start]

    def over(self, items: Ints, start: int, end: int) -> Values:
        """The values of many items over one span."""
        values: Values = self.values[end - start][:, start].take(self.rows[end - start].take(items))
        return values

    def at(self, items: Ints | int, starts: Ints | int, ends: Ints | int) -> Values:
        """The values of many items over many spans. The arguments are broadcast."""
        flat, bases = self._flat
        widths = np.subtract(ends, starts)
        values: Values = flat[bases[widths] + self.rows[widths, items] * (self.n + 1 - widths) + starts]
        return values

    @cached_property
    def _flat(self) -> tuple[Values, Ints]:
        """All values in one array, and where each width begins in it. `values` become views of it, to save memory."""
        flat = np.concatenate([table.ravel() for table in self.values])
        bases = np.cumsum([0, *(table.size for table in self.values)])
        self.values = [
            flat[bases[width] : bases[width + 1]].reshape(table.shape) for width, table in enumerate(self.values)
        ]
        return flat, bases

    def splits(self, width: int, wanted: Mask | None = None) -> Iterator[tuple[int, Ints, Ints, Ints]]:
        """For each width of the head: that width, the sequences whose two parts the chart has, and the parts' rows.

        On the way up, neither part is empty. On the way down either may be, and only some sequences are `wanted`.
        """
        head_widths = range(1, width) if wanted is None else range(width + 1)
        part_rows = self._part_rows
        while len(part_rows) < head_widths.stop:
            rows = self.rows[len(part_rows)]
            heads = rows.take(self.network.heads)
            lasts = rows.take(self.network.lasts)
            part_rows.append(_PartRows(heads, lasts, heads > 0, lasts > 0))
        for head_width in head_widths:
            left = part_rows[head_width]
            right = part_rows[width - head_width]
            fits = left.has_head & right.has_last
            if wanted is not None:
                fits &= wanted
            sequences = fits.nonzero()[0]
            if len(sequences):
                yield head_width, sequences, left.heads.take(sequences), right.lasts.take(sequences)


def inside(closure: Closure, words: Sequence[str], seeds: Sequence[Seeds]) -> Chart:
    """Fill a chart bottom-up.

    A sequence is its head times its last symbol, at any split. A category is any of its right sides.
    """
    network = closure.network
    semiring = closure.semiring
    n = len(words)
    if n > MAX_WORDS:
        raise PastLimit(Limit.WORDS, MAX_WORDS)
    if network.size * n > MAX_SCRATCH:
        raise PastLimit(Limit.SCRATCH, MAX_SCRATCH)
    chart = Chart(closure, np.zeros((n + 1, network.size), np.int32), [])
    scratch = semiring.zeros(network.size * (n + 1))
    cells = 0
    for width in range(n + 1):
        report(Task.PARSING, _work_up_to(width, n), n**3)
        spans = n + 1 - width
        # `store` is [item, start] for this width, and `active` says which items have a value anywhere in it.
        store = scratch[: network.size * spans].reshape(network.size, spans)
        if width == 0:
            active = closure.empty != semiring.zero
            store[active] = closure.empty[active, None]
        else:
            active = _enter_words(chart, store, words, seeds) if width == 1 else _join_parts(chart, store, width)
            spread(semiring, closure.upwards, store, active)
        items = active.nonzero()[0]
        cells += len(items) * spans
        if cells > MAX_CELLS:
            raise PastLimit(Limit.CELLS, MAX_CELLS)
        chart.rows[width, items] = np.arange(1, len(items) + 1)
        chart.values.append(np.concatenate([semiring.zeros(1, spans), store.take(items, axis=0)]))
        store[items] = semiring.zero
    return chart


def _work_up_to(width: int, n: int) -> int:
    """How much of the n³ of work on a sentence goes into the spans that are narrower than this."""
    return width**2 * (3 * n - 2 * width)


def _enter_words(chart: Chart, store: Values, words: Sequence[str], seeds: Sequence[Seeds]) -> Mask:
    """Put each word and its categories into the store, and return which items that gave a value."""
    network = chart.network
    active = np.zeros(network.size, bool)
    for start, (word, (categories, logs)) in enumerate(zip(words, seeds, strict=True)):
        leaves = [network.any_word, network.numbers.get(Word(word), network.any_word)]
        store[leaves, start] = chart.semiring.one
        store[categories, start] = chart.semiring.weigh(logs)
        active[leaves] = True
        active[categories] = True
    return active


def _join_parts(chart: Chart, store: Values, width: int) -> Mask:
    """Put the sequences of one width into the store, and return which items that gave a value."""
    semiring = chart.semiring
    spans = chart.n + 1 - width
    active = np.zeros(chart.network.size, bool)
    sums = store[chart.network.first_sequence :]
    touched = active[chart.network.first_sequence :]
    for head_width, sequences, heads, lasts in chart.splits(width):
        products = chart.values[head_width][:, :spans].take(heads, axis=0)
        semiring.times(products, chart.values[width - head_width][:, head_width:].take(lasts, axis=0), out=products)
        sums[sequences] = semiring.plus(products, sums.take(sequences, axis=0), out=products)
        touched[sequences] = True
    # Both parts of a sequence may be in the chart, and yet nowhere side by side.
    sequences = touched.nonzero()[0]
    touched[sequences] = (sums.take(sequences, axis=0).T.copy() != semiring.zero).any(axis=0)
    return active


def outside(chart: Chart, root: int) -> Chart:
    """Fill the outside chart top-down, along the links of the inside `chart` backwards.

    Each part of a sequence gets the outside value of the whole times the inside value of its sister. The sisters are
    told apart by their position, since the same symbol may stand twice in a rule.
    """
    network = chart.network
    semiring = chart.semiring
    n = chart.n
    outer = Chart(chart.closure, chart.rows, [semiring.zeros(*table.shape) for table in chart.values])
    scratch = semiring.zeros(network.size * (n + 1))
    if chart.rows[n, root]:
        outer.values[n][chart.rows[n, root], 0] = semiring.one
    for width in range(n, -1, -1):
        report(Task.OUTSIDE, n**3 - _work_up_to(width, n), n**3)
        spans = n + 1 - width
        present = chart.rows[width] > 0
        items = present.nonzero()[0]
        store = scratch[: network.size * spans].reshape(network.size, spans)
        store[items] = outer.values[width][1:]
        active = np.zeros(network.size, bool)
        active[items] = (outer.values[width][1:] != semiring.zero).any(axis=1)
        spread(semiring, chart.closure.downwards, store, active, allowed=present)
        outer.values[width][1:] = store.take(items, axis=0)
        if width:
            _hand_down_to_parts(chart, outer, store, active, width)
        store[items] = semiring.zero
    return outer


def _hand_down_to_parts(chart: Chart, outer: Chart, store: Values, active: Mask, width: int) -> None:
    """Give the two parts of each sequence their outside values. One as wide as the whole got its own by the links."""
    first = chart.network.first_sequence
    spans = chart.n + 1 - width
    for head_width, sequences, heads, lasts in chart.splits(width, wanted=active[first:]):
        wholes = store[first:].take(sequences, axis=0)
        last_width = width - head_width
        if last_width:
            sisters = chart.values[last_width][:, head_width:].take(lasts, axis=0)
            _add_products(chart.semiring, outer.values[head_width][:, :spans], heads, wholes, sisters)
        if head_width:
            sisters = chart.values[head_width][:, :spans].take(heads, axis=0)
            _add_products(chart.semiring, outer.values[last_width][:, head_width:], lasts, wholes, sisters)


def _add_products(semiring: Semiring, table: Values, rows: Ints, wholes: Values, sisters: Values) -> None:
    order = rows.argsort(kind="stable")
    products = semiring.times(wholes, sisters, out=sisters)
    add_rows(semiring, table, rows[order], products.take(order, axis=0))
