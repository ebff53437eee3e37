"""Split and merge: the formulas of a split, and of what undoing it loses. `resizing_run.py` puts them in order."""

from functools import cached_property

from algorithms.learning.reestimation import count_recurrence
from algorithms.split_merge.engine.operations import Split
from algorithms.split_merge.graphs import GivenTree, Item, Node
from algorithms.split_merge.inside_outside import InsideOutside
from algorithms.split_merge.model import ANY_RULE, Cell
from algorithms.split_merge.resizing import LOSS, MERGED_ALPHA, MERGED_BETA, NODE_LOSS, Merge, Spread, merged_name
from algorithms.split_merge.updates import Update
from algorithms.steps.expressions import Constant, Expression, Ref, ln
from algorithms.steps.formulas import Values, sum_over
from algorithms.steps.quantities import Quantity, Symbol, shown
from algorithms.steps.recurrences import recurrence


class Splitting(Update):
    """Every symbol is split in two, so a rule A → B C becomes the eight rules A/x → B/y C/z."""

    @count_recurrence
    def count(self, rule: Cell) -> Expression:
        """The n new rules share the count of the old one. The noise ε lets EM tell them apart."""
        old_rule = self.spread.whole(rule)
        n = len(self.spread.parts(old_rule))
        return self.old.count(old_rule) / n * (1 + self.spread.noise(rule))

    @cached_property
    def spread(self) -> Spread:
        return Spread(self.library, self.number)


class NodeLoss:
    """What a tree's probability loses if the two halves of a split are one symbol again, at a single node."""

    @recurrence(NODE_LOSS)
    def node_loss(self, item: Item) -> Expression:
        """ln (p(tree) / p(tree with the halves merged at this node)), where p(tree) = Σ α · β over the subsymbols."""
        first, second = self.halves(item)
        apart = self.alpha(first) * self.beta(first) + self.alpha(second) * self.beta(second)
        merged = self.merged_alpha(item) * self.merged_beta(item)
        return ln(self.p_tree() / (self.p_tree() - apart + merged))

    @recurrence(MERGED_ALPHA)
    def merged_alpha(self, item: Item) -> Expression:
        """α of the merged symbol is the mean of the two halves' α, weighted by their frequencies."""
        first, second = self.halves(item)
        f_first, f_second = self._frequencies()
        return (f_first * self.alpha(first) + f_second * self.alpha(second)) / (f_first + f_second)

    @recurrence(MERGED_BETA)
    def merged_beta(self, item: Item) -> Expression:
        """β of the merged symbol is the sum of the two halves' β."""
        first, second = self.halves(item)
        return self.beta(first) + self.beta(second)

    def __init__(self, tree: GivenTree, inside_outside: InsideOutside, split: Split) -> None:
        self.alpha = inside_outside.alpha
        self.beta = inside_outside.beta
        self.p_tree = inside_outside.total
        self._tree = tree
        self._split = split

    def halves(self, item: Item) -> tuple[Node, Node]:
        return Node(item, self._split.first), Node(item, self._split.first + 1)

    def _frequencies(self) -> tuple[Expression, Expression]:
        """How often the treebank is expected to have each half. If it has neither, the two weigh the same."""
        category, first = self._split
        f_first = self._tree.model.total(category, first)
        f_second = self._tree.model.total(category, first + 1)
        if f_first.value == 0 and f_second.value == 0:
            return Constant(1), Constant(1)
        return f_first, f_second

    @node_loss.kernel
    def _loss_in_engine(self, item: Item) -> float:
        return self._tree.node_loss(item, self._split)

    @node_loss.name
    def _name_of_loss(self, item: Item) -> Quantity:
        return self._name(NODE_LOSS, item)

    @merged_alpha.name
    def _name_of_alpha(self, item: Item) -> Quantity:
        return self._name(MERGED_ALPHA, item)

    @merged_beta.name
    def _name_of_beta(self, item: Item) -> Quantity:
        return self._name(MERGED_BETA, item)

    def _name(self, symbol: Symbol, item: Item) -> Quantity:
        return merged_name(symbol, self._tree.model.layout, self._split, item)


class Merging(Update):
    """The splits that gain least are undone."""

    @recurrence(LOSS)
    def loss(self, split: Split) -> Expression:
        """The loss of a merge is the sum of the `node_loss` of all the category's nodes in the treebank."""
        return sum_over("", self.merge.nodes(split), lambda node: self.merge.node_loss(split, node))

    @count_recurrence
    def count(self, rule: Cell) -> Expression:
        """A rule gets the counts of all the old rules that fall together in it."""
        old_rules = Values(self.merge.parts(rule), general=ANY_RULE, label=lambda old: shown(self.old.text(old)))
        return sum_over("", old_rules, self.old.count)

    @cached_property
    def merge(self) -> Merge:
        return Merge(self.library, self.number)

    @loss.kernel
    def _loss_in_training(self, split: Split) -> Ref:
        return self.merge.prices.loss(split)

    @loss.name
    def _name_of_loss(self, split: Split) -> Quantity:
        return self.merge.prices.loss(split).quantity
