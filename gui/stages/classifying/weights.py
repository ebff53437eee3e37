"""A classifier's weights while it is trained, as bars on one scale."""

from functools import partial

from PySide6.QtCore import QRectF

from algorithms.language import tr
from algorithms.linear.scenes.weights import LinearWeightsScene
from gui.drawing.ink import Align, Ink
from gui.drawing.legend import Legend, LegendEntry, Swatch
from gui.drawing.lettering import SMALLEST_TEXT
from gui.stages.classifying.numbers import step_in_question, text_size
from gui.stages.classifying.signed_bars import HEADING, BarRows, draw_rival_mark, shown_ref
from gui.stages.stage import Stage
from gui.state.view import View

_LEAST_PITCH = 19
_LARGEST_PITCH = 40
_MARK_WIDTH = 12


class WeightsStage(Stage[LinearWeightsScene]):
    """It shows as many weights as fit. The rows are sorted by weight, and glide to their new places."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        ink.text(0, HEADING / 2, scene.heading, SMALLEST_TEXT, bold=True, fit=width)
        top = HEADING * (2 if scene.sides else 1)
        legend = self._legend(width)
        room = height - top - legend.height
        is_partial = scene.count * _LEAST_PITCH > room
        if is_partial:
            room -= HEADING
        bars = scene.bars(step_in_question(view), max(int(room / _LEAST_PITCH), 1))
        if not bars:
            return
        pitch = min(room / len(bars), _LARGEST_PITCH)
        values = [float(ref.number) for bar in bars if (ref := shown_ref(view, bar))]
        values += [other for bar in bars for other in bar.others]
        values += scene.extent
        rows = BarRows.fit(view, bars, values, scene.classes, scene.sides, width, text_size(pitch))
        rows.draw_sides(ink, HEADING * 1.5)
        for place, bar in enumerate(bars):
            y = ink.glide(("row", bar.feature, bar.label), top + place * pitch)
            named = place == 0 or bars[place - 1].feature != bar.feature
            row = QRectF(0, y, width, pitch)
            draw_row = partial(rows.draw_row, ink, view, bar, row, named)
            self.kept.draw(ink, view, place, (bar, row, rows, named), draw_row)
        bottom = top + pitch * len(bars)
        rows.draw_zero(ink, top, bottom)
        legend.draw(ink, 0, bottom, Align.RIGHT)
        if is_partial:
            note = tr("{shown:,} of {count:,} weights", shown=len(bars), count=scene.count)
            ink.text(0, height - HEADING / 2, note, SMALLEST_TEXT, ink.theme.muted, fit=width)

    def _legend(self, width: float) -> Legend:
        trainings = self.scene.trainings
        entries = [LegendEntry(tr("bars: {name}", name=name)) for name in trainings[:1]]
        for place, name in enumerate(trainings[1:], start=1):
            entries.append(LegendEntry(name, Swatch(_MARK_WIDTH, partial(draw_rival_mark, place))))
        return Legend(entries, width)
