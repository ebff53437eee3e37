"""The functions that expressions apply to a `Decimal`, without overflow or underflow."""

import math
from collections.abc import Sequence
from decimal import Decimal, localcontext
from functools import lru_cache

from algorithms.steps.values import WIDE, ZERO, from_log

_NOISE = Decimal("1e-20")
"""What rounding to the digits of `WIDE` may leave of an exact 0, relative to the numbers that cancelled."""
_LN2 = WIDE.ln(2)
_TWO_PI = Decimal("6.283185307179586476925286766559005768394")
_MULTIPLIED_OUT = 300


def denoised(result: Decimal, terms: Sequence[Decimal]) -> Decimal:
    """A sum or a difference; 0 if it is no more than the rounding of its terms."""
    return ZERO if result.is_finite() and terms and abs(result) < _NOISE * max(map(abs, terms)) else result


def log2(x: Decimal) -> Decimal:
    return ZERO if abs(x - 1) < _NOISE else x.ln() / _LN2


def erfc(x: Decimal) -> Decimal:
    """
    >>> f"{erfc(Decimal(100)):.3e}"
    '6.406e-4346'
    """
    if x < 25:
        return Decimal(math.erfc(x))
    from scipy.special import log_ndtr

    return from_log(math.log(2) + float(log_ndtr(-math.sqrt(2) * float(x))))


@lru_cache(maxsize=1024)
def factorial(n: Decimal) -> Decimal:
    """n!, by Stirling's series where n is large.

    >>> f"{factorial(Decimal(1000)):.15e}"
    '4.023872600770938e+2567'
    """
    if n <= _MULTIPLIED_OUT:
        return WIDE.create_decimal(math.factorial(int(n)))
    with localcontext(WIDE, prec=44):
        log = n * n.ln() - n + (_TWO_PI * n).ln() / 2 + 1 / (12 * n) - 1 / (360 * n**3) + 1 / (1260 * n**5)
        return WIDE.plus(log.exp())
