"""Inside and outside over the subsymbols of one given tree, as a run."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

from algorithms.engines.forest.rules import Tree
from algorithms.language import mark, tr
from algorithms.pcfg.forest.symbols import ALPHA, BETA, GAMMA
from algorithms.pcfg.scenes.trees import TreeScene
from algorithms.split_merge import inside_outside
from algorithms.split_merge.em import TreeCounts
from algorithms.split_merge.engine.operations import Split
from algorithms.split_merge.graphs import GivenTree, Item, Node
from algorithms.split_merge.inside_outside import InsideOutside, node_steps
from algorithms.split_merge.model import Cell, Model
from algorithms.split_merge.scenes.moves import tree_with_strips
from algorithms.split_merge.split_merge import NodeLoss
from algorithms.steps.captions import Caption
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.quantities import Quantity, Symbol, shown
from algorithms.steps.runs import Phase, Run, Scene, Step
from algorithms.steps.tables import Table

PSEUDOCODE = inside_outside.PSEUDOCODE.with_lines(
    uses=mark("for each rule, over the nodes A/x that may have it:"),
    tree_count=mark("  f = Σ ‹β›(A/x) · p · Π ‹α›(daughters) / ‹α›(root)"),
    merge=mark("if two subsymbols were one, at one node:"),
    merged_alpha=mark("  ‹α› = the mean of theirs, weighted by frequency"),
    merged_beta=mark("  ‹β› = the sum of theirs"),
    node_loss=mark("  loss = ln(p(tree) / p(tree so changed))"),
)


class TreeRun(Run):
    """It ends with the tree's expected counts, or if it is given a split, with what undoing that would lose."""

    pseudocode = PSEUDOCODE
    slow = True
    exact = False

    def __init__(self, model: Model, tree: Tree, title: str, split: Split | None = None) -> None:
        self.title = title
        self._model = model
        self._tree = GivenTree(model, tree)
        self._formulas = InsideOutside(self._tree)
        self._node_steps = node_steps(self._formulas)
        self._passes: dict[Phase, tuple[Symbol, Sequence[Item]]] = {}
        """For each pass over the tree, what it computes, and the order of its items."""
        self._lit_at_end: list[list[Item]] = []
        """The items that each group of the last phase is about."""
        top_down = self._tree.items
        bottom_up = [top_down[place] for place, part in tree.walk() if part is None]
        self._add_pass(tr("inside ‹α›"), ALPHA, bottom_up)
        self._add_pass(tr("outside ‹β›"), BETA, top_down)
        self._add_pass("γ", GAMMA, top_down)
        super().__init__(*self._passes, self._count_phase() if split is None else self._merge_phase(split))

    def _add_pass(self, title: str, symbol: Symbol, items: Sequence[Item]) -> None:
        steps = self._node_steps[symbol]
        sizes = [len(self._model.layout.paths[item.category]) for item in items]
        loop = for_each(items, lambda item: steps.over(self._tree.nodes(item)), turn_of=_item_of, sizes=sizes)
        self._passes[phase(title, loop)] = (symbol, items)

    def _count_phase(self) -> Phase:
        counts = TreeCounts(self._tree, self._formulas)
        steps = Steps(counts.tree_count, self._describe_count)
        self._lit_at_end = [[link.mother for link in links] for links in counts.links.values()]

        def unsplit_of(quantity: Quantity) -> Cell | None:
            indices = counts.tree_count.indices(quantity)
            return None if indices is None else counts.unsplit(*indices)

        rules = for_each(list(counts.links), lambda rule: steps.over(counts.refinements(rule)), turn_of=unsplit_of)
        return phase(tr("counts"), rules)

    def _describe_count(self, step: Step, rule: Cell) -> Caption:
        return Caption(mark("How often this tree is expected to have {rule}."), rule=shown(self._model.text(rule)))

    def _merge_phase(self, split: Split) -> Phase:
        formulas = NodeLoss(self._tree, self._formulas, split)

        def describe_alpha(step: Step, item: Item) -> Caption:
            first, second = map(self._tree.name, formulas.halves(item))
            template = mark("As one, {first} and {second} have the mean of their ‹α›, weighted by frequency.")
            return Caption(template, first=first, second=second)

        def describe_beta(step: Step, item: Item) -> Caption:
            return Caption(mark("What is outside either is outside the one."))

        def describe_loss(step: Step, item: Item) -> Caption:
            return Caption(mark("The tree's probability, against what it would be with the two as one at this node."))

        alpha = Steps(formulas.merged_alpha, describe_alpha)
        beta = Steps(formulas.merged_beta, describe_beta)
        loss = Steps(formulas.node_loss, describe_loss)
        items = [item for item in self._tree.items if item.category == split.category]
        self._lit_at_end = [[item] for item in items]
        return phase(tr("as one"), for_each(items, lambda item: [alpha.at(item), beta.at(item), loss.at(item)]))

    def prepare(self, index: int) -> None:
        _ = self._tree.passes.outside
        _ = self._model.table

    def explain(self, quantity: Quantity) -> Run | None:
        return self._model.origin(quantity)

    def tables(self, index: int) -> Sequence[Table]:
        return (self._model.table,)

    def _content(self, current: Phase, group: int) -> TreeScene.Content:
        """In a pass, the items that it has reached show their values. After the passes, all show their γ."""
        tree = self._tree
        if current in self._passes:
            symbol, order = self._passes[current]
            reached = set(order[: group + 1])
            lit = [order[group]]
        else:
            symbol = GAMMA
            reached = set(tree.items)
            lit = self._lit_at_end[group]
        return tree_with_strips(tree, tree.tree, tree.items, symbol, [tree.places[item] for item in lit], reached)

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        content = lru_cache(maxsize=2)(self._content)

        def content_at(index: int) -> TreeScene.Content:
            place = self.place(index)
            return content(place.phase, place.group)

        return (TreeScene(content_at),)


def _item_of(quantity: Quantity) -> Item | None:
    return quantity.key.item if isinstance(quantity.key, Node) else None
