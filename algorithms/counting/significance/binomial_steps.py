"""The steps and bars of a binomial distribution, for every run that has one."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from algorithms.counting.significance.binomial import LEFT, RIGHT, Binomial, sides_of
from algorithms.display.formats import decimal_text
from algorithms.language import mark, tr
from algorithms.scenes.columns import Columns, Layer
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Operator, Over, Ref, Term, plus
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Role, Symbol
from algorithms.steps.runs import Run, Step
from algorithms.steps.tables import Edits
from algorithms.steps.values import from_log
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("C(n, r) = n! / ((n − r)! · r!)"),
    mark("b(r) = C(n, r) · pʳ · (1 − p)ⁿ⁻ʳ"),
    mark("E(R) = n · p; Var(R) = n · p · (1 − p)"),
)
TEST_PSEUDOCODE = (
    *PSEUDOCODE,
    mark("a tail adds up b(r) from a value outwards"),
    mark("p-value: the tail at the observed value;"),
    mark("  two-sided, twice the smaller tail, at most 1"),
    mark("reject where the p-value is at most the level"),
)
P_VALUE, _TERM = Symbol("p_value", mark("p-value"), Role.PLAIN), Symbol("binomial", "b")
_TAILS = {RIGHT: Symbol("at_least", "b≥"), LEFT: Symbol("at_most", "b≤")}
_SIZE = Symbol("region", mark("P(reject)"))
_MOST_BARS, _ALL_BARS = 240, 60


def term(r: int, log: float) -> Ref:
    return Ref(_TERM(r, key=r), from_log(log))


def term_step(binomial: Binomial, r: int) -> Step:
    template = mark("Exactly {r} of {n}: the number of such sequences, times the probability of each.")
    step = Step.of(_TERM(r, key=r), binomial.formula(r), Caption(template, r=r, n=binomial.n), 1)
    return replace(step, opens=binomial.ways(r).quantity)


def add_terms(sheet: Sheet, binomial: Binomial, title: str, values: range) -> None:
    def find(quantity: Quantity) -> int | None:
        return (
            values.index(quantity.key)
            if quantity.symbol == _TERM and isinstance(quantity.key, int) and quantity.key in values
            else None
        )

    sheet.many(title, Lazy(len(values), lambda place: term_step(binomial, values[place])), find)


def tail(binomial: Binomial, k: int, side: str) -> Ref:
    return Ref(_TAILS[side](k, key=k), from_log(binomial.log_tail(k, side)))


def tail_step(binomial: Binomial, k: int, side: str, line: int = 3) -> Step:
    values = binomial.tail(k, side)
    logs = binomial.log_terms(values)
    terms = Lazy(len(values), lambda place: Term(str(values[place]), term(values[place], logs[place])))
    template = mark("The chance of {k} or more, if the null hypothesis holds.{rest}")
    if side == LEFT:
        template = mark("The chance of {k} or fewer, if the null hypothesis holds.{rest}")
    whole = len(values) == (binomial.n - k if side == RIGHT else k) + 1
    rest = Caption(
        "" if whole else mark(" Terms outside r = {first} to {last} are too small to matter."),
        first=values[0],
        last=values[-1],
    )
    ref = tail(binomial, k, side)
    return Step(
        ref.quantity,
        ref.value,
        Over(Operator.SUM, "r", Ref(_TERM("r")), terms, logs),
        Caption(template, k=k, rest=rest),
        line,
    )


def explain(binomial: Binomial, quantity: Quantity) -> Run | None:
    """A term, its number of sequences, or a tail."""
    r, sheet = quantity.key, Sheet()
    if not isinstance(r, int) or not 0 <= r <= binomial.n:
        return None
    sheet.begin(tr("result"))
    if side := next((side for side, symbol in _TAILS.items() if symbol == quantity.symbol), None):
        sheet.add(tail_step(binomial, r, side))
        return Worksheet(tr("tail at {r}", r=r), TEST_PSEUDOCODE, sheet, explain=lambda each: explain(binomial, each))
    ways = binomial.ways(r)
    if quantity not in (ways.quantity, _TERM(r)):
        return None
    template = mark("The ways to choose which {r} of the {n} trials succeed. Their order does not matter.")
    sheet.add(Step(ways.quantity, ways.value, binomial.ways_formula(r), Caption(template, r=r, n=binomial.n), 0))
    if quantity.symbol == _TERM:
        sheet.add(replace(term_step(binomial, r), opens=None))
    return Worksheet(f"r = {r}", PSEUDOCODE, sheet)


def region(binomial: Binomial, level: float, side: str) -> dict[str, int]:
    """Where the rejection region begins, on each side that has one."""
    found = {each: binomial.critical(level / len(sides_of(side)), each) for each in sides_of(side)}
    return {each: k for each, k in found.items() if k is not None}


def add_region(sheet: Sheet, binomial: Binomial, bounds: Mapping[str, int]) -> Ref:
    if not bounds:
        caption = Caption(mark("With so few trials, no result is unlikely enough: the test can never reject."))
        return sheet.let(_SIZE(), Constant(0), caption, 6)
    parts = [Caption(mark("{k} or more") if side == RIGHT else mark("{k} or fewer"), k=k) for side, k in bounds.items()]
    where = parts[0] if len(parts) == 1 else Caption(mark("{left}, and {right}"), left=parts[0], right=parts[1])
    template = mark(
        "The rejection region is {where}. It is as large as it can be with a probability of at most the level."
    )
    tails = [tail(binomial, k, side) for side, k in bounds.items()]
    return sheet.let(_SIZE(), plus(*tails), Caption(template, where=where), 6, tails[-1].quantity)


def drawn(binomial: Binomial, observed: int | None = None) -> range:
    """The values that get a bar: all, or those around the mean; of very many, every so-manyth."""
    reach = binomial.n if binomial.n <= _ALL_BARS else 4.5 * binomial.deviation + 4
    if observed is not None:
        reach = max(reach, min(abs(observed - binomial.mode) + 2, 2.5 * reach))
    values = binomial.around(binomial.mode, reach)
    return values[:: math.ceil(len(values) / _MOST_BARS)]


def bars(
    binomial: Binomial,
    bounds: Mapping[str, int],
    observed: int | None = None,
    pick: Callable[[int], Edits] | None = None,
) -> Columns:
    values = drawn(binomial, observed)
    logs, r = binomial.log_terms(values), np.array(values)
    rejected = (r >= bounds.get(RIGHT, binomial.n + 1)) | (r <= bounds.get(LEFT, -1))

    def layer(label: str, where: np.ndarray, role: Role) -> Layer:
        return Layer(label, np.where(where, np.exp(logs), np.nan), lambda n: term(values[n], logs[n]), role)

    layers = [layer(tr("not rejected") if bounds else "", ~rejected, Role.EARLIER)]
    layers += [layer(tr("rejection region"), rejected, Role.EMISSION)] if bounds else []
    cuts = []
    if observed is not None:
        place = max(0, min((observed - values.start) / values.step + 0.5, len(values)))
        label = tr("observed: {k:,}", k=observed)
        cuts = [(place, "← " * (observed < values.start) + label + " →" * (observed >= values.stop))]
    title = tr("b(r; {n:,}, {p})", n=binomial.n, p=decimal_text(binomial.chance.number, 4))
    title += tr(", one r in {step:,}", step=values.step) if values.step > 1 else ""
    shaded = [(0, int((r <= bounds.get(LEFT, -1)).sum())), (int((r < bounds.get(RIGHT, binomial.n + 1)).sum()), len(r))]
    click = (lambda place: pick(values[place])) if pick else None
    return Columns(
        title, [*map(str, values)], layers, cuts, pick=click, shaded=[(a, b, Role.EMISSION) for a, b in shaded if a < b]
    )
