"""The stage of the bar picture. It shares out the room among the charts."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF

from algorithms.scenes.columns import Columns, ColumnsScene
from gui.drawing.ink import Ink
from gui.stages.bars.horizontal import ROOMY_ROW, TIGHT_ROW, HorizontalChart, frame_height, label_width
from gui.stages.bars.upright import UprightChart
from gui.stages.stage import Scroll, Stage
from gui.state.view import View

_GAP = 26
_GAP_BELOW = 8
_MOST_COUNTED_LABELS = 14
"""An upright chart gets more room the more labels it has, up to this many."""
_LARGEST_SCALE = 1.3
_ROOMY_LABEL = 120
_ROOMY_LAYER = 220


class BarsStage(Stage[ColumnsScene]):
    """Draws upright charts side by side, and horizontal ones in up to two stacks."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        charts = self.scene.charts(view.index)
        if any(chart.horizontal for chart in charts):
            self._draw_horizontal(ink, view, charts, width, height)
        else:
            self._draw_upright(ink, view, charts, width, height)

    def _draw_upright(self, ink: Ink, view: View, charts: Sequence[Columns], width: float, height: float) -> None:
        shares = [min(len(chart.labels), _MOST_COUNTED_LABELS) + 4 for chart in charts]
        unit = (width - 6 - _GAP * (len(charts) - 1)) / sum(shares)
        measured: list[UprightChart] = []
        left = 0.0
        for chart, share in zip(charts, shares, strict=True):
            room = QRectF(left, 0, unit * share, height - 4)
            scroll = Scroll(self.across.offset) if measured else self.across
            measured.append(UprightChart(chart, room, max(self.zoom, 1), scroll, ink.theme))
            left = room.right() + _GAP
        # Charts side by side are compared, so they stand on one line and are equally tall.
        bottom = min(upright.body.bottom() for upright in measured)
        top = max(upright.body.top() for upright in measured)
        if self.following:
            measured[0].reveal_current(view)
        for number, upright in enumerate(measured):
            upright.body.setTop(top)
            upright.body.setBottom(bottom)
            upright.draw(ink, view, number, self.kept)

    def _draw_horizontal(self, ink: Ink, view: View, charts: Sequence[Columns], width: float, height: float) -> None:
        """The last chart is on the right, and the others are stacked on the left."""
        stacks = [charts[:-1], charts[-1:]] if len(charts) > 1 else [charts]
        roomy_height = max(_height_of(stack, ROOMY_ROW) for stack in stacks)
        roomy_width = sum(2 * _ROOMY_LABEL + _ROOMY_LAYER * len(stack[0].layers) for stack in stacks)
        scale = max(1, min(height / roomy_height, width / roomy_width, _LARGEST_SCALE)) * self.zoom
        self.scale *= scale
        room = QRectF(0, 0, width / scale - 6, height / scale - 4)
        pitch = max(TIGHT_ROW, min(ROOMY_ROW, *(_pitch_for(stack, room.height()) for stack in stacks)))
        top = max(0, room.height() - max(_height_of(stack, pitch) for stack in stacks)) / 2
        stack_width = (room.width() - _GAP * (len(stacks) - 1)) / len(stacks)
        with ink.frame(scale=scale):
            for place, stack in enumerate(stacks):
                rect = QRectF(1 + place * (stack_width + _GAP), top, stack_width, room.height() - top)
                self._draw_stack(ink, view, stack, rect, pitch, scrolls=stack is stacks[-1])

    def _draw_stack(
        self, ink: Ink, view: View, charts: Sequence[Columns], rect: QRectF, pitch: float, scrolls: bool
    ) -> None:
        gutter = max(label_width(chart, rect.width()) for chart in charts)
        for place, chart in enumerate(charts):
            if place and rect.height() < frame_height(chart) + pitch:
                return
            across = self.across if scrolls else Scroll()
            down = self.down if scrolls else Scroll()
            horizontal = HorizontalChart(chart, rect, gutter, pitch, across, down)
            if self.following:
                horizontal.reveal_current(view)
            horizontal.draw(ink, view)
            rect = rect.adjusted(0, _height_of([chart], pitch), 0, 0)


def _height_of(stack: Sequence[Columns], pitch: float) -> float:
    return sum(frame_height(chart) + pitch * len(chart.labels) + _GAP_BELOW for chart in stack)


def _pitch_for(stack: Sequence[Columns], height: float) -> float:
    """Return the distance between rows at which a stack fills a height."""
    rows = sum(len(chart.labels) for chart in stack)
    return (height - _height_of(stack, pitch=0)) / max(rows, 1)
