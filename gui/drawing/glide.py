"""Lets what is drawn move from one step to the next, so that the eye can follow what changes."""

from collections.abc import Hashable, Iterable
from math import isfinite


def eased(time: float) -> float:
    """Return how far a movement has come at a time from 0 to 1, if it starts and stops gently."""
    return time * time * (3 - 2 * time)


class Glide:
    """A stage passes a length or a place through it, and draws what comes back.

    >>> glide = Glide()
    >>> glide("ART", 0.5)
    0.5
    >>> glide.begin()
    >>> glide.time = 0.5
    >>> glide("ART", 1.0)
    0.75

    Printed numbers never glide, since a value between two steps has no source.
    """

    def __init__(self) -> None:
        self.time = 1.0
        """How far the movement has come, from 0 to 1."""
        self.is_moving = False
        """Whether anything that has been drawn since `begin` differs from the step before."""
        self.notes: list[tuple[Hashable, float]] | None = None
        """Set it to a list to learn which values pass through, each with its key."""
        self._origins: dict[Hashable, float] = {}
        self._shown: dict[Hashable, float] = {}

    def __call__(self, key: Hashable, value: float) -> float:
        """Return the value to draw now. The `key` names the same thing at every step, such as a word's bar."""
        if self.notes is not None:
            self.notes.append((key, value))
        origin = self._origins.get(key, value)
        if self.time < 1 and origin != value and isfinite(origin) and isfinite(value):
            self.is_moving = True
            value = origin + (value - origin) * eased(self.time)
        self._shown[key] = value
        return value

    def moves(self, values: Iterable[tuple[Hashable, float]]) -> bool:
        """Tell whether any of these values, which have just been drawn, is still on its way."""
        return self.time < 1 and any(self._shown[key] != value for key, value in values)

    def begin(self) -> None:
        """Start a movement from what was drawn last."""
        self._origins = self._shown or self._origins
        self._shown = {}
        self.time = 0.0
        self.is_moving = False

    def finish(self) -> None:
        """Let everything stand at its value."""
        self.time = 1.0
        self.is_moving = False
