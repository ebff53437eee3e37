"""The chain rule: a joint probability as a product of conditional ones."""

from typing import Any

from algorithms.counting.distribution import Distribution
from algorithms.counting.probability.scenes import NestedSharesScene
from algorithms.counting.results import equations
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref, plus, product
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Role, Symbol
from algorithms.steps.tables import Label
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = Pseudocode(
    start=mark("the empty beginning has the probability 1"),
    positions=mark("for each position i from 1 to n:"),
    beginning=mark("  p(x₁ … xᵢ) = Σ over the outcomes that begin so"),
    conditional=mark("  p(xᵢ | x₁ … xᵢ₋₁) = p(x₁ … xᵢ) / p(x₁ … xᵢ₋₁)"),
    chain=mark("p(x₁ … xₙ) = Π p(xᵢ | x₁ … xᵢ₋₁) over all i"),
)
_BEGINNING = Symbol("beginning", "p")
_CONDITIONAL = Symbol("conditional", "p", Role.EMISSION)
_CHAIN = Symbol("chain", "p")
_MOST_WRITTEN_OUT = 4
"""A sum over more outcomes than this is written with a Σ."""


def add_conditionals(sheet: Sheet, p: Distribution, outcome: Label) -> tuple[dict[Label, Ref], dict[Label, Ref]]:
    """For each position i, write p(x₁ … xᵢ₋₁ x) and p(x | x₁ … xᵢ₋₁) for every value x that can come there."""
    beginning: dict[Label, Ref] = {}
    conditional: dict[Label, Ref] = {}
    for i in range(len(outcome)):
        sheet.begin(tr("part {number}", number=i + 1))
        history = outcome[:i]
        for x, outcomes in _by_next_value(p, history).items():
            start = (*history, x)
            beginning[start] = _add_beginning(sheet, p, start, outcomes)
            if history:
                share = beginning[start] / beginning[history]
                caption = Caption(_ABOUT_CONDITIONAL, value=x, start=" ".join(history))
                conditional[start] = sheet.let(_CONDITIONAL(x, given=history), share, caption)
            else:
                conditional[start] = beginning[start]
    return beginning, conditional


def _by_next_value(p: Distribution, history: Label) -> dict[str, list[Label]]:
    """The possible outcomes that begin with the history, grouped by the value that comes next."""
    groups: dict[str, list[Label]] = {}
    for outcome in p.possible:
        if outcome[: len(history)] == history:
            groups.setdefault(outcome[len(history)], []).append(outcome)
    return groups


def _add_beginning(sheet: Sheet, p: Distribution, start: Label, outcomes: list[Label]) -> Ref:
    """p(x₁ … xᵢ). That of a whole outcome was typed, and needs no step."""
    if len(start) == p.variables:
        return p(start)
    total = plus(*map(p, outcomes)) if len(outcomes) <= _MOST_WRITTEN_OUT else p.mass(outcomes, "")
    return sheet.let(_BEGINNING(*start, "…"), total, Caption(_ABOUT_BEGINNING, start=" ".join(start)))


class ChainRuleRun(Worksheet):
    """The probability of one outcome, taken apart into a factor for each of its values."""

    def __init__(self, p: Distribution, outcome: Label) -> None:
        sheet = Sheet()
        self._outcome = outcome
        beginnings, conditionals = add_conditionals(sheet, p, outcome)
        self._factors = [conditionals[outcome[: i + 1]] for i in range(len(outcome))]
        sheet.begin(tr("product"))
        self._chain = sheet.let(_CHAIN(*outcome), product(*self._factors), Caption(_ABOUT_CHAIN, joint=p(outcome)))
        summary = equations([*self._factors, self._chain])
        scene = NestedSharesScene(p, outcome, beginnings, conditionals, self._chain)
        super().__init__(tr("Chain rule"), PSEUDOCODE, sheet, [scene], [p.table()], summary)

    def result(self) -> dict[str, Any]:
        return {
            "outcome": list(self._outcome),
            "factors": [float(factor.number) for factor in self._factors],
            "probability": float(self._chain.number),
        }


_ABOUT_BEGINNING = mark("Add up the outcomes that begin with {start}.")
_ABOUT_CONDITIONAL = mark("The share of {value} among all that can follow {start}.")
_ABOUT_CHAIN = mark("Each denominator cancels the numerator before it, and the typed {joint} is left.")
