"""A binarised treebank's rules, and a grammar that has subsymbols for their categories.

A category's probabilities are one matrix, with a row for each of its subsymbols. A rule takes a stretch of its
columns: one for each choice of subsymbols for its daughters. The category's words come last, with a column each.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.engines.forest.rules import Rule, Word

Paths = tuple[str, ...]
"""A category's subsymbols, each named by the halves that lead to it: "01" is the second half of "0"."""
_CLASS_ENDING = 2
"""How many of its last letters go into the class of a rare word."""
_CLASS_SIZE = 10
"""A class with fewer words than this is too small, and its words are classed by their shape alone."""


class Skeleton:
    """The unsplit rules and their categories, numbered. The root is category 0.

    One further category, `nothing`, is the second daughter of every unary rule. So all rules are binary alike.
    """

    def __init__(
        self,
        counts: Mapping[Rule, int],
        start: str,
        origins: Mapping[str, str | None],
        rare: int,
        shape: Callable[[str], str],
    ) -> None:
        """A word that is seen at most `rare` times cannot tell subsymbols apart, so it counts as its class.

        The class is made of the word's `shape` and its ending. `origins` lead back to the treebank's own labels.
        """
        self.counts = counts
        self.start = start
        self.origins = origins
        self.rare = rare
        self._shape = shape
        self.categories = list(dict.fromkeys([start, *(rule.left for rule in counts)]))
        self.numbers = {name: number for number, name in enumerate(self.categories)}
        self.nothing = len(self.categories)

        self.rules = sorted((rule for rule in counts if rule.word is None), key=lambda rule: self.numbers[rule.left])
        self.rule_numbers = {rule: number for number, rule in enumerate(self.rules)}
        sides = np.array([self._sides(rule) for rule in self.rules], dtype=np.intp).reshape(-1, 3)
        self.mothers, self.firsts, self.seconds = sides.T.copy()
        self.rule_starts = np.searchsorted(self.mothers, np.arange(self.nothing + 1))

        self._seen = Counter[str]()
        for rule, count in counts.items():
            if rule.word is not None:
                self._seen[rule.word] += count
        self._class_sizes = Counter(self._narrow_class(word) for word, count in self._seen.items() if count <= rare)
        self.words: list[dict[str, int]] = [{} for _ in self.categories]
        """For each category, the column of each token, counted from the category's first word."""
        for rule in counts:
            if rule.word is not None:
                columns = self.words[self.numbers[rule.left]]
                columns.setdefault(self.token(rule.word), len(columns))
        self.word_lists = [list(columns) for columns in self.words]

    def _sides(self, rule: Rule) -> list[int]:
        """The numbers of a rule's mother, first daughter and second daughter."""
        sides = [self.numbers[str(symbol)] for symbol in (rule.left, *rule.right)]
        return [*sides, self.nothing][:3]

    def _narrow_class(self, word: str) -> str:
        ending = word[-_CLASS_ENDING:] if word.islower() else ""
        return f"({self._shape(word)}…{ending})"

    def token(self, word: str) -> str:
        """A word, or the class of a rare one. A class is written in brackets, which no word of a tree has."""
        if self._seen[word] > self.rare:
            return word
        narrow = self._narrow_class(word)
        return narrow if self._class_sizes[narrow] >= _CLASS_SIZE else f"({self._shape(word)}…)"

    def rules_of(self, category: int) -> range:
        return range(self.rule_starts[category], self.rule_starts[category + 1])


