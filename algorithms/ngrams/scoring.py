"""The probability of a sentence and of a text, the cross-entropy and the perplexity. `scoring_run.py` has the runs."""

import numpy as np

from algorithms.ngrams.model import Scored
from algorithms.problems.messages import excerpt
from algorithms.steps.expressions import NO_FACTOR, Expression, Ref, bits
from algorithms.steps.formulas import Values, is_general, product_over
from algorithms.steps.quantities import Role, Symbol, figure
from algorithms.steps.recurrences import recurrence
from algorithms.steps.values import Value, from_log

PREFIX = Symbol("prefix", "P")
SENTENCE = Symbol("sentence", "P")
TEXT = Symbol("text", "P")
SYMBOLS = figure("symbols", "n", Role.PLAIN)
CROSS_ENTROPY = figure("cross_entropy", "H")
PERPLEXITY = figure("perplexity", "perp")
_HEADING_LENGTH = 44


def cross_entropy(probability: Ref, symbols: int) -> Expression:
    """H = −log₂ P / n: the mean number of bits that the model needs for a symbol."""
    return bits(probability) / Ref.exactly(SYMBOLS(), symbols)


def perplexity(entropy: Ref) -> Expression:
    """The model is as unsure as if it had to choose among this many equally likely symbols."""
    return 2**entropy


class SentenceProbability:
    """The chain rule with the Markov assumption: a sentence's probability is the product of its p(w | C)."""

    def __init__(self, scored: Scored, number: int) -> None:
        """It is the sentence with this number from 0. Its own symbols are numbered from 1."""
        self.model = scored.model
        self.symbols = scored.stream.sentence(number)
        self.left_out = scored.left_out[scored.span(number)]
        self._log_prefixes = np.cumsum(scored.logs[scored.span(number)])
        self.lowest_log = float(self._log_prefixes[np.isfinite(self._log_prefixes)].min(initial=0))
        """The logarithm of the smallest P(i) that is not 0."""

    @recurrence(PREFIX)
    def prefix(self, i: int) -> Expression:
        """P(i) = P(i − 1) · p(w | C): the probability of the first i symbols."""
        before = self.prefix(i - 1) if i > 1 else NO_FACTOR
        return before * (self.factor(i) or NO_FACTOR)

    def factor(self, i: int) -> Ref | None:
        """p(w | C) for symbol i, or None if that symbol is unseen and left out."""
        if self.left_out[i - 1]:
            return None
        return self.model.p(self.model.context(self.symbols, i - 1), self.symbols[i - 1])

    @prefix.kernel
    def _prefix_from_logs(self, i: int) -> Value:
        return from_log(self._log_prefixes[i - 1])


class TextProbability:
    """The sentences of a text are taken to be independent. They are numbered from 1."""

    def __init__(self, scored: Scored) -> None:
        self._scored = scored

    @recurrence(TEXT)
    def text(self) -> Expression:
        """P: the product of the sentences' probabilities."""
        numbers = range(1, len(self._scored.stream) + 1)
        return product_over("s", Values(numbers, heading=self._heading, scores=self._scored.sums), self.sentence)

    def sentence(self, s: int) -> Ref:
        """P(s), which a run of its own works out."""
        if is_general(s):
            return Ref(SENTENCE(s))
        return Ref(SENTENCE(s, key=s), from_log(self._scored.sums[s - 1]))

    @text.kernel
    def _text_from_logs(self) -> Value:
        return from_log(float(self._scored.sums.sum()))

    def _heading(self, s: int) -> str:
        stream = self._scored.stream
        return f"{s}: {excerpt(stream.written(stream.sentence(s - 1)), _HEADING_LENGTH)}"
