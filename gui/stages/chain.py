"""A backoff chain: from no context down to the full one, with what each level adds and what it inherits."""

from PySide6.QtCore import QRectF

from algorithms.display.typesetting import plain
from algorithms.language import tr
from algorithms.ngrams.backoff_views import ChainScene, Link
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from gui.drawing.cells import draw_cell
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import line_width, text_width
from gui.drawing.view import View
from gui.stages.stage import Stage

_HEADER, _LEGEND, _ROW, _TIGHT_ROW, _SIZE = 30, 26, 40, 26, 13
_SHORTEST_BAR = 70
_SMALLEST_SCALE = 0.8


class ChainStage(Stage[ChainScene]):
    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        gutter, widths = self._gutter(view), self._widths(view)
        narrowest = gutter + sum(widths) + _SHORTEST_BAR + 20
        scale = self.zoom * max(_SMALLEST_SCALE, min(width / narrowest, 1))
        self.scale *= scale
        with ink.frame(scale=scale):
            self._draw(ink, view, width / scale, height / scale, gutter, widths)

    @property
    def _heads(self) -> list[str]:
        outcome = shown(self.scene.outcome)
        return [f"f(C, {outcome})", "f(C, ·)", "r", "α", f"p({outcome} | C)"]

    @property
    def _cells(self) -> list[tuple[Ref | None, ...]]:
        return [(link.count, link.total, link.discounted, link.weight, link.probability) for link in self.scene.links]

    def _widths(self, view: View) -> list[float]:
        return [
            max([text_width(head, 12), *(text_width(view.text(ref), _SIZE, True) for ref in column if ref)]) + 16
            for head, column in zip(self._heads, zip(*self._cells, strict=True), strict=True)
        ]

    def _gutter(self, view: View) -> float:
        return min(max(line_width(view.sentence(link.phrase), _SIZE) for link in self.scene.links) + 16, 300)

    def _draw(self, ink: Ink, view: View, width: float, height: float, gutter: float, widths: list[float]) -> None:
        links, theme = self.scene.links, ink.theme
        phrases = [view.sentence(link.phrase) for link in links]
        heads, cells = self._heads, self._cells
        bar = max(_SHORTEST_BAR, min(width - gutter - sum(widths) - 20, 260))
        pitch = max(_TIGHT_ROW, min(_ROW, (height - _HEADER - _LEGEND) / len(links)))
        whole = (gutter + sum(widths) + bar + 16, _HEADER + pitch * len(links) + _LEGEND)
        self.across.fit(whole[0], width)
        self.down.fit(whole[1], height)
        level = next(
            (n for n, refs in enumerate(cells) if any(ref and ref.quantity == view.current for ref in refs)), None
        )
        if self.following:
            row = len(links) - 1 if level is None else level
            self.down.reveal(_HEADER + row * pitch, _HEADER + (row + 1) * pitch)
        x, y = (max(0.0, room - own) / 2 for room, own in zip((width, height), whole, strict=True))
        with ink.frame(x=x - self.across.offset, y=y - self.down.offset):
            lefts = [gutter + sum(widths[:place]) for place in range(len(widths) + 1)]
            ink.text(0, _HEADER / 2, tr("context C"), 12, theme.muted)
            for head, left, own in zip(heads, lefts, widths, strict=False):
                ink.text(left + own / 2, _HEADER / 2, head, 12, theme.muted, Align.CENTRE)
            for row, link in enumerate(links):
                top = _HEADER + row * pitch
                if line_width(phrases[row], _SIZE) < gutter:
                    ink.line(0, top + pitch / 2, phrases[row], _SIZE, theme.text if link.total.value else theme.muted)
                else:
                    ink.text(0, top + pitch / 2, plain(phrases[row]), _SIZE, fit=gutter - 8)
                for ref, left, own in zip(cells[row], lefts, widths, strict=False):
                    rect = QRectF(left, top + 1, own, pitch - 2)
                    if ref is not None:
                        text = view.text(ref) if view.known(ref.quantity) else ""
                        draw_cell(ink, rect, ref, text, ref.quantity.symbol.role, view, _SIZE, zeros=True)
                        ink.hit(rect, ref)
                self._bar(ink, view, link, QRectF(lefts[-1] + 12, top + pitch / 2 - 7, bar, 14))
            self._legend(ink, lefts[-1] + 12 + bar, whole[1] - _LEGEND / 2)

    def _bar(self, ink: Ink, view: View, link: Link, rect: QRectF) -> None:
        colour = ink.theme.of(link.probability.quantity.symbol.role)
        known = view.known(link.probability.quantity)
        ink.bar(rect, float(link.probability.number) * known, ink.theme.tint(colour, 0.4))
        if known and link.own:
            ink.box(QRectF(rect.x(), rect.y(), rect.width() * link.own, rect.height()), colour, radius=2)

    def _legend(self, ink: Ink, right: float, y: float) -> None:
        colour = ink.theme.of(self.scene.links[0].probability.quantity.symbol.role)
        for text, shade in ((tr("α · p of the row above"), ink.theme.tint(colour, 0.4)), (tr("own share r"), colour)):
            right -= ink.text(right, y, text, 11, ink.theme.muted, Align.RIGHT) + 15
            ink.box(QRectF(right, y - 5, 10, 10), shade, radius=2)
            right -= 16
