"""Information content, entropy and perplexity. `entropy_run.py` has their pseudocode and their pictures."""

from collections.abc import Callable, Iterable

from algorithms.counting.distribution import Distribution, label_of
from algorithms.counting.information.units import Unit
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Ref
from algorithms.steps.formulas import Variable, sum_over
from algorithms.steps.quantities import figure
from algorithms.steps.tables import Label
from algorithms.steps.worksheets import Family, Sheet

ENTROPY = figure("entropy", "H")
PERPLEXITY = figure("perplexity", "perp")
_INFORMATION = figure("information", "I")
_TERM = figure("term", "h")


def entropy_of(variable: str, values: Iterable[str], p: Callable[[str], Ref], unit: Unit) -> Expression:
    """H = Σ p(x) · (−log p(x)), without the terms that are 0 · log 0."""
    possible = [x for x in values if p(x).value]
    return sum_over(variable, possible, lambda x: p(x) * unit.information(p(x)))


class Entropy:
    """Writes the entropy of p on a sheet, with a step for each of its terms."""

    def __init__(self, sheet: Sheet, p: Distribution, unit: Unit) -> None:
        sheet.begin(tr("terms"), "terms")
        self.information = Family[Label](sheet, lambda x: _INFORMATION(*x))
        self.term = Family[Label](sheet, lambda x: _TERM(*x))
        for x in p.outcomes:
            if p(x).value:
                caption = Caption(_ABOUT_INFORMATION, x=label_of(x), unit=unit.name)
                self.information.let(x, unit.information(p(x)), caption)
                self.term.let(x, p(x) * self.information(x), Caption(_ABOUT_TERM, x=label_of(x), unit=unit.name))
            else:
                self.term.let(x, Constant(0), Caption(_ABOUT_IMPOSSIBLE, x=label_of(x)))

        sheet.begin(tr("entropy"), "terms")
        quantity = ENTROPY(Variable("X"), Variable("Y")) if p.variables == 2 else ENTROPY(Variable("p"))
        self.entropy = sheet.let(quantity, p.sum(p.outcomes, self.term), Caption(_ABOUT_ENTROPY, unit=unit.name))
        self.perplexity = sheet.let(PERPLEXITY(Variable("p")), unit.power(self.entropy), Caption(_ABOUT_PERPLEXITY))


_ABOUT_INFORMATION = mark("The information in {x}: the less likely an outcome, the more {unit} it carries.")
_ABOUT_TERM = mark("What {x} adds to the entropy: its {unit}, weighted by how often it comes.")
_ABOUT_IMPOSSIBLE = mark("{x} never comes, so it adds nothing: 0 · log 0 counts as 0.")
_ABOUT_ENTROPY = mark("The entropy is the mean information of an outcome, in {unit}.")
_ABOUT_PERPLEXITY = mark("p is as hard to guess as a fair choice among this many outcomes.")
