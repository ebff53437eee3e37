"""The values through which one typed number can be dragged, and how the rest of its row makes room."""

import math
from collections.abc import Callable, Mapping
from decimal import Context, Decimal
from fractions import Fraction
from typing import TypeVar

from algorithms.language import tr
from algorithms.problems.numbers import SUM_TOLERANCE, spell, total
from algorithms.steps.tables import Dial, Edits

Outcome = TypeVar("Outcome")

_PERCENT = Fraction(1, 100)
_DECADES_BELOW = 2
_MOST_DECADES = 8
_SMALL = Fraction(5, 100)
_MANTISSAS = (10, 11, 12, 13, 15, 16, 18, 20, 22, 25, 27, 30, 33, 36, 40, 45, 50, 55, 60, 65, 70, 75, 80, 90)
_LONGEST_DECIMAL = Context(prec=15)
_LARGEST_DENOMINATOR = 10**12
_WEIGHT_NOTCHES = 50
_LEAST_WEIGHT_REACH = 5


def making_room(row: Mapping[Outcome, Fraction], chosen: Outcome, value: Fraction) -> dict[Outcome, Fraction]:
    """Return the other numbers of a row, when the chosen one gets a new value. They keep their proportions.

    >>> tenth = Fraction(1, 10)
    >>> making_room({"a": 7 * tenth, "b": 2 * tenth, "c": tenth}, "a", tenth)
    {'b': Fraction(3, 5), 'c': Fraction(3, 10)}

    A row that sums to less than 1 is an excerpt, and its numbers give way only when the sum would pass 1.

    >>> making_room({"a": tenth, "b": 2 * tenth}, "a", 5 * tenth)
    {}
    """
    others = {outcome: share for outcome, share in row.items() if share and outcome != chosen}
    rest = total(others.values())
    excess = rest + row[chosen] - 1
    is_whole = abs(excess) <= SUM_TOLERANCE
    overflows = excess < 0 and rest + value > 1
    if not is_whole and not overflows:
        return {}
    return {outcome: share * (1 - value) / rest for outcome, share in others.items()}


def _spelt_like(example: str, value: Fraction) -> str:
    """Write a number exactly, so that the sum stays 1 and ties stay ties. It is a decimal if the example and it allow.

    >>> _spelt_like("0,5", Fraction(3, 20)), _spelt_like("1/2", Fraction(3, 20)), _spelt_like("0.5", Fraction(1, 3))
    ('0,15', '3/20', '1/3')
    """
    decimal = _LONGEST_DECIMAL.divide(Decimal(value.numerator), Decimal(value.denominator))
    is_fraction = "/" in example or decimal != value
    if is_fraction and value.denominator < _LARGEST_DENOMINATOR:
        return str(value)
    text = f"{decimal:f}"
    return text.replace(".", ",") if "," in example else text


def _probability_notches(value: Fraction) -> list[Fraction]:
    """Go in steps of 1 %. A small probability moves by factors, so that its own range can be reached."""
    if value == 0 or value >= _SMALL:
        return [step * _PERCENT for step in range(101)]
    lowest = math.floor(math.log10(value.numerator) - math.log10(value.denominator)) - _DECADES_BELOW
    decades = range(lowest, min(lowest + _MOST_DECADES, 0))
    return [mantissa * Fraction(10) ** (decade - 1) for decade in decades for mantissa in _MANTISSAS] + [Fraction(1)]


def probability_dial(
    row: Mapping[Outcome, Fraction],
    chosen: Outcome,
    spellings: str,
    write: Callable[[Mapping[Outcome, str]], Edits],
) -> Dial:
    """`spellings` has the row's numbers as they were typed, and `write` puts new spellings into the problem."""
    original = row[chosen]

    def edits(value: Fraction) -> Edits:
        if value == original:
            return write({})
        shares = {chosen: value, **making_room(row, chosen, value)}
        return write({outcome: _spelt_like(spellings, share) for outcome, share in shares.items()})

    return Dial(original, sorted({original, *_probability_notches(original)}), edits, _remark_on(row, chosen))


def _remark_on(row: Mapping[Outcome, Fraction], chosen: Outcome) -> str:
    if not any(share for outcome, share in row.items() if outcome != chosen):
        return tr("Its row has no other number that could make room.")
    excess = total(row.values()) - 1
    if abs(excess) <= SUM_TOLERANCE:
        return tr("The rest of the row makes room, so that it still sums to 1.")
    if excess < 0:
        return tr("The rest of the row stays, unless the sum would pass 1.")
    return tr("The rest of the row stays, since it does not sum to 1.")


def weight_dial(weight: Fraction, write: Callable[[str], Edits]) -> Dial:
    """A weight moves as far below 0 as above, and at least to twice its size."""
    reach = _LEAST_WEIGHT_REACH * max(1, math.ceil(2 * abs(weight) / _LEAST_WEIGHT_REACH))
    notches = (Fraction(step * reach, _WEIGHT_NOTCHES) for step in range(-_WEIGHT_NOTCHES, _WEIGHT_NOTCHES + 1))
    remark = tr("The other weights stay as they are.")
    return Dial(weight, sorted({weight, *notches}), lambda value: write(spell(value)), remark)
