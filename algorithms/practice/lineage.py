"""A question's step with the earlier ones that it rests on, so that it can be worked out again differently."""

from collections.abc import Mapping, Sequence
from decimal import Decimal, DecimalException
from functools import cached_property
from typing import NamedTuple

from algorithms.practice.questions import SHORT_RUN, Question
from algorithms.practice.slips.habits import Habit
from algorithms.steps.calculation import number_of
from algorithms.steps.expressions import Expression, Ref, leaves
from algorithms.steps.quantities import Quantity
from algorithms.steps.rewriting import size_of, substituted, written_out
from algorithms.steps.runs import Run, Step
from algorithms.steps.values import Value

Values = Mapping[Quantity, Value]

_MOST_NUMBERS = 600
_MOST_EARLIER_NUMBERS = 4000
_MOST_NESTED_RUNS = 12


class Earlier(NamedTuple):
    """A step that the question rests on."""

    step: Step
    expression: Expression
    """The step's expression, written out."""


def finite_value(expression: Expression) -> Decimal | None:
    """What an expression comes to, or None if that is infinite or undefined."""
    try:
        value = number_of(expression)
    except (DecimalException, ValueError):
        return None
    return value if value.is_finite() else None


class Lineage:
    """Works a question's step out again, from other numbers or with some habits."""

    def __init__(self, question: Question) -> None:
        self.question = question
        step = question.step
        is_small = size_of(step.expression, _MOST_NUMBERS) <= _MOST_NUMBERS
        self.expression = written_out(step.expression) if is_small else step.ref

    @cached_property
    def earlier(self) -> list[Earlier]:
        """The earlier steps, each after those that it uses, with those of short nested runs. Too many count as none."""
        run = self.question.run
        if run.slow:
            return []
        steps = _steps_behind(self.expression, run, self.question.index)
        expressions = [self.expression, *(earlier.expression for earlier in steps)]
        computed = {ref.quantity: ref for part in expressions for ref in leaves(part) if ref.exact is None}
        elsewhere = [ref for ref in computed.values() if run.find(ref.quantity) is None]
        if len(elsewhere) > _MOST_NESTED_RUNS:
            return steps
        nested = [earlier for ref in elsewhere for earlier in _nested_steps(ref, run)]
        return [*nested, *steps]

    def carried(self, answers: Values, habits: Sequence[Habit] = ()) -> dict[Quantity, Value]:
        """The numbers that the student has given, and what the earlier steps make of them, perhaps with some habits."""
        values = {quantity: value for quantity, value in answers.items() if quantity != self.question.step.quantity}
        if not values and not habits:
            return values
        for step, right in self.earlier:
            if step.quantity in values:
                continue
            expression = substituted(right, values)
            for habit in habits:
                expression = habit(expression, step)
            if expression != right and (number := finite_value(expression)) is not None:
                values[step.quantity] = number
        return values

    def with_numbers(self, answers: Values, habits: Sequence[Habit] = ()) -> Expression:
        """The step's expression with the numbers that are `carried` into it."""
        return substituted(self.expression, self.carried(answers, habits))

    def value(self, answers: Values) -> Decimal | None:
        return finite_value(self.with_numbers(answers))


def _steps_behind(expression: Expression, run: Run, before: int) -> list[Earlier]:
    """The steps before an index that an expression rests on, directly or not, in the order of the run."""
    steps: dict[int, Earlier] = {}
    pending = [expression]
    size = 0
    while pending:
        for ref in leaves(pending.pop()):
            index = run.find(ref.quantity)
            if index is None or index >= before or index in steps:
                continue
            step = run[index]
            if step.system or not isinstance(step.value, Decimal):
                continue
            size += size_of(step.expression, _MOST_EARLIER_NUMBERS)
            if size > _MOST_EARLIER_NUMBERS:
                return []
            steps[index] = Earlier(step, written_out(step.expression))
            pending.append(steps[index].expression)
    return [steps[index] for index in sorted(steps)]


def _nested_steps(ref: Ref, run: Run) -> list[Earlier]:
    """A nested run that renames its result has names that mean something else outside it, and is not entered."""
    if not isinstance(ref.value, Decimal) or run.inner_name(ref.quantity) != ref.quantity:
        return []
    inner = run.explain(ref.quantity)
    if inner is None or inner.slow or len(inner) > SHORT_RUN:
        return []
    return _steps_behind(ref, inner, len(inner))
