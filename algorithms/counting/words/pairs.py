"""Pairs of words in a text, counted and ranked by an association measure."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import lru_cache

import numpy as np

from algorithms.counting.significance.contingency import CHI_SQUARE, LLR, Contingency, scores
from algorithms.engines.arrays import Floats, Ints
from algorithms.language import tr
from algorithms.problems.readers.corpora.texts import Tokens
from algorithms.progress import report

RANKED = 100
Pattern = tuple[tuple[str, str], ...]
"""Alternatives, each with a wildcard for the first tag and one for the second."""


@dataclass(frozen=True, eq=False)
class Ranked:
    pairs: Ints
    """Places in the arrays of `Pairs`, from the best."""
    scores: Floats


def matching(tags: Sequence[str], wildcard: str) -> list[bool]:
    """
    >>> matching(["NN", "NNS", "JJ", "DT"], "nn*|JJ")
    [True, True, True, False]
    """
    return [any(fnmatchcase(tag.upper(), each) for each in wildcard.upper().split("|")) for tag in tags]


class Pairs:
    """Each word with each of the next `window` words. In a tagged corpus, a pair lies within one sentence."""

    def __init__(self, tokens: Tokens, window: int, pattern: Pattern) -> None:
        self.tokens, self.window, size = tokens, window, len(tokens.words)
        self._allowed = np.full((len(tokens.tag_names),) * 2, not pattern)
        for first, second in pattern:
            self._allowed |= np.outer(matching(tokens.tag_names, first), matching(tokens.tag_names, second))
        keys = []
        for distance in range(1, window + 1):
            report(tr("Counting pairs"), distance - 1, window)
            own = tokens.codes[:-distance].astype(np.int64) * size + tokens.codes[distance:]
            keys.append(own if tokens.tags is None else own[self._count(np.arange(len(own)), distance)])
        self._keys, counts = np.unique(np.concatenate(keys), return_counts=True)
        self.first, self.second = np.divmod(self._keys, size)
        self.counts, self.n = counts.astype(float), int(counts.sum())
        self.as_first, self.as_second = (
            np.bincount(side, self.counts, size).astype(float) for side in (self.first, self.second)
        )

    def _count(self, places: Ints, distance: int) -> np.ndarray:
        """Which of the pairs that begin at these places count."""
        if (tags := self.tokens.tags) is None:
            return np.ones(len(places), bool)
        sentences = [np.searchsorted(self.tokens.starts, each, "right") for each in (places, places + distance)]
        found: np.ndarray = (sentences[0] == sentences[1]) & self._allowed[tags[places], tags[places + distance]]
        return found

    def words(self, pair: int) -> tuple[str, str]:
        return self.tokens.words[self.first[pair]], self.tokens.words[self.second[pair]]

    def find(self, words: Sequence[str | int]) -> int | None:
        first, second = (self.tokens.numbers.get(str(word)) for word in words)
        if first is None or second is None:
            return None
        place = int(np.searchsorted(self._keys, key := first * len(self.tokens.words) + second))
        return place if place < len(self._keys) and self._keys[place] == key else None

    def table(self, pair: int) -> Contingency:
        both, first, second = (
            int(each)
            for each in (self.counts[pair], self.as_first[self.first[pair]], self.as_second[self.second[pair]])
        )
        return Contingency([[both, first - both], [second - both, self.n - first - second + both]])

    def places(self, pair: int) -> tuple[Ints, Ints]:
        """Of the first word and of the second, for each occurrence."""
        codes, firsts, lasts = self.tokens.codes, [], []
        starts = np.flatnonzero(codes == self.first[pair])
        for distance in range(1, self.window + 1):
            own = starts[starts + distance < len(codes)]
            own = own[codes[own + distance] == self.second[pair]]
            firsts.append(own := own[self._count(own, distance)])
            lasts.append(own + distance)
        order = np.argsort(np.concatenate(firsts), kind="stable")
        return np.concatenate(firsts)[order], np.concatenate(lasts)[order]

    def ranked(self, measure: str, min_count: int = 1, containing: Collection[int] = ()) -> Ranked:
        """Of equal scores the more frequent pair comes first, and then the one whose words occur earlier."""
        wanted = self.counts >= min_count
        for code in containing:
            wanted &= (self.first == code) | (self.second == code)
        pairs = np.flatnonzero(wanted)
        both, first, second = self.counts[pairs], self.as_first[self.first[pairs]], self.as_second[self.second[pairs]]
        own = scores(measure, both, first, second, self.n)
        # These two are as large for words that avoid each other as for words that attract each other.
        best = np.flatnonzero(both * self.n >= first * second if measure in (CHI_SQUARE, LLR) else both > 0)
        if len(best) > RANKED:
            best = best[own[best] >= np.partition(own[best], -RANKED)[-RANKED] - 1e-6]
        best = best[np.lexsort((-both[best], -own[best].round(7)))[:RANKED]]
        return Ranked(pairs[best], own[best])


pairs_of = lru_cache(maxsize=1)(Pairs)
