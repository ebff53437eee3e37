"""The sums behind α, β and a rule's posterior over subsymbols: the same in a given tree and in a pruned chart."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import NamedTuple, Protocol

import numpy as np

from algorithms.engines.arrays import Floats, logs
from algorithms.language import mark
from algorithms.pcfg.models.grammar import RULE
from algorithms.pcfg.terms import ALPHA, BETA, GAMMA
from algorithms.split_merge.engine.fine import WORD
from algorithms.split_merge.model import Cell, Model
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Operator, Over, Ref, Term, product, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol, abridged
from algorithms.steps.runs import Step
from algorithms.steps.values import from_log

PSEUDOCODE = (
    mark("for each node A bottom-up, and its subsymbols x:"),
    mark("  ‹α›(A/x) = Σ p(A/x → B/y C/z) · ‹α›(B/y) · ‹α›(C/z)"),
    mark("for each node B top-down, from ‹β›(root) = 1:"),
    mark("  ‹β›(B/y) = Σ ‹β›(A/x) · p(A/x → B/y C/z) · ‹α›(C/z)"),
    mark("γ(A/x) = ‹α›(A/x) · ‹β›(A/x) / ‹α›(root)"),
)


class Item(NamedTuple):
    category: int
    start: int
    end: int
    twin: int = 0
    """How many nodes above it in a tree have the same category and span."""


class Valued(NamedTuple):
    """A subsymbol of a node."""

    item: Item
    row: int


class Link(NamedTuple):
    rule: int
    mother: Item
    daughters: tuple[Item, ...]


class Graph(Protocol):
    model: Model
    words: Sequence[str]
    root: Item

    def log_inside(self, item: Item) -> Floats: ...

    def log_outside(self, item: Item) -> Floats: ...

    def below(self, item: Item) -> Sequence[Link]: ...

    def above(self, item: Item) -> Sequence[tuple[Link, int]]:
        """With the item's position among the daughters."""

    def word_logs(self, item: Item) -> Floats: ...

    def word_factors(self, item: Item, row: int) -> list[Expression]: ...