class Layout:
    """Which column of its category's matrix each rule of subsymbols has."""

    def __init__(self, skeleton: Skeleton, paths: Sequence[Paths]) -> None:
        self.skeleton = skeleton
        self.paths = paths
        self.sizes = np.array([*map(len, paths), 1])
        """How many subsymbols each category has. The last entry is for `nothing`."""
        self.widest = int(self.sizes.max())
        self.symbols = int(self.sizes.sum()) - 1
        ends = np.cumsum([0, *self.sizes[skeleton.firsts] * self.sizes[skeleton.seconds]])
        self.starts: Ints = ends[:-1] - ends[skeleton.rule_starts[skeleton.mothers]]
        """The first column of each rule."""
        self.first_words: Ints = np.diff(ends[skeleton.rule_starts])
        """The column of each category's first word."""
        self.widths: Ints = self.first_words + np.array([*map(len, skeleton.words)], dtype=np.intp)
        """How many columns each category has."""
        self.parameters = int(self.widths @ self.sizes[:-1])

    @cached_property
    def shapes(self) -> list[tuple[int, int, int]]:
        """For each rule, how many subsymbols its mother and its two daughters have."""
        sides = (self.skeleton.mothers, self.skeleton.firsts, self.skeleton.seconds)
        return list(zip(*(self.sizes[side].tolist() for side in sides), strict=True))

    def blocks(self, matrices: Sequence[Floats]) -> list[Floats]:
        """A view for each rule: [mother's subsymbol, first daughter's × second daughter's]."""
        places = zip(self.skeleton.mothers.tolist(), self.starts.tolist(), self.shapes, strict=True)
        return [matrices[mother][:, start : start + firsts * seconds] for mother, start, (_, firsts, seconds) in places]

    def name(self, category: int, subsymbol: int) -> str:
        return subsymbol_name(self.skeleton.categories[category], self.paths[category][subsymbol])

    def mother_name(self, category: int, subsymbol: int) -> str:
        """The name of the subsymbol that this one is a half of."""
        return subsymbol_name(self.skeleton.categories[category], self.paths[category][subsymbol][:-1])

    def column(self, rule: int, first: int = 0, second: int = 0) -> int:
        """The column of a rule whose daughters have these subsymbols."""
        return int(self.starts[rule]) + first * self.shapes[rule][2] + second

    def word_column(self, category: int, token: str) -> int | None:
        place = self.skeleton.words[category].get(token)
        return None if place is None else int(self.first_words[category]) + place

    def rule_at(self, category: int, column: int) -> tuple[int, int, int] | None:
        """The inverse of `column`. It is None for the column of a word."""
        if column >= self.first_words[category]:
            return None
        rules = self.skeleton.rules_of(category)
        rule = rules.start + int(self.starts[rules.start : rules.stop].searchsorted(column, "right")) - 1
        first, second = divmod(column - int(self.starts[rule]), self.shapes[rule][2])
        return rule, first, second

    def spelt(self, category: int, subsymbol: int, column: int) -> Rule:
        """A cell of a category's matrix, as a rule with the names of its subsymbols."""
        skeleton = self.skeleton
        left = self.name(category, subsymbol)
        place = self.rule_at(category, column)
        if place is None:
            token = skeleton.word_lists[category][column - self.first_words[category]]
            return Rule(left, (Word(token),))
        rule, first, second = place
        right = [self.name(skeleton.firsts[rule], first)]
        if skeleton.seconds[rule] != skeleton.nothing:
            right.append(self.name(skeleton.seconds[rule], second))
        return Rule(left, tuple(right))


def subsymbol_name(category: str, path: str) -> str:
    return f"{category}/{path}" if path else category


@dataclass(frozen=True, eq=False)
class Refined:
    """A grammar over subsymbols."""

    layout: Layout
    matrices: Sequence[Floats]
    """The probabilities of each category: [subsymbol, column]."""
    totals: Sequence[Floats]
    """How often each subsymbol is expected in the treebank, so that a rule's count is p · total."""

    @classmethod
    def unsplit(cls, skeleton: Skeleton) -> "Refined":
        """The treebank's own grammar, in which each category is its only subsymbol."""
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
        totals = [matrix.sum(axis=1) for matrix in counts]
        matrices = [
            np.divide(matrix, total[:, None], out=before.copy(), where=total[:, None] > 0)
            for matrix, total, before in zip(counts, totals, old or counts, strict=True)
        ]
        return cls(layout, matrices, totals)

    @cached_property
    def blocks(self) -> list[Floats]:
        return self.layout.blocks(self.matrices)
