"""What is drawn over a plot's traces: named points, events, and the cursor."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.language import translate
from algorithms.scenes.plots import Mark, Plot, Style
from gui.drawing.ink import Align, Ink
from gui.drawing.legend import LegendEntry, Swatch
from gui.drawing.lettering import SMALLEST_TEXT, elided, text_width
from gui.stages.plots.plotter import Axes
from gui.stages.plots.traces import colour_of, height_at
from gui.state.theme import Theme

_LABEL_HEIGHT = 19
_TRIANGLE_WIDTH = 9
_CURRENT_RADIUS = 5.5


def draw_marks(ink: Ink, axes: Axes, marks: Sequence[Mark], labels: Sequence[QRectF]) -> None:
    """Draw the named points that are in view, clear of the other `labels`.

    One that finds no room for its label is left out, unless it is strong.
    """
    theme = ink.theme
    taken = list(labels)
    for mark in marks:
        point = axes.point(mark.x, mark.y)
        if not axes.body.adjusted(-2, -2, 2, 2).contains(point):
            continue
        size = SMALLEST_TEXT
        text = elided(mark.label, size, axes.body.width() * 0.7, mark.strong)
        rect = _free_place(point, text_width(text, size, mark.strong) + 8, axes.body, taken)
        if mark.strong:
            ink.circle(point, 5, border=theme.text, width=2)
        elif rect:
            ink.circle(point, 5, border=theme.muted)
        if rect:
            taken.append(rect)
            ink.box(rect, theme.paper, theme.text if mark.strong else None, radius=4)
            ink.text(rect.center().x(), rect.center().y(), text, size, theme.text, Align.CENTRE, bold=mark.strong)
            if mark.ref:
                ink.hit(rect, mark.ref)


def _free_place(point: QPointF, width: float, body: QRectF, taken: Sequence[QRectF]) -> QRectF | None:
    """Try the places around a point in turn, and return the first where a label covers no other."""
    room = body.adjusted(0, -6, 12, 0)
    for right, down in ((5, -25), (-5 - width, 6), (8, -10), (-5 - width, -25), (5, 6), (-8 - width, -10)):
        rect = QRectF(point.x() + right, point.y() + down, width, _LABEL_HEIGHT)
        if room.contains(rect) and not any(map(rect.intersects, taken)):
            return rect
    return None


def draw_cursor(ink: Ink, axes: Axes, plot: Plot, cursor: float) -> None:
    """Draw a line at the x of the current step, and a large dot where it meets each curve."""
    theme = ink.theme
    body = axes.body
    x = axes.point(cursor, 0).x()
    if not body.left() - 1 <= x <= body.right() + 1:
        return
    ink.strokes([QLineF(x, body.top(), x, body.bottom())], theme.muted, 0.8, dashed=True)
    for trace in reversed(plot.traces):
        height = height_at(trace, cursor)
        if trace.style is Style.FAINT or height is None:
            continue
        point = axes.point(cursor, height)
        if body.top() - 1 <= point.y() <= body.bottom() + 1:
            ink.circle(point, _CURRENT_RADIUS, colour_of(trace, theme), theme.paper, width=1.5)


def draw_events(ink: Ink, axes: Axes, plot: Plot) -> None:
    """Draw a thin line at each event, with a triangle at its foot."""
    body = axes.body
    kinds = _event_kinds(plot)
    for at, label in plot.events:
        x = axes.point(at, 0).x()
        if body.left() <= x <= body.right():
            kind = kinds.index(label)
            foot = QPointF(x, body.bottom() - 5)
            ink.strokes([QLineF(QPointF(x, body.top()), foot)], ink.theme.tint(_event_colour(kind, ink.theme), 0.4))
            _draw_triangle(kind, ink, foot)


def event_entries(plot: Plot) -> list[LegendEntry]:
    """Return an entry of the legend for each kind of event."""
    return [
        LegendEntry(translate(label), Swatch(_TRIANGLE_WIDTH, partial(_draw_triangle, kind)))
        for kind, label in enumerate(_event_kinds(plot))
    ]


def _event_kinds(plot: Plot) -> list[str]:
    return list(dict.fromkeys(label for _, label in plot.events))


def _event_colour(kind: int, theme: Theme) -> QColor:
    return theme.emission if kind % 2 == 0 else theme.transition


def _draw_triangle(kind: int, ink: Ink, centre: QPointF) -> None:
    """The first kind of event points up, and the second points down."""
    tip = -5 if kind % 2 == 0 else 5
    half = _TRIANGLE_WIDTH / 2
    corners = [QPointF(0, tip), QPointF(-half, -tip * 0.6), QPointF(half, -tip * 0.6)]
    ink.polygon([centre + corner for corner in corners], _event_colour(kind, ink.theme))
