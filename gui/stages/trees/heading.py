"""What stands over a tree: its title, its weight as a bar and a number, and the winner's mark."""

from math import isclose

from PySide6.QtCore import QRectF

from algorithms.display.formats import Mode, percent_text
from algorithms.display.typesetting import Line, Span
from algorithms.language import tr
from algorithms.pcfg.scenes.trees import Drawn, Weight
from algorithms.steps.quantities import Role
from gui.drawing.ink import Ink
from gui.drawing.lettering import SMALLEST_TEXT, line_width, text_width, wrapped
from gui.state.view import View

LINE = 21
_TITLE_SIZE = 14
_MOST_TITLE_LINES = 2
_BAR_HEIGHT = 13
_SHORTEST_BAR = 50
_GAP = 7
_MARK_PADDING = 12
_USUAL_NUMBER = "0.0000"
"""It has its room at every step, so that the bars keep their length."""
_VANISHING = 0.0005
_LEAST_FLOAT = 1e-300


class Heading:
    """It is measured first, so that the trees can be given their room."""

    def __init__(self, drawn: Drawn, view: View, most_width: float) -> None:
        self._drawn = drawn
        self._view = view
        self._mark = f"✓ {tr('winner')}" if drawn.wins else ""
        self._mark_width = text_width(self._mark, SMALLEST_TEXT, bold=True) + _MARK_PADDING if drawn.wins else 0
        self._title: list[Line] = []
        if drawn.title:
            room = most_width - self._mark_width - _GAP
            self._title = wrapped(view.caption(drawn.title), _TITLE_SIZE, room)[:_MOST_TITLE_LINES]
        self.number_width = 0.0
        if drawn.weight:
            texts = (_USUAL_NUMBER, self._number(drawn.weight))
            self.number_width = max(text_width(text, _TITLE_SIZE, bold=True) for text in texts) + _GAP
        title_width = max((line_width(line, _TITLE_SIZE) + _GAP for line in self._title), default=0)
        self.width = max(title_width + self._mark_width, self.number_width + _SHORTEST_BAR if drawn.weight else 0)
        self._title_height = LINE * max(len(self._title), drawn.wins)
        self.height = self._title_height + (LINE if drawn.weight else 0)

    @property
    def is_winner(self) -> bool:
        """Whether the mark shows. It waits for the weight, and never answers a question."""
        if not self._drawn.wins or self._view.asking:
            return False
        return self._drawn.weight is None or self._has_share(self._drawn.weight)

    def _number(self, weight: Weight) -> str:
        """The number at a bar is always its length. One that has all but vanished is printed without its exponent."""
        if weight.is_score:
            return percent_text(weight.share)
        typesetter = self._view.typesetter
        is_share = isclose(weight.ref.number, weight.share, abs_tol=_LEAST_FLOAT)
        if is_share and 0 < weight.ref.number < _VANISHING and typesetter.numbers.mode is Mode.DECIMAL:
            return "≈ 0"
        return typesetter.text(weight.ref)

    def _has_share(self, weight: Weight) -> bool:
        waits = weight.waits_for is not None and not self._view.known(weight.waits_for)
        return self._view.known(weight.ref.quantity) and not waits

    def draw(self, ink: Ink, left: float, top: float, bar_width: float) -> None:
        """Rivals are given the same `bar_width`, so that their bars share a scale."""
        theme = ink.theme
        end = left
        for number, line in enumerate(self._title):
            end = max(end, ink.line(left, top + (number + 0.5) * LINE, line, _TITLE_SIZE) + _GAP)
        if self.is_winner:
            mark = QRectF(end, top + 1, self._mark_width, LINE - 3)
            ink.box(mark, theme.path, radius=mark.height() / 2)
            ink.centred(mark, self._mark, SMALLEST_TEXT, theme.paper, bold=True)
        if self._drawn.weight:
            middle = top + self._title_height + LINE / 2
            self._draw_weight(ink, QRectF(left, middle - _BAR_HEIGHT / 2, bar_width, _BAR_HEIGHT))

    def _draw_weight(self, ink: Ink, bar: QRectF) -> None:
        drawn = self._drawn
        assert drawn.weight is not None
        ref = drawn.weight.ref
        is_known = self._view.known(ref.quantity)
        has_bar = self._has_share(drawn.weight)
        colour = ink.theme.earlier if drawn.rival is None else ink.theme.rival(drawn.rival)
        key = ("weight", drawn.tree if drawn.key is None else drawn.key)
        ink.bar(bar, ink.glide(key, drawn.weight.share if has_bar else 0), colour)
        if drawn.weight.is_score and not has_bar:
            return
        if is_known:
            ink.hit(bar, ref)
            number = Span(self._number(drawn.weight), Role.PLAIN, ref=ref, strong=True)
            ink.line(bar.right() + _GAP, bar.center().y(), (number,), _TITLE_SIZE, colour)
        else:
            ink.text(bar.right() + _GAP, bar.center().y(), self._view.entered(ref.quantity), _TITLE_SIZE)
