"""The label of a block's area, wherever there is room for it."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF

from algorithms.language import tr
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Align
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.chance.labels import LINE, Labels

_ROOM_FOR_AN_AREA = 95
_ROOM_IN_FOCUS = 240


def write_area(labels: Labels, area: Ref, rect: QRectF, rects: Sequence[QRectF], is_forced: bool) -> None:
    """The number says that it is an area. It stands in its block, or above it, reaching over lower neighbours."""
    word = tr("area")
    x = rect.center().x()
    room = rect.width() - 5
    y = rect.bottom() - min(rect.height() / 2, 22) if rect.height() > LINE else rect.top() - 11
    if labels.measure(x, y, area, word, room=room):
        return
    fits_in_two_lines = rect.height() > 2 * LINE + 8 and text_width(word, SMALLEST_TEXT) <= room
    is_free = fits_in_two_lines and labels.is_free(QRectF(x - room / 2, y - 1.5 * LINE, room, 2 * LINE))
    if is_free and labels.number(x, y, area, named=False, size=SMALLEST_TEXT, room=room):
        labels.write(x, y - LINE + 2, word, size=SMALLEST_TEXT)
        return
    for align in (Align.LEFT, Align.RIGHT):
        x = rect.left() + rect.width() * align.value
        place = QRectF(x - _ROOM_FOR_AN_AREA * align.value, rect.top() - LINE - 2, _ROOM_FOR_AN_AREA, LINE)
        is_clear = not any(map(place.adjusted(1, 0, -1, 0).intersects, rects))
        if is_clear and labels.measure(
            x + 3 - 6 * align.value, place.center().y(), area, word, room=place.width(), align=align
        ):
            return
    if is_forced:
        labels.measure(rect.center().x(), y, area, word, room=_ROOM_IN_FOCUS, ground=True)
