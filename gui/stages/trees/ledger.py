"""The ledger beside trees: a few numbers under their titles, each with a bar. All bars share their zero and scale."""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from algorithms.display.typesetting import Line, Span
from algorithms.language import trn
from algorithms.pcfg.scenes.trees import LedgerLine, Section
from gui.drawing.ink import Align, Ink
from gui.drawing.kept import KeptParts
from gui.drawing.lettering import SMALLEST_TEXT, line_width, text_width, wrapped
from gui.stages.trees.labels import colour_of
from gui.state.theme import Theme
from gui.state.view import View

NARROWEST_STAGE = 760
"""A narrower stage leaves all its room to the trees."""
GAP = 18
_SHARE_OF_STAGE = 0.29
_NARROWEST = 290
_ENLARGED = 1.25
_PADDING = 10
_TEXT_HEIGHT = 18
_BAR_HEIGHT = 7
_TIGHT_BAR_HEIGHT = 4
_UNDER_BAR = 3
_BETWEEN_SECTIONS = 8
_MOST_AIR = 7
_MOST_LABEL_LINES = 3
_NUMBER_GAP = 10


def width_in(stage_width: float) -> float:
    return max(stage_width * _SHARE_OF_STAGE, _NARROWEST)


class _Row(NamedTuple):
    """A section's title or one of its lines, broken to the ledger's width."""

    section: int
    texts: Sequence[Line]
    line: LedgerLine | None = None
    room: float = 0
    """The width that a line's number leaves for its label."""

    def height(self, bar_height: float) -> float:
        if self.line is None:
            return len(self.texts) * _TEXT_HEIGHT + (_BETWEEN_SECTIONS if self.section else 0)
        return len(self.texts) * _TEXT_HEIGHT + (0 if self.line.share is None else bar_height) + _UNDER_BAR


def _rows_of(view: View, sections: Sequence[Section], width: float) -> list[_Row]:
    rows = []
    for number, section in enumerate(sections):
        rows.append(_Row(number, wrapped(view.caption(section.title), SMALLEST_TEXT, width)[:_MOST_LABEL_LINES]))
        for line in section.lines:
            room = width - _number_width(view, line)
            rows.append(_Row(number, _label_lines(line.label, room), line, room))
    return rows


@lru_cache(maxsize=256)
def _label_lines(label: str, room: float) -> list[Line]:
    """Break a label into a few lines, of which the last has all the rest."""
    lines = wrapped((Span(label),), SMALLEST_TEXT, room)
    rest = (Span("".join(span.text for line in lines[_MOST_LABEL_LINES - 1 :] for span in line)),)
    return [*lines[: _MOST_LABEL_LINES - 1], rest][: len(lines)]


def _number_width(view: View, line: LedgerLine) -> float:
    """Return the room for a line's note and number. It is the same before they are known."""
    number = view.typesetter.text(line.ref) if line.ref else ""
    note = line_width(view.typesetter.caption(line.note), SMALLEST_TEXT) + _NUMBER_GAP if line.note else 0
    return note + text_width(number, SMALLEST_TEXT, bold=True) + _NUMBER_GAP


def _fitting(rows: Sequence[_Row], height: float) -> list[_Row]:
    """Drop lines until the rest fit, from the longest section first, and there the farthest from the current one."""
    kept = list(range(len(rows)))
    current = next((place for place, row in enumerate(rows) if row.line and row.line.is_current), 0)
    used = sum(row.height(_TIGHT_BAR_HEIGHT) for row in rows)
    while used > height and kept:
        lines = [place for place in kept if rows[place].line] or kept
        sections = [rows[place].section for place in lines]
        dropped = max(lines, key=lambda place: (sections.count(rows[place].section), abs(place - current)))
        kept.remove(dropped)
        used -= rows[dropped].height(_TIGHT_BAR_HEIGHT)
    return [rows[place] for place in kept]


def draw_ledger(ink: Ink, view: View, kept: KeptParts, sections: Sequence[Section], rect: QRectF) -> None:
    """A short ledger is enlarged, unless a line would be broken by that."""
    scale = _ENLARGED
    rows = _rows_of(view, sections, rect.width() / scale - 2 * _PADDING)
    if not _fit_unbroken(rows, rect.height() / scale):
        scale = 1
        rows = _rows_of(view, sections, rect.width() - 2 * _PADDING)
    left_out = sum(section.left_out for section in sections)
    with ink.frame(x=rect.x(), y=rect.y(), scale=scale):
        _draw_rows(ink, view, kept, rows, left_out, QRectF(0, 0, rect.width() / scale, rect.height() / scale))


