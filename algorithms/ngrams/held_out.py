"""The held-out experiment: how often do n-grams that were seen i times occur in a second text?"""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np

from algorithms.display.summaries import table_summary
from algorithms.engines.arrays import Ints
from algorithms.engines.backoff.estimator import ABSOLUTE, Smoothing
from algorithms.language import mark, tr
from algorithms.ngrams.model import Ngrams, counted
from algorithms.problems.readers.corpora.streams import Stream
from algorithms.scenes.pictures import Axis, Graph, GraphScene, SideBySide, Style, Trace
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Over, Ref, Term, minus, ones, plus, power, product, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import START, Quantity, Role, figure, shown
from algorithms.steps.runs import Run, Step
from algorithms.steps.tables import Entry, table_of
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("count the n-grams of two texts, N and M in all"),
    mark("for each count i in the first:"),
    mark("  Nᵢ = how many n-grams have it"),
    mark("  Tᵢ = how often those occur in the second"),
    mark("  observed: Tᵢ / Nᵢ"),
    mark("  add-1 predicts M · (i + 1) / (N + G)"),
    mark("  discounting predicts M · (i − δ) / N"),
)


_FIRST, _SECOND, _POSSIBLE, _SEEN = (
    figure("first", "N"),
    figure("second", "M"),
    figure("possible", "G"),
    figure("seen", "S"),
)
_TYPES, _TIMES, _AGAIN = figure("types", "N"), figure("times", "T"), figure("again", "f₂", Role.EMISSION)
_COLUMNS = (figure("observed", "f"), figure("add_one", "f"), figure("discounted", "f"))
_HIGHEST = 9


