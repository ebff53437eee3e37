"""A row for each word: the fan of the words before it, and its share by occurrences and by different contexts."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainterPath

from algorithms.language import tr
from algorithms.ngrams.smoothing.scenes import ContextsScene, Fan, Tally
from algorithms.steps.quantities import shown
from gui.drawing.cells import draw_figure
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.drawing.shares import share_width
from gui.stages.stage import Stage
from gui.state.view import View

_GAP = 20
_PADDING = 6
_HEADER = 40
_TIGHT_LINE = 17
_ROOMY_LINE = 44
_FEWEST_LINES = 2
_MOST_LINES = 6
_WORD_SIZE = 17
_NUMBER_SIZE = 15
_LEAST_LINE_FOR_LARGE_TYPE = 22
_LEAST_WIDTH_FOR_LARGE_TYPE = 300
_LEAST_WIDTH_FOR_FANS = 560
_FAN_SHARE = 0.36
_WORD_SHARE = 0.2
_THICKEST_BAR = 26
_THICKEST_CURVE = 14
_SHORTEST_CURVE = 16
_UNUSED_TINT = 0.45


class ContextsStage(Stage[ContextsScene]):
    """A line is as thick as its count. All bars share a scale, and those that the method uses have the colour."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        fans = self.scene.fans(view.index)
        if not fans:
            note = tr("Nothing was counted in this context.")
            ink.text(width / 2, height / 2, note, colour=ink.theme.muted, align=Align.CENTRE, fit=width)
            return
        room = height - _HEADER - 2
        fitting = max(int(room / (_FEWEST_LINES * _TIGHT_LINE + _PADDING)), 1)
        while len(fans) > fitting:
            dropped = next(fan for fan in reversed(fans) if not fan.is_current)
            fans = [fan for fan in fans if fan is not dropped]
        has_fans = width >= _LEAST_WIDTH_FOR_FANS
        gutter = width * (_FAN_SHARE if has_fans else _WORD_SHARE)
        pitch = (width - gutter) / 2
        self._draw_headings(ink, gutter, pitch, has_fans)
        longest = max(float(tally.share.number) for fan in fans for tally in (fan.occurrences, fan.different))
        largest = max((float(count.number) for fan in fans for _, count in fan.predecessors), default=1)
        word_width = min(max(text_width(shown(fan.word), _WORD_SIZE, bold=True) for fan in fans), gutter * 0.4)
        top = float(_HEADER)
        for fan, row_height in zip(fans, _row_heights(fans, room), strict=True):
            row = QRectF(1, top, width - 3, row_height)
            if fan.is_current:
                ink.box(row, None, ink.theme.text, width=1.5)
            else:
                ink.strokes([QLineF(row.topLeft(), row.topRight())], ink.theme.line)
            inner = QRectF(_PADDING, top + _PADDING / 2, gutter - _PADDING, row_height - _PADDING)
            if has_fans:
                _draw_fan(ink, view, fan, inner.adjusted(0, 0, -word_width - _PADDING, 0), largest)
                inner.setLeft(gutter - word_width)
            _draw_word(ink, fan, inner)
            for place, tally in enumerate((fan.occurrences, fan.different)):
                cell = QRectF(gutter + place * pitch + _GAP, inner.top(), pitch - _GAP - 2 * _PADDING, inner.height())
                _draw_tally(ink, view, tally, cell, longest, is_used=bool(place) == self.scene.counts_contexts)
            top += row_height

    def _draw_headings(self, ink: Ink, gutter: float, pitch: float, has_fans: bool) -> None:
        if has_fans:
            ink.text(_PADDING, 11, tr("What comes before a word"), bold=True, fit=gutter)
        headings = [(tr("By occurrences"), tr("plain backoff")), (tr("By different contexts"), tr("Kneser-Ney"))]
        for place, (heading, method) in enumerate(headings):
            left = gutter + place * pitch + _GAP
            is_used = bool(place) == self.scene.counts_contexts
            ink.text(left, 11, heading, _NUMBER_SIZE, bold=True, fit=pitch - _GAP)
            note = tr("{method}: this model", method=method) if is_used else method
            if text_width(note, SMALLEST_TEXT) > pitch - _GAP:
                note = method
            ink.text(left, 29, note, colour=ink.theme.text if is_used else ink.theme.muted, fit=pitch - _GAP)


def _row_heights(fans: Sequence[Fan], room: float) -> list[float]:
    """Each row gets its least height, and the rest of the room goes to the words with many predecessors."""
    least = min(_FEWEST_LINES * _TIGHT_LINE + _PADDING, room / len(fans))
    wishes = [max(min(len(fan.predecessors), _MOST_LINES) - _FEWEST_LINES, 0) + 1 for fan in fans]
    spare = room - least * len(fans)
    return [least + spare * wish / sum(wishes) for wish in wishes]


