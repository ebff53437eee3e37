"""How large a treebank's grammar is, and how well its phrasal rules cover other trees."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from algorithms.engines.forest.rules import Rule, Tree, rule_text
from algorithms.language import mark, tr
from algorithms.problems.readers.grammars.treebanks import Treebank
from algorithms.steps.expressions import Constant, Expression, Ref, ones
from algorithms.steps.formulas import Values, Variable, sum_over
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol, abridged, figure, shown
from algorithms.steps.recurrences import recurrence

SYMBOLS = figure("symbols", mark("symbols"))
RULES = figure("rules", mark("rules"))
ONCE = figure("once", mark("once"))
COVERED = figure("covered", mark("covered"))
COVERAGE = Symbol("coverage", mark("coverage"), probability=False, percent=True)
_TREES = figure("trees", "N")
_WORDS_IN_HEADING = 7


class Census:
    """The figures of a grammar after one transformation, whose name is their subscript."""

    def __init__(self, stage: str, train: Treebank, held_out: Treebank | None) -> None:
        """Without held-out trees, each training tree is left out in turn, and has to be covered by the others."""
        self._stage = stage
        self._is_held_out = held_out is not None
        self._to_cover = (held_out or train).trees
        self._counts = Counter(rule for tree in train.trees for rule in tree.rules if rule.word is None)
        self._symbols = list(dict.fromkeys(rule.left for tree in train.trees for rule in tree.rules))
        self.seen_once = [rule for rule, count in self._counts.items() if count == 1]
        self.lacking = [next(iter(self.lacking_rules(tree)), None) for tree in self._to_cover]
        """For each tree to cover, a rule of it that the grammar lacks, if there is one."""

    def lacking_rules(self, tree: Tree) -> list[Rule]:
        """The phrasal rules of a tree to cover that the grammar does not have."""
        counts = Counter(rule for rule in tree.rules if rule.word is None)
        return [rule for rule, count in counts.items() if self._counts[rule] == (0 if self._is_held_out else count)]

    @recurrence()
    def symbols(self) -> Expression:
        """How many different symbols the trees have."""
        return ones(self._symbols)

    @recurrence()
    def rules(self) -> Expression:
        """How many different phrasal rules the trees have."""
        return ones(_texts(list(self._counts)))

    @recurrence()
    def once(self) -> Expression:
        """How many of those rules were seen only once."""
        return ones(_texts(self.seen_once))

    @recurrence()
    def covered(self) -> Expression:
        """How many trees have only rules of the grammar."""

        def one_if_covered(place: int | Variable) -> Expression:
            return Constant(1 if isinstance(place, Variable) or self.lacking[place] is None else 0)

        scores = np.array([0.0 if rule is None else -np.inf for rule in self.lacking])
        trees = Values(range(len(scores)), label=lambda place: str(place + 1), heading=self._heading, scores=scores)
        return sum_over("", trees, one_if_covered)

    @recurrence()
    def coverage(self) -> Expression:
        """The share of the trees that are covered."""
        return self.covered() / Ref.exactly(_TREES(), len(self.lacking))

    def _heading(self, place: int) -> str:
        if rule := self.lacking[place]:
            return f"{place + 1}: " + tr("lacks {rule}", rule=shown_rule(rule))
        return f"{place + 1}: " + abridged(self._to_cover[place].words, _WORDS_IN_HEADING)

    # The values are known without adding up a 1 for each thing.

    @symbols.kernel
    def _number_of_symbols(self) -> Ref:
        return Ref.exactly(self._name(SYMBOLS), len(self._symbols))

    @rules.kernel
    def _number_of_rules(self) -> Ref:
        return Ref.exactly(self._name(RULES), len(self._counts))

    @once.kernel
    def _number_seen_once(self) -> Ref:
        return Ref.exactly(self._name(ONCE), len(self.seen_once))

    @covered.kernel
    def _number_covered(self) -> Ref:
        return Ref.exactly(self._name(COVERED), self.lacking.count(None))

    @coverage.kernel
    def _share_covered(self) -> Ref:
        return Ref(self._name(COVERAGE), Decimal(self.lacking.count(None)) / len(self.lacking))

    def _name(self, symbol: Symbol) -> Quantity:
        return symbol(index=[self._stage])


def shown_rule(rule: Rule) -> str:
    """A rule as a reader sees it."""
    return shown(rule_text(rule, ()))


def _texts(rules: Sequence[Rule]) -> Sequence[str]:
    return Lazy(len(rules), lambda place: shown_rule(rules[place]))
