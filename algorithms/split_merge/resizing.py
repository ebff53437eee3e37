"""What a split and a merge are made from: which rules belong together, the noise, and the losses."""

from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.language import mark, tr
from algorithms.split_merge.engine.grammar import Layout
from algorithms.split_merge.engine.operations import (
    Split,
    balanced,
    column_sources,
    newest_splits,
    node_losses,
    sources,
)
from algorithms.split_merge.engine.passes import Passes
from algorithms.split_merge.graphs import Item, items_of
from algorithms.split_merge.model import Cell, Library
from algorithms.split_merge.training import Training
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.formulas import Values, Variable, is_general
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Role, Symbol, abridged
from algorithms.steps.ties import are_tied, listed

LOSS = Symbol("loss", mark("loss"), probability=False)
NODE_LOSS = Symbol("node_loss", mark("loss"), probability=False)
MERGED_ALPHA = Symbol("merged_alpha", "‹α›")
MERGED_BETA = Symbol("merged_beta", "‹β›")
_NOISE = Symbol("noise", "ε", Role.EMISSION, probability=False)
_WORDS_IN_HEADING = 6


def merged_name(symbol: Symbol, layout: Layout, split: Split, item: Item) -> Quantity:
    """A quantity of the symbol that the two halves of a split become, at one node of a tree."""
    return symbol(item.start, item.end, index=[layout.mother_name(*split) + item.primes], key=item)


class Kinship:
    """Which rules of a finer grammar are the parts of one rule of a coarser grammar."""

    def __init__(self, fine: Layout, coarse: Layout) -> None:
        self.rows = sources(fine, coarse)
        self.columns = lru_cache(maxsize=None)(lambda category: column_sources(fine, coarse, self.rows, category))

    def whole(self, part: Cell) -> Cell:
        """The coarse rule that a fine one is a part of."""
        row = self.rows[part.category][part.row]
        column = self.columns(part.category)[part.column]
        return Cell(part.category, int(row), int(column))

    def parts(self, whole: Cell) -> list[Cell]:
        """The fine rules that make up a coarse one."""
        rows = np.flatnonzero(self.rows[whole.category] == whole.row).tolist()
        columns = np.flatnonzero(self.columns(whole.category) == whole.column).tolist()
        return [Cell(whole.category, row, column) for row in rows for column in columns]

    def sizes(self, category: int) -> Ints:
        """How many parts each coarse rule of a category has."""
        return np.outer(np.bincount(self.rows[category]), np.bincount(self.columns(category))).ravel()


class Spread(Kinship):
    """One split, in which each old rule is spread over several new ones."""

    def __init__(self, library: Library, number: int) -> None:
        """`number` is that of the grammar after the split."""
        self.old = library.model(number - 1)
        self.new = library.model(number)
        super().__init__(fine=self.new.layout, coarse=self.old.layout)
        self._jitter = library.training.settings.jitter(number)
        self._noise = lru_cache(maxsize=4)(self._noise_of)

    def noise(self, rule: Cell) -> Ref:
        """ε of a new rule."""
        value = self._noise(rule.category)[rule.row, rule.column]
        return Ref(_NOISE(self.new.text(rule), key=rule), Decimal(value))

    def _noise_of(self, category: int) -> Floats:
        layout = self.new.layout
        drawn = self._jitter(category, (int(layout.sizes[category]), int(layout.widths[category])))
        return balanced(drawn, self.rows[category], self.columns(category))


class Prices:
    """The losses of one round's splits, the smallest first. Those before the `cut` are undone."""

    def __init__(self, training: Training, number: int) -> None:
        """`number` is that of the grammar after the merge."""
        before = training.states[number - 1]
        assert before.losses is not None
        order = np.argsort(before.losses, kind="stable")
        splits = newest_splits(before.digest.layout)
        self.losses = before.losses[order]
        self.splits = [splits[place] for place in order]
        self.places = {split: place for place, split in enumerate(self.splits)}
        self.names = [before.digest.layout.mother_name(*split) for split in self.splits]
        self.cut = len(training.settings.undone(self.losses))
        self.share = training.settings.merge
        self._stamp = (str(number),)

    def loss(self, split: Split) -> Ref:
        place = self.places[split]
        return Ref(LOSS(self.names[place], index=self._stamp, key=split), Decimal(self.losses[place]))

    def is_tied_at_cut(self, place: int) -> bool:
        """Whether a split on the other side of the cut has the same loss."""
        if not 0 < self.cut < len(self.losses):
            return False
        across = self.cut if place < self.cut else self.cut - 1
        return are_tied(self.losses[place], self.losses[across])

    @property
    def tie(self) -> Caption | None:
        """What a reader must know if the losses alone do not decide which splits are undone."""
        tied = [name for place, name in enumerate(self.names) if self.is_tied_at_cut(place)]
        template = mark("The losses of {names} are tied at the cut. Those that come first are merged.")
        return Caption(template, names=listed(tied)) if tied else None


class TreebankNode(NamedTuple):
    """A node of one of the training trees, with what a merge would lose there."""

    tree: int
    item: Item
    loss: float


class NodeLossKey(NamedTuple):
    """The key of a node's loss, which leads into the run of its tree."""

    tree: int
    split: Split
    item: Item


class Merge(Kinship):
    """One merge, in which several old rules may fall together in a new one."""

    def __init__(self, library: Library, number: int) -> None:
        """`number` is that of the grammar after the merge."""
        self.old = library.model(number - 1)
        self.new = library.model(number)
        super().__init__(fine=self.old.layout, coarse=self.new.layout)
        self.prices = Prices(library.training, number)
        self._batch = library.training.batch
        self._trees = library.trees
        self.nodes = lru_cache(maxsize=4)(self._nodes)

    @cached_property
    def _passes(self) -> Passes:
        return Passes(self._batch, self.old.grammar)

    def _nodes(self, split: Split) -> Values[TreebankNode]:
        """All nodes of the treebank that have the split's category."""
        batch = self._batch
        nodes = batch.by_category[split.category]
        losses = node_losses(self._passes, split)

        def node_at(place: int) -> TreebankNode:
            tree = int(batch.tree_of[nodes[place]])
            items = items_of(batch.trees[tree], batch.skeleton.numbers)
            return TreebankNode(tree, items[batch.place_in_tree(nodes[place])], float(losses[place]))

        any_node: Any = Variable(tr("node"))
        return Values(Lazy(len(nodes), node_at), any_node, label=self._heading, scores=losses, signed=True)

    def _heading(self, node: TreebankNode) -> str:
        words = self._trees.words[node.tree][node.item.start : node.item.end]
        return f"{self._trees.name(node.tree)}: {abridged(words, _WORDS_IN_HEADING)}"

    def node_loss(self, split: Split, node: TreebankNode) -> Ref:
        if is_general(node):
            return Ref(NODE_LOSS(str(node)))
        tree, item, loss = node
        subscript = [self._trees.name(tree) + item.primes]
        return Ref(NODE_LOSS(item.start, item.end, index=subscript, key=NodeLossKey(tree, split, item)), Decimal(loss))
