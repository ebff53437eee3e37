"""A test sentence with its gold tags and the taggers' answers. A wrong answer is red and struck through."""

from PySide6.QtCore import QLineF, QRectF

from algorithms.hmm.scenes import SentenceScene
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.drawing.view import View
from gui.stages.stage import Stage

_WORD, _TAG, _WORD_LINE, _TAG_LINE, _LINE_GAP, _PADDING = 16, 12, 26, 18, 16, 16
_LARGEST = 1.7


class SentenceStage(Stage[SentenceScene]):
    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        content = self.scene.content(view.index)
        rough = 70 + sum(max(text_width(word, _WORD), 44) + _PADDING for word in content.words)
        scale = max(1.0, min(width / rough, _LARGEST)) * self.zoom
        self.scale *= scale
        with ink.frame(x=max(0.0, width - rough * scale) / 2, scale=scale):
            self._draw(ink, content, width / scale, height / scale)

    def _draw(self, ink: Ink, content: SentenceScene.Content, width: float, height: float) -> None:
        theme, rows = ink.theme, [(tr("gold"), content.gold), *content.answers]
        gutter, pitch = (
            max(text_width(name, 11) for name, _ in rows) + 14,
            _WORD_LINE + _TAG_LINE * len(rows) + _LINE_GAP,
        )
        places, x, line = [], gutter, 0
        for place, word in enumerate(content.words):
            own = (
                min(max(text_width(word, _WORD), *(text_width(tags[place], _TAG, True) for _, tags in rows)), 200)
                + _PADDING
            )
            if x + own > width - 8 and x > gutter:
                x, line = gutter, line + 1
            places.append((line, x, own))
            x += own
        fitting = max(1, int(height // pitch))
        self.down.fit(pitch * (line + 1), pitch * fitting)
        if self.following:
            marked = places[content.marked.index(True)][0]
            self.down.reveal(marked * pitch, (marked + 1) * pitch)
        shown = range(line + 1)[round(self.down.offset / pitch) :][:fitting]
        top = max(0.0, (height - pitch * len(shown)) / 2) + 2 - shown.start * pitch
        for line in shown:
            for row, (name, _) in enumerate(rows):
                ink.text(0, top + line * pitch + _WORD_LINE + (row + 0.5) * _TAG_LINE, name, 11, theme.muted)
        for place, (line, x, own) in enumerate(places):
            if line not in shown:
                continue
            rect, target = QRectF(x + 1, top + line * pitch, own - 2, pitch - _LINE_GAP + 4), content.target(place)
            if content.marked[place] or target == ink.hover:
                ink.box(rect, theme.panel, theme.earlier if target == ink.hover else theme.text)
            ink.hit(rect, Ref(target), tip=tr("Open the trellis at this word"))
            centre = rect.center().x()
            ink.text(centre, rect.y() + _WORD_LINE / 2, content.words[place], _WORD, None, Align.CENTRE, fit=own - 8)
            for row, (_, tags) in enumerate(rows):
                y, wrong = rect.y() + _WORD_LINE + (row + 0.5) * _TAG_LINE, tags[place] != content.gold[place]
                colour = theme.error if wrong else theme.muted if row else theme.text
                half = ink.text(centre, y, tags[place], _TAG, colour, Align.CENTRE, wrong or not row, own - 8) / 2
                ink.strokes([QLineF(centre - half - 2, y, centre + half + 2, y)] * wrong, theme.error, 0.8)
