"""The nodes and rules that α and β over subsymbols are sums over: the same in a given tree and in a pruned chart."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property, reduce
from typing import Any, NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, logs
from algorithms.engines.forest.rules import Tree
from algorithms.pcfg.forest.symbols import ALPHA, BETA, GAMMA
from algorithms.pcfg.models.grammar import RULE
from algorithms.split_merge.engine.best import WORD
from algorithms.split_merge.engine.operations import Split, node_losses
from algorithms.split_merge.engine.passes import Batch, Passes, daughters_in
from algorithms.split_merge.model import Cell, Model
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.formulas import Values, Variable, is_general
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.values import from_log

MOTHER = 0
"""The place of the mother in a rule. Its daughters have the places 1 and 2."""
_BELOW_ALL_BUT_ZERO = -1e300


class Item(NamedTuple):
    """An unsplit category over a span."""

    category: int
    start: int
    end: int
    twin: int = 0
    """How many items above it in a tree have the same category and span."""

    @property
    def primes(self) -> str:
        """What is added to its name to tell it from its twins."""
        return "′" * self.twin


class Node(NamedTuple):
    """An item with one of its subsymbols."""

    item: Item
    row: int


class Link(NamedTuple):
    """An unsplit rule at one place."""

    rule: int
    mother: Item
    daughters: tuple[Item, ...]

    @property
    def items(self) -> tuple[Item, ...]:
        return self.mother, *self.daughters


class Application(NamedTuple):
    """A link with a subsymbol for each of its items. It is one term of a sum."""

    rule: int
    mother: Node
    daughters: tuple[Node, ...]
    held: int | None = None
    """The place of the node whose α or β the sum gives, if there is one."""

    @property
    def sisters(self) -> list[Node]:
        """The daughters other than the one that is held."""
        return [daughter for place, daughter in enumerate(self.daughters, 1) if place != self.held]


def application(link: Link, rows: Sequence[int], held: int | None = None) -> Application:
    mother, *daughters = map(Node, link.items, rows)
    return Application(link.rule, mother, tuple(daughters), held)


def any_application(mother: str, rule: str, daughters: Sequence[str]) -> Application:
    """What stands for any application in a general term. The arguments are how its parts are written there."""
    parts: Any = (Variable(rule), Variable(mother), tuple(map(Variable, daughters)))
    return Application(*parts)


class Graph(ABC):
    """Items and links, with the α and β that an engine has computed for their subsymbols."""

    def __init__(self, model: Model, words: Sequence[str]) -> None:
        self.model = model
        self.words = words
        self.root = Node(Item(0, 0, len(words)), 0)

    @abstractmethod
    def log_inside(self, item: Item) -> Floats:
        """ln α of each subsymbol."""

    @abstractmethod
    def log_outside(self, item: Item) -> Floats:
        """ln β of each subsymbol."""

    @abstractmethod
    def below(self, item: Item) -> Sequence[Link]:
        """The links whose mother is this item."""

    @abstractmethod
    def above(self, item: Item) -> Sequence[tuple[Link, int]]:
        """The links that have this item as a daughter, each with the item's place in it."""

    @abstractmethod
    def word_logs(self, item: Item) -> Floats:
        """ln of the probability of a tag's word under each subsymbol."""

    @abstractmethod
    def word_probability(self, node: Node) -> Expression:
        """The same for one subsymbol, as a formula."""

    def nodes(self, item: Item) -> list[Node]:
        return [Node(item, row) for row in range(self.model.layout.sizes[item.category])]

    def name(self, node: Node) -> str:
        return self.model.layout.name(node.item.category, node.row) + node.item.primes

    def quantity(self, symbol: Symbol, node: Node | Variable) -> Quantity:
        """The name of a node's α, β or γ. A variable is the subscript, unless it is empty."""
        if isinstance(node, Variable):
            return symbol(index=[node] if node else [])
        return symbol(node.item.start, node.item.end, index=[self.name(node)], key=node)

    def logs_of(self, symbol: Symbol, item: Item) -> Floats:
        """ln α, ln β or ln γ of each subsymbol."""
        if symbol == GAMMA:
            return self.log_inside(item) + self.log_outside(item) - float(self.log_inside(self.root.item)[0])
        return self.log_inside(item) if symbol == ALPHA else self.log_outside(item)

    def ref(self, symbol: Symbol, node: Node) -> Ref:
        return Ref(self.quantity(symbol, node), from_log(self.logs_of(symbol, node.item)[node.row]))

    def strip(self, symbol: Symbol, item: Item) -> list[tuple[Ref, float]]:
        """The values of an item's subsymbols, each with its share of the largest. A γ is a share as it stands."""
        values = self.logs_of(symbol, item)
        whole = max(values.max(), 0 if symbol == GAMMA else _BELOW_ALL_BUT_ZERO)
        shares = np.exp(values - whole).tolist()
        return [(self.ref(symbol, node), shares[node.row]) for node in self.nodes(item)]

    def probability(self, use: Application) -> Expression:
        """p of the rule of subsymbols that is applied."""
        if is_general(use.rule):
            return Ref(RULE(str(use.rule)))
        if use.rule == WORD:
            return self.word_probability(use.mother)
        column = self.model.layout.column(use.rule, *(daughter.row for daughter in use.daughters))
        return self.model.rule(Cell(use.mother.item.category, use.mother.row, column))

    def scores(self, link: Link, held: int | None = None) -> Floats:
        """ln of β(mother) · p · Π α(daughters), without the node that is held. It has an axis for each item."""
        factors = [self.logs_of(BETA if place == MOTHER else ALPHA, item) for place, item in enumerate(link.items)]
        if held is not None:
            factors[held] = np.zeros(len(factors[held]))
        rules = self.word_logs(link.mother) if link.rule == WORD else logs(self.model.grammar.blocks[link.rule])
        scores: Floats = reduce(np.add.outer, factors) + rules.reshape([len(factor) for factor in factors])
        return scores

    def applications(
        self, links: Sequence[tuple[Link, int | None]], general: Application, row: int = 0, log_divisor: float = 0
    ) -> Values[Application]:
        """All possible choices of subsymbols for some links.

        A link may come with the place of an item that is held at the subsymbol `row`. `log_divisor` is the logarithm
        of what every term is divided by.
        """
        blocks = []
        for link, held in links:
            block = self.scores(link, held)
            blocks.append(block if held is None else block.take([row], axis=held))
        bounds = np.cumsum([0, *(block.size for block in blocks)])
        scores = np.concatenate([[], *map(np.ravel, blocks)])
        possible = np.flatnonzero(scores > -np.inf)

        def application_at(place: int) -> Application:
            number = int(bounds.searchsorted(possible[place], "right")) - 1
            link, held = links[number]
            rows = [int(index) for index in np.unravel_index(possible[place] - bounds[number], blocks[number].shape)]
            if held is not None:
                rows[held] = row
            return application(link, rows, held)

        uses = Lazy(len(possible), application_at)
        return Values(uses, general, label=self._heading, heading=self._heading, scores=scores[possible] - log_divisor)

    def _heading(self, use: Application) -> str:
        """The rule with its spans. A daughter that is held is a box, and a mother that is held is left out."""
        names = [f"{self.name(node)}({node.item.start},{node.item.end})" for node in (use.mother, *use.daughters)]
        if use.held is not None:
            names[use.held] = "□"
        right = " ".join(names[1:]) or self.words[use.mother.item.start]
        return right if use.held == MOTHER else f"{names[MOTHER]} → {right}"


