"""Named numbers as bars on one scale."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.display.typesetting import Span
from algorithms.scenes.shares import Length, MeasuresScene
from gui.drawing.ink import Align, Ink
from gui.stages.bars.bar import BarScale, draw_cut
from gui.stages.chance.labels import HEADING_HEIGHT, Labels, name_line
from gui.stages.chance.marks import SOLID, is_practising, outline
from gui.stages.chance.ruler import RULER_HEIGHT, draw_ruler
from gui.stages.stage import Stage
from gui.state.view import View

_LOWEST_ROW = 37
_HIGHEST_ROW = 76
_GROUP_GAP = 8
_VERDICT_HEIGHT = 26
_TEXT_HEIGHT = 23
_THICKEST_BAR = 26
_PADDING = 6
_INFINITE_BAR = 1.4
"""The length of an infinite number's bar, as a multiple of the longest finite one."""


class MeasuresStage(Stage[MeasuresScene]):
    """A bar grows at the step of its number. A negative one is hollow, and points to the left."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        lengths = scene.lengths(view.index)
        labels = Labels(ink, view, width, height)
        labels.heading(scene.heading)
        top = HEADING_HEIGHT if scene.heading else 2.0
        gaps = _GROUP_GAP * sum(length.begins_group for length in lengths)
        room = height - top - gaps - RULER_HEIGHT - (_VERDICT_HEIGHT if scene.verdict else 2)
        pitch = max(_LOWEST_ROW, min(room / max(len(lengths), 1), _HIGHEST_ROW))
        self.down.fit_items(pitch, len(lengths), room)
        for place, length in enumerate(lengths):
            if self.following and length.ref.quantity == view.current:
                self.down.reveal_item(place, pitch)
        scale = self._scale(view, lengths)
        for place in self.down.items_in_view(pitch, len(lengths)):
            top += _GROUP_GAP if lengths[place].begins_group else 0
            _draw_row(ink, view, labels, lengths[place], QRectF(2, top, width - 8, pitch - 1), scale)
            top += pitch
        if not is_practising(view):
            ruler = (QRectF(2 + _PADDING, 0, width - 8 - 2 * _PADDING, top), scale.low, scale.high)
            self.kept.draw(ink, view, "ruler", ruler, partial(draw_ruler, ink, *ruler))
        top += RULER_HEIGHT
        if scene.verdict and view.known(scene.verdict.ref.quantity):
            verdict = (Span(scene.verdict.text, strong=True),)
            labels.write(width / 2, top + _VERDICT_HEIGHT / 2, verdict, scene.verdict.text, colour=ink.theme.path)

    def _scale(self, view: View, lengths: Sequence[Length]) -> BarScale:
        """In practice, a number that is still to come must not stretch the scale."""
        refs = [length.ref for length in lengths]
        if all(ref.quantity.symbol.probability for ref in refs):
            return BarScale(0, 1)
        if is_practising(view):
            refs = [ref for ref in refs if view.known(ref.quantity)]
        values = np.array([float(ref.number) for ref in refs])
        scale = BarScale.around(values)
        return replace(scale, high=scale.high * _INFINITE_BAR) if np.isinf(values).any() else scale


def _draw_row(ink: Ink, view: View, labels: Labels, length: Length, row: QRectF, scale: BarScale) -> None:
    theme = ink.theme
    ref = length.ref
    inner = row.adjusted(_PADDING, 0, -_PADDING, 0)
    ink.hit(row, ref)
    outline(ink, view, row, ref, radius=5)
    y = row.top() + _TEXT_HEIGHT / 2
    labels.number(inner.right(), y, ref, named=False, align=Align.RIGHT)
    labels.write(inner.left(), y, name_line(view, ref), align=Align.LEFT)
    thickness = min(row.height() - _TEXT_HEIGHT - 5, _THICKEST_BAR)
    track = QRectF(inner.left(), row.top() + _TEXT_HEIGHT, inner.width(), thickness)
    if ref.quantity.symbol.probability:
        ink.fill(track, theme.raised)
    value = float(ref.number) if view.known(ref.quantity) else 0.0
    zero = track.left() + track.width() * scale.share(0)
    end = zero + ink.glide(ref.quantity, track.width() * (scale.share(value) - scale.share(0)))
    bar = QRectF(QPointF(zero, track.top()), QPointF(end, track.bottom())).normalized()
    colour = theme.of(length.role)
    if value < 0:
        ink.box(bar, theme.paper, colour, 1.4, radius=0, dashed=True)
    else:
        ink.fill(bar, theme.tint(colour, SOLID))
    if math.isinf(value):
        draw_cut(ink, QLineF(bar.topRight(), bar.bottomRight()), QPointF(-1, 0))
    ink.strokes([QLineF(zero, track.top() - 1, zero, track.bottom() + 1)], theme.muted)
