"""Steps that a lecturer has marked, each with a note. They stand in the problem file."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from algorithms.language import tr
from algorithms.steps.runs import Level, Run

_SEARCHED = 2000
"""How many steps round its old place are looked through for a bookmark's quantity."""


@dataclass(frozen=True)
class Bookmark:
    """All numbers count from 1."""

    step: int
    note: str = ""
    algorithm: str = ""
    """Empty for the file's own."""
    item: int = 1
    name: str = ""
    """Of the step's quantity. If an edit has moved that, the bookmark follows it."""
    inside: tuple[int, ...] = ()
    """Its step in the run that Enter opens, and so on inwards."""

    @classmethod
    def read(cls, stored: object) -> "Bookmark":
        """Raises ValueError, with a message for the user."""
        if not isinstance(stored, dict):
            raise ValueError(tr('Write each bookmark like {{step = 6, note = "…"}}.'))
        own: dict[str, Any] = {
            name.lower(): tuple(value) if isinstance(value, list) else value for name, value in stored.items()
        }
        blank = vars(cls(1))
        if stray := next((name for name in own if name not in blank), None):
            raise ValueError(tr("A bookmark has no “{name}”. It has: {known}.", name=stray, known=", ".join(blank)))
        is_typed = "step" in own and all(type(value) is type(blank[name]) for name, value in own.items())
        if not is_typed or not all(
            type(n) is int and n > 0 for n in (*own.get("inside", ()), own["step"], own.get("item", 1))
        ):
            raise ValueError(tr('Write each bookmark like {{step = 6, note = "…"}}.'))
        return cls(**own)

    @classmethod
    def at(cls, levels: Sequence[Level], algorithm: str, item: int) -> "Bookmark":
        """A nested run that Enter does not lead to is marked by the step that it was opened from."""
        inside = []
        for outer, inner in pairwise(levels):
            if outer.run[outer.index].opens != inner.opened_for:
                break
            inside.append(inner.index + 1)
        first = levels[0]
        return cls(first.index + 1, "", algorithm, item + 1, first.run[first.index].quantity.name, tuple(inside))

    @property
    def stored(self) -> dict[str, object]:
        blank = vars(Bookmark(0))
        own = {name: value for name, value in vars(self).items() if value != blank[name]}
        return {name: list(value) if isinstance(value, tuple) else value for name, value in own.items()}

    def index_in(self, run: Run) -> int:
        index = min(self.step, len(run)) - 1
        if not self.name or run.slow:
            return index
        near = (index + sign * distance for distance in range(_SEARCHED // 2) for sign in (1, -1))
        return next((n for n in near if 0 <= n < len(run) and run[n].quantity.name == self.name), index)

    def levels_in(self, run: Run) -> list[Level]:
        levels = [Level(run, self.index_in(run))]
        for step in self.inside:
            opens = levels[-1].run[levels[-1].index].opens
            if opens is None or (inner := levels[-1].run.explain(opens)) is None:
                break
            levels.append(Level(inner, 0, opens).at(step - 1))
        return levels
