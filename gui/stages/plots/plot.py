"""The stage of plots: the first one large, and any others stacked beside it."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache, partial
from typing import NamedTuple, Self

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from algorithms.display.formats import decimal_text, percent_text
from algorithms.language import tr
from algorithms.scenes.plots import Ahead, Mark, Plot, PlotScene, Style, Trace
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.legend import Legend
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.drawing.viewport import DEEPEST_ZOOM
from gui.stages.plots.axes import ShownAxis, coordinates
from gui.stages.plots.end_labels import draw_end_labels, end_label_margin, is_named_line
from gui.stages.plots.guides import draw_bands, draw_guides, label_guides
from gui.stages.plots.marks import draw_cursor, draw_events, draw_marks, event_entries
from gui.stages.plots.plotter import (
    RIGHT_MARGIN,
    TICK_LINE,
    TITLE_LINE,
    Axes,
    Plotter,
    next_plotter,
)
from gui.stages.plots.ranges import fitted_y, x_range
from gui.stages.plots.traces import (
    PlacedTrace,
    has_points,
    legend_entries,
    place_trace,
    shapes_ahead,
    shapes_of,
    trace_until,
)
from gui.stages.plots.zooming import AxesStage
from gui.state.view import View

_GAP = 12
_TITLE = 22
_UNDER_LEGEND = 8
_FEWEST_WHOLE_NUMBERS = 2
"""An axis of whole numbers cannot be zoomed to a shorter stretch than this."""
_REMEMBERED_PLOTS = 8
_REMEMBERED_TRACES = 128
_POINT_REACH = 14
_CURVE_REACH = 30
"""How far from a point, and from a training's curve, the pointer may be."""


class _Pane(NamedTuple):
    """One plot of a stage, and the room for its axes."""

    plot: Plot
    room: QRectF
    x: ShownAxis
    has_end_labels: bool


