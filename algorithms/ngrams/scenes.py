"""The pictures of language models. Those of smoothing are in `smoothing/scenes.py`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from algorithms.display.formats import number_text
from algorithms.engines.arrays import Floats
from algorithms.language import mark, tr
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.pictures import Areas, AreasScene, SideBySide, Strip, StripScene, Tile, with_figures
from algorithms.scenes.plots import Axis, Plot, PlotScene, Style, Trace
from algorithms.scenes.tables import TablesScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import START, Role, shown
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Table

_MOST_SLICES = 30
_SLICE_TOP = 0.1
_SLICE_HEIGHT = 0.9
_POINTER_WIDTH = 0.002
_POINTER_HEIGHT = 0.22
_COLOURED_LANGUAGES = 4
_MOST_POINTS = 400
_UNSTEADY_START = 3
"""The bits per symbol swing widely over this many first symbols, which therefore do not set the scale."""
_HEADROOM = 1.05
_PERPLEXITY_MARGIN = 1.25
_LOGARITHMIC_FROM = 4
"""The axis of perplexities is logarithmic if the highest is more than this many times the lowest."""


def window_at(
    symbols: Sequence[str], order: int, position: int, factor: Callable[[int], Ref | None] | None = None
) -> Strip:
    """A sentence after its start symbols, with the window on one position. `factor` is written under each position."""
    padded = [START] * order + list(symbols)
    if factor is None:
        return Strip(padded, order, order + position)
    return Strip(padded, order, order + position, lambda place: factor(place - order) if place >= order else None)


def window_scene(strip: Callable[[int], Strip], tables: Callable[[int], Sequence[Table]]) -> Scene:
    """The sliding window above the counts so far."""
    parts = [(StripScene(strip), 1.0), (TablesScene("", "", tables), 4.2)]
    return SideBySide("window", mark("Window"), parts, stacked=True)


def factors_scene(strip: Callable[[int], Strip], mass: Scene) -> Scene:
    """A sentence with its factors, above the distribution that the current factor is taken from."""
    return SideBySide("factors", mark("Factors"), [(StripScene(strip), 1), (mass, 2.9)], stacked=True)


def sentences_scene(bits: Sequence[Ref], sentence_count: int, cross_entropy: Ref, perplexity: Ref) -> Scene:
    """A bar with the bits per symbol for each of the first sentences, beside the figures of the whole text."""
    title = tr("Bits per symbol, by sentence")
    if len(bits) < sentence_count:
        title = tr("Bits per symbol in the first {count} sentences", count=len(bits))
    chart = Columns(title, [str(number) for number in range(1, len(bits) + 1)], [Layer.of("", bits)])
    bars = ColumnsScene("sentences", mark("Sentences"), lambda _: [chart])
    return with_figures(bars, [(tr("cross-entropy"), cross_entropy), (tr("perplexity"), perplexity)])


def draws_scene(strip: Callable[[int], Strip], slices: Callable[[int], Areas]) -> Scene:
    """The sentence so far, above the slices that its last symbol was drawn from."""
    parts = [(StripScene(strip), 1), (AreasScene("", "", slices), 1.3)]
    return SideBySide("draws", mark("Draws"), parts, stacked=True)


def slices_picture(
    context: Sequence[str], symbols: Sequence[str], widths: Floats, ref: Callable[[str], Ref], drawn: int, u: float
) -> Areas:
    """The line from 0 to 1 with the widest slices, the slice of rank `drawn`, and a pointer at u."""
    ranks = list(range(min(_MOST_SLICES, int(np.count_nonzero(widths)))))
    if len(ranks) <= drawn < len(symbols):
        ranks.append(drawn)
    lefts = widths.cumsum() - widths
    tiles = [Tile((0, _SLICE_TOP, 1, _SLICE_HEIGHT), strength=0)]
    for rank in ranks:
        box = (lefts[rank], _SLICE_TOP, widths[rank], _SLICE_HEIGHT)
        tile = Tile(box, ref(symbols[rank]), shown(symbols[rank]), Role.TRANSITION, strength=0.15)
        tiles.append(replace(tile, role=Role.EMISSION, strength=0.4) if rank == drawn else tile)
    pointer = (min(u, 1 - _POINTER_WIDTH), 0, _POINTER_WIDTH, _POINTER_HEIGHT)
    tiles.append(Tile(pointer, role=Role.PLAIN, strength=1))
    title = tr("What can follow “{context}”", context=shown(*context)) if context else tr("What can come")
    note = tr("From 0 to 1, each symbol has a slice as wide as its probability.")
    return Areas(title, tiles, columns=[(u, "u = " + number_text(u, ".3f"))], note=note)


@dataclass(frozen=True, eq=False)
class Race:
    """The bits per symbol that each language needs as a text is read. The symbols are numbered from 1."""

    languages: Sequence[str]
    ranking: Sequence[int]
    """The languages' numbers in the order of the finish."""
    bits: Floats
    """[language, position]"""
    ref: Callable[[str, int], Ref]
    """The bits of a language after i symbols."""
    leaders: Callable[[int], Sequence[str]]

    def scene(self, symbols: Sequence[str], order: int) -> Scene:
        """The text above a bar and a curve for each language. The steps after the last symbol stay there."""

        def read_at(index: int) -> int:
            return min(index + 1, len(symbols))

        strip = StripScene(lambda index: window_at(symbols, order, read_at(index) - 1))
        bars = ColumnsScene("", "", lambda index: [self._bars(read_at(index))])
        curves = PlotScene.of_plot("", "", lambda index: self._graph(read_at(index)))
        charts = SideBySide("", "", [(bars, 1.0), (curves, 1.0)])
        return SideBySide("race", mark("Race"), [(strip, 1), (charts, 5)], stacked=True)

    @property
    def _ceiling(self) -> float:
        steady = self.bits[:, min(_UNSTEADY_START, self.bits.shape[1] - 1) :]
        return float(steady[np.isfinite(steady)].max(initial=1)) * _HEADROOM

    def _bars(self, i: int) -> Columns:
        everyone = Layer.of("", [self.ref(language, i) for language in self.languages])
        leaders = self.leaders(i)
        leads = np.array([language in leaders for language in self.languages])
        behind = replace(everyone, heights=np.where(leads, np.nan, everyone.heights), role=Role.PLAIN, faint=True)
        ahead = replace(everyone, heights=np.where(leads, everyone.heights, np.nan))
        title = tr("Bits per symbol so far")
        return Columns(title, self.languages, [behind, ahead], named=True, ceiling=self._ceiling, spoilers=True)

    def _graph(self, i: int) -> Plot:
        positions = np.unique(np.linspace(0, i - 1, _MOST_POINTS).astype(int))
        traces = [self._trace(rank, positions) for rank in range(len(self.ranking))]
        x = Axis(tr("symbols read"), 0.5, self.bits.shape[1] + 0.5, whole=True)
        # The coloured curves are drawn last, so that they lie on top.
        traces = traces[_COLOURED_LANGUAGES:] + traces[:_COLOURED_LANGUAGES]
        return Plot(tr("The race: lower is better"), x, Axis("", 0, self._ceiling), traces)

    def _trace(self, rank: int, positions: np.ndarray) -> Trace:
        row = self.ranking[rank]
        language = self.languages[row]
        finite = positions[np.isfinite(self.bits[row, positions])]

        def point(place: int) -> tuple[str, Ref]:
            return language, self.ref(language, int(finite[place]) + 1)

        trace = Trace(language, finite + 1.0, self.bits[row, finite], Style.LINE, colour=rank, point=point)
        return trace if rank < _COLOURED_LANGUAGES else replace(trace, label="", style=Style.STIPPLE, colour=None)


