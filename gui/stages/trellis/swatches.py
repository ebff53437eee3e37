"""The samples in the legend of a trellis."""

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from gui.drawing.ink import Align, Ink
from gui.drawing.legend import Swatch
from gui.drawing.lettering import SMALLEST_TEXT
from gui.drawing.shares import share_shade

RIBBON_TINT = 0.45
_SHADES = (0.1, 0.5, 1.0)
_TILE = 11
_WEDGE = 22


def share_swatch(colour: QColor, has_edges: bool) -> Swatch:
    """Make a row of ever darker boxes, and after them an edge that widens."""
    width = _TILE * len(_SHADES) + (_WEDGE + 4 if has_edges else 0)

    def draw(ink: Ink, centre: QPointF) -> None:
        left = centre.x() - width / 2
        for place, share in enumerate(_SHADES):
            tile = QRectF(left + place * _TILE, centre.y() - _TILE / 2, _TILE, _TILE)
            ink.box(tile, share_shade(ink.theme, colour, share), ink.theme.line, radius=0)
        if has_edges:
            wedge_swatch(colour).draw(ink, QPointF(left + width - _WEDGE / 2, centre.y()))

    return Swatch(width, draw)


def wedge_swatch(*colours: QColor, tint: float = RIBBON_TINT) -> Swatch:
    """Make an edge that widens, in each of the colours."""

    def draw(ink: Ink, centre: QPointF) -> None:
        for place, colour in enumerate(colours):
            tip = centre + QPointF((place - len(colours) / 2) * _WEDGE, 0)
            corners = [tip, tip + QPointF(_WEDGE, -_TILE / 2), tip + QPointF(_WEDGE, _TILE / 2)]
            ink.polygon(corners, ink.theme.tint(colour, tint))

    return Swatch(_WEDGE * len(colours), draw)


def cross_swatch() -> Swatch:
    return Swatch(_TILE, draw_cross)


def sign_swatch(sign: str, colour: QColor) -> Swatch:
    """Make the sample of a sign that is written as a letter."""
    return Swatch(
        _TILE, lambda ink, centre: ink.text(centre.x(), centre.y(), sign, SMALLEST_TEXT, colour, Align.CENTRE, True)
    )


def draw_cross(ink: Ink, centre: QPointF, reach: float = 4.5) -> None:
    """Draw the sign of what is impossible."""
    down = QPointF(reach, reach)
    up = QPointF(reach, -reach)
    ink.strokes([QLineF(centre - down, centre + down), QLineF(centre - up, centre + up)], ink.theme.error, 2)