def _fit_unbroken(rows: Sequence[_Row], room: float) -> bool:
    height = sum(row.height(_BAR_HEIGHT) + _MOST_AIR / 2 for row in rows)
    return height + _PADDING + _TEXT_HEIGHT <= room and all(len(row.texts) == 1 for row in rows if row.line)


def _draw_rows(ink: Ink, view: View, kept: KeptParts, all_rows: list[_Row], left_out: int, rect: QRectF) -> None:
    """What does not fit is left out, and a last line says how much that is."""
    inner = rect.adjusted(_PADDING, _PADDING / 2, -_PADDING, -_PADDING / 2)
    rows = all_rows
    bar_height = _BAR_HEIGHT if sum(row.height(_BAR_HEIGHT) for row in rows) <= inner.height() else _TIGHT_BAR_HEIGHT
    spare = inner.height() - sum(row.height(bar_height) for row in rows) - (_TEXT_HEIGHT if left_out else 0)
    air = min(spare / len(rows), _MOST_AIR)
    if air < 0:
        rows = _fitting(all_rows, inner.height() - _TEXT_HEIGHT)
        air = 0
    left_out += len(all_rows) - len(rows)
    used = sum(row.height(bar_height) + air for row in rows) + (_TEXT_HEIGHT if left_out else 0)
    ground = QRectF(rect.x(), rect.y(), rect.width(), min(used + 2 * _PADDING, rect.height()))
    ink.box(ground, ink.theme.panel, radius=8)
    y = inner.top()
    for place, row in enumerate(rows):
        y += row.height(bar_height) + air
        if row.line:
            top = y - row.height(bar_height)
            line_rect = QRectF(inner.left(), top, inner.width(), y - top)
            note = view.caption(row.line.note) if row.line.note else ()  # Captions are compared by their lines.
            look = (row._replace(line=row.line._replace(note=None)), note, line_rect, bar_height)
            kept.draw(ink, view, ("ledger", place), look, partial(_draw_line, ink, view, row, line_rect, bar_height))
            continue
        for number, text in enumerate(reversed(row.texts)):
            ink.line(inner.left(), y - (number + 0.5) * _TEXT_HEIGHT, text, SMALLEST_TEXT, ink.theme.muted)
    if left_out:
        more = trn("and {count} more line", "and {count} more lines", left_out)
        ink.text(inner.left(), y + _TEXT_HEIGHT / 2, more, SMALLEST_TEXT, ink.theme.muted)


def _colour_of(line: LedgerLine, theme: Theme) -> QColor:
    if line.is_answer:
        return theme.path
    if line.mark:
        return colour_of(line.mark, theme)
    if line.rival is not None:
        return theme.rival(line.rival)
    return theme.of(line.ref.quantity.symbol.role) if line.ref else theme.text


def _draw_line(ink: Ink, view: View, row: _Row, rect: QRectF, bar_height: float) -> None:
    line = row.line
    assert line is not None
    theme = ink.theme
    is_known = line.ref is None or view.known(line.ref.quantity)
    is_pointed_at = line.ref is not None and line.ref.quantity == ink.hover
    if (line.is_current and not view.asking) or is_pointed_at:
        ink.box(rect.adjusted(-_PADDING / 2, -1, _PADDING / 2, 1), theme.paper, theme.text, radius=5)
    for number, text in enumerate(row.texts):
        y = rect.top() + (number + 0.5) * _TEXT_HEIGHT
        label = "".join(span.text for span in text).rstrip()
        ink.text(rect.left(), y, label, SMALLEST_TEXT, theme.text if is_known else theme.muted, fit=row.room)
    colour = _colour_of(line, theme)
    if line.share is not None:
        bar = QRectF(rect.left(), rect.bottom() - bar_height - _UNDER_BAR, rect.width(), bar_height)
        ink.bar(bar, ink.glide(("ledger", row.section, line.label), line.share if is_known else 0), colour)
    y = rect.top() + (len(row.texts) - 0.5) * _TEXT_HEIGHT
    right = rect.right()
    if line.ref:
        value = view.text(line.ref) if is_known else view.entered(line.ref.quantity)
        right -= ink.text(right, y, value, SMALLEST_TEXT, colour, Align.RIGHT, bold=True) + _NUMBER_GAP
    if line.ref and is_known:
        ink.hit(rect, line.ref)
    if line.note and is_known:
        note = tuple(span._replace(strong=False) for span in view.caption(line.note))
        ink.line(right, y, note, SMALLEST_TEXT, theme.muted, Align.RIGHT)
