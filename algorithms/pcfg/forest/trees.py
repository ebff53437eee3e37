"""The probability of a whole parse. A parse is known by its rank in the forest, which is 0 for the best."""

from decimal import Decimal

import numpy as np

from algorithms.engines.forest.ranking import Parse
from algorithms.engines.forest.rules import Rule
from algorithms.pcfg.forest.symbols import ALPHA, POSTERIOR, TREE
from algorithms.pcfg.forest.terms import Terms
from algorithms.steps.expressions import Expression
from algorithms.steps.formulas import Values, Variable, product_over
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.recurrences import recurrence
from algorithms.steps.values import from_log


class TreeProbabilities:
    """The formulas for the parses of one forest."""

    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self._forest = terms.forest

    @recurrence(TREE)
    def tree(self, rank: int) -> Expression:
        """p(t): the product of the tree's rules."""
        rules = self._parse(rank).tree.rules

        def p(place: int | Variable) -> Expression:
            return self._terms.probability(place if isinstance(place, Variable) else rules[place])

        return product_over("r", self._places(rank, rules), p)

    @recurrence(POSTERIOR)
    def posterior(self, rank: int) -> Expression:
        """p(t | s): the tree's share of the probability of the sentence."""
        return self.tree(rank) / self._terms.ref(ALPHA, self._forest.root)

    def _parse(self, rank: int) -> Parse:
        parse = self._forest.ranking.parse(rank)
        assert parse is not None
        return parse

    def _places(self, rank: int, rules: tuple[Rule, ...]) -> Values[int]:
        """The places of a tree's rules, in the order of the leftmost derivation."""
        return Values(
            range(len(rules)),
            label=lambda place: str(place + 1),
            heading=lambda place: shown(self._forest.grammar.rules.text(rules[place])),
            scores=np.array([self._forest.log_rule(analysis) for analysis in self._parse(rank).analyses]),
        )

    @tree.kernel
    def _tree_in_ranking(self, rank: int) -> Decimal:
        return from_log(self._parse(rank).log_score)

    @posterior.kernel
    def _posterior_in_ranking(self, rank: int) -> Decimal:
        return from_log(self._parse(rank).log_score - self._forest.log_total)

    @tree.name
    def _name_of_tree(self, rank: int) -> Quantity:
        return TREE(tree_name(rank), key=rank)

    @posterior.name
    def _name_of_posterior(self, rank: int) -> Quantity:
        return POSTERIOR(tree_name(rank), given=["s"], key=rank)


def tree_name(rank: int) -> str:
    """What a reader calls a parse: t1 is the best."""
    return f"t{rank + 1}"
