"""Which slips lead to a student's number."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal, DecimalException
from functools import cached_property
from typing import NamedTuple

from algorithms.practice.answers import Reading
from algorithms.practice.questions import Question
from algorithms.practice.slips import (
    DECIMAL_SHIFT,
    SLIPS,
    WRONG_BASE,
    Habit,
    Slip,
    faulty_factors,
    habits,
    single_slips,
)
from algorithms.steps.expressions import Expression, leaves, number_of
from algorithms.steps.quantities import Quantity
from algorithms.steps.rewriting import size_of, substituted, written_out
from algorithms.steps.runs import Step
from algorithms.steps.values import WIDE, Value

_MOST_NUMBERS, _MOST_EARLIER, _FARTHEST_SHIFT = 600, 4000, 6
Values = Mapping[Quantity, Value]


class Finding(NamedTuple):
    code: str
    value: Decimal | None = None
    """What the slip comes to, unrounded."""
    expression: Expression | None = None
    marked: Sequence[Quantity] = ()
    earlier: bool = False
    """Whether it takes the same slip in earlier steps too."""


def _number(expression: Expression) -> Decimal | None:
    try:
        return value if (value := number_of(expression)).is_finite() else None
    except DecimalException:
        return None


class Lineage:
    """A question's step with the earlier ones that it rests on, so that it can be worked out again differently."""

    def __init__(self, question: Question) -> None:
        self.question, self._step = question, question.step
        fits = size_of(self._step.expression, _MOST_NUMBERS) <= _MOST_NUMBERS
        self.expression = written_out(self._step.expression) if fits else self._step.ref

    @cached_property
    def _earlier(self) -> list[tuple[Step, Expression]]:
        """In their order; none if they are too many."""
        run, pending, size = self.question.run, [self.expression], 0
        found: dict[int, tuple[Step, Expression]] = {}
        while pending and not run.slow:
            for ref in leaves(pending.pop()):
                index = run.find(ref.quantity)
                if index is None or index >= self.question.index or index in found or (step := run[index]).system:
                    continue
                if (size := size + size_of(step.expression, _MOST_EARLIER)) > _MOST_EARLIER:
                    return []
                if isinstance(step.value, Decimal):
                    found[index] = step, written_out(step.expression)
                    pending.append(found[index][1])
        return [found[index] for index in sorted(found)]

    def carried(self, own: Values, habit: Habit | None = None) -> dict[Quantity, Value]:
        """The student's own numbers, and what the earlier steps make of them, perhaps with a habit."""
        values = {quantity: value for quantity, value in own.items() if quantity != self._step.quantity}
        for step, right in self._earlier if values or habit else ():
            if step.quantity not in values:
                expression = substituted(right, values)
                expression = habit(expression, step) if habit else expression
                if expression != right and (number := _number(expression)) is not None:
                    values[step.quantity] = number
        return values

    def value(self, own: Values) -> Decimal | None:
        return _number(substituted(self.expression, self.carried(own)))

    def _slips(self, own: Values) -> Iterator[tuple[Expression, Slip, bool]]:
        """Each with the expression that it spoils, and whether it was made earlier too."""
        base, step = substituted(self.expression, self.carried(own)), self._step
        yield from ((base, slip, False) for slip in single_slips(base, step, self.question.run))
        every = habits(self.question.tables)
        yield from ((base, Slip(code, habit(base, step)), False) for code, habit in every)
        for code, habit in every if self._earlier else ():
            if (spoilt := substituted(self.expression, self.carried(own, habit))) != base:
                yield spoilt, Slip(code, habit(spoilt, step)), True

    def findings(self, readings: Sequence[Reading], own: Values) -> list[Finding]:
        """One for each slip that gives the number, in the order of `SLIPS`."""
        found: dict[str, Finding] = {}
        for values in ({}, own) if own else ({},):
            unspoilt = self.value(values)
            for base, slip, earlier in self._slips(values):
                number = None if slip.code in found else _number(slip.expression)
                if number is not None and number != unspoilt and any(each.fits(number) for each in readings):
                    found[slip.code] = Finding(slip.code, number, slip.expression, faulty_factors(base, slip), earlier)
        right = self.question.ref.number
        for reading in readings:
            if reading.log:
                bases = (reading.times(WIDE.ln(base)) for base in (2, 10))
                found |= {WRONG_BASE: Finding(WRONG_BASE)} if any(each.fits(right) for each in bases) else {}
            elif right and any(reading.scaled(n).fits(right) for n in range(-_FARTHEST_SHIFT, _FARTHEST_SHIFT + 1)):
                found[DECIMAL_SHIFT] = Finding(DECIMAL_SHIFT)
        return [found[code] for code in SLIPS if code in found]