class PlotStage(AxesStage[PlotScene]):
    """Its plots zoom and pan together. A y axis without given ends always fits the points that are in view."""

    def __init__(self, scene: PlotScene) -> None:
        super().__init__(scene)
        self.shows_alternative = False
        self.axes: list[Axes] = []
        """Where each plot was last drawn."""
        self._pointed: Mark | None = None
        """The point that the pointer was last near."""
        self._placed = lru_cache(maxsize=_REMEMBERED_TRACES)(place_trace)
        self._until = lru_cache(maxsize=_REMEMBERED_TRACES)(trace_until)
        self._x_range = lru_cache(maxsize=1)(x_range)
        self._fitted_y = lru_cache(maxsize=_REMEMBERED_PLOTS)(fitted_y)

    def take_over(self, old: Self) -> None:
        super().take_over(old)
        self.shows_alternative = old.shows_alternative

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        plots = self.scene.plots(view.index, view.watched)
        cursor = self.scene.cursor(view.index) if self.scene.cursor else None
        x = self._shown_x(plots, cursor)
        untitled_x = replace(x, axis=replace(x.axis, title=""))
        compact = self.scene.compact
        foot = TITLE_LINE if x.axis.title and not compact else 0
        panes = _column(len(plots), width, height) if compact else _panes(len(plots), width, height - foot)
        shown_plots = [plot.alternative if self.shows_alternative and plot.alternative else plot for plot in plots]
        margins = [self._label_margin(plot, rect) for plot, rect in zip(shown_plots, panes, strict=True)]
        self.axes = []
        for place, (plot, shown, rect) in enumerate(zip(plots, shown_plots, panes, strict=True)):
            other = plot.alternative if shown is plot else plot
            has_end_labels = margins[place] > 0
            draw_top = partial(self._draw_top, ink, rect, shown, other, x.axis.title, has_end_labels)
            wording = (_wording(shown), other.title if other else None, x.axis.title)
            top = self.kept.draw(ink, view, ("top", place), (rect, wording, has_end_labels), draw_top)
            # Plots that stand above each other end at the same place.
            margin = max(margin for margin, pane in zip(margins, panes, strict=True) if pane.left() == rect.left())
            room = rect.adjusted(0, top, 0, -TICK_LINE)
            room.setRight(rect.right() - max(margin, RIGHT_MARGIN))
            has_x_title = place in (0, len(plots) - 1) and not compact
            pane = _Pane(shown, room, x if has_x_title else untitled_x, has_end_labels)
            self.axes.append(self._draw_plot(ink, view, pane, cursor))
        self.focus = _focus(plots[0], self.axes[0], cursor)

    def _shown_x(self, plots: Sequence[Plot], cursor: int | None) -> ShownAxis:
        """Return the part of the shared x axis that is in view. It follows the cursor, or the marked point."""
        axis = replace(plots[0].x, title=plots[0].x.title or self.scene.x_title)
        low, high = self._x_range(tuple(plots))
        shortest = _FEWEST_WHOLE_NUMBERS / (high - low) if axis.whole else 0
        self.viewport.x.shortest = min(max(shortest, 1 / DEEPEST_ZOOM), 1)
        if cursor is not None and self.following:
            self.viewport.x.reveal((cursor - low) / (high - low))
        elif self.following and (mark := _leading_mark(plots[0])):
            self.viewport.x.reveal((float(coordinates(axis, mark.x)) - low) / (high - low))
        return ShownAxis(axis, *self.viewport.x.of(low, high))

    def _shown_y(self, plot: Plot, x: ShownAxis) -> ShownAxis:
        axis = plot.y
        if axis.low is None or axis.high is None:
            return self._fitted_y(plot, x)
        low, high = coordinates(axis, np.array([axis.low, axis.high])).tolist()
        if self.following and (mark := _leading_mark(plot)):
            self.viewport.y.reveal((float(coordinates(axis, mark.y)) - low) / (high - low))
        return ShownAxis(axis, *self.viewport.y.of(low, high))

    def _draw_top(
        self, ink: Ink, rect: QRectF, plot: Plot, other: Plot | None, x_title: str, has_end_labels: bool
    ) -> float:
        """Draw the title, and the legend of all that is not labelled directly. Return the height that they take."""
        self._draw_title(ink, rect, plot, other, x_title if self.scene.compact else "")
        listed = [trace for trace in self._named_traces(plot) if not (has_end_labels and is_named_line(trace))]
        legend = Legend([*legend_entries(listed, ink.theme), *event_entries(plot)], rect.width())
        legend.draw(ink, rect.left(), rect.top() + _TITLE)
        return _TITLE + legend.height + _UNDER_LEGEND

    def _draw_title(self, ink: Ink, rect: QRectF, plot: Plot, other: Plot | None, x_title: str) -> None:
        """Draw a plot's title, and the link to its `other` form. The `x_title` follows if there is room."""
        middle = rect.top() + _TITLE / 2
        room = rect.width()
        if other and not ink.still:
            link = tr("show: {title}", title=other.title)
            if text_width(link, SMALLEST_TEXT) + text_width(plot.title, SMALLEST_TEXT, bold=True) + _GAP > room:
                link = "⇄"
            used = ink.text(rect.right(), middle, link, SMALLEST_TEXT, ink.theme.earlier, Align.RIGHT)
            ink.hit(QRectF(rect.right() - used, rect.top(), used, _TITLE), action=self._switch, tip=other.title)
            room -= used + 8
        used = ink.text(rect.left(), middle, plot.title, SMALLEST_TEXT, bold=True, fit=room)
        by_x = " " + tr("by {axis}", axis=x_title)
        if x_title and used + text_width(by_x, SMALLEST_TEXT) <= room:
            ink.text(rect.left() + used, middle, by_x, SMALLEST_TEXT, ink.theme.muted)

    def _switch(self) -> None:
        self.shows_alternative = not self.shows_alternative

    def _draw_plot(self, ink: Ink, view: View, pane: _Pane, cursor: int | None) -> Axes:
        plot = pane.plot
        plotter = next_plotter(ink)
        axes = plotter.lay_out(pane.room, pane.x, self._shown_y(plot, pane.x), with_margin=True)
        draw_bands(ink, axes, plot.bands)
        draw_axes = partial(plotter.draw_axes, ink, axes, pane.room.left(), self.scene.compact)
        self.kept.draw(ink, view, ("axes", len(self.axes)), axes, draw_axes)
        ink.add_viewport(axes.body, self.viewport)
        draw_guides(ink, axes, plot.guides)
        draw_events(ink, axes, plot)
        traces = self._draw_traces(ink, view, plotter, axes, plot, cursor)
        ink.hit_cells(axes.body.adjusted(-6, -6, 6, 6), partial(self._hit_at, axes, traces))
        labels = draw_end_labels(ink, axes, traces) if pane.has_end_labels else []
        labels += label_guides(ink, axes, plot, traces, labels)
        draw_marks(ink, axes, [*self._pointed_marks(ink, view), *_gliding_marks(ink, plot)], labels)
        return axes

    def _named_traces(self, plot: Plot) -> Sequence[Trace]:
        """Return the traces whose names are written. The title of a compact plot names its only curve."""
        return [] if self.scene.compact and plot.title and len(plot.traces) == 1 else plot.traces

    def _label_margin(self, plot: Plot, rect: QRectF) -> float:
        lines = [trace for trace in self._named_traces(plot) if is_named_line(trace)]
        return end_label_margin(lines, rect.width(), rect.height() - _TITLE - TICK_LINE)

    def _draw_traces(
        self, ink: Ink, view: View, plotter: Plotter, axes: Axes, plot: Plot, cursor: int | None
    ) -> list[PlacedTrace]:
        """Draw the traces with the cursor on them, and return all that can be seen of them."""
        ahead = self.scene.ahead
        dotted = not self.scene.compact
        if cursor is None or ahead is Ahead.SHOWN or view.index == len(view.run) - 1:
            visible = [self._placed(trace, axes) for trace in plot.traces]
            shapes = shapes_of(visible, axes, ink.theme, dotted)
        else:
            visible = [self._placed(self._until(trace, cursor), axes) for trace in plot.traces]
            shapes = shapes_of(visible, axes, ink.theme, dotted)
            if ahead is Ahead.FAINT:
                visible = [self._placed(trace, axes) for trace in plot.traces]
                shapes = [*shapes_ahead(visible, cursor, axes, ink.theme), *shapes]
        plotter.draw_shapes(ink, axes, shapes)
        if cursor is not None:
            draw_cursor(ink, axes, plot, ink.glide(("cursor", plot.title), cursor))
        return visible

    def _pointed_marks(self, ink: Ink, view: View) -> list[Mark]:
        """Return a label with the name and the number of the point under the pointer, if there is one."""
        mark = self._pointed
        if mark is None or mark.ref is None or mark.ref.quantity != ink.hover:
            return []
        return [Mark(mark.x, mark.y, f"{mark.label}: {view.text(mark.ref)}", strong=True)]

    def _hit_at(self, axes: Axes, traces: Sequence[PlacedTrace], pointer: QPointF) -> Hit | None:
        self._pointed = None
        nearest = _nearest(traces, pointer)
        if nearest is None:
            return None
        trace, place = nearest
        x = float(trace.x[place])
        y = float(trace.y[place])
        if trace.point:
            name, ref = trace.point(place)
            self._pointed = Mark(x, y, name, ref)
            return Hit(axes.body, ref)
        assert trace.target is not None
        value = percent_text(y, 2) if axes.y.axis.percent else decimal_text(Decimal(y), 6)
        tip = f"{trace.label}, {self.scene.x_title} {int(x)}: {value}"
        return Hit(axes.body, Ref(trace.target(int(x))), tip=tip)


