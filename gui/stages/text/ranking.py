"""Ranked lists side by side. The entry that is current, or pointed at, lights up in all of them."""

from PySide6.QtCore import QLineF, QRectF

from algorithms.display.formats import number_text
from algorithms.language import tr
from algorithms.scenes.pictures import Entry, RankingScene
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.drawing.view import View
from gui.stages.stage import Stage

_HEADER, _PITCH, _GUTTER, _GAP, _SIZE, _NARROWEST, _WIDEST = 28, 22, 22, 6, 12, 130, 260


class RankingStage(Stage[RankingScene]):
    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        lists, theme = self.scene.lists, ink.theme
        rows, longest = max(1, int((height - _HEADER - 4) / _PITCH)), max(len(entries) for _, entries in lists)
        across = max(1, min(len(lists), int((width - _GUTTER - 6) / (_NARROWEST * self.zoom))))
        wide = min((width - _GUTTER - 6) / across, _WIDEST)
        self.down.fit(_PITCH * longest, _PITCH * rows)
        self.across.fit(wide * len(lists), wide * across)
        for column, (_, entries) in enumerate(lists) if self.following else ():
            for row in (row for row, entry in enumerate(entries) if entry.score.quantity == view.current):
                self.down.reveal(row * _PITCH, (row + 1) * _PITCH)
                self.across.reveal(column * wide, (column + 1) * wide)
        chosen = self.scene.heads.index(view.current) if view.current in self.scene.heads else self.scene.chosen
        if self.following and self.scene.heads and chosen is not None:
            self.across.reveal(chosen * wide, (chosen + 1) * wide)
        first, start = round(self.down.offset / _PITCH), round(self.across.offset / wide)
        for row in range(first, min(first + rows, longest)):
            ink.text(_GUTTER - 3, _HEADER + (row - first + 0.5) * _PITCH, str(row + 1), 10, theme.muted, Align.RIGHT)
        for column, (title, entries) in list(enumerate(lists))[start : start + across]:
            left, strong = _GUTTER + (column - start) * wide + _GAP / 2, chosen in (column, None)
            ink.text(
                left + 4, _HEADER / 2 - 2, title, 13, theme.text if strong else theme.muted, bold=True, fit=wide - 14
            )
            ink.strokes(
                [QLineF(left, _HEADER - 3, left + wide - _GAP, _HEADER - 3)], theme.text if strong else theme.line
            )
            for row, entry in enumerate(entries[first : first + rows]):
                self._entry(ink, view, entry, QRectF(left, _HEADER + row * _PITCH, wide - _GAP, _PITCH - 1))

    @staticmethod
    def _entry(ink: Ink, view: View, entry: Entry, rect: QRectF) -> None:
        theme, y, score = ink.theme, rect.center().y(), view.text(entry.score)
        current, with_count = entry.score.quantity == view.current, entry.count.value != entry.score.value
        if entry.words in (view.current.arguments, ink.hover and ink.hover.arguments):
            ink.box(rect, theme.tint(theme.earlier), theme.text if current else None, 1.5, 4)
        count = f"{number_text(entry.count.number)}×" * with_count
        # The words matter most. A score that would crowd them is in the working, and under the pointer.
        crowded = text_width(f"{shown(*entry.words)} {count} {score}", 10) + 10 > rect.width() and with_count
        used = ink.text(
            rect.right() - 4, y, "" if crowded else score, 10, theme.earlier, Align.RIGHT, fit=rect.width() * 0.4
        )
        room = rect.width() - used - 12 - (text_width(count, 9) + 3) * with_count
        end = rect.left() + 4 + ink.text(rect.left() + 4, y, shown(*entry.words), _SIZE, fit=room)
        ink.text(end + 3, y + 1, count, 9, theme.muted)
        tip = tr(
            "{words}, {count:,} ×, score {score}. Click to see where.",
            score=score,
            words=shown(*entry.words),
            count=entry.count.number,
        )
        ink.hit(rect, entry.count, tip=tip)
        ink.hit(QRectF(rect.right() - used - 6, rect.top(), used + 6, rect.height()), entry.score)
