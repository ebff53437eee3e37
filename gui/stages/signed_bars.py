"""Rows of numbers with bars to either side of zero. Rows that sum up the others stay in view at the foot."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QRectF

from algorithms.linear.scenes import Row, SignedBarsScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.drawing.view import View
from gui.stages.stage import Stage

_HEADER, _TIGHT, _ROOMY, _VALUE, _NARROWEST, _WIDEST = 26, 22, 38, 72, 150, 380


class SignedBarsStage(Stage[SignedBarsScene]):
    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        natural = _HEADER + 14 + _ROOMY * len(self.scene.rows(view.index))
        scale = max(1, min(height / natural, width / (120 + 220 * len(self.scene.columns)), 1.3)) * self.zoom
        self.scale *= scale
        with ink.frame(y=max(0, height - natural * scale) / 2, scale=scale):
            self._draw(ink, view, width / scale - 6, height / scale - 6)

    def _draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene, rows, theme = self.scene, self.scene.rows(view.index), ink.theme
        plain, strong = [row for row in rows if not row.strong], [row for row in rows if row.strong]
        gutter = min(max((text_width(row.label, 14, row.strong) for row in rows), default=0), width * 0.3) + 16
        pitch = max(_TIGHT, min((height - _HEADER - 8) / max(len(rows), 1), _ROOMY))
        fitting = max(1, int((height - _HEADER - 8 + 0.01) / pitch) - len(strong))
        across = max(1, min(int((width - gutter) / _NARROWEST), len(scene.columns)))
        wide = min((width - gutter) / across, _WIDEST)
        self.down.fit(pitch * len(plain), pitch * fitting)
        self.across.fit(wide * len(scene.columns), wide * across)
        for place, row in enumerate(rows) if self.following else ():
            for column in (n for n, ref in enumerate(row.cells) if ref and ref.quantity == view.current):
                self.across.reveal(column * wide, (column + 1) * wide)
                self.down.reveal(place * pitch, (place + 1) * pitch) if not row.strong else None
        columns = range(len(scene.columns))[round(self.across.offset / wide) :][:across]
        left, y = (width - gutter - wide * across) / 2 + gutter, float(_HEADER)
        for place, column in enumerate(columns):
            ink.text(
                left + (place + 0.5) * wide, _HEADER / 2, scene.columns[column], 14, None, Align.CENTRE, True, wide - 8
            )
        limits = _limits(plain)
        for row in (*plain[round(self.down.offset / pitch) :][:fitting], *strong):
            if strong and row is strong[0]:
                ink.strokes([QLineF(left - gutter, y + 4, left + wide * across, y + 4)], theme.muted)
                y += 8
            label = shown(row.label)
            ink.text(left - 10, y + pitch / 2, label, 14, None, Align.RIGHT, row.strong, gutter - 12)
            for place, column in enumerate(columns):
                if ref := row.cells[column]:
                    rect = QRectF(left + place * wide + 2, y + 1, wide - 4, pitch - 2)
                    self._cell(ink, view, rect, ref, _limits([row]) if row.strong else limits)
                    if scene.paired and column and (other := row.cells[0]):
                        x = _along(rect, float(other.number), limits)
                        ink.strokes([QLineF(x, rect.top() + 1, x, rect.bottom() - 1)], theme.transition, 2)
            y += pitch

    def _cell(self, ink: Ink, view: View, rect: QRectF, ref: Ref, limits: tuple[float, float]) -> None:
        theme, quantity, value = ink.theme, ref.quantity, float(ref.number)
        current, lit = quantity == view.current, quantity in view.sources or quantity == ink.hover
        ink.box(rect, theme.panel, theme.text if current else theme.earlier if lit else None, 2 if current else 1, 4)
        ink.hit(rect, ref)
        if current or view.known(quantity):
            limits = (0, 1) if quantity.symbol.probability else limits
            zero, end = _along(rect, 0, limits), _along(rect, max(limits[0], min(value, limits[1])), limits)
            colour = theme.error if value < 0 else theme.of(quantity.symbol.role)
            bar = QRectF(
                min(zero, end), rect.center().y() - rect.height() * 0.26, abs(end - zero), rect.height() * 0.52
            )
            ink.box(bar, theme.tint(colour, 0.7), radius=2)
            ink.strokes([QLineF(zero, rect.top() + 2, zero, rect.bottom() - 2)], theme.muted)
            ink.text(rect.right() - 6, rect.center().y(), view.text(ref), 13, None, Align.RIGHT, current, _VALUE - 8)


def _limits(rows: Sequence[Row]) -> tuple[float, float]:
    values = [0, *(float(ref.number) for row in rows for ref in row.cells if ref and ref.number.is_finite())]
    return min(values), max(values)


def _along(rect: QRectF, value: float, limits: tuple[float, float]) -> float:
    return rect.left() + 7 + (rect.width() - _VALUE - 10) * (value - limits[0]) / (limits[1] - limits[0] or 1)
