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
    left: str
    right: tuple[Part, ...]

    @property
    def word(self) -> str | None:
        """Its word, if that is all that it produces."""
        return self.right[0].text if len(self.right) == 1 and isinstance(self.right[0], Word) else None


Span = tuple[int, int]


@dataclass(slots=True)
class Spelling:
    """Where a rule stands in its block."""

    offset: int
    span: Span
    """Of its right side with its probability."""
    number: Span | None = None
    tokens: list[re.Match[str]] = field(default_factory=list)
    hash_number: Span | None = None
    """Of a number after #, which may be its probability or a comment."""


def quoted(word: str) -> str:
    """A terminal as a grammar must have it, to be read back as itself.

    >>> print(quoted("can"), quoted("'s"))
    'can' '\\'s'
    """
    return "'" + re.sub(r"(['\\])", r"\\\1", word) + "'"


def parts_text(parts: Iterable[Part], categories: Collection[str]) -> str:
    """A terminal is quoted only if it could be taken for something else."""

    def text(part: Part) -> str:
        if isinstance(part, str):
            return part
        if part.text not in categories and part.text != EMPTY:
            return part.text
        return f'"{part.text}"' if "'" in part.text else f"'{part.text}'"

    return " ".join(map(text, parts)) or EMPTY


def rule_text(rule: Rule, categories: Collection[str]) -> str:
    """A rule's name.

    >>> rule_text(Rule("PP", (Word("of"), "NP")), ["PP", "NP"]), rule_text(Rule(",", (Word(","),)), [","])
    ('PP -> of NP', ", -> ','")
    """
    return f"{rule.left} -> {parts_text(rule.right, categories)}"


def penn_word(word: str) -> str:
    """A word as a treebank has it: brackets are spelt out."""
    return re.sub(r"[()]", lambda match: _BRACKETS[match[0]], word)


class Constituent(NamedTuple):
    rule: Rule
    start: int
    end: int
    parent: int
    """Its parent's place in the tree; −1 for the root."""


@dataclass(frozen=True)
class Tree:
    """A tree is the rules of its leftmost derivation. Being flat, it can be of any depth.

    >>> tree = Tree((Rule("S", ("N", Word("sleeps"))), Rule("N", (Word("Ann"),))))
    >>> str(tree), [(each.rule.left, each.start, each.end) for each in tree.constituents()]
    ('(S (N Ann) sleeps)', [('S', 0, 2), ('N', 0, 1)])
    """

    rules: tuple[Rule, ...]
    start: str = field(default="", compare=False)
    """Needed only while no rule has been applied."""

    def walk(self) -> Iterator[tuple[int, Part | None]]:
        """Depth first. A constituent's place comes with its category when it opens, and with None when it closes;
        a word comes with the place of its parent; a category that is not expanded, with −1."""
        pending: list[tuple[int, Part | None]] = [(-1, self.rules[0].left if self.rules else self.start)]
        used = 0
        while pending:
            place, part = pending.pop()
            if not isinstance(part, str):
                yield place, part
            elif used == len(self.rules):
                yield -1, part
            else:
                yield used, part
                pending += [(used, None), *((used, each) for each in reversed(self.rules[used].right))]
                used += 1

    @property
    def words(self) -> tuple[str, ...]:
        return tuple(part.text for _, part in self.walk() if isinstance(part, Word))

    def form(self) -> list[Part]:
        """The sentential form: its words, and the categories that are still to be expanded."""
        return [part for place, part in self.walk() if isinstance(part, Word) or (part and place < 0)]

    @property
    def next_category(self) -> str | None:
        """The leftmost that is still to be expanded."""
        return next((part for part in self.form() if isinstance(part, str)), None)

    def constituents(self) -> list[Constituent]:
        """In the order of `rules`."""
        found: list[Constituent] = []
        above, position = [-1], 0
        for place, part in self.walk():
            if part is None:
                found[place] = found[place]._replace(end=position)
                above.pop()
            elif isinstance(part, Word) or place < 0:
                position += 1
            else:
                found.append(Constituent(self.rules[place], position, position, above[-1]))
                above.append(place)
        return found

    def __str__(self) -> str:
        pieces = []
        for place, part in self.walk():
            if isinstance(part, str):
                pieces.append(f" ({penn_word(part)}" + ")" * (place < 0))
            else:
                pieces.append(")" if part is None else f" {penn_word(part.text)}")
        return "".join(pieces).lstrip()
