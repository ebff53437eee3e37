"""Random grammars, and their parses by plain enumeration. Nothing here shares code with the product."""

import math
import random
from collections import Counter, defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from tests.samples import pcfg_text

CATEGORIES, WORDS = "SABC", "xy"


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
                rules |= {(left, right): Fraction(own, sum(weights.values())) for right, own in weights.items()}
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
        if not right:
            yield from [()] * (start == end)
        for middle in range(start, end + 1) if right else ():
            if right[0] in CATEGORIES or (middle == start + 1 and self.words[start] == right[0]):
                own = ((right[0], start, middle),)
                yield from (own + rest for rest in self.splits(right[1:], middle, end))

    def inside(self, combine=sum, rounds=12):
        """By iterating all equations at once."""
        n, values = len(self.words), defaultdict(float)
        ways = defaultdict(list)
        for (left, right), p in self.rules.items():
            for start, end in ((i, k) for i in range(n + 1) for k in range(i, n + 1)):
                for parts in self.splits(right, start, end):
                    ways[left, start, end].append((float(p), [part for part in parts if part[0] in CATEGORIES]))
        for _ in range(rounds):
            before = dict(values)
            for node, own in sorted(ways.items(), key=lambda pair: pair[0][2] - pair[0][1]):
                values[node] = combine(p * math.prod(values[part] for part in parts) for p, parts in own)
            if before == values:
                break
        return values

    def parses(self):
        possible = self.inside()

        @cache
        def trees(symbol, start, end):
            if symbol in WORDS:
                return [Parse(symbol, Fraction(1), (), ())]
            found = []
            for (left, right), p in self.rules.items():
                for parts in self.splits(right, start, end) if left == symbol else ():
                    if all(part[0] in WORDS or possible[part] for part in parts):
                        name = f"{left} -> {' '.join(right) or 'ε'}"
                        grown = [Parse(f"({left}", p, (name,), ((left, start, end),))]
                        for part in parts:
                            grown = [
                                Parse(f"{a.text} {b.text}", a.p * b.p, a.rules + b.rules, a.nodes + b.nodes)
                                for a in grown
                                for b in trees(*part)
                            ]
                        found += [Parse(each.text + ")", each.p, each.rules, each.nodes) for each in grown]
            return found

        return trees("S", 0, len(self.words))


def expected(parses, what):
    total, counts = sum(parse.p for parse in parses), Counter()
    for parse in parses:
        for each in getattr(parse, what):
            counts[each] += parse.p / total
    return counts
