"""The scores of two systems, with a sign for each case."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.counting.significance.scenes import Case, SignsScene
from algorithms.display.formats import MINUS, decimal_text, number_text
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT
from gui.stages.chance.labels import HEADING_HEIGHT, LARGE_TEXT, LINE, TEXT, Labels
from gui.stages.chance.marks import PALE, outline
from gui.stages.stage import Stage
from gui.state.view import View

_LOWEST_ROW = 20
_HIGHEST_ROW = 36
_FOOT = 2 * LINE + 14
_SIGN_COLUMN = 50
_NARROWEST_WITH_SCORES = 220
_SCORE_SHARE = 0.26
_ARM = 0.56
_SMALLEST_COIN = 12
_LARGEST_COIN = 96
_MOST_PLACES = 6
_LONGEST_PLAIN_SCORE = 10**9


class SignsStage(Stage[SignsScene]):
    """The better score of a case is bold. A win is a solid plus, a loss a hollow minus, and a tie is left out."""

    def __init__(self, scene: SignsScene) -> None:
        super().__init__(scene)
        scores = [ref.number for case in scene.cases for ref in (case.first, case.second)]
        places = range(_MOST_PLACES + 1)
        are_plain = all(abs(score) < _LONGEST_PLAIN_SCORE for score in scores)
        enough = (count for count in places if are_plain and all(round(score, count) == score for score in scores))
        self._places = next(enough, None)

    def _score_text(self, ref: Ref) -> str:
        """Scores keep the decimal places that they were typed with, so that a small lead is not rounded away."""
        if self._places is None:
            return decimal_text(ref.number, _MOST_PLACES)
        return number_text(ref.number, f".{self._places}f").replace("-", MINUS)

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        labels = Labels(ink, view, width, height)
        room = height - HEADING_HEIGHT - _FOOT
        pitch = max(_LOWEST_ROW, min(room / len(scene.cases), _HIGHEST_ROW))
        self.down.fit_items(pitch, len(scene.cases), room)
        score_width = (width - _SIGN_COLUMN) * _SCORE_SHARE if width >= _NARROWEST_WITH_SCORES else 0
        rights = [width - _SIGN_COLUMN - score_width - 6, width - _SIGN_COLUMN - 6]
        for name, right in zip(scene.systems, rights, strict=True):
            labels.name(right, HEADING_HEIGHT / 2, name, score_width - 6, align=Align.RIGHT, bold=True)
        top = float(HEADING_HEIGHT)
        for place in self.down.items_in_view(pitch, len(scene.cases)):
            case = scene.cases[place]
            row = QRectF(0, round(top), int(width) - 6, int(pitch) - 2)
            count = {1: scene.wins, -1: scene.losses, 0: scene.trials}[case.sign]
            is_counted = view.known(count.quantity)
            ink.hit(row, count)
            self.kept.draw(
                ink, view, (place, is_counted), row, partial(self._draw_case, ink, case, row, rights, is_counted)
            )
            top += pitch
        ink.strokes([QLineF(0, top + 2, width - 6, top + 2)], ink.theme.muted)
        y = top + 6 + LINE / 2
        for ref, x, line in ((scene.wins, 26, 0), (scene.losses, 26, 1), (scene.trials, width - 10, 1)):
            align = Align.RIGHT if ref is scene.trials else Align.LEFT
            if rect := labels.number(x, y + line * (LINE + 4), ref, align=align):
                outline(ink, view, rect.adjusted(-2, -2, 2, 2), ref, radius=4)
        _draw_sign(ink, QPointF(10, y), 1)
        _draw_sign(ink, QPointF(10, y + LINE + 4), -1)

    def _draw_case(self, ink: Ink, case: Case, row: QRectF, rights: list[float], is_counted: bool) -> None:
        theme = ink.theme
        sign = case.sign
        if is_counted and sign:
            ink.fill(row, theme.tint(_colour(ink, sign), PALE))
        colour = theme.muted if is_counted and not sign else theme.text
        y = row.center().y()
        score_width = rights[1] - rights[0]
        ink.text(6, y, case.name, TEXT, colour, fit=rights[0] - score_width)
        scores = list(zip((case.first, case.second), rights, (1, -1), strict=True))
        for ref, right, better in scores if score_width else []:
            text = self._score_text(ref)
            ink.text(right, y, text, TEXT, colour, Align.RIGHT, bold=is_counted and sign == better, fit=score_width - 6)
            ink.hit(QRectF(right - score_width, row.top(), score_width, row.height()), ref)
        x = row.right() - _SIGN_COLUMN / 2 + 4
        if is_counted and sign:
            _draw_sign(ink, QPointF(x, y), sign)
        elif is_counted:
            ink.text(x, y, tr("tie⟪of a sign test, in very little room⟫"), SMALLEST_TEXT, colour, Align.CENTRE)


def _colour(ink: Ink, sign: int) -> QColor:
    return ink.theme.emission if sign > 0 else ink.theme.muted


def _draw_sign(ink: Ink, centre: QPointF, sign: int, radius: float = 8) -> None:
    colour = _colour(ink, sign)
    if sign > 0:
        ink.circle(centre, radius, colour)
    else:
        ink.circle(centre, radius, ink.theme.paper, colour, 1.4)
    reach = radius * _ARM
    arms = [QPointF(reach, 0), QPointF(0, reach)] if sign > 0 else [QPointF(reach, 0)]
    lines = [QLineF(centre - arm, centre + arm) for arm in arms]
    ink.strokes(lines, ink.theme.paper if sign > 0 else colour, radius / 4)


def draw_tally(ink: Ink, view: View, labels: Labels, counts: Sequence[Ref], room: QRectF) -> None:
    """Draw the wins and the losses as two rows of coins, each from its step on. Very many make a bar."""
    known = [int(ref.number) if view.known(ref.quantity) else 0 for ref in counts]
    row_height = room.height() / 2
    pitch = min(room.width() / max(*known, 1), row_height - 2 * LINE, _LARGEST_COIN)
    for row, (ref, count, sign) in enumerate(zip(counts, known, (1, -1), strict=True)):
        top = room.top() + row * row_height
        labels.number(room.left(), top + LINE / 2, ref, size=LARGE_TEXT, align=Align.LEFT)
        top += LINE + 8
        if pitch < _SMALLEST_COIN:
            ink.fill(QRectF(room.left(), top, pitch * count, LINE), _colour(ink, sign))
            continue
        for place in range(count):
            _draw_sign(ink, QPointF(room.left() + (place + 0.5) * pitch, top + pitch / 2), sign, pitch * 0.42)
