"""Which row of a picture each state of a trellis has. It keeps that row through the whole sentence."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from algorithms.hmm.trellis import Trellis

Tags = tuple[int, ...]
"""A state as the numbers of its tags, newest first."""
Window = tuple[tuple[int, ...], ...]
"""The candidates of a position and of those before it. Columns with the same window have the same states."""
_RANKED_COLUMNS = 400


def is_centred(trellis: Trellis, i: int) -> bool:
    """Whether a column is the one cell of the start or of the end, which belongs to no row."""
    return trellis.word(i) is None and trellis.lattice.sizes[i] == 1


def _windows(trellis: Trellis) -> list[Window]:
    """Return the different windows of the columns that have rows."""
    columns = (i for i in range(trellis.last + 1) if not is_centred(trellis, i))
    return list(dict.fromkeys(trellis.lattice.window(i, trellis.order) for i in columns))


class StateRows:
    """The rows of a trellis of boxes. To keep it low, states that never meet in a column may share a row."""

    def __init__(self, trellis: Trellis) -> None:
        self._trellis = trellis
        columns = {window: list(product(*window)) for window in _windows(trellis)}
        row_of = _share_out_rows(list(columns.values()))
        self._rows = {window: [row_of[state] for state in states] for window, states in columns.items()}
        self.count = max(row_of.values(), default=0) + 1
        self.names: list[tuple[str, ...]] = []
        """The state of each row, if no row is shared."""
        if len(row_of) == self.count:
            labels = trellis.model.labels
            in_order = sorted(row_of, key=row_of.__getitem__)
            self.names = [tuple(labels[tag] for tag in reversed(state)) for state in in_order]

    def of(self, i: int) -> Sequence[float]:
        """The row of each state of column i. The start and the end stand level with the middle of the nearest word."""
        trellis = self._trellis
        if not is_centred(trellis, i):
            return self._rows[trellis.lattice.window(i, trellis.order)]
        nearest_word = trellis.n if i else min(1, trellis.n)
        rows = self._rows.get(trellis.lattice.window(nearest_word, trellis.order)) or [0, self.count - 1]
        return [(min(rows) + max(rows)) / 2]


def _share_out_rows(columns: Sequence[Sequence[Tags]]) -> dict[Tags, int]:
    """The fullest columns choose first. A state takes the free row that is nearest to its place in a centred column."""
    count = max(map(len, columns), default=0)
    taken: list[set[int]] = [set() for _ in columns]
    taken_beside: dict[Tags, list[set[int]]] = {}
    for states, rows in zip(columns, taken, strict=True):
        for state in states:
            taken_beside.setdefault(state, []).append(rows)
    row_of: dict[Tags, int] = {}
    for states in sorted(columns, key=len, reverse=True):
        for place, state in enumerate(states):
            if state in row_of:
                continue
            free = set(range(count)).difference(*taken_beside[state]) or {count}
            wanted = place + (count - len(states)) / 2
            _, row = min((abs(row - wanted), row) for row in free)
            row_of[state] = row
            count = max(count, row + 1)
            for rows in taken_beside[state]:
                rows.add(row)
    return row_of


def table_rows(trellis: Trellis) -> list[Tags]:
    """Return every state that has a row: those that remember the start first, and then all in the model's order."""
    states = {state for window in _windows(trellis) for state in product(*window)}
    start = trellis.model.start
    return sorted(states, key=lambda state: (-state.count(start), state))


def rows_of(trellis: Trellis) -> list[int]:
    """Return the tags in the order of a heat map's rows: the start, the model's own, and the end."""
    model = trellis.model
    end = [model.end] if model.has_end else []
    return [model.start, *range(len(model.tags)), *end]


def importance_of(trellis: Trellis) -> list[float]:
    """Return how much each row matters to the sentence as a whole, so that rows stay put from step to step."""
    importance = np.zeros(len(trellis.model.labels))
    for i in range(min(trellis.last, _RANKED_COLUMNS) + 1):
        column = trellis.delta[i]
        best = column.max(initial=-np.inf)
        if best > -np.inf:
            tags = list(trellis.lattice.candidates[i])
            importance[tags] += np.exp(column.reshape(len(tags), -1).max(axis=1) - best)
    best_path = trellis.best.first[: _RANKED_COLUMNS + 1] if trellis.best else ()
    for i, state in enumerate(best_path):
        importance[trellis.lattice.tags(i, state)[-1]] += 10
    importance[[trellis.model.start, trellis.model.end]] = 0.5
    return [float(importance[tag]) for tag in rows_of(trellis)]
