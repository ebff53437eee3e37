"""A category's family tree of subsymbols, each with its likeliest rules."""

from PySide6.QtCore import QLineF, QRectF

from algorithms.display.typesetting import Span
from algorithms.language import tr
from algorithms.split_merge.scenes.subsymbols import FamilyScene
from algorithms.steps.quantities import shown
from gui.drawing.ink import Ink
from gui.drawing.lettering import elided, line_width, text_width
from gui.stages.learning.categories import CategoryStage
from gui.stages.learning.shares import short_text
from gui.state.view import View

_HEADER = 20
_TIGHT_ROW = 22
_ROOMY_ROW = 56
_INDENT = 12
_BAR_WIDTH = 64
_TEXT_SIZE = 14
_LEAST_SHOWN_PROBABILITY = 0.001


class FamilyStage(CategoryStage[FamilyScene]):
    """The subsymbols that the grammar of the step has stand on a grey ground."""

    def draw_category(self, ink: Ink, view: View, width: float, height: float) -> None:
        theme = ink.theme
        members = self.scene.members(view.index, view.watched)
        pitch = max(_TIGHT_ROW, min((height - _HEADER) / len(members), _ROOMY_ROW))
        self.down.fit_items(pitch, len(members), height - _HEADER)
        names = (member.depth * _INDENT + text_width(member.name, _TEXT_SIZE, bold=True) for member in members)
        gutter = min(max(names), width / 3) + 14
        rules_left = gutter + _BAR_WIDTH + 10
        ink.text(gutter, _HEADER / 2, tr("share"), colour=theme.muted)
        ink.text(rules_left, _HEADER / 2, tr("likeliest rules and words"), colour=theme.muted, fit=width - rules_left)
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
        line = (name, Span(short_text(view, rule), rule.quantity.symbol.role, ref=rule))
        is_negligible = place > 0 and rule.number < _LEAST_SHOWN_PROBABILITY
        if is_negligible:
            continue
        if x + line_width(line, _TEXT_SIZE) > right:
            return
        x = ink.line(x, y, line, _TEXT_SIZE, None if member.living else ink.theme.muted) + 14
