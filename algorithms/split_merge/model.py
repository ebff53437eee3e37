"""A refined grammar's numbers, with their names."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, Protocol

from algorithms.engines.forest.rules import rule_text
from algorithms.language import tr
from algorithms.learning.examples import Examples
from algorithms.pcfg.models.counted import TOTAL
from algorithms.pcfg.models.grammar import COUNT, RULE
from algorithms.split_merge.engine.grammar import Layout, Refined
from algorithms.split_merge.engine.operations import Split
from algorithms.split_merge.training import Digest, Training
from algorithms.steps.expressions import Ref
from algorithms.steps.formulas import Variable
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Run
from algorithms.steps.tables import Entry, Label, Table

_REMEMBERED_TEXTS = 256


class Subsymbol(NamedTuple):
    """A row of a category's matrix."""

    category: int
    row: int


class Cell(NamedTuple):
    """A rule of subsymbols, as a cell of its category's matrix."""

    category: int
    row: int
    column: int

    @property
    def left(self) -> Subsymbol:
        return Subsymbol(self.category, self.row)


ANY: Any = Variable("…")
"""In a general term, it stands for any right side if it is a cell's column."""
ANY_RULE = Cell(ANY, ANY, ANY)


@dataclass(frozen=True, eq=False)
class Model:
    """One refined grammar. The whole of it is loaded only when its digest is not enough."""

    digest: Digest
    load: Callable[[], Refined]
    """It may take long."""
    stamp: Label = ()
    """The subscript of its quantities. In a training, that is the grammar's number."""
    origin: Callable[[Quantity], Run | None] = lambda quantity: None
    """From one of its quantities to the run that it comes from."""
    stamp_of_totals: Label | None = None
    """The subscript of its totals, if it has taken them from an earlier grammar."""

    @cached_property
    def grammar(self) -> Refined:
        return self.load()

    @property
    def layout(self) -> Layout:
        return self.digest.layout

    @cached_property
    def subsymbols(self) -> list[Subsymbol]:
        all_paths = enumerate(self.layout.paths)
        return [Subsymbol(category, row) for category, paths in all_paths for row in range(len(paths))]

    def has(self, cell: Cell) -> bool:
        """Whether a cell lies inside this grammar's matrices."""
        if cell.category >= len(self.layout.paths):
            return False
        return bool(cell.row < self.layout.sizes[cell.category] and cell.column < self.layout.widths[cell.category])

    def text(self, cell: Cell) -> str:
        """A rule as it is written."""
        if cell == ANY_RULE:
            return str(ANY)
        if cell.column is ANY:
            return f"{self.layout.name(*cell.left)} → {ANY}"
        return _rule_text(self.layout, cell)

    def right_side(self, cell: Cell) -> str:
        _, _, right = self.text(cell).split(" ", 2)
        return right

    def name(self, symbol: Symbol, cell: Cell) -> Quantity:
        """The name of a rule's probability or count."""
        return symbol(self.text(cell), index=self.stamp, key=cell)

    def rule(self, cell: Cell) -> Ref:
        """The probability of a rule."""
        return Ref(self.name(RULE, cell), Decimal(self.grammar.matrices[cell.category][cell.row, cell.column]))

    def count(self, cell: Cell) -> Ref:
        if cell.column is ANY:
            return Ref(self.name(COUNT, cell))
        probability = self.grammar.matrices[cell.category][cell.row, cell.column]
        return Ref(self.name(COUNT, cell), Decimal(probability * self.digest.totals[cell.category][cell.row]))

    def total(self, category: int, row: int) -> Ref:
        """The count of a subsymbol."""
        subscript = self.stamp_of_totals or self.stamp
        quantity = TOTAL(self.layout.name(category, row), index=subscript, key=Subsymbol(category, row))
        return Ref(quantity, Decimal(self.digest.totals[category][row]))

    def likeliest(self, category: int, row: int) -> Sequence[Ref]:
        """The likeliest rules of a subsymbol. They need only the digest."""
        columns = self.digest.columns[category][row].tolist()
        probabilities = self.digest.probabilities[category][row]
        return [
            Ref(self.name(RULE, Cell(category, row, column)), Decimal(p))
            for column, p in zip(columns, probabilities, strict=True)
            if p > 0
        ]

    @cached_property
    def table(self) -> Table:
        """A list of the likeliest rules of every subsymbol."""
        refs: dict[Label, Ref] = {}
        for subsymbol in self.subsymbols:
            for ref in self.likeliest(*subsymbol):
                refs[(str(ref.quantity.arguments[0]),)] = ref

        def entry(quantity: Quantity) -> Entry | None:
            is_listed = quantity.symbol == RULE and quantity.index == self.stamp
            return ((str(quantity.arguments[0]),), "p") if is_listed else None

        legend = tr("the likeliest")
        return Table(tr("Grammar"), legend, RULE.role, list(refs), ["p"], lambda row, _: refs[row], entry, is_list=True)


@lru_cache(maxsize=_REMEMBERED_TEXTS)
def _rule_text(layout: Layout, cell: Cell) -> str:
    return rule_text(layout.spelt(*cell), layout.skeleton.numbers)


class Library(Protocol):
    """The models and nested runs of a training. A grammar is given by its number, and the unsplit one is 0."""

    training: Training
    trees: Examples

    def model(self, number: int) -> Model: ...

    def tree_run(self, number: int, tree: int, split: Split | None = None) -> Run:
        """Inside and outside in one tree under a grammar. With a split, it ends with what undoing that would lose."""

    def explain(self, quantity: Quantity) -> Run | None:
        """The run that a number of any of the grammars comes from."""
