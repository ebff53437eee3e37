"""What each state of an HMM emits: a bar for each state, in which every word is as wide as it is probable."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF

from algorithms.learning.scenes import EmissionsScene, Part
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.learning.base import LearningStage
from gui.stages.learning.shares import HEADING_HEIGHT, colour_of, draw_heading, draw_shared_bar, has_room_for_label
from gui.state.view import View

_TIGHT_ROW = HEADING_HEIGHT
_ROOMY_ROW = 64
_BAR_THICKNESS = 0.84
_NAME_SIZE = 15
_WORD_SIZE = 16
_WIDEST_NAME = 120
_GAP = 10


class EmissionsStage(LearningStage[EmissionsScene]):
    """The panels stand under each other, so that all bars share a scale. A heading takes a row of its own."""

    def draw_learnt(self, ink: Ink, view: View, width: float, height: float) -> None:
        panels = self.scene.panels(view.index)
        rows_of_a_panel = len(panels[0].states) + 1
        rows = rows_of_a_panel * len(panels)
        pitch = max(_TIGHT_ROW, min(height / rows, _ROOMY_ROW))
        self.down.fit_items(pitch, rows, height)
        names = (text_width(name, _NAME_SIZE, bold=True) for name, _ in panels[0].states)
        name_width = min(max(names), _WIDEST_NAME) + 2
        for line, row in enumerate(self.down.items_in_view(pitch, rows)):
            number, place = divmod(row, rows_of_a_panel)
            top = line * pitch
            if place == 0:
                draw_heading(ink, view.caption(panels[number].heading), 1, top + pitch - HEADING_HEIGHT, width)
                continue
            name, words = panels[number].states[place - 1]
            middle = top + pitch / 2
            colour = colour_of(ink.theme, words[0].colour)
            ink.text(name_width, middle, name, _NAME_SIZE, colour, Align.RIGHT, bold=True, fit=name_width)
            thickness = pitch * _BAR_THICKNESS
            bar = QRectF(name_width + _GAP, middle - thickness / 2, width - name_width - _GAP, thickness)
            draw_shared_bar(ink, view, (number, name), words, bar, _WORD_SIZE)
            _draw_narrow_words(ink, words, bar)


def _draw_narrow_words(ink: Ink, words: Sequence[Part], bar: QRectF) -> None:
    """Where rarer words leave the end of a bar empty, name those whose parts are too narrow for their letters."""
    x = bar.left() + bar.width() * sum(word.share for word in words) + _GAP
    for word in words:
        width = text_width(word.label, SMALLEST_TEXT)
        part_width = bar.width() * word.share
        if part_width >= 1 and not has_room_for_label(word, part_width) and x + width <= bar.right():
            ink.text(x, bar.center().y(), word.label)
            ink.hit(QRectF(x, bar.top(), width, bar.height()), word.ref)
            x += width + _GAP
