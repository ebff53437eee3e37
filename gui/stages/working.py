"""The working of a step, drawn: its caption, its formula, and a row for each term."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QRectF

from algorithms.display.formats import percent_text
from algorithms.display.typesetting import Line, Span
from algorithms.display.working import EQUALS, Row, Working
from algorithms.language import tr
from algorithms.steps.expressions import CHOOSING, MINIMISING, Operator
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import elided, line_width, text_width, wrapped

_PADDING, _CAPTION, _FORMULA, _ROW, _FOOT = 16, 38, 36, 26, 8
_CAPTION_SIZE, _FORMULA_SIZE, _ROW_SIZE = 14, 18, 14


class NestedLink(NamedTuple):
    """The way into a nested run."""

    name: str
    open: Callable[[], None]


def height_for(rows: int) -> int:
    return _CAPTION + _FORMULA + rows * _ROW + _FOOT


def rows_in(height: float) -> int:
    return max(2, int((height + 0.5 - height_for(0)) / _ROW))


def draw_working(
    ink: Ink,
    rect: QRectF,
    working: Working,
    link: NestedLink | None = None,
    turn_page: Callable[[], None] | None = None,
) -> None:
    ink.box(rect, ink.theme.panel, radius=10)
    width = rect.width() - 2 * _PADDING
    with ink.frame(x=rect.x() + _PADDING, y=rect.y()):
        _caption(ink, working.caption, width)
        free = width - (_draw_link(ink, link, width) if link else 0)
        if working.rows:
            line = (*working.name, EQUALS, *working.symbols, *working.result)
            size = next((size for size in range(_FORMULA_SIZE, 10, -1) if line_width(line, size) <= free), 10)
            ink.line(0, _CAPTION + _FORMULA / 2 - 2, line, size)
            _rows(ink, working, width, turn_page)
        else:
            _equation(ink, working, free, rect.height() - _CAPTION - 4)


def _caption(ink: Ink, caption: Line, width: float) -> None:
    size = _CAPTION_SIZE if line_width(caption, _CAPTION_SIZE) <= width else _CAPTION_SIZE - 1
    while len(lines := wrapped(caption, size, width)) > 2 and size > 9:
        size -= 1
    for place, line in enumerate(lines[:2]):
        ink.line(0, 23 + (place - (len(lines[:2]) - 1) / 2) * (size + 3), line, size)


def _draw_link(ink: Ink, link: NestedLink, width: float) -> float:
    """Returns the width it takes."""
    text = tr("Enter: open {name}", name=link.name)
    text = text if text_width(text, 11) < 190 else tr("Enter: open")
    rect = QRectF(width - text_width(text, 11) - 14, _CAPTION + 5, text_width(text, 11) + 14, 22)
    ink.box(rect, ink.theme.paper, ink.theme.line)
    ink.text(rect.center().x(), rect.center().y(), text, 11, ink.theme.earlier, Align.CENTRE)
    ink.hit(rect, action=link.open)
    return rect.width() + 8


def _equation(ink: Ink, working: Working, width: float, height: float) -> None:
    """name = letters, and under it = numbers = value, at the largest size that fits."""
    result = working.result
    parts = [(EQUALS, *working.symbols), (EQUALS, *working.figures, *result)]
    if not working.figures:
        parts = [(EQUALS, *working.symbols, *result) if working.symbols else result]
    for size in range(_FORMULA_SIZE, 8, -1):
        small = min(size, _ROW_SIZE)
        notes = wrapped(working.note, small, width) if working.note else []
        indent = min(line_width(working.name, size), width / 2)
        hang = text_width(EQUALS.text, size)
        lines = [
            (place > 0, line) for part in parts for place, line in enumerate(wrapped(part, size, width - indent, hang))
        ]
        widest = line_width(working.name, size) + max(line_width(line, size) + hang * more for more, line in lines)
        if (len(lines) + bool(working.choice)) * size * 1.75 + len(
            notes
        ) * small * 1.6 <= height and widest <= width + 4:
            break
    y = _CAPTION + _FORMULA / 2 - 2
    indent = ink.line(0, y, working.name, size)
    for continued, line in lines:
        ink.line(indent + hang * continued, y, line, size)
        y += size * 1.75
    ink.line(0, y, working.choice, size - 2)
    for place, line in enumerate(notes[: int((height + _CAPTION - y) / (small * 1.6) + 0.5)]):
        ink.line(0, y + place * small * 1.6, line, small)


def _rows(ink: Ink, working: Working, width: float, turn_page: Callable[[], None] | None) -> None:
    rows, theme = working.rows, ink.theme
    note_width = 130 if working.operator is Operator.SUM else line_width(_note(working, width), 13)
    for size in range(_ROW_SIZE, 8, -1):
        columns = [
            max(line_width(row.factors[place], size) for row in rows if place < len(row.factors))
            for place in range(max(len(row.factors) for row in rows))
        ]
        values = max(text_width(row.value, size, True) for row in rows)
        labels = max(text_width(row.label, size) for row in rows)
        figures = sum(columns) + 26 * len(columns) + values
        if figures + min(labels, 110 if size <= 11 else 330) + note_width + 30 <= width:
            break
    labels = min(labels, max(width - figures - note_width - 30, 60))
    gap = 26 + max(0, min((width - figures - labels - note_width - 50) / (len(columns) + 1), 16))
    y, noted = _CAPTION + _FORMULA + _ROW / 2, False
    for row in rows:
        if row.best:
            ink.box(QRectF(-8, y - _ROW / 2 + 1, width + 16, _ROW - 2), theme.paper, theme.line)
        ink.text(0, y, elided(row.label, size, labels), size, theme.muted)
        _factors(ink, row, labels + gap, y, columns, gap, size)
        if row.share is not None:
            ink.bar(QRectF(width - 125, y - 4, 70, 8), row.share, theme.muted)
            ink.text(width, y, percent_text(row.share), 12, theme.muted, Align.RIGHT)
        elif row.best:
            ink.line(width, y, (Span(tr("tied")),) if noted else _note(working, width), 13, align=Align.RIGHT)
            noted = True
        y += _ROW
    if working.folded:
        used = ink.text(0, y, f"… {working.folded}" + "  ›" * bool(turn_page), 13, theme.earlier, fit=width)
        ink.hit(QRectF(0, y - _ROW / 2, used, _ROW), action=turn_page, tip=tr("Show the next terms"))


def _note(working: Working, width: float) -> Line:
    if working.operator not in CHOOSING:
        return ()
    fits = working.choice and line_width(working.choice, 13) < width * 0.3
    best = tr("smallest") if working.operator in MINIMISING else tr("largest")
    return (Span(best + ": "), *working.choice) if fits else (Span(best),)


def _factors(ink: Ink, row: Row, x: float, y: float, columns: list[float], gap: float, size: int) -> None:
    for place, width in enumerate(columns):
        if place < len(row.factors):
            if place:
                ink.text(x - gap / 2, y, row.sign.strip(), size, align=Align.CENTRE)
            ink.line(x + width, y, row.factors[place], size, align=Align.RIGHT)
        x += width + gap
    if row.value:
        ink.text(x - gap / 2, y, "=", size, align=Align.CENTRE)
        ink.text(x, y, row.value, size, bold=row.best)
