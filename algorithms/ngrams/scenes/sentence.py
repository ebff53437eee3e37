"""The pictures of a sentence under a language model: the window that slides over it, and the product of its factors."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from algorithms.language import mark, tr
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.pictures import Strip, with_figures
from algorithms.scenes.tables import TablesScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import START
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Table


@dataclass(frozen=True, eq=False)
class ReadingScene(Scene):
    """A text under its window, above a picture of what the window shows."""

    name: str
    title: str
    strip: Callable[[int], Strip]
    body: Scene
    results: Sequence[Ref] = ()
    """What the whole text comes to. They stand beside it, from their steps on."""

    def tables_at(self, index: int) -> Sequence[Table]:
        return self.body.tables_at(index)


@dataclass(frozen=True, eq=False)
class ProductScene(Scene):
    """A sentence with each symbol's factor, and the product so far. The symbols are numbered from 1."""

    symbols: Sequence[str]
    factor: Callable[[int], Ref | None]
    """It gives None for a symbol that is left out."""
    prefix: Callable[[int], Ref]
    lowest_log: float
    """The natural logarithm of the smallest product that is not 0."""
    results: Sequence[Ref]
    name = "product"
    title = mark("Product")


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
    return ReadingScene("window", mark("Window"), strip, TablesScene("", "", tables))


def sentences_scene(bits: Sequence[Ref], sentence_count: int, cross_entropy: Ref, perplexity: Ref) -> Scene:
    """A bar with the bits per symbol for each of the first sentences, beside the figures of the whole text."""
    title = tr("Bits per symbol, by sentence")
    if len(bits) < sentence_count:
        title = tr("Bits per symbol in the first {count} sentences", count=len(bits))
    chart = Columns(title, [str(number) for number in range(1, len(bits) + 1)], [Layer.of("", bits)])
    bars = ColumnsScene("sentences", mark("Sentences"), lambda _: [chart])
    return with_figures(bars, [(tr("cross-entropy"), cross_entropy), (tr("perplexity"), perplexity)])
