"""The order in which a run goes through its recurrences, written as the loops of its pseudocode.

    delta = Steps(viterbi.delta, describe_delta)
    fill = phase(tr("fill the trellis"), for_each(positions, lambda i: delta.over(states(i), [i])))

That is all it takes to make step number n on demand, and to find the step that gives a quantity its value.
"""

import math
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property, lru_cache
from typing import Any, Generic, Protocol, TypeVar

from algorithms.steps.captions import Caption
from algorithms.steps.quantities import Quantity
from algorithms.steps.recurrences import Indices, Recurrence
from algorithms.steps.runs import Phase, Step

T = TypeVar("T", bound=Hashable)
_REMEMBERED_TURNS = 64


class Block(Protocol):
    """Some steps in a row."""

    def __len__(self) -> int: ...

    def step(self, offset: int) -> Step: ...

    def offset(self, quantity: Quantity) -> int | None:
        """Which of its steps gives this quantity its value."""

    @property
    def offsets(self) -> dict[Quantity, int]:
        """The `offset` of every quantity that it gives a value to."""


Group = Block | Sequence[Block]
"""The steps that the player skips as one: a column of a trellis, or a row of a table."""


class Steps(Generic[*Indices]):
    """A recurrence, together with what is said about each of its steps."""

    def __init__(
        self, recurrence: Recurrence[*Indices], describe: Callable[[Step, *Indices], Caption | Step], line: str = ""
    ) -> None:
        """`describe` is given a step and its indices. It returns the caption, or else the step with more filled in.

        `line` names the line of the pseudocode, if that is not named after the formula.
        """
        self.recurrence = recurrence
        self._describe = describe
        self._line = line

    def __call__(self, *indices: *Indices) -> Step:
        step = self.recurrence.step(*indices, line=self._line)
        described = self._describe(step, *indices)
        if isinstance(described, Step):
            return described
        return Step(step.quantity, step.value, step.expression, described, step.line, step.choice)

    def at(self, *indices: *Indices) -> Block:
        """One step."""
        return _Listed(self, [indices])

    def each(self, indices: Sequence[tuple[*Indices]]) -> Block:
        """A step for each tuple of indices."""
        return _Listed(self, indices)

    def over(self, *ranges: Sequence[Any]) -> Block:
        """A step for each combination of values. There is a range for each index, and the last changes fastest."""
        return _Ranges(self, ranges)


class _Listed:
    """It finds a step by its indices where they can be read off a quantity, and else by listing its names."""

    def __init__(self, steps: Steps[*tuple[Any, ...]], indices: Sequence[tuple[Any, ...]]) -> None:
        self._steps = steps
        self._indices = indices

    def __len__(self) -> int:
        return len(self._indices)

    def indices(self, offset: int) -> tuple[Any, ...]:
        return self._indices[offset]

    def step(self, offset: int) -> Step:
        return self._steps(*self.indices(offset))

    def offset(self, quantity: Quantity) -> int | None:
        recurrence = self._steps.recurrence
        if not recurrence.may_have(quantity):
            return None
        if not recurrence.is_readable:
            return self.offsets.get(quantity)
        indices = recurrence.indices(quantity)
        if indices is None:
            return None
        try:
            offset = self._offset_of(indices)
        except ValueError:
            return None
        return offset if quantity in recurrence.quantities(*indices) else None

    def _offset_of(self, indices: tuple[Any, ...]) -> int:
        """Like `list.index`, it raises a `ValueError` for indices that the block does not have."""
        return self._indices.index(indices)

    @cached_property
    def offsets(self) -> dict[Quantity, int]:
        quantities = self._steps.recurrence.quantities
        return {quantity: offset for offset in range(len(self)) for quantity in quantities(*self.indices(offset))}


class _Ranges(_Listed):
    """Every combination of the values of some ranges, none of which is made before it is asked for."""

    def __init__(self, steps: Steps[*tuple[Any, ...]], ranges: Sequence[Sequence[Any]]) -> None:
        super().__init__(steps, ())
        self._ranges = ranges
        self._length = math.prod(map(len, ranges))

    def __len__(self) -> int:
        return self._length

    def indices(self, offset: int) -> tuple[Any, ...]:
        backwards = []
        for values in reversed(self._ranges):
            offset, place = divmod(offset, len(values))
            backwards.append(values[place])
        return tuple(reversed(backwards))

    def _offset_of(self, indices: tuple[Any, ...]) -> int:
        offset = 0
        for values, index in zip(self._ranges, indices, strict=True):
            offset = offset * len(values) + values.index(index)
        return offset


