"""The `ModelEditor` of any model that is typed as tables. A symbol is added, renamed or removed in all of them."""

from collections.abc import Container, Mapping, Sequence
from fractions import Fraction

from algorithms.language import tr
from algorithms.problems.dials import probability_dial
from algorithms.problems.editing.table_edits import Relabel, normalised, relabelled, with_cells
from algorithms.problems.files import nfc
from algorithms.problems.messages import ProblemError
from algorithms.problems.numbers import parse_probability, ungrouped_cell
from algorithms.problems.problem import Problem
from algorithms.problems.readers.tables.tables import COLUMNS, TypedTable
from algorithms.problems.source import FILE
from algorithms.steps.quantities import END, START
from algorithms.steps.tables import Dial, Edits, Entry, Label, ModelEditor, Noun

LIST_COLUMN = "p"
"""The one column of a table that is shown as a list."""


class TableEditor:
    """Turns changes to the tables into `Edits` of the problem's keys. A refused change raises `ProblemError`."""

    def __init__(
        self,
        problem: Problem,
        tables: Mapping[str, TypedTable],
        nouns: Sequence[Noun],
        sides: Mapping[str, tuple[str, str]],
        excerpts: Container[str] = (),
    ) -> None:
        """`sides` gives, for each table, the noun of what is given and that of the outcomes, such as tag and word.

        A table with no noun for its given is shown as a list. The tables in `excerpts` need not sum to 1.
        """
        self._problem = problem
        self.tables = tables
        self.nouns = nouns
        self._sides = sides
        self._complete_tables = {key: table for key, table in tables.items() if key not in excerpts}

    @property
    def normalised(self) -> bool:
        return not any(table.unnormalised() for table in self._complete_tables.values())

    @property
    def verdict(self) -> str:
        sides = {table.side for table in self.tables.values()}
        if len(sides) > 1 or any(table.joint or len(table.givens) == 1 for table in self.tables.values()):
            return tr("Every distribution sums to 1.") if self.normalised else tr("A distribution does not sum to 1.")
        if sides == {COLUMNS}:
            return tr("Every column sums to 1.") if self.normalised else tr("A column does not sum to 1.")
        return tr("Every row sums to 1.") if self.normalised else tr("A row does not sum to 1.")

    def typed_entry(self, key: str, entry: Entry) -> Entry:
        """The cell of the typed table that a shown cell stands for. A list shows its outcomes as rows."""
        given_noun, _ = self._sides[key]
        if given_noun:
            return entry
        (outcome, *_), _ = entry
        return next(iter(self.tables[key].givens)), outcome

    def names(self, noun: str) -> list[str]:
        """All the symbols of a noun, such as all tags, in the order in which they were typed."""
        names: list[str] = []
        for key, (given_noun, outcome_noun) in self._sides.items():
            if given_noun == noun:
                names += [name for label in self.tables[key].givens for name in label]
            if outcome_noun == noun:
                names += self.tables[key].outcomes
        return list(dict.fromkeys(names))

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

    def dial(self, key: str, entry: Entry) -> Dial | None:
        table = self.tables[key]
        chosen = self.typed_entry(key, entry)
        given, _ = chosen
        if table.margins or self._problem.values.get(key + FILE):
            return None
        cells = {
            (label, outcome): cell
            for (label, outcome), cell in table.cells.items()
            if (table.joint or label == given) and outcome not in table.unused_outcomes
        }
        row = {chosen: Fraction(0)} | {place: cell.value for place, cell in cells.items()}
        spellings = " ".join(cell.spelling for cell in cells.values())
        return probability_dial(row, chosen, spellings, lambda texts: self._checked({key: with_cells(table, texts)}))

    def add(self, noun: str, name: str) -> Edits:
        name = self.new_name(noun, name)
        edits = {}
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
        texts = {key: normalised(table, old_tables.get(key)) for key, table in self._complete_tables.items()}
        edits = {key: text for key, text in texts.items() if text != self.tables[key].block.text}
        if not edits:
            raise ProblemError(tr("A row of zeros cannot be normalised. Type some numbers into it."))
        return self._checked(edits)

    def new_name(self, noun: str, name: str) -> str:
        """Check the name for a new symbol, and return it as it is stored."""
        name = nfc(name.strip())
        if len(name.split()) != 1:
            raise ProblemError(tr("A name is one word, with no spaces in it."))
        if name in (*self.names(noun), START, END):
            raise ProblemError(tr("The model already has “{name}”.", name=name))
        return name

    def _relabel(self, noun: str, change: Relabel) -> Edits:
        def same(label: Label) -> Label:
            return label

        edits = {}
        for key, (given_noun, outcome_noun) in self._sides.items():
            if noun in (given_noun, outcome_noun):
                givens = change if given_noun == noun else same
                outcomes = change if outcome_noun == noun else same
                edits[key] = relabelled(self.tables[key], givens, outcomes)
        return self._checked(edits)

    def _checked(self, edits: Edits) -> Edits:
        """The edits, with what keeps each table the way round that it is. Some tables cannot be changed at all."""
        pins = {}
        for key in edits:
            if path := self._problem.values.get(key + FILE):
                raise ProblemError(tr("This table is kept in the file “{path}”. Change it there.", path=path))
            if self.tables[key].margins:
                raise ProblemError(tr("This table is typed with its sums. Change it in the source."))
            if self.tables[key].is_side_open and self.tables[key].transposed:
                pins[self._side_key(key)] = self.tables[key].side
        return {**edits, **pins}

    def _side_key(self, key: str) -> str:
        """The key that says which way round a table is, for when its sums no longer do."""
        return "given"


class CountsEditor(TableEditor):
    """The editor of tables of counts, which need not sum to 1."""

    def put(self, key: str, cells: Mapping[Entry, str]) -> Edits:
        return super().put(key, {entry: ungrouped_cell(spelling) for entry, spelling in cells.items()})

    def dial(self, key: str, entry: Entry) -> Dial | None:
        return None

    @property
    def normalised(self) -> bool:
        return True

    @property
    def verdict(self) -> str:
        return tr("The sums are made for you.")
