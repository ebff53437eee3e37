"""A parse beside its gold tree, span by span."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from algorithms.engines.forest.rules import Tree
from algorithms.problems.readers.grammars.treebanks import ROOT

_PUNCTUATION_TAGS = frozenset((",", ":", ".", "``", "''", "$,", "$.", "$(", "PUNCT"))
_PUNCTUATION = re.compile(r"[.,:;!?]+")
_LENIENT_LABELS = {"PRT": "ADVP"}


class Span(NamedTuple):
    """A constituent as it is scored: its label, and the gaps between words where it starts and ends."""

    label: str
    start: int
    end: int

    @property
    def name(self) -> str:
        return f"{self.label}({self.start},{self.end})"

    def crosses(self, other: "Span") -> bool:
        """Whether they overlap, and neither holds the other.

        >>> Span("VP", 1, 4).crosses(Span("NP", 2, 7)), Span("VP", 1, 7).crosses(Span("NP", 2, 7))
        (True, False)
        """
        return self.start < other.start < self.end < other.end or other.start < self.start < other.end < self.end


@dataclass(frozen=True)
class Comparison:
    """The spans of a parse and of its gold tree. A span is known by the place of its constituent in its tree."""

    gold: dict[int, Span]
    parsed: dict[int, Span]
    matched: set[int]
    """The spans of the parse that the gold tree has too."""
    extra: set[int]
    """The other spans of the parse."""
    missing: set[int]
    """The gold spans that the parse lacks."""
    crossing: set[int]
    """The spans of the parse that cut into a gold span."""
    gaps: Sequence[int]
    """The number of each gap between the words."""

    @property
    def is_exact(self) -> bool:
        return not self.extra and not self.missing


def compare(gold: Tree, parse: Tree | None, lenient: bool = False) -> Comparison:
    """`lenient` leaves out what is punctuation in the gold tree, and takes PRT for ADVP."""
    gaps = _gaps_without_punctuation(gold) if lenient else range(len(gold.words) + 1)
    gold_spans = _spans(gold, gaps, lenient)
    parsed_spans = _spans(parse, gaps, lenient) if parse else {}
    extra = _without_partner(parsed_spans, gold_spans)
    return Comparison(
        gold=gold_spans,
        parsed=parsed_spans,
        matched=parsed_spans.keys() - extra,
        extra=extra,
        missing=_without_partner(gold_spans, parsed_spans),
        crossing={place for place, span in parsed_spans.items() if any(map(span.crosses, gold_spans.values()))},
        gaps=gaps,
    )


def _gaps_without_punctuation(gold: Tree) -> list[int]:
    """The number that each gap between the words has once the punctuation is gone."""
    is_counted = [not _PUNCTUATION.fullmatch(word) for word in gold.words]
    for rule, start, _, _ in gold.constituents():
        if rule.word is not None and rule.left in _PUNCTUATION_TAGS:
            is_counted[start] = False
    return [0, *accumulate(map(int, is_counted))]


def _spans(tree: Tree, gaps: Sequence[int], lenient: bool) -> dict[int, Span]:
    """The spans that are scored. Preterminals, a wrapper round the root, and spans over no words are left out."""
    spans = {}
    for place, (rule, start, end, _) in enumerate(tree.constituents()):
        is_wrapper = place == 0 and rule.left in (ROOT, "TOP")
        if rule.word is None and not is_wrapper and gaps[start] < gaps[end]:
            label = _LENIENT_LABELS.get(rule.left, rule.left) if lenient else rule.left
            spans[place] = Span(label, gaps[start], gaps[end])
    return spans


def _without_partner(spans: dict[int, Span], others: dict[int, Span]) -> set[int]:
    """The places of the spans that the `others` lack. A span that stands twice needs two partners."""
    partners = Counter(others.values())
    places = set()
    for place, span in spans.items():
        if partners[span] > 0:
            partners[span] -= 1
        else:
            places.add(place)
    return places


def compare_tags(gold: Tree, parse: Tree | None) -> tuple[int, int, int]:
    """How many preterminals match, are extra, and are missing. No measure counts them."""
    gold_tags = _preterminals(gold)
    parsed_tags = _preterminals(parse) if parse else set()
    return len(gold_tags & parsed_tags), len(parsed_tags - gold_tags), len(gold_tags - parsed_tags)


def _preterminals(tree: Tree) -> set[Span]:
    return {Span(rule.left, start, end) for rule, start, end, _ in tree.constituents() if rule.word is not None}
