"""Conditional entropy and mutual information: how much one of two variables tells about the other."""

from algorithms.counting.distribution import Distribution
from algorithms.counting.information.entropy import ENTROPY, entropy_of
from algorithms.counting.information.units import Unit
from algorithms.counting.probability.joint import X, add_conditionals, add_margins
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.formulas import Variable, sum_over
from algorithms.steps.quantities import figure
from algorithms.steps.tables import Label
from algorithms.steps.worksheets import Family, Sheet

_PMI = figure("pmi", "PMI")
_MUTUAL_INFORMATION = figure("mutual_information", "I(X; Y)")


class MutualInformation:
    """Writes on a sheet how the entropies of X and Y overlap."""

    def __init__(self, sheet: Sheet, p: Distribution, joint_entropy: Ref, unit: Unit) -> None:
        self._unit = unit
        sheet.begin(tr("margins"), "tables")
        self.margins = add_margins(sheet, p)
        self.first_conditional_step = len(sheet)
        self.given_row = add_conditionals(sheet, p, self.margins, given=X, line="marginal")
        self.first_entropy_step = len(sheet)
        self._add_entropies(sheet, joint_entropy)
        p_x, p_y = self.margins

        sheet.begin(tr("pointwise"), "overlap")
        self.first_pmi_step = len(sheet)
        self.pmi = Family[Label](sheet, lambda pair: _PMI(*pair))
        for x in p_x:
            for y in p_y:
                if p_x(x).value and p_y(y).value:
                    self.pmi.let((x, y), unit.log(p((x, y)) / (p_x(x) * p_y(y))), Caption(_ABOUT_PMI, x=x, y=y))

        sheet.begin(tr("mutual"), "overlap")
        possible = [pair for pair in self.pmi if p(pair).value]
        mean = p.sum(possible, lambda pair: p(pair) * self.pmi(pair))
        self.mutual_information = sheet.let(_MUTUAL_INFORMATION(), mean, Caption(_ABOUT_MUTUAL_INFORMATION))

    def _add_entropies(self, sheet: Sheet, joint_entropy: Ref) -> None:
        """H(X), H(Y), H(Y | X) and H(X | Y)."""
        p_x, p_y = self.margins
        sheet.begin(tr("conditional"), "overlap")
        h_x = entropy_of("x", p_x, p_x, self._unit)
        self.h_x = sheet.let(ENTROPY(Variable("X")), h_x, Caption(_ABOUT_ALONE, name="X"), line="alone")
        h_y = entropy_of("y", p_y, p_y, self._unit)
        self.h_y = sheet.let(ENTROPY(Variable("Y")), h_y, Caption(_ABOUT_ALONE, name="Y"), line="alone")

        self.h_of_row = Family[str](sheet, lambda x: ENTROPY(Variable("Y"), index=[x]), line="row")
        for x in p_x:
            if p_x(x).value:
                self.h_of_row.let(x, self._entropy_of_row(x), Caption(_ABOUT_ROW, x=x))
        mean = sum_over("x", list(self.h_of_row), lambda x: p_x(x) * self.h_of_row(x))
        self.h_y_given_x = sheet.let(
            ENTROPY(Variable("Y"), given=[Variable("X")]), mean, Caption(_ABOUT_Y_GIVEN_X), line="conditional"
        )
        rest = joint_entropy - self.h_y
        self.h_x_given_y = sheet.let(
            ENTROPY(Variable("X"), given=[Variable("Y")]), rest, Caption(_ABOUT_X_GIVEN_Y), line="reverse"
        )

    def _entropy_of_row(self, x: str) -> Expression:
        """H(Y | X = x)."""
        _, p_y = self.margins
        return entropy_of("y", p_y, lambda y: self.given_row((x, y)), self._unit)


_ABOUT_ALONE = mark("The entropy of {name} by itself.")
_ABOUT_ROW = mark("What is still open about Y once X is known to be {x}.")
_ABOUT_Y_GIVEN_X = mark("The conditional entropy: what Y still tells, on average, once X is known.")
_ABOUT_X_GIVEN_Y = mark("The same the other way round, from H(X, Y) = H(Y) + H(X | Y).")
_ABOUT_PMI = mark("Pointwise: above 0 if {x} and {y} come together more often than by chance, and below 0 if less.")
_ABOUT_MUTUAL_INFORMATION = mark("The mutual information is the mean of those. It also equals H(Y) − H(Y | X).")
