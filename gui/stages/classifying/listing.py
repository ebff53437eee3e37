"""Labelled examples as lines of text, with their marked words, their classes, and a classifier's verdicts."""

from collections.abc import Sequence
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor

from algorithms.language import tr
from algorithms.linear.scenes.listing import Heading, Line, Listing, ListingScene, Verdict
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, elided, text_width
from gui.stages.classifying.numbers import PADDING, draw_number, number_width, step_in_question, text_size
from gui.stages.stage import Stage
from gui.state.view import View

_LEAST_PITCH = 18.5
_SCROLLING_PITCH = 22
_LARGEST_PITCH = 52
_GAP = 10
_SIGN_WIDTH = 17
_PROBABILITY_WIDTH = 96
_COLUMN_SHARE = 0.2
"""The name of a class takes at most this share of the width."""
_LEAD_SHARE = 0.4
"""In a line that is too long, the text before the first marked word keeps at least this share of the room."""
_LONGEST_PIECE = 160
_MOST_MEASURED = 30
_MARK_STRENGTH = 0.13


class _Columns(NamedTuple):
    """Where the columns begin, and the size of their type."""

    gold: float
    verdict: float
    end: float
    size: int


class ListingStage(Stage[ListingScene]):
    """A long listing scrolls, and follows the example of the current step."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        listing = self.scene.listing(step_in_question(view))
        count = len(listing.rows)
        fits = count * _LEAST_PITCH <= height
        pitch = (min(height / count, _LARGEST_PITCH) if fits else _SCROLLING_PITCH) * self.zoom
        pitch = max(pitch, _LEAST_PITCH)
        self.down.fit_items(pitch, count, height)
        if self.following and listing.current is not None:
            self.down.reveal_item(listing.current, pitch)
        places = list(self.down.items_in_view(pitch, count))
        if len(listing.headings) == 1 and places[0] != listing.current:
            places[0] = 0  # The only heading stays in view.
        rows = [listing.rows[place] for place in places]
        columns = self._fitting_columns(listing, rows, width - 2 * PADDING, text_size(pitch))
        for number, (place, row) in enumerate(zip(places, rows, strict=True)):
            rect = QRectF(0, number * pitch, width - PADDING, pitch)
            if isinstance(row, Heading):
                draw_heading = partial(self._draw_heading, ink, view, row, rect, columns)
                self.kept.draw(ink, view, rect.top(), (row, rect, columns), draw_heading)
            else:
                self._draw_line(ink, view, row, rect, columns, is_current=place == listing.current)

    def _fitting_columns(self, listing: Listing, rows: Sequence[Heading | Line], width: float, size: int) -> _Columns:
        """Return the columns for the largest type, up to `size`, in which the lines are whole."""
        lines = [row for row in rows if isinstance(row, Line)]
        longest = max(("".join(line.pieces)[:_LONGEST_PIECE] for line in lines), key=len, default="")
        has_probabilities = any(line.verdict and line.verdict.is_probability for line in lines)
        columns = self._columns(listing, has_probabilities, width, size)
        while size > SMALLEST_TEXT and text_width(longest, size) + 3 * _GAP > columns.gold:
            size -= 1
            columns = self._columns(listing, has_probabilities, width, size)
        return columns

    def _columns(self, listing: Listing, has_probabilities: bool, width: float, size: int) -> _Columns:
        longest = max(text_width(name, size) for name in self.scene.classes[:_MOST_MEASURED])
        name_width = min(longest, width * _COLUMN_SHARE)
        gold_title = max(text_width(heading.gold, SMALLEST_TEXT) for heading in listing.headings)
        verdict_title = max(text_width(heading.verdict, SMALLEST_TEXT) for heading in listing.headings)
        verdict = width
        if verdict_title:
            verdict -= max(_PROBABILITY_WIDTH if has_probabilities else _SIGN_WIDTH + name_width, verdict_title)
        gold = verdict - max(name_width, gold_title) - _GAP if gold_title else verdict
        return _Columns(gold, verdict, width, size)

    def _draw_heading(self, ink: Ink, view: View, heading: Heading, rect: QRectF, columns: _Columns) -> None:
        theme = ink.theme
        y = rect.center().y()
        colour = theme.text if heading.label is None else theme.rival(heading.label)
        room = columns.gold - _GAP if heading.gold else columns.end
        if heading.times:
            room -= number_width(view, heading.times, columns.size) + _GAP + _SIGN_WIDTH
        used = ink.text(0, y, heading.text, columns.size, colour, bold=True, fit=room)
        if heading.times:
            number = draw_number(ink, view, used + _GAP, y, heading.times, columns.size, colour, bold=True)
            ink.text(number.right(), y, "×", columns.size, colour)
        ink.text(columns.gold, y, heading.gold, SMALLEST_TEXT, theme.muted)
        ink.text(columns.verdict, y, heading.verdict, SMALLEST_TEXT, theme.muted)
        ink.strokes([QLineF(rect.bottomLeft(), rect.bottomRight())], theme.line)

    def _draw_line(self, ink: Ink, view: View, line: Line, rect: QRectF, columns: _Columns, is_current: bool) -> None:
        theme = ink.theme
        y = rect.center().y()
        verdict = line.verdict if line.verdict and view.known(line.verdict.ref.quantity) else None
        if is_current:
            ink.box(rect.adjusted(1, 1, 0, -1), theme.panel, theme.text, width=1.6, radius=4)
        elif verdict and not verdict.is_right:
            ink.box(rect.adjusted(0, 1, 0, -1), theme.tint(theme.error, 0.07), radius=4)
        is_ahead = line.verdict is not None and verdict is None and not is_current
        draw_example = partial(self._draw_example, ink, line, rect, columns, is_ahead)
        if self.scene.is_fleeting:
            draw_example()
        else:
            looks = (line.pieces, line.gold, line.mark, rect, columns, is_ahead)
            self.kept.draw(ink, view, rect.top(), looks, draw_example)
        if verdict:
            ink.hit(rect, verdict.ref, tip=tr("Step through this decision"))
            cell = QRectF(columns.verdict, rect.top(), columns.end - columns.verdict, rect.height())
            draw_verdict = partial(self._draw_verdict, ink, view, line, verdict, cell, columns.size)
            self.kept.draw(ink, view, ("verdict", rect.top()), (verdict, line.gold, cell, columns.size), draw_verdict)
        elif line.verdict and is_current:
            ink.text(columns.verdict, y, view.entered(line.verdict.ref.quantity), columns.size, bold=True)

    def _draw_example(self, ink: Ink, line: Line, rect: QRectF, columns: _Columns, is_ahead: bool) -> None:
        """Draw the text of an example and its right class."""
        theme = ink.theme
        text_room = QRectF(PADDING + 2, rect.top(), columns.gold - _GAP - PADDING, rect.height())
        self._draw_text(ink, line, text_room, columns.size, theme.muted if is_ahead else theme.text)
        if line.gold is not None:
            name = self.scene.classes[line.gold]
            room = columns.verdict - columns.gold - _GAP
            ink.text(columns.gold, rect.center().y(), name, columns.size, theme.rival(line.gold), fit=room)

    def _draw_verdict(self, ink: Ink, view: View, line: Line, verdict: Verdict, cell: QRectF, size: int) -> None:
        theme = ink.theme
        y = cell.center().y()
        sign, colour = ("✓", theme.muted) if verdict.is_right else ("✕", theme.error)
        ink.text(cell.left(), y, sign, SMALLEST_TEXT, colour, bold=True)
        room = cell.adjusted(_SIGN_WIDTH, 0, 0, 0)
        if verdict.guess is not None:
            name = self.scene.classes[verdict.guess]
            ink.text(room.left(), y, name, size, theme.rival(verdict.guess), fit=room.width())
        if verdict.is_probability and line.gold is not None:
            track = room.adjusted(0, 2, 0, -2)
            share = ink.glide(("verdict", cell.top()), float(verdict.ref.number))
            ink.fill(track, theme.panel)
            bar = QRectF(track.left(), track.top(), track.width() * share, track.height())
            ink.fill(bar, theme.tint(theme.rival(line.gold), 0.3))
            ink.text(room.left() + PADDING, y, view.text(verdict.ref), SMALLEST_TEXT, fit=room.width() - PADDING)

    def _draw_text(self, ink: Ink, line: Line, room: QRectF, size: int, colour: QColor) -> None:
        """Draw the pieces of a line. If they are too long, they are cut so that the first marked one stays in view."""
        theme = ink.theme
        mark_colour = theme.text if line.mark is None else theme.rival(line.mark)
        y = room.center().y()
        pieces, x = self._cut_around_mark(line.pieces, room, size)
        for place, piece in enumerate(pieces):
            is_marked = place % 2 == 1
            text = elided(piece[:_LONGEST_PIECE], size, room.right() - x, is_marked)
            if is_marked:
                ground = QRectF(x - 2, y - size / 2 - 2, text_width(text, size, bold=True) + 4, size + 4)
                ink.box(ground, theme.tint(mark_colour, _MARK_STRENGTH), radius=3)
            x += ink.text(x, y, text, size, mark_colour if is_marked else colour, Align.LEFT, is_marked)
            if text != piece:
                break

    def _cut_around_mark(self, pieces: Sequence[str], room: QRectF, size: int) -> tuple[Sequence[str], float]:
        """Return as much of the pieces as there is room for around the first marked one, and where they begin."""
        if len(pieces) == 1:
            return pieces, room.left()
        lead = pieces[0][-_LONGEST_PIECE:]
        free = room.width() - text_width(pieces[1], size, bold=True)
        if self.scene.is_concordance:
            before = _fitting_words(lead.split()[::-1], size, free / 2)
            after = _fitting_words("".join(pieces[2:])[:_LONGEST_PIECE].split(), size, free / 2)
            lead = "".join(word + " " for word in reversed(before))
            rest_of_line = "".join(" " + word for word in after)
            return [lead, pieces[1], rest_of_line], room.left() + max(free / 2 - text_width(lead, size), 0)
        rest = text_width("".join(pieces[2:])[:_LONGEST_PIECE], size)
        lead = elided(lead, size, max(free - rest, free * _LEAD_SHARE), side=Qt.TextElideMode.ElideLeft)
        return [lead, *pieces[1:]], room.left()


def _fitting_words(words: list[str], size: int, room: float) -> list[str]:
    """Return the first words, as far as they fit into a room with their spaces."""
    ends = accumulate(text_width(word + " ", size) for word in words)
    return [word for word, end in zip(words, ends, strict=True) if end <= room - PADDING]
