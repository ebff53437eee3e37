"""Why a model needs an end symbol: the sum of the probabilities of all texts, taken length by length.

Without an end symbol, the texts of each length share a probability of 1, so the sum grows beyond all bounds.
With one, each length takes its part of what the shorter texts have left.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from algorithms.engines.backoff.counts import Context
from algorithms.language import Wording, mark, tr
from algorithms.ngrams.model import Ngrams, counted
from algorithms.ngrams.scenes.lengths import ByLength, LengthsScene
from algorithms.problems.readers.corpora.streams import Stream
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Ref, plus
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import END, START, Quantity, Symbol
from algorithms.steps.runs import Run, Step
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = Pseudocode(
    start=mark("G(0, C) = 1 for the context C of start symbols"),
    lengths=mark("for each length n from 0:"),
    going=mark("  G(n, C) = Σ G(n − 1, D) · p(w | D), if D w ends in C"),
    of_length=mark("  L(n) = Σ G(n, C), each times p(⟨/s⟩ | C) if there is one"),
    up_to_length=mark("  S(n) = S(n − 1) + L(n), with S(−1) = 0"),
)
_GOING = Symbol("going", "G")
_OF_LENGTH = Symbol("of_length", "L")
_UP_TO_LENGTH = Symbol("up_to_length", "S")
_WITH_END = Wording("with", mark("with end"))
_WITHOUT_END = Wording("without", mark("without end"))
_LONGEST = 6
_MOST_NGRAMS = 600
"""The sum is worked out only for a model that allows at most this many n-grams."""


class _SumOverTexts:
    """The sum for one model, as a worksheet."""

    def __init__(self, model: Ngrams) -> None:
        self._model = model
        self._has_end = END in model.backoff.outcomes
        self._index = [_WITH_END if self._has_end else _WITHOUT_END]
        self._sheet = Sheet()
        totals: list[Ref] = []
        sums: list[Ref] = []
        ways: Mapping[Context, list[Expression]] = {(START,) * model.order: [Constant(1)]}
        for n in range(_LONGEST + 1):
            self._sheet.begin(f"n = {n}")
            going = {context: self._add_going(n, context, terms) for context, terms in ways.items()}
            totals.append(self._add_total(n, going))
            caption = Caption(mark("The probabilities of all texts up to length {n}, added up."), n=n)
            sums.append(self._sheet.let(_UP_TO_LENGTH(n, index=self._index), plus(*sums[-1:], totals[-1]), caption))
            ways = self._ways_on(going)
        self.by_length = ByLength(self._has_end, totals, sums)
        self.run = Worksheet(tr("All texts"), PSEUDOCODE, self._sheet, explain=model.estimator.explain)

    def _add_going(self, n: int, context: Context, terms: list[Expression]) -> Ref:
        caption = Caption(mark("The probability of all beginnings of length {n} that lead to this context."), n=n)
        quantity = _GOING(n, *context, index=self._index)
        return self._sheet.let(quantity, plus(*terms), caption, line="going" if n else "start")

    def _add_total(self, n: int, going: Mapping[Context, Ref]) -> Ref:
        terms: list[Expression] = list(going.values())
        template = mark("All texts of length {n} together. Without an end symbol, stopping costs nothing.")
        if self._has_end:
            terms = [beginnings * self._model.p(context, END) for context, beginnings in going.items()]
            template = mark("All texts of length {n} together: a beginning of that length, and then the end symbol.")
        total = plus(*terms) if terms else Constant(0)
        return self._sheet.let(_OF_LENGTH(n, index=self._index), total, Caption(template, n=n))

    def _ways_on(self, going: Mapping[Context, Ref]) -> Mapping[Context, list[Expression]]:
        """For each context, the ways in which one more symbol leads to it."""
        ways: dict[Context, list[Expression]] = defaultdict(list)
        for context, beginnings in going.items():
            for w in self._model.backoff.outcomes:
                factor = self._model.p(context, w)
                if w != END and factor.value:
                    ways[(*context, w)[1:]].append(beginnings * factor)
        return ways


class AllTexts:
    """The sum under a model, and under its twin, which has the end symbol if the model lacks it, or the reverse."""

    def __init__(self, model: Ngrams, training: Stream) -> None:
        self._model = model
        self._training = training
        self._has_end = END in training.symbols
        symbols = [symbol for symbol in training.symbols if symbol != END]
        self.only_symbol = symbols[0] if len(symbols) == 1 else None

    @staticmethod
    def of(model: Ngrams) -> "AllTexts | None":
        """It is None for typed counts, for a large model, and for a vocabulary with symbols that were never seen."""
        backoff = model.backoff
        if not model.training or backoff.smoothing.vocabulary or backoff.size ** (model.order + 1) > _MOST_NGRAMS:
            return None
        return AllTexts(model, model.training)

    @cached_property
    def _sums(self) -> dict[str, _SumOverTexts]:
        order = self._model.order
        text = _without_ends(self._training) if self._has_end else _with_ends(self._training)
        twin = Ngrams(counted(text, order), self._model.backoff.smoothing, order, text)
        without_end, with_end = (twin, self._model) if self._has_end else (self._model, twin)
        return {_WITHOUT_END: _SumOverTexts(without_end), _WITH_END: _SumOverTexts(with_end)}

    def sum_up_to(self, length: int) -> Step:
        """The step that adds up the model's texts as far as a length, or as far as the sum is worked out."""
        sum_over_texts = self._sums[_WITH_END if self._has_end else _WITHOUT_END]
        quantity = sum_over_texts.by_length.sums[min(length, _LONGEST)].quantity
        return sum_over_texts.run[sum_over_texts.run.find(quantity) or 0]

    def scene(self, length_at: Callable[[int], int], factor_count: int) -> LengthsScene:
        def models() -> list[ByLength]:
            return [sum_over_texts.by_length for sum_over_texts in self._sums.values()]

        return LengthsScene(models, self._has_end, self.only_symbol, length_at, factor_count)

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol not in (_GOING, _OF_LENGTH, _UP_TO_LENGTH):
            return None
        return self._sums[quantity.index[0]].run


def _with_ends(text: Stream) -> Stream:
    codes = np.insert(text.codes, text.bounds[1:], len(text.symbols))
    bounds = text.bounds + np.arange(len(text.bounds))
    return replace(text, codes=codes, symbols=[*text.symbols, END], bounds=bounds)


def _without_ends(text: Stream) -> Stream:
    codes = np.delete(text.codes, text.bounds[1:] - 1)
    bounds = text.bounds - np.arange(len(text.bounds))
    return replace(text, codes=codes, bounds=bounds).part(np.arange(len(text)))
