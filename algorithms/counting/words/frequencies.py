"""The words of a text by rank and frequency, as far as it has been read."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from algorithms.counting.probability.simulation import checkpoints
from algorithms.engines.arrays import Floats, Ints
from algorithms.problems.readers.corpora.texts import Tokens

CLASSES = (*((n, n) for n in range(1, 11)), (11, 50), (51, 100), (101, None))
"""The rows of the frequencies of frequencies."""


@dataclass(frozen=True, eq=False)
class Ranking:
    codes: Ints
    """The words, from the most frequent."""
    counts: Ints


@dataclass(frozen=True, eq=False)
class Fit:
    """The least-squares line through (ln r, ln f), over all ranks."""

    x: Floats
    y: Floats

    @cached_property
    def products(self) -> Floats:
        return (self.x - float(self.x.mean())) * (self.y - float(self.y.mean()))

    @cached_property
    def squares(self) -> Floats:
        return (self.x - float(self.x.mean())) ** 2

    @cached_property
    def slope(self) -> float | None:
        """None for a single point, through which a line may go at any slope."""
        if len(self.x) == 1:
            return None
        if self.y[0] == self.y[-1]:
            return 0.0
        return float(self.products.sum() / self.squares.sum())

    def frequencies(self, ranks: Floats, slope: float) -> Floats:
        """On the line with this slope that fits best, which is the one through the two means."""
        fitted: Floats = np.exp(self.y.mean() + slope * (np.log(ranks) - self.x.mean()))
        return fitted


class Reading:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens, self.stops = tokens, checkpoints(len(tokens.codes), 10, 1.25)
        # Words are numbered as they first occur, so the highest number so far tells how many there are.
        highest = np.maximum.reduceat(tokens.codes, [0, *self.stops[:-1]])
        self.types: list[int] = (np.maximum.accumulate(highest) + 1).tolist()
        self._counts: list[Ints] = []
        for first, stop, types in zip([0, *self.stops], self.stops, self.types, strict=False):
            self._counts.append(np.bincount(tokens.codes[first:stop], minlength=types))
            if first:
                self._counts[-1][: len(self._counts[-2])] += self._counts[-2]
        self.last = len(self.stops) - 1
        self.ranking = lru_cache(maxsize=4)(self._ranking)
        self.whole = self.ranking(self.last)
        self.fit = Fit(np.log(np.arange(1, len(tokens.words) + 1)), np.log(self.whole.counts))

    def count(self, stop: int, code: int) -> int:
        return int(self._counts[stop][code]) if code < self.types[stop] else 0

    def _ranking(self, stop: int) -> Ranking:
        """Words of equal frequency are in the order in which they first occur."""
        codes = np.argsort(-self._counts[stop], kind="stable")
        return Ranking(codes, self._counts[stop][codes])

    def ranks_with(self, least: int, most: int | None) -> range:
        """The places in the whole ranking of the words with such a frequency."""
        counts = self.whole.counts
        return range(int((counts > most).sum()) if most else 0, int((counts >= least).sum()))

    def sample_ranks(self) -> list[int]:
        """For the f·r table: 1, 2, 3, 10, 20, 30, 100 and so on, and the last."""
        types = self.types[-1]
        return [*(rank for power in range(8) for n in (1, 2, 3) if (rank := n * 10**power) < types), types]

    def find(self, word: str) -> list[int]:
        """The word as typed; if there is none, the most frequent that differs from it only in case."""
        if (code := self.tokens.numbers.get(word)) is not None:
            return [code]
        folded = word.casefold()
        alike = [code for code, each in enumerate(self.tokens.words) if each.casefold() == folded]
        return sorted(alike, key=lambda code: -self.count(self.last, code))[:1]
