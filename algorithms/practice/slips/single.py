"""Slips that are made in one place of one step."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from algorithms.practice.slips.factors import family, forgotten, gone, with_operands, without
from algorithms.practice.slips.names import NOT_THE_SMALLEST, WRONG_PREDECESSOR
from algorithms.steps.calculation import number_of
from algorithms.steps.expressions import (
    Constant,
    Expression,
    Operation,
    Operator,
    Over,
    Ref,
    leaves,
    minus,
    plus,
    product,
    ratio,
)
from algorithms.steps.quantities import Quantity, Role, Symbol
from algorithms.steps.rewriting import Written, one_changed, rewritten
from algorithms.steps.runs import Run, Step

_MOST_TERMS = 12
_LONGEST_CHAIN = 200
_TAILS = ("at_least", "at_most")
_OTHER_DIRECTION = {"alpha": "beta", "beta": "alpha"}


class Slip(NamedTuple):
    """A slip's code, and the expression that the student works out with it."""

    code: str
    expression: Expression
    marked: Sequence[Quantity] | None = None
    """The faulty factors, if they are not simply those that have gone."""

    def faulty_factors(self, right: Expression) -> Sequence[Quantity]:
        if self.marked is not None:
            return self.marked
        if self.code == WRONG_PREDECESSOR:
            return _quantities(self.expression)
        return [ref.quantity for ref in gone(right, self.expression) or gone(self.expression, right)]


def single_slips(expression: Expression, step: Step, run: Run) -> Iterator[Slip]:
    """All slips of this kind in a step's `expression`, which is written out and may have the student's numbers."""
    yield from _wrong_terms(expression)
    if isinstance(expression, Operation) and expression.operator is Operator.RATIO:
        yield Slip("not-normalised", expression.operands[0])
        yield Slip("inverted", ratio(*expression.operands[::-1]), _quantities(expression))
    for operator in (Operator.POWER, Operator.ROOT):
        yield Slip("missing-power", rewritten(expression, partial(_bare, operator)))
    yield from _left_out(expression)
    yield from _signs(expression, step)
    yield from _directions(expression, step, run)
    yield from _sides(expression, step, run)
    yield from _likelihood(expression, step, run)


def _terms(expression: Expression, operator: Operator) -> Sequence[Expression]:
    """The terms of an expression, if it is a written-out maximum or minimum with this operator."""
    if isinstance(expression, Written) and expression.operator is operator:
        return expression.operands
    return ()


def _wrong_terms(expression: Expression) -> Iterator[Slip]:
    """Take another term of a maximum or a minimum than the best. The nearly best ones come first."""
    terms = _terms(expression, Operator.MAX)
    for place in _largest(terms):
        yield Slip(WRONG_PREDECESSOR, terms[place])
    for term in sorted(_terms(expression, Operator.MIN), key=number_of)[:_MOST_TERMS]:
        yield Slip(NOT_THE_SMALLEST, term)


def _quantities(expression: Expression) -> list[Quantity]:
    return [ref.quantity for ref in leaves(expression)]


def _bare(operator: Operator, part: Expression) -> Expression:
    return part.operands[0] if isinstance(part, Operation) and part.operator is operator else part


def _largest(terms: Sequence[Expression]) -> list[int]:
    """The places of the few largest terms that are not 0, the largest first."""
    sizes = {place: number_of(term).copy_abs() for place, term in enumerate(terms)}
    return sorted(filter(sizes.get, sizes), key=sizes.__getitem__, reverse=True)[:_MOST_TERMS]


def _one_less(operator: Operator, part: Operation) -> Iterator[Expression]:
    if part.operator is operator and len(part.operands) > 1:
        for place in _largest(part.operands):
            yield with_operands(part, (*part.operands[:place], *part.operands[place + 1 :]))


def _left_out(expression: Expression) -> Iterator[Slip]:
    """Leave out one term or factor, or leave the quantities of one family out of every term."""
    for faulty in one_changed(expression, partial(_one_less, Operator.SUM)):
        yield Slip("missing-term", faulty)

    best = expression
    if terms := _terms(expression, Operator.MAX):
        best = max(terms, key=number_of)
    if terms := _terms(expression, Operator.MIN):
        best = min(terms, key=number_of)
        for faulty in one_changed(best, partial(_one_less, Operator.SUM)):
            yield Slip("missing-term", faulty, [ref.quantity for ref in gone(best, faulty)])
    for faulty in one_changed(best, partial(_one_less, Operator.PRODUCT)):
        lacking = gone(best, faulty)
        code = forgotten(lacking[0]) if len(lacking) == 1 else "missing-factor"
        # Without its factor μ, a penalty has grown. It has not gone.
        yield Slip("missing-factor" if code == "missing-penalty" else code, faulty, [ref.quantity for ref in lacking])

    for symbol, ref in {ref.quantity.symbol: ref for ref in leaves(expression)}.items():
        is_of_this_sort = partial(_has_symbol, symbol)
        if forgotten(ref) != "missing-penalty":
            yield Slip(forgotten(ref), rewritten(expression, without(Operator.PRODUCT, is_of_this_sort)))
        yield Slip("missing-term", rewritten(expression, without(Operator.SUM, is_of_this_sort)))


