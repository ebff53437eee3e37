"""Training an n-gram model: a window slides over the text, and the counts become probabilities."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

from algorithms.display.summaries import table_summary
from algorithms.engines.backoff.counts import Context
from algorithms.language import mark, tr
from algorithms.ngrams.model import PROBABILITY, Ngrams
from algorithms.problems.readers.corpora.streams import Stream
from algorithms.scenes.pictures import SideBySide, Strip, StripScene
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Ref, plus
from algorithms.steps.quantities import START, Quantity, Symbol, shown
from algorithms.steps.runs import Run, Scene
from algorithms.steps.tables import Entry, Label, Table
from algorithms.steps.worksheets import Sheet, Worksheet

_SO_FAR = Symbol("so_far", "f", PROBABILITY.role, False)
_SLID = 300
"""The window is stepped over this many symbols. The rest is counted at once."""


def _add_window(sheet: Sheet, model: Ngrams, stream: Stream) -> Scene:
    seen: defaultdict[Entry, list[tuple[int, Ref]]] = defaultdict(list)
    strips: list[Strip] = []
    sheet.begin(tr("slide"), "window")
    for symbols in map(stream.sentence, range(int(stream.bounds[:-1].searchsorted(_SLID)))):
        padded = [*[START] * model.order, *symbols]
        for at, symbol in enumerate(symbols[: _SLID - len(strips)]):
            context, number = model.context(symbols, at), len(strips)
            before = seen[context, symbol]
            template = (
                mark("The window shows {gram} again.")
                if before
                else mark("The window shows {gram} for the first time.")
            )
            if number == _SLID - 1:
                template = mark("The window shows {gram}. The rest of the text is counted in the same way, at once.")
            expression = plus(before[-1][1], Constant(1)) if before else Constant(1)
            quantity = _SO_FAR(*context, symbol, index=[str(number + 1)])
            before.append((number, sheet.let(quantity, expression, Caption(template, gram=shown(*context, symbol)), 0)))
            strips.append(Strip(padded, model.order, at + model.order))
    rows, columns = (list(dict.fromkeys(side)) for side in zip(*seen, strict=True))

    def entry(quantity: Quantity) -> Entry | None:
        gram: Context = tuple(map(str, quantity.arguments))
        return (gram[:-1], gram[-1]) if quantity.symbol == _SO_FAR else None

    @lru_cache(maxsize=2)
    def so_far(index: int) -> Sequence[Table]:
        def cell(row: Label, column: str) -> Ref:
            own = seen.get((row, column), [])
            place = bisect_right(own, index, key=lambda each: each[0])
            return own[place - 1][1] if place else Ref(_SO_FAR(*row, column, index="0"))

        return [Table(tr("Counts so far"), tr("f(row, column)"), PROBABILITY.role, rows, columns, cell, entry)]

    parts = [(StripScene(lambda index: strips[min(index, len(strips) - 1)]), 1.0), (TablesScene("", "", so_far), 4.2)]
    return SideBySide("window", mark("Window"), parts, stacked=True)


def training_run(model: Ngrams, tables: Sequence[Table]) -> Run:
    sheet, steps = Sheet(), model.steps
    window = [_add_window(sheet, model, model.training)] if model.training else []
    scenes = [*window, *steps.add_training(sheet)]
    level = model.backoff.levels[model.order]
    template = mark("Counted: {tokens} n-grams, {types} of them different, over {symbols} symbols.")
    size = Caption(
        template, tokens=int(level.totals.sum()), types=len(level.frequencies), symbols=len(model.backoff.outcomes)
    )
    return Worksheet(
        tr("Training"), steps.pseudocode, sheet, scenes, tables, [size, *table_summary(steps.table)], steps.explain
    )
