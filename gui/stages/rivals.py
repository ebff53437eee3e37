"""Two answers factor by factor: the user's, the best, and a bar for what the user's gains or loses there."""

import math

from PySide6.QtCore import QLineF, QRectF

from algorithms.display.typesetting import plain, quantity_line
from algorithms.language import tr
from algorithms.learning.rivals import RivalsScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity
from algorithms.steps.values import log_of
from gui.drawing.ink import Align, Ink
from gui.stages.stage import Stage
from gui.state.view import View

_HEADER = 22
_DIFFERING_ROW = 34
_SHARED_ROW = 19
_RATIO_WIDTH = 92


class RivalsStage(Stage[RivalsScene]):
    """A factor that both answers share gets a low, grey row."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        theme = ink.theme
        rows = self.scene.rows
        half = (width - _RATIO_WIDTH - 8) / 2
        headings = (tr("yours"), tr("best"), tr("ratio") if self.scene.even else tr("lead"))
        for column, heading in enumerate(headings):
            ink.text(column * half + 6, _HEADER / 2, heading, 12, theme.muted, bold=True, fit=min(half, _RATIO_WIDTH))
        heights = [_DIFFERING_ROW if ratio else _SHARED_ROW for _, ratio in rows]
        self.down.fit(sum(heights), height - _HEADER)
        lit = self._lit(view)
        for place, (_, ratio) in enumerate(rows):
            if self.following and ratio and ratio.quantity == lit:
                self.down.reveal(sum(heights[:place]), sum(heights[: place + 1]))
        lengths = [abs(self._bar_length(ratio)) for _, ratio in rows if ratio]
        longest = max(filter(math.isfinite, lengths), default=0) or 1
        y = _HEADER - self.down.offset
        for (pair, ratio), row_height in zip(rows, heights, strict=True):
            rect = QRectF(1, y, width - 8, row_height - 2)
            y += row_height
            if rect.top() < _HEADER - 1 or rect.bottom() > height:
                continue
            if ratio:
                ink.box(rect, theme.panel, theme.text if ratio.quantity == lit else None, width=1.6)
                for factor, x in ((pair.mine, 6), (pair.best, half + 6)):
                    if factor:
                        _draw_factor(ink, view, factor, QRectF(x, rect.top(), half - 8, rect.height()))
                if view.known(ratio.quantity):
                    cell = QRectF(2 * half + 6, rect.top(), _RATIO_WIDTH - 12, rect.height())
                    _draw_ratio(ink, view, ratio, cell, self._bar_length(ratio) / longest)
            elif pair.mine:
                text = f"{plain(quantity_line(pair.mine.quantity))} = {view.text(pair.mine)}"
                ink.text(half, rect.center().y(), text, 11, theme.muted, Align.CENTRE, fit=2 * half - 8)
                ink.hit(rect, pair.mine)

    def _lit(self, view: View) -> Quantity | None:
        """Return the ratio of the current step. At a step about the whole answer, return the worst one."""
        if any(ratio and ratio.quantity == view.current for _, ratio in self.scene.rows):
            return view.current
        if self.scene.worst and not view.current.arguments:
            return self.scene.worst.quantity
        return None

    def _bar_length(self, ratio: Ref) -> float:
        """Return more than 0 for a gain, and less for a loss. Ratios are drawn on a logarithmic scale."""
        return log_of(ratio.number) if self.scene.even else float(ratio.number)


def _draw_factor(ink: Ink, view: View, ref: Ref, rect: QRectF) -> None:
    colour = ink.theme.of(ref.quantity.symbol.role)
    ink.text(rect.left(), rect.top() + 9, plain(quantity_line(ref.quantity)), 11, colour, fit=rect.width())
    ink.text(rect.left(), rect.top() + 23, view.text(ref), 12, colour, bold=True, fit=rect.width())
    ink.hit(rect, ref)


def _draw_ratio(ink: Ink, view: View, ref: Ref, rect: QRectF, length: float) -> None:
    """`length` is that of its bar, from −1 to 1."""
    length = max(-1.0, min(length, 1.0))
    middle = rect.center().x()
    colour = ink.theme.error if length < -1e-9 else ink.theme.emission
    ink.box(QRectF(middle, rect.top() + 5, length * rect.width() / 2, 8).normalized(), colour, radius=2)
    ink.strokes([QLineF(middle, rect.top() + 3, middle, rect.top() + 15)], ink.theme.muted)
    ink.text(middle, rect.top() + 23, view.text(ref), 12, colour, Align.CENTRE, bold=True, fit=rect.width())
    ink.hit(rect, ref)
