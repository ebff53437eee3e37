"""Pairs of words in a text, counted in arrays and ranked by an association measure."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

import numpy as np

from algorithms.counting.significance.association import CHI_SQUARE, LLR
from algorithms.counting.significance.association_arrays import scores
from algorithms.counting.significance.contingency import Contingency
from algorithms.engines.arrays import Floats, Ints
from algorithms.language import tr
from algorithms.problems.readers.corpora.texts import Tokens
from algorithms.progress import report

RANKING_LENGTH = 100
_COMPARED_DECIMALS = 7
"""Scores that agree in so many decimal places are tied."""
_TIE_MARGIN = 1e-6
Pattern = tuple[tuple[str, str], ...]
"""Alternatives, each with a wildcard for the first tag and one for the second."""


@dataclass(frozen=True, eq=False)
class Ranked:
    """The best pairs by one measure, from the first, and the score of each."""

    pairs: Ints
    scores: Floats


def matching(tags: Sequence[str], wildcard: str) -> list[bool]:
    """Which of the tags a wildcard matches, whatever their case.

    >>> matching(["NN", "NNS", "JJ", "DT"], "nn*|JJ")
    [True, True, True, False]
    """
    alternatives = wildcard.upper().split("|")
    return [any(fnmatchcase(tag.upper(), alternative) for alternative in alternatives) for tag in tags]


class Pairs:
    """Each word with each of the next `window` words. In a tagged corpus, a pair lies within one sentence.

    A pair is known by its place in the arrays `first`, `second` and `counts`. A word is known by its code, which is
    also its place in `as_first` and `as_second`, the margins.
    """

    def __init__(self, tokens: Tokens, window: int, pattern: Pattern) -> None:
        self.tokens = tokens
        self.window = window
        self.has_pattern = bool(pattern)
        self._allowed = _allowed_tags(tokens.tag_names, pattern)
        types = len(tokens.words)
        keys_by_distance = []
        for distance in range(1, window + 1):
            report(tr("Counting pairs"), distance - 1, window)
            # One whole number stands for both words, so that NumPy can count the pairs.
            keys = tokens.codes[:-distance].astype(np.int64) * types + tokens.codes[distance:]
            if tokens.tags is not None:
                keys = keys[self._admitted(np.arange(len(keys)), distance)]
            keys_by_distance.append(keys)
        self._keys, counts = np.unique(np.concatenate(keys_by_distance), return_counts=True)
        self.first, self.second = np.divmod(self._keys, types)
        self.counts = counts.astype(float)
        self.n = int(counts.sum())
        self.as_first = np.bincount(self.first, self.counts, types).astype(float)
        self.as_second = np.bincount(self.second, self.counts, types).astype(float)

    def _admitted(self, places: Ints, distance: int) -> np.ndarray:
        """Which of the pairs that begin at these places lie within a sentence and fit the pattern."""
        tags = self.tokens.tags
        if tags is None:
            return np.ones(len(places), bool)
        sentence_of_first = np.searchsorted(self.tokens.starts, places, "right")
        sentence_of_second = np.searchsorted(self.tokens.starts, places + distance, "right")
        fits = self._allowed[tags[places], tags[places + distance]]
        admitted: np.ndarray = (sentence_of_first == sentence_of_second) & fits
        return admitted

    def words(self, pair: int) -> tuple[str, str]:
        return self.tokens.words[self.first[pair]], self.tokens.words[self.second[pair]]

    def look_up(self, first: str, second: str) -> int | None:
        """The pair of these words, if it occurs."""
        codes = self.tokens.numbers
        if first not in codes or second not in codes:
            return None
        key = codes[first] * len(self.tokens.words) + codes[second]
        place = int(np.searchsorted(self._keys, key))
        return place if place < len(self._keys) and self._keys[place] == key else None

    def table(self, pair: int) -> Contingency:
        """The contingency table of a pair."""
        both = int(self.counts[pair])
        only_first = int(self.as_first[self.first[pair]]) - both
        only_second = int(self.as_second[self.second[pair]]) - both
        neither = self.n - both - only_first - only_second
        return Contingency([[both, only_first], [only_second, neither]])

    def places(self, pair: int) -> tuple[Ints, Ints]:
        """For each occurrence of a pair, the place of its first word among the tokens, and that of its second."""
        codes = self.tokens.codes
        places_of_first = np.flatnonzero(codes == self.first[pair])
        firsts = []
        lasts = []
        for distance in range(1, self.window + 1):
            starts = places_of_first[places_of_first + distance < len(codes)]
            starts = starts[codes[starts + distance] == self.second[pair]]
            starts = starts[self._admitted(starts, distance)]
            firsts.append(starts)
            lasts.append(starts + distance)
        order = np.argsort(np.concatenate(firsts), kind="stable")
        return np.concatenate(firsts)[order], np.concatenate(lasts)[order]

    def within(self, start: int, stop: int) -> list[tuple[int, int]]:
        """The places of the two words of each pair that is counted in a stretch of the text."""
        places = []
        for distance in range(1, self.window + 1):
            firsts = np.arange(start, stop - distance)
            places += [(first, first + distance) for first in firsts[self._admitted(firsts, distance)].tolist()]
        return places

    def ranked(self, measure: str, min_count: int = 1, containing: Collection[int] = ()) -> Ranked:
        """The best pairs. Of equal scores the more frequent comes first, and then the one whose words occur earlier."""
        wanted = self.counts >= min_count
        for code in containing:
            wanted &= (self.first == code) | (self.second == code)
        pairs = np.flatnonzero(wanted)
        both = self.counts[pairs]
        first = self.as_first[self.first[pairs]]
        second = self.as_second[self.second[pairs]]
        score = scores(measure, both, first, second, self.n)
        if measure in (CHI_SQUARE, LLR):
            # These two are as large for words that avoid each other as for words that attract each other.
            best = np.flatnonzero(both * self.n >= first * second)
        else:
            best = np.arange(len(pairs))
        if len(best) > RANKING_LENGTH:
            lowest_score = np.partition(score[best], -RANKING_LENGTH)[-RANKING_LENGTH]
            best = best[score[best] >= lowest_score - _TIE_MARGIN]
        order = np.lexsort((-both[best], -score[best].round(_COMPARED_DECIMALS)))
        best = best[order[:RANKING_LENGTH]]
        return Ranked(pairs[best], score[best])


def _allowed_tags(tags: Sequence[str], pattern: Pattern) -> np.ndarray:
    """Whether the pattern allows a pair of tags: [first tag, second tag]. Without a pattern, all are allowed."""
    allowed = np.full((len(tags), len(tags)), not pattern)
    for first, second in pattern:
        allowed |= np.outer(matching(tags, first), matching(tags, second))
    return allowed
