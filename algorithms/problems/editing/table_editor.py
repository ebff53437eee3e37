"""The `ModelEditor` of any model that is typed as tables. A symbol is added, renamed or removed in all of them."""

from collections.abc import Mapping, Sequence

from algorithms.language import tr
from algorithms.problems.editing.table_edits import Relabel, normalised, relabelled, with_cells
from algorithms.problems.files import nfc
from algorithms.problems.messages import ProblemError
from algorithms.problems.numbers import parse_probability
from algorithms.problems.problem import Problem
from algorithms.problems.readers.tables.tables import TypedTable
from algorithms.problems.source import FILE
from algorithms.steps.quantities import END, START
from algorithms.steps.tables import Edits, Entry, Label, ModelEditor, Noun

LIST_COLUMN = "p"
"""The one column of a table that is shown as a list."""


class TableEditor:
    def __init__(
        self,
        problem: Problem,
        tables: Mapping[str, TypedTable],
        nouns: Sequence[Noun],
        sides: Mapping[str, tuple[str, str]],
    ) -> None:
        """`sides` has the nouns of each table's given and outcomes. A table with no noun for its given is a list."""
        self._problem, self.tables, self.nouns, self._sides = problem, tables, nouns, sides

    @property
    def normalised(self) -> bool:
        return not any(table.unnormalised() for table in self.tables.values())

    @property
    def verdict(self) -> str:
        if any(table.joint or len(table.givens) == 1 for table in self.tables.values()):
            return tr("Every distribution sums to 1.") if self.normalised else tr("A distribution does not sum to 1.")
        return tr("Every row sums to 1.") if self.normalised else tr("A row does not sum to 1.")

    def typed_entry(self, key: str, entry: Entry) -> Entry:
        """From a cell as it is shown, to the cell as it was typed."""
        return entry if self._sides[key][0] else (next(iter(self.tables[key].givens)), entry[0][0])

    def names(self, noun: str) -> list[str]:
        found: list[str] = []
        for key, (given, outcome) in self._sides.items():
            found += [name for label in self.tables[key].givens for name in label] if given == noun else []
            found += self.tables[key].outcomes if outcome == noun else []
        return list(dict.fromkeys(found))

    def spelling(self, key: str, entry: Entry) -> str:
        cell = self.tables[key].cells.get(self.typed_entry(key, entry))
        return cell.spelling if cell and cell.value else ""

    def put(self, key: str, cells: Mapping[Entry, str]) -> Edits:
        try:
            for spelling in cells.values():
                parse_probability(spelling)
        except ValueError as error:
            raise ProblemError(str(error)) from None
        spellings = {self.typed_entry(key, entry): "".join(spelling.split()) for entry, spelling in cells.items()}
        return self._checked({key: with_cells(self.tables[key], spellings)})

    def add(self, noun: str, name: str) -> Edits:
        name, edits = self.new_name(noun, name), {}
        for key, sides in self._sides.items():
            if noun in sides:
                given, outcome = next(iter(self.tables[key].cells))
                entry = ((name,), outcome) if sides[0] == noun else (given, name)
                edits[key] = with_cells(self.tables[key], {entry: ""})
        return self._checked(edits)

    def rename(self, noun: str, name: str, new: str) -> Edits:
        new = self.new_name(noun, new)
        return self._relabel(noun, lambda label: tuple(new if symbol == name else symbol for symbol in label))

    def remove(self, noun: str, name: str) -> Edits:
        if len(self.names(noun)) == 1:
            raise ProblemError(tr("“{name}” is the last of its kind, and a model needs one.", name=name))
        return self._relabel(noun, lambda label: None if name in label else label)

    def normalise(self, before: ModelEditor | None = None) -> Edits:
        old_tables = before.tables if isinstance(before, TableEditor) else {}
        texts = {key: normalised(table, old_tables.get(key)) for key, table in self.tables.items()}
        if not (edits := {key: text for key, text in texts.items() if text != self.tables[key].block.text}):
            raise ProblemError(tr("A row of zeros cannot be normalised. Type some numbers into it."))
        return self._checked(edits)

    def new_name(self, noun: str, name: str) -> str:
        name = nfc(name.strip())
        if len(name.split()) != 1:
            raise ProblemError(tr("A name is one word, with no spaces in it."))
        if name in (*self.names(noun), START, END):
            raise ProblemError(tr("The model already has “{name}”.", name=name))
        return name

    def _relabel(self, noun: str, change: Relabel) -> Edits:
        def same(label: Label) -> Label:
            return label

        edits = {
            key: relabelled(self.tables[key], *(change if side == noun else same for side in sides))
            for key, sides in self._sides.items()
            if noun in sides
        }
        return self._checked(edits)

    def _checked(self, edits: Edits) -> Edits:
        for key in edits:
            if path := self._problem.values.get(key + FILE):
                raise ProblemError(tr("This table is kept in the file “{path}”. Change it there.", path=path))
            if self.tables[key].margins:
                raise ProblemError(tr("This table is typed with its sums. Change it in the source."))
        return edits


class CountsEditor(TableEditor):
    @property
    def normalised(self) -> bool:
        return True

    @property
    def verdict(self) -> str:
        return tr("The sums are made for you.")
