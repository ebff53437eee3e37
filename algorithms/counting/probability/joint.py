"""Two variables: their marginal and conditional distributions, and whether they are independent."""

from algorithms.counting.distribution import Distribution
from algorithms.counting.probability.events import is_product
from algorithms.language import mark
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.formulas import Variable, sum_over
from algorithms.steps.quantities import Quantity, Role, Symbol
from algorithms.steps.tables import Label
from algorithms.steps.worksheets import Family, Sheet

X = 0
Y = 1
"""The places of the two variables in an outcome. X is in the rows of a grid, and Y in its columns."""
NAMES = (Variable("X"), Variable("Y"))
_MARGINAL = Symbol("marginal", "p")
_CONDITIONAL = Symbol("conditional", "p", Role.EMISSION)
_PRODUCT = Symbol("product", "p", Role.EMISSION, subscript="ind")
Margins = tuple[Family[str], Family[str]]


def add_margins(sheet: Sheet, p: Distribution) -> Margins:
    """Write p(x) for each row and p(y) for each column."""
    rows = p.values(X)
    columns = p.values(Y)

    def row_sum(x: str) -> Expression:
        return sum_over("y", columns, lambda y: p((x, y)))

    def column_sum(y: str) -> Expression:
        return sum_over("x", rows, lambda x: p((x, y)))

    p_x = Family[str](sheet, lambda x: _MARGINAL(x, index=[NAMES[X]]))
    p_y = Family[str](sheet, lambda y: _MARGINAL(y, index=[NAMES[Y]]))
    for x in rows:
        p_x.let(x, row_sum(x), Caption(_ABOUT_MARGIN, name="X", value=x, other="Y", line=Caption(mark("row"))))
    for y in columns:
        p_y.let(y, column_sum(y), Caption(_ABOUT_MARGIN, name="Y", value=y, other="X", line=Caption(mark("column"))))
    return p_x, p_y


def add_conditionals(
    sheet: Sheet, p: Distribution, margins: Margins, given: int, line: str = "conditional"
) -> Family[Label]:
    """Write p(y | x) = p(x, y) / p(x) if X is given, and else p(x | y). A value of probability 0 is no condition."""
    other = Y if given == X else X

    def name(outcome: Label) -> Quantity:
        return _CONDITIONAL(outcome[other], index=[NAMES[other]], given=[outcome[given]])

    conditional = Family[Label](sheet, name, line)
    for condition, margin in margins[given].items():
        if not margin.value:
            continue
        for value in margins[other]:
            outcome = (condition, value) if given == X else (value, condition)
            caption = Caption(_ABOUT_CONDITIONAL, other=value, name=NAMES[given], value=condition)
            conditional.let(outcome, p(outcome) / margin, caption)
    return conditional


class Independence:
    """Writes p(x) · p(y) for each cell, and compares it with p(x, y)."""

    def __init__(self, sheet: Sheet, p: Distribution, margins: Margins) -> None:
        p_x, p_y = margins
        self.products = Family[Label](sheet, lambda outcome: _PRODUCT(*outcome))
        self.holds = True
        for x in p_x:
            for y in p_y:
                product = self.products.let((x, y), p_x(x) * p_y(y), Caption(""))
                is_equal = is_product(p((x, y)), product)
                self.holds = self.holds and is_equal
                sheet.recaption(self._describe_cell(p((x, y)), is_equal))
        if self.holds:
            sheet.recaption(self.verdict)

    def _describe_cell(self, joint: Ref, is_equal: bool) -> Caption:
        if not is_equal:
            template = mark("This is not the joint probability {joint}, so X and Y are dependent.")
        elif self.holds:
            template = mark("This equals the joint probability {joint}. If every cell does, X and Y are independent.")
        else:
            template = mark(
                "This equals the joint probability {joint}, but an earlier cell did not: X and Y are dependent."
            )
        return Caption(template, joint=joint)

    @property
    def verdict(self) -> Caption:
        if self.holds:
            return Caption(mark("Every cell equals the product of its margins: X and Y are independent."))
        return Caption(mark("X and Y are dependent."))


_ABOUT_MARGIN = mark("The chance of {name} = {value}, whatever {other} is: add up its {line}.")
_ABOUT_CONDITIONAL = mark("The share of {other} among the cases in which {name} is {value}.")
