"""Which daughter of a rule is its head: by a mark in the rule, or by a table."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from algorithms.engines.forest.rules import Part, Rule, Word
from algorithms.language import mark, tr
from algorithms.problems.files import nfc
from algorithms.problems.messages import Block, excerpt
from algorithms.problems.readers.grammars.grammars import ARROW
from algorithms.problems.readers.symbols import unquote
from algorithms.problems.readers.tables.tables import content_lines
from algorithms.resources import ASSETS
from algorithms.steps.captions import Caption
from algorithms.steps.quantities import shown

STAR = "*"
_ARROW = re.compile(rf"(?<!\s)\s*+(?:(?<!-)-++>|{ARROW})\s*")
_IS_FROM_RIGHT = {"left": False, "links": False, "right": True, "rechts": True}
_PUNCTUATION = re.compile(r"[\W_]+|-[LR][RCS]B-|HYPH|Punc|PUNCT|\$[,.(]")


class Search(NamedTuple):
    """A line of the table: from which side to look, and for which categories, a group at a time."""

    from_right: bool
    wanted: Sequence[frozenset[str]]
    line: str


class MarkedHead(NamedTuple):
    """The place of the daughter that has the star, and the offset of the rule's line."""

    place: int
    offset: int


class HeadChoice(NamedTuple):
    """The place of a rule's head among its daughters, and the reason for it."""

    place: int
    why: Caption
    by_default: bool = False
    line: str = ""
    """The head rule that has decided, if one has."""


class HeadFinder:
    """`choose(rule)` gives the head of a rule, by the user's lines and else by the default table."""

    def __init__(self, block: Block) -> None:
        """A category that the block has lines for loses those of the default table."""
        self.block = block
        self.marks: dict[tuple[str, ...], MarkedHead] = {}
        """By the symbols of a rule, from its left side on."""
        typed_searches = self._read(block)
        self.has_table = bool(typed_searches)
        self._searches = self._read(Block(default_table())) | typed_searches
        self.choose = lru_cache(maxsize=None)(self._choose)

    def _choose(self, rule: Rule) -> HeadChoice:
        names = [name_of(part) for part in rule.right]
        if len(names) == 1:
            return HeadChoice(0, Caption(mark("It is the only daughter.")))
        if marked_head := self.marks.get((rule.left, *names)):
            why = Caption(mark("The rule marks it as the head."))
            return HeadChoice(marked_head.place, why, line=shown(marked(rule, marked_head.place)))
        searches = self._searches.get(rule.left) or self._searches.get(_bare(rule.left))
        if not searches:
            why = Caption(mark("There is no head rule for {name}, so the first daughter is taken."), name=rule.left)
            return HeadChoice(_first_without_punctuation(names, from_right=False), why, by_default=True)
        for search in searches:
            if choice := _look_for(search, names):
                return choice
        why = Caption(mark("The table's choices are not here, so the first from its side is taken."))
        return HeadChoice(_first_without_punctuation(names, searches[0].from_right), why, line=searches[0].line)

    def _read(self, block: Block) -> dict[str, list[Search]]:
        """Note the rules that have a mark, and return the searches of each category."""
        searches = defaultdict(list)
        for offset, line in content_lines(block):
            left, *right = _ARROW.split(nfc(line).strip(), maxsplit=1)
            if right:
                self._read_mark(block, offset, left, right[0].split())
                continue
            category, side, *wanted = [*re.sub(r"\s*\|\s*", "|", left).split(), ""]
            from_right = _IS_FROM_RIGHT.get(side.lower().rstrip(":"))
            if from_right is None:
                message = tr(
                    "“{text}” is no head rule. Write it like VP left V VP, or like S -> NP VP*.", text=excerpt(line)
                )
                raise block.error(offset, message)
            groups = [frozenset(map(unquote, _without(",", group).split("|"))) for group in wanted if group]
            searches[_without(":", category)].append(Search(from_right, groups, " ".join(left.split())))
        return searches

    def _read_mark(self, block: Block, offset: int, left: str, parts: list[str]) -> None:
        starred = [place for place, part in enumerate(parts) if len(part) > 1 and STAR in (part[0], part[-1])]
        if len(starred) != 1:
            raise block.error(offset, tr("Mark one daughter as the head, like S -> NP VP*."))
        place = starred[0]
        parts[place] = parts[place].strip(STAR) or STAR
        self.marks[(left, *map(unquote, parts))] = MarkedHead(place, offset)


def _places(names: Sequence[str], from_right: bool) -> range:
    places = range(len(names))
    return places[::-1] if from_right else places


def _look_for(search: Search, names: Sequence[str]) -> HeadChoice | None:
    if search.from_right:
        template = mark("The table looks for {name} from the right.")
    else:
        template = mark("The table looks for {name} from the left.")
    for group in search.wanted:
        for place in _places(names, search.from_right):
            if names[place] in group or _bare(names[place]) in group:
                return HeadChoice(place, Caption(template, name=names[place]), line=search.line)
    return None


def _first_without_punctuation(names: Sequence[str], from_right: bool) -> int:
    """The first daughter from one side that is no punctuation, or else the very first."""
    places = _places(names, from_right)
    return next((place for place in places if not _PUNCTUATION.fullmatch(names[place])), places[0])


def _bare(label: str) -> str:
    """A label without its function tags: NP for NP-SBJ."""
    return label if label.startswith("-") else re.sub(r"(?<=\w)[-=].*", "", label)


def _without(sign: str, text: str) -> str:
    """Drop a comma or a colon that ends a name. By itself, the sign is a tag and stays."""
    return re.sub(rf"(?<=\w){sign}$", "", text)


@cache
def default_table() -> str:
    return (ASSETS / "heads.txt").read_text(encoding="utf-8")


def name_of(part: Part) -> str:
    return part.text if isinstance(part, Word) else part


def marked(rule: Rule, place: int) -> str:
    """A rule with a star on one daughter, as a line of the key `heads`."""
    names = [name_of(part) for part in rule.right]
    names[place] += STAR
    return f"{rule.left} -> {' '.join(names)}"
