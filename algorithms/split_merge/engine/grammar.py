"""A binarised treebank's rules, and a grammar that has subsymbols for their categories.

A category's probabilities are one matrix, with a row for each of its subsymbols. A rule takes a stretch of its
columns: one for each choice of subsymbols for its daughters. The category's words come last, with a column each.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.engines.forest.rules import Rule, Word
from algorithms.pcfg.annotation.changes import Origins
from algorithms.pcfg.models.unknown import shape

Paths = tuple[str, ...]
"""A category's subsymbols, each named by the halves that lead to it: "01" is the second half of "0"."""
_CLASS_ENDING, _CLASS_SIZE = 2, 10


class Skeleton:
    """The unsplit rules, numbered. The last category is `nothing`, which stands for the second daughter of a unary
    rule, so that all rules are binary alike."""

    def __init__(self, counts: Mapping[Rule, int], start: str, origins: Origins, rare: int) -> None:
        """Words seen at most `rare` times are too rare to tell subsymbols apart, and count as their class."""
        self.counts, self.start, self.origins, self.rare = counts, start, origins, rare
        self.categories = list(dict.fromkeys([start, *(rule.left for rule in counts)]))
        self.numbers = {name: number for number, name in enumerate(self.categories)}
        self.nothing = len(self.categories)
        self.rules = sorted((rule for rule in counts if rule.word is None), key=lambda rule: self.numbers[rule.left])
        self.rule_numbers = {rule: number for number, rule in enumerate(self.rules)}
        sides = [[*(self.numbers[str(x)] for x in (r.left, *r.right)), self.nothing][:3] for r in self.rules]
        self.mothers, self.firsts, self.seconds = np.array(sides, dtype=np.intp).reshape(-1, 3).T.copy()
        self.rule_starts = np.searchsorted(self.mothers, np.arange(self.nothing + 1))
        self.seen = Counter[str]()
        for rule, count in counts.items():
            self.seen[rule.word or ""] += count * (rule.word is not None)
        self._classes = Counter(self._narrow(word) for word, count in self.seen.items() if word and count <= rare)
        self.words: list[dict[str, int]] = [{} for _ in self.categories]
        """Of each category: the column of each token, counted from its first word."""
        for rule in counts:
            if rule.word is not None:
                own = self.words[self.numbers[rule.left]]
                own.setdefault(self.token(rule.word), len(own))
        self.word_lists = [*map(list, self.words)]

    @staticmethod
    def _narrow(word: str) -> str:
        return f"({shape(word)}…{word[-_CLASS_ENDING:] if word.islower() else ''})"

    def token(self, word: str) -> str:
        """A word, or the class of a rare one. No word of a tree has brackets."""
        if self.seen[word] > self.rare:
            return word
        return narrow if self._classes[narrow := self._narrow(word)] >= _CLASS_SIZE else f"({shape(word)}…)"

    def rules_of(self, category: int) -> range:
        return range(self.rule_starts[category], self.rule_starts[category + 1])


