"""The line from 0 to 1 that a symbol is drawn from: the slices that u has passed, the one it hit, and the rest."""

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.display.formats import number_text
from algorithms.language import tr, trn
from algorithms.ngrams.scenes.draws import Die, DieScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from gui.drawing.cells import draw_figure, figure_text
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.stage import Stage
from gui.state.view import View

_TITLE_HEIGHT = 20
_CALLOUT_HEIGHT = 28
_FOOT = 22
_LEAST_HEIGHT_WITH_TITLE = 100
_TALLEST_LINE = 90
_LEAST_HEIGHT_FOR_NUMBERS = 36
_NARROWEST_SLICE = 4
_NARROWEST_HIT = 2
_WORD_SIZE = 15
_LABEL_GAP = 14
_PASSED_TINT = 0.22
_LATER_TINT = 0.16
_DRAWN_TINT = 0.42


class DieStage(Stage[DieScene]):
    """The slices before the drawn one have the colour of b, and the drawn one has that of its probability."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        die = self.scene.die(view.index)
        top = _CALLOUT_HEIGHT
        if height >= _LEAST_HEIGHT_WITH_TITLE:
            context = shown(*die.context)
            title = tr("What can follow “{context}”", context=context) if context else tr("What can come")
            used = ink.text(0, _TITLE_HEIGHT / 2, title, bold=True, fit=width) + _LABEL_GAP
            note = tr("A slice is as wide as its probability.")
            if used + text_width(note, SMALLEST_TEXT) < width:
                ink.text(used, _TITLE_HEIGHT / 2, note, colour=ink.theme.muted)
            top += _TITLE_HEIGHT
        line = QRectF(1, top, width - 4, min(height - top - _FOOT, _TALLEST_LINE))
        _draw_slices(ink, view, die, line)
        _draw_callout(ink, view, die, line)
        _draw_bounds(ink, view, die, line)


def _stretch(line: QRectF, low: float, high: float) -> QRectF:
    return QRectF(line.left() + low * line.width(), line.top(), (high - low) * line.width(), line.height())


def _draw_slices(ink: Ink, view: View, die: Die, line: QRectF) -> None:
    theme = ink.theme
    beginning = float(die.beginning.number)
    end = float(die.end.number)
    ink.fill(line, theme.tint(theme.muted, _LATER_TINT))
    ink.fill(_stretch(line, 0, beginning), theme.tint(theme.earlier, _PASSED_TINT))
    drawn = _stretch(line, beginning, end)
    drawn.setWidth(max(drawn.width(), _NARROWEST_HIT))
    ink.fill(drawn, theme.tint(theme.transition, _DRAWN_TINT))
    reached = 0.0
    cuts = []
    for ref in die.widest:
        rect = _stretch(line, reached, reached + float(ref.number))
        if rect.width() < _NARROWEST_SLICE:
            break
        reached += float(ref.number)
        cuts.append(QLineF(rect.topRight(), rect.bottomRight()))
        _label_slice(ink, view, ref, rect)
    ink.strokes(cuts, theme.paper)
    ink.box(drawn, None, theme.transition, width=1.5, radius=0)
    ink.hit(drawn, die.drawn)
    if die.rank > len(cuts):
        _label_rest(ink, die.rank - len(cuts), _stretch(line, reached, beginning))
    later = die.count - max(len(cuts), die.rank + 1)
    if later > 0:
        _label_rest(ink, later, _stretch(line, max(reached, end), 1))


def _label_slice(ink: Ink, view: View, ref: Ref, rect: QRectF) -> None:
    """A slice has its symbol if that fits, and under it its probability if that fits too."""
    ink.hit(rect, ref)
    symbol = shown(ref.quantity.arguments[-1])
    if text_width(symbol, SMALLEST_TEXT, bold=True) + 4 > rect.width():
        return
    x = rect.center().x()
    y = rect.center().y()
    number = view.text(ref)
    if rect.height() >= _LEAST_HEIGHT_FOR_NUMBERS and text_width(number, SMALLEST_TEXT) + 4 <= rect.width():
        ink.text(x, y + 9, number, align=Align.CENTRE)
        y -= 9
    ink.text(x, y, symbol, align=Align.CENTRE, bold=True)


def _label_rest(ink: Ink, count: int, rect: QRectF) -> None:
    label = trn("{count} thinner slice", "{count} thinner slices", count)
    if text_width(label, SMALLEST_TEXT) + 8 <= rect.width():
        ink.centred(rect, label)


def _draw_callout(ink: Ink, view: View, die: Die, line: QRectF) -> None:
    """Point at u, and name the symbol that it has hit."""
    theme = ink.theme
    x = line.left() + line.width() * ink.glide("u", die.u)
    tip = QPointF(x, line.top())
    ink.polygon([tip, tip + QPointF(-6, -8), tip + QPointF(6, -8)], theme.text)
    number = f"u = {number_text(die.u, '.3f')} → "
    symbol = shown(die.drawn.quantity.arguments[-1])
    symbol_width = min(text_width(symbol, _WORD_SIZE, bold=True), line.width() / 3)
    number_width = text_width(number, _WORD_SIZE)
    needed = number_width + symbol_width + _LABEL_GAP + text_width(figure_text(view, die.drawn, "p = "), _WORD_SIZE)
    left = max(min(x - number_width / 2, line.right() - needed), 0)
    y = line.top() - _CALLOUT_HEIGHT + 10
    ink.text(left, y, number, _WORD_SIZE)
    ink.text(left + number_width, y, symbol, _WORD_SIZE, theme.transition, bold=True, fit=symbol_width + 1)
    at = QPointF(left + number_width + symbol_width + _LABEL_GAP, y)
    draw_figure(ink, view, at, die.drawn, "p = ", _WORD_SIZE, theme.transition)


def _draw_bounds(ink: Ink, view: View, die: Die, line: QRectF) -> None:
    """Write b and c under the ends of the drawn slice, and 0 and 1 under those of the line if there is room."""
    theme = ink.theme
    y = line.bottom() + _FOOT / 2 + 1
    drawn = _stretch(line, float(die.beginning.number), float(die.end.number))
    b_width = text_width(figure_text(view, die.beginning, "b = "), SMALLEST_TEXT)
    c_width = text_width(figure_text(view, die.end, "c = "), SMALLEST_TEXT)
    last_c_left = line.right() - c_width - 2
    b_left = max(min(drawn.left() - _LABEL_GAP / 3, last_c_left - _LABEL_GAP) - b_width, 3)
    c_left = min(max(drawn.right() + _LABEL_GAP / 2, b_left + b_width + _LABEL_GAP), last_c_left)
    draw_figure(ink, view, QPointF(b_left, y), die.beginning, "b = ", colour=theme.earlier)
    draw_figure(ink, view, QPointF(c_left, y), die.end, "c = ")
    if b_left > 2 * _LABEL_GAP:
        ink.text(line.left(), y, "0", colour=theme.muted)
    if c_left < last_c_left - 2 * _LABEL_GAP:
        ink.text(line.right(), y, "1", colour=theme.muted, align=Align.RIGHT)
