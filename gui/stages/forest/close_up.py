"""A large forest close up: each rival of the step is a row, in which its daughters lie over their words.

A ribbon as wide as its share leads from each row into the current node. The rest of the forest recedes above.
"""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt

from algorithms.engines.forest.chart import Node
from algorithms.language import tr
from algorithms.pcfg.forest.focus import Focus, Rival
from algorithms.pcfg.forest.symbols import BETA
from algorithms.pcfg.scenes.forest import ForestScene
from gui.drawing.glide import eased
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT
from gui.drawing.shares import share_width
from gui.stages.forest import key, words
from gui.stages.forest.chips import OpenedCell
from gui.stages.forest.marks import BADGE_RADIUS, NodeMarks
from gui.stages.forest.overview import Overview
from gui.stages.forest.rows import draw_parts, draw_term

_ROW = 37
_ROW_GAP = 4
_MOST_ROWS = 5
_ROWS_SHARE = 0.5
"""How much of the height above the words the rows may take."""
_LEAST_OVERVIEW = 50
_NODE_WIDTH = 116
_NODE_HEIGHT = 46
_NODE_LABEL_SIZE = 15
_RIBBON_LENGTH = 44
_FULL_RIBBON = 30
_STEEP_RIBBON = 9
"""A ribbon keeps this much of its width where it runs steeply."""
_RIBBON_STEPS = 16
_RIBBON_BEND = 0.8
"""The part of its length in which a ribbon reaches the height of its row."""
_PLAIN_RIBBON = 3.0
_RULE_WIDTH = 204
_NARROW_RULE_WIDTH = 136
_WIDE_STAGE = 1000
_NARROW_STAGE = 700
"""A narrower stage has no room for the current node and its ribbons."""
_PILL_PITCH = 22
_LIST_WIDTH = 300
_MARGIN = 12