def _has_symbol(symbol: Symbol, ref: Ref) -> bool:
    return ref.quantity.symbol == symbol


def _signs(expression: Expression, step: Step) -> Iterator[Slip]:
    """Turn round the sign of the whole, of an update, or of one difference."""

    def added(part: Operation) -> Iterator[Expression]:
        if part.operator is Operator.DIFFERENCE:
            yield plus(*part.operands)

    yield Slip("wrong-sign", minus(Constant(0), expression), [])
    old, *change = list(leaves(expression)) or [step.ref]
    if family(old) == family(step.ref) == "weight":
        yield Slip("wrong-sign", _update_reversed(expression, old), [ref.quantity for ref in change])
    for faulty in one_changed(expression, added):
        yield Slip("wrong-sign", faulty)


def _update_reversed(update: Expression, old: Ref) -> Expression:
    """A weight that is moved the wrong way, as a student would write it."""
    match update:
        case Operation(Operator.DIFFERENCE, (Operation(Operator.SUM, (weight, gained)), lost)) if weight == old:
            return plus(minus(old, gained), lost)
        case Operation(Operator.SUM, (weight, change)) if weight == old:
            return minus(old, change)
    return minus(old, minus(update, old))


def _twin(run: Run, quantity: Quantity, name: str) -> Step | None:
    """The step of α or β in the same cell."""
    letter, role = {"alpha": ("α", Role.EARLIER), "beta": ("β", Role.PATH)}[name]
    for spelling in (letter, f"‹{letter}›"):  # In a trellis, and in a forest.
        twin = replace(quantity, symbol=replace(quantity.symbol, name=name, spelling=spelling, role=role))
        if (index := run.find(twin)) is not None:
            return next((equation for equation in run[index].equations if equation.quantity == twin), None)
    return None


def _directions(expression: Expression, step: Step, run: Run) -> Iterator[Slip]:
    """Take α for β, or β for α."""
    asked = family(step.ref)
    if asked not in ("alpha", "beta", "gamma"):
        return
    code = "inside-for-outside" if len(step.quantity.arguments) > 1 else "forward-for-backward"

    def turned(name: str, part: Expression) -> Expression:
        if isinstance(part, Ref) and family(part) == name:
            twin = _twin(run, part.quantity, _OTHER_DIRECTION[name])
            return twin.ref if twin else part
        return part

    if asked in _OTHER_DIRECTION:
        yield Slip(code, turned(asked, step.ref), [])
    yield Slip(code, rewritten(expression, partial(turned, "beta")))
    if asked == "beta":
        yield Slip(code, rewritten(expression, partial(turned, "alpha")))
    if asked != "alpha" and (forward := _twin(run, step.quantity, "alpha")):
        emissions = [ref for ref in leaves(forward.expression) if forgotten(ref) == "missing-emission"]
        if emissions:
            yield Slip("extra-emission", product(expression, emissions[0]), [emissions[0].quantity])


def _sides(expression: Expression, step: Step, run: Run) -> Iterator[Slip]:
    """In a binomial test, take both tails for one, one for both, or the other one."""
    if family(step.ref) != "p_value":
        return
    tails = [ref for ref in leaves(expression) if family(ref) in _TAILS]
    is_sign_test = "ways" in map(family, leaves(expression))
    if not tails and not is_sign_test:
        return
    tail = tails[0] if tails else expression
    yield Slip("wrong-side", tail, [])
    yield Slip("wrong-side", product(Constant(2), tail), [])
    yield Slip("wrong-side", minus(Constant(1), tail), [])
    if tails and (observed := _observed_term(tails[0], run)):
        yield Slip("wrong-side", plus(minus(Constant(1), tail), observed), [])


def _observed_term(tail: Ref, run: Run) -> Expression | None:
    """The term b(k), which belongs to both tails at k."""
    index = run.find(tail.quantity)
    over = None if index is None else run[index].expression
    if not isinstance(over, Over) or not over.terms:
        return None
    return over.terms[0 if family(tail) == "at_least" else -1].expression


def _likelihood(expression: Expression, step: Step, run: Run) -> Iterator[Slip]:
    """Take p(x | c) for p(c | x). That is the joint probability without its prior."""
    if family(step.ref) != "posterior":
        return
    joint = next((ref for ref in leaves(expression) if family(ref) == "joint"), None)
    earlier = joint
    for _ in range(_LONGEST_CHAIN):
        if joint is None or earlier is None or (index := run.find(earlier.quantity)) is None:
            return
        factors = {family(ref): ref for ref in leaves(run[index].expression)}
        if "prior" in factors:
            yield Slip("likelihood-for-posterior", ratio(joint, factors["prior"]), [])
            return
        earlier = factors.get("joint")
