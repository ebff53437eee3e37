"""Exact fractions for any run, by following its expressions back to the typed numbers and the counts."""

import math
from collections.abc import Generator, Sequence
from decimal import Decimal
from fractions import Fraction

from algorithms.steps.calculation import combine
from algorithms.steps.expressions import CHOOSING, LABELLING, Constant, Expression, Operator, Over, Ref, operands
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Run, Step

MAX_DIGITS = 60
"""A fraction with a longer denominator is given up: nobody would read what is computed from it."""
_LIMIT = 10**MAX_DIGITS
_MOST_FACTORS = 200
_Walk = Generator[tuple[Run, Ref], Fraction | None, Fraction | None]
"""A walk through one expression. It yields each quantity that it needs, and is sent that quantity's exact value."""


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
            exact = None
            if origin and origin[0].exact:
                step = origin[0][origin[1]]
                if step.system:
                    yield from self._solve(origin[0], step.system)
                    exact = self._known[origin[0], ref.quantity]
                else:
                    exact = yield from self._walk(origin[0], step.expression)
            self._known[key] = exact
        return self._known[key]

    def _solve(self, run: Run, system: Sequence[Step]) -> _Walk:
        """Take the equations for linear, which those of a unary cycle are, and keep a solution that proves right."""
        keys = [(run, step.quantity) for step in system]
        size = len(system)
        if keys[0] in self._known:
            return None
        points = [[Fraction(row == column) for column in range(size)] for row in range(-1, size)]
        images: list[list[Fraction]] = []
        while len(images) < len(points):
            self._known.update(zip(keys, points[len(images)], strict=True))
            image = []
            for step in system:
                image.append((yield from self._walk(run, step.expression)))
            if None in image:
                break
            images.append([value for value in image if value is not None])
            if len(images) == size + 1 and (fixed := _fixed_point(images[0], images[1:])):
                points.append(fixed)
        right = len(images) > size + 1 and images[-1] == points[-1]
        right = right and all(
            abs(x - Fraction(s.ref.number)) <= x / 10**6 for x, s in zip(images[-1], system, strict=True)
        )
        self._known.update(zip(keys, points[-1] if right else [None] * size, strict=True))
        return None

    def _walk(self, run: Run, expression: Expression) -> _Walk:
        if isinstance(expression, Constant):
            return Fraction(expression.value)
        if isinstance(expression, Ref):
            if expression.exact is not None or not isinstance(expression.value, Decimal):
                return expression.exact
            if expression.value == 0 or expression.value.is_infinite():
                return None if expression.value else Fraction(0)
            if abs(expression.value.adjusted()) > MAX_DIGITS:
                return None
            return (yield run, expression)
        if expression.operator in (*LABELLING, Operator.UNION, Operator.EXP, Operator.LN, Operator.ERFC):
            return None
        parts = operands(expression)
        if isinstance(expression, Over) and expression.operator in CHOOSING:
            parts = (expression.terms[place].expression for place in expression.winners())
        values = []
        for part in parts:
            value = yield from self._walk(run, part)
            if value is None:
                return None
            values.append(value)
        result = _exactly(expression.operator, values)
        return result if result is not None and result.denominator < _LIMIT else None


def _exactly(operator: Operator, values: list[Fraction]) -> Fraction | None:
    """An operator's result, where that is a fraction and no long one.

    >>> _exactly(Operator.BITS, [Fraction(1, 8)]), _exactly(Operator.BITS, [Fraction(1, 6)])
    (Fraction(3, 1), None)
    """
    match operator, values:
        case Operator.LOG2 | Operator.BITS, [x]:
            log = x.numerator.bit_length() - x.denominator.bit_length()
            return Fraction(log if operator is Operator.LOG2 else -log) if Fraction(2) ** log == x else None
        case Operator.ROOT, [x]:
            root = Fraction(math.isqrt(abs(x.numerator)), math.isqrt(x.denominator))
            return root if root * root == x else None
        case Operator.FACTORIAL, [n]:
            return Fraction(math.factorial(int(n))) if n <= _MOST_FACTORS else None
        case Operator.BINOMIAL, [n, k]:
            return Fraction(math.comb(int(n), int(k))) if 0 <= k <= n <= _MOST_FACTORS else None
        case Operator.POWER, [_, exponent] if exponent.denominator > 1 or not 0 <= exponent <= _MOST_FACTORS:
            return None
        case Operator.RATIO, [_, 0]:
            return None
    return combine(operator, values, Fraction)


def _fixed_point(at_zero: list[Fraction], at_units: list[list[Fraction]]) -> list[Fraction] | None:
    """The x with x = F(x), for the linear F that has these values.

    >>> _fixed_point([Fraction(1, 2)], [[Fraction(3, 4)]])
    [Fraction(2, 3)]
    """
    rows = []
    for i, constant in enumerate(at_zero):
        slopes = [unit[i] - constant for unit in at_units]
        rows.append([int(i == j) - slope for j, slope in enumerate(slopes)] + [constant])
    for i in range(len(rows)):
        if not rows[i][i]:
            return None
        pivot = [entry / rows[i][i] for entry in rows[i]]
        rows = [
            pivot if k == i else [a - row[i] * b for a, b in zip(row, pivot, strict=True)] for k, row in enumerate(rows)
        ]
    return [row[-1] for row in rows]
