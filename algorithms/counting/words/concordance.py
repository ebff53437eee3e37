"""Where in a text a word or a pair of words was counted."""

from collections.abc import Sequence

from algorithms.engines.arrays import Ints
from algorithms.language import mark, tr
from algorithms.problems.readers.corpora.texts import Tokens
from algorithms.scenes.pictures import LinesScene, Quotation
from algorithms.steps.expressions import Over, ones
from algorithms.steps.lazy import Lazy

_AROUND, _AROUND_IN_SUMS = 12, 3
"""Tokens quoted on either side."""


def counted(tokens: Tokens, firsts: Ints, lasts: Ints) -> Over:
    """A 1 for each place, which reaches from a first token to a last."""

    def name(n: int) -> str:
        first, last = int(firsts[n]), int(lasts[n])
        return f"{tokens.line_of(first)}: {tokens.text(first - _AROUND_IN_SUMS, last + 1 + _AROUND_IN_SUMS)}"

    return ones(Lazy(len(firsts), name))


def lines(tokens: Tokens, firsts: Ints, lasts: Ints, words: Sequence[str]) -> LinesScene:
    def quotation(n: int) -> Quotation:
        first, last = int(firsts[n]), int(lasts[n])
        cuts = [first - _AROUND, first, first + 1, *[last, last + 1] * (last > first), last + 1 + _AROUND]
        return Quotation(str(tokens.line_of(first)), [*map(tokens.text, cuts, cuts[1:])])

    heading = tr("“{words}” in the text, by line: {count:,} ×", words=" ".join(words), count=len(firsts))
    return LinesScene("lines", mark("Lines"), heading, Lazy(len(firsts), quotation))
