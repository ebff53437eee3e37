"""Sentences with a bar of γ under each word. A thin bar beneath it is γ one iteration earlier."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF

from algorithms.language import tr
from algorithms.learning.scenes import Part, PosteriorsScene, Ring, Sentences, Word
from gui.drawing.ink import Ink
from gui.drawing.legend import Button, Legend, LegendEntry, box_swatch
from gui.drawing.lettering import SMALLEST_TEXT
from gui.stages.learning.base import LearningStage
from gui.stages.learning.lines import SENTENCE_GAP, Slot
from gui.stages.learning.posteriors_layout import (
    EARLIER_BAR,
    NOTE_LINE,
    PANEL_GAP,
    WORD_GAP,
    Layout,
    Outline,
    Size,
    Text,
    lay_out,
)
from gui.stages.learning.shares import (
    HEADING_HEIGHT,
    colour_of,
    draw_heading,
    draw_shared_bar,
    first_that_fits,
    short_text,
    stretches,
)
from gui.state.view import View

_NARROWEST_PANEL = 260
_LEGEND_LINE = 24
_LOWEST_WITH_LEGEND = 240
_EARLIER_TINT = 0.5
_CERTAIN_TINT = 0.16
_NOTICEABLE_CHANGE = 0.002


class _Cell(NamedTuple):
    """A word at its place."""

    key: tuple[int, int, int]
    """The numbers of its panel, its sentence and its word."""
    word: Word
    rect: QRectF
    size: Size

    @property
    def bar(self) -> QRectF:
        width = min(self.size.bar_width, self.rect.width() - WORD_GAP)
        top = self.rect.top() + self.size.word_line
        return QRectF(self.rect.center().x() - width / 2, top, width, self.size.bar_height)

    @property
    def note(self) -> QRectF:
        return QRectF(self.rect.left() + 2, self.bar.bottom() + EARLIER_BAR + 2, self.rect.width() - 4, NOTE_LINE)


class PosteriorsStage(LearningStage[PosteriorsScene]):
    """A click on a word or a bar opens its trellis, and one on a tag in the legend shows what that tag emits."""

    def draw_learnt(self, ink: Ink, view: View, width: float, height: float) -> None:
        panels = self.scene.panels(view.index)[: max(1, int(width / _NARROWEST_PANEL))]
        if height >= _LOWEST_WITH_LEGEND:
            height -= _LEGEND_LINE
            legend = Legend(self._legend_entries(ink, panels), width - WORD_GAP, most_lines=1, line_height=_LEGEND_LINE)
            legend.draw(ink, WORD_GAP / 2, height)
        layout, is_stacked, panel_width, panel_height = lay_out(_text_of(panels[0]), len(panels), width, height)
        self.down.fit_items(layout.pitch, layout.lines, panel_height)
        if self.following:
            self._follow(panels[0], layout)
        for number, panel in enumerate(panels):
            left = 0 if is_stacked else number * (panel_width + PANEL_GAP)
            top = number * (panel_height + HEADING_HEIGHT) if is_stacked else 0
            if left:
                ink.strokes([QLineF(left - PANEL_GAP / 2, 4, left - PANEL_GAP / 2, height - 4)], ink.theme.line)
            if top:
                ink.strokes([QLineF(WORD_GAP / 2, top - 2, width, top - 2)], ink.theme.line)
            draw_heading(ink, view.caption(panel.heading), left + WORD_GAP / 2, top, panel_width - WORD_GAP)
            with ink.frame(x=left + 1, y=top + HEADING_HEIGHT + 2):
                self._draw_panel(ink, view, number, panel, layout)

    def _follow(self, panel: Sentences, layout: Layout) -> None:
        """Scroll to the current sentence, or to the largest term of the current count."""
        wanted = (panel.rings[0].sentence, panel.rings[0].word) if panel.rings else (panel.current, 0)
        for slot in layout.slots:
            if (slot.sentence, slot.word) == wanted:
                self.down.reveal_item(slot.line, layout.pitch)

    def _draw_panel(self, ink: Ink, view: View, number: int, panel: Sentences, layout: Layout) -> None:
        lines = self.down.items_in_view(layout.pitch, layout.lines)
        rings = {} if view.asking else {(ring.sentence, ring.word): ring for ring in panel.rings}
        for slot in layout.slots:
            if slot.line not in lines:
                continue
            rect = QRectF(slot.left, (slot.line - lines.start) * layout.pitch, slot.width, layout.size.height - 2)
            word = panel.sentences[slot.sentence][slot.word]
            cell = _Cell((number, slot.sentence, slot.word), word, rect, layout.size)
            ring = rings.get((slot.sentence, slot.word))
            if slot.sentence == panel.current:
                ink.fill(rect, ink.theme.panel)
            _draw_seam(ink, slot, cell)
            _draw_word(ink, cell)
            is_reached = panel.current is None or slot.sentence <= panel.current
            if not is_reached or any(view.hides(tag.ref.quantity) for tag in word.tags):
                ink.box(cell.bar, None, ink.theme.line, radius=2, dashed=True)
                continue
            numbered = _draw_bars(ink, view, cell)
            if ring:
                _draw_ring(ink, view, cell, ring)
            else:
                _draw_note(ink, view, cell, numbered)

    def _legend_entries(self, ink: Ink, panels: Sequence[Sentences]) -> list[LegendEntry]:
        theme = ink.theme
        words = [word for panel in panels for sentence in panel.sentences for word in sentence]
        colours = {tag.colour: tag.label for word in words for tag in word.tags if tag.colour is not None}
        entries = [LegendEntry(tr("γ of"))]
        for colour, tag in sorted(colours.items()):
            button = Button(partial(self.choose, tag), tr("Show what {tag} emits", tag=tag), tag == self.chosen)
            entries.append(LegendEntry(tag, box_swatch(theme.rival(colour)), button=None if ink.still else button))
        if any(tag.colour is None for word in words if word.is_ambiguous for tag in word.tags):
            entries.append(LegendEntry(tr("other tags"), box_swatch(theme.muted)))
        if any(word.gold for word in words):
            entries.append(LegendEntry(tr("✕ tagged wrongly"), colour=theme.error))
        if any(word.earlier for word in words):
            entries.append(LegendEntry(tr("thin: one iteration earlier")))
        if any(panel.rings for panel in panels):
            entries.append(LegendEntry(tr("a term of the count"), box_swatch(None, theme.text)))
        return entries


def _text_of(panel: Sentences) -> Text:
    def outline(word: Word) -> Outline:
        return Outline(word.text, "" if word.is_ambiguous else _likeliest(word.tags).label)

    return tuple(tuple(map(outline, sentence)) for sentence in panel.sentences)


def _likeliest(tags: Sequence[Part]) -> Part:
    return max(tags, key=lambda tag: round(tag.share, 9))


def _draw_seam(ink: Ink, slot: Slot, cell: _Cell) -> None:
    """A stroke parts a sentence from the one before it on the same line."""
    if slot.left and not slot.word:
        x = cell.rect.left() - SENTENCE_GAP / 2
        ink.strokes([QLineF(x, cell.rect.top() + 4, x, cell.bar.bottom())], ink.theme.muted)


def _draw_word(ink: Ink, cell: _Cell) -> None:
    word = cell.word
    colour = ink.theme.text if word.is_ambiguous else ink.theme.muted
    line = QRectF(cell.rect.left(), cell.rect.top(), cell.rect.width(), cell.size.word_line)
    if word.gold:
        colour = ink.theme.error
    ink.centred(line, word.text, cell.size.word, colour, bold=word.is_ambiguous, fit=line.width() - WORD_GAP + 1)


def _draw_bars(ink: Ink, view: View, cell: _Cell) -> Sequence[Part]:
    """Draw a word's γ and those before. Return the tags whose γ can be read off."""
    theme = ink.theme
    word = cell.word
    bar = cell.bar
    ink.hit(QRectF(cell.rect.topLeft(), bar.bottomRight()), _likeliest(word.tags).ref)
    if not word.is_ambiguous:
        (tag,) = word.tags
        ink.fill(bar, theme.tint(colour_of(theme, tag.colour), _CERTAIN_TINT))
        ink.centred(bar, tag.label, SMALLEST_TEXT, fit=bar.width() - 2)
        return word.tags
    thin = QRectF(bar.left(), bar.bottom() + 2, bar.width(), EARLIER_BAR)
    for tag, rect in zip(word.earlier, stretches(ink, (cell.key, "earlier"), word.earlier, thin), strict=True):
        ink.fill(rect, theme.tint(colour_of(theme, tag.colour), _EARLIER_TINT))
        ink.hit(rect, tag.ref)
    return draw_shared_bar(ink, view, cell.key, word.tags, bar, cell.size.tag)