def _draw_word(ink: Ink, fan: Fan, rect: QRectF) -> None:
    """The part of the context that is kept stands above the word."""
    y = rect.center().y()
    if fan.kept:
        y += _TIGHT_LINE / 2
        ink.text(rect.left(), y - _TIGHT_LINE - 1, shown(*fan.kept), colour=ink.theme.muted, fit=rect.width() + _GAP)
    ink.text(rect.left(), y, shown(fan.word), _WORD_SIZE, bold=True, fit=rect.width() + _GAP - 4)


def _draw_tally(ink: Ink, view: View, tally: Tally, cell: QRectF, longest: float, is_used: bool) -> None:
    """Write the count, its total and their quotient, above a bar that is as long as the quotient."""
    theme = ink.theme
    size = _NUMBER_SIZE if cell.width() >= _LEAST_WIDTH_FOR_LARGE_TYPE else SMALLEST_TEXT
    thickness = max(min(cell.height() - size * 1.5, _THICKEST_BAR), 4)
    top = cell.center().y() - (thickness + size * 1.5) / 2
    y = top + size * 0.7
    count_colour = theme.of(tally.count.quantity.symbol.role) if is_used else theme.muted
    colour = theme.of(tally.share.quantity.symbol.role) if is_used else theme.muted
    x = cell.left()
    x += draw_figure(ink, view, QPointF(x, y), tally.count, "", size, count_colour) + 5
    x += ink.text(x, y, "/", size, count_colour) + 5
    x += draw_figure(ink, view, QPointF(x, y), tally.total, "", size, count_colour) + 7
    bar = QRectF(cell.left(), top + size * 1.5, 1, thickness)
    ink.fill(bar, theme.muted)
    if not view.known(tally.count.quantity) or not view.known(tally.total.quantity):
        return
    draw_figure(ink, view, QPointF(x, y), tally.share, "= ", size, colour)
    share = float(tally.share.number) / (longest or 1) if view.known(tally.share.quantity) else 0
    bar.setWidth(cell.width() * ink.glide(tally.share.quantity, share))
    ink.fill(bar, colour if is_used else theme.tint(colour, _UNUSED_TINT))
    ink.hit(bar, tally.share)


def _draw_fan(ink: Ink, view: View, fan: Fan, rect: QRectF, largest: float) -> None:
    fitting = max(int(rect.height() / _TIGHT_LINE), 1)
    different = int(fan.different.count.number)
    listed = fan.predecessors
    if different > min(fitting, len(listed)):
        listed = listed[: fitting - 1]
    lines = len(listed) + (different > len(listed))
    pitch = min(rect.height() / max(lines, 1), _ROOMY_LINE)
    top = rect.center().y() - pitch * lines / 2
    tip = QPointF(rect.right(), rect.center().y())
    is_roomy = pitch >= _LEAST_LINE_FOR_LARGE_TYPE and rect.width() >= _LEAST_WIDTH_FOR_LARGE_TYPE
    size = _NUMBER_SIZE if is_roomy else SMALLEST_TEXT
    widths = [text_width(f"{view.text(count)}×{shown(word)}", size) + 16 for word, count in listed]
    start = rect.left() + min(max([rect.width() / 3, *widths]), rect.width() - _SHORTEST_CURVE)
    for line, (predecessor, count) in enumerate(listed):
        y = top + (line + 0.5) * pitch
        colour = ink.theme.of(count.quantity.symbol.role)
        used = draw_figure(ink, view, QPointF(rect.left() + 3, y), count, colour=colour) + 3
        used += ink.text(rect.left() + used, y, "×", colour=colour)
        ink.text(start - 5, y, shown(predecessor), size, align=Align.RIGHT, fit=start - rect.left() - used - 8)
        share = float(count.number) / largest if view.known(count.quantity) else 0
        ink.curve(_curve(QPointF(start, y), tip), ink.theme.tint(colour, 0.55), share_width(share, _THICKEST_CURVE))
    if different > len(listed):
        rest = tr("and {count:,} more", count=different - len(listed))
        ink.text(rect.left(), top + (lines - 0.5) * pitch, rest, colour=ink.theme.muted, fit=rect.width())


def _curve(start: QPointF, end: QPointF) -> QPainterPath:
    middle = (start.x() + end.x()) / 2
    path = QPainterPath(start)
    path.cubicTo(QPointF(middle, start.y()), QPointF(middle, end.y()), end)
    return path
