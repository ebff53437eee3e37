"""Which daughter of a rule is its head: by a mark in the rule, or by a table."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from algorithms.engines.forest.rules import Part, Rule, Tree, Word
from algorithms.language import mark, tr
from algorithms.problems.files import nfc
from algorithms.problems.messages import Block, excerpt
from algorithms.problems.readers.grammars.grammars import ARROW
from algorithms.problems.readers.symbols import unquote
from algorithms.problems.readers.tables.tables import content_lines
from algorithms.resources import ASSETS
from algorithms.steps.captions import Caption

STAR = "*"
TOP = "⊤"
"""Stands for the category and the head above the root."""
_ARROW = re.compile(rf"(?<!\s)\s*+(?:(?<!-)-++>|{ARROW})\s*")
_SIDES = {"left": False, "links": False, "right": True, "rechts": True}
_PUNCTUATION = re.compile(r"[\W_]+|-[LR][RCS]B-|HYPH|Punc|PUNCT|\$[,.(]")


class Search(NamedTuple):
    from_right: bool
    wanted: Sequence[frozenset[str]]


class Found(NamedTuple):
    place: int
    why: Caption
    by_default: bool = False


@cache
def default_table() -> str:
    return (ASSETS / "heads.txt").read_text(encoding="utf-8")


def name_of(part: Part) -> str:
    return part.text if isinstance(part, Word) else part


def marked(rule: Rule, place: int) -> str:
    """As a line of `heads`."""
    return f"{rule.left} -> " + " ".join(name_of(part) + STAR * (n == place) for n, part in enumerate(rule.right))


class HeadFinder:
    def __init__(self, block: Block) -> None:
        """A category that the block has lines for loses those of the default table."""
        self.block, self.marks = block, dict[tuple[str, ...], tuple[int, int]]()
        """For a rule's symbols, its head and the offset of its line."""
        own = self._read(block)
        self._searches, self.has_table = self._read(Block(default_table())) | own, bool(own)
        self.find = lru_cache(maxsize=None)(self._find)

    def _read(self, block: Block) -> dict[str, list[Search]]:
        searches = defaultdict(list)
        for offset, line in content_lines(block):
            left, *right = _ARROW.split(nfc(line).strip(), 1)
            if right:
                parts = right[0].split()
                starred = [n for n, part in enumerate(parts) if len(part) > 1 and STAR in (part[0], part[-1])]
                if len(starred) != 1:
                    raise block.error(offset, tr("Mark one daughter as the head, like S -> NP VP*."))
                parts[starred[0]] = parts[starred[0]].strip(STAR) or STAR
                self.marks[(left, *map(unquote, parts))] = starred[0], offset
                continue
            category, side, *wanted = [*re.sub(r"\s*\|\s*", "|", left).split(), ""]
            if side.lower().rstrip(":") not in _SIDES:
                message = tr(
                    "“{text}” is no head rule. Write it like VP left V VP, or like S -> NP VP*.", text=excerpt(line)
                )
                raise block.error(offset, message)
            groups = [frozenset(map(unquote, re.sub(r"(?<=\w),$", "", each).split("|"))) for each in wanted if each]
            searches[re.sub(r"(?<=\w):$", "", category)].append(Search(_SIDES[side.lower().rstrip(":")], groups))
        return searches

    def _find(self, rule: Rule) -> Found:
        names = [*map(name_of, rule.right)]
        if len(names) == 1:
            return Found(0, Caption(mark("It is the only daughter.")))
        if own := self.marks.get((rule.left, *names)):
            return Found(own[0], Caption(mark("The rule marks it as the head.")))
        searches = self._searches.get(rule.left) or self._searches.get(_bare(rule.left), [])
        for from_right, wanted in searches:
            for group in wanted:
                for place in range(len(names))[:: -1 if from_right else 1]:
                    if names[place] in group or _bare(names[place]) in group:
                        template = (
                            mark("The table looks for {name} from the right.")
                            if from_right
                            else mark("The table looks for {name} from the left.")
                        )
                        return Found(place, Caption(template, name=names[place]))
        order = range(len(names))[:: -1 if searches and searches[0].from_right else 1]
        place = next((place for place in order if not _PUNCTUATION.fullmatch(names[place])), order[0])
        if not searches:
            return Found(
                place,
                Caption(mark("There is no head rule for {name}, so the first daughter is taken."), name=rule.left),
                True,
            )
        return Found(place, Caption(mark("The table's choices are not here, so the first from its side is taken.")))


def _bare(label: str) -> str:
    """Without function tags."""
    return re.sub(r"(?<=\w)[-=].*", "", label) if label[:1] != "-" else label


class Headed:
    """A tree whose every constituent knows its head. Constituents are known by their places."""

    def __init__(self, tree: Tree, finder: HeadFinder) -> None:
        self.tree, self.constituents = tree, tree.constituents()
        below: list[list[int]] = [[] for _ in tree.rules]
        for place, each in enumerate(self.constituents[1:], 1):
            below[each.parent].append(place)
        self.daughters: list[list[int | None]] = [[] for _ in tree.rules]
        """One for each part of the rule; None for a word."""
        self.heads, self.tags = [""] * len(tree.rules), [""] * len(tree.rules)
        """The head word, and the category right above it."""
        self.head_places = [finder.find(rule).place for rule in tree.rules]
        for place, rule in reversed(list(enumerate(tree.rules))):
            own = iter(below[place])
            self.daughters[place] = [None if isinstance(part, Word) else next(own) for part in rule.right]
            daughter, part = self.daughters[place][self.head_places[place]], rule.right[self.head_places[place]]
            self.heads[place] = name_of(part) if daughter is None else self.heads[daughter]
            self.tags[place] = rule.left if daughter is None else self.tags[daughter]

    def parent_label(self, place: int) -> str:
        return self.tree.rules[self.constituents[place].parent].left if place else TOP

    def parent_head(self, place: int) -> str:
        return self.heads[self.constituents[place].parent] if place else TOP

    def bottom_up(self) -> list[int]:
        return [place for place, part in self.tree.walk() if part is None]

    def is_dependent(self, place: int) -> bool:
        """The root is one too: its head depends on nothing."""
        parent = self.constituents[place].parent
        return not place or self.daughters[parent][self.head_places[parent]] != place
