"""The Monty Hall problem: the doors, the places where the car can be, and the games."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRectF

from algorithms.counting.probability.experiment_scenes import DoorsScene
from algorithms.display.typesetting import Span
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT
from gui.stages.chance.labels import HEADING_HEIGHT, LARGE_TEXT, LINE, Labels
from gui.stages.chance.marks import SOLID, outline
from gui.stages.chance.probability.door import draw_open_door, draw_shut_door
from gui.stages.stage import Stage
from gui.state.view import View

_STAY = 0
_SWITCH = 1
_CASES = 3
_DOOR_ASPECT = 0.6
_DOOR_SHARE = 0.84
"""How much of its place in a row a door fills."""
_BAR = 20
_FOOT = _BAR + 42
_BETWEEN_CASES = 30


class _Game(NamedTuple):
    pick: int
    car: int | None = None
    left_shut: int | None = None
    """Both are None while nothing is known."""


class DoorsStage(Stage[DoorsScene]):
    """Staying and switching have a colour each: on their doors, in the bar of their chances, and in their curves."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        labels = Labels(ink, view, width, height)
        room = QRectF(2, HEADING_HEIGHT + 4, width - 4, height - HEADING_HEIGHT - _FOOT - 10)
        bar = QRectF(2, height - _FOOT + 4, width - 4, _BAR)
        experiment = scene.experiment
        stop = view.index - scene.first_game_step
        if stop >= 0:
            number = experiment.stops[stop]
            games = scene.games
            game = _Game(int(games.picks[number - 1]), int(games.cars[number - 1]), int(games.left_shut[number - 1]))
            labels.heading(tr("Game {n:,}", n=number))
            labels.part(self.kept, game, room, partial(self._draw_case, ink, game=game, room=room))
            shares = [experiment.relative(stop, strategy) for strategy in (_STAY, _SWITCH)]
            if view.known(shares[_SWITCH].quantity):
                _draw_shares(ink, view, labels, bar, shares)
            return
        if view.known(experiment.chances[_SWITCH].quantity):
            labels.heading(tr("You pick door 1. The host opens only goats."))
            self._draw_cases(ink, labels, room)
        else:
            labels.heading(tr("You pick door 1. Where is the car?"))
            self._draw_doors(ink, labels, _Game(pick=0), room)
        _draw_shares(ink, view, labels, bar, list(experiment.chances))

    def _draw_cases(self, ink: Ink, labels: Labels, room: QRectF) -> None:
        """Three doors make three cases side by side. Of more doors, the first cases stand for the rest."""
        doors = self.scene.games.doors
        cases = [_Game(pick=0, car=car, left_shut=car or 1) for car in range(_CASES)]
        if doors == _CASES:
            width = room.width() / _CASES
            for place, case in enumerate(cases):
                rect = QRectF(room.left() + place * width, room.top(), width, room.height())
                ink.box(rect.adjusted(3, 0, -3, 0), None, ink.theme.line)
                self._draw_case(
                    ink, labels, case, rect.adjusted(width / _BETWEEN_CASES, 6, -width / _BETWEEN_CASES, -4)
                )
            return
        labels.note(room.right(), HEADING_HEIGHT / 2, tr("Any other place of the car is like door 2."), Align.RIGHT)
        height = room.height() / 2
        for place, case in enumerate(cases[:2]):
            self._draw_case(ink, labels, case, QRectF(room.left(), room.top() + place * height, room.width(), height))

    def _draw_case(self, ink: Ink, labels: Labels, game: _Game, room: QRectF) -> None:
        self._draw_doors(ink, labels, game, room.adjusted(0, 0, 0, -LINE - 6))
        winner = _STAY if game.pick == game.car else _SWITCH
        text = tr("staying wins") if winner == _STAY else tr("switching wins")
        y = room.bottom() - LINE / 2 - 2
        colour = ink.theme.rival(winner)
        labels.write(
            room.center().x(), y, (Span(text, strong=True),), size=LARGE_TEXT, colour=colour, room=room.width()
        )

    def _draw_doors(self, ink: Ink, labels: Labels, game: _Game, room: QRectF) -> None:
        theme = ink.theme
        doors = self.scene.games.doors
        tallest = max(room.height() - LINE - 4, LINE)
        pitch = min(room.width() / doors, tallest * _DOOR_ASPECT / _DOOR_SHARE)
        width = pitch * _DOOR_SHARE
        height = min(tallest, max(width / _DOOR_ASPECT, 40))
        left = room.center().x() - pitch * doors / 2
        top = room.top() + (tallest - height) / 2
        strategies = {game.pick: _STAY, game.left_shut: _SWITCH}
        for door in range(doors):
            rect = QRectF(left + pitch * door + (pitch - width) / 2, top, width, height)
            has_car = None if game.car is None else door == game.car
            if door in strategies:
                colour = theme.rival(strategies[door])
                draw_shut_door(ink, rect, door + 1, colour, has_car)
                word = tr("your pick") if door == game.pick else tr("switch")
                short = tr("stay") if door == game.pick else word
                choices = [word] if game.car is None else [short]
                labels.write(rect.center().x(), rect.bottom() + 13, *choices, size=SMALLEST_TEXT, colour=colour)
            elif game.car is None:
                draw_shut_door(ink, rect, door + 1, theme.muted, has_car)
            else:
                draw_open_door(ink, rect)


def _draw_shares(ink: Ink, view: View, labels: Labels, bar: QRectF, shares: list[Ref]) -> None:
    """Staying fills the bar from the left, and switching from the right."""
    theme = ink.theme
    ink.fill(bar, theme.panel)
    for strategy, ref in enumerate(shares):
        colour = theme.rival(strategy)
        length = bar.width() * ink.glide(("share", strategy), float(ref.number) if view.known(ref.quantity) else 0)
        part = QRectF(bar.left() if strategy == _STAY else bar.right() - length, bar.top(), length, bar.height())
        ink.box(part, theme.tint(colour, SOLID), theme.paper, radius=0)
        outline(ink, view, part, ref)
        ink.hit(part, ref)
        align = Align.LEFT if strategy == _STAY else Align.RIGHT
        x = bar.left() + bar.width() * align.value
        labels.number(x, bar.bottom() + 18, ref, size=LARGE_TEXT, colour=colour, align=align, room=bar.width() / 2 - 6)
