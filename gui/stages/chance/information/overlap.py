"""The entropies of two variables as lengths, which overlap by their mutual information."""

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor

from algorithms.counting.information.scenes import OverlapScene
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Ink
from gui.stages.chance.labels import HEADING_HEIGHT, LARGE_TEXT, LINE, TEXT, Labels
from gui.stages.chance.marks import GROUND, PALE, framed, is_practising, outline, pending
from gui.stages.stage import Stage
from gui.state.view import View

_ROWS = 4
_ROW_GAP = 12
_FOOT = 28


class OverlapStage(Stage[OverlapScene]):
    """X has one colour and Y another. What is left of a variable once the other is known is paler."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        theme = ink.theme
        labels = Labels(ink, view, width, height)
        labels.heading(tr("Entropies as lengths"))
        whole = float(scene.joint.number) or 1
        pitch = (height - HEADING_HEIGHT - _FOOT) / _ROWS

        def bar(row: int, start: float, ref: Ref) -> QRectF:
            left = max(0, min(start / whole, 1))
            length = max(0, min(float(ref.number) / whole, 1 - left))
            return QRectF(
                2 + left * (width - 4), HEADING_HEIGHT + 2 + row * pitch, length * (width - 4), pitch - _ROW_GAP
            )

        start_of_y = float(scene.h_x_given_y.number)
        overlap = bar(3, start_of_y, scene.mutual)
        is_overlap_known = view.known(scene.mutual.quantity)
        if is_overlap_known:
            sides = [QLineF(x, HEADING_HEIGHT + pitch, x, overlap.top()) for x in (overlap.left(), overlap.right())]
            ink.strokes(sides, theme.path, 1.5, dashed=True)
        bars = [
            (scene.joint, bar(0, 0, scene.joint), theme.muted, GROUND),
            (scene.h_x, bar(1, 0, scene.h_x), theme.rival(0), GROUND),
            (scene.h_y_given_x, bar(1, float(scene.h_x.number), scene.h_y_given_x), theme.rival(1), PALE),
            (scene.h_x_given_y, bar(2, 0, scene.h_x_given_y), theme.rival(0), PALE),
            (scene.h_y, bar(2, start_of_y, scene.h_y), theme.rival(1), GROUND),
            (scene.mutual, overlap, theme.path, GROUND),
        ]
        for ref, rect, colour, strength in bars:
            _draw_bar(ink, view, ref, rect, colour, strength)
        for ref, rect, _, _ in sorted(bars, key=lambda bar: bar[0].quantity != view.current):
            if view.known(ref.quantity) or not is_practising(view):
                _label_bar(labels, ref, rect, has_free_sides=ref is scene.mutual)
        if is_overlap_known:
            labels.write(
                overlap.center().x(),
                height - _FOOT / 2 - 4,
                tr("what X and Y tell about each other"),
                colour=theme.path,
            )


def _draw_bar(ink: Ink, view: View, ref: Ref, rect: QRectF, colour: QColor, strength: float) -> None:
    is_known = view.known(ref.quantity)
    share = ink.glide(ref.quantity, 1.0 if is_known else 0.0)
    if not is_known and is_practising(view):
        return
    pending(ink, rect)
    if is_known:
        filled = QRectF(rect.left(), rect.top(), rect.width() * share, rect.height())
        framed(ink, filled, ink.theme.tint(colour, strength), colour)
    outline(ink, view, rect, ref)
    ink.hit(rect, ref)


def _label_bar(labels: Labels, ref: Ref, rect: QRectF, has_free_sides: bool) -> None:
    """The name of a narrow bar reaches beyond it, on a ground of its own."""
    centre = rect.center()
    is_narrow = rect.width() < 7 * LINE
    size = LARGE_TEXT if rect.width() > 9 * LINE or has_free_sides else TEXT
    labels.number(centre.x(), centre.y(), ref, size=size, ground=is_narrow)
