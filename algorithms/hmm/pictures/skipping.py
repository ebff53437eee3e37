"""Which cells and edges of a trellis matter, so that the player can pass over the others."""

import numpy as np

from algorithms.engines.arrays import Floats, Ints

LARGE_COLUMN = 4
"""Skipping is offered for a trellis with at least this many cells in some column."""


def best_place(logs: Floats) -> Ints:
    """Return the place of the first largest value, or no place if there are no values.

    >>> best_place(np.log([0.2, 0.001, 0.5])).tolist()
    [2]
    """
    return np.array([logs.argmax()]) if logs.size else np.arange(0)
