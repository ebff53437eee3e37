"""The last draws of an experiment in a row."""

from PySide6.QtCore import QRectF

from algorithms.counting.probability.experiment_scenes import LatestDrawsScene, curve_colours
from algorithms.language import tr
from algorithms.steps.quantities import shown
from gui.drawing.ink import Ink
from gui.drawing.lettering import text_width
from gui.stages.chance.labels import TEXT
from gui.stages.chance.marks import GROUND, draw_pieces, pieces_width
from gui.stages.stage import Stage
from gui.state.view import View

_CHIP_HEIGHT = 30
_PADDING = 7
_LONGEST_NAME = 150


class LatestDrawsStage(Stage[LatestDrawsScene]):
    """The newest draw is at the left, and pushes the others to the right."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        theme = ink.theme
        experiment = self.scene.experiment
        colours = curve_colours(experiment)
        chip_height = min(_CHIP_HEIGHT, height - 3)
        top = max(1.5, (height - chip_height) / 3)
        left = ink.text(0, top + chip_height / 2, tr("Just drawn:"), TEXT, bold=True) + 10
        for age, outcome in enumerate(self.scene.latest(view.index)):
            name = shown(experiment.names[outcome])
            pieces = self.scene.pieces[outcome]
            size = chip_height - 6
            content = pieces_width(len(pieces), size) if pieces else min(text_width(name, TEXT), _LONGEST_NAME)
            chip = QRectF(left, top, content + 2 * _PADDING, chip_height)
            if chip.right() > width - 2:
                break
            colour = colours[outcome]
            fill = theme.raised if colour is None else theme.tint(theme.rival(colour), GROUND)
            ink.box(chip, fill, None if age else theme.text, width=2)
            if pieces:
                draw_pieces(ink, pieces, chip.center(), size)
            else:
                ink.centred(chip, name, TEXT, fit=_LONGEST_NAME)
            ink.hit(chip, experiment.relative(view.index, outcome))
            left = chip.right() + 5
