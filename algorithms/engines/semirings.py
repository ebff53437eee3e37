"""What "plus" and "times" mean in a chart. One recurrence then gives the best parse, the total, or the count."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from algorithms.engines.arrays import INFINITE, Floats
from algorithms.progress import Task, report

Values = NDArray[Any]
_ONE = 1e-12
"""A cycle whose probability is this close to 1 does not converge."""


@dataclass(frozen=True, eq=False)
class Semiring:
    zero: Any
    one: Any
    plus: np.ufunc
    times: np.ufunc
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


def _geometric(log: float) -> float:
    return INFINITE if log > -_ONE else -math.log(-math.expm1(log))


VITERBI = Semiring(-np.inf, 0.0, np.maximum, np.add, np.copy, lambda log: INFINITE if log > _ONE else 0.0)
INSIDE = Semiring(-np.inf, 0.0, np.logaddexp, np.add, np.copy, _geometric)
COUNTING = Semiring(-np.inf, 0.0, np.logaddexp, np.add, lambda logs: np.where(logs > -np.inf, 0.0, logs), _geometric)
"""The logarithm of the number of analyses."""
WHOLE = Semiring(
    0, 1, np.add, np.multiply, lambda logs: (logs > -np.inf).astype(int).astype(object), lambda _: 1, object
)
"""That number itself, of any length. It has no infinity, so it must be given no cycles."""
