"""Many tests of a null hypothesis that is true: some are bound to come out significant."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np

from algorithms.counting.results import labelled
from algorithms.counting.significance.binomial import Binomial, sides_of, with_tolerance
from algorithms.counting.significance.binomial_run import TEST_PSEUDOCODE, explain
from algorithms.counting.significance.binomial_test import P_VALUE, add_region, p_value_of, rejection_region
from algorithms.counting.significance.scenes import BinomialScene, ManyTestsScene
from algorithms.engines.arrays import Floats
from algorithms.language import mark, tr
from algorithms.problems.numbers import as_typed
from algorithms.scenes.pictures import with_figures
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Ref, ones
from algorithms.steps.loops import Steps, phase
from algorithms.steps.quantities import Role, Symbol, figure
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Step
from algorithms.steps.worksheets import Sheet, Worksheet

_TESTS = figure("tests", "T", Role.TRANSITION)
_LEVEL = Symbol("level", "α", Role.TRANSITION)
_EXPECTED = figure("expected_false", "E(F)")
_FALSE = figure("false_results", "F")
_ANY_FALSE = Symbol("any_false", "P(F ≥ 1)")
_CORRECTED_LEVEL = Symbol("corrected_level", "α′")
_CORRECTED_FALSE = figure("corrected_false", "F′")


class FalseResults:
    """Writes on a sheet how many of T tests go wrong, if each does so with the probability `size`."""

    def __init__(self, sheet: Sheet, series: "Series", size: Ref) -> None:
        tests = Ref.exactly(_TESTS(), len(series.numbers))
        self.expected = sheet.let(_EXPECTED(), tests * size, Caption(_ABOUT_EXPECTED), line="expected")
        self.first_test_step = len(sheet)
        sheet.include(phase(tr("tests"), Steps(series.p_value, series.describe, line="run").over(series.numbers)))

        sheet.begin(tr("false results"))
        self.count = sheet.let(_FALSE(), series.count_significant(series.level), Caption(_ABOUT_FALSE), line="count")
        self.any = sheet.let(_ANY_FALSE(), 1 - (1 - size) ** tests, Caption(_ABOUT_ANY), line="any")
        self.strict_level = sheet.let(_CORRECTED_LEVEL(), series.level / tests, Caption(_ABOUT_LEVEL), line="correct")
        caption = Caption(_ABOUT_CORRECTED, level=self.strict_level)
        self.corrected = sheet.let(_CORRECTED_FALSE(), series.count_significant(self.strict_level), caption, "correct")


class Series:
    """The same binomial test again and again, on successes that are drawn under the null hypothesis."""

    def __init__(self, binomial: Binomial, side: str, level: float, count: int, seed: int) -> None:
        self.level = Ref.exactly(_LEVEL(), as_typed(level))
        self.numbers = range(1, count + 1)
        self._binomial = binomial
        self._sides = sides_of(side)
        self._successes = np.random.default_rng(seed).binomial(binomial.n, float(binomial.p), count)
        self._tails = np.array([self._all_tails(tail) for tail in self._sides])
        """[side, test]"""
        self.p_values = np.minimum(len(self._sides) * self._tails.min(axis=0), 1)
        self._false = set(self.significant(self.level))

    @recurrence(P_VALUE)
    def p_value(self, number: int) -> Expression:
        """The p-value of one test."""
        return p_value_of(self._binomial.tail(*self._smaller_tail(number)), self._sides)

    def count_significant(self, level: Ref) -> Expression:
        """A 1 for each test that is significant at this level."""
        names = [
            tr("test {number:,}: {k:,} successes", number=number, k=self._successes[number - 1])
            for number in self.significant(level)
        ]
        return ones(names)

    def significant(self, level: Ref) -> Sequence[int]:
        """The numbers of the tests whose p-value is at most the level."""
        places = np.flatnonzero(self.p_values <= with_tolerance(float(level.number)))
        numbers: list[int] = (places + 1).tolist()
        return numbers

    def looked_up(self, number: int) -> Ref:
        """A p-value from the array, which is quicker than its formula where thousands are drawn."""
        return Ref(self.p_value.quantity(number), Decimal(self.p_values[number - 1]))

    def describe(self, step: Step, number: int) -> Step:
        k, side = self._smaller_tail(number)
        if number in self._false:
            template = mark("Test {number}: {k} successes of {n}. That is significant, and yet it is pure chance.")
        else:
            template = mark("Test {number}: {k} successes of {n}, by pure chance. Not significant.")
        caption = Caption(template, number=number, k=k, n=self._binomial.n)
        return replace(step, caption=caption, opens=self._binomial.tail.quantity(k, side))

    def _smaller_tail(self, number: int) -> tuple[int, str]:
        """The successes of a test, and the side on which their tail is smaller."""
        place = number - 1
        return int(self._successes[place]), self._sides[int(self._tails[:, place].argmin())]

    def _all_tails(self, side: str) -> Floats:
        values, tails = self._binomial.tails(side)
        places = (self._successes - values.start).clip(0, len(tails) - 1)
        at_successes: Floats = tails[places]
        return at_successes


PSEUDOCODE = TEST_PSEUDOCODE.with_lines(
    expected=mark("of T tests, E(F) = T · P(reject) go wrong"),
    run=mark("run T tests in which the null hypothesis holds"),
    count=mark("F counts the p-values of at most the level α"),
    any=mark("P(F ≥ 1) = 1 − (1 − P(reject))ᵀ"),
    correct=mark("Bonferroni: α′ = α / T; F′ counts up to α′"),
)


class ManyTestsRun(Worksheet):
    """The chance that one test goes wrong, then all the tests, and at last Bonferroni's correction."""

    def __init__(self, binomial: Binomial, side: str, level: float, count: int, seed: int) -> None:
        self._count = count
        series = Series(binomial, side, level, count, seed)
        region = rejection_region(binomial, level, side)
        sheet = Sheet()
        sheet.begin(tr("one test"), "bars")
        size = add_region(sheet, binomial, region)
        self._false = FalseResults(sheet, series, size)

        figures = [
            (tr("expected by chance"), self._false.expected),
            (tr("significant"), self._false.count),
            (tr("any at all"), self._false.any),
            (tr("after Bonferroni"), self._false.corrected),
        ]
        squares = ManyTestsScene(
            series.p_values,
            series.looked_up,
            self._false.first_test_step,
            series.level,
            self._false.strict_level,
            significant=series.significant(series.level),
            still_significant=series.significant(self._false.strict_level),
            corrected=self._false.corrected,
        )
        one_test = BinomialScene("bars", mark("One test"), binomial, region=region, size=size)
        scenes = [with_figures(squares, figures), one_test]
        super().__init__(tr("Many tests"), PSEUDOCODE, sheet, scenes, (), labelled(figures), partial(explain, binomial))

    def result(self) -> dict[str, Any]:
        return {
            "tests": self._count,
            "expected": float(self._false.expected.number),
            "significant": int(self._false.count.number),
            "after_bonferroni": int(self._false.corrected.number),
        }


_ABOUT_EXPECTED = mark("The null hypothesis is true in every test, and each has that chance to reject it all the same.")
_ABOUT_FALSE = mark("The significant results. Every one of them is false.")
_ABOUT_ANY = mark("The chance of at least one false result in so many tests.")
_ABOUT_LEVEL = mark("At this stricter level, the chance of any false result is at most the old level.")
_ABOUT_CORRECTED = mark("The tests whose p-value is at most α′ = {level}.")
