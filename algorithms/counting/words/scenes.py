"""The pictures of a text's words: the plots of Zipf's law, and the lines in which a word or a pair occurs."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from itertools import cycle, pairwise
from math import exp
from typing import NamedTuple

import numpy as np

from algorithms.counting.words.counted_text import CountedText
from algorithms.display.formats import decimal_text, number_text
from algorithms.engines.arrays import Floats, Ints
from algorithms.language import mark, tr, trn
from algorithms.problems.readers.corpora.texts import Tokens
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.pictures import LinesScene, Quotation, SideBySide
from algorithms.scenes.plots import Axis, Band, Guide, Mark, Plot, PlotScene, Style, Trace
from algorithms.scenes.tables import TablesScene
from algorithms.steps.expressions import Ref
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Role
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Entry, Table, table_of

_SERIES_ROLES = (Role.EARLIER, Role.TRANSITION, Role.EMISSION, Role.PATH)
_TEXT_COLOURS = (1, 3, 2, 0)
"""The places of several texts among the colours of a plot. The colours that their formulas use come last."""
_NAMED_RANKS = (1, 2, 10, 100, 1000, 10_000)
_LINE_POINTS = 200
_HEAD_SHARE = 0.1
"""The share of the types that lie to the left of the shaded band of the rare ones."""
_UNLIKE_LENGTHS = 5
"""If one text is this many times as long as another, their growth is drawn on logarithmic axes."""
_TOKENS_AROUND = 12
"""So many tokens are quoted on either side of an occurrence."""


class FittedLine(NamedTuple):
    """What the steps of the least-squares fit give, each with the number of its step."""

    mean_y: Ref
    slope: Ref
    intercept: Ref
    mean_step: int
    slope_step: int


@dataclass(eq=False)
class Findings:
    """What the run of Zipf's law works out about one text, and at which steps. The run fills it in as it goes."""

    text: CountedText
    first_reading_step: int = 0
    first_table_step: int = 0
    rank_at_step: dict[int, int] = field(default_factory=dict)
    products: dict[int, Ref] = field(default_factory=dict)
    """f · r, by the rank."""
    spectrum: dict[str, Ref] = field(default_factory=dict)
    line: FittedLine | None = None

    @property
    def slope(self) -> Ref | None:
        return self.line.slope if self.line else None

    def stop_at(self, index: int) -> int:
        """The stop up to which the text has been read at a step. It is −1 before the reading begins."""
        return max(-1, min(index - self.first_reading_step, self.text.reading.last))


def zipf_scenes(all_findings: Sequence[Findings], last_reading_step: int) -> list[Scene]:
    """Frequency against rank on both kinds of axes, the f·r table, the spectrum, and the growth of the vocabulary.

    The growth needs running texts, and so is left out if there is a frequency list.
    """
    logarithmic = _RankPlot(all_findings, last_reading_step, is_logarithmic=True).scene()
    linear = _RankPlot(all_findings, last_reading_step, is_logarithmic=False).scene()
    pictures: list[Scene] = [
        replace(logarithmic, name="ranks", title=mark("Log-log")),
        replace(linear, name="linear", title=mark("Linear")),
        SideBySide("table", "f·r", [(_product_tables(all_findings), 1), (logarithmic, 1.7)]),
        _spectrum(all_findings),
    ]
    if all(findings.text.reading.tokens is not None for findings in all_findings):
        pictures.append(PlotScene.of_plot("growth", mark("Growth"), partial(_growth, all_findings)))
    return pictures


def _coloured(all_findings: Sequence[Findings]) -> list[tuple[int, Findings]]:
    """Each text with the place of its colour, which is the same in all views."""
    colours = cycle(_TEXT_COLOURS if len(all_findings) > 1 else [0])
    return list(zip(colours, all_findings, strict=False))


