"""A 2×2 contingency table: the counts that were observed, and those that independence would lead one to expect."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.formulas import Values, Variable, is_general, sum_over
from algorithms.steps.quantities import Role, Symbol, figure

OBSERVED = figure("observed", "O", Role.TRANSITION)
EXPECTED = Symbol("expected", "E", Role.EMISSION, probability=False, tenths=True)
_MARGIN = figure("margin", "O")
Cell = tuple[int, int]
CELLS = ((1, 1), (1, 2), (2, 1), (2, 2))
ALL = 0
"""In the place of a row or a column, it stands for the sum of both."""
_ANY_CELL: Any = (Variable("i"), Variable("j"))


@dataclass(frozen=True)
class Contingency:
    """Rows and columns are numbered 1 and 2, as in O₁₁."""

    counts: Sequence[Sequence[int]]
    pair: tuple[str, ...] = ()
    """The words that name the table's numbers, where those of several tables stand side by side."""

    def expectation(self, i: int, j: int) -> Expression:
        """The formula of Eᵢⱼ: the row's sum times the column's sum, over the total."""
        return self.observed(i, ALL) * self.observed(ALL, j) / self.observed(ALL, ALL)

    def expected(self, i: int, j: int) -> Ref:
        """Eᵢⱼ."""
        if is_general(i, j):
            return Ref(EXPECTED(index=[f"{i}{j}"]))
        value = Fraction(self.count(i, ALL) * self.count(ALL, j), self.count(ALL, ALL))
        return Ref.exactly(EXPECTED(*self.pair, index=[f"{i}{j}"]), value)

    def observed(self, i: int, j: int) -> Ref:
        """Oᵢⱼ, or a margin."""
        if is_general(i, j):
            return Ref(OBSERVED(index=[f"{i}{j}"]))
        symbol = _MARGIN if ALL in (i, j) else OBSERVED
        return Ref.exactly(symbol(*self.pair, index=[f"{i or '–'}{j or '–'}"]), self.count(i, j))

    def count(self, i: int, j: int) -> int:
        return sum(self.counts[row - 1][column - 1] for row, column in CELLS if i in (ALL, row) and j in (ALL, column))

    def sum(self, cells: Sequence[Cell], term: Callable[[Ref, Ref], Expression]) -> Expression:
        """Σ term(Oᵢⱼ, Eᵢⱼ) over some of the cells."""
        domain = Values(cells, general=_ANY_CELL, label=lambda cell: f"{cell[0]}{cell[1]}")
        return sum_over("ij", domain, lambda cell: term(self.observed(*cell), self.expected(*cell)))
