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
_MOST_DECADES = 12
_MANTISSAS = (10, 12, 15, 20, 25, 30, 40, 50, 60, 80)
_ROUNDING = Context(prec=3)
_LONGEST_DECIMAL = Context(prec=60)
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


def _as_decimal(value: Fraction, context: Context) -> Decimal:
    return context.divide(Decimal(value.numerator), Decimal(value.denominator))


def _rounded(shares: Mapping[Outcome, Fraction]) -> Mapping[Outcome, Fraction]:
    """Round to three digits. The largest share takes up the difference, so that the sum stays exactly as it is."""
    if not shares:
        return shares
    rounded = {outcome: Fraction(_as_decimal(share, _ROUNDING)) for outcome, share in shares.items()}
    largest = max(shares, key=shares.__getitem__)
    rounded[largest] += total(shares.values()) - total(rounded.values())
    return rounded if rounded[largest] >= 0 else shares


def _spelt_like(example: str, value: Fraction) -> str:
    """Write a number as a fraction if the example has one, and otherwise with its decimal point or comma."""
    decimal = _as_decimal(value, _LONGEST_DECIMAL)
    if "/" in example or decimal != value:
        return str(value)
    text = f"{decimal:f}"
    return text.replace(".", ",") if "," in example else text


def _probability_notches(value: Fraction) -> list[Fraction]:
    """Go in steps of 1 %. A probability below that moves by factors, so that its own range can be reached."""
    if value == 0 or value >= _PERCENT:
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
        others: Mapping[Outcome, Fraction] = making_room(row, chosen, value)
        if "/" not in spellings:
            others = _rounded(others)
        shares = {chosen: value, **others}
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
