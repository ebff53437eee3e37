"""Zipf's law on one or several texts: the run and its pictures."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache, partial

import numpy as np

from algorithms.counting.words.zipf import NO_LINE, PSEUDOCODE, ExplainedText
from algorithms.display.formats import decimal_text, number_text
from algorithms.language import mark, tr, trn
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.pictures import Axis, Graph, GraphScene, Mark, SideBySide, Style, Trace
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Role
from algorithms.steps.runs import Cells, Run, Summary
from algorithms.steps.tables import Entry, Table, table_of
from algorithms.steps.worksheets import Sheet, Worksheet

_ROLES = (Role.EARLIER, Role.TRANSITION, Role.EMISSION, Role.PLAIN)
_LISTED = 20_000
_NAMED_RANKS = (1, 2, 10, 100, 1000, 10_000)


class _Pictures:
    def __init__(self, texts: Sequence[ExplainedText]) -> None:
        self.texts, self.alone, self.read = texts, len(texts) == 1, texts[-1].first + texts[-1].reading.last
        self.focus: dict[int, tuple[ExplainedText, int]] = {}
        """For each step of an f·r table, its text and rank."""

    def _axes(self, logarithmic: bool) -> tuple[Axis, Axis]:
        """They are those of the finished plot from the start, so that it is seen to grow."""
        ranks = max(len(text.words) for text in self.texts)
        top = max(int(text.reading.whole.counts[0]) for text in self.texts)
        if logarithmic:
            return Axis(tr("rank r"), 0.9, ranks * 1.3 + 1, True), Axis(tr("frequency f"), 0.8, top * 1.6 + 1, True)
        return Axis(tr("rank r"), -ranks * 0.02, ranks * 1.02 + 1, whole=True), Axis(
            tr("frequency f"), 0, top * 1.05 + 1, whole=True
        )

    def ranks(self, logarithmic: bool, index: int) -> Graph:
        traces, marks, named = list[Trace](), list[Mark](), list[Mark]()
        for colour, text in enumerate(self.texts):
            if (stop := text.stop_at(index)) < 0:
                continue
            ranking = text.reading.ranking(stop)
            x, point = np.arange(1.0, len(ranking.codes) + 1), partial(self._word, text, stop)
            label = (
                trn("{count} token", "{count} tokens", text.reading.stops[stop])
                + ", "
                + trn("{count} type", "{count} types", len(x))
            )
            traces.append(
                Trace(
                    label if self.alone else f"{text.name}: {label}",
                    x,
                    ranking.counts.astype(float),
                    Style.DOTS,
                    colour,
                    point,
                )
            )
            if index >= self.read:
                traces += self._lines(text, colour)
            sought = [int(place) for code in text.sought for place in np.flatnonzero(ranking.codes == code)]
            sought += [rank - 1 for own, rank in [self.focus.get(index, (None, 0))] if own is text]
            marks += [self._mark(text, stop, place, True) for place in dict.fromkeys(sought)]
            others = [rank - 1 for rank in _NAMED_RANKS[: None if logarithmic and self.alone else 1] if rank <= len(x)]
            named += [self._mark(text, stop, place, False) for place in others if place not in sought]
        title = tr("Both axes logarithmic") if logarithmic else tr("Linear axes")
        return Graph(title, *self._axes(logarithmic), traces, [*marks, *named])

    def _lines(self, text: ExplainedText, colour: int) -> list[Trace]:
        if (slope := text.slope) is None:
            return []
        fit, x = text.reading.fit, np.geomspace(1, len(text.words), 200)
        label = tr("fitted: slope {slope}", slope=decimal_text(slope.number))
        fitted = Trace(
            label,
            x,
            fit.frequencies(x, float(slope.number)),
            Style.DASHES,
            colour + self.alone,
            lambda _: (text.name, slope),
        )
        ideal = Trace(tr("ideal: K / r"), x, fit.frequencies(x, -1), Style.STIPPLE, None)
        return [fitted, replace(ideal, label="") if colour else ideal]

    @staticmethod
    def _word(text: ExplainedText, stop: int, place: int) -> tuple[str, Ref]:
        code = int(text.reading.ranking(stop).codes[place])
        return tr("{word}, rank {rank:,}", word=text.words[code], rank=place + 1), text.frequency(code, stop)

    def _mark(self, text: ExplainedText, stop: int, place: int, strong: bool) -> Mark:
        ref = self._word(text, stop, place)[1]
        word = str(ref.quantity.arguments[0])
        label = f"{word}: r = {number_text(place + 1)}, f = {number_text(ref.number)}" if strong else word
        return Mark(place + 1, float(ref.number), label, ref, strong)

    def growth(self, index: int) -> Graph:
        traces = []
        for colour, text in enumerate(self.texts):
            x, y = (
                np.array(each[: text.stop_at(index) + 1], float) for each in (text.reading.stops, text.reading.types)
            )
            traces.append(Trace("" if self.alone else text.name, x, y, Style.LINE, colour, partial(self._types, text)))
        tokens, types = max(text.reading.stops[-1] for text in self.texts), max(len(text.words) for text in self.texts)
        axes = (
            Axis(tr("tokens read"), 0, tokens * 1.02 + 1, whole=True),
            Axis(tr("types V"), 0, types * 1.05 + 1, whole=True),
        )
        return Graph(tr("Growth of the vocabulary"), *axes, traces)

    @staticmethod
    def _types(text: ExplainedText, stop: int) -> tuple[str, Ref]:
        return tr("after {count:,} tokens", count=text.reading.stops[stop]), text.types(stop)


def _products(text: ExplainedText, title: str) -> Table:
    cells: dict[Entry, Ref] = {}
    for rank, ref in text.products.items():
        cells |= {
            ((text.word_at(rank),), name): each
            for name, each in (("f", text.frequency_at(rank)), ("r", text.rank(rank)), ("f·r", ref))
        }
    return table_of(title, "", Role.EARLIER, cells)


def _figures(texts: Sequence[ExplainedText]) -> Table:
    cells: dict[Entry, Ref] = {}
    have_slopes = all(text.slope for text in texts)
    for text in texts:
        row = (text.name,)
        cells[row, tr("tokens")] = text.tokens
        cells[row, tr("types")] = text.types(text.reading.last)
        cells[row, tr("hapaxes")] = text.spectrum["1"]
        if text.slope and have_slopes:
            cells[row, tr("slope")] = text.slope
    return table_of(tr("The whole text"), "", Role.EARLIER, cells)


def _top(text: ExplainedText) -> Table:
    words = [(text.words[code],) for code in text.reading.whole.codes[:_LISTED].tolist()]

    def entry(quantity: Quantity) -> tuple[tuple[str], str] | None:
        return (
            ((str(quantity.arguments[0]),), "f")
            if quantity.symbol.name == "frequency" and quantity.index == text.tokens.quantity.index
            else None
        )

    return Table(
        tr("Most frequent words"),
        "",
        Role.EMISSION,
        words,
        ["f"],
        lambda row, _: text.frequency(text.reading.tokens.numbers[row[0]]),
        entry,
        is_list=True,
    )


def _summary(texts: Sequence[ExplainedText]) -> Summary:
    parts: list[Caption | Cells] = []
    for text in texts:
        sizes = Caption(
            mark("{name}: tokens {tokens}, types {types}, hapaxes {hapaxes}."),
            name=text.name,
            tokens=int(text.tokens.number),
            types=len(text.words),
            hapaxes=int(text.spectrum["1"].number),
        )
        fit = Caption(mark("The fitted slope is {slope}."), slope=text.slope) if text.slope else NO_LINE
        parts.append(Caption.joined(sizes, fit))
        rows: Cells = [
            [text.word_at(rank), text.frequency_at(rank).number, Decimal(rank), ref.number]
            for rank, ref in text.products.items()
        ]
        parts.append([["", "f", "r", "f·r"], *rows])
        parts.append([["n", *text.spectrum], ["fₙ", *(ref.number for ref in text.spectrum.values())]])
    return parts


def zipf_run(texts: Sequence[ExplainedText]) -> Run:
    sheet, tables_from = Sheet(), []
    sheet.begin(tr("read"), "ranks")
    for text in texts:
        text.add_reading(sheet)
    pictures = _Pictures(texts)
    sheet.begin("f · r", "table")
    for text in texts:
        tables_from.append(len(sheet))
        pictures.focus |= {index: (text, rank) for index, rank in enumerate(text.ranks, len(sheet) + 1)}
        text.add_products(sheet)
    sheet.begin(tr("spectrum"), "spectrum")
    for text in texts:
        text.add_spectrum(sheet)
    sheet.begin(tr("fit"), "ranks")
    for text in texts:
        text.add_fit(sheet)
    linear, logarithmic = (
        GraphScene("", "", lru_cache(maxsize=2)(partial(pictures.ranks, each))) for each in (False, True)
    )
    products = [_products(text, tr("Rank and frequency") if pictures.alone else text.name) for text in texts]
    table = TablesScene("", "", lambda index: [products[max(sum(index >= each for each in tables_from) - 1, 0)]])
    layers = [
        Layer.of("" if pictures.alone else text.name, list(text.spectrum.values()), _ROLES[n % 4])
        for n, text in enumerate(texts)
    ]
    spectrum = [Columns(tr("How many words occur n times"), list(texts[0].spectrum), layers, beside=True)]
    scenes = [
        replace(logarithmic, name="ranks", title=mark("Log-log")),
        replace(linear, name="linear", title=mark("Linear")),
        SideBySide("table", "f·r", [(table, 1), (logarithmic, 1.7)]),
        ColumnsScene("spectrum", mark("Spectrum"), lambda _: spectrum),
        GraphScene("growth", mark("Growth"), pictures.growth),
    ]

    def explain(quantity: Quantity) -> Run | None:
        return next(filter(None, (text.explain(quantity) for text in texts)), None)

    run = Worksheet(tr("Zipf"), PSEUDOCODE, sheet, scenes, [_figures(texts), _top(texts[0])], _summary(texts), explain)
    run.autoplay_until, run.exact = pictures.read, False
    return run
