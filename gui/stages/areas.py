"""Rectangles in the unit square: outcomes to click, or probabilities as areas."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Self

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.display.typesetting import Span
from algorithms.language import tr
from algorithms.scenes.pictures import Areas, AreasScene, Tile
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.lettering import text_width, wrapped
from gui.drawing.view import View
from gui.stages.stage import Stage

_TITLE, _HEAD, _NOTE, _THINNEST = 26, 20, 15, 2.5


class AreasStage(Stage[AreasScene]):
    brush = 0

    def take_over(self, old: Self) -> None:
        self.brush = old.brush

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        areas, theme = self.scene.areas(view.index), ink.theme
        ink.text(0, _TITLE / 2 - 1, areas.title, 13, bold=True, fit=self._brushes(ink, areas, width) - 6)
        note = wrapped((Span(areas.note),), 11, width) if areas.note else []
        for place, line in enumerate(note):
            ink.line(0, height - _NOTE * (len(note) - place) + 5, line, 11, theme.muted)
        gutter = min(max((text_width(name, 12) + 10 for _, name in areas.rows), default=2), width * 0.3)
        top, x = _TITLE + 2 + _HEAD * bool(areas.columns or areas.legend), gutter
        for name, role in areas.legend:
            ink.box(QRectF(x, _TITLE + 5, 10, 10), theme.tint(theme.of(role), 0.5), radius=2)
            x += 26 + ink.text(
                x + 14, _TITLE + 10, name, 11, theme.muted, fit=(width - gutter) / len(areas.legend) - 26
            )
        body = QRectF(gutter, top, width - gutter - 3, height - top - _NOTE * len(note) - 8)
        if areas.aspect:
            centre, own = body.center(), min(body.width(), body.height() * areas.aspect)
            body = QRectF(0, 0, own, own / areas.aspect)
            body.moveCenter(centre)
        for at, name in _spaced(
            areas.columns, body.left(), body.width(), lambda name: min(text_width(name, 12), 120) + 6
        ):
            ink.text(at, body.top() - _HEAD / 2, name, 12, theme.muted, Align.CENTRE, fit=120)
        for at, name in _spaced(areas.rows, body.top(), body.height(), lambda _: 14):
            ink.text(body.left() - 7, at, name, 12, theme.muted, Align.RIGHT, fit=gutter - 8)
        rects = [_placed(tile, body) for tile in areas.tiles]
        for tile, rect in zip(areas.tiles, rects, strict=True):
            self._tile(ink, view, tile, rect)
        if areas.rule is not None:
            # Only at the seams, so that it strikes through no number.
            at, seams = (
                body.left() + areas.rule * body.width() - 1,
                {y for rect in rects for y in (rect.top(), rect.bottom())},
            )
            ink.strokes([QLineF(at, y - 3, at, y + 3) for y in seams], theme.text, 2)

        def under(point: QPointF) -> Hit | None:
            found = (
                tile
                for tile, rect in zip(areas.tiles[::-1], rects[::-1], strict=True)
                if rect.adjusted(-1, -1, 1, 1).contains(point)
            )
            tile = next((tile for tile in found if tile.ref or tile.edits), None)
            if tile is None:
                return None
            return Hit(body, tile.ref, edits=tile.edits[self.brush] if tile.edits else None, stay=True)

        ink.hit_cells(body.adjusted(-3, -3, 3, 3), under)

    def _brushes(self, ink: Ink, areas: Areas, right: float) -> float:
        """Returns where they begin."""
        self.brush = min(self.brush, max(len(areas.brushes) - 1, 0))
        for place, (name, role) in reversed(list(enumerate(areas.brushes))):
            rect, colour, chosen = QRectF(right - 32, 2, 30, 21), ink.theme.of(role), place == self.brush
            ink.box(rect, colour if chosen else ink.theme.paper, colour, radius=5)
            ink.text(
                rect.center().x(),
                rect.center().y(),
                name,
                12,
                ink.theme.paper if chosen else colour,
                Align.CENTRE,
                True,
            )
            ink.hit(rect, action=partial(setattr, self, "brush", place))
            right -= 34
        if areas.brushes:
            right -= ink.text(right - 4, 12.5, tr("A click changes"), 12, ink.theme.muted, Align.RIGHT) + 8
        return right

    @staticmethod
    def _tile(ink: Ink, view: View, tile: Tile, rect: QRectF) -> None:
        theme, quantity = ink.theme, tile.ref.quantity if tile.ref else None
        known, colour = quantity is None or view.known(quantity), theme.of(tile.role)
        thin = min(rect.width(), rect.height()) < 5
        fill = (
            theme.tint(colour, 0.9 if thin and tile.strength > 0.2 else tile.strength) if tile.strength else theme.panel
        )
        ink.fill(rect, fill if known else theme.raised)
        if quantity and (quantity in (view.current, ink.hover) or quantity in view.sources):
            grown = rect.adjusted(-1.5, -1.5, 1.5, 1.5) if thin else rect
            ink.box(grown, None, theme.text, 2 if quantity in (view.current, ink.hover) and not thin else 1, 1)
        if rect.width() < 22 or rect.height() < 13:
            return
        value, x, y = view.text(tile.ref) if tile.ref and known else "", rect.center().x(), rect.center().y()
        if tile.badges and rect.height() >= 27:
            for place, (name, role) in enumerate(tile.badges[:2]):
                if text_width(name, 10, True) + 4 <= rect.width() / len(tile.badges):
                    at, align = (rect.right() - 3, Align.RIGHT) if place else (rect.left() + 3, Align.LEFT)
                    ink.text(at, rect.top() + 7, name, 10, theme.legible(theme.of(role), fill), align, True)
            y += 4 * (rect.height() < 60)
        texts = [text for text in (tile.label, value) if text]
        if len(texts) > 1 and rect.height() < 40 + 10 * bool(tile.badges):
            texts = [both if text_width(both := "  ".join(texts), 11) < rect.width() else tile.label]
        for place, text in enumerate(texts):
            if text_width(text, 9) <= rect.width() - 3 or (text == tile.label and rect.width() > 40):
                size, bold = (14 if rect.height() > 30 else 11), text == tile.label and len(texts) > 1
                ink.text(
                    x, y + 18 * (place - (len(texts) - 1) / 2), text, size, None, Align.CENTRE, bold, rect.width() - 3
                )


def _placed(tile: Tile, body: QRectF) -> QRectF:
    """With a gap to its neighbours. One that is there at all can be seen."""
    x, y, width, height = tile.box
    rect = QRectF(
        body.left() + x * body.width(), body.top() + y * body.height(), width * body.width(), height * body.height()
    )
    rect.setWidth(max(rect.width() - 2, _THINNEST) if width else 0)
    rect.setHeight(max(rect.height() - 2, _THINNEST) if height else 0)
    return rect


def _spaced(
    labels: Sequence[tuple[float, str]], start: float, length: float, size: Callable[[str], float]
) -> list[tuple[float, str]]:
    """Each label as near to its place as the one before allows; left out, if that is not near."""
    found, edge = list[tuple[float, str]](), start
    for share, name in labels:
        half, wanted = size(name) / 2, start + share * length
        at = min(max(wanted, edge + half), start + length - half)
        if at - half >= edge - 0.01 and (not found or at - wanted < 4):
            found.append((at, name))
            edge = at + half
    return found
