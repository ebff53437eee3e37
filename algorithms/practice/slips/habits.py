"""Habits: slips that a student may make in one step, or in every step alike."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from algorithms.practice.slips.factors import family, forgotten, with_operands, without
from algorithms.practice.slips.names import NOT_THE_SMALLEST, WRONG_BASE, WRONG_PREDECESSOR
from algorithms.practice.slips.operators import MIX_UPS
from algorithms.steps.calculation import number_of
from algorithms.steps.confusions import TOKENS
from algorithms.steps.expressions import (
    Constant,
    Expression,
    Operation,
    Operator,
    Ref,
    apply,
    exp,
    leaves,
    ln,
    minus,
    power,
    product,
    ratio,
)
from algorithms.steps.quantities import Role
from algorithms.steps.rewriting import Change, Written, rewritten, substituted, written_out
from algorithms.steps.runs import Step
from algorithms.steps.tables import Table

Habit = Callable[[Expression, Step], Expression]
"""From a step's written-out expression to the one that the student works out."""

_ZERO = Constant(0)
_ONE = Constant(1)
_TWO = Constant(2)
_TEN = Constant(10)
_COUNTS_OF_A_FEATURE = ("feature", "gold_count", "predicted_count")


def habits(steps: Iterable[Step], tables: Sequence[Table]) -> list[tuple[str, Habit]]:
    """The habits that may be at work in these steps, each with its code. The student reads the `tables`."""
    return [*_omissions(), *_confusions(steps), *_misreadings(tables), *_wrong_operations()]


def _omissions() -> Iterator[tuple[str, Habit]]:
    for code in ("missing-end", "missing-emission", "missing-rule", "missing-prior", "missing-backoff"):
        yield code, _replaced([code], lambda _: _ONE)
    yield "missing-transition", _replaced(["missing-transition", "missing-end"], lambda _: _ONE)
    yield "missing-transition", _replaced(["missing-transition"], lambda _: _ONE)
    yield "missing-rule", _dropped("missing-rule", Operator.PRODUCT)
    yield "missing-discount", _dropped("missing-discount", Operator.DIFFERENCE)
    yield "missing-discount", _replaced(["missing-discount"], lambda _: _ZERO)
    yield "missing-penalty", _replaced(["missing-penalty"], lambda _: _ZERO)
    yield "missing-count", _everywhere(_once)
    yield "missing-exp", _everywhere(_without_exp)
    yield "missing-mean", _without_mean
    yield "missing-term", _without_observed_value
    yield "not-normalised", _numerator


def _confusions(steps: Iterable[Step]) -> Iterator[tuple[str, Habit]]:
    """The slips that the steps themselves name."""
    codes = dict.fromkeys(confusion.slip for step in steps for confusion in step.confusions)
    for code in codes:
        yield code, partial(_confused, code, "")
    if TOKENS in codes:
        for count_of_types in ("continuations", "types"):
            yield TOKENS, partial(_confused, TOKENS, count_of_types)


def _misreadings(tables: Sequence[Table]) -> Iterator[tuple[str, Habit]]:
    yield "kl-reversed", _distributions_swapped
    yield "extra-emission", _replaced(["missing-emission"], lambda ref: product(ref, ref))
    yield "transposed", _mirrored(tables, lambda labels: labels[::-1])
    yield "transposed", _mirrored(tables, lambda labels: (*labels[-2::-1], labels[-1]))


def _wrong_operations() -> Iterator[tuple[str, Habit]]:
    for mix_up in MIX_UPS:
        yield mix_up.code, mix_up.made_in
    yield "product-for-sum", _scores_multiplied
    yield WRONG_PREDECESSOR, _everywhere(partial(_greedy, Operator.MAX))
    yield NOT_THE_SMALLEST, _everywhere(partial(_greedy, Operator.MIN))
    yield WRONG_BASE, _rebased(ln, exp)
    yield WRONG_BASE, _rebased(partial(apply, Operator.LOG2), partial(power, _TWO))
    yield WRONG_BASE, _rebased(lambda number: ratio(ln(number), ln(_TEN)), partial(power, _TEN))


def _everywhere(change: Change) -> Habit:
    return lambda expression, _: rewritten(expression, change)


def _replaced(codes: Sequence[str], new: Callable[[Ref], Expression]) -> Habit:
    """A habit that replaces the factors whose omission has one of these codes."""
    return _everywhere(lambda part: new(part) if isinstance(part, Ref) and forgotten(part) in codes else part)


def _dropped(code: str, operator: Operator) -> Habit:
    """A habit that takes the operands whose omission has this code out of each operation with this operator."""
    return _everywhere(without(operator, lambda ref: forgotten(ref) == code))


def _once(part: Expression) -> Expression:
    """Take a feature once, however often it occurs."""
    if isinstance(part, Ref) and family(part) in _COUNTS_OF_A_FEATURE:
        is_repeated = part.number > 1 and part.number == part.number.to_integral_value()
        return _ONE if is_repeated else part
    return part


