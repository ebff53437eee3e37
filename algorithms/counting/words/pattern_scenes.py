"""The picture of the pairs that fit a tag pattern: the tagged text, beside a grid of first words by second words."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from algorithms.counting.words.pairs import Pairs
from algorithms.language import mark
from algorithms.scenes.pictures import Entry, SideBySide
from algorithms.steps.expressions import Ref
from algorithms.steps.runs import Scene

_LONGEST_SENTENCE = 300
"""Of a longer sentence, only so many tokens are drawn."""


class PairFocus(NamedTuple):
    """What a step is about."""

    measure: str
    """Its name for the reader."""
    entries: Sequence[Entry]
    """The ranking by that measure."""
    words: tuple[str, str]


class TaggedWord(NamedTuple):
    word: str
    tag: str
    pair_count: Ref | None
    """The count of a pair that the word belongs to, if there is one."""
    is_current: bool


def _count(pairs: Pairs, first: str, second: str) -> Ref | None:
    pair = pairs.look_up(first, second)
    return None if pair is None else replace(pairs.table(pair), pair=(first, second)).observed(1, 1)


@dataclass(frozen=True, eq=False)
class TaggedTextScene(Scene):
    """The sentences of a tagged corpus, in which the pairs that fit the pattern are marked."""

    pairs: Pairs
    focus: Callable[[int], PairFocus]
    name = "tagged"
    title = ""
    reveals_answers = True

    @property
    def sentence_count(self) -> int:
        return len(self.pairs.tokens.starts)

    def first_sentence_with(self, words: tuple[str, str]) -> int:
        pair = self.pairs.look_up(*words)
        assert pair is not None, "A pair in a ranking occurs in the text."
        firsts, _ = self.pairs.places(pair)
        return int(np.searchsorted(self.pairs.tokens.starts, firsts[0], "right")) - 1

    def sentence(self, number: int, current: tuple[str, str]) -> list[TaggedWord]:
        """The words of a sentence, which is numbered from 0. Those of the `current` pair are told apart."""
        tokens = self.pairs.tokens
        assert tokens.tags is not None, "Only a tagged corpus can have a pattern."
        start = int(tokens.starts[number])
        stop = int(tokens.starts[number + 1]) if number + 1 < self.sentence_count else len(tokens.codes)
        stop = min(stop, start + _LONGEST_SENTENCE)
        words = {
            place: TaggedWord(tokens.words[tokens.codes[place]], tokens.tag_names[tokens.tags[place]], None, False)
            for place in range(start, stop)
        }
        for first, second in self.pairs.within(start, stop):
            pair = (words[first].word, words[second].word)
            count = _count(self.pairs, *pair)
            for place in (first, second):
                if not words[place].is_current:
                    words[place] = words[place]._replace(pair_count=count, is_current=pair == current)
        return list(words.values())


@dataclass(frozen=True, eq=False)
class PairGridScene(Scene):
    """A row for each first word and a column for each second word, in the order of their best pairs."""

    rows: Sequence[str]
    columns: Sequence[str]
    count: Callable[[str, str], Ref | None]
    """It gives None for words that never stand together."""
    focus: Callable[[int], PairFocus]
    name = "grid"
    title = ""
    reveals_answers = True


def pattern_scene(pairs: Pairs, rankings: Sequence[Sequence[Entry]], focus: Callable[[int], PairFocus]) -> Scene:
    """The grid has the words of all `rankings`. The first of them decides the order."""
    entries = [entry for ranking in rankings for entry in ranking]
    rows = list(dict.fromkeys(entry.words[0] for entry in entries))
    columns = list(dict.fromkeys(entry.words[1] for entry in entries))
    count = lru_cache(maxsize=2048)(lambda first, second: _count(pairs, first, second))
    parts = [(TaggedTextScene(pairs, focus), 1.0), (PairGridScene(rows, columns, count, focus), 1.5)]
    return SideBySide("pattern", mark("Text and grid"), parts)
