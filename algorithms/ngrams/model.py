"""A Markov model over words or characters."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

import numpy as np

from algorithms.engines.arrays import Floats, logs
from algorithms.engines.backoff.counts import Context, Counts
from algorithms.engines.backoff.estimator import Backoff, Smoothing
from algorithms.language import mark
from algorithms.ngrams.backoff_refs import Phrasing
from algorithms.ngrams.estimator import Estimator
from algorithms.problems.readers.corpora.streams import Stream
from algorithms.steps.captions import Caption
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import START, Role, Symbol, shown

PROBABILITY = Symbol("p", "p", Role.TRANSITION)
_AROUND = {"word": 3, "char": 12}


@lru_cache(maxsize=16)
def counted(stream: Stream, order: int) -> Counts:
    earlier = stream.earlier(stream.codes, order, len(stream.symbols))
    return Counts(earlier, stream.codes, None, [*stream.symbols, START], stream.symbols)


@dataclass(frozen=True, eq=False)
class Scored:
    """A text under a model."""

    stream: Stream
    logs: Floats
    """ln p of each symbol; 0 where it is left out."""
    unseen: np.ndarray
    left_out: np.ndarray

    @cached_property
    def sums(self) -> Floats:
        """For each sentence."""
        return np.add.reduceat(self.logs, self.stream.bounds[:-1])

    @property
    def count(self) -> int:
        return len(self.logs) - int(self.left_out.sum())

    def unseen_symbols(self, first: int = 0, stop: int | None = None) -> list[str]:
        codes = self.stream.codes[first:stop][self.unseen[first:stop]]
        return [self.stream.symbols[code] for code in dict.fromkeys(codes.tolist())]


class Ngrams:
    def __init__(self, counts: Counts, smoothing: Smoothing, order: int, training: Stream | None) -> None:
        self.backoff, self.order, self.training = Backoff(counts, smoothing, order), order, training
        occurrences = partial(self._occurrences, training) if training else None
        self.steps = Estimator(
            self.backoff, Phrasing("", PROBABILITY, "w", lambda context: context, _after, occurrences)
        )

    def scored(self, stream: Stream) -> Scored:
        counts = self.backoff.counts
        earlier = stream.earlier(stream.in_terms_of(counts.codes), self.order, counts.codes.get(START, -1))
        outcomes = stream.in_terms_of(counts.numbers)
        left_out = (outcomes < 0) & (self.backoff.size <= len(counts.outcomes))
        found = np.where(left_out, 0, logs(self.backoff.probabilities(earlier, outcomes)))
        return Scored(stream, found, outcomes < 0, left_out)

    def context(self, symbols: Sequence[str], position: int) -> Context:
        return (START,) * max(self.order - position, 0) + tuple(symbols[max(position - self.order, 0) : position])

    def _occurrences(self, stream: Stream, context: Context, outcome: str) -> Sequence[tuple[str, int]]:
        codes = self.backoff.counts.codes
        found = np.flatnonzero(stream.codes == codes.get(outcome, -1))
        numbers = np.searchsorted(stream.bounds, found, "right") - 1
        for back, symbol in enumerate(reversed(context), 1):
            own = np.where(
                found - back >= stream.bounds[numbers], stream.codes[np.maximum(found - back, 0)], codes[START]
            )
            found, numbers = (each[own == codes.get(symbol, -1)] for each in (found, numbers))
        counts, first = (
            list(Counter(numbers.tolist()).items()),
            dict(zip(numbers[::-1].tolist(), found[::-1].tolist(), strict=True)),
        )

        def place(i: int) -> tuple[str, int]:
            number, count = counts[i]
            at, around = first[number], _AROUND[stream.unit]
            quoted = stream.codes[
                max(at - len(context) - around, stream.bounds[number]) : min(at + around, stream.bounds[number + 1])
            ]
            return f"{number + 1}: {stream.written([stream.symbols[code] for code in quoted.tolist()])}", count

        return Lazy(len(counts), place)


def _after(context: Context) -> Caption:
    return Caption(mark("after {symbols}"), symbols=shown(*context)) if context else Caption(mark("in any context"))
