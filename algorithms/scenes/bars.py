"""Shortcuts for the two usual bar pictures with rows: scores, and numbers that may be negative."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from algorithms.display.formats import percent_text
from algorithms.language import mark
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.steps.expressions import Ref


@dataclass(frozen=True)
class Bar:
    """One score."""

    label: str
    ref: Ref
    share: float | None
    """The length of its bar, from 0 to 1, or None for a number without a bar."""

    @property
    def text(self) -> str | Decimal:
        """The score as a summary shows it."""
        if self.ref.quantity.symbol.percent:
            return percent_text(float(self.ref.number), 2)
        return self.ref.number


def scores_scene(
    groups: Callable[[], Sequence[tuple[str, Sequence[Bar]]]], name: str = "scores", title: str = mark("Scores")
) -> ColumnsScene:
    """Show groups of scores, each under its heading."""

    def charts(index: int) -> list[Columns]:
        return [_scores_chart(heading, bars) for heading, bars in groups()]

    return ColumnsScene(name, title, charts, reveals_answers=False)


def _scores_chart(heading: str, bars: Sequence[Bar]) -> Columns:
    lengths = np.array([np.nan if bar.share is None else min(bar.share, 1) for bar in bars])
    without_bar = [place for place, bar in enumerate(bars) if bar.share is None]
    layer = Layer("", lengths, lambda place: bars[place].ref, without_bar=without_bar)
    return Columns(heading, [bar.label for bar in bars], [layer], ceiling=1, horizontal=True)


class Row(NamedTuple):
    """A label, and a number for each column of `signed_bars_scene`."""

    label: str
    cells: Sequence[Ref | None]
    strong: bool = False
    """Whether it sums up the rows above it."""


def signed_bars_scene(
    name: str, title: str, columns: Sequence[str], rows: Callable[[int], Sequence[Row]], paired: bool = False
) -> ColumnsScene:
    """Show rows of numbers that may be negative, each with a bar. They appear as they are computed."""

    @lru_cache(maxsize=1)
    def charts(index: int) -> list[Columns]:
        ordered = sorted(rows(index), key=lambda row: row.strong)
        layers = [
            _signed_layer(heading, [row.cells[column] for row in ordered]) for column, heading in enumerate(columns)
        ]
        labels = [row.label for row in ordered]
        sums = sum(row.strong for row in ordered)
        return [Columns("", labels, layers, horizontal=True, signed=True, sums=sums, paired=paired)]

    return ColumnsScene(name, title, charts, reveals_answers=False)


def _signed_layer(heading: str, refs: Sequence[Ref | None]) -> Layer:
    """Infinite numbers stay infinite here, so that they do not stretch the scale that all layers share."""
    lengths = np.array([float(ref.number) if ref else np.nan for ref in refs])
    present = {place: ref for place, ref in enumerate(refs) if ref}
    return Layer(heading, lengths, present.__getitem__, role=None)
