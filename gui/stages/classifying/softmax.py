"""The softmax as lengths: exp of each score, all of them end to end as Z, and each class's share of that."""

from PySide6.QtCore import QLineF, QRectF

from algorithms.display.formats import decimal_text
from algorithms.language import tr
from algorithms.linear.scenes.weights import LinearScoresScene
from algorithms.steps.values import from_log
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT
from gui.stages.classifying.numbers import PADDING, draw_number, number_width, text_size
from gui.stages.classifying.signed_bars import HEADING
from gui.state.view import View

_LEAST_PITCH = 17
_LARGEST_PITCH = 68
_LINES_PER_CLASS = 2.6
"""A class has a line and a thin bar for its exponential, and a line for its probability."""
_LINES_OF_TOTAL = 1.4
_ABOVE_TOTAL = 0.2
_THICK_BAR = 1.0
_THIN_BAR = 0.5
_THINNEST_SHARE = 1.5
"""A share above 0 is drawn at least so many pixels wide."""


def draw_softmax(ink: Ink, view: View, scene: LinearScoresScene, rect: QRectF) -> None:
    """Draw as many classes as fit. If not all do, those with the highest scores are chosen."""
    room = rect.height() - 3 * HEADING
    most = max(int((room / _LEAST_PITCH - _LINES_OF_TOTAL) / _LINES_PER_CLASS), 1)
    labels = list(range(len(scene.classes)))
    has_lengths = view.known(scene.total.quantity) and not any(view.hides(ref.quantity) for ref in scene.posteriors)
    if len(labels) > most and has_lengths:
        labels.sort(key=lambda label: scene.scores[label].number, reverse=True)
    listed = labels[:most]
    pitch = min(room / (_LINES_OF_TOTAL + _LINES_PER_CLASS * len(listed)), _LARGEST_PITCH)
    painter = _SoftmaxPainter(ink, view, scene, rect, pitch, labels if has_lengths else [])
    painter.heading(tr("exp makes each score positive"))
    for label in listed:
        painter.exponential(label)
    painter.total()
    painter.heading(tr("A share of Z is a probability"))
    for label in listed:
        painter.probability(label)


class _SoftmaxPainter:
    """Draws the lines one under the other. All its bars have one scale, on which Z is the whole width."""

    def __init__(
        self, ink: Ink, view: View, scene: LinearScoresScene, rect: QRectF, pitch: float, order: list[int]
    ) -> None:
        """The `order` of the classes along Z is empty as long as their shares must not be seen."""
        self._ink = ink
        self._view = view
        self._scene = scene
        self._rect = rect
        self._pitch = pitch
        self._size = text_size(pitch)
        self._y = rect.top()
        self._stretches: dict[int, tuple[float, float]] = {}
        start = 0.0
        for label in order:
            share = float(scene.posteriors[label].number)
            self._stretches[label] = (start, share)
            start += share

    def heading(self, text: str, width: float | None = None) -> None:
        theme = self._ink.theme
        colour = theme.text if self._view.known(self._scene.total.quantity) else theme.muted
        room = width or self._rect.width()
        self._ink.text(self._rect.left(), self._y + HEADING / 2, text, SMALLEST_TEXT, colour, bold=True, fit=room)
        self._y += HEADING

    def exponential(self, label: int) -> None:
        ink = self._ink
        view = self._view
        scene = self._scene
        score = scene.scores[label]
        middle = self._y + self._pitch / 2
        used = 0.0
        if view.known(score.quantity):
            text = f"exp({view.text(score)})"
            if view.known(scene.total.quantity):
                text += " = " + decimal_text(from_log(float(score.number)), view.typesetter.numbers.digits)
            room = self._rect.width() * 0.7
            used = ink.text(self._rect.right(), middle, text, self._size, align=Align.RIGHT, fit=room)
            ink.hit(QRectF(self._rect.right() - used, self._y, used, self._pitch), score)
        self._name(label, middle, used)
        track = QRectF(self._rect.left(), self._y + self._pitch, self._rect.width(), self._pitch * _THIN_BAR)
        ink.fill(track, ink.theme.panel)
        self._segment(label, track)
        self._y += self._pitch * (_LINES_PER_CLASS - 1)

    def total(self) -> None:
        ink = self._ink
        view = self._view
        total = self._scene.total
        used = 0.0
        self._y += self._pitch * _ABOVE_TOTAL
        if view.known(total.quantity) or view.is_current(total.quantity):
            y = self._y + HEADING / 2
            number = draw_number(ink, view, self._rect.right() - PADDING, y, total, self._size, None, Align.RIGHT)
            used = number.width() + ink.text(number.left() - 2, y, "Z =", self._size, align=Align.RIGHT)
        self.heading(tr("Laid end to end"), self._rect.width() - used - PADDING)
        track = QRectF(self._rect.left(), self._y + 2, self._rect.width(), self._pitch * _THICK_BAR - 4)
        ink.fill(track, ink.theme.panel)
        for label in self._stretches:
            self._segment(label, track)
        self._y += self._pitch * (_LINES_OF_TOTAL - _ABOVE_TOTAL)

    def probability(self, label: int) -> None:
        ink = self._ink
        view = self._view
        scene = self._scene
        posterior = scene.posteriors[label]
        middle = self._y + self._pitch / 2
        is_winner = label == scene.winner and view.known(scene.best.quantity)
        if is_winner:
            row = QRectF(self._rect.left(), self._y, self._rect.width(), self._pitch)
            ink.box(row, ink.theme.tint(ink.theme.rival(label), 0.1), radius=4)
            ink.hit(row, scene.best)
        used = 0.0
        if view.known(posterior.quantity) or view.is_current(posterior.quantity):
            right = self._rect.right() - PADDING
            draw_number(ink, view, right, middle, posterior, self._size, None, Align.RIGHT, bold=is_winner)
            used = number_width(view, posterior, self._size)
        self._name(label, middle, used, is_winner)
        self._y += self._pitch

    def _name(self, label: int, y: float, used: float, is_winner: bool = False) -> None:
        name = self._scene.classes[label]
        text = tr("{name}: the answer", name=name) if is_winner else name
        room = self._rect.width() - used - 3 * PADDING
        colour = self._ink.theme.rival(label)
        self._ink.text(self._rect.left() + PADDING, y, text, self._size, colour, bold=is_winner, fit=room)

    def _segment(self, label: int, track: QRectF) -> None:
        ink = self._ink
        start, share = self._stretches.get(label, (0, 0))
        share = ink.glide(("share of Z", label), share)
        if share <= 0:
            return
        width = max(share * track.width(), _THINNEST_SHARE)
        left = min(track.left() + start * track.width(), track.right() - width)
        rect = QRectF(left, track.top(), width, track.height())
        ink.fill(rect, ink.theme.rival(label))
        if start > 0 and width > 2 * _THINNEST_SHARE:
            ink.strokes([QLineF(rect.topLeft(), rect.bottomLeft())], ink.theme.paper)
        ink.hit(rect, self._scene.posteriors[label])
