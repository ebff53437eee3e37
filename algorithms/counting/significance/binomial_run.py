"""The binomial distribution as a run, and the steps that every run with such a distribution shares."""

from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

from algorithms.counting.probability.expectation import DEVIATION, EXPECTATION, VARIANCE, moment_figures
from algorithms.counting.results import by_symbol, labelled
from algorithms.counting.significance.binomial import LEFT, RIGHT, SUCCESSES, Binomial
from algorithms.counting.significance.scenes import BinomialScene, drawn_values
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref, sqrt
from algorithms.steps.loops import Steps, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Cells, Phase, Run, Step, Summary
from algorithms.steps.worksheets import Sheet, Worksheet

_DISTRIBUTION_LINES = {
    "given": mark("R counts the successes in n trials of chance p"),
    "ways": mark("C(n, r) = n! / ((n − r)! · r!)"),
    "b": mark("b(r) = C(n, r) · pʳ · (1 − p)ⁿ⁻ʳ"),
    "mean": mark("E(R) = n · p"),
}
TEST_LINES = _DISTRIBUTION_LINES | {
    "tail": mark("b≥(k) = Σ b(r) over r ≥ k; b≤(k) over r ≤ k"),
    "p_value": mark("p-value: the tail at the observed value;"),
    "two_sided": mark("  two-sided, twice the smaller tail, at most 1"),
    "region": mark("reject where the p-value is at most the level"),
}
PSEUDOCODE = Pseudocode(**_DISTRIBUTION_LINES, variance=mark("Var(R) = n · p · (1 − p)"), deviation=mark("σ = √Var(R)"))
TEST_PSEUDOCODE = Pseudocode(**TEST_LINES)


class BinomialRun(Worksheet):
    """b(r) for each value that has a bar, and then the mean and the spread."""

    def __init__(self, binomial: Binomial) -> None:
        terms = binomial.terms(drawn_values(binomial))
        sheet = Sheet()
        sheet.include(term_phase(tr("probabilities"), binomial, terms.values))
        self._moments = _add_moments(sheet, binomial.trials, binomial.chance)
        self._probabilities: dict[str, Decimal] = {str(r): terms.b(r).number for r in terms.values}

        figures = moment_figures(*self._moments)
        cells: Cells = [["r", "b(r)"], *self._probabilities.items()]
        summary: Summary = [cells, *labelled(figures)]
        scene = BinomialScene("bars", mark("Bars"), binomial, terms.values, *self._moments)
        super().__init__(tr("Binomial"), PSEUDOCODE, sheet, [scene], (), summary, partial(explain, binomial))

    def result(self) -> dict[str, Any]:
        probabilities = {r: float(value) for r, value in self._probabilities.items()}
        return by_symbol(self._moments) | {"probabilities": probabilities}


def _add_moments(sheet: Sheet, n: Ref, p: Ref) -> tuple[Ref, Ref, Ref]:
    sheet.begin(tr("mean and spread"))
    mean = sheet.let(EXPECTATION(SUCCESSES), n * p, Caption(_ABOUT_MEAN), line="mean")
    variance = sheet.let(VARIANCE(SUCCESSES), n * p * (1 - p), Caption(_ABOUT_VARIANCE))
    deviation = sheet.let(DEVIATION(), sqrt(variance), Caption(_ABOUT_DEVIATION))
    return mean, variance, deviation


_ABOUT_MEAN = mark("The expected number of successes. That is why f / n estimates p.")
_ABOUT_VARIANCE = mark("The variances of independent trials add up.")
_ABOUT_DEVIATION = mark("The spread grows only with the root of n, so relative to n it shrinks.")
_ABOUT_WAYS = mark("The ways to choose which {r} of the {n} trials succeed. Their order does not matter.")
_ABOUT_TERM = mark("Exactly {r} of {n}: the number of such sequences, times the probability of each.")
_ABOUT_TAILS = {
    RIGHT: mark("The chance of {k} or more, if the null hypothesis holds.{rest}"),
    LEFT: mark("The chance of {k} or fewer, if the null hypothesis holds.{rest}"),
}


def term_phase(title: str, binomial: Binomial, values: range) -> Phase:
    """A step of b(r) for each of the values."""

    def describe(step: Step, r: int) -> Step:
        caption = Caption(_ABOUT_TERM, r=r, n=binomial.n)
        ways = tr("{n:,} choose {r:,}", n=binomial.n, r=r)
        return replace(step, caption=caption, opens=binomial.ways.quantity(r), nested_title=ways)

    return phase(title, Steps(binomial.b, describe).over(values))


def tail_step(binomial: Binomial, k: int, side: str, line: str = "tail") -> Step:
    """The step that adds up a tail. Its caption says so if terms are left out."""
    values = binomial.tail_values(k, side)
    whole = range(k, binomial.n + 1) if side == RIGHT else range(k + 1)
    template = "" if values == whole else mark(" Terms outside r = {first} to {last} are too small to matter.")
    rest = Caption(template, first=values[0], last=values[-1])
    return replace(binomial.tail.step(k, side), caption=Caption(_ABOUT_TAILS[side], k=k, rest=rest), line=line)


def explain(binomial: Binomial, quantity: Quantity) -> Run | None:
    """The nested run of a tail, of a term, or of a term's number of sequences."""
    r = quantity.arguments[-1] if quantity.arguments else None
    if not isinstance(r, int) or not 0 <= r <= binomial.n:
        return None
    sheet = Sheet()
    sheet.begin(tr("result"))
    for side in (LEFT, RIGHT):
        if quantity == binomial.tail.quantity(r, side):
            sheet.add(tail_step(binomial, r, side))
            return Worksheet(tr("tail at {r}", r=r), TEST_PSEUDOCODE, sheet, explain=partial(explain, binomial))
    is_term = quantity == binomial.b.quantity(r)
    if not is_term and quantity != binomial.ways.quantity(r):
        return None
    sheet.add(replace(binomial.ways.step(r), caption=Caption(_ABOUT_WAYS, r=r, n=binomial.n)))
    if is_term:
        sheet.add(replace(binomial.b.step(r), caption=Caption(_ABOUT_TERM, r=r, n=binomial.n)))
    return Worksheet(f"r = {r}", PSEUDOCODE, sheet)
