"""A backoff chain: from no context down to the full one, with what each level adds and what it inherits."""

from PySide6.QtCore import QRectF

from algorithms.display.typesetting import plain
from algorithms.language import tr
from algorithms.ngrams.smoothing.scenes import ChainScene, Link
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from gui.drawing.cells import draw_cell
from gui.drawing.ink import Align, Ink
from gui.drawing.legend import Legend, LegendEntry, box_swatch
from gui.drawing.lettering import line_width, text_width
from gui.stages.stage import Stage
from gui.state.view import View

_HEADER = 30
_LEGEND = 26
_ROOMY_ROW = 40
_TIGHT_ROW = 26
_TEXT_SIZE = 13
_SHORTEST_BAR = 70
_LONGEST_BAR = 260
_WIDEST_GUTTER = 300
_INHERITED_TINT = 0.4


class ChainStage(Stage[ChainScene]):
    """A table with a row for each context, and at its end a bar for the probability."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        phrases = (line_width(view.caption(link.phrase), _TEXT_SIZE) for link in self.scene.links)
        gutter = min(max(phrases) + 16, _WIDEST_GUTTER)
        widths = self._column_widths(view)
        scale = self.zoom
        self.scale *= scale
        with ink.frame(scale=scale):
            self._draw_table(ink, view, width / scale, height / scale, gutter, widths)

    @property
    def _headings(self) -> list[str]:
        outcome = shown(self.scene.outcome)
        return [f"f(C, {outcome})", "f(C, ·)", "r", "α", f"p({outcome} | C)"]

    def _column_widths(self, view: View) -> list[float]:
        columns = zip(*map(_cells_of, self.scene.links), strict=True)
        widths = []
        for heading, refs in zip(self._headings, columns, strict=True):
            numbers = [text_width(view.text(ref), _TEXT_SIZE, bold=True) for ref in refs if ref]
            widths.append(max([text_width(heading, _TEXT_SIZE), *numbers]) + 16)
        return widths

    def _draw_table(
        self, ink: Ink, view: View, width: float, height: float, gutter: float, widths: list[float]
    ) -> None:
        links = self.scene.links
        bar_width = max(_SHORTEST_BAR, min(width - gutter - sum(widths) - 20, _LONGEST_BAR))
        pitch = max(_TIGHT_ROW, min(_ROOMY_ROW, (height - _HEADER - _LEGEND) / len(links)))
        self.across.fit(gutter + sum(widths) + bar_width + 16, width)
        self.down.fit(_HEADER + pitch * len(links) + _LEGEND, height)
        if self.following:
            top = _HEADER + self._current_row(view) * pitch
            self.down.reveal(top, top + pitch)
        lefts = [gutter + sum(widths[:place]) for place in range(len(widths))]
        bar_left = gutter + sum(widths) + 12
        with ink.frame(x=self.across.shift, y=self.down.shift):
            ink.text(0, _HEADER / 2, tr("context C"), _TEXT_SIZE, ink.theme.muted)
            for heading, left, column_width in zip(self._headings, lefts, widths, strict=True):
                ink.text(left + column_width / 2, _HEADER / 2, heading, _TEXT_SIZE, ink.theme.muted, Align.CENTRE)
            for row, link in enumerate(links):
                top = _HEADER + row * pitch
                _draw_context(ink, view, link, top + pitch / 2, gutter)
                for ref, left, column_width in zip(_cells_of(link), lefts, widths, strict=True):
                    if ref is not None:
                        _draw_number(ink, view, ref, QRectF(left, top + 1, column_width, pitch - 2))
                _draw_bar(ink, view, link, QRectF(bar_left, top + pitch / 2 - 7, bar_width, 14))
            self._draw_legend(ink, bar_left + bar_width, self.down.extent - _LEGEND)

    def _current_row(self, view: View) -> int:
        """Return the row of the current step's number, or else the last."""
        for row, link in enumerate(self.scene.links):
            if any(ref and ref.quantity == view.current for ref in _cells_of(link)):
                return row
        return len(self.scene.links) - 1

    def _draw_legend(self, ink: Ink, right: float, top: float) -> None:
        colour = ink.theme.of(self.scene.links[0].probability.quantity.symbol.role)
        entries = [
            LegendEntry(tr("own share r"), box_swatch(colour)),
            LegendEntry(tr("α · p of the row above"), box_swatch(ink.theme.tint(colour, _INHERITED_TINT))),
        ]
        Legend(entries, right, line_height=_LEGEND).draw(ink, 0, top, Align.RIGHT)


def _cells_of(link: Link) -> tuple[Ref | None, ...]:
    return link.count, link.total, link.discounted, link.weight, link.probability


def _draw_context(ink: Ink, view: View, link: Link, y: float, gutter: float) -> None:
    """A context that was never seen is grey."""
    phrase = view.caption(link.phrase)
    if line_width(phrase, _TEXT_SIZE) < gutter:
        ink.line(0, y, phrase, _TEXT_SIZE, ink.theme.text if link.total.value else ink.theme.muted)
    else:
        ink.text(0, y, plain(phrase), _TEXT_SIZE, fit=gutter - 8)


def _draw_number(ink: Ink, view: View, ref: Ref, rect: QRectF) -> None:
    text = view.text(ref) if view.known(ref.quantity) else ""
    draw_cell(ink, rect, ref, text, ref.quantity.symbol.role, view, _TEXT_SIZE, zeros=True)
    ink.hit(rect, ref)


def _draw_bar(ink: Ink, view: View, link: Link, rect: QRectF) -> None:
    """The context's own share is dark, and what it inherits is pale."""
    colour = ink.theme.of(link.probability.quantity.symbol.role)
    is_known = view.known(link.probability.quantity)
    ink.bar(rect, float(link.probability.number) if is_known else 0, ink.theme.tint(colour, _INHERITED_TINT))
    if is_known and link.kept:
        ink.box(QRectF(rect.x(), rect.y(), rect.width() * link.kept, rect.height()), colour, radius=2)