class _RankPlot:
    """A dot for each word that has been read so far. While the text is read, the last rank is marked, which is V.

    The ideal line appears when all is read, and the fitted one at the step of its slope.
    """

    def __init__(self, all_findings: Sequence[Findings], last_reading_step: int, is_logarithmic: bool) -> None:
        self._all_findings = all_findings
        self._last_reading_step = last_reading_step
        self._is_logarithmic = is_logarithmic
        self._has_one_text = len(all_findings) == 1

    def scene(self) -> PlotScene:
        return PlotScene.of_plot("", "", lru_cache(maxsize=2)(self._graph))

    def _graph(self, index: int) -> Plot:
        traces = []
        strong_marks = []
        other_marks = []
        bands = []
        guides = []
        for colour, findings in _coloured(self._all_findings):
            text = findings.text
            stop = findings.stop_at(index)
            if stop < 0:
                continue
            traces.append(self._dots(text, stop, colour))
            traces += self._lines(findings, colour, index)
            if findings.line and self._is_logarithmic and self._has_one_text and index >= findings.line.mean_step:
                strong_marks.append(_mean_mark(text, findings.line))
                bands.append(_rare_words_band(text))
            in_focus = _ranks_in_focus(findings, index)
            named = _NAMED_RANKS if self._is_logarithmic and self._has_one_text else _NAMED_RANKS[:1]
            others = [rank for rank in named if rank <= text.reading.types[stop] and rank not in in_focus]
            strong_marks += [_word_mark(text, stop, rank, is_strong=True) for rank in in_focus]
            if index == findings.first_reading_step + stop:
                guides.append(_last_rank_guide(text, stop))
            other_marks += [_word_mark(text, stop, rank, is_strong=False) for rank in others]
        title = tr("Both axes logarithmic") if self._is_logarithmic else tr("Linear axes")
        return Plot(title, *self._axes(), traces, strong_marks + other_marks, guides=guides, bands=bands)

    def _axes(self) -> tuple[Axis, Axis]:
        """They are those of the finished plot from the start, so that it is seen to grow."""
        texts = [findings.text for findings in self._all_findings]
        last_rank = max(len(text.words) for text in texts)
        top_frequency = max(int(text.reading.whole.counts[0]) for text in texts)
        if self._is_logarithmic:
            lines = [findings.line for findings in self._all_findings if findings.line]
            top_frequency = max([top_frequency, *(int(exp(line.intercept.number)) for line in lines)])
            x = Axis(tr("rank r"), 0.9, last_rank * 1.3 + 1, logarithmic=True)
            y = Axis(tr("frequency f"), 0.8, top_frequency * 1.6 + 1, logarithmic=True)
        else:
            x = Axis(tr("rank r"), -last_rank * 0.02, last_rank * 1.02 + 1, whole=True)
            y = Axis(tr("frequency f"), 0, top_frequency * 1.05 + 1, whole=True)
        return x, y

    def _dots(self, text: CountedText, stop: int, colour: int) -> Trace:
        counts = text.reading.ranking(stop).counts
        tokens = trn("{count} token", "{count} tokens", text.reading.stops[stop])
        types = trn("{count} type", "{count} types", len(counts))
        label = f"{tokens}, {types}" if self._has_one_text else f"{text.name}: {tokens}, {types}"

        def point(place: int) -> tuple[str, Ref]:
            word, frequency = _word_so_far(text, stop, place + 1)
            return tr("{word}, rank {rank:,}", word=word, rank=place + 1), frequency

        return Trace(label, np.arange(1.0, len(counts) + 1), counts.astype(float), Style.DOTS, colour, point)

    def _lines(self, findings: Findings, colour: int, index: int) -> list[Trace]:
        """Several texts are held against the one law, so their ideal lines have the colours and the fits are grey."""
        text = findings.text
        line = findings.line
        if line is None:
            return []
        fit = text.reading.fit
        ranks = np.geomspace(1, len(text.words), _LINE_POINTS)
        traces = []
        if index >= self._last_reading_step:
            traces.append(self._ideal_line(text, ranks, colour))
        if index >= line.slope_step:
            label = tr("slope {slope}", slope=decimal_text(line.slope.number))
            frequencies = fit.frequencies(ranks, float(line.slope.number))
            fitted = Trace(label, ranks, frequencies, Style.DASHES, colour + 1, lambda _: (text.name, line.slope))
            traces.append(fitted if self._has_one_text else replace(fitted, style=Style.STIPPLE, colour=None))
        return traces

    def _ideal_line(self, text: CountedText, ranks: Floats, colour: int) -> Trace:
        """The lines of several texts are parallel. Only the longest is labelled, and each ends at the frequency 1."""
        frequencies = text.reading.fit.frequencies(ranks, slope=-1)
        if self._has_one_text:
            return Trace(tr("ideal: K / r"), ranks, frequencies, Style.STIPPLE, None)
        is_longest = len(text.words) == max(len(findings.text.words) for findings in self._all_findings)
        label = tr("ideal: K / r") if is_longest else ""
        return Trace(label, ranks[frequencies >= 1], frequencies[frequencies >= 1], Style.LINE, colour)


def _last_rank_guide(text: CountedText, stop: int) -> Guide:
    """There is a dot for each type, so the last one's rank is the number that the step counts."""
    types = text.reading.types[stop]
    label = tr("V = {count:,}: the last rank", count=types)
    return Guide(label, x=types, ref=text.types(stop))


def _mean_mark(text: CountedText, line: FittedLine) -> Mark:
    fit = text.reading.fit
    return Mark(exp(fit.x.mean()), exp(fit.y.mean()), tr("the mean of all dots"), line.mean_y, strong=True)


def _rare_words_band(text: CountedText) -> Band:
    """The logarithmic axis crowds most of the dots into its right end, and each dot pulls at the line alike."""
    label = tr("9 in 10 dots: they set the fit")
    return Band(label, max(len(text.words) * _HEAD_SHARE, 1), len(text.words), upright=True)


