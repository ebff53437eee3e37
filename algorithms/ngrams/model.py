"""A Markov model over words or characters, and the probabilities that it gives to the symbols of a text."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

import numpy as np
from numpy.typing import NDArray

from algorithms.engines.arrays import Floats, Ints, logs
from algorithms.engines.backoff.counts import UNSEEN, Context, Counts
from algorithms.engines.backoff.estimator import Backoff, Smoothing
from algorithms.language import mark
from algorithms.ngrams.backoff_names import OWN_SHARE, Occurrence, Phrasing
from algorithms.ngrams.smoothing.estimator import Estimator
from algorithms.problems.readers.corpora.streams import CHAR, WORD, Stream
from algorithms.steps.captions import Caption
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import START, Role, Symbol, shown

PROBABILITY = Symbol("p", "p", Role.TRANSITION)
WHOLE_TEXT = slice(0, None)
_QUOTED_AROUND = {WORD: 3, CHAR: 12}
"""How many symbols a quotation has on either side of an n-gram."""


@lru_cache(maxsize=16)
def counted(stream: Stream, order: int) -> Counts:
    """The counts of all n-grams of a text that have a context of `order` symbols."""
    earlier = stream.earlier(stream.codes, order, start=len(stream.symbols))
    return Counts(earlier, stream.codes, None, [*stream.symbols, START], stream.symbols)


class Ngrams:
    """A language model. Its `training` text is None if the counts were typed."""

    def __init__(self, counts: Counts, smoothing: Smoothing, order: int, training: Stream | None) -> None:
        self.backoff = Backoff(counts, smoothing, order)
        self.order = order
        self.training = training
        occurrences = partial(self._occurrences, training) if training else None
        self.estimator = Estimator(self.backoff, Phrasing(PROBABILITY, "w", after, occurrences, count_role=OWN_SHARE))
        self.p = self.estimator.formulas.p
        """p(w | C), called with the context and the symbol."""

    def context(self, symbols: Sequence[str], position: int) -> Context:
        """The `order` symbols before a position from 0. Start symbols fill in for those before the sentence."""
        before = tuple(symbols[max(position - self.order, 0) : position])
        return (START,) * (self.order - len(before)) + before

    def scored(self, stream: Stream) -> "Scored":
        """Look up p(w | C) for all symbols of a text at once."""
        counts = self.backoff.counts
        earlier = stream.earlier(stream.in_terms_of(counts.codes), self.order, counts.codes.get(START, UNSEEN))
        outcomes = stream.in_terms_of(counts.numbers)
        unseen = outcomes == UNSEEN
        has_no_room_for_unseen = self.backoff.size <= len(counts.outcomes)
        left_out = unseen & has_no_room_for_unseen
        log_probabilities = np.where(left_out, 0, logs(self.backoff.probabilities(earlier, outcomes)))
        return Scored(self, stream, log_probabilities, unseen, left_out)

    def _occurrences(self, stream: Stream, context: Context, outcome: str) -> Sequence[Occurrence]:
        """The sentences that have an n-gram, each with a quotation of its first occurrence there."""
        positions, sentences = self._positions(stream, context, outcome)
        numbers, firsts, times = np.unique(sentences, return_index=True, return_counts=True)
        around = _QUOTED_AROUND[stream.unit]

        def occurrence(place: int) -> Occurrence:
            number = numbers[place]
            position = positions[firsts[place]]
            start = max(position - len(context) - around, stream.bounds[number])
            stop = min(position + around, stream.bounds[number + 1])
            quotation = stream.written([stream.symbols[code] for code in stream.codes[start:stop].tolist()])
            return Occurrence(f"{number + 1}: {quotation}", int(times[place]))

        return Lazy(len(numbers), occurrence)

    def _positions(self, stream: Stream, context: Context, outcome: str) -> tuple[Ints, Ints]:
        """Where an outcome follows a context: the positions in the text, and the numbers of their sentences."""
        codes = self.backoff.counts.codes
        positions = np.flatnonzero(stream.codes == codes.get(outcome, UNSEEN))
        sentences = np.searchsorted(stream.bounds, positions, "right") - 1
        for distance, symbol in enumerate(reversed(context), 1):
            is_in_sentence = positions - distance >= stream.bounds[sentences]
            earlier = np.where(is_in_sentence, stream.codes[np.maximum(positions - distance, 0)], codes[START])
            matches = earlier == codes.get(symbol, UNSEEN)
            positions = positions[matches]
            sentences = sentences[matches]
        return positions, sentences


@dataclass(frozen=True, eq=False)
class Scored:
    """A text under a model. Its arrays have an item for each symbol."""

    model: Ngrams
    stream: Stream
    logs: Floats
    """ln p(w | C), or 0 for a symbol that is left out."""
    unseen: NDArray[np.bool_]
    left_out: NDArray[np.bool_]
    """Unseen symbols are left out if the model keeps no probability for them."""

    @cached_property
    def sums(self) -> Floats:
        """The logarithm of each sentence's probability."""
        return np.add.reduceat(self.logs, self.stream.bounds[:-1])

    @property
    def count(self) -> int:
        """How many symbols were predicted."""
        return len(self.logs) - int(self.left_out.sum())

    @property
    def bits_per_symbol(self) -> float:
        """The cross-entropy of the whole text."""
        return 0 - float(self.logs.sum()) / math.log(2) / max(self.count, 1)

    def span(self, number: int) -> slice:
        """The positions of the sentence with this number from 0."""
        return slice(int(self.stream.bounds[number]), int(self.stream.bounds[number + 1]))

    def unseen_symbols(self, span: slice = WHOLE_TEXT) -> list[str]:
        """The different symbols that the model has never seen."""
        codes = self.stream.codes[span][self.unseen[span]]
        return [self.stream.symbols[code] for code in dict.fromkeys(codes.tolist())]

    def why_zero(self, span: slice = WHOLE_TEXT) -> Caption | None:
        """Why the first n-gram of probability 0 has it. It is None if there is no such n-gram."""
        zeros = np.flatnonzero(np.isneginf(self.logs[span]))
        if not len(zeros):
            return None
        position = span.start + int(zeros[0])
        number = int(np.searchsorted(self.stream.bounds, position, "right")) - 1
        symbols = self.stream.sentence(number)
        in_sentence = position - int(self.stream.bounds[number])
        return _why_zero(self.model.backoff, self.model.context(symbols, in_sentence), symbols[in_sentence])


def _why_zero(backoff: Backoff, context: Context, symbol: str) -> Caption:
    if backoff.count(context, symbol):
        template = mark("The discount takes all that {gram} has, so its probability is 0.")
    elif not backoff.total(context) and not backoff.smoothing.backs_off:
        template = mark("Not even the context of {gram} was seen, so its probability is 0. Backing off would help.")
    elif backoff.smoothing.discount == 0:
        template = mark("{gram} was never seen, and a discount of 0 leaves nothing for it.")
    elif backoff.smoothing.backs_off and not backoff.count((), symbol):
        template = mark("{symbol} has the count 0 in every context. A vocabulary size B would give it a share.")
    else:
        template = mark("{gram} was never seen, so its probability is 0. Smoothing would give it some.")
    return Caption(template, gram=shown(*context, symbol), symbol=shown(symbol))


def after(context: Context) -> Caption:
    """A context as it stands in a caption."""
    return Caption(mark("after {symbols}"), symbols=shown(*context)) if context else Caption(mark("in any context"))
