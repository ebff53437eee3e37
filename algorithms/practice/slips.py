"""The slips that students make, as changes to a step's expression. Their codes are public."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from algorithms.language import mark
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
    number_of,
    plus,
    power,
    product,
    ratio,
)
from algorithms.steps.quantities import END, Quantity, Role
from algorithms.steps.rewriting import Written, one_changed, parts_of, rewritten
from algorithms.steps.runs import Run, Step
from algorithms.steps.tables import Table

FOLLOW_THROUGH, FEW_DIGITS, DECIMAL_SHIFT = "follow-through", "too-few-digits", "decimal-shift"
WRONG_PREDECESSOR, WRONG_BASE = "wrong-predecessor", "wrong-log-base"
SLIPS = {
    FOLLOW_THROUGH: (mark("An earlier slip carried on"), mark("This follows rightly from your earlier wrong answer.")),
    "sum-for-max": (mark("Sum for maximum"), mark("You added the terms up, but only the largest counts here.")),
    "max-for-sum": (mark("Maximum for sum"), mark("You kept only the largest term, but here all are added up.")),
    "missing-end": (mark("End forgotten"), mark("You left out the transition to the end symbol.")),
    "missing-emission": (mark("Emission forgotten"), mark("You left out the emission.")),
    "missing-transition": (mark("Transition forgotten"), mark("You left out the transition.")),
    "missing-rule": (mark("Rule forgotten"), mark("You left out the rule's own probability.")),
    "missing-prior": (mark("Prior forgotten"), mark("You left out the prior.")),
    "missing-discount": (mark("Discount forgotten"), mark("You left out the discount.")),
    "missing-backoff": (mark("α forgotten"), mark("You left out the backoff weight α.")),
    WRONG_PREDECESSOR: (mark("Not the best predecessor"), mark("You took a term that is not the largest.")),
    "transposed": (mark("Table read the wrong way round"), mark("You read the table the wrong way round.")),
    "extra-emission": (mark("Emission counted twice"), mark("You counted a word's emission twice.")),
    "not-normalised": (mark("Not normalised"), mark("You did not divide by the total.")),
    "inside-for-outside": (mark("Inside and outside confused"), mark("You mixed up inside and outside.")),
    "forward-for-backward": (mark("Forward and backward confused"), mark("You mixed up forward and backward.")),
    "tokens-for-types": (mark("Tokens for types"), mark("You counted tokens, but here different things count once.")),
    WRONG_BASE: (mark("Wrong base"), mark("You used another base for the logarithm or the power.")),
    "wrong-sign": (mark("Wrong sign"), mark("You turned a sign round.")),
    "missing-term": (mark("A term left out"), mark("You left out a term of the sum.")),
    "missing-factor": (mark("A factor left out"), mark("You left out a factor.")),
    "missing-power": (mark("Square or root forgotten"), mark("You left out a power or a root.")),
    "inverted": (mark("Fraction upside down"), mark("You turned the fraction upside down.")),
    DECIMAL_SHIFT: (mark("Decimal point"), mark("Your digits are right, but the decimal point is not.")),
    FEW_DIGITS: (mark("Too few digits"), mark("That is rounded too far. Give at least two significant digits.")),
}
"""Each with its title and its message, the more telling ones first."""
_FORGOTTEN = {
    "emission": "missing-emission",
    "factor": "missing-emission",
    "transition": "missing-transition",
    "rule": "missing-rule",
    "prior": "missing-prior",
    "discount": "missing-discount",
    "backoff": "missing-backoff",
}
_MOST_TERMS = 12
_ONE, _NONE = Constant(1), Constant(0)
Habit = Callable[[Expression, Step], Expression]
"""A slip that can be made in one step, or in every step alike."""


class Slip(NamedTuple):
    code: str
    expression: Expression
    marked: Sequence[Quantity] | None = None
    """The faulty factors, if they are not simply those that have gone."""


def _forgotten(ref: Ref) -> str:
    if ref.quantity.symbol.name == "transition" and ref.quantity.arguments[:1] == (END,):
        return "missing-end"
    return _FORGOTTEN.get(ref.quantity.symbol.name.rpartition("_")[2], "missing-factor")


def _each(change: Callable[[Expression], Expression]) -> Habit:
    return lambda expression, _: rewritten(expression, change)


def _swapped(old: Operator, new: Operator) -> Habit:
    return _each(
        lambda part: replace(part, operator=new) if isinstance(part, Written) and part.operator is old else part
    )


def _leaves(codes: Sequence[str], new: Callable[[Ref], Expression]) -> Habit:
    return _each(lambda part: new(part) if isinstance(part, Ref) and _forgotten(part) in codes else part)


def _without(operator: Operator, goes: Callable[[Ref], bool]) -> Callable[[Expression], Expression]:
    def change(part: Expression) -> Expression:
        if not isinstance(part, Operation) or part.operator is not operator or isinstance(part, Written):
            return part
        rest = [each for each in part.operands if not (isinstance(each, Ref) and goes(each))]
        return part if not rest else rest[0] if len(rest) == 1 else replace(part, operands=tuple(rest))

    return change


def _greedy(part: Expression) -> Expression:
    """The term with the largest earlier value, whatever follows it."""
    if not isinstance(part, Written) or part.operator is not Operator.MAX or not part.operands:
        return part
    return max(part.operands, key=lambda term: number_of(next(leaves(term), _NONE)))


def _mirror(tables: Sequence[Table], turn: Callable[[Sequence[str]], Sequence[str]]) -> Habit:
    def change(part: Expression) -> Expression:
        for table in tables if isinstance(part, Ref) and part.quantity.symbol.role is not Role.EMISSION else ():
            if isinstance(part, Ref) and (place := table.locate(part.quantity)):
                *row, column = turn((*table.rows[place[0]], table.columns[place[1]]))
                if tuple(row) in table.rows and column in table.columns:
                    return table.ref(tuple(row), column)
        return part

    return _each(change)


def _rebased(logarithm: Callable[[Expression], Expression], raised: Callable[[Expression], Expression]) -> Habit:
    def change(part: Expression) -> Expression:
        match part:
            case Operation(Operator.LOG2 | Operator.LN, (number,)):
                return logarithm(number)
            case Operation(Operator.BITS, (number,)):
                return minus(_NONE, logarithm(number))
            case Operation(Operator.POWER, (Constant(2), number)) | Operation(Operator.EXP, (number,)):
                return raised(number)
        return part

    return _each(change)


def _tokens(expression: Expression, step: Step) -> Expression:
    tokens = dict(step.tokens)
    if step.quantity in tokens:
        return tokens[step.quantity]
    return rewritten(expression, lambda part: tokens.get(part.quantity, part) if isinstance(part, Ref) else part)


def _numerator(expression: Expression, step: Step) -> Expression:
    is_share = step.quantity.symbol.name in ("gamma", "posterior")
    divides = isinstance(expression, Operation) and expression.operator is Operator.RATIO
    return expression.operands[0] if is_share and divides and isinstance(expression, Operation) else expression


def habits(tables: Sequence[Table]) -> list[tuple[str, Habit]]:
    ten, end = Constant(10), "missing-end"
    return [
        ("sum-for-max", _swapped(Operator.MAX, Operator.SUM)),
        ("max-for-sum", _swapped(Operator.SUM, Operator.MAX)),
        (WRONG_PREDECESSOR, _each(_greedy)),
        *(
            (code, _leaves([code], lambda _: _ONE))
            for code in (end, "missing-emission", "missing-rule", "missing-prior")
        ),
        ("missing-transition", _leaves(["missing-transition", end], lambda _: _ONE)),
        ("missing-transition", _leaves(["missing-transition"], lambda _: _ONE)),
        ("missing-rule", _each(_without(Operator.PRODUCT, lambda ref: _forgotten(ref) == "missing-rule"))),
        ("missing-discount", _each(_without(Operator.DIFFERENCE, lambda ref: _forgotten(ref) == "missing-discount"))),
        ("missing-discount", _leaves(["missing-discount"], lambda _: _NONE)),
        ("missing-backoff", _leaves(["missing-backoff"], lambda _: _ONE)),
        ("extra-emission", _leaves(["missing-emission"], lambda ref: product(ref, ref))),
        ("transposed", _mirror(tables, lambda labels: labels[::-1])),
        ("transposed", _mirror(tables, lambda labels: (*labels[-2::-1], labels[-1]))),
        ("not-normalised", _numerator),
        ("tokens-for-types", _tokens),
        (WRONG_BASE, _rebased(ln, exp)),
        (WRONG_BASE, _rebased(lambda x: apply(Operator.LOG2, x), lambda x: power(Constant(2), x))),
        (WRONG_BASE, _rebased(lambda x: ratio(ln(x), ln(ten)), lambda x: power(ten, x))),
    ]


def _largest(terms: Sequence[Expression]) -> list[int]:
    places = [place for place, term in enumerate(terms) if number_of(term)]
    return sorted(places, key=lambda place: abs(number_of(terms[place])), reverse=True)[:_MOST_TERMS]


def _one_less(operator: Operator) -> Callable[[Operation], Iterator[Expression]]:
    def changes(part: Operation) -> Iterator[Expression]:
        for place in _largest(part.operands) if part.operator is operator and len(part.operands) > 1 else ():
            rest = (*part.operands[:place], *part.operands[place + 1 :])
            yield rest[0] if len(rest) == 1 else replace(part, operands=rest)

    return changes


def _gone(expression: Expression, faulty: Expression) -> list[Ref]:
    left = list(leaves(faulty))
    return [ref for ref in leaves(expression) if ref not in left or left.remove(ref)]  # type: ignore[func-returns-value]


def faulty_factors(expression: Expression, slip: Slip) -> Sequence[Quantity]:
    if slip.marked is not None:
        return slip.marked
    if slip.code == WRONG_PREDECESSOR:
        return [ref.quantity for ref in leaves(slip.expression)]
    return [ref.quantity for ref in _gone(expression, slip.expression) or _gone(slip.expression, expression)]


def _left_out(expression: Expression) -> Iterator[Slip]:
    """One term or factor; or one sort of them, from every term."""
    yield from (Slip("missing-term", each) for each in one_changed(expression, _one_less(Operator.SUM)))
    faulty, best = list(one_changed(expression, _one_less(Operator.PRODUCT))), expression
    if isinstance(expression, Written) and expression.operator is Operator.MAX and expression.operands:
        faulty += one_changed(best := max(expression.operands, key=number_of), _one_less(Operator.PRODUCT))
    for each in faulty:
        gone = _gone(best, each)
        code = _forgotten(gone[0]) if len(gone) == 1 else "missing-factor"
        yield Slip(code, each, [ref.quantity for ref in gone])
    for ref in {ref.quantity.symbol: ref for ref in leaves(expression)}.values():
        for operator, code in ((Operator.PRODUCT, _forgotten(ref)), (Operator.SUM, "missing-term")):
            change = _without(operator, lambda other, own=ref.quantity.symbol: other.quantity.symbol == own)  # type: ignore[misc]
            yield Slip(code, rewritten(expression, change))


def _signs(expression: Expression, step: Step) -> Iterator[Slip]:
    def added(part: Operation) -> Iterator[Expression]:
        return iter([plus(*part.operands)] * (part.operator is Operator.DIFFERENCE))

    yield Slip("wrong-sign", minus(_NONE, expression), [])
    yield from (Slip("wrong-sign", each) for each in one_changed(expression, added))
    old, *rest = [*leaves(expression)] or [step.ref]
    if old.quantity.symbol == step.quantity.symbol and old.quantity.symbol.name == "weight":
        yield Slip("wrong-sign", minus(old, minus(expression, old)), [ref.quantity for ref in rest])


def _twin(run: Run, quantity: Quantity, name: str) -> Step | None:
    """The step of α or β in the same cell."""
    letter = {"alpha": "α", "beta": "β"}[name]
    for spelling in (letter, f"‹{letter}›"):  # In a trellis, and in a forest.
        twin = replace(quantity, symbol=replace(quantity.symbol, name=name, spelling=spelling))
        if (index := run.find(twin)) is not None:
            return next((each for each in run[index].equations if each.quantity == twin), None)
    return None


def _directions(expression: Expression, step: Step, run: Run) -> Iterator[Slip]:
    other, own = {"alpha": "beta", "beta": "alpha"}, step.quantity
    if own.symbol.name not in ("alpha", "beta", "gamma"):
        return
    code = "inside-for-outside" if len(own.arguments) > 1 else "forward-for-backward"

    def turned(part: Expression, names: Sequence[str]) -> Expression:
        if isinstance(part, Ref) and (name := part.quantity.symbol.name) in names:
            twin = _twin(run, part.quantity, other[name])
            return twin.ref if twin else part
        return part

    yield Slip(code, turned(step.ref, list(other)), [])
    for names in (["beta"], ["alpha"]) if own.symbol.name == "beta" else (["beta"],):
        yield Slip(code, rewritten(expression, lambda part, names=names: turned(part, names)))  # type: ignore[misc]
    if own.symbol.name != "alpha" and (forward := _twin(run, own, "alpha")):
        for ref in [ref for ref in leaves(forward.expression) if _forgotten(ref) == "missing-emission"][:1]:
            yield Slip("extra-emission", product(expression, ref), [ref.quantity])


def single_slips(expression: Expression, step: Step, run: Run) -> Iterator[Slip]:
    """Those that are made in one place of a written-out expression."""
    if isinstance(expression, Written) and expression.operator is Operator.MAX:
        yield from (Slip(WRONG_PREDECESSOR, expression.operands[place]) for place in _largest(expression.operands))
    if isinstance(expression, Operation) and expression.operator is Operator.RATIO:
        yield Slip("not-normalised", expression.operands[0])
        yield Slip("inverted", ratio(*expression.operands[::-1]), [ref.quantity for ref in leaves(expression)])
    for operator in {part.operator for part in parts_of(expression) if isinstance(part, Operation)}:
        if operator in (Operator.POWER, Operator.ROOT):

            def bare(part: Expression, operator: Operator = operator) -> Expression:
                return part.operands[0] if isinstance(part, Operation) and part.operator is operator else part

            yield Slip("missing-power", rewritten(expression, bare))
    yield from _left_out(expression)
    yield from _signs(expression, step)
    yield from _directions(expression, step, run)
