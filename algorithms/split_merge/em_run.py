"""One EM iteration over subsymbols as a run: the trees, the counts that they add up to, and the new grammar."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property

from algorithms.engines.em import NEGLIGIBLE
from algorithms.language import mark, tr
from algorithms.learning.em_iteration import EmIterationRun
from algorithms.pcfg.em.em_run import ROOT_INSIDE
from algorithms.pcfg.forest.symbols import ALPHA
from algorithms.split_merge.em import SubsymbolEm, TreeCountKey
from algorithms.split_merge.graphs import Item, Node
from algorithms.split_merge.model import Cell, Library
from algorithms.split_merge.scenes.iteration import IterationPictures, TreeNodeKey
from algorithms.split_merge.scenes.moves import counts_and_probabilities, rule_tables
from algorithms.split_merge.update_run import DIVIDING, UpdatePhases
from algorithms.steps.captions import Caption
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.runs import Run, Scene, Step
from algorithms.steps.tables import Table


def root_inside(library: Library, tree: int) -> Quantity:
    """What a tree's own run calls the probability of the tree."""
    size = len(library.trees.words[tree])
    return ALPHA(0, size, index=[library.training.skeleton.start], key=Node(Item(0, 0, size), 0))


class SubsymbolIterationRun(EmIterationRun):
    """Its examples are the trees of the treebank."""

    pseudocode = Pseudocode(
        trees=mark("E-step: for each tree T:"),
        example=mark("  inside–outside over its subsymbols gives f_T(rule)"),
        count=mark("f(rule) = Σ over T of f_T(rule)"),
        **DIVIDING,
    )
    exact = False

    def __init__(self, library: Library, number: int) -> None:
        """`number` is that of the new grammar."""
        self._library = library
        self._em = SubsymbolEm(library, number)
        self._shared = UpdatePhases(self._em, self._describe_count)
        phases = [self._shared.counts, self._shared.totals, self._shared.probabilities]
        super().__init__(library.training.settings.place(number).offset, library.trees, number - 1, phases)

    def prepare(self, index: int) -> None:
        _ = self._em.passes.outside
        self._shared.load()
        _ = self[index]
        self._pictures.trees(index)

    def total_name(self, number: int) -> Quantity:
        return ROOT_INSIDE(self.examples.name(number), index=[self._library.training.skeleton.start], key=number)

    def link_name(self, number: int) -> Quantity:
        return ROOT_INSIDE(self.examples.name(number), key=number)

    def describe_example(self, step: Step, number: int) -> Step:
        template = mark("The tree of {words} is given. Only its subsymbols are hidden.")
        caption = Caption(template, words=self.examples.in_caption(number))
        return replace(step, caption=caption, nested_title=tr("its subsymbols"))

    def _describe_count(self, step: Step, rule: Cell) -> Caption:
        if step.value == 0:
            template = mark("The count of {rule} is below {limit}, and is taken as 0.")
        else:
            template = mark("The counts of {rule} in all trees, added up.")
        return Caption(template, rule=shown(self._em.new.text(rule)), limit=Decimal(NEGLIGIBLE))

    def example_of(self, quantity: Quantity) -> int | None:
        if isinstance(quantity.key, TreeCountKey | TreeNodeKey):
            return quantity.key.tree
        return quantity.key if quantity.symbol == ROOT_INSIDE and isinstance(quantity.key, int) else None

    def example_run(self, number: int, quantity: Quantity) -> Run:
        return self._library.tree_run(self.old_model, number)

    def parameter_run(self, quantity: Quantity) -> Run | None:
        return self._library.explain(quantity)

    def inner_name(self, quantity: Quantity) -> Quantity:
        if isinstance(quantity.key, TreeCountKey):
            return replace(quantity, index=(), key=quantity.key.rule)
        if isinstance(quantity.key, TreeNodeKey):
            return replace(quantity, arguments=quantity.arguments[:-1], key=quantity.key.node)
        if quantity.symbol == ROOT_INSIDE and quantity.index and isinstance(quantity.key, int):
            return root_inside(self._library, quantity.key)
        return quantity

    def tables(self, index: int) -> Sequence[Table]:
        return (self._em.old.table,)

    def _subject(self, index: int) -> int | Cell:
        """What a step is about: the number of a tree, or a rule."""
        place = self.place(index)
        return place.group if place.phase is self.e_step else self._shared.rule_at(place)

    @cached_property
    def _pictures(self) -> IterationPictures:
        return IterationPictures(self._em, self._subject)

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        tables = rule_tables(
            rule_at=lambda index: self._shared.rule_at(self.place(index)),
            grids_at=lambda index: counts_and_probabilities(self._em.new),
        )
        return self._pictures.scene(), tables
