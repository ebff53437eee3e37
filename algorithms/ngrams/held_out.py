"""The held-out experiment: how often do the n-grams that were seen i times in one text occur in a second?

The first text has N tokens and S different n-grams, of the G that are possible. The second has M tokens. Nᵢ n-grams
were seen i times in the first, and together they occur Tᵢ times in the second.
"""

from dataclasses import replace
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from algorithms.display.summaries import table_summary
from algorithms.engines.arrays import Ints, logs
from algorithms.engines.backoff.estimator import ABSOLUTE, Smoothing
from algorithms.language import mark, tr
from algorithms.ngrams.model import Ngrams, counted
from algorithms.ngrams.scenes.experiments import HeldOutMeans, experiment_scenes, held_out_graphs
from algorithms.problems.readers.corpora.streams import Stream
from algorithms.scenes.plots import Plot
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Ref, ones
from algorithms.steps.formulas import Values, is_general, sum_over
from algorithms.steps.lazy import Lazy
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import START, Quantity, Role, figure, shown
from algorithms.steps.runs import Run, Step
from algorithms.steps.tables import Entry, table_of
from algorithms.steps.worksheets import Sheet, Worksheet, single_step

PSEUDOCODE = Pseudocode(
    tokens=mark("count the n-grams of two texts, N and M in all"),
    possible=mark("G = Bⁿ n-grams are possible with B symbols"),
    seen=mark("S = how many different ones the first text has"),
    discount=mark("δ = N₁ / (N₁ + 2·N₂)"),
    counts=mark("for each count i in the first:"),
    types=mark("  Nᵢ = how many n-grams have it; N₀ = G − S"),
    times=mark("  Tᵢ = how often those occur in the second"),
    observed=mark("  observed: Tᵢ / Nᵢ"),
    add_one=mark("  add-1 predicts M · (i + 1) / (N + G)"),
    discounted=mark("  discounting predicts M · (i − δ) / N"),
    discounted_unseen=mark("    and for i = 0, M · δ · S / (N₀ · N)"),
)
_FIRST = figure("first", "N")
_SECOND = figure("second", "M")
_VOCABULARY = figure("vocabulary", "B")
_POSSIBLE = figure("possible", "G")
_SEEN = figure("seen", "S")
_TYPES = figure("types", "N")
_TIMES = figure("times", "T")
_IN_SECOND = figure("again", "f₂", Role.EMISSION)
_OBSERVED = figure("observed", "f")
_ADD_ONE = figure("add_one", "f")
_DISCOUNTED = figure("discounted", "f")
_GAP = figure("gap", "Δ")
_HIGHEST_COUNT = 9


class _Row(NamedTuple):
    """The n-grams of one count i: how many they are, their mean count in the second text, and two predictions of it."""

    types: Ref
    observed: Ref
    add_one: Ref
    discounted: Ref


