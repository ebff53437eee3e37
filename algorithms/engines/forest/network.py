"""A grammar's rules, laid out for the chart. None of this shows in a result.

An item is what a span can be: a category, a word, nothing, or a sequence that begins some right side. Right sides
that begin alike share their sequences, and each sequence is a shorter one plus one symbol. So a rule of any length
costs no more than binary rules would.

Items of one span also feed each other: a right side completes its left side, and a sequence grows by a symbol that
is empty. networkx orders those links, and finds their cycles.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from algorithms.engines.arrays import Ints
from algorithms.engines.forest.limits import Limit, PastLimit
from algorithms.engines.forest.rules import Part, Rule, Word
from algorithms.progress import Task, report

MAX_CYCLE = 600
MAX_PAIRS = 1_000_000


@dataclass(frozen=True, eq=False)
class Level:
    """Items that depend only on earlier levels, and on the others of their own cycle."""

    links: Ints
    """The links that lead here from earlier levels."""
    cycles: Sequence[tuple[Ints, Ints]]
    """For each cycle, its items in rising order and the links between them."""


class Network:
    """Items are numbered: the categories, `nothing`, `any_word`, the words of longer rules, and the sequences."""

    def __init__(self, categories: Sequence[str], rules: Sequence[Rule], used: NDArray[np.bool_]) -> None:
        """A rule that is not `used` has probability 0, and is left out."""
        phrasal = {number: rule for number, rule in enumerate(rules) if used[number] and rule.word is None}
        words = dict.fromkeys(part for rule in phrasal.values() for part in rule.right if isinstance(part, Word))
        self.categories = len(categories)
        self.nothing = len(categories)
        self.any_word = len(categories) + 1
        self.symbols: list[Part] = [*categories, Word(""), Word(" "), *words]
        self.numbers = {symbol: number for number, symbol in enumerate(self.symbols)}
        self.first_sequence = len(self.symbols)
        sequences: dict[tuple[int, int], int] = {}
        self.right_sides = np.full(len(rules), -1)
        """The item of each rule's right side. It is −1 for a rule that is unused or has just a word."""
        for number, rule in phrasal.items():
            item = self.numbers[rule.right[0]] if rule.right else self.nothing
            for part in rule.right[1:]:
                item = sequences.setdefault((item, self.numbers[part]), self.first_sequence + len(sequences))
            self.right_sides[number] = item
        self.size = self.first_sequence + len(sequences)
        pairs = np.array(list(sequences), dtype=np.intp).reshape(-1, 2)
        self.heads = pairs[:, 0].copy()
        """For each sequence, from `first_sequence` on, the item of all but its last symbol."""
        self.lasts = pairs[:, 1].copy()
        """For each sequence, the item of its last symbol."""
        self.left_sides = np.array([self.numbers[rule.left] for rule in rules], dtype=np.intp)
        self.phrasal = np.array(list(phrasal), dtype=np.intp)
        """The numbers of the rules that are used, and do not just give a word."""
        self._link()
        self._order()

    def is_leaf(self, item: int) -> bool:
        """Whether an item is a word, or nothing."""
        return self.categories <= item < self.first_sequence

    def split(self, sequence: int) -> tuple[int, int]:
        """The head and the last symbol of a sequence."""
        place = sequence - self.first_sequence
        return int(self.heads[place]), int(self.lasts[place])

    def spelt(self, item: int) -> list[Part]:
        """The symbols that an item stands for."""
        backwards = []
        while item >= self.first_sequence:
            item, last = self.split(item)
            backwards.append(self.symbols[last])
        return [self.symbols[item], *reversed(backwards)]

    @cached_property
    def rules_of(self) -> list[Ints]:
        """The phrasal rules of each category."""
        lefts = self.left_sides[self.phrasal]
        bounds = np.cumsum(np.bincount(lefts, minlength=self.categories))
        return np.split(self.phrasal[np.argsort(lefts, kind="stable")], bounds[:-1])

    def _nullable(self) -> NDArray[np.bool_]:
        """Which items can be empty."""
        nullable = np.zeros(self.size, bool)
        nullable[self.nothing] = True
        known = 0
        while known < nullable.sum():
            report(Task.PARSING, 0, 0)
            known = int(nullable.sum())
            empty_rules = self.phrasal[nullable[self.right_sides[self.phrasal]]]
            nullable[self.left_sides[empty_rules]] = True
            nullable[self.first_sequence :] = nullable[self.heads] & nullable[self.lasts]
        return nullable

    def _link(self) -> None:
        """Make the links within one span, each from one of the `sources` to one of the `targets`.

        The first links are the phrasal rules. Each of the others has a sister that is `skipped` as empty.
        """
        nullable = self._nullable()
        empty_last = np.flatnonzero(nullable[self.lasts])
        empty_head = np.flatnonzero(nullable[self.heads])
        grown = np.concatenate([empty_last, empty_head]) + self.first_sequence
        self.targets = np.concatenate([self.left_sides[self.phrasal], grown])
        self.sources = np.concatenate([self.right_sides[self.phrasal], self.heads[empty_last], self.lasts[empty_head]])
        self.skipped = np.concatenate([self.lasts[empty_last], self.heads[empty_head]])

    def _generations(self) -> list[list[list[int]]]:
        """For each level, its strongly connected components, each as a list of items."""
        # Most links come from a sequence that no link leads to. It is there before all levels, and needs no node.
        inner = np.isin(self.sources, self.targets)
        graph = nx.DiGraph(zip(self.sources[inner].tolist(), self.targets[inner].tolist(), strict=True))
        graph.add_nodes_from(np.unique(self.targets).tolist())
        components = nx.condensation(graph)
        return [
            [sorted(components.nodes[component]["members"]) for component in sorted(generation)]
            for generation in nx.topological_generations(components)
        ]

    def _order(self) -> None:
        """Rank the items, find the cycles, and put the links into levels."""
        generations = self._generations()
        self.ranks = np.zeros(self.size, np.intp)
        """An order in which every item comes after those that feed it. The items of a cycle have the same rank."""
        for rank, component in enumerate(chain(*generations), 1):
            self.ranks[component] = rank
        level_of = np.full(self.size, -1)
        for level, generation in enumerate(generations):
            level_of[list(chain(*generation))] = level

        looping = self.ranks[self.sources] == self.ranks[self.targets]
        self.on_cycle = np.isin(self.ranks, self.ranks[self.targets[looping]])
        self.looping_rules = self.phrasal[looping[: len(self.phrasal)]]
        cycles: list[list[tuple[Ints, Ints]]] = [[] for _ in generations]
        for links in _grouped(np.flatnonzero(looping), self.ranks[self.targets]).values():
            items = np.unique(self.targets[links])
            if len(items) > MAX_CYCLE:
                raise PastLimit(Limit.CYCLE, MAX_CYCLE)
            cycles[level_of[items[0]]].append((items, links))
        if sum(len(items) ** 2 for items, _ in chain(*cycles)) > MAX_PAIRS:
            raise PastLimit(Limit.PAIRS, MAX_PAIRS)

        entering = _grouped(np.flatnonzero(~looping), level_of[self.targets])
        no_links = np.empty(0, np.intp)
        self.levels = [Level(entering.get(level, no_links), cycles[level]) for level in range(len(generations))]


def _grouped(links: Ints, keys: Ints) -> dict[int, Ints]:
    """Some links by their keys. `keys` has one for every link of the network."""
    links = links[np.argsort(keys[links], kind="stable")]
    distinct, starts = np.unique(keys[links], return_index=True)
    return dict(zip(distinct.tolist(), np.split(links, starts[1:]), strict=False))
