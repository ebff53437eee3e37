"""Several stages in a row, of which the less important ones are left out where the room is narrow."""

from PySide6.QtCore import QLineF, QRectF

from algorithms.linear.scenes.panels import PanelsScene
from gui.drawing.ink import Ink
from gui.stages.side_by_side import SideBySideStage
from gui.stages.stage import magnification
from gui.state.view import View

_GAP = 24
_MAIN_CLAIM = 2
"""A panel of rank 0 grows so many times as fast as the others."""


def widths_of(least_widths: dict[int, float], ranks: dict[int, int], room: float) -> dict[int, float]:
    """Share out a room among the panels that fit into it.

    >>> widths_of({0: 300, 1: 100, 2: 300}, {0: 0, 1: 1, 2: 2}, room=564)
    {0: 420.0, 1: 120.0}
    """
    kept = dict(least_widths)
    while len(kept) > 1 and sum(kept.values()) + _GAP * (len(kept) - 1) > room:
        del kept[max(kept, key=ranks.__getitem__)]
    spare = room - _GAP * (len(kept) - 1) - sum(kept.values())
    claims = {place: width * (1 if ranks[place] else _MAIN_CLAIM) for place, width in kept.items()}
    return {place: width + spare * claims[place] / sum(claims.values()) for place, width in kept.items()}


class PanelsStage(SideBySideStage):
    """In practice, a panel that shows answers stays empty, so that the others keep their places."""

    scene: PanelsScene

    def paint(self, ink: Ink, view: View, rect: QRectF) -> None:
        self.scale = magnification(rect)
        height = rect.height() / self.scale
        parts = self.scene.parts
        least_widths = {place: width for place, (_, width) in enumerate(parts)}
        widths = widths_of(least_widths, dict(enumerate(self.scene.ranks)), rect.width() / self.scale)
        left = 0.0
        with ink.frame(rect, rect.x(), rect.y(), self.scale):
            for place, width in widths.items():
                if left:
                    ink.strokes([QLineF(left - _GAP / 2, 0, left - _GAP / 2, height)], ink.theme.raised)
                if not view.covers(self.parts[place].scene):
                    self.parts[place].paint(ink, view, QRectF(left, 0, width, height))
                left += width + _GAP
