"""Expectation and variance of a random variable."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from algorithms.counting.distribution import Distribution, label_of
from algorithms.counting.probability.scenes import BalanceScene, balance_and_variance
from algorithms.counting.results import Figure, by_symbol, equations
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref, sqrt
from algorithms.steps.formulas import Variable
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Role, figure
from algorithms.steps.tables import Label
from algorithms.steps.worksheets import Family, Sheet, Worksheet

EXPECTATION = figure("expectation", "E")
VARIANCE = figure("variance", "Var")
DEVIATION = figure("deviation", "σ")
_VALUE = figure("value", "X", Role.EMISSION)
_SPREAD = figure("spread", "d")
_SQUARES = figure("squares", "E(X²)")
_SHORTCUT = figure("shortcut", "Var")
_X = Variable("X")


class Moments:
    """Writes the mean and the spread of a random variable X on a sheet. `values` has X(x) for each outcome x."""

    def __init__(self, sheet: Sheet, p: Distribution, values: Mapping[Label, Fraction]) -> None:
        outcomes = list(values)

        def value(x: Label) -> Ref:
            return Ref.exactly(_VALUE(*x), values.get(x, 0))

        sheet.begin(tr("mean"))
        self.mean = sheet.let(EXPECTATION(_X), p.sum(outcomes, lambda x: p(x) * value(x)), Caption(_ABOUT_MEAN))

        sheet.begin(tr("variance"))
        self.spread = Family[Label](sheet, lambda x: _SPREAD(*x))
        for x in outcomes:
            self.spread.let(x, p(x) * (value(x) - self.mean) ** 2, Caption(_ABOUT_SPREAD, x=label_of(x)))
        self.variance = sheet.let(VARIANCE(_X), p.sum(outcomes, self.spread), Caption(_ABOUT_VARIANCE))
        self.deviation = sheet.let(DEVIATION(), sqrt(self.variance), Caption(_ABOUT_DEVIATION))

        sheet.begin(tr("shortcut"))
        mean_square = p.sum(outcomes, lambda x: p(x) * value(x) ** 2)
        self.squares = sheet.let(_SQUARES(), mean_square, Caption(_ABOUT_SQUARES), line="shortcut")
        self.shortcut = sheet.let(_SHORTCUT(_X), self.squares - self.mean**2, Caption(_ABOUT_SHORTCUT))


PSEUDOCODE = Pseudocode(
    expectation=mark("E(X) = Σ p(x) · X(x)"),
    outcomes=mark("for each outcome x:"),
    spread=mark("  d(x) = p(x) · (X(x) − E(X))²"),
    variance=mark("Var(X) = Σ d(x)"),
    deviation=mark("σ = √Var(X)"),
    shortcut=mark("also: Var(X) = E(X²) − E(X)²"),
)


class ExpectationRun(Worksheet):
    """The moments of a random variable, beside the beam that they balance on."""

    def __init__(self, p: Distribution, values: Mapping[Label, Fraction]) -> None:
        """`values` are in ascending order."""
        sheet = Sheet()
        moments = Moments(sheet, p, values)
        self._results = [moments.mean, moments.variance, moments.deviation]
        balance = BalanceScene(p, values, moments.mean, moments.deviation, moments.spread)
        shortcut = [("", moments.squares), ("", moments.shortcut)]
        scene = balance_and_variance(balance, moments.variance, shortcut)
        super().__init__(tr("Expectation"), PSEUDOCODE, sheet, [scene], [p.table()], equations(self._results))

    def result(self) -> dict[str, Any]:
        return by_symbol(self._results)


def moment_figures(mean: Ref, variance: Ref, deviation: Ref) -> list[Figure]:
    return [(tr("expectation"), mean), (tr("variance"), variance), (tr("standard deviation"), deviation)]


_ABOUT_MEAN = mark("The mean in the long run: each value, weighted by its probability.")
_ABOUT_SPREAD = mark("How far {x} lies from the mean, squared, and weighted by its probability.")
_ABOUT_VARIANCE = mark("The variance is the mean squared distance from the mean.")
_ABOUT_DEVIATION = mark("The standard deviation has the same unit as the values.")
_ABOUT_SQUARES = mark("The expectation of a function of X: here, of its square.")
_ABOUT_SHORTCUT = mark("If p sums to 1, this is the variance again, with less work.")
