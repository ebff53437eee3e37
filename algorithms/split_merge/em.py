"""The E-step of EM over subsymbols. The M-step is that of every move, in `updates.py`."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property, lru_cache
from math import prod
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, log_sum, logs
from algorithms.language import tr
from algorithms.learning.reestimation import count_recurrence
from algorithms.pcfg.models.grammar import RULE
from algorithms.split_merge.engine.best import WORD
from algorithms.split_merge.engine.passes import Passes
from algorithms.split_merge.graphs import Application, GivenTree, Link, any_application, application
from algorithms.split_merge.inside_outside import InsideOutside
from algorithms.split_merge.model import Cell, Library
from algorithms.split_merge.updates import Update
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.formulas import Values, is_general, sum_over
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol, abridged
from algorithms.steps.recurrences import recurrence
from algorithms.steps.values import from_log

TREE_COUNT = Symbol("tree_count", "f", RULE.role, probability=False)
_WORDS_IN_HEADING = 5


class TreeCountKey(NamedTuple):
    """The key of a rule's count in one tree, which leads into the run of that tree."""

    tree: int
    rule: Cell


class SubsymbolEm(Update):
    """One iteration over the whole treebank."""

    @count_recurrence
    def count(self, rule: Cell) -> Expression:
        """f(rule) = Σ over the trees T of f_T(rule)."""
        return sum_over("T", self.trees_with(rule), lambda tree: self._tree_count(rule, tree))

    def __init__(self, library: Library, number: int) -> None:
        super().__init__(library, number)
        self._by_tree = lru_cache(maxsize=8)(self._counts_by_tree)

    @cached_property
    def passes(self) -> Passes:
        return Passes(self.library.training.batch, self.old.grammar)

    def _counts_by_tree(self, rule: Cell) -> Floats:
        return self.passes.counts_by_tree(*rule)

    def trees_with(self, rule: Cell) -> Values[int]:
        counts = self._by_tree(rule)
        trees = np.flatnonzero(counts)
        return self.library.trees.values(trees.tolist(), scores=logs(counts[trees]))

    def _tree_count(self, rule: Cell, tree: int) -> Ref:
        quantity = TREE_COUNT(self.new.text(rule), index=[self.library.trees.name(tree)], key=TreeCountKey(tree, rule))
        return Ref(quantity) if is_general(tree) else Ref(quantity, Decimal(self._by_tree(rule)[tree]))


class TreeCounts:
    """The expected counts of one tree. An unsplit rule is given by the first of its cells."""

    @recurrence(TREE_COUNT)
    def tree_count(self, rule: Cell) -> Expression:
        """f_T(rule) = Σ β(A/x) · p(rule) · Π α(daughters) / α(root), over the places where the tree has the rule."""
        p = self._model.rule(rule)
        return sum_over("", self._places(rule), lambda use: self._inside_outside.posterior(use, p))

    def __init__(self, tree: GivenTree, inside_outside: InsideOutside) -> None:
        self._tree = tree
        self._model = tree.model
        self._inside_outside = inside_outside
        self._places = lru_cache(maxsize=1)(self._applications)
        self.links: dict[Cell, list[Link]] = defaultdict(list)
        """Where the tree has each of its unsplit rules."""
        for link in tree.links:
            column = tree.word_column(link.mother) if link.rule == WORD else self._model.layout.column(link.rule)
            self.links[Cell(link.mother.category, 0, column)].append(link)

    def unsplit(self, rule: Cell) -> Cell:
        """The unsplit rule that a rule of subsymbols belongs to."""
        layout = self._model.layout
        place = layout.rule_at(rule.category, rule.column)
        return Cell(rule.category, 0, rule.column if place is None else layout.column(place[0]))

    def refinements(self, unsplit: Cell) -> Sequence[Cell]:
        """The rules of subsymbols that an unsplit rule has."""
        height, *daughters = self._shape(unsplit)
        width = prod(daughters)

        def rule_at(place: int) -> Cell:
            row, offset = divmod(place, width)
            return Cell(unsplit.category, row, unsplit.column + offset)

        def place_of(rule: Cell) -> int | None:
            return rule.row * width + rule.column - unsplit.column if self.unsplit(rule) == unsplit else None

        return Lazy(height * width, rule_at, place_of)

    def _shape(self, unsplit: Cell) -> list[int]:
        """How many subsymbols the mother and each daughter have."""
        return [int(self._model.layout.sizes[item.category]) for item in self.links[unsplit][0].items]

    def _applications(self, rule: Cell) -> Values[Application]:
        unsplit = self.unsplit(rule)
        links = self.links[unsplit]
        place = self.refinements(unsplit).index(rule)
        rows = tuple(map(int, np.unravel_index(place, self._shape(unsplit))))
        return Values(
            [application(link, rows) for link in links],
            general=any_application("", "", daughters=[tr("daughters")]),
            label=self._heading,
            scores=np.array([self._tree.scores(link)[rows] for link in links]) - self._tree.log_total,
        )

    def _heading(self, use: Application) -> str:
        return abridged(self._tree.words[use.mother.item.start : use.mother.item.end], _WORDS_IN_HEADING)

    @tree_count.kernel
    def _sum_of_scores(self, rule: Cell) -> Decimal:
        scores = self._places(rule).scores
        assert scores is not None
        return from_log(float(log_sum(scores)))

    @tree_count.name
    def _name_of_count(self, rule: Cell) -> Quantity:
        return TREE_COUNT(self._model.text(rule), key=rule)

    @tree_count.read
    def _rule_of(self, quantity: Quantity) -> tuple[Cell] | None:
        return (quantity.key,) if isinstance(quantity.key, Cell) and self._model.has(quantity.key) else None
