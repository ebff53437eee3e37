"""Test sentences with a tagger's answers. A wrong tag is red and struck through, and what is counted has a ring."""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.hmm.evaluation.scenes import ErrorsScene, Marking, Token
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Ink
from gui.drawing.legend import Legend, LegendEntry, box_swatch
from gui.drawing.lettering import text_width
from gui.stages.learning.base import LearningStage
from gui.stages.learning.lines import SENTENCE_GAP, Slot, break_into_lines
from gui.stages.learning.shares import HEADING_HEIGHT, draw_heading
from gui.state.view import View

_WORD_GAP = 14
_WIDEST_WORD = 200
_LINE_GAP = 5
_LEGEND_LINE = 22
_SIGN_RADIUS = 8
_MARGIN = _SIGN_RADIUS + 2
_ROOMY_PITCH = 1.3


class _Size(NamedTuple):
    """The sizes of a word and of a tag."""

    word: int
    tag: int

    @property
    def word_line(self) -> float:
        return self.word + 5

    @property
    def tag_line(self) -> float:
        return self.tag + 2

    @property
    def height(self) -> float:
        return self.word_line + 2 * self.tag_line + 2


_SIZES = (_Size(26, 18), _Size(22, 16), _Size(19, 14), _Size(17, 13), _Size(15, 13), _Size(14, 13))
Text = tuple[tuple[tuple[str, frozenset[str]], ...], ...]
"""For each word of each sentence, its letters and the tags that may stand under it."""


@lru_cache(maxsize=8)
def _lay_out(text: Text, width: float, height: float) -> tuple[_Size, list[Slot]]:
    """Return the largest size at which all sentences fit, or else the smallest, with the places of the words."""
    layouts = []
    for size in _SIZES:
        widths = [[_width_of(word, tags, size) for word, tags in sentence] for sentence in text]
        layouts += [(size, break_into_lines(widths, width, packed)) for packed in (False, True)]
    fitting = (layout for layout in layouts if (layout[1][-1].line + 1) * (layout[0].height + _LINE_GAP) <= height)
    return next(fitting, layouts[-1])


def _width_of(word: str, tags: frozenset[str], size: _Size) -> float:
    widest_tag = max(text_width(tag, size.tag, bold=True) for tag in tags)
    return min(max(text_width(word, size.word), widest_tag), _WIDEST_WORD) + _WORD_GAP


class ErrorsStage(LearningStage[ErrorsScene]):
    """A click on a word opens its trellis."""

    def draw_learnt(self, ink: Ink, view: View, width: float, height: float) -> None:
        marking = self.scene.marking(view.index)
        draw_heading(ink, view.caption(marking.heading), _WORD_GAP / 2, 0, width - _WORD_GAP)
        legend = Legend(_legend_entries(ink, marking), width - _WORD_GAP, most_lines=1, line_height=_LEGEND_LINE)
        legend.draw(ink, _WORD_GAP / 2, height - _LEGEND_LINE)
        room = height - HEADING_HEIGHT - _LEGEND_LINE
        text = tuple(tuple((token.word, token.all_tags) for token in sentence) for sentence in marking.sentences)
        size, slots = _lay_out(text, width - _MARGIN, room)
        count = slots[-1].line + 1
        least_pitch = size.height + _LINE_GAP
        pitch = min(room / max(1, min(count, int(room / least_pitch))), least_pitch * _ROOMY_PITCH)
        self.down.fit_items(pitch, count, room)
        if self.following:
            counted = (slot.line for slot in slots if marking.sentences[slot.sentence][slot.word].is_counted)
            self.down.reveal_item(next(counted, 0), pitch)
        lines = self.down.items_in_view(pitch, count)
        signs = []
        for slot in slots:
            if slot.line not in lines:
                continue
            top = HEADING_HEIGHT + _LINE_GAP / 2 + (slot.line - lines.start) * pitch
            rect = QRectF(slot.left + 2, top, slot.width - 3, size.height)
            if slot.left and not slot.word:
                x = rect.left() - SENTENCE_GAP / 2
                ink.strokes([QLineF(x, rect.top() + 2, x, rect.bottom() - 2)], ink.theme.line, 1.5)
            token = marking.sentences[slot.sentence][slot.word]
            look = (token, rect, size)
            self.kept.draw(ink, view, (slot.sentence, slot.word), look, partial(_draw_token, ink, *look))
            if token.is_counted and marking.sign:
                signs.append(rect.topRight() + QPointF(-1, 1))
        for centre in signs:
            _draw_sign(ink, centre, is_plus=marking.sign == "+")


def _legend_entries(ink: Ink, marking: Marking) -> list[LegendEntry]:
    theme = ink.theme
    entries = []
    if marking.counted:
        entries.append(LegendEntry(marking.counted, box_swatch(theme.panel, theme.text)))
    if marking.taggers:
        entries.append(LegendEntry(tr("struck through: wrong"), colour=theme.error))
    if len(marking.taggers) == 1:
        entries.append(LegendEntry(tr("beneath it: the gold tag")))
    elif marking.taggers:
        upper, lower = marking.taggers
        entries.append(LegendEntry(tr("above: {upper}; below: {lower}", upper=upper, lower=lower)))
    return entries


def _tags_under(token: Token) -> Sequence[str]:
    """The gold tag follows a single answer that is wrong, and stands alone if there is no answer."""
    if len(token.answers) > 1 or token.gold in token.answers:
        return token.answers
    return [*token.answers, token.gold]


def _draw_token(ink: Ink, token: Token, rect: QRectF, size: _Size) -> None:
    theme = ink.theme
    room = rect.width() - 4
    if token.is_counted or token.target == ink.hover:
        ink.box(rect, theme.panel, theme.earlier if token.target == ink.hover else theme.text, width=1.6)
    ink.hit(rect, Ref(token.target), tip=tr("Open the trellis at this word"))
    line = QRectF(rect.left(), rect.top() + 1, rect.width(), size.word_line)
    ink.centred(line, token.word, size.word, fit=room)
    for tag in _tags_under(token):
        line = QRectF(rect.left(), line.bottom(), rect.width(), size.tag_line)
        middle = line.center()
        if tag == token.gold:
            ink.centred(line, tag, size.tag, theme.muted, fit=room)
        else:
            half = QPointF(ink.centred(line, tag, size.tag, theme.error, bold=True, fit=room) / 2 + 2, 0)
            ink.strokes([QLineF(middle - half, middle + half)], theme.error, 1)


def _draw_sign(ink: Ink, centre: QPointF, is_plus: bool) -> None:
    across = QPointF(_SIGN_RADIUS / 2 + 1, 0)
    down = across.transposed()
    strokes = [QLineF(centre - across, centre + across)]
    if is_plus:
        strokes.append(QLineF(centre - down, centre + down))
    ink.circle(centre, _SIGN_RADIUS, ink.theme.text)
    ink.strokes(strokes, ink.theme.paper, 2)