def items_of(tree: Tree, numbers: Mapping[str, int]) -> list[Item]:
    """The items of a tree, in the order of its rules. `numbers` are those of the categories."""
    seen = Counter[Item]()
    items = []
    for rule, start, end, _ in tree.constituents():
        item = Item(numbers[rule.left], start, end)
        items.append(item._replace(twin=seen[item]) if item in seen else item)
        seen[item] += 1
    return items


class GivenTree(Graph):
    """A graph in which each item has one link below it."""

    def __init__(self, model: Model, tree: Tree) -> None:
        super().__init__(model, tree.words)
        self.tree = tree
        self._skeleton = model.layout.skeleton
        self.items = items_of(tree, self._skeleton.numbers)
        self.places = {item: place for place, item in enumerate(self.items)}
        self.links: list[Link] = []
        """The link below each item."""
        self._above: dict[Item, tuple[Link, int]] = {}
        for item, rule, places in zip(self.items, tree.rules, daughters_in(tree), strict=True):
            daughters = tuple(self.items[place] for place in places)
            link = Link(self._skeleton.rule_numbers.get(rule, WORD), item, daughters)
            self.links.append(link)
            for place, daughter in enumerate(daughters, 1):
                self._above[daughter] = (link, place)

    @cached_property
    def passes(self) -> Passes:
        return Passes(Batch(self._skeleton, [self.tree]), self.model.grammar)

    @property
    def log_total(self) -> float:
        return float(self.passes.tree_logs[0])

    def _in_batch(self, item: Item) -> int:
        return int(self.passes.batch.places[self.places[item]])

    def log_inside(self, item: Item) -> Floats:
        node = self._in_batch(item)
        scaled = self.passes.inside[node, : self.model.layout.sizes[item.category]]
        return logs(scaled) + float(self.passes.log_scales[node])

    def log_outside(self, item: Item) -> Floats:
        node = self._in_batch(item)
        scaled = self.passes.outside[node, : self.model.layout.sizes[item.category]]
        return logs(scaled) + self.log_total - float(self.passes.log_scales[node])

    def below(self, item: Item) -> Sequence[Link]:
        return [self.links[self.places[item]]]

    def above(self, item: Item) -> Sequence[tuple[Link, int]]:
        return [self._above[item]] if item in self._above else []

    def word_column(self, item: Item) -> int:
        column = self.model.layout.word_column(item.category, self._skeleton.token(self.words[item.start]))
        assert column is not None
        return column

    def word_logs(self, item: Item) -> Floats:
        return logs(self.model.grammar.matrices[item.category][:, self.word_column(item)])

    def word_probability(self, node: Node) -> Expression:
        return self.model.rule(Cell(node.item.category, node.row, self.word_column(node.item)))

    def node_loss(self, item: Item, split: Split) -> float:
        """What ln of the tree's probability loses if the halves of a split are one at this item."""
        nodes = self.passes.batch.by_category[split.category].tolist()
        return float(node_losses(self.passes, split)[nodes.index(self._in_batch(item))])