def _ranks_in_focus(findings: Findings, index: int) -> list[int]:
    """The present ranks of the words that the user has typed, and the rank that the step is about."""
    codes = findings.text.reading.ranking(findings.stop_at(index)).codes
    ranks = [int(place) + 1 for code in findings.text.sought for place in np.flatnonzero(codes == code)]
    if index in findings.rank_at_step:
        ranks.append(findings.rank_at_step[index])
    return list(dict.fromkeys(ranks))


def _word_so_far(text: CountedText, stop: int, rank: int) -> tuple[str, Ref]:
    """The word that has this rank at a stop, and its frequency up to there."""
    code = int(text.reading.ranking(stop).codes[rank - 1])
    return text.words[code], text.frequency(code, stop)


def _word_mark(text: CountedText, stop: int, rank: int, is_strong: bool) -> Mark:
    word, frequency = _word_so_far(text, stop, rank)
    label = f"{word}: r = {number_text(rank)}, f = {number_text(frequency.number)}" if is_strong else word
    return Mark(rank, float(frequency.number), label, frequency, is_strong)


def _product_tables(all_findings: Sequence[Findings]) -> Scene:
    """The f·r table of the text that a step is about."""
    has_one_text = len(all_findings) == 1
    tables = [
        _product_table(findings, tr("Rank and frequency") if has_one_text else findings.text.name)
        for findings in all_findings
    ]
    changes = [findings.first_table_step for findings in all_findings[1:]]
    return TablesScene("", "", lambda index: [tables[bisect_right(changes, index)]])


def _product_table(findings: Findings, title: str) -> Table:
    text = findings.text
    cells: dict[Entry, Ref] = {}
    for rank, product in findings.products.items():
        row = (text.word_at(rank),)
        cells[row, "f"] = text.frequency_at(rank)
        cells[row, "r"] = text.rank(rank)
        cells[row, "f·r"] = product
    return table_of(title, "", Role.EARLIER, cells)


def _spectrum(all_findings: Sequence[Findings]) -> Scene:
    layers = []
    for colour, findings in _coloured(all_findings):
        label = findings.text.name if len(all_findings) > 1 else ""
        layers.append(Layer.of(label, list(findings.spectrum.values()), _SERIES_ROLES[colour]))
    chart = Columns(tr("How many words occur n times"), list(all_findings[0].spectrum), layers, beside=True)
    return ColumnsScene("spectrum", mark("Spectrum"), lambda _: [chart])


def _growth(all_findings: Sequence[Findings], index: int) -> Plot:
    """The number of types against the number of tokens that have been read."""

    def point(text: CountedText, stop: int) -> tuple[str, Ref]:
        return tr("after {count:,} tokens", count=text.reading.stops[stop]), text.types(stop)

    most_tokens = max(findings.text.reading.stops[-1] for findings in all_findings)
    traces = []
    for colour, findings in _coloured(all_findings):
        text = findings.text
        reached = findings.stop_at(index) + 1
        tokens = np.array(text.reading.stops[:reached], float)
        types = np.array(text.reading.types[:reached], float)
        label = text.name if len(all_findings) > 1 else ""
        # The curves of two texts begin alike, so the dots let the shorter one show through the longer.
        traces.append(Trace(label, tokens, types, Style.LINE, colour, partial(point, text)))
        if findings.text.reading.stops[-1] < most_tokens:
            traces.append(Trace("", tokens, types, Style.DOTS, colour))
    most_types = max(len(findings.text.words) for findings in all_findings)
    x = Axis(tr("tokens read"), 0, most_tokens * 1.02 + 1, whole=True)
    y = Axis(tr("types V"), 0, most_types * 1.05 + 1, whole=True)
    if most_tokens > _UNLIKE_LENGTHS * min(findings.text.reading.stops[-1] for findings in all_findings):
        x = Axis(x.title, 0.9, most_tokens * 1.2, logarithmic=True)
        y = Axis(y.title, 0.9, most_types * 1.3, logarithmic=True)
    return Plot(tr("Growth of the vocabulary"), x, y, traces)


def concordance(tokens: Tokens, firsts: Ints, lasts: Ints, words: Sequence[str]) -> Scene:
    """A line of the text for each occurrence, with its first and its last token marked."""

    def quotation(number: int) -> Quotation:
        first = int(firsts[number])
        last = int(lasts[number])
        cuts = [first - _TOKENS_AROUND, first, first + 1]
        if last > first:
            cuts += [last, last + 1]
        cuts.append(last + 1 + _TOKENS_AROUND)
        return Quotation(str(tokens.line_of(first)), [tokens.text(start, end) for start, end in pairwise(cuts)])

    heading = tr("“{words}” in the text, by line: {count:,} ×", words=" ".join(words), count=len(firsts))
    return LinesScene("lines", mark("Lines"), heading, Lazy(len(firsts), quotation))
