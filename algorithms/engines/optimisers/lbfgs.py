"""Climbing the penalised log-likelihood with SciPy's L-BFGS, and telling whether the top was reached."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, minimize
from threadpoolctl import threadpool_limits

from algorithms.engines.arrays import Floats, denoised
from algorithms.engines.optimisers.examples import Examples

_REMEMBERED_STEPS = 6
_NO_LIMIT = 10**9
# Features whose values have a size between these two, as counts do, need no rescaling.
_SMALLEST_ORDINARY = 0.1
_LARGEST_ORDINARY = 10.0

Listener = Callable[[Floats, Floats], bool]
"""It hears the weights after each iteration with the examples' log probabilities, and says whether to go on."""


class _Tolerance(NamedTuple):
    """When L-BFGS stops, and whether that counts as success."""

    gain: float
    """L-BFGS stops when an iteration gains less than this share of the loss."""
    slope: float
    """It also stops when no slope is steeper than this."""
    accepted_slope: float
    """Where it stops counts as the optimum if no slope is steeper than this share of the loss."""


_USUAL = _Tolerance(gain=2.220446049250313e-09, slope=1e-5, accepted_slope=1e-3)
_STRICT = _Tolerance(gain=0, slope=1e-9, accepted_slope=1e-5)
"""In a long, narrow valley the gains are small far from the optimum, so they are no reason to stop."""


def feature_scales(examples: Examples, l2: float) -> Floats:
    """For each cue, the unit in which L-BFGS measures its values: their own size, unless that is an ordinary one.

    A price of 100,000 beside a count of 1 would make the one weight 10¹⁰ times as steep as the other.
    """
    sizes = np.maximum(examples.value_sizes, min(np.sqrt(l2), 1))  # The penalty alone makes a weight this steep.
    is_ordinary = (sizes == 0) | ((sizes >= _SMALLEST_ORDINARY) & (sizes <= _LARGEST_ORDINARY))
    return np.where(is_ordinary, 1.0, sizes)


class Lbfgs:
    """SciPy minimises, so it gets the loss: the penalty less the log-likelihood.

    Its point has each weight times that feature's scale. |θ| has no slope at 0, so under L1 the point has two parts,
    which are bounded below by 0 and whose difference is the weight.
    """

    def __init__(self, examples: Examples, start: Floats, l1: float, l2: float) -> None:
        self._examples = examples
        self._l1 = l1
        self._l2 = l2
        self._free = np.flatnonzero(examples.free)
        self._matrix = start.copy()
        scales = feature_scales(examples, l2)
        self._is_rescaled = bool((scales != 1).any())
        self._scales = scales[self._free // start.shape[1]]
        self._weights = start.take(self._free)
        self._counts = examples.counts(start, None)
        self._observed = self._counts.observed.take(self._free)
        self._seen = np.flatnonzero(self._observed)
        self._has_counted = False
        self._is_interrupted = False

    def climb(self, listener: Listener) -> bool:
        """Go on until the listener has had enough or nothing is gained. Returns whether that is the optimum."""
        goes_on = listener(self._weights, self._counts.logs)
        if not len(self._free):
            return True
        if not goes_on:
            return False
        point = self._weights * self._scales
        if self._l1:
            point = np.concatenate([np.maximum(point, 0), np.maximum(-point, 0)])
        first_tolerance = _STRICT if self._is_rescaled else _USUAL
        for tolerance in (first_tolerance, _STRICT):
            point, is_level = self._descend(point, tolerance, listener)
            if is_level or self._is_interrupted:
                break
        return is_level

    def _descend(self, point: Floats, tolerance: _Tolerance, listener: Listener) -> tuple[Floats, bool]:
        """Where one run of L-BFGS ends, and whether the loss is level there."""

        def after_iteration(_: Floats) -> None:
            goes_on = listener(self._weights, self._counts.logs)
            if not goes_on:
                self._is_interrupted = True
                raise StopIteration

        options = {
            "maxcor": _REMEMBERED_STEPS,
            "ftol": tolerance.gain,
            "gtol": tolerance.slope,
            "maxiter": _NO_LIMIT,
            "maxfun": _NO_LIMIT,
        }
        bounds = Bounds(0, np.inf) if self._l1 else None
        # NumPy and SciPy each have a pool of threads, and taking turns, they spin against each other.
        with threadpool_limits(1):
            end = minimize(
                self._loss, point, jac=True, method="L-BFGS-B", bounds=bounds, callback=after_iteration, options=options
            )
        # At its bound, a part cannot follow a slope that leads below 0.
        slopes = np.minimum(end.x, end.jac) if self._l1 else end.jac
        return end.x, bool(np.abs(slopes).max() <= tolerance.accepted_slope * max(end.fun, 1))

    def _loss(self, point: Floats) -> tuple[float, Floats]:
        """The loss at a point, and its slopes."""
        parts = point.reshape(-1, len(self._free)) / self._scales
        weights = denoised(parts[0] - parts[1], parts[0]) if self._l1 else parts[0]
        if self._has_counted:  # The first point is the start, whose counts are at hand.
            self._weights = weights
            self._matrix.reshape(-1)[self._free] = weights
            self._counts = self._examples.counts(self._matrix, None)
        self._has_counted = True
        slopes = self._counts.expected.take(self._free) - self._observed
        slopes[self._seen] = denoised(slopes[self._seen], self._observed[self._seen])
        slopes += self._l2 * weights
        loss = self._l2 / 2 * np.einsum("i,i", weights, weights) - self._counts.logs.sum()
        if not self._l1:
            return float(loss), slopes / self._scales
        both_slopes = np.stack([self._l1 + slopes, self._l1 - slopes]) / self._scales
        return float(loss + self._l1 * parts.sum()), both_slopes.ravel()