class Layout:
    """Which column of its category's matrix each rule of subsymbols has."""

    def __init__(self, skeleton: Skeleton, paths: Sequence[Paths]) -> None:
        self.skeleton, self.paths = skeleton, paths
        self.sizes = np.array([*map(len, paths), 1])
        self.widest, self.symbols = int(self.sizes.max()), int(self.sizes.sum()) - 1
        ends = np.cumsum([0, *self.sizes[skeleton.firsts] * self.sizes[skeleton.seconds]])
        self.starts: Ints = ends[:-1] - ends[skeleton.rule_starts[skeleton.mothers]]
        """Of each rule."""
        self.first_words: Ints = np.diff(ends[skeleton.rule_starts])
        self.widths: Ints = self.first_words + np.array([*map(len, skeleton.words)], dtype=np.intp)
        self.parameters = int(self.widths @ self.sizes[:-1])

    @cached_property
    def shapes(self) -> list[tuple[int, int, int]]:
        sides = (self.skeleton.mothers, self.skeleton.firsts, self.skeleton.seconds)
        return list(zip(*(self.sizes[side].tolist() for side in sides), strict=True))

    def blocks(self, matrices: Sequence[Floats]) -> list[Floats]:
        """A view for each rule: [mother's subsymbol, first daughter's × second daughter's]."""
        places = zip(self.skeleton.mothers.tolist(), self.starts.tolist(), self.shapes, strict=True)
        return [matrices[mother][:, start : start + b * c] for mother, start, (_, b, c) in places]

    def name(self, category: int, subsymbol: int) -> str:
        return subsymbol_name(self.skeleton.categories[category], self.paths[category][subsymbol])

    def mother_name(self, category: int, subsymbol: int) -> str:
        """Of the subsymbol that it is a half of."""
        return subsymbol_name(self.skeleton.categories[category], self.paths[category][subsymbol][:-1])

    def column(self, rule: int, first: int, second: int) -> int:
        return int(self.starts[rule]) + first * self.shapes[rule][2] + second

    def word_column(self, category: int, token: str) -> int | None:
        place = self.skeleton.words[category].get(token)
        return None if place is None else int(self.first_words[category]) + place

    def rule_at(self, category: int, column: int) -> tuple[int, int, int] | None:
        """The inverse of `column`; None for a word."""
        if column >= self.first_words[category]:
            return None
        own = self.skeleton.rules_of(category)
        rule = own.start + int(self.starts[own.start : own.stop].searchsorted(column, "right")) - 1
        return rule, *divmod(column - int(self.starts[rule]), self.shapes[rule][2])

    def spelt(self, category: int, subsymbol: int, column: int) -> Rule:
        skeleton, left = self.skeleton, self.name(category, subsymbol)
        if (found := self.rule_at(category, column)) is None:
            return Rule(left, (Word(skeleton.word_lists[category][column - self.first_words[category]]),))
        daughters = zip((skeleton.firsts[found[0]], skeleton.seconds[found[0]]), found[1:], strict=True)
        return Rule(left, tuple(self.name(each, own) for each, own in daughters if each != skeleton.nothing))


def subsymbol_name(category: str, path: str) -> str:
    return f"{category}/{path}" if path else category


@dataclass(frozen=True, eq=False)
class Refined:
    layout: Layout
    matrices: Sequence[Floats]
    """Of each category: [subsymbol, column]."""
    totals: Sequence[Floats]
    """How often each subsymbol is expected in the treebank, so that a rule's count is p · total."""

    @classmethod
    def unsplit(cls, skeleton: Skeleton) -> "Refined":
        layout = Layout(skeleton, [("",)] * len(skeleton.categories))
        counts = [np.zeros((1, width)) for width in layout.widths]
        for rule, count in skeleton.counts.items():
            category = skeleton.numbers[rule.left]
            if rule.word is None:
                counts[category][0, layout.starts[skeleton.rule_numbers[rule]]] = count
            else:
                counts[category][0, layout.word_column(category, skeleton.token(rule.word))] += count
        return cls.of_counts(layout, counts)

    @classmethod
    def of_counts(cls, layout: Layout, counts: Sequence[Floats], old: Sequence[Floats] | None = None) -> "Refined":
        """The M-step. A subsymbol with no counts keeps its `old` probabilities."""
        totals = [each.sum(axis=1) for each in counts]
        matrices = [
            np.divide(each, total[:, None], out=before.copy(), where=total[:, None] > 0)
            for each, total, before in zip(counts, totals, old or counts, strict=True)
        ]
        return cls(layout, matrices, totals)

    @cached_property
    def blocks(self) -> list[Floats]:
        return self.layout.blocks(self.matrices)

    def shares(self, category: int) -> Floats:
        """The relative frequencies of a category's subsymbols."""
        shares: Floats = self.totals[category] / self.totals[category].sum()
        return shares
