"""The entropies of two variables as lengths, which overlap by their mutual information."""

from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor

from algorithms.counting.information.scenes import OverlapScene
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT
from gui.stages.chance.labels import HEADING_HEIGHT, LARGE_TEXT, LINE, TEXT, Labels
from gui.stages.chance.marks import GROUND, PALE, framed, has_focus, is_practising, outline
from gui.stages.stage import Stage
from gui.state.view import View

_ROWS = 5
_ROW_GAP = 10
_TERMS_ROW = 3
_FOOT = 24


class OverlapStage(Stage[OverlapScene]):
    """X has one colour and Y another. What is left of a variable once the other is known is paler.

    A length appears at its step. The terms p(x, y) · PMI are laid end to end, and arrive at the same overlap.
    """

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        theme = ink.theme
        labels = Labels(ink, view, width, height)
        labels.heading(tr("Entropies as lengths"))
        unit = (width - 4) / (float(scene.joint.number) or 1)
        pitch = (height - HEADING_HEIGHT - _FOOT) / _ROWS
        rows = [QRectF(2, HEADING_HEIGHT + 2 + row * pitch, width - 4, pitch - _ROW_GAP) for row in range(_ROWS)]

        def bar(row: int, start: float, ref: Ref) -> QRectF:
            return _stretch(rows[row], start * unit, (start + float(ref.number)) * unit)

        start_of_y = float(scene.h_x_given_y.number)
        overlap = bar(4, start_of_y, scene.mutual)
        bars = [
            _Bar(scene.joint, 0, bar(0, 0, scene.joint), theme.muted, GROUND),
            _Bar(scene.h_x, 1, bar(1, 0, scene.h_x), theme.rival(0), GROUND),
            _Bar(scene.h_y_given_x, 1, bar(1, float(scene.h_x.number), scene.h_y_given_x), theme.rival(1), PALE),
            _Bar(scene.h_x_given_y, 2, bar(2, 0, scene.h_x_given_y), theme.rival(0), PALE),
            _Bar(scene.h_y, 2, bar(2, start_of_y, scene.h_y), theme.rival(1), GROUND),
            _Bar(scene.mutual, 4, overlap, theme.path, GROUND),
        ]
        for row in rows:
            ink.fill(row, theme.panel)
        known = [bar for bar in bars if view.known(bar.ref.quantity)]
        if view.known(scene.h_x_given_y.quantity) and not is_practising(view):
            sides = [QLineF(x, rows[1].top(), x, overlap.bottom()) for x in (overlap.left(), overlap.right())]
            ink.strokes(sides, theme.path, 1.5, dashed=True)
            self._draw_terms(ink, view, labels, rows[_TERMS_ROW], start_of_y * unit, unit)
        for ref, _, rect, colour, strength in known:
            framed(ink, rect, theme.tint(colour, strength), colour)
            outline(ink, view, rect, ref)
            ink.hit(rect, ref)
        for ref, _, rect, _, _ in sorted(known, key=lambda bar: bar.ref.quantity != view.current):
            _label_bar(labels, ref, rect, has_free_sides=ref is scene.mutual)
        for ref, place, _, _, _ in bars:
            if not view.known(ref.quantity):
                align = Align.RIGHT if ref in (scene.h_y, scene.h_y_given_x) else Align.LEFT
                x = rows[place].left() + 10 + (rows[place].width() - 20) * align.value
                labels.number(x, rows[place].center().y(), ref, colour=theme.muted, align=align)
        if view.known(scene.mutual.quantity):
            text = tr("what X and Y tell about each other")
            labels.write(overlap.center().x(), height - _FOOT / 2 - 4, text, colour=theme.path)

    def _draw_terms(self, ink: Ink, view: View, labels: Labels, row: QRectF, start: float, unit: float) -> None:
        """The terms above 0 go to the right. Under them, those below 0 lead back."""
        theme = ink.theme
        terms = [(ref, term) for ref, term in self.scene.terms if view.known(ref.quantity)]
        upper = row.adjusted(0, 0, 0, -row.height() / 2)
        lower = upper.translated(0, upper.height())
        x = start
        farthest = start + float(self.scene.mutual.number) * unit
        for ref, term in sorted(terms, key=lambda pair: pair[1] < 0):
            rect = _stretch(upper if term >= 0 else lower, x, x + term * unit)
            framed(ink, rect, theme.tint(theme.emission, GROUND) if term >= 0 else theme.paper, theme.emission)
            if has_focus(ink, view, ref):
                outline(ink, view, rect, ref)
            ink.hit(rect, ref)
            x += term * unit
            farthest = max(farthest, x)
        after = row.width() - farthest
        align = Align.RIGHT if start >= after else Align.LEFT
        x = row.left() + (start - 8 if start >= after else farthest + 8)
        texts = {upper.center().y(): tr("p · PMI above 0 →"), lower.center().y(): tr("← p · PMI below 0")}
        for y, text in texts.items():
            labels.write(
                x, y, text, size=SMALLEST_TEXT, colour=theme.emission, align=align, room=max(start, after) - 10
            )


class _Bar(NamedTuple):
    ref: Ref
    row: int
    rect: QRectF
    colour: QColor
    strength: float


def _stretch(row: QRectF, start: float, end: float) -> QRectF:
    """Return the part of a row between two distances from its left end."""
    left, right = sorted(max(0, min(distance, row.width())) for distance in (start, end))
    return QRectF(row.left() + left, row.top(), right - left, row.height())


def _label_bar(labels: Labels, ref: Ref, rect: QRectF, has_free_sides: bool) -> None:
    """The name of a narrow bar reaches beyond it, on a ground of its own."""
    centre = rect.center()
    is_narrow = rect.width() < 7 * LINE
    size = LARGE_TEXT if rect.width() > 9 * LINE or has_free_sides else TEXT
    labels.number(centre.x(), centre.y(), ref, size=size, ground=is_narrow)
