"""The lines above and below a trellis: the words, what stands in for unknown ones, the answers and the positions."""

from functools import lru_cache, partial

from PySide6.QtCore import QLineF, QRectF

from algorithms.display.formats import percent_text
from algorithms.display.typesetting import Span, choice_text
from algorithms.hmm.pictures.layers import Standing, Trail
from algorithms.hmm.scenes import TrellisScene
from algorithms.hmm.trellis import Cell
from algorithms.language import tr
from algorithms.steps.captions import Caption
from gui.drawing.ink import Align
from gui.drawing.legend import LegendEntry
from gui.drawing.lettering import SMALLEST_TEXT, line_width, text_width
from gui.stages.trellis.layout import TITLE_ROOM, Columns
from gui.stages.trellis.painter import TrellisPainter, TrellisStep
from gui.stages.trellis.swatches import sign_swatch

FOOT = 16
"""The height of the line of positions."""
WIDEST_WORD = 190
_WORD_LINE = 24
_LINE = 17
_UNKNOWN = "?"
_TITLE_SAMPLE = 18
_ROOMY_COLUMN = 64
_MOST_MEASURED_WORDS = 2000


class Heading:
    """What stands above the columns of one scene, and how much room it takes."""

    def __init__(self, scene: TrellisScene, word_size: int) -> None:
        self._trellis = scene.trellis
        self.word_size = word_size
        vocabulary = scene.trellis.model.vocabulary
        self._unknown = set(scene.trellis.words).difference(vocabulary) if vocabulary else set()
        self.answers_top = _WORD_LINE + (_LINE if self._unknown else 0)
        self.height = self.answers_top + scene.answers * _LINE + 3
        self.note = lru_cache(maxsize=_MOST_MEASURED_WORDS)(self._note)

    def _note(self, word: str) -> str:
        """Return the mark of an unknown word, with the ending that stands in for it."""
        if word not in self._unknown:
            return ""
        return f"{_UNKNOWN} {self._trellis.model.stand_in(word)}".strip()

    def widths(self) -> list[float]:
        """Return the width that each column needs for its heading."""
        widths = []
        for i in range(self._trellis.last + 1):
            word = self._trellis.word(i) or ""
            note = self.note(word) if i <= _MOST_MEASURED_WORDS else ""
            width = max(text_width(word, self.word_size, bold=True), text_width(note, SMALLEST_TEXT))
            widths.append(min(width, WIDEST_WORD))
        return widths

    def answer_middle(self, place: int) -> float:
        return self.answers_top + (place + 0.5) * _LINE


