"""The Viterbi algorithm for a PCFG: the best parse. `viterbi_run.py` puts its steps in order."""

from algorithms.engines.forest.chart import Node
from algorithms.pcfg.forest.analyses import analyses_of, over_analyses
from algorithms.pcfg.forest.symbols import DELTA, PSI, TAKEN
from algorithms.pcfg.forest.terms import Terms
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.formulas import maximum, product_of
from algorithms.steps.quantities import Quantity
from algorithms.steps.recurrences import recurrence

_MOST_TIED = 50
"""ψ keeps no more tied analyses than a reader would look through."""


class Viterbi:
    """A node is a category over a span of words. An analysis of it is a rule, and a node for each of its parts."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms

    @recurrence(DELTA, pointer=PSI, most_tied=_MOST_TIED)
    def delta(self, node: Node) -> Expression:
        """δ: the probability of the best tree under a node. ψ remembers the analysis that it begins with."""
        p = self.terms.probability
        analyses = analyses_of(self.terms, node, DELTA)
        best = maximum("", analyses, lambda analysis: p(analysis.rule) * product_of(analysis.parts, self.delta))
        return over_analyses(self.terms, node, best)

    @recurrence(TAKEN)
    def taken(self, node: Node) -> Expression:
        """The way down: each node of the best tree takes the analysis that its ψ points to."""
        return self.delta.pointer(node)

    # The values come from the forest engine, which fills all the spans of one width at once.

    @delta.kernel
    def _delta_in_chart(self, node: Node) -> Ref:
        return self.terms.ref(DELTA, node)

    @delta.name
    def _name_of_delta(self, node: Node) -> Quantity:
        return self.terms.quantity(DELTA, node)

    @taken.name
    def _name_of_taken(self, node: Node) -> Quantity:
        return self.terms.quantity(TAKEN, node)

    @delta.read
    def _node_of(self, quantity: Quantity) -> tuple[Node] | None:
        return self.terms.indices_of(quantity)
