"""Other names for the plot, the table picture and the bar picture."""  # alias

from collections.abc import Callable, Sequence
from typing import cast

from algorithms.scenes import plots
from algorithms.scenes.bars import Bar, scores_scene
from algorithms.scenes.tables import HeatMap, TablesScene
from algorithms.steps.quantities import Quantity

__all__ = ["Bar", "BarsScene", "CurvesScene", "HeatMap", "HeatScene", "Plot", "Plots", "Series"]

BarsScene = scores_scene  # alias
Plots = plots.Plots  # alias


class Series(plots.Trace):  # alias
    def __new__(
        cls, label: str, x: Sequence[int], y: Sequence[float], target: Callable[[int], Quantity], faint: bool = False
    ) -> "Series":
        return cast(Series, plots.Trace.curve(label, x, y, target, faint))


class Plot(plots.Plot):  # alias
    def __new__(
        cls,
        title: str,
        series: Sequence[plots.Trace],
        percent: bool = False,
        alternative: plots.Plot | None = None,
        marks: Sequence[tuple[int, str]] = (),
    ) -> "Plot":
        return cast(Plot, plots.Plot.of_curves(title, series, percent, alternative, marks))


class CurvesScene(plots.PlotScene):  # alias
    def __new__(cls, x_title: str, plots: plots.Plots, cursor: Callable[[int], int]) -> "CurvesScene":
        return cast(CurvesScene, cls.of_curves(x_title, plots, cursor))


def HeatScene(  # alias
    name: str, title: str, maps: Callable[[int], Sequence[HeatMap]], paths: plots.PlotScene | None = None
) -> TablesScene:
    return TablesScene(name, title, maps, paths=paths)
