"""Tables of quantities: a model's parameters, or counts on their way to becoming them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Protocol

from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Role

Label = tuple[str, ...]
Entry = tuple[Label, str]
"""A row's label and a column's."""
Edits = Mapping[str, object]
"""New values for keys of a problem file; None removes the key."""


@dataclass(frozen=True, eq=False)
class Table:
    """Cells are made on demand, so a table may be far larger than the screen."""

    title: str
    legend: str
    role: Role
    rows: Sequence[Label]
    columns: Sequence[str]
    ref: Callable[[Label, str], Ref]
    entry: Callable[[Quantity], Entry | None]
    """Which row and column a quantity would stand in."""
    key: str = ""
    """The block of the problem file that it was typed in, if any."""
    nouns: tuple[str, str] = ("", "")
    """What the rows and the columns are, as a `ModelEditor` calls them."""
    is_list: bool = False
    """Whether it has one column, and is shown as a list with bars."""
    zeros: bool = False
    """Whether a 0 is written out. In a sparse table it is left blank."""
    transposed: bool = False
    """Whether it is shown with its rows as columns, because the user has typed it that way round."""
    transposed_legend: str = ""
    """The legend for that way round, if the other one speaks of rows and columns."""

    def cell(self, row: int, column: int) -> Ref:
        return self.ref(self.rows[row], self.columns[column])

    def with_columns(self, columns: Sequence[str]) -> "Table":
        return replace(self, columns=columns)

    @cached_property
    def _places(self) -> tuple[dict[Label, int], dict[str, int]]:
        return {row: i for i, row in enumerate(self.rows)}, {column: i for i, column in enumerate(self.columns)}

    def locate(self, quantity: Quantity) -> tuple[int, int] | None:
        if (entry := self.entry(quantity)) is None:
            return None
        row = self._places[0].get(entry[0])
        column = self._places[1].get(entry[1])
        return None if row is None or column is None else (row, column)


@dataclass(frozen=True)
class Noun:
    """A sort of symbol that a user can add, rename and remove. The texts are marked for translation; an empty
    one is not offered."""

    name: str
    add: str
    rename: str
    remove: str
    prompt: str = ""
    """If one is a whole line, and not a word: what to ask for."""


@dataclass(frozen=True, eq=False)
class Dial:
    """The way to drag one typed number."""

    value: Fraction
    notches: Sequence[Fraction]
    """The values that it can be dragged to, from the lowest up. Its own is among them."""
    edits: Callable[[Fraction], Edits]
    """Gives what a value writes into the problem, with all the numbers that make room for it."""
    remark: str
    """What happens to the other numbers, in words."""


class ModelEditor(Protocol):
    """Turns a change made in a table into new text for the problem file. Refusals are `ProblemError`s."""

    @property
    def nouns(self) -> Sequence[Noun]: ...

    @property
    def normalised(self) -> bool: ...

    @property
    def verdict(self) -> str:
        """Whether it is `normalised`, in words."""

    def spelling(self, key: str, entry: Entry) -> str: ...

    def put(self, key: str, cells: Mapping[Entry, str]) -> Edits: ...

    def dial(self, key: str, entry: Entry) -> Dial | None:
        """Returns None for a number that cannot be dragged."""

    def add(self, noun: str, name: str) -> Edits: ...

    def rename(self, noun: str, name: str, new: str) -> Edits: ...

    def remove(self, noun: str, name: str) -> Edits: ...

    def normalise(self, before: "ModelEditor | None" = None) -> Edits:
        """Numbers that have changed since `before` stay as they are. Without it, a row is divided by its sum."""


def table_of(
    title: str, legend: str, role: Role, refs: Mapping[Entry, Ref], key: str = "", nouns: tuple[str, str] = ("", "")
) -> Table:
    """A small table, from all of its cells."""
    rows, columns = (list(dict.fromkeys(side)) for side in zip(*refs, strict=True))
    places = {ref.quantity: entry for entry, ref in refs.items()}
    return Table(title, legend, role, rows, columns, lambda *entry: refs[entry], places.get, key, nouns, zeros=True)
