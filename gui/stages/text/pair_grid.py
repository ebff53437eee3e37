"""First words by second words. A pair's cell has a dot for each occurrence, and is shaded by its score."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import takewhile

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.counting.words.pattern_scenes import PairFocus, PairGridScene
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from gui.drawing.cells import draw_cell
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.stage import Stage
from gui.state.view import View

_TITLE = 24
_HEADER = 46
_TIGHT_ROW = 29
_ROOMY_ROW = 48
_WIDEST_LABEL = 110
_NARROWEST_COLUMN = 52
_WIDEST_COLUMN = 120
_MOST_DOTS = 6
_DOT = 5
_DOT_PITCH = 7


class PairGridStage(Stage[PairGridScene]):
    """A grid that does not fit scrolls to the current pair."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        focus = scene.focus(view.index)
        gutter = _widest(scene.rows) + 10
        needed = max(_widest(scene.columns) + 3, _NARROWEST_COLUMN)
        column_width = max(needed, min((width - gutter - 6) / len(scene.columns), _WIDEST_COLUMN))
        pitch = max(_TIGHT_ROW, min((height - _HEADER - 6) / len(scene.rows), _ROOMY_ROW))
        self.across.fit_items(column_width, len(scene.columns), width - gutter - 6)
        self.down.fit_items(pitch, len(scene.rows), height - _HEADER - 6)
        if ink.still:  # A frame of an animation must not depend on the one before.
            self.down.offset = 0
            self.across.offset = 0
        if self.following:
            self.down.reveal_item(scene.rows.index(focus.words[0]), pitch)
            self.across.reveal_item(scene.columns.index(focus.words[1]), column_width)
        rows = [scene.rows[row] for row in self.down.items_in_view(pitch, len(scene.rows))]
        columns = [scene.columns[column] for column in self.across.items_in_view(column_width, len(scene.columns))]
        _draw_title(ink, focus, width)
        for column, second in enumerate(columns):
            x = gutter + (column + 0.5) * column_width
            _draw_label(ink, QPointF(x, _HEADER - 11), second, second == focus.words[1], Align.CENTRE)
        scores = _known_scores(view, focus)
        best = max((float(entry.score.number) for entry in focus.entries), default=0)
        for row, first in enumerate(rows):
            top = _HEADER + row * pitch
            _draw_label(ink, QPointF(gutter - 6, top + pitch / 2), first, first == focus.words[0], Align.RIGHT)
            pairs = [(scene.count(first, second), scores.get((first, second))) for second in columns]
            first_cell = QRectF(gutter, top, column_width, pitch)
            draw_row = partial(_draw_row, ink, view, first_cell, pairs, best)
            self.kept.draw(ink, view, row, (pairs, first_cell, best), draw_row)


def _widest(words: Sequence[str]) -> float:
    return min(max(text_width(word, SMALLEST_TEXT, bold=True) for word in words), _WIDEST_LABEL)


def _known_scores(view: View, focus: PairFocus) -> Mapping[tuple[str, ...], Ref]:
    """The scores appear in the order of the ranking."""
    known = takewhile(lambda entry: view.known(entry.score.quantity), focus.entries)
    return {entry.words: entry.score for entry in known}


def _draw_title(ink: Ink, focus: PairFocus, width: float) -> None:
    used = ink.text(0, _TITLE / 2, focus.measure, colour=ink.theme.earlier, bold=True, fit=width) + 16
    note = tr("a dot for each occurrence")
    if used + 10 + text_width(note, SMALLEST_TEXT) <= width:
        ink.dots([QPointF(used, _TITLE / 2)], ink.theme.transition, _DOT)
        ink.text(used + 8, _TITLE / 2, note, colour=ink.theme.muted)


def _draw_label(ink: Ink, at: QPointF, word: str, is_current: bool, align: Align) -> None:
    colour = ink.theme.text if is_current else ink.theme.muted
    ink.text(at.x(), at.y(), word, colour=colour, align=align, bold=is_current, fit=_WIDEST_LABEL)


def _draw_row(
    ink: Ink, view: View, first_cell: QRectF, pairs: Sequence[tuple[Ref | None, Ref | None]], best: float
) -> None:
    for column, (count, score) in enumerate(pairs):
        _draw_pair(ink, view, first_cell.translated(column * first_cell.width(), 0), count, score, best)


def _draw_pair(ink: Ink, view: View, rect: QRectF, count: Ref | None, score: Ref | None, best: float) -> None:
    if count is None or score is None:
        ink.fill(rect.adjusted(1, 1, -1, -1), ink.theme.panel)
    else:
        share = float(score.number) / best if best > 0 else 0
        draw_cell(ink, rect, score, view.text(score), Role.EARLIER, view, zeros=True, share=share)
    if count is None:
        return
    ink.hit(rect, score or count)
    colour = ink.theme.paper if score and view.is_current(score.quantity) else ink.theme.transition
    _draw_count(ink, int(count.number), QPointF(rect.center().x(), rect.bottom() - _DOT - 1), colour)
    ink.hit(QRectF(rect.left(), rect.bottom() - 2 * _DOT, rect.width(), 2 * _DOT), count)


def _draw_count(ink: Ink, count: int, centre: QPointF, colour: QColor) -> None:
    """More occurrences than there is room for merge into a bar."""
    if count > _MOST_DOTS:
        length = _MOST_DOTS * _DOT_PITCH
        ink.box(QRectF(centre.x() - length / 2, centre.y() - _DOT / 2, length, _DOT), colour, radius=_DOT / 2)
        return
    offsets = [(place - (count - 1) / 2) * _DOT_PITCH for place in range(count)]
    ink.dots([centre + QPointF(offset, 0) for offset in offsets], colour, _DOT)
