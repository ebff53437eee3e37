"""Association measures on 2×2 tables: over arrays, to rank pairs, and as formulas, to explain one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.language import mark
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import (
    Constant,
    Expression,
    Operator,
    Ref,
    Term,
    apply,
    minus,
    power,
    product,
    ratio,
    total,
)
from algorithms.steps.quantities import Role, Symbol

OBSERVED, EXPECTED = (
    Symbol("observed", "O", Role.TRANSITION, False),
    Symbol("expected", "E", Role.EMISSION, False, tenths=True),
)
_MARGIN = Symbol("margin", "O", probability=False)
CELLS = ((1, 1), (1, 2), (2, 1), (2, 2))
FREQUENCY, T_SCORE, CHI_SQUARE, LLR, PMI = "frequency", "t-score", "chi-square", "llr", "pmi"
SYMBOLS = {
    FREQUENCY: Symbol("frequency", "f", probability=False),
    T_SCORE: Symbol("t_score", "t", probability=False),
    CHI_SQUARE: Symbol("chi_square", "χ²", probability=False),
    LLR: Symbol("llr", "L", probability=False),
    PMI: Symbol("pmi", "MI", probability=False),
}
CAPTIONS = {
    FREQUENCY: mark("How often the pair occurs. Frequent words make frequent pairs, related or not."),
    T_SCORE: mark("The t-score: the lead over what chance would give, in standard deviations."),
    CHI_SQUARE: mark("χ² adds up how far each cell is from what independence would give."),
    LLR: mark("The log-likelihood ratio: how much better dependence explains the table."),
    PMI: mark("PMI: how many doublings above chance, however little evidence there is."),
}


def scores(measure: str, both: Floats, first: Floats, second: Floats, n: float) -> Floats:
    """For pairs that occur: O₁₁, the margins O₁₋ and O₋₁, and the total."""
    expected = first * second / n
    found: Floats = both
    if measure == T_SCORE:
        found = (both - expected) / np.sqrt(both)
    elif measure == PMI:
        found = np.log2(both * n / (first * second))
    elif measure == CHI_SQUARE:
        margins = first * second * ((n - first) * (n - second))
        found = n * (both * n - first * second) ** 2 / np.maximum(margins, 1)
    elif measure == LLR:
        # Every cell is off by the same amount, and log1p keeps that from drowning in the large cell.
        lead, found = (both * n - first * second) / n, np.zeros(len(both))
        for row, column, sign in (
            (first, second, 1),
            (first, n - second, -1),
            (n - first, second, -1),
            (n - first, n - second, 1),
        ):
            cell = row * column / n
            observed = np.rint(cell + sign * lead)
            change = np.divide(sign * lead, cell, out=np.zeros(len(both)), where=observed > 0)
            found += observed * np.log1p(change) * (2 / np.log(2))
    return found


@dataclass(frozen=True)
class Contingency:
    counts: Sequence[Sequence[int]]
    pair: tuple[str, ...] = ()
    """The words, where the numbers of several tables stand side by side."""

    def observed(self, i: int, j: int) -> Ref:
        """0 for a row or a column means all of them."""
        count = sum(self.counts[row - 1][column - 1] for row, column in CELLS if i in (0, row) and j in (0, column))
        index = [f"{i or '–'}{j or '–'}"]
        return Ref.exactly((OBSERVED if i and j else _MARGIN)(*self.pair, index=index), count)

    def expectation(self, i: int, j: int) -> Expression:
        return ratio(product(self.observed(i, 0), self.observed(0, j)), self.observed(0, 0))

    def expected(self, i: int, j: int) -> Ref:
        row, column, n = (int(self.observed(*cell).number) for cell in ((i, 0), (0, j), (0, 0)))
        return Ref.exactly(EXPECTED(*self.pair, index=[f"{i}{j}"]), Fraction(row * column, n))

    def sum_over_cells(self, term: Callable[[Ref, Ref], Expression], needs: Callable[[int, int], Ref]) -> Expression:
        """A cell in which `needs` is 0 adds nothing."""
        terms = [Term(f"{i}{j}", term(self.observed(i, j), self.expected(i, j))) for i, j in CELLS if needs(i, j).value]
        return total("ij", term(Ref(OBSERVED(index=["ij"])), Ref(EXPECTED(index=["ij"]))), terms)

    def formula(self, measure: str) -> Expression:
        observed, expected = self.observed(1, 1), self.expected(1, 1)
        if measure == CHI_SQUARE:
            return self.sum_over_cells(deviation, self.expected)
        if measure == LLR:
            return self.sum_over_cells(
                lambda o, e: product(Constant(2), o, apply(Operator.LOG2, ratio(o, e))), self.observed
            )
        if measure == T_SCORE:
            return ratio(minus(observed, expected), apply(Operator.ROOT, observed))
        return apply(Operator.LOG2, ratio(observed, expected)) if measure == PMI else observed

    def caption(self, measure: str) -> Caption:
        if measure in (T_SCORE, PMI) and not self.counts[0][0]:
            return Caption(mark("The pair never occurs, so O₁₁ is 0, and this measure has no finite value."))
        return Caption(CAPTIONS[measure])


def deviation(observed: Ref, expected: Ref) -> Expression:
    return ratio(power(minus(observed, expected), Constant(2)), expected)
