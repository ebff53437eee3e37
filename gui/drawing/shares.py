"""How a share of a whole is drawn: as the width of a line, or as the shade of a box. All pictures do it alike."""

from PySide6.QtGui import QColor

from gui.state.theme import Theme

HAIRLINE = 0.8
"""The width of a line whose share is too small to be drawn to scale."""
_DARKEST_SHADE = 0.34
"""The strength of the tint of a share of 1. Plain text can still be read on it."""
_SHADES = 32


def share_width(share: float, full_width: float) -> float:
    """Return the width of a line in proportion to its share. Widths come in half pixels, to be drawn in batches."""
    return max(round(2 * full_width * min(share, 1)) / 2, HAIRLINE)


def share_shade(theme: Theme, colour: QColor, share: float) -> QColor:
    """Return the ground of a box, which is the paper at a share of 0 and darkens in proportion."""
    level = round(_SHADES * min(max(share, 0), 1))
    return theme.tint(colour, _DARKEST_SHADE * level / _SHADES)
