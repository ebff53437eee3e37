"""The sum over all texts: a row for each length, whose bar begins where the shorter texts have left off."""

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.language import tr
from algorithms.ngrams.scenes.lengths import ByLength, LengthsScene
from algorithms.steps.quantities import shown
from gui.drawing.cells import draw_figure
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.stage import Stage
from gui.state.view import View

_HEADER = 48
_FOOT = 26
_GAP = 20
_TIGHT_ROW = 19
_TITLE_SIZE = 15
_WIDEST_GUTTER = 120
_ROUNDING = 1e-9
_LEAST_WIDTH_FOR_TWO = 700


class LengthsStage(Stage[LengthsScene]):
    """The two models side by side, on one scale. A narrow stage shows only the run's own."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        models = self.scene.models()
        if width < _LEAST_WIDTH_FOR_TWO:
            models = [model for model in models if model.has_end == self.scene.has_end]
        labels = [self._label(length) for length in range(len(models[0].totals))]
        gutter = min(max(text_width(label, SMALLEST_TEXT, bold=True) for label in labels) + 14, _WIDEST_GUTTER)
        pitch = max((height - _HEADER - _FOOT) / len(labels), _TIGHT_ROW)
        current = self.scene.length_at(view.index)
        for length, label in enumerate(labels):
            y = _HEADER + (length + 0.5) * pitch
            ink.text(gutter - 10, y, label, align=Align.RIGHT, bold=length == current, fit=gutter - 10)
        panel_width = (width - gutter - _GAP * (len(models) - 1)) / len(models)
        refs = [ref for model in models for ref in (*model.totals, *model.sums)]
        number_width = max(text_width(view.text(ref), SMALLEST_TEXT) for ref in refs) + 22
        for place, model in enumerate(models):
            panel = QRectF(gutter + place * (panel_width + _GAP), _HEADER, panel_width - 4, pitch * len(labels))
            self._draw_panel(ink, view, model, panel, max(number_width, 60), current)

    def _label(self, length: int) -> str:
        symbol = self.scene.only_symbol
        if not length:
            return tr("empty text")
        return shown(*[symbol] * length) if symbol else tr("length {n}", n=length)

    def _draw_panel(self, ink: Ink, view: View, model: ByLength, panel: QRectF, column: float, current: int) -> None:
        theme = ink.theme
        is_own = model.has_end == self.scene.has_end
        title = tr("With an end symbol") if model.has_end else tr("Without an end symbol")
        used = ink.text(panel.left(), 12, title, _TITLE_SIZE, bold=True, fit=panel.width())
        if is_own:
            ink.text(panel.left() + used + 10, 12, tr("this model"), colour=theme.muted, fit=panel.width() - used - 10)
        whole = panel.width() - 2 * column
        heading_y = _HEADER - 12
        ink.text(panel.left(), heading_y, "0", colour=theme.muted)
        ink.text(panel.left() + whole, heading_y, "1", colour=theme.muted, align=Align.CENTRE)
        ink.text(panel.right() - column - 6, heading_y, "P", colour=theme.earlier, align=Align.RIGHT)
        ink.text(panel.right() - 4, heading_y, tr("sum"), colour=theme.muted, align=Align.RIGHT)
        pitch = panel.height() / len(model.totals)
        for length in range(len(model.totals)):
            row = QRectF(panel.left(), panel.top() + length * pitch, panel.width(), pitch)
            _draw_row(ink, view, model, length, row, column)
            if is_own and length == current:
                ink.box(row.adjusted(-3, 1, 2, -1), None, theme.text, width=1.5, radius=4)
        edge = panel.left() + whole
        ink.strokes([QLineF(edge, panel.top(), edge, panel.bottom())], theme.muted, dashed=True)
        _draw_verdict(ink, model, panel)


def _draw_row(ink: Ink, view: View, model: ByLength, length: int, row: QRectF, column: float) -> None:
    """With an end symbol, the pale part is what is left for longer texts. Without one, each bar starts afresh."""
    theme = ink.theme
    total = model.totals[length]
    running = model.sums[length]
    whole = row.width() - 2 * column
    start = float(running.number - total.number) if model.has_end else 0
    bar = QRectF(row.left() + start * whole, row.top() + row.height() * 0.18, 0, row.height() * 0.64)
    if model.has_end:
        bar.setRight(row.left() + whole)
        ink.fill(bar, theme.tint(theme.earlier, 0.16))
    bar.setWidth(float(total.number) * whole)
    ink.fill(bar, theme.earlier)
    ink.hit(bar, total)
    y = row.center().y()
    draw_figure(ink, view, QPointF(row.right() - column - 6, y), total, colour=theme.earlier, align=Align.RIGHT)
    colour = theme.error if float(running.number) > 1 + _ROUNDING else theme.text
    draw_figure(ink, view, QPointF(row.right() - 4, y), running, colour=colour, align=Align.RIGHT)


def _draw_verdict(ink: Ink, model: ByLength, panel: QRectF) -> None:
    colour = ink.theme.text
    verdict = tr("Pale: left for longer texts. The sum never passes 1.")
    if float(model.sums[-1].number) > 1 + _ROUNDING:
        colour = ink.theme.error
        verdict = tr("The sum passes 1: this is no distribution.")
    ink.text(panel.left(), panel.bottom() + _FOOT / 2, verdict, colour=colour, fit=panel.width())
