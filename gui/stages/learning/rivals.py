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
from gui.stages.learning.shares import first_that_fits
from gui.stages.stage import Stage
from gui.state.view import View

_HEADER = 24
_DIFFERING_ROW = 40
_SHARED_ROW = 21
_ROOMY = 1.4
"""Rows are stretched by at most this factor."""
_RATIO_SHARE = 0.3
_PADDING = 6
_LINE = 17
_BAR_HEIGHT = 10
_YOURS = 2
"""The place among the colours of rivals that the user's answer has in the picture beside this one."""


class RivalsStage(Stage[RivalsScene]):
    """A factor that both answers share gets a low, grey row."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        theme = ink.theme
        rows = self.scene.rows
        width -= _PADDING
        ratio_width = width * _RATIO_SHARE
        half = (width - ratio_width) / 2
        self._draw_header(ink, half, ratio_width)
        heights: list[float] = [_DIFFERING_ROW if ratio else _SHARED_ROW for _, ratio in rows]
        stretch = max(1, min((height - _HEADER) / sum(heights), _ROOMY))
        heights = [row_height * stretch for row_height in heights]
        self.down.fit(sum(heights), height - _HEADER)
        lit = self._lit(view)
        for place, (_, ratio) in enumerate(rows):
            if self.following and ratio and ratio.quantity == lit:
                self.down.reveal(sum(heights[:place]), sum(heights[: place + 1]))
        lengths = [abs(self._bar_length(ratio)) for _, ratio in rows if ratio]
        longest = max(filter(math.isfinite, lengths), default=0) or 1
        y = _HEADER - self.down.offset
        for (pair, ratio), row_height in zip(rows, heights, strict=True):
            rect = QRectF(1, y, width - 2, row_height - 2)
            y += row_height
            if rect.top() < _HEADER - 1 or rect.bottom() > height:
                continue
            if ratio:
                ink.box(rect, theme.panel, theme.text if ratio.quantity == lit else None, width=1.6)
                for factor, x in ((pair.mine, _PADDING), (pair.best, half + _PADDING)):
                    if factor:
                        _draw_factor(ink, view, factor, QRectF(x, rect.top(), half - _PADDING, rect.height()))
                if view.known(ratio.quantity):
                    cell = QRectF(2 * half + _PADDING, rect.top(), ratio_width - 2 * _PADDING, rect.height())
                    _draw_ratio(ink, view, ratio, cell, self._bar_length(ratio) / longest)
            elif pair.mine:
                factor_text = f"{plain(quantity_line(pair.mine.quantity))} = {view.text(pair.mine)}"
                text = tr("both: {factor}", factor=factor_text)
                ink.text(_PADDING, rect.center().y(), text, colour=theme.muted, fit=width - 2 * _PADDING)
                ink.hit(rect, pair.mine)

    def _draw_header(self, ink: Ink, half: float, ratio_width: float) -> None:
        """The last heading says which way the bars point, if there is room for that."""
        colours = {tr("yours"): ink.theme.rival(_YOURS), tr("best"): ink.theme.path}
        for column, (heading, colour) in enumerate(colours.items()):
            x = column * half + _PADDING
            ink.text(x, _HEADER / 2, heading, colour=colour, bold=True, fit=half - _PADDING)
        headings = [tr("◂ loses · gains ▸"), tr("ratio") if self.scene.even else tr("lead")]
        heading = first_that_fits(headings, ratio_width, bold=True)
        ink.centred(QRectF(2 * half, 0, ratio_width, _HEADER), heading, bold=True)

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
    middle = rect.center().y()
    ink.text(rect.left(), middle - _LINE / 2, plain(quantity_line(ref.quantity)), colour=colour, fit=rect.width())
    ink.text(rect.left(), middle + _LINE / 2, view.text(ref), colour=colour, bold=True, fit=rect.width())
    ink.hit(rect, ref)


def _draw_ratio(ink: Ink, view: View, ref: Ref, rect: QRectF, length: float) -> None:
    """`length` is that of its bar, from −1 to 1."""
    length = max(-1.0, min(length, 1.0))
    centre = rect.center()
    colour = ink.theme.error if length < -1e-9 else ink.theme.text
    bar = QRectF(centre.x(), centre.y() - _BAR_HEIGHT - 3, length * rect.width() / 2, _BAR_HEIGHT).normalized()
    ink.box(bar, colour, radius=2)
    ink.strokes([QLineF(centre.x(), bar.top() - 2, centre.x(), bar.bottom() + 2)], ink.theme.muted)
    ink.text(centre.x(), centre.y() + _LINE / 2, view.text(ref), 13, colour, Align.CENTRE, bold=True, fit=rect.width())
    ink.hit(rect, ref)
