"""Training an n-gram model: a window slides over the text, and the counts become probabilities."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from algorithms.display.summaries import table_summary
from algorithms.language import mark, tr
from algorithms.ngrams.backoff_names import OWN_SHARE
from algorithms.ngrams.model import Ngrams
from algorithms.ngrams.scenes.sentence import window_at, window_scene
from algorithms.problems.readers.corpora.streams import Stream
from algorithms.scenes.pictures import Strip
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Ref
from algorithms.steps.quantities import Quantity, figure, shown
from algorithms.steps.runs import Run, Scene
from algorithms.steps.tables import Entry, Label, Table
from algorithms.steps.worksheets import Sheet, Worksheet

_SO_FAR = figure("so_far", "f", OWN_SHARE)
_MOST_SLIDES = 300
"""The window is stepped over this many symbols. The rest is counted at once."""


class _Tally(NamedTuple):
    """The count that an n-gram has from one step on."""

    step: int
    so_far: Ref


class _SlidingWindow:
    """Counting by hand: each step moves the window on by one symbol, and adds 1 to the count of what it shows."""

    def __init__(self, sheet: Sheet, model: Ngrams, stream: Stream) -> None:
        self._tallies: dict[Entry, list[_Tally]] = {}
        self._strips: list[Strip] = []
        sheet.begin(tr("slide"), "window")
        sentence_count = int(stream.bounds[:-1].searchsorted(_MOST_SLIDES))
        for symbols in map(stream.sentence, range(sentence_count)):
            for position, symbol in enumerate(symbols[: _MOST_SLIDES - len(self._strips)]):
                self._count(sheet, model.context(symbols, position), symbol)
                self._strips.append(window_at(symbols, model.order, position))
        self._rows = list(dict.fromkeys(context for context, _ in self._tallies))
        symbols_seen = {symbol for _, symbol in self._tallies}
        self._columns = [symbol for symbol in model.backoff.outcomes if symbol in symbols_seen]

    def _count(self, sheet: Sheet, context: Label, symbol: str) -> None:
        step = len(self._strips)
        tallies = self._tallies.setdefault((context, symbol), [])
        if step == _MOST_SLIDES - 1:
            template = mark("The window shows {gram}. The rest of the text is counted in the same way, at once.")
        elif tallies:
            template = mark("The window shows {gram} again.")
        else:
            template = mark("The window shows {gram} for the first time.")
        so_far = sheet.let(
            _SO_FAR(*context, symbol, index=[str(step + 1)]),
            tallies[-1].so_far + 1 if tallies else Constant(1),
            Caption(template, gram=shown(*context, symbol)),
            line="count",
        )
        tallies.append(_Tally(step, so_far))

    def scene(self) -> Scene:
        last = len(self._strips) - 1
        return window_scene(lambda index: self._strips[min(index, last)], lru_cache(maxsize=2)(self._tables))

    def _tables(self, index: int) -> Sequence[Table]:
        """The counts as they are at a step."""

        def cell(context: Label, symbol: str) -> Ref:
            tallies = self._tallies.get((context, symbol), [])
            made = bisect_right(tallies, index, key=attrgetter("step"))
            return tallies[made - 1].so_far if made else Ref(_SO_FAR(*context, symbol, index=["0"]))

        legend = tr("f(row, column)")
        return [Table(tr("Counts so far"), legend, OWN_SHARE, self._rows, self._columns, cell, _entry_of)]


def _entry_of(quantity: Quantity) -> Entry | None:
    if quantity.symbol != _SO_FAR:
        return None
    *context, symbol = map(str, quantity.arguments)
    return tuple(context), symbol


def training_run(model: Ngrams, tables: Sequence[Table]) -> Run:
    """The window, unless the counts were typed, and then the steps of the smoothing."""
    sheet = Sheet()
    estimator = model.estimator
    scenes = [_SlidingWindow(sheet, model, model.training).scene()] if model.training else []
    scenes += estimator.add_training(sheet)
    grams = model.backoff.levels[model.order]
    size = Caption(
        mark("Counted: {tokens} n-grams, {types} of them different, over {symbols} symbols."),
        tokens=int(grams.frequencies.sum()),
        types=int((grams.frequencies > 0).sum()),
        symbols=len(model.backoff.outcomes),
    )
    summary = [size, *table_summary(estimator.table)]
    return Worksheet(tr("Training"), estimator.steps.pseudocode, sheet, scenes, tables, summary, estimator.explain)
