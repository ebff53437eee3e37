"""The numbers of an expression by their part in it, and ways to take them out."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from algorithms.steps.expressions import Expression, Operation, Operator, Ref, leaves
from algorithms.steps.quantities import END
from algorithms.steps.rewriting import Change, Written

_FORGOTTEN = {
    "emission": "missing-emission",
    "factor": "missing-emission",
    "transition": "missing-transition",
    "rule": "missing-rule",
    "prior": "missing-prior",
    "discount": "missing-discount",
    "backoff": "missing-backoff",
    "l1": "missing-penalty",
    "l2": "missing-penalty",
}


def family(part: Expression) -> str:
    """The name of a quantity's symbol, such as "emission". Anything else has none."""
    return part.quantity.symbol.name if isinstance(part, Ref) else ""


def forgotten(ref: Ref) -> str:
    """The slip of leaving out this factor."""
    if family(ref) == "transition" and ref.quantity.arguments[:1] == (END,):
        return "missing-end"
    return _FORGOTTEN.get(family(ref).rpartition("_")[2], "missing-factor")


def without(operator: Operator, is_dropped: Callable[[Ref], bool]) -> Change:
    """A change that takes some operands out of each operation with this operator."""

    def change(part: Expression) -> Expression:
        if not isinstance(part, Operation) or part.operator is not operator or isinstance(part, Written):
            return part
        rest = tuple(operand for operand in part.operands if not (isinstance(operand, Ref) and is_dropped(operand)))
        return with_operands(part, rest) if rest else part

    return change


def with_operands(operation: Operation, operands: tuple[Expression, ...]) -> Expression:
    return operands[0] if len(operands) == 1 else replace(operation, operands=operands)


def gone(expression: Expression, faulty: Expression) -> list[Ref]:
    """The numbers of an expression that its faulty version lacks."""
    return list((Counter(leaves(expression)) - Counter(leaves(faulty))).elements())
