"""The measures of `association.py` for many pairs at once, to rank all the pairs of a text."""

import numpy as np

from algorithms.counting.significance.association import CHI_SQUARE, LLR, PMI, T_SCORE
from algorithms.engines.arrays import Floats


def scores(measure: str, both: Floats, first: Floats, second: Floats, n: float) -> Floats:
    """The score of each pair, from O₁₁, the margins O₁₋ and O₋₁, and the total. Every pair must occur."""
    values: Floats = both
    if measure == T_SCORE:
        values = (both - first * second / n) / np.sqrt(both)
    elif measure == PMI:
        values = np.log2(both * n / (first * second))
    elif measure == CHI_SQUARE:
        margins = first * second * ((n - first) * (n - second))
        values = n * (both * n - first * second) ** 2 / np.maximum(margins, 1)
    elif measure == LLR:
        values = _log_likelihood_ratios(both, first, second, n)
    return values


def _log_likelihood_ratios(both: Floats, first: Floats, second: Floats, n: float) -> Floats:
    """Every cell is off by the same amount, up or down. `log1p` keeps that from drowning in the large cell."""
    lead = (both * n - first * second) / n
    cells = ((first, second, 1), (first, n - second, -1), (n - first, second, -1), (n - first, n - second, 1))
    total = np.zeros(len(both))
    for row, column, sign in cells:
        expected = row * column / n
        observed = np.rint(expected + sign * lead)
        change = np.divide(sign * lead, expected, out=np.zeros(len(both)), where=observed > 0)
        total += observed * np.log1p(change) * (2 / np.log(2))
    return total
