"""One operator taken for another, such as a sum for a maximum. Each row of `MIX_UPS` is a named slip.

These slips need nothing from an algorithm. They are tried wherever a formula has the operator that was meant.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from algorithms.steps.expressions import Expression, Operator
from algorithms.steps.quantities import Symbol
from algorithms.steps.rewriting import Written, rewritten
from algorithms.steps.runs import Step


def _anywhere(_: Symbol) -> bool:
    return True


def _in_probabilities(symbol: Symbol) -> bool:
    return symbol.probability


def _in_scores(symbol: Symbol) -> bool:
    return not symbol.probability


@dataclass(frozen=True)
class MixUp:
    taken: Operator
    meant: Operator
    is_plausible: Callable[[Symbol], bool] = _anywhere
    """Whether a student would make this slip in a quantity of that family."""

    @property
    def code(self) -> str:
        """The public name of the slip.

        >>> MixUp(taken=Operator.SUM, meant=Operator.MIN).code
        'sum-for-min'
        """
        return f"{self.taken.value}-for-{self.meant.value}"

    def made_in(self, expression: Expression, step: Step) -> Expression:
        """The step's written-out expression with this slip in it."""
        if not self.is_plausible(step.quantity.symbol):
            return expression
        return rewritten(expression, self._swapped)

    def _swapped(self, part: Expression) -> Expression:
        if isinstance(part, Written) and part.operator is self.meant:
            return replace(part, operator=self.taken)
        return part


MIX_UPS = (
    MixUp(taken=Operator.SUM, meant=Operator.MAX),
    MixUp(taken=Operator.SUM, meant=Operator.MIN),
    MixUp(taken=Operator.MAX, meant=Operator.MIN),
    # Only a sum of probabilities has a maximum as its twin. Nobody takes a maximum for a sum of counts.
    MixUp(taken=Operator.MAX, meant=Operator.SUM, is_plausible=_in_probabilities),
    # A score may be taken for a cost, but nobody looks for the least probable path.
    MixUp(taken=Operator.MIN, meant=Operator.MAX, is_plausible=_in_scores),
)
"""`names.py` has the title and the message for each of their codes."""
