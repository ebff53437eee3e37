"""The names and the values of a forest's quantities, as formulas and pictures quote them."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property, lru_cache

import numpy as np

from algorithms.engines.arrays import tied_best
from algorithms.engines.forest.chart import Analysis, Chart, Node
from algorithms.engines.forest.rules import EMPTY, Rule, parts_text
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.forest.symbols import ALPHA, BETA, DELTA, GAMMA, WAYS
from algorithms.pcfg.models.grammar import RULE
from algorithms.steps.expressions import NO_FACTOR, Expression, Ref
from algorithms.steps.formulas import Variable
from algorithms.steps.quantities import TO, Quantity, Symbol, shown
from algorithms.steps.values import from_log

_CHARTS = {DELTA: "best", ALPHA: "inside", BETA: "outside", WAYS: "counting"}
_REMEMBERED_REFS = 1024
_LARGEST_WHOLE = 10**10
"""Up to here, a number of trees that comes from its logarithm is rounded to a whole number."""


class Terms:
    """It names the nodes and analyses of a forest, and looks up their values in its charts."""

    def __init__(self, forest: Forest) -> None:
        self.forest = forest
        self._network = forest.network
        self._grammar = forest.grammar
        self._labels: dict[int, str] = {}
        self._rule_ref = lru_cache(maxsize=_REMEMBERED_REFS)(forest.grammar.ref)
        self._node_ref = lru_cache(maxsize=_REMEMBERED_REFS)(self._look_up_node)
        self._analysis_ref = lru_cache(maxsize=_REMEMBERED_REFS)(self._look_up_analysis)

    def label(self, item: int | Variable) -> str:
        """The category of an item, or the symbols of a sequence."""
        if isinstance(item, Variable):
            return item
        if item not in self._labels:
            self._labels[item] = parts_text(self._network.spelt(item), self._grammar.rules.categories)
        return self._labels[item]

    def name(self, node: Node) -> str:
        """A node as it is written: NP(0,2), [D A](0,2) for a sequence, or just a word."""
        if self._network.is_leaf(node.item):
            return self.forest.words[node.start]
        label = self.label(node.item)
        if not self.forest.is_category(node):
            label = f"[{label}]"
        return f"{label}({node.start},{node.end})"

    def rule_text(self, rule: Rule) -> str:
        """A rule as it is written: NP → D N."""
        return shown(self._grammar.rules.text(rule))

    def names(self, nodes: Sequence[Node]) -> str:
        return " ".join(map(self.name, nodes)) or EMPTY

    def quantity(self, symbol: Symbol, node: Node | Variable) -> Quantity:
        """The name of a node's δ, α, β, γ or n."""
        if isinstance(node, Variable):
            return symbol(index=[node])
        return symbol(node.start, node.end, index=[self.label(node.item)], key=node)

    def node_of(self, quantity: Quantity) -> Node | None:
        """The node that a quantity belongs to. It goes by the name, which may be from the forest before an edit."""
        match quantity.index, quantity.arguments:
            case [label], [int() as start, int() as end] if end <= self.forest.n:
                item = self._item_of(label, quantity.key)
                return None if item is None else Node(item, start, end)
        return None

    def _item_of(self, label: str, key: object) -> int | None:
        """A category is known by its label. A sequence is taken from the key, if that still has this label."""
        if label in self._grammar.rules.categories:
            return self._grammar.rules.categories[label]
        if isinstance(key, Node) and key.item < self._network.size and self.label(key.item) == label:
            return key.item
        return None

    def indices_of(self, quantity: Quantity) -> tuple[Node] | None:
        """The node of a quantity, as the indices of a recurrence."""
        node = self.node_of(quantity)
        return None if node is None else (node,)

    def chart(self, symbol: Symbol) -> Chart:
        chart: Chart = getattr(self.forest, _CHARTS[symbol])
        return chart

    def ref(self, symbol: Symbol, node: Node) -> Ref:
        """A node's δ, α, β, γ or n, with its value."""
        return self._node_ref(symbol, node)

    def _look_up_node(self, symbol: Symbol, node: Node) -> Ref:
        log = self.forest.log_posterior(node) if symbol == GAMMA else self.chart(symbol)[node]
        value = from_log(log)
        if symbol == WAYS and value < _LARGEST_WHOLE:
            value = Decimal(round(value))
        return Ref(self.quantity(symbol, node), value)

    def probability(self, rule: Rule | Variable | None) -> Expression:
        """p(rule). A sequence of symbols has no rule yet, and so no such factor."""
        if rule is None:
            return NO_FACTOR
        if isinstance(rule, Variable):
            return Ref(RULE(rule))
        return self._rule_ref(rule)

    def without_words(self, parts: Sequence[Node]) -> list[Node]:
        """The parts that are factors in a formula. A word is none, since its own value is 1."""
        return [part for part in parts if isinstance(part.item, Variable) or not self._network.is_leaf(part.item)]

    def analysis_quantity(self, analysis: Analysis) -> Quantity:
        """The name of γ of an analysis, which has its rule and the gaps between its parts."""
        node, rule, parts = analysis
        index = (rule.left, TO, parts_text(rule.right, self._grammar.rules.categories))
        if isinstance(node.start, Variable):
            return GAMMA("…", index=index)
        gaps = [node.start, *(part.end for part in parts[:-1]), node.end]
        return GAMMA(*gaps, index=index, key=analysis)

    def of_analysis(self, analysis: Analysis) -> Ref:
        """γ of an analysis, with its value."""
        return self._analysis_ref(analysis)

    def _look_up_analysis(self, analysis: Analysis) -> Ref:
        return Ref(self.analysis_quantity(analysis), from_log(self.log_posterior(analysis)))

    def log_posterior(self, analysis: Analysis) -> float:
        """ln γ of an analysis."""
        return float(self.forest.outside[analysis.node]) + self.log_of(ALPHA, analysis) - self.forest.log_total

    def log_of(self, symbol: Symbol, analysis: Analysis) -> float:
        """The logarithm of the term that an analysis has in its node's δ, α or n."""
        chart = self.chart(symbol)
        log_rule = 0.0 if symbol == WAYS else self.forest.log_rule(analysis)
        return log_rule + sum(float(chart[part]) for part in analysis.parts)

    def log_outside(self, analysis: Analysis, position: int) -> float:
        """The logarithm of the term that an analysis has in β of its part at this position."""
        sisters = analysis.parts[:position] + analysis.parts[position + 1 :]
        return float(self.forest.outside[analysis.node]) + self.log_of(ALPHA, analysis._replace(parts=sisters))

    # The rest is only for a forest that is small enough to be listed.

    @cached_property
    def places(self) -> dict[Node, list[tuple[Analysis, int]]]:
        """For each node, the analyses that it is a part of, with its position in them."""
        places = defaultdict(list)
        for analyses in reversed((self.forest.listed or {}).values()):
            for analysis in analyses:
                for position, part in enumerate(analysis.parts):
                    places[part].append((analysis, position))
        return places

    def analyses_with(self, rule: Rule) -> list[Analysis]:
        """All the analyses that use a rule."""
        listed = self.forest.listed or {}
        return [analysis for analyses in listed.values() for analysis in analyses if analysis.rule == rule]

    def winners(self, node: Node) -> list[Analysis]:
        """The best analyses of a node."""
        analyses = (self.forest.listed or {})[node]
        is_best = tied_best(np.array([self.log_of(DELTA, analysis) for analysis in analyses]))
        return [analysis for analysis, wins in zip(analyses, is_best, strict=True) if wins]


def width_of(quantity: Quantity) -> int | None:
    """How many words lie under the node that a quantity belongs to."""
    match quantity.arguments:
        case [int() as start, int() as end]:
            return end - start
    return None
