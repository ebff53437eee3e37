"""What a calculation comes to if its rounded numbers are taken for the numbers that they were rounded from.

1 − 0.167 − 0.5 comes to 0.333. But the run has the number 1/6, which 0.167 stands for, and so it also comes to 1/3.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from typing import NamedTuple

from algorithms.practice.answers.calculations import Calculation
from algorithms.practice.answers.readings import Reading
from algorithms.steps.values import WIDE, ZERO

_MOST_COMBINATIONS = 32
_MOST_CANDIDATES = 3
_MOST_LITERALS = 100
_DIGITS_OF_A_COUNT = 4
"""A whole number of up to so many digits is exact, unless it is a rounding of a number of the run."""


class Operand(NamedTuple):
    """A number of the step's own formula, without its sign."""

    value: Decimal
    printed: Decimal
    """The number as the screen rounds it."""


@dataclass(frozen=True)
class KnownNumbers:
    """The numbers that a student may have rounded, without their signs."""

    others: Sequence[Decimal] = ()
    operands: Sequence[Sequence[Operand]] = ()
    """In the order of the worked line: once as decimals, and once more if they may be shown as logarithms."""

    def candidates(self, literal: Reading) -> list[Decimal]:
        """The numbers that a typed number may stand for, the nearest first."""
        numbers = {number for number in self.others if _is_rounded_from(literal, number)}
        numbers |= {operand.value for line in self.operands for operand in line if _stands_for(literal, operand)}
        return sorted(numbers, key=lambda number: abs(number - literal.value))[:_MOST_CANDIDATES]


def _stands_for(literal: Reading, operand: Operand) -> bool:
    return literal.value == operand.printed or _is_rounded_from(literal, operand.value)


def _stands_roughly_for(literal: Reading, operand: Operand) -> bool:
    """Here even a decimal with one digit may be rounded: 0.2 for 1/6. But 0.2 for a plain 0.15 is another number."""
    needs_rounding = not Reading(operand.printed).fits(operand.value)
    is_rounded = literal.unit < 1 and 2 * abs(literal.value - operand.value) <= literal.unit
    return (needs_rounding and is_rounded) or _stands_for(literal, operand)


def _is_rounded_from(literal: Reading, number: Decimal) -> bool:
    """A single digit is taken for two, of which the last is a 0 that was dropped: 0.05 for 0.0501."""
    if literal.digits == 1:
        literal = replace(literal, digits=2, unit=literal.unit.scaleb(-1, WIDE))
    return literal.fits(number)


def results(calculation: Calculation, known: KnownNumbers) -> list[Reading]:
    """Everything that a calculation may be meant to come to. What it comes to as typed is the first."""
    literals = calculation.literals
    readings = [Reading(calculation.value(), from_rounded=any(literal.unit != 1 for literal in literals))]
    if len(literals) > _MOST_LITERALS:
        return readings
    with localcontext(WIDE):
        candidates = {literal: known.candidates(literal) for literal in dict.fromkeys(literals)}
        nearest = [candidates[literal][0] if candidates[literal] else literal.value for literal in literals]
        in_order = [_in_order(literals, operands, nearest, _stands_for) for operands in known.operands]
        for numbers in [*in_order, *_combinations(literals, candidates)]:
            with suppress(ArithmeticError):
                readings.append(Reading(calculation.value(numbers)))

        for operands in known.operands:
            with suppress(ArithmeticError):
                numbers = _in_order(literals, operands, nearest, _stands_roughly_for)
                if (value := calculation.value(numbers)) not in (reading.value for reading in readings):
                    readings.append(Reading(value, is_generous=True))

        # The run does not have every number that a student may calculate with.
        unknown = [not candidates[literal] for literal in literals]
        inexact = [not any(map(Reading(literal.value).fits, candidates[literal])) for literal in literals]
        as_typed = [literal.value for literal in literals]
        for numbers, loose in ((nearest, unknown), (as_typed, inexact)):
            with suppress(ArithmeticError):
                readings.append(_with_margin(calculation, numbers, loose))
    return list(dict.fromkeys(readings))


def _in_order(
    literals: Sequence[Reading],
    operands: Sequence[Operand],
    nearest: Sequence[Decimal],
    stands_for: Callable[[Reading, Operand], bool],
) -> list[Decimal]:
    """Each literal takes the first operand that is still free. So two operands may be printed alike."""
    free = list(operands)
    numbers = []
    for literal, fallback in zip(literals, nearest, strict=True):
        operand = next((operand for operand in free if stands_for(literal, operand)), None)
        if operand is None:
            numbers.append(fallback)
        else:
            free.remove(operand)
            numbers.append(operand.value)
    return numbers


def _combinations(literals: Sequence[Reading], candidates: dict[Reading, list[Decimal]]) -> Iterator[list[Decimal]]:
    """Each literal as one of its candidates or as itself, and alike wherever it stands."""
    choices = [dict.fromkeys([*numbers, literal.value]) for literal, numbers in candidates.items()]
    for combination in itertools.islice(itertools.product(*choices), _MOST_COMBINATIONS):
        chosen = dict(zip(candidates, combination, strict=True))
        yield [chosen[literal] for literal in literals]


def _looks_rounded(literal: Reading) -> bool:
    if literal.unit == 1:
        return literal.digits > _DIGITS_OF_A_COUNT
    return literal.digits > 1


def _with_margin(calculation: Calculation, numbers: Sequence[Decimal], loose: Sequence[bool]) -> Reading:
    """The result, give or take what the rounding of the `loose` literals can do to it.

    The margin is never more than that of an answer with two digits, so that vague numbers gain nothing.
    """
    result = calculation.value(numbers)
    if not result or not result.is_finite():
        return Reading(result)
    margin = ZERO
    for place, literal in enumerate(calculation.literals):
        if loose[place] and _looks_rounded(literal):
            moved = list(numbers)
            moved[place] += literal.unit if literal.continues else literal.margin
            margin += abs(calculation.value(moved) - result)
    second_digit = Decimal(1).scaleb(result.adjusted() - 1)
    return Reading(result, unit=min(2 * margin, second_digit), is_generous=bool(margin))
