"""A test sentence with its gold tags and the taggers' answers. A wrong answer is red and struck through."""

from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF

from algorithms.hmm.scenes import SentenceScene
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.stage import Stage
from gui.stages.trellis.painter import RIVAL
from gui.state.view import View

_WORD_SIZE = 17
_TAG_SIZE = SMALLEST_TEXT
_WORD_LINE = 26
_TAG_LINE = 18
_LINE_GAP = 16
_PADDING = 16
_ROUGH_GUTTER = 90
_WIDEST_WORD = 200
_LARGEST_SCALE = 2.6


class _Slot(NamedTuple):
    """Where a word stands with its tags."""

    line: int
    left: float
    width: float


class SentenceStage(Stage[SentenceScene]):
    """A long sentence is broken into lines. A short one is magnified."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        content = self.scene.content(view.index)
        rough_width = _ROUGH_GUTTER + sum(max(text_width(word, _WORD_SIZE), 44) + _PADDING for word in content.words)
        line_height = _WORD_LINE + _TAG_LINE * (1 + len(content.answers)) + _LINE_GAP
        scale = max(1.0, min(width / rough_width, height / line_height, _LARGEST_SCALE)) * self.zoom
        self.scale *= scale
        with ink.frame(x=max(0.0, width - rough_width * scale) / 2, scale=scale):
            self._draw_lines(ink, content, width / scale, height / scale)

    def _draw_lines(self, ink: Ink, content: SentenceScene.Content, width: float, height: float) -> None:
        names = [tr("gold"), *(name for name, _ in content.answers)]
        gutter = max(text_width(name, _TAG_SIZE) for name in names) + 14
        pitch = _WORD_LINE + _TAG_LINE * len(names) + _LINE_GAP
        slots = _break_into_lines(content, gutter, width - 8)
        line_count = slots[-1].line + 1
        self.down.fit_items(pitch, line_count, height)
        if self.following:
            self.down.reveal_item(slots[content.marked.index(True)].line, pitch)
        lines = self.down.items_in_view(pitch, line_count)
        top = max(0.0, (height - pitch * len(lines)) / 2) + 2 - lines.start * pitch
        for line in lines:
            for row, name in enumerate(names):
                y = top + line * pitch + _WORD_LINE + (row + 0.5) * _TAG_LINE
                ink.text(0, y, name, _TAG_SIZE, ink.theme.muted)
        for place, slot in enumerate(slots):
            if slot.line in lines:
                rect = QRectF(slot.left + 1, top + slot.line * pitch, slot.width - 2, pitch - _LINE_GAP + 4)
                _draw_word(ink, content, place, rect)


def _tags_at(content: SentenceScene.Content, place: int) -> list[str]:
    """Return a word's gold tag, and then each tagger's answer."""
    return [content.gold[place], *(tags[place] for _, tags in content.answers)]


def _break_into_lines(content: SentenceScene.Content, left: float, right: float) -> list[_Slot]:
    slots = []
    line = 0
    x = left
    for place, word in enumerate(content.words):
        widest_tag = max(text_width(tag, _TAG_SIZE, bold=True) for tag in _tags_at(content, place))
        width = min(max(text_width(word, _WORD_SIZE), widest_tag), _WIDEST_WORD) + _PADDING
        if x + width > right and x > left:
            line += 1
            x = left
        slots.append(_Slot(line, x, width))
        x += width
    return slots


def _draw_word(ink: Ink, content: SentenceScene.Content, place: int, rect: QRectF) -> None:
    theme = ink.theme
    target = content.target(place)
    if content.marked[place] or target == ink.hover:
        ink.box(rect, theme.panel, theme.earlier if target == ink.hover else theme.text)
    ink.hit(rect, Ref(target), tip=tr("Open the trellis at this word"))
    x = rect.center().x()
    room = rect.width() - 6
    ink.text(x, rect.y() + _WORD_LINE / 2, content.words[place], _WORD_SIZE, align=Align.CENTRE, fit=room)
    for row, tag in enumerate(_tags_at(content, place)):
        y = rect.y() + _WORD_LINE + (row + 0.5) * _TAG_LINE
        if tag == content.gold[place]:
            is_gold = row == 0
            colour = theme.rival(RIVAL) if is_gold else theme.path
            ink.text(x, y, tag, _TAG_SIZE, colour, Align.CENTRE, bold=True, fit=room)
        else:
            ground = QRectF(rect.x() + 2, y - _TAG_LINE / 2, rect.width() - 4, _TAG_LINE)
            ink.box(ground, theme.tint(theme.error), radius=4)
            half = ink.text(x, y, tag, _TAG_SIZE, theme.error, Align.CENTRE, bold=True, fit=room) / 2
            ink.strokes([QLineF(x - half - 2, y, x + half + 2, y)], theme.error, 0.8)