def _wording(plot: Plot) -> object:
    """Return all that a plot's title and legend depend on. Many plots are made anew at each step, but keep these."""
    looks = [
        (trace.label, trace.style, trace.colour, trace.palette, trace.target is None, has_points(trace))
        for trace in plot.traces
    ]
    return plot.title, looks, plot.events


def _leading_mark(plot: Plot) -> Mark | None:
    """Return the point that the step is about, if the plot marks one."""
    return next((mark for mark in plot.marks if mark.strong), None)


def _gliding_marks(ink: Ink, plot: Plot) -> list[Mark]:
    """Return the plot's marks. The leading one moves from where it was at the last step."""
    leading = _leading_mark(plot)
    if leading is None:
        return list(plot.marks)
    x = ink.glide(("mark", "x", plot.x.title, plot.x.logarithmic), leading.x)
    y = ink.glide(("mark", "y", plot.y.title, plot.y.logarithmic), leading.y)
    return [replace(mark, x=x, y=y) if mark is leading else mark for mark in plot.marks]


def _column(count: int, width: float, height: float) -> list[QRectF]:
    pitch = height / count
    return [QRectF(0, pitch * row, width, pitch) for row in range(count)]


def _panes(count: int, width: float, height: float) -> list[QRectF]:
    if count == 1:
        return [QRectF(0, 0, width, height)]
    half = (width - _GAP) / 2
    pitch = height / (count - 1)
    stacked = [QRectF(half + _GAP, pitch * row, half, pitch) for row in range(count - 1)]
    return [QRectF(0, 0, half, height), *stacked]


def _nearest(traces: Sequence[PlacedTrace], pointer: QPointF) -> tuple[Trace, int] | None:
    """Return the trace within reach of the pointer that answers to it, and the place of its nearest point."""
    nearest = None
    least = np.inf
    for trace, places, across, down in traces:
        if not len(places) or not (trace.point or trace.target):
            continue
        if trace.target:  # Along a curve, the x matters most.
            distances = np.hypot(across - pointer.x(), (down - pointer.y()) / 3)
            distances += 1 if trace.style is Style.FAINT else 0
        else:  # The data win over a line that was fitted to them.
            distances = np.hypot(across - pointer.x(), down - pointer.y())
            distances += 6 if trace.style in (Style.DASHES, Style.STIPPLE) else 0
        best = int(distances.argmin())
        reach = _CURVE_REACH if trace.target else _POINT_REACH
        if distances[best] <= reach and distances[best] < least:
            least = distances[best]
            nearest = trace, int(places[best])
    return nearest


def _focus(plot: Plot, axes: Axes, cursor: int | None) -> tuple[float, float]:
    """Return what the zoom keys should keep in view: the cursor, a named point, or else the middle."""
    body = axes.body
    points = [axes.point(mark.x, mark.y) for mark in plot.marks]
    if cursor is not None:
        points.insert(0, QPointF(axes.point(cursor, 0).x(), body.center().y()))
    point = next(filter(body.adjusted(-1, -1, 1, 1).contains, points), body.center())
    return (point.x() - body.left()) / body.width(), (body.bottom() - point.y()) / body.height()
