"""Random grammars, and their parses by plain enumeration. Nothing here shares code with the product."""

import math
import random
from collections import Counter, defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import chain, product

from tests.samples import pcfg_text

CATEGORIES = "SABC"
WORDS = "xy"


@dataclass(frozen=True)
class Parse:
    text: str
    p: Fraction
    rules: tuple
    nodes: tuple


@dataclass
class RandomGrammar:
    """Long, mixed, unary and empty rules, with ties. Only a `cyclic` one may lead from a symbol back to itself."""

    rules: dict
    words: list

    @classmethod
    def from_seed(cls, seed, cyclic=False):
        rng = random.Random(seed)
        while True:
            rules = {}
            for left in CATEGORIES:
                lengths = rng.choices([0, 1, 2, 3, 4], [1, 3, 5, 2, 0.5], k=rng.randint(1, 3))
                rights = {tuple(rng.choices(CATEGORIES * 2 + WORDS, k=length)) for length in lengths}
                weights = {right: rng.choice([1, 1, 2]) for right in sorted({*rights, (rng.choice(WORDS),)})}
                for right, weight in weights.items():
                    rules[left, right] = Fraction(weight, sum(weights.values()))
            grammar = cls(rules, rng.choices(WORDS, k=rng.randint(1, 4)))
            if grammar.has_cycle() == cyclic and (grammar.inside()["S", 0, len(grammar.words)] or seed % 10 == 0):
                return grammar

    @property
    def text(self):
        lines = (f"{left} -> {' '.join(right) or 'ε'} [{p}]" for (left, right), p in self.rules.items())
        return pcfg_text("\n".join(lines), " ".join(self.words))

    def has_cycle(self):
        empty = set()
        for _ in CATEGORIES:
            empty |= {left for left, right in self.rules if empty.issuperset(right)}
        reach = {(a, b) for a, r in self.rules for i, b in enumerate(r) if empty.issuperset(r[:i] + r[i + 1 :])}
        for _ in CATEGORIES:
            reach |= {(a, d) for a, b in reach for c, d in reach if b == c}
        return any(a == b for a, b in reach)

    def splits(self, right, start, end):
        """Every way to lay the symbols of a right side over a span."""
        if not right:
            if start == end:
                yield ()
            return
        for middle in range(start, end + 1):
            if right[0] in CATEGORIES or (middle == start + 1 and self.words[start] == right[0]):
                for rest in self.splits(right[1:], middle, end):
                    yield (right[0], start, middle), *rest

    def inside(self, combine=sum, rounds=12):
        """The inside value of every node, by iterating all equations at once."""
        n = len(self.words)
        ways = defaultdict(list)
        for (left, right), p in self.rules.items():
            for start, end in ((i, k) for i in range(n + 1) for k in range(i, n + 1)):
                for parts in self.splits(right, start, end):
                    ways[left, start, end].append((float(p), [part for part in parts if part[0] in CATEGORIES]))
        narrow_first = sorted(ways, key=lambda node: node[2] - node[1])
        values = defaultdict(float)
        for _ in range(rounds):
            before = dict(values)
            for node in narrow_first:
                values[node] = combine(p * math.prod(values[part] for part in parts) for p, parts in ways[node])
            if before == values:
                break
        return values

    def parses(self):
        possible = self.inside()

        @cache
        def trees(symbol, start, end):
            if symbol in WORDS:
                return [Parse(symbol, Fraction(1), (), ())]
            parses = []
            for left, right in self.rules:
                if left != symbol:
                    continue
                for parts in self.splits(right, start, end):
                    if all(part[0] in WORDS or possible[part] for part in parts):
                        choices = product(*(trees(*part) for part in parts))
                        parses += [self.joined((left, start, end), right, daughters) for daughters in choices]
            return parses

        return trees("S", 0, len(self.words))

    def joined(self, node, right, daughters):
        """The parse that has these parses under a node."""
        left = node[0]
        return Parse(
            text="(" + " ".join([left, *(daughter.text for daughter in daughters)]) + ")",
            p=self.rules[left, right] * math.prod(daughter.p for daughter in daughters),
            rules=(f"{left} -> {' '.join(right) or 'ε'}", *chain(*(daughter.rules for daughter in daughters))),
            nodes=(node, *chain(*(daughter.nodes for daughter in daughters))),
        )


def expected(parses, what):
    """How often each of the `rules`, or of the `nodes`, is expected in a parse."""
    total = sum(parse.p for parse in parses)
    counts = Counter()
    for parse in parses:
        for thing in getattr(parse, what):
            counts[thing] += parse.p / total
    return counts
