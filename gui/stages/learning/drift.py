"""The halves of split symbols. Each word or rule stands between them, nearer to the one that has more of it."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.display.typesetting import Span
from algorithms.language import tr
from algorithms.split_merge.scenes.subsymbols import DriftScene, Halves, RightSide
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, elided, line_width, text_width
from gui.drawing.shares import share_shade
from gui.stages.learning.categories import CategoryStage
from gui.stages.learning.shares import first_that_fits
from gui.state.view import View

_NARROWEST_COLUMN = 250
_CHOSEN_WEIGHT = 1.4
"""A column of the chosen category is so many times as wide as that of the others."""
_CARD_GAP = 8
_PADDING = 8
_HEAD = 32
_HALF_HEIGHT = 22
_NAME_SIZE = 15
_FOOT = 22
_TIGHT_ROW = 22
_ROOMY_ROW = 110
_TEXT_SHARE = 0.42
"""The size of a word, as a share of the height of its row."""
_LARGEST_TEXT = 24
_WIDEST_CHIP = 0.7
"""The largest share of its track that a word and its number may cover."""
_TRAIL = 4
_UNDECIDED = 0.02
"""A word that is nearer to the middle than this has the colour of neither half."""


class DriftStage(CategoryStage[DriftScene]):
    """A card for each symbol. The split pulls its halves apart, and a merge that undoes the split joins them again."""

    def draw_category(self, ink: Ink, view: View, width: float, height: float) -> None:
        fitting = max(1, int(width / _NARROWEST_COLUMN))
        columns = _columns(self.scene.splits(view.index, view.watched), fitting, height)
        even_width = width / min(fitting, len(columns))
        self.across.fit_items(even_width, len(columns), width)
        columns = [columns[place] for place in self.across.items_in_view(even_width, len(columns))]
        weights = [_CHOSEN_WEIGHT if column[0].is_chosen else 1 for column in columns]
        left = 1.0
        for column, weight in zip(columns, weights, strict=True):
            column_width = width * weight / sum(weights)
            top = 0.0
            for halves in column:
                card_height = (height + _CARD_GAP) * _least_height(halves) / sum(map(_least_height, column))
                card = QRectF(left, top, column_width - _CARD_GAP, card_height - _CARD_GAP)
                _draw_card(ink, view, halves, card, has_key=halves is columns[0][0])
                top += card_height
            left += column_width


def _least_height(halves: Halves) -> float:
    return _HEAD + _TIGHT_ROW * len(halves.right_sides) + _FOOT + _CARD_GAP


def _columns(splits: Sequence[Halves], fitting: int, height: float) -> list[list[Halves]]:
    """Each symbol of the chosen category has a column. If one is left, the others share it as far as they fit."""
    columns = [[halves] for halves in splits if halves.is_chosen]
    others = [halves for halves in splits if not halves.is_chosen]
    while len(others) > 1 and sum(map(_least_height, others)) > height + _CARD_GAP:
        others.pop()
    return [*columns, others] if others and len(columns) < fitting else columns


def _draw_card(ink: Ink, view: View, halves: Halves, card: QRectF, has_key: bool) -> None:
    ink.box(card, None, ink.theme.line, radius=8)
    inner = card.adjusted(_PADDING, 0, -_PADDING, 0)
    room = card.height() - _HEAD - _FOOT
    sides = _evenly_chosen(halves.right_sides, max(1, int(room / _TIGHT_ROW + 0.01)))
    pitch = min(room / len(sides), _ROOMY_ROW)
    size = max(SMALLEST_TEXT, min(int(pitch * _TEXT_SHARE), _LARGEST_TEXT))
    while size > SMALLEST_TEXT and max(text_width(side.text, size, bold=True) for side in sides) > inner.width() / 3:
        size -= 1
    top = card.top() + _HEAD
    x = inner.center().x()
    ink.strokes([QLineF(x, top, x, top + pitch * len(sides))], ink.theme.line, dashed=True)
    _draw_head(ink, halves, inner)
    for row, side in enumerate(sides):
        _draw_side(ink, view, halves, side, QRectF(inner.left(), top + row * pitch, inner.width(), pitch), size)
    _draw_foot(ink, view, halves, inner, has_key)


def _evenly_chosen(sides: Sequence[RightSide], count: int) -> Sequence[RightSide]:
    """Return as many as there is room for. They are sorted from one half to the other, so both ends must show."""
    if len(sides) <= count:
        return sides
    return [sides[round(row * (len(sides) - 1) / max(count - 1, 1))] for row in range(count)]


def _draw_head(ink: Ink, halves: Halves, card: QRectF) -> None:
    """Draw the symbol, with an arrow to each of its halves."""
    theme = ink.theme
    centre = QPointF(card.center().x(), card.top() + _HEAD / 2 + 1)
    third = card.width() / 3 - _PADDING
    opening = ink.glide((halves.symbol, "opening"), float(halves.names is not None))
    used = ink.text(centre.x(), centre.y(), halves.symbol, _NAME_SIZE, align=Align.CENTRE, bold=True, fit=third)
    for half, name in enumerate(halves.names or ()):
        outwards = QPointF(2 * half - 1, 0)
        chip = QRectF(0, 0, min(text_width(name, _NAME_SIZE, bold=True) + 2 * _PADDING, third + _PADDING), _HALF_HEIGHT)
        start = used / 2 + _PADDING / 2
        end = start + opening * (card.width() / 2 - chip.width() - start)
        chip.moveCenter(centre + outwards * (end + chip.width() / 2))
        if end - start > _PADDING:
            tail = centre + outwards * start
            ink.strokes([QLineF(tail, centre + outwards * (end - _PADDING / 2))], theme.rival(half), 1.6)
            ink.arrowhead(centre + outwards * end, tail, theme.rival(half), _PADDING)
        ink.box(chip, theme.rival(half), radius=5)
        ink.centred(chip, name, _NAME_SIZE, theme.paper, bold=True, fit=chip.width() - 4)


def _draw_side(ink: Ink, view: View, halves: Halves, side: RightSide, row: QRectF, size: int) -> None:
    """Draw a word on its track, with a trail from the middle. Its shade is as strong as it leans to one half."""
    theme = ink.theme
    place = ink.glide((halves.symbol, side.text), side.place)
    colour = theme.rival(int(place > 1 / 2))
    word = elided(side.text, size, row.width() * _WIDEST_CHIP, bold=True)
    word_width = text_width(word, size, bold=True) + _PADDING
    number = view.text(side.share) if side.share else ""
    number = first_that_fits([number], row.width() * _WIDEST_CHIP - word_width)
    number_width = text_width(number, SMALLEST_TEXT) + _PADDING if number else 0
    chip = QRectF(0, 0, word_width + number_width + _PADDING, min(row.height() - 3, size + 14))
    y = row.center().y()
    chip.moveCenter(QPointF(row.left() + chip.width() / 2 + place * (row.width() - chip.width()), y))
    ink.strokes([QLineF(row.left(), y, row.right(), y)], theme.raised, 2)
    ink.strokes([QLineF(row.center().x(), y, chip.center().x(), y)], colour, _TRAIL)
    is_pointed_at = side.share is not None and side.share.quantity == ink.hover
    fill = share_shade(theme, colour, abs(2 * place - 1))
    ink.box(chip, fill, colour if abs(place - 1 / 2) > _UNDECIDED else theme.muted, width=2.4 if is_pointed_at else 1)
    ink.text(chip.left() + _PADDING, y, word, size, bold=True)
    if side.share:
        ink.text(chip.right() - _PADDING, y, number, align=Align.RIGHT)
        ink.hit(chip, side.share)


def _draw_foot(ink: Ink, view: View, halves: Halves, card: QRectF, has_key: bool) -> None:
    """Draw what the merge has decided. Until then, the first card says what its numbers mean."""
    theme = ink.theme
    foot = QRectF(card.left(), card.bottom() - _FOOT, card.width(), _FOOT)
    if halves.loss is None:
        if has_key and halves.names:
            keys = [
                tr("A word's number is the share of the nearer half in its count."),
                tr("number: share of the nearer half"),
            ]
            ink.centred(foot, first_that_fits(keys, foot.width()), colour=theme.muted)
        return
    verdict = Span(tr("stays split") if halves.names else tr("merged again"), strong=True)
    role = halves.loss.quantity.symbol.role
    loss = Span(" · " + tr("loss {number}", number=view.text(halves.loss)), role, ref=halves.loss)
    line = (verdict, loss) if line_width((verdict, loss), SMALLEST_TEXT) <= foot.width() else (verdict,)
    ink.hit(foot, halves.loss)
    ink.line(foot.center().x(), foot.center().y(), line, SMALLEST_TEXT, align=Align.CENTRE)
