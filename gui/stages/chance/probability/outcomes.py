"""The outcomes of an experiment as cards, which a click puts into an event or takes out of it."""

from functools import partial
from typing import Self

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.counting.distribution import label_of
from algorithms.counting.probability.dice import pieces_of, sum_of_dice
from algorithms.counting.probability.scenes import EVENT_ROLES, OutcomesScene
from algorithms.display.typesetting import Line, Span
from algorithms.language import tr
from algorithms.steps.tables import Label
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.lettering import SMALLEST_TEXT, line_width, text_width
from gui.stages.chance.labels import HEADING_HEIGHT, TEXT, Labels, value_line
from gui.stages.chance.marks import GROUND, SOLID, draw_pieces, is_practising, outline, piece_size, pieces_width
from gui.stages.stage import Stage
from gui.state.view import View

_LOWEST_CARD = 46
_HIGHEST_CARD = 150
_NARROWEST_CARD = 84
_WIDEST_NAME = 190
_PIECE_PITCH = 24
_LARGEST_PIECE = 60
_FOOT = 19
"""The height of the line of a card that has its events and its probability."""
_SUM_WIDTH = 34
_BRUSH_WIDTH = 30
_BOTH = "A∩B"


class OutcomesStage(Stage[OutcomesScene]):
    """While an event is given, the outcomes outside it fade away."""

    brush = "A"
    """The event that a click changes."""

    def __init__(self, scene: OutcomesScene) -> None:
        super().__init__(scene)
        self._pieces = pieces_of(scene.p)
        self._refs = {outcome: scene.p(outcome) for outcome in scene.p.outcomes}
        self._rows = max(row for row, _ in scene.places) + 1
        self._columns = max(column for _, column in scene.places) + 1
        probabilities = set(scene.p.typed.probabilities.values())
        self._is_fair = len(probabilities) == 1
        self._likeliest = float(max(probabilities)) or 1
        if self._pieces:
            self._narrowest = _PIECE_PITCH * max(map(len, self._pieces.values())) + _SUM_WIDTH + 0.0
        else:
            longest = max(text_width(label_of(x), TEXT, bold=True) for x in scene.p.outcomes)
            self._narrowest = min(longest + 16, _WIDEST_NAME)

    def take_over(self, old: Self) -> None:
        super().take_over(old)
        self.brush = old.brush

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        given = self.scene.conditions.get(view.index)
        labels = Labels(ink, view, width, height)
        self._draw_heading(ink, view, labels, given, width)
        top = HEADING_HEIGHT + 2.0
        across = max(width / self._columns, min(max(self._narrowest, _NARROWEST_CARD), width))
        down = max(_LOWEST_CARD, min((height - top) / self._rows, _HIGHEST_CARD))
        self.across.fit_items(across, self._columns, width)
        self.down.fit_items(down, self._rows, height - top)
        rows = self.down.items_in_view(down, self._rows)
        columns = self.across.items_in_view(across, self._columns)
        top += (height - top - down * len(rows)) / 2
        layout = (rows, columns, top, across, down)
        cards = self.kept.draw(
            ink, view, ("cards", given), layout, partial(self._draw_cards, ink, view, given, *layout)
        )
        for outcome, card in cards.items():
            outline(ink, view, card, self._refs[outcome])

    def _draw_cards(
        self,
        ink: Ink,
        view: View,
        given: str | None,
        rows: range,
        columns: range,
        top: float,
        across: float,
        down: float,
    ) -> dict[Label, QRectF]:
        """Draw the cards that are in view, and return where they are. They change only with the event that is given."""
        cards = {}
        for line, row in enumerate(rows):
            for place, column in enumerate(columns):
                if outcome := self.scene.places.get((row, column)):
                    cards[outcome] = QRectF(
                        round(place * across) + 2, round(top + line * down) + 1, int(across) - 4, int(down) - 4
                    )
                    self._draw_card(ink, view, outcome, cards[outcome], given)
        return cards

    def _draw_heading(self, ink: Ink, view: View, labels: Labels, given: str | None, width: float) -> None:
        p = self.scene.p
        short = (Span(tr("Given {name}", name=given) if given else tr("All outcomes"), strong=True),)
        long: Line = short
        if given:
            long = (*short, Span(": " + tr("the others drop out")))
        elif self._is_fair:
            long = (*short, Span(", " + tr("each with") + " "), *value_line(view, p(p.outcomes[0])))
        right = width if ink.still or is_practising(view) else self._draw_brushes(ink, width)
        rect = labels.write(0, HEADING_HEIGHT / 2, long, short, align=Align.LEFT, room=right - 8)
        if rect and self._is_fair and not given and rect.width() > line_width(long, TEXT):
            ink.hit(rect, p(p.outcomes[0]))
        if right < width:
            labels.note(right - 4, HEADING_HEIGHT / 2, tr("A click changes"), Align.RIGHT)

    def _draw_brushes(self, ink: Ink, right: float) -> float:
        """Draw a button for each event in the upper right corner, and return where they begin."""
        theme = ink.theme
        for name, role in reversed(EVENT_ROLES.items()):
            rect = QRectF(right - _BRUSH_WIDTH - 2, 2, _BRUSH_WIDTH, 21)
            colour = theme.of(role)
            is_chosen = name == self.brush
            ink.box(rect, colour if is_chosen else theme.paper, colour, radius=5)
            ink.centred(rect, name, SMALLEST_TEXT, theme.paper if is_chosen else colour, bold=True)
            ink.hit(rect, action=partial(self._choose_brush, name))
            right -= _BRUSH_WIDTH + 4
        return right

    def _choose_brush(self, event: str) -> None:
        self.brush = event

    def _draw_card(self, ink: Ink, view: View, outcome: Label, card: QRectF, given: str | None) -> None:
        theme = ink.theme
        scene = self.scene
        ref = self._refs[outcome]
        is_left = given is None or outcome in scene.members[given]
        events = [name for name, members in scene.members.items() if is_left and outcome in members]
        if len(events) > 1:
            ink.fill(card, theme.path)
        elif events:
            ink.fill(card, theme.tint(theme.of(EVENT_ROLES[events[0]]), GROUND))
        elif is_left:
            ink.fill(card, theme.panel)
        colour = theme.paper if len(events) > 1 else theme.text
        ink.hit_cells(card, lambda _: Hit(card, ref, edits=scene.toggle(outcome, self.brush), stay=True))
        self._draw_outcome(ink, outcome, card.adjusted(4, 3, -4, 2 - _FOOT), colour, is_left)
        y = card.bottom() - _FOOT / 2
        if not is_left:
            faded = "".join(name for name, members in scene.members.items() if outcome in members)
            if faded:
                ink.text(card.center().x(), y, faded, SMALLEST_TEXT, theme.muted, Align.CENTRE)
            return
        badge = _BOTH if len(events) > 1 else "".join(events)
        if self._is_fair:
            if badge:
                ink.text(card.center().x(), y, badge, SMALLEST_TEXT, colour, Align.CENTRE, bold=True)
            return
        used = ink.text(card.left() + 5, y - 2, badge, SMALLEST_TEXT, colour, bold=True)
        if text_width(view.text(ref), SMALLEST_TEXT) <= card.width() - used - 12:
            ink.text(card.right() - 5, y - 2, view.text(ref), SMALLEST_TEXT, colour, Align.RIGHT)
        length = (card.width() - 8) * float(ref.number) / self._likeliest
        bar_colour = theme.paper if len(events) > 1 else theme.tint(theme.transition, SOLID)
        ink.fill(QRectF(card.left() + 4, card.bottom() - 4, length, 3), bar_colour)

    def _draw_outcome(self, ink: Ink, outcome: Label, room: QRectF, colour: QColor, is_left: bool) -> None:
        pieces = self._pieces.get(outcome)
        if not pieces:
            name_colour = colour if is_left else ink.theme.muted
            ink.centred(room, label_of(outcome), TEXT, name_colour, bold=is_left, fit=room.width())
            return
        total = sum_of_dice(pieces)
        beside = _SUM_WIDTH if total else 0
        size = piece_size(len(pieces), room.width() - beside, min(room.height(), _LARGEST_PIECE))
        centre = room.center() - QPointF(beside / 2, 0)
        if all(outcome in members for members in self.scene.members.values()):
            plate = QRectF(0, 0, pieces_width(len(pieces), size) + 4, size + 4)
            plate.moveCenter(centre)
            ink.box(plate, ink.theme.paper, radius=size / 4)
        draw_pieces(ink, pieces, centre, size, faint=not is_left)
        if total and is_left:
            ink.text(
                centre.x() + pieces_width(len(pieces), size) / 2 + 4, centre.y(), f"= {total}", SMALLEST_TEXT, colour
            )
