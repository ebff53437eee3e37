"""The different words that come before a word, as a fan, above its two counts."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath

from algorithms.language import tr
from algorithms.ngrams.smoothing.scenes import ContextsScene, Fan
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from gui.drawing.cells import draw_figure
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.drawing.shares import share_width
from gui.stages.stage import Stage
from gui.state.view import View

_NARROWEST_CARD = 225
_GAP = 10
_PADDING = 10
_HEADER = 22
_TIGHT_ROW = 19
_ROOMY_ROW = 52
_LEAST_ROW_FOR_LARGE_TYPE = 24
_COUNT_HEIGHT = 34
_BAR_HEIGHT = 9
_WORD_SIZE = 15
_LEAST_WIDTH_FOR_LARGE_TYPE = 260
_THICKEST = 14
_SHORTEST_CURVE = 16


class ContextsStage(Stage[ContextsScene]):
    """A card for each word. A line is as thick as its count, and the bars of all cards share their scales."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        fans = self.scene.fans(view.index)
        if width < _NARROWEST_CARD * len(fans):
            fans = [fan for fan in fans if fan.is_current] or fans[:1]
        if not fans:
            note = tr("Nothing was counted in this context.")
            ink.text(width / 2, height / 2, note, colour=ink.theme.muted, align=Align.CENTRE, fit=width)
            return
        ink.text(0, _HEADER / 2, tr("What comes before a word"), bold=True, fit=width)
        pitch = width / len(fans)
        for place, fan in enumerate(fans):
            card = QRectF(place * pitch + 1, _HEADER + 1, pitch - _GAP, height - _HEADER - 3)
            ink.box(card, None, ink.theme.text if fan.is_current else ink.theme.line, 1.5 if fan.is_current else 1)
            inner = card.adjusted(_PADDING, 4, -_PADDING, -4)
            _draw_fan(ink, view, fan, inner.adjusted(0, 0, 0, -2 * _COUNT_HEIGHT), _largest_count(fans))
            self._draw_counts(ink, view, fan, inner, max(float(other.occurrences.number) for other in fans))

    def _draw_counts(self, ink: Ink, view: View, fan: Fan, card: QRectF, longest: float) -> None:
        """The count that the method backs off to has the colour, and the other is grey."""
        rows = [
            (tr("occurrences f"), fan.occurrences, not self.scene.counts_contexts),
            (tr("different contexts f*"), fan.different, self.scene.counts_contexts),
        ]
        for row, (label, ref, is_used) in enumerate(rows):
            top = card.bottom() - (2 - row) * _COUNT_HEIGHT
            colour = ink.theme.of(ref.quantity.symbol.role) if is_used else ink.theme.muted
            used = draw_figure(ink, view, QPointF(card.right(), top + 11), ref, "", _WORD_SIZE, colour, Align.RIGHT)
            ink.text(card.left(), top + 11, label, colour=colour, bold=is_used, fit=card.width() - used - 6)
            share = float(ref.number) / (longest or 1) if view.known(ref.quantity) else 0
            track = QRectF(card.left(), top + 23, card.width(), _BAR_HEIGHT)
            ink.bar(track, ink.glide(ref.quantity, share), colour if is_used else ink.theme.tint(colour, 0.5))
            ink.hit(track, ref)


def _largest_count(fans: Sequence[Fan]) -> float:
    return max((float(count.number) for fan in fans for _, count in fan.predecessors), default=1)


def _draw_fan(ink: Ink, view: View, fan: Fan, rect: QRectF, largest: float) -> None:
    """The part of the context that is kept stands above the word."""
    middle = rect.center().y()
    word_width = ink.text(rect.right(), middle, shown(fan.word), _WORD_SIZE, None, Align.RIGHT, True, rect.width() / 2)
    if fan.kept and rect.height() >= 3 * _TIGHT_ROW:
        kept = shown(*fan.kept)
        ink.text(rect.right(), middle - _TIGHT_ROW, kept, align=Align.RIGHT, fit=max(word_width, rect.width() / 3))
    fitting = int(rect.height() / _TIGHT_ROW)
    different = int(fan.different.number)
    if not fitting:
        return
    listed = fan.predecessors
    if different > min(fitting, len(listed)):
        listed = listed[: fitting - 1]
    rows = len(listed) + (different > len(listed))
    pitch = min(rect.height() / max(rows, 1), _ROOMY_ROW)
    top = rect.center().y() - pitch * rows / 2
    tip = QPointF(rect.right() - word_width - 6, rect.center().y())
    size = (
        _WORD_SIZE
        if pitch >= _LEAST_ROW_FOR_LARGE_TYPE and rect.width() >= _LEAST_WIDTH_FOR_LARGE_TYPE
        else SMALLEST_TEXT
    )
    widths = [_label_width(view, *predecessor, size) for predecessor in listed]
    start = rect.left() + min(max(widths, default=0), tip.x() - rect.left() - _SHORTEST_CURVE)
    for row, (predecessor, count) in enumerate(listed):
        y = top + (row + 0.5) * pitch
        used = draw_figure(ink, view, QPointF(rect.left(), y), count, colour=ink.theme.muted)
        used += ink.text(rect.left() + used, y, "×", colour=ink.theme.muted)
        ink.text(start - 5, y, shown(predecessor), size, align=Align.RIGHT, fit=start - rect.left() - used - 8)
        share = float(count.number) / largest if view.known(count.quantity) else 0
        colour = ink.theme.tint(ink.theme.of(count.quantity.symbol.role), 0.55)
        ink.curve(_curve(QPointF(start, y), tip), colour, share_width(share, _THICKEST))
    if different > len(listed):
        rest = tr("and {count:,} more", count=different - len(listed))
        ink.text(rect.left(), top + (rows - 0.5) * pitch, rest, colour=ink.theme.muted, fit=tip.x() - rect.left())


def _label_width(view: View, predecessor: str, count: Ref, size: int) -> float:
    return text_width(f"{view.text(count)}×{shown(predecessor)}", size) + 12


def _curve(start: QPointF, end: QPointF) -> QPainterPath:
    middle = (start.x() + end.x()) / 2
    path = QPainterPath(start)
    path.cubicTo(QPointF(middle, start.y()), QPointF(middle, end.y()), end)
    return path
