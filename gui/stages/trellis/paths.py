"""A list of whole paths: their tags under the words, their products, and their share of the total."""

import math
from decimal import Decimal
from functools import cached_property

from PySide6.QtCore import QLineF, QRectF

from algorithms.display.formats import decimal_text, percent_text
from algorithms.hmm.scenes import PathsScene
from algorithms.language import tr
from algorithms.steps.values import from_log
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.drawing.view import View
from gui.stages.stage import Stage

_HEADER, _ROW, _TIGHT_ROW, _NUMBER, _BAR, _SHARE = 30, 28, 20, 44, 110, 62
_GAP = 22


class PathsStage(Stage[PathsScene]):
    @cached_property
    def _widths(self) -> list[float]:
        scene = self.scene
        columns = zip(scene.words, *scene.tags, strict=True)
        return [min(max(text_width(text, 14, True) for text in set(column)), 140) + _GAP for column in columns]

    @cached_property
    def _differing(self) -> list[int | None]:
        """The words on which the listed paths disagree; None stands for a stretch on which they agree."""
        shown: list[int | None] = []
        for place in range(len(self.scene.words)):
            if len({tags[place] for tags in self.scene.tags}) > 1:
                shown.append(place)
            elif not shown or shown[-1] is not None:
                shown.append(None)
        return shown

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        self.scale *= self.zoom
        with ink.frame(scale=self.zoom):
            self._draw(ink, view, width / self.zoom, height / self.zoom)

    def _draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene, theme = self.scene, ink.theme
        refs = [*scene.values[:20], *(ref for _, ref in scene.totals)]
        value_width = max(text_width(view.text(ref), 14, True) for ref in refs) + 24
        room = width - _NUMBER - value_width - _BAR - _SHARE - 10
        places: list[int | None] = list(range(len(scene.words))) if sum(self._widths) <= room else self._differing
        widths = [_GAP + 6 if place is None else self._widths[place] for place in places]
        middle = min(max(sum(widths), 130), max(room, 40))
        left = max(0.0, (room - middle) / 2)
        footer = _TIGHT_ROW * (len(scene.totals) + bool(scene.unlisted)) + 14
        pitch = max(_TIGHT_ROW, min(_ROW, (height - _HEADER - footer) / max(len(scene.tags), 1)))
        body = min(pitch * len(scene.tags), max(pitch, (height - _HEADER - footer) // pitch * pitch))
        self.across.fit(sum(widths), middle)
        self.down.fit(pitch * len(scene.tags), body)
        current = next((row for row in range(len(scene.tags)) if view.index == row + 1), None)
        if self.following and current is not None:
            self.down.reveal(current * pitch, (current + 1) * pitch)
        first = round(self.down.offset / pitch)
        rows = {row: _HEADER + (row - first + 0.5) * pitch for row in range(first, first + round(body / pitch))}
        with ink.frame(x=left, y=max(0.0, (height - _HEADER - body - footer) / 2 - 8)):
            right = _NUMBER + middle + value_width
            for row, y in rows.items():
                self._row(ink, view, row, QRectF(0, y - pitch / 2, right + _BAR + _SHARE + 8, pitch), right)
            with ink.frame(QRectF(_NUMBER, 0, middle, _HEADER + body), _NUMBER - self.across.offset):
                self._tags(ink, view, places, widths, rows)
            y = _HEADER + body + 4
            ink.strokes([QLineF(0, _HEADER - 2, right + _BAR + _SHARE + 8, _HEADER - 2)], theme.line)
            if scene.unlisted:
                count = Decimal(scene.unlisted) if scene.unlisted < 10**9 else from_log(math.log(scene.unlisted))
                ink.text(
                    _NUMBER + 8,
                    y + _TIGHT_ROW / 2,
                    tr("… and {count} more", count=decimal_text(count)),
                    13,
                    theme.muted,
                )
                y += _TIGHT_ROW
            ink.strokes([QLineF(0, y, right + _BAR + _SHARE + 8, y)], theme.line)
            for title, ref in scene.totals:
                y += _TIGHT_ROW
                ink.text(right - value_width, y - 6, title, 13, theme.muted, Align.RIGHT)
                ink.hit(QRectF(0, y - 16, right, _TIGHT_ROW), ref)
                if view.known(ref.quantity):
                    ink.text(right - 12, y - 6, view.text(ref), 14, theme.path, Align.RIGHT, bold=True)

    def _row(self, ink: Ink, view: View, row: int, rect: QRectF, right: float) -> None:
        theme, ref, y = ink.theme, self.scene.values[row], rect.center().y()
        _, largest = self.scene.totals[0]
        best = view.known(largest.quantity) and self.scene.is_best[row]
        if ref.quantity in (view.current, ink.hover):
            ink.box(
                rect.adjusted(1, 1, -1, -1), theme.panel, theme.text if ref.quantity == view.current else theme.earlier
            )
        elif best:
            ink.box(rect.adjusted(1, 1, -1, -1), theme.tint(theme.path), theme.path)
        ink.hit(rect, ref)
        ink.text(_NUMBER - 12, y, str(row + 1), 12, theme.muted, Align.RIGHT)
        if view.known(ref.quantity):
            ink.text(right - 12, y, view.text(ref), 14, theme.text if ref.value else theme.muted, Align.RIGHT, best)
            share = float(self.scene.shares[row])
            ink.bar(QRectF(right, y - 4, _BAR, 8), share, theme.path)
            ink.text(right + _BAR + _SHARE - 2, y, percent_text(share), 12, theme.muted, Align.RIGHT)
            if view.before(ref) is not None:
                ink.changed_mark(QRectF(right - 6, y, 0, 0).center())

    def _tags(
        self, ink: Ink, view: View, places: list[int | None], widths: list[float], rows: dict[int, float]
    ) -> None:
        """A tag is bold where it departs from the first path."""
        scene, x = self.scene, 0.0
        for place, width in zip(places, widths, strict=True):
            centre, x = x + width / 2, x + width
            if x - width + _GAP / 2 < self.across.offset or x - _GAP / 2 > self.across.offset + self.across.window:
                continue
            ink.text(
                centre,
                _HEADER / 2 - 2,
                "…" if place is None else scene.words[place],
                14,
                None,
                Align.CENTRE,
                True,
                width - 8,
            )
            for row, y in rows.items():
                tag = "…" if place is None else scene.tags[row][place]
                differs = place is not None and bool(scene.unlisted) and tag != scene.tags[0][place]
                colour = ink.theme.path if differs else ink.theme.text if row < view.index else ink.theme.muted
                ink.text(centre, y, tag, 13, colour, Align.CENTRE, differs, width - 8)
