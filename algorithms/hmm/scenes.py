"""What the pictures of a trellis run are made from."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.engines.lattice.lattice import Columns, Path
from algorithms.hmm.trellis import Trellis
from algorithms.language import mark
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import END, START, Quantity, Symbol
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Edits
from algorithms.steps.values import Choice

_RANKED_COLUMNS = 400


@dataclass(frozen=True, eq=False)
class Layer:
    """One value for every cell: δ, α, β or γ."""

    symbol: Symbol
    columns: Columns
    first_step: Callable[[int], int | None] | None = None
    """The step that begins each column. Without it, the layer is known from the start."""
    floor: float = -math.inf
    """A cell at or below this is drawn as dead."""

    def known(self, index: int, i: int) -> int:
        """How many cells of column i have their value at a step."""
        if self.first_step is None:
            return len(self.columns[i])
        first = self.first_step(i)
        return 0 if first is None else max(0, min(index - first + 1, len(self.columns[i])))


@dataclass(frozen=True)
class Trail:
    """A path to draw, or all tied paths at once, as far as it is known."""

    title: str
    states: Callable[[int], Sequence[int]]
    links: Callable[[int], Sequence[tuple[int, int]]]
    """The edges into a column: predecessor, state."""
    tags: Callable[[int], Choice]
    """The answer for a word."""

    @classmethod
    def along(cls, title: str, trellis: Trellis, path: Path, until: int | None = None) -> "Trail":
        last = trellis.last if until is None else until
        return cls(
            title,
            lambda i: [path[i]] if i <= last else [],
            lambda i: [(path[i - 1], path[i])] if 0 < i <= last else [],
            lambda i: trellis.names(i, path[i])[-1:] if i <= last else (),
        )

    @classmethod
    def of(cls, title: str, trellis: Trellis, names: Sequence[str]) -> "Trail":
        """Where the model rules one of the tags out, only they are shown, and no path."""
        tags = [trellis.model.numbers.get(tag, -1) for tag in (START, *names, *[END] * (trellis.last - trellis.n))]
        if all(tag in candidates for tag, candidates in zip(tags, trellis.lattice.candidates, strict=True)):
            return cls.along(title, trellis, trellis.lattice.path_through(tags))
        return cls(title, lambda i: [], lambda i: [], lambda i: (names[i - 1],))


class Frame(NamedTuple):
    """What a trellis shows at one step, beyond the step's own working."""

    focus: int
    """The column to keep in view."""
    layer: Layer
    """The one being filled."""
    trails: Sequence[Trail] = ()
    flow: Callable[[int], Floats | None] | None = None
    """For a column, the share of all probability on each edge into it, as far as known: [state, predecessor]."""


@dataclass(frozen=True, eq=False)
class TrellisScene(Scene):
    trellis: Trellis
    layers: Sequence[Layer]
    frame: Callable[[int], Frame]
    answers: int = 1
    """The most trails that a frame has, so that room is kept for their tags."""
    pointers: bool = False
    """Whether a known cell shows its ψ."""
    name: str = "trellis"
    title: str = mark("Trellis")
    pick: Callable[[int, int], Edits] | None = None
    """What a click on a cell writes into the problem."""

    def back_pointers(self, i: int, cells: int) -> list[tuple[int, int]]:
        """ψ of the first so many cells of column i, as edges: predecessor, state."""
        return self.trellis.back_pointers(i, np.arange(cells)) if cells else []


@dataclass(frozen=True, eq=False)
class DiagramScene(Scene):
    trellis: Trellis
    name = "diagram"
    title = mark("State diagram")


@dataclass(frozen=True, eq=False)
class PathsScene(Scene):
    words: Sequence[str]
    tags: Sequence[Sequence[str]]
    values: Sequence[Ref]
    """Of each listed path."""
    totals: Sequence[tuple[str, Ref]]
    """Lines under the list, each with its label."""
    unlisted: int
    shares: Floats
    """Each listed path's part of the sum over all paths."""
    is_best: Sequence[bool]
    name = "paths"
    title = mark("List")


@dataclass(frozen=True, eq=False)
class SentenceScene(Scene):
    """A sentence with its gold tags, and taggers' answers under them."""

    class Content(NamedTuple):
        words: Sequence[str]
        gold: Sequence[str]
        answers: Sequence[tuple[str, Sequence[str]]]
        marked: Sequence[bool]
        target: Callable[[int], Quantity]
        """For a word, what a click on it opens."""

    content: Callable[[int], Content]
    name = "sentence"
    title = mark("Sentence")


def rows_of(trellis: Trellis) -> list[int]:
    """Return the tags in the order of the rows: the start, the model's own, and the end."""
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
