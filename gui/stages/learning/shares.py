"""What the pictures of a training have in common: the bar that alternatives share, short numbers, and headings."""

from collections.abc import Hashable, Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from algorithms.display.formats import Mode
from algorithms.display.typesetting import Line
from algorithms.learning.scenes import Part
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from gui.drawing.ink import Ink
from gui.drawing.lettering import SMALLEST_TEXT, elided, line_width, text_width
from gui.state.theme import Theme
from gui.state.view import View

HEADING_HEIGHT = 24
HEADING_SIZE = 14
_NEXT_TO_NOTHING = 0.0005
_LABEL_PADDING = 4
_LINE_HEIGHT = 16
_SEAM = 1.0
"""The gap between two parts of a bar, which tells them apart even if they have one colour."""


def colour_of(theme: Theme, colour: int | Role | None) -> QColor:
    if isinstance(colour, Role):
        return theme.of(colour)
    return theme.muted if colour is None else theme.rival(colour)


def short_text(view: View, ref: Ref) -> str:
    """Return a number for a bar. One that is far too small to be drawn is not spelt out, except as a logarithm."""
    is_tiny = 0 < abs(ref.number) < _NEXT_TO_NOTHING
    if is_tiny and view.typesetter.numbers.mode is not Mode.LOG and not view.hides(ref.quantity):
        return "≈ 0"
    return view.text(ref)


def first_that_fits(texts: Sequence[str], width: float, size: int = SMALLEST_TEXT, bold: bool = False) -> str:
    """Return the first of some ever shorter texts that fits into a width, or else an empty one."""
    return next((text for text in texts if text_width(text, size, bold) <= width), "")


def stretches(ink: Ink, key: Hashable, parts: Sequence[Part], bar: QRectF) -> list[QRectF]:
    """Return where each part of a bar lies. The whole bar is a share of 1, and the parts glide."""
    rects = []
    left = bar.left()
    for part in parts:
        width = min(bar.width() * ink.glide((key, part.label), part.share), bar.right() - left)
        rects.append(QRectF(left, bar.top(), width, bar.height()))
        left += width
    return rects


def has_room_for_label(part: Part, width: float) -> bool:
    return text_width(part.label, SMALLEST_TEXT) <= width - _LABEL_PADDING


def draw_shared_bar(ink: Ink, view: View, key: Hashable, parts: Sequence[Part], bar: QRectF, size: int) -> list[Part]:
    """Draw a bar with the name and the number of each part in it. Return the parts whose numbers had room."""
    theme = ink.theme
    ink.fill(bar, theme.raised)
    numbered = []
    for part, rect in zip(parts, stretches(ink, key, parts, bar), strict=True):
        if rect.width() < _SEAM / 2:
            continue
        seam = _SEAM if rect.width() > 2 * _SEAM else 0
        ink.fill(rect.adjusted(0, 0, -seam, 0), colour_of(theme, part.colour))
        ink.hit(rect, part.ref)
        if part.ref.quantity == ink.hover:
            ink.box(rect, None, theme.text, width=2, radius=0)
        if not has_room_for_label(part, rect.width()):
            continue
        is_numbered = _draw_label(ink, part.label, short_text(view, part.ref), rect, size)
        if is_numbered:
            numbered.append(part)
    return numbered


def _draw_label(ink: Ink, label: str, number: str, rect: QRectF, size: int) -> bool:
    """Write a part's name with its number behind it, or else under it. Return whether the number had room."""
    room = rect.width() - _LABEL_PADDING
    in_one_line = f"{label} {number}"
    has_two_lines = rect.height() >= 2 * _LINE_HEIGHT and text_width(number, SMALLEST_TEXT) <= room
    if has_two_lines and text_width(in_one_line, size, bold=True) > room:
        half_line = _LINE_HEIGHT / 2
        ink.centred(rect.translated(0, half_line), number, SMALLEST_TEXT, ink.theme.paper)
        _write_as_large_as_fits(ink, label, rect.translated(0, -half_line), size)
        return True
    is_numbered = text_width(in_one_line, SMALLEST_TEXT) <= room
    _write_as_large_as_fits(ink, in_one_line if is_numbered else label, rect, size)
    return is_numbered


def _write_as_large_as_fits(ink: Ink, text: str, rect: QRectF, size: int) -> None:
    is_roomy = text_width(text, size, bold=True) <= rect.width() - _LABEL_PADDING
    ink.centred(rect, text, size if is_roomy else SMALLEST_TEXT, ink.theme.paper, bold=is_roomy)


def draw_heading(ink: Ink, line: Line, left: float, top: float, width: float) -> None:
    """Draw a heading in one line. What has no room is left out from its end."""
    spans = list(line)
    while len(spans) > 1 and line_width(spans, HEADING_SIZE) > width:
        spans.pop()
    first = spans[0]
    spans[0] = first._replace(text=elided(first.text, HEADING_SIZE, width, first.strong))
    ink.line(left, top + HEADING_HEIGHT / 2, tuple(spans), HEADING_SIZE)
