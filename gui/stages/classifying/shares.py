"""A bar that is divided among the classes, each as wide as its probability."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor

from algorithms.steps.expressions import Ref
from gui.drawing.ink import Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.classifying.numbers import PADDING
from gui.state.view import View

_SHARE_STRENGTH = 0.3
_LABEL_HEIGHT = 17
_BESIDE_SHARE = 0.3
"""A thin share and its number take at most this share of the bar."""


def gliding_shares(ink: Ink, refs: Sequence[Ref], key: object) -> list[float]:
    """If every class has the product 0, none has a share."""
    shares = [float(ref.number) if ref.number.is_finite() else 0 for ref in refs]
    return [ink.glide(("balance", key, label), share) for label, share in enumerate(shares)]


def draw_shares(
    ink: Ink, view: View, track: QRectF, refs: Sequence[Ref], key: object, size: int, names: Sequence[str] = ()
) -> None:
    """Divide a track among the classes. The result has the full colours, and the `names` of the classes."""
    theme = ink.theme
    left = track.left()
    thin = []
    for label, (ref, share) in enumerate(zip(refs, gliding_shares(ink, refs, key), strict=True)):
        segment = QRectF(left, track.top(), share * track.width(), track.height())
        left = segment.right()
        if segment.isEmpty():
            continue
        ink.fill(segment, theme.rival(label) if names else theme.tint(theme.rival(label), _SHARE_STRENGTH))
        if label:
            ink.strokes([QLineF(segment.topLeft(), segment.bottomLeft())], theme.paper)
        ink.hit(segment, ref)
        number = view.text(ref)
        texts = [f"{names[label]} {number}", number] if names else [number]
        is_written = _write_inside(ink, segment, texts, size, is_dark=bool(names))
        if not is_written and len(refs) == 2:
            thin.append((label, segment, number))
        if view.is_current(ref.quantity):
            ink.box(segment, None, theme.text, width=2, radius=0)
    for label, segment, number in thin:
        _write_beside(ink, track, segment, number, is_first=label == 0, colour=theme.rival(label))
    if len(refs) == 2:
        x = track.center().x()
        ticks = [QLineF(x, track.top() - 3, x, track.top() + 1), QLineF(x, track.bottom() - 1, x, track.bottom() + 3)]
        ink.strokes(ticks, theme.text, 1.2)


def _write_inside(ink: Ink, segment: QRectF, texts: Sequence[str], largest: int, is_dark: bool) -> bool:
    """Write the first of the texts that fits into a segment, and say whether one did."""
    for text in texts:
        for size in (largest, SMALLEST_TEXT):
            if text_width(text, size, bold=is_dark) + PADDING <= segment.width():
                ink.centred(segment, text, size, ink.theme.paper if is_dark else ink.theme.text, bold=is_dark)
                return True
    return False


def _write_beside(ink: Ink, track: QRectF, segment: QRectF, number: str, is_first: bool, colour: QColor) -> None:
    """The number of a thin share stands beside it on a label of its own colour, if there is room for that."""
    text = f"‹ {number}" if is_first else f"{number} ›"
    width = text_width(text, SMALLEST_TEXT) + 2 * PADDING
    if width + segment.width() > track.width() * _BESIDE_SHARE:
        return
    left = segment.right() + 1 if is_first else segment.left() - width - 1
    label = QRectF(left, track.center().y() - _LABEL_HEIGHT / 2, width, _LABEL_HEIGHT)
    ink.box(label, ink.theme.paper, colour, radius=4)
    ink.centred(label, text, SMALLEST_TEXT, colour)
