"""A sequence whose items are made when they are asked for."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar, overload

T = TypeVar("T")


class Lazy(Sequence[T]):
    """`make(0)` to `make(length - 1)`.

    >>> Lazy(10**12, lambda i: i * i)[-1]
    999999999998000000000001
    """

    def __init__(self, length: int, make: Callable[[int], T], place: Callable[[Any], int | None] | None = None) -> None:
        """`place` is the inverse of `make`. It spares `index` a search through all items."""
        self._length = length
        self._make = make
        self._place = place

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        stop = self._length if stop is None else stop
        if self._place is None:
            return super().index(value, start, stop)
        place = self._place(value)
        if place is None or not start <= place < stop:
            raise ValueError(f"{value!r} is not in the sequence")
        return place

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[T]:
        return map(self._make, range(self._length))

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> list[T]: ...
    def __getitem__(self, index: int | slice) -> T | list[T]:
        if isinstance(index, slice):
            return [self._make(i) for i in range(self._length)[index]]
        return self._make(range(self._length)[index])
