"""Which cells and edges of a trellis matter, so that the player can pass over the others."""

import math

import numpy as np

from algorithms.engines.arrays import Floats, Ints, log_sum

LARGE_COLUMN = 6
"""Skipping is offered for a trellis with at least this many cells in some column."""
_LEAST_LOG_SHARE = math.log(0.01)


def weighty(logs: Floats) -> Ints:
    """Return the places of the values that have at least 1 % of their sum, or else of the largest.

    >>> weighty(np.log([0.5, 0.001, 0.2])).tolist()
    [0, 2]
    """
    logs = logs.ravel()
    if not len(logs):
        return np.arange(0)
    matters = logs > log_sum(logs) + _LEAST_LOG_SHARE
    matters[logs.argmax()] = True
    return np.flatnonzero(matters)