class HeldOut:
    """The experiment as a worksheet. An n-gram of the first text is known by its entry in the engine's counts."""

    def __init__(self, first: Stream, second: Stream, order: int, smoothing: Smoothing) -> None:
        vocabulary = max(smoothing.vocabulary or 0, len({*first.symbols, *second.symbols}))
        absolute = replace(smoothing, method=ABSOLUTE, vocabulary=vocabulary)
        self.model = Ngrams(counted(first, order), absolute, order, first)
        self._in_first = self.model.backoff.levels[order].frequencies
        self._in_second = self._count_in(second)
        self._first_size = Ref.exactly(_FIRST(), len(first.codes))
        self._second_size = Ref.exactly(_SECOND(), len(second.codes))
        self._delta = self.model.estimator.formulas.delta(order)
        self._sheet = Sheet()
        self._sheet.begin(tr("sizes"), "sizes")
        self._possible = self._add_possible(Ref.exactly(_VOCABULARY(), vocabulary))
        self._seen = self._add_seen()
        self._rows: dict[int, _Row] = {}
        if self._possible.number > self._seen.number:
            self._rows[0] = self._add_unseen()
        for i in range(1, _HIGHEST_COUNT + 1):
            entries = np.flatnonzero(self._in_first == i)
            if len(entries):
                self._rows[i] = self._add_seen_times(i, entries)

    def _add_means(self, i: int, types: Ref, times: Ref) -> _Row:
        """The mean count in the second text of an n-gram that was seen i times: as it is, and as two methods expect."""
        n = self._first_size
        m = self._second_size
        observed = times / types
        by_add_one = m * (Constant(i) + 1) / (n + self._possible)
        # Each of the S seen n-grams gives up δ, and the N₀ unseen ones share all that evenly.
        by_discounting = m * (i - self._delta) / n if i > 0 else m * self._delta * self._seen / (types * n)
        on_average = mark("On average, an n-gram that was seen {i} × occurs this often in the second text.")
        add_one_expects = mark("What add-1 expects of such an n-gram. Most of its mass goes to the unseen.")
        discounting_expects = mark("What absolute discounting expects of it.")
        line = "discounted" if i else "discounted_unseen"
        return _Row(
            types,
            self._sheet.let(_OBSERVED(i, index=["emp"]), observed, Caption(on_average, i=i)),
            self._sheet.let(_ADD_ONE(i, index=["add1"]), by_add_one, Caption(add_one_expects)),
            self._sheet.let(_DISCOUNTED(i, index=["δ"]), by_discounting, Caption(discounting_expects), line),
        )

    def _add_seen_times(self, i: int, entries: Ints) -> _Row:
        self._sheet.begin(f"i = {i}")
        caption = Caption(mark("The n-grams that occur {i} × in the first text."), i=i)
        types = self._add_how_many(_TYPES(index=[str(i)]), entries, caption, line="types")
        caption = Caption(mark("How often they occur in the second text, all together."))
        times = self._add_times(_TIMES(index=[str(i)]), entries, caption)
        return self._add_means(i, types, times)

    def _add_unseen(self) -> _Row:
        self._sheet.begin("i = 0")
        caption = Caption(mark("The n-grams that could occur in the first text, and do not."))
        types = self._sheet.let(_TYPES(index=["0"]), self._possible - self._seen, caption)
        caption = Caption(mark("The tokens of the second text whose n-gram is in the first."))
        old = self._add_times(_TIMES(index=[">0"]), np.arange(len(self._in_first)), caption)
        caption = Caption(mark("All its other tokens are new."))
        times = self._sheet.let(_TIMES(index=["0"]), self._second_size - old, caption)
        return self._add_means(0, types, times)

    def _add_possible(self, vocabulary: Ref) -> Ref:
        template = mark(
            "The n-grams that {size} symbols allow. The first text has N = {n} tokens, and the second M = {m}."
        )
        caption = Caption(template, size=vocabulary, n=self._first_size, m=self._second_size)
        return self._sheet.let(_POSSIBLE(), vocabulary ** (self.model.order + 1), caption)

    def _add_seen(self) -> Ref:
        entries = np.arange(len(self._in_first))
        self._add_how_many(_SEEN(), entries, Caption(mark("The different n-grams of the first text.")), line="seen")
        return Ref.exactly(_SEEN(), len(entries))

    def _add_how_many(self, quantity: Quantity, entries: Ints, caption: Caption, line: str) -> Ref:
        names = Lazy(len(entries), lambda place: shown(*self._gram(entries[place])))
        return self._sheet.add(Step(quantity, Decimal(len(entries)), ones(names), caption=caption, line=line))

    def _add_times(self, quantity: Quantity, entries: Ints, caption: Caption) -> Ref:
        """How often some n-grams of the first text occur in the second."""
        recurring = entries[self._in_second[entries] > 0]
        value = Decimal(int(self._in_second[recurring].sum()))
        return self._sheet.add(Step(quantity, value, self._sum_in_second(recurring), caption=caption, line="times"))

    def _sum_in_second(self, entries: Ints) -> Expression:
        def name(entry: int) -> str:
            return shown(*self._gram(entry))

        def count(entry: int) -> Ref:
            if is_general(entry):
                return Ref(_IN_SECOND(entry))
            return Ref.exactly(_IN_SECOND(*self._gram(entry)), int(self._in_second[entry]))

        scores = logs(self._in_second[entries].astype(float))
        return sum_over("x", Values(Lazy(len(entries), entries.item), label=name, heading=name, scores=scores), count)

    def _gram(self, entry: int) -> tuple[str, ...]:
        context, symbol = self.model.backoff.gram(self.model.order, entry)
        return *context, symbol

    def _count_in(self, text: Stream) -> Ints:
        """How often each n-gram of the first text occurs in another."""
        counts = self.model.backoff.counts
        level = self.model.backoff.levels[self.model.order]
        earlier = text.earlier(text.in_terms_of(counts.codes), self.model.order, counts.codes[START])
        *_, rows = counts.rows(earlier, len(text.codes))
        entries = level.entries_at(rows, text.in_terms_of(counts.numbers))
        return np.bincount(entries[entries >= 0], minlength=len(level.frequencies))

    def run(self) -> Run:
        headings = ("Nᵢ", tr("observed"), tr("add-1"), tr("discounted"))
        cells: dict[Entry, Ref] = {}
        for i, row in self._rows.items():
            for heading, ref in zip(headings, row, strict=True):
                cells[(str(i),), heading] = ref
        table = table_of(tr("Seen i times"), "", Role.EARLIER, cells)
        means = HeldOutMeans(
            observed={i: row.observed for i, row in self._rows.items()},
            add_one={i: row.add_one for i, row in self._rows.items()},
            discounted={i: row.discounted for i, row in self._rows.items()},
            gaps={i: self._gap(i).ref for i in self._rows if i},
            discount=self._delta,
        )
        sizes = {
            tr("possible, G"): self._possible,
            tr("first text, N"): self._first_size,
            tr("second text, M"): self._second_size,
            tr("different ones, S"): self._seen,
        }

        @cache
        def graphs(index: int) -> list[Plot]:
            return held_out_graphs(means, _HIGHEST_COUNT, lambda ref: (run.find(ref.quantity) or 0) <= index)

        scenes = experiment_scenes(sizes, table, graphs)
        summary = table_summary(table)
        run = Worksheet(tr("Held out"), PSEUDOCODE, self._sheet, scenes, summary=summary, explain=self._explain)
        return run

    def _gap(self, i: int) -> Step:
        """It is no step of the run, but the graph shows it."""
        caption = Caption(
            mark("How far the mean in the second text lies below {i}. Discounting takes it to be δ."), i=i
        )
        return Step.of(_GAP(i, key=i), i - self._rows[i].observed, caption, line="observed")

    def _explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol == _GAP and isinstance(quantity.key, int) and quantity.key in self._rows:
            return single_step(tr("gap"), PSEUDOCODE, self._gap(quantity.key))
        return self.model.estimator.explain(quantity)

    def result(self) -> dict[str, Any]:
        rows = [
            {
                "count": i,
                "types": int(row.types.number),
                "observed": float(row.observed.number),
                "add_one": float(row.add_one.number),
                "discounted": float(row.discounted.number),
            }
            for i, row in self._rows.items()
        ]
        return {"rows": rows, "discount": float(self._delta.number)}
