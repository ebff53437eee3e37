"""The inside-outside algorithm: expected counts of rules. `inside_outside_run.py` puts its steps in order."""

from decimal import Decimal

from algorithms.engines.forest.chart import Analysis, Node
from algorithms.engines.forest.rules import Rule
from algorithms.pcfg.forest.analyses import analyses_of, over_analyses
from algorithms.pcfg.forest.symbols import ALPHA, BETA, GAMMA, any_parent
from algorithms.pcfg.forest.terms import Terms
from algorithms.pcfg.forest.uses import Use, listed_uses_of_rule, spans_of_rule, uses_of
from algorithms.pcfg.models.grammar import COUNT
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Ref
from algorithms.steps.formulas import product_of, sum_over
from algorithms.steps.quantities import Quantity
from algorithms.steps.recurrences import recurrence
from algorithms.steps.values import from_log


class InsideOutside:
    """A node is a category over a span of words. An analysis of it is a rule, and a node for each of its parts."""

    @recurrence(ALPHA)
    def alpha(self, node: Node) -> Expression:
        """α: the probability of the words under a node, over all its trees."""
        analyses = analyses_of(self.terms, node, ALPHA)
        total = sum_over("", analyses, lambda analysis: self.p(analysis.rule) * product_of(analysis.parts, self.alpha))
        return over_analyses(self.terms, node, total)

    @recurrence(BETA)
    def beta(self, node: Node) -> Expression:
        """β: the probability of everything around a node, over all the places where it is used."""

        def around(use: Use) -> Expression:
            if use.parent is None:
                return Constant(1)
            return self.beta(use.parent) * self.p(use.rule) * product_of(use.sisters, self.alpha)

        uses = uses_of(self.terms, node)
        if node == self.root and len(uses.items) == 1:
            return Constant(1)
        parent = any_parent(self.terms.forest.grammar.rules.categories)
        return sum_over("", uses, around).with_limits(
            Caption(f"{parent} → … {{label}} …", label=self.terms.label(node.item))
        )

    @recurrence(GAMMA)
    def gamma(self, node: Node) -> Expression:
        """γ of a node: the share of the parses that have it."""
        return self.alpha(node) * self.beta(node) / self.alpha(self.root)

    @recurrence(GAMMA)
    def rule_gamma(self, analysis: Analysis) -> Expression:
        """γ of an analysis: the share of the parses that build its node in this way."""
        inside = product_of(self.terms.without_words(analysis.parts), self.alpha)
        return self.beta(analysis.node) * self.p(analysis.rule) * inside / self.alpha(self.root)

    @recurrence(COUNT)
    def count(self, rule: Rule) -> Expression:
        """f: how often a parse is expected to use a rule. In a large forest, the formula of γ is written out."""
        if self.terms.forest.listed is None:
            return sum_over("i, k", spans_of_rule(self.terms, rule), self.rule_gamma.formula)
        return sum_over("", listed_uses_of_rule(self.terms, rule), self.rule_gamma)

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.p = terms.probability
        self.root = terms.forest.root

    # The values come from the forest engine, which fills all the spans of one width at once.

    @alpha.kernel
    def _alpha_in_chart(self, node: Node) -> Ref:
        return self.terms.ref(ALPHA, node)

    @beta.kernel
    def _beta_in_chart(self, node: Node) -> Ref:
        return self.terms.ref(BETA, node)

    @gamma.kernel
    def _gamma_in_chart(self, node: Node) -> Ref:
        return self.terms.ref(GAMMA, node)

    @rule_gamma.kernel
    def _rule_gamma_in_chart(self, analysis: Analysis) -> Ref:
        return self.terms.of_analysis(analysis)

    @count.kernel
    def _count_in_chart(self, rule: Rule) -> Decimal:
        return from_log(self.terms.forest.log_counts[rule])

    # A node is written as its label and its span, and a rule as its text.

    @alpha.name
    def _name_of_alpha(self, node: Node) -> Quantity:
        return self.terms.quantity(ALPHA, node)

    @beta.name
    def _name_of_beta(self, node: Node) -> Quantity:
        return self.terms.quantity(BETA, node)

    @gamma.name
    def _name_of_gamma(self, node: Node) -> Quantity:
        return self.terms.quantity(GAMMA, node)

    @rule_gamma.name
    def _name_of_rule_gamma(self, analysis: Analysis) -> Quantity:
        return self.terms.analysis_quantity(analysis)

    @count.name
    def _name_of_count(self, rule: Rule) -> Quantity:
        return COUNT(self.terms.forest.grammar.rules.text(rule), key=rule)

    @alpha.read
    @beta.read
    @gamma.read
    def _node_of(self, quantity: Quantity) -> tuple[Node] | None:
        return self.terms.indices_of(quantity)
