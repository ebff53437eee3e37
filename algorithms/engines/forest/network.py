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
from algorithms.engines.forest.rules import Part, Rule, Word
from algorithms.language import tr
from algorithms.problems.messages import ProblemError
from algorithms.progress import Task, report

MAX_CYCLE, MAX_PAIRS = 600, 1_000_000


@dataclass(frozen=True, eq=False)
class Level:
    """Items that depend only on earlier levels, and on the others of their own cycle."""

    links: Ints
    """Those that lead here from earlier levels."""
    cycles: Sequence[tuple[Ints, Ints]]
    """Of each cycle, its items in rising order and the links between them."""


class Network:
    """Items are numbered: the categories, `nothing`, `any_word`, the words of longer rules, and the sequences."""

    def __init__(self, categories: Sequence[str], rules: Sequence[Rule], used: NDArray[np.bool_]) -> None:
        """A rule that is not `used` has probability 0, and is left out."""
        phrasal = {number: rule for number, rule in enumerate(rules) if used[number] and rule.word is None}
        self.categories, self.nothing, self.any_word = len(categories), len(categories), len(categories) + 1
        words = dict.fromkeys(part for rule in phrasal.values() for part in rule.right if isinstance(part, Word))
        self.symbols: list[Part] = [*categories, Word(""), Word(" "), *words]
        self.numbers = {symbol: number for number, symbol in enumerate(self.symbols)}
        self.first_sequence = len(self.symbols)
        sequences: dict[tuple[int, int], int] = {}
        self.right_sides = np.full(len(rules), -1)
        """Of each rule; −1 for one that is unused or has just a word."""
        for number, rule in phrasal.items():
            item = self.numbers[rule.right[0]] if rule.right else self.nothing
            for part in rule.right[1:]:
                item = sequences.setdefault((item, self.numbers[part]), self.first_sequence + len(sequences))
            self.right_sides[number] = item
        self.size = self.first_sequence + len(sequences)
        self.heads, self.lasts = np.array(list(sequences), dtype=np.intp).reshape(-1, 2).T.copy()
        """Of each sequence, from `first_sequence` on: all but its last symbol, and that one."""
        self.left_sides = np.array([self.numbers[rule.left] for rule in rules], dtype=np.intp)
        self.phrasal = np.array(list(phrasal), dtype=np.intp)
        self._link()

    def is_leaf(self, item: int) -> bool:
        return self.categories <= item < self.first_sequence

    def split(self, sequence: int) -> tuple[int, int]:
        return int(self.heads[sequence - self.first_sequence]), int(self.lasts[sequence - self.first_sequence])

    def spelt(self, item: int) -> list[Part]:
        parts = []
        while item >= self.first_sequence:
            item, last = self.split(item)
            parts.append(self.symbols[last])
        return [self.symbols[item], *reversed(parts)]

    @cached_property
    def rules_of(self) -> list[Ints]:
        """The phrasal rules of each category."""
        lefts = self.left_sides[self.phrasal]
        bounds = np.cumsum(np.bincount(lefts, minlength=self.categories))
        return np.split(self.phrasal[np.argsort(lefts, kind="stable")], bounds[:-1])

    def _nullable(self) -> NDArray[np.bool_]:
        nullable, known = np.zeros(self.size, bool), 0
        nullable[self.nothing] = True
        while known < (known := int(nullable.sum())):
            report(Task.PARSING, 0, 0)
            nullable[self.left_sides[self.phrasal[nullable[self.right_sides[self.phrasal]]]]] = True
            nullable[self.first_sequence :] = nullable[self.heads] & nullable[self.lasts]
        return nullable

    def _link(self) -> None:
        """The first links are the phrasal rules; each of the others has a sister that is `skipped` as empty."""
        nullable = self._nullable()
        ends, begins = np.flatnonzero(nullable[self.lasts]), np.flatnonzero(nullable[self.heads])
        grown = np.concatenate([ends, begins]) + self.first_sequence
        self.targets = np.concatenate([self.left_sides[self.phrasal], grown])
        self.sources = np.concatenate([self.right_sides[self.phrasal], self.heads[ends], self.lasts[begins]])
        self.skipped = np.concatenate([self.lasts[ends], self.heads[begins]])
        # Most links come from a sequence that no link leads to. It is there before all levels, and needs no node.
        inner = np.isin(self.sources, self.targets)
        graph = nx.DiGraph(zip(self.sources[inner].tolist(), self.targets[inner].tolist(), strict=True))
        graph.add_nodes_from(np.unique(self.targets).tolist())
        components = nx.condensation(graph)
        generations = [sorted(each) for each in nx.topological_generations(components)]
        members = {each: sorted(components.nodes[each]["members"]) for each in components}
        self.ranks, level_of = np.zeros(self.size, np.intp), np.full(self.size, -1)
        """An order in which every item comes after those that feed it. The items of a cycle have the same rank."""
        for rank, component in enumerate(chain(*generations), 1):
            self.ranks[members[component]] = rank
        for number, generation in enumerate(generations):
            level_of[[item for component in generation for item in members[component]]] = number
        looping = self.ranks[self.sources] == self.ranks[self.targets]
        self.on_cycle = np.isin(self.ranks, self.ranks[self.targets[looping]])
        self.looping_rules = self.phrasal[looping[: len(self.phrasal)]]
        entering = _grouped(np.flatnonzero(~looping), level_of[self.targets])
        cycles: list[list[tuple[Ints, Ints]]] = [[] for _ in generations]
        for links in _grouped(np.flatnonzero(looping), self.ranks[self.targets]).values():
            if len(items := np.unique(self.targets[links])) > MAX_CYCLE:
                raise ProblemError(tr("A cycle of rules is past the limit of {limit} symbols.", limit=MAX_CYCLE))
            cycles[level_of[items[0]]].append((items, links))
        if sum(len(items) ** 2 for items, _ in chain(*cycles)) > MAX_PAIRS:
            raise ProblemError(
                tr("The cycles of rules are past the limit of {limit:,} pairs of symbols.", limit=MAX_PAIRS)
            )
        self.levels = [Level(entering.get(n, np.empty(0, np.intp)), each) for n, each in enumerate(cycles)]


def _grouped(links: Ints, keys: Ints) -> dict[int, Ints]:
    links = links[np.argsort(keys[links], kind="stable")]
    found, starts = np.unique(keys[links], return_index=True)
    return dict(zip(found.tolist(), np.split(links, starts[1:]), strict=False))
