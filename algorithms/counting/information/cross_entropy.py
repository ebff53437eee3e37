"""Cross-entropy and the Kullback-Leibler divergence: what it costs to believe q where p is true."""

from collections.abc import Sequence

from algorithms.counting.distribution import Distribution, label_of, name_of
from algorithms.counting.information.entropy import PERPLEXITY
from algorithms.counting.information.units import Unit
from algorithms.language import mark, tr
from algorithms.problems.messages import suggestion
from algorithms.steps.captions import Caption
from algorithms.steps.formulas import Variable
from algorithms.steps.quantities import Symbol, figure
from algorithms.steps.tables import Label
from algorithms.steps.worksheets import Family, Sheet

_CROSS_ENTROPY = figure("cross_entropy", "H")
_KL = figure("kl", "D(p‖q)")
_REVERSE_KL = figure("reverse_kl", "D(q‖p)")
_WASTE = figure("waste", "d")


class CrossEntropy:
    """Writes H(p, q) on a sheet, and then the divergence in both directions."""

    def __init__(self, sheet: Sheet, p: Distribution, q: Distribution, unit: Unit) -> None:
        sheet.begin(tr("cross-entropy"), "divergence")
        cost = p.sum(p.possible, lambda x: p(x) * unit.information(q(x)))
        self.cross_entropy = sheet.let(
            _CROSS_ENTROPY(Variable("p"), Variable("q")), cost, _describe_cross_entropy(p, q, unit)
        )
        self.perplexity = sheet.let(
            PERPLEXITY(Variable("p"), Variable("q")), unit.power(self.cross_entropy), Caption(_ABOUT_PERPLEXITY)
        )

        self.outcomes = list(dict.fromkeys([*p.outcomes, *q.outcomes]))
        self.kl = Divergence(sheet, _KL, p, q, self.outcomes, unit)
        self.first_reverse_step = len(sheet)
        self.reverse_kl = Divergence(sheet, _REVERSE_KL, q, p, self.outcomes, unit)


class Divergence:
    """Writes D(p‖q) on a sheet. Here p is whichever distribution is true, and q the one that is believed."""

    def __init__(
        self, sheet: Sheet, symbol: Symbol, p: Distribution, q: Distribution, outcomes: Sequence[Label], unit: Unit
    ) -> None:
        sheet.begin(symbol.letter, "divergence")
        self.waste = Family[Label](sheet, lambda x: _WASTE(*x, index=[p.key]), line="kl")
        for x in outcomes:
            if p(x).value:
                self.waste.let(x, p(x) * unit.log(p(x) / q(x)), _describe_waste(x, p, q, unit))
        # Beside an infinite term, the others make no difference.
        infinite = [x for x in self.waste if self.waste(x).number.is_infinite()]
        total = p.sum(infinite or list(self.waste), self.waste)
        self.total = sheet.let(symbol(), total, _describe_divergence(p, q, unit), line="kl")


_ABOUT_PERPLEXITY = mark("How hard outcomes from p are to guess for someone who believes q.")


def why_infinite(true: Distribution, believed: Distribution, unit: Unit) -> Caption | None:
    """Name an outcome that can occur and is believed to be impossible, if there is one."""
    missed = [name_of(x) for x in true.possible if not believed(x).value]
    if not missed:
        return None
    believed_names = set(map(name_of, believed.outcomes))
    hint = ""
    if missed[0] not in believed_names:
        hint = suggestion(missed[0], believed_names - set(map(name_of, true.outcomes)))
    template = mark(
        "{x} can occur under {true} but has probability 0 under {believed}, so it costs infinitely many {unit}.{hint}"
    )
    return Caption(template, x=missed[0], true=true.key, believed=believed.key, hint=hint, unit=unit.name)


def _describe_cross_entropy(p: Distribution, q: Distribution, unit: Unit) -> Caption:
    template = mark("The mean {unit} for outcomes from p, in a code that is made for q.")
    return why_infinite(p, q, unit) or Caption(template, unit=unit.name)


def _describe_waste(x: Label, true: Distribution, believed: Distribution, unit: Unit) -> Caption:
    if believed(x).value:
        template = mark("The {unit} that a code for {believed} wastes on {x}, or saves, weighted by {true}.")
    else:
        template = mark("A code for {believed} has no word for {x}, which does occur under {true}.")
    return Caption(template, x=label_of(x), true=true.key, believed=believed.key, unit=unit.name)


def _describe_divergence(true: Distribution, believed: Distribution, unit: Unit) -> Caption:
    if true.key == "q":
        template = mark("With the roles of p and q swapped. KL is not symmetric, so it is no distance.")
    else:
        template = mark("The mean waste: the cross-entropy minus the entropy. It is 0 only if p and q are the same.")
    return why_infinite(true, believed, unit) or Caption(template)
