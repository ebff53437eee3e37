"""One rival as a row: its rule and its term, and its daughters over their words."""

from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.engines.forest.rules import EMPTY
from algorithms.language import tr
from algorithms.pcfg.forest.focus import Focus, Rival
from algorithms.pcfg.forest.symbols import BETA
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.forest import key
from gui.stages.forest.marks import BADGE_RADIUS, NodeMarks

_MARGIN = 12
_TEXT_LINE = 16
_SEAM = 1.5
_EMPTY_RADIUS = 6
_ROOM_FOR_EMPTY = 84
"""Beside narrower words, an empty daughter is a circle without its sign."""


def draw_term(ink: Ink, marks: NodeMarks, focus: Focus, rival: Rival, row: QRectF) -> None:
    """Write a rival's rule, and under it the value of its whole term and how it fares."""
    analysis = rival.analysis
    ink.hit(row, key.source_of(marks, rival))
    if analysis in marks.places:
        marks.draw_badge(ink, QPointF(row.left() - BADGE_RADIUS - 5, row.center().y()), marks.places[analysis])
    first = QRectF(row.left(), row.top(), row.width(), _TEXT_LINE if marks.places else row.height())
    key.draw_rule(ink, marks, focus, rival, marks.terms.rule_text(analysis.rule), first)
    y = row.bottom() - _TEXT_LINE / 2
    verdict = key.verdict_text(marks, focus, rival)
    colour = marks.colour(ink.theme, analysis)
    used = ink.text(row.right(), y, verdict, SMALLEST_TEXT, colour, Align.RIGHT, bold=True)
    is_strong = rival.is_best or analysis == marks.view.current.key
    term = marks.rounded_to_fit(key.term_text(marks, rival), rival.term, row.width() - used - 6)
    ink.text(row.left(), y, term, SMALLEST_TEXT, bold=is_strong, fit=row.width() - used - 6)


def draw_parts(ink: Ink, marks: NodeMarks, focus: Focus, rival: Rival, gaps: Sequence[float], row: QRectF) -> None:
    """Draw each daughter over its words. In a use, what lies outside the mother stands over the other words."""
    theme = ink.theme
    terms = marks.terms
    analysis = rival.analysis
    colour = marks.colour(theme, analysis)

    def over(start: int, end: int) -> QRectF:
        if start == end:
            return QRectF(gaps[start] - 1, row.top(), 2, row.height())
        return QRectF(gaps[start] + _SEAM, row.top(), max(gaps[end] - gaps[start] - 2 * _SEAM, 1), row.height())

    if rival.hole is not None:
        mother = analysis.node
        ref = terms.ref(BETA, mother)
        sides = [over(start, end) for start, end in ((0, mother.start), (mother.end, len(gaps) - 1)) if start < end]
        for rect in sides:
            is_named = rect is max(sides, key=QRectF.width)
            ink.box(rect, theme.tint(theme.path), radius=5)
            names = [tr("outside {node}", node=terms.name(mother)), tr("outside")] if is_named else []
            name = next((name for name in names if text_width(name, SMALLEST_TEXT, bold=True) < rect.width() - 2), "")
            _write_part(ink, marks, rect, name, ref, theme.path)
    for position, part in enumerate(analysis.parts):
        rect = over(part.start, part.end)
        if position == rival.hole:
            ink.box(rect, theme.text, radius=5)
            _write_part(ink, marks, rect, marks.label(part), None, theme.paper)
        elif terms.forest.is_category(part):
            ink.box(rect, theme.tint(colour), colour, width=2 if rival.is_best and marks.shows_shares else 1, radius=5)
            _write_part(ink, marks, rect, marks.label(part), terms.ref(focus.symbol, part), colour)
        else:
            ink.box(rect, None, colour, radius=5, dashed=True)
            ink.centred(rect, _if_it_fits(terms.name(part), rect), SMALLEST_TEXT, colour)
    for gap in {node.start for node in analysis.parts or [analysis.node] if node.start == node.end}:
        _draw_empty(ink, gaps, gap, row.center().y(), colour)
    if rival.hole is None:
        _write_beside(ink, marks, focus, rival, gaps, row)


def _draw_empty(ink: Ink, gaps: Sequence[float], gap: int, y: float, colour: QColor) -> None:
    centre = QPointF(gaps[gap], y)
    ink.circle(centre, _EMPTY_RADIUS, ink.theme.paper, colour)
    neighbours = gaps[max(gap - 1, 0) : gap + 2]
    if all(right - left > _ROOM_FOR_EMPTY for left, right in pairwise(neighbours)):
        ink.centred(QRectF(centre, centre), EMPTY, SMALLEST_TEXT, colour)


def _if_it_fits(text: str, rect: QRectF) -> str:
    return text if text_width(text, SMALLEST_TEXT) < rect.width() else ""


def _write_beside(ink: Ink, marks: NodeMarks, focus: Focus, rival: Rival, gaps: Sequence[float], row: QRectF) -> None:
    """Write the numbers of the daughters that are too narrow for them beside the row, where the words leave room."""
    node = rival.analysis.node
    texts = {}
    for part in marks.terms.without_words(rival.analysis.parts):
        ref = marks.terms.ref(focus.symbol, part)
        if text_width(marks.view.text(ref), SMALLEST_TEXT) > gaps[part.end] - gaps[part.start] - 2 * _SEAM - 2:
            texts[ref] = f"{marks.label(part)} {marks.value_text(ref)}"
    needed = sum(text_width(text, SMALLEST_TEXT) + _MARGIN for text in texts.values())
    x = gaps[node.end] + _MARGIN
    if gaps[node.end] + needed > gaps[-1]:
        x = gaps[node.start] - needed
    for ref, text in texts.items() if x >= gaps[0] else ():
        width = ink.text(x, row.center().y(), text, SMALLEST_TEXT, ink.theme.muted)
        ink.hit(QRectF(x, row.top(), width, row.height()), ref)
        x += width + _MARGIN


def _write_part(ink: Ink, marks: NodeMarks, rect: QRectF, label: str, ref: Ref | None, colour: QColor) -> None:
    """Write a label and its number on one line or on two, or as much of them as fits. The pointer tells the rest."""
    if ref:
        ink.hit(rect, ref)
    room = rect.width() - 2
    label_width = text_width(label, SMALLEST_TEXT, bold=True)
    if not label or label_width > room:
        ink.centred(rect, _if_it_fits(label, rect), SMALLEST_TEXT, colour)
        return
    values = [marks.value_text(ref), marks.view.text(ref)] if ref else []
    value = next((text for text in values if text_width(text, SMALLEST_TEXT) <= room), "")
    both = label_width + _MARGIN / 2 + text_width(value, SMALLEST_TEXT)
    centre = rect.center()
    if not value:
        ink.centred(rect, label, SMALLEST_TEXT, colour, bold=True)
    elif both + _MARGIN <= room:
        ink.text(centre.x() - both / 2, centre.y(), label, SMALLEST_TEXT, colour, bold=True)
        ink.text(centre.x() + both / 2, centre.y(), value, SMALLEST_TEXT, align=Align.RIGHT)
    else:
        ink.text(centre.x(), centre.y() - 7.5, label, SMALLEST_TEXT, colour, Align.CENTRE, bold=True)
        ink.text(centre.x(), centre.y() + 7.5, value, SMALLEST_TEXT, align=Align.CENTRE)
