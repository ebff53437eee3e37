"""The functions that expressions apply to a `Decimal`, without overflow or underflow."""

import math
from decimal import Decimal, localcontext
from functools import lru_cache

from algorithms.steps.values import WIDE, from_log

_LN2 = WIDE.ln(2)
_TWO_PI = Decimal("6.283185307179586476925286766559005768394")
_MULTIPLIED_OUT = 300


def log2(x: Decimal) -> Decimal:
    return x.ln() / _LN2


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
