"""How a linear model classifies one input: what each feature adds, the scores, and the softmax beside them."""

from functools import cached_property, partial
from itertools import takewhile

from PySide6.QtCore import QLineF, QRectF

from algorithms.language import tr
from algorithms.linear.scenes.weights import LinearScoresScene, SignedBar
from gui.drawing.ink import Ink
from gui.drawing.lettering import SMALLEST_TEXT
from gui.stages.classifying.numbers import text_size
from gui.stages.classifying.signed_bars import HEADING, BarRows
from gui.stages.classifying.softmax import draw_softmax
from gui.stages.stage import Stage
from gui.state.view import View

_LEAST_WIDTH_FOR_BOTH = 660
_SOFTMAX_SHARE = 0.36
_GAP = 28
_SCROLL_BAR = 7
_LEAST_PITCH = 20
_LARGEST_PITCH = 80
_ABOVE_SCORES = 10
_MOST_PINNED_SCORES = 4
"""The scores of so many classes stay in view while the features scroll."""
_MOST_MEASURED = 300


class ScoresStage(Stage[LinearScoresScene]):
    """A narrow stage shows the scores first, and then the softmax in their place."""

    @cached_property
    def _sums(self) -> list[SignedBar]:
        scene = self.scene
        names = [tr("score of {name}", name=name) if scene.sides else tr("score") for name in scene.classes]
        return [SignedBar(names[label], label, score) for label, score in enumerate(scene.scores)]

    @cached_property
    def _reach_of_sums(self) -> list[float]:
        """The least and the greatest value that a score has on its way."""
        sums = [0.0] * len(self.scene.classes)
        passed = [0.0]
        for part in self.scene.parts:
            sums[part.label] += float(part.ref.number)
            passed.append(sums[part.label])
        return [min(passed), max(passed)]

    def _running_sums(self, view: View) -> list[float]:
        """Return what the known terms of each unfinished score add up to."""
        sums = [0.0] * len(self.scene.classes)
        pending = next((bar.label for bar in self._sums if not view.known(bar.ref.quantity)), None)
        terms = (part.ref for part in self.scene.parts if part.label == pending)
        if pending is not None:
            sums[pending] = sum(float(ref.number) for ref in takewhile(lambda ref: view.known(ref.quantity), terms))
        return sums

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        if width >= _LEAST_WIDTH_FOR_BOTH:
            left = width * (1 - _SOFTMAX_SHARE)
            self._draw_bars(ink, view, left - _GAP, height)
            ink.strokes([QLineF(left - _GAP / 2, 0, left - _GAP / 2, height)], ink.theme.raised)
            self._draw_softmax(ink, view, QRectF(left, 0, width - left - _SCROLL_BAR, height))
        elif view.known(self.scene.total.quantity):
            self._draw_softmax(ink, view, QRectF(0, 0, width - _SCROLL_BAR, height))
        else:
            self._draw_bars(ink, view, width, height)

    def _draw_softmax(self, ink: Ink, view: View, rect: QRectF) -> None:
        self.kept.draw(ink, view, "softmax", rect, partial(draw_softmax, ink, view, self.scene, rect))

    def _draw_headings(self, ink: Ink, view: View, width: float, size: int) -> BarRows:
        """Draw the title and the names of the sides, and return the layout of the rows under them."""
        scene = self.scene
        ink.text(0, HEADING / 2, tr("What each feature adds to a score"), SMALLEST_TEXT, bold=True, fit=width)
        bars = [*scene.parts, *self._sums]
        values = [float(bar.ref.number) for bar in bars if not view.hides(bar.ref.quantity)]
        if view.attempt is None:
            values += self._reach_of_sums
        measured = bars[:_MOST_MEASURED] + self._sums[:_MOST_MEASURED]
        rows = BarRows.fit(view, measured, values, scene.classes, scene.sides, width, size)
        rows.draw_sides(ink, HEADING * 1.5)
        return rows

    def _draw_bars(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        top = HEADING * (2 if scene.sides else 1)
        bars = [*scene.parts, *self._sums]
        room = height - top - _ABOVE_SCORES
        pitch = max(_LEAST_PITCH * self.zoom, min(room / len(bars), _LARGEST_PITCH))
        pinned = len(self._sums) if len(self._sums) <= _MOST_PINNED_SCORES else 0
        scrolling = len(bars) - pinned
        self.down.fit_items(pitch, scrolling, room - pinned * pitch)
        current = next((place for place in range(scrolling) if view.is_current(bars[place].ref.quantity)), None)
        if self.following and current is not None:
            self.down.reveal_item(current, pitch)
        running_sums = self._running_sums(view)
        size = text_size(pitch)
        draw_headings = partial(self._draw_headings, ink, view, width, size)
        rows = self.kept.draw(ink, view, "headings", (width, size), draw_headings)
        y = float(top)
        feature = None
        for place in (*self.down.items_in_view(pitch, scrolling), *range(scrolling, len(bars))):
            bar = bars[place]
            if place == len(scene.parts):
                y += _ABOVE_SCORES
                ink.strokes([QLineF(0, y - _ABOVE_SCORES / 2, width, y - _ABOVE_SCORES / 2)], ink.theme.text, 1.2)
            elif feature is not None and bar.feature != feature and scene.sides is None:
                ink.strokes([QLineF(0, y, width, y)], ink.theme.raised)
            is_sum = place >= len(scene.parts)
            named = bar.feature != feature or place == len(scene.parts)
            row = QRectF(0, y + 1, width, pitch - 2)
            draw_row = partial(rows.draw_row, ink, view, bar, row, named, is_sum)
            self.kept.draw(ink, view, place, (rows, row, named), draw_row)
            if is_sum and view.attempt is None and not view.known(bar.ref.quantity):
                rows.draw_running_sum(ink, bar, row, running_sums[bar.label])
            feature = bar.feature
            y += pitch
        rows.draw_zero(ink, top, y)
