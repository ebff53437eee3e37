"""Exact fractions for any run, by following its expressions back to the typed numbers and the counts."""

from collections.abc import Generator
from decimal import Decimal
from fractions import Fraction

from algorithms.steps.expressions import Constant, Expression, Operator, Over, Ref, combine, operands
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Run

MAX_DIGITS = 60
"""A fraction with a longer denominator is given up: nobody would read what is computed from it."""
_LIMIT = 10**MAX_DIGITS
_Walk = Generator[tuple[Run, Ref], Fraction | None, Fraction | None]


class Fractions:
    """The exact values of one run's quantities, found on demand and remembered."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._known: dict[tuple[Run, Quantity], Fraction | None] = {}

    def of(self, expression: Expression) -> Fraction | None:
        """The exact value, or None if there is none of a readable length."""
        # A chain of references is as long as the input, so the walks are stacked here and not by recursion.
        stack = [self._walk(self._run, expression)]
        answer: Fraction | None = None
        while stack:
            try:
                run, ref = stack[-1].send(answer)
            except StopIteration as finished:
                stack.pop()
                answer = finished.value
            else:
                stack.append(self._resolve(run, ref))
                answer = None
        return answer

    def _resolve(self, run: Run, ref: Ref) -> _Walk:
        key = (run, ref.quantity)
        if key not in self._known:
            origin = run.origin(ref.quantity)
            found = None
            if origin and origin[0].exact:
                found = yield from self._walk(origin[0], origin[0][origin[1]].expression)
            self._known[key] = found
        return self._known[key]

    def _walk(self, run: Run, expression: Expression) -> _Walk:
        if isinstance(expression, Constant):
            return Fraction(expression.value)
        if isinstance(expression, Ref):
            if expression.exact is not None or not isinstance(expression.value, Decimal):
                return expression.exact
            if expression.value == 0:
                return Fraction(0)
            return None if abs(expression.value.adjusted()) > MAX_DIGITS else (yield run, expression)
        if expression.operator in (Operator.ARGMAX, Operator.UNION):
            return None
        parts = operands(expression)
        if isinstance(expression, Over) and expression.operator is Operator.MAX:
            parts = (expression.terms[place].expression for place in expression.winners())
        values = []
        for part in parts:
            if (value := (yield from self._walk(run, part))) is None:
                return None
            values.append(value)
        result = combine(expression.operator, values, Fraction)
        return result if result.denominator < _LIMIT else None
