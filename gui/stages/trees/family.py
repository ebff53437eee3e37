"""A category's family tree of subsymbols, each with its likeliest rules, beside the likelihood's curve."""

from collections.abc import Callable
from functools import partial
from typing import Self

from PySide6.QtCore import QLineF, QRectF

from algorithms.display.typesetting import Span
from algorithms.language import tr
from algorithms.pcfg.scenes import FamilyScene
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.lettering import elided, line_width, text_width
from gui.drawing.view import View
from gui.stages.curves import CurvesStage
from gui.stages.stage import Stage

_CURVE_SHARE, _CURVE_SLOT, _GAP = 0.36, 12, 18
_CHIPS, _HEADER, _TIGHT, _ROOMY, _INDENT, _BAR, _SIZE = 30, 20, 20, 40, 12, 34, 12


class FamilyStage(Stage[FamilyScene]):
    def __init__(self, scene: FamilyScene) -> None:
        super().__init__(scene)
        self._curve, self._first_choice = CurvesStage(scene.curve, _CURVE_SLOT, 1), 0

    def take_over(self, old: Self) -> None:
        super().take_over(old)
        self._first_choice = old._first_choice

    def set_up(self) -> Callable[[], object] | None:
        return self._curve.set_up()

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        content, left = self.scene.content(view.index, view.watched), width * _CURVE_SHARE + _GAP
        self._curve.draw(ink, view, left - _GAP, height)
        with ink.frame(x=left):
            self._choices(ink, content, width - left - 2)
        self.scale *= self.zoom
        with ink.frame(x=left, y=_CHIPS, scale=self.zoom):
            self._members(ink, view, content, (width - left - 8) / self.zoom, (height - _CHIPS - 4) / self.zoom)

    def _choices(self, ink: Ink, content: FamilyScene.Content, width: float) -> None:
        theme, more, x = ink.theme, tr("more ›"), 1.0
        first = last = self._first_choice if self._first_choice < len(content.choices) else 0
        for ref, size in content.choices[first:]:
            name = str(ref.quantity.arguments[0])
            text, chosen = elided(name, _SIZE, 90, True), name == content.chosen
            rect = QRectF(x, 2, text_width(text, _SIZE, True) + text_width(str(size), 10) + 18, _CHIPS - 7)
            if rect.right() > width - text_width(more, _SIZE) - 8:
                break
            ink.box(rect, theme.text if chosen else theme.panel)
            ink.text(x + 7, rect.center().y(), text, _SIZE, theme.paper if chosen else None, bold=True)
            ink.text(
                rect.right() - 6,
                rect.center().y() + 1,
                str(size),
                10,
                theme.paper if chosen else theme.muted,
                Align.RIGHT,
            )
            if not chosen:
                ink.add(Hit(rect, ref, tip=tr("Show the subsymbols of {name}", name=name), watch=True))
            x, last = rect.right() + 4, last + 1
        if last - first < len(content.choices):
            used = ink.text(width, _CHIPS / 2 - 1, more, _SIZE, theme.earlier, Align.RIGHT)
            ink.hit(QRectF(width - used - 4, 0, used + 4, _CHIPS), action=partial(setattr, self, "_first_choice", last))

    def _members(self, ink: Ink, view: View, content: FamilyScene.Content, width: float, height: float) -> None:
        theme, members = ink.theme, content.members
        pitch = max(_TIGHT, min((height - _HEADER) / len(members), _ROOMY))
        fitting = max(1, int((height - _HEADER + 0.01) / pitch))
        self.down.fit(pitch * len(members), pitch * fitting)
        gutter = min(max(each.depth * _INDENT + text_width(each.name, _SIZE, True) for each in members), width / 3) + 14
        ink.text(gutter, _HEADER / 2, tr("share"), 10, theme.muted)
        ink.text(
            gutter + _BAR + 10,
            _HEADER / 2,
            tr("likeliest rules and words"),
            10,
            theme.muted,
            fit=width - gutter - _BAR - 10,
        )
        above: dict[int, float] = {}
        for place, member in enumerate(members[round(self.down.offset / pitch) :][:fitting]):
            y, x, colour = (
                _HEADER + (place + 0.5) * pitch,
                member.depth * _INDENT + 4.0,
                theme.text if member.living else theme.muted,
            )
            if member.living:
                ink.box(QRectF(x - 3, y - pitch / 2 + 1, width - x + 3, pitch - 2), theme.panel, radius=4)
            if member.depth:
                trunk = x - _INDENT + 3
                ink.strokes(
                    [QLineF(trunk, above.get(member.depth - 1, _HEADER), trunk, y), QLineF(trunk, y, x - 3, y)],
                    theme.muted,
                )
            above[member.depth] = y + 8
            ink.text(x, y, member.name, _SIZE, colour, bold=member.living, fit=max(gutter - x - 4, 8))
            ink.bar(
                QRectF(gutter, y - 4, _BAR, 8),
                member.share,
                theme.earlier if member.living else theme.tint(theme.muted, 0.5),
            )
            ink.hit(QRectF(x, y - pitch / 2, gutter + _BAR - x, pitch), member.total)
            x = gutter + _BAR + 10
            for rule in member.rules:
                right = elided(shown(rule.quantity.arguments[0]).split(" ", 2)[2], _SIZE, (width - gutter) / 2)
                line = (Span(right + " ", ref=rule), Span(view.text(rule), rule.quantity.symbol.role, ref=rule))
                if x + line_width(line, _SIZE) > width - 2 or (rule is not member.rules[0] and rule.number < 0.001):
                    break
                x = ink.line(x, y, line, _SIZE, None if member.living else theme.muted) + 14
