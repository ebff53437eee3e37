"""Rectangles in the unit square, which show probabilities as areas."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.display.typesetting import Span
from algorithms.scenes.pictures import Areas, AreasScene, Tile
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.legend import Legend, LegendEntry, box_swatch
from gui.drawing.lettering import SMALLEST_TEXT, text_width, wrapped
from gui.stages.stage import Stage
from gui.state.view import View

_TITLE = 26
_HEADER = 20
_NOTE_LINE = 18
_THINNEST_TILE = 2.5
_LONGEST_HEADING = 160


class AreasStage(Stage[AreasScene]):
    """A tile is grey until its number is known."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        areas = self.scene.areas(view.index)
        theme = ink.theme
        ink.text(0, _TITLE / 2 - 1, areas.title, 14, bold=True, fit=width)
        note = wrapped((Span(areas.note),), SMALLEST_TEXT, width) if areas.note else []
        for place, line in enumerate(note):
            ink.line(0, height - _NOTE_LINE * (len(note) - place) + 5, line, SMALLEST_TEXT, theme.muted)
        gutter = min(max((text_width(name, SMALLEST_TEXT) + 10 for _, name in areas.rows), default=2), width * 0.3)
        entries = [LegendEntry(name, box_swatch(theme.tint(theme.of(role), 0.5))) for name, role in areas.legend]
        legend = Legend(entries, width - gutter)
        legend.draw(ink, gutter, _TITLE + 2)
        top = _TITLE + 2
        header = max(_HEADER, legend.height + 4) if areas.columns or areas.legend else 0
        room = QRectF(gutter, top + header, width - gutter - 3, height - top - header - _NOTE_LINE * len(note) - 8)
        body = _with_aspect(room, areas.aspect) if areas.aspect else room
        _draw_labels(ink, areas, body, gutter)
        rects = [_placed(tile, body) for tile in areas.tiles]
        for tile, rect in zip(areas.tiles, rects, strict=True):
            _draw_tile(ink, view, tile, rect)
        if areas.rule is not None:
            # The line shows only at the seams, so that it strikes through no number.
            x = body.left() + areas.rule * body.width() - 1
            seams = {y for rect in rects for y in (rect.top(), rect.bottom())}
            ink.strokes([QLineF(x, y - 3, x, y + 3) for y in seams], theme.text, 2)
        ink.hit_cells(body.adjusted(-3, -3, 3, 3), partial(self._hit_at, areas.tiles, rects))

    def _hit_at(self, tiles: Sequence[Tile], rects: Sequence[QRectF], point: QPointF) -> Hit | None:
        for tile, rect in zip(reversed(tiles), reversed(rects), strict=True):
            if tile.ref and rect.adjusted(-1, -1, 1, 1).contains(point):
                return Hit(rect, tile.ref)
        return None


def _with_aspect(room: QRectF, aspect: float) -> QRectF:
    width = min(room.width(), room.height() * aspect)
    rect = QRectF(0, 0, width, width / aspect)
    rect.moveCenter(room.center())
    return rect


def _draw_labels(ink: Ink, areas: Areas, body: QRectF, gutter: float) -> None:
    def heading_width(name: str) -> float:
        return min(text_width(name, SMALLEST_TEXT), _LONGEST_HEADING) + 6

    for x, name in _spaced(areas.columns, body.left(), body.width(), heading_width):
        ink.text(x, body.top() - _HEADER / 2, name, SMALLEST_TEXT, ink.theme.muted, Align.CENTRE, fit=_LONGEST_HEADING)
    for y, name in _spaced(areas.rows, body.top(), body.height(), lambda name: 16):
        ink.text(body.left() - 7, y, name, SMALLEST_TEXT, ink.theme.muted, Align.RIGHT, fit=gutter - 8)


def _draw_tile(ink: Ink, view: View, tile: Tile, rect: QRectF) -> None:
    theme = ink.theme
    quantity = tile.ref.quantity if tile.ref else None
    is_known = quantity is None or view.known(quantity)
    is_thin = min(rect.width(), rect.height()) < 5
    strength = 0.9 if is_thin and tile.strength > 0.2 else tile.strength
    fill = theme.tint(theme.of(tile.role), strength) if strength else theme.panel
    ink.fill(rect, fill if is_known else theme.raised)
    has_focus = quantity is not None and quantity in (view.current, ink.hover)
    if has_focus or quantity in view.sources:
        outline = rect.adjusted(-1.5, -1.5, 1.5, 1.5) if is_thin else rect
        ink.box(outline, None, theme.text, width=2 if has_focus and not is_thin else 1, radius=1)
    if rect.width() < 22 or rect.height() < 15:
        return
    _draw_tile_text(ink, tile, view.text(tile.ref) if tile.ref and is_known else "", rect)


def _draw_tile_text(ink: Ink, tile: Tile, value: str, rect: QRectF) -> None:
    """Write the label above the value. A low tile has both in one line, or only the label."""
    lines = [text for text in (tile.label, value) if text]
    if len(lines) > 1 and rect.height() < 40:
        both = "  ".join(lines)
        lines = [both if text_width(both, SMALLEST_TEXT) < rect.width() - 3 else tile.label]
    size = 14 if rect.height() > 30 else SMALLEST_TEXT
    room = rect.width() - 3
    for place, text in enumerate(lines):
        is_label = text == tile.label
        if text_width(text, SMALLEST_TEXT) <= room or (is_label and rect.width() > 40):
            y = rect.center().y() + 18 * (place - (len(lines) - 1) / 2)
            ink.text(rect.center().x(), y, text, size, align=Align.CENTRE, bold=is_label and len(lines) > 1, fit=room)


def _placed(tile: Tile, body: QRectF) -> QRectF:
    """Return a tile's rectangle, with a gap to its neighbours. A tile that has any size at all can be seen."""
    x, y, width, height = tile.box
    rect = QRectF(body.left() + x * body.width(), body.top() + y * body.height(), 0, 0)
    if width:
        rect.setWidth(max(width * body.width() - 2, _THINNEST_TILE))
    if height:
        rect.setHeight(max(height * body.height() - 2, _THINNEST_TILE))
    return rect


def _spaced(
    labels: Sequence[tuple[float, str]], start: float, length: float, size: Callable[[str], float]
) -> list[tuple[float, str]]:
    """Put each label as near to its place as the one before allows, and leave it out if that is not near."""
    placed: list[tuple[float, str]] = []
    edge = start
    for share, name in labels:
        half = size(name) / 2
        wanted = start + share * length
        middle = min(max(wanted, edge + half), start + length - half)
        if middle - half >= edge - 0.01 and (not placed or middle - wanted < 4):
            placed.append((middle, name))
            edge = middle + half
    return placed
