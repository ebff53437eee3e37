"""Axes with the same scale, for pictures in which angles and distances mean something."""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any

from PySide6.QtCore import QLineF, QRectF

from algorithms.engines.arrays import Floats
from algorithms.language import language
from algorithms.scenes.plots import Axis
from gui.drawing.ink import Ink
from gui.drawing.lettering import text_width
from gui.drawing.ticks import TICK_SIZE, linear_ticks
from gui.drawing.viewport import Viewport
from gui.stages.plots.axes import ShownAxis
from gui.stages.plots.plotter import RIGHT_MARGIN, TICK_LINE, TITLE_LINE, Axes, Plotter
from gui.stages.plots.zooming import AxesStage
from gui.state.view import View

_LEAST_LEFT_MARGIN = 64
_AROUND_TICKS = 14


def body_in(room: QRectF, bounds: Floats) -> QRectF:
    """Return what is left of a room between the axes, whose labels are about as long as those of the bounds."""
    reach = float(abs(bounds).max()) or 1
    return room.adjusted(_left_margin(reach, language()), 6, -RIGHT_MARGIN, -TICK_LINE - TITLE_LINE - 2)


@lru_cache(maxsize=16)
def _left_margin(reach: float, _language: str) -> float:
    """The language decides how the numbers are written."""
    longest = max(text_width(tick.text, TICK_SIZE) for tick in linear_ticks(-reach, reach, most=4))
    return max(_LEAST_LEFT_MARGIN, TITLE_LINE + longest + _AROUND_TICKS)


def unit_length(body: QRectF, bounds: Floats) -> float:
    """Return the greatest length of one unit at which the bounds, [low high, axis], fit into a rectangle."""
    size = bounds[1] - bounds[0]
    return float(min(body.width() / size[0], body.height() / size[1]))


def lay_out_equal_axes(
    plotter: Plotter, body: QRectF, bounds: Floats, titles: Sequence[str], viewport: Viewport
) -> Axes:
    """Show the bounds in the middle of `body`, widened along one axis so that both have the same scale."""
    unit = unit_length(body, bounds)
    middle_x, middle_y = bounds.mean(axis=0).tolist()
    half_width = body.width() / unit / 2
    half_height = body.height() / unit / 2
    x = ShownAxis(Axis(titles[0]), *viewport.x.of(middle_x - half_width, middle_x + half_width))
    y = ShownAxis(Axis(titles[1]), *viewport.y.of(middle_y - half_height, middle_y + half_height))
    return plotter.lay_out(body, x, y)


def draw_equal_axes(
    ink: Ink, view: View, stage: AxesStage[Any], plotter: Plotter, axes: Axes, has_grid: bool = True
) -> None:
    """Draw the axes from the left edge of a stage, and let the user zoom and pan them."""
    stage.kept.draw(ink, view, "axes", axes, partial(_draw_with_origin, ink, plotter, axes, has_grid))
    ink.add_viewport(axes.body, stage.viewport)


def _draw_with_origin(ink: Ink, plotter: Plotter, axes: Axes, has_grid: bool) -> None:
    """The lines through the origin are stronger than the grid."""
    body = axes.body
    plotter.draw_axes(ink, axes, 0, has_grid=has_grid)
    origin = axes.point(0, 0)
    if body.left() < origin.x() < body.right():
        ink.strokes([QLineF(origin.x(), body.top(), origin.x(), body.bottom())], ink.theme.muted, 0.7)
    if body.top() < origin.y() < body.bottom():
        ink.strokes([QLineF(body.left(), origin.y(), body.right(), origin.y())], ink.theme.muted, 0.7)
