"""The error that the forest engine raises for work that would take too much time or memory."""

from enum import Enum, auto


class Limit(Enum):
    """What there is too much of."""

    WORDS = auto()
    SCRATCH = auto()
    """The items of the network times the words."""
    CELLS = auto()
    """The entries of a chart."""
    CYCLE = auto()
    """The items on one cycle."""
    PAIRS = auto()
    """The pairs of items that share a cycle."""


class PastLimit(Exception):
    """A grammar or a sentence is too large. `most` is how much is allowed."""

    def __init__(self, limit: Limit, most: int) -> None:
        super().__init__(limit, most)
        self.limit = limit
        self.most = most
