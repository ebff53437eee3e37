"""Measures of association: how far a contingency table is from independence. `association_run.py` has their run."""

from collections.abc import Callable
from typing import NamedTuple

from algorithms.counting.significance.contingency import CELLS, Contingency
from algorithms.language import mark
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Ref, erfc, log2, sqrt
from algorithms.steps.quantities import Symbol, figure


def chi_square(table: Contingency) -> Expression:
    """χ² = Σ (O − E)² / E. A cell in which nothing is expected adds nothing."""
    cells = [cell for cell in CELLS if table.expected(*cell).value]
    return table.sum(cells, lambda o, e: (o - e) ** 2 / e)


def chi_square_tail(statistic: Ref) -> Expression:
    """The p-value of χ² with one degree of freedom."""
    return erfc(sqrt(statistic / 2))


def log_likelihood_ratio(table: Contingency) -> Expression:
    """L = 2 · Σ O · log₂(O / E). A cell in which nothing is observed adds nothing."""
    cells = [cell for cell in CELLS if table.count(*cell)]
    return table.sum(cells, lambda o, e: 2 * o * log2(o / e))


def t_score(table: Contingency) -> Expression:
    """t = (O₁₁ − E₁₁) / √O₁₁."""
    return (table.observed(1, 1) - table.expected(1, 1)) / sqrt(table.observed(1, 1))


def pointwise_mutual_information(table: Contingency) -> Expression:
    """PMI = log₂(O₁₁ / E₁₁)."""
    return log2(table.observed(1, 1) / table.expected(1, 1))


def frequency(table: Contingency) -> Expression:
    """f = O₁₁."""
    return table.observed(1, 1)


class Measure(NamedTuple):
    """A measure of association, with what a reader is told about it."""

    symbol: Symbol
    formula: Callable[[Contingency], Expression]
    title: str
    about: str


FREQUENCY = "frequency"
T_SCORE = "t-score"
CHI_SQUARE = "chi-square"
LLR = "llr"
PMI = "pmi"
MEASURES = {
    FREQUENCY: Measure(
        figure("frequency", "f"),
        frequency,
        title=mark("frequency"),
        about=mark("How often the pair occurs. Frequent words make frequent pairs, related or not."),
    ),
    T_SCORE: Measure(
        figure("t_score", "t"),
        t_score,
        title=mark("t-score"),
        about=mark("The t-score: the lead over what chance would give, in standard deviations."),
    ),
    CHI_SQUARE: Measure(
        figure("chi_square", "χ²"),
        chi_square,
        title="χ²",
        about=mark("χ² adds up how far each cell is from what independence would give."),
    ),
    LLR: Measure(
        figure("llr", "L"),
        log_likelihood_ratio,
        title=mark("log-likelihood"),
        about=mark("The log-likelihood ratio: how much better dependence explains the table."),
    ),
    PMI: Measure(
        figure("pmi", "PMI"),
        pointwise_mutual_information,
        title=mark("PMI"),
        about=mark("PMI: how many doublings above chance, however little evidence there is."),
    ),
}
"""By their names in a problem file."""


def describe_measure(name: str, table: Contingency) -> Caption:
    if name in (T_SCORE, PMI) and not table.count(1, 1):
        return Caption(mark("The pair never occurs, so O₁₁ is 0, and this measure has no finite value."))
    return Caption(MEASURES[name].about)
