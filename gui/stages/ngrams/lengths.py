"""The sum over all texts: a row for each length, whose bar begins where the shorter texts have left off."""

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.language import tr
from algorithms.ngrams.scenes.lengths import ByLength, LengthsScene
from algorithms.steps.expressions import Ref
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
_NARROWEST_COLUMN = 68
_REACH_WITHOUT_END = 4
_ARROW_LENGTH = 14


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
        refs = [ref for model in models for ref in (*model.totals, *model.sums)]
        column = max(*(text_width(view.text(ref), SMALLEST_TEXT) + 22 for ref in refs), _NARROWEST_COLUMN)
        room = width - gutter - _GAP * (len(models) - 1) - 2 * column * len(models) - 4
        unit = room / sum(map(_reach, models))
        left = gutter
        for model in models:
            panel = QRectF(left, _HEADER, unit * _reach(model) + 2 * column, pitch * len(labels))
            self._draw_panel(ink, view, model, panel, column, current)
            left = panel.right() + _GAP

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
        unit = (panel.width() - 2 * column) / _reach(model)
        heading_y = _HEADER - 12
        for tick in range(int(_reach(model)) + 1):
            ink.text(panel.left() + tick * unit, heading_y, str(tick), colour=theme.muted, align=Align.CENTRE)
        ink.text(panel.right() - column - 6, heading_y, "L", colour=theme.earlier, align=Align.RIGHT)
        ink.text(panel.right() - 4, heading_y, tr("sum S"), colour=theme.muted, align=Align.RIGHT)
        pitch = panel.height() / len(model.totals)
        count = len(model.totals)
        if view.index < self.scene.factor_count:
            count = min(current + 1, count)
        for length in range(count):
            row = QRectF(panel.left(), panel.top() + length * pitch, panel.width(), pitch)
            _draw_row(ink, view, model, length, row, column)
            if is_own and length == current:
                ink.box(row.adjusted(-3, 1, 2, -1), None, theme.text, width=1.5, radius=4)
        edge = panel.left() + unit
        ink.strokes([QLineF(edge, panel.top(), edge, panel.bottom())], theme.text, dashed=True)
        _draw_verdict(ink, model.sums[count - 1], model.has_end, panel)


def _reach(model: ByLength) -> float:
    """Return where the scale of a model's panel ends."""
    return 1 if model.has_end else _REACH_WITHOUT_END


def _draw_row(ink: Ink, view: View, model: ByLength, length: int, row: QRectF, column: float) -> None:
    """The pale part is what is left for longer texts. What lies beyond 1 is red, and beyond the scale an arrow."""
    theme = ink.theme
    total = model.totals[length]
    running = model.sums[length]
    reach = _reach(model)
    unit = (row.width() - 2 * column) / reach
    start = float(running.number - total.number)
    end = float(running.number)

    def stretch(low: float, high: float) -> QRectF:
        width = max(min(high, reach) - low, 0) * unit
        return QRectF(row.left() + low * unit, row.top() + row.height() * 0.18, width, row.height() * 0.64)

    if model.has_end:
        ink.fill(stretch(start, 1), theme.tint(theme.earlier, 0.16))
    ink.fill(stretch(start, min(end, 1)), theme.earlier)
    ink.fill(stretch(max(start, 1), end), theme.error)
    y = row.center().y()
    if end > reach + _ROUNDING:
        edge = stretch(reach, reach)
        ink.polygon([edge.topLeft(), QPointF(edge.left() + _ARROW_LENGTH, y), edge.bottomLeft()], theme.error)
    if start < reach:
        ink.hit(stretch(start, end), total)
    draw_figure(ink, view, QPointF(row.right() - column - 6, y), total, colour=theme.earlier, align=Align.RIGHT)
    colour = theme.error if end > 1 + _ROUNDING else theme.text
    draw_figure(ink, view, QPointF(row.right() - 4, y), running, colour=colour, align=Align.RIGHT)


def _draw_verdict(ink: Ink, running: Ref, has_end: bool, panel: QRectF) -> None:
    y = panel.bottom() + _FOOT / 2
    if float(running.number) > 1 + _ROUNDING:
        verdict = tr("The sum passes 1: this is no distribution.")
        ink.text(panel.left(), y, verdict, colour=ink.theme.error, fit=panel.width())
    elif has_end:
        ink.text(panel.left(), y, tr("Pale: left for longer texts."), fit=panel.width())
