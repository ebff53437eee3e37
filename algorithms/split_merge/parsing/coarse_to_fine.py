"""Coarse-to-fine parsing: the unsplit grammar prunes the chart, and the subsymbols choose a tree in what is left."""

from dataclasses import replace
from decimal import Decimal
from functools import cache, cached_property

import numpy as np

from algorithms.engines.arrays import Floats, log_sum
from algorithms.language import mark, tr
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.forest.symbols import ALPHA
from algorithms.pcfg.forest.terms import Terms
from algorithms.split_merge.engine.best import BestTree, Use
from algorithms.split_merge.graphs import Application, any_application
from algorithms.split_merge.inside_outside import InsideOutside
from algorithms.split_merge.model import Model
from algorithms.split_merge.parsing.pruning import PrunedGraph
from algorithms.steps.expressions import Constant, Expression
from algorithms.steps.formulas import Values, is_general, product_over, sum_over
from algorithms.steps.quantities import Quantity, Symbol, shown
from algorithms.steps.recurrences import recurrence
from algorithms.steps.values import from_log, log_of

UNSPLIT = Symbol("unsplit", "p")
_KEPT = Symbol("kept", mark("kept"), probability=False)
_POSTERIOR = Symbol("rule_posterior", "q")
_SCORE = Symbol("score", "Q")


class CoarseToFine:
    """α and β of the subsymbols are those of `inside_outside.py`."""

    @recurrence(_POSTERIOR)
    def posterior(self, rule: Use) -> Expression:
        """q(A → B C) = Σ β(A/x) · p · α(B/y) · α(C/z) / α(root), over all choices of the subsymbols x, y and z."""
        return sum_over(
            "", self._refinements(rule), lambda use: self.inside_outside.posterior(use, self.graph.probability(use))
        )

    @recurrence(_SCORE)
    def score(self) -> Expression:
        """Q = Π q, over the rules r of a tree. The parse is the tree with the largest Q."""
        return product_over("r", self._rules_of_tree(), self.posterior)

    @recurrence(UNSPLIT)
    def unsplit(self) -> Expression:
        """The probability of the sentence under the unsplit grammar is α of the root of that grammar's chart."""
        inside = Terms(self._coarse).ref(ALPHA, self._coarse.root)
        symbol = replace(inside.quantity.symbol, subscript=tr("unsplit"))
        return replace(inside, quantity=replace(inside.quantity, symbol=symbol))

    @recurrence(_KEPT)
    def kept(self) -> Expression:
        """How many nodes of that chart have a γ that reaches the threshold."""
        return Constant(self._best.chart.pruned.kept)

    def __init__(self, model: Model, coarse: Forest, best: BestTree) -> None:
        self.graph = PrunedGraph(model, best.chart, coarse)
        self.inside_outside = InsideOutside(self.graph)
        self._coarse = coarse
        self._best = best
        self._refinements = cache(self._applications)
        self._posteriors: dict[Use, Decimal] = {}

    def text(self, rule: Use) -> str:
        return self._coarse.grammar.rules.text(self._best.rule_of(rule))

    def _rules_of_tree(self) -> Values[Use]:
        uses = self._best.uses
        return Values(uses, label=self.text, heading=lambda rule: shown(self.text(rule)), scores=self._log_posteriors)

    def _applications(self, rule: Use) -> Values[Application]:
        general = any_application("A/x", "A/x → …", daughters=[tr("daughters")])
        return self.graph.applications([(self.graph.link(rule), None)], general, log_divisor=self._best.chart.log_total)

    @cached_property
    def _log_posteriors(self) -> Floats:
        return np.array([log_of(self._sum_of_scores(rule)) for rule in self._best.uses])

    @posterior.kernel
    def _sum_of_scores(self, rule: Use) -> Decimal:
        if rule not in self._posteriors:
            scores = self._refinements(rule).scores
            assert scores is not None
            self._posteriors[rule] = from_log(float(log_sum(scores)))
        return self._posteriors[rule]

    @score.kernel
    def _product_of_posteriors(self) -> Decimal:
        return from_log(float(self._log_posteriors.sum()))

    @posterior.name
    def _name_of_posterior(self, rule: Use) -> Quantity:
        if is_general(rule):
            return _POSTERIOR(index=[str(rule)])
        positions = dict.fromkeys((rule.start, rule.middle, rule.end))
        return _POSTERIOR(*positions, index=[self.text(rule)], key=rule)

    @unsplit.name
    def _name_of_unsplit(self) -> Quantity:
        return UNSPLIT("s")