class SubsymbolTerms:
    def __init__(self, graph: Graph) -> None:
        self.graph, self.model, self._layout = graph, graph.model, graph.model.layout

    def name(self, item: Item, row: int) -> str:
        return self._layout.name(item.category, row) + "′" * item.twin

    def quantity(self, symbol: Symbol, item: Item, row: int) -> Quantity:
        return symbol(item.start, item.end, index=[self.name(item, row)], key=Valued(item, row))

    def values(self, symbol: Symbol, item: Item) -> Floats:
        """As logarithms."""
        if symbol == GAMMA:
            return self.values(ALPHA, item) + self.values(BETA, item) - float(self.values(ALPHA, self.graph.root)[0])
        return self.graph.log_inside(item) if symbol == ALPHA else self.graph.log_outside(item)

    def ref(self, symbol: Symbol, item: Item, row: int) -> Ref:
        return Ref(self.quantity(symbol, item, row), from_log(self.values(symbol, item)[row]))

    @property
    def total(self) -> Ref:
        return self.ref(ALPHA, self.graph.root, 0)

    def cell(self, link: Link, rows: Sequence[int]) -> Cell:
        return Cell(link.mother.category, rows[0], self._layout.column(link.rule, *[*rows[1:], 0][:2]))

    def scores(self, link: Link, skipped: int | None) -> Floats:
        """ln of β(mother) · p · Π α(daughters), but for the `skipped` node: [a subsymbol of each node]."""
        values = [self.values(BETA if place == 0 else ALPHA, item) for place, item in enumerate(self._nodes(link))]
        if skipped is not None:
            values[skipped] = np.zeros(len(values[skipped]))
        own = self.graph.word_logs(link.mother) if link.rule == WORD else logs(self.model.grammar.blocks[link.rule])
        scores: Floats = reduce(np.add.outer, values) + own.reshape([*map(len, values)])
        return scores

    @staticmethod
    def _nodes(link: Link) -> tuple[Item, ...]:
        return link.mother, *link.daughters

    def factors(self, link: Link, rows: Sequence[int], skipped: int | None) -> list[Expression]:
        own: list[Expression] = [self.ref(BETA, link.mother, rows[0])] if skipped != 0 else []
        own += (
            self.graph.word_factors(link.mother, rows[0])
            if link.rule == WORD
            else [self.model.rule(self.cell(link, rows))]
        )
        places = (place for place in range(1, len(rows)) if place != skipped)
        return own + [self.ref(ALPHA, link.daughters[place - 1], rows[place]) for place in places]

    def _heading(self, link: Link, rows: Sequence[int], skipped: int | None) -> str:
        names = [
            f"{self.name(item, row)}({item.start},{item.end})"
            for item, row in zip(self._nodes(link), rows, strict=True)
        ]
        names = [*("□" if place == skipped else name for place, name in enumerate(names))]
        right = " ".join(names[1:]) or self.graph.words[link.mother.start]
        return right if skipped == 0 else f"{names[0]} → {right}"

    def summed(
        self,
        uses: Sequence[tuple[Link, int | None]],
        row: int,
        pattern: Expression,
        finish: Callable[[Expression], Expression] = lambda term: term,
        log_factor: float = 0,
    ) -> Over:
        """Over some links, each with the node that is left out and held at `row`, and over all other subsymbols."""
        blocks = [self.scores(link, at) if at is None else self.scores(link, at).take([row], at) for link, at in uses]
        bounds, scores = np.cumsum([0, *(each.size for each in blocks)]), np.concatenate([[], *map(np.ravel, blocks)])
        possible = np.flatnonzero(scores > -np.inf)

        def term(k: int) -> Term:
            place = int(bounds.searchsorted(possible[k], "right")) - 1
            (link, at), found = uses[place], np.unravel_index(possible[k] - bounds[place], blocks[place].shape)
            rows = [row if axis == at else int(own) for axis, own in enumerate(found)]
            return Term(
                heading := self._heading(link, rows, at), finish(product(*self.factors(link, rows, at))), heading
            )

        return Over(Operator.SUM, "", pattern, Lazy(len(possible), term), scores[possible] + log_factor)

    def define(self, quantity: Quantity) -> Step:
        assert isinstance(quantity.key, Valued)
        (item, row), symbol = quantity.key, quantity.symbol
        name, ref = quantity.index[0], self.ref(symbol, item, row)
        expression: Expression
        if symbol == ALPHA:
            links, line = self.graph.below(item), 1
            pattern = product(Ref(RULE(f"{name} → B/y C/z")), Ref(ALPHA(index=["B/y"])), Ref(ALPHA(index=["C/z"])))
            expression = self.summed([(link, 0) for link in links], row, pattern)
            template = mark("Inside {name} over {words}: its daughters may have any subsymbols, so all are added up.")
            if all(link.rule == WORD for link in links):
                template = mark("Inside {name} over {words} is just the word.")
        elif symbol == GAMMA:
            expression = ratio(product(self.ref(ALPHA, item, row), self.ref(BETA, item, row)), self.total)
            template, line = mark("How probable it is that the node over {words} is {name}."), 4
        elif item == self.graph.root:
            expression, template, line = Constant(1), mark("Nothing lies outside {name}."), 2
        else:
            uses = self.graph.above(item)
            pattern = product(Ref(BETA(index=["A/x"])), Ref(RULE(f"A/x → … {name} …")), Ref(ALPHA(index=["C/z"])))
            expression, line = self.summed([(link, place + 1) for link, place in uses], row, pattern), 3
            template = mark("Outside {name} over {words}: its mother and its sister may have any subsymbols.")
        caption = Caption(template, name=name, words=abridged(self.graph.words[item.start : item.end], 6))
        return Step(quantity, ref.value, expression, caption, line)

    def strip(self, symbol: Symbol, item: Item) -> list[tuple[Ref, float]]:
        """A node's subsymbols, each with its share of the largest."""
        values = self.values(symbol, item)
        shares = np.exp(values - max(values.max(), -1e300)).tolist()
        return [(self.ref(symbol, item, row), share) for row, share in enumerate(shares)]
