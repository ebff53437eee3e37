"""A list of whole paths: their tags under the words, their products, and their share of the total."""

import math
from decimal import Decimal
from functools import cached_property
from itertools import accumulate

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.display.formats import decimal_text, percent_text
from algorithms.hmm.scenes import PathsScene
from algorithms.language import tr
from algorithms.steps.values import from_log
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.stage import Stage
from gui.state.view import View

_HEADER = 30
_ROOMY_ROW = 28
_TIGHT_ROW = 20
_RANK_WIDTH = 38
_SHORTEST_BAR = 60
_LONGEST_BAR = 420
_BAR_HEIGHT = 12
_LARGEST_SCALE = 1.35
_SHARE_WIDTH = 64
_GAP = 22
_LEAST_TAGS_WIDTH = 110
_WIDEST_WORD = 140
_MEASURED_PATHS = 20
_LARGEST_EXACT_COUNT = 10**9


class PathsStage(Stage[PathsScene]):
    """If the sentence is too long, only the words on which the paths disagree get a column."""

    @cached_property
    def _widths(self) -> list[float]:
        """The width of each word's column."""
        columns = zip(self.scene.words, *self.scene.tags, strict=True)
        widest = (max(text_width(text, 14, bold=True) for text in set(column)) for column in columns)
        return [min(width, _WIDEST_WORD) + _GAP for width in widest]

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
        needed_height = _HEADER + _ROOMY_ROW * len(self.scene.tags) + self._footer
        needed_width = sum(self._widths) + _LONGEST_BAR
        scale = max(1.0, min(width / needed_width, height / needed_height, _LARGEST_SCALE)) * self.zoom
        self.scale *= scale
        with ink.frame(scale=scale):
            self._draw_list(ink, view, width / scale, height / scale)

    @property
    def _footer(self) -> float:
        return _TIGHT_ROW * (len(self.scene.totals) + (1 if self.scene.unlisted else 0)) + 14

    def _draw_list(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        refs = [*scene.values[:_MEASURED_PATHS], *(ref for _, ref in scene.totals)]
        value_width = max(text_width(view.text(ref), 14, bold=True) for ref in refs) + 24
        room = width - _RANK_WIDTH - value_width - _SHORTEST_BAR - _SHARE_WIDTH - 10
        if sum(self._widths) <= room + _SHORTEST_BAR + _SHARE_WIDTH:
            room = max(room, sum(self._widths), _LEAST_TAGS_WIDTH)  # The shares make way for the tags.
        places: list[int | None] = list(range(len(scene.words))) if sum(self._widths) <= room else self._differing
        widths = [_GAP + 6 if place is None else self._widths[place] for place in places]
        tags_width = min(max(sum(widths), _LEAST_TAGS_WIDTH), max(room, 40))
        free_height = height - _HEADER - self._footer
        pitch = max(_TIGHT_ROW, min(_ROOMY_ROW, free_height / max(len(scene.tags), 1)))
        body_height = min(pitch * len(scene.tags), max(pitch, free_height // pitch * pitch))
        self.across.fit(sum(widths), tags_width)
        self.down.fit(pitch * len(scene.tags), body_height)
        current_row = view.index - 1  # The first step counts the paths.
        if self.following and 0 <= current_row < len(scene.tags):
            self.down.reveal_item(current_row, pitch)
        in_view = self.down.items_in_view(pitch, len(scene.tags))
        middles = {row: _HEADER + (row - in_view.start + 0.5) * pitch for row in in_view}
        values_end = _RANK_WIDTH + tags_width + value_width
        row_width = min(values_end + _LONGEST_BAR + _SHARE_WIDTH, width - 2)
        with ink.frame(x=max(0.0, (width - row_width) / 2), y=max(0.0, (free_height - body_height) / 2 - 8)):
            for row, y in middles.items():
                self._draw_row(ink, view, row, QRectF(0, y - pitch / 2, row_width, pitch), values_end)
            with ink.frame(QRectF(_RANK_WIDTH, 0, tags_width, _HEADER + body_height), _RANK_WIDTH - self.across.offset):
                self._draw_tags(ink, view, places, widths, middles)
            heading = tr("share of all paths")
            if text_width(heading, SMALLEST_TEXT) < row_width - values_end:
                ink.text(row_width - 10, _HEADER / 2 - 2, heading, colour=ink.theme.muted, align=Align.RIGHT)
            ink.strokes([QLineF(0, _HEADER - 2, row_width, _HEADER - 2)], ink.theme.line)
            y = _HEADER + body_height + 4
            if scene.unlisted:
                ink.text(_RANK_WIDTH + 8, y + _TIGHT_ROW / 2, _unlisted_text(scene.unlisted), 13, ink.theme.muted)
                y += _TIGHT_ROW
            ink.strokes([QLineF(0, y, row_width, y)], ink.theme.line)
            self._draw_totals(ink, view, y, values_end, value_width)

    def _draw_totals(self, ink: Ink, view: View, y: float, right: float, value_width: float) -> None:
        for title, ref in self.scene.totals:
            y += _TIGHT_ROW
            ink.text(right - value_width, y - 6, title, 13, ink.theme.muted, Align.RIGHT)
            ink.hit(QRectF(0, y - 16, right, _TIGHT_ROW), ref)
            if view.known(ref.quantity):
                ink.text(right - 12, y - 6, view.text(ref), 14, ink.theme.path, Align.RIGHT, bold=True)

    def _draw_row(self, ink: Ink, view: View, row: int, rect: QRectF, values_end: float) -> None:
        """Draw a path's ground, its rank, its probability and its share."""
        theme = ink.theme
        ref = self.scene.values[row]
        y = rect.center().y()
        _, largest = self.scene.totals[0]
        is_best = view.known(largest.quantity) and self.scene.is_best[row]
        inner = rect.adjusted(1, 1, -1, -1)
        if ref.quantity in (view.current, ink.hover):
            ink.box(inner, theme.panel, theme.text if ref.quantity == view.current else theme.earlier)
        elif is_best:
            ink.box(inner, theme.tint(theme.path), theme.path)
        ink.hit(rect, ref)
        ink.text(_RANK_WIDTH - 8, y, str(row + 1), SMALLEST_TEXT, theme.muted, Align.RIGHT)
        if not view.known(ref.quantity):
            ink.glide(("path", row), 0)
            return
        colour = theme.text if ref.value else theme.muted
        ink.text(values_end - 12, y, view.text(ref), 14, colour, Align.RIGHT, bold=is_best)
        if view.before(ref) is not None:
            ink.changed_mark(QPointF(values_end - 6, y))
        _, total = self.scene.totals[-1]
        if view.hides(total.quantity) or rect.right() - values_end < _SHARE_WIDTH:
            return  # In practice, a path and its share would give the total away.
        share = float(self.scene.shares[row])
        track = QRectF(values_end, y - _BAR_HEIGHT / 2, rect.right() - values_end - _SHARE_WIDTH - 8, _BAR_HEIGHT)
        if track.width() >= _SHORTEST_BAR / 2:
            ink.bar(track, ink.glide(("path", row), share), theme.path if is_best else theme.tint(theme.muted, 0.7))
        ink.text(rect.right() - 10, y, percent_text(share), SMALLEST_TEXT, theme.muted, Align.RIGHT)

    def _draw_tags(
        self, ink: Ink, view: View, places: list[int | None], widths: list[float], middles: dict[int, float]
    ) -> None:
        """In a list that leaves paths out, a tag is bold where it departs from the first path."""
        scene = self.scene
        theme = ink.theme
        across = self.across
        for place, width, right in zip(places, widths, accumulate(widths), strict=True):
            if right - width + _GAP / 2 < across.offset or right - _GAP / 2 > across.offset + across.window:
                continue
            x = right - width / 2
            word = "…" if place is None else scene.words[place]
            ink.text(x, _HEADER / 2 - 2, word, 14, align=Align.CENTRE, bold=True, fit=width - 8)
            for row, y in middles.items():
                tag = "…" if place is None else scene.tags[row][place]
                differs = place is not None and bool(scene.unlisted) and tag != scene.tags[0][place]
                colour = theme.text if row < view.index else theme.muted
                ink.text(x, y, tag, 13, colour, Align.CENTRE, bold=differs, fit=width - 8)


def _unlisted_text(count: int) -> str:
    number = Decimal(count) if count < _LARGEST_EXACT_COUNT else from_log(math.log(count))
    return tr("… and {count} more", count=decimal_text(number))