class Ready:
    """Steps that have been made already, as a worksheet makes them."""

    def __init__(self, steps: Sequence[Step]) -> None:
        self._steps = steps

    def __len__(self) -> int:
        return len(self._steps)

    def step(self, offset: int) -> Step:
        return self._steps[offset]

    def offset(self, quantity: Quantity) -> int | None:
        return self.offsets.get(quantity)

    @cached_property
    def offsets(self) -> dict[Quantity, int]:
        return {ref.quantity: offset for offset, step in enumerate(self._steps) for ref in step.results}


class Loop(Generic[T]):
    """A group of steps for each value of a variable. `for_each` makes one."""

    def __init__(
        self,
        values: Sequence[T],
        body: Callable[[T], Group],
        turn_of: Callable[[Quantity], object] | None,
        sizes: Sequence[int] | None,
    ) -> None:
        self._values = values
        self._body = body
        self._turn_of = turn_of
        self._blocks = lru_cache(maxsize=_REMEMBERED_TURNS)(self._make_blocks)
        if sizes is None:
            sizes = [sum(map(len, self._blocks(turn))) for turn in range(len(values))]
        self.sizes = sizes

    def _make_blocks(self, turn: int) -> Sequence[Block]:
        group = self._body(self._values[turn])
        return group if isinstance(group, Sequence) else [group]

    def step(self, turn: int, offset: int) -> Step:
        for block in self._blocks(turn):
            if offset < len(block):
                return block.step(offset)
            offset -= len(block)
        raise IndexError(offset)

    def locate(self, quantity: Quantity) -> tuple[int, int] | None:
        """The turn of the loop, and the offset within it, of the step that gives this quantity its value."""
        if self._turn_of is not None:
            turn = self._turn(self._turn_of(quantity))
        elif len(self._values) == 1:
            turn = 0
        else:
            return self._places.get(quantity)
        if turn is None:
            return None
        start = 0
        for block in self._blocks(turn):
            offset = block.offset(quantity)
            if offset is not None:
                return turn, start + offset
            start += len(block)
        return None

    def _turn(self, value: object) -> int | None:
        if not isinstance(self._values, range):
            return self._turns.get(value)
        return self._values.index(value) if isinstance(value, int) and value in self._values else None

    @cached_property
    def _turns(self) -> dict[object, int]:
        return {value: turn for turn, value in enumerate(self._values)}

    @cached_property
    def _places(self) -> dict[Quantity, tuple[int, int]]:
        places = {}
        for turn in range(len(self._values)):
            start = 0
            for block in self._blocks(turn):
                for quantity, offset in block.offsets.items():
                    places[quantity] = (turn, start + offset)
                start += len(block)
        return places


def for_each(
    values: Sequence[T],
    body: Callable[[T], Group],
    *,
    turn_of: Callable[[Quantity], object] | None = None,
    sizes: Sequence[int] | None = None,
) -> Loop[T]:
    """A loop whose body gives the steps for one value.

    To find a step, it lists the names of all its steps once. A loop that may have more than some thousands is spared
    that by `turn_of`, which says which value a quantity belongs to. `sizes` spares it counting the steps of each turn.
    """
    return Loop(values, body, turn_of, sizes)


def phase(title: str, *parts: Loop[Any] | Group) -> Phase:
    """A stretch of a run that has a name on the player's scrubber. Its parts follow each other."""
    loops = [part if isinstance(part, Loop) else _once(part) for part in parts]

    def make(group: int, offset: int) -> Step:
        for loop in loops:
            if group < len(loop.sizes):
                return loop.step(group, offset)
            group -= len(loop.sizes)
        raise IndexError(group)

    def locate(quantity: Quantity) -> tuple[int, int] | None:
        first_group = 0
        for loop in loops:
            if place := loop.locate(quantity):
                turn, offset = place
                return first_group + turn, offset
            first_group += len(loop.sizes)
        return None

    return Phase(title, [size for loop in loops for size in loop.sizes], make, locate)


def _once(group: Group) -> Loop[int]:
    return for_each([0], lambda _: group)
