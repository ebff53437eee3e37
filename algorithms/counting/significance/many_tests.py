"""Many tests of a null hypothesis that is true: some are bound to come out significant."""

import math
from decimal import Decimal
from functools import lru_cache, partial

import numpy as np

from algorithms.counting.significance import binomial_steps as steps
from algorithms.counting.significance.binomial import sides_of
from algorithms.counting.significance.binomial_runs import binomial_of, controls
from algorithms.language import mark, tr, trn
from algorithms.problems.messages import Notice
from algorithms.problems.numbers import as_typed
from algorithms.problems.problem import Problem
from algorithms.scenes.columns import ColumnsScene
from algorithms.scenes.pictures import Areas, AreasScene, Tile, with_figures
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Ref, minus, number_of, ones, power, product, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Role, Symbol
from algorithms.steps.runs import Solution, Step
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    *steps.TEST_PSEUDOCODE,
    mark("run T tests in which the null hypothesis holds"),
    mark("count those that come out significant"),
    mark("Bonferroni: test at the level divided by T"),
)
_RUN, _COUNT, _CORRECT = range(len(steps.TEST_PSEUDOCODE), len(PSEUDOCODE))
_TESTS, _LEVEL = Symbol("tests", "T", Role.TRANSITION, False), Symbol("level", "α", Role.TRANSITION)
_EXPECTED, _FOUND = Symbol("expected_false", "E(F)", probability=False), Symbol("false_results", "F", probability=False)
_ANY, _STRICT, _LEFT = (
    Symbol("any_false", "P(F ≥ 1)"),
    Symbol("corrected_level", "α′"),
    Symbol("corrected_false", "F′", probability=False),
)
_MOST_TILES = 2000


def many_tests(problem: Problem, notices: list[Notice]) -> Solution:
    binomial, sheet, count, sides = binomial_of(problem), Sheet(), problem["tests"], sides_of(problem["side"])
    tests, level = Ref.exactly(_TESTS(), count), Ref.exactly(_LEVEL(), as_typed(problem["level"]))
    draws = np.random.default_rng(problem["seed"]).binomial(binomial.n, float(binomial.p), count)
    tails = np.array([own[(draws - values.start).clip(0, len(own) - 1)] for values, own in map(binomial.tails, sides)])
    p_values = np.minimum(len(sides) * tails.min(axis=0), 1)

    def passing(bound: Ref) -> list[int]:
        places: list[int] = np.flatnonzero(p_values <= float(bound.number) * (1 + 1e-12)).tolist()
        return places

    def counted(places: list[int]) -> Expression:
        return ones([tr("test {number:,}: {k:,} successes", number=n + 1, k=draws[n]) for n in places])

    def p_value(place: int) -> Ref:
        return Ref(steps.P_VALUE(place + 1, key=("test", place)), Decimal(p_values[place]))

    def test(place: int) -> Step:
        tail = steps.tail(binomial, int(draws[place]), sides[int(tails[:, place].argmin())])
        doubled = product(Constant(2), tail) if tail.number <= Decimal("0.5") else Constant(1)
        template = mark("Test {number}: {k} successes of {n}, by pure chance. Not significant.")
        if place in false:
            template = mark("Test {number}: {k} successes of {n}. That is significant, and yet it is pure chance.")
        caption = Caption(template, number=place + 1, k=int(draws[place]), n=binomial.n)
        expression = doubled if len(sides) > 1 else tail
        return Step(p_value(place).quantity, number_of(expression), expression, caption, _RUN, opens=tail.quantity)

    def find(quantity: Quantity) -> int | None:
        return quantity.key[1] if isinstance(quantity.key, tuple) and quantity.key[1] < count else None

    false = set(passing(level))
    sheet.begin(tr("one test"), "bars")
    size = steps.add_region(sheet, binomial, bounds := steps.region(binomial, problem["level"], problem["side"]))
    caption = Caption(
        mark("The null hypothesis is true in every test, and each has that chance to reject it all the same.")
    )
    expected = sheet.let(_EXPECTED(), product(tests, size), caption, _RUN)
    sheet.many(tr("tests"), Lazy(count, test), find)
    sheet.begin(tr("false results"))
    caption = Caption(mark("The significant results. Every one of them is false."))
    found = sheet.let(_FOUND(), counted(passing(level)), caption, _COUNT)
    caption = Caption(mark("The chance of at least one false result in so many tests."))
    any_false = sheet.let(_ANY(), minus(Constant(1), power(minus(Constant(1), size), tests)), caption, _COUNT)
    caption = Caption(mark("At this stricter level, the chance of any false result is at most the old level."))
    strict = sheet.let(_STRICT(), ratio(level, tests), caption, _CORRECT)
    left = sheet.let(
        _LEFT(),
        counted(passing(strict)),
        Caption(mark("The tests whose p-value is at most α′ = {level}."), level=strict),
        _CORRECT,
    )
    shown = min(count, _MOST_TILES)
    across = math.ceil(math.sqrt(1.6 * shown))
    down, refs = math.ceil(shown / across), [*map(p_value, range(shown))]

    @lru_cache(maxsize=2)
    def picture(corrected: bool) -> Areas:
        lit = set(passing(strict)) if corrected else false
        tiles = [
            Tile(
                (n % across / across, n // across / down, 1 / across, 1 / down),
                refs[n],
                "",
                Role.TRANSITION if n in lit else Role.EARLIER,
                0.95 if n in lit else 0.2,
            )
            for n in range(shown)
        ]
        note = tr("Each square is a test; the dark ones are significant.")
        note = tr("Each square is a test; a dark one is significant even at α′.") if corrected else note
        title = (
            tr("The first {shown:,} of {count:,} tests", shown=shown, count=count)
            if shown < count
            else trn("{count} test", "{count} tests", count)
        )
        return Areas(title, tiles, note=note, aspect=across / down)

    figures = [
        (tr("expected by chance"), expected),
        (tr("significant"), found),
        (tr("any at all"), any_false),
        (tr("after Bonferroni"), left),
    ]
    charts, last = [steps.bars(binomial, bounds)], len(sheet) - 1
    scenes = [
        with_figures(AreasScene("tests", mark("Tests"), lambda index: picture(index == last)), figures),
        ColumnsScene("bars", mark("One test"), lambda _: charts),
    ]
    summary = [Caption("{word}: {value}", word=word, value=ref) for word, ref in figures]
    run = Worksheet(tr("Many tests"), PSEUDOCODE, sheet, scenes, (), summary, partial(steps.explain, binomial))
    result = {
        "tests": count,
        "expected": float(expected.number),
        "significant": int(found.number),
        "after_bonferroni": int(left.number),
    }
    subject = tr("The same experiment again and again, and nothing is going on.")
    return Solution(
        [run],
        lambda: result,
        subject=subject,
        **controls(problem, "trials", "probability", "level", "tests", "seed", "side"),
    )