@dataclass(frozen=True)
class PerplexityCurve:
    """One method of smoothing in a comparison."""

    title: str
    by_order: Mapping[int, Ref]
    """Its perplexities, without those that are infinite."""
    is_grey: bool


def perplexity_graph(curves: Sequence[PerplexityCurve], highest: int, is_known: Callable[[Ref], bool]) -> Plot:
    """The perplexities that are known so far, by order. The axes have room for all of them."""
    traces = []
    for place, curve in enumerate(reversed(curves)):
        colour = None if curve.is_grey else place
        dots = _trace_of(curve.title, curve.by_order, is_known, Style.DOTS, colour)
        line = replace(dots, style=Style.DASHES if place % 2 else Style.LINE, point=None)
        traces += [replace(dots, label=""), line]
    values = [float(ref.number) for curve in curves for ref in curve.by_order.values()]
    low = min(values, default=1)
    high = max(values, default=1)
    x = Axis(tr("order"), -0.1, highest + 0.1, whole=True)
    is_wide = high > _LOGARITHMIC_FROM * low
    y = Axis(tr("perplexity"), low / _PERPLEXITY_MARGIN, high * _PERPLEXITY_MARGIN, logarithmic=is_wide)
    return Plot(tr("Perplexity on held-out text; a curve stops where it is infinite"), x, y, traces)


def held_out_graph(means: Mapping[str, Mapping[int, Ref]], highest: int, is_known: Callable[[Ref], bool]) -> Plot:
    """The mean counts in the second text by the count in the first: the observed ones, and two predictions."""
    styles = (Style.DOTS, Style.DASHES, Style.LINE)
    traces = [
        _trace_of(title, by_count, is_known, styles[place], colour=place)
        for place, (title, by_count) in enumerate(means.items())
    ]
    top = max((float(ref.number) for by_count in means.values() for ref in by_count.values()), default=1)
    x = Axis(tr("count i in the first text"), -0.2, highest + 0.2, whole=True)
    return Plot(tr("Mean count in the second text"), x, Axis("", 0, _HEADROOM * top), traces[::-1])


def experiment_scene(table: Table, graph: Callable[[int], Plot]) -> Scene:
    """The table of the held-out experiment beside its graph."""
    parts = [(TablesScene("", "", lambda _: [table]), 1.15), (PlotScene.of_plot("", "", graph), 1)]
    return SideBySide("experiment", mark("Experiment"), parts)


def _trace_of(
    title: str, points: Mapping[int, Ref], is_known: Callable[[Ref], bool], style: Style, colour: int | None
) -> Trace:
    known = {x: ref for x, ref in points.items() if is_known(ref)}
    refs = list(known.values())
    y = np.array([float(ref.number) for ref in refs])
    return Trace(title, np.array(list(known), float), y, style, colour, point=lambda place: (title, refs[place]))
