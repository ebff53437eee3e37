"""The sentences that a model has written so far, with each symbol shaded by the probability that it was drawn with."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from operator import attrgetter
from typing import NamedTuple

from PySide6.QtCore import QRectF

from algorithms.language import tr
from algorithms.ngrams.scenes.draws import WritingScene
from algorithms.problems.readers.corpora.streams import SPACE
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Ink
from gui.drawing.legend import Legend, LegendEntry, box_swatch
from gui.drawing.lettering import text_width
from gui.drawing.shares import share_shade
from gui.stages.stage import Stage
from gui.state.view import View

_HEADER = 24
_GUTTER = 32
_SIZES = (23, 21, 19, 17, 15)
_LEADING = 1.75
_WIDEST_SYMBOL = 260


class _Box(NamedTuple):
    """Where one symbol stands."""

    sentence: int
    position: int
    line: int
    left: float
    width: float


def _lay_out(sentences: Sequence[Sequence[str]], is_spaced: bool, size: int, width: float) -> list[_Box]:
    """Return a box for each symbol, in the order of the steps. A sentence begins a new line."""
    boxes = []
    line = -1
    padding = size * 0.35 if is_spaced else 1
    for number, symbols in enumerate(sentences):
        x = width
        for position, symbol in enumerate(symbols):
            box_width = min(text_width(shown(symbol), size) + padding, _WIDEST_SYMBOL)
            if x + box_width > width:
                line += 1
                x = _GUTTER
            boxes.append(_Box(number, position, line, x, box_width))
            x += box_width + (2 if is_spaced else 0)
    return boxes


class WritingStage(Stage[WritingScene]):
    """The type is as large as lets all sentences show. If they do not fit, the text scrolls with the steps."""

    def __init__(self, scene: WritingScene) -> None:
        super().__init__(scene)
        self._layout = lru_cache(maxsize=2)(self._fit)

    def _fit(self, width: float, height: float) -> tuple[int, list[_Box]]:
        for size in _SIZES:
            boxes = _lay_out(self.scene.sentences, self.scene.is_spaced, size, width)
            if (boxes[-1].line + 1) * size * _LEADING <= height:
                break
        return size, boxes

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        size, boxes = self._layout(width - 8, height - _HEADER)
        pitch = size * _LEADING
        current = boxes[view.index]
        self.down.fit_items(pitch, current.line + 1, height - _HEADER)
        if self.following:
            self.down.reveal_item(current.line, pitch)
        lines = self.down.items_in_view(pitch, current.line + 1)
        self.kept.draw(ink, view, "legend", width, partial(_draw_legend, ink, width))
        windows: dict[int, QRectF] = defaultdict(QRectF)
        for line in lines:
            first = bisect_left(boxes, line, key=attrgetter("line"))
            end = min(bisect_right(boxes, line, key=attrgetter("line")), view.index + 1)
            top = _HEADER + (line - lines.start) * pitch + 2
            rects = {box: QRectF(box.left, top, box.width, pitch - 5) for box in boxes[first:end]}
            draw_line = partial(self._draw_line, ink, view, rects, size, current)
            self.kept.draw(ink, view, line, (rects, size, current in rects), draw_line)
            for box, rect in rects.items():
                if box.sentence == current.sentence and current.position - box.position <= self.scene.order:
                    windows[line] |= rect
        for window in windows.values():
            ink.box(window.adjusted(-1, -1, 1, 1), None, ink.theme.text, width=1.5, radius=4)

    def _draw_line(self, ink: Ink, view: View, rects: Mapping[_Box, QRectF], size: int, current: _Box) -> None:
        for box, rect in rects.items():
            self._draw_symbol(ink, view, box, rect, size, current)

    def _draw_symbol(self, ink: Ink, view: View, box: _Box, rect: QRectF, size: int, current: _Box) -> None:
        theme = ink.theme
        if not box.position:
            ink.text(_GUTTER - 6, rect.center().y(), str(box.sentence + 1), colour=theme.muted, align=Align.RIGHT)
        if box == current and view.asking and view.run.find(view.current) == view.index:
            ink.box(rect, None, theme.text, radius=3, dashed=True)
            return
        factor = self.scene.factor(box.sentence, box.position)
        share = 0 if view.hides(factor.quantity) else float(factor.number)
        ground = theme.text if box == current else share_shade(theme, theme.transition, share)
        ink.box(rect, ground, theme.text if factor.quantity == ink.hover else None, width=1.5, radius=3)
        symbol = shown(self.scene.sentences[box.sentence][box.position]).replace(SPACE, " ")
        ink.centred(rect, symbol, size, theme.paper if box == current else theme.text, fit=rect.width())
        ink.hit(rect, factor)


def _draw_legend(ink: Ink, width: float) -> None:
    theme = ink.theme
    entries = [
        LegendEntry(tr("the only choice"), box_swatch(share_shade(theme, theme.transition, 1))),
        LegendEntry(tr("an unlikely draw"), box_swatch(share_shade(theme, theme.transition, 0.1), theme.line)),
        LegendEntry(tr("the context"), box_swatch(None, theme.text)),
    ]
    Legend(entries, width - _GUTTER, most_lines=1).draw(ink, _GUTTER, 0)