def _draw_ring(ink: Ink, view: View, cell: _Cell, ring: Ring) -> None:
    ink.box(cell.rect.adjusted(1, 0, -1, 0), None, ink.theme.text, width=2, radius=8)
    number = short_text(view, ring.term)
    texts = [f"{ring.label}: {number}", number]
    colour = ink.theme.of(ring.term.quantity.symbol.role)
    ink.centred(cell.note, first_that_fits(texts, cell.note.width() - 6, bold=True), colour=colour, bold=True)
    ink.hit(cell.note, ring.term)


def _draw_note(ink: Ink, view: View, cell: _Cell, numbered: Sequence[Part]) -> None:
    """Under the bars stands the gold tag of a wrong word, or else a γ that had no room, or else an earlier one."""
    word = cell.word
    note = cell.note
    likeliest = _likeliest(word.tags)
    earlier = next((tag for tag in word.earlier if tag.label == likeliest.label), None)
    if word.gold:
        texts = [tr("✕ gold: {tag}", tag=word.gold), f"✕ {word.gold}", "✕"]
        ink.centred(note, first_that_fits(texts, note.width(), bold=True), colour=ink.theme.error, bold=True)
    elif likeliest not in numbered:
        number = short_text(view, likeliest.ref)
        ink.centred(note, first_that_fits([f"{likeliest.label} {number}", number], note.width()))
        ink.hit(note, likeliest.ref)
    elif earlier and abs(earlier.share - likeliest.share) >= _NOTICEABLE_CHANGE:
        number = short_text(view, earlier.ref)
        texts = [tr("before: {tag} {number}", tag=earlier.label, number=number), tr("was {number}", number=number)]
        ink.centred(note, first_that_fits(texts, note.width()), colour=ink.theme.muted)
        ink.hit(note, earlier.ref)
