"""The probabilities or the counts of one tag or category as bars, each with a tick at its earlier value."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.learning.scenes import Distribution, Outcome
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.learning.shares import HEADING_HEIGHT, colour_of, short_text
from gui.state.view import View

TIGHT_ROW = 19
ROOMY_ROW = 30
_KEY_HEIGHT = 18
_NUMBER_WIDTH = 62
_SHORT_TRACK = 90
_THIN_BAR = 8
_TICK_REACH = 3
_BAR_THICKNESS = 0.62
_GAP = 8
_SMALL_PROBABILITIES = 0.1
"""If no probability is as large as this, the bars are scaled to the largest, and lose their track from 0 to 1."""


def height_of(distribution: Distribution, rows: int, pitch: float) -> float:
    """Return the height that a distribution needs for at most so many rows."""
    key = _KEY_HEIGHT if distribution.earlier_title else 0
    return HEADING_HEIGHT + pitch * min(rows, len(distribution.outcomes)) + key


class _Row(NamedTuple):
    """Where the parts of one outcome go."""

    whole: QRectF
    line: QRectF
    """The label stands at its left end, and the number at its right end."""
    label_width: float
    track: QRectF


def draw_distribution(ink: Ink, view: View, distribution: Distribution, rect: QRectF) -> None:
    """Draw as many of the bars as fit, and among them that of the current step."""
    theme = ink.theme
    room = rect.height() - height_of(distribution, 0, 0)
    outcomes = _in_view(view, distribution.outcomes, max(1, int(room / TIGHT_ROW + 0.01)))
    numbers = [short_text(view, outcome.ref) if view.known(outcome.ref.quantity) else "" for outcome in outcomes]
    body = QRectF(rect.left(), rect.top() + HEADING_HEIGHT, rect.width(), min(room, ROOMY_ROW * len(outcomes)))
    longest = _full_length(view, outcomes)
    symbol = outcomes[0].ref.quantity.symbol
    is_out_of_one = (symbol.probability or symbol.percent) and longest == 1
    ink.text(rect.left(), rect.top() + HEADING_HEIGHT / 2, distribution.title, bold=True, fit=rect.width())
    for outcome, number, row in zip(outcomes, numbers, _rows(outcomes, numbers, body), strict=True):
        _draw_ground(ink, view, outcome.ref, row.whole)
        ink.text(row.line.left(), row.line.center().y(), outcome.label, fit=row.label_width)
        ink.text(row.line.right(), row.line.center().y(), number, align=Align.RIGHT)
        track = row.track
        share = ink.glide((distribution.title, outcome.label), float(outcome.ref.number) / longest if number else 0)
        ink.fill(track if is_out_of_one else QRectF(track.left(), track.top(), 1, track.height()), theme.raised)
        bar = QRectF(track.left(), track.top(), track.width() * min(share, 1), track.height())
        ink.fill(bar, colour_of(theme, distribution.colour))
        if outcome.earlier and not view.hides(outcome.earlier.quantity):
            x = track.left() + track.width() * float(outcome.earlier.number) / longest
            _draw_tick(ink, QPointF(x, track.center().y()), track.height())
            ink.hit(QRectF(x - _TICK_REACH, track.top(), 2 * _TICK_REACH, track.height()), outcome.earlier)
    if any(outcome.earlier for outcome in outcomes):
        middle = body.bottom() + _KEY_HEIGHT / 2
        right = rect.right() - _TICK_REACH
        used = ink.text(right, middle, distribution.earlier_title, colour=theme.muted, align=Align.RIGHT)
        _draw_tick(ink, QPointF(right - used - _GAP, middle), _THIN_BAR)


def _rows(outcomes: Sequence[Outcome], numbers: Sequence[str], body: QRectF) -> list[_Row]:
    """A bar stands between its label and its number. If those leave it little room, it goes under them."""
    pitch = body.height() / len(outcomes)
    width = body.width() - _TICK_REACH
    number_width = max(_NUMBER_WIDTH, *(text_width(number, SMALLEST_TEXT) + _GAP for number in numbers))
    widest_label = max(text_width(outcome.label, SMALLEST_TEXT) for outcome in outcomes)
    label_width = min(widest_label, width - number_width - _GAP)
    track_width = width - number_width - label_width - _GAP
    rows = []
    for place in range(len(outcomes)):
        whole = QRectF(body.left(), body.top() + place * pitch, width, pitch)
        if track_width < _SHORT_TRACK and pitch >= TIGHT_ROW + _THIN_BAR:
            line = QRectF(whole.left(), whole.top(), width, TIGHT_ROW)
            track = QRectF(whole.left(), line.bottom() - 1, width, _THIN_BAR)
        else:
            line = whole
            track = QRectF(whole.left() + label_width + _GAP, 0, track_width, pitch * _BAR_THICKNESS)
            track.moveTop(whole.center().y() - track.height() / 2)
        rows.append(_Row(whole, line, label_width, track))
    return rows


def _draw_ground(ink: Ink, view: View, ref: Ref, row: QRectF) -> None:
    """The row of the current step has a frame, and a row that it uses has a ground."""
    theme = ink.theme
    frame = row.adjusted(-_TICK_REACH, 0, _TICK_REACH, 0)
    if ref.quantity == view.current:
        ink.box(frame, None, theme.text, width=1.6, radius=4)
    elif ref.quantity == ink.hover or ref.quantity in view.sources:
        ink.box(frame, theme.panel, theme.line, radius=4)
    ink.hit(row, ref)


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
