"""Two answers factor by factor: the user's, the best, and a bar for what the user's gains or loses there."""

import math

from PySide6.QtCore import QLineF, QRectF

from algorithms.display.typesetting import plain, quantity_line
from algorithms.language import tr
from algorithms.learning.rivals import RivalsScene
from algorithms.steps.expressions import Ref
from algorithms.steps.values import log_of
from gui.drawing.ink import Align, Ink
from gui.drawing.view import View
from gui.stages.stage import Stage

_HEAD, _ROW, _SHARED, _RATIO = 22, 34, 19, 92


class RivalsStage(Stage[RivalsScene]):
    def _size(self, ref: Ref) -> float:
        """Above 0 for a gain, and below for a loss."""
        return log_of(ref.number) if self.scene.even else float(ref.number)

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        theme, rows, half = ink.theme, self.scene.rows, (width - _RATIO - 8) / 2
        heads = (
            (tr("yours"), 6),
            (tr("best"), half + 6),
            (tr("ratio") if self.scene.even else tr("lead"), 2 * half + 6),
        )
        for text, x in heads:
            ink.text(x, _HEAD / 2, text, 12, theme.muted, bold=True, fit=min(half, _RATIO))
        heights = [_ROW if ref else _SHARED for _, ref in rows]
        self.down.fit(sum(heights), height - _HEAD)
        lit = view.current if any(ref and ref.quantity == view.current for _, ref in rows) else None
        lit = lit or (self.scene.worst.quantity if self.scene.worst and not view.current.arguments else None)
        for place, (_, ref) in enumerate(rows):
            if self.following and ref and ref.quantity == lit:
                self.down.reveal(sum(heights[:place]), sum(heights[: place + 1]))
        most = max((abs(size) for _, ref in rows if ref and math.isfinite(size := self._size(ref))), default=0) or 1
        y = _HEAD - self.down.offset
        for (pair, ref), own in zip(rows, heights, strict=True):
            rect, y = QRectF(1, y, width - 8, own - 2), y + own
            if rect.top() < _HEAD - 1 or rect.bottom() > height:
                continue
            if ref is None and pair.mine:
                text = f"{plain(quantity_line(pair.mine.quantity))} = {view.text(pair.mine)}"
                ink.text(half, rect.center().y(), text, 11, theme.muted, Align.CENTRE, fit=2 * half - 8)
                ink.hit(rect, pair.mine)
            elif ref:
                ink.box(rect, theme.panel, theme.text if ref.quantity == lit else None, 1.6)
                for side, x in ((pair.mine, 6), (pair.best, half + 6)):
                    self._factor(ink, view, side, QRectF(x, rect.top(), half - 8, rect.height()))
                if view.known(ref.quantity):
                    self._ratio(ink, view, ref, QRectF(2 * half + 6, rect.top(), _RATIO - 12, rect.height()), most)

    @staticmethod
    def _factor(ink: Ink, view: View, ref: Ref | None, rect: QRectF) -> None:
        if ref:
            name, colour = plain(quantity_line(ref.quantity)), ink.theme.of(ref.quantity.symbol.role)
            ink.text(rect.left(), rect.top() + 9, name, 11, colour, fit=rect.width())
            ink.text(rect.left(), rect.top() + 23, view.text(ref), 12, colour, bold=True, fit=rect.width())
            ink.hit(rect, ref)

    def _ratio(self, ink: Ink, view: View, ref: Ref, rect: QRectF, most: float) -> None:
        share, middle = max(-1.0, min(self._size(ref) / most, 1.0)), rect.center().x()
        colour = ink.theme.error if share < -1e-9 else ink.theme.emission
        ink.box(QRectF(middle, rect.top() + 5, share * rect.width() / 2, 8).normalized(), colour, radius=2)
        ink.strokes([QLineF(middle, rect.top() + 3, middle, rect.top() + 15)], ink.theme.muted)
        ink.text(middle, rect.top() + 23, view.text(ref), 12, colour, Align.CENTRE, True, rect.width())
        ink.hit(rect, ref)
