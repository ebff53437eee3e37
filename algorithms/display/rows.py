"""The terms of a sum, a product or a maximum as rows: which are shown, with how many digits, and which are folded."""

import math
from collections.abc import Container, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np

from algorithms.display.formats import Mode, NumberFormat
from algorithms.display.numerals import Numeral, Style
from algorithms.display.precision import Calculation, Equation, Inequality
from algorithms.display.typesetting import (
    Line,
    Typesetter,
    sign_of,
)
from algorithms.engines.arrays import INFINITE, Floats, Ints, difference, log_sum, signed_total
from algorithms.language import tr, trn
from algorithms.steps.expressions import (
    CHOOSING,
    MINIMISING,
    Constant,
    Expression,
    Operation,
    Operator,
    Over,
    Ref,
    Term,
    leaves,
)
from algorithms.steps.quantities import shown
from algorithms.steps.runs import Step
from algorithms.steps.values import from_log

PICKING = (*CHOOSING, Operator.UNION)
"""The operators whose result is one of their terms, or some of them."""


@dataclass(frozen=True)
class Row:
    """One term of a sum, product or maximum."""

    label: str
    factors: tuple[Line, ...]
    sign: str
    value: str
    """Empty if the term is a single number."""
    best: bool
    share: float | None
    """Its part of a sum."""
    refs: tuple[Ref, ...]
    expression: Expression | None = None


def first_on_page(page: int, page_size: int, count: int) -> int:
    """The place of a page's first row. After the last page comes the first again."""
    return page % math.ceil(count / page_size) * page_size


def rows_of(
    step: Step, over: Over, typesetter: Typesetter, log: bool, most: int, page: int
) -> tuple[tuple[Row, ...], str, Typesetter]:
    """The rows of one page, what is said of the terms that it leaves out, and the typesetter that has their digits."""
    places, rest = places_on_page(over, most, page)
    terms = {place: over.terms[place] for place in places}
    winners = set(over.winners()) if over.operator in PICKING else set()
    together = _together(over, over.scores[rest], typesetter.numbers, log) if len(rest) else None
    if over.operator is not Operator.UNION:
        typesetter = typesetter.sharpened(_claims(step, over.operator, terms, winners, together, typesetter, log))
    total = float(log_sum(over.scores)) if over.operator is Operator.SUM and not over.signed else -np.inf
    rows = []
    for place, term in terms.items():
        share = float(np.exp(over.scores[place] - total)) if -np.inf < total < INFINITE / 2 else None
        rows.append(_row(over, term, typesetter, log, place in winners, share))
    folded = _folded(over.operator, len(rest), typesetter.printed(together)) if together else ""
    return tuple(rows), folded, typesetter


def places_on_page(over: Over, most: int, page: int) -> tuple[list[int], Ints]:
    """The places of the terms that get a row, and of those that are folded."""
    count = len(over.terms)
    places = np.arange(count)
    if count <= most:
        return places.tolist(), places[:0]
    if over.operator is not Operator.PRODUCT:
        weights = np.abs(over.scores) if over.signed and over.operator is Operator.SUM else over.merits
        places = np.argsort(-weights, kind="stable")
    size = max(most - 1, 1)
    first = first_on_page(page, size, count)
    rest = np.concatenate([places[:first], places[first + size :]])
    return places[first : first + size].tolist(), rest


def _claims(
    step: Step,
    operator: Operator,
    terms: Mapping[int, Term],
    winners: Container[int],
    together: Numeral | None,
    typesetter: Typesetter,
    log: bool,
) -> list[Equation | Inequality]:
    """What a reader can check: the result from the rows' values, each of those, and the result from all factors."""
    values = {place: typesetter.numeral(term.expression, log) for place, term in terms.items()}
    calculations = [typesetter.calculation(term.expression, log) for term in terms.values()]
    rest = [together] if together else []
    claims: list[Equation | Inequality] = []
    if isinstance(step.value, Decimal):
        result = typesetter.numeral(step.ref, log)
        claims.append(Equation(Calculation(operator, [*values.values(), *rest]), result, final=True))
    for calculation, value in zip(calculations, values.values(), strict=True):
        if isinstance(calculation, Calculation):
            claims.append(Equation(calculation, value))
    if isinstance(step.value, Decimal):
        claims.append(Equation(Calculation(operator, [*calculations, *rest]), result, final=True))
    if best := next((value for place, value in values.items() if place in winners), None):
        losers = [value for place, value in values.items() if place not in winners]
        for loser in losers:
            claims.append(Inequality(loser, best) if operator in MINIMISING else Inequality(best, loser))
    return claims


def _row(over: Over, term: Term, typesetter: Typesetter, log: bool, best: bool, share: float | None) -> Row:
    label = shown(term.label)
    whole = term.expression
    label = term.heading or (f"{over.variable} = {label}" if over.variable else label)
    refs = tuple(leaves(whole))
    if (
        isinstance(whole, Operation)
        and whole.operator in (Operator.PRODUCT, Operator.SUM)
        and all(map(is_leaf, whole.operands))
    ):
        factors = tuple(typesetter.operand(part, place, whole, log) for place, part in enumerate(whole.operands))
        return Row(label, factors, sign_of(whole.operator, log), typesetter.text(whole, log), best, share, refs)
    value = "" if is_leaf(whole) else typesetter.text(whole, log)
    return Row(label, (typesetter.figures(whole, log),), "", value, best, share, refs, whole)


def is_leaf(expression: Expression) -> bool:
    return isinstance(expression, Ref | Constant)


def _together(over: Over, scores: Floats, numbers: NumberFormat, log: bool) -> Numeral:
    """The folded terms as one number: their best, their sum or their product."""
    if over.operator in MINIMISING:
        score = float(scores.min())
    elif over.operator in PICKING:
        score = float(scores.max())
    elif over.operator is Operator.SUM and not over.signed:
        score = float(log_sum(scores))
    else:
        score = signed_total(scores)
    number = Decimal(score) if over.signed else from_log(score)
    if 1 <= number < 10**9 and not difference(float(number), round(number)):
        number = Decimal(round(number))  # A sum of counts is a count, also after its way through logarithms.
    if log:
        return Numeral(number, Style.LOG, numbers)
    if numbers.mode is Mode.FRACTION:
        return Numeral(number, Style.FRACTION, numbers, None if number else Fraction(0))
    is_rate = isinstance(over.pattern, Ref) and over.pattern.quantity.symbol.percent
    return Numeral(number, Style.PERCENT if is_rate else Style.DECIMAL, numbers)


def _folded(operator: Operator, count: int, value: str) -> str:
    if operator is Operator.UNION:
        return tr("{count} more", count=count)
    if operator in MINIMISING:
        return trn("{count} more: {value}", "{count} more, none below {value}", count, value=value)
    if operator in PICKING:
        return trn("{count} more: {value}", "{count} more, none above {value}", count, value=value)
    return trn("{count} more: {value}", "{count} more, together {value}", count, value=value)
