"""The probabilities or the counts of one tag or category as bars, each with a tick at its earlier value."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.learning.scenes import Distribution, Outcome
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.learning.shares import HEADING_HEIGHT, short_text
from gui.state.view import View

TIGHT_ROW = 19
ROOMY_ROW = 30
_KEY_HEIGHT = 18
_NUMBER_WIDTH = 62
_WIDEST_LABEL = 0.5
"""The largest share of the width that the labels may take."""
_BAR_THICKNESS = 0.62
_GAP = 8
_SMALL_PROBABILITIES = 0.1
"""If no probability is as large as this, the bars are scaled to the largest, and lose their track from 0 to 1."""


def height_of(distribution: Distribution, rows: int, pitch: float) -> float:
    """Return the height that a distribution needs for at most so many rows."""
    key = _KEY_HEIGHT if distribution.earlier_title else 0
    return HEADING_HEIGHT + pitch * min(rows, len(distribution.outcomes)) + key


def draw_distribution(ink: Ink, view: View, distribution: Distribution, rect: QRectF) -> None:
    """Draw as many of the bars as fit, and among them that of the current step."""
    theme = ink.theme
    room = rect.height() - height_of(distribution, 0, 0)
    outcomes = _in_view(view, distribution.outcomes, max(1, int(room / TIGHT_ROW + 0.01)))
    pitch = min(room / len(outcomes), ROOMY_ROW)
    ink.text(rect.left(), rect.top() + HEADING_HEIGHT / 2, distribution.title, bold=True, fit=rect.width())
    widest_label = max(text_width(outcome.label, SMALLEST_TEXT) for outcome in outcomes)
    left = rect.left() + min(widest_label, rect.width() * _WIDEST_LABEL) + _GAP
    numbers = [short_text(view, outcome.ref) if view.known(outcome.ref.quantity) else "" for outcome in outcomes]
    number_width = max(_NUMBER_WIDTH, *(text_width(number, SMALLEST_TEXT) + _GAP for number in numbers))
    track_width = max(rect.right() - number_width - left, 0)
    longest = _full_length(view, outcomes)
    symbol = outcomes[0].ref.quantity.symbol
    is_out_of_one = (symbol.probability or symbol.percent) and longest == 1
    colour = theme.of(symbol.role) if distribution.colour is None else theme.rival(distribution.colour)
    bottom = rect.top() + HEADING_HEIGHT + pitch * len(outcomes)
    if not is_out_of_one:
        ink.strokes([QLineF(left, rect.top() + HEADING_HEIGHT + 2, left, bottom - 2)], theme.line)
    for place, (outcome, number) in enumerate(zip(outcomes, numbers, strict=True)):
        row = QRectF(rect.left(), rect.top() + HEADING_HEIGHT + place * pitch, rect.width(), pitch)
        middle = row.center().y()
        quantity = outcome.ref.quantity
        if quantity == view.current:
            ink.box(row.adjusted(-3, 0, 2, 0), None, theme.text, width=1.6, radius=4)
        elif quantity == ink.hover or quantity in view.sources:
            ink.box(row.adjusted(-3, 0, 2, 0), theme.panel, theme.line, radius=4)
        ink.text(left - _GAP, middle, outcome.label, align=Align.RIGHT, fit=left - _GAP - rect.left() + 0.1)
        track = QRectF(left, middle - pitch * _BAR_THICKNESS / 2, track_width, pitch * _BAR_THICKNESS)
        share = float(outcome.ref.number) / longest if number else 0
        share = ink.glide((distribution.title, outcome.label), share)
        if is_out_of_one:
            ink.fill(track, theme.raised)
        ink.fill(QRectF(track.left(), track.top(), track_width * min(share, 1), track.height()), colour)
        ink.text(rect.right() - 2, middle, number, align=Align.RIGHT)
        ink.hit(row, outcome.ref)
        if outcome.earlier and not view.hides(outcome.earlier.quantity):
            x = left + track_width * float(outcome.earlier.number) / longest
            _draw_tick(ink, QPointF(x, middle), track.height())
            ink.hit(QRectF(x - 3, row.top(), 6, pitch), outcome.earlier)
    if any(outcome.earlier for outcome in outcomes):
        middle = bottom + _KEY_HEIGHT / 2
        right = rect.right() - 2
        used = ink.text(right, middle, distribution.earlier_title, colour=theme.muted, align=Align.RIGHT)
        _draw_tick(ink, QPointF(right - used - _GAP, middle), 8)


def _in_view(view: View, outcomes: Sequence[Outcome], rows: int) -> Sequence[Outcome]:
    current = next((place for place, outcome in enumerate(outcomes) if outcome.ref.quantity == view.current), 0)
    first = max(0, current - rows + 1)
    return outcomes[first : first + rows]


def _full_length(view: View, outcomes: Sequence[Outcome]) -> float:
    """Return the value of a full bar. A number that is not known yet has no say in it."""
    refs = [ref for outcome in outcomes for ref in (outcome.ref, outcome.earlier) if ref]
    largest = max((float(ref.number) for ref in refs if view.known(ref.quantity)), default=0)
    if refs[0].quantity.symbol.probability and 0 < largest < _SMALL_PROBABILITIES:
        return largest
    return max(largest, 1)


def _draw_tick(ink: Ink, centre: QPointF, height: float) -> None:
    """The tick has a rim of paper, so that it shows on a bar too."""
    reach = QPointF(0, height / 2 + 2)
    tick = [QLineF(centre - reach, centre + reach)]
    ink.strokes(tick, ink.theme.paper, 4)
    ink.strokes(tick, ink.theme.text, 2)
