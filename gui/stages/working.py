"""The working of a step, drawn: its caption, its formula, and a row for each term."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF

from algorithms.display.formats import percent_text
from algorithms.display.typesetting import Line, Span
from algorithms.display.working import EQUALS, Row, Working
from algorithms.language import tr
from algorithms.steps.expressions import CHOOSING, MINIMISING, Operator
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import elided, line_width, text_width, wrapped

_PADDING = 16
_CAPTION = 38
_FORMULA = 36
_ROW = 26
_FOOT = 8
_CAPTION_SIZE = 14
_FORMULA_SIZE = 18
_ROW_SIZE = 14
_LINE_SPACING = 1.75
_NOTE_SPACING = 1.6
_FACTOR_GAP = 26
_SHARE_WIDTH = 130


class NestedLink(NamedTuple):
    """The way into a nested run."""

    name: str
    open: Callable[[], None]


def height_for(rows: int) -> int:
    """Return the height of a working with this many rows of terms."""
    return _CAPTION + _FORMULA + rows * _ROW + _FOOT


def rows_in(height: float) -> int:
    """Return how many rows of terms fit into a working of this height."""
    return max(2, int((height + 0.5 - height_for(0)) / _ROW))


def draw_working(
    ink: Ink,
    rect: QRectF,
    working: Working,
    link: NestedLink | None = None,
    turn_page: Callable[[], None] | None = None,
) -> None:
    """`turn_page` is called when the user asks for the terms that are folded away."""
    ink.box(rect, ink.theme.panel, radius=10)
    width = rect.width() - 2 * _PADDING
    with ink.frame(x=rect.x() + _PADDING, y=rect.y()):
        _draw_caption(ink, working.caption, width)
        free = width - (_draw_link(ink, link, width) if link else 0)
        if working.rows and not working.in_words:
            line = (*working.name, EQUALS, *working.symbols, *working.result)
            size = next((size for size in range(_FORMULA_SIZE, 10, -1) if line_width(line, size) <= free), 10)
            ink.line(0, _CAPTION + _FORMULA / 2 - 2, line, size)
            _draw_rows(ink, working, width, turn_page)
        else:
            _draw_equation(ink, working, free, rect.height() - _CAPTION - 4)


def _draw_caption(ink: Ink, caption: Line, width: float) -> None:
    """A long caption gets smaller type, until it fits into two lines."""
    size = _CAPTION_SIZE if line_width(caption, _CAPTION_SIZE) <= width else _CAPTION_SIZE - 1
    while len(wrapped(caption, size, width)) > 2 and size > 9:
        size -= 1
    lines = wrapped(caption, size, width)[:2]
    for place, line in enumerate(lines):
        ink.line(0, 23 + (place - (len(lines) - 1) / 2) * (size + 3), line, size)


def _draw_link(ink: Ink, link: NestedLink, width: float) -> float:
    """Draw the button that opens a nested run, and return the width that it takes."""
    text = tr("Enter: open {name}", name=link.name)
    if text_width(text, 11) >= 190:
        text = tr("Enter: open")
    rect = QRectF(width - text_width(text, 11) - 14, _CAPTION + 5, text_width(text, 11) + 14, 22)
    ink.box(rect, ink.theme.paper, ink.theme.line)
    ink.centred(rect, text, 11, ink.theme.earlier)
    ink.hit(rect, action=link.open)
    return rect.width() + 8


class _Equation(NamedTuple):
    """A step's equation, broken into lines at one size of type."""

    size: int
    lines: list[tuple[float, Line]]
    """The lines to the right of the name, each with its indent."""
    notes: list[Line]

    @property
    def note_size(self) -> int:
        return min(self.size, _ROW_SIZE)


def _break_equation(working: Working, size: int, width: float) -> _Equation:
    """The first part is "= letters", and the second is "= numbers = value"."""
    parts: list[Line] = [working.result]
    if working.figures:
        parts = [(EQUALS, *working.symbols), (EQUALS, *working.figures, *working.result)]
    elif working.symbols:
        parts = [(EQUALS, *working.symbols, *working.result)]
    room = width - min(line_width(working.name, size), width / 2)
    hang = text_width(EQUALS.text, size)
    lines: list[tuple[float, Line]] = []
    for part in parts:
        first, *rest = wrapped(part, size, room, hang)
        lines += [(0, first), *((hang, line) for line in rest)]
    notes = wrapped(working.note, min(size, _ROW_SIZE), width) if working.note else []
    return _Equation(size, lines, notes)


