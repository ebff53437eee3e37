"""The picture of language identification: a race between the languages, in which only the leader has a colour."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.language import mark, tr
from algorithms.ngrams.scenes.aside import WithAside
from algorithms.ngrams.scenes.sentence import ReadingScene, window_at
from algorithms.scenes.plots import Axis, Plot, PlotScene, Style, Trace
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from algorithms.steps.runs import Scene

_MOST_POINTS = 400
_REMEMBERED_GRAPHS = 64
_UNSTEADY_START = 3
"""The bits per symbol swing widely over this many first symbols, which therefore do not set the scale."""
_HEADROOM = 1.05
_PURPLE = 3
"""The place of the answer's colour among those of a plot."""


@dataclass(frozen=True, eq=False)
class RaceScene(Scene):
    """The bits per symbol that each language needs as a text is read. The symbols are numbered from 1."""

    languages: Sequence[str]
    bits: Floats
    """[language, position]"""
    ref: Callable[[str, int], Ref]
    """The bits of a language after i symbols."""
    leaders: Callable[[int], Sequence[str]]
    name = "standings"
    title = ""
    reveals_answers = True

    def read_at(self, index: int) -> int:
        """How many symbols have been read at a step. The steps after the last symbol stay there."""
        length: int = self.bits.shape[1]
        return min(index + 1, length)

    def standings(self, i: int) -> list[int]:
        """The numbers of the languages after i symbols, from the one that needs the fewest bits."""
        rows: list[int] = np.argsort(self.bits[:, i - 1], kind="stable").tolist()
        return rows

    def with_text(self, symbols: Sequence[str], order: int) -> Scene:
        """The text above the standings and a curve for each language."""
        graph = lru_cache(maxsize=_REMEMBERED_GRAPHS)(self._graph)
        curves = PlotScene.of_plot("", "", lambda index: graph(self.read_at(index)))
        charts = WithAside("", "", [(self, 1), (curves, 1.3)])
        return ReadingScene(
            "race", mark("Race"), lambda index: window_at(symbols, order, self.read_at(index) - 1), charts
        )

    def ceiling_at(self, i: int) -> float:
        """Where the scale of bits ends after i symbols. It has room for every language."""
        bits = self.bits[:, i - 1]
        return max(self._steady_ceiling, float(bits[np.isfinite(bits)].max(initial=0)) * _HEADROOM)

    @cached_property
    def _steady_ceiling(self) -> float:
        steady = self.bits[:, min(_UNSTEADY_START, self.bits.shape[1] - 1) :]
        return float(steady[np.isfinite(steady)].max(initial=1)) * _HEADROOM

    def _graph(self, i: int) -> Plot:
        positions = np.unique(np.linspace(0, i - 1, _MOST_POINTS).astype(int))
        leaders = self.leaders(i)
        # The leaders are drawn last, so that they lie on top.
        rows = sorted(range(len(self.languages)), key=lambda row: self.languages[row] in leaders)
        traces = [self._trace(row, positions, self.languages[row] in leaders) for row in rows]
        x = Axis(tr("symbols read"), 0.5, self.bits.shape[1] + 0.5, whole=True)
        return Plot(tr("The race: lower is better"), x, Axis("", 0, self.ceiling_at(i)), traces)

    def _trace(self, row: int, positions: Ints, is_leader: bool) -> Trace:
        language = self.languages[row]
        finite = positions[np.isfinite(self.bits[row, positions])]

        def point(place: int) -> tuple[str, Ref]:
            return shown(language), self.ref(language, int(finite[place]) + 1)

        if is_leader:
            return Trace(shown(language), finite + 1.0, self.bits[row, finite], Style.LINE, _PURPLE, point)
        style = Style.FAINT if len(finite) > 1 else Style.DOTS
        return Trace("", finite + 1.0, self.bits[row, finite], style, None, point)
