"""Expressions with their sums written out, and with parts of them changed."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

from algorithms.steps.expressions import Constant, Expression, Operation, Operator, Over, Ref, operands
from algorithms.steps.quantities import Quantity
from algorithms.steps.values import Value

Change = Callable[[Expression], Expression]
_NEUTRAL = {Operator.PRODUCT: Constant(1), Operator.SUM: Constant(0)}


@dataclass(frozen=True, slots=True)
class Written(Operation):
    """A Σ, Π, max or min, written out term by term."""


def size_of(expression: Expression, most: int) -> int:
    """How many numbers it has. Counting stops once there are more than `most`."""
    if isinstance(expression, Ref | Constant):
        return 1
    if isinstance(expression, Over) and len(expression.terms) > most:
        return most + 1
    size = 0
    for part in operands(expression):
        size += size_of(part, most - size)
        if size > most:
            break
    return size


def written_out(expression: Expression) -> Expression:
    if isinstance(expression, Ref | Constant):
        return expression
    parts = tuple(map(written_out, operands(expression)))
    if isinstance(expression, Operation):
        return replace(expression, operands=parts)
    return parts[0] if len(parts) == 1 else Written(expression.operator, parts)


def parts_of(expression: Expression) -> Iterator[Expression]:
    """The expression itself, and everything in it."""
    yield expression
    if isinstance(expression, Operation | Over):
        for part in operands(expression):
            yield from parts_of(part)


def rewritten(expression: Expression, change: Change) -> Expression:
    """A written-out expression with every part changed, from the leaves up. Factors of 1 and terms of 0 go."""
    if isinstance(expression, Operation):
        parts = [rewritten(part, change) for part in expression.operands]
        neutral = _NEUTRAL.get(expression.operator)
        if neutral and not isinstance(expression, Written):
            parts = [part for part in parts if part != neutral] or [neutral]
            if len(parts) == 1:
                return parts[0]
        expression = replace(expression, operands=tuple(parts))
    return change(expression)


def substituted(expression: Expression, values: Mapping[Quantity, Value]) -> Expression:
    def change(part: Expression) -> Expression:
        return Ref(part.quantity, values[part.quantity]) if isinstance(part, Ref) and part.quantity in values else part

    return rewritten(expression, change) if values else expression


def one_changed(expression: Expression, changes: Callable[[Operation], Iterator[Expression]]) -> Iterator[Expression]:
    """Each way to change one operation. The terms of a Σ, Π, max or min are all alike, and are not entered."""
    if isinstance(expression, Operation):
        yield from changes(expression)
        for place, part in enumerate(() if isinstance(expression, Written) else expression.operands):
            for new in one_changed(part, changes):
                parts = expression.operands
                yield replace(expression, operands=(*parts[:place], new, *parts[place + 1 :]))
