"""Two means whose lines cannot be told apart, once more in a frame with an axis of its own."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.counting.results import Figure
from algorithms.language import tr
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, line_width, text_width
from gui.drawing.ticks import linear_ticks
from gui.stages.chance.labels import LINE, TEXT, Labels, equation
from gui.stages.chance.marks import GROUND, is_practising
from gui.state.view import View

_DISTINCT = 6
"""Lines that are this many pixels apart need no close-up."""
_LEAST_GAP = 1e-6
_LOWEST = 72
_HIGHEST = 120
_PADDING = 8


def draw_close_up(
    ink: Ink, view: View, labels: Labels, levels: Sequence[Figure], lines: Sequence[QRectF], room: QRectF
) -> bool:
    """Draw the close-up if it is needed and fits into the `room` above the `lines`, and tell whether it did."""
    if len(lines) != 2 or abs(lines[0].y() - lines[1].y()) >= _DISTINCT or is_practising(view):
        return False
    high, low = (float(ref.number) for _, ref in levels)
    if high - low < _LEAST_GAP * max(high, 1) or room.height() < _LOWEST:
        return False
    frame = QRectF(room)
    frame.setTop(max(room.top(), room.bottom() - _HIGHEST))
    gap = frame.adjusted(0, LINE + 6, -_PADDING, -LINE - 6)
    unit = gap.height() / (high - low)
    beyond = LINE / 2 / unit
    ticks = linear_ticks(low - beyond, high + beyond, most=max(2, int(frame.height() / LINE / 1.5)))
    gap.setLeft(frame.left() + max((text_width(text, SMALLEST_TEXT) for _, text in ticks), default=0) + 2 * _PADDING)
    if gap.width() < max(line_width(equation(view, ref), TEXT) for _, ref in levels) + _PADDING:
        return False
    theme = ink.theme
    source = QPointF(frame.center().x(), lines[0].y())
    ink.strokes([QLineF(source, QPointF(source.x() + side * LINE, frame.bottom())) for side in (-1, 1)], theme.muted)
    ink.box(frame, theme.paper, theme.muted, 1.4)
    ink.fill(gap, theme.tint(theme.path, GROUND))
    axis = [QLineF(gap.left(), frame.top() + 4, gap.left(), frame.bottom() - 4)]
    for value, text in ticks:
        y = gap.bottom() - (value - low) * unit
        axis.append(QLineF(gap.left() - 4, y, gap.left(), y))
        labels.note(gap.left() - 7, y, text, Align.RIGHT)
    ink.strokes(axis, theme.muted)
    for (word, ref), y, side in zip(levels, (gap.top(), gap.bottom()), (-1, 1), strict=True):
        ink.strokes([QLineF(gap.left(), y, gap.right(), y)], theme.text, 2, dashed=side > 0)
        labels.number(gap.left() + 6, y + side * 12, ref, word, align=Align.LEFT, room=gap.width() - 4)
    note = tr("the difference, magnified")
    labels.write(gap.center().x(), gap.center().y(), note, size=SMALLEST_TEXT, room=gap.width())
    labels.keep_free(frame)
    return True
