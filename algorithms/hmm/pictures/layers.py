"""What is entered into a trellis as a run goes on: layers of values, and paths."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum

from algorithms.engines.lattice.lattice import Columns, Path
from algorithms.hmm.trellis import Trellis
from algorithms.steps.quantities import END, START, Symbol
from algorithms.steps.values import Choice

Link = tuple[int, int]
"""An edge into some column: the number of its predecessor, and that of its state."""


@dataclass(frozen=True, eq=False)
class Layer:
    """One value for every cell: δ, α, β or γ."""

    symbol: Symbol
    columns: Columns
    first_step: Callable[[int], int | None] | None = None
    """The step that begins each column. Without it, the layer is known from the start."""
    floor: float = -math.inf
    """A cell below this is dropped, unless it is the best of its column."""

    def known(self, index: int, i: int) -> int:
        """How many cells of column i have their value at a step."""
        if self.first_step is None:
            return len(self.columns[i])
        first = self.first_step(i)
        return 0 if first is None else max(0, min(index - first + 1, len(self.columns[i])))

    def is_dead(self, i: int, state: int) -> bool:
        """Whether a cell has probability 0, or is dropped."""
        log = self.columns[i][state]
        return bool(log == -math.inf or (log < self.floor and log < self.columns[i].max()))


class Standing(Enum):
    """What a path is to the others in its picture."""

    BEST = "best"
    RIVAL = "rival"
    GOLD = "gold"
    """The right tags. Where the best path has others, it is wrong."""


@dataclass(frozen=True)
class Trail:
    """A path to draw, or all tied paths at once, as far as it is known."""

    title: str
    states: Callable[[int], Sequence[int]]
    links: Callable[[int], Sequence[Link]]
    tags: Callable[[int], Choice]
    """The answer for a word."""
    standing: Standing = Standing.BEST

    @classmethod
    def along(
        cls, title: str, trellis: Trellis, path: Path, standing: Standing = Standing.BEST, until: int | None = None
    ) -> "Trail":
        """The trail of one path, perhaps only up to a column."""
        last = trellis.last if until is None else until
        return cls(
            title,
            lambda i: [path[i]] if i <= last else [],
            lambda i: [(path[i - 1], path[i])] if 0 < i <= last else [],
            lambda i: trellis.names(i, path[i])[-1:] if i <= last else (),
            standing,
        )

    @classmethod
    def of(cls, title: str, trellis: Trellis, names: Sequence[str], standing: Standing = Standing.BEST) -> "Trail":
        """Where the model rules one of the tags out, only they are shown, and no path."""
        tags = [trellis.model.numbers.get(tag, -1) for tag in (START, *names, *[END] * (trellis.last - trellis.n))]
        if all(tag in candidates for tag, candidates in zip(tags, trellis.lattice.candidates, strict=True)):
            return cls.along(title, trellis, trellis.lattice.path_through(tags), standing)
        return cls(title, lambda i: [], lambda i: [], lambda i: (names[i - 1],), standing)
