"""The numbers on an axis."""

import math
from decimal import Decimal

from algorithms.display.formats import decimal_text, number_text


def ticks(low: float, high: float, most: int, whole: bool = False) -> tuple[list[float], int]:
    """Round numbers between two bounds, and the decimal places that they need.

    >>> ticks(-34.3, -17.1, 5)
    ([-30.0, -25.0, -20.0], 0)
    """
    least = max((high - low) / max(most, 1), whole)
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
    found = [step * n for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return found, max(0, -math.floor(math.log10(step) + 1e-9))


def tick_text(value: float, places: int, percent: bool = False) -> str:
    if percent:
        return number_text(value * 100, f".{max(places - 2, 0)}f") + " %"
    return decimal_text(Decimal(value), 4) if abs(value) >= 1e9 or places > 7 else number_text(value, f",.{places}f")
