"""Other names for the plot, the table picture and the bar picture."""  # alias

from collections.abc import Callable, Sequence

from algorithms.scenes import plots
from algorithms.scenes.bars import Bar, scores_scene
from algorithms.scenes.tables import HeatMap, TablesScene
from algorithms.steps.quantities import Quantity

__all__ = ["Bar", "BarsScene", "CurvesScene", "HeatMap", "HeatScene", "Plot", "Plots", "Series"]

BarsScene = scores_scene  # alias
Plots = plots.Plots  # alias


class Series(plots.Trace):  # alias
    def __init__(
        self, label: str, x: Sequence[int], y: Sequence[float], target: Callable[[int], Quantity], faint: bool = False
    ) -> None:
        vars(self).update(vars(plots.Trace.curve(label, x, y, target, faint)))

    def __new__(cls, *arguments: object, **named: object) -> "Series":
        return plots.Trace.curve(*arguments, **named)  # type: ignore[arg-type, return-value]


class Plot(plots.Plot):  # alias
    def __init__(
        self,
        title: str,
        series: Sequence[plots.Trace],
        percent: bool = False,
        alternative: plots.Plot | None = None,
        marks: Sequence[tuple[int, str]] = (),
    ) -> None:
        vars(self).update(vars(plots.Plot.of_curves(title, series, percent, alternative, marks)))


class CurvesScene(plots.PlotScene):  # alias
    def __init__(self, x_title: str, plots: plots.Plots, cursor: Callable[[int], int]) -> None:
        vars(self).update(vars(self.of_curves(x_title, plots, cursor)))


def HeatScene(  # alias
    name: str, title: str, maps: Callable[[int], Sequence[HeatMap]], paths: plots.PlotScene | None = None
) -> TablesScene:
    return TablesScene(name, title, maps, paths=paths)