class CloseUp:
    """The words stand still, and the overview has the height that the rows leave."""

    def __init__(self, scene: ForestScene) -> None:
        self._scene = scene
        analyses = [analysis for analyses in scene.analyses.values() for analysis in analyses]
        self._has_long_rules = not analyses or any(len(analysis.parts) > 2 for analysis in analyses)
        self.opened = OpenedCell(scene.chart)
        self._overview = Overview(scene, self.opened)

    def draw(self, ink: Ink, marks: NodeMarks, width: float, height: float) -> None:
        """Without a focus there are no rows, and the overview has all the room."""
        floor = height - words.HEIGHT
        if marks.focus:
            marks.keep_only(key.leading(marks, marks.focus, max(2, min(_MOST_ROWS, int(floor * _ROWS_SHARE // _ROW)))))
        focus = marks.focus
        rule_left = _NODE_WIDTH + _RIBBON_LENGTH + BADGE_RADIUS + 6 if width >= _NARROW_STAGE else 2 * BADGE_RADIUS + 6
        rule_width = _RULE_WIDTH if width >= _WIDE_STAGE and self._has_long_rules else _NARROW_RULE_WIDTH
        left = rule_left + rule_width + _MARGIN if focus else _MARGIN
        sentence = tuple(marks.terms.forest.words)
        gaps = [
            left + gap
            for gap in words.fitted_gaps(sentence, width - left - _MARGIN, frozenset(words.important_gaps(marks)))
        ]
        words.draw_words(ink, marks, gaps, floor, QRectF(0, 0, width, height))
        if focus is None:
            self._overview.draw(ink, marks, gaps, floor - 4)
            if self.opened.is_chosen:
                self.opened.draw(ink, marks, QRectF(0, key.LINE, width / 5, floor / 3))
            return
        rivals = focus.rivals
        rows_height = max(len(rivals) * _ROW, _NODE_HEIGHT + 2 * _PILL_PITCH + _ROW_GAP)
        top = floor - rows_height
        overview_height = round(ink.glide("overview", top - key.LINE))
        if overview_height >= _LEAST_OVERVIEW:
            self._overview.draw(ink, marks, gaps, overview_height + _ROW_GAP)
            self._draw_list(ink, marks, QRectF(0, 0, min(left - _MARGIN, _LIST_WIDTH), overview_height - _ROW_GAP))
        title = QRectF(2, top - key.LINE - 2, left - _MARGIN, key.LINE)
        key.draw_heading(ink, key.heading(marks, focus, title.width()), title)
        rest = key.rest_text(marks, focus, rivals)
        ink.text(gaps[-1], title.center().y() + 3, rest, SMALLEST_TEXT, ink.theme.muted, Align.RIGHT)
        first = top + (rows_height - len(rivals) * _ROW) / 2
        rows = [QRectF(rule_left, first + place * _ROW, rule_width, _ROW - _ROW_GAP) for place in range(len(rivals))]
        _draw_guides(ink, marks, gaps, top, floor)
        if width >= _NARROW_STAGE:
            box = QRectF(1, (top + floor - _ROW_GAP - _NODE_HEIGHT) / 2, _NODE_WIDTH, _NODE_HEIGHT)
            _draw_ribbons(ink, marks, box, rivals, rows)
            _draw_subject(ink, marks, focus, box)
        for rival, row in zip(rivals, rows, strict=True):
            draw_term(ink, marks, focus, rival, row)
            draw_parts(ink, marks, focus, rival, gaps, row)

    def _draw_list(self, ink: Ink, marks: NodeMarks, room: QRectF) -> None:
        """The corner lists the expected counts, the nodes of a span that has several, or the γ of the step."""
        if marks.given:
            return
        if marks.is_counting and not self.opened.is_chosen:
            key.draw_counts(ink, marks, room.adjusted(2, 0, 0, 0))
        elif len(self._scene.chart.nodes_in(*self.opened.cell)) > 1:
            self.opened.draw(ink, marks, room)
        else:
            key.draw_posterior(ink, marks, room.adjusted(2, 0, 0, 0))


def _draw_guides(ink: Ink, marks: NodeMarks, gaps: Sequence[float], top: float, floor: float) -> None:
    """Lead the eye from the ends of the daughters down to the gaps between the words."""
    lines = [QLineF(gaps[gap], top, gaps[gap], floor) for gap in words.important_gaps(marks)]
    ink.strokes(lines, ink.theme.line, dashed=True)


def _draw_subject(ink: Ink, marks: NodeMarks, focus: Focus, box: QRectF) -> None:
    """Draw the current node with β above it and α below, or the count that the step adds up."""
    theme = ink.theme
    room = box.width() - 6
    if isinstance(focus.subject, Node):
        ref, is_known = marks.ref(focus.subject)
        name = marks.label(focus.subject)
        value = marks.value_text(ref, room) if is_known else ""
    else:
        ref = marks.view.working.step.ref
        name = tr("count")
        value = marks.value_text(ref, room)
    centre = box.center()
    ink.box(box, theme.text, radius=8)
    ink.text(centre.x(), centre.y() - 10, name, _NODE_LABEL_SIZE, theme.paper, Align.CENTRE, bold=True, fit=room)
    ink.text(centre.x(), centre.y() + 10, value, SMALLEST_TEXT, theme.paper, Align.CENTRE, fit=room)
    ink.hit(box, ref)
    for other, colour in marks.inside_and_outside(theme):
        y = box.top() - _PILL_PITCH / 2 if other.quantity.symbol == BETA else box.bottom() + _PILL_PITCH / 2
        ink.pill(QPointF(centre.x(), y), marks.value_text(other, room - _MARGIN), colour, ref=other)


def _draw_ribbons(ink: Ink, marks: NodeMarks, box: QRectF, rivals: Sequence[Rival], rows: Sequence[QRectF]) -> None:
    """The ribbons lie side by side at the node, so that together they are as wide as the whole."""
    widths = [share_width(rival.share, _FULL_RIBBON) if marks.shows_shares else _PLAIN_RIBBON for rival in rivals]
    widths = [ink.glide(("ribbon", place), width) for place, width in enumerate(widths)]
    y = box.center().y() - (sum(widths) + len(widths) - 1) / 2
    for rival, row, width in zip(rivals, rows, widths, strict=True):
        start = QPointF(box.right() - 1, y + width / 2)
        end = QPointF(row.left() - 4, row.center().y())
        colour = ink.theme.tint(marks.colour(ink.theme, rival.analysis), 0.6)
        spine = [_on_ribbon(start, end, step / _RIBBON_STEPS) for step in range(_RIBBON_STEPS + 1)]
        half = QPointF(0, width / 2)
        ink.polygon([*(point - half for point in spine), *(point + half for point in reversed(spine))], colour)
        ink.polyline(spine[2:-2], colour, min(width, _STEEP_RIBBON), Qt.PenStyle.SolidLine)
        y += width + 1


def _on_ribbon(start: QPointF, end: QPointF, part: float) -> QPointF:
    """Return a point of a ribbon's middle line, which begins and ends level."""
    way = end - start
    return start + QPointF(way.x() * part, way.y() * eased(min(part / _RIBBON_BEND, 1)))
