"""A category's family tree of subsymbols, each with its likeliest rules, beside the likelihood's curve."""

from functools import partial
from typing import Self

from PySide6.QtCore import QLineF, QRectF

from algorithms.display.typesetting import Span
from algorithms.language import tr
from algorithms.pcfg.scenes.subsymbols import FamilyScene
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.lettering import elided, line_width, text_width
from gui.stages.plots.plot import PlotStage
from gui.stages.stage import Stage
from gui.state.view import View

_CURVE_SHARE = 0.36
_GAP = 18
_CHOICES_HEIGHT = 30
_HEADER = 20
_TIGHT_ROW = 20
_ROOMY_ROW = 40
_INDENT = 12
_BAR_WIDTH = 34
_TEXT_SIZE = 12
_LEAST_SHOWN_PROBABILITY = 0.001


class FamilyStage(Stage[FamilyScene]):
    """A row of buttons chooses the category."""

    def __init__(self, scene: FamilyScene) -> None:
        super().__init__(scene)
        self._curve = PlotStage(scene.curve)
        self._first_choice = 0

    def take_over(self, old: Self) -> None:
        super().take_over(old)
        self._curve.take_over(old._curve)
        self._first_choice = old._first_choice

    def reset_zoom(self) -> None:
        super().reset_zoom()
        self._curve.reset_zoom()

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        content = self.scene.content(view.index, view.watched)
        left = width * _CURVE_SHARE + _GAP
        self._curve.following = self.following
        self._curve.draw(ink, view, left - _GAP, height)
        with ink.frame(x=left):
            self._draw_choices(ink, content, width - left - 2)
        self.scale *= self.zoom
        room = QRectF(0, 0, (width - left - 8) / self.zoom, (height - _CHOICES_HEIGHT - 4) / self.zoom)
        with ink.frame(x=left, y=_CHOICES_HEIGHT, scale=self.zoom):
            self._draw_members(ink, view, content, room.width(), room.height())

    def _draw_choices(self, ink: Ink, content: FamilyScene.Content, width: float) -> None:
        """Draw a button for each category, with its number of subsymbols, as far as there is room."""
        theme = ink.theme
        more = tr("more ›")
        first = self._first_choice if self._first_choice < len(content.choices) else 0
        stop = first
        x = 1.0
        for ref, size in content.choices[first:]:
            name = str(ref.quantity.arguments[0])
            text = elided(name, _TEXT_SIZE, 90, bold=True)
            button_width = text_width(text, _TEXT_SIZE, bold=True) + text_width(str(size), 10) + 18
            rect = QRectF(x, 2, button_width, _CHOICES_HEIGHT - 7)
            if rect.right() > width - text_width(more, _TEXT_SIZE) - 8:
                break
            is_chosen = name == content.chosen
            middle = rect.center().y()
            ink.box(rect, theme.text if is_chosen else theme.panel)
            ink.text(x + 7, middle, text, _TEXT_SIZE, theme.paper if is_chosen else theme.text, bold=True)
            ink.text(
                rect.right() - 6, middle + 1, str(size), 10, theme.paper if is_chosen else theme.muted, Align.RIGHT
            )
            if not is_chosen:
                ink.add(Hit(rect, ref, tip=tr("Show the subsymbols of {name}", name=name), watch=True))
            x = rect.right() + 4
            stop += 1
        if stop - first < len(content.choices):
            used = ink.text(width, _CHOICES_HEIGHT / 2 - 1, more, _TEXT_SIZE, theme.earlier, Align.RIGHT)
            ink.hit(QRectF(width - used - 4, 0, used + 4, _CHOICES_HEIGHT), action=partial(self._turn_to, stop))

    def _turn_to(self, first_choice: int) -> None:
        self._first_choice = first_choice

    def _draw_members(self, ink: Ink, view: View, content: FamilyScene.Content, width: float, height: float) -> None:
        theme = ink.theme
        members = content.members
        pitch = max(_TIGHT_ROW, min((height - _HEADER) / len(members), _ROOMY_ROW))
        self.down.fit_items(pitch, len(members), height - _HEADER)
        names = (member.depth * _INDENT + text_width(member.name, _TEXT_SIZE, bold=True) for member in members)
        gutter = min(max(names), width / 3) + 14
        rules_left = gutter + _BAR_WIDTH + 10
        ink.text(gutter, _HEADER / 2, tr("share"), 10, theme.muted)
        ink.text(rules_left, _HEADER / 2, tr("likeliest rules and words"), 10, theme.muted, fit=width - rules_left)
        branch_tops: dict[int, float] = {}  # For each depth, where the branches to its children begin.
        for row, place in enumerate(self.down.items_in_view(pitch, len(members))):
            member = members[place]
            x = member.depth * _INDENT + 4.0
            y = _HEADER + (row + 0.5) * pitch
            if member.living:
                ink.box(QRectF(x - 3, y - pitch / 2 + 1, width - x + 3, pitch - 2), theme.panel, radius=4)
            if member.depth:
                trunk = x - _INDENT + 3
                top = branch_tops.get(member.depth - 1, _HEADER)
                ink.strokes([QLineF(trunk, top, trunk, y), QLineF(trunk, y, x - 3, y)], theme.muted)
            branch_tops[member.depth] = y + 8
            colour = theme.text if member.living else theme.muted
            ink.text(x, y, member.name, _TEXT_SIZE, colour, bold=member.living, fit=max(gutter - x - 4, 8))
            bar_colour = theme.earlier if member.living else theme.tint(theme.muted, 0.5)
            ink.bar(QRectF(gutter, y - 4, _BAR_WIDTH, 8), member.share, bar_colour)
            ink.hit(QRectF(x, y - pitch / 2, gutter + _BAR_WIDTH - x, pitch), member.total)
            _draw_rules(ink, view, member, rules_left, y, right=width - 2, longest=(width - gutter) / 2)


def _draw_rules(
    ink: Ink, view: View, member: FamilyScene.Member, x: float, y: float, right: float, longest: float
) -> None:
    """Write the right sides of a subsymbol's likeliest rules in a line, as many as fit."""
    for place, rule in enumerate(member.rules):
        _, _, right_side = shown(rule.quantity.arguments[0]).split(" ", 2)
        name = Span(elided(right_side, _TEXT_SIZE, longest) + " ", ref=rule)
        line = (name, Span(view.text(rule), rule.quantity.symbol.role, ref=rule))
        is_negligible = place > 0 and rule.number < _LEAST_SHOWN_PROBABILITY
        if is_negligible or x + line_width(line, _TEXT_SIZE) > right:
            return
        x = ink.line(x, y, line, _TEXT_SIZE, None if member.living else ink.theme.muted) + 14
