"""Scores as groups of bars: the last group on the right, the others on the left."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF

from algorithms.scenes.charts import Bar, BarsScene
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.drawing.view import View
from gui.stages.stage import Stage

_GAP, _TITLE, _ROW, _TIGHT_ROW, _VALUE = 34, 30, 44, 20, 78
Group = tuple[str, Sequence[Bar]]


class BarsStage(Stage[BarsScene]):
    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        groups = self.scene.groups()
        sides = [groups[:-1], groups[-1:]] if len(groups) > 1 else [groups]
        own = min((width - _GAP * (len(sides) - 1)) / len(sides), 520) - 2
        pitch = min((height - 8 - (_TITLE + 8) * len(side)) / sum(len(bars) for _, bars in side) for side in sides)
        pitch = max(_TIGHT_ROW, min(pitch, _ROW))
        for place, side in enumerate(sides):
            with ink.frame(x=1 + place * (own + _GAP)):
                self._side(ink, view, side, own, pitch)

    def _side(self, ink: Ink, view: View, groups: Sequence[Group], width: float, pitch: float) -> None:
        theme, y = ink.theme, 0.0
        gutter = min(max(text_width(bar.label, 13) for _, bars in groups for bar in bars), width * 0.42) + 18
        for title, bars in groups:
            ink.text(0, y + _TITLE / 2, title, 14, bold=True, fit=width)
            y += _TITLE
            for bar in bars:
                rect, quantity = QRectF(0, y + 1, width, pitch - 2), bar.ref.quantity
                if quantity in (view.current, ink.hover):
                    ink.box(rect, theme.panel, theme.text if quantity == view.current else theme.earlier)
                ink.hit(rect, bar.ref)
                middle = rect.center().y()
                ink.text(7, middle, bar.label, 13, fit=gutter - 12)
                if bar.share is not None:
                    ink.bar(QRectF(gutter, middle - 6, width - gutter - _VALUE - 8, 12), bar.share, theme.earlier)
                text = view.text(bar.ref)
                ink.text(
                    width - 7,
                    middle,
                    text,
                    13,
                    None,
                    Align.RIGHT,
                    True,
                    _VALUE if bar.share is not None else width - gutter,
                )
                y += pitch
            y += 8
