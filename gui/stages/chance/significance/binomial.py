"""The bars of a binomial distribution, with its mean and spread, an observed tail and a rejection region."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.counting.significance.binomial import LEFT
from algorithms.counting.significance.scenes import BinomialScene
from algorithms.display.formats import number_text
from algorithms.language import tr
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.drawing.ticks import Tick, linear_ticks
from gui.stages.bars.bar import most_ticks
from gui.stages.chance.labels import HEADING_HEIGHT, LINE, Labels
from gui.stages.chance.marks import SOLID, has_focus, is_practising, outline, pending
from gui.stages.chance.significance.columns import Columns
from gui.stages.chance.significance.findings import Findings
from gui.stages.chance.significance.signs import draw_tally
from gui.stages.stage import Stage
from gui.state.view import View

_ABOVE_BARS = 50
_FOOT = 3 * LINE + 12
_THINNEST_BAR = 1.5
_NARROWEST_NUMBERED = 44
_ROUND_NUMBERS = [factor * 10**power for power in range(10) for factor in (1, 2, 5)]


class BinomialStage(Stage[BinomialScene]):
    """A bar with a step of its own is an outline until then. The bars that make up the p-value are purple."""

    def __init__(self, scene: BinomialScene) -> None:
        super().__init__(scene)
        self._values = scene.terms.values
        self._heights: list[float] = np.exp(scene.terms.logs).tolist()
        self._refs = [scene.terms.b(r) for r in self._values]
        self._peak = max(self._heights) or 1

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        labels = Labels(ink, view, width, height)
        top = HEADING_HEIGHT + min(_ABOVE_BARS, height / 8)
        ticks = linear_ticks(0, self._peak, most=most_ticks(height - top - _FOOT))
        left = max(text_width(tick.text, SMALLEST_TEXT) for tick in ticks) + 10
        columns = Columns(self._values, QRectF(left, top, width - left - 6, height - top - _FOOT))
        binomial = self.scene.binomial
        if not view.known(binomial.trials.quantity) or not view.known(binomial.chance.quantity):
            self._draw_waiting(ink, view, labels, QRectF(4, top, width - 8, height - top - LINE))
            return
        findings = Findings(self.scene, ink, view, labels, columns)
        findings.draw_grounds()
        shown_ticks = ticks[:1] if is_practising(view) else ticks
        self.kept.draw(ink, view, "axis", columns.body, partial(self._draw_axis, ink, shown_ticks, columns.body))
        ink.hit_cells(columns.body.adjusted(0, 0, 0, LINE + 6), lambda point: self._hit_at(view, columns, point))
        bars = self._draw_bars(ink, view, columns)
        labels.part(self.kept, "values", columns.body, partial(self._write_values, columns))
        findings.draw()
        self._write_numbers(ink, view, labels, bars, columns)

    def _draw_waiting(self, ink: Ink, view: View, labels: Labels, room: QRectF) -> None:
        """Until n and p are known, there is no distribution. A sign test shows what it has counted so far."""
        if self.scene.tally:
            labels.heading(tr("Could a fair coin give this?"))
            draw_tally(ink, view, labels, self.scene.tally, room)
            return
        labels.heading(tr("What chance alone would give"))
        ink.strokes([QLineF(room.bottomLeft(), room.bottomRight())], ink.theme.muted)
        labels.number(room.center().x(), room.center().y(), self.scene.binomial.chance)

    def _draw_axis(self, ink: Ink, ticks: Sequence[Tick], body: QRectF) -> None:
        for value, text in ticks:
            y = body.bottom() - body.height() * value / self._peak
            ink.strokes([QLineF(body.left(), y, body.right(), y)], ink.theme.raised if value else ink.theme.muted)
            ink.text(body.left() - 6, y, text, SMALLEST_TEXT, ink.theme.muted, Align.RIGHT)

    def _is_known(self, view: View, place: int) -> bool:
        """In practice, a bar without a step is left out, since it could be the mirror image of an answer."""
        if self._values[place] in self.scene.stepped:
            return view.known(self._refs[place].quantity)
        return not is_practising(view)

    def _colour(self, ink: Ink, view: View, r: int) -> QColor:
        """A term of the tail is purple from its own step on, and the rest from the tail's."""
        theme = ink.theme
        observation = self.scene.observation
        if observation is None:
            return theme.tint(theme.earlier, SOLID)
        if self.scene.counts_for_p_value(r):
            is_observed_side = r <= observation.successes if observation.side == LEFT else r >= observation.successes
            total = observation.tail if is_observed_side else observation.p_value
            if r in self.scene.stepped or total is None or view.known(total.quantity):
                return theme.tint(theme.path, SOLID)
        return theme.tint(theme.earlier, 0.45)

    def _draw_bars(self, ink: Ink, view: View, columns: Columns) -> dict[int, QRectF]:
        """Draw the bars, and return those that are known."""
        bars = {}
        room = columns.body
        for place, r in enumerate(self._values):
            length = max(
                room.height() * self._heights[place] / self._peak, _THINNEST_BAR if self._heights[place] else 0
            )
            bar = QRectF(columns.x(r) - columns.bar_width / 2, room.bottom() - length, columns.bar_width, length)
            is_known = self._is_known(view, place)
            grown = 1.0
            if r in self.scene.stepped:
                grown = ink.glide(("grown", r), 1.0 if is_known else 0.0)
            if grown < 1 and not is_practising(view):
                pending(ink, bar)
            if is_known:
                ink.fill(bar.adjusted(0, length * (1 - grown), 0, 0), self._colour(ink, view, r))
                if has_focus(ink, view, self._refs[place]):
                    outline(ink, view, bar.adjusted(-1, -1, 1, 1), self._refs[place])
                bars[place] = bar
        return bars

    def _write_numbers(self, ink: Ink, view: View, labels: Labels, bars: dict[int, QRectF], columns: Columns) -> None:
        """A bar that has the focus gets its number. Where the columns are wide, all bars that have a step do."""
        for place, bar in bars.items():
            if has_focus(ink, view, self._refs[place]):
                if columns.pitch >= _NARROWEST_NUMBERED:
                    labels.number(bar.center().x(), bar.top() - 12, self._refs[place], named=False)
                    continue
                # The label reaches out to the side on which the bars are lower.
                align = Align.RIGHT if self._values[place] < self.scene.binomial.mode else Align.LEFT
                x = bar.left() + bar.width() * align.value
                labels.number(x, bar.top() - 12, self._refs[place], align=align, ground=True)
        for place, bar in bars.items():
            if columns.pitch >= _NARROWEST_NUMBERED and self._values[place] in self.scene.stepped:
                ref = self._refs[place]
                labels.number(
                    bar.center().x(), bar.top() - 12, ref, named=False, size=SMALLEST_TEXT, room=columns.pitch
                )

    def _write_values(self, columns: Columns, labels: Labels) -> None:
        values = self._values
        needed = (text_width(number_text(values[-1]), SMALLEST_TEXT) + 8) / columns.pitch
        stride = next(number for number in _ROUND_NUMBERS if number >= needed)
        for r in values:
            if r // values.step % stride == 0:
                labels.note(columns.x(r), columns.body.bottom() + 12, number_text(r), Align.CENTRE)

    def _hit_at(self, view: View, columns: Columns, point: QPointF) -> Hit | None:
        place = math.floor((point.x() - columns.body.left()) / columns.pitch)
        if not 0 <= place < len(self._values):
            return None
        if point.y() > columns.body.bottom() + 2 and self.scene.pick:
            return Hit(columns.body, edits=self.scene.pick(self._values[place]))
        if is_practising(view) and self._values[place] not in self.scene.stepped:
            return None
        return Hit(columns.body, self._refs[place])
