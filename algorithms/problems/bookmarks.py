"""Steps that a lecturer has marked, each with a note. They are stored in the problem file."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from algorithms.language import tr
from algorithms.steps.runs import Level, Run

_STEPS_SEARCHED = 2000
"""This many steps around a bookmark's old place are searched for its quantity."""


@dataclass(frozen=True)
class Bookmark:
    """A place in a run. All its numbers count from 1."""

    step: int
    note: str = ""
    algorithm: str = ""
    """It is empty for the algorithm that the file opens with."""
    item: int = 1
    name: str = ""
    """The name of the step's quantity. If an edit moves that to another step, the bookmark follows it."""
    inside: tuple[int, ...] = ()
    """The step in the nested run that Enter opens, then the step in the run inside that, and so on."""

    @classmethod
    def read(cls, stored: object) -> "Bookmark":
        """Make a bookmark from its TOML table. Raises ValueError, with a message for the user."""
        malformed = ValueError(tr('Write each bookmark like {{step = 6, note = "…"}}.'))
        if not isinstance(stored, dict):
            raise malformed
        fields: dict[str, Any] = {}
        for name, value in stored.items():
            fields[name.lower()] = tuple(value) if isinstance(value, list) else value
        defaults = vars(cls(step=1))
        if unknown := next((name for name in fields if name not in defaults), None):
            raise ValueError(
                tr("A bookmark has no “{name}”. It has: {known}.", name=unknown, known=", ".join(defaults))
            )
        if "step" not in fields:
            raise malformed
        if any(name not in defaults or type(value) is not type(defaults[name]) for name, value in fields.items()):
            raise malformed
        bookmark = cls(**fields)
        if not all(type(number) is int and number > 0 for number in (bookmark.step, bookmark.item, *bookmark.inside)):
            raise malformed
        return bookmark

    @classmethod
    def at(cls, levels: Sequence[Level], algorithm: str, item: int) -> "Bookmark":
        """The bookmark for a player's place. A nested run that Enter does not lead to is marked at its outer step."""
        inside = []
        for outer, inner in pairwise(levels):
            if outer.run[outer.index].opens != inner.opened_for:
                break
            inside.append(inner.index + 1)
        outermost = levels[0]
        name = outermost.run[outermost.index].quantity.name
        return cls(step=outermost.index + 1, algorithm=algorithm, item=item + 1, name=name, inside=tuple(inside))

    @property
    def stored(self) -> dict[str, object]:
        """The bookmark as a TOML table, without the fields that have their default."""
        defaults = vars(Bookmark(step=0))
        fields = {name: value for name, value in vars(self).items() if value != defaults[name]}
        return {name: list(value) if isinstance(value, tuple) else value for name, value in fields.items()}

    def index_in(self, run: Run) -> int:
        """The index of the marked step: the nearest one with the bookmark's quantity, or else the stored one."""
        stored_index = min(self.step, len(run)) - 1
        if self.name and not run.slow:
            for distance in range(_STEPS_SEARCHED // 2):
                for index in (stored_index + distance, stored_index - distance):
                    if 0 <= index < len(run) and run[index].quantity.name == self.name:
                        return index
        return stored_index

    def levels_in(self, run: Run) -> list[Level]:
        """The place to which the player jumps, as deep as the nested runs still exist."""
        levels = [Level(run, self.index_in(run))]
        for step in self.inside:
            outer = levels[-1]
            opens = outer.run[outer.index].opens
            inner = None if opens is None else outer.run.explain(opens)
            if inner is None:
                break
            levels.append(Level(inner, 0, opens).at(step - 1))
        return levels
