"""The words of a text by rank and frequency, in arrays. A word is known by its code: its number in order of arrival."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from algorithms.counting.checkpoints import checkpoints
from algorithms.engines.arrays import Floats, Ints
from algorithms.problems.readers.corpora.texts import Tokens

_SAMPLE_RANKS = [digit * 10**power for power in range(8) for digit in (1, 2, 3)]


@dataclass(frozen=True, eq=False)
class Ranking:
    """The words from the most frequent, and the count of each."""

    codes: Ints
    counts: Ints


@dataclass(frozen=True, eq=False)
class Fit:
    """The least-squares line through the points x = ln r and y = ln f, over all ranks."""

    x: Floats
    y: Floats

    @cached_property
    def products(self) -> Floats:
        """(x − x̄) · (y − ȳ) for each point."""
        return (self.x - float(self.x.mean())) * (self.y - float(self.y.mean()))

    @cached_property
    def squares(self) -> Floats:
        """(x − x̄)² for each point."""
        return (self.x - float(self.x.mean())) ** 2

    @cached_property
    def slope(self) -> float | None:
        """It is None for a single point, through which a line may go at any slope."""
        if len(self.x) == 1:
            return None
        if self.y[0] == self.y[-1]:
            return 0.0
        return float(self.products.sum() / self.squares.sum())

    def frequencies(self, ranks: Floats, slope: float) -> Floats:
        """The frequencies on the best line with this slope, which is the one through the two means."""
        fitted: Floats = np.exp(self.y.mean() + slope * (np.log(ranks) - self.x.mean()))
        return fitted


class Reading:
    """The counts of a text at some `stops` on the way through it. A stop is known by its place in that list."""

    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.stops = checkpoints(len(tokens.codes), singly=10, growth=1.25)
        self.last = len(self.stops) - 1
        starts = [0, *self.stops[:-1]]
        # Words are numbered as they first occur, so the highest code so far tells how many there are.
        highest = np.maximum.reduceat(tokens.codes, starts)
        self.types: list[int] = (np.maximum.accumulate(highest) + 1).tolist()
        self._counts: list[Ints] = []
        for start, end, types in zip(starts, self.stops, self.types, strict=True):
            counts = np.bincount(tokens.codes[start:end], minlength=types)
            if self._counts:
                earlier = self._counts[-1]
                counts[: len(earlier)] += earlier
            self._counts.append(counts)
        self.ranking = lru_cache(maxsize=4)(self._ranking)
        self.whole = self.ranking(self.last)
        ranks = np.arange(1, len(tokens.words) + 1)
        self.fit = Fit(np.log(ranks), np.log(self.whole.counts))

    def count(self, stop: int, code: int) -> int:
        """How often a word has occurred up to a stop."""
        return int(self._counts[stop][code]) if code < self.types[stop] else 0

    def new_codes(self, stop: int) -> range:
        """The words that first occur between the stop before and this one."""
        return range(self.types[stop - 1] if stop else 0, self.types[stop])

    def _ranking(self, stop: int) -> Ranking:
        """Words of equal frequency are in the order in which they first occur."""
        codes = np.argsort(-self._counts[stop], kind="stable")
        return Ranking(codes, self._counts[stop][codes])

    def rank_of(self, code: int) -> int:
        """A word's rank in the whole text, from 1."""
        return int(np.flatnonzero(self.whole.codes == code)[0]) + 1

    def ranks_with(self, least: int, most: int | None) -> range:
        """The ranks of the words whose frequency lies between these bounds. None is no bound."""
        counts = self.whole.counts
        more_frequent = int((counts > most).sum()) if most else 0
        return range(more_frequent + 1, int((counts >= least).sum()) + 1)

    def sample_ranks(self) -> list[int]:
        """The ranks of the f·r table: 1, 2, 3, 10, 20, 30, 100 and so on, and the last."""
        types = self.types[-1]
        return [*(rank for rank in _SAMPLE_RANKS if rank < types), types]

    def look_up(self, word: str) -> int | None:
        """The code of a word as it was typed, or else of the most frequent word that differs from it only in case."""
        if word in self.tokens.numbers:
            return self.tokens.numbers[word]
        folded = word.casefold()
        alike = [code for code, other in enumerate(self.tokens.words) if other.casefold() == folded]
        return max(alike, key=lambda code: self.count(self.last, code), default=None)
