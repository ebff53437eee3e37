"""A refined grammar's numbers, with their names."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from algorithms.engines.forest.rules import rule_text
from algorithms.language import tr
from algorithms.pcfg.inside_outside import COUNT
from algorithms.pcfg.models.counted import TOTAL
from algorithms.pcfg.models.grammar import RULE
from algorithms.split_merge.engine.grammar import Layout, Refined
from algorithms.split_merge.training import Digest
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Run
from algorithms.steps.tables import Entry, Label, Table


class Subsymbol(NamedTuple):
    category: int
    row: int


class Cell(NamedTuple):
    """A rule of subsymbols."""

    category: int
    row: int
    column: int


@dataclass(frozen=True, eq=False)
class Model:
    digest: Digest
    load: Callable[[], Refined]
    """It may take long."""
    stamp: Label = ()
    """In training, the grammar's number."""
    origin: Callable[[Quantity], Run | None] = lambda quantity: None
    counted: Label | None = None
    """The stamp of its totals, if an earlier grammar has given them."""

    @cached_property
    def grammar(self) -> Refined:
        return self.load()

    @property
    def layout(self) -> Layout:
        return self.digest.layout

    def text(self, cell: Cell) -> str:
        return rule_text(self.layout.spelt(*cell), self.layout.skeleton.numbers)

    def named(self, symbol: Symbol, cell: Cell) -> Quantity:
        return symbol(self.text(cell), index=self.stamp, key=cell)

    def rule(self, cell: Cell) -> Ref:
        return Ref(self.named(RULE, cell), Decimal(self.grammar.matrices[cell.category][cell[1:]]))

    def count(self, cell: Cell) -> Ref:
        count = self.grammar.matrices[cell.category][cell[1:]] * self.digest.totals[cell.category][cell.row]
        return Ref(self.named(COUNT, cell), Decimal(count))

    def total(self, category: int, row: int) -> Ref:
        quantity = TOTAL(
            self.layout.name(category, row), index=self.counted or self.stamp, key=Subsymbol(category, row)
        )
        return Ref(quantity, Decimal(self.digest.totals[category][row]))

    def likeliest(self, category: int, row: int) -> Sequence[Ref]:
        """From the digest alone."""
        pairs = zip(self.digest.columns[category][row].tolist(), self.digest.probabilities[category][row], strict=True)
        return [Ref(self.named(RULE, Cell(category, row, column)), Decimal(p)) for column, p in pairs if p]

    @cached_property
    def table(self) -> Table:
        subsymbols = ((category, row) for category, own in enumerate(self.layout.paths) for row in range(len(own)))
        refs: dict[Label, Ref] = {
            (str(ref.quantity.arguments[0]),): ref for each in subsymbols for ref in self.likeliest(*each)
        }

        def entry(quantity: Quantity) -> Entry | None:
            own = quantity.symbol == RULE and quantity.index == self.stamp
            return ((str(quantity.arguments[0]),), "p") if own else None

        legend = tr("the likeliest")
        return Table(tr("Grammar"), legend, RULE.role, list(refs), ["p"], lambda row, _: refs[row], entry, is_list=True)
