"""A large forest close up: each rival of the step is a row, in which its daughters lie over their words.

A ribbon as wide as its share leads from each row into the current node. The rest of the forest recedes above.
"""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainterPath

from algorithms.engines.forest.chart import Node
from algorithms.engines.forest.rules import EMPTY
from algorithms.pcfg.forest.focus import Focus, Rival
from algorithms.pcfg.forest.symbols import BETA
from algorithms.pcfg.scenes.forest import ForestScene
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.drawing.shares import share_width
from gui.stages.forest import key, words
from gui.stages.forest.chips import OpenedCell
from gui.stages.forest.marks import BADGE_RADIUS, NodeMarks, draw_badge
from gui.stages.forest.overview import Overview

_ROW = 37
_ROW_GAP = 4
_MOST_ROWS = 5
_ROWS_SHARE = 0.5
"""How much of the height above the words the rows may take."""
_LEAST_OVERVIEW = 50
_NODE_WIDTH = 112
_NODE_HEIGHT = 46
_NODE_LABEL_SIZE = 15
_RIBBON_LENGTH = 44
_FULL_RIBBON = 26
_PLAIN_RIBBON = 3.0
_RULE_WIDTH = 200
_NARROW_RULE_WIDTH = 150
_WIDE_STAGE = 1000
_NARROW_STAGE = 700
"""A narrower stage has no room for the current node and its ribbons."""
_PILL_PITCH = 22
_LIST_WIDTH = 300
_MARGIN = 12
_TEXT_LINE = 16


