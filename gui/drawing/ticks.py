"""The numbers on an axis, written as the reader's language writes them."""

import math
from decimal import Decimal
from typing import NamedTuple

from algorithms.display.formats import MINUS, decimal_text, number_text
from gui.drawing.lettering import SMALLEST_TEXT

TICK_SIZE = SMALLEST_TEXT
_ROUNDING = 1e-9
_MOST_PLACES = 7
_LONGEST_NUMBER = 1e9
_LONGEST_POWER = 1e7
_ROOM_FOR_THREE = 3.4
"""Ticks at 1, 2 and 5 need as much room in a decade as this many evenly spaced ones."""


class Tick(NamedTuple):
    value: float
    text: str


def linear_ticks(low: float, high: float, most: int, whole: bool = False, percent: bool = False) -> list[Tick]:
    """Return about `most` round numbers between two bounds.

    >>> [tick.value for tick in linear_ticks(-34.3, -17.1, 5)]
    [-30.0, -25.0, -20.0]
    """
    least_step = max((high - low) / max(most, 1), 1 if whole else 0)
    power = 10.0 ** math.floor(math.log10(least_step))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least_step)
    places = max(0, -math.floor(math.log10(step) + _ROUNDING))
    values = [step * n for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
    if percent:
        return [Tick(value, _percent_text(value, places)) for value in values if 0 <= value <= 1 + _ROUNDING]
    return [Tick(value, _number_text(value, places, step)) for value in values]


def logarithmic_ticks(low: float, high: float, most: int) -> list[Tick]:
    """Return round numbers between 10 to the power of `low` and 10 to the power of `high`.

    >>> [tick.text for tick in logarithmic_ticks(0, 1.5, 8)]
    ['1', '2', '5', '10', '20']
    """
    decades = high - low
    if decades < 1:
        return linear_ticks(10**low, 10**high, most)
    factors = (1, 2, 5) if decades * _ROOM_FOR_THREE <= most else (1,)
    stride = math.ceil(decades / most)
    powers = [power for power in range(math.floor(low), math.ceil(high) + 1) if power % stride == 0]
    values = [factor * 10.0**power for power in powers for factor in factors]
    inside = [value for value in values if low - _ROUNDING <= math.log10(value) <= high + _ROUNDING]
    return [Tick(value, _power_text(value)) for value in inside]


def _percent_text(value: float, places: int) -> str:
    return number_text(value * 100, f".{max(places - 2, 0)}f") + " %"


def _number_text(value: float, places: int, step: float) -> str:
    if abs(value) < _LONGEST_NUMBER and places <= _MOST_PLACES:
        return number_text(value, f",.{places}f").replace("-", MINUS)
    # There must be enough digits to tell a tick from its neighbours.
    digits = max(4, len(str(round(abs(value) / step))) + 1)
    return decimal_text(Decimal(value), digits)


def _power_text(value: float) -> str:
    if 1 <= value < _LONGEST_POWER:
        return number_text(value, ",.0f")
    return decimal_text(Decimal(f"{value:.0e}"))
