"""Rules and trees, as a user writes them."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

EMPTY = "ε"
ARROW = r"(?:[-\u2010\u2011–—−]{1,2}>|[→⟶➔➝\uf0e0\uf0ae]|⇒|=>|::=|\$?\\(?:rightarrow|to)\b\$?)"
_BRACKETS = {"(": "-LRB-", ")": "-RRB-"}


class Word(NamedTuple):
    """A terminal. A category is a plain string, and may be spelt the same."""

    text: str


Part = str | Word


class Rule(NamedTuple):
    """A rule of a context-free grammar. An empty right side produces ε."""

    left: str
    right: tuple[Part, ...]

    @property
    def word(self) -> str | None:
        """The word of a lexical rule such as N → dog, or None for any other rule."""
        return self.right[0].text if len(self.right) == 1 and isinstance(self.right[0], Word) else None


Span = tuple[int, int]
"""Where a part of a line begins and ends."""


@dataclass(slots=True)
class Spelling:
    """Where a rule stands in the text of its grammar, so that an edit can change it in place."""

    offset: int
    """The index of its line."""
    span: Span
    """The place of its right side, with its probability."""
    number: Span | None = None
    """The place of its probability."""
    tokens: list[re.Match[str]] = field(default_factory=list)
    hash_number: Span | None = None
    """The place of a number after #, which may be its probability or a comment."""


def quoted(word: str) -> str:
    """A terminal as a grammar must have it, to be read back as itself.

    >>> print(quoted("can"), quoted("'s"))
    'can' '\\'s'
    """
    return "'" + re.sub(r"(['\\])", r"\\\1", word) + "'"


def parts_text(parts: Iterable[Part], categories: Collection[str]) -> str:
    """A right side as text. A terminal is quoted only if it could be taken for a category or for ε."""

    def text(part: Part) -> str:
        if isinstance(part, str):
            return part
        if part.text not in categories and part.text != EMPTY:
            return part.text
        return f'"{part.text}"' if "'" in part.text else f"'{part.text}'"

    return " ".join(map(text, parts)) or EMPTY


def rule_text(rule: Rule, categories: Collection[str]) -> str:
    """A rule as text, which is also its name.

    >>> rule_text(Rule("PP", (Word("of"), "NP")), ["PP", "NP"]), rule_text(Rule(",", (Word(","),)), [","])
    ('PP -> of NP', ", -> ','")
    """
    return f"{rule.left} -> {parts_text(rule.right, categories)}"


def penn_word(word: str) -> str:
    """A word as a treebank has it: brackets are spelt out."""
    return re.sub(r"[()]", lambda match: _BRACKETS[match[0]], word)


class Constituent(NamedTuple):
    """A node of a tree, which covers the words from `start` up to `end`."""

    rule: Rule
    start: int
    end: int
    parent: int
    """The index of its parent in the tree's rules, or −1 for the root."""


@dataclass(frozen=True)
class Tree:
    """A tree is the rules of its leftmost derivation. Being flat, it can be of any depth.

    >>> tree = Tree((Rule("S", ("N", Word("sleeps"))), Rule("N", (Word("Ann"),))))
    >>> str(tree), [(node.rule.left, node.start, node.end) for node in tree.constituents()]
    ('(S (N Ann) sleeps)', [('S', 0, 2), ('N', 0, 1)])
    """

    rules: tuple[Rule, ...]
    start: str = field(default="", compare=False)
    """The start symbol. It is needed only while no rule has been applied."""

    def walk(self) -> Iterator[tuple[int, Part | None]]:
        """Go through the tree depth first, and yield pairs of an index in `rules` and a part.

        - (index, category) opens a constituent, and (index, None) closes it.
        - (index, word) is a word, with the index of its parent.
        - (−1, category) is a category that no rule has expanded yet.
        """
        root = self.rules[0].left if self.rules else self.start
        pending: list[tuple[int, Part | None]] = [(-1, root)]
        next_rule = 0
        while pending:
            index, part = pending.pop()
            if not isinstance(part, str):
                yield index, part
            elif next_rule == len(self.rules):
                yield -1, part
            else:
                yield next_rule, part
                pending.append((next_rule, None))
                pending += [(next_rule, child) for child in reversed(self.rules[next_rule].right)]
                next_rule += 1

    @property
    def words(self) -> tuple[str, ...]:
        return tuple(part.text for _, part in self.walk() if isinstance(part, Word))

    def form(self) -> list[Part]:
        """The sentential form: its words, and the categories that are still to be expanded."""
        return [part for place, part in self.walk() if isinstance(part, Word) or (part and place < 0)]

    @property
    def next_category(self) -> str | None:
        """The leftmost category that is still to be expanded."""
        return next((part for part in self.form() if isinstance(part, str)), None)

    def constituents(self) -> list[Constituent]:
        """The tree's nodes with their spans, in the order of `rules`."""
        nodes: list[Constituent] = []
        ancestors = [-1]
        position = 0
        for index, part in self.walk():
            if part is None:
                nodes[index] = nodes[index]._replace(end=position)
                ancestors.pop()
            elif isinstance(part, Word) or index < 0:
                position += 1
            else:
                nodes.append(Constituent(self.rules[index], position, position, ancestors[-1]))
                ancestors.append(index)
        return nodes

    def __str__(self) -> str:
        pieces = []
        for index, part in self.walk():
            if part is None:
                pieces.append(")")
            elif isinstance(part, Word):
                pieces.append(f" {penn_word(part.text)}")
            elif index < 0:
                pieces.append(f" ({penn_word(part)})")
            else:
                pieces.append(f" ({penn_word(part)}")
        return "".join(pieces).lstrip()
