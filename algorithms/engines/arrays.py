"""Arithmetic on arrays of probabilities and of their logarithms, which all engines share."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
TIE = 1e-10
"""Scores that agree to this relative precision are tied."""
FLOAT_NOISE = 1e-12
"""What a kernel's rounding may leave of an exact 0, relative to the numbers that cancelled."""
INFINITE = 1e100
"""Stands for the logarithm of a sum that has no end. Unlike the float ∞, it gives 0 when multiplied by 0."""


def is_infinite(log: float) -> bool:
    return bool(log > INFINITE / 2)


def logs(values: Floats) -> Floats:
    """The natural logarithms, and −∞ for 0."""
    with np.errstate(divide="ignore"):
        return np.log(values)


def denoised(result: ArrayLike, size: ArrayLike) -> Floats:
    """Sums or differences, with 0 where one is no more than the rounding of its terms, which have that `size`."""
    return np.where(np.abs(result) < FLOAT_NOISE * np.abs(size), 0.0, result)


def difference(left: float, right: float) -> float:
    """left − right, and exactly 0 where the two differ only by rounding.

    >>> 0.1 * 3 - 0.3, difference(0.1 * 3, 0.3)
    (5.551115123125783e-17, 0.0)
    """
    return 0.0 if math.isclose(left, right, rel_tol=FLOAT_NOISE) else left - right


def signed_total(terms: ArrayLike) -> float:
    """The sum of terms that may cancel, and exactly 0 where they do."""
    return float(denoised(np.sum(terms), np.sum(np.abs(terms))))


def denoised_log(log: float) -> float:
    """A logarithm, and exactly 0 for that of a probability which is 1 but for rounding."""
    return 0.0 if abs(log) < FLOAT_NOISE else float(log)


def log_sum(scores: Floats, axis: int = -1) -> Floats:
    """ln Σ exp(scores) along an axis, without underflow; −∞ for an empty sum."""
    top = np.max(scores, axis=axis, keepdims=True, initial=-1e300)
    total: Floats = logs(np.exp(scores - top).sum(axis=axis)) + top.squeeze(axis)
    return total


def tied_best(scores: Floats) -> NDArray[np.bool_]:
    """Which log scores along the last axis are the best, ties included. Probability 0 never is.

    >>> tied_best(np.log([0.1 * 3, 0.3, 0.2]))
    array([ True,  True, False])
    """
    top = np.max(scores, axis=-1, keepdims=True, initial=-1e300)
    # Far from 0 a float cannot resolve TIE, so the margin grows with the score's own rounding error.
    best: NDArray[np.bool_] = scores >= top - (TIE + 4e-15 * np.abs(top))
    return best


def distinct(numbers: Ints) -> Ints:
    """The different ones of a few numbers, in order. `np.unique` would load NumPy's masked arrays, which is slow.

    >>> distinct(np.array([2, 0, 2])).tolist()
    [0, 2]
    """
    return np.array(sorted(set(numbers.tolist())), dtype=numbers.dtype)
