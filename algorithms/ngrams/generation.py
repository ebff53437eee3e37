"""Text from an n-gram model: each symbol is drawn from p(w | C), and then becomes part of the context."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.engines.backoff.counts import Context
from algorithms.language import mark, tr
from algorithms.ngrams.model import Ngrams
from algorithms.ngrams.scenes.draws import MOST_SLICES, Die, WritingScene, draws_scene
from algorithms.problems.readers.corpora.streams import SPACE, WORD
from algorithms.progress import report
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Ref
from algorithms.steps.formulas import Values, sum_over
from algorithms.steps.lazy import Lazy
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import END, Quantity, Symbol, shown
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Run, Step
from algorithms.steps.tables import Table
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = Pseudocode(
    start=mark("begin with the start symbols as the context C"),
    loop=mark("until the end symbol comes:"),
    draw=mark("  draw u between 0 and 1"),
    slices=mark("  for each w, the likeliest first:"),
    beginning=mark("    b = Σ p(v | C) over the v before w"),
    reached=mark("    c = b + p(w | C)"),
    write=mark("    if b ≤ u < c: write w, and slide C on"),
)
UNKNOWN = "<unk>"
_REACHED = Symbol("reached", "c")
_BEGINNING = Symbol("beginning", "b")
_TIE_DECIMALS = 12
_REMEMBERED_FACTORS = 4096
_REMEMBERED_DICE = 128


class _Slices(NamedTuple):
    """The line from 0 to 1, cut into a slice for each symbol that is as wide as its probability, the widest first."""

    symbols: Sequence[str]
    widths: Floats


@dataclass(frozen=True)
class _Sentence:
    symbols: Sequence[str]
    stopped: str
    """Why it goes no further: "end", "dead-end" or "length"."""


@dataclass(frozen=True)
class _Draw:
    """One symbol of a sentence, with the random number u and the rank of the slice that it fell into."""

    sentence: int
    position: int
    u: float
    rank: int


class Generation:
    """`count` sentences of at most `longest` symbols."""

    def __init__(self, model: Ngrams, unit: str, count: int, longest: int, seed: int) -> None:
        self._model = model
        self._unit = unit
        self._slices = lru_cache(maxsize=16)(self._cut_slices)
        self._random = np.random.default_rng(seed)
        self.draws: list[_Draw] = []
        self._sentences: list[_Sentence] = []
        while len(self._sentences) < count:
            self._sentences.append(self._draw_sentence(longest, count))

    def _draw_sentence(self, longest: int, count: int) -> _Sentence:
        symbols: list[str] = []
        while len(symbols) < longest:
            report(tr("Drawing"), len(self._sentences), count)
            slices = self._slices(self._model.context(symbols, len(symbols)))
            if not slices.widths[0]:
                return _Sentence(symbols, stopped="dead-end")
            u = self._random.random()
            rank = self._slice_at(u, slices)
            self.draws.append(_Draw(len(self._sentences), len(symbols), u, rank))
            symbols.append(slices.symbols[rank] if rank < len(slices.symbols) else UNKNOWN)
            if symbols[-1] == END:
                return _Sentence(symbols, stopped="end")
        return _Sentence(symbols, stopped="length")

    def _slice_at(self, u: float, slices: _Slices) -> int:
        """The rank of the slice that u falls into. Behind the last slice lie the unseen symbols, if there are any."""
        rank = int(np.searchsorted(slices.widths.cumsum(), u, "right"))
        if self._model.backoff.size > len(slices.symbols):
            return rank
        # The widths add up to 1 only but for rounding.
        return min(rank, int(np.count_nonzero(slices.widths)) - 1)

    def _cut_slices(self, context: Context) -> _Slices:
        backoff = self._model.backoff
        probabilities = backoff.distributions([context])[0]
        ranking = np.argsort(-probabilities.round(_TIE_DECIMALS), kind="stable")
        return _Slices(Lazy(len(ranking), lambda rank: backoff.outcomes[ranking[rank]]), probabilities[ranking])

    @recurrence(_BEGINNING)
    def beginning(self, n: int) -> Expression:
        """b(n): where the slice begins that draw number n fell into. The draws are numbered from 1."""
        draw = self.draws[n - 1]
        if not draw.rank:
            return Constant(0)
        context = self._context(draw)
        passed = self._passed(draw)
        # Signed terms get no percentages, which would be shares of this part of the line and not of the whole.
        slices = Values(passed.symbols, scores=passed.widths, signed=True)
        bound = Caption(mark("w before {symbol}"), symbol=shown(self._symbol(draw)))
        return sum_over("w", slices, lambda w: self._model.p(context, w)).with_limits(bound)

    @recurrence(_REACHED)
    def reached(self, n: int) -> Expression:
        """c(n): where that slice ends. All unseen symbols share the last slice."""
        draw = self.draws[n - 1]
        if self._is_unseen(draw):
            return Constant(1)
        return self.beginning(n) + self._factor(draw.sentence, draw.position)

    @beginning.kernel
    def _beginning_in_slices(self, n: int) -> float:
        return float(self._passed(self.draws[n - 1]).widths.sum())

    @reached.kernel
    def _reached_in_slices(self, n: int) -> float:
        draw = self.draws[n - 1]
        if self._is_unseen(draw):
            return 1
        return float(self._slices(self._context(draw)).widths[: draw.rank + 1].sum())

    def _is_unseen(self, draw: _Draw) -> bool:
        return draw.rank >= len(self._model.backoff.outcomes)

    def _symbol(self, draw: _Draw) -> str:
        return self._sentences[draw.sentence].symbols[draw.position]

    def _context(self, draw: _Draw) -> Context:
        return self._model.context(self._sentences[draw.sentence].symbols, draw.position)

    def _passed(self, draw: _Draw) -> _Slices:
        """The slices before the one that was drawn."""
        slices = self._slices(self._context(draw))
        widths = slices.widths[: draw.rank]
        return _Slices(Lazy(len(widths), slices.symbols.__getitem__), widths)

    def run(self, tables: Sequence[Table]) -> Run:
        """A step for each draw, in a group for each sentence."""
        numbers: list[list[int]] = [[] for _ in self._sentences]
        for n, draw in enumerate(self.draws, 1):
            numbers[draw.sentence].append(n)
        reached = Steps(self.reached, self._describe_draw)
        sentences = for_each(range(len(numbers)), lambda s: reached.over(numbers[s]), turn_of=self._sentence_of)
        sheet = Sheet()
        sheet.include(phase(tr("draw"), sentences))
        written = [sentence.symbols for sentence in self._sentences]
        factor = lru_cache(maxsize=_REMEMBERED_FACTORS)(self._factor)
        writing = WritingScene(written, factor, self._model.order, is_spaced=self._unit == WORD)
        scene = draws_scene(writing, lru_cache(maxsize=_REMEMBERED_DICE)(self._die))
        summary = [[[self._text_so_far(sentence)] for sentence in self._sentences]]
        return Worksheet(tr("Generate"), PSEUDOCODE, sheet, [scene], tables, summary, self._explain)

    def _explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol != _BEGINNING:
            return self._model.estimator.explain(quantity)
        n = int(quantity.arguments[0])
        if n > len(self.draws):
            return None
        caption = Caption(mark("The slices before that of {symbol}, added up."), symbol=self._symbol(self.draws[n - 1]))
        sheet = Sheet()
        sheet.begin(tr("result"))
        sheet.add(replace(self.beginning.step(n), caption=caption, line="beginning"))
        return Worksheet(tr("the slices before"), PSEUDOCODE, sheet, explain=self._model.estimator.explain)

    def _sentence_of(self, quantity: Quantity) -> int | None:
        if quantity.symbol != _REACHED:
            return None
        n = int(quantity.arguments[0])
        return self.draws[n - 1].sentence if n <= len(self.draws) else None

    def _describe_draw(self, step: Step, n: int) -> Step:
        draw = self.draws[n - 1]
        symbols = self._sentences[draw.sentence].symbols
        symbol = symbols[draw.position]
        if self._is_unseen(draw):
            template = mark("u = {u} lies beyond all the words that were seen: the draw is an unseen one.")
        elif draw.position == len(symbols) - 1 and symbol != END:
            template = mark("u = {u} falls into the slice of {symbol}. Here the sentence is broken off.")
        else:
            template = mark("u = {u} falls into the slice of {symbol}, which begins at b and ends at c.")
        caption = Caption(template, u=Decimal(draw.u), symbol=shown(symbol))
        return replace(step, caption=caption, opens=self._model.p.quantity(self._context(draw), symbol))

    def _factor(self, sentence: int, position: int) -> Ref:
        symbols = self._sentences[sentence].symbols
        return self._model.p(self._model.context(symbols, position), symbols[position])

    def _die(self, index: int) -> Die:
        draw = self.draws[index]
        context = self._context(draw)
        symbols, widths = self._slices(context)
        count = int(np.count_nonzero(widths))
        return Die(
            context=context,
            widest=[self._model.p(context, symbols[rank]) for rank in range(min(count, MOST_SLICES))],
            count=count,
            rank=draw.rank,
            drawn=self._factor(draw.sentence, draw.position),
            beginning=self.beginning(index + 1),
            end=self.reached(index + 1),
            u=draw.u,
        )

    def _text(self, sentence: _Sentence) -> str:
        symbols = [symbol for symbol in sentence.symbols if symbol != END]
        return " ".join(symbols) if self._unit == WORD else "".join(symbols).replace(SPACE, " ")

    def _text_so_far(self, sentence: _Sentence) -> str:
        """The text, with dots if it was broken off."""
        return self._text(sentence) if sentence.stopped == "end" else self._text(sentence) + " …"

    def result(self) -> dict[str, Any]:
        sentences = [{"text": self._text(sentence), "stopped": sentence.stopped} for sentence in self._sentences]
        return {"sentences": sentences}
