"""Expectation and variance of a random variable."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from algorithms.counting.distribution import Distribution, name_of, solution
from algorithms.language import mark, tr
from algorithms.problems.messages import Notice, excerpt
from algorithms.problems.numbers import parse_number
from algorithms.problems.problem import Problem
from algorithms.problems.readers.tables.distributions import MAX_COUNT, read_values
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.pictures import with_figures
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Operator, Ref, apply, minus, power, product
from algorithms.steps.quantities import Role, Symbol
from algorithms.steps.runs import Solution
from algorithms.steps.tables import Label
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("E(X) = Σ p(x) · X(x)"),
    mark("for each outcome x:"),
    mark("  d(x) = p(x) · (X(x) − E(X))²"),
    mark("Var(X) = Σ d(x)"),
    mark("σ = √Var(X)"),
    mark("also: Var(X) = E(X²) − E(X)²"),
)
EXPECTATION, VARIANCE = Symbol("expectation", "E", probability=False), Symbol("variance", "Var", probability=False)
DEVIATION = Symbol("deviation", "σ", probability=False)
_VALUE, _SPREAD = Symbol("value", "X", Role.EMISSION, False), Symbol("spread", "d", probability=False)
_SQUARES, _SHORTCUT = Symbol("squares", "E(X²)", probability=False), Symbol("shortcut", "Var", probability=False)
_TWO = Constant(2)
_MOST_COLUMNS = 120


def _values(p: Distribution, notices: list[Notice]) -> dict[Label, Fraction]:
    typed, values = read_values(p.problem.block("values", notices), notices), {}
    for outcome in p.outcomes:
        name = name_of(outcome)
        try:
            values[outcome] = typed[name] if name in typed else parse_number(", ".join(outcome))
        except ValueError:
            message = tr(
                "The outcome “{name}” is no number. Give it one in “values”, like {name} = 1.", name=excerpt(name)
            )
            raise p.problem.error("values" if typed else "p", message) from None
        p.require(abs(values[outcome]) <= MAX_COUNT, tr("A value may be at most {limit:,}.", limit=MAX_COUNT))
    return dict(sorted(values.items(), key=lambda each: each[1]))


def expectation(problem: Problem, notices: list[Notice]) -> Solution:
    p, sheet = Distribution(problem, "p", notices), Sheet()
    values = {each: Ref.exactly(_VALUE(*each), value) for each, value in _values(p, notices).items()}
    any_p, any_value = p.ref(p.letters), Ref(_VALUE(*p.letters))
    sheet.begin(tr("mean"))
    over = p.sum_over(product(any_p, any_value), {each: product(p.ref(each), x) for each, x in values.items()})
    caption = Caption(mark("The mean in the long run: each value, weighted by its probability."))
    mean = sheet.let(EXPECTATION("X"), over, caption, 0)
    sheet.begin(tr("variance"))
    spreads = {}
    for each, x in values.items():
        caption = Caption(
            mark("How far {x} lies from the mean, squared, and weighted by its probability."), x=name_of(each)
        )
        spreads[each] = sheet.let(_SPREAD(*each), product(p.ref(each), power(minus(x, mean), _TWO)), caption, 2)
    caption = Caption(mark("The variance is the mean squared distance from the mean."))
    variance = sheet.let(VARIANCE("X"), p.sum_over(Ref(_SPREAD(*p.letters)), spreads), caption, 3)
    caption = Caption(mark("The standard deviation has the same unit as the values."))
    deviation = sheet.let(DEVIATION(), apply(Operator.ROOT, variance), caption, 4)
    sheet.begin(tr("shortcut"))
    over = p.sum_over(
        product(any_p, power(any_value, _TWO)),
        {each: product(p.ref(each), power(x, _TWO)) for each, x in values.items()},
    )
    squares = sheet.let(_SQUARES(), over, Caption(mark("The expectation of a function of X: here, of its square.")), 5)
    caption = Caption(mark("If p sums to 1, this is the variance again, with less work."))
    sheet.let(_SHORTCUT("X"), minus(squares, power(mean, _TWO)), caption, 5)
    drawn = _evenly(values)
    names = [name_of(each) if isinstance(each, tuple) else str(each) for each in drawn]
    present = [each if isinstance(each, tuple) else None for each in drawn]
    bars = Columns(tr("Probabilities"), names, [replace(p.bars(present), label="")], ceiling=p.ceiling)
    numbers = [float(values[each].number) if isinstance(each, tuple) else each for each in drawn]
    even = len(set(np.diff(numbers).round(9).tolist())) == 1 and numbers[0] < numbers[-1]
    # Only on an even scale do the bars balance at the mean.
    cuts = [(float(np.interp(float(mean.number), numbers, range(len(numbers)))) + 0.5, "E(X)")] if even else []
    cut = replace(bars, cuts=cuts)
    charts = [
        cut,
        Columns(
            tr("Shares of the variance"), names, [Layer.of("", [spreads[each] if each else None for each in present])]
        ),
    ]
    figures = [(tr("expectation"), mean), (tr("variance"), variance), (tr("standard deviation"), deviation)]
    scene = with_figures(ColumnsScene("bars", mark("Bars"), lambda _: charts), figures)
    summary = [Caption("{name} = {value}", name=ref.quantity, value=ref) for _, ref in figures]
    run = Worksheet(tr("Expectation"), PSEUDOCODE, sheet, [scene], [p.table()], summary)
    result = {ref.quantity.symbol.name: float(ref.number) for _, ref in figures}
    return solution(run, result, tr("Drag a bar of the probabilities up or down."), p)


def _evenly(values: dict[Label, Ref]) -> list[Label | int]:
    """The outcomes, with the whole numbers between them if that makes an even scale."""
    whole = {int(ref.number): each for each, ref in values.items() if ref.number == int(ref.number)}
    if len(whole) < len(values) or max(whole) - min(whole) > _MOST_COLUMNS:
        return list(values)
    step = math.gcd(*(value - min(whole) for value in whole)) or 1
    return [whole.get(value, value) for value in range(min(whole), max(whole) + 1, step)]
