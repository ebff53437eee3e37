"""The states of a long computation, in bounded memory: some are kept, and the rest are computed again."""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from itertools import islice
from typing import Generic, TypeVar

S = TypeVar("S")


class History(Generic[S]):
    """Keeps every n-th state and the newest, and doubles n whenever that would be more than `most`.

    >>> from itertools import count
    >>> history = History(count, most=4)
    >>> for state in range(14):
    ...     history.append(state)
    >>> list(history.kept), history[10]
    ([0, 4, 8, 12, 13], 10)
    """

    def __init__(self, resume: Callable[[S], Iterator[S]], most: int) -> None:
        """`resume` is given a state. It yields that state, and then those that follow it."""
        self._resume = resume
        self._most = most
        self._stride = 1
        self._length = 0
        self.kept: Mapping[int, S] = {}
        """The snapshots by their numbers. It is replaced and never changed, since the window reads it meanwhile."""
        self._recomputed = lru_cache(maxsize=4)(self._recompute)

    def append(self, state: S) -> None:
        if self._length >= self._most * self._stride:
            self._stride *= 2
        kept = {number: earlier for number, earlier in self.kept.items() if number % self._stride == 0}
        kept[self._length] = state
        self.kept = kept
        self._length += 1

    def thin(self) -> None:
        """Keep only the first state and the last. This suits a computation that is unlikely to be looked into."""
        self.kept = {number: state for number, state in self.kept.items() if number in (0, self._length - 1)}

    def __getitem__(self, number: int) -> S:
        kept = self.kept
        return kept[number] if number in kept else self._recomputed(number)

    def _recompute(self, number: int) -> S:
        kept = self.kept
        nearest = max(earlier for earlier in kept if earlier <= number)
        return next(islice(self._resume(kept[nearest]), number - nearest, None))
