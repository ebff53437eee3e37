"""The alignment of two words: the source over the target, and under each edit its name and its cost."""

import math

from PySide6.QtCore import QRectF

from algorithms.edit_distance.edits import GAP, KEEP, Edit
from algorithms.edit_distance.scenes import GridScene
from algorithms.language import tr
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.state.view import View

_WIDEST_COLUMN = 48
_PRICED_COLUMN = 30
"""A column must be this wide for the name and the cost of its edit."""
_NARROWEST_COLUMN = 14
_LARGE_LETTER = 24
_SMALL_LETTER = 16
_LETTER_MARGIN = 5
_PRICE_LINE = 18
_QUESTION_LINES = 5
_GAP_BETWEEN_LINES = 4
_PRICED_HEIGHT = 2 * (_LARGE_LETTER + _LETTER_MARGIN + _PRICE_LINE) + _GAP_BETWEEN_LINES


def draw_alignment(ink: Ink, view: View, scene: GridScene, room: QRectF) -> None:
    """Draw the alignment as far as the way back has come, and before that the question.

    A long alignment is broken into lines. If those do not fit, the part that was found last is shown.
    """
    alignment = scene.alignment
    known = [place for place, (_, step) in enumerate(alignment) if view.known(step.quantity)]
    if not known:
        _draw_question(ink, view, scene, room)
        return
    has_prices = (room.width() // _PRICED_COLUMN) * (room.height() // _PRICED_HEIGHT) >= len(alignment)
    narrowest = _PRICED_COLUMN if has_prices else _NARROWEST_COLUMN
    pitch = max(min(_WIDEST_COLUMN, room.width() / len(alignment)), narrowest)
    size = _LARGE_LETTER if has_prices else max(min(_SMALL_LETTER, int(pitch) - 4), SMALLEST_TEXT)
    letters_height = 2 * (size + _LETTER_MARGIN)
    line_height = _PRICED_HEIGHT if has_prices else letters_height + _GAP_BETWEEN_LINES
    per_line = int(room.width() / pitch + 0.01)
    fitting = per_line * int(room.height() / line_height)
    first = max(min(known[0], len(alignment) - fitting), 0)
    lines = math.ceil(min(len(alignment), fitting) / max(per_line, 1))
    left = room.center().x() - pitch * min(per_line, len(alignment)) / 2
    top = room.center().y() - lines * line_height / 2
    for place in known[:fitting]:
        edit, step = alignment[place]
        line, across = divmod(place - first, per_line)
        column = QRectF(left + across * pitch, top + line * line_height + 2, pitch - 2, letters_height)
        _draw_letters(ink, edit, column, size)
        ink.hit(column, step)
        if has_prices and edit.operation != KEEP:
            _draw_price(ink, view, scene, edit, column)


def _draw_question(ink: Ink, view: View, scene: GridScene, room: QRectF) -> None:
    """Write the two words, what is asked about them, and the price of each edit, if there is room."""
    line = _LARGE_LETTER + _LETTER_MARGIN
    if room.height() < _QUESTION_LINES * line:
        return
    x = room.center().x()
    top = room.center().y() - (_QUESTION_LINES - 1) * line / 2
    ink.text(x, top, tr("What are the cheapest edits?"), _SMALL_LETTER, align=Align.CENTRE, fit=room.width())
    for place, text in enumerate((scene.source, "↓", scene.target), start=1):
        ink.text(x, top + place * line, text, _LARGE_LETTER, align=Align.CENTRE, bold=True, fit=room.width())
    costs = (scene.costs.insertion, scene.costs.deletion, scene.costs.substitution)
    width = room.width() / (len(costs) + 1)
    for place, cost in enumerate(costs):
        rect = QRectF(room.left() + (place + 0.5) * width, top + (_QUESTION_LINES - 1.3) * line, width, line)
        text = f"{cost.quantity.symbol.letter} {view.text(cost)}"
        ink.centred(rect, text, _SMALL_LETTER, ink.theme.transition, fit=width - _LETTER_MARGIN)
        ink.hit(rect, cost)


def _draw_letters(ink: Ink, edit: Edit, column: QRectF, size: int) -> None:
    """A column that costs something is tinted."""
    if edit.operation != KEEP:
        ink.box(column, ink.theme.tint(ink.theme.path), ink.theme.path, radius=3)
    for letter, side in ((edit.source_letter, -1), (edit.target_letter, 1)):
        y = column.center().y() + side * (column.height() / 4 - 1)
        ink.text(column.center().x(), y, letter or GAP, size, align=Align.CENTRE)


def _draw_price(ink: Ink, view: View, scene: GridScene, edit: Edit, column: QRectF) -> None:
    cost = scene.costs.of(edit.operation)
    for line, text in enumerate((cost.quantity.symbol.letter, view.text(cost))):
        if text_width(text, SMALLEST_TEXT) <= column.width():
            y = column.bottom() + (line + 0.6) * _PRICE_LINE
            ink.text(column.center().x(), y, text, SMALLEST_TEXT, ink.theme.transition, Align.CENTRE)
    ink.hit(QRectF(column.left(), column.bottom(), column.width(), 2 * _PRICE_LINE), cost)
