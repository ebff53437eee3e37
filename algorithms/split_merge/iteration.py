"""One EM iteration over subsymbols as a run: the trees, the counts that they add up to, and the new grammar."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.engines.em import NEGLIGIBLE
from algorithms.language import mark, tr
from algorithms.pcfg.scenes import Drawn, TreeScene
from algorithms.pcfg.terms import ALPHA
from algorithms.split_merge.engine.passes import Passes
from algorithms.split_merge.model import Cell
from algorithms.split_merge.terms import Item, Valued
from algorithms.split_merge.tree_run import OWN_COUNT
from algorithms.split_merge.updates import Library, Update
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Over, Ref, Term
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol, abridged, shown
from algorithms.steps.runs import Phase, Run, Scene, Step
from algorithms.steps.values import from_log

TREE = Symbol("tree", "p")
_ROOT = Symbol("inside", "‹α›")


def tree_name(tree: int) -> str:
    return f"T{tree + 1}"


def tree_ref(library: Library, number: int, tree: int) -> Ref:
    """The probability of a tree under a grammar."""
    log = library.training.states[number].tree_logs[tree]
    return Ref(TREE(tree_name(tree), index=[str(number)], key=tree), from_log(log))


def tree_term(library: Library, tree: int, ref: Ref) -> Term:
    return Term(tree_name(tree), ref, f"{tree_name(tree)}: {abridged(library.training.trees[tree].words, 7)}")


def root_inside(library: Library, tree: int) -> Quantity:
    """What the tree's own run calls its probability."""
    size = len(library.training.trees[tree].words)
    return ALPHA(0, size, index=[library.training.skeleton.start], key=Valued(Item(0, 0, size), 0))


class IterationRun(Update):
    counting = (
        mark("E-step: for each tree T:"),
        mark("  inside–outside over its subsymbols gives f_T(rule)"),
        mark("f(rule) = Σ f_T(rule)"),
    )

    def __init__(self, library: Library, number: int) -> None:
        super().__init__(library, number, tr("Iteration {number}", number=library.training.settings.place(number)[1]))
        self._trees, self._by_tree = library.training.trees, lru_cache(maxsize=8)(self._counts_by_tree)
        self._reading = Phase(tr("E-step"), [1] * len(self._trees), lambda tree, _: self._tree_step(tree))
        self._begin(self._reading, self.counts, self.totals, self.ratios)

    @cached_property
    def _passes(self) -> Passes:
        return Passes(self.library.training.batch, self.old.grammar)

    def prepare(self, index: int) -> None:
        _ = self._passes.outside
        super().prepare(index)

    def _tree_step(self, tree: int) -> Step:
        ref, words = tree_ref(self.library, self.number - 1, tree), abridged(self._trees[tree].words, 8)
        root = Ref(_ROOT(tree_name(tree), index=[self.layout.skeleton.start], key=tree), ref.value)
        caption = Caption(mark("The tree of {words} is given. Only its subsymbols are hidden."), words=words)
        return Step(
            ref.quantity,
            ref.value,
            root,
            caption,
            1,
            opens=_ROOT(tree_name(tree), key=tree),
            nested_title=tr("its subsymbols"),
        )

    def _counts_by_tree(self, cell: Cell) -> Floats:
        passes, batch = self._passes, self._passes.batch
        nodes = batch.by_category[cell.category]
        is_tag = nodes < batch.tags.nodes.stop
        if found := self.layout.rule_at(cell.category, cell.column):
            nodes = nodes[~is_tag & (batch.kinds[nodes] == found[0])]
            below = passes.inside[batch.firsts[nodes], found[1]] * passes.inside[batch.seconds[nodes], found[2]]
        else:
            nodes = nodes[is_tag & (batch.words[nodes] == cell.column - self.layout.first_words[cell.category])]
            below = np.ones(len(nodes))
        shares = passes.outside[nodes, cell.row] / passes.divisors[nodes] * below * float(self.old.rule(cell).number)
        return np.bincount(batch.tree_of[nodes], shares, len(self._trees)).astype(float)

    def count_step(self, cell: Cell) -> Step:
        ref, text, counts = self.new.count(cell), self.new.text(cell), self._by_tree(cell)
        trees = np.flatnonzero(counts).tolist()

        def term(k: int) -> Term:
            own = OWN_COUNT(text, index=[tree_name(trees[k])], key=(trees[k], cell))
            return tree_term(self.library, trees[k], Ref(own, Decimal(counts[trees[k]])))

        over = Over.sum("T", Ref(OWN_COUNT(text, index="T")), Lazy(len(trees), term), counts[trees])
        template = mark("The counts of {rule} in all trees, added up.")
        if not ref.value:
            template = mark("The count of {rule} is below {limit}, and is taken as 0.")
        return Step(ref.quantity, ref.value, over, Caption(template, rule=shown(text), limit=Decimal(NEGLIGIBLE)), 2)

    def find(self, quantity: Quantity) -> int | None:
        if quantity.symbol == TREE and quantity.index == self.old.stamp and isinstance(quantity.key, int):
            return self.index(self._reading, quantity.key)
        return super().find(quantity)

    def explain(self, quantity: Quantity) -> Run | None:
        tree = quantity.key[0] if quantity.symbol == OWN_COUNT and isinstance(quantity.key, tuple) else quantity.key
        if quantity.symbol in (_ROOT, OWN_COUNT) and isinstance(tree, int):
            return self.library.tree_run(self.number - 1, tree) if tree < len(self._trees) else None
        return super().explain(quantity)

    def inner_name(self, quantity: Quantity) -> Quantity:
        if quantity.symbol == _ROOT and quantity.index and isinstance(quantity.key, int):
            return root_inside(self.library, quantity.key)
        if quantity.symbol == OWN_COUNT and isinstance(quantity.key, tuple):
            return replace(quantity, index=(), key=quantity.key[1])
        return quantity

    def _content(self, tree: int) -> TreeScene.Content:
        title = Caption(mark("Tree {number} of {count}"), number=tree + 1, count=len(self._trees))
        return TreeScene.Content([Drawn(self._trees[tree], title)])

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        content = lru_cache(maxsize=2)(self._content)
        return TreeScene(lambda index: content(min(index, len(self._trees) - 1))), self.tables_scene

    def scene_at(self, index: int) -> Scene:
        return self.scenes[index >= len(self._trees)]