class Header(TrellisPainter):
    """It draws in the coordinates of the columns, of which those between `left` and `right` are in view."""

    def __init__(self, step: TrellisStep, heading: Heading, columns: Columns, left: float, right: float) -> None:
        super().__init__(step)
        self._heading = heading
        self._columns = columns
        self._left = left
        self._right = right

    def _room(self, i: int) -> float:
        return self._columns.bounds[i + 1] - self._columns.bounds[i] - 4

    def _shows(self, i: int, width: float) -> bool:
        """Whether the border leaves a text of this width whole."""
        half = min(width, self._room(i)) / 2
        return self._left <= self._columns.centre(i) - half and self._columns.centre(i) + half <= self._right

    def draw_words(self, visible: range) -> None:
        key = (visible, self._columns, self._left, self._right, self._heading)
        self.draw_kept(("words", self.frame.focus), key, partial(self._draw_words, visible))

    def draw_positions(self, visible: range, top: float) -> None:
        key = (visible, self._columns, self._left, self._right, top)
        self.draw_kept("positions", key, partial(self._draw_positions, visible, top))

    def _draw_words(self, visible: range) -> None:
        theme = self.theme
        size = self._heading.word_size
        for i in visible:
            word = self.trellis.word(i)
            if word is None or not self._shows(i, text_width(word, size, bold=True)):
                continue
            x = self._columns.centre(i)
            colour = theme.error if i == self.trellis.death else theme.text
            is_bold = i == self.frame.focus
            self.ink.text(x, _WORD_LINE / 2, word, size, colour, Align.CENTRE, is_bold, fit=self._room(i))
            note = self._heading.note(word)
            if note and self._shows(i, text_width(note, SMALLEST_TEXT)):
                y = _WORD_LINE + _LINE / 2 - 1
                self.ink.text(x, y, note, SMALLEST_TEXT, theme.warning, Align.CENTRE, fit=self._room(i))
                meaning = tr("unknown word, and the ending used") if self.trellis.model.gives_scores else ""
                self.explain(LegendEntry(meaning or tr("unknown word"), sign_swatch(_UNKNOWN, theme.warning)))

    def _draw_positions(self, visible: range, top: float) -> None:
        """Number the columns. The letter tells the numbers from words that are numbers too."""
        is_cramped = any(self._room(i) < _ROOMY_COLUMN for i in visible)
        for i in visible:
            text = str(i) if is_cramped and i else f"i = {i}"
            if self._shows(i, text_width(text, SMALLEST_TEXT)):
                x = self._columns.centre(i)
                self.ink.text(x, top + FOOT / 2, text, SMALLEST_TEXT, self.theme.muted, Align.CENTRE, fit=self._room(i))

    def draw_answers(self, visible: range, gutter: float) -> None:
        """Write the tags of each path, or else what the step has to say here. The titles may reach into the gutter."""
        titles_end = self._left - gutter + TITLE_ROOM
        if self.trellis.n:
            titles_end = max(titles_end, self._columns.bounds[1] - 8)
        for place, trail in enumerate(self.frame.trails):
            y = self._heading.answer_middle(place)
            title_end = self._draw_title(trail, titles_end - TITLE_ROOM, y)
            for i in visible:
                if self.trellis.word(i) is not None:
                    self._draw_tag(trail, i, y, title_end)
        if self.frame.note:
            self._draw_note(self.frame.note)
        if self.frame.trails or not self.scene.answers:
            return
        if self.marks.halves:
            self._draw_halves()
        if self.marks.halves and self.marks.current and self.view.attempt is None:
            self._draw_share_through(self.marks.current)
        if self.marks.emission and (self.scene.answers > 1 or not self.marks.halves):
            self._draw_emission(visible)

    def _draw_note(self, note: Caption) -> None:
        """Write a sentence in the last line above the boxes, if it fits."""
        line = self.view.caption(note)
        size = max(self._heading.word_size - 3, SMALLEST_TEXT)
        right = min(self._right, self._columns.width)
        left = max(self._left, 0)
        if line_width(line, size) <= right - left:
            y = self._heading.answer_middle(self.scene.answers - 1)
            self.ink.line((left + right) / 2, y, line, size, align=Align.CENTRE)

    def _draw_title(self, trail: Trail, left: float, y: float) -> float:
        """A sample of its line makes the title the legend of a path. Return where it ends."""
        colour = self.trail_colour(trail)
        sample = QLineF(left + 4, y, left + 4 + _TITLE_SAMPLE, y)
        self.ink.strokes([sample], colour, 2.5, dashed=trail.standing is not Standing.BEST)
        x = sample.x2() + 4
        return x + self.ink.text(x, y, trail.title, SMALLEST_TEXT, colour, fit=TITLE_ROOM - _TITLE_SAMPLE - 8)

    def _draw_tag(self, trail: Trail, i: int, y: float, least_x: float) -> None:
        """A tag that another path does not share has a ground. One that the gold tags refute is struck through."""
        tags = trail.tags(i)
        text = choice_text(tags) if tags else ""
        size = max(self._heading.word_size - 3, SMALLEST_TEXT)
        width = min(text_width(text, size, bold=True), self._room(i))
        x = self._columns.centre(i)
        if not text or x - width / 2 < least_x + 3 or not self._shows(i, width):
            return
        colour = self.trail_colour(trail)
        dissenters = [other for other in self.frame.trails if other.tags(i) and other.tags(i) != tags]
        is_wrong = any(other.standing is Standing.GOLD and other.tags(i)[0] not in tags for other in dissenters)
        if is_wrong:
            colour = self.theme.error
        if dissenters:
            ground = QRectF(x - width / 2 - 4, y - _LINE / 2 + 0.5, width + 8, _LINE - 1)
            self.ink.box(ground, self.theme.tint(colour), colour, width=0.8, radius=4)
        self.ink.text(x, y, text, size, colour, Align.CENTRE, bold=True, fit=self._room(i))
        if is_wrong:
            self.ink.strokes([QLineF(x - width / 2 - 2, y, x + width / 2 + 2, y)], colour, 1.2)

    def divide(self) -> float:
        """Return where the half of α ends and that of β begins."""
        assert self.marks.halves
        (before, _), (after, _) = self.marks.halves
        return (self._columns.centre(before) + self._columns.centre(after)) / 2

    def _draw_halves(self) -> None:
        before = tr("α: every way here")
        after = tr("β: every way on")
        before_width = text_width(before, SMALLEST_TEXT, bold=True) + 10
        after_width = text_width(after, SMALLEST_TEXT, bold=True) + 10
        x = max(self._left + before_width, min(self.divide(), self._right - after_width))
        if x + after_width <= self._right:
            y = self._heading.answer_middle(0)
            self.ink.text(x - 8, y, before, SMALLEST_TEXT, self.theme.earlier, Align.RIGHT, bold=True)
            self.ink.text(x + 8, y, after, SMALLEST_TEXT, self.theme.path, bold=True)

    def _draw_share_through(self, cell: Cell) -> None:
        """Say under its word how much of the sentence's probability goes through the cell of a γ."""
        i, _ = cell
        gamma = self.view.working.step.ref
        text = tr("{share} of the total goes through here", share=percent_text(float(gamma.number), 1))
        half = text_width(text, SMALLEST_TEXT) / 2
        if self.scene.answers > 1 and 2 * half <= self._right - self._left:
            x = max(self._left + half, min(self._columns.centre(i), self._right - half))
            y = self._heading.answer_middle(1)
            self.ink.text(x, y, text, SMALLEST_TEXT, align=Align.CENTRE)
            self.ink.hit(QRectF(x - half, y - _LINE / 2, 2 * half, _LINE), gamma)

    def _draw_emission(self, visible: range) -> None:
        """Write the step's lexical factor under its word."""
        assert self.marks.emission
        i, ref = self.marks.emission
        typesetter = self.view.typesetter
        name = typesetter.symbols(ref, typesetter.in_logs(ref))
        line = (*name, Span(" = " + self.view.text(ref), ref.quantity.symbol.role, ref=ref))
        half = line_width(line, SMALLEST_TEXT) / 2
        if i in visible and 2 * half <= self._right - self._left:
            x = max(self._left + half, min(self._columns.centre(i), self._right - half))
            y = self._heading.answer_middle(1 if self.marks.halves else 0)
            self.ink.line(x, y, line, SMALLEST_TEXT, align=Align.CENTRE)
