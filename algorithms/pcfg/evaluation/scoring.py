"""A parse beside its gold tree, span by span."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from algorithms.engines.forest.rules import Tree
from algorithms.problems.readers.grammars.treebanks import ROOT

_PUNCTUATION_TAGS = frozenset((",", ":", ".", "``", "''", "$,", "$.", "$(", "PUNCT"))
_PUNCTUATION = re.compile(r"[.,:;!?]+")
_SAME = {"PRT": "ADVP"}


class Span(NamedTuple):
    label: str
    start: int
    end: int

    def crosses(self, other: "Span") -> bool:
        """Whether they overlap, and neither holds the other.

        >>> Span("VP", 1, 4).crosses(Span("NP", 2, 7)), Span("VP", 1, 7).crosses(Span("NP", 2, 7))
        (True, False)
        """
        return self.start < other.start < self.end < other.end or other.start < self.start < other.end < self.end


@dataclass(frozen=True)
class Comparison:
    """Spans are known by the places of their constituents."""

    gold: dict[int, Span]
    parsed: dict[int, Span]
    found: set[int]
    """Of the gold spans."""
    matched: set[int]
    crossing: set[int]

    @property
    def exact(self) -> bool:
        return len(self.gold) == len(self.matched) == len(self.parsed)


def _spans(tree: Tree, gaps: list[int], lenient: bool) -> dict[int, Span]:
    """Without preterminals, a root wrapper, and spans over no words."""
    return {
        place: Span(_SAME.get(rule.left, rule.left) if lenient else rule.left, gaps[start], gaps[end])
        for place, (rule, start, end, _) in enumerate(tree.constituents())
        if rule.word is None and gaps[start] < gaps[end] and (place or rule.left not in (ROOT, "TOP"))
    }


def _shared(own: dict[int, Span], other: dict[int, Span]) -> set[int]:
    """As multisets: a span that stands twice needs two partners."""
    left, shared = Counter(other.values()), set()
    for place, span in own.items():
        left[span] -= 1
        shared |= {place} if left[span] >= 0 else set()
    return shared


def compare(gold: Tree, parse: Tree | None, lenient: bool = False) -> Comparison:
    """`lenient` leaves out what is punctuation in the gold tree, and takes PRT for ADVP."""
    counted = [not (lenient and _PUNCTUATION.fullmatch(word)) for word in gold.words]
    for rule, start, _, _ in gold.constituents() if lenient else ():
        if rule.word is not None and rule.left in _PUNCTUATION_TAGS:
            counted[start] = False
    gaps = [0, *accumulate(map(int, counted))]
    wanted, given = _spans(gold, gaps, lenient), _spans(parse, gaps, lenient) if parse else {}
    crossing = {place for place, span in given.items() if any(map(span.crosses, wanted.values()))}
    return Comparison(wanted, given, _shared(wanted, given), _shared(given, wanted), crossing)


def compare_tags(gold: Tree, parse: Tree | None) -> tuple[int, int, int]:
    """How many preterminals match, are extra, and are missing. No score counts them."""

    def tags(tree: Tree) -> set[Span]:
        return {Span(rule.left, start, end) for rule, start, end, _ in tree.constituents() if rule.word is not None}

    wanted = tags(gold)
    given = tags(parse) if parse else set()
    return len(wanted & given), len(given - wanted), len(wanted - given)
