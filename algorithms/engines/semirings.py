"""What "plus" and "times" mean in a trellis or a chart.

One recurrence then gives the best path or parse, the probability of the sentence, or the number of its parses.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from algorithms.engines.arrays import INFINITE, Floats, log_sum
from algorithms.progress import Task, report

Values = NDArray[Any]
_ONE = 1e-12
"""A cycle whose probability is this close to 1 does not converge."""


@dataclass(frozen=True, eq=False)
class Semiring:
    """`plus` combines alternatives, and `times` the parts of one alternative."""

    zero: Any
    one: Any
    plus: np.ufunc
    times: np.ufunc
    total: Callable[[Values, int], Values]
    """`plus` over all the values along an axis."""
    weigh: Callable[[Floats], Values]
    """The rules' values, from their log probabilities."""
    star: Callable[[Any], Any]
    """1 + x + x² + …: going round a cycle any number of times."""
    dtype: type = np.float64

    def zeros(self, *shape: int) -> Values:
        return np.full(shape, self.zero, self.dtype)

    def bounded(self, values: Values) -> Values:
        """Infinity times infinity is the same infinity."""
        return values if self.dtype is object else np.minimum(values, INFINITE)

    def closure(self, matrix: Values) -> Values:
        """M + M² + M³ + …, exactly, by eliminating one node after the other.

        >>> np.exp(INSIDE.closure(np.log([[0.5]])))
        array([[1.]])
        """
        for via in range(len(matrix)):
            report(Task.PARSING, 0, 0)
            into = self.times(matrix[:, via, None], self.star(matrix[via, via]))
            matrix = self.bounded(self.plus(matrix, self.times(into, matrix[via])))
        return matrix


def _largest(logs: Floats, axis: int) -> Floats:
    largest: Floats = np.max(logs, axis=axis, initial=-np.inf)
    return largest


def _best_number_of_rounds(log: float) -> float:
    """The best way is not to go round a cycle at all, unless going round gains something."""
    return INFINITE if log > _ONE else 0.0


def _geometric_series(log: float) -> float:
    """The logarithm of 1 / (1 − x), from that of x."""
    return INFINITE if log > -_ONE else -math.log(-math.expm1(log))


VITERBI = Semiring(
    zero=-np.inf, one=0.0, plus=np.maximum, times=np.add, total=_largest, weigh=np.copy, star=_best_number_of_rounds
)
"""The logarithm of the probability of the best path or parse: δ."""
INSIDE = Semiring(
    zero=-np.inf, one=0.0, plus=np.logaddexp, times=np.add, total=log_sum, weigh=np.copy, star=_geometric_series
)
"""The logarithm of the sum over all paths or parses: α and β."""
COUNTING = replace(INSIDE, weigh=lambda logs: np.where(logs > -np.inf, 0.0, logs))
"""The logarithm of the number of analyses."""
WHOLE = Semiring(
    zero=0,
    one=1,
    plus=np.add,
    times=np.multiply,
    total=np.add.reduce,
    weigh=lambda logs: (logs > -np.inf).astype(int).astype(object),
    star=lambda _: 1,
    dtype=object,
)
"""That number itself, of any length. It has no infinity, so it must be given no cycles."""
