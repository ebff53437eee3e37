"""A door of the game show, and what can be behind it."""

from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from gui.drawing.ink import Ink
from gui.drawing.lettering import SMALLEST_TEXT
from gui.stages.chance.marks import GROUND

_NARROWEST_WITH_PRIZE = 22
# The shapes of the prizes, in a square of size 1 about their middle.
_CAR = (
    (-0.5, 0.16), (-0.5, -0.04), (-0.33, -0.08), (-0.2, -0.27), (0.14, -0.27), (0.29, -0.07), (0.5, -0.01), (0.5, 0.16),
)  # fmt: skip
_CAR_WINDOWS = (
    ((-0.25, -0.08), (-0.17, -0.21), (-0.05, -0.21), (-0.05, -0.08)),
    ((0.0, -0.08), (0.0, -0.21), (0.11, -0.21), (0.21, -0.08)),
)
_WHEELS = ((-0.28, 0.17), (0.28, 0.17))
_GOAT = (
    (-0.46, -0.2), (-0.34, -0.08), (0.1, -0.08), (0.19, -0.28), (0.09, -0.3), (0.2, -0.35), (0.12, -0.46),
    (0.0, -0.5), (0.16, -0.52), (0.29, -0.36), (0.48, -0.22), (0.45, -0.15), (0.4, -0.15), (0.38, -0.02),
    (0.31, -0.15), (0.24, 0.12), (0.22, 0.44), (0.16, 0.44), (0.13, 0.18), (0.08, 0.44), (0.03, 0.44), (0.03, 0.18),
    (-0.2, 0.17), (-0.22, 0.44), (-0.27, 0.44), (-0.28, 0.2), (-0.35, 0.44), (-0.4, 0.44), (-0.39, 0.0),
)  # fmt: skip


def draw_shut_door(ink: Ink, rect: QRectF, number: int, colour: QColor, has_car: bool | None) -> None:
    """Draw a door with panels and a knob. If it is known what is behind it, a window shows that."""
    theme = ink.theme
    ink.box(rect, theme.tint(colour, GROUND), colour, width=min(2.5, rect.width() / 8), radius=2)
    width = rect.width()
    if width < _NARROWEST_WITH_PRIZE:
        if has_car:
            ink.circle(rect.center(), width / 3, theme.error)
        return
    inset = width * 0.13
    window = QRectF(rect.left() + inset, rect.top() + inset, width - 2 * inset, rect.height() * 0.45)
    panel = QRectF(window.left(), rect.top() + rect.height() * 0.67, window.width(), rect.height() * 0.33 - inset)
    ink.box(window, None if has_car is None else theme.paper, colour, radius=2)
    ink.box(panel, None, colour, radius=2)
    ink.circle(QPointF(rect.right() - inset, rect.top() + rect.height() * 0.61), max(1.5, width * 0.04), colour)
    if has_car is None:
        ink.centred(window, str(number), max(SMALLEST_TEXT, int(min(width, window.height()) / 3)), bold=True)
    else:
        _draw_prize(ink, window.center(), min(window.width(), window.height()) * 0.88, has_car)


def draw_open_door(ink: Ink, rect: QRectF) -> None:
    """Draw a door that the host has swung open. There is always a goat behind it."""
    theme = ink.theme
    ink.box(rect, theme.panel, theme.muted, width=min(1.5, rect.width() / 12), radius=2)
    if rect.width() < _NARROWEST_WITH_PRIZE:
        return
    reach = QPointF(rect.width() * 0.2, rect.height() * 0.06)
    corners = [
        rect.topLeft(),
        rect.topLeft() + reach,
        rect.bottomLeft() + QPointF(reach.x(), -reach.y()),
        rect.bottomLeft(),
    ]
    ink.polygon(corners, theme.line)
    ink.strokes([QLineF(*pair) for pair in pairwise(corners)], theme.muted)
    size = min(rect.width() * 0.68, rect.height() * 0.6)
    _draw_prize(ink, QPointF(rect.center().x() + reach.x() / 2, rect.bottom() - size * 0.62), size, is_car=False)


def _draw_prize(ink: Ink, centre: QPointF, size: float, is_car: bool) -> None:
    theme = ink.theme

    def placed(shape: tuple[tuple[float, float], ...]) -> list[QPointF]:
        return [centre + QPointF(*point) * size for point in shape]

    if not is_car:
        ink.polygon(placed(_GOAT), theme.muted)
        return
    ink.polygon(placed(_CAR), theme.error)
    for window in _CAR_WINDOWS:
        ink.polygon(placed(window), theme.paper)
    for wheel in placed(_WHEELS):
        ink.circle(wheel, size * 0.1, theme.text, theme.paper)
