"""What the pictures of chance share: areas that wait for their step, dice and coins, and marks along an axis."""

from collections.abc import Hashable, Sequence
from functools import lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.counting.probability.dice import Piece, Shape
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Ink
from gui.drawing.lettering import SMALLEST_TEXT
from gui.state.view import View

PALE = 0.12
GROUND = 0.28
"""The strength of the tint of an area on which there is text."""
SOLID = 0.85
FULCRUM_HEIGHT = 15
SMALLEST_PIECE = 18
_PIECE_GAP = 4
_BRACKET_END = 5
_ARROWHEAD = 12
_PIPS = {
    "1": ((0, 0),),
    "2": ((-1, 1), (1, -1)),
    "3": ((-1, 1), (0, 0), (1, -1)),
    "4": ((-1, -1), (-1, 1), (1, -1), (1, 1)),
    "5": ((-1, -1), (-1, 1), (0, 0), (1, -1), (1, 1)),
    "6": ((-1, -1), (-1, 0), (-1, 1), (1, -1), (1, 0), (1, 1)),
}
_PIP_DISTANCE = 0.25
_PIP_SIZE = 0.2
_DIE = 0.92
"""How near the colour of a die comes to that of text."""


def is_practising(view: View) -> bool:
    """Tell whether answers are hidden, so that neither an axis nor an outline may give them away."""
    return view.attempt is not None and not view.attempt.finished


def has_focus(ink: Ink, view: View, *refs: Ref | None) -> bool:
    """Tell whether the step computes one of the numbers, or the user points at one."""
    return any(ref.quantity in (view.current, ink.hover) for ref in refs if ref)


def outline(ink: Ink, view: View, rect: QRectF, *refs: Ref | None, radius: float = 1) -> None:
    """Draw a strong border around what has the focus, and a thin one around what the step uses."""
    if has_focus(ink, view, *refs):
        ink.box(rect, None, ink.theme.text, 2.2, radius)
    elif any(ref.quantity in view.sources for ref in refs if ref):
        ink.box(rect, None, ink.theme.text, 1, radius)


def framed(ink: Ink, rect: QRectF, fill: QColor, border: QColor) -> None:
    """Draw an area with a thin border. Two fills are much faster than a stroke."""
    ink.fill(rect.adjusted(-0.5, -0.5, 0.5, 0.5), border)
    if min(rect.width(), rect.height()) > 1:
        ink.fill(rect.adjusted(0.5, 0.5, -0.5, -0.5), fill)


def pending(ink: Ink, rect: QRectF) -> None:
    """Draw the outline of an area whose step is still to come."""
    framed(ink, rect, ink.theme.panel, ink.theme.tint(ink.theme.muted, 0.55))


def gliding(ink: Ink, key: Hashable, rect: QRectF) -> QRectF:
    """Return where a rectangle is now, on its way from the step before."""
    sides = (rect.x(), rect.y(), rect.width(), rect.height())
    return QRectF(*(ink.glide((key, side), value) for side, value in enumerate(sides)))


def fulcrum(ink: Ink, tip: QPointF, colour: QColor) -> None:
    """Draw the triangle on which a beam balances."""
    ink.polygon([tip, tip + QPointF(-10, FULCRUM_HEIGHT), tip + QPointF(10, FULCRUM_HEIGHT)], colour)


def bracket(ink: Ink, left: float, right: float, y: float, colour: QColor, width: float = 2) -> None:
    """Draw a level line with a stroke at each end."""
    ends = [QLineF(x, y - _BRACKET_END, x, y + _BRACKET_END) for x in (left, right)]
    ink.strokes([QLineF(left, y, right, y), *ends], colour, width)


def open_bracket(ink: Ink, start: float, tip: float, y: float, colour: QColor, width: float = 2) -> None:
    """Draw a level line with a stroke at its start, and an arrowhead at the end where it goes on."""
    neck = tip + max(-_ARROWHEAD, min(start - tip, _ARROWHEAD))
    ink.strokes([QLineF(start, y, neck, y), QLineF(start, y - _BRACKET_END, start, y + _BRACKET_END)], colour, width)
    ink.polygon([QPointF(tip, y), QPointF(neck, y - _BRACKET_END), QPointF(neck, y + _BRACKET_END)], colour)


def upright_bracket(ink: Ink, x: float, top: float, bottom: float, colour: QColor) -> None:
    """Draw an upright line with a stroke at each end."""
    ends = [QLineF(x - _BRACKET_END, y, x + _BRACKET_END, y) for y in (top, bottom)]
    ink.strokes([QLineF(x, top, x, bottom), *ends], colour, 2)


def piece_size(count: int, width: float, most: float) -> float:
    """Return how large so many dice can be in a row."""
    return min(most, (width - _PIECE_GAP * (count - 1)) / count)


def pieces_width(count: int, size: float) -> float:
    return count * size + _PIECE_GAP * (count - 1)


def draw_pieces(ink: Ink, pieces: Sequence[Piece], centre: QPointF, size: float, faint: bool = False) -> None:
    """Draw dice and coins in a row."""
    theme = ink.theme
    left = centre.x() - pieces_width(len(pieces), size) / 2
    top = centre.y() - size / 2
    pips: list[QPointF] = []
    for place, piece in enumerate(pieces):
        rect = QRectF(left + place * (size + _PIECE_GAP), top, size, size)
        text_size = max(SMALLEST_TEXT, int(size / 2))
        if piece.shape is Shape.PIPS:
            # A shape without a border is drawn several times faster, and there may be 72 of them.
            ink.box(rect, theme.raised if faint else theme.tint(theme.text, _DIE), radius=size / 5)
            middle = rect.center()
            pips += [middle + offset for offset in _pip_offsets(piece.face, size)]
            continue
        fill = theme.tint(theme.warning, GROUND) if piece.shape is Shape.HEADS and not faint else theme.paper
        radius = size / 5 if piece.shape is Shape.NUMBERED else size / 2
        ink.box(rect, fill, theme.line if faint else theme.text, 1.2, radius)
        ink.centred(rect, piece.face, text_size, theme.muted if faint else theme.text)
    ink.dots(pips, theme.paper, size * _PIP_SIZE)


@lru_cache(maxsize=64)
def _pip_offsets(face: str, size: float) -> list[QPointF]:
    return [QPointF(*pip) * size * _PIP_DISTANCE for pip in _PIPS[face]]