def _fits(equation: _Equation, working: Working, width: float, height: float) -> bool:
    size = equation.size
    widest = line_width(working.name, size) + max(indent + line_width(line, size) for indent, line in equation.lines)
    line_count = len(equation.lines) + (1 if working.choice else 0)
    needed = line_count * size * _LINE_SPACING + len(equation.notes) * equation.note_size * _NOTE_SPACING
    return needed <= height and widest <= width + 4


def _draw_equation(ink: Ink, working: Working, width: float, height: float) -> None:
    """Draw a step that has no rows of terms, at the largest size that fits."""
    for size in range(_FORMULA_SIZE, 8, -1):
        equation = _break_equation(working, size, width)
        if _fits(equation, working, width, height):
            break
    y = _CAPTION + _FORMULA / 2 - 2
    name_end = ink.line(0, y, working.name, size)
    for indent, line in equation.lines:
        ink.line(name_end + indent, y, line, size)
        y += size * _LINE_SPACING
    ink.line(0, y, working.choice, size - 2)
    pitch = equation.note_size * _NOTE_SPACING
    fitting = int((height + _CAPTION - y) / pitch + 0.5)
    for place, line in enumerate(equation.notes[:fitting]):
        ink.line(0, y + place * pitch, line, equation.note_size)


class _TermColumns(NamedTuple):
    """The size of type and the widths of the columns, which all rows of terms share."""

    size: int
    label: float
    factors: list[float]
    gap: float


def _measure_rows(rows: Sequence[Row], width: float) -> _TermColumns:
    """Choose the largest size at which the rows fit. Their labels may be cut short for that."""
    for size in range(_ROW_SIZE, 8, -1):
        factors = [
            max(line_width(row.factors[place], size) for row in rows if place < len(row.factors))
            for place in range(max(len(row.factors) for row in rows))
        ]
        value = max(text_width(row.value, size, bold=True) for row in rows)
        label = max(text_width(row.label, size) for row in rows)
        free = width - sum(factors) - _FACTOR_GAP * len(factors) - value - 30
        if min(label, 110 if size <= 11 else 330) <= free:
            break
    label = min(label, max(free, 60))
    spare = (free - label - 20) / (len(factors) + 1)
    return _TermColumns(size, label, factors, _FACTOR_GAP + max(0, min(spare, 16)))


def _draw_rows(ink: Ink, working: Working, width: float, turn_page: Callable[[], None] | None) -> None:
    """A term of a sum has a bar for its share. The winner of a maximum has a box and a note."""
    theme = ink.theme
    note = _winners_note(working, width)
    note_width = _SHARE_WIDTH if working.operator is Operator.SUM else line_width(note, 13)
    columns = _measure_rows(working.rows, width - note_width)
    y = _CAPTION + _FORMULA + _ROW / 2
    for row in working.rows:
        if row.best:
            ink.box(QRectF(-8, y - _ROW / 2 + 1, width + 16, _ROW - 2), theme.paper, theme.line)
        _draw_term(ink, row, y, columns)
        if row.share is not None:
            ink.bar(QRectF(width - _SHARE_WIDTH + 5, y - 4, 70, 8), row.share, theme.muted)
            ink.text(width, y, percent_text(row.share), 12, theme.muted, Align.RIGHT)
        elif row.best:
            ink.line(width, y, note, 13, align=Align.RIGHT)
            note = (Span(tr("tied")),)
        y += _ROW
    if working.folded:
        arrow = "  ›" if turn_page else ""
        used = ink.text(0, y, f"… {working.folded}{arrow}", 13, theme.earlier, fit=width)
        ink.hit(QRectF(0, y - _ROW / 2, used, _ROW), action=turn_page, tip=tr("Show the next terms"))


def _winners_note(working: Working, width: float) -> Line:
    if working.operator not in CHOOSING:
        return ()
    best = tr("smallest") if working.operator in MINIMISING else tr("largest")
    if working.choice and line_width(working.choice, 13) < width * 0.3:
        return Span(best + ": "), *working.choice
    return (Span(best),)


def _draw_term(ink: Ink, row: Row, y: float, columns: _TermColumns) -> None:
    size = columns.size
    gap = columns.gap
    ink.text(0, y, elided(row.label, size, columns.label), size, ink.theme.muted)
    x = columns.label + gap
    for place, width in enumerate(columns.factors):
        if place < len(row.factors):
            if place:
                ink.text(x - gap / 2, y, row.sign.strip(), size, align=Align.CENTRE)
            ink.line(x + width, y, row.factors[place], size, align=Align.RIGHT)
        x += width + gap
    if row.value:
        ink.text(x - gap / 2, y, "=", size, align=Align.CENTRE)
        ink.text(x, y, row.value, size, bold=row.best)
