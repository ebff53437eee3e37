"""Many tests of a true null hypothesis: a square for each, and the p-values of the false alarms."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.counting.significance.scenes import ManyTestsScene
from algorithms.language import tr, trn
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.legend import Legend, LegendEntry, box_swatch
from gui.drawing.ticks import logarithmic_ticks
from gui.stages.chance.labels import HEADING_HEIGHT, LINE, Labels
from gui.stages.chance.marks import GROUND, PALE, SOLID
from gui.stages.stage import Stage
from gui.state.view import View

_MOST_SQUARES = 2000
_GRID_SHARE = 0.56
_GAP = 24
_LARGEST_SQUARE = 48
_DOT = 11
_PASSED = 0.22
"""The strength of the grey of a test that is not significant."""
_LOWEST_OWN_SQUARE = 5
"""False alarms whose squares would be lower than this are drawn as one bar."""
_SMALLEST_P = 1e-300
_NARROWEST_WITH_VALUES = 480


class ManyTestsStage(Stage[ManyTestsScene]):
    """A false alarm is solid. If the correction takes it back, it fades to an outline."""

    def __init__(self, scene: ManyTestsScene) -> None:
        super().__init__(scene)
        self._still_significant = set(scene.still_significant)

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        theme = ink.theme
        labels = Labels(ink, view, width, height)
        done = max(0, min(view.index - scene.first_test_step + 1, len(scene.p_values)))
        alarms = scene.significant[: bisect_right(scene.significant, done)]
        is_corrected = view.known(scene.corrected.quantity)
        entries = [
            LegendEntry(tr("not significant"), box_swatch(theme.tint(theme.muted, _PASSED))),
            LegendEntry(tr("false alarm"), box_swatch(theme.tint(theme.transition, SOLID))),
        ]
        if is_corrected:
            entries.append(
                LegendEntry(
                    tr("false alarm that the correction takes back"),
                    box_swatch(theme.tint(theme.transition, GROUND), theme.transition),
                )
            )
        legend = Legend(entries, width)
        legend.draw(ink, 2, height - legend.height)
        room = QRectF(2, HEADING_HEIGHT, width - 4, height - HEADING_HEIGHT - legend.height - 6)
        if width >= _NARROWEST_WITH_VALUES:
            values = room.adjusted(width * _GRID_SHARE + _GAP, 0, 0, 0)
            room.setWidth(width * _GRID_SHARE)
            self._draw_p_values(ink, view, labels, values, alarms)
        self._draw_grid(ink, view, labels, room, done, alarms)

    def _draw_alarm(self, ink: Ink, view: View, rect: QRectF, number: int) -> None:
        theme = ink.theme
        if number not in self._still_significant and view.known(self.scene.corrected.quantity):
            inner = rect.adjusted(0.8, 0.8, -0.8, -0.8)
            ink.box(inner, theme.tint(theme.transition, GROUND), theme.transition, 1.8, radius=0)
        else:
            ink.fill(rect, theme.tint(theme.transition, SOLID))

    def _draw_grid(self, ink: Ink, view: View, labels: Labels, room: QRectF, done: int, alarms: Sequence[int]) -> None:
        theme = ink.theme
        count = len(self.scene.p_values)
        drawn = min(count, _MOST_SQUARES)
        if drawn < count:
            labels.heading(tr("The first {shown:,} of {count:,} tests", shown=drawn, count=count), room=room.width())
        else:
            labels.heading(trn("{count} test", "{count} tests", count), room=room.width())
        across = min(drawn, math.ceil(math.sqrt(drawn * room.width() / room.height())))
        down = math.ceil(drawn / across)
        size = min(room.width() / across, room.height() / down, _LARGEST_SQUARE)
        grid = QRectF(room.left(), room.top(), size * across, size * down)

        def square(number: int) -> QRectF:
            row, column = divmod(number - 1, across)
            return QRectF(grid.left() + column * size, grid.top() + row * size, size, size)

        for last, colour in ((drawn, theme.panel), (min(done, drawn), theme.tint(theme.muted, _PASSED))):
            rows, rest = divmod(last, across)
            ink.fill(QRectF(grid.left(), grid.top(), grid.width(), rows * size), colour)
            ink.fill(QRectF(grid.left(), grid.top() + rows * size, rest * size, size), colour)
        seams = [QLineF(grid.topLeft(), grid.bottomLeft()).translated(column * size, 0) for column in range(1, across)]
        seams += [QLineF(grid.topLeft(), grid.topRight()).translated(0, row * size) for row in range(1, down)]
        ink.strokes(seams, theme.paper, 1)
        for number in alarms[: bisect_right(alarms, drawn)]:
            self._draw_alarm(ink, view, square(number).adjusted(0.5, 0.5, -0.5, -0.5), number)
        if 0 < done <= drawn and self.scene.p_value(done).quantity == view.current:
            ink.box(square(done), None, theme.text, 2, radius=1)

        def hit_at(point: QPointF) -> Hit | None:
            number = int((point.y() - grid.top()) / size) * across + int((point.x() - grid.left()) / size) + 1
            return Hit(grid, self.scene.p_value(number)) if number <= drawn else None

        ink.hit_cells(grid, hit_at)

    def _draw_p_values(self, ink: Ink, view: View, labels: Labels, room: QRectF, alarms: Sequence[int]) -> None:
        """The false alarms are stacked on a logarithmic axis. What lies left of a level is significant at it."""
        scene = self.scene
        theme = ink.theme
        labels.heading(tr("The p-values of the false alarms"), room.left())
        body = room.adjusted(0, LINE + 8, -4, -LINE - 4)
        smallest = min(float(scene.p_values.min()), float(scene.strict_level.number))
        low = math.log10(max(smallest, _SMALLEST_P)) - 0.6
        high = math.log10(max(float(scene.level.number), _SMALLEST_P)) + 0.25

        def x_of(p: float) -> float:
            return body.left() + body.width() * (math.log10(max(p, _SMALLEST_P)) - low) / (high - low)

        levels: list[Ref] = [ref for ref in (scene.level, scene.strict_level) if view.known(ref.quantity)]
        in_force = scene.strict_level if view.known(scene.corrected.quantity) else scene.level
        edge = ink.glide("level", x_of(float(in_force.number)))
        ink.fill(QRectF(body.topLeft(), QPointF(edge, body.bottom())), theme.tint(theme.transition, PALE))
        for ref in levels:
            x = x_of(float(ref.number))
            ink.strokes([QLineF(x, body.top() - 4, x, body.bottom())], theme.text, 1.4, dashed=ref is not in_force)
            labels.number(max(x, body.left() + 50), body.top() - 14, ref)
        ink.strokes([QLineF(body.bottomLeft(), body.bottomRight())], theme.muted)
        for value, text in logarithmic_ticks(low, high, most=max(2, int(body.width() / 70))):
            labels.note(x_of(value), body.bottom() + 12, text, Align.CENTRE)

        places = {number: x_of(float(scene.p_values[number - 1])) for number in scene.significant[:_MOST_SQUARES]}
        stacks: dict[int, list[int]] = defaultdict(list)
        for number, x in places.items():
            stacks[int(x // _DOT)].append(number)
        unit = min(_DOT, body.height() / max(map(len, stacks.values()), default=1))
        for numbers in stacks.values():
            left = places[numbers[0]] - _DOT
            so_far = numbers[: bisect_right(numbers, alarms[-1])] if alarms else []
            if so_far and unit < _LOWEST_OWN_SQUARE:
                self._draw_alarm(
                    ink, view, QRectF(left, body.bottom() - unit * len(so_far), _DOT - 1, unit * len(so_far)), so_far[0]
                )
                continue
            for level, number in enumerate(so_far, 1):
                rect = QRectF(left, body.bottom() - unit * level, _DOT - 1, unit - 1)
                self._draw_alarm(ink, view, rect, number)
                ink.hit(rect, scene.p_value(number))