def _without_exp(part: Expression) -> Expression:
    if isinstance(part, Operation) and part.operator is Operator.EXP:
        return part.operands[0]
    return part


def _without_mean(expression: Expression, step: Step) -> Expression:
    """Both formulas for the variance give E(X²) if the mean is taken as 0."""
    if family(step.ref) not in ("spread", "shortcut"):
        return expression
    return rewritten(expression, lambda part: _ZERO if family(part) == "expectation" else part)


def _without_observed_value(expression: Expression, step: Step) -> Expression:
    """Take P(R > k) for P(R ≥ k)."""
    if family(step.ref) not in ("at_least", "at_most") or not isinstance(expression, Written):
        return expression
    bound = step.quantity.arguments
    rest = [term for term in expression.operands if not (isinstance(term, Ref) and term.quantity.arguments == bound)]
    return with_operands(expression, tuple(rest))


def _numerator(expression: Expression, step: Step) -> Expression:
    """Do not divide a posterior by the total."""
    is_share = family(step.ref) in ("gamma", "posterior")
    if is_share and isinstance(expression, Operation) and expression.operator is Operator.RATIO:
        return expression.operands[0]
    return expression


def _confused(code: str, only: str, expression: Expression, step: Step) -> Expression:
    """Make the step's confusions of one code. With `only`, just the quantities of that family are mistaken."""
    instead = {
        confusion.quantity: _with_numbers_of(expression, confusion.instead)
        for confusion in step.confusions
        if confusion.slip == code and confusion.quantity.symbol.name.endswith(only)
    }
    if not instead:
        return expression
    if step.quantity in instead:
        return instead[step.quantity]
    return rewritten(expression, lambda part: instead.get(part.quantity, part) if isinstance(part, Ref) else part)


def _with_numbers_of(expression: Expression, instead: Expression) -> Expression:
    """A faulty formula goes on with the same numbers as the expression, which may be the student's."""
    if isinstance(instead, Ref):
        return instead
    return substituted(written_out(instead), {ref.quantity: ref.value for ref in leaves(expression)})


def _distributions_swapped(expression: Expression, _: Step) -> Expression:
    """Take q(x) for p(x), and p(x) for q(x)."""
    by_name = {(family(ref), ref.quantity.arguments): ref for ref in leaves(expression)}
    other = {"p": "q", "q": "p"}

    def change(part: Expression) -> Expression:
        if isinstance(part, Ref) and family(part) in other:
            return by_name.get((other[family(part)], part.quantity.arguments), part)
        return part

    return rewritten(expression, change)


def _mirrored(tables: Sequence[Table], turn: Callable[[Sequence[str]], Sequence[str]]) -> Habit:
    """A habit that looks numbers up with the labels of their row and column in another order."""

    def change(part: Expression) -> Expression:
        if not isinstance(part, Ref) or part.quantity.symbol.role is Role.EMISSION:
            return part
        for table in tables:
            if place := table.locate(part.quantity):
                *row, column = turn((*table.rows[place[0]], table.columns[place[1]]))
                if tuple(row) in table.rows and column in table.columns:
                    return table.ref(tuple(row), column)
        return part

    return _everywhere(change)


def _scores_multiplied(expression: Expression, step: Step) -> Expression:
    """Multiply a CRF's scores as in an HMM. Such a student begins with 1, and not with the start's score of 0."""

    def is_start(part: Expression) -> bool:
        return isinstance(part, Ref) and family(part) == "delta" and part.quantity.arguments == (0,)

    def change(part: Expression) -> Expression:
        if not isinstance(part, Operation) or part.operator is not Operator.SUM:
            return part
        if family(step.ref) == "edge" or "edge" in map(family, part.operands):
            return product(*(operand for operand in part.operands if not is_start(operand)))
        return part

    return rewritten(expression, change)


def _greedy(operator: Operator, part: Expression) -> Expression:
    """In a maximum or a minimum, take the term with the best earlier value, whatever follows it."""
    if not isinstance(part, Written) or part.operator is not operator or not part.operands:
        return part
    best = min if operator is Operator.MIN else max
    return best(part.operands, key=lambda term: number_of(next(leaves(term), _ZERO)))


def _rebased(logarithm: Change, raised: Change) -> Habit:
    """A habit that takes every logarithm and every power to one base."""

    def change(part: Expression) -> Expression:
        match part:
            case Operation(Operator.LOG2 | Operator.LN, (number,)):
                return logarithm(number)
            case Operation(Operator.BITS, (number,)):
                return minus(_ZERO, logarithm(number))
            case Operation(Operator.POWER, (Constant(2), number)) | Operation(Operator.EXP, (number,)):
                return raised(number)
        return part

    return _everywhere(change)