class HeldOut:
    def __init__(self, first: Stream, second: Stream, order: int, smoothing: Smoothing) -> None:
        self._order, self._counts = order, counted(first, order)
        self._level = level = self._counts.levels(order, False)[order]
        earlier = second.earlier(second.in_terms_of(self._counts.codes), order, self._counts.codes[START])
        *_, rows = self._counts.rows(earlier, len(second.codes))
        entries = level.find(rows, second.in_terms_of(self._counts.numbers))
        self._again = np.bincount(entries[entries >= 0], minlength=len(level.frequencies))
        sheet = self._sheet = Sheet()
        sheet.begin(tr("sizes"))
        n, m = Ref.exactly(_FIRST(), len(first.codes)), Ref.exactly(_SECOND(), len(second.codes))
        size = Ref.exactly(
            figure("vocabulary", "B")(), max(smoothing.vocabulary or 0, len({*first.symbols, *second.symbols}))
        )
        template = mark(
            "The n-grams that {size} symbols allow. The first text has N = {n} tokens, and the second M = {m}."
        )
        possible = sheet.let(_POSSIBLE(), power(size, Constant(order + 1)), Caption(template, size=size, n=n, m=m), 0)
        caption = Caption(mark("The different n-grams of the first text."))
        seen = sheet.add(
            Step(_SEEN(), Decimal(len(level.frequencies)), self._listed(np.arange(len(level.frequencies))), caption, 0)
        )
        seen = Ref.exactly(seen.quantity, len(level.frequencies))
        self.model = Ngrams(
            self._counts, replace(smoothing, method=ABSOLUTE, vocabulary=int(size.number)), order, first
        )
        delta = self.model.steps.discount(order)
        self.rows: dict[int, Sequence[Ref]] = {}
        for i in range(_HIGHEST + 1):
            own = np.flatnonzero(level.frequencies == i)
            if not (len(own) if i else possible.number > seen.number):
                continue
            sheet.begin(f"i = {i}")
            types, times = self._add_class(i, own) if i else self._add_unseen(possible, seen, m)
            predicted = (
                ratio(product(m, minus(Constant(i), delta)), n)
                if i
                else ratio(product(m, delta, seen), product(types, n))
            )
            parts = (
                (
                    "emp",
                    ratio(times, types),
                    mark("On average, an n-gram that was seen {i} × occurs this often in the second text."),
                ),
                (
                    "add1",
                    ratio(product(m, plus(Constant(i), Constant(1))), plus(n, possible)),
                    mark("What add-1 expects of such an n-gram. Most of its mass goes to the unseen."),
                ),
                ("δ", predicted, mark("What absolute discounting expects of it.")),
            )
            self.rows[i] = [types] + [
                sheet.let(symbol(i, index=[name]), expression, Caption(template, i=i), line)
                for line, (symbol, (name, expression, template)) in enumerate(zip(_COLUMNS, parts, strict=True), 4)
            ]

    def _gram(self, entry: int) -> tuple[str, ...]:
        (context,) = self._counts.contexts(self._order, self._level.rows[entry : entry + 1])
        return *context, self._counts.outcomes[self._level.columns[entry]]

    def _listed(self, entries: Ints) -> Expression:
        return ones(Lazy(len(entries), lambda n: shown(*self._gram(entries[n]))))

    def _times(self, quantity: Quantity, entries: Ints, caption: Caption) -> Step:
        again = entries[self._again[entries] > 0]

        def term(n: int) -> Term:
            gram = self._gram(again[n])
            return Term(shown(*gram), Ref.exactly(_AGAIN(*gram), int(self._again[again[n]])), shown(*gram))

        over = Over.sum("x", Ref(_AGAIN("x")), Lazy(len(again), term), self._again[again])
        return Step(quantity, Decimal(int(self._again[again].sum())), over, caption, 3)

    def _add_class(self, i: int, entries: Ints) -> tuple[Ref, Ref]:
        caption = Caption(mark("The n-grams that occur {i} × in the first text."), i=i)
        types = self._sheet.add(Step(_TYPES(index=[str(i)]), Decimal(len(entries)), self._listed(entries), caption, 2))
        caption = Caption(mark("How often they occur in the second text, all together."))
        return types, self._sheet.add(self._times(_TIMES(index=[str(i)]), entries, caption))

    def _add_unseen(self, possible: Ref, seen: Ref, m: Ref) -> tuple[Ref, Ref]:
        caption = Caption(mark("The n-grams that could occur in the first text, and do not."))
        types = self._sheet.let(_TYPES(index="0"), minus(possible, seen), caption, 2)
        caption = Caption(mark("The tokens of the second text whose n-gram is in the first."))
        old = self._sheet.add(self._times(_TIMES(index=[">0"]), np.arange(len(self._again)), caption))
        return types, self._sheet.let(
            _TIMES(index="0"), minus(m, old), Caption(mark("All its other tokens are new.")), 3
        )

    def run(self) -> Run:
        names = ("Nᵢ", tr("observed"), tr("add-1"), tr("discounted"))
        cells: dict[Entry, Ref] = {
            ((str(i),), name): ref for i, refs in self.rows.items() for name, ref in zip(names, refs, strict=True)
        }
        table = table_of(tr("Seen i times"), "", Role.EARLIER, cells)

        def graph(index: int) -> Graph:
            top, traces = max((float(ref.number) for refs in self.rows.values() for ref in refs[1:]), default=1), []
            for column, style in ((1, Style.DOTS), (2, Style.DASHES), (3, Style.LINE)):
                known = {
                    i: refs[column] for i, refs in self.rows.items() if (run.find(refs[column].quantity) or 0) <= index
                }
                x, y = np.array([*known], float), np.array([float(ref.number) for ref in known.values()])
                traces.append(
                    Trace(names[column], x, y, style, column - 1, partial(_point, names[column], [*known.values()]))
                )
            axes = Axis(tr("count i in the first text"), -0.2, _HIGHEST + 0.2, whole=True), Axis("", 0, 1.05 * top)
            return Graph(tr("Mean count in the second text"), *axes, traces[::-1])

        scene = SideBySide(
            "experiment",
            mark("Experiment"),
            [(TablesScene("", "", lambda _: [table]), 1.15), (GraphScene("", "", graph), 1)],
        )
        run = Worksheet(
            tr("Held out"), PSEUDOCODE, self._sheet, [scene], (), table_summary(table), self.model.steps.explain
        )
        return run

    def result(self) -> dict[str, Any]:
        names = [symbol.name for symbol in _COLUMNS]
        rows = [
            {
                "count": i,
                "types": int(types.number),
                **dict(zip(names, (float(ref.number) for ref in refs), strict=True)),
            }
            for i, (types, *refs) in self.rows.items()
        ]
        return {"rows": rows, "discount": float(self.model.steps.discount(self._order).number)}


def _point(name: str, refs: Sequence[Ref], place: int) -> tuple[str, Ref]:
    return name, refs[place]
