"""The standings of a race between languages. A language that overtakes another glides past it."""

from PySide6.QtCore import QPointF, QRectF

from algorithms.language import tr
from algorithms.ngrams.scenes.race import RaceScene
from algorithms.steps.quantities import shown
from gui.drawing.cells import draw_figure
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.stage import Stage
from gui.state.view import View

_HEADER = 24
_TIGHT_ROW = 19
_ROOMY_ROW = 44
_NUMBER_WIDTH = 52
_WIDEST_GUTTER = 150


class RaceStage(Stage[RaceScene]):
    """A bar for each language, the shortest first. Only the leader's has a colour."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        theme = ink.theme
        i = scene.read_at(view.index)
        standings = scene.standings(i)
        leaders = scene.leaders(i)
        ink.text(0, _HEADER / 2, tr("Bits per symbol so far"), bold=True, fit=width)
        pitch = max(_TIGHT_ROW, min((height - _HEADER) / len(standings), _ROOMY_ROW))
        self.down.fit_items(pitch, len(standings), height - _HEADER)
        names = [shown(language) for language in scene.languages]
        gutter = min(max(text_width(name, SMALLEST_TEXT, bold=True) for name in names) + 10, _WIDEST_GUTTER, width / 2)
        longest = scene.ceiling_at(i)
        for place, rank in enumerate(self.down.items_in_view(pitch, len(standings))):
            row = standings[rank]
            language = scene.languages[row]
            is_leader = language in leaders
            colour = theme.path if is_leader else theme.muted
            y = ink.glide(("place", language), _HEADER + (place + 0.5) * pitch)
            ink.text(gutter - 8, y, names[row], colour=colour, align=Align.RIGHT, bold=is_leader, fit=gutter - 8)
            share = ink.glide(("bits", language), min(scene.bits[row, i - 1] / longest, 1))
            bar = QRectF(gutter, y - pitch * 0.35, share * (width - gutter - _NUMBER_WIDTH), pitch * 0.7)
            ink.box(bar, colour if is_leader else theme.tint(colour, 0.35), radius=2)
            bits = scene.ref(language, i)
            ink.hit(bar, bits)
            if view.known(bits.quantity):
                draw_figure(ink, view, QPointF(bar.right() + 8, y), bits, colour=colour)