class CloseUp:
    """The rows keep their room through the run, so that the words and the overview stand still."""

    def __init__(self, scene: ForestScene) -> None:
        self._scene = scene
        self.opened = OpenedCell(scene.chart)
        self._overview = Overview(scene, self.opened)
        counts = [*map(len, scene.analyses.values()), *map(len, scene.terms.places.values())]
        self._most_rows = min(max(3, *counts) if counts else _MOST_ROWS, _MOST_ROWS)

    def draw(self, ink: Ink, marks: NodeMarks, width: float, height: float) -> None:
        """Without a focus there are no rows, and the overview has all the room."""
        focus = marks.focus
        rule_left = _NODE_WIDTH + _RIBBON_LENGTH + BADGE_RADIUS + 6 if width >= _NARROW_STAGE else 2 * BADGE_RADIUS + 6
        rule_width = _RULE_WIDTH if width >= _WIDE_STAGE else _NARROW_RULE_WIDTH
        left = rule_left + rule_width + _MARGIN if focus else _MARGIN
        sentence = tuple(marks.terms.forest.words)
        gaps = [
            left + gap
            for gap in words.fitted_gaps(sentence, width - left - _MARGIN, frozenset(words.important_gaps(marks)))
        ]
        floor = height - words.HEIGHT
        words.draw_words(ink, marks, gaps, floor, QRectF(0, 0, width, height))
        if focus is None:
            self._overview.draw(ink, marks, gaps, floor - 4)
            if self.opened.is_chosen:
                self.opened.draw(ink, marks, QRectF(0, key.LINE, width / 5, floor / 3))
            return
        row_count = max(2, min(self._most_rows, int(floor * _ROWS_SHARE // _ROW)))
        top = floor - row_count * _ROW
        overview_height = top - key.LINE
        if overview_height >= _LEAST_OVERVIEW:
            self._overview.draw(ink, marks, gaps, overview_height + _ROW_GAP)
            self._draw_list(ink, marks, QRectF(0, 0, min(left - _MARGIN, _LIST_WIDTH), overview_height - _ROW_GAP))
        rivals = key.leading(marks, focus, row_count)
        title = QRectF(2, top - key.LINE - 2, left - _MARGIN, key.LINE)
        key.draw_heading(ink, key.heading(marks, focus), title)
        rest = key.rest_text(marks, focus, rivals)
        ink.text(gaps[-1], title.center().y() + 3, rest, SMALLEST_TEXT, ink.theme.muted, Align.RIGHT)
        first = top + (row_count - len(rivals)) * _ROW / 2
        rows = [QRectF(rule_left, first + place * _ROW, rule_width, _ROW - _ROW_GAP) for place in range(len(rivals))]
        _draw_guides(ink, marks, gaps, top, floor)
        if width >= _NARROW_STAGE:
            box = QRectF(1, (top + floor - _ROW_GAP - _NODE_HEIGHT) / 2, _NODE_WIDTH, _NODE_HEIGHT)
            _draw_ribbons(ink, marks, box, rivals, rows)
            _draw_subject(ink, marks, focus, box)
        for rival, row in zip(rivals, rows, strict=True):
            _draw_term(ink, marks, focus, rival, row)
            _draw_parts(ink, marks, focus, rival, gaps, row)

    def _draw_list(self, ink: Ink, marks: NodeMarks, room: QRectF) -> None:
        """The corner lists the expected counts, or the nodes of a span that has several."""
        if marks.is_counting and not self.opened.is_chosen:
            key.draw_counts(ink, marks, room.adjusted(2, 0, 0, 0))
        elif len(self._scene.chart.nodes_in(*self.opened.cell)) > 1:
            self.opened.draw(ink, marks, room)


def _draw_guides(ink: Ink, marks: NodeMarks, gaps: Sequence[float], top: float, floor: float) -> None:
    """Lead the eye from the ends of the daughters down to the gaps between the words."""
    lines = [QLineF(gaps[gap], top, gaps[gap], floor) for gap in words.important_gaps(marks)]
    ink.strokes(lines, ink.theme.line, dashed=True)


def _draw_subject(ink: Ink, marks: NodeMarks, focus: Focus, box: QRectF) -> None:
    """Draw the current node with β above it and α below, or the count that the step adds up."""
    theme = ink.theme
    ref = marks.view.working.step.ref
    name = ref.quantity.symbol.letter
    value = marks.view.text(ref)
    if isinstance(focus.subject, Node):
        ref, is_known = marks.ref(focus.subject)
        name = marks.label(focus.subject)
        value = marks.value_text(ref) if is_known else ""
    centre = box.center()
    room = box.width() - 6
    ink.box(box, theme.text, radius=8)
    ink.text(centre.x(), centre.y() - 10, name, _NODE_LABEL_SIZE, theme.paper, Align.CENTRE, bold=True, fit=room)
    ink.text(centre.x(), centre.y() + 10, value, SMALLEST_TEXT, theme.paper, Align.CENTRE, fit=room)
    ink.hit(box, ref)
    for other, colour in marks.inside_and_outside(theme):
        y = box.top() - _PILL_PITCH / 2 if other.quantity.symbol == BETA else box.bottom() + _PILL_PITCH / 2
        text = marks.value_text(other)
        if text_width(text, SMALLEST_TEXT) < room:
            ink.pill(QPointF(centre.x(), y), text, colour, ref=other)


def _draw_ribbons(ink: Ink, marks: NodeMarks, box: QRectF, rivals: Sequence[Rival], rows: Sequence[QRectF]) -> None:
    """The ribbons lie side by side at the node, so that together they are as wide as the whole."""
    widths = [share_width(rival.share, _FULL_RIBBON) if marks.shows_shares else _PLAIN_RIBBON for rival in rivals]
    widths = [ink.glide(("ribbon", place), width) for place, width in enumerate(widths)]
    y = box.center().y() - (sum(widths) + len(widths) - 1) / 2
    for rival, row, width in zip(rivals, rows, widths, strict=True):
        start = QPointF(box.right() - 1, y + width / 2)
        end = QPointF(row.left() - BADGE_RADIUS - 6, row.center().y())
        middle = (start.x() + end.x()) / 2
        path = QPainterPath(start)
        path.cubicTo(QPointF(middle, start.y()), QPointF(middle, end.y()), end)
        ink.curve(path, ink.theme.tint(marks.colour(ink.theme, rival.analysis), 0.6), width)
        y += width + 1


def _draw_term(ink: Ink, marks: NodeMarks, focus: Focus, rival: Rival, row: QRectF) -> None:
    """Write a rival's rule, and under it the value of its whole term and how it fares."""
    analysis = rival.analysis
    ink.hit(row, key.source_of(marks, rival))
    if analysis in marks.places:
        draw_badge(ink, QPointF(row.left() - BADGE_RADIUS - 5, row.center().y()), marks.places[analysis])
    first = QRectF(row.left(), row.top(), row.width(), _TEXT_LINE)
    key.draw_rule(ink, marks, focus, rival, marks.terms.rule_text(analysis.rule), first)
    y = row.bottom() - _TEXT_LINE / 2
    verdict = key.verdict_text(marks, focus, rival)
    colour = marks.colour(ink.theme, analysis)
    used = ink.text(row.right(), y, verdict, SMALLEST_TEXT, colour, Align.RIGHT, bold=True)
    is_strong = rival.is_best or analysis == marks.view.current.key
    ink.text(row.left(), y, key.term_text(marks, rival), SMALLEST_TEXT, bold=is_strong, fit=row.width() - used - 6)


def _draw_parts(ink: Ink, marks: NodeMarks, focus: Focus, rival: Rival, gaps: Sequence[float], row: QRectF) -> None:
    """Draw each daughter over its words. In a use, what lies outside the mother stands over the other words."""
    theme = ink.theme
    terms = marks.terms
    analysis = rival.analysis
    colour = marks.colour(theme, analysis)

    def over(start: int, end: int) -> QRectF:
        if start == end:
            return QRectF(gaps[start] - 1, row.top(), 2, row.height())
        return QRectF(gaps[start] + 1.5, row.top(), max(gaps[end] - gaps[start] - 3, 1), row.height())

    if rival.hole is not None:
        mother = analysis.node
        ref = terms.ref(BETA, mother)
        sides = [over(start, end) for start, end in ((0, mother.start), (mother.end, len(gaps) - 1)) if start < end]
        for rect in sides:
            is_named = rect is max(sides, key=QRectF.width)
            ink.box(rect, theme.tint(theme.path), radius=5)
            _write_part(ink, marks, rect, marks.label(mother) if is_named else "", ref, theme.path)
    if not analysis.parts:
        ink.centred(over(analysis.node.start, analysis.node.end), EMPTY, SMALLEST_TEXT, colour)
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
            _write_part(ink, marks, rect, terms.name(part), None, colour)


def _write_part(ink: Ink, marks: NodeMarks, rect: QRectF, label: str, ref: Ref | None, colour: QColor) -> None:
    """Write a label and its number on one line or on two, or as much of them as fits. The pointer tells the rest."""
    if ref:
        ink.hit(rect, ref)
    room = rect.width() - 2
    label_width = text_width(label, SMALLEST_TEXT, bold=True)
    if not label or label_width > room:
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
