"""The places in a text where a word or a pair of words was counted, as the terms of that count."""

from algorithms.engines.arrays import Ints
from algorithms.problems.readers.corpora.texts import Tokens
from algorithms.steps.expressions import Over, ones
from algorithms.steps.lazy import Lazy

_TOKENS_AROUND = 3
"""So many tokens are quoted on either side."""


def occurrences(tokens: Tokens, firsts: Ints, lasts: Ints) -> Over:
    """A 1 for each occurrence, which reaches from a first token to a last. It is named by its line and its context."""

    def name(number: int) -> str:
        first = int(firsts[number])
        last = int(lasts[number])
        return f"{tokens.line_of(first)}: {tokens.text(first - _TOKENS_AROUND, last + 1 + _TOKENS_AROUND)}"

    return ones(Lazy(len(firsts), name))
