"""The expectation as the point on which a beam with the probabilities balances."""

from collections.abc import Callable
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.counting.distribution import label_of
from algorithms.counting.probability.dice import pieces_of
from algorithms.counting.probability.scenes import BalanceScene
from algorithms.display.formats import decimal_text
from algorithms.language import tr
from algorithms.problems.numbers import is_number
from algorithms.steps.tables import Edits, Label
from algorithms.steps.values import from_fraction
from gui.drawing.ink import Hit, Ink
from gui.drawing.lettering import SMALLEST_TEXT
from gui.stages.chance.labels import HEADING_HEIGHT, LARGE_TEXT, LINE, Labels
from gui.stages.chance.marks import (
    FULCRUM_HEIGHT,
    PALE,
    SMALLEST_PIECE,
    SOLID,
    bracket,
    draw_pieces,
    fulcrum,
    has_focus,
    outline,
    piece_size,
)
from gui.stages.stage import Stage
from gui.state.view import View

_ABOVE_BARS = 52
_BEAM = 5
_NAMES = 46
_FOOT = _BEAM + _NAMES + 2 * LINE
_WIDEST_BAR = 56
_THINNEST_BAR = 3
_END_OF_BEAM = 40
_LARGEST_PIECE = 28


class BalanceStage(Stage[BalanceScene]):
    """Outcomes with the same value are stacked. The fulcrum and the band of ± σ appear at their steps."""

    def __init__(self, scene: BalanceScene) -> None:
        super().__init__(scene)
        self._pieces = pieces_of(scene.p)
        self._stacks: dict[float, list[Label]] = {}
        for outcome, value in scene.values.items():
            self._stacks.setdefault(float(value), []).append(outcome)
        masses = [sum(float(scene.p(x).number) for x in stack) for stack in self._stacks.values()]
        self._ceiling = max(scene.p.ceiling * 0.6, *masses) if len(masses) > 4 else max(1, *masses)
        self._low = min(self._stacks)
        self._span = max(self._stacks) - self._low
        self._closest = min((right - left for left, right in pairwise(self._stacks)), default=0)
        self._body = QRectF()

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        labels = Labels(ink, view, width, height)
        labels.heading(tr("The probabilities balance at the mean"))
        top = HEADING_HEIGHT + _ABOVE_BARS
        self._body = body = QRectF(_END_OF_BEAM, top, width - 2 * _END_OF_BEAM, height - top - _FOOT)
        self._draw_deviation(ink, view, labels, width)
        ink.box(QRectF(4, body.bottom(), width - 8, _BEAM), ink.theme.muted, radius=2)
        pitch = body.width() * self._closest / self._span if self._span else body.width()
        for value, stack in self._stacks.items():
            self._draw_stack(ink, view, labels, self._x(value), stack, pitch)
        self._draw_mean(ink, view, labels)

    def _x(self, value: float) -> float:
        share = (value - self._low) / self._span if self._span else 0.5
        return self._body.left() + self._body.width() * max(-0.1, min(share, 1.1))

    def _draw_stack(self, ink: Ink, view: View, labels: Labels, x: float, stack: list[Label], pitch: float) -> None:
        theme = ink.theme
        p = self.scene.p
        body = self._body
        thickness = max(_THINNEST_BAR, min(pitch * 0.7, _WIDEST_BAR))
        y = body.bottom()
        for outcome in stack:
            ref = p(outcome)
            length = body.height() * float(ref.number) / self._ceiling
            y -= length
            bar = QRectF(x - thickness / 2, y, thickness, length)
            ink.box(bar, theme.tint(theme.transition, SOLID), theme.paper if len(stack) > 1 else None, radius=0)
            if has_focus(ink, view, ref, self.scene.spread[outcome]):
                outline(ink, view, bar, ref, self.scene.spread[outcome])
            ink.add(
                Hit(
                    bar.adjusted(0, -6, 0, 0),
                    ref,
                    drag=ink.in_own_units(self._pull(outcome, bar.bottom())) if p.can_be_pulled else None,
                )
            )
        if len(stack) == 1:
            labels.number(x, y - 13, p(stack[0]), named=False, size=SMALLEST_TEXT, room=max(pitch, _WIDEST_BAR))
            if p.can_be_pulled and thickness > 14 and not ink.still:
                ink.box(QRectF(x - 6, y - 2, 12, 4), theme.paper, theme.text, radius=2)
        self._name_stack(ink, labels, QPointF(x, body.bottom() + _BEAM + FULCRUM_HEIGHT + 19), stack, pitch)

    def _pull(self, outcome: Label, foot: float) -> Callable[[QPointF], Edits]:
        unit = self._body.height() / self._ceiling
        return lambda point: self.scene.p.pulled(outcome, (foot - point.y()) / unit)

    def _name_stack(self, ink: Ink, labels: Labels, centre: QPointF, stack: list[Label], pitch: float) -> None:
        value = self.scene.values[stack[0]]
        number = decimal_text(from_fraction(value), digits=6)
        name = label_of(stack[0])
        pieces = self._pieces.get(stack[0])
        if pieces and name == str(value) and pitch - 4 >= SMALLEST_PIECE:
            draw_pieces(ink, pieces, centre, piece_size(1, pitch - 4, _LARGEST_PIECE))
        elif len(stack) > 1 or is_number(name):
            labels.write(centre.x(), centre.y(), number)
        else:
            labels.write(centre.x(), centre.y(), f"{name}: {number}", number, room=max(pitch - 6, _WIDEST_BAR))

    def _draw_deviation(self, ink: Ink, view: View, labels: Labels, width: float) -> None:
        scene = self.scene
        if not view.known(scene.deviation.quantity) or not view.known(scene.mean.quantity):
            return
        mean = float(scene.mean.number)
        reach = ink.glide("deviation", float(scene.deviation.number))
        left = max(2, self._x(mean - reach))
        right = min(self._x(mean + reach), width - 2)
        y = HEADING_HEIGHT + 26
        ink.fill(QRectF(QPointF(left, y), QPointF(right, self._body.bottom())), ink.theme.tint(ink.theme.path, PALE))
        bracket(ink, left, self._x(mean), y, ink.theme.path)
        bracket(ink, self._x(mean), right, y, ink.theme.path)
        labels.number((self._x(mean) + right) / 2, y - 15, scene.deviation, size=LARGE_TEXT, colour=ink.theme.path)
        labels.write((self._x(mean) + left) / 2, y - 15, "σ", size=LARGE_TEXT, colour=ink.theme.path)

    def _draw_mean(self, ink: Ink, view: View, labels: Labels) -> None:
        """At the step of an outcome's term of the variance, a line measures its distance from the mean."""
        scene = self.scene
        theme = ink.theme
        body = self._body
        if not view.known(scene.mean.quantity):
            return
        x = self._x(float(scene.mean.number))
        top = HEADING_HEIGHT + 26
        ink.strokes([QLineF(x, top, x, body.bottom())], theme.path, 1.2, dashed=True)
        fulcrum(ink, QPointF(x, body.bottom() + _BEAM), theme.path)
        labels.number(x, body.bottom() + _FOOT - LINE, scene.mean, size=LARGE_TEXT, colour=theme.path)
        for outcome, spread in scene.spread.items():
            if spread.quantity == view.current and not view.known(scene.deviation.quantity):
                end = ink.glide("distance", self._x(float(scene.values[outcome])))
                bracket(ink, x, end, top, theme.earlier)
                labels.write((x + end) / 2, top - 15, tr("distance"), colour=theme.earlier)
